//! Rows in their own order, with the covariates that go with them.

use super::{CovariateTable, Record, Sample, Setting};
use crate::error::Result;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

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
///
/// The values can be given a name and a unit, for charts.
///
/// ```
/// # use ssr_core::*;
/// let fibres = Specimens::from_samples("length", &[(10.0, &sample![3, 4]?)])?.measuring("strength", "GPa");
/// assert_eq!(fibres.settings("length")?.len(), 2);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Specimens {
    records: Arc<[Record]>,
    covariates: CovariateTable,
    pooled: Sample,
}

short_debug!(Specimens);

impl Specimens {
    /// These rows, with no covariates yet.
    ///
    /// # Errors
    /// If a row fails [`Record::check`], or there are no units.
    pub fn new(records: &[Record]) -> Result<Self> {
        let pooled = Sample::from_records(records)?;
        let records = records.iter().map(|record| record.after_entry()).collect();
        Ok(Self {
            records,
            covariates: CovariateTable::default(),
            pooled,
        })
    }

    /// The rows of several samples, each of which was tested at one value of the covariate `name`.
    ///
    /// # Errors
    /// If there is no sample, or a setting is not finite.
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
    ///
    /// # Errors
    /// If the name is taken, or there is not one finite value for each row.
    pub fn covariate<T: Into<Setting> + Clone>(&self, name: &str, values: &[T]) -> Result<Self> {
        self.with_settings(name, values.iter().cloned().map(Into::into).collect())
    }

    fn with_settings(&self, name: &str, settings: Vec<Setting>) -> Result<Self> {
        let covariates = self.covariates.with(name, settings, self.records.len())?;
        Ok(Self {
            covariates,
            ..self.clone()
        })
    }

    pub(crate) fn shared_records(&self) -> Arc<[Record]> {
        self.records.clone()
    }

    pub(crate) fn table(&self) -> &CovariateTable {
        &self.covariates
    }

    /// Simulated rows with their covariates. `pooled` holds the same rows.
    pub(crate) fn of(records: Arc<[Record]>, covariates: CovariateTable, pooled: Sample) -> Self {
        Self {
            records,
            covariates,
            pooled,
        }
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
        self.covariates.names()
    }

    /// A covariate's value in each row. Its name may be in any letter case.
    ///
    /// # Errors
    /// If there is no such covariate.
    pub fn settings(&self, name: &str) -> Result<&[Setting]> {
        self.covariates.settings(name)
    }

    /// All the rows as one sample, whatever their covariates.
    pub fn pooled(&self) -> &Sample {
        &self.pooled
    }
}
