//! Plain Metropolis within Gibbs, as the papers use it: one parameter at a time, on its own scale.

use super::density::Density;
use super::mcmc::Mcmc;
use super::metropolis::dispersed_start;
use crate::model::Treatment;
use crate::numeric::linalg::Vector;
use crate::numeric::optimize::Optimum;
use crate::numeric::random::Stream;
use crate::numeric::watch::Task;

/// The best rate for a random walk in one dimension (Gelman, Roberts and Gilks 1996).
const TARGET_ACCEPTANCE: f64 = 0.44;

/// Fills the rows of `draws`, and gives the share of proposals accepted after the burn-in.
pub(crate) fn sample(
    density: &Density,
    mode: &Optimum,
    settings: &Mcmc,
    stream: &mut Stream,
    draws: &mut [f64],
    task: &Task,
) -> f64 {
    let space = &density.space;
    let likelihood = space.likelihood;
    let start = space.at(&dispersed_start(&mut |u| density.at(u), mode, stream));
    let mut free = start.free.clone();
    density.complete(&start.free, &start.rates, stream, &mut free);
    let rates_at = |free: &[f64]| {
        let mut rates = start.rates.clone();
        for power in space.powers.iter().flatten() {
            if let Treatment::Integrated { rate, .. } = power.treatment {
                rates[power.index] = rate + power.sample.power_sums(free).total;
            }
        }
        rates
    };
    let log_likelihood = |free: &[f64]| {
        let adjustment = if density.is_adjusted() {
            density.ln_adjustment(&mut Vector::of(free), &rates_at(free))
        } else {
            0.0
        };
        likelihood.of_block(space.block, free) + adjustment
    };
    let first_stride = |index: usize| {
        0.1 * if likelihood.parameters()[index].parameter.is_logarithmic() {
            free[index]
        } else {
            likelihood.real_unit(index)
        }
    };
    let indices = space.coordinates.iter().map(|coordinate| coordinate.index);
    let mut strides: Vector = indices.clone().map(first_stride).collect();
    let mut accepted = 0.0;
    let mut rows = draws.chunks_exact_mut(free.len());
    for iteration in 1..=settings.burn_in + settings.draws * settings.thin {
        task.tick(iteration);
        let mut here = log_likelihood(&free);
        for (index, stride) in indices.clone().zip(strides.iter_mut()) {
            let prior = &density.priors[index];
            let mut next = free.clone();
            next[index] += *stride * stream.normal();
            let allowed = likelihood.parameters()[index].parameter.admits(next[index]);
            let there = if allowed {
                log_likelihood(&next)
            } else {
                f64::NEG_INFINITY
            };
            let moves = stream.accepts(
                there - here + prior.log_kernel(next[index]) - prior.log_kernel(free[index]),
            );
            if moves {
                free = next;
                here = there;
            }
            if iteration <= settings.burn_in {
                *stride *= (2.0 * (f64::from(moves) - TARGET_ACCEPTANCE)
                    / (iteration as f64 + 10.0).sqrt())
                .exp();
            } else {
                accepted += f64::from(moves);
            }
        }
        density.complete(&free.clone(), &rates_at(&free), stream, &mut free);
        if iteration > settings.burn_in
            && (iteration - settings.burn_in).is_multiple_of(settings.thin)
        {
            let Some(row) = rows.next() else { break };
            space
                .block
                .uses
                .iter()
                .for_each(|&index| row[index] = free[index]);
        }
    }
    accepted / (settings.draws * settings.thin * strides.len()) as f64
}
