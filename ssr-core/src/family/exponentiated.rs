//! Families whose cdf is a power of a simpler cdf.

use super::formulas::Tails;
use crate::data::Rough;
use crate::numeric::Probability;
use crate::numeric::jet::{Real, Scalar};

/// The log density of G^shape, from the log density and the tails of G.
#[inline(always)]
pub fn ln_density<T: Real>(base_ln_density: T, base: Tails<T>, shape: T) -> T {
    // Where G has underflowed, a shape of 1 must not turn its log into NaN.
    let ln_cdf = if base.ln_cdf.value() < -f64::MAX {
        T::constant(-f64::MAX)
    } else {
        base.ln_cdf
    };
    shape.ln() + (shape - 1.0) * ln_cdf + base_ln_density
}

/// The cumulative hazard of G at the point where G^shape = p.
pub fn base_hazard(p: Probability, shape: f64) -> f64 {
    Tails::of(p).root(Scalar::constant(shape)).hazard().value()
}

/// A rough shape, and the cumulative hazard of G at the median failure.
/// For a large α, ln α is close to that hazard, and the hazard's spread is close to 1.2.
pub fn start(rough: &Rough) -> (f64, f64) {
    let shape = (1.2 / rough.log_spread - 1.0).min(300.0).exp();
    (
        shape,
        base_hazard(Probability::new(0.5 * rough.failed_share), shape),
    )
}
