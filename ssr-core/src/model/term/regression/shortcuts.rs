//! Batches whose rows matter only through a few sums, so that new effects need no pass over the rows.
//!
//! Below, u is a batch's effect, and y = ln x - Σ βₖzₖ for a row.

use super::batches::BatchSums;
use super::predictors::Predictors;
use crate::data::Record;
use crate::numeric::linalg::{Matrix, Vector};
use crate::numeric::simd;
use crate::numeric::special::LN_SQRT_2PI;
use std::ops::Range;

/// What one batch's exact failures add up to. The vector that is summed is (ln x, z₁, z₂, …).
#[derive(Default)]
struct Failures {
    count: f64,
    sums: Vector,
}

impl Failures {
    /// Σ y.
    fn sum_of_y(&self, betas: &Vector) -> f64 {
        self.sums[0] - betas.dot(&self.sums[1..])
    }
}

/// Rows that have no intervals, batch after batch.
pub(super) struct BatchedRows {
    failures: Vec<Failures>,
    ranges: Vec<Range<usize>>,
    /// The log of each value or entry, and its count. An entry's count is negative.
    logs: Vec<f64>,
    counts: Vec<f64>,
    /// Each column's z for the same values.
    columns: Vec<Vec<f64>>,
    /// The sums of squares and products of (ln x, z₁, z₂, …) about their means in each batch, over all batches.
    within: Matrix,
}

impl BatchedRows {
    pub fn new<'a>(
        predictors: &Predictors,
        rows: impl Iterator<Item = (&'a Record, usize)>,
    ) -> Self {
        let design = &predictors.design;
        let width = design.columns.len();
        let mut by_batch = vec![Vec::new(); design.batches.count()];
        rows.for_each(|(record, cell)| {
            by_batch[design.batches.of(cell)].push((record, design.z(cell)))
        });
        let mut all = Self {
            failures: Vec::new(),
            ranges: Vec::new(),
            logs: Vec::new(),
            counts: Vec::new(),
            columns: vec![Vec::new(); width],
            within: Matrix::diagonal(width + 1, 0.0),
        };
        for rows in by_batch {
            let start = all.logs.len();
            for (record, z) in &rows {
                let count = record.count as f64;
                for (value, count) in std::iter::once((record.lower, count))
                    .chain(record.entry.map(|entry| (entry, -count)))
                {
                    all.logs.push(value.max(0.0).ln());
                    all.counts.push(count);
                    all.columns
                        .iter_mut()
                        .zip(*z)
                        .for_each(|(column, &z)| column.push(z));
                }
            }
            all.ranges.push(start..all.logs.len());
            let exact = rows.iter().filter(|(record, _)| record.is_exact());
            let exact: Vec<(f64, Vector)> = exact
                .map(|(record, z)| {
                    (
                        record.count as f64,
                        Vector::inserted(z, 0, record.lower.ln()),
                    )
                })
                .collect();
            let mut failures = Failures {
                count: exact.iter().map(|(count, _)| count).sum(),
                sums: Vector::zeros(width + 1),
            };
            exact
                .iter()
                .for_each(|(count, row)| failures.sums.add(*count, row));
            for (count, row) in &exact {
                let deviation = row.plus(-1.0 / failures.count, &failures.sums);
                all.within.add_outer(*count, &deviation, &deviation);
            }
            all.failures.push(failures);
        }
        all
    }
}

/// For shape k, a batch with d failures has the log-likelihood A - dku - B e^(-ku), where B = Σ (e^y/scale)^k.
pub(super) struct WeibullSums<'a> {
    rows: &'a BatchedRows,
    predictors: &'a Predictors,
    shape: f64,
    /// Each batch's A and B.
    constants: Vec<f64>,
    hazards: Vec<f64>,
    /// Room for each row's cumulative hazard.
    of_rows: Vec<f64>,
}

impl<'a> WeibullSums<'a> {
    pub fn new(rows: &'a BatchedRows, predictors: &'a Predictors) -> Self {
        let zeros = vec![0.0; rows.failures.len()];
        Self {
            rows,
            predictors,
            shape: 1.0,
            constants: zeros.clone(),
            hazards: zeros,
            of_rows: rows.logs.clone(),
        }
    }
}

