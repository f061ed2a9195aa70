//! The log-likelihood as a function of unbounded coordinates, with powers taken care of.
//!
//! A power α, as in F = G^α or S = G^α, trades off against the other parameters along a long, curved
//! ridge. Where the likelihood is separable, α can be removed. Otherwise it is measured relative to a value that follows the ridge.

use super::likelihood::{Block, Likelihood};
use super::parameters::Axis;
use super::term::{SampleTerm, Term};
use crate::data::{Column, Packed, Record};
use crate::family::Separated;
use crate::model::term::Differentiable;
use crate::numeric::jet::{Real, Seed};
use crate::numeric::linalg::{Small, Vector};
use crate::numeric::optimize::Objective;
use crate::numeric::quadratic::{Quadratic, Variable};

/// What to do with a power.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Treatment {
    /// Set it to its best value, d/total. One that is not separable is centred instead.
    Profiled,
    /// Measure it relative to that value.
    Centred,
    /// Integrate it against a gamma prior. It must be separable.
    Integrated { shape: f64, rate: f64 },
}

pub(crate) struct TreatedPower<'a> {
    pub sample: &'a SampleTerm,
    /// Its place among the free parameters.
    pub index: usize,
    pub treatment: Treatment,
    /// If it is not separable: the median failure x₀. The power is then measured from the α that gives
    /// G(x₀)^α = 1/e.
    anchor: Option<Box<Column>>,
}

/// A free parameter that has a coordinate.
#[derive(Clone, Copy)]
pub(crate) struct Coordinate {
    pub index: usize,
    pub axis: Axis,
}

pub(crate) struct Space<'a> {
    pub likelihood: Likelihood<'a>,
    pub block: &'a Block,
    pub coordinates: Small<Coordinate>,
    /// One for each term of the block.
    pub powers: Vec<Option<TreatedPower<'a>>>,
}

/// A point of a [`Space`], in the model's own parameters.
#[derive(Clone)]
pub(crate) struct Point {
    pub free: Vector,
    pub log_likelihood: f64,
    /// At the place of each integrated power, the rate of its conditional gamma posterior.
    pub rates: Vector,
    /// Whether the log-likelihood was NaN, and not merely minus infinity.
    pub is_undefined: bool,
}

/// The neighbourhood of a point, to second order.
pub(crate) struct Local {
    pub log_likelihood: Quadratic,
    /// The free parameters. A centred power is given as if its coordinate were its logarithm.
    pub free: Small<Variable>,
    /// For each centred power, its place, and what its logarithm adds to its coordinate.
    offsets: Vec<(usize, Quadratic)>,
}

impl Local {
    /// Turns derivatives that were found from `free` into those in the true coordinates.
    pub(super) fn lift(&self, mut function: Quadratic) -> Quadratic {
        for (place, offset) in &self.offsets {
            function.substitute(*place, offset);
        }
        function
    }

    /// The derivatives of a function of the free parameters, if they are finite.
    pub fn by_differences(&self, f: &dyn Fn(&[f64]) -> f64) -> Option<Quadratic> {
        /// The step, in standard deviations of one coordinate given the others.
        const STEP: f64 = 2e-3;
        let curvature = &self.log_likelihood.curvature;
        let steps: Vector = (0..curvature.len())
            .map(|i| STEP / (curvature[i][i].abs() + 4.0).sqrt())
            .collect();
        let mut moved = |step: &[f64]| f(&self.moved(step));
        let value = moved(&Vector::zeros(steps.len()));
        Some(Quadratic::by_differences(&mut moved, value, &steps)).filter(Quadratic::is_finite)
    }

    /// The free parameters after a short step.
    fn moved(&self, step: &[f64]) -> Vector {
        let value = |variable: &Variable| {
            let Seed {
                value,
                slope,
                second_derivative,
            } = variable.seed;
            let Some(place) = variable.place else {
                return value;
            };
            let t = step[place];
            match self
                .offsets
                .iter()
                .find(|(offset_place, _)| *offset_place == place)
            {
                Some((_, offset)) => value * (t + offset.change(step)).exp(),
                // A parameter on a convex axis does not cross zero, whatever the rounding.
                None if second_derivative > 0.0 && value >= 0.0 => {
                    (value + t * (slope + 0.5 * t * second_derivative)).max(0.0)
                }
                None => value + t * (slope + 0.5 * t * second_derivative),
            }
        };
        self.free.iter().map(value).collect()
    }
}

