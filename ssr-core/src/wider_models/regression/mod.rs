//! Regression: the model, and its results at chosen values of the covariates.

mod at;
mod checks;
mod fit;
mod model;
mod posterior;

pub use at::FitAt;
pub use checks::{FittedOutcome, Level, Residual, Trend};
pub use fit::{Coefficient, RegressionFit};
pub use model::Regression;
pub use posterior::RegressionPosterior;

use crate::error::{Result, error};
use crate::model::{Linear, Model};

fn linear(model: &Model) -> Result<Linear<'_>> {
    let found = model
        .terms()
        .iter()
        .find_map(|term| Some(term.covariates()?.linear()));
    found.ok_or_else(|| {
        error!(
            InvalidInput,
            "this result has no covariates, so it is not a regression"
        )
    })
}
