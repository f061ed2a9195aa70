//! Quantiles of families that have no formula for them.

use super::Family;
use crate::Probability;
use crate::numeric::roots;

/// Solves F(x) = p in the smaller tail, by Newton's method in ln x and by bracketing if that fails.
pub fn search<F: Family + ?Sized>(family: &F, p: Probability, theta: &[f64], guess: f64) -> f64 {
    let lower = p.is_lower();
    let goal = if lower {
        p.ln()
    } else {
        (-p.complement().ln()).ln()
    };
    // How far x is past the quantile, and the log of what divides the density to give the slope.
    let gap = |x: f64| {
        if lower {
            let log = family.log_cdf(x, theta);
            return (log - goal, log);
        }
        let log = family.log_survival(x, theta);
        ((-log).ln() - goal, log + (-log).ln())
    };
    if family.allows_negative() {
        return roots::increasing(|x| gap(x).0, guess, 1.0, 1e-300).unwrap_or(f64::NAN);
    }
    let mut x = guess;
    for _ in 0..12 {
        let (gap, divisor) = gap(x);
        let step = gap / (x * (family.log_density(x, theta) - divisor).exp());
        x *= (-step).exp();
        if !x.is_normal() {
            break;
        }
        if gap.abs() < 1e-8 {
            return x;
        }
    }
    let (least, most) = (f64::MIN_POSITIVE.ln(), 709.0);
    let in_logs = |t: f64| gap(t.clamp(least, most).exp()).0;
    match roots::increasing(in_logs, guess.ln(), 1.0, 1e-15) {
        Some(t) => t.clamp(least, most).exp(),
        None if in_logs(least) > 0.0 => 0.0,
        None if in_logs(most) < 0.0 => f64::INFINITY,
        None => f64::NAN,
    }
}
