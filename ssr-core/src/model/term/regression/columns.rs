//! How each covariate becomes columns of numbers.

use super::temperature::Degrees;
use crate::data::Setting;
use crate::error::{Result, ensure, error, limits};
use serde::{Deserialize, Serialize};

/// What the user asked for.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Formula {
    pub effects: Vec<Effect>,
    /// The covariate whose levels are batches, each with a random effect.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub batches: Option<String>,
}

impl Formula {
    /// The formula with the scale of each temperature taken from its column.
    pub fn with_degrees<'a>(mut self, settings: impl Fn(&str) -> Result<&'a [Setting]>) -> Self {
        for effect in self
            .effects
            .iter_mut()
            .filter(|effect| effect.transform == Transform::Arrhenius)
        {
            let named = Degrees::of_column(
                &effect.covariate,
                settings(&effect.covariate).unwrap_or_default(),
            );
            effect.degrees = Some(named.unwrap_or(Degrees::Celsius));
        }
        self
    }

    /// Every covariate that it names, once.
    pub fn covariates(&self) -> Vec<&str> {
        let mut names: Vec<&str> = Vec::new();
        for name in self
            .effects
            .iter()
            .map(|effect| &effect.covariate)
            .chain(&self.batches)
        {
            if !names.iter().any(|known| known.eq_ignore_ascii_case(name)) {
                names.push(name);
            }
        }
        names
    }

    /// Whether each effect of the smaller formula is in this one, in the same form or as a category.
    pub fn contains(&self, smaller: &Self) -> bool {
        let covers = |large: &Effect, small: &Effect| {
            let is_as_free = match (large.transform, small.transform) {
                (Transform::Category, _) => true,
                (Transform::Log, Transform::WeakestLink) => !large.squared,
                (known, other) => known == other && large.squared == small.squared,
            };
            is_as_free && large.covariate == small.covariate && large.parameter == small.parameter
        };
        (smaller.batches.is_none() || smaller.batches == self.batches)
            && smaller
                .effects
                .iter()
                .all(|small| self.effects.iter().any(|large| covers(large, small)))
    }

    /// The formula in words, to follow the name of a family.
    pub fn describe(&self) -> String {
        let words = |effect: &Effect| {
            let form = match effect.transform {
                _ if effect.squared => "quadratic in",
                Transform::Linear => "linear in",
                Transform::Log => "a power of",
                Transform::Arrhenius => "Arrhenius in",
                Transform::Category => "by",
                Transform::WeakestLink => "weakest link in",
            };
            let subject = effect
                .parameter
                .as_ref()
                .map_or_else(String::new, |name| format!("{name} "));
            let unit = effect
                .degrees
                .filter(|degrees| {
                    !effect
                        .covariate
                        .ends_with(&format!("({})", degrees.symbol()))
                })
                .map_or_else(String::new, |degrees| format!(" ({})", degrees.symbol()));
            format!(", {subject}{form} {}{unit}", effect.covariate)
        };
        let batches = self
            .batches
            .iter()
            .map(|name| format!(", with a random effect for each {name}"));
        self.effects.iter().map(words).chain(batches).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Effect {
    pub covariate: String,
    pub transform: Transform,
    /// The family's parameter on which it acts. Without one, it acts on η.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parameter: Option<String>,
    /// Whether z is the square of the transformed covariate's distance from its mean.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub squared: bool,
    /// For an Arrhenius law, the scale of its column. A result in format 2 lacks it, and took every value as Celsius.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub degrees: Option<Degrees>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Transform {
    Linear,
    Log,
    /// 1000/kelvin.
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
    /// For a square, the mean of what is squared.
    pub vertex: f64,
    /// The mean and the standard deviation of z over the units.
    pub mean: f64,
    pub sd: f64,
}

impl Column {
    /// The centred z of a setting.
    pub fn z(&self, setting: &Setting) -> Result<f64> {
        Ok(self.centred(self.transformed(setting)?))
    }

    /// The same from the transformed covariate.
    pub fn centred(&self, transformed: f64) -> f64 {
        let z = if self.effect.squared {
            (transformed - self.vertex).powi(2)
        } else {
            transformed
        };
        z - self.mean
    }

    pub fn is_logarithmic(&self) -> bool {
        matches!(
            self.effect.transform,
            Transform::Log | Transform::WeakestLink
        )
    }

    /// The covariate on its scale, such as its logarithm.
    pub fn transformed(&self, setting: &Setting) -> Result<f64> {
        let name = &self.effect.covariate;
        if let Some(level) = &self.level {
            return Ok(f64::from(setting.level() == *level));
        }
        let number = setting.number().ok_or_else(|| {
            error!(
                InvalidInput,
                "{name:?} has the value {:?}, which is not a number: correct it, or use {name:?} \
                 as a category",
                setting.level()
            )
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
                let degrees = self.effect.degrees.map_or(Degrees::Celsius, |of_column| {
                    Degrees::of(setting).unwrap_or(of_column)
                });
                ensure!(
                    degrees.in_kelvin(number) > 0.0,
                    InvalidInput,
                    "{name:?} has the value {number} {}, below absolute zero: check it, and its \
                     unit",
                    degrees.symbol()
                );
                Ok(1000.0 / degrees.in_kelvin(number))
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
        name: effect
            .parameter
            .as_ref()
            .map_or(name.clone(), |parameter| format!("{parameter}:{name}")),
        effect: effect.clone(),
        level,
        vertex: 0.0,
        mean: 0.0,
        sd: 1.0,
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
    let power = if effect.squared { "^2" } else { "" };
    Ok(vec![column(format!("{prefix}{covariate}{power}"), None)])
}
