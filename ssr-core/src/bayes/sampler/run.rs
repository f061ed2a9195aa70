//! Sampling a model's posterior: each independent block gets the sampler that suits it.

use super::batches::BatchSampler;
use super::density::Density;
use super::mcmc::{Mcmc, Sampler};
use super::tabulated::Tabulated;
use super::{gibbs, metropolis};
use crate::bayes::Prior;
use crate::bayes::prior::propriety;
use crate::error::{Result, Warning, ensure};
use crate::model::Model;
use crate::numeric::optimize::Optimum;
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::watch::Task;
use crate::numeric::{parallel, stats};
use serde::{Deserialize, Serialize};

/// What sampling gives.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Run {
    /// One row of free parameters per draw, chain after chain.
    pub draws: Vec<f64>,
    /// If there are batches: one row of their random effects per draw.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub effects: Vec<f64>,
    /// Whether the default priors had an adjustment.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_adjusted: bool,
    pub method: String,
    pub acceptance: Option<f64>,
    pub warnings: Vec<Warning>,
}

enum Engine<'a> {
    Conjugate,
    Table(Tabulated),
    Metropolis,
    Gibbs,
    Batches(Box<BatchSampler<'a>>),
}

/// One block, ready to be sampled.
struct Prepared<'a> {
    density: Density<'a>,
    mode: Optimum,
    engine: Engine<'a>,
}

/// One chain's share of a [`Run`].
struct ChainRun {
    draws: Vec<f64>,
    effects: Vec<f64>,
    /// One for each block in which proposals can be rejected.
    acceptance_rates: Vec<f64>,
}

impl<'a> Prepared<'a> {
    fn new(
        mut density: Density<'a>,
        is_default: &[bool],
        settings: &Mcmc,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let space = &density.space;
        if let [term] = space.likelihood.terms_of(space.block)
            && let Some(batches) = term.batches()
        {
            settings.check_room_for(batches.count())?;
            propriety::check_improper_priors(&density)?;
            let (sampler, mode) = BatchSampler::fitted(&density, batches, is_default)?;
            return Ok(Self {
                density,
                mode,
                engine: Engine::Batches(Box::new(sampler)),
            });
        }

        let (mut mode, ridge) = propriety::checked_mode(&density)?;
        // A table interpolates between nodes, which a centred power would not survive.
        let is_tabulable = ridge.is_none()
            && space
                .coordinates
                .iter()
                .all(|coordinate| !space.treats(coordinate.index));
        let engine = match settings.sampler {
            _ if density.dimension() == 0 => Engine::Conjugate,
            Sampler::Auto if is_tabulable => {
                Tabulated::new(&density, &mode, 400, 0.01).map_or(Engine::Metropolis, Engine::Table)
            }
            Sampler::Auto | Sampler::Metropolis => Engine::Metropolis,
            Sampler::PlainGibbs => Engine::Gibbs,
        };
        if matches!(engine, Engine::Metropolis) && ridge.is_none() && density.straighten() {
            mode = density.mode()?;
        }
        warnings.extend(ridge);
        Ok(Self {
            density,
            mode,
            engine,
        })
    }

    /// Fills in this block's parameters.
    fn sample(
        &self,
        settings: &Mcmc,
        stream: &mut Stream,
        chain: &mut ChainRun,
        task: &Task,
    ) -> Result<()> {
        let Self {
            density,
            mode,
            engine,
        } = self;
        let ChainRun {
            draws,
            effects,
            acceptance_rates,
        } = chain;
        match engine {
            Engine::Conjugate => {
                let point = density.space.at(&[]);
                for (number, draw) in draws.chunks_exact_mut(point.free.len()).enumerate() {
                    task.tick(number);
                    density.complete(&point.free, &point.rates, stream, draw);
                }
            }
            Engine::Table(marginal) => marginal.sample(density, stream, draws, task),
            Engine::Metropolis => {
                let mut walk = density.walk(draws);
                acceptance_rates.push(metropolis::sample(&mut walk, mode, settings, stream, task));
                walk.check()?;
            }
            Engine::Gibbs => {
                acceptance_rates.push(gibbs::sample(density, mode, settings, stream, draws, task))
            }
            Engine::Batches(sampler) => {
                acceptance_rates.push(metropolis::sample(
                    &mut sampler.walk(draws, effects),
                    mode,
                    settings,
                    stream,
                    task,
                ));
            }
        }
        Ok(())
    }

    /// The iterations of one chain.
    fn iterations(&self, settings: &Mcmc) -> usize {
        match self.engine {
            Engine::Conjugate | Engine::Table(_) => settings.draws,
            _ => settings.burn_in + settings.draws * settings.thin,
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
            (Engine::Batches(_), _) => {
                "Metropolis-Hastings within Gibbs, on standardised batch effects"
            }
        }
    }
}

pub(crate) fn run(
    model: &Model,
    priors: &[Prior],
    is_default: &[bool],
    settings: &Mcmc,
) -> Result<Run> {
    settings.check()?;
    ensure!(
        !priors.is_empty(),
        NotApplicable,
        "every parameter is fixed, so there is no posterior: leave one free"
    );
    let mut warnings = Vec::new();
    let blocks = model
        .structure()
        .blocks
        .iter()
        .filter(|block| !block.uses.is_empty());
    let blocks: Vec<Prepared> = blocks
        .map(|block| {
            Prepared::new(
                Density::with_defaults(model.likelihood(), block, priors, is_default),
                is_default,
                settings,
                &mut warnings,
            )
        })
        .collect::<Result<_>>()?;

    let per_chain: usize = blocks.iter().map(|block| block.iterations(settings)).sum();
    let task = Task::begin("Sampling the posterior", settings.chains * per_chain);
    let chains = parallel::map(settings.chains, settings.threads, |number| {
        let mut chain = ChainRun {
            draws: vec![0.0; settings.draws * priors.len()],
            effects: Vec::new(),
            acceptance_rates: Vec::new(),
        };
        let mut stream = Stream::new(settings.seed, Purpose::Chain, &[number as u64]);
        blocks
            .iter()
            .try_for_each(|block| block.sample(settings, &mut stream, &mut chain, &task))
            .map(|()| chain)
    });
    let chains: Vec<ChainRun> = chains.into_iter().collect::<Result<_>>()?;
    let joined =
        |part: fn(&ChainRun) -> &[f64]| chains.iter().map(part).collect::<Vec<_>>().concat();

    let mut methods: Vec<&str> = blocks.iter().map(Prepared::description).collect();
    methods.dedup();
    let rates = joined(|chain| &chain.acceptance_rates);
    Ok(Run {
        draws: joined(|chain| &chain.draws),
        effects: joined(|chain| &chain.effects),
        is_adjusted: blocks.iter().any(|block| block.density.is_adjusted()),
        method: methods.join("; "),
        acceptance: (!rates.is_empty()).then(|| stats::mean(&rates)),
        warnings,
    })
}
