use super::{Family, Parameter, Power};
use crate::{Probability, Rough};

/// S(x) = e^(-λx), with `rate` λ.
#[derive(Clone, Copy, Debug, Default)]
pub struct Exponential;

impl Family for Exponential {
    built_in!("exponential", "exponential");

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::positive("rate").unit_power(-1)]
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        theta[0].ln() - theta[0] * x
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        -theta[0] * x
    }

    fn log_hazard(&self, _x: f64, theta: &[f64]) -> f64 {
        theta[0].ln()
    }

    fn quantile(&self, p: Probability, theta: &[f64]) -> f64 {
        -p.complement().ln() / theta[0]
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        Some(1.0 / theta[0])
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        vec![vec![1.0 / rough.mean_life]]
    }

    fn power(&self) -> Option<Power> {
        Some(Power::Survival("rate"))
    }
}
