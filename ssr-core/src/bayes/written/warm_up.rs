//! The warm-up of one chain. After each of its windows, the chain learns its coordinates, its metric
//! and its step size afresh.

use super::centring::{Covariate, Learner};
use super::coordinates::{LogPosterior, Placement, can_be_placed, coordinates_of_links, moves};
use crate::bayes::sampler::nuts::{Metric, Nuts, Rules, StepSize, Target, Whitened};
use crate::error::Result;
use crate::formula::{BoundModel, Graph, Translation};
use crate::numeric::random::Stream;
use crate::numeric::watch::Task;
use std::sync::Arc;

/// The shares of the warm-up at which its windows end. The rest tunes the step size alone.
const WINDOW_ENDS: [f64; 11] = [
    0.008, 0.018, 0.03, 0.046, 0.07, 0.1, 0.15, 0.23, 0.35, 0.53, 0.88,
];
/// Until this share has passed, the chain is only finding its way, and its trajectories are short.
const SEARCH: f64 = 0.1;
const SEARCHING: Rules = Rules {
    most_doublings: 6,
    most_halvings: 0,
};
pub(super) const SAMPLING: Rules = Rules {
    most_doublings: 10,
    most_halvings: 6,
};

/// What all the chains of one run have in common.
pub(super) struct Plan<'a> {
    pub model: &'a BoundModel,
    pub uses_data: bool,
    /// Whether the model is sampled in the form in which it was written, by the usual sampler.
    pub is_plain: bool,
    first_placements: Vec<Placement>,
    /// For each parameter or group, the covariates of its centring if it has one.
    covariates: Vec<Option<Vec<Covariate>>>,
    /// How many of the first coordinates the metric may correlate.
    mixed: usize,
}

/// A chain that is ready to draw.
pub(super) struct WarmChain {
    pub nuts: Nuts<Whitened<LogPosterior>>,
    pub placements: Vec<Placement>,
    pub step_size: f64,
}

impl<'a> Plan<'a> {
    pub fn new(model: &'a BoundModel, uses_data: bool, is_plain: bool) -> Result<Self> {
        /// Groups are correlated with the single parameters while all of them number no more than this.
        const SMALL_MODEL: usize = 24;
        const MOST_MIXED: usize = 200;
        let graph = Graph::default();
        let translation = Translation::of_values(model, &graph);
        let (mut first_placements, mut covariates, mut mixed) = (Vec::new(), Vec::new(), 0);
        for (number, unknown) in model.unknowns.iter().enumerate() {
            let (prior, is_group) = (translation.prior(unknown)?, unknown.grouping.is_some());
            let is_placed = !is_plain && can_be_placed(&prior, is_group);
            first_placements.push(
                match is_placed && moves(&prior) && super::tunable("NC", 1.0) == 1.0 {
                    true => Placement::NonCentred,
                    false => Placement::AsWritten,
                },
            );
            covariates.push(is_placed.then(|| Covariate::all(model, number)));
            // A group whose prior is fixed is a set of coefficients, which the data may well correlate.
            let most = if is_group && moves(&prior) {
                SMALL_MODEL
            } else {
                MOST_MIXED
            };
            if unknown.places.end <= most && !is_plain {
                mixed = unknown.places.end.max(mixed);
            }
        }
        Ok(Self {
            model,
            uses_data,
            is_plain,
            first_placements,
            covariates,
            mixed,
        })
    }

    pub fn warm_up(
        &self,
        start_links: &[f64],
        iterations: usize,
        stream: &mut Stream,
        task: &Task,
    ) -> Result<WarmChain> {
        let mut state = State::at_start(self, start_links)?;
        let mut step_size = 1.0;
        let mut done = 0;
        for share in WINDOW_ENDS {
            /// A window needs this many draws to learn from. A shorter one is joined to the next.
            const SHORTEST: usize = 8;
            let end = (share * iterations as f64).round() as usize;
            if end < done + SHORTEST {
                continue;
            }
            let rules = if share <= SEARCH {
                SEARCHING
            } else {
                self.rules()
            };
            let mut chain = state.into_chain(rules, step_size);
            let draws = chain.tune(done..end, self.draws_to_learn_from(), stream, task);
            (done, step_size) = (end, chain.step_size);
            state = self.learn(chain, draws, stream)?;
        }
        let mut chain = state.into_chain(self.rules(), step_size);
        chain.tune(done..iterations, 0, stream, task);
        Ok(chain)
    }

    fn rules(&self) -> Rules {
        Rules {
            most_halvings: if self.is_plain {
                0
            } else {
                SAMPLING.most_halvings
            },
            ..SAMPLING
        }
    }

    fn draws_to_learn_from(&self) -> usize {
        (super::tunable("KEEP", 120.0) as usize).max(4 * self.mixed)
    }

