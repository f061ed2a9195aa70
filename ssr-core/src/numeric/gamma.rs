//! The incomplete gamma function, for any kind of number, so that it has derivatives in its shape.

use super::Probability;
use super::jet::{Real, Scalar};
use super::special::{LN_SQRT_2PI, ln_gamma, normal_quantile};
use super::{roots, watch};

/// From this shape on, Stirling's series replaces terms that would nearly cancel.
const LARGE_SHAPE: f64 = 50.0;
/// Beyond this shape the series would take too many terms, and a normal approximation is as good.
const HUGE_SHAPE: f64 = 1e10;
const MOST_TERMS: u32 = 10_000_000;

/// ln(x^a e^-x / Γ(a)).
#[inline(never)]
pub fn ln_gamma_kernel<T: Real>(a: T, x: T) -> T {
    if a.value() < LARGE_SHAPE {
        return a * x.ln() - x - a.ln_gamma();
    }
    let w = (a * a).recip();
    let stirling = (((w * (-1.0 / 1680.0) + 1.0 / 1260.0) * w - 1.0 / 360.0) * w + 1.0 / 12.0) / a;
    let gap = (x - a) / a;
    let deviance = if gap.value() > -0.5 {
        gap.excess_over_ln_1p()
    } else {
        gap - (x / a).ln()
    };
    a.ln() * 0.5 - LN_SQRT_2PI - stirling - a * deviance
}

/// b₀ + a₁/(b₁ + a₂/(b₂ + …)) by Lentz's method, where `term(k)` is [aₖ, bₖ].
pub fn continued_fraction<T: Real>(b0: T, term: impl Fn(f64) -> [T; 2]) -> T {
    let off_zero = |x: T| {
        if x.value().abs() < 1e-300 {
            T::constant(1e-300)
        } else {
            x
        }
    };
    let mut fraction = off_zero(b0);
    let mut c = fraction;
    let mut d = T::constant(0.0);
    for k in 1..MOST_TERMS {
        let [a, b] = term(f64::from(k));
        d = off_zero(b + a * d).recip();
        c = off_zero(b + a / c);
        let factor = c * d;
        fraction = fraction * factor;
        // For a whole shape the value settles at once, but its derivatives do not.
        let settled = (factor.value() - 1.0).abs() < 4e-16 && (factor - 1.0).size() < 1e-11;
        if settled || factor.size().is_nan() {
            break;
        }
    }
    fraction
}

/// The log of the probability in one tail.
pub struct Tail<T> {
    pub log: T,
    pub is_upper: bool,
}

/// The tail at x that is quicker to find, for shape a and rate 1.
#[inline(never)]
pub fn gamma_tail<T: Real>(a: T, x: T) -> Tail<T> {
    watch::checkpoint();
    let is_upper = x.value() >= a.value() + 1.0;
    if x.value() <= 0.0 || x.value() == f64::INFINITY {
        return Tail {
            log: T::constant(f64::NEG_INFINITY),
            is_upper,
        };
    }
    if a.value() > HUGE_SHAPE {
        // Wilson and Hilferty's cube root is good to about 1/a.
        let scale = a.sqrt() * 3.0;
        let z = scale * (((x - a) / a).ln_1p() * (1.0 / 3.0)).exp_m1() + scale.recip();
        let is_upper = z.value() > 0.0;
        return Tail {
            log: if is_upper { -z } else { z }.ln_phi(),
            is_upper,
        };
    }
    let kernel = ln_gamma_kernel(a, x);
    if is_upper {
        let gap = x - a + 1.0;
        let fraction = continued_fraction(gap, |k| [(a - k) * k, gap + 2.0 * k]);
        return Tail {
            log: kernel - fraction.ln(),
            is_upper,
        };
    }
    let mut term = T::constant(1.0);
    let mut sum = term;
    let mut divisor = a;
    while term.value() > 1e-17 * sum.value() {
        divisor = divisor + 1.0;
        term = term * (x / divisor);
        sum = sum + term;
    }
    let log = kernel + (sum / a).ln();
    Tail {
        log: if log.value() > 0.0 {
            T::constant(0.0)
        } else {
            log
        },
        is_upper,
    }
}

/// The cdf at x of the gamma distribution with shape a and rate 1.
pub fn gamma_cdf(a: f64, x: f64) -> Probability {
    let tail = gamma_tail(Scalar::constant(a), Scalar::constant(x));
    let p = Probability::from_ln(tail.log.value());
    if tail.is_upper { p.complement() } else { p }
}

/// The p-quantile of that distribution.
#[inline(never)]
pub fn gamma_quantile(a: f64, p: Probability) -> f64 {
    // The larger of Wilson and Hilferty's cube and the first term of the series near zero.
    let z = if p.is_lower() {
        normal_quantile(p.value())
    } else {
        p.normal_score()
    };
    let cube = 1.0 - 1.0 / (9.0 * a) + z / (3.0 * a.sqrt());
    let near_zero = ((p.ln() + ln_gamma(a + 1.0)) / a).exp();
    let guess = near_zero.max(a * cube.powi(3));
    if guess < 1e-17 {
        return near_zero;
    }
    let ln_density =
        |x: f64| ln_gamma_kernel(Scalar::constant(a), Scalar::constant(x)).value() - x.ln();
    let ln_tail = |x: f64| {
        let cdf = gamma_cdf(a, x);
        if p.is_lower() {
            cdf.ln()
        } else {
            cdf.complement().ln()
        }
    };
    roots::positive_quantile(&ln_tail, &ln_density, p, guess)
}
