//! Weibull batches without intervals, whose rows matter only through three sums.
//!
//! For shape k, a batch with d failures and the effect η has the log-likelihood A - dkη - B e^(-kη).
//! A and B do not depend on η, so new effects can be tried without another pass over the rows.

use crate::data::Sample;
use crate::family::AnyFamily;
use crate::numeric::simd;
use std::ops::Range;

pub(super) struct WeibullRows {
    /// The log of each value, batch after batch, and its count. An entry's count is negative.
    logs: Vec<f64>,
    counts: Vec<f64>,
    batches: Vec<Batch>,
}

struct Batch {
    rows: Range<usize>,
    failures: f64,
    /// The sum of the logs of the failures.
    log_sum: f64,
}

/// Each batch's A and B.
#[derive(Default)]
pub(super) struct Sums {
    shape: f64,
    constants: Vec<f64>,
    hazards: Vec<f64>,
    /// Room for each row's cumulative hazard.
    of_rows: Vec<f64>,
}

impl WeibullRows {
    pub fn new(family: &AnyFamily, samples: &[Sample]) -> Option<Self> {
        if !family.traits().weakest_link
            || samples.iter().any(|sample| sample.data().has_intervals())
        {
            return None;
        }
        let mut all = Self {
            logs: Vec::new(),
            counts: Vec::new(),
            batches: Vec::new(),
        };
        for sample in samples {
            let start = all.logs.len();
            let (mut failures, mut log_sum) = (0.0, 0.0);
            for row in sample.data().records() {
                let (log, count) = (row.lower.ln(), row.count as f64);
                all.logs.push(log);
                all.counts.push(count);
                if let Some(entry) = row.entry {
                    all.logs.push(entry.max(0.0).ln());
                    all.counts.push(-count);
                }
                if row.is_exact() {
                    failures += count;
                    log_sum += count * log;
                }
            }
            all.batches.push(Batch {
                rows: start..all.logs.len(),
                failures,
                log_sum,
            });
        }
        Some(all)
    }

    /// The one pass over the rows, for the parameters [shape, scale].
    pub fn summarise(&self, theta: &[f64], sums: &mut Sums) {
        let (shape, ln_scale) = (theta[0], theta[1].ln());
        let per_failure = shape.ln() - shape * ln_scale;
        sums.shape = shape;
        sums.of_rows.clear();
        sums.of_rows
            .extend(self.logs.iter().map(|log| shape * (log - ln_scale)));
        simd::exponentiate(&mut sums.of_rows);
        sums.constants.clear();
        sums.hazards.clear();
        for batch in &self.batches {
            let rows = sums.of_rows[batch.rows.clone()]
                .iter()
                .zip(&self.counts[batch.rows.clone()]);
            sums.hazards
                .push(rows.map(|(hazard, count)| hazard * count).sum());
            sums.constants
                .push(batch.failures * per_failure + (shape - 1.0) * batch.log_sum);
        }
    }

    /// Writes each batch's log-likelihood at its effect.
    pub fn log_likelihoods(&self, sums: &Sums, effects: &[f64], out: &mut [f64]) {
        for (out, effect) in out.iter_mut().zip(effects) {
            *out = -sums.shape * effect;
        }
        simd::exponentiate(out);
        for (j, batch) in self.batches.iter().enumerate() {
            out[j] = sums.constants[j]
                - batch.failures * sums.shape * effects[j]
                - sums.hazards[j] * out[j];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::Record;
    use crate::family::built_in::Weibull;

    #[test]
    fn the_sums_give_the_likelihood_of_censored_and_truncated_rows() {
        let late = Record {
            entry: Some(1.0),
            count: 2,
            ..Record::exact(3.0)
        };
        let survivor = Record {
            upper: f64::INFINITY,
            ..Record::exact(4.0)
        };
        let samples = [Sample::from_records(&[late, survivor]).unwrap()];
        let rows = WeibullRows::new(&Weibull.into(), &samples).unwrap();
        let (mut sums, mut found) = (Sums::default(), [0.0]);
        // The effect doubles the scale, to 2. With shape 2, the hazard is x/2 and its integral x²/4.
        rows.summarise(&[2.0, 1.0], &mut sums);
        rows.log_likelihoods(&sums, &[2.0_f64.ln()], &mut found);
        let expected = 2.0 * (1.5_f64.ln() - 2.25 + 0.25) - 4.0;
        assert!((found[0] - expected).abs() < 1e-12);
    }
}
