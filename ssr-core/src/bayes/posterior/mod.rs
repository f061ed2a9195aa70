//! Posteriors, and what is derived from their draws.

pub(super) mod averaged;
pub(super) mod band;
pub(super) mod bayesian_bootstrap;
pub(super) mod chains;
pub(super) mod diagnostics;
pub(super) mod draws;
pub(super) mod exact;
pub(super) mod hierarchy;
pub(super) mod lindley;
pub(super) mod prediction;
pub(super) mod sampled;
