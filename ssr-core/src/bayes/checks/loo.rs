//! How well a posterior predicts a unit that it has not seen: WAIC and PSIS-LOO.

use super::comparable::{Candidate, Comparable};
use super::psis;
use crate::bayes::Posterior;
use crate::error::{Result, Warning, WarningKind, ensure};
use crate::model::{Model, Pointwise};
use crate::numeric::special::ln_sum_exp;
use crate::numeric::{parallel, stats};
use serde::{Deserialize, Serialize};

/// Two estimates of the expected log predictive density (elpd). Larger is better.
///
/// ```
/// # use ssr_core::*;
/// let model = OneSample::new(Exponential, &sample![2, 4]?);
/// let posterior = model.posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?; // Gamma(3, 10)
/// assert!(posterior.predictive_score()?.elpd_loo < 0.0);
/// # Ok::<(), Error>(())
/// ```
///
/// It can be worked out from any log-likelihoods, with a list of draws for each observation.
///
/// ```
/// # use ssr_core::*;
/// let score = PredictiveScore::from_log_likelihood(&[vec![-1.0; 200], vec![-2.5; 200]])?;
/// assert!((score.elpd_loo + 3.5).abs() < 1e-9);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PredictiveScore {
    /// By Pareto-smoothed leave-one-out.
    pub elpd_loo: f64,
    /// Its standard error.
    pub loo_error: f64,
    /// Its effective number of parameters.
    pub p_loo: f64,
    /// By WAIC. The criterion on the deviance scale is -2 times this.
    pub elpd_waic: f64,
    /// Its standard error.
    pub waic_error: f64,
    /// Its effective number of parameters.
    pub p_waic: f64,
    /// The largest Pareto k, if any could be fitted. Above 0.7, leave-one-out is unreliable.
    pub largest_pareto_k: Option<f64>,
    /// Reasons to read the scores with care.
    pub warnings: Vec<Warning>,
    units: Vec<Unit>,
}

short_debug!(PredictiveScore, ScoreComparison);

/// The score of `count` identical observations.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Unit {
    count: f64,
    fitted: f64,
    loo: f64,
    variance: f64,
    pareto_k: Option<f64>,
}

impl Unit {
    pub fn new(count: f64, logs: &[f64]) -> Self {
        let mut weights: Vec<f64> = logs.iter().map(|log| -log).collect();
        let pareto_k = psis::smooth(&mut weights);
        let weighted: Vec<f64> = weights
            .iter()
            .zip(logs)
            .map(|(weight, log)| weight + log)
            .collect();
        let fitted = ln_sum_exp(logs) - (logs.len() as f64).ln();
        Self {
            count,
            fitted,
            loo: ln_sum_exp(&weighted) - ln_sum_exp(&weights),
            variance: stats::variance(logs),
            pareto_k,
        }
    }
}

/// The sum over all observations of (count, value), with its standard error.
fn total(terms: impl Iterator<Item = (f64, f64)> + Clone) -> (f64, f64) {
    let (n, sum) = terms.clone().fold((0.0, 0.0), |(n, sum), (count, value)| {
        (n + count, sum + count * value)
    });
    (
        sum,
        terms
            .map(|(count, value)| count * (value - sum / n).powi(2))
            .sum::<f64>()
            .sqrt(),
    )
}

impl PredictiveScore {
    /// From the log-likelihood of each observation at each draw: one list of draws per observation.
    ///
    /// # Errors
    /// If there is no observation, one has under 10 draws, or a value is not finite.
    pub fn from_log_likelihood(observations: &[Vec<f64>]) -> Result<Self> {
        ensure!(
            !observations.is_empty() && observations.iter().all(|draws| draws.len() >= 10),
            InvalidInput,
            "there are too few values to score: give at least one observation, with at least 10 \
             draws for each"
        );
        Self::new(
            observations
                .iter()
                .map(|logs| Unit::new(1.0, logs))
                .collect(),
        )
    }

    pub(crate) fn new(units: Vec<Unit>) -> Result<Self> {
        let sum =
            |of: fn(&Unit) -> f64| total(units.iter().map(move |unit| (unit.count, of(unit))));
        let ((elpd_loo, loo_error), (elpd_waic, waic_error)) =
            (sum(|u| u.loo), sum(|u| u.fitted - u.variance));
        ensure!(
            (elpd_loo + elpd_waic).is_finite(),
            Numerical,
            "some draws give an observation no probability: tighten the priors"
        );
        let mut warnings = Vec::new();
        let mut warn = |influential: fn(&Unit) -> bool, sign: &str, method: &str| {
            let count: f64 = units
                .iter()
                .filter(|unit| influential(unit))
                .map(|unit| unit.count)
                .sum();
            let text = format!(
                "{method} is unreliable for {count} of the observations ({sign}). Look at the \
                 most extreme values."
            );
            warnings.extend((count > 0.0).then(|| Warning::new(WarningKind::Approximation, text)));
        };
        warn(
            |unit| unit.pareto_k.map_or(unit.variance > 1e-6, |k| k > 0.7),
            "Pareto k above 0.7",
            "Leave-one-out",
        );
        warn(
            |unit| unit.variance > 0.4,
            "log-likelihood variance above 0.4",
            "WAIC",
        );
        let (fitted, largest_pareto_k) = (
            sum(|u| u.fitted).0,
            units
                .iter()
                .filter_map(|unit| unit.pareto_k)
                .reduce(f64::max),
        );
        let (p_loo, p_waic) = (fitted - elpd_loo, fitted - elpd_waic);
        Ok(Self {
            elpd_loo,
            loo_error,
            p_loo,
            elpd_waic,
            waic_error,
            p_waic,
            largest_pareto_k,
            warnings,
            units,
        })
    }
}

