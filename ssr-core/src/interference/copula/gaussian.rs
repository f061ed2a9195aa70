//! The Gaussian copula, C = Φ₂(h, k; ρ), where h and k are the normal scores of u and v.

use crate::family::Tails;
use crate::numeric::jet::Real;
use crate::numeric::quadrature::{gauss_legendre, integrate};
use crate::numeric::special::{LN_SQRT_2PI, normal_cdf, normal_score};
use std::f64::consts::TAU;
use std::sync::LazyLock;

/// The normal score z, with derivatives. For the smaller tail p, dz/d ln p is Mills's ratio m = p/φ(z).
fn score<T: Real>(p: Tails<T>) -> T {
    let is_lower = p.ln_cdf.value() < p.ln_survival.value();
    let log = if is_lower { p.ln_cdf } else { p.ln_survival };
    let z = normal_score(log.value());
    let mills = if T::HAS_DERIVATIVES {
        (log.value() + 0.5 * z * z + LN_SQRT_2PI).exp()
    } else {
        0.0
    };
    log.chain(z, mills, [mills, 1.0 + z * mills]) * if is_lower { 1.0 } else { -1.0 }
}

/// 1 - ρ².
fn residual_variance<T: Real>(rho: T) -> T {
    -(rho - 1.0) * (rho + 1.0)
}

pub(super) fn conditional<T: Real>(u: Tails<T>, v: Tails<T>, rho: T) -> Tails<T> {
    Tails::from_normal_score((score(v) - rho * score(u)) / residual_variance(rho).sqrt())
}

pub(super) fn ln_density<T: Real>(u: Tails<T>, v: Tails<T>, rho: T) -> T {
    let (k, variance) = (score(v), residual_variance(rho));
    let residual = k - rho * score(u);
    (k * k - residual * residual / variance - variance.ln()) * 0.5
}

/// Φ₂ is Φ(h)Φ(k) plus the integral of the density φ₂ over the correlation, which is sin t here.
fn bivariate_cdf(h: f64, k: f64, rho: f64) -> f64 {
    static RULE: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| gauss_legendre(20));
    /// Beyond this correlation the integrand is too steep for that rule.
    const STEEP: f64 = 0.925;
    let end = rho.asin();
    let mut density = |share: f64| {
        let r = (share * end).sin();
        (-(h * h + k * k - 2.0 * h * k * r) / (2.0 * (1.0 - r * r))).exp() / TAU
    };
    let mean = match rho.abs() < STEEP {
        true => RULE
            .iter()
            .map(|&(node, weight)| weight * density(node))
            .sum(),
        false => integrate(&mut density, 0.0, 1.0, 1e-9).0,
    };
    (normal_cdf(h) * normal_cdf(k) + end * mean).max(0.0)
}

/// ln Φ₂. Its derivatives have closed forms, and enter as the coefficients of its Taylor polynomial.
pub(super) fn ln_cdf<T: Real>(u: Tails<T>, v: Tails<T>, correlation: T) -> T {
    let variables = [score(u), score(v), correlation];
    let [h, k, rho] = variables.map(Real::value);
    let mut cdf = T::constant(bivariate_cdf(h, k, rho));
    if T::HAS_DERIVATIVES {
        let [dh, dk, d_rho] = variables.map(|variable| variable - variable.value());
        let variance = 1.0 - rho * rho;
        let density = (-(h * h + k * k - 2.0 * h * k * rho) / (2.0 * variance)).exp()
            / (TAU * variance.sqrt());
        for (step, moved, other) in [(dh, h, k), (dk, k, h)] {
            let slope = (-0.5 * moved * moved - LN_SQRT_2PI).exp()
                * normal_cdf((other - rho * moved) / variance.sqrt());
            cdf = cdf
                + step
                    * (step * (-0.5 * (moved * slope + rho * density))
                        + d_rho * (density * (rho * other - moved) / variance)
                        + slope);
        }
        let growth =
            (rho + (h * k * (1.0 + rho * rho) - rho * (h * h + k * k)) / variance) / variance;
        cdf = cdf + (dh * dk + d_rho + d_rho * d_rho * (0.5 * growth)) * density;
    }
    cdf.ln()
}
