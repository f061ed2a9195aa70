//! The simulated experiments, and how often each method's one-sided 95% bound holds in them.

mod batches;
mod one_sample;
mod parts;
mod regression;
mod two_samples;
mod wider;

use ssr_notebook::prelude::*;

const LEVEL: f64 = 0.95;

/// One row of the table.
pub struct Experiment {
    pub design: &'static str,
    /// In each sample, or in the whole of a regression.
    pub units: usize,
    /// The quantity, in words.
    pub target: String,
    quantity: Quantity,
    truth: f64,
    /// Whether the bound is the one that averages over families.
    is_averaged: bool,
    /// Gives the model with the data of one replicate.
    simulate: Box<dyn Fn(u64) -> Result<Model>>,
}

pub fn experiments() -> Result<Vec<Experiment>> {
    Ok([
        two_samples::experiments()?,
        regression::experiments()?,
        one_sample::experiments()?,
        wider::experiments()?,
        batches::experiments()?,
        parts::experiments()?,
    ]
    .into_iter()
    .flatten()
    .collect())
}

/// How often a bound held, among the data sets for which there was one.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub held: usize,
    pub answered: usize,
}

impl Tally {
    fn add(&mut self, holds: Result<bool>) {
        self.answered += usize::from(holds.is_ok());
        self.held += usize::from(holds == Ok(true));
    }

    pub fn percent(&self) -> f64 {
        100.0 * self.held as f64 / self.answered as f64
    }
}

impl Experiment {
    /// How often the lower bound that the table leads with holds, and how often the profile likelihood's.
    pub fn of_fits(&self, replicates: u64) -> [Tally; 2] {
        let [mut headline, mut profile] = [Tally::default(); 2];
        for replicate in 0..replicates {
            let Ok(fit) = (self.simulate)(replicate).and_then(|model| model.fit()) else {
                continue;
            };
            let holds = |method| {
                fit.shows_above(&self.quantity, self.truth, method, LEVEL)
                    .map(|claims| !claims)
            };
            // With a third parameter a profile takes long, and no table gives one.
            if fit.headline() == Some(Headline::Calibrated) {
                profile.add(holds(Interval::Profile));
            }
            headline.add(match fit.headline() {
                _ if self.is_averaged => fit
                    .family_sensitivity_of(&self.quantity, LEVEL)
                    .map(|found| found.averaged.lower <= self.truth),
                // Testing the one true value is much quicker than finding the bound.
                Some(Headline::Calibrated) => holds(Interval::Calibrated),
                None => continue,
                Some(_) => self
                    .share_below(fit.model(), replicate)
                    .map(|share| share >= 1.0 - LEVEL),
            });
        }
        [headline, profile]
    }

    /// The default posterior's probability below the truth, from one short chain.
    fn share_below(&self, model: &Model, seed: u64) -> Result<f64> {
        let posterior = model.posterior(
            &Priors::new(),
            &Mcmc::new().chains(1).draws(1000).seed(seed),
        )?;
        Ok(posterior
            .draws_of(&self.quantity)?
            .probability_below(self.truth))
    }

    /// How often the default posterior's lower bound holds, and how often its upper one.
    pub fn of_posteriors(&self, replicates: u64) -> [Tally; 2] {
        let [mut lower, mut upper] = [Tally::default(); 2];
        for replicate in (0..replicates).filter(|_| !self.is_averaged) {
            let below =
                (self.simulate)(replicate).and_then(|model| self.share_below(&model, replicate));
            lower.add(below.clone().map(|share| share >= 1.0 - LEVEL));
            upper.add(below.map(|share| share <= LEVEL));
        }
        [lower, upper]
    }
}