impl TreatedPower<'_> {
    pub fn failures(&self) -> f64 {
        self.sample.data().failures
    }

    /// The value from which the power is measured.
    fn centre(&self, free: &[f64]) -> f64 {
        let Some(anchor) = &self.anchor else {
            return self.failures() / self.sample.power_sums(free).total;
        };
        let theta = self.sample.margin.theta(free);
        let seeds: Small<Seed> = theta.iter().map(|&value| Seed::constant(value)).collect();
        1.0 / self.sample.base_hazards(&seeds, false, anchor).value()
    }

    /// The sample's log-likelihood. It also gives the power its value in `point`.
    #[inline]
    fn fill(&self, point: &mut Point) -> f64 {
        let index = self.index;
        if self.anchor.is_some() {
            point.free[index] *= self.centre(&point.free);
            let is_usable = point.free[index].is_normal();
            return if is_usable {
                self.sample.log_likelihood(&point.free)
            } else {
                f64::NAN
            };
        }
        let Separated { base, total } = self.sample.power_sums(&point.free);
        let failures = self.failures();
        let relative = match self.treatment {
            Treatment::Integrated { shape, rate } => {
                point.rates[index] = rate + total;
                return base - (failures + shape) * point.rates[index].ln();
            }
            Treatment::Centred => point.free[index],
            Treatment::Profiled => 1.0,
        };
        point.free[index] = relative * failures / total;
        base + failures * (point.free[index].ln() - relative)
    }

    /// Adds the sample's log-likelihood to `local`, with the power's own dependence on the coordinates.
    fn expand(&self, u: &[f64], local: &mut Local) -> Option<()> {
        let power = std::mem::replace(&mut local.free[self.index], Variable::constant(1.0));
        let (seeds, places) = self.sample.margin.seeds(&local.free);
        let failures = self.failures();
        let sum = &mut local.log_likelihood;
        let offset = match (&self.anchor, self.treatment) {
            (_, Treatment::Integrated { .. }) => return None,
            (Some(anchor), _) => -self.sample.base_hazards(&seeds, true, anchor).jet().ln(),
            (None, _) => {
                let Separated { base, total } = self.sample.separate(&seeds, true);
                let offset = -total.jet().ln() + failures.ln();
                sum.add_at(1.0, &base.plus(failures, &offset.derivatives()).0, &places);
                offset
            }
        };
        let relative = power.seed.value;
        let value = Some(relative * offset.value().exp()).filter(|value| value.is_normal())?;
        local.free[self.index] = Variable {
            seed: Seed::logarithmic(value),
            place: power.place,
        };
        let Some(place) = power.place else {
            sum.value -= failures;
            return Some(());
        };
        let mut shift = Quadratic::zero(u.len());
        shift.add_at(1.0, &offset.derivatives().0, &places);
        if self.anchor.is_some() {
            let mut term = Quadratic::zero(u.len());
            self.sample.expand(&local.free, &mut term);
            term.substitute(place, &shift);
            sum.add(1.0, &term);
        } else {
            sum.value += failures * (u[place] - relative);
            sum.gradient[place] += failures * (1.0 - relative);
            sum.curvature[place][place] += failures * relative;
        }
        local.offsets.push((place, shift));
        Some(())
    }
}

