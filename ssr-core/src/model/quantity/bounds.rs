//! An estimate with an interval.

use super::Scale;
use crate::error::{Advice, Result, Warning, WarningKind, check_probability};
use crate::model::Quantity;
use serde::{Deserialize, Serialize};

/// A confidence or credible interval, with the estimate that goes with it.
///
/// ```
/// use ssr_core::{Family, Interval, Weibull, sample};
/// let bounds = Weibull.fit(&sample![3, 5, 6, 9]?)?.parameter_interval("shape", Interval::Profile, 0.95)?;
/// assert!(bounds.lower < bounds.estimate && bounds.contains(3.0));
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bounds {
    /// What is estimated.
    pub quantity: Quantity,
    /// How.
    pub method: String,
    /// The point estimate.
    pub estimate: f64,
    /// The lower end.
    pub lower: f64,
    /// The upper end. It is infinite where the data set no bound.
    pub upper: f64,
    /// The confidence or the posterior probability.
    pub level: f64,
    /// Reasons to read the interval with care.
    pub warnings: Vec<Warning>,
}

impl Bounds {
    /// A probability that has underflowed is reported as this. As an upper limit it is true, where zero would not be.
    #[doc(hidden)]
    pub const LEAST_PROBABILITY: f64 = 1e-300;

    /// The interval of a probability, with its upper end kept off zero.
    pub(crate) fn kept_above_zero(self) -> Self {
        Self {
            estimate: self.estimate.max(Self::LEAST_PROBABILITY),
            upper: self.upper.max(Self::LEAST_PROBABILITY),
            ..self
        }
    }

    /// The interval of one minus this probability, which is `quantity`. Rounding never makes its lower end 1.
    pub(crate) fn mirrored(&self, quantity: &Quantity) -> Self {
        Self {
            quantity: quantity.clone(),
            estimate: 1.0 - self.estimate,
            lower: (1.0 - self.upper).min(1.0_f64.next_down()),
            upper: 1.0 - self.lower,
            ..self.clone()
        }
    }

    pub(crate) fn new(
        quantity: &Quantity,
        method: &str,
        estimate: f64,
        (lower, upper): (f64, f64),
        level: f64,
    ) -> Self {
        Self {
            quantity: quantity.clone(),
            method: method.into(),
            estimate,
            lower,
            upper,
            level,
            warnings: Vec::new(),
        }
    }

    /// The interval between the two quantiles of `limit` that leave equal tails.
    pub(crate) fn equal_tailed(
        quantity: &Quantity,
        method: &str,
        estimate: f64,
        level: f64,
        limit: impl Fn(f64) -> Result<f64>,
    ) -> Result<Self> {
        check_probability("the level", level)?;
        Ok(Self::new(
            quantity,
            method,
            estimate,
            (limit(0.5 - 0.5 * level)?, limit(0.5 + 0.5 * level)?),
            level,
        ))
    }

    /// The interval cut to the range of its quantity, with a warning if that changes it.
    pub(crate) fn clipped(mut self, scale: Scale) -> Self {
        let (low, high) = scale.range();
        if self.lower < low || self.upper > high {
            let (method, quantity) = (&self.method, &self.quantity);
            let text = format!(
                "The {method} interval left the range of {quantity} and was cut at its edge."
            );
            self.warnings
                .push(Warning::new(WarningKind::Approximation, text).advise([Advice::Calibrate]));
            (self.lower, self.upper) = (self.lower.clamp(low, high), self.upper.clamp(low, high));
        }
        self
    }

    /// `upper - lower`.
    pub fn width(&self) -> f64 {
        self.upper - self.lower
    }

    /// Whether the interval holds this value.
    pub fn contains(&self, value: f64) -> bool {
        (self.lower..=self.upper).contains(&value)
    }
}
