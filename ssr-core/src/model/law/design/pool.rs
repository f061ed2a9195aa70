//! A design's probability as a smooth function of the parameters θ, which profiles and posteriors need.
//!
//! The region of failure does not depend on θ. So failing inputs x are sampled once, at a few *anchors* θₖ that span what the
//! data allow, and then reweighted. With M points from each anchor, whose own failure probability is pₖ,
//!
//! p(θ) = Σⱼ f(xⱼ; θ) / Σₖ M f(xⱼ; θₖ)/pₖ,
//!
//! where f is the joint density of the measured inputs. This is the balance heuristic of Veach and Guibas (1995).

use super::{Assessment, DesignLaw, Peak};
use crate::data::Block;
use crate::family::{Inputs, Part};
use crate::formula::{Effort, Event};
use crate::numeric::jet::{components, second_at};
use crate::numeric::linalg::Vector;
use crate::numeric::quadratic::{Quadratic, Variable};
use crate::numeric::simd::{self, LANES, Lanes};
use crate::numeric::special::{ln_one_minus_exp, ln_sum_exp};

/// M, which fills whole blocks, and the relative standard error of each pₖ.
const POINTS: usize = 128 * LANES;
const ANCHOR_TOLERANCE: f64 = 0.007;
/// The signed roots of the anchors along the path on which the outcome grows more probable fastest, and then the other way.
const PATHS: [&[f64]; 2] = [&[1.2, 2.4, 3.6, 4.8], &[-1.3, -2.6, -3.9]];
/// One input alone may bring on another way of failing. Each has an anchor at this root, unless there are too many.
const ALONE: f64 = 2.5;
const MOST_ALONE: usize = 6;
/// With fewer effective points than this, the parameters are too far from every anchor.
const FEWEST_EFFECTIVE: f64 = 40.0;
/// Above this probability the anchors may come near to 1, so the other outcome gets a pool too.
const COMMON: f64 = 0.01;

/// The values of each measured input at some points.
type Columns = Vec<Vec<Block>>;

struct Anchor {
    free: Vector,
    ln_probability: f64,
    columns: Columns,
}

/// The points of one outcome, from all the anchors.
struct Pool {
    columns: Columns,
    /// The logarithm of each point's denominator.
    ln_divisors: Vec<f64>,
}

pub(super) struct Reweighting {
    /// The rarer outcome at the estimates.
    event: Event,
    rarer: Pool,
    other: Option<Pool>,
    /// What makes the logit at the estimates equal that of the design's own, more precise, answer.
    correction: f64,
}

impl DesignLaw {
    /// ln f at each point.
    fn ln_densities(&self, free: &[f64], columns: &Columns) -> Vec<f64> {
        let mut sums = vec![0.0; columns[0].len() * LANES];
        for (margin, blocks) in self.measured.iter().zip(columns) {
            let logs =
                margin
                    .family
                    .row_jets(Part::Density, Inputs::Values(&margin.theta(free)), blocks);
            sums.iter_mut()
                .zip(logs.lanes.as_flattened())
                .for_each(|(sum, log)| *sum += log);
        }
        // A value that a family rules out has no density, whatever its formula gives there.
        sums.iter_mut()
            .filter(|sum| sum.is_nan())
            .for_each(|sum| *sum = f64::NEG_INFINITY);
        sums
    }

    fn anchor(&self, free: Vector, event: Event) -> Option<Anchor> {
        let inputs = self.inputs(&free);
        let sampled = self.problem(&inputs).sample(Effort {
            tolerance: ANCHOR_TOLERANCE,
            kept: POINTS,
            event: Some(event),
        });
        let is_sound =
            sampled.points.len() == POINTS * inputs.len() && sampled.undefined_at.is_none();
        let column = |place: usize| {
            let block = |points: &[f64]| {
                Block::of(std::array::from_fn(|lane| {
                    inputs[place].at_score(points[lane * inputs.len() + place])
                }))
            };
            sampled
                .points
                .chunks(LANES * inputs.len())
                .map(block)
                .collect()
        };
        is_sound.then(|| Anchor {
            free,
            ln_probability: sampled.ln_probability,
            columns: (0..self.measured.len()).map(column).collect(),
        })
    }

    /// The slope of ln p along each column of the covariance factor, at an anchor. It is the mean slope of ln f there.
    fn slopes(&self, peak: &Peak, anchor: &Anchor) -> Vector {
        let mean_log =
            |free: &[f64]| simd::sum(&self.ln_densities(free, &anchor.columns)) / POINTS as f64;
        let slope = |column: &Vector| {
            peak.model
                .parameters()
                .slope(&anchor.free, column, mean_log)
        };
        peak.factor
            .iter()
            .map(slope)
            .map(|slope| if slope.is_finite() { slope } else { 0.0 })
            .collect()
    }

