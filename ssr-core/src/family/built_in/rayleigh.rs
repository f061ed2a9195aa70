use super::prelude::*;
use std::f64::consts::{FRAC_PI_2, LN_2};

/// S(x) = exp(-x²/2σ²), with `scale` σ.
///
/// ```
/// use ssr_core::{Family, Rayleigh};
/// let member = Rayleigh.with(&[("scale", 2.0)])?;
/// assert!((member.hazard(3.0) - 0.75).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Rayleigh;

impl Formulas<1> for Rayleigh {
    #[inline(always)]
    fn ln_density<T: Real>(at: At, theta: [T; 1]) -> T {
        Self::ln_hazard(at, theta) + Self::tails(at, theta).ln_survival
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [scale]: [T; 1]) -> Tails<T> {
        Tails::from_ln_hazard((scale.ln() - at.ln_x) * -2.0 - LN_2)
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [scale]: [T; 1]) -> T {
        scale * ((p.ln_hazard() + LN_2) * 0.5).exp()
    }

    #[inline(always)]
    fn ln_hazard<T: Real>(at: At, [scale]: [T; 1]) -> T {
        scale.ln() * -2.0 + at.ln_x
    }
}

impl Family for Rayleigh {
    built_in!("rayleigh", "Rayleigh");

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::positive("scale").unit_power(1)]
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        Some(theta[0] * FRAC_PI_2.sqrt())
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        vec![vec![rough.mean_life * rough.failed_share.sqrt()]]
    }

    fn reliability(&self, strength: &[f64], stress: &[f64]) -> Option<Probability> {
        Some(Probability::from_logit(
            2.0 * (strength[0].ln() - stress[0].ln()),
        ))
    }
}
