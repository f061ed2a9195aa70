//! A family's functions over many rows at once, with or without derivatives.

use super::formulas::{At, DirectFit, Formulas, PowerSums, Separated, Tails, Traits};
use super::separation;
use crate::data::{Block, Observations};
use crate::numeric::jet::{
    Derivatives, Jet, Maths, Precise, Real, Scalar, Seed, Vectorised, components,
};
use crate::numeric::simd::{self, LANES, Lanes};
use std::marker::PhantomData;

#[derive(Clone, Copy, PartialEq)]
pub enum Function {
    LnDensity,
    LnSurvival,
}

/// A family's parameters: plain values, or variables to differentiate by.
#[derive(Clone, Copy)]
pub enum Inputs<'a> {
    Values(&'a [f64]),
    Seeds(&'a [Seed]),
}

impl Inputs<'_> {
    /// How many variables the results have derivatives in.
    pub fn variables(&self) -> usize {
        match self {
            Self::Values(_) => 0,
            Self::Seeds(seeds) => seeds.len(),
        }
    }

    /// How many numbers make up the result for one row.
    pub fn width(&self) -> usize {
        components(self.variables())
    }
}

/// A built-in family's compiled formulas.
pub trait Kernels: Send + Sync {
    /// Writes `inputs.width()` entries of `out` for each block: the values, then their derivatives.
    fn rows(&self, function: Function, inputs: Inputs, blocks: &[Block], out: &mut [Lanes]);

    /// Writes ln F for each block.
    fn ln_cdfs(&self, theta: &[f64], blocks: &[Block], out: &mut [Lanes]);

    /// ln f at one value inside the range, with its derivatives in the parameters.
    fn ln_density_at(&self, x: f64, seeds: &[Seed]) -> Derivatives;

    /// The same for ln F and ln S.
    fn tails_at(&self, x: f64, seeds: &[Seed]) -> Tails<Derivatives>;

    /// As [`Formulas::slope_in_x`].
    fn slope_in_x(&self, x: f64, theta: &[f64]) -> Option<f64>;

    /// Turns cumulative hazards into values.
    fn lifetimes(&self, hazards: &mut [f64], theta: &[f64]);

    /// The same where ln F is known too, which saves most of the work for a power of a cdf.
    fn quantiles(&self, hazards: &mut [f64], ln_cdfs: &[f64], theta: &[f64]);

    /// The sums for complete data in one pass, if the family has a [`Formulas::base`].
    /// The parameter at the place `power` is not used.
    fn separate(
        &self,
        inputs: Inputs,
        power: usize,
        data: &Observations,
    ) -> Option<Separated<Derivatives>>;

    fn mean_ln_density(&self, data: &Observations, inputs: Inputs) -> Option<Derivatives>;

    fn direct_fit(&self, data: &Observations) -> Option<DirectFit>;

    /// For a family of two parameters, of which the one at the place `power` is a power.
    fn power_sums(&self, data: &Observations, power: usize, other: f64) -> Option<PowerSums>;

    fn nests(&self, smaller: &str, theta: &[f64]) -> Option<Vec<f64>>;

    fn irregularity(&self, theta: &[f64]) -> Option<&'static str>;

    fn traits(&self) -> Traits;
}

pub struct Compiled<F, const N: usize>(pub PhantomData<F>);

pub fn constants<M: Maths, const N: usize>(theta: &[f64]) -> [Jet<M, 0>; N] {
    std::array::from_fn(|i| Jet::constant(theta[i]))
}

fn variables<M: Maths, const N: usize>(seeds: &[Seed]) -> [Jet<M, N>; N] {
    std::array::from_fn(|i| Jet::variable(i, seeds[i]))
}

/// A formula at one value, with the system's functions.
#[inline(always)]
pub fn precisely<T, const N: usize>(formula: fn(At, [Scalar; N]) -> T, x: f64, theta: &[f64]) -> T {
    formula(At { x, ln_x: x.ln() }, constants(theta))
}

/// The loop that becomes vector code.
#[inline(always)]
fn fill<const V: usize>(
    blocks: &[Block],
    out: &mut [Lanes],
    formula: impl Fn(At) -> Jet<Vectorised, V>,
) {
    if V == 0 {
        return fill_values(
            blocks,
            out,
            #[inline(always)]
            move |at| formula(at).value(),
        );
    }
    simd::widest(
        #[inline(always)]
        move || {
            for (&block, out) in blocks.iter().zip(out.chunks_exact_mut(components(V))) {
                let mut results = [[0.0; LANES]; crate::numeric::jet::MOST_COMPONENTS];
                for lane in 0..LANES {
                    let found = formula(At {
                        x: block.x[lane],
                        ln_x: block.ln_x[lane],
                    })
                    .derivatives();
                    for (result, part) in results[..components(V)].iter_mut().zip(&found.0) {
                        result[lane] = *part;
                    }
                }
                out.copy_from_slice(&results[..components(V)]);
            }
        },
    );
}

/// The same without derivatives. Such a formula is short, so it needs a loop of open length, for the
/// reason given at [`simd::map_in_place`].
#[inline(always)]
fn fill_values(blocks: &[Block], out: &mut [Lanes], formula: impl Fn(At) -> f64) {
    const CHUNK: usize = 4;
    simd::widest(
        #[inline(always)]
        move || {
            let mut logs = [[0.0; LANES]; CHUNK];
            for (blocks, out) in blocks.chunks(CHUNK).zip(out.chunks_mut(CHUNK)) {
                let out = &mut out[..blocks.len()];
                for ((block, x), ln_x) in blocks.iter().zip(&mut *out).zip(&mut logs) {
                    (*x, *ln_x) = (block.x, block.ln_x);
                }
                for (x, &ln_x) in out.as_flattened_mut().iter_mut().zip(logs.as_flattened()) {
                    *x = formula(At { x: *x, ln_x });
                }
            }
        },
    );
}

