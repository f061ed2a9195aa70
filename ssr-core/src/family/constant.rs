//! A fixed number, as a distribution with all its probability at one value.

use super::any::{AnyFamily, Origin};
use super::{Distribution, Family, Parameter};
use crate::error::{Result, ensure};
use crate::numeric::Probability;

struct Constant;

impl Family for Constant {
    fn name(&self) -> &str {
        "fixed"
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::real("value").unit_power(1)]
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        if x == theta[0] {
            f64::INFINITY
        } else {
            f64::NEG_INFINITY
        }
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        if x < theta[0] { 0.0 } else { f64::NEG_INFINITY }
    }

    fn quantile(&self, _p: Probability, theta: &[f64]) -> f64 {
        theta[0]
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        Some(theta[0])
    }

    fn allows_negative(&self) -> bool {
        true
    }
}

pub(super) fn family() -> AnyFamily {
    AnyFamily::wrap(Box::new(Constant), Origin::Constant)
}

/// Stands where a model has no distribution of lives, as one of counts has none. Its label says so.
struct Absent;

impl Family for Absent {
    fn name(&self) -> &str {
        "no distribution: the model does not describe lives or strengths"
    }

    fn parameters(&self) -> Vec<Parameter> {
        Vec::new()
    }

    fn log_density(&self, _x: f64, _theta: &[f64]) -> f64 {
        f64::NAN
    }

    fn log_survival(&self, _x: f64, _theta: &[f64]) -> f64 {
        f64::NAN
    }
}

impl Distribution {
    pub(crate) fn absent() -> Self {
        Self::new(&Absent.into(), Default::default())
    }

    /// Refuses the stand-in that a model with no distribution gives.
    pub(crate) fn check_exists(&self) -> Result<()> {
        ensure!(
            !self.family().parameters().is_empty(),
            NotApplicable,
            "this model describes no lives or strengths, so it has no distribution of them: ask \
             it for a failure rate or a parameter"
        );
        Ok(())
    }

    /// A stress or strength that always has this value.
    ///
    /// ```
    /// use ssr_core::{Distribution, Exponential, Family, Interference};
    /// let pair = Interference::new(&Exponential.with(&[("rate", 0.5)])?, &Distribution::fixed(2.0)?)?;
    /// assert!((pair.reliability() - (-1.0_f64).exp()).abs() < 1e-15);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the value is not finite.
    pub fn fixed(value: f64) -> Result<Self> {
        family().with(&[("value", value)])
    }

    /// The value, if this is a fixed number.
    pub fn fixed_value(&self) -> Option<f64> {
        self.member().fixed_value()
    }
}
