//! The probability that a condition on independent random inputs holds, however near to 0 or 1 it is.
//!
//! Each input is written as its quantile at Φ(u), so that the *scores* u are independent and standard normal. The
//! condition becomes a *margin*, which is above zero just where it holds.
//!
//! | module | does |
//! |---|---|
//! | `condition`, `input` | Turn the text into a margin, and scores into values |
//! | `quadrature` | Integrates over one or two inputs |
//! | `scores` | Gives the margin at many points of the space of scores |
//! | `subsets`, `design_points` | Find where in that space the rarer outcome lies |
//! | `mixture`, `sampling` | Fit a distribution to that region, and find its probability by importance sampling |

mod condition;
mod design_points;
mod input;
mod mixture;
mod quadrature;
mod sampling;
mod scores;
mod subsets;

pub(crate) use condition::Condition;
pub(crate) use input::RandomInput;
pub(crate) use sampling::{Effort, Sampled};

/// A condition with all that it needs.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub condition: &'a Condition,
    pub inputs: &'a [RandomInput],
    /// The values of the parts of the condition that use no random input.
    pub constants: &'a [f64],
}

/// One of the two outcomes of a condition. Where the margin has no value, the condition is taken to fail.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Event {
    Fails,
    Holds,
}

impl Event {
    pub fn other(self) -> Self {
        match self {
            Self::Fails => Self::Holds,
            Self::Holds => Self::Fails,
        }
    }
}
