//! What a built-in family writes: its formulas, once, for any kind of number.
//!
//! `kernels.rs` compiles them into plain values, vectorised values, and vectorised derivatives.
//! Every formula is marked `#[inline(always)]`, without which it would not vectorise.

use super::exponentiated::Base;
use crate::data::{Moments, Observations};
use crate::numeric::Probability;
use crate::numeric::jet::{Maths, Real, Scalar};

/// Below this logarithm, ln(1 - p) and -p are the same double.
const NEGLIGIBLE: f64 = -37.0;

/// A value at which a formula is evaluated.
#[derive(Clone, Copy)]
pub struct At {
    pub x: f64,
    pub ln_x: f64,
}

pub trait Formulas<const N: usize> {
    /// Whether the distribution reaches below zero.
    const WHOLE_LINE: bool = false;
    const TRAITS: Traits = Traits::NONE;

    fn ln_density<T: Real>(at: At, theta: [T; N]) -> T;

    fn tails<T: Real>(at: At, theta: [T; N]) -> Tails<T>;

    /// The value that has these tails.
    fn inverse<T: Real>(p: Tails<T>, theta: [T; N]) -> T;

    fn ln_hazard<T: Real>(at: At, theta: [T; N]) -> T {
        Self::ln_density(at, theta) - Self::tails(at, theta).ln_survival
    }

    /// The derivative of ln f in x. A family that has a scale or a location need not give it, since it
    /// then follows from the derivatives in the parameters.
    fn slope_in_x(_x: f64, _theta: [f64; N]) -> Option<f64> {
        None
    }

    /// For a family with a power: the function that it raises. Set [`Traits::has_base`] with it.
    fn base<T: Real>(_at: At, _theta: [T; N]) -> Option<Base<T>> {
        None
    }

    /// The mean of ln f over exact values, if their moments are enough for it.
    fn mean_ln_density<T: Real>(_data: &Observations, _theta: [T; N]) -> Option<T> {
        None
    }

    /// The maximum for plain data with every parameter free, where there is a quicker way than a search.
    fn direct_fit(_data: &Observations) -> Option<DirectFit> {
        None
    }

    /// A quick way to these sums under right-censoring too, for a family with a power and one other parameter.
    fn power_sums(_data: &Observations, _other: f64) -> Option<PowerSums> {
        None
    }

    /// The parameters that give a member of the named family, if that is a special case of this one.
    fn nests(_smaller: &str, _theta: &[f64]) -> Option<[f64; N]> {
        None
    }

    /// Why the usual large-sample theory fails at these values, if it does.
    fn irregularity(_theta: &[f64]) -> Option<&'static str> {
        None
    }
}

/// Facts about a family that unlock exact methods, or rule out a shortcut.
#[derive(Clone, Copy)]
pub struct Traits {
    /// The function that makes the variable normal, with the two parameters as its mean and sd.
    pub normal_after: Option<fn(f64) -> f64>,
    /// Whether the cumulative hazard is (x/scale)^shape, for the parameters [shape, scale].
    /// The weakest of several units is then of the same family.
    pub weakest_link: bool,
    /// Whether an end of the range depends on the parameters.
    pub moving_support: bool,
    /// Whether the cdf takes an iteration, and so is slow.
    pub slow_tails: bool,
    /// Whether a quantile takes a search, so that an integral should not run over this variable.
    pub slow_quantile: bool,
    /// Whether the family has a [`Formulas::base`].
    pub has_base: bool,
    /// Whether its posterior runs out along a ridge towards a limiting family, which slows a chain.
    pub long_ridge: bool,
    /// Whether the likelihood goes on smoothly below a parameter's zero, so that the boundary matters
    /// only when an estimate is close to it.
    pub smooth_boundary: bool,
    /// The place of a parameter that multiplies the odds of survival.
    pub odds_factor: Option<usize>,
}

impl Traits {
    pub const NONE: Self = Self {
        normal_after: None,
        weakest_link: false,
        moving_support: false,

        slow_tails: false,
        slow_quantile: false,
        has_base: false,
        long_ridge: false,
        smooth_boundary: false,
        odds_factor: None,
    };
}

/// For a separable power α and d failures, the log-likelihood is d ln α + `base` - α × `total`.
#[derive(Clone, Copy, Default)]
pub struct Separated<T> {
    pub base: T,
    pub total: T,
}

/// Each array holds a value and its first two derivatives in the log of the other parameter.
pub type PowerSums = Separated<[f64; 3]>;

