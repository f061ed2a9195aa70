//! A sampled posterior.

use super::mcmc::{self, Run};
use super::predictive::prior_draws;
use crate::error::ensure;
use crate::numeric::parallel;
use crate::numeric::special::logistic;
use crate::quantity::{Scale, Target};
use crate::{Diagnostics, Draws, Mcmc, Model, Prior, Priors, Quantity, Result, Stored, Warning};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Draws from the posterior of a model's free parameters.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Posterior {
    model: Model,
    pub(super) priors: Vec<Prior>,
    pub(super) settings: Mcmc,
    run: Arc<Run>,
}

short_debug!(Posterior, StressStrengthPosterior);

impl Posterior {
    pub(crate) fn new(model: Model, priors: &Priors, settings: &Mcmc) -> Result<Self> {
        Self::under(priors.resolve(&model)?, model, settings)
    }

    pub(super) fn under(priors: Vec<Prior>, model: Model, settings: &Mcmc) -> Result<Self> {
        Ok(Self {
            run: Arc::new(mcmc::run(&model, &priors, settings)?),
            model,
            priors,
            settings: settings.threads(0),
        })
    }

    /// The model and its data.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Each free parameter with its prior.
    pub fn priors(&self) -> Vec<(String, Prior)> {
        self.model.named_priors(&self.priors)
    }

    /// How the draws were made.
    pub fn method(&self) -> &str {
        &self.run.method
    }

    /// The share of Metropolis proposals accepted; `None` for independent draws.
    pub fn acceptance_rate(&self) -> Option<f64> {
        self.run.acceptance
    }

    /// The number of draws over all chains.
    pub(crate) fn count(&self) -> usize {
        self.run.draws.len() / self.priors.len()
    }

    /// The free parameters in one draw.
    pub(crate) fn row(&self, draw: usize) -> &[f64] {
        &self.run.draws[draw * self.priors.len()..][..self.priors.len()]
    }

    fn column(&self, index: usize) -> Draws {
        let free = &self.model.structure.free[index];
        let scale = if free.parameter.is_real() {
            Scale::Plain
        } else {
            Scale::Log
        };
        let values = self
            .run
            .draws
            .iter()
            .skip(index)
            .step_by(self.priors.len())
            .copied()
            .collect();
        Draws::new(
            &Quantity::parameter(&free.name),
            scale,
            self.settings.draws,
            values,
        )
    }

    /// The draws of one parameter.
    pub fn parameter(&self, name: &str) -> Result<Draws> {
        Ok(self.column(self.model.structure.free_index(name)?))
    }

    /// The draws of every free parameter.
    pub fn parameters(&self) -> Vec<Draws> {
        (0..self.priors.len())
            .map(|index| self.column(index))
            .collect()
    }

    /// The draws of any quantity.
    pub fn draws_of(&self, quantity: &Quantity) -> Result<Draws> {
        let target = quantity.resolve(&self.model.structure)?.for_draws();
        Ok(Draws::new(
            quantity,
            target.scale,
            self.settings.draws,
            self.each(&target, Target::value)?,
        ))
    }

    fn each<'a>(&self, target: &Target<'a>, f: fn(&Target<'a>, &[f64]) -> f64) -> Result<Vec<f64>> {
        let threads = usize::from(target.follows_ratio() || target.index.is_some());
        let part = |draws: std::ops::Range<usize>| {
            draws
                .map(|draw| f(target, self.row(draw)))
                .collect::<Vec<_>>()
        };
        let values = parallel::map_chunks(0..self.count(), 500, threads, part).concat();
        let lost = values.iter().filter(|x| x.is_nan()).count();
        ensure!(
            lost == 0,
            Numerical,
            "{} has no value in {lost} draws, whose parameters are too extreme: tighten the priors",
            target.quantity
        );
        Ok(values)
    }

