//! An estimator with its interval, as a value that can be listed and applied to any model.

use crate::bayes::{
    Draws, ExactPosterior, Loss, Mcmc, Posterior, Priors, bayesian_bootstrap, model_average,
};
use crate::data::Sample;
use crate::error::{Result, Warning, ensure, error};
use crate::family::AnyFamily;
use crate::frequentist::{
    Bootstrap, BootstrapFit, BootstrapInterval, Distance, DistanceFit, Fit, Interval, mann_whitney,
};
use crate::model::{Bounds, Model, Quantity};
use serde::{Deserialize, Serialize};
use std::cell::{OnceCell, RefCell};
use std::fmt;
use std::sync::Arc;

/// What one method says about one data set.
///
/// ```
/// # use ssr_core::*;
/// assert_eq!(Estimate::with_interval(0.8, 0.7, 0.9).interval, Some((0.7, 0.9)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The point estimate.
    pub value: f64,
    /// The two-sided interval, if the method has one.
    pub interval: Option<(f64, f64)>,
    /// The one-sided lower bound at the same level, if the method has one.
    pub lower_bound: Option<f64>,
    /// Reasons to read it with care.
    pub warnings: Vec<Warning>,
}

impl Estimate {
    /// A point estimate alone.
    pub fn point(value: f64) -> Self {
        Self {
            value,
            interval: None,
            lower_bound: None,
            warnings: Vec::new(),
        }
    }

    /// A point estimate with an interval.
    pub fn with_interval(value: f64, lower: f64, upper: f64) -> Self {
        Self {
            interval: Some((lower, upper)),
            ..Self::point(value)
        }
    }
}

impl From<Bounds> for Estimate {
    fn from(bounds: Bounds) -> Self {
        Self {
            warnings: bounds.warnings,
            ..Self::with_interval(bounds.estimate, bounds.lower, bounds.upper)
        }
    }
}

type Closure = Arc<dyn Fn(&Trial) -> Result<Estimate> + Send + Sync>;

/// One way to estimate a quantity.
///
/// ```
/// # use ssr_core::*;
/// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// let study = Study::new().truth(&strong, &weak).sizes(&[10]).replicates(200);
/// let results = study.method(Method::mle(Interval::Exact).named("exact")).run_quietly()?;
/// assert_eq!(results.rows()[0].method, "exact");
/// # Ok::<(), Error>(())
/// ```
///
/// Papers compare estimators such as these.
///
/// ```
/// # use ssr_core::*;
/// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// let priors = Priors::gamma(2.0, 1.0);
/// let models = [(family("exponential")?, priors.clone()), (family("weibull")?, priors.clone())];
/// let study = Study::new().truth(&strong, &weak).sizes(&[10]).replicates(10)
///     .method(Method::umvue())
///     .method(Method::mann_whitney())
///     .method(Method::empirical_bayes(&priors))
///     .method(Method::model_average(&models, &Mcmc::new().draws(200)));
/// assert_eq!(study.run_quietly()?.rows().len(), 4);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Method {
    name: String,
    kind: MethodKind,
    loss: Loss,
    equal_tailed: bool,
    closure: Option<Closure>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum MethodKind {
    Mle(Interval),
    Bootstrap(BootstrapInterval, usize),
    Lindley(Priors),
    Mcmc(Priors, Mcmc),
    ExactBayes(Priors),
    EmpiricalBayes(Priors),
    MannWhitney,
    Spacings(Interval),
    MinimumDistance(Distance, usize),
    Umvue,
    BayesianBootstrap(usize),
    ModelAverage(Vec<(AnyFamily, Priors)>, Mcmc),
    Custom,
}

/// Everything about a method that bears on its results, as a saved study records it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Recipe {
    pub name: String,
    kind: MethodKind,
    loss: Loss,
    equal_tailed: bool,
}

impl Method {
    fn of(name: &str, kind: MethodKind) -> Self {
        Self {
            name: name.into(),
            kind,
            loss: Loss::SquaredError,
            equal_tailed: false,
            closure: None,
        }
    }

    /// The MLE with this interval.
    pub fn mle(interval: Interval) -> Self {
        Self::of(
            &format!("MLE, {}", interval.label()),
            MethodKind::Mle(interval),
        )
    }

    /// The MLE with a bootstrap interval. Methods with equally many replicates share their refits.
    pub fn bootstrap(interval: BootstrapInterval, replicates: usize) -> Self {
        Self::of(
            interval.label(),
            MethodKind::Bootstrap(interval, replicates),
        )
    }

