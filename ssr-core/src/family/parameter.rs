//! What a family declares about its parameters.

use crate::error::{Result, ensure};

/// The values that a parameter may take.
///
/// ```
/// # use ssr_core::*;
/// assert_eq!(Parameter::real("location").domain(), Domain::Real);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Domain {
    /// Above zero.
    Positive,
    /// Zero or above. The maximum may lie on the boundary.
    NonNegative,
    /// Any finite number.
    Real,
    /// Within limits of its own, as a weight or a correlation is.
    Bounded,
}

/// A named parameter with its domain.
///
/// ```
/// # use ssr_core::*;
/// let scale = Parameter::positive("scale").unit_power(1);
/// assert_eq!(scale.name(), "scale");
/// # Ok::<(), Error>(())
/// ```
///
/// A parameter may reach zero, or lie between two ends.
///
/// ```
/// # use ssr_core::*;
/// let parameters = [Parameter::non_negative("slope"), Parameter::between("lambda", -1.0, 1.0)];
/// assert_eq!(parameters[1].name(), "lambda");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameter {
    name: &'static str,
    domain: Domain,
    unit_power: i32,
    /// The two ends of its range.
    ends: [f64; 2],
    /// Whether each end is itself allowed, so that a maximum may lie on it.
    includes: [bool; 2],
}

/// An end is never NaN in a parameter that has been checked.
impl Eq for Parameter {}

impl Parameter {
    /// A parameter above zero.
    pub const fn positive(name: &'static str) -> Self {
        Self {
            domain: Domain::Positive,
            ..Self::between(name, 0.0, f64::INFINITY)
        }
    }

    /// A parameter that may also be zero.
    pub const fn non_negative(name: &'static str) -> Self {
        Self {
            domain: Domain::NonNegative,
            includes: [true, false],
            ..Self::positive(name)
        }
    }

    /// A parameter of either sign.
    pub const fn real(name: &'static str) -> Self {
        Self {
            domain: Domain::Real,
            ..Self::between(name, f64::NEG_INFINITY, f64::INFINITY)
        }
    }

    /// A parameter strictly between two finite values, such as a weight between 0 and 1.
    pub const fn between(name: &'static str, low: f64, high: f64) -> Self {
        Self {
            name,
            domain: Domain::Bounded,
            unit_power: 0,
            ends: [low, high],
            includes: [false; 2],
        }
    }

    /// Says how the parameter follows the data's unit: 1 for a scale, -1 for a rate.
    /// Starting values and default priors use it.
    pub const fn unit_power(self, unit_power: i32) -> Self {
        Self { unit_power, ..self }
    }

    /// A bounded parameter that may also lie on the lower end, or on the upper.
    pub(crate) const fn including(self, includes: [bool; 2]) -> Self {
        Self { includes, ..self }
    }

    pub(crate) const fn renamed(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    /// The name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The domain.
    pub fn domain(&self) -> Domain {
        self.domain
    }

    pub(crate) fn power_of_unit(&self) -> i32 {
        self.unit_power
    }

    /// Whether its errors are relative: a covariance factor then holds changes in its logarithm.
    pub(crate) fn is_logarithmic(&self) -> bool {
        matches!(self.domain, Domain::Positive | Domain::NonNegative)
    }

    pub(crate) fn ends(&self) -> [f64; 2] {
        self.ends
    }

    /// Whether a maximum may lie on an end of its range.
    pub(crate) fn has_boundary(&self) -> bool {
        self.includes != [false; 2]
    }

    #[inline]
    pub(crate) fn is_on_boundary(&self, value: f64) -> bool {
        (0..2).any(|end| self.includes[end] && value == self.ends[end])
    }

    #[inline]
    pub(crate) fn admits(&self, value: f64) -> bool {
        (value > self.ends[0] && value < self.ends[1]) || self.is_on_boundary(value)
    }

    pub(crate) fn check(&self, value: f64) -> Result<()> {
        self.check_as(self.name, value)
    }

    /// The same, where the model calls the parameter `name`.
    pub(crate) fn check_as(&self, name: &str, value: f64) -> Result<()> {
        let [low, high] = self.ends;
        let range = || match self.domain {
            Domain::Positive => " above zero".into(),
            Domain::NonNegative => ", zero or above".into(),
            Domain::Real => String::new(),
            Domain::Bounded => format!(" between {low} and {high}"),
        };
        ensure!(
            self.admits(value),
            InvalidInput,
            "{name:?} is {value}, but must be a finite number{}",
            range()
        );
        Ok(())
    }
}

/// A declaration that the named parameter α is a power of a function that does not involve α.
///
/// ```
/// # use ssr_core::*;
/// assert!(matches!(Gied.power(), Some(Power::Survival("shape"))));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Power {
    /// S(x) = S₀(x)^α. The shortcuts hold under any right censoring.
    Survival(&'static str),
    /// F(x) = F₀(x)^α. The shortcuts for α hold for complete samples.
    Cdf(&'static str),
}
