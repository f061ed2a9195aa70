//! Models that a user writes in a cell.

use super::Observation;
use crate::bayes::{Chains, Mcmc, Posterior, Priors, sample_log_posterior};
use crate::error::Result;
use crate::family::{Parameter, Random};
use crate::frequentist::Fit;
use crate::model::{Model, OwnParameter, Specification, Values, WrittenLikelihood};
use std::marker::PhantomData;
use std::sync::Arc;

/// Named parameters, for a model of your own. Give it a whole log posterior with [`OwnModel::sample`], or
/// each observation's log-likelihood with [`OwnModel::likelihood`], which opens every other method.
///
/// ```
/// use ssr_core::{Mcmc, OwnModel};
/// // Three failures in ten hours, with the prior e^-rate.
/// let chains = OwnModel::new().positive("rate", 1.0).sample(&Mcmc::new(), |p| 3.0 * p["rate"].ln() - 11.0 * p["rate"])?;
/// assert!((chains.parameter("rate")?.mean() - 4.0 / 11.0).abs() < 0.01);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct OwnModel {
    parameters: Vec<OwnParameter>,
}

short_debug!(OwnModel);

impl OwnModel {
    /// A model with no parameters yet.
    pub fn new() -> Self {
        Self::default()
    }

    fn with(&self, name: &str, parameter: Parameter, guess: f64) -> Self {
        let mut model = self.clone();
        model.parameters.push(OwnParameter {
            name: name.into(),
            parameter,
            guess,
        });
        model
    }

    /// With a parameter above zero, and a rough guess at it.
    pub fn positive(&self, name: &str, start: f64) -> Self {
        self.with(name, Parameter::positive("a parameter"), start)
    }

    /// With a parameter of either sign, and a rough guess at it that also tells its size.
    pub fn real(&self, name: &str, start: f64) -> Self {
        self.with(name, Parameter::real("a parameter"), start)
    }

    /// With a parameter between two values, such as a probability.
    pub fn between(&self, name: &str, low: f64, high: f64) -> Self {
        self.with(
            name,
            Parameter::between("a parameter", low, high),
            low.midpoint(high),
        )
    }

    /// Draws from the density whose log, up to a constant, is `log_posterior`. Write it for the parameters as
    /// they are: the sampler does its own transforming. Where a point is impossible, give `f64::NEG_INFINITY`.
    ///
    /// # Errors
    /// If the function gives NaN, or asks for a name that is not a parameter.
    pub fn sample(
        &self,
        settings: &Mcmc,
        log_posterior: impl Fn(&Values) -> f64 + Sync,
    ) -> Result<Chains> {
        sample_log_posterior(&self.parameters, settings, &log_posterior)
    }

    /// The model of independent observations, each of which has this log-likelihood. If the function uses
    /// a variable from outside, write `move` before it. See [`OwnLikelihood`] for an example.
    pub fn likelihood<T: Observation>(
        &self,
        observations: &[T],
        log_likelihood: impl Fn(&Values, T) -> f64 + Send + Sync + 'static,
    ) -> OwnLikelihood<T> {
        let written = WrittenLikelihood {
            name: "your own model".into(),
            parameters: self.parameters.clone(),
            rows: observations.iter().map(T::to_row).collect(),
            has_series: T::HAS_SERIES,
            log_likelihood: Arc::new(move |values, mut row| {
                log_likelihood(values, T::read(&mut row))
            }),
            simulator: None,
        };
        OwnLikelihood {
            written,
            fixed: Vec::new(),
            observation: PhantomData,
        }
    }
}

/// A model of your own, with its data. It has a fit, a posterior, and all that follows from those.
///
/// ```
/// # use ssr_core::*;
/// let model = OwnModel::new()
///     .positive("rate", 1.0)
///     .likelihood(&[1.0, 2.0, 6.0], |p, hours| p["rate"].ln() - p["rate"] * hours)
///     .simulator(|p, _hours, random| Ok(random.exponential() / p["rate"]));
/// assert!((model.fit()?.parameter("rate")? - 1.0 / 3.0).abs() < 1e-6);
/// let posterior = model.posterior(&Priors::gamma(1.0, 1.0), &Mcmc::new())?;
/// assert!((posterior.log_marginal_likelihood()? - (6.0_f64 / 1e4).ln()).abs() < 0.01);
/// # Ok::<(), Error>(())
/// ```
///
/// A parameter can be kept within a range, or fixed.
///
/// ```
/// # use ssr_core::*;
/// let coin = OwnModel::new().between("p", 0.0, 1.0).positive("weight", 1.0);
/// let model = coin.likelihood(&[1.0, 1.0, 1.0, 0.0], |p, heads| p["weight"] * if heads == 1.0 { p["p"] } else { 1.0 - p["p"] }.ln()).fix("weight", 1.0);
/// assert_eq!(model.model()?.free_parameters(), ["p"]);
/// assert!((model.fit()?.parameter("p")? - 0.75).abs() < 1e-5);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct OwnLikelihood<T> {
    written: WrittenLikelihood,
    fixed: Vec<(String, f64)>,
    observation: PhantomData<T>,
}

impl<T: Observation> OwnLikelihood<T> {
    /// With a function that draws a new observation in place of a real one, from which it may take
    /// covariates or a time at risk. That opens predictive checks, the bootstrap and the calibrated bound.
    pub fn simulator(
        &self,
        draw: impl Fn(&Values, T, &mut Random) -> Result<T> + Send + Sync + 'static,
    ) -> Self {
        let mut model = self.clone();
        model.written.simulator = Some(Arc::new(move |values, mut row, random| {
            Ok(draw(values, T::read(&mut row), random)?.to_row())
        }));
        model
    }

    /// With this name in tables.
    pub fn named(&self, name: &str) -> Self {
        let mut model = self.clone();
        model.written.name = name.into();
        model
    }

    /// The model with one parameter held at a known value.
    pub fn fix(&self, name: &str, value: f64) -> Self {
        let mut model = self.clone();
        model.fixed.push((name.into(), value));
        model
    }

    /// The checked model.
    ///
    /// # Errors
    /// If the log-likelihood is not a finite number at the guesses, or asks for a name that is not a parameter.
    pub fn model(&self) -> Result<Model> {
        let mut specification = Specification::default();
        specification.constraints.fixed = self.fixed.clone();
        specification.kinds.own = Some(Arc::new(self.written.clone()));
        Model::new(specification)
    }

    /// The maximum-likelihood fit.
    ///
    /// # Errors
    /// As [`OwnLikelihood::model`], or if the likelihood has no maximum.
    pub fn fit(&self) -> Result<Fit> {
        Fit::new(self.model()?)
    }

    /// Draws from the posterior.
    ///
    /// # Errors
    /// As [`OwnLikelihood::model`], or if the log-likelihood is NaN somewhere that the priors allow.
    pub fn posterior(&self, priors: &Priors, settings: &Mcmc) -> Result<Posterior> {
        Posterior::new(self.model()?, priors, settings)
    }
}

impl<T> std::fmt::Debug for OwnLikelihood<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "OwnLikelihood({})", self.written.name)
    }
}