    /// The prior density of a quantity at these points, by formula or else by simulation.
    /// `None` if the priors are improper, or too flat to simulate.
    pub fn prior_density(&self, quantity: &Quantity, at: &[f64]) -> Option<Vec<f64>> {
        let structure = &self.model.structure;
        let target = quantity.resolve(structure).ok()?.for_draws();
        if let Some(index) = target.index {
            return Some(
                at.iter()
                    .copied()
                    .map(self.priors[index].density(&structure.free[index].parameter)?)
                    .collect(),
            );
        }
        if let Some(ratio) = target
            .ratio()
            .and_then(|(i, j)| Prior::ratio(&self.priors[i], &self.priors[j]))
        {
            return Some(at.iter().map(|&r| ratio.density(r)).collect());
        }
        let rows = prior_draws(&self.model, &self.priors, 2000, self.settings.seed).ok()?;
        let values = parallel::map(rows.len(), 0, |i| target.value(&rows[i]));
        Some(Draws::new(quantity, target.scale, values.len(), values).density(at))
    }

    /// The warnings that need no diagnostics.
    pub(crate) fn early_warnings(&self) -> &[Warning] {
        &self.run.warnings
    }

    /// Reasons to read the posterior with care, poor mixing of any parameter among them.
    pub fn warnings(&self) -> Vec<Warning> {
        let diagnostics = parallel::map(self.priors.len(), 0, |index| {
            self.column(index).diagnostics()
        });
        let mixing =
            Diagnostics::warning(self.model.free_parameters().into_iter().zip(&diagnostics));
        self.run.warnings.iter().cloned().chain(mixing).collect()
    }
}

impl AsRef<Posterior> for Posterior {
    fn as_ref(&self) -> &Posterior {
        self
    }
}

impl Stored for Posterior {
    const KIND: &'static str = "posterior";

    fn check(&self) -> Result<()> {
        self.settings.check()?;
        let free = &self.model.structure.free;
        ensure!(
            !free.is_empty()
                && self.priors.len() == free.len()
                && self.run.draws.len() == self.settings.chains * self.settings.draws * free.len(),
            InvalidInput,
            "the draws do not match the model and the settings"
        );
        self.priors
            .iter()
            .zip(free)
            .try_for_each(|(prior, free)| prior.check(&free.parameter))?;
        self.run
            .draws
            .iter()
            .zip(free.iter().cycle())
            .try_for_each(|(&value, free)| free.parameter.check(value))
    }
}

/// The posterior of a stress-strength model: R, and everything that a [`Posterior`] has.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct StressStrengthPosterior {
    posterior: Posterior,
    logits: Arc<[f64]>,
}

impl StressStrengthPosterior {
    pub(crate) fn new(posterior: Posterior) -> Result<Self> {
        let quantity = Quantity::reliability();
        let logits = posterior.each(
            &quantity.resolve(&posterior.model.structure)?.for_draws(),
            Target::link,
        )?;
        // Beyond this, R is 0 or 1 to the last bit, and JSON has no infinity.
        Ok(Self {
            logits: logits
                .into_iter()
                .map(|logit| logit.clamp(-800.0, 800.0))
                .collect(),
            posterior,
        })
    }

    fn oriented(&self, quantity: &Quantity, sign: f64) -> Draws {
        Draws::new(
            quantity,
            Scale::Logit,
            self.settings.draws,
            self.logits.iter().map(|t| logistic(sign * t)).collect(),
        )
    }

    /// The draws of R.
    pub fn reliability(&self) -> Draws {
        self.oriented(&Quantity::reliability(), 1.0)
    }

    /// The draws of 1 - R, with their digits kept when they are tiny.
    pub fn failure_probability(&self) -> Draws {
        self.oriented(&Quantity::failure_probability(), -1.0)
    }

    /// Reasons to read the posterior with care, poor mixing of R or of any parameter among them.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = self.posterior.warnings();
        if warnings.len() == self.run.warnings.len() {
            warnings.extend(Diagnostics::warning(
                [(
                    "R",
                    &Diagnostics::of_flat(&self.logits, self.settings.draws),
                )]
                .into_iter(),
            ));
        }
        warnings
    }
}

impl std::ops::Deref for StressStrengthPosterior {
    type Target = Posterior;

    fn deref(&self) -> &Posterior {
        &self.posterior
    }
}

impl AsRef<Posterior> for StressStrengthPosterior {
    fn as_ref(&self) -> &Posterior {
        &self.posterior
    }
}

impl Stored for StressStrengthPosterior {
    const KIND: &'static str = "stress_strength_posterior";

    fn check(&self) -> Result<()> {
        self.posterior.check()?;
        ensure!(
            self.model.is_paired() && self.logits.len() == self.count(),
            InvalidInput,
            "the draws of R do not match the others"
        );
        Ok(())
    }
}
