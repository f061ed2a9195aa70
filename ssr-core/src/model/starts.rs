//! Starting values and natural units for a model's parameters, from a rough reading of its data.

use super::likelihood::{Block, Likelihood};
use super::parameters::{Axis, Role, Slot};
use super::term::Measured;
use crate::data::{Observations, Rough};
use crate::family::Domain;
use crate::numeric::linalg::{Small, Vector};

/// The trial thresholds lie this many spreads below the first failure. The usual one comes first.
const THRESHOLD_GAPS: [f64; 5] = [0.3, 0.01, 0.06, 1.5, 8.0];

impl Likelihood<'_> {
    /// Starting values for a block. A parameter on which no term has an opinion starts at about 1.
    pub fn starts(&self, block: &Block) -> Vec<Vector> {
        let mut starts = self.merged(
            self.terms_of(block)
                .iter()
                .map(|term| term.starts(self))
                .collect(),
        );
        for start in &mut starts {
            for (value, declared) in start
                .iter_mut()
                .zip(self.parameters().iter())
                .filter(|(value, _)| value.is_nan())
            {
                let [low, high] = declared.parameter.ends();
                *value = if declared.parameter.admits(1.0) {
                    1.0
                } else {
                    low.midpoint(high)
                };
            }
        }
        starts
    }

    /// The starting values that these families propose.
    pub fn starts_for<'b>(&self, margins: impl Iterator<Item = Measured<'b>>) -> Vec<Vector> {
        let of_margin = |measured: Measured| {
            let place =
                |theta: Vec<f64>| self.start_with(measured.margin.slots.iter().copied().zip(theta));
            self.guesses(&measured).into_iter().map(place).collect()
        };
        self.merged(margins.map(of_margin).collect())
    }

    /// Joins several lists of starts, first with first. A shared parameter starts between its guesses.
    fn merged(&self, mut lists: Small<Vec<Vector>>) -> Vec<Vector> {
        if let [only] = &mut lists[..]
            && !only.is_empty()
        {
            return std::mem::take(only);
        }
        let value = |which: usize, index: usize| {
            let between = |a: f64, b: f64| match self.parameters()[index].parameter.is_logarithmic()
            {
                true => a.sqrt() * b.sqrt(),
                false => a.midpoint(b),
            };
            let opinions = lists
                .iter()
                .filter_map(|starts| Some(starts.get(which).or(starts.first())?[index]));
            opinions
                .filter(|x| !x.is_nan())
                .reduce(between)
                .unwrap_or(f64::NAN)
        };
        let count = lists.iter().map(Vec::len).max().unwrap_or(0).max(1);
        (0..count)
            .map(|which| {
                (0..self.parameters().len())
                    .map(|index| value(which, index))
                    .collect()
            })
            .collect()
    }

    /// The values of its own parameters from which one family would start.
    pub fn guesses(&self, Measured { margin, data, .. }: &Measured) -> Vec<Vec<f64>> {
        let family = margin.family.get();
        let Some(position) = margin.family.threshold() else {
            return margin.family.starts_from(data);
        };
        let thresholds = match margin.slots[position] {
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
            for mut start in family.starts(&rough_above(data, threshold)) {
                start[position] = threshold;
                guesses.push(start);
            }
        }
        guesses
    }

    /// A change that matters, for a parameter that is not measured by its logarithm.
    pub fn real_unit(&self, index: usize) -> f64 {
        let declared = &self.parameters()[index];
        match declared.role {
            Role::Coefficient { unit } | Role::Spread { unit } | Role::Other { unit } => unit,
            _ if declared.parameter.power_of_unit() == 0 => 1.0,
            Role::OfFamily | Role::OfPopulation => {
                let mut users = self
                    .margins()
                    .filter(|user| user.margin.position(index).is_some());
                users.next().map_or(1.0, |user| {
                    natural_unit(user.data).powi(declared.parameter.power_of_unit())
                })
            }
        }
    }

    /// If the parameter is a threshold, the value that it must stay below.
    pub fn threshold_limit(&self, index: usize) -> Option<f64> {
        let limit = |Measured { margin, data, .. }: Measured| {
            (margin.slots[margin.family.threshold()?] == Slot::Free(index))
                .then(|| data.surely_failed_by())
        };
        let is_real = self.parameters()[index].parameter.domain() == Domain::Real;
        is_real
            .then(|| self.margins().filter_map(limit).reduce(f64::min))?
            .filter(|limit| limit.is_finite())
    }

    /// The axis on which to maximise over a parameter whose rough size is `typical`.
    pub fn search_axis(&self, index: usize, typical: f64) -> Axis {
        let declared = &self.parameters()[index];
        let [low, high] = declared.parameter.ends();
        match (declared.parameter.domain(), declared.role) {
            (_, Role::Spread { unit }) => Axis::Folded(unit),
            (Domain::Positive, _) => Axis::Log,
            (Domain::NonNegative, _) => Axis::Root(typical),
            (Domain::Bounded, _) if declared.parameter.has_boundary() => Axis::Closed(low, high),
            (Domain::Bounded, _) => Axis::Between(low, high),
            (Domain::Real, _) => match self.threshold_limit(index) {
                Some(limit) => Axis::Below {
                    limit,
                    unit: self.real_unit(index),
                },
                None => Axis::Linear(self.real_unit(index)),
            },
        }
    }
}

/// About the standard deviation of the values.
pub(super) fn natural_unit(data: &Observations) -> f64 {
    // Units that outlast every failure stretch the distribution, however close the failures are.
    let survivors = data.last_time() - data.last_failure().unwrap_or(data.last_time());
    data.rough().spread.max(0.25 * survivors)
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
