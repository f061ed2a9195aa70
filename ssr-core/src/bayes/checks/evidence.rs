//! The marginal likelihood, and the probabilities of models.

use super::comparable::{Candidate, Comparable};
use super::psis;
use crate::bayes::posterior::sampled::Posterior;
use crate::bayes::prior::single::Prior;
use crate::bayes::sampler::density::Density;
use crate::bayes::sampler::metropolis::Chain;
use crate::data::Stored;
use crate::error::{Result, Warning, WarningKind, check_positive, ensure, error, quoted};
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::special::ln_sum_exp;
use crate::numeric::stats::{normalised_weights, variance};
use crate::numeric::watch::Task;
use serde::{Deserialize, Serialize};

/// The iterations that fit the proposal to the posterior, and the draws from it.
const TUNING: usize = 4000;
const DRAWS: usize = 60_000;

/// The probability, or density, that a model with its priors gave to the data.
///
/// ```
/// use ssr_core::{Exponential, Mcmc, OneSample, Priors, sample};
/// let posterior = OneSample::new(Exponential, &sample![1]?).posterior(&Priors::gamma(1.0, 1.0), &Mcmc::new())?;
/// assert!((posterior.evidence()?.log_marginal_likelihood - 0.25_f64.ln()).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Evidence {
    /// The model's description.
    pub name: String,
    /// The log of the likelihood averaged over the priors, without combinatorial constants.
    pub log_marginal_likelihood: f64,
    /// Its Monte Carlo standard error; zero if it has a formula.
    pub error: f64,
    /// Each free parameter with its prior. A `BayesModel` has its priors in its text, and none here.
    pub priors: Vec<(String, Prior)>,
    /// Reasons to read it with care.
    pub warnings: Vec<Warning>,
}

impl Posterior {
    /// The marginal likelihood with its numerical error, by importance sampling from a Student-t fit.
    ///
    /// # Errors
    /// Unless every prior is stated and proper. The evidence depends on how wide the priors are, however
    /// many the data, and the defaults are centred on the data themselves.
    pub fn evidence(&self) -> Result<Evidence> {
        self.check_stated()?;
        let model = self.model();
        let mut evidence = Evidence {
            name: model.to_string(),
            log_marginal_likelihood: 0.0,
            error: 0.0,
            priors: self.priors(),
            warnings: Vec::new(),
        };
        let first_side = model.sides().first().map_or(0, |(side, _)| *side);
        for block in &model.structure().blocks {
            let mut stream = Stream::new(
                self.settings.seed,
                Purpose::Evidence,
                &[(block.terms.start + first_side) as u64],
            );
            let mut density = Density::new(model.likelihood(), block, &self.priors);
            density.straighten();
            evidence.log_marginal_likelihood += density.constant();
            if density.dimension() == 0 {
                evidence.log_marginal_likelihood += density.at(&[]);
            } else {
                evidence.add_integral(&density, &mut stream)?;
            }
        }
        ensure!(
            evidence.log_marginal_likelihood.is_finite(),
            Numerical,
            "the priors give the data no probability: widen them"
        );
        // A ridge that chains can miss, the proposal can miss too.
        evidence.warnings.extend(
            self.early_warnings()
                .iter()
                .filter(|warning| warning.kind == WarningKind::Ridge)
                .cloned(),
        );
        Ok(evidence)
    }

    /// The log of the marginal likelihood. [`Posterior::evidence`] also gives its numerical error.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let model = OneSample::new(Exponential, &sample![2, 4]?);
    /// let posterior = model.posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?; // Gamma(3, 10)
    /// assert!((posterior.log_marginal_likelihood()? - (4.0_f64 * 2.0 / 1000.0).ln()).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Posterior::evidence`].
    pub fn log_marginal_likelihood(&self) -> Result<f64> {
        Ok(self.evidence()?.log_marginal_likelihood)
    }

    fn check_stated(&self) -> Result<()> {
        let defaults = self.defaults.as_ref().ok_or_else(|| {
            error!(
                NotApplicable,
                "this saved posterior does not say whether its priors were stated, which the \
                 marginal likelihood needs: sample it again"
            )
        })?;
        let names = self.model().free_parameters();
        let which = |is_it: &dyn Fn(usize) -> bool| {
            quoted((0..names.len()).filter(|&i| is_it(i)).map(|i| names[i]))
        };
        ensure!(
            !defaults.contains(&true),
            NotApplicable,
            "the marginal likelihood needs stated, proper priors, since it depends on their \
             width, and the defaults are centred on the data: state a prior for {} with \
             Priors::new().set(…)",
            which(&|i| defaults[i])
        );
        ensure!(
            !self.priors.contains(&Prior::reciprocal()),
            NotApplicable,
            "the marginal likelihood needs stated, proper priors, and 1/θ is improper: give {} a \
             proper one",
            which(&|i| self.priors[i] == Prior::reciprocal())
        );
        Ok(())
    }
}

impl Evidence {
    fn add_integral(&mut self, density: &Density, stream: &mut Stream) -> Result<()> {
        let mode = density.mode()?;
        let task = Task::begin("Finding the evidence", TUNING + DRAWS);
        let shape = Chain::tuned(&mut density.walk(&mut []), &mode, TUNING, stream, &task).shape;
        let mut point = mode.point;
        let log_weight = |draw: usize| {
            task.tick(draw);
            let log_proposal = shape.jump(stream, &mut point);
            density.at(&point) - log_proposal
        };
        let mut logs: Vec<f64> = (0..DRAWS).map(log_weight).collect();
        self.log_marginal_likelihood +=
            ln_sum_exp(&logs) - (DRAWS as f64).ln() - shape.log_constant();
        let error = (DRAWS as f64 * variance(&normalised_weights(&logs))).sqrt();
        self.error = self.error.hypot(error);
        if error > 0.02 && psis::smooth(&mut logs).is_some_and(|k| k > 0.7) {
            let text = "A few draws carry most of the evidence, so its stated error may be far \
                        too small. Tighten the priors, or compare several seeds.";
            self.warnings = vec![Warning::new(WarningKind::Approximation, text)];
        }
        Ok(())
    }

