//! The likelihood of complete data for a power of a base, with the power taken out, in one pass.

use super::formulas::{At, Formulas, Separated};
use super::kernels::{Inputs, constants};
use crate::data::{Block, Column};
use crate::numeric::jet::{Derivatives, Jet, Real, Seed, Vectorised, components};
use crate::numeric::simd::{self, LANES, Lanes};
use crate::numeric::stats::Total;

/// Over more blocks than this, a plain sum would be too noisy for the optimiser.
const RUN: usize = 64;
/// Room for the derivatives in every parameter but the power.
const ROOM: usize = components(2);

/// The sums over exact values. The parameter at the place `power` is not used.
pub(super) fn sums<F: Formulas<N>, const N: usize>(
    inputs: Inputs,
    power: usize,
    exact: &Column,
) -> Separated<Derivatives> {
    let Separated { base, total } = match inputs {
        Inputs::Values(theta) => return over_column::<F, N, 0>(constants(theta), exact),
        Inputs::Seeds(seeds) if N == 2 => over_column::<F, N, 1>(others(seeds, power), exact),
        Inputs::Seeds(seeds) => over_column::<F, N, 2>(others(seeds, power), exact),
    };
    Separated {
        base: base.with_idle_variable(power),
        total: total.with_idle_variable(power),
    }
}

/// The parameters, of which all but the power are variables.
fn others<const N: usize, const V: usize>(seeds: &[Seed], power: usize) -> [Jet<Vectorised, V>; N] {
    std::array::from_fn(|i| match i == power {
        true => Jet::constant(1.0),
        false => Jet::variable(i - usize::from(i > power), seeds[i]),
    })
}

fn over_column<F: Formulas<N>, const N: usize, const V: usize>(
    theta: [Jet<Vectorised, V>; N],
    exact: &Column,
) -> Separated<Derivatives> {
    let mut sums = [Derivatives::default(); 2];
    let mut values = [Total::default(); 2];
    for (blocks, weights) in exact.blocks.chunks(RUN).zip(exact.weights.chunks(RUN)) {
        let run = over_run::<F, N, V>(theta, blocks, weights);
        for ((sum, value), parts) in sums.iter_mut().zip(&mut values).zip(&run) {
            *value = value.plus(simd::total(parts[0]));
            sum.0[0] = value.value();
            for (sum, &lanes) in sum.0.iter_mut().zip(&parts[..components(V)]).skip(1) {
                *sum += simd::total(lanes);
            }
        }
    }
    let [base, total] = sums;
    Separated { base, total }
}

/// The weighted sums of ln(g/G) and of -ln G, lane by lane.
#[inline(always)]
fn over_run<F: Formulas<N>, const N: usize, const V: usize>(
    theta: [Jet<Vectorised, V>; N],
    blocks: &[Block],
    weights: &[Lanes],
) -> [[Lanes; ROOM]; 2] {
    simd::widest(
        #[inline(always)]
        move || {
            let mut ratios = [[0.0; LANES]; ROOM];
            let mut hazards = [[0.0; LANES]; ROOM];
            for (&block, &weights) in blocks.iter().zip(weights) {
                for lane in 0..LANES {
                    let at = At {
                        x: block.x[lane],
                        ln_x: block.ln_x[lane],
                    };
                    let Some(base) = F::base(at, theta) else {
                        continue;
                    };
                    let ratio = (base.ln_density - base.ln_value).derivatives();
                    let ln_value = base.ln_value.derivatives();
                    for part in 0..components(V) {
                        ratios[part][lane] += weights[lane] * ratio.0[part];
                        hazards[part][lane] -= weights[lane] * ln_value.0[part];
                    }
                }
            }
            [ratios, hazards]
        },
    )
}