/// The maximum for one sample and two parameters.
pub struct DirectFit {
    pub theta: [f64; 2],
    /// Columns c with Σ c cᵀ equal to the covariance, on the log scale for a positive parameter.
    pub factor: [[f64; 2]; 2],
    pub log_likelihood: f64,
}

/// The moments of data in which every failure is exact.
pub fn moments(data: &Observations) -> Option<Moments> {
    (data.failures > 0.0 && !data.has_intervals()).then(|| data.moments())
}

/// The logs of F and of 1 - F, each with its own digits. The compiler drops the one that is not used.
#[derive(Clone, Copy)]
pub struct Tails<T> {
    pub ln_cdf: T,
    pub ln_survival: T,
}

impl Tails<Scalar> {
    pub fn of(p: Probability) -> Self {
        Self {
            ln_cdf: Scalar::constant(p.ln()),
            ln_survival: Scalar::constant(p.complement().ln()),
        }
    }
}

impl<T: Real> Tails<T> {
    /// From the cumulative hazard, -ln S.
    #[inline(always)]
    pub fn from_hazard(hazard: T) -> Self {
        let ln_survival = -hazard;
        Self {
            ln_cdf: ln_survival.ln_one_minus_exp(),
            ln_survival,
        }
    }

    /// From its logarithm, which cannot underflow.
    #[inline(always)]
    pub fn from_ln_hazard(log: T) -> Self {
        let tails = Self::from_hazard(log.exp());
        Self {
            ln_cdf: if log.value() < NEGLIGIBLE {
                log
            } else {
                tails.ln_cdf
            },
            ..tails
        }
    }

    /// From ln(F/S).
    #[inline(always)]
    pub fn from_logit(logit: T) -> Self {
        Self {
            ln_cdf: -(-logit).softplus(),
            ln_survival: -logit.softplus(),
        }
    }

    /// From the log of one tail.
    #[inline(always)]
    pub fn from_tail(log: T, is_upper: bool) -> Self {
        let lower = Self {
            ln_cdf: log,
            ln_survival: log.ln_one_minus_exp(),
        };
        if is_upper { lower.swapped() } else { lower }
    }

    /// Those of Φ(z).
    #[inline(always)]
    pub fn from_normal_score(z: T) -> Self {
        let is_upper = z.value() > 0.0;
        Self::from_tail(if is_upper { -z } else { z }.ln_phi(), is_upper)
    }

    /// Those of 1 - F.
    #[inline(always)]
    pub fn swapped(self) -> Self {
        Self {
            ln_cdf: self.ln_survival,
            ln_survival: self.ln_cdf,
        }
    }

    /// Those of F^power.
    #[inline(always)]
    pub fn raised(self, power: T) -> Self {
        let ln_cdf = self.ln_cdf * power;
        // Far out, 1 - F^power is power × S, and ln F has underflowed.
        let far = self.ln_survival + power.ln();
        let is_far = far.value() < NEGLIGIBLE && self.ln_survival.value() < NEGLIGIBLE;
        Self {
            ln_cdf,
            ln_survival: if is_far {
                far
            } else {
                ln_cdf.ln_one_minus_exp()
            },
        }
    }

    /// Those of F^(1/power). Vectorised quantiles are never asked so far out as to need more.
    #[inline(always)]
    pub fn root(self, power: T) -> Self {
        if T::Maths::PRECISE {
            self.raised(power.recip())
        } else {
            Self::from_hazard(-self.ln_cdf * power.recip()).swapped()
        }
    }

    #[inline(always)]
    pub fn hazard(self) -> T {
        -self.ln_survival
    }

    #[inline(always)]
    pub fn ln_hazard(self) -> T {
        let is_far = T::Maths::PRECISE && self.ln_cdf.value() < NEGLIGIBLE;
        if is_far {
            self.ln_cdf
        } else {
            self.hazard().ln()
        }
    }

    #[inline(always)]
    pub fn logit(self) -> T {
        self.ln_cdf - self.ln_survival
    }

    /// F, without derivatives.
    #[inline(always)]
    pub fn probability(self) -> Probability {
        if self.ln_cdf.value() < self.ln_survival.value() {
            Probability::from_ln(self.ln_cdf.value())
        } else {
            Probability::from_ln_complement(self.ln_survival.value())
        }
    }

    /// The z with Φ(z) = F, without derivatives.
    #[inline(always)]
    pub fn normal_score(self) -> T {
        T::constant(self.probability().normal_score())
    }
}
