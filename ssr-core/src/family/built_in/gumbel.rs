use super::prelude::*;

/// The distribution of largest values: F(x) = exp(-exp(-(x - μ)/σ)), with `location` μ and `scale` σ.
///
/// ```
/// use ssr_core::{Family, Gumbel};
/// let member = Gumbel.with(&[("location", 3.0), ("scale", 2.0)])?;
/// assert!((member.cdf(3.0) - (-1.0_f64).exp()).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Gumbel;

impl Formulas<2> for Gumbel {
    const WHOLE_LINE: bool = true;

    #[inline(always)]
    fn ln_density<T: Real>(at: At, [location, scale]: [T; 2]) -> T {
        let below = (location - at.x) / scale;
        below - below.exp() - scale.ln()
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [location, scale]: [T; 2]) -> Tails<T> {
        Tails::from_ln_hazard((location - at.x) / scale).swapped()
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [location, scale]: [T; 2]) -> T {
        location - scale * p.swapped().ln_hazard()
    }
}

impl Family for Gumbel {
    built_in!("gumbel", "Gumbel");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::real("location").unit_power(1),
            Parameter::positive("scale").unit_power(1),
        ]
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        Some(theta[0] + EULER * theta[1])
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        let z = (-(0.5 * rough.failed_share).ln()).ln();
        let scale = rough.spread * (1.0 + z.max(0.0));
        vec![vec![rough.median + z * scale, scale]]
    }

    /// With one scale, the difference of the two is logistic.
    fn reliability(&self, strength: &[f64], stress: &[f64]) -> Option<Probability> {
        let scale = strength[1];
        (scale == stress[1]).then(|| Probability::from_logit((strength[0] - stress[0]) / scale))
    }
}

/// Euler's constant.
pub(super) const EULER: f64 = 0.577_215_664_901_532_9;
