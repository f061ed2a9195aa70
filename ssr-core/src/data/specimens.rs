//! Rows in their own order, with the covariates that go with them.

use super::{Record, Sample};
use crate::error::{Result, ensure, error, quoted, short};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::sync::Arc;

/// The value of a covariate: a number, or the name of a level.
///
/// A name that starts with a number, such as `"10 mm"`, can serve as that number.
///
/// ```
/// use ssr_core::Setting;
/// assert_eq!(Setting::from("10 mm").number(), Some(10.0));
/// assert_eq!(Setting::from("steel").number(), None);
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Setting {
    /// A number.
    Number(f64),
    /// A level's name.
    Level(String),
}

impl From<f64> for Setting {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<i32> for Setting {
    fn from(number: i32) -> Self {
        Self::Number(number.into())
    }
}

impl From<&str> for Setting {
    fn from(level: &str) -> Self {
        Self::Level(level.into())
    }
}

impl Setting {
    /// The number, if it is one or starts with one.
    pub fn number(&self) -> Option<f64> {
        self.number_and_unit().map(|(number, _)| number)
    }

    /// The number, and the unit that follows it.
    pub(crate) fn number_and_unit(&self) -> Option<(f64, &str)> {
        let found = match self {
            Self::Number(number) => Some((*number, "")),
            Self::Level(name) => {
                name.trim()
                    .parse()
                    .ok()
                    .map(|number| (number, ""))
                    .or_else(|| {
                        let end =
                            name.find(|c: char| !c.is_ascii_digit() && !"+-. ".contains(c))?;
                        let unit = name[end..].trim();
                        let number = name[..end].trim().parse().ok()?;
                        (!unit.starts_with([',', '/', ':'])).then_some((number, unit))
                    })
            }
        };
        found.filter(|(number, _)| number.is_finite())
    }

    /// The name that tells this level from others, with all of a number's digits.
    pub(crate) fn level(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Level(name) => name.clone(),
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => f.write_str(&short(*number)),
            Self::Level(name) => f.write_str(name),
        }
    }
}

/// Data for a regression: one row for each specimen, with its covariates.
///
/// ```
/// use ssr_core::{Record, Specimens, sample};
/// let by_row = Specimens::new(&[Record::exact(9.0), Record::right_censored(20.0)])?
///     .covariate("volts", &[30.0, 24.0])?;
/// let by_sample = Specimens::from_samples("length", &[(10.0, &sample![3, 4]?), (20.0, &sample![2, 3]?)])?;
/// assert_eq!((by_row.records().len(), by_sample.records().len()), (2, 4));
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Specimens {
    records: Arc<[Record]>,
    covariates: Vec<(String, Arc<[Setting]>)>,
    pooled: Sample,
}

short_debug!(Specimens);

impl Specimens {
    /// These rows, with no covariates yet.
    pub fn new(records: &[Record]) -> Result<Self> {
        let pooled = Sample::from_records(records)?;
        let records = records.iter().map(|record| record.after_entry()).collect();
        Ok(Self {
            records,
            covariates: Vec::new(),
            pooled,
        })
    }

    /// The rows of several samples, each of which was tested at one value of the covariate `name`.
    pub fn from_samples<T: Into<Setting> + Clone>(
        name: &str,
        samples: &[(T, &Sample)],
    ) -> Result<Self> {
        let mut records = Vec::new();
        let mut settings = Vec::new();
        for (setting, sample) in samples {
            records.extend(sample.records());
            settings.resize(records.len(), setting.clone().into());
        }
        let specimens = Self::new(&records)?.with_settings(name, settings)?;
        let (_, first) = samples[0];
        Ok(specimens.measuring(first.measure().unwrap_or(""), first.unit().unwrap_or("")))
    }

    /// With one more covariate, which has a number or a level's name for each row.
    pub fn covariate<T: Into<Setting> + Clone>(&self, name: &str, values: &[T]) -> Result<Self> {
        self.with_settings(name, values.iter().cloned().map(Into::into).collect())
    }

    fn with_settings(&self, name: &str, settings: Vec<Setting>) -> Result<Self> {
        ensure!(
            self.settings(name).is_err(),
            InvalidInput,
            "there are two covariates called {name:?}: rename one"
        );
        let mut specimens = self.clone();
        specimens.covariates.push((name.into(), settings.into()));
        specimens.check()?;
        Ok(specimens)
    }

    pub(crate) fn check(&self) -> Result<()> {
        for (name, settings) in &self.covariates {
            ensure!(
                settings.len() == self.records.len(),
                InvalidInput,
                "there are {} rows but {} values of {name:?}: give one value for each row",
                self.records.len(),
                settings.len()
            );
            let unusable =
                |setting: &Setting| matches!(setting, Setting::Number(x) if !x.is_finite());
            if let Some(row) = settings.iter().position(unusable) {
                return Err(error!(
                    InvalidInput,
                    "{name:?} is not finite in row {}: correct it",
                    row + 1
                ));
            }
        }
        Ok(())
    }

    /// With what the values measure and in which unit, for axis labels. Either may be empty.
    pub fn measuring(&self, measure: &str, unit: &str) -> Self {
        Self {
            pooled: self.pooled.measuring(measure, unit),
            ..self.clone()
        }
    }

    /// The rows, in the order given.
    pub fn records(&self) -> &[Record] {
        &self.records
    }

    /// The names of the covariates.
    pub fn covariates(&self) -> Vec<&str> {
        self.covariates
            .iter()
            .map(|(name, _)| name.as_str())
            .collect()
    }

    /// A covariate's value in each row. Its name may be in any letter case.
    pub fn settings(&self, name: &str) -> Result<&[Setting]> {
        let exact = self.covariates.iter().find(|(own, _)| own == name);
        let found = exact.or_else(|| {
            self.covariates
                .iter()
                .find(|(own, _)| own.eq_ignore_ascii_case(name))
        });
        found.map(|(_, settings)| &settings[..]).ok_or_else(|| match self.covariates.len() {
            0 => error!(InvalidInput, "the data have no covariate {name:?}, nor any other: add one with .covariate(name, &values)"),
            _ => error!(InvalidInput, "the data have no covariate {name:?}: use {}", quoted(self.covariates())),
        })
    }

    /// All the rows as one sample, whatever their covariates.
    pub fn pooled(&self) -> &Sample {
        &self.pooled
    }
}
