//! Predictive checks: do data simulated from the prior, or from the posterior, look like the real data?

use crate::bayes::{Posterior, Prior, Priors};
use crate::data::Sample;
use crate::error::{ErrorKind, Failures, Result, Warning, ensure, error};
use crate::model::{Model, Statistic, Term};
use crate::numeric::linalg::Vector;
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::{parallel, stats};
use serde::{Deserialize, Serialize};

const REPLICATES: usize = 1000;
const KEPT: usize = 30;

/// One feature of one sample, against the same feature of simulated samples.
///
/// ```
/// # use ssr_core::*;
/// let model = OneSample::new(Exponential, &sample![2, 4]?);
/// let posterior = model.posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?; // Gamma(3, 10)
/// let check = posterior.predictive_check(1)?;
/// assert!(check.statistics.iter().any(|found| found.name == "last failure" && found.observed == 4.0));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CheckedStatistic {
    /// Which of the model's samples.
    pub sample: usize,
    /// Which feature.
    pub name: String,
    /// Its value in the real data.
    pub observed: f64,
    /// Its 2.5%, 50% and 97.5% quantiles in the simulated data.
    pub predicted: [f64; 3],
    /// The share of simulated values above the observed one, a tie counting as half.
    pub p_value: f64,
}

/// The real data beside 1,000 simulated repeats of the experiment.
///
/// ```
/// # use ssr_core::*;
/// let model = OneSample::new(Exponential, &sample![2, 4]?);
/// let posterior = model.posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?; // Gamma(3, 10)
/// assert!(posterior.predictive_check(1)?.examples.len() > 10);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PredictiveCheck {
    /// Whether the parameters came from the prior rather than the posterior.
    pub from_prior: bool,
    /// The model and the real data.
    pub model: Model,
    /// The features compared.
    pub statistics: Vec<CheckedStatistic>,
    /// The first few repeats, each with one sample per real one. A model of counts, or of your own, has none.
    pub examples: Vec<Vec<Sample>>,
    /// Reasons to read the check with care.
    pub warnings: Vec<Warning>,
}

short_debug!(PredictiveCheck);

/// Draws from the priors. A few may be beyond floating point, but not most.
pub(crate) fn prior_draws(
    model: &Model,
    priors: &[Prior],
    count: usize,
    seed: u64,
) -> Result<Vec<Result<Vector>>> {
    let mut stream = Stream::new(seed, Purpose::Predictive, &[]);
    let mut draw = |(prior, free): (&Prior, &crate::model::Free)| {
        prior.draw(&free.parameter, &mut stream).ok_or_else(|| {
            error!(
                NotApplicable,
                "the prior of {}, {prior}, is improper or too flat to simulate from: use a more \
                 informative one",
                free.name
            )
        })
    };
    let rows: Vec<Result<Vector>> = (0..count)
        .map(|_| {
            priors
                .iter()
                .zip(model.parameters().iter())
                .map(&mut draw)
                .collect()
        })
        .collect();
    match rows
        .iter()
        .filter_map(|row| row.as_ref().err())
        .nth(3 * count / 4)
    {
        Some(error) => Err(error.clone()),
        None => Ok(rows),
    }
}

/// Every term's statistics. Each term is one sample, as far as they are concerned.
fn statistics(terms: &[Box<dyn Term>]) -> Vec<Statistic> {
    let mut all = Vec::new();
    for (sample, term) in terms.iter().enumerate() {
        all.extend(term.statistics().into_iter().map(|statistic| Statistic {
            sample: statistic.sample + sample,
            ..statistic
        }));
    }
    all
}

impl PredictiveCheck {
    pub(crate) fn of_prior(model: Model, priors: &Priors, seed: u64) -> Result<Self> {
        let truths = prior_draws(&model, &priors.resolve(&model)?, REPLICATES, seed)?;
        Self::new(model, &truths, true, seed)
    }

    fn new(model: Model, truths: &[Result<Vector>], from_prior: bool, seed: u64) -> Result<Self> {
        // A model that can never be simulated says why.
        if let Some(Err(error)) = truths
            .iter()
            .flatten()
            .next()
            .map(|truth| model.likelihood().repeats(truth))
            && error.kind() == ErrorKind::NotApplicable
        {
            return Err(error);
        }
        let repeats = parallel::map(truths.len(), 0, |i| {
            let mut stream = Stream::new(seed, Purpose::Predictive, &[i as u64]);
            let mut terms = Default::default();
            let repeat = model
                .likelihood()
                .repeats(&truths[i].clone()?)?
                .run(&mut stream, &mut terms)?;
            let example: Vec<Sample> = repeat
                .margins()
                .filter(|_| i < KEPT)
                .map(|measured| measured.sample.clone())
                .collect();
            Ok((statistics(repeat.terms), example))
        });
        let (mut failures, mut simulated, mut examples) =
            (Failures::default(), Vec::new(), Vec::new());
        for repeat in repeats {
            match repeat {
                Ok((found, example)) => {
                    simulated.push(found);
                    examples.extend((!example.is_empty()).then_some(example));
                }
                Err(error) => failures.record(&error),
            }
        }
        ensure!(
            simulated.len() >= 10,
            Numerical,
            "almost no data could be simulated ({failures}): tighten the priors"
        );

        let checked = |(
            which,
            Statistic {
                sample,
                name,
                value: observed,
            },
        ): (usize, Statistic)| {
            let values: Vec<f64> = simulated
                .iter()
                .filter_map(|found| Some(found.get(which)?.value))
                .collect();
            let above: f64 = values
                .iter()
                .map(|&x| f64::from(x > observed) + 0.5 * f64::from(x == observed))
                .sum();
            // What the design of the test fixes says nothing about the model.
            let is_fixed = values.iter().all(|&x| x == observed);
            (!is_fixed).then(|| CheckedStatistic {
                sample,
                name: name.into(),
                observed,
                predicted: [0.025, 0.5, 0.975].map(|p| stats::quantile(&values, p)),
                p_value: above / values.len() as f64,
            })
        };
        Ok(Self {
            from_prior,
            statistics: statistics(model.terms())
                .into_iter()
                .enumerate()
                .filter_map(checked)
                .collect(),
            model,
            examples,
            warnings: failures.warning(truths.len()).into_iter().collect(),
        })
    }
}

impl Posterior {
    /// Compares the data with repeats of the experiment simulated from the posterior.
    ///
    /// # Errors
    /// If the model has no simulator, or almost no data can be simulated.
    pub fn predictive_check(&self, seed: u64) -> Result<PredictiveCheck> {
        let mut stream = Stream::new(seed, Purpose::Predictive, &[]);
        let truths: Vec<_> = (0..REPLICATES)
            .map(|_| Ok(Vector::of(self.row(stream.index(self.count())))))
            .collect();
        let mut check = PredictiveCheck::new(self.model().clone(), &truths, false, seed)?;
        check.warnings.extend(self.warnings());
        Ok(check)
    }
}
