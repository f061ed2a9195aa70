//! The integral for R on a fixed grid of normal scores: vectorised, and with derivatives.
//!
//! It is the rule of `integral.rs`, which takes over where this grid is too short or too coarse.

use super::integral::{Accuracy, Estimate};
use crate::data::Block;
use crate::family::{Function, Inputs, Member};
use crate::numeric::Probability;
use crate::numeric::jet::{Seed, components};
use crate::numeric::quadratic::Quadratic;
use crate::numeric::simd::{self, LANES, Lanes};
use crate::numeric::special::LN_SQRT_2PI;
use std::f64::consts::FRAC_1_SQRT_2;
use std::sync::LazyLock;

/// Nodes are counted in ticks, of which this many make one unit of z.
const TICKS: i32 = 16;
/// The first pass has a step of half a unit.
const FIRST_STRIDE: i32 = TICKS / 2;
/// Beyond this many units, a normal tail underflows.
const FARTHEST: i32 = 37;
const MOST_BLOCKS: usize = 11;
/// How many blocks are evaluated at a time.
const CHUNK: usize = 4;
/// A smaller integral may have lost terms to underflow.
const LEAST_LOG: f64 = -600.0;

/// The cumulative hazard of the normal distribution at each tick.
static HAZARDS: LazyLock<Vec<f64>> = LazyLock::new(|| {
    let scores = (-FARTHEST * TICKS..=FARTHEST * TICKS).map(score);
    scores
        .map(|z| -Probability::from_normal_score(-z).ln())
        .collect()
});

fn score(tick: i32) -> f64 {
    f64::from(tick) / f64::from(TICKS)
}

/// The mean, over one variable, of a tail of the other at `factor` times its value.
pub(super) struct Integral<'a> {
    pub over: Member<'a>,
    pub other: Member<'a>,
    pub factor: f64,
    /// Whether the tail is the cdf.
    pub of_cdf: bool,
}

/// Evenly spaced nodes.
#[derive(Clone, Copy)]
pub(super) struct Nodes {
    first: i32,
    stride: i32,
    blocks: usize,
}

impl Nodes {
    fn between(first: i32, last: i32, stride: i32) -> Self {
        Self {
            first,
            stride,
            blocks: ((last - first) / stride) as usize / LANES + 1,
        }
    }

    fn tick(&self, block: usize, lane: usize) -> i32 {
        self.first + self.stride * (block * LANES + lane) as i32
    }

    fn part(&self, start: usize, blocks: usize) -> Self {
        Self {
            first: self.tick(start, 0),
            stride: self.stride,
            blocks,
        }
    }

    fn chunks(self) -> impl Iterator<Item = Self> {
        (0..self.blocks)
            .step_by(CHUNK)
            .map(move |start| self.part(start, CHUNK.min(self.blocks - start)))
    }
}

/// The integral, and nodes that are good enough for its derivatives.
pub(super) struct Found {
    pub estimate: Estimate,
    pub nodes: Nodes,
}

