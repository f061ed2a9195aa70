//! The rows of a sample, as the likelihood reads them.

use super::packed::Packed;
use super::record::Record;
use crate::numeric::jet::{Real, Scalar};
use crate::numeric::simd;
use crate::numeric::stats::Total;
use std::sync::OnceLock;

/// Times in increasing order, each with how many units failed and how many were censored there.
/// A count is a weight, so a billion units at one time cost no more than one.
///
/// Data with intervals or entries are not *plain*. Their rows are in `general`, and the three columns
/// then hold one typical value for each row, which is good only for a rough reading.
#[derive(Clone, Default)]
pub struct Observations {
    pub(crate) times: Vec<f64>,
    pub(crate) failed: Vec<f64>,
    pub(crate) censored: Vec<f64>,
    pub(crate) logs: Vec<f64>,
    /// The units known to have failed, exactly or within an interval.
    pub(crate) failures: f64,
    pub(crate) units: f64,
    /// The sum of ln x over the failures.
    pub(crate) log_sum: f64,
    pub(crate) general: Vec<Record>,
    packed: OnceLock<Box<Packed>>,
    moments: OnceLock<Moments>,
}

impl PartialEq for Observations {
    fn eq(&self, other: &Self) -> bool {
        self.records().eq(other.records())
    }
}

/// A rough reading of a sample, from which a family chooses its starting values.
///
/// ```
/// # use ssr_core::*;
/// // For a family of your own, with a shape and a scale:
/// fn starts(rough: &Rough) -> Vec<Vec<f64>> {
///     vec![vec![1.0 / rough.log_spread, rough.median]]
/// }
/// # Ok::<(), Error>(())
/// ```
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

/// The sufficient statistics of the exact values, for the families that have them.
#[derive(Clone, Copy)]
pub struct Moments {
    pub(crate) count: f64,
    pub(crate) mean: f64,
    /// With the count as divisor.
    pub(crate) sd: f64,
    pub(crate) mean_log: f64,
    pub(crate) sd_log: f64,
    /// The log of the mean, less the mean of the logs.
    pub(crate) log_gap: f64,
}

