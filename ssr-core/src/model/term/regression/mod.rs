//! Regression: parameters that depend on covariates, and on the random effects of batches.
//!
//! A row with the covariates z, in batch j, has the linear predictor η = Σ βₖzₖ + σZⱼ, where Zⱼ is
//! standard normal. For lives this is the accelerated-failure-time model: the row's variable is e^η times
//! the family's. For trials η adds to the log odds of a pass, and for counts to the log of the rate.
//! Other covariates w may act on one of the family's parameters: g(θ) = g(θ₀) + Σ γₖwₖ, for a link g.
//!
//! Each covariate is measured from its mean. So the family's own parameters describe a unit in the
//! middle of the data, and are little correlated with the coefficients.

mod batches;
mod columns;
mod counts;
mod design;
mod linear;
mod lives;
mod predictors;
mod repeat;
mod shortcuts;
mod temperature;

pub(crate) use batches::{BatchSums, Batches};
pub(crate) use columns::{Column, Effect, Formula, Transform};
pub(crate) use counts::CountRegression;
pub(crate) use linear::Linear;
pub(crate) use lives::LifeRegression;

pub(crate) use predictors::Predictors;
