//! Values of exactly zero, such as the waits of customers who were served at once.

use super::{Record, Sample, Scheme};
use crate::error::{Result, check_positive, ensure, short};

fn is_zero(record: &Record) -> bool {
    record.is_exact() && record.lower == 0.0
}

/// The step to which these values seem to have been recorded, with three digits. It is never above the least of those
/// that are positive.
pub fn resolution(values: &mut dyn Iterator<Item = f64>) -> f64 {
    /// How many steps make one unit: decimals, and the ratios between seconds, minutes, hours and days.
    const STEPS: [f64; 10] = [
        1.0, 10.0, 24.0, 60.0, 100.0, 1e3, 1440.0, 3600.0, 1e4, 86_400.0,
    ];
    let mut steps = STEPS.to_vec();
    let mut least = f64::INFINITY;
    for value in values.filter(|value| *value > 0.0 && value.is_finite()) {
        least = least.min(value);
        steps.retain(|&steps| (value * steps - (value * steps).round()).abs() < 1e-6);
    }
    let step = steps.first().map_or(least, |steps| least.min(1.0 / steps));
    format!("{step:.2e}").parse().unwrap_or(step)
}

impl Sample {
    /// How many units have a value of exactly zero.
    ///
    /// ```
    /// assert_eq!(ssr_core::Sample::signed(&[0.0, 2.5, 0.0, 7.0])?.zeros(), 2);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    pub fn zeros(&self) -> usize {
        self.records()
            .into_iter()
            .filter(is_zero)
            .map(|record| record.count)
            .sum()
    }

    /// The sample in which each zero stands for a value below the resolution of the measurement. It is then left-censored
    /// at `limit`, which any family can take.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let waits = Sample::signed(&[0.0, 2.5, 0.0, 7.0, 4.1])?;
    /// assert!(Weibull.fit(&waits).is_err());
    /// assert!(Weibull.fit(&waits.zeros_below(0.1)?).is_ok());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the limit is not above zero.
    pub fn zeros_below(&self, limit: f64) -> Result<Self> {
        check_positive("the limit below which a value is recorded as zero", limit)?;
        let widened = |record: Record| match is_zero(&record) {
            true => Record {
                lower: f64::NEG_INFINITY,
                upper: limit,
                ..record
            },
            false => record,
        };
        self.with_other_rows(&Vec::from_iter(self.records().into_iter().map(widened)))
    }

    /// The sample without its zeros. A fit then describes the positive values alone, so the sample's name, which every
    /// result shows, states the share that was zero.
    ///
    /// ```
    /// let waits = ssr_core::Sample::signed(&[0.0, 2.5, 7.0, 4.1])?.named("wait").without_zeros()?;
    /// assert_eq!(waits.name(), Some("wait above zero; 1 of 4 were zero, a share of 0.25"));
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If every value is zero.
    pub fn without_zeros(&self) -> Result<Self> {
        let (zeros, units) = (self.zeros(), self.units());
        if zeros == 0 {
            return Ok(self.clone());
        }
        ensure!(
            zeros < units,
            InvalidInput,
            "every value is zero: check the column"
        );
        let mut records = self.records();
        records.retain(|record| !is_zero(record));
        Ok(self.with_other_rows(&records)?.named(&format!(
            "{} above zero; {zeros} of {units} were zero, a share of {}",
            self.name().unwrap_or("values"),
            short(zeros as f64 / units as f64)
        )))
    }

    fn with_other_rows(&self, records: &[Record]) -> Result<Self> {
        self.with_records(
            records,
            Scheme::inferred(&super::sample::checked_rows(records.to_vec())?),
        )
    }
}
