//! The log-probabilities of many intervals at once, with their derivatives.

use super::any::AnyFamily;
use super::distribution::Member;
use super::kernels::{Function, Inputs};
use crate::data::Block;
use crate::numeric::jet::{Derivatives, MOST_COMPONENTS, Real, components};
use crate::numeric::simd::{self, LANES, Lanes};

impl AnyFamily {
    /// As [`AnyFamily::rows`], for ln F.
    pub(crate) fn cdf_rows(&self, inputs: Inputs, blocks: &[Block], out: &mut [Lanes]) {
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
    simd::widest(
        #[inline(always)]
        || {
            let gap = |part: usize, rows: &[Lanes]| {
                simd::each(
                    #[inline(always)]
                    |lane| rows[part][lane] - outer[part][lane],
                )
            };
            let drop = gap(0, rows);
            let mut log = [0.0; LANES];
            let mut odds = [0.0; LANES];
            for lane in 0..LANES {
                log[lane] = simd::ln_one_minus_exp(drop[lane]);
                odds[lane] = simd::ln_one_minus_decay(-drop[lane]).1;
            }
            // Where the inner tail has vanished, its derivatives may have overflowed.
            let weighted = |gap: Lanes| {
                simd::each(
                    #[inline(always)]
                    |lane| {
                        if odds[lane] > 0.0 {
                            -odds[lane] * gap[lane]
                        } else {
                            0.0
                        }
                    },
                )
            };
            // Second derivatives come first, while the first ones still hold their inputs.
            for i in 0..variables {
                let slope = weighted(gap(components(i), rows));
                for j in 0..=i {
                    let part = components(i) + 1 + j;
                    let other = weighted(gap(components(j), rows));
                    let own = weighted(gap(part, rows));
                    let plain = gap(components(j), rows);
                    rows[part] = simd::each(
                        #[inline(always)]
                        |lane| {
                            let cross = if odds[lane] > 0.0 {
                                slope[lane] * (plain[lane] - other[lane])
                            } else {
                                0.0
                            };
                            outer[part][lane] + own[lane] + cross
                        },
                    );
                }
            }
            for part in (0..variables).map(components) {
                let slope = weighted(gap(part, rows));
                rows[part] = simd::each(
                    #[inline(always)]
                    |lane| outer[part][lane] + slope[lane],
                );
            }
            rows[0] = simd::each(
                #[inline(always)]
                |lane| outer[0][lane] + log[lane],
            );
        },
    );
}