    /// Lindley's approximation, which has no interval.
    pub fn lindley(priors: &Priors) -> Self {
        Self::of(
            "Lindley's approximation",
            MethodKind::Lindley(priors.clone()),
        )
    }

    /// The posterior mean and HPD interval from draws. The seed comes from the study or comparison.
    pub fn mcmc(priors: &Priors, settings: &Mcmc) -> Self {
        Self::of(
            "posterior draws",
            MethodKind::Mcmc(priors.clone(), settings.seed(0).threads(0)),
        )
    }

    /// The mean and HPD interval of the exact posterior of R.
    pub fn exact_bayes(priors: &Priors) -> Self {
        Self::of("exact posterior", MethodKind::ExactBayes(priors.clone()))
    }

    /// The same, with the parameters other than the shapes plugged in.
    pub fn empirical_bayes(priors: &Priors) -> Self {
        Self::of(
            "empirical Bayes",
            MethodKind::EmpiricalBayes(priors.clone()),
        )
    }

    /// The Mann-Whitney estimate of R with DeLong's interval.
    pub fn mann_whitney() -> Self {
        Self::of("Mann-Whitney, DeLong", MethodKind::MannWhitney)
    }

    /// The maximum product of spacings, with this interval.
    pub fn spacings(interval: Interval) -> Self {
        Self::of(
            &format!("maximum spacings, {}", interval.label()),
            MethodKind::Spacings(interval),
        )
    }

