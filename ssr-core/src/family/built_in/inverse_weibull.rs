use super::Weibull;
use super::prelude::*;
use crate::numeric::special::ln_gamma;

/// Fréchet's family: F(x) = exp(-(x/σ)^-k), with `shape` k and `scale` σ. Its mean is infinite for k ≤ 1.
///
/// ```
/// use ssr_core::{Family, InverseWeibull};
/// let member = InverseWeibull.with(&[("shape", 2.0), ("scale", 5.0)])?;
/// assert!((member.cdf(5.0) - (-1.0_f64).exp()).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct InverseWeibull;

impl Formulas<2> for InverseWeibull {
    #[inline(always)]
    fn ln_density<T: Real>(at: At, [shape, scale]: [T; 2]) -> T {
        let below = shape * (scale.ln() - at.ln_x);
        shape.ln() - at.ln_x + below - below.exp()
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [shape, scale]: [T; 2]) -> Tails<T> {
        Tails::from_ln_hazard(shape * (scale.ln() - at.ln_x)).swapped()
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [shape, scale]: [T; 2]) -> T {
        scale * (-p.swapped().ln_hazard() / shape).exp()
    }
}

impl Family for InverseWeibull {
    built_in!("inverse-weibull", "inverse Weibull");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::positive("shape"),
            Parameter::positive("scale").unit_power(1),
        ]
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        let [shape, scale] = [theta[0], theta[1]];
        Some(if shape > 1.0 {
            scale * ln_gamma(1.0 - 1.0 / shape).exp()
        } else {
            f64::INFINITY
        })
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        let z = (-(0.5 * rough.failed_share).ln()).ln();
        let spread = rough.log_spread * (1.0 + z.max(0.0));
        vec![vec![1.0 / spread, rough.median * (z * spread).exp()]]
    }

    fn reliability(&self, strength: &[f64], stress: &[f64]) -> Option<Probability> {
        Weibull.reliability(strength, stress)
    }
}
