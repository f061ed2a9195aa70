use super::prelude::*;

/// S(x) = exp(λ(1 - exp(x^β))), with `shape` β and `rate` λ. The hazard is a bathtub for β < 1.
/// It has no scale, so a fit depends on the unit.
///
/// ```
/// use ssr_core::{Family, Chen};
/// let member = Chen.with(&[("shape", 0.5), ("rate", 1.0)])?;
/// assert!((member.log_survival(4.0) + 2.0_f64.exp_m1()).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Chen;

impl Formulas<2> for Chen {
    #[inline(always)]
    fn ln_density<T: Real>(at: At, theta: [T; 2]) -> T {
        Self::ln_hazard(at, theta) + Self::tails(at, theta).ln_survival
    }

    fn slope_in_x(x: f64, [shape, rate]: [f64; 2]) -> Option<f64> {
        let raised = x.powf(shape);
        Some((shape - 1.0 + shape * raised * (1.0 - rate * raised.exp())) / x)
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [shape, rate]: [T; 2]) -> Tails<T> {
        Tails::from_hazard(rate * (shape * at.ln_x).exp().exp_m1())
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [shape, rate]: [T; 2]) -> T {
        ((p.hazard() / rate).ln_1p().ln() / shape).exp()
    }

    #[inline(always)]
    fn ln_hazard<T: Real>(at: At, [shape, rate]: [T; 2]) -> T {
        rate.ln() + shape.ln() + (shape - 1.0) * at.ln_x + (shape * at.ln_x).exp()
    }
}

impl Family for Chen {
    built_in!("chen", "Chen");

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::positive("shape"), Parameter::positive("rate")]
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        // This keeps x^β, which is an exponent, small.
        let shape =
            (1.0 / rough.log_spread).min(1.5 / (rough.median.ln() + rough.log_spread).max(0.1));
        vec![vec![
            shape,
            0.7 * rough.failed_share / rough.median.powf(shape).exp_m1(),
        ]]
    }

    fn power(&self) -> Option<Power> {
        Some(Power::Survival("rate"))
    }
}
