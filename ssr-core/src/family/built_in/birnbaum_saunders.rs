use super::LogNormal;
use super::prelude::*;
use crate::numeric::special::LN_SQRT_2PI;

/// The fatigue-life family: F(x) = Φ((√(x/σ) - √(σ/x))/α), with `shape` α and `scale` σ, the median.
///
/// ```
/// use ssr_core::{Family, BirnbaumSaunders};
/// let member = BirnbaumSaunders.with(&[("shape", 0.5), ("scale", 8.0)])?;
/// assert!((member.mean() - 9.0).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct BirnbaumSaunders;

impl Formulas<2> for BirnbaumSaunders {
    #[inline(always)]
    fn ln_density<T: Real>(at: At, [shape, scale]: [T; 2]) -> T {
        let up = scale.sqrt().recip() * at.x.sqrt();
        let down = up.recip();
        let z = (up - down) / shape;
        ((up + down) / (shape * 2.0)).ln() - z * z * 0.5 - (at.ln_x + LN_SQRT_2PI)
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [shape, scale]: [T; 2]) -> Tails<T> {
        let up = scale.sqrt().recip() * at.x.sqrt();
        Tails::from_normal_score((up - up.recip()) / shape)
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [shape, scale]: [T; 2]) -> T {
        let half = shape * p.normal_score() * 0.5;
        let hypotenuse = (half * half + 1.0).sqrt();
        let root = if half.value() > 0.0 {
            hypotenuse + half
        } else {
            (hypotenuse - half).recip()
        };
        scale * root * root
    }
}

impl Family for BirnbaumSaunders {
    built_in!("birnbaum-saunders", "Birnbaum-Saunders");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::positive("shape"),
            Parameter::positive("scale").unit_power(1),
        ]
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        let [shape, scale] = [theta[0], theta[1]];
        Some(scale * (1.0 + 0.5 * shape * shape))
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        let as_lognormal = LogNormal.starts(rough).remove(0);
        let [mu, sigma] = [as_lognormal[0], as_lognormal[1]];
        vec![vec![2.0 * (0.5 * sigma).sinh(), mu.exp()]]
    }
}
