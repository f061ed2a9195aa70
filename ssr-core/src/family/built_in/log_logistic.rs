use super::prelude::*;

/// S(x) = 1/(1 + (x/σ)^k), with `shape` k and `scale` σ, the median. Its mean is infinite for k ≤ 1.
///
/// ```
/// use ssr_core::{Family, LogLogistic};
/// let member = LogLogistic.with(&[("shape", 2.0), ("scale", 1.0)])?;
/// assert!((member.survival(3.0) - 0.1).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct LogLogistic;

impl Formulas<2> for LogLogistic {
    #[inline(always)]
    fn ln_density<T: Real>(at: At, [shape, scale]: [T; 2]) -> T {
        let tails = Self::tails(at, [shape, scale]);
        shape.ln() - at.ln_x + tails.ln_cdf + tails.ln_survival
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [shape, scale]: [T; 2]) -> Tails<T> {
        Tails::from_logit(-shape * (scale.ln() - at.ln_x))
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [shape, scale]: [T; 2]) -> T {
        scale * (p.logit() / shape).exp()
    }
}

impl Family for LogLogistic {
    built_in!("log-logistic", "log-logistic");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::positive("shape"),
            Parameter::positive("scale").unit_power(1),
        ]
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        let [shape, scale] = [theta[0], theta[1]];
        let angle = std::f64::consts::PI / shape;
        Some(if shape > 1.0 {
            scale * angle / angle.sin()
        } else {
            f64::INFINITY
        })
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        // The 84% point of the logistic distribution is 1.66.
        let shape = 1.66 / rough.log_spread;
        let logit = Probability::new(0.5 * rough.failed_share).logit();
        vec![vec![shape, rough.median * (-logit / shape).exp()]]
    }
}
