use super::{Family, Normal, Parameter, normal};
use crate::{Probability, Rough};

/// ln X is normal with mean `mu` and standard deviation `sigma`.
#[derive(Clone, Copy, Debug, Default)]
pub struct LogNormal;

impl Family for LogNormal {
    built_in!("lognormal", "lognormal");

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::real("mu"), Parameter::positive("sigma")]
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        Normal.log_density(x.ln(), theta) - x.ln()
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        Normal.log_survival(x.ln(), theta)
    }

    fn log_cdf(&self, x: f64, theta: &[f64]) -> f64 {
        Normal.log_cdf(x.ln(), theta)
    }

    fn quantile(&self, p: Probability, theta: &[f64]) -> f64 {
        Normal.quantile(p, theta).exp()
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        Some((theta[0] + 0.5 * theta[1] * theta[1]).exp())
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        normal::start(rough.median.ln(), rough.log_spread, rough.failed_share)
    }

    fn reliability(&self, strength: &[f64], stress: &[f64]) -> Option<Probability> {
        Normal.reliability(strength, stress)
    }
}
