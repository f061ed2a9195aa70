//! A linear change of coordinates that makes a posterior look like a standard normal.
//!
//! It is learnt from draws together with their gradients. With A the covariance of the draws and B that
//! of the gradients, the covariance Σ that solves Σ B Σ = A makes the Fisher divergence from the normal
//! least, as in nutpie. For a normal posterior it is exact from any draws that span the space,
//! even those of a chain that has not yet arrived.

use super::Target;
use crate::numeric::linalg::{Matrix, Vector};
use crate::numeric::simd;

/// A position is origin + scale × (R y). R is symmetric, and mixes only the first coordinates and a few
/// directions among the others.
#[derive(Clone)]
pub(crate) struct Metric {
    pub scales: Vec<f64>,
    /// How many of the first coordinates are mixed.
    mixed: usize,
    /// Unit vectors at right angles, in the other coordinates.
    directions: Vec<Vector>,
    /// R within those coordinates and directions.
    mixing: Matrix,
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

fn covariance(rows: &[Vector], ridge: f64) -> Matrix {
    let mut sum = Matrix::diagonal(rows[0].len(), ridge);
    (rows.iter()).for_each(|row| sum.add_outer(1.0 / rows.len() as f64, row, row));
    sum
}

/// The largest eigenvalue that the covariance of so many standard normal draws has by chance
/// (Marchenko and Pastur 1967).
fn largest_by_chance(dimension: usize, count: usize) -> f64 {
    (1.0 + (dimension as f64 / count as f64).sqrt()).powi(2)
}

/// Adds the few directions in which the rows, from the place `first` on, spread far more than in others.
fn add_widest_directions(rows: &[Vector], first: usize, directions: &mut Vec<Vector>) {
    const MOST_ADDED: usize = 4;
    const POWER_STEPS: usize = 6;
    let rows: Vec<&[f64]> = rows.iter().map(|row| &row[first..]).collect();
    let (count, dimension) = (rows.len() as f64, rows[0].len());
    let along = |direction: &[f64]| {
        rows.iter()
            .map(|row| simd::dot(row, direction).powi(2))
            .sum::<f64>()
            / count
    };
    let total = rows.iter().map(|row| simd::dot(row, row)).sum::<f64>() / count;
    for start in rows
        .iter()
        .take(MOST_ADDED.min(dimension.saturating_sub(directions.len() + 1)))
    {
        let mut direction = Vector::of(start);
        for _ in 0..POWER_STEPS {
            let mut next = Vector::zeros(dimension);
            rows.iter()
                .for_each(|row| next.add(simd::dot(row, &direction), row));
            // Once is not enough when a known direction is far wider than the rest.
            for known in directions.iter().chain(directions.iter()) {
                next.add(-simd::dot(known, &next), known);
            }
            direction = next.times(1.0 / simd::dot(&next, &next).sqrt());
        }
        let variance = along(&direction);
        let others = total - variance - directions.iter().map(|known| along(known)).sum::<f64>();
        let typical = others / (dimension - directions.len() - 1) as f64;
        if variance > 2.0 * largest_by_chance(dimension, rows.len()) * typical.max(1.0) {
            directions.push(direction);
        } else {
            return;
        }
    }
}

impl Metric {
    pub fn diagonal(scales: Vec<f64>) -> Self {
        Self {
            scales,
            mixed: 0,
            directions: Vec::new(),
            mixing: Matrix::default(),
        }
    }

    /// From draws and their gradients. The first `mixed` coordinates may be correlated in any way. A
    /// coordinate of which the draws say nothing keeps its scale.
    pub fn learn(&self, draws: &[Vec<f64>], gradients: &[Vec<f64>], mixed: usize) -> Self {
        /// How far beyond the spread of the draws a scale may reach.
        const MOST_GROWTH: f64 = 1e3;
        const FEWEST_FOR_DIRECTIONS: usize = 20;
        let (mut draws, mut gradients) = (centred(draws, 1.0), centred(gradients, 0.95));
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
        let diagonal = Self::diagonal(self.scales.iter().enumerate().map(scale).collect());
        if 2 * draws.len() < 3 * mixed + 6 || mixed == 0 {
            return diagonal;
        }
        for (draw, gradient) in draws.iter_mut().zip(&mut gradients) {
            for (i, scale) in diagonal.scales.iter().enumerate() {
                (draw[i], gradient[i]) = (draw[i] / scale, gradient[i] * scale);
            }
        }
        let mut metric = Self {
            mixed,
            ..diagonal.clone()
        };
        if draws.len() >= FEWEST_FOR_DIRECTIONS + mixed {
            add_widest_directions(&draws, mixed, &mut metric.directions);
            add_widest_directions(&gradients, mixed, &mut metric.directions);
        }
        let [draws, gradients] =
            [draws, gradients].map(|rows| Vec::from_iter(rows.iter().map(|row| metric.parts(row))));
        metric.mixing = mixing_for(&draws, &gradients);
        if metric.mixing.is_finite() {
            metric
        } else {
            diagonal
        }
    }

    /// A vector's parts in the coordinates and directions that are mixed.
    fn parts(&self, vector: &[f64]) -> Vector {
        let (first, rest) = vector[..self.scales.len()].split_at(self.mixed);
        let along = self
            .directions
            .iter()
            .map(|direction| simd::dot(direction, rest));
        first.iter().copied().chain(along).collect()
    }

    /// Writes R × `from`.
    #[inline(always)]
    fn mix(&self, from: &[f64], to: &mut [f64]) {
        let (dimension, mixed) = (self.scales.len(), self.mixed);
        to[mixed..dimension].copy_from_slice(&from[mixed..dimension]);
        if self.directions.is_empty() {
            for (to, row) in to.iter_mut().zip(self.mixing.iter()) {
                *to = simd::dot(row, &from[..mixed]);
            }
            return;
        }
        let before = self.parts(from);
        let after = self.mixing.dots(&before);
        to[..mixed].copy_from_slice(&after[..mixed]);
        for (place, direction) in (mixed..).zip(&self.directions) {
            let change = after[place] - before[place];
            for (to, part) in to[mixed..dimension].iter_mut().zip(direction.iter()) {
                *to += change * part;
            }
        }
    }

    /// The log of the volume of a unit cube of whitened coordinates.
    pub fn ln_determinant(&self) -> f64 {
        let eigenvalues = self.mixing.eigen().values;
        self.scales
            .iter()
            .chain(eigenvalues.iter())
            .map(|x| x.ln())
            .sum()
    }
}

/// The square root of Σ.
fn mixing_for(draws: &[Vector], gradients: &[Vector]) -> Matrix {
    /// Added to both covariances, so that a direction which the draws miss is left as it is.
    const RIDGE: f64 = 1e-9;
    let root = |x: f64| x.max(RIDGE * RIDGE).sqrt();
    let (a, b) = (covariance(draws, RIDGE), covariance(gradients, RIDGE));
    let middle = of_eigenvalues(&sandwich(&of_eigenvalues(&b, root), &a), root);
    let sigma = sandwich(&of_eigenvalues(&b, |x| 1.0 / root(x)), &middle);
    of_eigenvalues(&sigma, root)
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
