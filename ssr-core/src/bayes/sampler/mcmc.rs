//! The settings of a posterior sample, and the choice of sampler for each block of a model.

use super::density::Density;
use super::gibbs;
use super::metropolis;
use super::tabulated::Tabulated;
use crate::bayes::Prior;
use crate::bayes::prior::propriety;
use crate::error::{Result, Warning, ensure, limits};
use crate::model::Model;
use crate::numeric::optimize::Optimum;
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
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mcmc {
    pub(crate) chains: usize,
    pub(crate) draws: usize,
    pub(crate) burn_in: usize,
    pub(crate) thin: usize,
    pub(crate) seed: u64,
    sampler: Sampler,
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
}

enum Engine {
    Conjugate,
    Table(Tabulated),
    Metropolis,
    Gibbs,
}

struct Block<'a> {
    density: Density<'a>,
    mode: Optimum,
    engine: Engine,
}

impl Block<'_> {
    /// Fills in this block's parameters, and gives the acceptance rate if anything can be rejected.
    fn sample(
        &self,
        settings: &Mcmc,
        stream: &mut Stream,
        draws: &mut [f64],
        task: &Task,
    ) -> Option<f64> {
        let Self {
            density,
            mode,
            engine,
        } = self;
        match engine {
            Engine::Conjugate => {
                let point = density.space.at(&[]);
                draws
                    .chunks_exact_mut(point.free.len())
                    .enumerate()
                    .for_each(|(index, draw)| {
                        task.tick(index);
                        density.complete(&point.free, point.rates, stream, draw);
                    });
            }
            Engine::Table(marginal) => marginal.sample(density, stream, draws, task),
            Engine::Metropolis => {
                return Some(metropolis::sample(
                    &mut density.walk(draws),
                    mode,
                    settings,
                    stream,
                    task,
                ));
            }
            Engine::Gibbs => {
                return Some(gibbs::sample(density, mode, settings, stream, draws, task));
            }
        }
        None
    }

    /// The iterations of one chain.
    fn iterations(&self, settings: &Mcmc) -> usize {
        match self.engine {
            Engine::Conjugate | Engine::Table(_) => settings.draws,
            Engine::Metropolis | Engine::Gibbs => settings.burn_in + settings.draws * settings.thin,
        }
    }

    fn description(&self) -> &'static str {
        match (&self.engine, self.density.has_conjugate_powers()) {
            (Engine::Conjugate, _) => "independent conjugate draws",
            (Engine::Table(_), true) => {
                "independent draws from the tabulated marginal, then conjugate draws"
            }
            (Engine::Table(_), false) => "independent draws from the tabulated posterior",
            (Engine::Metropolis, true) => {
                "Metropolis-Hastings with the conjugate parameters integrated out"
            }
            (Engine::Metropolis, false) => "Metropolis-Hastings",
            (Engine::Gibbs, _) => "plain Metropolis within Gibbs",
        }
    }
}

/// What sampling gives.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Run {
    /// One row of free parameters per draw, chain after chain.
    pub draws: Vec<f64>,
    pub method: String,
    pub acceptance: Option<f64>,
    pub warnings: Vec<Warning>,
}

pub(crate) fn run(model: &Model, priors: &[Prior], settings: &Mcmc) -> Result<Run> {
    settings.check()?;
    ensure!(
        !priors.is_empty(),
        NotApplicable,
        "every parameter is fixed, so there is no posterior: leave one free"
    );
    let mut blocks = Vec::new();
    let mut warnings = Vec::new();
    for sides in model
        .structure
        .blocks()
        .filter(|sides| model.structure.used_by(sides.clone()).next().is_some())
    {
        let mut density = Density::new(model.likelihood(), sides, priors);
        let (mut mode, warning) = propriety::checked_mode(&density)?;
        // A table interpolates between nodes, which a centred power would not survive.
        let tabulable = warning.is_none()
            && density
                .space
                .coordinates
                .iter()
                .all(|own| !density.space.treats(own.index));
        let engine = match settings.sampler {
            _ if density.dimension() == 0 => Engine::Conjugate,
            Sampler::Auto if tabulable => {
                Tabulated::new(&density, &mode, 400, 0.01).map_or(Engine::Metropolis, Engine::Table)
            }
            Sampler::Auto | Sampler::Metropolis => Engine::Metropolis,
            Sampler::PlainGibbs => Engine::Gibbs,
        };
        if matches!(engine, Engine::Metropolis) && warning.is_none() && density.straighten() {
            mode = density.mode()?;
        }
        warnings.extend(warning);
        blocks.push(Block {
            density,
            mode,
            engine,
        });
    }
    let per_chain: usize = blocks.iter().map(|block| block.iterations(settings)).sum();
    let task = Task::begin("Sampling the posterior", settings.chains * per_chain);
    let chains = parallel::map(settings.chains, settings.threads, |chain| {
        let mut draws = vec![0.0; settings.draws * priors.len()];
        let mut stream = Stream::new(settings.seed, Purpose::Chain, &[chain as u64]);
        let rates: Vec<f64> = blocks
            .iter()
            .filter_map(|block| block.sample(settings, &mut stream, &mut draws, &task))
            .collect();
        (draws, rates)
    });
    let (draws, rates): (Vec<Vec<f64>>, Vec<Vec<f64>>) = chains.into_iter().unzip();
    let mut methods: Vec<&str> = blocks.iter().map(Block::description).collect();
    methods.dedup();
    let acceptance = Some(rates.concat())
        .filter(|rates| !rates.is_empty())
        .map(|rates| crate::numeric::stats::mean(&rates));
    Ok(Run {
        draws: draws.concat(),
        method: methods.join("; "),
        acceptance,
        warnings,
    })
}
