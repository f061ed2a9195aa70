//! Special functions, on the log scale wherever a tail matters.

use super::roots;
use crate::Probability;
use std::f64::consts::{FRAC_1_SQRT_2, LN_2, SQRT_2};

pub const LN_SQRT_2PI: f64 = 0.918_938_533_204_672_8;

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

/// x - ln(1 + x), without cancellation near zero.
#[inline]
pub fn excess_over_ln_1p(x: f64) -> f64 {
    if x.abs() > 0.02 {
        return x - x.ln_1p();
    }
    // With s = x/(2 + x), ln(1 + x) = 2(s + s³/3 + s⁵/5 + …).
    let s = x / (2.0 + x);
    let q = s * s;
    s * (x - 2.0 * q * (1.0 / 3.0 + q * (0.2 + q * (1.0 / 7.0 + q / 9.0))))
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

/// ln(x^a e^-x / Γ(a)). For a large, the three terms nearly cancel, so Stirling's series is used.
pub fn ln_gamma_kernel(a: f64, x: f64) -> f64 {
    if a < 50.0 {
        return a * x.ln() - x - ln_gamma(a);
    }
    let w = 1.0 / (a * a);
    let stirling = (1.0 / 12.0 - w * (1.0 / 360.0 - w * (1.0 / 1260.0 - w / 1680.0))) / a;
    let d = (x - a) / a;
    let deviance = if d > -0.5 {
        excess_over_ln_1p(d)
    } else {
        d - (x / a).ln()
    };
    0.5 * a.ln() - LN_SQRT_2PI - stirling - a * deviance
}

/// b₀ + a₁/(b₁ + a₂/(b₂ + …)) by Lentz's method, where `term(k)` is (aₖ, bₖ).
fn continued_fraction(b0: f64, term: impl Fn(f64) -> (f64, f64)) -> f64 {
    let off_zero = |v: f64| if v.abs() < 1e-300 { 1e-300 } else { v };
    let mut value = off_zero(b0);
    let (mut c, mut d) = (value, 0.0);
    for k in 1..10_000_000 {
        let (a, b) = term(f64::from(k));
        d = 1.0 / off_zero(b + a * d);
        c = off_zero(b + a / c);
        value *= c * d;
        if (c * d - 1.0).abs() < 4e-16 || value.is_nan() {
            break;
        }
    }
    value
}

/// The cdf at x of the gamma distribution with shape a and rate 1.
pub fn gamma_cdf(a: f64, x: f64) -> Probability {
    if x <= 0.0 || x == f64::INFINITY {
        return Probability::new(f64::from(x > 0.0));
    }
    if a > 1e10 {
        // Wilson and Hilferty's cube root is good to about 1/a; the series would take √a terms.
        let z = 3.0 * a.sqrt() * (((x - a) / a).ln_1p() / 3.0).exp_m1() + 1.0 / (3.0 * a.sqrt());
        return Probability::from_normal_score(z);
    }
    let kernel = ln_gamma_kernel(a, x);
    if x >= a + 1.0 {
        let fraction = continued_fraction(x + 1.0 - a, |k| (k * (a - k), x + 2.0 * k + 1.0 - a));
        return Probability::from_ln_complement(kernel - fraction.ln());
    }
    let (mut term, mut sum, mut k) = (1.0, 1.0, a);
    while term > 1e-17 * sum {
        k += 1.0;
        term *= x / k;
        sum += term;
    }
    Probability::from_ln((kernel + (sum / a).ln()).min(0.0))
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
    let x = logistic(t);
    let fraction = continued_fraction(1.0, |k| {
        let m = (k / 2.0).floor();
        let top = if k == 2.0 * m {
            m * (b - m)
        } else {
            -(a + m) * (a + b + m)
        };
        (top * x / ((a + k - 1.0) * (a + k)), 1.0)
    });
    Probability::from_ln((ln_logit_beta_density(a, b, t) - (a * fraction).ln()).min(0.0))
}

/// The log density at t of the logit of a Beta(a, b) variable.
pub fn ln_logit_beta_density(a: f64, b: f64, t: f64) -> f64 {
    let (x, y, n) = (logistic(t), logistic(-t), a + b);
    if n < 1e4 || x.min(y) < 1e-300 {
        return -a * softplus(-t) - b * softplus(t) - ln_beta(a, b);
    }
    ln_gamma_kernel(a, n * x) + ln_gamma_kernel(b, n * y) - ln_gamma_kernel(n, n)
}

/// The logit of the p-quantile of Beta(a, b).
pub fn beta_logit_quantile(a: f64, b: f64, p: f64) -> f64 {
    let spread = (1.0 / a + 1.0 / b).sqrt();
    let guess = (a / b).ln() + normal_quantile(p) * spread;
    let gap = |t| beta_cdf_at_logit(a, b, t).logit() - logit(p);
    roots::increasing(gap, guess, 0.1 * spread, 1e-13).unwrap_or(guess)
}
