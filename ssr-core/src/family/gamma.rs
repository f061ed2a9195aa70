use super::{Family, Parameter, invert};
use crate::numeric::special::{beta_cdf_at_logit, gamma_cdf, ln_gamma, ln_gamma_kernel};
use crate::{Probability, Rough};

/// f(x) = λ^α x^(α-1) e^(-λx) / Γ(α), with `shape` α and `rate` λ.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gamma;

impl Family for Gamma {
    built_in!("gamma", "gamma");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::positive("shape"),
            Parameter::positive("rate").unit_power(-1),
        ]
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        ln_gamma_kernel(theta[0], theta[1] * x) - x.ln()
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        gamma_cdf(theta[0], theta[1] * x).complement().ln()
    }

    fn log_cdf(&self, x: f64, theta: &[f64]) -> f64 {
        gamma_cdf(theta[0], theta[1] * x).ln()
    }

    fn quantile(&self, p: Probability, theta: &[f64]) -> f64 {
        let shape = theta[0];
        // The larger of Wilson and Hilferty's cube and the first term of the series near zero.
        let cube = 1.0 - 1.0 / (9.0 * shape) + p.normal_score() / (3.0 * shape.sqrt());
        let near_zero = ((p.ln() + ln_gamma(shape + 1.0)) / shape).exp();
        let guess = near_zero.max(shape * cube.powi(3));
        if guess < 1e-17 {
            near_zero / theta[1]
        } else {
            invert::search(self, p, &[shape, 1.0], guess) / theta[1]
        }
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        Some(theta[0] / theta[1])
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        let shape = if rough.failed_share < 0.5 {
            1.0
        } else {
            rough.log_spread.powi(-2).max(0.3)
        };
        vec![vec![shape, shape / rough.mean_life]]
    }

    fn reliability(&self, strength: &[f64], stress: &[f64]) -> Option<Probability> {
        Some(beta_cdf_at_logit(
            stress[0],
            strength[0],
            stress[1].ln() - strength[1].ln(),
        ))
    }
}
