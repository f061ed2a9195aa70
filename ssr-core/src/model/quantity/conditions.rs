//! A quantity at chosen values of the covariates, and against a chosen stress.

use super::Quantity;
use crate::data::Setting;
use crate::error::{Result, Warning, ensure, error};
use crate::family::Distribution;
use crate::model::Model;
use crate::model::law::{Independent, Law};
use crate::model::parameters::Margin;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::sync::Arc;

/// A value for each of some covariates, by name.
pub(crate) type Settings = Vec<(String, Setting)>;

pub(crate) fn settings<T: Into<Setting> + Clone>(given: &[(&str, T)]) -> Settings {
    given
        .iter()
        .map(|(name, value)| ((*name).into(), value.clone().into()))
        .collect()
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Conditions {
    pub at: Settings,
    pub stress: Option<Stress>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Stress {
    Known(Distribution),
    /// A unit at another setting.
    At(Settings),
}

impl Conditions {
    pub fn under(&self, stress: &Distribution) -> Self {
        Self {
            at: self.at.clone(),
            stress: Some(Stress::Known(stress.clone())),
        }
    }

    pub fn against(&self, stress: Settings) -> Self {
        Self {
            at: self.at.clone(),
            stress: Some(Stress::At(stress)),
        }
    }

    /// The setting of the strength, and that of the stress if it has one.
    pub fn settings(&self) -> impl Iterator<Item = &Settings> {
        let of_stress = match &self.stress {
            Some(Stress::At(settings)) => Some(settings),
            _ => None,
        };
        std::iter::once(&self.at).chain(of_stress)
    }

    /// A law that has no covariates, under these conditions.
    pub fn with_known_stress(&self, law: Arc<dyn Law>) -> Result<Arc<dyn Law>> {
        match (&self.stress, law.margins()) {
            (None, _) => Ok(law),
            (Some(Stress::Known(stress)), [life]) => Ok(Independent::of(vec![
                life.clone(),
                Arc::new(Margin::known(stress)),
            ])),
            _ => Err(error!(
                NotApplicable,
                "these samples have no settings to compare: use .truth(&strength, &stress)"
            )),
        }
    }

    /// The model's law under these conditions, with a warning for each extrapolation.
    pub fn law(&self, model: &Model) -> Result<(Arc<dyn Law>, Vec<Warning>)> {
        let (law, mut warnings) = model.law_at(&self.at)?;
        let Some(stress) = &self.stress else {
            return Ok((law, warnings));
        };
        ensure!(
            !law.has_reliability(),
            NotApplicable,
            "this model has an R already, so it takes no other stress: leave that out"
        );
        let life = |law: &dyn Law| {
            let refusal = || {
                error!(
                    NotApplicable,
                    "this model has no lives or strengths to set against a stress: ask for \
                     another quantity"
                )
            };
            law.margins().first().cloned().ok_or_else(refusal)
        };
        let stress = match stress {
            Stress::Known(distribution) => Arc::new(Margin::known(distribution)),
            Stress::At(settings) => {
                let (other, more) = model.law_at(settings)?;
                warnings.extend(more);
                warnings.dedup();
                life(&*other)?
            }
        };
        Ok((Independent::of(vec![life(&*law)?, stress]), warnings))
    }
}

fn describe(settings: &Settings) -> String {
    let pairs: Vec<String> = settings
        .iter()
        .map(|(name, setting)| format!("{name} = {setting}"))
        .collect();
    if pairs.is_empty() {
        "any unit".into()
    } else {
        pairs.join(", ")
    }
}

impl fmt::Display for Conditions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&describe(&self.at))?;
        match &self.stress {
            None => Ok(()),
            Some(Stress::Known(stress)) => write!(f, ", against a stress {stress}"),
            Some(Stress::At(settings)) => write!(f, ", against {}", describe(settings)),
        }
    }
}

impl Quantity {
    /// The quantity at these values of a regression's covariates. To mix numbers and levels, write the
    /// numbers as text. With batches, name one to ask about it; otherwise the batch is a new one.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let fibres = Specimens::from_samples("length", &[(10, &sample![4, 5, 6]?), (20, &sample![2, 2.5, 3]?)])?;
    /// let fit = Regression::new(LogNormal, &fibres).log("length").fit()?;
    /// let median = Quantity::life(0.5).at(&[("length", 40)]);
    /// assert!((fit.estimate(&median)? - 120_f64.cbrt() / 4.0).abs() < 1e-6);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn at<T: Into<Setting> + Clone>(&self, values: &[(&str, T)]) -> Self {
        self.given(Conditions {
            at: settings(values),
            ..self.conditions()
        })
    }

    /// The quantity when a unit at that setting is the strength, and the stress is known.
    pub fn under(&self, stress: &Distribution) -> Self {
        self.given(self.conditions().under(stress))
    }

    /// The quantity when the stress is a unit at another setting.
    pub fn against<T: Into<Setting> + Clone>(&self, values: &[(&str, T)]) -> Self {
        self.given(self.conditions().against(settings(values)))
    }

    pub(crate) fn conditions(&self) -> Conditions {
        self.conditions.as_deref().cloned().unwrap_or_default()
    }

    pub(crate) fn has_conditions(&self) -> bool {
        self.conditions.is_some()
    }

    pub(crate) fn given(&self, conditions: Conditions) -> Self {
        Self {
            conditions: Some(Arc::new(conditions)),
            ..self.clone()
        }
    }
}
