//! The warm-up. After each of its windows, a chain learns its coordinates, its metric
//! and its step size afresh.

use super::centring::{Covariate, Learner};
use super::coordinates::{LogPosterior, Placement, can_be_placed, coordinates_of_links, moves};
use super::measurements;
use super::starts::starts;
use crate::bayes::Mcmc;
use crate::bayes::sampler::nuts::{Metric, Nuts, Rules, StepSize, Target, Whitened};
use crate::error::Result;
use crate::formula::{BoundModel, Graph, Translation};
use crate::numeric::parallel;
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::stats::mean;
use crate::numeric::watch::Task;
use std::sync::Arc;

/// The shares of the warm-up at which its windows end. The rest tunes the step size alone. The chains
/// are compared with each other between one stage and the next.
const STAGES: [&[f64]; 3] = [
    &[0.008, 0.018, 0.03, 0.046, 0.07, 0.1, 0.15, 0.23],
    &[0.35],
    &[0.53, 0.88],
];
/// Until this share has passed, the chain is only finding its way, and its trajectories are short.
const SEARCH: f64 = 0.1;
const SEARCHING: Rules = Rules {
    most_doublings: 6,
    most_halvings: 0,
};
const SAMPLING: Rules = Rules {
    most_doublings: 10,
    most_halvings: 6,
};

