//! The log-likelihood of pairs.
//!
//! A pair adds the log of c·f_X·f_Y if both values are exact; of f_X(1 - C_u) if only the stress is censored;
//! of f_Y(1 - C_v) if only the strength is; and of 1 - u - v + C if both are. The densities f belong to the
//! margins. This file has the rest, which is a function of ln S_X, ln S_Y and θ.

use super::Copula;
use crate::data::Block;
use crate::family::{AnyFamily, Inputs, Part, Tails};
use crate::numeric::jet::{Derivatives, Jet, Precise, Real, Scalar, Seed, components, second_at};
use crate::numeric::row_jets::RowJets;
use crate::numeric::simd::LANES;

/// What is known of a pair.
#[derive(Clone, Copy)]
pub(crate) enum Seen {
    /// Whether the strength is exact and whether the stress is. One that is not is right-censored.
    Exact([bool; 2]),
    /// The strength is exact, and the stress is below its value.
    StressBelow,
}

impl Copula {
    pub(crate) fn ln_likelihood<T: Real>(self, seen: Seen, ln_survivals: [T; 2], theta: T) -> T {
        // A tail that has underflowed stays at the end of floating point.
        let inside = |log: T| {
            if log.value() > -1e-300 {
                T::constant(-1e-300)
            } else if log.value() < -1e300 {
                T::constant(-1e300)
            } else {
                log
            }
        };
        let [u, v] = ln_survivals.map(|log| Tails::from_tail(inside(log), true));
        match seen {
            Seen::Exact([true, true]) => self.ln_density(u, v, theta),
            Seen::Exact([true, false]) => self.conditional(u, v, theta).ln_survival,
            Seen::Exact([false, true]) => self.conditional(v, u, theta).ln_survival,
            Seen::Exact([false, false]) => self.ln_both_above(u, v, theta),
            Seen::StressBelow => self.conditional(u, v, theta).ln_cdf,
        }
    }
}

/// Each margin's ln S at some pairs.
pub(crate) struct PairRows {
    copula: Copula,
    survivals: [RowJets; 2],
    variables: [usize; 2],
}

impl PairRows {
    pub fn new(copula: Copula, margins: [(&AnyFamily, Inputs, &[Block]); 2]) -> Self {
        Self {
            copula,
            variables: margins.map(|(_, inputs, _)| inputs.variables()),
            survivals: margins
                .map(|(family, inputs, blocks)| family.row_jets(Part::Survival, inputs, blocks)),
        }
    }

    pub fn blocks(values: &[f64]) -> Vec<Block> {
        let padded = |values: &[f64]| {
            Block::of(std::array::from_fn(|lane| {
                values[lane.min(values.len() - 1)]
            }))
        };
        values.chunks(LANES).map(padded).collect()
    }

    pub fn value(&self, row: usize, seen: Seen, theta: f64) -> f64 {
        let logs = self
            .survivals
            .each_ref()
            .map(|rows| Scalar::constant(rows.entry(row, 0)));
        self.copula
            .ln_likelihood(seen, logs, Scalar::constant(theta))
            .value()
    }

    /// Adds a row's term to `sum`, with its derivatives in the strength's seeds, the stress's, and θ.
    pub fn add(&self, row: usize, seen: Seen, theta: Seed, sum: &mut [f64]) {
        let variable = |side: usize| {
            Jet::<Precise, 3>::variable(side, Seed::linear(self.survivals[side].entry(row, 0), 1.0))
        };
        let outer: Derivatives = self
            .copula
            .ln_likelihood(seen, [variable(0), variable(1)], Jet::variable(2, theta))
            .derivatives();
        let [of_strength, of_stress] = self.variables;
        // Which of the three arguments a variable moves, its number there, and how fast it moves it.
        let source = |i: usize| match i.checked_sub(of_strength) {
            None => (0, i, self.survivals[0].entry(row, components(i))),
            Some(own) if own < of_stress => (1, own, self.survivals[1].entry(row, components(own))),
            Some(_) => (2, 0, 1.0),
        };
        sum[0] += outer.value();
        for i in 0..=of_strength + of_stress {
            let (argument, own, speed) = source(i);
            sum[components(i)] += outer.first(argument) * speed;
            for j in 0..=i {
                let (other_argument, other, other_speed) = source(j);
                let inner = if argument == other_argument && argument < 2 {
                    self.survivals[argument].entry(row, second_at(own, other))
                } else {
                    0.0
                };
                sum[second_at(i, j)] +=
                    outer.second(argument, other_argument) * speed * other_speed
                        + outer.first(argument) * inner;
            }
        }
    }
}
