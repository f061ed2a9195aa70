//! How much a conclusion depends on the prior.

use crate::bayes::{Posterior, Prior, StressStrengthPosterior};
use crate::error::{Result, Warning, WarningKind};
use crate::model::{Bounds, Quantity};
use serde::{Deserialize, Serialize};

const WEIGHTS: [f64; 7] = [1.0 / 64.0, 1.0 / 16.0, 0.25, 1.0, 4.0, 16.0, 64.0];

/// A posterior mean and 95% equal-tailed interval as the priors are weakened and strengthened.
///
/// A weight w turns Gamma(a, b) into Gamma(wa, wb), and divides a normal or lognormal prior's
/// variance by w. Uniform and 1/θ priors stay as they are.
///
/// ```
/// # use ssr_core::*;
/// let model = OneSample::new(Exponential, &sample![2, 4]?);
/// let posterior = model.posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?; // Gamma(3, 10)
/// let found = posterior.sensitivity_of(&Quantity::parameter("rate"))?;
/// assert!(found.results.iter().any(|(weight, _)| *weight == 1.0));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sensitivity {
    /// What is estimated.
    pub quantity: Quantity,
    /// The priors at weight 1. A `BayesModel` has its priors in its text, and none here.
    pub priors: Vec<(String, Prior)>,
    /// Each weight, with the result under it.
    pub results: Vec<(f64, Bounds)>,
    /// Reasons to read the results with care.
    pub warnings: Vec<Warning>,
}

short_debug!(Sensitivity);

impl Posterior {
    /// Samples the posterior again under priors from 64 times weaker to 64 times stronger.
    ///
    /// # Errors
    /// If the model has no such quantity. A weight that cannot be sampled is left out, with a warning.
    pub fn sensitivity_of(&self, quantity: &Quantity) -> Result<Sensitivity> {
        quantity.resolve(self.focused_on(quantity)?.model())?;
        let (mut results, mut warnings) = (Vec::new(), Vec::new());
        for weight in WEIGHTS {
            let priors = self
                .priors
                .iter()
                .map(|prior| prior.tempered(weight))
                .collect();
            let outcome = Self::under(
                priors,
                self.defaults.clone(),
                self.model().clone(),
                &self.settings,
            )
            .and_then(|posterior| {
                Ok((
                    posterior.unjudged_draws_of(quantity)?.equal_tailed(0.95)?,
                    posterior.warnings(),
                ))
            });
            match outcome {
                Ok((bounds, found)) => {
                    results.push((weight, bounds));
                    for warning in found {
                        // What holds at every weight is said once.
                        let is_general = matches!(
                            warning.kind,
                            WarningKind::Extrapolation | WarningKind::PriorMatters
                        );
                        let place = if is_general {
                            String::new()
                        } else {
                            format!("At weight {weight}: ")
                        };
                        let warning = Warning::of(warning.kind, warning.remark().after(&place));
                        if !warnings.contains(&warning) {
                            warnings.push(warning);
                        }
                    }
                }
                Err(error) => warnings.push(Warning::of(
                    WarningKind::Failures,
                    error
                        .remark()
                        .after(&format!("Weight {weight} is left out: ")),
                )),
            }
        }
        Ok(Sensitivity {
            quantity: quantity.clone(),
            priors: self.priors(),
            results,
            warnings,
        })
    }
}

impl StressStrengthPosterior {
    /// The same for R.
    ///
    /// # Errors
    /// If the model has no such quantity. A weight that cannot be sampled is left out, with a warning.
    pub fn sensitivity(&self) -> Result<Sensitivity> {
        self.sensitivity_of(&Quantity::reliability())
    }
}
