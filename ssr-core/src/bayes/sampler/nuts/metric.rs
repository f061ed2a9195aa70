//! A linear change of coordinates that makes a posterior look like a standard normal.
//!
//! It is learnt from draws together with their gradients. With A the covariance of the draws and B that
//! of the gradients, the covariance Σ that solves Σ B Σ = A makes the Fisher divergence from the normal
//! least (Seyboldt, Carlson and Carpenter 2026). For a normal posterior it is exact from any draws that
//! span the space, even those of a chain that has not yet arrived.

use super::Target;
use crate::numeric::linalg::{Matrix, Vector};
use crate::numeric::simd;

/// A position is origin + scale × (R y), where R mixes the first coordinates only.
#[derive(Clone)]
pub(crate) struct Metric {
    pub scales: Vec<f64>,
    /// R, which is symmetric, row after row.
    mixing: Vec<f64>,
    mixed: usize,
}

/// A function of a symmetric matrix, through its eigenvalues.
fn of_eigenvalues(matrix: &Matrix, function: impl Fn(f64) -> f64) -> Matrix {
    let eigen = matrix.eigen();
    let mut result = Matrix::diagonal(matrix.len(), 0.0);
    for (&value, vector) in eigen.values.iter().zip(eigen.vectors.iter()) {
        result.add_outer(function(value), vector, vector);
    }
    result
}

/// outer × inner × outer.
fn sandwich(outer: &Matrix, inner: &Matrix) -> Matrix {
    let column = |column: &Vector| outer.combine(&inner.combine(column));
    outer.iter().map(column).collect()
}

/// The rows less their mean. A gradient's mean is zero once the chain has arrived. Until then a little of
/// it is left in, so that a long, even slope is not taken for a flat direction.
fn centred(rows: &[Vec<f64>], share_removed: f64) -> Vec<Vector> {
    let mut mean = Vector::zeros(rows[0].len());
    (rows.iter()).for_each(|row| mean.add(1.0 / rows.len() as f64, row));
    let centre = |row: &Vec<f64>| Vector::of(row).plus(-share_removed, &mean);
    rows.iter().map(centre).collect()
}

impl Metric {
    pub fn diagonal(scales: Vec<f64>) -> Self {
        Self {
            scales,
            mixing: Vec::new(),
            mixed: 0,
        }
    }

    /// From draws and their gradients. The first `mixed` coordinates may be correlated. A coordinate of
    /// which the draws say nothing keeps its scale.
    pub fn learn(&self, draws: &[Vec<f64>], gradients: &[Vec<f64>], mixed: usize) -> Self {
        /// How far beyond the spread of the draws a scale may reach.
        const MOST_GROWTH: f64 = 1e3;
        let (draws, gradients) = (centred(draws, 1.0), centred(gradients, 0.95));
        let spread = |rows: &[Vector], i: usize| {
            (rows.iter().map(|row| row[i] * row[i]).sum::<f64>() / rows.len() as f64).sqrt()
        };
        let scale = |(i, &old): (usize, &f64)| {
            let of_draws = spread(&draws, i);
            let new = (of_draws / spread(&gradients, i)).sqrt();
            Some(new.min(MOST_GROWTH * of_draws))
                .filter(|new| new.is_normal())
                .unwrap_or(old)
        };
        let mut metric = Self::diagonal(self.scales.iter().enumerate().map(scale).collect());
        if mixed > 1 && 2 * draws.len() >= 3 * mixed + 6 {
            let mixing = metric.mixing_for(&draws, &gradients, mixed);
            if mixing.is_finite() {
                metric.mixing = mixing.iter().flat_map(|row| row.iter().copied()).collect();
                metric.mixed = mixed;
            }
        }
        metric
    }

    /// The square root of Σ, for the coordinates as they are once they have been scaled.
    fn mixing_for(&self, draws: &[Vector], gradients: &[Vector], mixed: usize) -> Matrix {
        /// Added to both covariances, so that a direction which the draws miss is left as it is.
        const RIDGE: f64 = 1e-9;
        let covariance = |rows: &[Vector], power: i32| {
            let mut sum = Matrix::diagonal(mixed, RIDGE);
            for row in rows {
                let scaled: Vector = (0..mixed)
                    .map(|i| row[i] * self.scales[i].powi(power))
                    .collect();
                sum.add_outer(1.0 / rows.len() as f64, &scaled, &scaled);
            }
            sum
        };
        let root = |x: f64| x.max(RIDGE * RIDGE).sqrt();
        let (a, b) = (covariance(draws, -1), covariance(gradients, 1));
        let middle = of_eigenvalues(&sandwich(&of_eigenvalues(&b, root), &a), root);
        let sigma = sandwich(&of_eigenvalues(&b, |x| 1.0 / root(x)), &middle);
        of_eigenvalues(&sigma, root)
    }

    /// Writes R × `from`.
    #[inline(always)]
    fn mix(&self, from: &[f64], to: &mut [f64]) {
        let (dimension, mixed) = (self.scales.len(), self.mixed);
        for (to, row) in to.iter_mut().zip(self.mixing.chunks_exact(mixed.max(1))) {
            *to = simd::dot(row, &from[..mixed]);
        }
        to[mixed..dimension].copy_from_slice(&from[mixed..dimension]);
    }

    /// The log of the volume of a unit cube of whitened coordinates.
    pub fn ln_determinant(&self) -> f64 {
        let rows = self.mixing.chunks_exact(self.mixed.max(1));
        let eigenvalues = rows.map(Vector::of).collect::<Matrix>().eigen().values;
        self.scales
            .iter()
            .chain(eigenvalues.iter())
            .map(|x| x.ln())
            .sum()
    }
}

/// A target in the coordinates y of a metric.
pub(crate) struct Whitened<T> {
    pub inner: T,
    pub metric: Metric,
    origin: Vec<f64>,
    position: Vec<f64>,
    gradient: Vec<f64>,
}

impl<T> Whitened<T> {
    pub fn new(inner: T, metric: Metric, origin: Vec<f64>) -> Self {
        Self {
            inner,
            metric,
            position: origin.clone(),
            gradient: origin.clone(),
            origin,
        }
    }

    /// Writes the position in the target's own coordinates.
    #[inline(always)]
    fn place(metric: &Metric, origin: &[f64], whitened: &[f64], position: &mut [f64]) {
        metric.mix(whitened, position);
        for ((position, scale), origin) in position.iter_mut().zip(&metric.scales).zip(origin) {
            *position = origin + scale * *position;
        }
    }

    pub fn unwhitened(&self, whitened: &[f64]) -> Vec<f64> {
        let mut position = vec![0.0; self.origin.len()];
        Self::place(&self.metric, &self.origin, whitened, &mut position);
        position
    }
}

impl<T: Target> Target for Whitened<T> {
    fn ln_density(&mut self, whitened: &[f64], gradient: &mut [f64]) -> f64 {
        simd::widest(
            #[inline(always)]
            || Self::place(&self.metric, &self.origin, whitened, &mut self.position),
        );
        let log = self.inner.ln_density(&self.position, &mut self.gradient);
        simd::widest(
            #[inline(always)]
            || {
                for (slope, scale) in self.gradient.iter_mut().zip(&self.metric.scales) {
                    *slope *= scale;
                }
                self.metric.mix(&self.gradient, gradient);
            },
        );
        log
    }
}