fn observations(model: &Model) -> Vec<Pointwise<'_>> {
    model
        .terms()
        .iter()
        .flat_map(|term| term.pointwise())
        .collect()
}

impl Posterior {
    /// WAIC and PSIS-LOO. An observation is a unit, failed or censored, a trial, or a row of counts.
    /// With batches, it is predicted from the rest of its own batch; with pooled rates, it is a whole group.
    ///
    /// # Errors
    /// If some draw gives an observation no probability.
    pub fn predictive_score(&self) -> Result<PredictiveScore> {
        let observations = observations(self.model());
        let units = parallel::map(observations.len(), 0, |number| {
            let Pointwise {
                count,
                log_likelihood,
                ..
            } = &observations[number];
            let logs: Vec<f64> = (0..self.count())
                .map(|draw| log_likelihood(self.row(draw), self.effects(draw)))
                .collect();
            Unit::new(*count, &logs)
        });
        let mut score = PredictiveScore::new(units)?;
        score.warnings.extend(self.warnings());
        Ok(score)
    }
}

/// One model in a [`ScoreComparison`].
///
/// ```
/// # use ssr_core::*;
/// let model = OneSample::new(Exponential, &sample![2, 4]?);
/// let posterior = model.posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?; // Gamma(3, 10)
/// assert_eq!(compare_posteriors(&[&posterior])?.models[0].difference, 0.0);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ScoredModel {
    /// The model's description.
    pub name: String,
    /// Its scores.
    pub score: PredictiveScore,
    /// Its leave-one-out elpd minus that of the best model.
    pub difference: f64,
    /// The standard error of that difference.
    pub difference_error: f64,
}

/// Posteriors for the same data, from the best leave-one-out score to the worst.
///
/// ```
/// # use ssr_core::*;
/// let x = sample![9, 10, 10.5, 11, 12]?;
/// let flat = OneSample::new(Exponential, &x).posterior(&Priors::new(), &Mcmc::new())?;
/// let peaked = OneSample::new(Weibull, &x).posterior(&Priors::new(), &Mcmc::new())?;
/// assert_eq!(compare_posteriors(&[&flat, &peaked])?.models[0].name, "Weibull");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ScoreComparison {
    /// The models.
    pub models: Vec<ScoredModel>,
}

/// Ranks posteriors for the same data by how well they predict.
///
/// # Errors
/// If the posteriors are not for the same observations.
pub fn compare_posteriors<P: Comparable>(posteriors: &[&P]) -> Result<ScoreComparison> {
    rank(&Vec::from_iter(
        posteriors.iter().map(|one| P::candidate(one)),
    ))
}

fn rank(all: &[Candidate]) -> Result<ScoreComparison> {
    let names = Candidate::distinct_names(all)?;
    let rows = |one: &Candidate| -> Vec<(f64, Vec<f64>)> {
        let Candidate::OfFamily(posterior) = one else {
            return Vec::new();
        };
        let units = observations(posterior.model());
        units
            .iter()
            .map(|unit| (unit.count, unit.value.to_vec()))
            .collect()
    };
    ensure!(
        all.iter().all(|one| rows(one) == rows(&all[0])),
        NotApplicable,
        "a regression is scored row by row, so it can be compared only with another on the same \
         rows: fix a coefficient at 0 for a model without it"
    );
    let scored = |(name, one): (String, &Candidate)| Ok((name, one.score()?));
    let mut scores: Vec<(String, PredictiveScore)> = names
        .into_iter()
        .zip(all)
        .map(scored)
        .collect::<Result<_>>()?;
    scores.sort_by(|a, b| b.1.elpd_loo.total_cmp(&a.1.elpd_loo));
    let best = scores[0].1.units.clone();
    let against_best = |(name, score): (String, PredictiveScore)| {
        let (difference, difference_error) = total(
            score
                .units
                .iter()
                .zip(&best)
                .map(|(a, b)| (a.count, a.loo - b.loo)),
        );
        ScoredModel {
            name,
            score,
            difference,
            difference_error,
        }
    };
    Ok(ScoreComparison {
        models: scores.into_iter().map(against_best).collect(),
    })
}
