use super::fast::{FastPath, PowerSums};
use super::{Family, Parameter, Power, exponentiated};
use crate::numeric::quadrature::integrate;
use crate::numeric::simd::{self, vectorised};
use crate::sample::Observations;
use crate::{Probability, Rough};

/// The generalized inverted exponential family: S(x) = (1 - e^(-λ/x))^α, with `shape` α and
/// `scale` λ. Its mean is infinite for α ≤ 1.
///
/// For data with a coefficient of variation below about 0.2%, the fitted α overflows.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gied;

// 1/X is generalized exponential with rate λ, so the two tails of that family change places.
impl Family for Gied {
    built_in!("gied", "GIED");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::positive("shape"),
            Parameter::positive("scale").unit_power(1),
        ]
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        let z = theta[1] / x;
        exponentiated::log_density(theta[1].ln() - 2.0 * x.ln() - z, -z, theta[0])
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        exponentiated::cdf(-theta[1] / x, theta[0]).ln()
    }

    fn log_cdf(&self, x: f64, theta: &[f64]) -> f64 {
        exponentiated::cdf(-theta[1] / x, theta[0])
            .complement()
            .ln()
    }

    fn quantile(&self, p: Probability, theta: &[f64]) -> f64 {
        theta[1] / exponentiated::base_hazard(p.complement(), theta[0])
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
        let (shape, _) = exponentiated::start(rough);
        let z = exponentiated::base_hazard(
            Probability::new(0.5 * rough.failed_share).complement(),
            shape,
        );
        vec![vec![shape, z * rough.median]]
    }

    fn power(&self) -> Option<Power> {
        Some(Power::Survival("shape"))
    }

    fn fast(&self) -> Option<&dyn FastPath> {
        Some(self)
    }

    fn log_likelihood(&self, data: &Observations, theta: &[f64]) -> f64 {
        let sums = power_sums(data, theta[1]);
        data.failures * theta[0].ln() + sums.base[0] - theta[0] * sums.total[0]
    }
}

vectorised! {
    fn power_sums(data: &Observations, scale: f64) -> PowerSums {
        let [z, f0, f1, f2, t0, t1, t2] =
            simd::sum_rows([&data.times, &data.failed, &data.censored], #[inline(always)] |x, failed, censored| {
                let z = scale / x;
                let (log, odds) = simd::ln_one_minus_decay(z);
                let slope = z * odds;
                let bend = slope * (1.0 - z - slope);
                let all = failed + censored;
                [failed * z, failed * log, failed * slope, failed * bend, all * log, all * slope, all * bend]
            });
        let constant = data.failures * scale.ln() - 2.0 * data.log_sum;
        PowerSums { base: [constant - z - f0, data.failures - z - f1, -z - f2], total: [-t0, -t1, -t2] }
    }
}

vectorised! {
    fn lifetimes(hazards: &mut [f64], power: f64, scale: f64) {
        simd::map_in_place(hazards, #[inline(always)] |hazard| scale / simd::ln_one_minus_decay(hazard * power).0.abs());
    }
}

impl FastPath for Gied {
    fn power_sums(&self, data: &Observations, scale: f64) -> Option<PowerSums> {
        Some(power_sums(data, scale))
    }

    fn lifetimes(&self, hazards: &mut [f64], theta: &[f64]) {
        lifetimes(hazards, 1.0 / theta[0], theta[1]);
    }
}
