//! The one likelihood, and the coordinates in which it is maximised and sampled.

use super::Structure;
use crate::Domain;
use crate::numeric::linalg::{Small, Vector};
use crate::numeric::special::{ln_one_minus_exp, logistic, logit, softplus};
use crate::numeric::stats::Total;
use crate::sample::Observations;
use std::ops::Range;

/// A structure with data. A one-sample model holds its data twice.
#[derive(Clone, Copy)]
pub(crate) struct Likelihood<'a> {
    pub structure: &'a Structure,
    pub data: [&'a Observations; 2],
}

impl Likelihood<'_> {
    pub fn all_sides(&self) -> Range<usize> {
        0..self.structure.sides.len()
    }

    pub fn of_side(&self, side: usize, free: &[f64]) -> f64 {
        let model = &self.structure.sides[side];
        model
            .family
            .get()
            .log_likelihood(self.data[side], &model.theta(free))
    }

    pub fn at(&self, free: &[f64]) -> f64 {
        self.all_sides().map(|side| self.of_side(side, free)).sum()
    }

    /// The side's power α, if its log-likelihood is d ln α + base - α × total.
    pub fn separable_power(&self, side: usize) -> Option<usize> {
        let model = &self.structure.sides[side];
        model.own_power.filter(|_| {
            model.family.power().is_some_and(|p| p.of_survival) || self.data[side].is_complete()
        })
    }

    /// (base, total) for a side whose power is separable.
    pub fn power_sums(&self, side: usize, free: &[f64]) -> (f64, f64) {
        let (model, data) = (&self.structure.sides[side], self.data[side]);
        let (family, mut theta) = (model.family.get(), model.theta(free));
        let Some(power) = model.family.power() else {
            return (f64::NAN, f64::NAN);
        };
        if let Some(sums) = family
            .fast()
            .and_then(|fast| fast.power_sums(data, theta[1 - power.index]))
        {
            return (sums.base[0], sums.total[0]);
        }
        theta[power.index] = 1.0;
        let (base, total) = data.rows().fold(
            (Total::default(), Total::default()),
            |(base, total), (x, failed, censored)| {
                let log = if power.of_survival {
                    family.log_survival(x, &theta)
                } else {
                    family.log_cdf(x, &theta)
                };
                let own = if failed > 0.0 {
                    failed * (family.log_density(x, &theta) - log)
                } else {
                    0.0
                };
                (base.plus(own), total.plus(-(failed + censored) * log))
            },
        );
        (base.value(), total.value())
    }

    /// Starting values for these sides' parameters. A shared one starts between its two guesses.
    pub fn starts(&self, sides: Range<usize>) -> Vec<Vector> {
        let guess = |side: usize| {
            self.structure.sides[side]
                .family
                .get()
                .starts(&self.data[side].rough())
        };
        let guesses: Vec<Vec<Vec<f64>>> = sides.clone().map(guess).collect();
        let start = |which: usize| {
            let value = |(index, free): (usize, &super::Free)| {
                let own = sides.clone().zip(&guesses).filter_map(|(side, starts)| {
                    starts
                        .get(which)
                        .or(starts.first())?
                        .get(self.structure.sides[side].position(index)?)
                        .copied()
                });
                let usable =
                    own.filter(|x| x.is_finite() && (*x > 0.0 || free.parameter.is_real()));
                let between = |a: f64, b: f64| {
                    if free.parameter.is_real() {
                        0.5 * (a + b)
                    } else {
                        a.sqrt() * b.sqrt()
                    }
                };
                usable.reduce(between).unwrap_or(1.0)
            };
            self.structure.free.iter().enumerate().map(value).collect()
        };
        (0..guesses.iter().map(Vec::len).max().unwrap_or(0).max(1))
            .map(start)
            .collect()
    }

    /// A change that matters, for a parameter of either sign.
    pub fn real_unit(&self, index: usize) -> f64 {
        let side = usize::from(self.structure.sides[0].position(index).is_none());
        self.data[side]
            .rough()
            .spread
            .powi(self.structure.free[index].parameter.power_of_unit())
    }

    /// The axis on which to maximise over a parameter whose rough size is `typical`.
    pub fn search_axis(&self, index: usize, typical: f64) -> Axis {
        match self.structure.free[index].parameter.domain() {
            Domain::Positive => Axis::Log,
            Domain::NonNegative => Axis::Root(typical),
            Domain::Real => Axis::Linear(self.real_unit(index)),
        }
    }
}

/// How a parameter depends on an unbounded coordinate u.
#[derive(Clone, Copy, Default)]
pub(crate) enum Axis {
    #[default]
    Log,
    /// scale × u². A maximum at zero is then an ordinary maximum in u.
    Root(f64),
    /// scale × ln(1 + e^u): logarithmic near zero and linear beyond the scale.
    Soft(f64),
    Linear(f64),
    Between(f64, f64),
}

