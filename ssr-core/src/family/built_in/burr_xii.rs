use super::LogLogistic;
use super::prelude::*;
use crate::numeric::special::ln_beta;

/// S(x) = (1 + (x/σ)^k)^-c, with `shape` k, `scale` σ and `power` c. Its mean is infinite for kc ≤ 1.
///
/// As σ and c grow together it becomes a Weibull. Some samples fit that limit best, and have no maximum.
///
/// ```
/// use ssr_core::{Family, BurrXii};
/// let member = BurrXii.with(&[("shape", 2.0), ("scale", 1.0), ("power", 2.0)])?;
/// assert!((member.survival(3.0) - 0.01).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct BurrXii;

impl Formulas<3> for BurrXii {
    const TRAITS: Traits = Traits {
        long_ridge: true,
        ..Traits::NONE
    };

    #[inline(always)]
    fn ln_density<T: Real>(at: At, [shape, scale, power]: [T; 3]) -> T {
        let base = LogLogistic::tails(at, [shape, scale]);
        (power * shape).ln() - at.ln_x + base.ln_cdf + power * base.ln_survival
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [shape, scale, power]: [T; 3]) -> Tails<T> {
        LogLogistic::tails(at, [shape, scale])
            .swapped()
            .raised(power)
            .swapped()
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [shape, scale, power]: [T; 3]) -> T {
        LogLogistic::inverse(p.swapped().root(power).swapped(), [shape, scale])
    }

    fn nests(smaller: &str, theta: &[f64]) -> Option<[f64; 3]> {
        (smaller == "log-logistic").then(|| [theta[0], theta[1], 1.0])
    }
}

impl Family for BurrXii {
    built_in!("burr-xii", "Burr XII");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::positive("shape"),
            Parameter::positive("scale").unit_power(1),
            Parameter::positive("power"),
        ]
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        let [shape, scale, power] = [theta[0], theta[1], theta[2]];
        let rest = power - 1.0 / shape;
        Some(if rest > 0.0 {
            scale * power * ln_beta(rest, 1.0 + 1.0 / shape).exp()
        } else {
            f64::INFINITY
        })
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        LogLogistic
            .starts(rough)
            .into_iter()
            .map(|start| [start, vec![1.0]].concat())
            .collect()
    }

    fn power(&self) -> Option<Power> {
        Some(Power::Survival("power"))
    }
}
