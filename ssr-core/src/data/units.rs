//! The units of measurement that ssr can convert between.

use super::Sample;
use crate::error::{Advice, Result, ensure, error, short};

#[derive(Clone, Copy, PartialEq)]
enum Dimension {
    Pressure,
    Force,
    Time,
    Length,
    Voltage,
}

/// One pound-force in newtons, and one inch in metres. Both are exact by definition.
const POUND_FORCE: f64 = 4.448_221_615_260_5;
const INCH: f64 = 0.0254;
const PSI: f64 = POUND_FORCE / (INCH * INCH);

/// The spellings of each unit, in lower case, with its size in SI units.
const UNITS: [(&str, Dimension, f64); 26] = [
    ("pa", Dimension::Pressure, 1.0),
    ("kpa", Dimension::Pressure, 1e3),
    ("mpa n/mm2 n/mm² n/mm^2", Dimension::Pressure, 1e6),
    ("gpa", Dimension::Pressure, 1e9),
    ("bar", Dimension::Pressure, 1e5),
    ("psi", Dimension::Pressure, PSI),
    ("ksi kpsi", Dimension::Pressure, 1e3 * PSI),
    ("n newtons", Dimension::Force, 1.0),
    ("kn", Dimension::Force, 1e3),
    ("kgf", Dimension::Force, 9.80665),
    ("lbf", Dimension::Force, POUND_FORCE),
    ("kip kips", Dimension::Force, 1e3 * POUND_FORCE),
    ("ms", Dimension::Time, 1e-3),
    ("s sec secs seconds", Dimension::Time, 1.0),
    ("min mins minutes", Dimension::Time, 60.0),
    ("h hr hrs hours", Dimension::Time, 3600.0),
    ("d days", Dimension::Time, 86_400.0),
    ("weeks", Dimension::Time, 604_800.0),
    ("mm", Dimension::Length, 1e-3),
    ("cm", Dimension::Length, 1e-2),
    ("m", Dimension::Length, 1.0),
    ("km", Dimension::Length, 1e3),
    ("in inches", Dimension::Length, INCH),
    ("miles", Dimension::Length, 63_360.0 * INCH),
    ("v volts", Dimension::Voltage, 1.0),
    ("kv", Dimension::Voltage, 1e3),
];

fn find(unit: &str) -> Option<(Dimension, f64)> {
    let unit = unit.trim().to_lowercase();
    let found = UNITS
        .iter()
        .find(|(spellings, ..)| spellings.split(' ').any(|each| each == unit));
    found.map(|&(_, dimension, size)| (dimension, size))
}

/// Whether ssr can convert this unit.
#[doc(hidden)]
pub fn is_known_unit(unit: &str) -> bool {
    find(unit).is_some()
}

/// How many of the unit `to` make one of the unit `from`, if both are known and measure the same thing.
pub(crate) fn ratio(from: &str, to: &str) -> Option<f64> {
    let (from, to) = (find(from)?, find(to)?);
    (from.0 == to.0).then(|| from.1 / to.1)
}

/// Refuses a strength and a stress whose stated units are known to differ.
pub(crate) fn check_comparable(strength: &Sample, stress: &Sample) -> Result<()> {
    let (Some(of_strength), Some(of_stress)) = (strength.unit(), stress.unit()) else {
        return Ok(());
    };
    let units = || format!("the strength is in {of_strength} and the stress in {of_stress}");
    match ratio(of_stress, of_strength) {
        Some(factor) => ensure!(
            factor == 1.0,
            InvalidInput,
            advice = [Advice::ConvertTo(of_strength.into())],
            "{}, but R compares them as numbers, and 1 {of_stress} is {} {of_strength}",
            units(),
            short(factor)
        ),
        None => ensure!(
            !is_known_unit(of_strength) || !is_known_unit(of_stress),
            InvalidInput,
            "{}, which measure different things: express both as the same kind of quantity",
            units()
        ),
    }
    Ok(())
}

impl Sample {
    /// The sample converted to another unit of pressure, force, time, length or voltage.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let stress = sample![10, 20]?.measuring("stress", "ksi").in_unit("MPa")?;
    /// assert!((stress.mean() - 103.42).abs() < 0.01);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the sample has no stated unit, or ssr does not know how the two units are related.
    #[doc(alias = "convert")]
    pub fn in_unit(&self, unit: &str) -> Result<Self> {
        let stated = self.unit().ok_or_else(|| {
            error!(
                InvalidInput,
                "the sample has no stated unit, so it cannot be converted to {unit}: state one, \
                 as in the heading \"strength (MPa)\""
            )
        })?;
        let factor = ratio(stated, unit).ok_or_else(|| {
            error!(
                InvalidInput,
                "ssr does not know how to convert {stated} to {unit}: multiply the values by the \
                 factor yourself"
            )
        })?;
        Ok(self
            .scaled(factor)?
            .measuring(self.measure().unwrap_or_default(), unit))
    }
}