impl<F: Formulas<N>, const N: usize> Compiled<F, N> {
    const LOWEST: f64 = if F::WHOLE_LINE {
        f64::NEG_INFINITY
    } else {
        0.0
    };

    fn evaluate<const V: usize>(
        function: Function,
        theta: [Jet<Vectorised, V>; N],
        blocks: &[Block],
        out: &mut [Lanes],
    ) {
        match function {
            Function::LnDensity => fill(
                blocks,
                out,
                #[inline(always)]
                move |at| F::ln_density(at, theta),
            ),
            Function::LnSurvival => fill(
                blocks,
                out,
                #[inline(always)]
                move |at| {
                    let inside = F::tails(at, theta).ln_survival;
                    if at.x > Self::LOWEST {
                        inside
                    } else {
                        Real::constant(0.0)
                    }
                },
            ),
        }
    }
}

impl<F: Formulas<N> + Send + Sync, const N: usize> Kernels for Compiled<F, N> {
    fn rows(&self, function: Function, inputs: Inputs, blocks: &[Block], out: &mut [Lanes]) {
        match inputs {
            Inputs::Values(theta) => Self::evaluate(function, constants(theta), blocks, out),
            Inputs::Seeds(seeds) => Self::evaluate(function, variables(seeds), blocks, out),
        }
    }

    fn ln_cdfs(&self, theta: &[f64], blocks: &[Block], out: &mut [Lanes]) {
        let theta = constants::<Vectorised, N>(theta);
        fill(
            blocks,
            out,
            #[inline(always)]
            move |at| {
                let inside = F::tails(at, theta).ln_cdf;
                if at.x > Self::LOWEST {
                    inside
                } else {
                    Real::constant(f64::NEG_INFINITY)
                }
            },
        );
    }

    fn ln_density_at(&self, x: f64, seeds: &[Seed]) -> Derivatives {
        F::ln_density(At { x, ln_x: x.ln() }, variables::<Precise, N>(seeds)).derivatives()
    }

    fn tails_at(&self, x: f64, seeds: &[Seed]) -> Tails<Derivatives> {
        let tails = F::tails(At { x, ln_x: x.ln() }, variables::<Precise, N>(seeds));
        Tails {
            ln_cdf: tails.ln_cdf.derivatives(),
            ln_survival: tails.ln_survival.derivatives(),
        }
    }

    fn slope_in_x(&self, x: f64, theta: &[f64]) -> Option<f64> {
        F::slope_in_x(x, std::array::from_fn(|i| theta[i]))
    }

    fn quantiles(&self, hazards: &mut [f64], ln_cdfs: &[f64], theta: &[f64]) {
        let theta = constants::<Vectorised, N>(theta);
        simd::widest(
            #[inline(always)]
            move || {
                for (value, &ln_cdf) in hazards.iter_mut().zip(ln_cdfs) {
                    let tails = Tails {
                        ln_cdf: Real::constant(ln_cdf),
                        ln_survival: Real::constant(-*value),
                    };
                    *value = F::inverse(tails, theta).value();
                }
            },
        );
    }

    fn separate(
        &self,
        inputs: Inputs,
        power: usize,
        data: &Observations,
    ) -> Option<Separated<Derivatives>> {
        (F::TRAITS.has_base && data.is_complete())
            .then(|| separation::sums::<F, N>(inputs, power, &data.packed().exact))
    }

    fn lifetimes(&self, hazards: &mut [f64], theta: &[f64]) {
        let theta = constants::<Vectorised, N>(theta);
        simd::widest(
            #[inline(always)]
            move || {
                simd::map_in_place(
                    hazards,
                    #[inline(always)]
                    |hazard| F::inverse(Tails::from_hazard(Real::constant(hazard)), theta).value(),
                );
            },
        );
    }

    fn mean_ln_density(&self, data: &Observations, inputs: Inputs) -> Option<Derivatives> {
        Some(match inputs {
            Inputs::Values(theta) => {
                F::mean_ln_density(data, constants::<Precise, N>(theta))?.derivatives()
            }
            Inputs::Seeds(seeds) => {
                F::mean_ln_density(data, variables::<Precise, N>(seeds))?.derivatives()
            }
        })
    }

    fn direct_fit(&self, data: &Observations) -> Option<DirectFit> {
        data.is_plain().then(|| F::direct_fit(data))?
    }

    fn power_sums(&self, data: &Observations, power: usize, other: f64) -> Option<PowerSums> {
        if let Some(sums) = data
            .is_plain()
            .then(|| F::power_sums(data, other))
            .flatten()
        {
            return Some(sums);
        }
        let seeds = [Seed::logarithmic(other); 2];
        let sums = (N == 2).then(|| self.separate(Inputs::Seeds(&seeds), power, data))??;
        let place = 1 - power;
        let along = |sum: Derivatives| [sum.value(), sum.first(place), sum.second(place, place)];
        Some(PowerSums {
            base: along(sums.base),
            total: along(sums.total),
        })
    }

    fn nests(&self, smaller: &str, theta: &[f64]) -> Option<Vec<f64>> {
        F::nests(smaller, theta).map(Vec::from)
    }

    fn irregularity(&self, theta: &[f64]) -> Option<&'static str> {
        F::irregularity(theta)
    }

    fn traits(&self) -> Traits {
        F::TRAITS
    }
}