impl Integral<'_> {
    /// The values of the first variable at one chunk of nodes. They run so that the tail rises.
    #[inline(always)]
    fn values(&self, nodes: Nodes) -> [Lanes; CHUNK] {
        let hazards = &HAZARDS[..];
        let sign = if self.of_cdf { 1 } else { -1 };
        let at =
            |tick: i32| hazards[(FARTHEST * TICKS + tick).clamp(0, 2 * FARTHEST * TICKS) as usize];
        let mut values = [[0.0; LANES]; CHUNK];
        let mut ln_cdfs = [[0.0; LANES]; CHUNK];
        for block in 0..nodes.blocks {
            values[block] = simd::each(|lane| at(sign * nodes.tick(block, lane)));
            ln_cdfs[block] = simd::each(|lane| -at(-sign * nodes.tick(block, lane)));
        }
        let used = values[..nodes.blocks].as_flattened_mut();
        match self.over.family.kernels() {
            Some(kernels) => kernels.quantiles(used, ln_cdfs.as_flattened(), self.over.theta),
            None => self.over.lifetimes(used),
        }
        values
    }

    fn tails(&self, inputs: Inputs, blocks: &[Block], out: &mut [Lanes]) {
        if self.of_cdf {
            self.other.family.cdf_rows(inputs, blocks, out);
        } else {
            self.other
                .family
                .rows(Function::LnSurvival, inputs, blocks, out);
        }
    }

    /// Writes the logs of the terms at one chunk of nodes.
    #[inline(always)]
    fn log_terms(&self, nodes: Nodes, out: &mut [Lanes]) {
        let blocks = blocks_of(&self.values(nodes)[..nodes.blocks], self.factor);
        self.tails(
            Inputs::Values(self.other.theta),
            &blocks[..nodes.blocks],
            out,
        );
        for (block, logs) in out[..nodes.blocks].iter_mut().enumerate() {
            *logs = simd::each(|lane| logs[lane] - 0.5 * score(nodes.tick(block, lane)).powi(2));
        }
    }

    /// The integral as closely as the grid can give it. `None` if it lies beyond the grid.
    pub fn evaluate(&self, accuracy: Accuracy) -> Option<Found> {
        // Below the first node, both factors of a term only fall.
        let first = -FIRST_STRIDE * (2.0 * (2.0 * accuracy.depth).sqrt()) as i32;
        let mut nodes = Nodes {
            first,
            stride: FIRST_STRIDE,
            blocks: 0,
        };
        let mut logs = [[0.0; LANES]; MOST_BLOCKS];
        let mut top = f64::NEG_INFINITY;
        // Above the last, the normal density alone bounds a term.
        while nodes.blocks == 0
            || -0.5 * score(nodes.tick(nodes.blocks, 0)).powi(2) > top - accuracy.depth
        {
            let more = nodes.part(nodes.blocks, if nodes.blocks == 0 { 3 } else { 1 });
            let out = logs.get_mut(nodes.blocks..nodes.blocks + more.blocks)?;
            self.log_terms(more, out);
            top = out
                .as_flattened()
                .iter()
                .fold(top, |top, &log| if log > top { log } else { top });
            nodes.blocks += more.blocks;
        }
        let terms = &mut logs[..nodes.blocks];
        let lanes = sum_terms(terms, top);
        let mut sum = simd::total(lanes);
        // Every second node makes the rule with twice the step.
        let coarse = 2.0 * lanes.iter().step_by(2).sum::<f64>();
        let mut change = (sum / coarse - 1.0).abs();
        if change > accuracy.change {
            // Between two nodes a term exceeds the later one by at most the fall in the density.
            let least = (-accuracy.depth - 0.5 * score(nodes.tick(nodes.blocks, 0))).exp();
            let start = terms
                .as_flattened()
                .iter()
                .position(|&term| term > least)?
                .saturating_sub(1);
            let first = nodes.tick(0, start);
            let last = nodes.tick(nodes.blocks, 0) - 1;
            let mut stride = FIRST_STRIDE;
            while change > accuracy.change && stride > 1 {
                nodes = Nodes::between(first, last, stride);
                let midpoints = Nodes::between(first + stride / 2, last, stride);
                let added = self.sum(midpoints, top) * f64::from(stride) / f64::from(FIRST_STRIDE);
                change = 0.5 * (added / sum - 1.0).abs();
                sum = 0.5 * (sum + added);
                stride /= 2;
            }
        }
        let log = top + (sum * score(FIRST_STRIDE)).ln() - LN_SQRT_2PI;
        (log > LEAST_LOG).then_some(Found {
            estimate: Estimate { log, error: change },
            nodes,
        })
    }

    /// The integral from 16 nodes, if they show that they give it to 0.05%, which is enough for one of
    /// many random draws. The estimate's error is the ripple, which overstates it.
    pub fn by_short_rule(&self) -> Option<Estimate> {
        const NODES: Nodes = Nodes {
            first: -60,
            stride: 10,
            blocks: 2,
        };
        /// The most that the terms may hold, relative to their sum, of a wave of three cycles in
        /// eight nodes. The rule's error is their share of a wave of eight, which is far smaller.
        const RIPPLE: f64 = 0.03;
        /// The most that either end may hold of the sum.
        const END: f64 = 1e-4;
        let mut terms = [[0.0; LANES]; NODES.blocks];
        self.log_terms(NODES, &mut terms);
        let lanes = sum_terms(&mut terms, 0.0);
        let sum = simd::total(lanes);
        let [a, b, c, d] = std::array::from_fn(|lane| lanes[lane] - lanes[lane + 4]);
        let wave = [a + FRAC_1_SQRT_2 * (d - b), FRAC_1_SQRT_2 * (b + d) - c];
        let ripple = (wave[0] * wave[0] + wave[1] * wave[1]).sqrt();
        let beyond = (-0.5 * score(NODES.tick(NODES.blocks, 0)).powi(2)).exp();
        let is_close = ripple < RIPPLE * sum && terms[0][0].max(beyond) < END * sum;
        is_close.then(|| Estimate {
            log: (sum * score(NODES.stride)).ln() - LN_SQRT_2PI,
            error: ripple / sum,
        })
    }

    fn sum(&self, nodes: Nodes, top: f64) -> f64 {
        let mut logs = [[0.0; LANES]; CHUNK];
        let chunk_sum = |chunk: Nodes| {
            self.log_terms(chunk, &mut logs);
            simd::total(sum_terms(&mut logs[..chunk.blocks], top))
        };
        nodes.chunks().map(chunk_sum).sum()
    }

    /// The log of the integral, with its derivatives in the first variable's seeds and then the other's.
    ///
    /// The nodes stay where they are. A change in the first variable reweights them by its density,
    /// so no quantile has to be differentiated.
    pub fn differentiate(&self, found: &Found, seeds: [&[Seed]; 2]) -> Quadratic {
        let size = seeds[0].len() + seeds[1].len();
        let mut sums = Quadratic::zero(size);
        let inputs = seeds.map(Inputs::Seeds);
        let mut rows = inputs.map(|input| vec![[0.0; LANES]; CHUNK * input.width()]);
        for chunk in found.nodes.chunks() {
            let blocks = &blocks_of(&self.values(chunk)[..chunk.blocks], 1.0)[..chunk.blocks];
            self.over
                .family
                .rows(Function::LnDensity, inputs[0], blocks, &mut rows[0]);
            self.tails(inputs[1], blocks, &mut rows[1]);
            for block in 0..chunk.blocks {
                let parts = [0, 1].map(|side| &rows[side][block * inputs[side].width()..]);
                let shift =
                    |lane| -0.5 * score(chunk.tick(block, lane)).powi(2) - found.estimate.log;
                let mut weights = simd::each(|lane| parts[1][0][lane] + shift(lane));
                simd::exponentiate(&mut weights);
                add_nodes(&mut sums, weights, parts, seeds[0].len());
            }
        }
        let mut log = Quadratic::zero(size);
        log.add(1.0 / sums.value, &sums);
        log.chain(found.estimate.log, 1.0, -1.0)
    }
}

