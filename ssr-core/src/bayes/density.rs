//! The log posterior of one independent block of a model, in unbounded coordinates.

use crate::error::error;
use crate::model::{Axis, Likelihood, Point, Space, Treatment, finite_start};
use crate::numeric::linalg::Vector;
use crate::numeric::optimize::{Optimum, maximize};
use crate::numeric::random::{Stream, UnitGamma};
use crate::numeric::special::softplus;
use crate::{Domain, Prior, Result};
use std::ops::Range;

pub(super) struct Density<'a> {
    pub space: Space<'a>,
    pub priors: &'a [Prior],
    /// For each side whose power is integrated out: its place, and the law of rate × power.
    integrated: [Option<(usize, UnitGamma)>; 2],
}

impl<'a> Density<'a> {
    /// Powers that have conjugate priors are integrated out.
    pub fn new(likelihood: Likelihood<'a>, sides: Range<usize>, priors: &'a [Prior]) -> Self {
        let axis = |index: usize| match priors[index]
            .support(&likelihood.structure.free[index].parameter)
        {
            (low, high) if high.is_finite() => Axis::Between(low, high),
            (0.0, _) => Axis::Log,
            _ => Axis::Linear(likelihood.real_unit(index)),
        };
        let treat = |side: usize, index: usize| match (priors[index].conjugate(), axis(index)) {
            (Some((shape, rate)), _) => Some(Treatment::Integrated { shape, rate }),
            (_, Axis::Log) if likelihood.data[side].failures > 0.0 => Some(Treatment::Centred),
            _ => None,
        };
        let space = Space::new(likelihood, sides, treat, axis);
        let integrated = [0, 1].map(|side| match space.powers[side]? {
            (index, Treatment::Integrated { shape, .. }) => Some((
                index,
                UnitGamma::new(shape + likelihood.data[side].failures),
            )),
            _ => None,
        });
        Self {
            space,
            priors,
            integrated,
        }
    }

    /// Changes to coordinates in which terms that may each be zero, like GLFR's, trade off along a straight line.
    /// Between their logarithms the posterior bends like an L. Says whether anything changed.
    pub fn straighten(&mut self) -> bool {
        let likelihood = self.space.likelihood;
        let (typical, mut changed) = (likelihood.starts(self.space.sides.clone())[0], false);
        for (index, axis) in self.space.axes.iter_mut() {
            if matches!(axis, Axis::Log)
                && likelihood.structure.free[*index].parameter.domain() == Domain::NonNegative
            {
                (*axis, changed) = (Axis::Soft(0.1 * typical[*index]), true);
            }
        }
        changed
    }

    pub fn dimension(&self) -> usize {
        self.space.axes.len()
    }

    pub fn has_conjugate_powers(&self) -> bool {
        self.integrated.iter().any(Option::is_some)
    }

    /// The point, and its log density up to a constant.
    pub fn at(&self, u: &[f64]) -> (Point, f64) {
        let point = self.space.at(u);
        let prior = |(&(index, axis), &u): (&(usize, Axis), &f64)| {
            let (prior, value) = (&self.priors[index], point.free[index]);
            match axis {
                Axis::Log if self.space.powers.iter().flatten().any(|p| p.0 == index) => {
                    prior.log_kernel_of_log(value, value.ln())
                }
                Axis::Log => prior.log_kernel_of_log(value, u),
                Axis::Soft(_) => prior.log_kernel(value) - softplus(-u),
                Axis::Between(..) => -softplus(u) - softplus(-u),
                _ => prior.log_kernel(value),
            }
        };
        let log = point.log_likelihood + self.space.axes.iter().zip(u).map(prior).sum::<f64>();
        (
            point,
            if log.is_finite() {
                log
            } else {
                f64::NEG_INFINITY
            },
        )
    }

    /// The highest point found. Its outcome says whether it is a true maximum.
    pub fn mode(&self) -> Result<Optimum> {
        let mut f = |u: &[f64]| self.at(u).1;
        let climb = |start: &Vector| {
            let start = finite_start(&mut f, self.space.coordinates(start));
            maximize(&mut f, start)
        };
        let starts = self.space.likelihood.starts(self.space.sides.clone());
        starts.iter().filter_map(climb).max_by(|a, b| a.value.total_cmp(&b.value)).ok_or_else(|| {
            error!(Numerical, "the posterior is zero wherever the search looked: check that the priors allow values that suit the data")
        })
    }

    /// Writes this block's parameters into `draw`, with the integrated powers drawn given the rest.
    #[inline]
    pub fn complete(&self, free: &[f64], rates: [f64; 2], stream: &mut Stream, draw: &mut [f64]) {
        self.space
            .axes
            .iter()
            .for_each(|&(index, _)| draw[index] = free[index]);
        for (power, rate) in self.integrated.iter().zip(rates) {
            if let Some((index, gamma)) = power {
                draw[*index] = (gamma.draw(stream) / rate).clamp(f64::MIN_POSITIVE, f64::MAX);
            }
        }
    }
}
