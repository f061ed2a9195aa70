//! The margin at many points of the space of scores. A point is its scores, and a list of points is those end to end.

use super::condition::{TIE, WIDTH};
use super::{Event, Problem, RandomInput};
use crate::numeric::simd;

/// Beyond this score a normal tail underflows.
pub(super) const FARTHEST: f64 = 37.0;

/// A table reaches to this score, with so many cells in each unit of score.
const TABLE_REACH: f64 = 9.0;
const CELLS_PER_UNIT: f64 = 8.0;

/// An input's value as a piecewise cubic in its score, which is ten times quicker than most quantile functions.
struct Table {
    /// Whether the cubics give the logarithm of the value.
    is_logarithmic: bool,
    /// The coefficients in each cell, unless a cubic would be too rough there.
    cells: Vec<Option<[f64; 4]>>,
}

impl Table {
    fn of(input: &RandomInput) -> Self {
        /// A cubic's error is about a fortieth of the fourth difference. This keeps it below 1e-5 of a unit of score.
        const ROUGHEST: f64 = 3e-3;
        let count = (2.0 * TABLE_REACH * CELLS_PER_UNIT) as usize;
        let score = |node: usize| (node as f64 - 1.0) / CELLS_PER_UNIT - TABLE_REACH;
        let mut values: Vec<f64> = (0..count + 4)
            .map(|node| input.at_score(score(node)))
            .collect();
        let roughness = |y: &[f64]| {
            ((y[0] - 4.0 * y[1] + 6.0 * y[2] - 4.0 * y[3] + y[4]) / (y[2] - y[1])).abs()
        };
        let is_logarithmic = values[0] > 0.0 && values.windows(5).any(|y| roughness(y) > ROUGHEST);
        if is_logarithmic {
            values.iter_mut().for_each(|value| *value = value.ln());
        }
        let cubic = |y: &[f64]| {
            let second = 0.5 * (y[0] + y[2]) - y[1];
            let third = (y[3] - y[0]) / 6.0 + 0.5 * (y[1] - y[2]);
            (roughness(y) <= ROUGHEST).then_some([
                y[1],
                y[2] - y[1] - second - third,
                second,
                third,
            ])
        };
        Self {
            is_logarithmic,
            cells: values.windows(5).map(cubic).collect(),
        }
    }

    /// Turns scores into values.
    fn apply(&self, input: &RandomInput, scores: &mut [f64]) {
        for score in scores.iter_mut() {
            let place = (*score + TABLE_REACH) * CELLS_PER_UNIT;
            let cell = place as u32;
            *score = match self.cells.get(cell as usize) {
                Some(Some([a, b, c, d])) if place >= 0.0 => {
                    let t = place - f64::from(cell);
                    a + t * (b + t * (c + t * d))
                }
                _ => self.exactly(input, *score),
            };
        }
        if self.is_logarithmic {
            simd::exponentiate(scores);
        }
    }

    #[cold]
    fn exactly(&self, input: &RandomInput, score: f64) -> f64 {
        let value = input.at_score(score.clamp(-FARTHEST, FARTHEST));
        if self.is_logarithmic {
            value.ln()
        } else {
            value
        }
    }
}

/// One outcome of a condition, as a region of the space of scores.
pub(super) struct Region<'a> {
    problem: Problem<'a>,
    tables: Vec<Table>,
    pub event: Event,
}

impl<'a> Region<'a> {
    pub fn new(problem: Problem<'a>, event: Event) -> Self {
        Self {
            problem,
            tables: problem.inputs.iter().map(Table::of).collect(),
            event,
        }
    }

    pub fn dimension(&self) -> usize {
        self.tables.len()
    }

    /// For each point, a margin that is at most zero inside the region. Minus infinity marks a point at which the condition
    /// has no value. Those are put inside, so that the search finds out how probable they are.
    pub fn margins(&self, points: &[f64]) -> Vec<f64> {
        let dimension = self.dimension();
        let mut inputs = vec![0.0; dimension * WIDTH];
        inputs.extend_from_slice(self.problem.constants);
        let mut margins = Vec::with_capacity(points.len() / dimension);
        for batch in points.chunks(WIDTH * dimension) {
            let count = batch.len() / dimension;
            for (place, (table, input)) in self.tables.iter().zip(self.problem.inputs).enumerate() {
                let column = &mut inputs[place * WIDTH..][..count];
                column
                    .iter_mut()
                    .zip(batch.chunks_exact(dimension))
                    .for_each(|(score, point)| *score = point[place]);
                table.apply(input, column);
            }
            self.problem
                .condition
                .at_many_points
                .each(&inputs, |_, found| {
                    margins.extend(found[..count].iter().map(|&margin| match self.event {
                        _ if margin.is_nan() => f64::NEG_INFINITY,
                        Event::Fails => margin.max(-f64::MAX),
                        Event::Holds => (TIE - margin).max(-f64::MAX),
                    }));
                });
        }
        margins
    }
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    if a.len() < 2 * simd::LANES {
        a.iter().zip(b).map(|(x, y)| x * y).sum()
    } else {
        simd::dot(a, b)
    }
}

pub(super) fn length(point: &[f64]) -> f64 {
    dot(point, point).sqrt()
}

pub(super) fn scaled(point: &[f64], factor: f64) -> Vec<f64> {
    point.iter().map(|score| factor * score).collect()
}