impl<'a> Space<'a> {
    /// `treat` is asked about each sample's own power, given the sample and the power's index.
    pub fn new(
        likelihood: Likelihood<'a>,
        block: &'a Block,
        treat: &dyn Fn(&SampleTerm, usize) -> Option<Treatment>,
        axis: &dyn Fn(usize) -> Axis,
    ) -> Self {
        let power = |sample: &'a SampleTerm| {
            let margin = &sample.margin;
            let index = margin.own_power?;
            let treatment = treat(sample, index)?;
            if sample.separable_power().is_some() {
                return Some(TreatedPower {
                    sample,
                    index,
                    treatment,
                    anchor: None,
                });
            }
            let centre = sample.data().failure_quantile(0.5);
            let anchor = Some(Box::new(
                Packed::new([(Record::exact(centre), None)].into_iter()).exact,
            ));
            // A threshold may pass the anchor, and a power that is alone has no ridge to follow.
            let is_useful = margin.family.threshold().is_none() && margin.slots.len() > 1;
            is_useful.then_some(TreatedPower {
                sample,
                index,
                treatment: Treatment::Centred,
                anchor,
            })
        };
        let terms = likelihood.terms_of(block).iter();
        let powers: Vec<_> = terms
            .map(|term| term.downcast::<SampleTerm>().and_then(power))
            .collect();
        let is_removed = |index: usize| {
            powers
                .iter()
                .flatten()
                .any(|power| power.index == index && power.treatment != Treatment::Centred)
        };
        let kept = block
            .uses
            .iter()
            .copied()
            .filter(|&index| !is_removed(index));
        let coordinates = kept
            .map(|index| Coordinate {
                index,
                axis: axis(index),
            })
            .collect();
        Self {
            likelihood,
            block,
            coordinates,
            powers,
        }
    }

    /// The space for a search, in which parameters that may be zero have about these sizes.
    pub fn for_search(
        likelihood: Likelihood<'a>,
        block: &'a Block,
        treatment: Option<Treatment>,
        typical: &[f64],
    ) -> Self {
        // A power's treatment has room for the derivatives of three parameters. With more, it is searched for like any other.
        let treat = |sample: &SampleTerm, _| {
            let family = &sample.margin.family;
            treatment.filter(|_| family.has_derivatives() || !family.is_differentiable())
        };
        Self::new(likelihood, block, &treat, &|index| {
            likelihood.search_axis(index, typical[index])
        })
    }

    /// Each term, with its power if that gets a treatment.
    #[inline]
    fn terms(&self) -> impl Iterator<Item = (&dyn Term, Option<&TreatedPower<'a>>)> {
        let terms = self.likelihood.terms_of(self.block).iter();
        terms
            .zip(self.powers.iter())
            .map(|(term, power)| (&**term, power.as_ref()))
    }

    /// Whether this parameter is a power that gets a treatment.
    #[inline]
    pub fn treats(&self, index: usize) -> bool {
        self.powers
            .iter()
            .flatten()
            .any(|power| power.index == index)
    }

    /// Room for a point.
    pub fn blank(&self) -> Point {
        let zeros = Vector::zeros(self.likelihood.parameters().len());
        Point {
            free: zeros.clone(),
            log_likelihood: 0.0,
            rates: zeros,
            is_undefined: false,
        }
    }

    pub fn at(&self, u: &[f64]) -> Point {
        let mut point = self.blank();
        self.fill(u, &mut point);
        point
    }

    #[inline]
    pub fn fill(&self, u: &[f64], point: &mut Point) {
        let parameters = self.likelihood.parameters();
        point.log_likelihood = f64::NEG_INFINITY;
        point.is_undefined = false;
        for (&Coordinate { index, axis }, &u) in self.coordinates.iter().zip(u) {
            let value = axis.value(u);
            point.free[index] = value;
            if !parameters[index].parameter.admits(value) {
                return;
            }
        }
        let of_term = |(term, power): (&dyn Term, Option<&TreatedPower>)| match power {
            None => term.log_likelihood(&point.free),
            Some(power) => power.fill(point),
        };
        let sum: f64 = self.terms().map(of_term).sum();
        point.is_undefined = sum.is_nan() || sum == f64::INFINITY;
        if sum.is_finite() {
            point.log_likelihood = sum;
        }
    }

    /// The exact derivatives, if the families have them, no power is integrated, and they are finite.
    pub fn expand(&self, u: &[f64]) -> Option<Local> {
        if !self.likelihood.has_derivatives(self.block) {
            return None;
        }
        let mut local = Local {
            log_likelihood: Quadratic::zero(u.len()),
            free: self
                .likelihood
                .parameters()
                .iter()
                .map(|_| Variable::constant(1.0))
                .collect(),
            offsets: Vec::new(),
        };
        for (place, coordinate) in self.coordinates.iter().enumerate() {
            local.free[coordinate.index] = Variable {
                seed: coordinate.axis.seed(u[place]),
                place: Some(place),
            };
        }
        for (term, power) in self.terms() {
            match power {
                None => term
                    .derivatives()?
                    .expand(&local.free, &mut local.log_likelihood),
                Some(power) => power.expand(u, &mut local)?,
            }
        }
        local.log_likelihood.is_finite().then_some(local)
    }

    /// The coordinates of these parameter values.
    pub fn locate(&self, free: &[f64]) -> Vector {
        let coordinate = |&Coordinate { index, axis }: &Coordinate| {
            let Some(power) = self
                .powers
                .iter()
                .flatten()
                .find(|power| power.index == index)
            else {
                return axis.coordinate(free[index]);
            };
            // A power that is far from its centre came from a rough start, and the centre is better.
            Some((free[index] / power.centre(free)).ln())
                .filter(|u| u.abs() < 3.0)
                .unwrap_or(0.0)
        };
        self.coordinates.iter().map(coordinate).collect()
    }
}

impl Objective for &Space<'_> {
    fn value(&mut self, u: &[f64]) -> f64 {
        self.at(u).log_likelihood
    }

    fn quadratic(&mut self, u: &[f64]) -> Option<Quadratic> {
        Some(self.expand(u)?.log_likelihood)
    }
}
