//! Many families fitted at once: their ranking, and R averaged over them.

use crate::data::Sample;
use crate::error::{Error, Result, Warning, WarningKind, ensure, error};
use crate::family::AnyFamily;
use crate::family::built_in::families;
use crate::frequentist::{Fit, MannWhitney, mann_whitney};
use crate::model::{Bounds, Model, OneSample, Quantity, StressStrength};
use crate::numeric::special::{logistic, normal_cdf};
use crate::numeric::{parallel, roots, stats};
use serde::{Deserialize, Serialize};

/// A pair of families with less weight than this is left out of the average.
const LEAST_WEIGHT: f64 = 1e-5;

/// One model in a ranking.
///
/// ```
/// # use ssr_core::*;
/// let x = sample![1, 2, 3, 4, 10]?;
/// assert_eq!(rank_families_among(&x, &[Weibull.into()])?.ranked[0].weight, 1.0);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ranked {
    /// Its fit.
    pub fit: Fit,
    /// Its Akaike weight: e^(-AIC/2), as a share of the total.
    pub weight: f64,
}

/// Models for the same data, from the lowest AIC to the highest.
///
/// ```
/// # use ssr_core::*;
/// let x = sample![1, 2, 3, 4, 10]?;
/// let ranking = rank_families(&x)?;
/// assert!(ranking.ranked[0].fit.aic() <= ranking.ranked[1].fit.aic());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ranking {
    /// The models that could be fitted; at least one.
    pub ranked: Vec<Ranked>,
    /// The others, each with the reason.
    pub failed: Vec<(String, Error)>,
}

short_debug!(Ranking, FamilyComparison);

impl Ranking {
    fn new(
        candidates: Vec<(String, Result<Model>)>,
        check: fn(&Fit) -> Result<()>,
    ) -> Result<Self> {
        let fits = parallel::map(candidates.len(), 0, |i| {
            candidates[i]
                .1
                .clone()
                .and_then(Fit::new)
                .and_then(|fit| check(&fit).map(|()| fit))
        });
        let (mut fitted, mut failed) = (Vec::new(), Vec::new());
        for ((name, _), fit) in candidates.into_iter().zip(fits) {
            fit.map_or_else(|error| failed.push((name, error)), |fit| fitted.push(fit));
        }
        if fitted.is_empty() {
            let first = failed
                .pop()
                .map(|(_, error)| error.context("no model could be fitted"));
            return Err(first.unwrap_or_else(|| {
                error!(
                    InvalidInput,
                    "there is nothing to compare: give at least one model"
                )
            }));
        }
        ensure!(
            fitted
                .iter()
                .all(|fit| fit.model().has_data_of(fitted[0].model())),
            NotApplicable,
            "the models have different data, so AIC cannot compare them: give each the same \
             samples"
        );
        fitted.sort_by(|a, b| a.aic().total_cmp(&b.aic()));
        let weights = stats::normalised_weights(
            &fitted
                .iter()
                .map(|fit| -0.5 * fit.aic())
                .collect::<Vec<_>>(),
        );
        Ok(Self {
            ranked: fitted
                .into_iter()
                .zip(weights)
                .map(|(fit, weight)| Ranked { fit, weight })
                .collect(),
            failed,
        })
    }

    /// One warning for the models that could not be fitted, if there are any. `failed` has the reasons.
    pub fn warnings(&self) -> Vec<Warning> {
        // The advice is left out, since it is for someone who wants that very model.
        let reason = |(name, error): &(String, Error)| format!("{name} ({})", error.remark().text);
        let reasons: Vec<String> = self.failed.iter().map(reason).collect();
        let text = format!(
            "Left out, as {} failed fits among {}: {}.",
            reasons.len(),
            reasons.len() + self.ranked.len(),
            reasons.join("; ")
        );
        Vec::from_iter((!reasons.is_empty()).then(|| Warning::new(WarningKind::Failures, text)))
    }
}

/// Fits every built-in family to a sample, and ranks them by AIC.
///
/// ```
/// let ranking = ssr_core::rank_families(&ssr_core::sample![3, 5, 6, 8, 9, 14]?)?;
/// assert!(ranking.ranked[0].fit.aic() <= ranking.ranked[1].fit.aic());
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// # Errors
/// If no family can be fitted.
pub fn rank_families(sample: &Sample) -> Result<Ranking> {
    rank_families_among(sample, &families())
}

/// Fits these families to a sample, and ranks them by AIC.
///
/// # Errors
/// If no family can be fitted.
pub fn rank_families_among(sample: &Sample, families: &[AnyFamily]) -> Result<Ranking> {
    Ranking::new(
        families
            .iter()
            .map(|f| (f.label().into(), OneSample::new(f, sample).model()))
            .collect(),
        |_| Ok(()),
    )
}

