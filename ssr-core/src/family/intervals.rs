//! The log-probabilities of many intervals at once, with their derivatives.

use super::any::AnyFamily;
use super::distribution::Member;
use super::kernels::{Function, Inputs};
use crate::data::Block;
use crate::numeric::jet::{
    Derivatives, Jet, MOST_COMPONENTS, MOST_VARIABLES, Real, Vectorised, components,
};
use crate::numeric::simd::{self, LANES, Lanes};

impl AnyFamily {
    /// As [`AnyFamily::rows`], for ln F.
    pub(crate) fn cdf_rows(&self, inputs: Inputs, blocks: &[Block], out: &mut [Lanes]) {
        if let (Some(kernels), Inputs::Values(theta)) = (self.kernels(), inputs) {
            return kernels.ln_cdfs(theta, blocks, out);
        }
        if let Some(formulas) = self.written() {
            return formulas.rows(super::Part::Cdf, inputs, blocks, out);
        }
        if let Some(composite) = self.composite() {
            return out[..blocks.len() * inputs.width()]
                .copy_from_slice(&composite.rows(super::Part::Cdf, inputs, blocks).lanes);
        }
        self.rows(Function::LnSurvival, inputs, blocks, out);
        let out = &mut out[..blocks.len() * inputs.width()];
        if inputs.variables() == 0 {
            return simd::complement_logs(out.as_flattened_mut());
        }
        let nothing = [[0.0; LANES]; MOST_COMPONENTS];
        for rows in out.chunks_exact_mut(inputs.width()) {
            subtract(&nothing, rows, inputs.variables());
        }
    }

    /// As [`AnyFamily::rows`], for ln(S(lower) - S(upper)). `spare` is as long as `out`.
    pub(crate) fn interval_rows(
        &self,
        inputs: Inputs,
        [lower, upper]: [&[Block]; 2],
        out: &mut [Lanes],
        spare: &mut [Lanes],
    ) {
        let width = inputs.width();
        self.rows(Function::LnSurvival, inputs, lower, spare);
        self.rows(Function::LnSurvival, inputs, upper, out);
        let results = spare.chunks_exact(width).zip(out.chunks_exact_mut(width));
        for ((outer, rows), (lower, upper)) in results.zip(lower.iter().zip(upper)) {
            let inner = rows[0];
            subtract(outer, rows, inputs.variables());
            for lane in (0..LANES).filter(|&lane| Member::is_narrow(outer[0][lane], inner[lane])) {
                let found = self.narrow_interval(inputs, lower.x[lane], upper.x[lane]);
                rows.iter_mut()
                    .zip(found.0)
                    .for_each(|(row, part)| row[lane] = part);
            }
        }
    }

    /// See [`Member::is_narrow`].
    #[cold]
    fn narrow_interval(&self, inputs: Inputs, lower: f64, upper: f64) -> Derivatives {
        let nodes = Member::nodes(lower, upper);
        let block = Block::of(std::array::from_fn(|lane| nodes[usize::from(lane == 1)]));
        let mut out = [[0.0; LANES]; MOST_COMPONENTS];
        self.rows(Function::LnDensity, inputs, &[block], &mut out);
        let [first, second] = [0, 1].map(|lane| Derivatives(out.map(|row| row[lane])).jet());
        (first + (second - first).softplus() + (0.5 * (upper - lower)).ln()).derivatives()
    }
}

/// Replaces the logs in `rows` by ln(e^outer - e^rows), with their derivatives.
fn subtract(outer: &[Lanes], rows: &mut [Lanes], variables: usize) {
    match variables {
        0 => {
            let mut drop = simd::each(|lane| rows[0][lane] - outer[0][lane]);
            simd::complement_logs(&mut drop);
            rows[0] = simd::each(|lane| outer[0][lane] + drop[lane]);
        }
        1 => subtract_jets::<1, { components(1) }>(outer, rows),
        2 => subtract_jets::<2, { components(2) }>(outer, rows),
        _ => subtract_jets::<MOST_VARIABLES, MOST_COMPONENTS>(outer, rows),
    }
}

/// For `V` variables, which make `W` components.
#[inline(never)]
fn subtract_jets<const V: usize, const W: usize>(outer: &[Lanes], rows: &mut [Lanes]) {
    /// Below this logarithm, the inner tail has vanished, and its derivatives may have overflowed.
    const VANISHED: f64 = -708.0;
    simd::widest(
        #[inline(always)]
        move || {
            // Copies, so that the compiler can see that nothing overlaps.
            let mut results = [[0.0; LANES]; W];
            let (whole, inner): ([Lanes; W], [Lanes; W]) = (
                std::array::from_fn(|part| outer[part]),
                std::array::from_fn(|part| rows[part]),
            );
            for lane in 0..LANES {
                let drop = Jet::<Vectorised, V>::from_components(
                    #[inline(always)]
                    |part| inner[part][lane] - whole[part][lane],
                );
                let rest = drop.ln_one_minus_exp().derivatives();
                let has_vanished = drop.value() < VANISHED;
                for part in 0..W {
                    let added = rest.0[part];
                    results[part][lane] =
                        whole[part][lane] + if has_vanished { 0.0 } else { added };
                }
            }
            rows[..W].copy_from_slice(&results);
        },
    );
}
