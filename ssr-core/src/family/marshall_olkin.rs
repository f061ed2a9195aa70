use super::{Family, Parameter};
use crate::numeric::special::{ln_one_minus_exp, softplus};
use crate::{Probability, Rough};

/// The Marshall-Olkin exponential family: S(x) = α e^(-λx) / (1 - (1 - α) e^(-λx)), with `shape` α
/// and `rate` λ.
///
/// As α and λ go to zero together it becomes a log-logistic distribution. Some samples fit that
/// limit best and have no maximum, and the posterior under 1/θ priors is always improper.
#[derive(Clone, Copy, Debug, Default)]
pub struct MarshallOlkin;

/// The log odds of failure by x.
fn logit(x: f64, theta: &[f64]) -> f64 {
    let z = theta[1] * x;
    z + ln_one_minus_exp(-z) - theta[0].ln()
}

impl Family for MarshallOlkin {
    built_in!("marshall-olkin", "Marshall-Olkin exponential");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::positive("shape"),
            Parameter::positive("rate").unit_power(-1),
        ]
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        let z = theta[1] * x;
        // Each factor is divided by the denominator on its own, so that none underflows.
        let denominator = -(-z).exp_m1() + theta[0] * (-z).exp();
        (theta[0] / denominator * (theta[1] / denominator)).ln() - z
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        -softplus(logit(x, theta))
    }

    fn log_cdf(&self, x: f64, theta: &[f64]) -> f64 {
        -softplus(-logit(x, theta))
    }

    fn quantile(&self, p: Probability, theta: &[f64]) -> f64 {
        softplus(theta[0].ln() + p.logit()) / theta[1]
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        let shape = theta[0];
        Some(
            if shape == 1.0 {
                1.0
            } else {
                shape / (shape - 1.0) * shape.ln()
            } / theta[1],
        )
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        let shape = (1.6 / rough.log_spread - 1.0).min(300.0).exp();
        let z = self.quantile(Probability::new(0.5 * rough.failed_share), &[shape, 1.0]);
        vec![vec![shape, z / rough.median]]
    }

    /// With k the ratio of the shapes, R = k(k - 1 - ln k)/(k - 1)².
    fn reliability(&self, strength: &[f64], stress: &[f64]) -> Option<Probability> {
        (strength[1] == stress[1]).then(|| {
            let log_ratio = strength[0].ln() - stress[0].ln();
            let t = -log_ratio.abs();
            let smaller = if t > -0.01 {
                Probability::new(0.5 + t / 6.0 - t.powi(3) / 180.0 + t.powi(5) / 5040.0)
            } else {
                Probability::from_ln(t + ((t.exp_m1() - t) / t.exp_m1().powi(2)).ln())
            };
            if log_ratio > 0.0 {
                smaller.complement()
            } else {
                smaller
            }
        })
    }

    fn ridge(&self) -> &'static [&'static str] {
        &["shape", "rate"]
    }
}