/// How much R depends on the family.
///
/// ```
/// # use ssr_core::*;
/// let (x, y) = (sample![2, 4]?, sample![0.5, 1.5]?);
/// let model = StressStrength::new().strength(Exponential, &x).stress(Exponential, &y);
/// let both = compare_models(&[model.clone(), model.stress(Rayleigh, &y)])?;
/// assert!(both.averaged(0.95)?.contains(0.75));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FamilyComparison {
    /// The fits with their weights.
    pub ranking: Ranking,
    /// The models that the average is over, with their weights, from the largest.
    #[serde(default)]
    pub averaged_models: Vec<Ranked>,
    /// Each sample's own ranking, if every family was tried on each.
    #[serde(default)]
    pub per_sample: Vec<Ranking>,
    /// The distribution-free estimate, if both samples are complete.
    pub mann_whitney: Option<MannWhitney>,
}

/// R under every built-in family, with nothing shared.
///
/// The ranking uses each family for both samples. The average is over all pairs of families, since the
/// strength and the stress need not follow the same one.
///
/// ```
/// use ssr_core::{compare_families, sample};
/// let comparison = compare_families(&sample![6, 7, 8, 9, 10, 12]?, &sample![3, 4, 5, 6, 8]?)?;
/// assert!(comparison.averaged(0.95)?.contains(0.85));
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// # Errors
/// If no family can be fitted.
pub fn compare_families(strength: &Sample, stress: &Sample) -> Result<FamilyComparison> {
    let model = |family: &AnyFamily| {
        StressStrength::new()
            .strength(family, strength)
            .stress(family, stress)
    };
    let per_sample = vec![rank_families(strength)?, rank_families(stress)?];
    let mut pairs = Vec::new();
    for x in &per_sample[0].ranked {
        for y in per_sample[1]
            .ranked
            .iter()
            .filter(|y| x.weight * y.weight > LEAST_WEIGHT)
        {
            let [first, second] = [x, y].map(|ranked| ranked.fit.distribution());
            pairs.push(
                StressStrength::new()
                    .strength(first.family(), strength)
                    .stress(second.family(), stress),
            );
        }
    }
    let averaged_models = compare_models(&pairs)?.ranking.ranked;
    // If one sample has negative values and the other not, there are still like pairs, on the whole line.
    let like_pairs = compare_models(&families().iter().map(model).collect::<Vec<_>>())?;
    Ok(FamilyComparison {
        averaged_models,
        per_sample,
        ..like_pairs
    })
}

/// R under each of these models for the same two samples.
///
/// # Errors
/// If no model can be fitted, or their data differ.
pub fn compare_models(models: &[StressStrength]) -> Result<FamilyComparison> {
    let named = |(i, model): (usize, &StressStrength)| {
        (
            model
                .model()
                .map_or_else(|_| format!("model {}", i + 1), |model| model.to_string()),
            model.model(),
        )
    };
    let ranking = Ranking::new(models.iter().enumerate().map(named).collect(), |fit| {
        logit_with_error(fit).map(drop)
    })?;
    let samples = ranking.ranked[0].fit.model().samples();
    Ok(FamilyComparison {
        mann_whitney: if let [x, y] = samples {
            mann_whitney(x, y).ok()
        } else {
            None
        },
        averaged_models: ranking.ranked.clone(),
        per_sample: Vec::new(),
        ranking,
    })
}

fn logit_with_error(fit: &Fit) -> Result<(f64, f64)> {
    fit.link_with_error(&Quantity::reliability().resolve(fit.model())?)
}

impl FamilyComparison {
    /// The weighted mean of R, with the interval that averages the models' logit tail areas.
    ///
    /// # Errors
    /// If the level is not between 0 and 1.
    pub fn averaged(&self, level: f64) -> Result<Bounds> {
        let part = |ranked: &Ranked| Ok((ranked.weight, logit_with_error(&ranked.fit)?));
        let models = if self.averaged_models.is_empty() {
            &self.ranking.ranked
        } else {
            &self.averaged_models
        };
        let parts: Vec<(f64, (f64, f64))> = models.iter().map(part).collect::<Result<_>>()?;
        let estimate = parts
            .iter()
            .map(|(weight, (logit, _))| weight * logistic(*logit))
            .sum();
        let cdf = |t: f64| {
            parts
                .iter()
                .map(|(weight, (logit, error))| {
                    weight * normal_cdf((t - logit) / error.max(1e-300))
                })
                .sum::<f64>()
        };
        let limit = |p: f64| {
            let root = parts
                .first()
                .and_then(|(_, (logit, _))| roots::increasing(|t| cdf(t) - p, *logit, 0.1, 1e-10));
            root.map(logistic).ok_or_else(|| {
                error!(
                    Numerical,
                    "the averaged interval cannot be found: quote one model's"
                )
            })
        };
        Bounds::equal_tailed(
            &Quantity::reliability(),
            "model average",
            estimate,
            level,
            limit,
        )
    }
}