fn blocks_of(values: &[Lanes], factor: f64) -> [Block; CHUNK] {
    let mut blocks = [Block::default(); CHUNK];
    for (block, lanes) in blocks.iter_mut().zip(values) {
        *block = Block::of(lanes.map(|x| factor * x));
    }
    blocks
}

/// Turns logs into terms relative to `top`, and sums them lane by lane.
fn sum_terms(logs: &mut [Lanes], top: f64) -> Lanes {
    logs.as_flattened_mut()
        .iter_mut()
        .for_each(|log| *log -= top);
    simd::exponentiate(logs.as_flattened_mut());
    logs.iter().fold([0.0; LANES], |sum, terms| {
        simd::each(|lane| sum[lane] + terms[lane])
    })
}

/// Adds one block of terms, each a weight times the exponential of two logs that have derivatives.
/// The first `split` variables belong to the first log.
fn add_nodes(sums: &mut Quadratic, weights: Lanes, parts: [&[Lanes]; 2], split: usize) {
    /// A lighter node adds nothing, and its derivatives may have overflowed.
    const LEAST_WEIGHT: f64 = 1e-20;
    let weighted = |row: Lanes| {
        simd::total(simd::each(|lane| {
            if weights[lane] > LEAST_WEIGHT {
                weights[lane] * row[lane]
            } else {
                0.0
            }
        }))
    };
    let locate = |variable: usize| {
        if variable < split {
            (0, variable)
        } else {
            (1, variable - split)
        }
    };
    sums.value += simd::total(weights);
    for row in 0..sums.gradient.len() {
        let (side, i) = locate(row);
        let slope = parts[side][components(i)];
        sums.gradient[row] += weighted(slope);
        for column in 0..=row {
            let (other_side, j) = locate(column);
            let other_slope = parts[other_side][components(j)];
            let own = if side == other_side {
                parts[side][components(i) + 1 + j]
            } else {
                [0.0; LANES]
            };
            sums.curvature[row][column] -= weighted(simd::each(|lane| {
                own[lane] + slope[lane] * other_slope[lane]
            }));
            sums.curvature[column][row] = sums.curvature[row][column];
        }
    }
}
