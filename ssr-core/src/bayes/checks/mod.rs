//! Checks and comparisons of Bayesian models.

pub(super) mod comparable;
pub(super) mod evidence;
pub(super) mod loo;
pub(super) mod predictive;
pub(super) mod psis;
pub(super) mod sensitivity;
