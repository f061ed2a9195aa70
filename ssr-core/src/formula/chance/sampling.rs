//! The probability of an outcome by adaptive importance sampling, for any number of inputs.
//!
//! The random numbers are always the same, so a design has one answer. Its error is estimated from independent batches.

use super::mixture::{Component, Fitting, Mixture};
use super::scores::{Region, dot, scaled};
use super::{Event, Problem};
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::special::ln_phi;
use crate::numeric::watch::checkpoint;
use crate::numeric::{Probability, parallel, stats};

/// The draws in one batch, and the fewest batches whose spread is trusted.
const BATCH: usize = 512;
const FEWEST_BATCHES: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// The relative standard error at which the sampling stops.
    pub tolerance: f64,
    /// How many points of the region are to be kept.
    pub kept: usize,
    /// The outcome to sample. With none it is the rarer one.
    pub event: Option<Event>,
}

pub(crate) struct Sampled {
    pub event: Event,
    /// The logarithm of its probability, which is minus infinity if no such outcome was found.
    pub ln_probability: f64,
    /// The relative standard error.
    pub error: f64,
    pub draws: usize,
    /// The mean and the variance of each input's score, given the outcome.
    pub moments: Vec<(f64, f64)>,
    /// Scores that follow the normal distribution given the outcome, point after point.
    pub points: Vec<f64>,
    /// Values of the inputs at which the margin has none, if that happens often enough to matter.
    pub undefined_at: Option<Vec<f64>>,
}

impl Sampled {
    pub fn holds(&self) -> Probability {
        let probability = Probability::from_ln(self.ln_probability.min(0.0));
        if self.event == Event::Holds {
            probability
        } else {
            probability.complement()
        }
    }
}

/// The draws of one batch that lie in the region.
struct Hits {
    points: Vec<f64>,
    /// As [`Mixture::density_ratios`] gives them.
    ratios: Vec<f64>,
    weights: Vec<f64>,
    is_undefined: Vec<bool>,
}

impl Region<'_> {
    /// The weights are multiplied by e^offset, which keeps them near 1.
    fn hits(&self, mixture: &Mixture, count: usize, offset: f64, stream: &mut Stream) -> Hits {
        let drawn = mixture.draw(count, stream);
        let (mut points, mut is_undefined) =
            (Vec::with_capacity(drawn.len()), Vec::with_capacity(count));
        for (point, margin) in drawn
            .chunks_exact(self.dimension())
            .zip(self.margins(&drawn))
        {
            if margin <= 0.0 {
                points.extend_from_slice(point);
                is_undefined.push(margin == f64::NEG_INFINITY);
            }
        }
        let ratios = mixture.density_ratios(&points, offset);
        let weights = ratios
            .chunks_exact(mixture.len())
            .map(|row| 1.0 / row.iter().sum::<f64>())
            .collect();
        Hits {
            points,
            ratios,
            weights,
            is_undefined,
        }
    }

    /// A first mixture, with the log of a rough probability. `None` if the region seems empty.
    fn explore(&self, size: usize, stream: &mut Stream) -> Option<(Mixture, f64)> {
        /// A design point is left out if its half-space has less than this share of the probability.
        const NEGLIGIBLE: f64 = 1e-5;
        /// So many of the nearest design points also get a component that adapts.
        const ADAPTING: usize = 6;
        /// The share of the draws that the design points' own components keep between them, and that the wide one keeps.
        const GUARANTEED: f64 = 0.08;
        let dimension = self.dimension();
        let population = self.populate(size, stream);
        let inside = population
            .as_ref()
            .map_or(&[][..], |found| &found.points[..8 * dimension]);
        let of_population = population.as_ref().map(|found| found.probability.ln());
        // Around a region that curves towards the origin there are design points without end, and none of them matters alone.
        let matters = |distance: f64| {
            of_population.is_none_or(|whole| ln_phi(-distance) > whole + NEGLIGIBLE.ln())
        };
        let mut design_points = self.design_points(inside, size / 2, &matters, stream);
        let of_nearest = design_points
            .first()
            .map(|nearest| ln_phi(-nearest.distance));
        let ln_rough = of_population
            .into_iter()
            .chain(of_nearest)
            .reduce(f64::min)?;
        design_points.retain(|point| ln_phi(-point.distance) > ln_rough + NEGLIGIBLE.ln());
        let shares = stats::normalised_weights(&Vec::from_iter(
            design_points.iter().map(|point| ln_phi(-point.distance)),
        ));
        let mut components = Vec::new();
        for (number, (point, share)) in design_points.iter().zip(&shares).enumerate() {
            // The mean of a normal tail lies a little beyond its edge.
            let mean = scaled(
                &point.direction,
                point.distance + 1.0 / (1.0 + point.distance),
            );
            let share = 0.8 * share + 0.2 / shares.len() as f64;
            components.extend(
                (number < ADAPTING)
                    .then(|| Component::at(mean.clone(), 0.5 * share, Fitting::Widely)),
            );
            components.push(
                Component::at(mean, 0.5 * share, Fitting::Never).guaranteeing(GUARANTEED * share),
            );
        }
        if let Some(population) = population {
            for (fitting, guaranteed) in [(Fitting::Widely, GUARANTEED), (Fitting::Closely, 0.0)] {
                let mut broad =
                    Component::at(vec![0.0; dimension], 0.3, fitting).guaranteeing(guaranteed);
                // The population has few ancestors, so it gives a mean and a spread, but no shape.
                broad.fit(&population.points, &vec![1.0; size], 5.0 * dimension as f64);
                components.push(broad);
            }
        }
        Some((Mixture::new(components), ln_rough))
    }

    /// Refits the mixture to its own weighted draws, until that no longer makes them more even.
    fn adapt(
        &self,
        mut mixture: Mixture,
        offset: f64,
        rounds: usize,
        stream: &mut Stream,
    ) -> Mixture {
        let wanted = 10.0 * self.dimension() as f64 + 100.0;
        let first_count = 1000 + 50 * self.dimension();
        let (mut count, mut last_efficiency) = (first_count, 0.0);
        for round in 0..rounds {
            checkpoint();
            let hits = self.hits(&mixture, count, offset, stream);
            let effective =
                hits.weights.iter().sum::<f64>().powi(2) / dot(&hits.weights, &hits.weights);
            let efficiency = effective / count as f64;
            if effective.is_finite() {
                mixture = mixture.refitted(&hits.points, &hits.ratios);
            }
            if round > 0 && effective > wanted && efficiency < 1.2 * last_efficiency {
                break;
            }
            last_efficiency = efficiency;
            if effective.is_nan() || effective < wanted {
                count = (2 * count).min(32 * first_count);
            }
        }
        mixture
    }
}