    fn anchors(&self, peak: &Peak, event: Event) -> Option<Vec<Anchor>> {
        let mut anchors = vec![self.anchor(peak.free.clone(), event)?];
        for path in PATHS {
            let mut last = 0;
            for &root in path {
                let slopes = self.slopes(peak, &anchors[last]);
                let Some(next) = peak
                    .towards(&slopes, root)
                    .and_then(|free| self.anchor(free, event))
                else {
                    break;
                };
                last = anchors.len();
                anchors.push(next);
            }
        }
        if (2..=MOST_ALONE).contains(&self.measured.len()) {
            let slopes = self.slopes(peak, &anchors[0]);
            for margin in &self.measured {
                let moves_it = |column: &Vector| margin.uses().any(|index| column[index] != 0.0);
                let own = peak
                    .factor
                    .iter()
                    .zip(&*slopes)
                    .map(|(column, slope)| slope * f64::from(moves_it(column)));
                anchors.extend(
                    peak.towards(&own.collect(), ALONE)
                        .and_then(|free| self.anchor(free, event)),
                );
            }
        }
        Some(anchors)
    }

    fn pool(&self, peak: &Peak, event: Event) -> Option<Pool> {
        let anchors = self.anchors(peak, event)?;
        let column = |place: usize| {
            anchors
                .iter()
                .flat_map(|anchor| anchor.columns[place].clone())
                .collect()
        };
        let columns: Columns = (0..self.measured.len()).map(column).collect();
        let logs: Vec<Vec<f64>> = anchors
            .iter()
            .map(|anchor| self.ln_densities(&anchor.free, &columns))
            .collect();
        let ln_divisor = |point: usize| {
            let terms: Vec<f64> = anchors
                .iter()
                .zip(&logs)
                .map(|(anchor, logs)| logs[point] - anchor.ln_probability)
                .collect();
            // A point that rounding has put on an end of its range gets no weight.
            Some(ln_sum_exp(&terms) + (POINTS as f64).ln())
                .filter(|log| log.is_finite())
                .unwrap_or(f64::MAX)
        };
        Some(Pool {
            ln_divisors: (0..logs[0].len()).map(ln_divisor).collect(),
            columns,
        })
    }
}

impl Peak {
    /// The parameters in a direction, at which the signed root of the likelihood ratio is `root`.
    fn towards(&self, direction: &Vector, root: f64) -> Option<Vector> {
        let size = direction.dot(direction).sqrt();
        let column = size
            .is_normal()
            .then(|| self.factor.combine(direction).times(root / size))?;
        let (likelihood, parameters) = (self.model.likelihood(), self.model.parameters());
        let floor = likelihood.at(&self.free) - 0.5 * root * root;
        let (mut near, mut far) = (0.0, 3.0);
        for _ in 0..12 {
            let middle = 0.5 * (near + far);
            let free = parameters.moved(&self.free, &column, middle);
            let is_valid = parameters
                .iter()
                .zip(&*free)
                .all(|(declared, &value)| declared.parameter.admits(value));
            if is_valid && likelihood.at(&free) > floor {
                near = middle
            } else {
                far = middle
            }
        }
        Some(parameters.moved(&self.free, &column, near))
    }
}

impl Pool {
    /// The points' weights, which sum to 1, and ln p. `None` if too few points carry them.
    fn weights(&self, law: &DesignLaw, free: &[f64]) -> Option<(Vec<f64>, f64)> {
        let mut weights = law.ln_densities(free, &self.columns);
        weights
            .iter_mut()
            .zip(&self.ln_divisors)
            .for_each(|(log, divisor)| *log -= divisor);
        let top = weights.iter().fold(
            f64::NEG_INFINITY,
            |top, &log| if log > top { log } else { top },
        );
        weights.iter_mut().for_each(|log| *log -= top);
        simd::exponentiate(&mut weights);
        let total = simd::sum(&weights);
        weights.iter_mut().for_each(|weight| *weight *= 1.0 / total);
        (1.0 / simd::dot(&weights, &weights) > FEWEST_EFFECTIVE)
            .then(|| (weights, top + total.ln()))
    }

