//! How each covariate becomes columns of numbers.

use super::*;

const ZERO_CELSIUS: f64 = 273.15;

/// What the user asked for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Covariates {
    pub specimens: Specimens,
    pub effects: Vec<Effect>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Effect {
    pub covariate: String,
    pub transform: Transform,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Transform {
    Linear,
    Log,
    /// 1000/kelvin, from degrees Celsius.
    Arrhenius,
    /// One column for each level but the first.
    Category,
    /// As `Log`, with the coefficient tied to -1/shape.
    WeakestLink,
}

/// One z.
#[derive(Clone)]
pub(crate) struct Column {
    /// The name of its coefficient.
    pub name: String,
    pub effect: Effect,
    /// For a category, the level that it marks.
    pub level: Option<String>,
    pub centre: f64,
    pub(super) spread: f64,
    pub coefficient: Coefficient,
}

#[derive(Clone, Copy)]
pub(crate) enum Coefficient {
    Own(Slot),
    /// Minus the reciprocal of this shape.
    Tied(Slot),
}

impl Coefficient {
    pub fn value(self, free: &[f64]) -> f64 {
        match self {
            Self::Own(slot) => slot.value(free),
            Self::Tied(shape) => -1.0 / shape.value(free),
        }
    }

    pub(super) fn variable(self, free: &[Variable]) -> Variable {
        match self {
            Self::Own(slot) => slot.variable(free),
            Self::Tied(shape) => {
                let Variable { seed, place } = shape.variable(free);
                let [slope, second_derivative] =
                    [seed.slope, seed.second_derivative].map(|x| x / seed.value);
                let seed = Seed {
                    value: -1.0 / seed.value,
                    slope: slope / seed.value,
                    second_derivative: (second_derivative - 2.0 * slope * slope) / seed.value,
                };
                Variable { seed, place }
            }
        }
    }
}

impl Column {
    /// The z of a setting, before it is centred.
    pub fn raw(&self, setting: &Setting) -> Result<f64> {
        let name = &self.effect.covariate;
        if let Some(level) = &self.level {
            return Ok(f64::from(setting.level() == *level));
        }
        let number = setting.number().ok_or_else(|| {
            error!(InvalidInput, "{name:?} has the value {:?}, which is not a number: correct it, or use {name:?} as a category", setting.level())
        })?;
        match self.effect.transform {
            Transform::Linear | Transform::Category => Ok(number),
            Transform::Log | Transform::WeakestLink => {
                ensure!(
                    number > 0.0,
                    InvalidInput,
                    "{name:?} has the value {number}, which has no logarithm: use a linear effect"
                );
                Ok(number.ln())
            }
            Transform::Arrhenius => {
                ensure!(
                    number > -ZERO_CELSIUS,
                    InvalidInput,
                    "{name:?} has the value {number}, below absolute zero: give degrees Celsius"
                );
                Ok(1000.0 / (number + ZERO_CELSIUS))
            }
        }
    }
}

/// The levels of a covariate, in the order in which they first appear.
pub(crate) fn levels(settings: &[Setting]) -> Result<Vec<&Setting>> {
    let mut levels: Vec<&Setting> = Vec::new();
    for setting in settings {
        if !levels.contains(&setting) {
            levels.push(setting);
            limits::check(
                "the number of levels of a category",
                levels.len(),
                1,
                limits::COEFFICIENTS + 1,
            )?;
        }
    }
    Ok(levels)
}

pub(super) fn columns_of(effect: &Effect, settings: &[Setting]) -> Result<Vec<Column>> {
    let covariate = &effect.covariate;
    let column = |name: String, level: Option<String>| Column {
        name,
        effect: effect.clone(),
        level,
        centre: 0.0,
        spread: 1.0,
        coefficient: Coefficient::Own(Slot::Fixed(0.0)),
    };
    let prefix = match effect.transform {
        Transform::Category => {
            let levels = levels(settings)?;
            ensure!(
                levels.len() > 1,
                InvalidInput,
                "{covariate:?} has only one level, so its effect cannot be estimated: leave it out"
            );
            let marking = |level: &&Setting| {
                column(
                    format!("{covariate}={}", level.level()),
                    Some(level.level()),
                )
            };
            return Ok(levels[1..].iter().map(marking).collect());
        }
        Transform::Linear => "",
        Transform::Log | Transform::WeakestLink => "log:",
        Transform::Arrhenius => "arrhenius:",
    };
    let mut units = settings
        .chunk_by(|a, b| a == b)
        .filter_map(|run| run[0].number_and_unit())
        .map(|(_, unit)| unit);
    let first = units.next().unwrap_or_default();
    if let Some(other) = units.find(|unit| *unit != first) {
        return Err(error!(
            InvalidInput,
            "{covariate:?} has numbers in {first:?} and in {other:?}: write them all in one unit"
        ));
    }
    Ok(vec![column(format!("{prefix}{covariate}"), None)])
}
