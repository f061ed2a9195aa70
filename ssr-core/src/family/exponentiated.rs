//! Families whose cdf is a power of a simpler cdf.

use super::formulas::Tails;
use crate::data::Rough;
use crate::numeric::Probability;
use crate::numeric::jet::{Real, Scalar};

/// The function G that the power raises, at one value.
#[derive(Clone, Copy)]
pub struct Base<T> {
    /// ln |G′|.
    pub ln_density: T,
    /// ln G.
    pub ln_value: T,
}

impl<T: Real> Base<T> {
    /// The log density of G^shape.
    #[inline(always)]
    pub fn ln_density_of_power(self, shape: T) -> T {
        // Where G has underflowed, a shape of 1 must not turn its log into NaN.
        let ln_value = if self.ln_value.value() < -f64::MAX {
            T::constant(-f64::MAX)
        } else {
            self.ln_value
        };
        shape.ln() + (shape - 1.0) * ln_value + self.ln_density
    }
}

/// The cumulative hazard of G at the point where G^shape = p.
pub fn base_hazard(p: Probability, shape: f64) -> f64 {
    Tails::of(p).root(Scalar::constant(shape)).hazard().value()
}

/// A rough shape. For a large α, ln α is close to the cumulative hazard of G at the median, and that
/// hazard's spread is close to 1.2.
pub fn rough_shape(rough: &Rough) -> f64 {
    (1.2 / rough.log_spread - 1.0).min(300.0).exp()
}

/// A rough shape, and the cumulative hazard of G at the median failure.
pub fn start(rough: &Rough) -> (f64, f64) {
    let shape = rough_shape(rough);
    (
        shape,
        base_hazard(Probability::new(0.5 * rough.failed_share), shape),
    )
}
