//! Pass/fail results and counts of failures, row by row, with their covariates.

use super::{CovariateTable, Setting};
use crate::error::{Result, check_positive, ensure};
use serde::{Deserialize, Serialize};

/// One row of [`Outcomes`].
///
/// ```
/// let rows = ssr_core::Outcomes::pass_fail(&[(18, 2)])?;
/// assert_eq!((rows.rows()[0].failures, rows.rows()[0].size), (2, 20.0));
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The number of failures.
    pub failures: usize,
    /// The number of trials, or for a count the time at risk.
    pub size: f64,
}

/// Data for a logistic or Poisson [`Regression`](crate::Regression).
///
/// ```
/// let igniters = ssr_core::Outcomes::pass_fail(&[(20, 0), (17, 3), (12, 8)])?.covariate("age", &[0, 5, 10])?;
/// assert_eq!(igniters.covariates(), ["age"]);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// A covariate's values can be read back.
///
/// ```
/// # use ssr_core::*;
/// let igniters = Outcomes::pass_fail(&[(20, 0), (17, 3)])?.covariate("age", &[0, 5])?;
/// assert_eq!(igniters.settings("age")?, [Setting::from(0.0), Setting::from(5.0)]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Outcomes {
    rows: Vec<Outcome>,
    is_pass_fail: bool,
    covariates: CovariateTable,
}

short_debug!(Outcomes);

impl Outcomes {
    /// From rows of (passes, failures).
    ///
    /// # Errors
    /// If there is no row, or a row has no trials.
    pub fn pass_fail(rows: &[(usize, usize)]) -> Result<Self> {
        let outcome = |&(passes, failures): &(usize, usize)| Outcome {
            failures,
            size: passes as f64 + failures as f64,
        };
        Self::checked(rows.iter().map(outcome).collect(), true)
    }

    /// From rows of (failures, time at risk).
    ///
    /// # Errors
    /// If there is no row, or a time at risk is not above zero.
    pub fn counts(rows: &[(usize, f64)]) -> Result<Self> {
        Self::checked(
            rows.iter()
                .map(|&(failures, size)| Outcome { failures, size })
                .collect(),
            false,
        )
    }

    fn checked(rows: Vec<Outcome>, is_pass_fail: bool) -> Result<Self> {
        let outcomes = Self {
            rows,
            is_pass_fail,
            covariates: CovariateTable::default(),
        };
        outcomes.check().map(|()| outcomes)
    }

    pub(crate) fn check(&self) -> Result<()> {
        ensure!(
            !self.rows.is_empty(),
            InvalidInput,
            "there are no results: give at least one row"
        );
        let size = if self.is_pass_fail {
            "number of trials"
        } else {
            "time at risk"
        };
        for (number, row) in (1..).zip(&self.rows) {
            check_positive(&format!("the {size} in row {number}"), row.size)?;
            ensure!(
                !self.is_pass_fail || row.failures as f64 <= row.size,
                InvalidInput,
                "row {number} has more failures than trials: correct it"
            );
        }
        self.covariates.check(self.rows.len())
    }

    /// With one more covariate, which has a number or a level's name for each row.
    ///
    /// # Errors
    /// If the name is taken, or there is not one finite value for each row.
    pub fn covariate<T: Into<Setting> + Clone>(&self, name: &str, values: &[T]) -> Result<Self> {
        let settings = values.iter().cloned().map(Into::into).collect();
        Ok(Self {
            covariates: self.covariates.with(name, settings, self.rows.len())?,
            ..self.clone()
        })
    }

    /// The rows, in the order given.
    pub fn rows(&self) -> &[Outcome] {
        &self.rows
    }

    /// Whether the rows are trials, and not counts over a time at risk.
    pub fn is_pass_fail(&self) -> bool {
        self.is_pass_fail
    }

    /// The names of the covariates.
    pub fn covariates(&self) -> Vec<&str> {
        self.covariates.names()
    }

    /// A covariate's value in each row. Its name may be in any letter case.
    ///
    /// # Errors
    /// If there is no such covariate.
    pub fn settings(&self, name: &str) -> Result<&[Setting]> {
        self.covariates.settings(name)
    }

    pub(crate) fn table(&self) -> &CovariateTable {
        &self.covariates
    }

    /// The same tests with other results.
    pub(crate) fn with_rows(&self, rows: Vec<Outcome>) -> Self {
        Self {
            rows,
            is_pass_fail: self.is_pass_fail,
            covariates: self.covariates.clone(),
        }
    }
}
