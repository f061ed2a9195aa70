//! The scale on which a quantity is unbounded. Its value there is called its *link*.

use crate::family::{Domain, Parameter};
use crate::numeric::special::{logistic, logit};
use serde::{Deserialize, Serialize};

/// The scale on which a quantity is unbounded.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Scale {
    Logit,
    Log,
    Plain,
    /// The logit of the share of the way between two ends.
    Between(f64, f64),
}

impl Scale {
    pub fn of(parameter: &Parameter) -> Self {
        let [low, high] = parameter.ends();
        match parameter.domain() {
            Domain::Positive | Domain::NonNegative => Self::Log,
            Domain::Real => Self::Plain,
            Domain::Bounded if [low, high] == [0.0, 1.0] => Self::Logit,
            Domain::Bounded => Self::Between(low, high),
        }
    }

    pub fn value(self, link: f64) -> f64 {
        match self {
            Self::Logit => logistic(link),
            Self::Log => link.exp(),
            Self::Plain => link,
            Self::Between(low, high) => low + (high - low) * logistic(link),
        }
    }

    pub fn link(self, value: f64) -> f64 {
        match self {
            Self::Logit => logit(value),
            Self::Log => value.ln(),
            Self::Plain => value,
            Self::Between(low, high) => logit((value - low) / (high - low)),
        }
    }

    /// The derivative of the value with respect to the link.
    pub fn slope(self, link: f64) -> f64 {
        match self {
            Self::Logit => logistic(link) * logistic(-link),
            Self::Log => link.exp(),
            Self::Plain => 1.0,
            Self::Between(low, high) => (high - low) * Self::Logit.slope(link),
        }
    }

    pub fn range(self) -> (f64, f64) {
        (self.value(f64::NEG_INFINITY), self.value(f64::INFINITY))
    }
}
