//! Plain Metropolis within Gibbs, as the papers use it: one parameter at a time, on its own scale.

use super::density::Density;
use super::mcmc::Mcmc;
use super::metropolis::dispersed_start;
use crate::model::Treatment;
use crate::numeric::linalg::Vector;
use crate::numeric::optimize::Optimum;
use crate::numeric::random::Stream;
use crate::numeric::watch::Task;

/// Fills the rows of `draws`, and gives the share of proposals accepted after the burn-in.
pub(super) fn sample(
    density: &Density,
    mode: &Optimum,
    settings: &Mcmc,
    stream: &mut Stream,
    draws: &mut [f64],
    task: &Task,
) -> f64 {
    let (space, likelihood) = (&density.space, density.space.likelihood);
    let start = space.at(&dispersed_start(density, mode, stream));
    let mut free = start.free;
    density.complete(&start.free, start.rates, stream, &mut free);
    let log_likelihood = |free: &[f64]| {
        space
            .sides
            .clone()
            .map(|side| likelihood.of_side(side, free))
            .sum::<f64>()
    };
    let first_stride = |&(index, _): &(usize, _)| {
        0.1 * if likelihood.structure.free[index].parameter.is_real() {
            likelihood.real_unit(index)
        } else {
            free[index]
        }
    };
    let (mut strides, mut accepted): (Vector, f64) =
        (space.axes.iter().map(first_stride).collect(), 0.0);
    let mut rows = draws.chunks_exact_mut(free.len());
    for iteration in 1..=settings.burn_in + settings.draws * settings.thin {
        task.tick(iteration);
        let mut here = log_likelihood(&free);
        for (&(index, _), stride) in space.axes.iter().zip(strides.iter_mut()) {
            let (mut next, prior) = (free, &density.priors[index]);
            next[index] += *stride * stream.normal();
            let allowed = likelihood.structure.free[index]
                .parameter
                .admits(next[index]);
            let there = if allowed {
                log_likelihood(&next)
            } else {
                f64::NEG_INFINITY
            };
            let moves = stream.accepts(
                there - here + prior.log_kernel(next[index]) - prior.log_kernel(free[index]),
            );
            if moves {
                (free, here) = (next, there);
            }
            if iteration <= settings.burn_in {
                *stride *=
                    (2.0 * (f64::from(moves) - 0.44) / (iteration as f64 + 10.0).sqrt()).exp();
            } else {
                accepted += f64::from(moves);
            }
        }
        let rates = [0, 1].map(|side| match space.powers[side] {
            Some((_, Treatment::Integrated { rate, .. })) => {
                rate + likelihood.power_sums(side, &free).1
            }
            _ => 1.0,
        });
        density.complete(&free.clone(), rates, stream, &mut free);
        if iteration > settings.burn_in
            && (iteration - settings.burn_in).is_multiple_of(settings.thin)
        {
            let Some(row) = rows.next() else { break };
            likelihood
                .structure
                .used_by(space.sides.clone())
                .for_each(|index| row[index] = free[index]);
        }
    }
    accepted / (settings.draws * settings.thin * space.axes.len()) as f64
}
