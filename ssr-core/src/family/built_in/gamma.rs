use super::prelude::*;
use crate::numeric::gamma::{gamma_quantile, gamma_tail, ln_gamma_kernel};
use crate::numeric::special::beta_cdf_at_logit;

/// f(x) = λ^α x^(α-1) e^(-λx) / Γ(α), with `shape` α and `rate` λ.
///
/// ```
/// use ssr_core::{Family, Gamma};
/// let member = Gamma.with(&[("shape", 3.0), ("rate", 2.0)])?;
/// assert!((member.mean() - 1.5).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Gamma;

impl Formulas<2> for Gamma {
    const TRAITS: Traits = Traits {
        slow_tails: true,
        ..Traits::NONE
    };

    #[inline(always)]
    fn ln_density<T: Real>(at: At, [shape, rate]: [T; 2]) -> T {
        ln_gamma_kernel(shape, rate * at.x) - at.ln_x
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [shape, rate]: [T; 2]) -> Tails<T> {
        let tail = gamma_tail(shape, rate * at.x);
        Tails::from_tail(tail.log, tail.is_upper)
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [shape, rate]: [T; 2]) -> T {
        T::constant(gamma_quantile(shape.value(), p.probability())) / rate
    }

    fn mean_ln_density<T: Real>(data: &Observations, [shape, rate]: [T; 2]) -> Option<T> {
        let moments = moments(data)?;
        Some(
            ln_gamma_kernel(shape, rate * moments.mean)
                - shape * moments.log_gap
                - moments.mean_log,
        )
    }

    fn nests(smaller: &str, theta: &[f64]) -> Option<[f64; 2]> {
        (smaller == "exponential").then(|| [1.0, theta[0]])
    }
}

impl Family for Gamma {
    built_in!("gamma", "gamma");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::positive("shape"),
            Parameter::positive("rate").unit_power(-1),
        ]
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        Some(theta[0] / theta[1])
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        let shape = if rough.failed_share < 0.5 {
            1.0
        } else {
            rough.log_spread.powi(-2).max(0.3)
        };
        vec![vec![shape, shape / rough.mean_life]]
    }

    fn reliability(&self, strength: &[f64], stress: &[f64]) -> Option<Probability> {
        Some(beta_cdf_at_logit(
            stress[0],
            strength[0],
            stress[1].ln() - strength[1].ln(),
        ))
    }
}
