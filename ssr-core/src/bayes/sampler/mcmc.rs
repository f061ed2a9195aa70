//! The settings of a posterior sample.

use crate::error::{Result, limits};
use crate::numeric::parallel;
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::watch::Task;
use serde::{Deserialize, Serialize};

/// How to sample the parameters that have no conjugate draw.
///
/// ```
/// # use ssr_core::*;
/// let plain = Mcmc::new().sampler(Sampler::PlainGibbs);
/// let posterior = OneSample::new(Weibull, &sample![3, 5, 6]?).posterior(&Priors::new(), &plain)?;
/// assert!(posterior.method().contains("Gibbs"));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Sampler {
    /// Independent draws from a table if only one such parameter is left, and otherwise `Metropolis`.
    #[default]
    Auto,
    /// Self-tuning Metropolis-Hastings, with the conjugate powers integrated out.
    Metropolis,
    /// One parameter at a time, as in the papers. It mixes badly when parameters are correlated.
    PlainGibbs,
}

/// The settings of a posterior sample. The default is 4 chains of 2,500 draws after a burn-in of 1,000.
///
/// ```
/// use ssr_core::{Mcmc, OneSample, Priors, Weibull, sample};
/// let settings = Mcmc::new().chains(2).draws(500).seed(7);
/// let posterior = OneSample::new(Weibull, &sample![3, 5, 6, 9]?).posterior(&Priors::new(), &settings)?;
/// assert_eq!(posterior.parameter("shape")?.values().len(), 1000);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// The draws do not depend on the number of threads.
///
/// ```
/// # use ssr_core::*;
/// let model = OneSample::new(Weibull, &sample![3, 5, 6, 9]?);
/// let [one, two] = [1, 2].map(|threads| model.posterior(&Priors::new(), &Mcmc::new().threads(threads)));
/// assert_eq!(one?.parameter("shape")?.mean(), two?.parameter("shape")?.mean());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mcmc {
    pub(crate) chains: usize,
    pub(crate) draws: usize,
    pub(crate) burn_in: usize,
    pub(crate) thin: usize,
    pub(crate) seed: u64,
    pub(crate) sampler: Sampler,
    #[serde(skip)]
    pub(crate) threads: usize,
}

impl Default for Mcmc {
    fn default() -> Self {
        Self {
            chains: 4,
            draws: 2500,
            burn_in: 1000,
            thin: 1,
            seed: 0,
            sampler: Sampler::Auto,
            threads: 0,
        }
    }
}

impl Mcmc {
    /// The default settings, with seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// With this many chains.
    pub fn chains(&self, chains: usize) -> Self {
        Self { chains, ..*self }
    }

    /// Keeping this many draws from each chain.
    pub fn draws(&self, draws: usize) -> Self {
        Self { draws, ..*self }
    }

    /// Tuning for this many iterations, which are then discarded.
    pub fn burn_in(&self, burn_in: usize) -> Self {
        Self { burn_in, ..*self }
    }

    /// Running this many iterations for each draw that is kept.
    pub fn thin(&self, thin: usize) -> Self {
        Self { thin, ..*self }
    }

    /// With this seed.
    pub fn seed(&self, seed: u64) -> Self {
        Self { seed, ..*self }
    }

    /// With this sampler.
    pub fn sampler(&self, sampler: Sampler) -> Self {
        Self { sampler, ..*self }
    }

    /// On this many threads; 0 means every core. The result does not depend on it.
    pub fn threads(&self, threads: usize) -> Self {
        Self { threads, ..*self }
    }

    /// Runs `chain` for each chain, with its own random numbers, and gives the results in order.
    pub(crate) fn each_chain<T: Send>(
        &self,
        chain: &(dyn Fn(&mut Stream, &Task) -> T + Sync),
    ) -> Vec<T> {
        let task = Task::begin(
            "Sampling the posterior",
            self.chains * (self.burn_in + self.draws * self.thin),
        );
        parallel::map(self.chains, self.threads, |number| {
            chain(
                &mut Stream::new(self.seed, Purpose::Chain, &[number as u64]),
                &task,
            )
        })
    }

    pub(crate) fn check(&self) -> Result<()> {
        limits::check("the number of chains", self.chains, 1, limits::CHAINS)?;
        limits::check(
            "the number of draws per chain",
            self.draws,
            10,
            limits::DRAWS,
        )?;
        limits::check("the thinning", self.thin, 1, limits::DRAWS)?;
        let iterations = self
            .draws
            .saturating_mul(self.thin)
            .saturating_add(self.burn_in)
            .saturating_mul(self.chains);
        limits::check(
            "chains × (burn-in + draws × thinning)",
            iterations,
            1,
            limits::DRAWS,
        )
    }

    /// Refuses a sample whose draws for so many groups would not fit in memory.
    pub(crate) fn check_room_for(&self, groups: usize) -> Result<()> {
        const MOST_VALUES: usize = 50_000_000;
        self.check()?;
        limits::check(
            "groups × chains × draws",
            groups * self.chains * self.draws,
            0,
            MOST_VALUES,
        )
    }
}
