//! Tests of fit, likelihood-ratio tests, and rankings of models.

pub(super) mod goodness;
pub(super) mod likelihood_ratio;
pub(super) mod null_laws;
pub(super) mod ranking;

mod self_check;
