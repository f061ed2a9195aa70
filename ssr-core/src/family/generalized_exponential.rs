use super::{Exponential, Family, Parameter, Power, exponentiated};
use crate::{Probability, Rough};

/// F(x) = (1 - e^(-λx))^α, with `shape` α and `rate` λ.
#[derive(Clone, Copy, Debug, Default)]
pub struct GeneralizedExponential;

impl Family for GeneralizedExponential {
    built_in!("generalized-exponential", "generalized exponential");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::positive("shape"),
            Parameter::positive("rate").unit_power(-1),
        ]
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        exponentiated::log_density(
            Exponential.log_density(x, &theta[1..]),
            -theta[1] * x,
            theta[0],
        )
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        exponentiated::cdf(-theta[1] * x, theta[0])
            .complement()
            .ln()
    }

    fn log_cdf(&self, x: f64, theta: &[f64]) -> f64 {
        exponentiated::cdf(-theta[1] * x, theta[0]).ln()
    }

    fn quantile(&self, p: Probability, theta: &[f64]) -> f64 {
        exponentiated::base_hazard(p, theta[0]) / theta[1]
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        let (shape, hazard) = exponentiated::start(rough);
        vec![vec![shape, hazard / rough.median]]
    }

    fn power(&self) -> Option<Power> {
        Some(Power::Cdf("shape"))
    }
}