impl BatchSums for WeibullSums<'_> {
    fn prepare(&mut self, free: &[f64]) {
        let Self {
            rows, predictors, ..
        } = *self;
        let shape = predictors.baseline[0].value(free);
        let ln_scale = predictors.baseline[1].value(free).ln();
        let betas = predictors.betas(free);
        self.of_rows
            .iter_mut()
            .zip(&rows.logs)
            .for_each(|(out, log)| *out = shape * (log - ln_scale));
        for (column, beta) in rows.columns.iter().zip(betas.iter()) {
            let slope = shape * beta;
            self.of_rows
                .iter_mut()
                .zip(column)
                .for_each(|(out, z)| *out -= slope * z);
        }
        simd::exponentiate(&mut self.of_rows);
        self.of_rows
            .iter_mut()
            .zip(&rows.counts)
            .for_each(|(hazard, count)| *hazard *= count);
        let per_failure = shape.ln() - shape * ln_scale;
        for (batch, (failures, range)) in rows.failures.iter().zip(&rows.ranges).enumerate() {
            self.hazards[batch] = self.of_rows[range.clone()].iter().sum();
            self.constants[batch] =
                failures.count * per_failure + shape * failures.sum_of_y(&betas) - failures.sums[0];
        }
        self.shape = shape;
    }

    fn log_likelihoods(&mut self, effects: &[f64], out: &mut [f64]) {
        out.iter_mut()
            .zip(effects)
            .for_each(|(out, effect)| *out = -self.shape * effect);
        simd::exponentiate(out);
        for (batch, failures) in self.rows.failures.iter().enumerate() {
            out[batch] = self.constants[batch]
                - failures.count * self.shape * effects[batch]
                - self.hazards[batch] * out[batch];
        }
    }
}

/// A complete lognormal batch of n has the log-likelihood A - n(ȳ - mu - u)²/2sigma².
///
/// The sum of squares within the batches is part of A. Only its total over the batches is kept, and each
/// batch gets an equal share of it, which changes no sum and no ratio of one batch's likelihoods.
pub(super) struct LogNormalSums<'a> {
    rows: &'a BatchedRows,
    predictors: &'a Predictors,
    /// 1/2sigma².
    weight: f64,
    /// Each batch's A, and its ȳ - mu.
    constants: Vec<f64>,
    residuals: Vec<f64>,
}

impl<'a> LogNormalSums<'a> {
    pub fn new(rows: &'a BatchedRows, predictors: &'a Predictors) -> Self {
        let zeros = vec![0.0; rows.failures.len()];
        Self {
            rows,
            predictors,
            weight: 1.0,
            constants: zeros.clone(),
            residuals: zeros,
        }
    }
}

impl BatchSums for LogNormalSums<'_> {
    fn prepare(&mut self, free: &[f64]) {
        let Self {
            rows, predictors, ..
        } = *self;
        let [mu, sigma] = [0, 1].map(|position| predictors.baseline[position].value(free));
        let betas = predictors.betas(free);
        let contrast = Vector::inserted(&betas.times(-1.0), 0, 1.0);
        self.weight = 0.5 / (sigma * sigma);
        let share =
            self.weight * rows.within.dots(&contrast).dot(&contrast) / rows.failures.len() as f64;
        let per_failure = -sigma.ln() - LN_SQRT_2PI;
        for (batch, failures) in rows.failures.iter().enumerate() {
            self.residuals[batch] = failures.sum_of_y(&betas) / failures.count.max(1.0) - mu;
            self.constants[batch] = failures.count * per_failure - failures.sums[0] - share;
        }
    }

    fn log_likelihoods(&mut self, effects: &[f64], out: &mut [f64]) {
        for (batch, failures) in self.rows.failures.iter().enumerate() {
            let gap = self.residuals[batch] - effects[batch];
            out[batch] = self.constants[batch] - failures.count * self.weight * gap * gap;
        }
    }
}