    /// The state to go on from, after a window that gave these draws.
    fn learn(&self, chain: WarmChain, draws: Vec<Vec<f64>>, stream: &mut Stream) -> Result<State> {
        let Whitened { inner, metric, .. } = chain.nuts.target;
        let old = State {
            posterior: inner,
            placements: chain.placements,
            position: draws[draws.len() - 1].clone(),
            metric,
        };
        let (mut state, draws) = self.recentred(old, draws, stream)?;
        let gradient = |draw: &Vec<f64>| {
            let mut gradient = vec![0.0; draw.len()];
            state.posterior.ln_density(draw, &mut gradient);
            gradient
        };
        let gradients: Vec<Vec<f64>> = draws.iter().map(gradient).collect();
        state.metric = state.metric.learn(&draws, &gradients, self.mixed);
        Ok(state)
    }

    /// The same state and draws in coordinates that have been learnt from those draws.
    fn recentred(
        &self,
        mut old: State,
        draws: Vec<Vec<f64>>,
        stream: &mut Stream,
    ) -> Result<(State, Vec<Vec<f64>>)> {
        if self.covariates.iter().all(Option::is_none) {
            return Ok((old, draws));
        }
        let mut placements = old.placements.clone();
        for (number, covariates) in self.covariates.iter().enumerate() {
            let Some(covariates) = covariates else {
                continue;
            };
            let learner = Learner {
                model: self.model,
                number,
                covariates,
            };
            if let Some(centring) =
                learner.learn(&mut old.posterior, &draws, &old.metric.scales, stream)
            {
                placements[number] = Placement::Learnt(Arc::new(centring));
            }
        }
        let mut convert = coordinates_of_links(self.model, &placements)?;
        let moved = |draw: &Vec<f64>| convert.at(&old.posterior.links(self.model, draw)).to_vec();
        let moved: Vec<Vec<f64>> = draws.iter().map(moved).collect();
        let mut new = State {
            posterior: LogPosterior::new(self.model, &placements, self.uses_data)?,
            position: moved[moved.len() - 1].clone(),
            metric: old.metric.clone(),
            placements,
        };
        // Far from the posterior, the new coordinates may be beyond floating point.
        let mut gradient = vec![0.0; new.position.len()];
        let is_sound = new
            .posterior
            .ln_density(&new.position, &mut gradient)
            .is_finite()
            && moved
                .iter()
                .flatten()
                .chain(&gradient)
                .all(|x| x.is_finite());
        Ok(if is_sound { (new, moved) } else { (old, draws) })
    }
}

/// A chain between two windows.
struct State {
    posterior: LogPosterior,
    placements: Vec<Placement>,
    position: Vec<f64>,
    metric: Metric,
}

impl State {
    fn at_start(plan: &Plan, links: &[f64]) -> Result<Self> {
        let placements = plan.first_placements.clone();
        let mut posterior = LogPosterior::new(plan.model, &placements, plan.uses_data)?;
        let position = coordinates_of_links(plan.model, &placements)?
            .at(links)
            .to_vec();
        let mut gradient = vec![0.0; position.len()];
        posterior.ln_density(&position, &mut gradient);
        // With nothing else to go by, a steep coordinate is taken to be a narrow one.
        let scales = gradient
            .iter()
            .map(|slope| 1.0 / (1.0 + slope.abs()).sqrt());
        Ok(Self {
            posterior,
            placements,
            position,
            metric: Metric::diagonal(scales.collect()),
        })
    }

    fn into_chain(self, rules: Rules, step_size: f64) -> WarmChain {
        let dimension = self.position.len();
        let target = Whitened::new(self.posterior, self.metric, self.position);
        WarmChain {
            nuts: Nuts::at_origin(target, dimension, rules),
            placements: self.placements,
            step_size,
        }
    }
}

impl WarmChain {
    pub fn position(&self) -> Vec<f64> {
        self.nuts.target.unwhitened(self.nuts.position())
    }

    /// Tunes the step size over one window, and gives up to `wanted` of its draws, the last among them.
    fn tune(
        &mut self,
        window: std::ops::Range<usize>,
        wanted: usize,
        stream: &mut Stream,
        task: &Task,
    ) -> Vec<Vec<f64>> {
        let mut tuner = StepSize::new(self.nuts.rough_step(self.step_size, stream));
        let stride = window.len().div_ceil(wanted.max(1));
        let mut draws = Vec::new();
        for iteration in window.clone() {
            task.tick(iteration);
            tuner.update(self.nuts.transition(tuner.trial(), stream).acceptance);
            if wanted > 0 && (window.end - 1 - iteration).is_multiple_of(stride) {
                draws.push(self.position());
            }
        }
        self.step_size = tuner.settled();
        draws
    }
}
