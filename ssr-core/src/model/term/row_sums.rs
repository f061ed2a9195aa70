//! The log-likelihood of one family for one set of rows.
//!
//! An exact row adds ln f, a right-censored one ln S, and an interval ln(S(lower) - S(upper)).
//! An entry takes ln S away. Each is multiplied by its count.

use crate::data::{Block, Column, Observations, Packed};
use crate::family::{AnyFamily, Function, Inputs, Member, Part as Formula};
use crate::numeric::jet::{Derivatives, MOST_COMPONENTS, components};
use crate::numeric::row_jets::Value;

use crate::numeric::simd::{self, LANES, Lanes};
use crate::numeric::stats::Total;

/// How many blocks are evaluated at a time. A family that is a formula is interpreted, and each of its steps has a cost
/// to start, so its sums take more.
const FEW_BLOCKS: usize = 4;
const MANY_BLOCKS: usize = 16;

/// What is evaluated, and at which values.
#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    Density(&'a Column),
    Survival(&'a Column),
    Cdf(&'a Column),
    Interval(&'a Column, &'a Column),
}

impl<'a> Part<'a> {
    fn all(packed: &'a Packed) -> [Self; 3] {
        [
            Self::Density(&packed.exact),
            Self::Survival(&packed.survivors),
            Self::Interval(&packed.lower, &packed.upper),
        ]
    }

    fn column(self) -> &'a Column {
        let (Self::Density(column)
        | Self::Survival(column)
        | Self::Cdf(column)
        | Self::Interval(column, _)) = self;
        column
    }
}

/// A group's values are divided by its factor before the family sees them.
#[derive(Default)]
pub(crate) struct Factors {
    pub logs: Vec<f64>,
    inverses: Vec<f64>,
}

impl Factors {
    /// Takes these as the logarithms of the factors.
    pub fn set(&mut self, logs: impl Iterator<Item = f64>) {
        self.logs.clear();
        self.logs.extend(logs);
        self.inverses.clear();
        self.inverses.extend(self.logs.iter().map(|log| -log));
        simd::exponentiate(&mut self.inverses);
    }
}

/// Evaluates a part, and hands each block's number and results to `visit`.
/// `W` is `inputs.width()`. As a constant, it lets the loops unroll and keeps the buffers small.
#[inline(always)]
fn scan<const W: usize, const CHUNK: usize>(
    family: &AnyFamily,
    inputs: Inputs,
    part: Part,
    factors: Option<&Factors>,
    mut visit: impl FnMut(usize, &[Lanes; W]),
) {
    let count = part.column().blocks.len();
    let mut results = [[[0.0; LANES]; W]; CHUNK];
    for start in (0..count).step_by(CHUNK) {
        let range = start..count.min(start + CHUNK);
        let with_blocks = |column: &Column, evaluate: &mut dyn FnMut(&[Block])| {
            let blocks = &column.blocks[range.clone()];
            let Some(Factors { logs, inverses }) = factors else {
                return evaluate(blocks);
            };
            let mut scaled = [Block::default(); CHUNK];
            for ((to, from), groups) in scaled.iter_mut().zip(blocks).zip(&column.groups[start..]) {
                to.x = simd::each(|lane| from.x[lane] * inverses[groups[lane] as usize]);
                to.ln_x = simd::each(|lane| from.ln_x[lane] - logs[groups[lane] as usize]);
            }
            evaluate(&scaled[..blocks.len()]);
        };
        let out = results.as_flattened_mut();
        with_blocks(part.column(), &mut |blocks| match part {
            Part::Density(_) => family.rows(Function::LnDensity, inputs, blocks, out),
            Part::Survival(_) => family.rows(Function::LnSurvival, inputs, blocks, out),
            Part::Cdf(_) => family.cdf_rows(inputs, blocks, out),
            Part::Interval(_, upper) => with_blocks(upper, &mut |upper| {
                family.interval_rows(
                    inputs,
                    [blocks, upper],
                    out,
                    [[[0.0; LANES]; W]; CHUNK].as_flattened_mut(),
                );
            }),
        });
        for (block, results) in range.zip(&results) {
            visit(block, results);
        }
    }
}

/// Calls a function whose constant is the width of these inputs.
macro_rules! by_width {
    ($inputs:expr, $function:ident $arguments:tt) => {
        match $inputs.variables() {
            0 => $function::<{ components(0) }> $arguments,
            1 => $function::<{ components(1) }> $arguments,
            2 => $function::<{ components(2) }> $arguments,
            _ => $function::<MOST_COMPONENTS> $arguments,
        }
    };
}

/// The weighted sum of a part.
#[inline]
pub(super) fn sum(family: &AnyFamily, inputs: Inputs, part: Part) -> Derivatives {
    if part.column().is_empty() {
        return Derivatives::default();
    }
    by_width!(inputs, sum_of_width(family, inputs, part))
}

