//! The chain over the population's parameters and the batches' standardised effects.

use super::*;

impl Problem {
    pub(super) fn walk(&self) -> BatchWalk<'_> {
        let zeros = vec![0.0; self.batches];
        let state = || State {
            theta: Vector::default(),
            spread: 1.0,
            means: zeros.clone(),
            sds: zeros.clone(),
            terms: zeros.clone(),
            rest: 0.0,
        };
        BatchWalk {
            problem: self,
            here: state(),
            proposed: state(),
            standard: zeros.clone(),
            effects: zeros.clone(),
            sums: vec![Derivatives::default(); self.batches],
            rows: Vec::new(),
            new_batches: Vec::new(),
        }
    }
}

/// What follows from the population's coordinates.
struct State {
    theta: Vector,
    spread: f64,
    /// Each η is spread × (mean + sd × ε).
    means: Vec<f64>,
    sds: Vec<f64>,
    /// The part of the log density that depends on each ε, and the part that depends on none.
    terms: Vec<f64>,
    rest: f64,
}

impl State {
    fn effect(&self, batch: usize, standard: f64) -> f64 {
        self.spread * (self.means[batch] + self.sds[batch] * standard)
    }

    fn log_density(&self) -> f64 {
        Some(self.rest + self.terms.iter().sum::<f64>())
            .filter(|log| log.is_finite())
            .unwrap_or(f64::NEG_INFINITY)
    }
}

pub(super) struct BatchWalk<'a> {
    problem: &'a Problem,
    here: State,
    proposed: State,
    /// Each batch's ε.
    standard: Vec<f64>,
    /// Room for the η and their log-likelihoods.
    effects: Vec<f64>,
    sums: Vec<Derivatives>,
    pub(super) rows: Vec<f64>,
    /// The family's parameters for a new batch, one draw after another.
    pub(super) new_batches: Vec<f64>,
}

/// Each batch's term of the log density, for these ε.
fn terms<'a>(
    problem: &Problem,
    state: &State,
    standard: &[f64],
    effects: &'a mut [f64],
    sums: &'a mut [Derivatives],
) -> impl Iterator<Item = f64> + use<'a> {
    effects
        .iter_mut()
        .enumerate()
        .for_each(|(j, effect)| *effect = state.effect(j, standard[j]));
    problem.log_likelihoods(&state.theta, effects, sums);
    let spread = state.spread;
    sums.iter()
        .zip(effects.iter())
        .map(move |(sum, effect)| sum.value() - 0.5 * (effect / spread).powi(2))
}

/// The log density of a proposal for ε, up to a constant, for each of these.
fn log_proposals(standard: &[f64], scale: f64) -> Vec<f64> {
    let mut logs: Vec<f64> = standard.iter().map(|e| -e.abs() / scale).collect();
    simd::exponentiate(&mut logs);
    logs.iter_mut()
        .for_each(|small| *small /= (1.0 + *small).powi(2));
    simd::take_logs(&mut logs);
    logs
}

impl Walk for BatchWalk<'_> {
    fn propose(&mut self, u: &[f64]) -> f64 {
        let problem = self.problem;
        let state = &mut self.proposed;
        let values = problem.values(u);
        let free = &problem.model.structure.free;
        if !free
            .iter()
            .zip(values.iter())
            .all(|(free, &value)| free.parameter.admits(value))
        {
            return f64::NEG_INFINITY;
        }
        state.theta = problem.model.structure.sides[0].theta(&values);
        state.spread = values[free.len()];
        state.rest = (0..u.len())
            .map(|i| log_prior(&problem.priors[i], problem.axes[i], u[i], values[i]))
            .sum();

        // `means` and `sds` first hold the bells' centres and precisions.
        let offset = Vector::of(u).plus(-1.0, &problem.origin);
        for (j, bell) in problem.bells.iter().enumerate() {
            let moves = problem.slopes.iter().zip(offset.iter());
            state.means[j] = bell.centre
                + moves
                    .clone()
                    .map(|(slopes, step)| slopes[j].centre * step)
                    .sum::<f64>();
            state.sds[j] = bell.ln_precision
                + moves
                    .map(|(slopes, step)| slopes[j].ln_precision * step)
                    .sum::<f64>();
        }
        simd::exponentiate(&mut state.sds);
        for (mean, sd) in state.means.iter_mut().zip(&mut state.sds) {
            let variance = 1.0 / (1.0 + *sd * state.spread * state.spread);
            *mean *= variance * *sd * state.spread;
            *sd = variance.sqrt();
        }
        self.effects.copy_from_slice(&state.sds);
        simd::take_logs(&mut self.effects);
        state.rest += self.effects.iter().sum::<f64>();

        let found = terms(
            problem,
            state,
            &self.standard,
            &mut self.effects,
            &mut self.sums,
        );
        state
            .terms
            .iter_mut()
            .zip(found)
            .for_each(|(term, found)| *term = found);
        state.log_density()
    }

    fn accept(&mut self) {
        std::mem::swap(&mut self.here, &mut self.proposed);
    }

    /// Given the population, the batches are independent, so one pass proposes a new ε for each.
    fn refresh(&mut self, stream: &mut Stream) -> Option<f64> {
        let mut fresh: Vec<f64> = self
            .standard
            .iter()
            .map(|_| 1.0 / stream.uniform() - 1.0)
            .collect();
        simd::take_logs(&mut fresh);
        let scale = LOGISTIC_SCALE
            * if stream.uniform() < WIDE_SHARE {
                3.0
            } else {
                1.0
            };
        fresh.iter_mut().for_each(|logit| *logit *= scale);
        let [from, to] = [&self.standard, &fresh].map(|standard| log_proposals(standard, scale));
        let found = terms(
            self.problem,
            &self.here,
            &fresh,
            &mut self.effects,
            &mut self.sums,
        );
        for (j, term) in found.enumerate() {
            if stream.accepts(term - self.here.terms[j] + from[j] - to[j]) {
                self.here.terms[j] = term;
                self.standard[j] = fresh[j];
            }
        }
        Some(self.here.log_density())
    }

    fn keep(&mut self, u: &[f64], stream: &mut Stream) {
        let Self { problem, here, .. } = self;
        self.rows.extend_from_slice(&problem.values(u));
        let new_effect = here.spread * stream.normal();
        let effects = self
            .standard
            .iter()
            .enumerate()
            .map(|(j, &standard)| here.effect(j, standard));
        self.rows.extend(
            effects
                .chain([new_effect])
                .map(|effect| problem.varying_at(&here.theta, effect)),
        );
        let mut theta = here.theta.clone();
        problem.model.structure.sides[0]
            .family
            .rescale(&mut theta, new_effect);
        self.new_batches.extend_from_slice(&theta);
    }
}
