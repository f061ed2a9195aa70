use super::prelude::*;

/// S(x) = (1 + x/σ)^-α, with `shape` α and `scale` σ. Its mean is infinite for α ≤ 1.
/// A sample that is less spread out than an exponential one has no maximum.
///
/// ```
/// use ssr_core::{Family, Lomax};
/// assert!((Lomax.with(&[("shape", 2.0), ("scale", 1.0)])?.survival(1.0) - 0.25).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Lomax;

impl Formulas<2> for Lomax {
    #[inline(always)]
    fn ln_density<T: Real>(at: At, [shape, scale]: [T; 2]) -> T {
        shape.ln() - scale.ln() - (shape + 1.0) * (scale.recip() * at.x).ln_1p()
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [shape, scale]: [T; 2]) -> Tails<T> {
        Tails::from_hazard(shape * (scale.recip() * at.x).ln_1p())
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [shape, scale]: [T; 2]) -> T {
        scale * (p.hazard() / shape).exp_m1()
    }
}

impl Family for Lomax {
    built_in!("lomax", "Lomax");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::positive("shape"),
            Parameter::positive("scale").unit_power(1),
        ]
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        Some(theta[1] / (theta[0] - 1.0).max(0.0))
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        vec![vec![
            2.0,
            rough.mean_life.min(2.0 * rough.median / rough.failed_share),
        ]]
    }

    fn power(&self) -> Option<Power> {
        Some(Power::Survival("shape"))
    }
}
