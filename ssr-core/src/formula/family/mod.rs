//! A family that the user writes as one formula: its cdf, or its survival function.

mod compiled;
mod definition;
mod properties;
mod starts;

use crate::data::Rough;
use crate::error::Result;
use crate::family::{AnyFamily, Family, Parameter, Part, Power};
use compiled::Compiled;
use definition::Definition;
use std::fmt;

/// A family given by its cdf or its survival function, as a formula in `x`. Every other name is a parameter.
///
/// The density comes by differentiation. The values are positive, and so are the parameters, unless you say otherwise.
/// The family goes wherever a built-in one does, and is saved with its results.
///
/// ```
/// # use ssr_core::*;
/// let topp_leone = FormulaFamily::cdf("Topp-Leone", "(x * (2 - x))^alpha")?.between(0.0, 1.0);
/// let (strength, stress) = (topp_leone.with(&[("alpha", 3.0)])?, topp_leone.with(&[("alpha", 1.0)])?);
/// assert!((Interference::new(&strength, &stress)?.reliability() - 0.75).abs() < 1e-12);
/// assert_eq!(strength.cdf(1.5), 1.0);
/// # Ok::<(), Error>(())
/// ```
///
/// A formula that is no distribution can be found out before any fit.
///
/// ```
/// # use ssr_core::*;
/// assert!(FormulaFamily::cdf("falling", "exp(-rate * x)")?.check().is_err());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy)]
#[doc(alias("own family", "custom distribution"))]
pub struct FormulaFamily(&'static Compiled);

impl FormulaFamily {
    /// The family that has this cdf.
    ///
    /// # Errors
    /// If the formula is not in the notation, or lacks `x` or a parameter. Whether it is a cdf is checked when the
    /// family is first used, since that depends on its support.
    pub fn cdf(name: &str, formula: &str) -> Result<Self> {
        Compiled::of(Definition::new(name, formula, Part::Cdf)).map(Self)
    }

    /// The family that has this survival function.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let life = FormulaFamily::survival("my exponential", "exp(-x / mean)")?;
    /// assert!((life.fit(&sample![1, 2, 6]?)?.parameter("mean")? - 3.0).abs() < 1e-8);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`FormulaFamily::cdf`].
    pub fn survival(name: &str, formula: &str) -> Result<Self> {
        Compiled::of(Definition::new(name, formula, Part::Survival)).map(Self)
    }

    pub(crate) fn of_definition(stored: &str) -> Option<Self> {
        Compiled::of(Definition::from_stored(stored)?)
            .ok()
            .map(Self)
    }

    fn changed(&self, change: impl FnOnce(&mut Definition)) -> Self {
        let mut definition = self.0.definition.clone();
        change(&mut definition);
        Self(Compiled::of(definition).expect("the same formula has been translated before"))
    }

    /// With its values between these ends. Either may be infinite. For a lower end that is to be estimated, use
    /// [`Family::shifted`].
    pub fn between(&self, low: f64, high: f64) -> Self {
        self.changed(|definition| (definition.support.low, definition.support.high) = (low, high))
    }

    /// With values of either sign.
    pub fn whole_line(&self) -> Self {
        self.between(f64::NEG_INFINITY, f64::INFINITY)
    }

    /// With one of its parameters declared as other than positive.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let normal = FormulaFamily::cdf("my normal", "Phi((x - mu) / sigma)")?.whole_line();
    /// let fit = normal.parameter(Parameter::real("mu")).fit(&Sample::signed(&[-4.0, -2.0])?)?;
    /// assert!((fit.parameter("mu")? + 3.0).abs() < 1e-8);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn parameter(&self, declared: Parameter) -> Self {
        self.changed(|definition| {
            definition
                .declared
                .retain(|other| other.name() != declared.name());
            definition.declared.push(declared);
        })
    }

    /// The formula, as it was written.
    pub fn formula(&self) -> &str {
        &self.0.definition.source.0
    }

    /// Whether the formula is the cdf, and not the survival function.
    pub fn is_cdf(&self) -> bool {
        self.0.definition.part == Part::Cdf
    }

    /// Checks now what would be checked at its first use.
    ///
    /// # Errors
    /// If the formula does not run from 0 to 1 over the support, or a declaration is not valid.
    pub fn check(&self) -> Result<()> {
        self.erase().check()
    }
}

impl Family for FormulaFamily {
    fn name(&self) -> &str {
        &self.0.definition.name
    }

    fn parameters(&self) -> Vec<Parameter> {
        self.0.properties().parameters.clone()
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        self.0.at(Part::Density, x, theta)
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        self.0.at(Part::Survival, x, theta)
    }

    fn log_cdf(&self, x: f64, theta: &[f64]) -> f64 {
        self.0.at(Part::Cdf, x, theta)
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        self.0.starts(rough)
    }

    fn power(&self) -> Option<Power> {
        self.0.properties().power
    }

    fn allows_negative(&self) -> bool {
        self.0.definition.support.low < 0.0
    }

    fn support(&self) -> (f64, f64) {
        (
            self.0.definition.support.low,
            self.0.definition.support.high,
        )
    }

    #[inline(never)]
    fn erase(self) -> AnyFamily {
        let erased = || AnyFamily::of_user(Box::new(self), Some(self.0));
        self.0.erased.get_or_init(erased).clone()
    }
}

impl From<&FormulaFamily> for AnyFamily {
    fn from(family: &FormulaFamily) -> Self {
        family.erase()
    }
}

impl fmt::Debug for FormulaFamily {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FormulaFamily({})", self.name())
    }
}
