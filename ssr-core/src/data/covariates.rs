//! Covariates: named columns with a number, or the name of a level, for each row of data.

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

impl From<String> for Setting {
    fn from(level: String) -> Self {
        level.as_str().into()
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
                        // Capitals that are joined to a number, as in the steel 304L, make a name unless they are a unit.
                        let is_code = !name[..end].ends_with(' ')
                            && unit
                                .chars()
                                .all(|c| c.is_ascii_uppercase() || c.is_ascii_digit())
                            && !["A", "C", "F", "K", "KN", "KV", "N", "V", "W"].contains(&unit);
                        (!is_code && !unit.starts_with([',', '/', ':'])).then_some((number, unit))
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

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct CovariateTable(Vec<(String, Arc<[Setting]>)>);

impl CovariateTable {
    /// With one more column, which must have a value for each of `rows`.
    pub fn with(&self, name: &str, settings: Vec<Setting>, rows: usize) -> Result<Self> {
        ensure!(
            self.settings(name).is_err(),
            InvalidInput,
            "there are two covariates called {name:?}: rename one"
        );
        let mut table = self.clone();
        table.0.push((name.into(), settings.into()));
        table.check(rows).map(|()| table)
    }

    pub fn check(&self, rows: usize) -> Result<()> {
        for (name, settings) in &self.0 {
            ensure!(
                settings.len() == rows,
                InvalidInput,
                "there are {rows} rows but {} values of {name:?}: give one value for each row",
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

    pub fn names(&self) -> Vec<&str> {
        self.0.iter().map(|(name, _)| name.as_str()).collect()
    }

    /// A column, by its name in any letter case.
    pub fn settings(&self, name: &str) -> Result<&[Setting]> {
        let exact = self.0.iter().find(|(known, _)| known == name);
        let found = exact.or_else(|| {
            self.0
                .iter()
                .find(|(known, _)| known.eq_ignore_ascii_case(name))
        });
        found
            .map(|(_, settings)| &settings[..])
            .ok_or_else(|| match self.0.len() {
                0 => error!(
                    InvalidInput,
                    "the data have no covariate {name:?}, nor any other: add one with \
                     .covariate(name, &values)"
                ),
                _ => error!(
                    InvalidInput,
                    "the data have no covariate {name:?}: use {}",
                    quoted(self.names())
                ),
            })
    }

    /// The table of these rows, in this order, with only the columns that `is_kept`.
    pub fn select(&self, rows: &[usize], is_kept: &dyn Fn(&str) -> bool) -> Self {
        let column = |(name, settings): &(String, Arc<[Setting]>)| {
            (
                name.clone(),
                rows.iter().map(|&row| settings[row].clone()).collect(),
            )
        };
        Self(
            self.0
                .iter()
                .filter(|(name, _)| is_kept(name))
                .map(column)
                .collect(),
        )
    }
}
