//! Families whose cdf is a power of a simpler cdf.

use crate::Probability;

/// The cdf G^α, where G has this log survival.
#[inline]
pub fn cdf(base_log_survival: f64, shape: f64) -> Probability {
    Probability::from_ln_complement(base_log_survival).powf(shape)
}

/// The log density of G^α, from the log density and log survival of G.
#[inline]
pub fn log_density(base_log_density: f64, base_log_survival: f64, shape: f64) -> f64 {
    if shape == 1.0 {
        return base_log_density;
    }
    shape.ln() + (shape - 1.0) * cdf(base_log_survival, 1.0).ln() + base_log_density
}

/// The cumulative hazard of G at the point where G^α = p.
#[inline]
pub fn base_hazard(p: Probability, shape: f64) -> f64 {
    -p.powf(1.0 / shape).complement().ln()
}

/// A rough shape, and the cumulative hazard of G at the median failure.
/// For a large α, ln α is close to that hazard, and the hazard's spread is close to 1.2.
pub fn start(rough: &crate::Rough) -> (f64, f64) {
    let shape = (1.2 / rough.log_spread - 1.0).min(300.0).exp();
    (
        shape,
        base_hazard(Probability::new(0.5 * rough.failed_share), shape),
    )
}