    /// The Bayes factor for this model against another. Both must be for the same data.
    pub fn bayes_factor(&self, other: &Self) -> f64 {
        (self.log_marginal_likelihood - other.log_marginal_likelihood).exp()
    }
}

impl Stored for Evidence {
    const KIND: &'static str = "evidence";

    fn check(&self) -> Result<()> {
        ensure!(self.error >= 0.0, InvalidInput, "the error is negative");
        Ok(())
    }
}

/// One model in [`ModelProbabilities`].
///
/// ```
/// # use ssr_core::*;
/// let model = OneSample::new(Exponential, &sample![2, 4]?);
/// let posterior = model.posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?; // Gamma(3, 10)
/// let weighed = model_probabilities(&[&posterior, &posterior])?;
/// assert!((weighed.models[0].probability - 0.5).abs() < 1e-12);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WeighedModel {
    /// Its evidence.
    pub evidence: Evidence,
    /// Its probability before the data.
    pub prior_probability: f64,
    /// Its probability after them.
    pub probability: f64,
}

/// The probabilities of models for the same data, given that one of them is true.
///
/// ```
/// # use ssr_core::*;
/// let model = OneSample::new(Exponential, &sample![2, 4]?);
/// let posterior = model.posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?; // Gamma(3, 10)
/// let weighed = model_probabilities(&[&posterior, &posterior])?.with_prior_weights(&[3.0, 1.0])?;
/// assert!((weighed.models[0].probability - 0.75).abs() < 1e-12);
/// # Ok::<(), Error>(())
/// ```
///
/// A quantity can be averaged over the models.
///
/// ```
/// # use ssr_core::*;
/// let (lives, priors) = (sample![3, 5, 6, 9]?, Priors::gamma(2.0, 0.5));
/// let weibull = OneSample::new(Weibull, &lives).posterior(&priors, &Mcmc::new())?;
/// let exponential = OneSample::new(Exponential, &lives).posterior(&priors, &Mcmc::new())?;
/// let both = [&weibull, &exponential];
/// assert!(model_probabilities(&both)?.average(&both, &Quantity::b10())?.median() < 5.0);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ModelProbabilities {
    /// The models, in the order given.
    pub models: Vec<WeighedModel>,
}

/// Weighs posteriors for the same data by their evidence, with all equally likely beforehand.
///
/// ```
/// use ssr_core::{Exponential, Mcmc, OneSample, Priors, model_probabilities, sample};
/// let model = OneSample::new(Exponential, &sample![1]?);
/// let [near, far] = [1.0, 9.0].map(|rate| model.posterior(&Priors::gamma(1.0, rate), &Mcmc::new()));
/// let weighed = model_probabilities(&[&near?, &far?])?;
/// assert!((weighed.models[0].probability - 0.25 / (0.25 + 0.09)).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// # Errors
/// If the data differ, or as [`Posterior::evidence`].
pub fn model_probabilities<P: Comparable>(posteriors: &[&P]) -> Result<ModelProbabilities> {
    weigh(&Vec::from_iter(
        posteriors.iter().map(|one| P::candidate(one)),
    ))
}

pub(crate) fn weigh(all: &[Candidate]) -> Result<ModelProbabilities> {
    let mut models = Vec::new();
    for (name, one) in Candidate::distinct_names(all)?.into_iter().zip(all) {
        let evidence = one.evidence().map_err(|error| error.context(&name))?;
        models.push(WeighedModel {
            evidence: Evidence { name, ..evidence },
            prior_probability: 0.0,
            probability: 0.0,
        });
    }
    ModelProbabilities { models }.with_prior_weights(&vec![1.0; all.len()])
}

impl ModelProbabilities {
    /// With prior probabilities in proportion to these weights, one for each model.
    ///
    /// # Errors
    /// Unless there is one positive weight for each model.
    pub fn with_prior_weights(&self, weights: &[f64]) -> Result<Self> {
        let count = self.models.len();
        ensure!(
            weights.len() == count,
            InvalidInput,
            "there are {count} models but {} weights: give one for each",
            weights.len()
        );
        weights
            .iter()
            .try_for_each(|&weight| check_positive("a model's weight", weight))?;
        let logs: Vec<f64> = self
            .models
            .iter()
            .zip(weights)
            .map(|(model, weight)| model.evidence.log_marginal_likelihood + weight.ln())
            .collect();
        let mut weighed = self.clone();
        for ((model, weight), probability) in weighed
            .models
            .iter_mut()
            .zip(weights)
            .zip(normalised_weights(&logs))
        {
            model.prior_probability = weight / weights.iter().sum::<f64>();
            model.probability = probability;
        }
        Ok(weighed)
    }
}

impl Stored for ModelProbabilities {
    const KIND: &'static str = "model_probabilities";

    fn check(&self) -> Result<()> {
        ensure!(!self.models.is_empty(), InvalidInput, "there are no models");
        self.models
            .iter()
            .try_for_each(|model| model.evidence.check())
    }
}
