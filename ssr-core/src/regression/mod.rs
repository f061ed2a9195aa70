//! Regression: how the scale of a distribution depends on covariates.
//!
//! The model is an ordinary one whose likelihood has a design, so the ordinary fit and posterior do the
//! work. What is here builds that model, and reads its results at chosen values of the covariates.

mod at;
mod fit;
mod model;
mod posterior;

pub use at::FitAt;
pub use fit::{Level, RegressionFit, Residual, Trend};
pub use model::Regression;
pub use posterior::RegressionPosterior;
