use super::{Family, Parameter};
use crate::numeric::special::{LN_SQRT_2PI, normal_quantile};
use crate::{Probability, Rough};

/// The normal distribution, with `mean` and `sd`. It gives some probability to negative values.
#[derive(Clone, Copy, Debug, Default)]
pub struct Normal;

/// A mean and a standard deviation, from the median and spread of the share that failed.
pub(super) fn start(median: f64, spread: f64, failed_share: f64) -> Vec<Vec<f64>> {
    let z = normal_quantile(0.5 * failed_share);
    let sd = spread * (1.0 - z);
    vec![vec![median - z * sd, sd]]
}

impl Family for Normal {
    built_in!("normal", "normal");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::real("mean").unit_power(1),
            Parameter::positive("sd").unit_power(1),
        ]
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        -0.5 * ((x - theta[0]) / theta[1]).powi(2) - theta[1].ln() - LN_SQRT_2PI
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        Probability::from_normal_score((theta[0] - x) / theta[1]).ln()
    }

    fn log_cdf(&self, x: f64, theta: &[f64]) -> f64 {
        Probability::from_normal_score((x - theta[0]) / theta[1]).ln()
    }

    fn quantile(&self, p: Probability, theta: &[f64]) -> f64 {
        theta[0] + theta[1] * p.normal_score()
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        Some(theta[0])
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        start(rough.median, rough.spread, rough.failed_share)
    }

    fn allows_negative(&self) -> bool {
        true
    }

    fn reliability(&self, strength: &[f64], stress: &[f64]) -> Option<Probability> {
        Some(Probability::from_normal_score(
            (strength[0] - stress[0]) / strength[1].hypot(stress[1]),
        ))
    }
}
