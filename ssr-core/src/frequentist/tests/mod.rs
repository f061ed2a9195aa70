//! Tests of fit, likelihood-ratio tests, and rankings of models.

mod dependence;
pub(super) mod goodness;
pub(super) mod likelihood_ratio;
pub(super) mod null_laws;
pub(super) mod ranking;

mod self_check;
pub(super) mod two_samples;
