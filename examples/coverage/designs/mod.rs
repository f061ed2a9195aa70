//! The simulated experiments, and how often each method's one-sided 95% bound holds in them.

mod regression;
mod two_samples;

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
    /// Gives the model with the data of one replicate.
    simulate: Box<dyn Fn(u64) -> Result<Model>>,
}

pub fn experiments() -> Result<Vec<Experiment>> {
    Ok([two_samples::experiments()?, regression::experiments()?]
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
    /// How often the lower bound holds, by each of these methods.
    pub fn of_fits<const N: usize>(&self, methods: [Interval; N], replicates: u64) -> [Tally; N] {
        let mut tallies = [Tally::default(); N];
        for replicate in 0..replicates {
            let Ok(fit) = (self.simulate)(replicate).and_then(|model| model.fit()) else {
                continue;
            };
            for (tally, method) in tallies.iter_mut().zip(methods) {
                tally.add(
                    fit.shows_above(&self.quantity, self.truth, method, LEVEL)
                        .map(|claims| !claims),
                );
            }
        }
        tallies
    }

    /// How often the default posterior's lower bound holds, and how often its upper one.
    pub fn of_posteriors(&self, replicates: u64) -> [Tally; 2] {
        let [mut lower, mut upper] = [Tally::default(); 2];
        for replicate in 0..replicates {
            let settings = Mcmc::new().chains(1).draws(1000).seed(replicate);
            let posterior = (self.simulate)(replicate)
                .and_then(|model| model.posterior(&Priors::new(), &settings));
            let below = posterior.and_then(|found| {
                Ok(found
                    .draws_of(&self.quantity)?
                    .probability_below(self.truth))
            });
            lower.add(below.clone().map(|share| share >= 1.0 - LEVEL));
            upper.add(below.map(|share| share <= LEVEL));
        }
        [lower, upper]
    }
}
