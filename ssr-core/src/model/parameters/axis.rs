//! The unbounded coordinates in which a parameter is searched for and sampled.

use crate::numeric::jet::Seed;
use crate::numeric::quadratic::Variable;
use crate::numeric::special::{ln_one_minus_exp, logistic, logit, softplus};

/// How a parameter depends on an unbounded coordinate u.
#[derive(Clone, Copy)]
pub(crate) enum Axis {
    Log,
    /// scale × u². A maximum at zero is then an ordinary maximum in u.
    Root(f64),
    /// unit × |u|, for the standard deviation σ of random effects. The likelihood depends on σ² alone, so
    /// it is smooth in u, and a maximum at zero is an ordinary one.
    Folded(f64),
    /// scale × ln(1 + e^u): logarithmic near zero and linear beyond the scale.
    Soft(f64),
    Linear(f64),
    Between(f64, f64),
    /// low + w sin²(u/√w), where w is the width of the range. A maximum at an end is then an ordinary one in u.
    Closed(f64, f64),
    /// limit - unit × e^u, for a threshold, which lies below the first failure.
    Below {
        limit: f64,
        unit: f64,
    },
}

impl Axis {
    #[inline]
    pub fn value(self, u: f64) -> f64 {
        match self {
            Self::Log => u.exp(),
            Self::Root(scale) => scale * u * u,
            Self::Folded(unit) => unit * u.abs(),
            Self::Soft(scale) => scale * softplus(u),
            Self::Linear(unit) => unit * u,
            Self::Between(low, high) => low + (high - low) * logistic(u),
            Self::Closed(low, high) => {
                (low + (high - low) * (u / (high - low).sqrt()).sin().powi(2)).min(high)
            }
            Self::Below { limit, unit } => limit - unit * u.exp(),
        }
    }

    /// The value with its two derivatives.
    pub fn seed(self, u: f64) -> Seed {
        let value = self.value(u);
        let [slope, second_derivative] = match self {
            Self::Log => [value, value],
            Self::Root(scale) => [2.0 * scale * u, 2.0 * scale],
            Self::Folded(unit) => [unit.copysign(u), 0.0],
            Self::Soft(scale) => [1.0, logistic(-u)].map(|x| x * scale * logistic(u)),
            Self::Linear(unit) => [unit, 0.0],
            Self::Between(low, high) => {
                [1.0, -(0.5 * u).tanh()].map(|x| x * (high - low) * logistic(u) * logistic(-u))
            }
            Self::Closed(low, high) => {
                let (sin, cos) = (2.0 * u / (high - low).sqrt()).sin_cos();
                [(high - low).sqrt() * sin, 2.0 * cos]
            }
            Self::Below { unit, .. } => [-unit * u.exp(); 2],
        };
        Seed {
            value,
            slope,
            second_derivative,
        }
    }

    /// The log of the size of the slope.
    #[inline]
    pub fn ln_slope(self, u: f64) -> f64 {
        match self {
            Self::Log => u,
            Self::Root(scale) => (2.0 * scale * u.abs()).ln(),
            Self::Soft(scale) => scale.ln() - softplus(-u),
            Self::Linear(unit) | Self::Folded(unit) => unit.ln(),
            Self::Between(low, high) => (high - low).ln() - softplus(u) - softplus(-u),
            Self::Closed(..) => self.seed(u).slope.abs().ln(),
            Self::Below { unit, .. } => unit.ln() + u,
        }
    }

    /// If the parameter can lie on a boundary: about how large it is.
    pub fn size_off_boundary(self) -> Option<f64> {
        match self {
            Self::Root(size) | Self::Folded(size) => Some(size),
            Self::Closed(..) => Some(1.0),
            _ => None,
        }
    }

    /// The coordinate of the boundary that is nearest to u, if there is one.
    pub fn nearest_boundary(self, u: f64) -> Option<f64> {
        let Self::Closed(low, high) = self else {
            return self.size_off_boundary().map(|_| 0.0);
        };
        let period = std::f64::consts::FRAC_PI_2 * (high - low).sqrt();
        Some(period * (u / period).round())
    }

    /// The coordinate of a variable, as a function of whatever that variable depends on.
    pub fn invert(self, variable: Variable) -> Variable {
        let u = self.coordinate(variable.seed.value);
        let Seed {
            slope,
            second_derivative,
            ..
        } = self.seed(u);
        // Dividing first keeps a huge or tiny parameter in range.
        let first = variable.seed.slope / slope;
        let second =
            variable.seed.second_derivative / slope - second_derivative / slope * first * first;
        Variable {
            seed: Seed {
                value: u,
                slope: first,
                second_derivative: second,
            },
            ..variable
        }
    }

    /// The coordinate of a value. One outside a bounded range is moved a little way inside.
    pub fn coordinate(self, value: f64) -> f64 {
        match self {
            Self::Log => value.ln(),
            Self::Root(scale) => (value / scale).sqrt(),
            Self::Soft(scale) => value / scale + ln_one_minus_exp(-value / scale),
            Self::Linear(unit) | Self::Folded(unit) => value / unit,
            Self::Between(low, high) => {
                let share = (value - low) / (high - low);
                logit(if share > 0.0 && share < 1.0 {
                    share
                } else {
                    share.clamp(0.01, 0.99)
                })
            }
            Self::Closed(low, high) => {
                (high - low).sqrt() * ((value - low) / (high - low)).clamp(0.0, 1.0).sqrt().asin()
            }
            Self::Below { limit, unit } if value < limit => ((limit - value) / unit).ln(),
            Self::Below { .. } => -2.0,
        }
    }
}