impl Axis {
    pub fn value(self, u: f64) -> f64 {
        match self {
            Self::Log => u.exp(),
            Self::Root(scale) => scale * u * u,
            Self::Soft(scale) => scale * softplus(u),
            Self::Linear(unit) => unit * u,
            Self::Between(low, high) => low + (high - low) * logistic(u),
        }
    }

    pub fn coordinate(self, value: f64) -> f64 {
        match self {
            Self::Log => value.ln(),
            Self::Root(scale) => (value / scale).sqrt(),
            Self::Soft(scale) => value / scale + ln_one_minus_exp(-value / scale),
            Self::Linear(unit) => value / unit,
            Self::Between(low, high) => logit(((value - low) / (high - low)).clamp(0.01, 0.99)),
        }
    }
}

/// What to do with a separable power α.
#[derive(Clone, Copy)]
pub(crate) enum Treatment {
    /// Set it to its best value, d/total.
    Profiled,
    /// Measure it relative to that value, which removes its correlation with the rest.
    Centred,
    /// Integrate it against a gamma prior.
    Integrated { shape: f64, rate: f64 },
}

/// The log-likelihood of some sides as a function of unbounded coordinates.
pub(crate) struct Space<'a> {
    pub likelihood: Likelihood<'a>,
    pub sides: Range<usize>,
    pub axes: Small<(usize, Axis)>,
    pub powers: [Option<(usize, Treatment)>; 2],
}

/// A point of a [`Space`], in the model's own parameters.
#[derive(Clone, Copy)]
pub(crate) struct Point {
    pub free: Vector,
    pub log_likelihood: f64,
    /// For each integrated power, the rate of its conditional gamma posterior.
    pub rates: [f64; 2],
}

impl<'a> Space<'a> {
    pub fn new(
        likelihood: Likelihood<'a>,
        sides: Range<usize>,
        treat: impl Fn(usize, usize) -> Option<Treatment>,
        axis: impl Fn(usize) -> Axis,
    ) -> Self {
        let mut powers = [None; 2];
        for side in sides.clone() {
            powers[side] = likelihood
                .separable_power(side)
                .and_then(|index| Some((index, treat(side, index)?)));
        }
        let removed = |index: usize| {
            powers
                .iter()
                .flatten()
                .any(|&(i, how)| i == index && !matches!(how, Treatment::Centred))
        };
        let kept = likelihood
            .structure
            .used_by(sides.clone())
            .filter(|&index| !removed(index));
        Self {
            likelihood,
            sides,
            axes: kept.map(|index| (index, axis(index))).collect(),
            powers,
        }
    }

    pub fn at(&self, u: &[f64]) -> Point {
        let mut point = Point {
            free: Vector::zeros(self.likelihood.structure.free.len()),
            log_likelihood: 0.0,
            rates: [0.0; 2],
        };
        for (&(index, axis), &u) in self.axes.iter().zip(u) {
            point.free[index] = axis.value(u);
            if !self.likelihood.structure.free[index]
                .parameter
                .admits(point.free[index])
            {
                return Point {
                    log_likelihood: f64::NEG_INFINITY,
                    ..point
                };
            }
        }
        for side in self.sides.clone() {
            let Some((index, treatment)) = self.powers[side] else {
                point.log_likelihood += self.likelihood.of_side(side, &point.free);
                continue;
            };
            let ((base, total), d) = (
                self.likelihood.power_sums(side, &point.free),
                self.likelihood.data[side].failures,
            );
            point.log_likelihood += base;
            if let Treatment::Integrated { shape, rate } = treatment {
                point.rates[side] = rate + total;
                point.log_likelihood -= (d + shape) * point.rates[side].ln();
                continue;
            }
            let relative = if let Treatment::Centred = treatment {
                point.free[index]
            } else {
                1.0
            };
            point.free[index] = relative * d / total;
            point.log_likelihood += d * (point.free[index].ln() - relative);
        }
        if !point.log_likelihood.is_finite() {
            point.log_likelihood = f64::NEG_INFINITY;
        }
        point
    }

    /// The coordinates of these parameter values, with centred powers at their best.
    pub fn coordinates(&self, free: &[f64]) -> Vector {
        let centred = |index: usize| self.powers.iter().flatten().any(|power| power.0 == index);
        self.axes
            .iter()
            .map(|&(index, axis)| {
                if centred(index) {
                    0.0
                } else {
                    axis.coordinate(free[index])
                }
            })
            .collect()
    }
}

/// `start`, or failing that the nearest point along one axis at which `f` is finite.
pub(crate) fn finite_start(f: &mut dyn FnMut(&[f64]) -> f64, start: Vector) -> Vector {
    let shifts = (0..9).flat_map(|i| [2.0_f64.powi(i), -(2.0_f64.powi(i))]);
    let moved = shifts.flat_map(|shift| {
        (0..start.len()).map(move |axis| {
            let mut point = start;
            point[axis] += shift;
            point
        })
    });
    std::iter::once(start)
        .chain(moved)
        .find(|point| f(point).is_finite())
        .unwrap_or(start)
}