    /// A minimum-distance estimate, with the percentile interval from so many bootstrap refits. With none it has no interval,
    /// which is far quicker in a study of bias and mean squared error.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let study = Study::new().one_sample_truth(&Exponential.with(&[("rate", 2.0)])?).sizes(&[50]).replicates(200);
    /// let results = study.method(Method::minimum_distance(Distance::AndersonDarling, 0)).run_quietly()?;
    /// assert!((results.rows()[0].mean.unwrap().value - 2.0).abs() < 0.1);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn minimum_distance(distance: Distance, replicates: usize) -> Self {
        Self::of(
            distance.label(),
            MethodKind::MinimumDistance(distance, replicates),
        )
    }

    /// The UMVUE of R, which has no interval. See [`Fit::umvue`].
    pub fn umvue() -> Self {
        Self::of("UMVUE", MethodKind::Umvue)
    }

    /// The mean and HPD interval of R from so many draws of the Bayesian bootstrap.
    pub fn bayesian_bootstrap(draws: usize) -> Self {
        Self::of("Bayesian bootstrap", MethodKind::BayesianBootstrap(draws))
    }

    /// The posterior mean and HPD interval, averaged over these families by their probabilities. Each family is fitted to
    /// every sample, with nothing shared or fixed, and needs stated priors. See [`model_average`].
    pub fn model_average(models: &[(AnyFamily, Priors)], settings: &Mcmc) -> Self {
        Self::of(
            "model average",
            MethodKind::ModelAverage(models.to_vec(), settings.seed(0).threads(0)),
        )
    }

    /// An estimator of your own. A saved study knows it by its name alone.
    pub fn custom(
        name: &str,
        estimator: impl Fn(&Trial) -> Result<Estimate> + Send + Sync + 'static,
    ) -> Self {
        Self {
            closure: Some(Arc::new(estimator)),
            ..Self::of(name, MethodKind::Custom)
        }
    }

    /// With this name in tables.
    pub fn named(&self, name: &str) -> Self {
        Self {
            name: name.into(),
            ..self.clone()
        }
    }

    /// For a posterior: the estimate under this loss, in place of the mean.
    pub fn loss(&self, loss: Loss) -> Self {
        Self {
            loss,
            ..self.clone()
        }
    }

    /// For a posterior: the equal-tailed interval, in place of the HPD one.
    pub fn equal_tailed(&self) -> Self {
        Self {
            equal_tailed: true,
            ..self.clone()
        }
    }

    /// The name in tables.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn recipe(&self) -> Recipe {
        Recipe {
            name: self.name.clone(),
            kind: self.kind.clone(),
            loss: self.loss,
            equal_tailed: self.equal_tailed,
        }
    }

    /// Applies the method. With `thorough` it adds the lower bound and checks the mixing of chains.
    pub(super) fn apply(&self, trial: &Trial, thorough: bool) -> Result<Estimate> {
        let (quantity, level, model) = (trial.quantity, trial.level, &trial.shared.model);
        let only_reliability = || {
            let fits = *quantity == Quantity::reliability() && model.has_two_sides();
            ensure!(
                fits,
                NotApplicable,
                "{} estimates R alone, from two samples: use Method::mle or Method::mcmc",
                self.name
            );
            Ok(())
        };
        let finish = |bounds: Bounds, bound: &dyn Fn() -> Result<f64>, more: &[Warning]| {
            let mut estimate = Estimate {
                lower_bound: thorough.then(bound).transpose()?,
                ..bounds.into()
            };
            estimate.warnings.extend_from_slice(more);
            Ok::<_, crate::error::Error>(estimate)
        };
        let of_draws = |draws: Draws, warnings: &[Warning]| {
            let bounds = if self.equal_tailed {
                draws.equal_tailed(level)
            } else {
                draws.hpd(level)
            }?;
            finish(
                Bounds {
                    estimate: draws.estimate(self.loss)?,
                    ..bounds
                },
                &|| draws.lower_bound(level),
                warnings,
            )
        };
        let estimate = match &self.kind {
            MethodKind::Spacings(interval) => {
                let fit = model
                    .changed(|specification| specification.constraints.spacings = true)?
                    .fit()?;
                let bound = || fit.lower_bound_of(quantity, *interval, level);
                finish(
                    fit.interval_of(quantity, *interval, level)?,
                    &bound,
                    fit.early_warnings(),
                )?
            }
            MethodKind::MinimumDistance(distance, 0) => {
                Estimate::point(DistanceFit::new(model.clone(), *distance)?.estimate(quantity)?)
            }
            MethodKind::MinimumDistance(distance, replicates) => {
                let settings = Bootstrap::new(*replicates).seed(trial.seed());
                let fit = DistanceFit::new(model.clone(), *distance)?;
                let (bounds, bound) = fit
                    .intervals_and_bounds(std::slice::from_ref(quantity), &settings, level)?
                    .remove(0);
                finish(bounds, &|| Ok(bound), &[])?
            }
            MethodKind::Umvue => {
                only_reliability()?;
                Estimate::point(trial.fit()?.umvue()?)
            }
            MethodKind::BayesianBootstrap(draws) => {
                only_reliability()?;
                ensure!(
                    model.copula().is_none(),
                    NotApplicable,
                    "the Bayesian bootstrap takes the two samples as independent, and these are \
                     pairs: use Method::mle"
                );
                of_draws(
                    bayesian_bootstrap(
                        &model.samples()[0],
                        &model.samples()[1],
                        *draws,
                        trial.seed(),
                    )?,
                    &[],
                )?
            }
            MethodKind::ModelAverage(models, settings) => {
                let posterior = |(family, priors): &(AnyFamily, Priors)| {
                    let mut families = model.families();
                    model
                        .sides()
                        .iter()
                        .for_each(|(side, _)| families[*side] = family.clone());
                    Posterior::new(
                        model.with_families(&families)?,
                        priors,
                        &settings.seed(trial.seed()),
                    )
                };
                let posteriors: Vec<Posterior> =
                    models.iter().map(posterior).collect::<Result<_>>()?;
                of_draws(model_average(&Vec::from_iter(&posteriors), quantity)?, &[])?
            }
            MethodKind::Mle(interval) => {
                let fit = trial.fit()?;
                finish(
                    fit.interval_of(quantity, *interval, level)?,
                    &|| fit.lower_bound_of(quantity, *interval, level),
                    if thorough {
                        fit.warnings()
                    } else {
                        fit.early_warnings()
                    },
                )?
            }
            MethodKind::Bootstrap(interval, replicates) => {
                let settings = Bootstrap::new(*replicates).seed(trial.seed());
                let refits = cached(&trial.shared.bootstraps, *replicates, || {
                    Ok(Arc::new(trial.fit()?.bootstrap(&settings)?))
                })?;
                let (bounds, bound) = refits.interval_and_bound(quantity, *interval, level)?;
                finish(bounds, &|| Ok(bound), &[])?
            }
            MethodKind::Lindley(priors) => {
                let found = trial.fit()?.lindley_of(quantity, priors)?;
                Estimate {
                    warnings: found.warnings,
                    ..Estimate::point(found.estimate)
                }
            }
            MethodKind::Mcmc(priors, settings) => {
                let sample = || Posterior::new(model.clone(), priors, &settings.seed(trial.seed()));
                let posterior = cached(
                    &trial.shared.posteriors,
                    (priors.clone(), *settings),
                    sample,
                )?;
                let warnings = if thorough {
                    posterior.warnings()
                } else {
                    posterior.early_warnings().to_vec()
                };
                of_draws(posterior.unjudged_draws_of(quantity)?, &warnings)?
            }
            MethodKind::ExactBayes(priors) | MethodKind::EmpiricalBayes(priors) => {
                only_reliability()?;
                let exact = ExactPosterior::new(
                    model.clone(),
                    priors,
                    matches!(self.kind, MethodKind::EmpiricalBayes(_)),
                )?;
                let bounds = if self.equal_tailed {
                    exact.equal_tailed(level)
                } else {
                    exact.hpd(level)
                }?;
                let estimate = if self.loss == Loss::SquaredError {
                    bounds.estimate
                } else {
                    exact.estimate(self.loss)?
                };
                finish(
                    Bounds { estimate, ..bounds },
                    &|| exact.lower_bound(level),
                    exact.warnings(),
                )?
            }
            MethodKind::MannWhitney => {
                only_reliability()?;
                let found = mann_whitney(&model.samples()[0], &model.samples()[1])?;
                finish(found.interval(level)?, &|| found.lower_bound(level), &[])?
            }
            MethodKind::Custom => self
                .closure
                .as_ref()
                .ok_or_else(|| error!(InvalidInput, "the method has no closure"))?(
                trial
            )?,
        };
        ensure!(
            !estimate.value.is_nan()
                && estimate
                    .interval
                    .is_none_or(|(lower, upper)| lower <= upper),
            Numerical,
            "the method gave NaN, or an interval with its ends reversed: return an error where it \
             has no answer"
        );
        Ok(estimate)
    }
}

