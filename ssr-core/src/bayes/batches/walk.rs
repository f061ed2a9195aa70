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
            weibull: Default::default(),
        };
        BatchWalk {
            problem: self,
            here: state(),
            proposed: state(),
            standard: zeros.clone(),
            room: Room {
                effects: zeros.clone(),
                sums: vec![Derivatives::default(); self.batches],
                terms: zeros.clone(),
            },
            fresh: zeros.clone(),
            log_ratios: vec![0.0; self.batches],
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
    weibull: weibull::Sums,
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
    room: Room,
    /// Room for proposed ε, and for the logs of the proposal's density at the old over the new.
    fresh: Vec<f64>,
    log_ratios: Vec<f64>,
    pub(super) rows: Vec<f64>,
    /// The family's parameters for a new batch, one draw after another.
    pub(super) new_batches: Vec<f64>,
}

/// Room for the η, their log-likelihoods and their terms of the log density.
struct Room {
    effects: Vec<f64>,
    sums: Vec<Derivatives>,
    terms: Vec<f64>,
}

impl Room {
    /// Each batch's term of the log density, for these ε.
    fn terms(&mut self, problem: &Problem, state: &State, standard: &[f64]) -> &[f64] {
        for (j, effect) in self.effects.iter_mut().enumerate() {
            *effect = state.effect(j, standard[j]);
        }
        if let Some(rows) = &problem.weibull {
            rows.log_likelihoods(&state.weibull, &self.effects, &mut self.terms);
        } else {
            problem.log_likelihoods(&state.theta, &self.effects, &mut self.sums);
            for (term, sum) in self.terms.iter_mut().zip(&self.sums) {
                *term = sum.value();
            }
        }
        let inverse = 1.0 / state.spread;
        for (term, effect) in self.terms.iter_mut().zip(&self.effects) {
            *term -= 0.5 * (effect * inverse).powi(2);
        }
        &self.terms
    }
}

impl BatchWalk<'_> {
    /// Proposes each ε afresh from a logistic distribution.
    fn draw_effects(&mut self, stream: &mut Stream) {
        let is_wide = stream.uniform() < WIDE_SHARE;
        let scale = LOGISTIC_SCALE * if is_wide { 3.0 } else { 1.0 };
        for (ratio, standard) in self.log_ratios.iter_mut().zip(&self.standard) {
            *ratio = -standard.abs() / scale;
        }
        simd::exponentiate(&mut self.log_ratios);
        self.fresh.fill_with(|| stream.uniform());
        // The logistic density is p(1 - p) at its p-quantile, and odds/(1 + odds)² at its log odds.
        for (fresh, ratio) in self.fresh.iter_mut().zip(&mut self.log_ratios) {
            let (p, odds) = (*fresh, *ratio);
            *ratio = odds / ((1.0 + odds).powi(2) * p * (1.0 - p));
            *fresh = p / (1.0 - p);
        }
        simd::take_logs(&mut self.log_ratios);
        simd::take_logs(&mut self.fresh);
        self.fresh.iter_mut().for_each(|logit| *logit *= scale);
    }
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
        for ((mean, sd), bell) in state
            .means
            .iter_mut()
            .zip(&mut state.sds)
            .zip(&problem.bells)
        {
            (*mean, *sd) = (bell.centre, bell.ln_precision);
        }
        for (slopes, step) in problem.slopes.iter().zip(offset.iter()) {
            for ((mean, sd), slope) in state.means.iter_mut().zip(&mut state.sds).zip(slopes) {
                *mean += slope.centre * step;
                *sd += slope.ln_precision * step;
            }
        }
        simd::exponentiate(&mut state.sds);
        for (mean, sd) in state.means.iter_mut().zip(&mut state.sds) {
            let variance = 1.0 / (1.0 + *sd * state.spread * state.spread);
            *mean *= variance * *sd * state.spread;
            *sd = variance.sqrt();
        }
        let logs = &mut self.room.terms;
        logs.copy_from_slice(&state.sds);
        simd::take_logs(logs);
        state.rest += logs.iter().sum::<f64>();

        if let Some(rows) = &problem.weibull {
            rows.summarise(&state.theta, &mut state.weibull);
        }
        let found = self.room.terms(problem, state, &self.standard);
        state.terms.copy_from_slice(found);
        state.log_density()
    }

    fn accept(&mut self) {
        std::mem::swap(&mut self.here, &mut self.proposed);
    }

    /// Given the population, the batches are independent, so one pass proposes a new ε for each.
    fn refresh(&mut self, stream: &mut Stream) -> Option<f64> {
        self.draw_effects(stream);
        let found = self.room.terms(self.problem, &self.here, &self.fresh);
        for (j, &term) in found.iter().enumerate() {
            if stream.accepts(term - self.here.terms[j] + self.log_ratios[j]) {
                self.here.terms[j] = term;
                self.standard[j] = self.fresh[j];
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
