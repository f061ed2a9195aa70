//! A sampled posterior.

use super::draws::RunMark;
use crate::bayes::checks::predictive::prior_draws;
use crate::bayes::prior::defaults;
use crate::bayes::sampler::density::log_prior;
use crate::bayes::sampler::run::{Run, run};
use crate::bayes::{Diagnostics, Draws, Mcmc, Prior, Priors};
use crate::data::Stored;
use crate::error::{Result, Warning, WarningKind, ensure};
use crate::family::Domain;
use crate::frequentist::Kept;
use crate::model::{Axis, Model, Quantity, Scale, Target};
use crate::numeric::linalg::Vector;
use crate::numeric::parallel;
use crate::numeric::special::logistic;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::sync::Arc;

/// Draws from the posterior of a model's free parameters.
///
/// ```
/// use ssr_core::{Exponential, Mcmc, OneSample, Priors, sample};
/// let posterior = OneSample::new(Exponential, &sample![1, 2, 6]?).posterior(&Priors::gamma(1.0, 1.0), &Mcmc::new())?;
/// assert!((posterior.parameter("rate")?.mean() - 0.4).abs() < 0.01);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// It has the usual lives, the prior's density for comparison, and a prediction of the stress if it has one.
///
/// ```
/// # use ssr_core::*;
/// let posterior = OneSample::new(Exponential, &sample![1, 2, 6]?).posterior(&Priors::gamma(1.0, 1.0), &Mcmc::new())?;
/// assert!(!posterior.lives(0.95)?.is_empty());
/// assert!(posterior.prior_density(&Quantity::parameter("rate"), &[0.5]).is_some());
/// let model = StressStrength::new().strength(Exponential, &sample![2, 4]?).stress(Exponential, &sample![0.5, 1.5]?);
/// let both = model.posterior(&Priors::new(), &Mcmc::new())?;
/// assert!(both.predict()?.reliability_against(&both.predict_stress()?)?.mean() > 0.5);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Posterior {
    model: Model,
    pub(crate) priors: Vec<Prior>,
    pub(crate) settings: Mcmc,
    run: Arc<Run>,
    /// Whether each prior is a default. A result saved in format 1 does not say.
    #[serde(default)]
    pub(crate) defaults: Option<Vec<bool>>,
    /// The warning, if the chains have mixed poorly.
    #[serde(skip)]
    mixing: Kept<Option<Warning>>,
}

short_debug!(Posterior, StressStrengthPosterior);

impl Posterior {
    pub(crate) fn new(model: Model, priors: &Priors, settings: &Mcmc) -> Result<Self> {
        Self::under(
            priors.resolve(&model)?,
            Some(priors.defaults(&model)?),
            model,
            settings,
        )
    }