/// What all the chains of one run have in common.
pub(super) struct Plan<'a> {
    pub model: &'a BoundModel,
    pub uses_data: bool,
    /// Whether the model is sampled in the form in which it was written, by the usual sampler.
    pub is_plain: bool,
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
        let (mut covariates, mut mixed) = (Vec::new(), 0);
        for (number, unknown) in model.unknowns.iter().enumerate() {
            let (prior, is_group) = (translation.prior(unknown)?, unknown.grouping.is_some());
            let is_placed = !is_plain && can_be_placed(&prior, is_group);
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
            covariates,
            mixed,
        })
    }

    /// Warms the chains up, but for the last tuning of their step sizes.
    pub fn warm_up(&self, settings: &Mcmc, task: &Task) -> Result<Vec<Warming>> {
        let starts = starts(self.model, self.uses_data, settings.chains, settings.seed)?;
        let at_start = |(links, number): (&Vec<f64>, u64)| {
            Ok(Warming {
                state: State::at_start(self, links)?,
                stream: Stream::new(settings.seed, Purpose::Chain, &[number]),
                done: 0,
            })
        };
        let mut chains: Vec<Warming> = starts
            .iter()
            .zip(0..)
            .map(at_start)
            .collect::<Result<_>>()?;
        for (stage, window_ends) in STAGES.iter().enumerate() {
            let advanced = parallel::map(chains.len(), settings.threads, |number| {
                let mut windows = window_ends.iter();
                windows.try_fold(chains[number].clone(), |chain, &share| {
                    self.run_window(chain, share, settings.burn_in, task)
                })
            });
            chains = advanced.into_iter().collect::<Result<_>>()?;
            if stage + 1 < STAGES.len() && !self.is_plain {
                rescue_stragglers(&mut chains);
            }
        }
        Ok(chains)
    }

    /// Runs a chain until this share of the warm-up has passed, and learns from its draws.
    fn run_window(
        &self,
        chain: Warming,
        share: f64,
        iterations: usize,
        task: &Task,
    ) -> Result<Warming> {
        /// A window needs this many draws to learn from. A shorter one is joined to the next.
        const SHORTEST: usize = 8;
        let end = (share * iterations as f64).round() as usize;
        if end < chain.done + SHORTEST {
            return Ok(chain);
        }
        let Warming {
            state,
            mut stream,
            done,
        } = chain;
        let mut chain = state.into_chain(if share <= SEARCH {
            SEARCHING
        } else {
            self.rules()
        });
        let draws = chain.tune(done..end, self.draws_to_learn_from(), &mut stream, task);
        let state = self.learn(chain, draws, &mut stream)?;
        Ok(Warming {
            state,
            stream,
            done: end,
        })
    }

    /// Tunes the step size over the rest of the warm-up.
    pub fn finish(&self, chain: &Warming, iterations: usize, task: &Task) -> (WarmChain, Stream) {
        let Warming {
            state,
            mut stream,
            done,
        } = chain.clone();
        let mut chain = state.into_chain(self.rules());
        chain.tune(done..iterations, 0, &mut stream, task);
        (chain, stream)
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
        const FEWEST: usize = 120;
        FEWEST.max(4 * self.mixed)
    }

    /// The state to go on from, after a window that gave these draws.
    fn learn(&self, chain: WarmChain, draws: Vec<Vec<f64>>, stream: &mut Stream) -> Result<State> {
        let Whitened { inner, metric, .. } = chain.nuts.target;
        let old = State {
            posterior: inner,
            placements: chain.placements,
            position: draws[draws.len() - 1].clone(),
            metric,
            step_size: chain.step_size,
            ln_mass: f64::NEG_INFINITY,
        };
        let (mut state, draws) = self.recentred(old, draws, stream)?;
        let mut gradients = vec![vec![0.0; state.position.len()]; draws.len()];
        let height = |(draw, gradient): (&Vec<f64>, &mut Vec<f64>)| {
            state.posterior.ln_density(draw, gradient)
        };
        let heights: Vec<f64> = draws.iter().zip(&mut gradients).map(height).collect();
        state.metric = (state.metric).learn(&draws, &gradients, self.mixed);
        state.ln_mass = mean(&heights[heights.len() / 2..]) + state.metric.ln_determinant();
        Ok(state)
    }

    /// Gives a latent value for each row its formulas, if they hold at the chain's position.
    fn is_measured(&self, number: usize, state: &mut State, placement: &mut Placement) -> bool {
        if !matches!(placement, Placement::Measured(_))
            && let Some(statements) = measurements::candidates(self.model, number)
        {
            let links = state.posterior.links(self.model, &state.position);
            let [_, slopes] = state.posterior.slopes_in_links(number, &state.position);
            // The formulas try values that the model may refuse, and then they do not hold.
            if measurements::explain(self.model, number, &statements, &links, &slopes)
                .unwrap_or(false)
            {
                *placement = Placement::Measured(statements);
            }
        }
        matches!(placement, Placement::Measured(_))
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
            if self.is_measured(number, &mut old, &mut placements[number]) {
                continue;
            }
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
            ..old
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
#[derive(Clone)]
pub(super) struct Warming {
    state: State,
    stream: Stream,
    /// How many iterations it has run.
    done: usize,
}

/// Moves a chain that is caught where there is no probability to speak of to the best chain's place.
/// One that has found a second peak of some weight stays there, so that R-hat shows it.
fn rescue_stragglers(chains: &mut [Warming]) {
    let states = chains
        .iter()
        .map(|chain| &chain.state)
        .filter(|state| state.ln_mass.is_finite());
    let Some(best) = states
        .max_by(|a, b| a.ln_mass.total_cmp(&b.ln_mass))
        .cloned()
    else {
        return;
    };
    // A mass is only roughly known, and more roughly the more parameters there are.
    let negligible = 12.0 + 2.0 * (best.position.len() as f64).sqrt();
    for chain in chains {
        if chain.state.ln_mass.is_nan() || chain.state.ln_mass < best.ln_mass - negligible {
            chain.state = best.clone();
        }
    }
}

#[derive(Clone)]
struct State {
    posterior: LogPosterior,
    placements: Vec<Placement>,
    position: Vec<f64>,
    metric: Metric,
    step_size: f64,
    /// The log of the probability around it, up to a constant: its height times its volume.
    ln_mass: f64,
}

impl State {
    fn at_start(plan: &Plan, links: &[f64]) -> Result<Self> {
        let placements = vec![Placement::AsWritten; plan.model.unknowns.len()];
        let mut posterior = LogPosterior::new(plan.model, &placements, plan.uses_data)?;
        let mut position = coordinates_of_links(plan.model, &placements)?
            .at(links)
            .to_vec();
        posterior.approach(&mut position, plan.mixed);
        let mut gradient = vec![0.0; position.len()];
        posterior.ln_density(&position, &mut gradient);
        // A width takes many evaluations, so a large group makes do with its slopes.
        let scale = |(place, slope): (usize, &f64)| match place < plan.mixed {
            true => posterior.width(&mut position, place),
            false => 1.0 / (1.0 + slope.abs()).sqrt(),
        };
        let scales = gradient.iter().enumerate().map(scale).collect();
        Ok(Self {
            posterior,
            placements,
            position,
            metric: Metric::diagonal(scales),
            step_size: 1.0,
            ln_mass: f64::NEG_INFINITY,
        })
    }

    fn into_chain(self, rules: Rules) -> WarmChain {
        let dimension = self.position.len();
        let target = Whitened::new(self.posterior, self.metric, self.position);
        WarmChain {
            nuts: Nuts::at_origin(target, dimension, rules),
            placements: self.placements,
            step_size: self.step_size,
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
