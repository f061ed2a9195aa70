//! Shortcuts that a built-in family may offer. Each is tested against the general path.

use crate::sample::Observations;

/// With the power α at 1, the log-likelihood is d ln α + `base` - α `total`, for d failures.
/// Each array holds a value and its first two derivatives in the log of the other parameter.
#[derive(Clone, Copy, Default)]
pub struct PowerSums {
    pub base: [f64; 3],
    pub total: [f64; 3],
}

/// The maximum for one sample with both parameters free.
pub struct DirectFit {
    pub theta: [f64; 2],
    /// Columns c, on the log scale, with Σ c cᵀ equal to the covariance.
    pub root: [[f64; 2]; 2],
    pub log_likelihood: f64,
}

pub trait FastPath {
    /// For a family with a power and one other parameter.
    fn power_sums(&self, _data: &Observations, _other: f64) -> Option<PowerSums> {
        None
    }

    fn direct_fit(&self, _data: &Observations) -> Option<DirectFit> {
        None
    }

    /// Turns cumulative hazards into lifetimes.
    fn lifetimes(&self, hazards: &mut [f64], theta: &[f64]);
}
