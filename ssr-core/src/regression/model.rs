//! How users describe a regression.

use super::fit::RegressionFit;
use super::posterior::RegressionPosterior;
use crate::bayes::{Mcmc, Posterior, Priors};
use crate::data::Specimens;
use crate::error::Result;
use crate::family::AnyFamily;
use crate::frequentist::Fit;
use crate::model::{Constraints, Covariates, Effect, Model, Transform};
use std::sync::Arc;

/// A family whose scale is multiplied by e^(b₁z₁ + b₂z₂ + …), where each z comes from a covariate.
///
/// The coefficients are named `"volts"` for a linear effect, `"log:length"`, `"arrhenius:temp"`, and
/// `"batch=B"` for a level. The family's own parameters describe a unit at the mean of each z.
///
/// ```
/// use ssr_core::{LogNormal, Regression, Specimens, sample};
/// let fibres = Specimens::from_samples("length", &[(10.0, &sample![4, 9]?), (40.0, &sample![2, 4.5]?)])?;
/// let fit = Regression::new(LogNormal, &fibres).log("length").fit()?;
/// assert!((fit.parameter("log:length")? + 0.5).abs() < 1e-9);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Regression {
    family: AnyFamily,
    covariates: Covariates,
    fixed: Vec<(String, f64)>,
}

impl Regression {
    /// A model that still needs at least one covariate.
    pub fn new(family: impl Into<AnyFamily>, specimens: &Specimens) -> Self {
        Self {
            family: family.into(),
            covariates: Covariates {
                specimens: specimens.clone(),
                effects: Vec::new(),
            },
            fixed: Vec::new(),
        }
    }

    fn with(&self, covariate: &str, transform: Transform) -> Self {
        let mut model = self.clone();
        model.covariates.effects.push(Effect {
            covariate: covariate.into(),
            transform,
        });
        model
    }

    /// With z equal to the covariate.
    pub fn linear(&self, covariate: &str) -> Self {
        self.with(covariate, Transform::Linear)
    }

    /// With z equal to its logarithm, so that the scale is a power of it.
    pub fn log(&self, covariate: &str) -> Self {
        self.with(covariate, Transform::Log)
    }

    /// With z equal to 1000/kelvin, for a temperature in degrees Celsius.
    pub fn arrhenius(&self, covariate: &str) -> Self {
        self.with(covariate, Transform::Arrhenius)
    }

    /// With a factor of its own for each level but the first to appear.
    pub fn category(&self, covariate: &str) -> Self {
        self.with(covariate, Transform::Category)
    }

    /// For a Weibull: as [`Regression::log`], with the coefficient tied to -1/shape. That holds if a long
    /// specimen is a chain of independent short ones. See [`RegressionFit::test_weakest_link`].
    pub fn weakest_link(&self, covariate: &str) -> Self {
        self.with(covariate, Transform::WeakestLink)
    }

    /// With a parameter or a coefficient held at a known value.
    pub fn fix(&self, name: &str, value: f64) -> Self {
        let mut model = self.clone();
        model.fixed.push((name.into(), value));
        model
    }

    /// The checked model.
    pub fn model(&self) -> Result<Model> {
        let constraints = Constraints {
            fixed: self.fixed.clone(),
            covariates: Some(Arc::new(self.covariates.clone())),
            ..Constraints::default()
        };
        Model::build(
            std::slice::from_ref(&self.family),
            [self.covariates.specimens.pooled().clone()].into(),
            &constraints,
        )
    }

    /// The maximum-likelihood fit.
    pub fn fit(&self) -> Result<RegressionFit> {
        Fit::new(self.model()?).map(RegressionFit)
    }

    /// Draws from the posterior.
    pub fn posterior(&self, priors: &Priors, settings: &Mcmc) -> Result<RegressionPosterior> {
        Posterior::new(self.model()?, priors, settings).map(RegressionPosterior)
    }
}
