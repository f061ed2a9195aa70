use super::prelude::*;
use crate::family::PowerSums;
use crate::numeric::quadrature::integrate;
use crate::numeric::simd;

/// The generalized inverted exponential family: S(x) = (1 - e^(-λ/x))^α, with `shape` α and
/// `scale` λ. Its mean is infinite for α ≤ 1.
///
/// For data with a coefficient of variation below about 0.2%, the fitted α overflows.
///
/// ```
/// use ssr_core::{Family, Gied};
/// let member = Gied.with(&[("shape", 1.0), ("scale", 2.0)])?;
/// assert!((member.cdf(2.0) - (-1.0_f64).exp()).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Gied;

// 1/X is generalized exponential with rate λ, so the two tails of that family change places.
impl Formulas<2> for Gied {
    const TRAITS: Traits = Traits {
        has_base: true,
        ..Traits::NONE
    };

    #[inline(always)]
    fn ln_density<T: Real>(at: At, [shape, scale]: [T; 2]) -> T {
        base(at, scale).ln_density_of_power(shape)
    }

    #[inline(always)]
    fn base<T: Real>(at: At, [_, scale]: [T; 2]) -> Option<Base<T>> {
        Some(base(at, scale))
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [shape, scale]: [T; 2]) -> Tails<T> {
        Tails::from_hazard(scale * (1.0 / at.x))
            .raised(shape)
            .swapped()
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [shape, scale]: [T; 2]) -> T {
        scale / p.swapped().root(shape).hazard()
    }

    fn power_sums(data: &Observations, scale: f64) -> Option<PowerSums> {
        // The sums of ln(1 - e^-z) and its two derivatives, over the failures and over all units.
        let [z, failed0, failed1, failed2, all0, all1, all2] = simd::widest(
            #[inline(always)]
            || {
                simd::sum_rows(
                    [&data.times, &data.failed, &data.censored],
                    #[inline(always)]
                    |x, failed, censored| {
                        // A unit censored at zero adds nothing, as one does whose e^-z is too small to hold.
                        let z = if x > 0.0 { scale / x } else { 1e4 };
                        let (log, odds) = simd::ln_one_minus_decay(z);
                        let slope = z * odds;
                        let second_derivative = slope * (1.0 - z - slope);
                        let all = failed + censored;
                        [
                            failed * z,
                            failed * log,
                            failed * slope,
                            failed * second_derivative,
                            all * log,
                            all * slope,
                            all * second_derivative,
                        ]
                    },
                )
            },
        );
        let constant = data.failures * scale.ln() - 2.0 * data.log_sum;
        Some(PowerSums {
            base: [
                constant - z - failed0,
                data.failures - z - failed1,
                -z - failed2,
            ],
            total: [-all0, -all1, -all2],
        })
    }
}

impl Family for Gied {
    built_in!("gied", "GIED");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::positive("shape"),
            Parameter::positive("scale").unit_power(1),
        ]
    }

    /// For α near 1 most of the mean lies in the far tail, whose leading term is integrated exactly.
    fn mean(&self, theta: &[f64]) -> Option<f64> {
        let (shape, scale) = (theta[0], theta[1]);
        if shape <= 1.0 {
            return Some(f64::INFINITY);
        }
        (shape < 3.0).then(|| {
            let mut rest = |t: f64| {
                let t = t.max(1e-100);
                let tail = t.powf(shape - 2.0) * ((-(-t).exp_m1() / t).powf(shape) - 1.0);
                tail + (-(-1.0 / t).exp_m1()).powf(shape)
            };
            scale * (1.0 / (shape - 1.0) + integrate(&mut rest, 0.0, 1.0, 1e-10).0)
        })
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        let shape = exponentiated::rough_shape(rough);
        let z = exponentiated::base_hazard(
            Probability::new(0.5 * rough.failed_share).complement(),
            shape,
        );
        vec![vec![shape, z * rough.median]]
    }

    fn power(&self) -> Option<Power> {
        Some(Power::Survival("shape"))
    }
}

#[inline(always)]
fn base<T: Real>(at: At, scale: T) -> Base<T> {
    let z = scale * (1.0 / at.x);
    Base {
        ln_density: scale.ln() - 2.0 * at.ln_x - z,
        ln_value: Tails::from_hazard(z).ln_cdf,
    }
}
