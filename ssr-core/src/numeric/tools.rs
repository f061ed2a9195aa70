//! An integral, a root and a minimum of any function of one number, for calculations by hand.

use super::quadrature::integrate;
use super::{roots, stats};
use crate::error::{Result, ensure, error, short};
use std::f64::consts::FRAC_PI_2;

/// The integral of a function from `low` to `high`, to about eight digits. Either end may be infinite, and the function may be
/// infinite at an end. A peak that is very narrow for its distance from the ends can be missed, so split the range there.
///
/// ```
/// let area = ssr_core::integral(|x| (-x).exp() / x.sqrt(), 0.0, f64::INFINITY)?;
/// assert!((area - std::f64::consts::PI.sqrt()).abs() < 1e-9);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// # Errors
/// If the ends are not in order, the function has no value somewhere, or the integral does not converge.
#[doc(alias("integrate", "quadrature"))]
pub fn integral(function: impl Fn(f64) -> f64, low: f64, high: f64) -> Result<f64> {
    integral_of(&function, low, high)
}

/// Takahasi and Mori's substitutions crowd the nodes towards the ends, and make the integrand die away there.
fn integral_of(function: &dyn Fn(f64) -> f64, low: f64, high: f64) -> Result<f64> {
    /// At this t, a node is 1e-83 from an end, or as far out as 1e83.
    const REACH: f64 = 5.5;
    /// Beyond this t, a function may overflow although its integral is finite.
    const ORDINARY: f64 = 2.0;
    const PIECES: usize = 44;
    ensure!(
        low < high,
        InvalidInput,
        "the integral runs from {low} to {high}: give the lower end first"
    );
    let node = |t: f64| {
        let (u, speed) = (FRAC_PI_2 * t.sinh(), FRAC_PI_2 * t.cosh());
        let share = 1.0 / (1.0 + u.abs().exp());
        match (low.is_finite(), high.is_finite()) {
            (true, true) if t < 0.0 => (
                low + (high - low) * share,
                (high - low) * share * (1.0 - share) * speed,
            ),
            (true, true) => (
                high - (high - low) * share,
                (high - low) * share * (1.0 - share) * speed,
            ),
            (true, false) => (low + u.exp(), u.exp() * speed),
            (false, true) => (high - u.exp(), u.exp() * speed),
            (false, false) => (u.sinh(), u.cosh() * speed),
        }
    };
    let mut undefined_at = None;
    let mut term = |t: f64| {
        let (x, slope) = node(t);
        let value = if x > low && x < high {
            function(x) * slope
        } else {
            0.0
        };
        if !value.is_finite() && t.abs() < ORDINARY {
            undefined_at.get_or_insert(x);
        }
        if value.is_nan() { 0.0 } else { value }
    };
    let ends: Vec<f64> = stats::grid(-REACH, REACH, PIECES + 1).collect();
    let pieces: Vec<(f64, f64)> = ends
        .windows(2)
        .map(|ends| integrate(&mut term, ends[0], ends[1], 1e-9))
        .collect();
    if let Some(x) = undefined_at {
        return Err(no_value(x));
    }
    let size: f64 = pieces.iter().map(|(value, _)| value.abs()).sum();
    let doubt = pieces.iter().map(|(_, error)| error).sum::<f64>()
        + pieces[0].0.abs()
        + pieces[PIECES - 1].0.abs();
    ensure!(
        size.is_finite() && doubt <= 1e-6 * size,
        Numerical,
        "the integral does not converge: it may be infinite, or the function may swing without end. Check the function \
         near the ends, or split the range"
    );
    Ok(pieces.iter().map(|(value, _)| value).sum())
}

fn no_value(x: f64) -> crate::error::Error {
    error!(
        Numerical,
        "the function is not a finite number at {}: narrow the range, or mend the function",
        short(x)
    )
}

/// The function at evenly spaced points from one finite end to the other. It may be infinite at an end.
fn scan(function: &dyn Fn(f64) -> f64, low: f64, high: f64) -> Result<Vec<(f64, f64)>> {
    const POINTS: usize = 201;
    ensure!(
        low < high && (high - low).is_finite(),
        InvalidInput,
        "the search runs from {low} to {high}: give two finite ends, the lower one first"
    );
    let points: Vec<(f64, f64)> = stats::grid(low, high, POINTS)
        .map(|x| (x, function(x)))
        .collect();
    match points.iter().find(|(_, value)| value.is_nan()) {
        Some(&(x, _)) => Err(no_value(x)),
        None => Ok(points),
    }
}

/// The x between `low` and `high` at which a function is zero.
///
/// ```
/// assert!((ssr_core::root(|x| x * x - 2.0, 0.0, 5.0)? - 2_f64.sqrt()).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// # Errors
/// If the function is seen to change sign more than once between the ends, or not at all, or only by a jump.
#[doc(alias("uniroot", "solve", "zero"))]
pub fn root(function: impl Fn(f64) -> f64, low: f64, high: f64) -> Result<f64> {
    root_of(&function, low, high)
}

fn root_of(function: &dyn Fn(f64) -> f64, low: f64, high: f64) -> Result<f64> {
    let points = scan(function, low, high)?;
    let mut found: Vec<f64> = points
        .iter()
        .filter(|(_, value)| *value == 0.0)
        .map(|(x, _)| *x)
        .collect();
    for pair in points.windows(2).filter(|pair| {
        pair[0].1.signum() != pair[1].1.signum() && pair[0].1 != 0.0 && pair[1].1 != 0.0
    }) {
        let x = roots::between(function, pair[0], pair[1], 0.0);
        let finite_size = pair
            .iter()
            .map(|(_, value)| value.abs())
            .filter(|size| size.is_finite())
            .fold(0.0, f64::max);
        found.extend((function(x).abs() <= 1e-4 * finite_size).then_some(x));
    }
    match found[..] {
        [only] => Ok(only),
        [] if points.windows(2).any(|pair| pair[0].1 * pair[1].1 < 0.0) => Err(error!(
            NotApplicable,
            "the function does not pass through zero between {low} and {high}, but changes its sign by a jump or a pole. \
             Try another range"
        )),
        [] => Err(error!(
            NotApplicable,
            "the function does not pass through zero: it is {} at {low} and {} at {high}. Widen the range",
            short(points[0].1),
            short(points[points.len() - 1].1)
        )),
        [first, second, ..] => Err(error!(
            NotApplicable,
            "the function is zero at {} and also at {}: narrow the range to the root that you want",
            short(first),
            short(second)
        )),
    }
}

/// The x from `low` to `high` at which a function is least, to about seven digits. For a maximum, negate the function.
///
/// ```
/// assert!((ssr_core::minimum(|x| x + 4.0 / x, 0.1, 10.0)? - 2.0).abs() < 1e-6);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// # Errors
/// If the ends are not finite and in order, or the function has no value somewhere.
#[doc(alias("optimize", "minimize", "argmin"))]
pub fn minimum(function: impl Fn(f64) -> f64, low: f64, high: f64) -> Result<f64> {
    minimum_of(&function, low, high)
}

fn minimum_of(function: &dyn Fn(f64) -> f64, low: f64, high: f64) -> Result<f64> {
    let points = scan(function, low, high)?;
    let last = points.len() - 1;
    let best = (0..=last)
        .min_by(|&a, &b| points[a].1.total_cmp(&points[b].1))
        .unwrap_or(0);
    let refined = roots::peak(
        |x| -function(x),
        points[best.saturating_sub(1)].0,
        points[(best + 1).min(last)].0,
    );
    Ok(if function(refined) < points[best].1 {
        refined
    } else {
        points[best].0
    })
}
