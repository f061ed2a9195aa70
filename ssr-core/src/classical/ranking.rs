//! Many families fitted at once: their ranking, and R averaged over them.

use crate::error::{ensure, error};
use crate::numeric::special::{logistic, normal_cdf};
use crate::numeric::{parallel, roots, stats};
use crate::{
    AnyFamily, Bounds, Error, Fit, MannWhitney, Model, OneSample, Quantity, Result, Sample,
    StressStrength, Warning, WarningKind, families, mann_whitney,
};
use serde::{Deserialize, Serialize};

/// One model in a ranking.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ranked {
    /// Its fit.
    pub fit: Fit,
    /// Its Akaike weight: e^(-AIC/2), as a share of the total.
    pub weight: f64,
}

/// Models for the same data, from the lowest AIC to the highest.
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
            "the models have different data, so AIC cannot compare them: give each the same samples"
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

    /// A warning for each model that could not be fitted.
    pub fn warnings(&self) -> Vec<Warning> {
        let of = self.failed.len() + self.ranked.len();
        let warn = |(name, error): &(String, Error)| {
            Warning::new(
                WarningKind::Failures,
                format!(
                    "Left out, as one of {} failed fits among {of}: {name}: {error}.",
                    self.failed.len()
                ),
            )
        };
        self.failed.iter().map(warn).collect()
    }
}

/// Fits every built-in family to a sample, and ranks them by AIC.
pub fn rank_families(sample: &Sample) -> Result<Ranking> {
    rank_families_among(sample, &families())
}

/// Fits these families to a sample, and ranks them by AIC.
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
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FamilyComparison {
    /// The fits with their weights.
    pub ranking: Ranking,
    /// The distribution-free estimate, if both samples are complete.
    pub mann_whitney: Option<MannWhitney>,
}

/// R under every built-in family, each used for both samples with nothing shared.
pub fn compare_families(strength: &Sample, stress: &Sample) -> Result<FamilyComparison> {
    let model = |family: &AnyFamily| {
        StressStrength::new()
            .strength(family, strength)
            .stress(family, stress)
    };
    compare_models(&families().iter().map(model).collect::<Vec<_>>())
}

/// R under each of these models for the same two samples.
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
        mann_whitney: mann_whitney(&samples[0], &samples[1]).ok(),
        ranking,
    })
}

fn logit_with_error(fit: &Fit) -> Result<(f64, f64)> {
    fit.link_with_error(&Quantity::reliability().resolve(&fit.model().structure)?)
}

impl FamilyComparison {
    /// The weighted mean of R, with the interval that averages the models' logit tail areas.
    pub fn averaged(&self, level: f64) -> Result<Bounds> {
        let part = |ranked: &Ranked| Ok((ranked.weight, logit_with_error(&ranked.fit)?));
        let parts: Vec<(f64, (f64, f64))> = self
            .ranking
            .ranked
            .iter()
            .map(part)
            .collect::<Result<_>>()?;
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
                .and_then(|best| roots::increasing(|t| cdf(t) - p, best.1.0, 0.1, 1e-10));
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
