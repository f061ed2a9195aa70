//! A regression at chosen values of its covariates.

use crate::data::{Setting, Specimens};
use crate::error::{Result, Warning, WarningKind, ensure, error, quoted, short};
use crate::family::Distribution;
use crate::frequentist::{Fit, Interval};
use crate::model::{Bounds, Design, Model, Quantity, Side, Structure};

/// A regression's design and its rows.
pub(super) fn parts(model: &Model) -> Result<(&Design, &Specimens)> {
    let design = model.structure.design.as_deref();
    design
        .map(|design| (design, design.specimens()))
        .ok_or_else(|| {
            error!(
                InvalidInput,
                "this result has no covariates, so it is not a regression"
            )
        })
}

/// One setting of all the covariates.
#[derive(Clone)]
pub(super) struct Place {
    pub side: Side,
    /// Such as "length = 10".
    pub label: String,
    pub warnings: Vec<Warning>,
}

pub(super) fn settings<T: Into<Setting> + Clone>(given: &[(&str, T)]) -> Vec<(String, Setting)> {
    given
        .iter()
        .map(|(name, value)| ((*name).into(), value.clone().into()))
        .collect()
}

impl Place {
    pub fn new(model: &Model, given: &[(String, Setting)]) -> Result<Self> {
        let (design, specimens) = parts(model)?;
        let mut names: Vec<&str> = design
            .columns
            .iter()
            .map(|column| column.effect.covariate.as_str())
            .collect();
        names.dedup();
        if let Some((stray, _)) = given
            .iter()
            .find(|(name, _)| !names.iter().any(|own| own.eq_ignore_ascii_case(name)))
        {
            return Err(error!(
                InvalidInput,
                "the model has no covariate {stray:?}: use {}",
                quoted(&names)
            ));
        }
        let mut z = Vec::new();
        let mut warnings = Vec::new();
        for column in &design.columns {
            let name = &column.effect.covariate;
            let (_, setting) = given
                .iter()
                .rfind(|(own, _)| own.eq_ignore_ascii_case(name))
                .ok_or_else(|| {
                    error!(
                        InvalidInput,
                        "no value is given for {name:?}: give one for each of {}",
                        quoted(&names)
                    )
                })?;
            z.push(column.raw(setting)? - column.centre);
            let tested = specimens.settings(name)?;
            if column.level.is_some() {
                let levels = crate::model::levels(tested)?;
                let is_known = levels.iter().any(|level| level.level() == setting.level());
                ensure!(
                    is_known,
                    InvalidInput,
                    "{name:?} has no level {:?}: use {}",
                    setting.level(),
                    quoted(levels.iter().map(|level| level.level()))
                );
            } else {
                warnings.extend(extrapolation(name, setting, tested)?);
            }
        }
        warnings.dedup();
        let label = given
            .iter()
            .map(|(name, setting)| format!("{name} = {setting}"))
            .collect::<Vec<_>>()
            .join(", ");
        Ok(Self {
            side: model.structure.side_at(&z),
            label,
            warnings,
        })
    }
}

fn extrapolation(name: &str, setting: &Setting, tested: &[Setting]) -> Result<Option<Warning>> {
    let (value, unit) = setting.number_and_unit().unwrap_or_default();
    let (_, tested_unit) = tested[0].number_and_unit().unwrap_or_default();
    ensure!(
        unit.is_empty() || unit == tested_unit,
        InvalidInput,
        "{name:?} was tested at values such as {}: give it in the same unit",
        tested[0]
    );
    let numbers = tested.iter().filter_map(Setting::number);
    let low = numbers.clone().fold(f64::INFINITY, f64::min);
    let high = numbers.fold(f64::NEG_INFINITY, f64::max);
    let text = format!(
        "This is an extrapolation: {name} = {} lies outside the range tested, {} to {}. It holds only if the same \
         law and the same cause of failure hold there, which the interval does not allow for.",
        short(value),
        short(low),
        short(high)
    );
    Ok((value < low || value > high).then(|| Warning::new(WarningKind::Extrapolation, text)))
}

