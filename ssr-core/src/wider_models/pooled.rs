//! Groups that are drawn from one population, and so learn from each other.

use super::{Regression, RegressionFit};
use crate::bayes::{Hierarchy, Mcmc, Posterior, Priors};
use crate::data::{Outcome, Sample, Specimens};
use crate::error::Result;
use crate::family::AnyFamily;
use crate::frequentist::Fit;
use crate::model::{CountedGroups, Model, Specification, check_group_names};
use std::sync::Arc;

/// The covariate that names the batches of [`PooledLives`].
const BATCH: &str = "batch";

/// Batches of one family, whose scales are lognormal around the family's own with an unknown `spread`.
/// It is short for a [`Regression`] with `.batches("batch")` and no covariate.
///
/// ```
/// use ssr_core::{Mcmc, PooledLives, Priors, Weibull, sample};
/// let batches = [sample![8, 10, 11]?.named("A"), sample![12, 13, 16]?.named("B"), sample![9, 12]?.named("C")];
/// let pooled = PooledLives::new(Weibull, &batches).posterior(&Priors::new(), &Mcmc::new())?;
/// assert!(pooled.group("A")?.median() < pooled.group("B")?.median());
/// assert!(pooled.predict()?.interval(0.9)?.contains(11.0));
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// It can be fitted by maximum likelihood too, and a parameter can be fixed.
///
/// ```
/// # use ssr_core::*;
/// let batches = [sample![8, 10, 11]?.named("A"), sample![12, 13, 16]?.named("B"), sample![19, 22]?.named("C")];
/// let model = PooledLives::new(Weibull, &batches).fix("shape", 8.0);
/// assert_eq!(model.model()?.free_parameters().len(), 2);
/// assert!(model.fit()?.log_likelihood() < 0.0);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("random effects", "frailty", "batches", "hierarchical model"))]
pub struct PooledLives {
    family: AnyFamily,
    batches: Vec<Sample>,
    fixed: Vec<(String, f64)>,
}

impl PooledLives {
    /// One sample for each batch. Those without a name are numbered.
    pub fn new(family: impl Into<AnyFamily>, batches: &[Sample]) -> Self {
        Self {
            family: family.into(),
            batches: batches.to_vec(),
            fixed: Vec::new(),
        }
    }

    /// The model with one of the family's parameters held at a known value.
    pub fn fix(&self, name: &str, value: f64) -> Self {
        let mut model = self.clone();
        model.fixed.push((name.into(), value));
        model
    }

    fn regression(&self) -> Result<Regression> {
        let name = |(number, batch): (usize, &Sample)| {
            batch
                .name()
                .map_or_else(|| format!("batch {}", number + 1), String::from)
        };
        let names: Vec<String> = self.batches.iter().enumerate().map(name).collect();
        check_group_names(&names)?;
        let named: Vec<(&str, &Sample)> = names
            .iter()
            .map(String::as_str)
            .zip(&self.batches)
            .collect();
        let regression =
            Regression::new(&self.family, &Specimens::from_samples(BATCH, &named)?).batches(BATCH);
        Ok(self
            .fixed
            .iter()
            .fold(regression, |model, (name, value)| model.fix(name, *value)))
    }

    /// The checked model.
    ///
    /// # Errors
    /// If there are fewer than two batches, two have one name, or the family has no plain scale.
    pub fn model(&self) -> Result<Model> {
        self.regression()?.model()
    }

    /// The fit by marginal likelihood. Its `at(&[("batch", name)])` is about one batch.
    ///
    /// # Errors
    /// As [`PooledLives::model`], or if the likelihood has no maximum.
    pub fn fit(&self) -> Result<RegressionFit> {
        self.regression()?.fit()
    }

    /// Draws from the posterior. The priors are those of the family's parameters, which describe the median
    /// batch, and of `spread`, whose default is the positive half of a standard normal.
    ///
    /// # Errors
    /// As [`PooledLives::model`], or if `spread` has the prior 1/θ, which makes the posterior improper.
    pub fn posterior(&self, priors: &Priors, settings: &Mcmc) -> Result<Hierarchy> {
        self.regression()?.posterior(priors, settings)?.batches()
    }
}

/// Counts of failures in several groups, whose rates are gamma with an unknown `shape` and `rate`.
///
/// ```
/// use ssr_core::{Mcmc, PooledRates, Priors};
/// let pumps = PooledRates::new(&[("A", 5, 94.3), ("B", 1, 15.7), ("C", 0, 2.0)]);
/// let pooled = pumps.posterior(&Priors::new(), &Mcmc::new())?;
/// assert!(pooled.group("C")?.median() > 0.0);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// The same model can be fitted by maximum likelihood, and a parameter can be fixed.
///
/// ```
/// # use ssr_core::*;
/// let pumps = PooledRates::new(&[("A", 5, 10.0), ("B", 1, 10.0), ("C", 12, 10.0)]).fix("shape", 2.0);
/// assert_eq!(pumps.model()?.free_parameters().len(), 1);
/// assert!(pumps.fit()?.log_likelihood() < 0.0);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("Poisson-gamma", "negative binomial"))]
pub struct PooledRates {
    groups: CountedGroups,
    fixed: Vec<(String, f64)>,
}

impl PooledRates {
    /// From rows of (name, failures, time at risk).
    pub fn new<S: AsRef<str>>(groups: &[(S, usize, f64)]) -> Self {
        let groups = CountedGroups {
            names: groups
                .iter()
                .map(|(name, ..)| name.as_ref().into())
                .collect(),
            counts: groups
                .iter()
                .map(|&(_, failures, size)| Outcome { failures, size })
                .collect(),
        };
        Self {
            groups,
            fixed: Vec::new(),
        }
    }

    /// The model with the population's `shape` or `rate` held at a known value.
    pub fn fix(&self, name: &str, value: f64) -> Self {
        let mut model = self.clone();
        model.fixed.push((name.into(), value));
        model
    }

    /// The rows, as they were given.
    pub fn groups(&self) -> Vec<(&str, usize, f64)> {
        let rows = self.groups.names.iter().zip(&self.groups.counts);
        rows.map(|(name, count)| (name.as_str(), count.failures, count.size))
            .collect()
    }

    /// The checked model.
    ///
    /// # Errors
    /// If there are fewer than two groups, two have one name, or a time at risk is not above zero.
    pub fn model(&self) -> Result<Model> {
        let mut specification = Specification::default();
        specification.constraints.fixed = self.fixed.clone();
        specification.kinds.pooled_rates = Some(Arc::new(self.groups.clone()));
        Model::new(specification)
    }

    /// The fit of the population's `shape` and `rate`, by the negative binomial marginal likelihood.
    ///
    /// # Errors
    /// As [`PooledRates::model`], or if the counts vary no more than under one common rate.
    pub fn fit(&self) -> Result<Fit> {
        Fit::new(self.model()?)
    }

    /// Draws from the posterior. The priors are those of the population's `shape` and `rate`.
    ///
    /// # Errors
    /// As [`PooledRates::model`], or under a prior 1/θ, which makes the posterior improper.
    pub fn posterior(&self, priors: &Priors, settings: &Mcmc) -> Result<Hierarchy> {
        let model = self.model()?;
        settings.check_room_for(self.groups.names.len())?;
        Hierarchy::of(Posterior::new(model, priors, settings)?)
    }
}
