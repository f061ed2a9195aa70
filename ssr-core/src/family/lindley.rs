use super::{Family, Parameter};
use crate::numeric::special::excess_over_ln_1p;
use crate::{Probability, Rough};

/// S(x) = (1 + λx/(1 + λ)) e^(-λx), with `rate` λ.
///
/// This is not a scale family: the fit, and R, change with the unit of the data.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lindley;

/// The rate whose distribution has this mean.
pub(super) fn rate_for_mean(mean: f64) -> f64 {
    let root = (mean - 1.0).hypot((8.0 * mean).sqrt());
    if mean > 1.0 {
        4.0 / (mean - 1.0 + root)
    } else {
        (1.0 - mean + root) / (2.0 * mean)
    }
}

impl Family for Lindley {
    built_in!("lindley", "Lindley");

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::positive("rate").unit_power(-1)]
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        let rate = theta[0];
        (rate / (1.0 + rate) * (rate * (1.0 + x))).ln() - rate * x
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        let w = theta[0] * x / (1.0 + theta[0]);
        -(theta[0] * w + excess_over_ln_1p(w))
    }

    /// Solves λw + w - ln(1 + w) = H by Halley's method, from the root of a quadratic bound.
    fn quantile(&self, p: Probability, theta: &[f64]) -> f64 {
        let (rate, hazard) = (theta[0], -p.complement().ln());
        let (a, b) = (rate + 0.5, rate - hazard);
        let root = (b * b + 4.0 * a * hazard).sqrt();
        let mut w = if b > 0.0 {
            2.0 * hazard / (b + root)
        } else {
            (root - b) / (2.0 * a)
        };
        while w.is_normal() {
            let inverse = 1.0 / (1.0 + w);
            let (gap, slope) = (rate * w + excess_over_ln_1p(w) - hazard, rate + w * inverse);
            let step = gap / (slope - 0.5 * gap * inverse * inverse / slope);
            w -= step;
            if step.abs() <= 1e-5 * w.abs() {
                break;
            }
        }
        w * (1.0 + rate) / rate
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
