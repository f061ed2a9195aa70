//! The rows of a sample, as the likelihood reads them.

use crate::numeric::simd::{self, vectorised};
use crate::numeric::stats::Total;

/// Times in increasing order, each with how many units failed and how many were censored there.
/// A count is a weight, so a billion units at one time cost no more than one.
#[derive(Clone, Default, PartialEq)]
pub struct Observations {
    pub(crate) times: Vec<f64>,
    pub(crate) failed: Vec<f64>,
    pub(crate) censored: Vec<f64>,
    pub(crate) logs: Vec<f64>,
    pub(crate) failures: f64,
    pub(crate) units: f64,
    /// The sum of ln x over the failures.
    pub(crate) log_sum: f64,
}

/// A rough reading of a sample, from which a family chooses its starting values.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Rough {
    /// The median of the observed failures.
    pub median: f64,
    /// About the standard deviation of the observed failures.
    pub spread: f64,
    /// About the standard deviation of their logarithms.
    pub log_spread: f64,
    /// The total time on test per failure.
    pub mean_life: f64,
    /// The share of the units that failed.
    pub failed_share: f64,
}

vectorised! {
    fn take_logs(values: &mut [f64]) {
        simd::map_in_place(values, simd::ln);
    }
}

impl Observations {
    /// From rows of (time, failed, censored) in any order. Equal times are merged.
    pub(crate) fn from_rows(mut rows: Vec<(f64, f64, f64)>) -> Self {
        rows.retain(|row| row.1 + row.2 > 0.0);
        rows.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut data = Self::default();
        for same in rows.chunk_by(|a, b| a.0 == b.0) {
            data.push(
                same[0].0,
                same.iter().map(|r| r.1).sum(),
                same.iter().map(|r| r.2).sum(),
            );
        }
        data.finish();
        data
    }

    pub(crate) fn push(&mut self, time: f64, failed: f64, censored: f64) {
        self.times.push(time);
        self.failed.push(failed);
        self.censored.push(censored);
    }

    /// Brings the derived fields up to date with the three columns.
    pub(crate) fn finish(&mut self) {
        self.logs.clone_from(&self.times);
        take_logs(&mut self.logs);
        let (mut failures, mut units, mut log_sum) = (0.0, 0.0, 0.0);
        for ((failed, censored), log) in self.failed.iter().zip(&self.censored).zip(&self.logs) {
            failures += failed;
            units += failed + censored;
            log_sum += failed * log;
        }
        (self.failures, self.units, self.log_sum) = (failures, units, log_sum);
    }

    pub(crate) fn rows(&self) -> impl DoubleEndedIterator<Item = (f64, f64, f64)> + Clone + '_ {
        self.times
            .iter()
            .zip(&self.failed)
            .zip(&self.censored)
            .map(|((&t, &f), &c)| (t, f, c))
    }

    /// The sum of one function over the failures and of another over the censored units.
    pub(crate) fn sum(
        &self,
        of_failure: impl Fn(f64) -> f64,
        of_censored: impl Fn(f64) -> f64,
    ) -> f64 {
        let row = |(x, failed, censored): (f64, f64, f64)| {
            (if failed > 0.0 {
                failed * of_failure(x)
            } else {
                0.0
            }) + if censored > 0.0 {
                censored * of_censored(x)
            } else {
                0.0
            }
        };
        self.rows()
            .map(row)
            .fold(Total::default(), Total::plus)
            .value()
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.failures == self.units
    }

    pub(crate) fn first_failure(&self) -> Option<f64> {
        self.rows().find(|row| row.1 > 0.0).map(|row| row.0)
    }

    pub(crate) fn last_failure(&self) -> Option<f64> {
        self.rows().rfind(|row| row.1 > 0.0).map(|row| row.0)
    }

    pub(crate) fn last_time(&self) -> f64 {
        self.times.last().copied().unwrap_or(0.0)
    }

    /// The failure time below which this share of the failures lies; without failures, the last time.
    pub(crate) fn failure_quantile(&self, share: f64) -> f64 {
        let mut seen = 0.0;
        let reached = |row: &(f64, f64, f64)| {
            seen += row.1;
            row.1 > 0.0 && seen >= share * self.failures
        };
        self.rows()
            .find(reached)
            .map_or(self.last_time(), |row| row.0)
    }

    pub(crate) fn rough(&self) -> Rough {
        // One pass gives the three quantiles of the failures and the total time.
        let (mut quantiles, mut found, mut seen, mut total) = ([self.last_time(); 3], 0, 0.0, 0.0);
        for (x, failed, censored) in self.rows() {
            (seen, total) = (seen + failed, total + x * (failed + censored));
            while found < 3 && failed > 0.0 && seen >= [0.16, 0.5, 0.84][found] * self.failures {
                (quantiles[found], found) = (x, found + 1);
            }
        }
        let [low, median, high] = quantiles;
        let size = median.abs().max(f64::MIN_POSITIVE);
        let ranges = [
            0.5 * (high - low),
            0.25 * (self.last_time() - self.times[0]),
        ];
        let spread = ranges
            .into_iter()
            .find(|&range| range > 0.0)
            .unwrap_or(0.5 * size);
        let failures = self.failures.max(0.5);
        Rough {
            median,
            spread,
            log_spread: if high > low && low > 0.0 {
                0.5 * (high / low).ln()
            } else {
                (spread / size).min(1.0)
            },
            mean_life: total / failures,
            failed_share: failures / self.units,
        }
    }
}
