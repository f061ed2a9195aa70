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
}

/// A named parameter with its domain.
///
/// ```
/// # use ssr_core::*;
/// let scale = Parameter::positive("scale").unit_power(1);
/// assert_eq!(scale.name(), "scale");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    name: &'static str,
    domain: Domain,
    unit_power: i32,
}

impl Parameter {
    /// A parameter above zero.
    pub const fn positive(name: &'static str) -> Self {
        Self {
            name,
            domain: Domain::Positive,
            unit_power: 0,
        }
    }

    /// A parameter that may also be zero.
    pub const fn non_negative(name: &'static str) -> Self {
        Self {
            name,
            domain: Domain::NonNegative,
            unit_power: 0,
        }
    }

    /// A parameter of either sign.
    pub const fn real(name: &'static str) -> Self {
        Self {
            name,
            domain: Domain::Real,
            unit_power: 0,
        }
    }

    /// Says how the parameter follows the data's unit: 1 for a scale, -1 for a rate.
    /// Starting values and default priors use it.
    pub const fn unit_power(self, unit_power: i32) -> Self {
        Self { unit_power, ..self }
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

    pub(crate) fn is_real(&self) -> bool {
        self.domain == Domain::Real
    }

    pub(crate) fn admits(&self, value: f64) -> bool {
        value.is_finite()
            && match self.domain {
                Domain::Positive => value > 0.0,
                Domain::NonNegative => value >= 0.0,
                Domain::Real => true,
            }
    }

    pub(crate) fn check(&self, value: f64) -> Result<()> {
        let range = match self.domain {
            Domain::Positive => " above zero",
            Domain::NonNegative => ", zero or above",
            Domain::Real => "",
        };
        let name = self.name;
        ensure!(
            self.admits(value),
            InvalidInput,
            "{name:?} is {value}, but must be a finite number{range}"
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
