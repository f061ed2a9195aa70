//! The log-likelihood as a function of unbounded coordinates, with powers taken care of.
//!
//! A power α and the other parameters trade off along a long, bent ridge. Where the likelihood is
//! separable, α can be removed. Otherwise it is measured relative to a value that follows the ridge.

use super::axis::Axis;
use super::likelihood::Likelihood;
use crate::data::{Column, Packed, Record};
use crate::family::Separated;
use crate::numeric::jet::{Real, Seed};
use crate::numeric::linalg::{Small, Vector};
use crate::numeric::optimize::Objective;
use crate::numeric::quadratic::{Quadratic, Variable};
use std::ops::Range;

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

pub(crate) struct Power {
    /// Its place among the free parameters.
    pub index: usize,
    pub treatment: Treatment,
    /// If it is not separable: a central value, at which the centred power gives G^α = 1/e.
    anchor: Option<Column>,
}

/// A free parameter that has a coordinate.
#[derive(Clone, Copy)]
pub(crate) struct Coordinate {
    pub index: usize,
    pub axis: Axis,
}

pub(crate) struct Space<'a> {
    pub likelihood: Likelihood<'a>,
    pub sides: Range<usize>,
    pub coordinates: Small<Coordinate>,
    pub powers: [Option<Power>; 2],
}

/// A point of a [`Space`], in the model's own parameters.
#[derive(Clone)]
pub(crate) struct Point {
    pub free: Vector,
    pub log_likelihood: f64,
    /// For each integrated power, the rate of its conditional gamma posterior.
    pub rates: [f64; 2],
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
            match self.offsets.iter().find(|(own, _)| *own == place) {
                Some((_, offset)) => value * (t + offset.change(step)).exp(),
                // A parameter whose axis bends upwards is never negative, whatever the rounding.
                None if second_derivative > 0.0 => {
                    (value + t * (slope + 0.5 * t * second_derivative)).max(0.0)
                }
                None => value + t * (slope + 0.5 * t * second_derivative),
            }
        };
        self.free.iter().map(value).collect()
    }
}

impl<'a> Space<'a> {
    /// `treat` is asked about each side's own power, given the side and the power's index.
    pub fn new(
        likelihood: Likelihood<'a>,
        sides: Range<usize>,
        treat: &dyn Fn(usize, usize) -> Option<Treatment>,
        axis: &dyn Fn(usize) -> Axis,
    ) -> Self {
        let power = |side: usize| {
            let model = likelihood
                .structure
                .sides
                .get(side)
                .filter(|_| sides.contains(&side))?;
            let index = model.own_power?;
            let treatment = treat(side, index)?;
            if likelihood.separable_power(side).is_some() {
                return Some(Power {
                    index,
                    treatment,
                    anchor: None,
                });
            }
            let centre = likelihood.data[side].failure_quantile(0.5);
            let anchor = Some(Packed::new([(Record::exact(centre), None)].into_iter()).exact);
            // A threshold may pass the anchor, and a power that is alone has no ridge to follow.
            let is_useful = model.family.threshold().is_none() && model.slots.len() > 1;
            is_useful.then_some(Power {
                index,
                treatment: Treatment::Centred,
                anchor,
            })
        };
        let powers = [power(0), power(1)];
        let is_removed = |index: usize| {
            powers
                .iter()
                .flatten()
                .any(|power| power.index == index && power.treatment != Treatment::Centred)
        };
        let kept = likelihood
            .structure
            .used_by(sides.clone())
            .filter(|&index| !is_removed(index));
        let coordinates = kept
            .map(|index| Coordinate {
                index,
                axis: axis(index),
            })
            .collect();
        Self {
            likelihood,
            sides,
            coordinates,
            powers,
        }
    }

    /// The space for a search, in which parameters that may be zero have about these sizes.
    pub fn for_search(
        likelihood: Likelihood<'a>,
        sides: Range<usize>,
        treatment: Option<Treatment>,
        typical: &[f64],
    ) -> Self {
        Self::new(likelihood, sides, &|_, _| treatment, &|index| {
            likelihood.search_axis(index, typical[index])
        })
    }

    /// Whether this parameter is a power that gets a treatment.
    #[inline]
    pub fn treats(&self, index: usize) -> bool {
        self.powers
            .iter()
            .flatten()
            .any(|power| power.index == index)
    }

    /// The value from which a power that is not separable is measured.
    fn anchored(&self, side: usize, anchor: &Column, free: &[f64]) -> f64 {
        let theta = self.likelihood.structure.sides[side].theta(free);
        let seeds: Small<Seed> = theta.iter().map(|&value| Seed::constant(value)).collect();
        1.0 / self
            .likelihood
            .base_hazards(side, &seeds, false, anchor)
            .value()
    }

    /// Room for a point.
    pub fn blank(&self) -> Point {
        Point {
            free: Vector::zeros(self.likelihood.structure.free.len()),
            log_likelihood: 0.0,
            rates: [0.0; 2],
        }
    }