impl Observations {
    /// The data of a side of a model that has no sample.
    pub(crate) fn none() -> &'static Self {
        static NONE: OnceLock<Observations> = OnceLock::new();
        NONE.get_or_init(Self::default)
    }

    /// From rows of (time, failed, censored) in any order. Equal times are merged.
    pub(crate) fn from_rows(mut rows: Vec<(f64, f64, f64)>) -> Self {
        rows.retain(|(_, failed, censored)| failed + censored > 0.0);
        rows.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut data = Self::default();
        for column in [&mut data.times, &mut data.failed, &mut data.censored] {
            column.reserve(rows.len());
        }
        for same in rows.chunk_by(|a, b| a.0 == b.0) {
            let failed = same.iter().map(|(_, failed, _)| failed).sum();
            let censored = same.iter().map(|(_, _, censored)| censored).sum();
            data.push(same[0].0, failed, censored);
        }
        data.finish();
        data
    }

    /// From single units, each exact or right-censored. Sorting bare numbers is twice as quick as sorting rows.
    pub(crate) fn from_units(values: &[f64], is_exact: &[bool]) -> Self {
        let [failures, survivors] = [true, false].map(|kind| {
            let units = values.iter().zip(is_exact).filter(|unit| *unit.1 == kind);
            let mut values: Vec<f64> = units.map(|unit| *unit.0).collect();
            // Numbers with no sign are in the order of their bits, which are quicker to compare.
            match values.iter().all(|value| value.is_sign_positive()) {
                true => values.sort_unstable_by_key(|value| value.to_bits()),
                false => values.sort_unstable_by(f64::total_cmp),
            }
            values
        });
        let mut data = Self::default();
        let mut lists = [&failures[..], &survivors[..]];
        while let Some(&time) = lists
            .iter()
            .filter_map(|list| list.first())
            .min_by(|a, b| a.total_cmp(b))
        {
            let ties = lists.map(|list| list.iter().take_while(|&&value| value == time).count());
            lists = [&lists[0][ties[0]..], &lists[1][ties[1]..]];
            data.push(time, ties[0] as f64, ties[1] as f64);
        }
        data.finish();
        data
    }

    /// From checked rows of any kind, in any order. Equal rows are merged.
    pub(crate) fn from_records(mut records: Vec<Record>) -> Self {
        records.retain(|record| record.count > 0);
        records
            .iter_mut()
            .for_each(|record| *record = record.after_entry());
        let typical = |record: &Record| match record.is_right_censored() {
            true => (record.typical(), 0.0, record.count as f64),
            false => (record.typical(), record.count as f64, 0.0),
        };
        let mut data = Self::from_rows(records.iter().map(typical).collect());
        if records.iter().all(Record::is_plain) {
            return data;
        }
        let key = |record: &Record| {
            [
                record.lower,
                record.upper,
                record.entry.unwrap_or(f64::MIN),
                record.ceiling,
            ]
        };
        records.sort_unstable_by(|a, b| {
            key(a)
                .partial_cmp(&key(b))
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        records.dedup_by(|next, kept| {
            let same = key(next) == key(kept);
            if same {
                kept.count = kept.count.saturating_add(next.count);
            }
            same
        });
        data.general = records;
        data
    }

    /// Empties the rows, and keeps their memory.
    pub(crate) fn clear(&mut self) {
        self.times.clear();
        self.failed.clear();
        self.censored.clear();
        self.general.clear();
    }

    pub(crate) fn push(&mut self, time: f64, failed: f64, censored: f64) {
        self.times.push(time);
        self.failed.push(failed);
        self.censored.push(censored);
    }

    /// Brings the derived fields up to date with the three columns.
    pub(crate) fn finish(&mut self) {
        self.logs.clone_from(&self.times);
        simd::take_logs(&mut self.logs);
        let mut totals = [0.0; 3];
        for ((failed, censored), log) in self.failed.iter().zip(&self.censored).zip(&self.logs) {
            totals[0] += failed;
            totals[1] += failed + censored;
            totals[2] += if *failed > 0.0 { failed * log } else { 0.0 };
        }
        [self.failures, self.units, self.log_sum] = totals;
        self.packed.take();
        self.moments.take();
    }

    /// Each time, with the units that failed and that were censored there.
    pub(crate) fn rows(&self) -> impl DoubleEndedIterator<Item = (f64, f64, f64)> + Clone + '_ {
        let counts = self.failed.iter().zip(&self.censored);
        self.times
            .iter()
            .zip(counts)
            .map(|(&time, (&failed, &censored))| (time, failed, censored))
    }

    /// The true rows, whether or not the data are plain.
    pub(crate) fn records(&self) -> impl Iterator<Item = Record> + Clone + '_ {
        let plain_rows = if self.is_plain() { self.times.len() } else { 0 };
        let plain = (0..2 * plain_rows).filter_map(|half| {
            let row = half / 2;
            let (record, count) = match half % 2 {
                0 => (Record::exact(self.times[row]), self.failed[row]),
                _ => (Record::right_censored(self.times[row]), self.censored[row]),
            };
            (count > 0.0).then(|| record.times(count as usize))
        });
        plain.chain(self.general.iter().copied())
    }

    pub(crate) fn packed(&self) -> &Packed {
        self.packed
            .get_or_init(|| Box::new(Packed::new(self.records().map(|record| (record, None)))))
    }

    /// Of data that have no intervals.
    pub(crate) fn moments(&self) -> Moments {
        *self.moments.get_or_init(|| {
            let count = self.failures;
            let average = |values: &[f64], f: &dyn Fn(f64) -> f64| {
                let failures = values
                    .iter()
                    .zip(&self.failed)
                    .filter(|(_, weight)| **weight > 0.0);
                let terms = failures.map(|(&x, weight)| weight * f(x));
                terms.fold(Total::default(), Total::plus).value() / count
            };
            let mean = average(&self.times, &|x| x);
            let mean_log = self.log_sum / count;
            // Deviations are taken as shares of the range, so that their squares cannot overflow.
            let range = (self.last_time() - self.times[0]).max(f64::MIN_POSITIVE);
            let mut log_gap = mean.ln() - mean_log;
            if log_gap < 1e-4 {
                // Values that are close together leave that difference few digits.
                let excess = |x: f64| {
                    Scalar::constant((x - mean) / mean)
                        .excess_over_ln_1p()
                        .value()
                };
                log_gap = average(&self.times, &excess);
            }
            Moments {
                count,
                mean,
                sd: range * average(&self.times, &|x| ((x - mean) / range).powi(2)).sqrt(),
                mean_log,
                sd_log: average(&self.logs, &|log| (log - mean_log).powi(2)).sqrt(),
                log_gap,
            }
        })
    }

    /// The sum of one function over the failures and of another over the censored units.
    pub(crate) fn sum(
        &self,
        of_failure: impl Fn(f64) -> f64,
        of_censored: impl Fn(f64) -> f64,
    ) -> f64 {
        let mut total = Total::default();
        for (x, failed, censored) in self.rows() {
            if failed > 0.0 {
                total = total.plus(failed * of_failure(x));
            }
            if censored > 0.0 {
                total = total.plus(censored * of_censored(x));
            }
        }
        total.value()
    }

    /// Whether every row is exact or right-censored, and none is truncated.
    pub(crate) fn is_plain(&self) -> bool {
        self.general.is_empty()
    }

    /// Whether every value is known exactly, and none is truncated.
    pub(crate) fn is_complete(&self) -> bool {
        self.is_plain() && self.failures == self.units
    }

    pub(crate) fn has_intervals(&self) -> bool {
        self.general.iter().any(Record::is_interval)
    }

    pub(crate) fn has_ceilings(&self) -> bool {
        self.general.iter().any(Record::has_ceiling)
    }

    pub(crate) fn first_failure(&self) -> Option<f64> {
        self.rows()
            .find(|&(_, failed, _)| failed > 0.0)
            .map(|(time, ..)| time)
    }

    pub(crate) fn last_failure(&self) -> Option<f64> {
        self.rows()
            .rfind(|&(_, failed, _)| failed > 0.0)
            .map(|(time, ..)| time)
    }

    pub(crate) fn last_time(&self) -> f64 {
        self.times.last().copied().unwrap_or(0.0)
    }

    /// The least value by which some unit is known to have failed; infinity if none has.
    pub(crate) fn surely_failed_by(&self) -> f64 {
        match self.is_plain() {
            true => self.first_failure().unwrap_or(f64::INFINITY),
            false => self
                .general
                .iter()
                .map(|record| record.upper)
                .fold(f64::INFINITY, f64::min),
        }
    }

    /// The largest value that some unit is known to have reached.
    pub(crate) fn surely_reached(&self) -> f64 {
        self.general
            .last()
            .map_or(self.last_time(), |record| record.lower)
    }

    /// The failure time below which this share of the failures lies; without failures, the last time.
    pub(crate) fn failure_quantile(&self, share: f64) -> f64 {
        self.failure_quantiles([share])[0]
    }

    /// The same for several shares in increasing order.
    fn failure_quantiles<const N: usize>(&self, shares: [f64; N]) -> [f64; N] {
        let mut quantiles = [self.last_time(); N];
        let mut found = 0;
        let mut seen = 0.0;
        for (x, failed, _) in self.rows() {
            seen += failed;
            while found < N && failed > 0.0 && seen >= shares[found] * self.failures {
                quantiles[found] = x;
                found += 1;
            }
        }
        quantiles
    }

    pub(crate) fn rough(&self) -> Rough {
        // For a normal sample these are one standard deviation apart.
        let [low, median, mut high] = self.failure_quantiles([0.16, 0.5, 0.84]);
        // When most units outlast a cluster of early failures, the cluster says little about the spread.
        // The same goes for a few that outlast it by very far.
        let is_outlasted = self.last_failure() < Some(self.last_time());
        let far = if 2.0 * self.failures < self.units {
            2.0
        } else if is_outlasted {
            100.0
        } else {
            f64::INFINITY
        };
        if self.last_time() - high > far * (high - low) {
            high = self.last_time();
        }
        let size = if median == 0.0 { 1.0 } else { median.abs() };
        let ranges = [
            0.5 * (high - low),
            0.25 * (self.last_time() - self.times[0]),
        ];
        let spread = ranges
            .into_iter()
            .find(|&range| range > 0.0)
            .unwrap_or(0.5 * size);
        let failures = self.failures.max(0.5);
        let total: f64 = self
            .rows()
            .map(|(x, failed, censored)| x * (failed + censored))
            .sum();
        Rough {
            median,
            spread,
            log_spread: match high > low && low > 0.0 {
                true => 0.5 * (high / low).ln(),
                false => (spread / size).min(1.0),
            },
            mean_life: total / failures,
            failed_share: failures / self.units,
        }
    }
}
