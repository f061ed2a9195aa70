//! The mixture of normal distributions from which scores are drawn, and how it is fitted to a region.

use super::scores::{dot, length, scaled};
use crate::numeric::linalg::{Matrix, Vector};
use crate::numeric::random::Stream;
use crate::numeric::simd;
use crate::numeric::special::normal_quantile;

/// A normal distribution that has one standard deviation in all directions but a few.
#[derive(Clone)]
pub(super) struct Component {
    mean: Vec<f64>,
    sd: f64,
    /// The other directions, each with its own standard deviation.
    axes: Vec<(Vec<f64>, f64)>,
    /// Its share of the draws.
    pub share: f64,
    /// A component at a design point keeps its shape, and this much of the draws, so that no weight there can be huge.
    guaranteed: Option<f64>,
}

impl Component {
    /// The standard normal distribution, moved to a point.
    pub fn at(mean: Vec<f64>, share: f64) -> Self {
        Self {
            mean,
            sd: 1.0,
            axes: Vec::new(),
            share,
            guaranteed: None,
        }
    }

    pub fn guaranteeing(self, share: f64) -> Self {
        Self {
            guaranteed: Some(share),
            ..self
        }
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
        let trust = effective / (effective + dimension as f64);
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
            (self.sd, self.axes) = (variance.max(LEAST_COMMON_VARIANCE).sqrt(), Vec::new());
        }
    }

    fn take_shape(&mut self, covariance: &Matrix, effective: f64) {
        let (eigen, dimension) = (covariance.eigen(), self.mean.len());
        if eigen.values.iter().any(|value| !value.is_finite()) {
            return;
        }
        let median = crate::numeric::stats::quantile(&eigen.values, 0.5);
        // Chance alone spreads equal eigenvalues this far (Marchenko and Pastur 1967).
        let noise = 1.5 * (dimension as f64 / effective).sqrt() + 0.05;
        let is_common = |value: f64| ((value / median).sqrt() - 1.0).abs() < noise && median > 0.2;
        let common: Vec<f64> = eigen
            .values
            .iter()
            .copied()
            .filter(|&value| is_common(value))
            .collect();
        let variance = if common.is_empty() {
            1.0
        } else {
            1.05 * crate::numeric::stats::mean(&common)
        };
        self.sd = variance.max(LEAST_COMMON_VARIANCE).sqrt();
        // Across the boundary the region's density falls only exponentially, so a narrow direction is widened.
        let widened = |value: f64| (5.0 * value.max(1e-12)).min((1.15 * value).max(0.75));
        let own = eigen
            .vectors
            .iter()
            .zip(&*eigen.values)
            .filter(|(_, value)| !is_common(**value));
        self.axes = own
            .map(|(axis, &value)| (axis.to_vec(), widened(value).sqrt()))
            .collect();
    }
}

/// A normal proposal with half the target's variance, or less, gives weights of infinite variance.
const LEAST_COMMON_VARIANCE: f64 = 0.56;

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
            component.share = 0.2 * component.share + 0.8 * share;
            match component.guaranteed {
                Some(least) => component.share = component.share.max(least),
                None if share > LEAST_SHARE => {
                    component.fit(points, &weights, share * share / dot(&weights, &weights))
                }
                None => {}
            }
        }
        components.retain(|one| one.guaranteed.is_some() || one.share > LEAST_SHARE);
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
