use super::prelude::*;

/// S(x) = (1 - x^a)^b for x between 0 and 1, with `shape` a and `power` b.
///
/// ```
/// use ssr_core::{Family, Kumaraswamy};
/// assert!((Kumaraswamy.with(&[("shape", 2.0), ("power", 2.0)])?.survival(0.5) - 0.5625).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Kumaraswamy;

impl Formulas<2> for Kumaraswamy {
    #[inline(always)]
    fn ln_density<T: Real>(at: At, [shape, power]: [T; 2]) -> T {
        let inside = shape.ln()
            + power.ln()
            + (shape - 1.0) * at.ln_x
            + (power - 1.0) * (shape * at.ln_x).ln_one_minus_exp();
        if at.x < 1.0 {
            inside
        } else {
            T::constant(f64::NEG_INFINITY)
        }
    }

    fn slope_in_x(x: f64, [shape, power]: [f64; 2]) -> Option<f64> {
        let raised = x.powf(shape);
        Some((shape - 1.0 - (power - 1.0) * shape * raised / (1.0 - raised)) / x)
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [shape, power]: [T; 2]) -> Tails<T> {
        let inside = Tails::from_tail(shape * at.ln_x, false)
            .swapped()
            .raised(power)
            .swapped();
        let beyond = Tails {
            ln_cdf: T::constant(0.0),
            ln_survival: T::constant(f64::NEG_INFINITY),
        };
        if at.x < 1.0 { inside } else { beyond }
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [shape, power]: [T; 2]) -> T {
        (p.swapped().root(power).ln_survival / shape).exp()
    }
}

impl Family for Kumaraswamy {
    built_in!("kumaraswamy", "Kumaraswamy");

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::positive("shape"), Parameter::positive("power")]
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        let shape = 1.0 / rough.log_spread;
        vec![vec![
            shape,
            0.7 * rough.failed_share / -(-rough.median.min(0.99).powf(shape)).ln_1p(),
        ]]
    }

    fn support(&self) -> (f64, f64) {
        (0.0, 1.0)
    }

    fn power(&self) -> Option<Power> {
        Some(Power::Survival("power"))
    }
}
