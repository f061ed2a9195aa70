//! Two samples whose rows belong together, in the order in which they were given.

use super::{Observations, Record, Sample};
use crate::error::{Result, ensure, error};
use serde::{Deserialize, Serialize};

/// A sample's rows as they were given, where each is one unit that is exact or right-censored.
#[derive(Clone, Default)]
pub(crate) struct GivenRows {
    pub values: Vec<f64>,
    pub is_exact: Vec<bool>,
}

impl GivenRows {
    pub fn of(records: impl Iterator<Item = Record>) -> Option<Self> {
        let count = records.size_hint().0;
        let (mut values, mut is_exact) = (Vec::with_capacity(count), Vec::with_capacity(count));
        for record in records {
            if !record.is_plain() || record.count != 1 {
                return None;
            }
            values.push(record.lower);
            is_exact.push(record.is_exact());
        }
        Some(Self { values, is_exact })
    }
}

/// The strengths and then the stresses.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Pairs {
    pub values: [Vec<f64>; 2],
    is_exact: [Vec<bool>; 2],
    /// Whether one time ends the watch on both of a unit's values.
    pub are_censored_together: bool,
}

/// Pearson's correlation, or 0 if either is constant.
fn correlation(x: &[f64], y: &[f64]) -> f64 {
    let [x_mean, y_mean] = [x, y].map(|values| values.iter().sum::<f64>() / values.len() as f64);
    let [mut cross, mut of_x, mut of_y] = [0.0; 3];
    for (x, y) in x.iter().zip(y) {
        let (x, y) = (x - x_mean, y - y_mean);
        (cross, of_x, of_y) = (cross + x * y, of_x + x * x, of_y + y * y);
    }
    Some(cross / (of_x.sqrt() * of_y.sqrt()))
        .filter(|r| r.is_finite())
        .unwrap_or(0.0)
}

/// Ties get the mean of their ranks.
fn ranks(values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_unstable_by(|&a, &b| values[a].total_cmp(&values[b]));
    let mut ranks = vec![0.0; values.len()];
    let mut before = 0.0;
    for tied in order.chunk_by(|&a, &b| values[a] == values[b]) {
        tied.iter()
            .for_each(|&row| ranks[row] = before + 0.5 * tied.len() as f64);
        before += tied.len() as f64;
    }
    ranks
}

/// Spearman's correlation of two samples of one length, if it is plainly not chance, and they are not just sorted.
pub(crate) fn evident_correlation(strength: &Sample, stress: &Sample) -> Option<f64> {
    /// Its size in standard errors. Chance gives that once in 2,000 times.
    const PLAIN: f64 = 3.5;
    /// Lists that both follow their row numbers this closely have been put in order.
    const SORTED: f64 = 0.9;
    let (x, y) = (&strength.given()?.values, &stress.given()?.values);
    let error = 1.0 / (x.len() as f64 - 1.0).sqrt();
    // Ranks take longer than a quick fit does, so plainly unrelated values are passed over first.
    if x.len() != y.len()
        || x.is_sorted()
        || y.is_sorted()
        || correlation(x, y).abs() < 0.4 * PLAIN * error
    {
        return None;
    }
    let (x, y) = (ranks(x), ranks(y));
    let rows: Vec<f64> = (0..x.len()).map(|row| row as f64).collect();
    let are_sorted = correlation(&x, &rows)
        .abs()
        .min(correlation(&y, &rows).abs())
        > SORTED;
    let spearman = correlation(&x, &y);
    // Fisher's transform has about this standard error.
    (!are_sorted
        && x.len() > 5
        && spearman.atanh().abs() > PLAIN * (1.06 / (x.len() as f64 - 3.0)).sqrt())
    .then_some(spearman)
}

impl Pairs {
    pub fn of(strength: &Sample, stress: &Sample) -> Result<Self> {
        ensure!(
            strength.units() == stress.units(),
            InvalidInput,
            "there are {} strengths and {} stresses, but pairs need one of each for every unit: \
             leave out the units that lack one",
            strength.units(),
            stress.units()
        );
        let given = |sample: &Sample, role: &str| {
            sample.given().cloned().ok_or_else(|| {
                error!(
                    InvalidInput,
                    "the {role} sample does not say which value belongs to which unit: give one \
                     exact or right-censored row for each unit, in order, with no empty cell"
                )
            })
        };
        let (x, y) = (given(strength, "strength")?, given(stress, "stress")?);
        let mut pairs = Self {
            values: [x.values, y.values],
            is_exact: [x.is_exact, y.is_exact],
            are_censored_together: false,
        };
        let allows_one_end = |row: usize| {
            let ([x, y], is_exact) = pairs.row(row);
            (is_exact[0] || x >= y) && (is_exact[1] || y >= x)
        };
        let is_twice_censored = |row: usize| pairs.row(row).1 == [false; 2];
        pairs.are_censored_together =
            (0..pairs.len()).all(allows_one_end) && (0..pairs.len()).any(is_twice_censored);
        Ok(pairs)
    }

    /// The same design with other rows: a value for each side, and whether it is exact.
    pub fn with_rows(&self, rows: &[[(f64, bool); 2]]) -> Self {
        Self {
            values: [0, 1].map(|side| rows.iter().map(|row| row[side].0).collect()),
            is_exact: [0, 1].map(|side| rows.iter().map(|row| row[side].1).collect()),
            are_censored_together: self.are_censored_together,
        }
    }

    pub fn check(&self) -> Result<()> {
        let lengths = [
            self.values[1].len(),
            self.is_exact[0].len(),
            self.is_exact[1].len(),
        ];
        ensure!(
            self.len() > 0
                && lengths == [self.len(); 3]
                && self.values.iter().flatten().all(|x| x.is_finite()),
            InvalidInput,
            "every pair needs two finite values: choose less extreme parameters"
        );
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.values[0].len()
    }

    /// A unit's two values, and whether each is exact.
    pub fn row(&self, row: usize) -> ([f64; 2], [bool; 2]) {
        (
            [0, 1].map(|side| self.values[side][row]),
            [0, 1].map(|side| self.is_exact[side][row]),
        )
    }

    pub fn observations(&self, side: usize) -> Observations {
        let row = |(&x, &is_exact): (&f64, &bool)| (x, f64::from(is_exact), f64::from(!is_exact));
        Observations::from_rows(
            self.values[side]
                .iter()
                .zip(&self.is_exact[side])
                .map(row)
                .collect(),
        )
    }

    /// Spearman's, with censored values taken as they stand.
    pub fn rank_correlation(&self) -> f64 {
        correlation(&ranks(&self.values[0]), &ranks(&self.values[1]))
    }

    /// The Kendall's τ of a Gaussian copula that has that rank correlation.
    pub fn rough_tau(&self) -> f64 {
        use std::f64::consts::{FRAC_PI_2, FRAC_PI_6};
        (2.0 * (FRAC_PI_6 * self.rank_correlation()).sin())
            .clamp(-1.0, 1.0)
            .asin()
            / FRAC_PI_2
    }
}
