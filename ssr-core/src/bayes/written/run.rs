//! Runs the chains of a written model, and keeps their draws.

use super::coordinates::values_of_coordinates;
use super::warm_up::{Plan, WarmChain};
use crate::bayes::Mcmc;
use crate::bayes::sampler::nuts::Transition;
use crate::error::{Result, ensure, limits};
use crate::numeric::parallel;
use crate::numeric::random::Stream;
use crate::numeric::watch::Task;
use serde::{Deserialize, Serialize};

/// What the sampler did on the way to one draw of a [`ModelPosterior`](crate::ModelPosterior).
///
/// ```
/// use ssr_core::{BayesModel, Mcmc};
/// let posterior = BayesModel::new("z ~ Normal(0, 1)")?.posterior(&Mcmc::new())?;
/// assert!(posterior.sampler_statistics().iter().all(|draw| !draw.diverged));
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SamplerStatistics {
    /// Whether the trajectory broke down. With thinning, whether any since the last draw did.
    pub diverged: bool,
    /// Whether the trajectory was cut off at its greatest length, before it turned.
    pub cut_short: bool,
    /// How often the trajectory was doubled.
    pub tree_depth: u32,
    /// How many gradients it took.
    pub gradients: u32,
    /// The size of its steps, in coordinates in which the posterior is about standard normal.
    pub step_size: f64,
    /// The mean Metropolis probability of its points.
    pub acceptance: f64,
    /// The energy at the draw.
    pub energy: f64,
    /// The log posterior there, in the sampler's coordinates.
    pub ln_density: f64,
}

/// The draws of one chain, or of all of them one after another.
#[derive(Default)]
pub(super) struct Run {
    /// One list for each parameter, and then for each reported definition.
    pub columns: Vec<Vec<f64>>,
    pub statistics: Vec<SamplerStatistics>,
    /// The parameters at the first few impossible points that ended a trajectory.
    pub impossible: Vec<Vec<f64>>,
}

impl WarmChain {
    /// Step sizes vary a little, so that no length of trajectory is always just wrong.
    pub fn advance(&mut self, stream: &mut Stream) -> (f64, Transition) {
        const JITTER: f64 = 0.2;
        let step_size = self.step_size * (1.0 + JITTER * (2.0 * stream.uniform() - 1.0));
        (step_size, self.nuts.transition(step_size, stream))
    }
}

impl Plan<'_> {
    pub fn run(&self, settings: &Mcmc) -> Result<Run> {
        settings.check()?;
        let model = self.model;
        let statements = model.reported_statements().into_iter();
        let width: usize = statements.map(|one| model.reported_names(one).len()).sum();
        let values = width.saturating_mul(settings.chains * settings.draws);
        ensure!(
            values <= limits::MODEL_VALUES,
            Limit,
            "the draws of {width} parameters and definitions would be {values} numbers, past the \
             limit of {}: keep fewer draws, as in Mcmc::new().draws(500)",
            limits::MODEL_VALUES
        );
        let iterations = settings.burn_in + settings.draws * settings.thin;
        let task = Task::begin("Sampling the posterior", settings.chains * iterations);
        let warming = self.warm_up(settings, &task)?;
        let chains = parallel::map(settings.chains, settings.threads, |number| {
            let (chain, mut stream) = self.finish(&warming[number], settings.burn_in, &task);
            self.draw(chain, width, settings, &mut stream, &task)
        });
        let mut chains = chains.into_iter().collect::<Result<Vec<Run>>>()?;
        let mut whole = Run::default();
        for place in 0..width {
            // Each chain gives its memory back as it goes, so that the draws are never held twice.
            let parts = chains
                .iter_mut()
                .map(|chain| std::mem::take(&mut chain.columns[place]));
            whole.columns.push(Vec::from_iter(parts).concat());
        }
        for chain in chains {
            whole.statistics.extend(chain.statistics);
            whole.impossible.extend(chain.impossible);
        }
        Ok(whole)
    }

    fn draw(
        &self,
        mut chain: WarmChain,
        width: usize,
        settings: &Mcmc,
        stream: &mut Stream,
        task: &Task,
    ) -> Result<Run> {
        const IMPOSSIBLE_KEPT: usize = 3;
        let mut values = values_of_coordinates(self.model, &chain.placements)?;
        let mut run = Run {
            columns: (0..width)
                .map(|_| Vec::with_capacity(settings.draws))
                .collect(),
            ..Run::default()
        };
        let mut diverged = false;
        for iteration in 0..settings.draws * settings.thin {
            task.tick(iteration);
            let (step_size, transition) = chain.advance(stream);
            diverged |= transition.has_diverged;
            if let Some(point) = transition
                .impossible
                .filter(|_| run.impossible.len() < IMPOSSIBLE_KEPT)
            {
                let all = values.at(&chain.nuts.target.unwhitened(&point));
                run.impossible.push(all[..self.model.dimension()].to_vec());
            }
            if !(iteration + 1).is_multiple_of(settings.thin) {
                continue;
            }
            for (column, &value) in run.columns.iter_mut().zip(values.at(&chain.position())) {
                column.push(value);
            }
            run.statistics.push(SamplerStatistics {
                diverged: std::mem::take(&mut diverged),
                cut_short: transition.is_cut_short,
                tree_depth: transition.doublings,
                gradients: transition.gradients,
                step_size,
                acceptance: transition.acceptance,
                energy: transition.energy,
                ln_density: transition.ln_density,
            });
        }
        Ok(run)
    }
}