fn sum_of_width<const W: usize>(family: &AnyFamily, inputs: Inputs, part: Part) -> Derivatives {
    let is_long = part.column().blocks.len() > FEW_BLOCKS && !matches!(part, Part::Interval(..));
    match is_long && family.written().is_some() {
        true => sum_in_chunks::<W, MANY_BLOCKS>(family, inputs, part),
        false => sum_in_chunks::<W, FEW_BLOCKS>(family, inputs, part),
    }
}

fn sum_in_chunks<const W: usize, const CHUNK: usize>(
    family: &AnyFamily,
    inputs: Inputs,
    part: Part,
) -> Derivatives {
    /// Over more blocks than this, a plain sum would be too noisy for the optimiser's differences.
    const RUN: usize = 64;
    let weights = &part.column().weights;
    let mut total = Total::default();
    let mut sums = [[0.0; LANES]; W];
    scan::<W, CHUNK>(family, inputs, part, None, |block, results| {
        let weights = weights[block];
        for (sum, row) in sums.iter_mut().zip(results) {
            *sum = simd::each(|lane| sum[lane] + weights[lane] * row[lane]);
        }
        if block % RUN == RUN - 1 {
            total = total.plus(simd::total(std::mem::take(&mut sums[0])));
        }
    });
    let mut result = Derivatives::default();
    result.0[..W].copy_from_slice(&sums.map(simd::total));
    result.0[0] = total.plus(result.0[0]).value();
    result
}

/// The sum of ln f over the exact rows.
pub(super) fn density_sum(family: &AnyFamily, inputs: Inputs, data: &Observations) -> Derivatives {
    match family
        .kernels()
        .and_then(|kernels| kernels.mean_ln_density(data, inputs))
    {
        Some(mean) => Derivatives::default().plus(data.failures, &mean),
        None => sum(family, inputs, Part::Density(&data.packed().exact)),
    }
}

pub(super) fn log_likelihood(
    family: &AnyFamily,
    inputs: Inputs,
    data: &Observations,
) -> Derivatives {
    let exact = density_sum(family, inputs, data);
    if data.is_complete() {
        return exact;
    }
    let [_, survivors, intervals] = Part::all(data.packed());
    let mut total = exact
        .plus(1.0, &sum(family, inputs, survivors))
        .plus(1.0, &sum(family, inputs, intervals));
    if let Inputs::Values(theta) = inputs
        && total.value() == f64::NEG_INFINITY
        && !data.is_plain()
    {
        // An interval's probability may only have underflowed. Row by row, it does not.
        let member = Member { family, theta };
        total.0[0] = data
            .records()
            .map(|row| row.count as f64 * member.log_likelihood(&row))
            .sum();
    }
    total
}

/// The log-likelihood with its derivatives in any number of seeds, in the layout of [`components`].
pub(super) fn wide_log_likelihood(
    family: &AnyFamily,
    inputs: Inputs,
    data: &Observations,
) -> Vec<f64> {
    /// How many blocks are held at a time.
    const RUN: usize = 32;
    let mut sums = vec![0.0; inputs.width()];
    for part in Part::all(data.packed()) {
        for (number, weights) in part.column().weights.chunks(RUN).enumerate() {
            let of = |function, column: &Column| {
                family.row_jets(
                    function,
                    inputs,
                    &column.blocks[number * RUN..][..weights.len()],
                )
            };
            let rows = match part {
                Part::Density(values) => of(Formula::Density, values),
                Part::Survival(values) => of(Formula::Survival, values),
                Part::Cdf(values) => of(Formula::Cdf, values),
                Part::Interval(lower, upper) => {
                    let reached = of(Formula::Survival, lower);
                    of(Formula::Survival, upper)
                        .plus(-1.0, &reached)
                        .complement()
                        .plus(1.0, &reached)
                }
            };
            rows.add_sum(weights, &mut sums);
        }
    }
    sums
}

/// Adds each group's log-likelihood to its `inputs.width()` entries of `sums`, when its variable is its
/// factor times the family's. The derivatives are those for the group's values divided by that factor.
pub(super) fn add_group_sums(
    family: &AnyFamily,
    inputs: Inputs,
    packed: &Packed,
    factors: &Factors,
    sums: &mut [f64],
) {
    for part in Part::all(packed)
        .into_iter()
        .filter(|part| !part.column().is_empty())
    {
        by_width!(inputs, add_by_group(family, inputs, part, factors, sums));
    }
}

fn add_by_group<const W: usize>(
    family: &AnyFamily,
    inputs: Inputs,
    part: Part,
    factors: &Factors,
    sums: &mut [f64],
) {
    let column = part.column();
    // Dividing a variable multiplies its density.
    let stretch = f64::from(matches!(part, Part::Density(_)));
    scan::<W, FEW_BLOCKS>(family, inputs, part, Some(factors), |block, results| {
        let (groups, weights) = (column.groups[block], column.weights[block]);
        for lane in (0..LANES).filter(|&lane| weights[lane] != 0.0) {
            let group = groups[lane] as usize;
            let sum = &mut sums[group * W..][..W];
            sum[0] += weights[lane] * (results[0][lane] - stretch * factors.logs[group]);
            for part in 1..W {
                sum[part] += weights[lane] * results[part][lane];
            }
        }
    });
}