    pub(crate) fn under(
        priors: Vec<Prior>,
        defaults: Option<Vec<bool>>,
        model: Model,
        settings: &Mcmc,
    ) -> Result<Self> {
        ensure!(
            !model.is_by_spacings(),
            NotApplicable,
            "a posterior needs the likelihood, and works where it has no maximum: leave out \
             by_spacings"
        );
        let flags = defaults
            .clone()
            .unwrap_or_else(|| vec![false; priors.len()]);
        let mut run = run(&model, &priors, &flags, settings)?;
        let about_priors = defaults::caution(&model, &flags)
            .or_else(|| defaults::conflict(&model, &flags, &run.draws));
        run.warnings.splice(0..0, model.data_warnings());
        run.warnings.extend(about_priors);
        Ok(Self {
            run: Arc::new(run),
            model,
            priors,
            defaults,
            settings: settings.threads(0),
            mixing: Kept::default(),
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

    /// Whether default priors among those were multiplied by factors that keep them from creating reliability.
    pub fn has_adjusted_priors(&self) -> bool {
        self.run.is_adjusted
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

    /// The batches' random effects in one draw. Without batches there are none.
    pub(crate) fn effects(&self, draw: usize) -> &[f64] {
        let batches = self.run.effects.len() / self.count();
        &self.run.effects[draw * batches..][..batches]
    }

    /// The posterior of which a quantity is asked: this one, or one in which the standardised effects of
    /// the batches that it names are parameters too.
    pub(crate) fn focused_on(&self, quantity: &Quantity) -> Result<Cow<'_, Self>> {
        let (Some(model), Some(batches)) = (self.model.focused_on(quantity)?, self.model.batches())
        else {
            return Ok(Cow::Borrowed(self));
        };
        let named = &model.named_batches()[self.model.named_batches().len()..];
        let mut draws = Vec::new();
        for draw in 0..self.count() {
            let spread = batches.spread.value(self.row(draw)).max(f64::MIN_POSITIVE);
            draws.extend_from_slice(self.row(draw));
            draws.extend(
                named
                    .iter()
                    .map(|&batch| self.effects(draw)[batch] / spread),
            );
        }
        let priors = self
            .priors
            .iter()
            .copied()
            .chain(named.iter().map(|_| Prior::normal(0.0, 1.0)))
            .collect();
        let run = Arc::new(Run {
            draws,
            ..Run::clone(&self.run)
        });
        Ok(Cow::Owned(Self {
            model,
            priors,
            settings: self.settings,
            run,
            defaults: None,
            mixing: Kept::default(),
        }))
    }

    pub(crate) fn mark(&self) -> RunMark {
        RunMark::of(self.run.draws.iter().copied())
    }

    fn column(&self, index: usize) -> Draws {
        let free = &self.model.parameters()[index];
        let scale = Scale::of(&free.parameter);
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
        .of_run(self.mark())
    }

    /// The same, with the moments that exist. Only an improper prior can leave a parameter without them.
    fn checked_column(&self, index: usize) -> Draws {
        let draws = self.column(index);
        let target = draws
            .quantity()
            .resolve(self.model())
            .ok()
            .filter(|_| self.priors[index] == Prior::reciprocal());
        let moments = target.map_or(2, |target| self.moments(&target));
        draws.with_moments(moments)
    }

    /// The draws of one parameter.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let model = OneSample::new(Exponential, &sample![2, 4]?);
    /// let posterior = model.posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?; // Gamma(3, 10)
    /// assert!((posterior.parameter("rate")?.mean() - 0.3).abs() < 0.01);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the parameter is unknown or fixed.
    pub fn parameter(&self, name: &str) -> Result<Draws> {
        Ok(self.checked_column(self.model.parameters().free_index(name)?))
    }

    /// The draws of every free parameter.
    pub fn parameters(&self) -> Vec<Draws> {
        (0..self.priors.len())
            .map(|index| self.checked_column(index))
            .collect()
    }

    /// The draws of any quantity.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let model = OneSample::new(Exponential, &sample![2, 4]?);
    /// let posterior = model.posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?; // Gamma(3, 10)
    /// assert!((posterior.draws_of(&Quantity::survival(10.0))?.mean() - 0.125).abs() < 0.01);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the model has no such quantity, or some draw is too extreme to give it a value.
    pub fn draws_of(&self, quantity: &Quantity) -> Result<Draws> {
        let mut failures = self.warnings();
        failures.retain(|one| matches!(one.kind, WarningKind::PoorMixing | WarningKind::Ridge));
        Ok(self.unjudged_draws_of(quantity)?.inheriting(&failures))
    }

    /// The same with no warnings, which spares a study the diagnosis of every run.
    pub(crate) fn unjudged_draws_of(&self, quantity: &Quantity) -> Result<Draws> {
        let posterior = self.focused_on(quantity)?;
        let target = quantity
            .resolve(posterior.model())?
            .for_draws_around(&posterior.typical());
        let draws = Draws::new(
            quantity,
            target.scale,
            self.settings.draws,
            posterior.each(&target, Target::value)?,
        );
        Ok(draws
            .of_run(self.mark())
            .with_moments(posterior.moments(&target)))
    }

    /// How many of a quantity's first two moments exist.
    ///
    /// Far out along each parameter, it asks whether the quantity grows faster than the posterior falls.
    /// A lognormal's mean does so in its sigma, however many the data.
    pub(crate) fn moments(&self, target: &Target) -> u8 {
        /// How far out, in natural units or factors of e.
        const FAR: f64 = 24.0;
        /// A log density this far down is falling faster than any power.
        const VANISHED: f64 = 1e9;
        // A user's closure may not be able to bear such values.
        if target.scale == Scale::Logit || target.quantity.is_closure() {
            return 2;
        }
        let likelihood = self.model.likelihood();
        let centre = self.row(0);
        let mut moments = 2;
        for (index, free) in likelihood.parameters().iter().enumerate() {
            let prior = &self.priors[index];
            let axis = match (free.parameter.domain(), free.parameter.ends()) {
                (Domain::Real, _) => Axis::Linear(likelihood.real_unit(index)),
                (Domain::Bounded, [low, high]) => Axis::Between(low, high),
                _ => Axis::Log,
            };
            let probe = |distance: f64| {
                let mut point = Vector::of(centre);
                let u = axis.coordinate(centre[index]) + distance;
                point[index] = axis.value(u);
                let log_density = likelihood.at(&point) + log_prior(prior, axis, u, point[index]);
                (log_density, target.value(&point).abs().ln())
            };
            let (log_here, size_here) = probe(0.0);
            for (log_far, size_far) in [-FAR, FAR]
                .map(probe)
                .into_iter()
                .filter(|(log, _)| *log > log_here - VANISHED)
            {
                let outgrows = |order: u8| {
                    log_far + f64::from(order) * size_far
                        > log_here + f64::from(order) * size_here + 1.0
                };
                let is_far_larger = size_far > size_here + 0.5 * FAR || size_far == f64::INFINITY;
                moments = (1..=2)
                    .find(|&order| is_far_larger && (outgrows(order) || size_far == f64::INFINITY))
                    .map_or(moments, |order| moments.min(order - 1));
            }
        }
        moments
    }

    /// Each parameter's median over a few draws.
    pub(crate) fn typical(&self) -> Vec<f64> {
        const FEW: usize = 31;
        let median = |index: usize| {
            let mut values: [f64; FEW] =
                std::array::from_fn(|i| self.row(i * self.count() / FEW)[index]);
            *values.select_nth_unstable_by(FEW / 2, f64::total_cmp).1
        };
        (0..self.priors.len()).map(median).collect()
    }

    fn each<'a>(&self, target: &Target<'a>, f: fn(&Target<'a>, &[f64]) -> f64) -> Result<Vec<f64>> {
        let threads = usize::from(target.powers_in_ratio().is_some() || target.index.is_some());
        let part = |draws: std::ops::Range<usize>| {
            draws
                .map(|draw| f(target, self.row(draw)))
                .collect::<Vec<_>>()
        };
        let values = parallel::map_chunks(0..self.count(), 500, threads, part).concat();
        if let Some(draw) = values.iter().position(|x| x.is_nan()) {
            target.explain(self.row(draw))?;
        }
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
    /// `None` if the priors are improper or too flat to simulate, and for a closure of your own.
    pub fn prior_density(&self, quantity: &Quantity, at: &[f64]) -> Option<Vec<f64>> {
        let target = quantity.resolve(&self.model).ok()?.for_draws();
        // The priors reach far beyond the draws, where a user's closure may fail, and where a design would take long.
        if quantity.is_closure() || (target.index.is_none() && self.model.design().is_some()) {
            return None;
        }
        if let Some(index) = target.index {
            return Some(
                at.iter()
                    .copied()
                    .map(self.priors[index].density(&target.parameters[index].parameter)?)
                    .collect(),
            );
        }
        if let Some(ratio) = target
            .ratio
            .and_then(|(i, j)| Prior::ratio(&self.priors[i], &self.priors[j]))
        {
            return Some(at.iter().map(|&r| ratio.density(r)).collect());
        }
        let rows: Vec<Vector> = prior_draws(&self.model, &self.priors, 2000, self.settings.seed)
            .ok()?
            .into_iter()
            .collect::<Result<_>>()
            .ok()?;
        let values = parallel::map(rows.len(), 0, |i| target.value(&rows[i]));
        Some(Draws::new(quantity, target.scale, values.len(), values).density(at))
    }

    /// The warnings that need no diagnostics.
    pub(crate) fn early_warnings(&self) -> &[Warning] {
        &self.run.warnings
    }

    /// Reasons to read the posterior with care, poor mixing of any parameter among them.
    pub fn warnings(&self) -> Vec<Warning> {
        let mixing = self.mixing.get_or_init(|| {
            let diagnostics = parallel::map(self.priors.len(), 0, |index| {
                self.column(index).diagnostics()
            });
            Diagnostics::warning(self.model.free_parameters().into_iter().zip(&diagnostics))
        });
        self.run
            .warnings
            .iter()
            .cloned()
            .chain(mixing.clone())
            .collect()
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
        let free = self.model.parameters();
        ensure!(
            !free.is_empty()
                && self.priors.len() == free.len()
                && self
                    .defaults
                    .as_ref()
                    .is_none_or(|flags| flags.len() == free.len())
                && self.run.draws.len() == self.settings.chains * self.settings.draws * free.len()
                && self.run.effects.len()
                    == self.count() * self.model.batches().map_or(0, |batches| batches.count()),
            InvalidInput,
            "the draws do not match the model and the settings"
        );
        self.priors
            .iter()
            .zip(free.iter())
            .try_for_each(|(prior, free)| prior.check(&free.parameter))?;
        self.run
            .draws
            .iter()
            .zip(free.iter().cycle())
            .try_for_each(|(&value, free)| free.parameter.check(value))
    }
}

/// The posterior of a stress-strength model or of a design: R, and everything that a [`Posterior`] has.
///
/// ```
/// # use ssr_core::*;
/// let (x, y) = (sample![2, 4]?, sample![0.5, 1.5]?);
/// let model = StressStrength::new().strength(Exponential, &x).stress(Exponential, &y);
/// let posterior = model.posterior(&Priors::reciprocal(), &Mcmc::new())?;
/// assert!((posterior.reliability().median() - 0.75).abs() < 0.02);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct StressStrengthPosterior {
    posterior: Posterior,
    logits: Arc<[f64]>,
}

impl StressStrengthPosterior {
    pub(crate) fn new(posterior: Posterior) -> Result<Self> {
        let quantity = Quantity::reliability();
        let logits = posterior.each(
            &quantity
                .resolve(posterior.model())?
                .for_draws_around(&posterior.typical()),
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
        .of_run(self.mark())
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
            self.model.has_reliability() && self.logits.len() == self.count(),
            InvalidInput,
            "the draws of R do not match the others"
        );
        Ok(())
    }
}
