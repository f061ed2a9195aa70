//! How users describe a regression.

use super::fit::RegressionFit;
use super::posterior::RegressionPosterior;
use crate::bayes::{Mcmc, Posterior, Priors};
use crate::data::{Outcomes, Specimens};
use crate::error::{Result, ensure};
use crate::family::AnyFamily;
use crate::frequentist::Fit;
use crate::model::{
    CountRegression, Effect, Formula, LifeRegression, Model, Specification, Transform,
};
use std::sync::Arc;

/// A model with the linear predictor η = b₁z₁ + b₂z₂ + …, where each z comes from a covariate.
///
/// For lives it is the accelerated-failure-time model: the family's scale is multiplied by e^η. For trials,
/// η adds to the log odds of a pass, and for counts to the log of the rate.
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
///
/// A covariate can enter as categories or with its square, and a parameter can be fixed.
///
/// ```
/// # use ssr_core::*;
/// let lives = Specimens::from_samples("kV", &[(1.0, &sample![40, 90]?), (2.0, &sample![20, 45]?), (3.0, &sample![4, 6]?)])?;
/// let model = Regression::new(Weibull, &lives).fix("shape", 2.0);
/// let (by_level, curved) = (model.category("kV").fit()?, model.quadratic("kV").fit()?);
/// assert!((by_level.log_likelihood() - curved.log_likelihood()).abs() < 1e-6);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("accelerated failure time", "accelerated life test", "survreg", "GLM"))]
pub struct Regression {
    response: Response,
    formula: Formula,
    /// The parameter on which the next covariates act, if not on η.
    subject: Option<String>,
    fixed: Vec<(String, f64)>,
}

#[derive(Clone, Debug)]
enum Response {
    Lives(AnyFamily, Specimens),
    Trials(Outcomes),
    Counts(Outcomes),
}

impl Regression {
    /// A model of lives or strengths that still needs a covariate, or batches.
    pub fn new(family: impl Into<AnyFamily>, specimens: &Specimens) -> Self {
        Self::of(Response::Lives(family.into(), specimens.clone()))
    }