    pub fn at(&self, u: &[f64]) -> Point {
        let mut point = self.blank();
        self.fill(u, &mut point);
        point
    }

    #[inline]
    pub fn fill(&self, u: &[f64], point: &mut Point) {
        let parameters = &self.likelihood.structure.free;
        point.log_likelihood = f64::NEG_INFINITY;
        for (&Coordinate { index, axis }, &u) in self.coordinates.iter().zip(u) {
            let value = axis.value(u);
            point.free[index] = value;
            if !parameters[index].parameter.admits(value) {
                return;
            }
        }
        let sum: f64 = self
            .sides
            .clone()
            .map(|side| self.side_at(side, point))
            .sum();
        if sum.is_finite() {
            point.log_likelihood = sum;
        }
    }

    /// One side's log-likelihood. It also gives the side's power its value.
    #[inline]
    fn side_at(&self, side: usize, point: &mut Point) -> f64 {
        let Some(Power {
            index,
            treatment,
            anchor,
        }) = &self.powers[side]
        else {
            return self.likelihood.of_side(side, &point.free);
        };
        if let Some(anchor) = anchor {
            point.free[*index] *= self.anchored(side, anchor, &point.free);
            let is_usable = point.free[*index].is_normal();
            return if is_usable {
                self.likelihood.of_side(side, &point.free)
            } else {
                f64::NAN
            };
        }
        let Separated { base, total } = self.likelihood.power_sums(side, &point.free);
        let failures = self.likelihood.data[side].failures;
        let relative = match *treatment {
            Treatment::Integrated { shape, rate } => {
                point.rates[side] = rate + total;
                return base - (failures + shape) * point.rates[side].ln();
            }
            Treatment::Centred => point.free[*index],
            Treatment::Profiled => 1.0,
        };
        point.free[*index] = relative * failures / total;
        base + failures * (point.free[*index].ln() - relative)
    }

    /// The exact derivatives, if the families have them, no power is integrated, and they are finite.
    pub fn expand(&self, u: &[f64]) -> Option<Local> {
        if !self.likelihood.has_derivatives(self.sides.clone()) {
            return None;
        }
        let mut local = Local {
            log_likelihood: Quadratic::zero(u.len()),
            free: self
                .likelihood
                .structure
                .free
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
        for side in self.sides.clone() {
            match &self.powers[side] {
                None => self
                    .likelihood
                    .add_side(side, &local.free, &mut local.log_likelihood),
                Some(power) => self.expand_power(side, power, u, &mut local)?,
            }
        }
        local.log_likelihood.is_finite().then_some(local)
    }

    fn expand_power(&self, side: usize, power: &Power, u: &[f64], local: &mut Local) -> Option<()> {
        let own = std::mem::replace(&mut local.free[power.index], Variable::constant(1.0));
        let (seeds, places) = self.likelihood.structure.sides[side].seeds(&local.free);
        let failures = self.likelihood.data[side].failures;
        let sum = &mut local.log_likelihood;
        let offset = match (&power.anchor, power.treatment) {
            (_, Treatment::Integrated { .. }) => return None,
            (Some(anchor), _) => -self
                .likelihood
                .base_hazards(side, &seeds, true, anchor)
                .jet()
                .ln(),
            (None, _) => {
                let Separated { base, total } = self.likelihood.separate(side, &seeds, true);
                let offset = -total.jet().ln() + failures.ln();
                sum.add_at(1.0, &base.plus(failures, &offset.derivatives()), &places);
                offset
            }
        };
        let relative = own.seed.value;
        let value = Some(relative * offset.value().exp()).filter(|value| value.is_normal())?;
        local.free[power.index] = Variable {
            seed: Seed::logarithmic(value),
            place: own.place,
        };
        let Some(place) = own.place else {
            sum.value -= failures;
            return Some(());
        };
        let mut shift = Quadratic::zero(u.len());
        shift.add_at(1.0, &offset.derivatives(), &places);
        if power.anchor.is_some() {
            let mut term = Quadratic::zero(u.len());
            self.likelihood.add_side(side, &local.free, &mut term);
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

    /// The coordinates of these parameter values.
    pub fn locate(&self, free: &[f64]) -> Vector {
        let coordinate = |&Coordinate { index, axis }: &Coordinate| {
            let is_own = |&side: &usize| {
                self.powers[side]
                    .as_ref()
                    .is_some_and(|power| power.index == index)
            };
            let Some(side) = (0..2).find(is_own) else {
                return axis.coordinate(free[index]);
            };
            let centre = match self.powers[side]
                .as_ref()
                .and_then(|power| power.anchor.as_ref())
            {
                Some(anchor) => self.anchored(side, anchor, free),
                None => {
                    self.likelihood.data[side].failures
                        / self.likelihood.power_sums(side, free).total
                }
            };
            // A power that is far from its centre came from a rough start, and the centre is better.
            Some((free[index] / centre).ln())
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
