use super::{Family, Parameter, Power, exponentiated};
use crate::{Probability, Rough};

/// The generalized linear failure rate family: F(x) = (1 - e^(-ax - bx²/2))^α, with `a`, `b` and
/// `shape` α. Either of `a` and `b` may be zero, but not both.
#[derive(Clone, Copy, Debug, Default)]
pub struct Glfr;

fn base_log_survival(x: f64, theta: &[f64]) -> f64 {
    -x * (theta[0] + 0.5 * theta[1] * x)
}

impl Family for Glfr {
    built_in!("glfr", "GLFR");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::non_negative("a").unit_power(-1),
            Parameter::non_negative("b").unit_power(-2),
            Parameter::positive("shape"),
        ]
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        let base = base_log_survival(x, theta);
        exponentiated::log_density((theta[0] + theta[1] * x).ln() + base, base, theta[2])
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        exponentiated::cdf(base_log_survival(x, theta), theta[2])
            .complement()
            .ln()
    }

    fn log_cdf(&self, x: f64, theta: &[f64]) -> f64 {
        exponentiated::cdf(base_log_survival(x, theta), theta[2]).ln()
    }

    fn quantile(&self, p: Probability, theta: &[f64]) -> f64 {
        let hazard = exponentiated::base_hazard(p, theta[2]);
        let divisor = theta[0] + theta[0].hypot((2.0 * theta[1] * hazard).sqrt());
        if hazard == 0.0 {
            0.0
        } else {
            2.0 * hazard / divisor
        }
    }

    /// The likelihood can peak inside, near b = 0, and in a narrow spike at a = 0. The search starts from each.
    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        let start = |linear: f64| {
            let log_spread = rough.log_spread * (2.0 - linear);
            let (shape, hazard) = exponentiated::start(&Rough {
                log_spread,
                ..*rough
            });
            let a = hazard / rough.median;
            vec![linear * a, 2.0 * (1.0 - linear) * a / rough.median, shape]
        };
        vec![start(0.5), start(0.97), start(0.01), start(1e-9)]
    }

    fn power(&self) -> Option<Power> {
        Some(Power::Cdf("shape"))
    }
}
