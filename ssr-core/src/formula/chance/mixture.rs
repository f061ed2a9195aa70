//! The mixture of normal distributions from which scores are drawn, and how it is fitted to a region.

use super::scores::{dot, length, scaled};
use crate::numeric::linalg::{Matrix, Vector};
use crate::numeric::random::Stream;
use crate::numeric::special::normal_quantile;
use crate::numeric::{simd, stats};

/// A normal distribution that has one standard deviation in all directions but a few.
#[derive(Clone)]
pub(super) struct Component {
    mean: Vec<f64>,
    sd: f64,
    /// The other directions, each with its own standard deviation.
    axes: Vec<(Vec<f64>, f64)>,
    /// Its share of the draws.
    pub share: f64,
    /// The least share that it keeps. With none, it is dropped once it is of no use.
    guaranteed: f64,
    fitting: Fitting,
}

/// How a component follows the points that it is fitted to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fitting {
    /// It stays at a design point, so that no weight in that point's half-space can be huge.
    Never,
    /// It is wider than the points. Across a boundary their density falls only exponentially, and a normal distribution as
    /// narrow as they are would give weights of infinite variance.
    Widely,
    /// It is about as wide as they are. That is far more efficient for a region that is narrow in many directions, and is
    /// safe beside a wide component.
    Closely,
}

impl Fitting {
    /// The variance to be used in the many directions in which the points have about this one.
    fn common_variance(self, of_points: f64) -> f64 {
        (1.05 * of_points).max(if self == Self::Closely { 1e-12 } else { 0.56 })
    }

    /// The same for one direction of its own.
    fn own_variance(self, of_points: f64) -> f64 {
        let widening = if self == Self::Closely { 1.2 } else { 5.0 };
        (widening * of_points.max(1e-12)).min((1.15 * of_points).max(0.75))
    }
}

impl Component {
    /// The standard normal distribution, moved to a point.
    pub fn at(mean: Vec<f64>, share: f64, fitting: Fitting) -> Self {
        Self {
            mean,
            sd: 1.0,
            axes: Vec::new(),
            share,
            guaranteed: 0.0,
            fitting,
        }
    }

    pub fn guaranteeing(self, guaranteed: f64) -> Self {
        Self { guaranteed, ..self }
    }

    /// Moves towards the weighted mean and covariance of some points, as far as their effective number warrants.
    pub fn fit(&mut self, points: &[f64], weights: &[f64], effective: f64) {
        let (dimension, total) = (self.mean.len(), weights.iter().sum::<f64>());
        let heavy = || {
            points
                .chunks(dimension)
                .zip(weights)
                .filter(|(_, weight)| **weight > 1e-7 * total)
        };
        let mut mean = Vector::zeros(dimension);
        heavy().for_each(|(point, weight)| mean.add(weight / total, point));
        let trust = effective / (effective + dimension as f64 * self.sd.min(1.0).powi(2));
        self.mean
            .iter_mut()
            .zip(&*mean)
            .for_each(|(old, new)| *old += trust * (new - *old));
        if effective > 6.0 * dimension as f64 + 20.0 {
            let mut covariance = Matrix::diagonal(dimension, 0.0);
            for (point, weight) in heavy() {
                let deviation = Vector::of(point).plus(-1.0, &mean);
                covariance.add_outer(weight / total, &deviation, &deviation);
            }
            self.take_shape(&covariance, effective);
        } else if effective > 3.0 {
            let square = |(point, weight): (&[f64], &f64)| {
                weight
                    * point
                        .iter()
                        .zip(&self.mean)
                        .map(|(u, centre)| (u - centre).powi(2))
                        .sum::<f64>()
            };
            let variance = heavy().map(square).sum::<f64>() / (total * dimension as f64);
            (self.sd, self.axes) = (self.fitting.common_variance(variance).sqrt(), Vec::new());
        }
    }

    fn take_shape(&mut self, covariance: &Matrix, effective: f64) {
        let (eigen, dimension) = (covariance.eigen(), self.mean.len());
        if eigen.values.iter().any(|value| !value.is_finite()) {
            return;
        }
        let median = stats::quantile(&eigen.values, 0.5);
        // Chance alone spreads equal eigenvalues this far (Marchenko and Pastur 1967).
        let noise = 1.5 * (dimension as f64 / effective).sqrt() + 0.05;
        let can_be_common = median > 0.2 || self.fitting == Fitting::Closely;
        let is_common = |value: f64| ((value / median).sqrt() - 1.0).abs() < noise && can_be_common;
        let common: Vec<f64> = eigen
            .values
            .iter()
            .copied()
            .filter(|&value| is_common(value))
            .collect();
        let variance = if common.is_empty() {
            1.0
        } else {
            stats::mean(&common)
        };
        self.sd = self.fitting.common_variance(variance).sqrt();
        let own = eigen
            .vectors
            .iter()
            .zip(&*eigen.values)
            .filter(|(_, value)| !is_common(**value));
        self.axes = own
            .map(|(axis, &value)| (axis.to_vec(), self.fitting.own_variance(value).sqrt()))
            .collect();
    }
}

pub(super) struct Mixture {
    components: Vec<Component>,
    /// For each component, the log of its share divided by its normalising constant.
    constants: Vec<f64>,
    /// For each component, the direction along which its draws are stratified.
    strata: Vec<Vec<f64>>,
}

