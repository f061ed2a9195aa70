use super::gumbel::{EULER, Gumbel};
use super::prelude::*;
use crate::numeric::special::ln_gamma;

/// The generalized extreme value family: F(x) = exp(-(1 + ξ(x - μ)/σ)^(-1/ξ)), with `location` μ, `scale` σ
/// and `shape` ξ.
///
/// A positive shape gives a heavy upper tail, a negative one an upper limit, and zero the Gumbel.
///
/// ```
/// use ssr_core::{Family, Gev};
/// let member = Gev.with(&[("location", 0.0), ("scale", 1.0), ("shape", -0.5)])?;
/// assert!((member.cdf(2.0) - 1.0).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Gev;

impl Formulas<3> for Gev {
    const WHOLE_LINE: bool = true;
    const TRAITS: Traits = Traits {
        moving_support: true,
        ..Traits::NONE
    };

    #[inline(always)]
    fn ln_density<T: Real>(at: At, [location, scale, shape]: [T; 3]) -> T {
        let z = -(location - at.x) / scale;
        let y = gumbel_variate(z, shape);
        let inside = -(shape + 1.0) * y - (-y).exp() - scale.ln();
        if y.value().is_finite() {
            inside
        } else {
            T::constant(f64::NEG_INFINITY)
        }
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [location, scale, shape]: [T; 3]) -> Tails<T> {
        let y = gumbel_variate(-(location - at.x) / scale, shape);
        let inside = Tails::from_ln_hazard(-y).swapped();
        let below = Tails {
            ln_cdf: T::constant(f64::NEG_INFINITY),
            ln_survival: T::constant(0.0),
        };
        let outside = if y.value() < 0.0 {
            below
        } else {
            below.swapped()
        };
        if y.value().is_finite() {
            inside
        } else {
            outside
        }
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [location, scale, shape]: [T; 3]) -> T {
        let y = -p.swapped().ln_hazard();
        location + scale * y * (shape * y).exp_m1_over()
    }

    fn nests(smaller: &str, theta: &[f64]) -> Option<[f64; 3]> {
        (smaller == "gumbel").then(|| [theta[0], theta[1], 0.0])
    }

    fn irregularity(theta: &[f64]) -> Option<&'static str> {
        (theta[2] <= -0.5).then_some("the shape is -0.5 or less, so the density ends too abruptly")
    }
}

impl Family for Gev {
    built_in!("gev", "GEV");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::real("location").unit_power(1),
            Parameter::positive("scale").unit_power(1),
            Parameter::real("shape"),
        ]
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        let [location, scale, shape] = [theta[0], theta[1], theta[2]];
        let standard = match shape {
            1.0.. => f64::INFINITY,
            _ if shape.abs() < 1e-8 => EULER,
            _ => ln_gamma(1.0 - shape).exp_m1() / shape,
        };
        Some(location + scale * standard)
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        Gumbel
            .starts(rough)
            .into_iter()
            .map(|start| [start, vec![0.0]].concat())
            .collect()
    }
}

/// The standard Gumbel value that has the same cdf as z. It is infinite outside the range.
#[inline(always)]
fn gumbel_variate<T: Real>(z: T, shape: T) -> T {
    let product = shape * z;
    let inside = z * product.ln_1p_over();
    if product.value() > -1.0 {
        inside
    } else {
        T::constant(f64::INFINITY.copysign(z.value()))
    }
}
