//! Special functions, on the log scale wherever a tail matters.

use super::gamma::{continued_fraction, gamma_cdf, ln_gamma_kernel};
use super::jet::{Real, Scalar};
use super::{Probability, roots};
use std::f64::consts::{FRAC_1_SQRT_2, LN_2, SQRT_2};

pub const LN_SQRT_2PI: f64 = 0.918_938_533_204_672_8;

/// The logarithm of the gamma function. For a whole number n, `ln_gamma(n + 1.0)` is the logarithm of n factorial.
///
/// ```
/// assert!((ssr_core::ln_gamma(5.0) - 24_f64.ln()).abs() < 1e-14);
/// ```
pub fn ln_gamma(x: f64) -> f64 {
    libm::lgamma(x)
}

pub fn ln_beta(a: f64, b: f64) -> f64 {
    ln_gamma(a) + ln_gamma(b) - ln_gamma(a + b)
}

/// ln(1 - e^x) for x ≤ 0.
#[inline]
pub fn ln_one_minus_exp(x: f64) -> f64 {
    if x > -LN_2 {
        (-x.exp_m1()).ln()
    } else {
        (-x.exp()).ln_1p()
    }
}

/// ln(1 + e^x).
#[inline]
pub fn softplus(x: f64) -> f64 {
    x.max(0.0) + (-x.abs()).exp().ln_1p()
}

#[inline]
pub fn logistic(x: f64) -> f64 {
    1.0 / (1.0 + (-x).exp())
}

pub fn logit(p: f64) -> f64 {
    p.ln() - (-p).ln_1p()
}

pub fn ln_sum_exp(logs: &[f64]) -> f64 {
    let top = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    if top.is_infinite() {
        top
    } else {
        top + logs.iter().map(|l| (l - top).exp()).sum::<f64>().ln()
    }
}

/// The first two derivatives of ln Γ.
pub fn polygamma(mut x: f64) -> [f64; 2] {
    /// From here on, the asymptotic series are good to the last digits.
    const LARGE: f64 = 12.0;
    let mut first = 0.0;
    let mut second = 0.0;
    while x > 0.0 && x < LARGE {
        let inverse = 1.0 / x;
        first -= inverse;
        second += inverse * inverse;
        x += 1.0;
    }
    let inverse = 1.0 / x;
    let w = inverse * inverse;
    let digamma =
        1.0 / 12.0 - w * (1.0 / 120.0 - w * (1.0 / 252.0 - w * (1.0 / 240.0 - w / 132.0)));
    let trigamma =
        1.0 / 6.0 - w * (1.0 / 30.0 - w * (1.0 / 42.0 - w * (1.0 / 30.0 - w * 5.0 / 66.0)));
    [
        first + x.ln() - 0.5 * inverse - w * digamma,
        second + inverse + w * (0.5 + inverse * trigamma),
    ]
}

/// ln Φ(z) for z ≤ 0.
pub fn ln_phi(z: f64) -> f64 {
    if z > -30.0 {
        return (0.5 * libm::erfc(-z * FRAC_1_SQRT_2)).ln();
    }
    let w = 1.0 / (z * z);
    let series = (1..=8)
        .rev()
        .fold(1.0, |rest, k| 1.0 - f64::from(2 * k - 1) * w * rest);
    -0.5 * z * z - LN_SQRT_2PI - (-z).ln() + series.ln()
}

/// The z ≤ 0 with ln Φ(z) = `log`.
pub fn normal_score(log: f64) -> f64 {
    if log > -600.0 || log == f64::NEG_INFINITY {
        return normal_quantile(log.exp());
    }
    (0..6).fold(-(-2.0 * log).sqrt(), |z, _| {
        z + (ln_phi(z) - log) / (z + 1.0 / z)
    })
}

pub fn normal_quantile(p: f64) -> f64 {
    -SQRT_2 * statrs::function::erf::erfc_inv(2.0 * p)
}

pub fn normal_cdf(z: f64) -> f64 {
    0.5 * libm::erfc(-z * FRAC_1_SQRT_2)
}

pub fn chi_square_survival(degrees: f64, x: f64) -> f64 {
    gamma_cdf(0.5 * degrees, 0.5 * x).complement().value()
}

/// The cdf of Beta(a, b) at the point whose logit is t.
pub fn beta_cdf_at_logit(a: f64, b: f64, t: f64) -> Probability {
    if t > ((a + 1.0) / (b + 1.0)).ln() {
        return beta_lower_tail(b, a, -t).complement();
    }
    beta_lower_tail(a, b, t)
}

fn beta_lower_tail(a: f64, b: f64, t: f64) -> Probability {
    let [shape_a, shape_b] = [a, b].map(Scalar::constant);
    let fraction = beta_fraction(shape_a, shape_b, logistic(t)).value();
    Probability::from_ln((ln_logit_beta_density(a, b, t) - (a * fraction).ln()).min(0.0))
}

/// The continued fraction K for which the cdf of Beta(a, b) is xᵃ(1 - x)ᵇ / (a B(a, b) K).
/// It converges quickly for x below (a + 1)/(a + b + 2).
pub fn beta_fraction<T: Real>(a: T, b: T, x: f64) -> T {
    continued_fraction(T::constant(1.0), |k| {
        let m = (k / 2.0).floor();
        let top = if k == 2.0 * m {
            (b - m) * m
        } else {
            -(a + m) * (a + b + m)
        };
        [top * x / ((a + k - 1.0) * (a + k)), T::constant(1.0)]
    })
}

/// The log density at t of the logit of a Beta(a, b) variable.
pub fn ln_logit_beta_density(a: f64, b: f64, t: f64) -> f64 {
    let (x, y, n) = (logistic(t), logistic(-t), a + b);
    if n < 1e4 || x.min(y) < 1e-300 {
        return -a * softplus(-t) - b * softplus(t) - ln_beta(a, b);
    }
    let kernel = |a, x| ln_gamma_kernel(Scalar::constant(a), Scalar::constant(x)).value();
    kernel(a, n * x) + kernel(b, n * y) - kernel(n, n)
}

/// The logit of the p-quantile of Beta(a, b).
pub fn beta_logit_quantile(a: f64, b: f64, p: f64) -> f64 {
    beta_logit_at(a, b, Probability::new(p))
}

/// The same for a probability that may be very near 1.
pub fn beta_logit_at(a: f64, b: f64, p: Probability) -> f64 {
    if p.logit().is_infinite() {
        return p.logit();
    }
    let spread = (1.0 / a + 1.0 / b).sqrt();
    let guess = (a / b).ln() + p.normal_score() * spread;
    let gap = |t| beta_cdf_at_logit(a, b, t).logit() - p.logit();
    roots::increasing(gap, guess, 0.1 * spread, 1e-13).unwrap_or(guess)
}