/// Weighted sums over the draws that lie in the region.
#[derive(Default)]
struct Sums {
    /// The sum of the weights in each batch.
    batches: Vec<f64>,
    /// The weighted sums of each score and of its square.
    moments: Vec<(f64, f64)>,
    undefined: f64,
    /// The heaviest of the points at which the margin has no value.
    undefined_at: Option<(f64, Vec<f64>)>,
    points: Vec<f64>,
    weights: Vec<f64>,
}

impl Sums {
    fn add(&mut self, hits: Hits, keeps_points: bool) {
        let points = hits.points.chunks_exact(self.moments.len());
        for ((point, &weight), &is_undefined) in points.zip(&hits.weights).zip(&hits.is_undefined) {
            for ((first, second), score) in self.moments.iter_mut().zip(point) {
                *first += weight * score;
                *second += weight * score * score;
            }
            if is_undefined {
                self.undefined += weight;
                if self
                    .undefined_at
                    .as_ref()
                    .is_none_or(|(heaviest, _)| weight > *heaviest)
                {
                    self.undefined_at = Some((weight, point.to_vec()));
                }
            }
        }
        self.batches.push(hits.weights.iter().sum());
        if keeps_points {
            self.points.extend(hits.points);
            self.weights.extend(hits.weights);
        }
    }

    fn relative_error(&self) -> f64 {
        let error = (stats::variance(&self.batches) / self.batches.len() as f64).sqrt()
            / stats::mean(&self.batches);
        if error.is_nan() { f64::INFINITY } else { error }
    }

    /// Points of equal weight, by systematic resampling. They are first put in the order of the score that matters most,
    /// which makes their spread in it more even.
    fn resampled(&self, count: usize, leading: usize) -> Vec<f64> {
        let point = |i: usize| &self.points[i * self.moments.len()..][..self.moments.len()];
        let mut order: Vec<usize> = (0..self.weights.len()).collect();
        order.sort_by(|&a, &b| point(a)[leading].total_cmp(&point(b)[leading]));
        let step = self.weights.iter().sum::<f64>() / count as f64;
        let (mut kept, mut due) = (Vec::new(), 0.5 * step);
        for i in order {
            due -= self.weights[i];
            while due < 0.0 {
                kept.extend_from_slice(point(i));
                due += step;
            }
        }
        kept
    }
}