impl fmt::Debug for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Method({})", self.name)
    }
}

type Cache<K, V> = RefCell<Vec<(K, Result<V>)>>;

fn cached<K: PartialEq, V: Clone>(
    cache: &Cache<K, V>,
    key: K,
    make: impl FnOnce() -> Result<V>,
) -> Result<V> {
    if let Some((_, known)) = cache.borrow().iter().find(|entry| entry.0 == key) {
        return known.clone();
    }
    let made = make();
    cache.borrow_mut().push((key, made.clone()));
    made
}

/// One data set, with the work that its methods have in common.
pub(super) struct Shared {
    model: Model,
    seed: u64,
    fit: OnceCell<Result<Fit>>,
    bootstraps: Cache<usize, Arc<BootstrapFit>>,
    posteriors: Cache<(Priors, Mcmc), Posterior>,
}

impl Shared {
    pub fn new(model: Model, seed: u64) -> Self {
        Self {
            model,
            seed,
            fit: OnceCell::new(),
            bootstraps: Cache::default(),
            posteriors: Cache::default(),
        }
    }

    pub fn trial<'a>(&'a self, quantity: &'a Quantity, level: f64) -> Trial<'a> {
        Trial {
            shared: self,
            quantity,
            level,
        }
    }
}

/// What an estimator of your own is given: one data set, and the question asked of it.
///
/// ```
/// # use ssr_core::*;
/// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// let study = Study::new().truth(&strong, &weak).sizes(&[10]).replicates(200);
/// let by_means = Method::custom("by the means", |trial| {
///     let (x, y) = (trial.samples()[0].mean(), trial.samples()[1].mean());
///     Ok(Estimate::point(x / (x + y)))
/// });
/// assert!((study.method(by_means).run_quietly()?.rows()[0].mean.unwrap().value - 0.75).abs() < 0.03);
/// # Ok::<(), Error>(())
/// ```
///
/// A method of your own can start from the fit.
///
/// ```
/// # use ssr_core::*;
/// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// let shrunk = Method::custom("shrunk", |trial| Ok(Estimate::point(0.9 * trial.fit()?.estimate(&Quantity::reliability())? + 0.05)));
/// assert_eq!(Study::new().truth(&strong, &weak).sizes(&[10]).replicates(20).method(shrunk).run_quietly()?.rows().len(), 1);
/// # Ok::<(), Error>(())
/// ```
pub struct Trial<'a> {
    shared: &'a Shared,
    quantity: &'a Quantity,
    level: f64,
}

impl Trial<'_> {
    /// The samples; of two, the strength is first.
    pub fn samples(&self) -> &[Sample] {
        self.shared.model.samples()
    }

    /// The maximum-likelihood fit, which is found once for all methods.
    ///
    /// # Errors
    /// If the likelihood of this data set has no maximum.
    pub fn fit(&self) -> Result<&Fit> {
        self.shared
            .fit
            .get_or_init(|| Fit::new(self.shared.model.clone()))
            .as_ref()
            .map_err(Clone::clone)
    }

    /// What to estimate.
    pub fn quantity(&self) -> &Quantity {
        self.quantity
    }

    /// The level of the interval.
    pub fn level(&self) -> f64 {
        self.level
    }

    /// A seed that belongs to this data set.
    pub fn seed(&self) -> u64 {
        self.shared.seed
    }
}
