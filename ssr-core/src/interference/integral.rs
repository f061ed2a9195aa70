//! The expectation of a monotone probability, to a relative error, however small it is.
//!
//! A variable is written as its quantile at Φ(z), so every integral is ∫ φ(z) e^g(z) dz with
//! g ≤ 0 increasing. The trapezoid rule converges geometrically on such an integrand, and
//! monotonicity bounds what lies outside the window.

use crate::numeric::quadrature::integrate;
use crate::numeric::roots;
use crate::numeric::special::LN_SQRT_2PI;

/// How hard to try.
#[derive(Clone, Copy)]
pub(crate) struct Accuracy {
    /// The relative change at which halving the step stops. The true error is far smaller.
    pub change: f64,
    /// Terms below e^-depth times the largest are left out.
    pub(super) depth: f64,
    /// How to set the integral up for the short rule, which is then tried first.
    pub(super) short_rule: Option<Orientation>,
}

/// Which of the four integrals for R is taken.
#[derive(Clone, Copy)]
pub(super) struct Orientation {
    pub over_strength: bool,
    /// Whether the integral is 1 - R.
    pub of_failure: bool,
}

impl Accuracy {
    pub const FULL: Self = Self {
        change: 1e-9,
        depth: 30.0,
        short_rule: None,
    };
    /// For one of thousands of posterior draws, whose Monte Carlo error is much larger.
    pub const DRAW: Self = Self {
        change: 1e-3,
        depth: 13.0,
        short_rule: None,
    };
}

const FARTHEST: i32 = 40;

/// The log of an integral, and its estimated relative error.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub log: f64,
    pub error: f64,
}

pub(super) fn log_expectation(g: &dyn Fn(f64) -> f64, accuracy: Accuracy) -> Estimate {
    let log_term = |z: f64| g(z) - 0.5 * z * z;
    let mut logs = [f64::NEG_INFINITY; 2 * FARTHEST as usize + 1];
    let slot = |z: i32| (z + FARTHEST) as usize;
    let mut top = f64::NEG_INFINITY;
    let (mut low, mut high) = (0, 0);
    // Upwards, φ alone bounds the integrand. Downwards, both factors fall.
    while -0.5 * f64::from(high * high) > top - accuracy.depth {
        if high == FARTHEST {
            return far_tail(&log_term, accuracy);
        }
        logs[slot(high)] = log_term(f64::from(high));
        top = top.max(logs[slot(high)]);
        high += 1;
    }
    while logs[slot(low)] > top - accuracy.depth && low > -FARTHEST {
        low -= 1;
        logs[slot(low)] = log_term(f64::from(low));
    }
    // Between z and z + 1 the log term is at most its value at z + 1, plus z + ½.
    while low >= 0 && logs[slot(low + 1)] + f64::from(low) + 0.5 < top - accuracy.depth {
        low += 1;
    }
    let mut term = |z: f64| (log_term(z) - top).exp();
    let mut sum: f64 = logs[slot(low)..slot(high)]
        .iter()
        .map(|log| (log - top).exp())
        .sum();
    crate::numeric::watch::checkpoint();
    for level in 0..5 {
        let step = 0.5_f64.powi(level);
        let midpoints =
            (0..(high - low) << level).map(|i| term(f64::from(low) + step * (f64::from(i) + 0.5)));
        let finer = 0.5 * (sum + step * midpoints.sum::<f64>());
        let change = (finer / sum - 1.0).abs();
        sum = finer;
        if change <= accuracy.change {
            return Estimate {
                log: top + sum.ln() - LN_SQRT_2PI,
                error: change,
            };
        }
    }
    let (value, error) = integrate(
        &mut term,
        f64::from(low),
        f64::from(high),
        0.1 * accuracy.change,
    );
    Estimate {
        log: top + value.ln() - LN_SQRT_2PI,
        error: error / value,
    }
}

/// For an integral below e^-770: find the peak, then integrate around it.
fn far_tail(log_term: &dyn Fn(f64) -> f64, accuracy: Accuracy) -> Estimate {
    let scan = (0..80).map(|i| 1.25_f64.powi(i)).map(|z| (z, log_term(z)));
    let (rough, value) = scan.fold((1.0, f64::NEG_INFINITY), |best, next| {
        if next.1 > best.1 { next } else { best }
    });
    if value == f64::NEG_INFINITY {
        return Estimate {
            log: value,
            error: 0.0,
        };
    }
    let peak = roots::peak(
        log_term,
        if rough > 1.0 { rough / 1.25 } else { 0.0 },
        rough * 1.25,
    );
    let top = log_term(peak);
    let edge = |sign: f64| {
        let steps = (-30..30).map(|i| peak + sign * 2.0_f64.powi(i));
        steps
            .into_iter()
            .find(|&z| log_term(z) < top - accuracy.depth)
            .unwrap_or(peak)
    };
    // The logarithms themselves are rounded, which limits the accuracy that can be asked for.
    let tolerance = accuracy.change.max(-1e-14 * top);
    let (value, error) = integrate(
        &mut |z| (log_term(z) - top).min(1.0).exp(),
        edge(-1.0),
        edge(1.0),
        tolerance,
    );
    Estimate {
        log: top + value.ln() - LN_SQRT_2PI,
        error: error / value,
    }
}