/// A fitted regression at one setting of its covariates. With a stress, it also has an R.
///
/// ```
/// use ssr_core::{Interval, Quantity, Regression, Specimens, Weibull, sample};
/// let fibres = Specimens::from_samples("length", &[(10.0, &sample![4, 5, 7]?), (20.0, &sample![3, 4, 6]?)])?;
/// let fit = Regression::new(Weibull, &fibres).weakest_link("length").fit()?;
/// let (short, long) = (fit.at(&[("length", 10.0)])?, fit.at(&[("length", 20.0)])?);
/// assert!(long.interval_of(&Quantity::b10(), Interval::Profile, 0.95)?.upper < 5.0);
/// assert!((short.against(&long)?.estimate(&Quantity::reliability())? - 2.0 / 3.0).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone)]
pub struct FitAt {
    fit: Fit,
    view: Structure,
    label: String,
    warnings: Vec<Warning>,
}

short_debug!(FitAt);

impl FitAt {
    pub(super) fn new(fit: &Fit, place: Place) -> Self {
        let view = fit.model().structure.viewed(vec![place.side]);
        Self {
            fit: fit.clone(),
            view,
            label: place.label,
            warnings: place.warnings,
        }
    }

    fn with_stress(&self, stress: Side, label: &str, warnings: &[Warning]) -> Result<Self> {
        ensure!(
            !self.has_reliability(),
            InvalidInput,
            "this setting has a stress already: start again from the fit's at(…)"
        );
        let mut paired = self.clone();
        paired.view.sides.push(stress);
        paired.label += &format!(", against {label}");
        paired.warnings.extend(
            warnings
                .iter()
                .filter(|warning| !self.warnings.contains(warning))
                .cloned(),
        );
        Ok(paired)
    }

    /// With this as the strength, and a known stress. `Distribution::fixed` makes one of a number.
    pub fn under(&self, stress: &Distribution) -> Result<Self> {
        self.with_stress(Side::known(stress), &format!("a stress {stress}"), &[])
    }

    /// With this as the strength, and another setting of the same fit as the stress.
    pub fn against(&self, stress: &Self) -> Result<Self> {
        ensure!(
            self.fit == stress.fit,
            InvalidInput,
            "the two settings come from different fits: take both from one"
        );
        self.with_stress(
            stress.view.sides[0].clone(),
            &stress.label,
            &stress.warnings,
        )
    }

    /// Whether a stress has been given.
    pub fn has_reliability(&self) -> bool {
        self.view.sides.len() == 2
    }

    /// The setting, in words.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// A warning for each covariate that is outside the range tested.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The fitted distribution there.
    pub fn distribution(&self) -> Distribution {
        self.view.sides[0].distribution(&self.fit.free)
    }

    fn target<'a>(&'a self, quantity: &'a Quantity) -> Result<crate::model::Target<'a>> {
        ensure!(
            self.has_reliability() || quantity.complement().is_none(),
            NotApplicable,
            "{quantity} needs a stress: add .under(&stress) or .against(&other_setting)"
        );
        let target = quantity.resolve(&self.view)?;
        ensure!(
            target.index.is_none(),
            NotApplicable,
            "{quantity} belongs to the whole fit: use its parameter_interval, or this setting's distribution()"
        );
        Ok(target)
    }

    /// The estimate of a quantile, a survival, the mean or R.
    pub fn estimate(&self, quantity: &Quantity) -> Result<f64> {
        self.fit.estimate_of(&self.target(quantity)?)
    }

    /// Its confidence interval: Wald on some scale, or by profile likelihood.
    pub fn interval_of(&self, quantity: &Quantity, method: Interval, level: f64) -> Result<Bounds> {
        let mut bounds = self
            .fit
            .interval_for(&self.target(quantity)?, method, level)?;
        bounds.warnings.extend_from_slice(&self.warnings);
        Ok(bounds)
    }

    /// The value that it exceeds with this confidence.
    pub fn lower_bound_of(&self, quantity: &Quantity, method: Interval, level: f64) -> Result<f64> {
        self.fit
            .lower_bound_for(&self.target(quantity)?, method, level)
    }
}
