use super::prelude::*;
use crate::numeric::jet::Maths;

/// S(x) = (1 + λx/(1 + λ)) e^(-λx), with `rate` λ.
///
/// This is not a scale family: the fit, and R, change with the unit of the data.
///
/// ```
/// use ssr_core::{Family, Lindley};
/// let member = Lindley.with(&[("rate", 1.0)])?;
/// assert!((member.mean() - 1.5).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Lindley;

impl Formulas<1> for Lindley {
    #[inline(always)]
    fn ln_density<T: Real>(at: At, [rate]: [T; 1]) -> T {
        rate.ln() * 2.0 - rate.ln_1p() + T::Maths::ln_1p(at.x) - rate * at.x
    }

    fn slope_in_x(x: f64, [rate]: [f64; 1]) -> Option<f64> {
        Some(1.0 / (1.0 + x) - rate)
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [rate]: [T; 1]) -> Tails<T> {
        let w = rate / (rate + 1.0) * at.x;
        Tails::from_hazard(rate * w + w.excess_over_ln_1p())
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [rate]: [T; 1]) -> T {
        // Solves λw + w - ln(1 + w) = H by Halley's method, from the root of a quadratic bound.
        let hazard = p.hazard();
        let b = rate - hazard;
        let root = (b * b + (rate + 0.5) * hazard * 4.0).sqrt();
        let mut w = if b.value() > 0.0 {
            hazard * 2.0 / (b + root)
        } else {
            (root - b) / (rate * 2.0 + 1.0)
        };
        // Each step triples the digits. A fixed number of them vectorises.
        w = halley_step(w, rate, hazard);
        w = halley_step(w, rate, hazard);
        w = halley_step(w, rate, hazard);
        if hazard.value() < f64::INFINITY {
            w * (rate + 1.0) / rate
        } else {
            hazard
        }
    }
}

impl Family for Lindley {
    built_in!("lindley", "Lindley");

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::positive("rate").unit_power(-1)]
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        Some((theta[0] + 2.0) / (theta[0] + 1.0) / theta[0])
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        vec![vec![rate_for_mean(rough.mean_life)]]
    }

    /// Each variable is a mixture of gammas of shapes 1 and 2, which gives four beta integrals.
    fn reliability(&self, strength: &[f64], stress: &[f64]) -> Option<Probability> {
        // The chance that the variable with the higher rate is the larger.
        let outlasts = |fast: f64, slow: f64| {
            let (t, u) = (slow / (fast + slow), fast / (fast + slow));
            let single = fast * t + t * (1.0 + u);
            let double = fast * t * t + t * t * (1.0 + 2.0 * u);
            (slow * single + double) / ((1.0 + fast) * (1.0 + slow))
        };
        Some(if strength[0] > stress[0] {
            Probability::new(outlasts(strength[0], stress[0]))
        } else {
            Probability::new(outlasts(stress[0], strength[0])).complement()
        })
    }
}

#[inline(always)]
fn halley_step<T: Real>(w: T, rate: T, hazard: T) -> T {
    let inverse = (w + 1.0).recip();
    let gap = rate * w + w.excess_over_ln_1p() - hazard;
    let slope = rate + w * inverse;
    w - gap * slope / (slope * slope - gap * inverse * inverse * 0.5)
}

/// The rate whose distribution has this mean.
pub(super) fn rate_for_mean(mean: f64) -> f64 {
    let root = (mean - 1.0).hypot((8.0 * mean).sqrt());
    if mean > 1.0 {
        4.0 / (mean - 1.0 + root)
    } else {
        (1.0 - mean + root) / (2.0 * mean)
    }
}
