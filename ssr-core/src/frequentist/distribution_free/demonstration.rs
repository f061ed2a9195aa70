//! Bounds from tests in which few units fail, or none.

use crate::data::Sample;
use crate::error::{Result, check_positive, check_probability, ensure, limits};
use crate::model::{Bounds, Quantity};
use crate::numeric::Probability;
use crate::numeric::gamma::gamma_quantile;

/// The lower bound on reliability when all of `units` pass a test. It needs no family.
///
/// ```
/// let shown = ssr_core::success_run(10, 0.95)?;
/// assert!((shown.lower - 0.741).abs() < 1e-3);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// # Errors
/// If there are no units, or the level is not between 0 and 1.
pub fn success_run(units: usize, level: f64) -> Result<Bounds> {
    check_probability("the level", level)?;
    limits::check("the number of units", units, 1, usize::MAX)?;
    let lower = ((-level).ln_1p() / units as f64).exp();
    Ok(Bounds::new(
        &Quantity::reliability(),
        "success run, one-sided",
        1.0,
        (lower, 1.0),
        level,
    ))
}

/// How many units must all pass to show this reliability with this confidence.
///
/// ```
/// assert_eq!(ssr_core::success_run_size(0.9, 0.95)?, 29);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// # Errors
/// If the reliability or the level is not between 0 and 1.
pub fn success_run_size(reliability: f64, level: f64) -> Result<usize> {
    check_probability("the reliability", reliability)?;
    check_probability("the level", level)?;
    // The slack keeps a whole number from being rounded up by its last bit.
    Ok((((-level).ln_1p() / reliability.ln() * (1.0 - 1e-14)).ceil() as usize).max(1))
}

/// The lower bound on a Weibull's scale when its shape is known. It needs no failure.
///
/// With none, the estimate is the customary one, which supposes that the first is about to happen.
///
/// ```
/// let survivors = ssr_core::Sample::right_censored(&[], &[1000.0, 1000.0, 1200.0, 1500.0, 1500.0])?;
/// assert!((ssr_core::weibayes(&survivors, 2.0, 0.95)?.lower - 1628.0).abs() < 0.05);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// # Errors
/// If the sample has intervals or negative values.
pub fn weibayes(sample: &Sample, shape: f64, level: f64) -> Result<Bounds> {
    check_positive("the shape", shape)?;
    check_probability("the level", level)?;
    let data = sample.data();
    let longest = data.last_time();
    // Values are taken as shares of the longest, so that their powers cannot overflow.
    let exposed = |x: f64| (x.max(0.0) / longest).powf(shape);
    let exposure: f64 = data
        .records()
        .map(|row| row.count as f64 * (exposed(row.lower) - row.entry.map_or(0.0, exposed)))
        .sum();
    ensure!(
        !data.has_intervals() && !data.has_ceilings() && data.times[0] >= 0.0 && exposure > 0.0,
        NotApplicable,
        "Weibayes needs positive values that are exact or right-censored: use OneSample with the \
         shape fixed"
    );
    // A test that stopped on the clock might have been about to see one more failure.
    let events = data.failures + f64::from(!sample.scheme().fixes_failures());
    let scale_for = |hazard: f64| longest * (exposure / hazard).powf(1.0 / shape);
    let lower = scale_for(gamma_quantile(events, Probability::new(level)));
    let estimate = scale_for(data.failures.max(1.0));
    Ok(Bounds::new(
        &Quantity::parameter("scale"),
        "Weibayes, one-sided",
        estimate,
        (lower, f64::INFINITY),
        level,
    ))
}
