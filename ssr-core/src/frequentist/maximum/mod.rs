//! The maximum-likelihood estimate: the search for it, and the fit that holds it.

mod far_peak;
pub(super) mod fit;
mod flaws;
pub(super) mod no_maximum;
pub(super) mod search;
pub(super) mod shortcuts;

pub(super) mod stress_strength;
