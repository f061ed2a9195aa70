//! Survival and hazard curves with pointwise bands, and the lives that a designer quotes.

use crate::data::Sample;
use crate::error::{Result, Warning, check_probability, ensure, error};
use crate::frequentist::{Fit, Interval};
use crate::model::{Bounds, Model, Quantity};
use crate::numeric::{parallel, stats};
use serde::{Deserialize, Serialize};

/// A function of time or load. In a stress-strength model the first two describe the strength.
///
/// ```
/// # use ssr_core::*;
/// let fit = Weibull.fit(&sample![12, 15, 19, 24, 31]?)?;
/// assert!(fit.band(Curve::Hazard, 0.95)?.curve.is_hazard());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Curve {
    /// The chance of lasting beyond each value.
    Survival,
    /// The hazard rate.
    Hazard,
    /// The chance that the stress exceeds each value.
    StressSurvival,
    /// The hazard rate of the stress.
    StressHazard,
}

impl Curve {
    /// Whether the curve is a hazard rate.
    pub fn is_hazard(self) -> bool {
        matches!(self, Self::Hazard | Self::StressHazard)
    }
}

/// A curve with an interval at each point.
///
/// ```
/// # use ssr_core::*;
/// let fit = Weibull.fit(&sample![12, 15, 19, 24, 31]?)?;
/// let band = fit.band(Curve::Survival, 0.95)?;
/// assert!(band.points.iter().all(|(_, bounds)| bounds.lower <= bounds.upper));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Band {
    /// Which curve.
    pub curve: Curve,
    /// The sample that it describes.
    pub sample: Sample,
    /// Whether the band is a credible one, around the posterior mean.
    pub credible: bool,
    /// Each value with its estimate and interval. The level holds point by point.
    pub points: Vec<(f64, Bounds)>,
    /// Reasons to read the band with care.
    pub warnings: Vec<Warning>,
}

short_debug!(Band);

pub(crate) fn trace(
    model: &Model,
    curve: Curve,
    level: f64,
    bounds: &(dyn Fn(&Quantity) -> Result<Bounds> + Sync),
) -> Result<Band> {
    check_probability("the level", level)?;
    let of_stress = matches!(curve, Curve::StressSurvival | Curve::StressHazard);
    ensure!(
        !model.samples().is_empty(),
        NotApplicable,
        "this model describes no lives or strengths, so it has no curves: ask for a parameter"
    );
    let sample = model
        .sample(usize::from(of_stress))
        .cloned()
        .ok_or_else(|| {
            let (role, others) = if of_stress {
                ("stress", "Survival or Curve::Hazard")
            } else {
                ("strength", "StressSurvival or Curve::StressHazard")
            };
            error!(
                NotApplicable,
                "this model has no {role} sample: use Curve::{others}"
            )
        })?;
    let (first, last) = sample.range();
    let margin = 0.1 * (last - first).max(0.1 * last.abs());
    let low = if first > 0.0 {
        (first - 0.1 * (last - first)).clamp(0.5 * first, 0.98 * first)
    } else {
        first
    };
    // Below a fitted threshold, or beyond an end point, the curve is flat and has no standard error.
    let families = model.families();
    let family = &families[usize::from(of_stress)];
    let (low, high) = if family.traits().moving_support {
        (sample.data().surely_failed_by().min(last), last)
    } else {
        (low, last + margin)
    };
    let values: Vec<f64> = stats::grid(low, high, 61)
        .filter(|&x| x > 0.0 || family.get().allows_negative())
        .collect();
    let points = parallel::map(values.len(), 0, |i| {
        let quantity = if curve.is_hazard() {
            Quantity::hazard(values[i])
        } else {
            Quantity::survival(values[i])
        };
        Ok((
            values[i],
            bounds(&if of_stress {
                quantity.of_stress()
            } else {
                quantity
            })?,
        ))
    });
    Ok(Band {
        curve,
        sample,
        credible: false,
        points: points.into_iter().collect::<Result<_>>()?,
        warnings: Vec::new(),
    })
}

pub(crate) fn lives() -> [Quantity; 4] {
    [
        Quantity::life(0.01),
        Quantity::b10(),
        Quantity::life(0.5),
        Quantity::mean_life(),
    ]
}

impl Fit {
    /// A curve over the range of the data, with its confidence band.
    ///
    /// # Errors
    /// If the level is not between 0 and 1, or the model describes no lives or strengths.
    pub fn band(&self, curve: Curve, level: f64) -> Result<Band> {
        let band = trace(self.model(), curve, level, &|quantity| {
            self.interval_of(quantity, Interval::Auto, level)
        })?;
        Ok(Band {
            warnings: self.warnings().to_vec(),
            ..band
        })
    }

    /// The B1, B10 and median lives and the mean life, with confidence intervals.
    /// An infinite mean gets the interval from 0 to infinity.
    ///
    /// # Errors
    /// If the level is not between 0 and 1, or the model describes no lives or strengths.
    pub fn lives(&self, level: f64) -> Result<Vec<Bounds>> {
        let bounds = |quantity: &Quantity| match self.estimate(quantity)? {
            f64::INFINITY => Ok(Bounds::new(
                quantity,
                "none",
                f64::INFINITY,
                (0.0, f64::INFINITY),
                level,
            )),
            _ => self.interval_of(quantity, Interval::Auto, level),
        };
        lives().iter().map(bounds).collect()
    }
}
