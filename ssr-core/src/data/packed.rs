//! Rows sorted by kind and packed into blocks, for the vectorised likelihood.

use super::record::Record;
use crate::numeric::simd::{self, LANES, Lanes};

/// A few values with their logarithms.
#[derive(Clone, Copy, Default)]
pub struct Block {
    pub(crate) x: Lanes,
    pub(crate) ln_x: Lanes,
}

impl Block {
    pub(crate) fn of(x: Lanes) -> Self {
        let mut ln_x = x;
        simd::take_logs(&mut ln_x);
        Self { x, ln_x }
    }
}

/// Values with weights. The last block is filled up with weightless copies of its first value.
#[derive(Clone, Default)]
pub(crate) struct Column {
    pub blocks: Vec<Block>,
    pub weights: Vec<Lanes>,
    /// The group of each value, if the rows have groups.
    pub groups: Vec<[u32; LANES]>,
    len: usize,
}

impl Column {
    pub fn push(&mut self, value: f64, weight: f64, group: Option<u32>) {
        let block = self.len / LANES;
        let lane = self.len % LANES;
        if lane == 0 {
            self.blocks.push(Block {
                x: [value; LANES],
                ..Block::default()
            });
            self.weights.push([0.0; LANES]);
            self.groups.extend(group.map(|group| [group; LANES]));
        }
        self.blocks[block].x[lane] = value;
        self.weights[block][lane] = weight;
        if let Some(group) = group {
            self.groups[block][lane] = group;
        }
        self.len += 1;
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }
}

#[derive(Clone, Default)]
pub(crate) struct Packed {
    /// These add ln f.
    pub exact: Column,
    /// These add ln S. An entry is one of them with a negative weight.
    pub survivors: Column,
    /// The two ends of each interval, side by side. The range of a row with a ceiling is one with a negative weight.
    pub lower: Column,
    pub upper: Column,
}

impl Packed {
    /// From rows, each with its group if there are groups.
    pub fn new(rows: impl Iterator<Item = (Record, Option<u32>)>) -> Self {
        let mut packed = Self::default();
        for (record, group) in rows {
            let weight = record.count as f64;
            if record.is_exact() {
                packed.exact.push(record.lower, weight, group);
            } else if record.is_right_censored() {
                packed.survivors.push(record.lower, weight, group);
            } else {
                packed.lower.push(record.lower, weight, group);
                packed.upper.push(record.upper, weight, group);
            }
            if record.has_ceiling() {
                packed
                    .lower
                    .push(record.entry.unwrap_or(f64::NEG_INFINITY), -weight, group);
                packed.upper.push(record.ceiling, -weight, group);
            } else if let Some(entry) = record.entry {
                packed.survivors.push(entry, -weight, group);
            }
        }
        let Self {
            exact,
            survivors,
            lower,
            upper,
        } = &mut packed;
        for column in [exact, survivors, lower, upper] {
            column
                .blocks
                .iter_mut()
                .for_each(|block| *block = Block::of(block.x));
        }
        packed
    }
}
