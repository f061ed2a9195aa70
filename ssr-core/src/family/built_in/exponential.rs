use super::prelude::*;

/// S(x) = e^(-λx), with `rate` λ.
///
/// ```
/// use ssr_core::{Family, Exponential};
/// let member = Exponential.with(&[("rate", 0.5)])?;
/// assert!((member.survival(2.0) - (-1.0_f64).exp()).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Exponential;

impl Formulas<1> for Exponential {
    #[inline(always)]
    fn ln_density<T: Real>(at: At, [rate]: [T; 1]) -> T {
        rate.ln() - rate * at.x
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [rate]: [T; 1]) -> Tails<T> {
        Tails::from_hazard(rate * at.x)
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [rate]: [T; 1]) -> T {
        p.hazard() / rate
    }

    fn ln_hazard<T: Real>(_at: At, [rate]: [T; 1]) -> T {
        rate.ln()
    }

    fn mean_ln_density<T: Real>(data: &Observations, [rate]: [T; 1]) -> Option<T> {
        Some(rate.ln() - rate * moments(data)?.mean)
    }
}

impl Family for Exponential {
    built_in!("exponential", "exponential");

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::positive("rate").unit_power(-1)]
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        Some(1.0 / theta[0])
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        vec![vec![1.0 / rough.mean_life]]
    }

    fn power(&self) -> Option<Power> {
        Some(Power::Survival("rate"))
    }
}
