//! A regression's posterior.

use super::at::{Place, parts, settings};
use crate::bayes::{Draws, Evidence, Posterior, Prediction, Values};
use crate::data::{Setting, Stored};
use crate::error::{Result, Warning};
use crate::model::Model;
use serde::{Deserialize, Serialize};

/// Draws from the posterior of a [`Regression`](super::Regression).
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
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct RegressionPosterior(pub(super) Posterior);

short_debug!(RegressionPosterior);

impl RegressionPosterior {
    /// The model and its data.
    pub fn model(&self) -> &Model {
        self.0.model()
    }

    /// The draws of a coefficient, or of a parameter of the family at the mean of the covariates.
    pub fn parameter(&self, name: &str) -> Result<Draws> {
        self.0.parameter(name)
    }

    /// The draws of all of those.
    pub fn parameters(&self) -> Vec<Draws> {
        self.0.parameters()
    }

    /// The draws of any function of them.
    pub fn derive(&self, name: &str, f: impl Fn(&Values) -> f64) -> Result<Draws> {
        self.0.derive(name, f)
    }

    /// The marginal likelihood. See [`Posterior::evidence`].
    pub fn evidence(&self) -> Result<Evidence> {
        self.0.evidence()
    }

    /// Its logarithm alone.
    pub fn log_marginal_likelihood(&self) -> Result<f64> {
        self.0.log_marginal_likelihood()
    }

    /// Reasons to read the posterior with care.
    pub fn warnings(&self) -> Vec<Warning> {
        self.0.warnings()
    }

    /// The distribution at these values of the covariates. It gives the next unit, a quantile, or R.
    pub fn at<T: Into<Setting> + Clone>(&self, values: &[(&str, T)]) -> Result<Prediction> {
        let place = Place::new(self.model(), &settings(values))?;
        Ok(self.0.predict_side(
            &place.side,
            &format!("a unit at {}", place.label),
            place.warnings,
        ))
    }
}

/// For comparing models. That posterior's quantities are those at the mean of the covariates.
impl AsRef<Posterior> for RegressionPosterior {
    fn as_ref(&self) -> &Posterior {
        &self.0
    }
}

impl Stored for RegressionPosterior {
    const KIND: &'static str = "regression_posterior";

    fn check(&self) -> Result<()> {
        parts(self.model())?;
        self.0.check()
    }
}
