//! Roots and maxima of functions of one variable.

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