    /// ln p with its derivatives. The gradient is the weighted mean of the score s, and the Hessian is the weighted mean of
    /// the second derivatives of ln f plus the covariance of s.
    fn expand(&self, law: &DesignLaw, free: &[Variable], size: usize) -> Option<Quadratic> {
        let values: Vector = free.iter().map(|variable| variable.seed.value).collect();
        let (weights, ln_probability) = self.weights(law, &values)?;
        // A point of no weight may have derivatives that have overflowed.
        let weighted = |weights: &Lanes, terms: Lanes| {
            simd::each(|lane| {
                if weights[lane] > 1e-30 {
                    weights[lane] * terms[lane]
                } else {
                    0.0
                }
            })
        };
        let (mut jets, mut places, mut owners) = (Vec::new(), Vec::new(), Vec::new());
        for (input, (margin, blocks)) in law.measured.iter().zip(&self.columns).enumerate() {
            let (seeds, own_places) = margin.seeds(free);
            jets.push(margin.family.is_differentiable().then(|| {
                margin
                    .family
                    .row_jets(Part::Density, Inputs::Seeds(&seeds), blocks)
            })?);
            places.extend(own_places);
            owners.extend(
                (0..seeds.len()).map(|position| (input, position, components(seeds.len()))),
            );
        }
        let mut sums = vec![[0.0; LANES]; components(places.len())];
        for (block, weights) in weights.as_chunks().0.iter().enumerate() {
            let entry = |variable: usize, component: usize| {
                let (input, _, width) = owners[variable];
                jets[input].lanes[block * width + component]
            };
            let mut add = |component: usize, terms: Lanes| {
                let terms = weighted(weights, terms);
                sums[component] = simd::each(|lane| sums[component][lane] + terms[lane]);
            };
            for (i, &(input, position, _)) in owners.iter().enumerate() {
                let score = entry(i, components(position));
                add(components(i), score);
                for (j, &(other_input, other_position, _)) in owners[..=i].iter().enumerate() {
                    let other = entry(j, components(other_position));
                    let own = if input == other_input {
                        entry(i, second_at(position, other_position))
                    } else {
                        [0.0; LANES]
                    };
                    add(
                        second_at(i, j),
                        simd::each(|lane| own[lane] + score[lane] * other[lane]),
                    );
                }
            }
        }
        let mut relative = Quadratic::zero(size);
        relative.add_at(
            1.0,
            &Vec::from_iter(sums.into_iter().map(simd::total)),
            &places,
        );
        Some(relative.chain(ln_probability, 1.0, -1.0))
    }
}

impl Reweighting {
    pub fn new(law: &DesignLaw, peak: &Peak, at_peak: &Assessment) -> Option<Self> {
        let sampled = at_peak.sampled.as_ref()?;
        let event = sampled.event;
        let mut pooled = Self {
            event,
            rarer: law.pool(peak, event)?,
            other: (sampled.ln_probability > COMMON.ln())
                .then(|| law.pool(peak, event.other()))
                .flatten(),
            correction: 0.0,
        };
        pooled.correction = at_peak.reliability.logit() - pooled.logit(law, &peak.free)?;
        Some(pooled)
    }

    fn sign(&self) -> f64 {
        if self.event == Event::Holds {
            1.0
        } else {
            -1.0
        }
    }

    /// Near 1, a probability that has an error of its own says nothing about its complement.
    fn has_complement(ln_probability: f64) -> bool {
        ln_probability < -0.1
    }

    /// The logit of R, unless the parameters are too far from the anchors.
    pub fn logit(&self, law: &DesignLaw, free: &[f64]) -> Option<f64> {
        let (_, of_rarer) = self.rarer.weights(law, free)?;
        let of_other = match &self.other {
            Some(other) => other.weights(law, free)?.1,
            None => Self::has_complement(of_rarer).then(|| ln_one_minus_exp(of_rarer))?,
        };
        Some(self.sign() * (of_rarer - of_other) + self.correction)
    }

    pub fn expand_logit(
        &self,
        law: &DesignLaw,
        free: &[Variable],
        size: usize,
    ) -> Option<Quadratic> {
        let of_rarer = self.rarer.expand(law, free, size)?;
        let of_other = match &self.other {
            Some(other) => other.expand(law, free, size)?,
            None => {
                let rest = Self::has_complement(of_rarer.value)
                    .then(|| ln_one_minus_exp(of_rarer.value))?;
                let odds = (of_rarer.value - rest).exp();
                of_rarer.chain(rest, -odds, -odds * (1.0 + odds))
            }
        };
        let mut logit = Quadratic::zero(size);
        logit.add(self.sign(), &of_rarer);
        logit.add(-self.sign(), &of_other);
        logit.value += self.correction;
        Some(logit).filter(Quadratic::is_finite)
    }
}
