//! A probability that keeps its digits near 0 and near 1.

use crate::numeric::special::{ln_one_minus_exp, ln_phi, normal_score, softplus};
use std::f64::consts::LN_2;

/// A probability p, held as ln p or as ln(1 - p), so that neither tail is rounded away.
///
/// ```
/// use ssr_core::Probability;
/// let nearly_sure = Probability::from_ln_complement(-100.0);
/// assert_eq!(nearly_sure.value(), 1.0);
/// assert_eq!(nearly_sure.complement().ln(), -100.0);
/// ```
///
/// It can be made from its value or from its logarithm.
///
/// ```
/// # use ssr_core::*;
/// assert_eq!(Probability::new(0.25).complement().value(), 0.75);
/// assert_eq!(Probability::from_ln(-1000.0).ln(), -1000.0);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Probability {
    log: f64,
    of_complement: bool,
}

/// Below this logarithm, ln(1 - p) and -p are the same double.
const NEGLIGIBLE: f64 = -37.0;

impl Probability {
    /// From p itself, which should lie in [0, 1].
    #[inline]
    pub fn new(p: f64) -> Self {
        if p > 0.5 {
            Self::from_ln_complement((1.0 - p).ln())
        } else {
            Self::from_ln(p.ln())
        }
    }

    /// From ln p.
    #[inline]
    pub fn from_ln(log: f64) -> Self {
        Self {
            log,
            of_complement: false,
        }
    }

    /// From ln(1 - p).
    #[inline]
    pub fn from_ln_complement(log: f64) -> Self {
        Self {
            log,
            of_complement: true,
        }
    }

    /// p.
    #[inline]
    pub fn value(self) -> f64 {
        if self.of_complement {
            -self.log.exp_m1()
        } else {
            self.log.exp()
        }
    }

    /// ln p.
    #[inline]
    pub fn ln(self) -> f64 {
        if self.of_complement {
            ln_one_minus_exp(self.log)
        } else {
            self.log
        }
    }

    /// 1 - p.
    #[inline]
    pub fn complement(self) -> Self {
        Self {
            log: self.log,
            of_complement: !self.of_complement,
        }
    }

    /// p raised to a positive power.
    #[inline]
    pub fn powf(self, power: f64) -> Self {
        if !self.of_complement || self.log > NEGLIGIBLE {
            return Self::from_ln(power * self.ln());
        }
        let log = self.log + power.ln();
        if log < NEGLIGIBLE {
            Self::from_ln_complement(log)
        } else {
            Self::from_ln(-log.exp())
        }
    }

    pub(crate) fn from_logit(logit: f64) -> Self {
        Self {
            log: -softplus(logit.abs()),
            of_complement: logit > 0.0,
        }
    }

    pub(crate) fn logit(self) -> f64 {
        self.ln() - self.complement().ln()
    }

    /// Φ(z).
    pub(crate) fn from_normal_score(z: f64) -> Self {
        Self {
            log: ln_phi(-z.abs()),
            of_complement: z > 0.0,
        }
    }

    /// The z with Φ(z) = p.
    pub(crate) fn normal_score(self) -> f64 {
        if self.is_lower() {
            normal_score(self.ln())
        } else {
            -normal_score(self.complement().ln())
        }
    }

    /// Whether p is the smaller of p and 1 - p.
    pub(crate) fn is_lower(self) -> bool {
        (self.log < -LN_2) != self.of_complement
    }
}
