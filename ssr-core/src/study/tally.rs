//! Running totals of a method's performance. Their size does not grow with the replicates.

use crate::error::{Failures, Result, WarningKind};
use crate::study::Estimate;
use serde::{Deserialize, Serialize};

/// A simulated figure with its Monte Carlo standard error.
///
/// ```
/// # use ssr_core::*;
/// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// let study = Study::new().truth(&strong, &weak).sizes(&[10]).replicates(200);
/// let coverage = study.run_quietly()?.rows()[0].coverage.unwrap();
/// assert!((coverage.value - 0.95).abs() < 4.0 * coverage.error);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Measured {
    /// The figure.
    pub value: f64,
    /// Its standard error.
    pub error: f64,
}

impl Measured {
    pub(super) fn share(count: usize, of: usize) -> Self {
        let value = count as f64 / of as f64;
        Self {
            value,
            error: (value * (1.0 - value) / of as f64).sqrt(),
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct RunningMean {
    pub count: usize,
    mean: f64,
    /// The sum of squared deviations from the mean.
    squares: f64,
}

impl RunningMean {
    pub fn add(&mut self, value: f64) {
        self.merge(&Self {
            count: 1,
            mean: value,
            squares: 0.0,
        });
    }

    pub fn merge(&mut self, other: &Self) {
        if other.count > 0 {
            let (gap, share) = (
                other.mean - self.mean,
                other.count as f64 / (self.count as f64 + other.count as f64),
            );
            self.squares = (self.squares + other.squares + self.count as f64 * share * gap * gap)
                .min(f64::MAX);
            self.mean += share * gap;
            self.count = self.count.saturating_add(other.count);
        }
    }

    /// `None` with fewer than two values.
    pub fn measured(&self) -> Option<Measured> {
        let n = self.count as f64;
        (self.count > 1).then(|| Measured {
            value: self.mean,
            error: (self.squares / (n * (n - 1.0))).sqrt(),
        })
    }
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Tally {
    pub error: RunningMean,
    pub squared_error: RunningMean,
    /// Of the intervals that have two finite ends.
    pub length: RunningMean,
    pub intervals: usize,
    pub covered: usize,
    pub warned: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub first_warning: Option<String>,
    pub failures: Failures,
}

impl Tally {
    pub fn add(&mut self, truth: f64, outcome: Result<Estimate>) {
        let estimate = match outcome {
            Ok(estimate) if (estimate.value - truth).powi(2).is_finite() => estimate,
            Ok(_) => {
                return self.failures.record(&crate::error::error!(
                    Numerical,
                    "the estimate is infinite, or too large to square"
                ));
            }
            Err(error) => return self.failures.record(&error),
        };
        self.error.add(estimate.value - truth);
        self.squared_error.add((estimate.value - truth).powi(2));
        // A study measures a method's coverage, and has no need to be told that it may be low.
        if let Some(warning) = estimate.warnings.iter().find(|warning| {
            !matches!(
                warning.kind,
                WarningKind::Optimistic | WarningKind::PriorMatters
            )
        }) {
            self.warned += 1;
            self.first_warning
                .get_or_insert_with(|| warning.remark().text);
        }
        if let Some((lower, upper)) = estimate.interval {
            self.intervals += 1;
            self.covered += usize::from((lower..=upper).contains(&truth));
            if (upper - lower).is_finite() {
                self.length.add(upper - lower);
            }
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.error.merge(&other.error);
        self.squared_error.merge(&other.squared_error);
        self.length.merge(&other.length);
        self.intervals += other.intervals;
        self.covered += other.covered;
        self.warned += other.warned;
        self.first_warning = self
            .first_warning
            .take()
            .or_else(|| other.first_warning.clone());
        self.failures.merge(&other.failures);
    }
}