    /// Logistic regression. Its parameter `"log odds"` is that of a *pass*, at the mean of each z.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let igniters = Outcomes::pass_fail(&[(18, 2), (10, 10)])?.covariate("age", &[0, 10])?;
    /// let fit = Regression::logistic(&igniters).linear("age").fit()?;
    /// assert!((fit.at(&[("age", 5)])?.estimate(&Quantity::reliability())? - 0.75).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn logistic(trials: &Outcomes) -> Self {
        Self::of(Response::Trials(trials.clone()))
    }

    /// Poisson regression. Its parameter `"log rate"` is that of failures in unit time, at the mean of each z.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let leaks = Outcomes::counts(&[(2, 100.0), (16, 200.0)])?.covariate("bar", &[10, 40])?;
    /// let fit = Regression::poisson(&leaks).log("bar").fit()?;
    /// assert!((fit.at(&[("bar", 20)])?.estimate(&Quantity::failure_rate())? - 0.04).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn poisson(counts: &Outcomes) -> Self {
        Self::of(Response::Counts(counts.clone()))
    }

    fn of(response: Response) -> Self {
        Self {
            response,
            formula: Formula::default(),
            subject: None,
            fixed: Vec::new(),
        }
    }

    fn with(&self, covariate: &str, transform: Transform) -> Self {
        let mut model = self.clone();
        let effect = Effect {
            covariate: covariate.into(),
            transform,
            parameter: self.subject.clone(),
            squared: false,
            degrees: None,
        };
        model.formula.effects.push(effect);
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

    /// With z equal to 1000/kelvin, for a temperature. It is in degrees Celsius, unless its values or the last
    /// word of its name say kelvin or Fahrenheit, as "300 °F" and "temp_K" do.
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

    /// With one more z: the square of the covariate, on the scale on which it was added. If it was not, it
    /// is added as linear. The square is taken about the mean, and its coefficient is named `"log:stress^2"`.
    pub fn quadratic(&self, covariate: &str) -> Self {
        let is_own = |effect: &&Effect| {
            effect.covariate == covariate
                && effect.parameter == self.subject
                && effect.transform != Transform::Category
        };
        let Some(effect) = self.formula.effects.iter().rfind(is_own) else {
            return self.linear(covariate).quadratic(covariate);
        };
        let transform = if effect.transform == Transform::WeakestLink {
            Transform::Log
        } else {
            effect.transform
        };
        let mut model = self.clone();
        model.formula.effects.push(Effect {
            squared: true,
            transform,
            ..effect.clone()
        });
        model
    }

    /// The covariates that follow act on this parameter of the family: on its logarithm, if it is positive.
    /// Their coefficients are named `"shape:log:stress"`.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let (mild, harsh) = (sample![9, 10, 12]?, sample![1, 2, 6]?);
    /// let springs = Specimens::from_samples("stress", &[(10, &mild), (20, &harsh)])?;
    /// let fit = Regression::new(Weibull, &springs).log("stress").for_parameter("shape").log("stress").fit()?;
    /// let shape = fit.at(&[("stress", 20)])?.distribution().parameter("shape")?;
    /// assert!((shape - Weibull.fit(&harsh)?.parameter("shape")?).abs() < 1e-6);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn for_parameter(&self, name: &str) -> Self {
        Self {
            subject: Some(name.into()),
            ..self.clone()
        }
    }

    /// With a random effect for each level of this covariate: a normal term in η, whose standard
    /// deviation is the parameter `"spread"`. The fit maximises the marginal likelihood.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let spools = [("A", &sample![8, 9, 11]?), ("B", &sample![14, 17, 18]?), ("C", &sample![11, 12, 15]?)];
    /// let fit = Regression::new(LogNormal, &Specimens::from_samples("spool", &spools)?).batches("spool").fit()?;
    /// let of_a_new_spool = fit.estimate(&Quantity::b10())?;
    /// assert!(fit.at(&[("spool", "B")])?.estimate(&Quantity::b10())? > of_a_new_spool);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn batches(&self, covariate: &str) -> Self {
        let mut model = self.clone();
        model.formula.batches = Some(covariate.into());
        model
    }

    /// With a parameter or a coefficient held at a known value.
    pub fn fix(&self, name: &str, value: f64) -> Self {
        let mut model = self.clone();
        model.fixed.push((name.into(), value));
        model
    }

    /// The checked model.
    ///
    /// # Errors
    /// If there is no covariate, or one is missing, constant, collinear with others or outside its transform's range.
    pub fn model(&self) -> Result<Model> {
        if let Some(name) = &self.subject {
            ensure!(
                self.formula
                    .effects
                    .iter()
                    .any(|effect| effect.parameter == self.subject),
                InvalidInput,
                "no covariate acts on {name:?}: write them after .for_parameter({name:?}), such \
                 as .log(\"stress\")"
            );
        }
        let mut specification = Specification::default();
        specification.constraints.fixed = self.fixed.clone();
        let formula = self
            .formula
            .clone()
            .with_degrees(|name| match &self.response {
                Response::Lives(_, specimens) => specimens.settings(name),
                Response::Trials(outcomes) | Response::Counts(outcomes) => outcomes.settings(name),
            });
        match &self.response {
            Response::Lives(family, specimens) => {
                specification.families.push(family.clone());
                specification.samples.push(specimens.pooled().clone());
                specification.kinds.covariates = Some(Arc::new(LifeRegression {
                    specimens: specimens.clone(),
                    formula,
                }));
            }
            Response::Trials(outcomes) | Response::Counts(outcomes) => {
                let (data, cure) = if outcomes.is_pass_fail() {
                    ("pass/fail results", "logistic")
                } else {
                    ("counts", "poisson")
                };
                ensure!(
                    outcomes.is_pass_fail() == matches!(self.response, Response::Trials(_)),
                    InvalidInput,
                    "these data are {data}: use Regression::{cure}"
                );
                specification.kinds.outcomes = Some(Arc::new(CountRegression {
                    outcomes: outcomes.clone(),
                    formula,
                }));
            }
        }
        Model::new(specification)
    }

    /// The maximum-likelihood fit.
    ///
    /// # Errors
    /// If the model is not valid, or its likelihood has no maximum.
    pub fn fit(&self) -> Result<RegressionFit> {
        Fit::new(self.model()?).map(RegressionFit)
    }

    /// Draws from the posterior.
    ///
    /// # Errors
    /// If the model, a prior or a setting is not valid, or the posterior is improper.
    pub fn posterior(&self, priors: &Priors, settings: &Mcmc) -> Result<RegressionPosterior> {
        Posterior::new(self.model()?, priors, settings).map(RegressionPosterior)
    }
}
