//! A regression's posterior.

use super::linear;
use crate::bayes::{Draws, Evidence, Hierarchy, Posterior, Prediction};
use crate::data::{Setting, Stored};
use crate::error::{Result, Warning};
use crate::model::{Model, Quantity, Values};
use serde::{Deserialize, Serialize};

/// Draws from the posterior of a [`Regression`](super::Regression). It also has every method of a [`Posterior`], whose
/// quantities are those at the mean of the covariates and in a new batch, unless [`Quantity::at`] says otherwise.
///
/// ```
/// use ssr_core::{Distribution, Mcmc, Priors, Regression, Specimens, Weibull, sample};
/// let fibres = Specimens::from_samples("length", &[(10.0, &sample![7, 8, 9]?), (20.0, &sample![4, 5, 6]?)])?;
/// let posterior = Regression::new(Weibull, &fibres).log("length").posterior(&Priors::new(), &Mcmc::new())?;
/// assert!(posterior.parameter("log:length")?.probability_below(0.0) > 0.9);
/// let reliability = posterior.at(&[("length", 15.0)])?.reliability_under(&Distribution::fixed(3.0)?)?;
/// assert!(reliability.median() > 0.9);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// If the model has batches, each has its own posterior.
///
/// ```
/// # use ssr_core::*;
/// let lives = Specimens::from_samples("lot", &[(1, &sample![8, 10, 11]?), (2, &sample![12, 13, 16]?), (3, &sample![19, 22]?)])?;
/// let posterior = Regression::new(Weibull, &lives).batches("lot").posterior(&Priors::new(), &Mcmc::new())?;
/// assert!(posterior.batches()?.group("1")?.median() < posterior.batches()?.group("3")?.median());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct RegressionPosterior(pub(super) Posterior);

short_debug!(RegressionPosterior);

impl RegressionPosterior {
    /// The model and its data.
    pub fn model(&self) -> &Model {
        self.0.model()
    }

    /// The draws of a coefficient, or of a parameter of the family at the mean of the covariates.
    ///
    /// # Errors
    /// If it is unknown or fixed.
    pub fn parameter(&self, name: &str) -> Result<Draws> {
        self.0.parameter(name)
    }

    /// The draws of all of those.
    pub fn parameters(&self) -> Vec<Draws> {
        self.0.parameters()
    }

    /// The draws of any function of them.
    ///
    /// # Errors
    /// As [`Posterior::derive`].
    pub fn derive(&self, name: &str, f: impl Fn(&Values) -> f64) -> Result<Draws> {
        self.0.derive(name, f)
    }

    /// The marginal likelihood. See [`Posterior::evidence`].
    ///
    /// # Errors
    /// As [`Posterior::evidence`].
    pub fn evidence(&self) -> Result<Evidence> {
        self.0.evidence()
    }

    /// Its logarithm alone.
    ///
    /// # Errors
    /// As [`Posterior::evidence`].
    pub fn log_marginal_likelihood(&self) -> Result<f64> {
        self.0.log_marginal_likelihood()
    }

    /// Reasons to read the posterior with care.
    pub fn warnings(&self) -> Vec<Warning> {
        self.0.warnings()
    }

    /// The distribution at these values of the covariates. It gives the next unit, a quantile, or R.
    /// With batches, name one to ask about it; otherwise the batch is a new one.
    ///
    /// # Errors
    /// If a covariate is missing or unknown. Trials and counts have no such distribution: give
    /// [`Posterior::draws_of`] a [`Quantity::at`].
    pub fn at<T: Into<Setting> + Clone>(&self, values: &[(&str, T)]) -> Result<Prediction> {
        let quantity = Quantity::mean_life().at(values);
        let (posterior, conditions) = (self.0.focused_on(&quantity)?, quantity.conditions());
        let (law, warnings) = conditions.law(posterior.model())?;
        posterior.predict_by(&*law, 0, &format!("a unit at {conditions}"), warnings)
    }

    /// The posterior batch by batch, at the mean of the covariates.
    ///
    /// # Errors
    /// If the model has no batches.
    pub fn batches(&self) -> Result<Hierarchy> {
        Hierarchy::of(self.0.clone())
    }
}

impl std::ops::Deref for RegressionPosterior {
    type Target = Posterior;

    fn deref(&self) -> &Posterior {
        &self.0
    }
}

impl AsRef<Posterior> for RegressionPosterior {
    fn as_ref(&self) -> &Posterior {
        &self.0
    }
}

impl Stored for RegressionPosterior {
    const KIND: &'static str = "regression_posterior";

    fn check(&self) -> Result<()> {
        linear(self.model())?;
        self.0.check()
    }
}
