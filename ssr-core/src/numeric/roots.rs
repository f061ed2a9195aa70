//! Roots and maxima of functions of one variable.

use super::Probability;

/// The root of an increasing function, searched outwards from `guess` in doubling steps.
/// `None` if the sign never changes or the function is NaN on the way.
pub fn increasing(
    mut f: impl FnMut(f64) -> f64,
    guess: f64,
    step: f64,
    tolerance: f64,
) -> Option<f64> {
    let mut near = (guess, f(guess));
    let mut step = if near.1 > 0.0 { -step } else { step };
    for _ in 0..200 {
        super::watch::checkpoint();
        if near.1 == 0.0 {
            return Some(near.0);
        }
        let far = (near.0 + step, f(near.0 + step));
        if near.1.is_nan() || far.1.is_nan() {
            return None;
        }
        if (far.1 > 0.0) != (near.1 > 0.0) {
            return Some(between(f, near, far, tolerance));
        }
        near = far;
        step *= 2.0;
    }
    None
}

/// The root between two points `(x, f(x))` of opposite sign, by the Illinois rule with bisection.
pub fn between(
    mut f: impl FnMut(f64) -> f64,
    mut old: (f64, f64),
    mut new: (f64, f64),
    tolerance: f64,
) -> f64 {
    for round in 0..400 {
        if new.1 == 0.0 || (new.0 - old.0).abs() <= tolerance + 4e-16 * new.0.abs() {
            break;
        }
        let share = new.1 / (new.1 - old.1);
        let usable = share > 0.0 && share < 1.0 && (round < 12 || round % 2 == 0);
        let x = new.0 + if usable { share } else { 0.5 } * (old.0 - new.0);
        let value = f(x);
        if (value > 0.0) == (new.1 > 0.0) {
            old.1 *= 0.5;
        } else {
            old = new;
        }
        new = (x, value);
    }
    new.0
}

/// Where a function with one peak in `[low, high]` is largest, by golden sections.
pub fn peak(mut f: impl FnMut(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    const SHARE: f64 = 0.618_033_988_749_895;
    let mut at = |x: f64| (x, f(x));
    let mut left = at(high - SHARE * (high - low));
    let mut right = at(low + SHARE * (high - low));
    for _ in 0..60 {
        if left.1 > right.1 {
            (high, right) = (right.0, left);
            left = at(high - SHARE * (high - low));
        } else {
            (low, left) = (left.0, right);
            right = at(low + SHARE * (high - low));
        }
    }
    0.5 * (low + high)
}

/// The x > 0 at which a distribution's cdf is p, by Newton's method in ln x, and by bracketing if that
/// fails. `ln_tail` is the log of the cdf if p is below a half, and else of the survival function.
pub fn positive_quantile(
    ln_tail: &dyn Fn(f64) -> f64,
    ln_density: &dyn Fn(f64) -> f64,
    p: Probability,
    guess: f64,
) -> f64 {
    let mut x = guess;
    let mut before: Option<(f64, f64)> = None;
    for _ in 0..12 {
        let log = ln_tail(x);
        let gap = past_quantile(log, p);
        // What divides the density to give the slope of the gap.
        let ln_divisor = if p.is_lower() { log } else { log + (-log).ln() };
        let slope = x * (ln_density(x) - ln_divisor).exp();
        let mut step = -gap / slope;
        // The error that the step leaves, in the gap.
        let mut error = gap * gap;
        // The change in slope over a short last step gives the curvature, and so Chebyshev's correction.
        if let Some((last_step, last_slope)) =
            before.filter(|(last, _)| (step.abs()..0.1).contains(&last.abs()))
        {
            step -= 0.5 * step * step * (slope - last_slope) / (last_step * slope);
            error *= (last_step * slope).abs();
        }
        before = Some((step, slope));
        x *= step.exp();
        if !x.is_normal() {
            break;
        }
        if gap.abs() < 1e-8 || error < 1e-13 {
            return x;
        }
    }
    let least = f64::MIN_POSITIVE.ln();
    let most = 709.0;
    let in_logs = |t: f64| past_quantile(ln_tail(t.clamp(least, most).exp()), p);
    match increasing(in_logs, guess.ln(), 1.0, 1e-15) {
        Some(t) => t.clamp(least, most).exp(),
        None if in_logs(least) > 0.0 => 0.0,
        None if in_logs(most) < 0.0 => f64::INFINITY,
        None => f64::NAN,
    }
}

/// How far a value with this log tail is past the p-quantile, on a scale that is nearly linear in ln x.
pub fn past_quantile(ln_tail: f64, p: Probability) -> f64 {
    if p.is_lower() {
        ln_tail - p.ln()
    } else {
        (-ln_tail).ln() - (-p.complement().ln()).ln()
    }
}
