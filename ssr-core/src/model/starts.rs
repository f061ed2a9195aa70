//! Starting values and natural units for a model's parameters, from a rough reading of its data.

use super::axis::Axis;
use super::likelihood::Likelihood;
use super::structure::Slot;
use crate::data::{Observations, Rough};
use crate::family::Domain;
use crate::numeric::linalg::{Small, Vector};
use std::ops::Range;

/// The trial thresholds lie this many spreads below the first failure. The usual one comes first.
const THRESHOLD_GAPS: [f64; 5] = [0.3, 0.01, 0.06, 1.5, 8.0];

impl Likelihood<'_> {
    /// Starting values for these sides' parameters. A shared one starts between its two guesses.
    pub fn starts(&self, sides: Range<usize>) -> Vec<Vector> {
        if let Some(design) = &self.structure.design {
            return design.starts(self.structure);
        }
        let guesses: Small<Vec<Vec<f64>>> = sides.clone().map(|side| self.guesses(side)).collect();
        let value = |which: usize, index: usize| {
            let is_real = self.structure.free[index].parameter.is_real();
            let own = sides
                .clone()
                .zip(guesses.iter())
                .filter_map(|(side, starts)| {
                    let position = self.structure.sides[side].position(index)?;
                    starts.get(which).or(starts.first())?.get(position).copied()
                });
            let usable = own.filter(|x| x.is_finite() && (*x > 0.0 || is_real));
            let between = |a: f64, b: f64| {
                if is_real {
                    a.midpoint(b)
                } else {
                    a.sqrt() * b.sqrt()
                }
            };
            usable.reduce(between).unwrap_or(1.0)
        };
        let count = guesses.iter().map(Vec::len).max().unwrap_or(0).max(1);
        let start = |which| {
            (0..self.structure.free.len())
                .map(|index| value(which, index))
                .collect()
        };
        (0..count).map(start).collect()
    }

    /// The starting values that one side's family proposes.
    fn guesses(&self, side: usize) -> Vec<Vec<f64>> {
        let model = &self.structure.sides[side];
        let family = model.family.get();
        let Some(position) = model.family.threshold() else {
            return family.starts(&self.data[side].rough());
        };
        let thresholds = match model.slots[position] {
            Slot::Fixed(value) => vec![value],
            Slot::Free(index) => {
                let axis = self.search_axis(index, 1.0);
                THRESHOLD_GAPS
                    .iter()
                    .map(|gap| axis.value(gap.ln()))
                    .collect()
            }
        };
        let mut guesses = Vec::new();
        for threshold in thresholds {
            for mut start in family.starts(&rough_above(self.data[side], threshold)) {
                start[position] = threshold;
                guesses.push(start);
            }
        }
        guesses
    }

    /// A change that matters, for a parameter of either sign.
    pub fn real_unit(&self, index: usize) -> f64 {
        if let Some(unit) = self
            .structure
            .design
            .as_ref()
            .and_then(|design| design.unit_of(index))
        {
            return unit;
        }
        let power = self.structure.free[index].parameter.power_of_unit();
        if power == 0 {
            return 1.0;
        }
        let data = self.data[usize::from(self.structure.sides[0].position(index).is_none())];
        let rough = data.rough();
        // Units that outlast every failure stretch the distribution, however close the failures are.
        let survivors = data.last_time() - data.last_failure().unwrap_or(data.last_time());
        rough.spread.max(0.25 * survivors).powi(power)
    }

    /// If the parameter is a threshold, the value that it must stay below.
    pub fn threshold_limit(&self, index: usize) -> Option<f64> {
        let limit = |side: usize| {
            let model = &self.structure.sides[side];
            let data = self.data[side];
            (model.slots[model.family.threshold()?] == Slot::Free(index))
                .then(|| data.surely_failed_by())
        };
        self.all_sides()
            .filter_map(limit)
            .reduce(f64::min)
            .filter(|limit| limit.is_finite())
    }

    /// The axis on which to maximise over a parameter whose rough size is `typical`.
    pub fn search_axis(&self, index: usize, typical: f64) -> Axis {
        match self.structure.free[index].parameter.domain() {
            Domain::Positive => Axis::Log,
            Domain::NonNegative => Axis::Root(typical),
            Domain::Real => match self.threshold_limit(index) {
                Some(limit) => Axis::Below {
                    limit,
                    unit: self.real_unit(index),
                },
                None => Axis::Linear(self.real_unit(index)),
            },
        }
    }
}

/// A rough reading of the distances above a threshold.
fn rough_above(data: &Observations, threshold: f64) -> Rough {
    // The typical value of an interval may lie below the threshold, though its upper end does not.
    let least = (0.5 * (data.surely_failed_by().min(data.last_time()) - threshold)).abs();
    let above = data
        .rows()
        .map(|(x, failed, censored)| ((x - threshold).max(least), failed, censored));
    Observations::from_rows(above.collect()).rough()
}
