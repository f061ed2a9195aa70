//! The chain over the model's parameters and each batch's ε.

use super::BatchSampler;
use crate::bayes::sampler::density::log_prior;
use crate::bayes::sampler::metropolis::Walk;
use crate::model::BatchSums;
use crate::numeric::linalg::Vector;
use crate::numeric::random::Stream;
use crate::numeric::simd;
use std::slice::ChunksExactMut;

/// A logistic variable times this is close to a standard normal, but has the heavier tails.
const LOGISTIC_SCALE: f64 = 0.6;
/// A batch with no failures has a long tail, so this share of the proposals is three times as wide.
const WIDE_SHARE: f64 = 0.25;

impl BatchSampler<'_> {
    /// A chain that writes its draws into these rows, and appends each draw's effects to `kept_effects`.
    pub fn walk<'b>(
        &'b self,
        draws: &'b mut [f64],
        kept_effects: &'b mut Vec<f64>,
    ) -> impl Walk + 'b {
        let zeros = vec![0.0; self.batches.count()];
        let state = || State {
            free: Vector::zeros(self.priors.len()),
            spread: 1.0,
            sums: self.batches.sums(),
            means: zeros.clone(),
            sds: zeros.clone(),
            of_batches: zeros.clone(),
            of_the_rest: 0.0,
        };
        kept_effects.reserve(draws.len() / self.priors.len() * zeros.len());
        BatchWalk {
            sampler: self,
            states: [state(), state()],
            here: 0,
            epsilons: zeros.clone(),
            proposed: zeros.clone(),
            ln_proposal_ratios: zeros.clone(),
            effects: zeros.clone(),
            logs: zeros,
            rows: draws.chunks_exact_mut(self.priors.len()),
            kept_effects,
        }
    }
}

/// What follows from the coordinates.
struct State<'a> {
    free: Vector,
    spread: f64,
    sums: Box<dyn BatchSums + 'a>,
    /// m and s, for each batch.
    means: Vec<f64>,
    sds: Vec<f64>,
    /// The part of the log density that depends on each ε, and the part that depends on none.
    of_batches: Vec<f64>,
    of_the_rest: f64,
}

impl State<'_> {
    /// z = m + sε.
    #[inline]
    fn standardised<'b>(&'b self, epsilons: &'b [f64]) -> impl Iterator<Item = f64> + 'b {
        self.means
            .iter()
            .zip(&self.sds)
            .zip(epsilons)
            .map(|((mean, sd), epsilon)| mean + sd * epsilon)
    }

    /// Writes each batch's ln L - z²/2 to `logs`. `effects` is room to work in.
    #[inline]
    fn evaluate(&mut self, epsilons: &[f64], effects: &mut [f64], logs: &mut [f64]) {
        effects
            .iter_mut()
            .zip(self.standardised(epsilons))
            .for_each(|(effect, z)| *effect = self.spread * z);
        self.sums.log_likelihoods(effects, logs);
        logs.iter_mut()
            .zip(self.standardised(epsilons))
            .for_each(|(log, z)| *log -= 0.5 * z * z);
    }

    fn log_density(&self) -> f64 {
        Some(self.of_the_rest + self.of_batches.iter().sum::<f64>())
            .filter(|log| log.is_finite())
            .unwrap_or(f64::NEG_INFINITY)
    }
}

struct BatchWalk<'a> {
    sampler: &'a BatchSampler<'a>,
    /// The chain's state and the last proposal. `here` says which is the state.
    states: [State<'a>; 2],
    here: usize,
    epsilons: Vec<f64>,
    /// New ε, and the logs of the proposal's density at the old over that at the new.
    proposed: Vec<f64>,
    ln_proposal_ratios: Vec<f64>,
    /// Room to work in.
    effects: Vec<f64>,
    logs: Vec<f64>,
    rows: ChunksExactMut<'a, f64>,
    kept_effects: &'a mut Vec<f64>,
}