impl Mixture {
    pub fn new(mut components: Vec<Component>) -> Self {
        let total: f64 = components.iter().map(|component| component.share).sum();
        components
            .iter_mut()
            .for_each(|component| component.share /= total);
        let constant = |one: &Component| {
            let stretches: f64 = one.axes.iter().map(|(_, sd)| (sd / one.sd).ln()).sum();
            one.share.ln() - one.mean.len() as f64 * one.sd.ln() - stretches
        };
        // Whether a draw lies in the region depends most on its part along the direction from the origin.
        let stratum = |one: &Component| {
            let mut direction = Vector::of(&one.mean);
            one.axes.iter().for_each(|(axis, sd)| {
                direction.add((sd / one.sd - 1.0) * dot(axis, &one.mean), axis)
            });
            direction[0] += 1e-9;
            scaled(&direction, 1.0 / length(&direction))
        };
        Self {
            constants: components.iter().map(constant).collect(),
            strata: components.iter().map(stratum).collect(),
            components,
        }
    }

    /// About the work of one draw and its weight, in multiplications for each input.
    pub fn cost(&self) -> usize {
        self.components
            .iter()
            .map(|component| 1 + component.axes.len())
            .sum()
    }

    /// A stratified sample. One uniform number from each of `count` equal strata picks the component, and what is left
    /// of it gives the draw's part along that component's direction.
    pub fn draw(&self, count: usize, stream: &mut Stream) -> Vec<f64> {
        let dimension = self.components[0].mean.len();
        let mut points: Vec<f64> = (0..count * dimension).map(|_| stream.normal()).collect();
        let (mut number, mut passed) = (0, 0.0);
        for (stratum, point) in points.chunks_exact_mut(dimension).enumerate() {
            let uniform = (stratum as f64 + stream.uniform()) / count as f64;
            while number + 1 < self.components.len()
                && uniform > passed + self.components[number].share
            {
                passed += self.components[number].share;
                number += 1;
            }
            let (component, direction) = (&self.components[number], &self.strata[number]);
            let along =
                normal_quantile(((uniform - passed) / component.share).clamp(1e-15, 1.0 - 1e-15));
            add(point, along - dot(point, direction), direction);
            for (axis, sd) in &component.axes {
                add(point, (sd / component.sd - 1.0) * dot(point, axis), axis);
            }
            point
                .iter_mut()
                .zip(&component.mean)
                .for_each(|(score, mean)| *score = mean + component.sd * *score);
        }
        points
    }

    /// For each point, each component's share times its density, divided by the standard normal density and by e^offset.
    /// The importance weight of a point is e^-offset over the sum of its entries.
    pub fn density_ratios(&self, points: &[f64], offset: f64) -> Vec<f64> {
        let dimension = self.components[0].mean.len();
        let mut ratios = Vec::with_capacity(points.len() / dimension * self.components.len());
        let centres: Vec<(f64, Vec<f64>)> = (self.components.iter())
            .map(|one| {
                (
                    dot(&one.mean, &one.mean),
                    one.axes
                        .iter()
                        .map(|(axis, _)| dot(axis, &one.mean))
                        .collect(),
                )
            })
            .collect();
        for point in points.chunks_exact(dimension) {
            let square = dot(point, point);
            for ((one, constant), (mean_square, along_axes)) in
                self.components.iter().zip(&self.constants).zip(&centres)
            {
                let precision = 1.0 / (one.sd * one.sd);
                let mut distance = precision * (square - 2.0 * dot(point, &one.mean) + mean_square);
                for ((axis, sd), centre) in one.axes.iter().zip(along_axes) {
                    distance += (1.0 / (sd * sd) - precision) * (dot(point, axis) - centre).powi(2);
                }
                ratios.push((constant + 0.5 * (square - distance) - offset).clamp(-600.0, 600.0));
            }
        }
        simd::exponentiate(&mut ratios);
        ratios
    }

    pub fn len(&self) -> usize {
        self.components.len()
    }

    /// One step of the EM algorithm on weighted points of the region (Cappé and others 2008).
    pub fn refitted(&self, points: &[f64], ratios: &[f64]) -> Self {
        /// The share below which a component is dropped, unless it has a guarantee.
        const LEAST_SHARE: f64 = 0.003;
        let rows = || ratios.chunks_exact(self.len());
        let sums: Vec<f64> = rows().map(|row| row.iter().sum()).collect();
        let total: f64 = sums.iter().map(|sum| 1.0 / sum).sum();
        let mut components = self.components.clone();
        for (number, component) in components.iter_mut().enumerate() {
            let weights: Vec<f64> = rows()
                .zip(&sums)
                .map(|(row, sum)| row[number] / sum / (sum * total))
                .collect();
            let share: f64 = weights.iter().sum();
            component.share = (0.2 * component.share + 0.8 * share).max(component.guaranteed);
            if component.fitting != Fitting::Never && share > LEAST_SHARE {
                component.fit(points, &weights, share * share / dot(&weights, &weights));
            }
        }
        components.retain(|one| one.guaranteed > 0.0 || one.share > LEAST_SHARE);
        Self::new(components)
    }
}

#[inline]
fn add(point: &mut [f64], factor: f64, direction: &[f64]) {
    point
        .iter_mut()
        .zip(direction)
        .for_each(|(score, part)| *score += factor * part);
}