impl Problem<'_> {
    pub fn sample(self, effort: Effort) -> Sampled {
        /// The most work, in inputs drawn, for a tolerance of 1%. It is some tenths of a second.
        const MOST_WORK: f64 = 5e7;
        /// Values that the margin lacks are let pass if their probability is below this share of the outcome's.
        const NEGLIGIBLE: f64 = 1e-3;
        let dimension = self.inputs.len();
        let mut stream = Stream::new(0, Purpose::Designs, &[]);
        let mut region = Region::new(self, effort.event.unwrap_or(Event::Fails));
        if effort.event.is_none() {
            let pilot: Vec<f64> = (0..128 * dimension).map(|_| stream.normal()).collect();
            if region
                .margins(&pilot)
                .iter()
                .filter(|&&margin| margin <= 0.0)
                .count()
                > 64
            {
                region.event = Event::Holds;
            }
        }
        let mut sampled = Sampled {
            event: region.event,
            ln_probability: f64::NEG_INFINITY,
            error: 0.0,
            draws: 0,

            moments: vec![(0.0, 1.0); dimension],
            points: Vec::new(),
            undefined_at: None,
        };
        let is_rough = effort.tolerance > 0.02;
        let size = (192 + 16 * dimension) / (1 + usize::from(is_rough));
        let Some((first, ln_rough)) = region.explore(size, &mut stream) else {
            return sampled;
        };
        let mixture = region.adapt(first, -ln_rough, if is_rough { 2 } else { 12 }, &mut stream);
        let work = (BATCH * (dimension + 2)) as f64 * (1.0 + mixture.cost() as f64 / 16.0);
        let most_batches =
            ((MOST_WORK * (0.01 / effort.tolerance).powi(2) / work) as usize).max(FEWEST_BATCHES);
        let mut sums = Sums {
            moments: vec![(0.0, 0.0); dimension],
            ..Sums::default()
        };
        let mut wanted = if is_rough {
            FEWEST_BATCHES / 4
        } else {
            FEWEST_BATCHES
        };
        while sums.batches.len() < wanted {
            // The hits of a whole wave are held at once, so a wave is kept short. A short one is not worth a second thread.
            let (done, wave) = (sums.batches.len(), (wanted - sums.batches.len()).min(128));
            let threads = usize::from(work * (wave as f64) < 2e5);
            let batch = |number: usize| {
                let mut stream = Stream::new(0, Purpose::Designs, &[(done + number) as u64]);
                Hits {
                    ratios: Vec::new(),
                    ..region.hits(&mixture, BATCH, -ln_rough, &mut stream)
                }
            };
            for hits in parallel::map(wave, threads, batch) {
                sums.add(hits, sums.weights.len() < 40 * effort.kept);
            }
            let (done, shortfall) = (
                sums.batches.len(),
                (sums.relative_error() / effort.tolerance).powi(2),
            );
            if done == wanted && shortfall > 1.0 {
                wanted =
                    ((done as f64 * (1.1 * shortfall).min(4.0)).ceil() as usize).min(most_batches);
            }
        }
        let total: f64 = sums.batches.iter().sum();
        sampled.draws = sums.batches.len() * BATCH;
        sampled.error = sums.relative_error();
        sampled.ln_probability = (total / sampled.draws as f64).ln() + ln_rough;
        if total > 0.0 {
            let moments = |&(first, second): &(f64, f64)| {
                (first / total, second / total - (first / total).powi(2))
            };
            sampled.moments = sums.moments.iter().map(moments).collect();
            let leading = (0..dimension).max_by(|&a, &b| {
                sampled.moments[a]
                    .0
                    .abs()
                    .total_cmp(&sampled.moments[b].0.abs())
            });
            sampled.points = sums.resampled(effort.kept, leading.unwrap_or(0));
        }
        let values = |(_, scores): (f64, Vec<f64>)| {
            self.inputs
                .iter()
                .zip(scores)
                .map(|(input, z)| input.at_score(z))
                .collect()
        };
        sampled.undefined_at = sums
            .undefined_at
            .filter(|_| sums.undefined > NEGLIGIBLE * total)
            .map(values);
        sampled
    }
}