impl BatchWalk<'_> {
    /// Proposes each ε afresh from a logistic distribution.
    fn propose_epsilons(&mut self, stream: &mut Stream) {
        let is_wide = stream.uniform() < WIDE_SHARE;
        let scale = LOGISTIC_SCALE * if is_wide { 3.0 } else { 1.0 };
        let ratios = &mut self.ln_proposal_ratios;
        ratios
            .iter_mut()
            .zip(&self.epsilons)
            .for_each(|(ratio, epsilon)| *ratio = -epsilon.abs() / scale);
        simd::exponentiate(ratios);
        self.proposed.fill_with(|| stream.uniform());
        // The logistic density is p(1 - p) at its p-quantile, and odds/(1 + odds)² at its log odds.
        for (proposed, ratio) in self.proposed.iter_mut().zip(ratios.iter_mut()) {
            let (p, odds) = (*proposed, *ratio);
            *ratio = odds / ((1.0 + odds).powi(2) * p * (1.0 - p));
            *proposed = p / (1.0 - p);
        }
        simd::take_logs(ratios);
        simd::take_logs(&mut self.proposed);
        self.proposed.iter_mut().for_each(|logit| *logit *= scale);
    }
}

impl Walk for BatchWalk<'_> {
    fn propose(&mut self, u: &[f64]) -> f64 {
        let sampler = self.sampler;
        let state = &mut self.states[1 - self.here];
        sampler.fill(u, &mut state.free);
        state.of_the_rest = 0.0;
        for (coordinate, &u) in sampler.coordinates.iter().zip(u) {
            let value = state.free[coordinate.index];
            if !sampler.parameters[coordinate.index].parameter.admits(value) {
                return f64::NEG_INFINITY;
            }
            state.of_the_rest +=
                log_prior(&sampler.priors[coordinate.index], coordinate.axis, u, value);
        }
        if !sampler.adjustment.is_empty() {
            state.of_the_rest += sampler.adjustment.at(&state.free);
        }
        let spread = sampler.batches.spread.value(&state.free);
        state.spread = spread;

        // Each batch's c and P, from their values and slopes at the origin.
        let (centres, precisions) = (&mut state.means, &mut state.sds);
        centres.copy_from_slice(&sampler.curves.centres);
        precisions.copy_from_slice(&sampler.curves.ln_precisions);
        for (place, slopes) in &sampler.slopes {
            let step = u[*place] - sampler.origin[*place];
            centres
                .iter_mut()
                .zip(&slopes.centres)
                .for_each(|(centre, slope)| *centre += slope * step);
            precisions
                .iter_mut()
                .zip(&slopes.ln_precisions)
                .for_each(|(log, slope)| *log += slope * step);
        }
        simd::exponentiate(precisions);
        // They give way to m = s²Pσc and s = (1 + Pσ²)^-½.
        for (centre, precision) in centres.iter_mut().zip(precisions.iter_mut()) {
            let variance = 1.0 / (1.0 + *precision * spread * spread);
            *centre *= variance * *precision * spread;
            *precision = variance.sqrt();
        }
        // The Jacobian from z to ε is the product of the s.
        self.logs.copy_from_slice(&state.sds);
        simd::take_logs(&mut self.logs);
        state.of_the_rest += self.logs.iter().sum::<f64>();

        state.sums.prepare(&state.free);
        state.evaluate(&self.epsilons, &mut self.effects, &mut self.logs);
        std::mem::swap(&mut state.of_batches, &mut self.logs);
        state.log_density()
    }

    fn accept(&mut self) {
        self.here = 1 - self.here;
    }

    /// Given the parameters, the batches are independent, so one pass proposes a new ε for each.
    fn refresh(&mut self, stream: &mut Stream) -> Option<f64> {
        self.propose_epsilons(stream);
        let state = &mut self.states[self.here];
        state.evaluate(&self.proposed, &mut self.effects, &mut self.logs);
        for (batch, &log) in self.logs.iter().enumerate() {
            if stream.accepts(log - state.of_batches[batch] + self.ln_proposal_ratios[batch]) {
                state.of_batches[batch] = log;
                self.epsilons[batch] = self.proposed[batch];
            }
        }
        Some(state.log_density())
    }

    fn keep(&mut self, _u: &[f64], _stream: &mut Stream) {
        let state = &self.states[self.here];
        if let Some(row) = self.rows.next() {
            self.sampler
                .coordinates
                .iter()
                .for_each(|coordinate| row[coordinate.index] = state.free[coordinate.index]);
            self.kept_effects
                .extend(state.standardised(&self.epsilons).map(|z| state.spread * z));
        }
    }
}
