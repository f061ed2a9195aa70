use super::fast::{DirectFit, FastPath};
use super::{Family, Parameter};
use crate::numeric::simd::{self, vectorised};
use crate::numeric::special::{ln_gamma, ln_one_minus_exp};
use crate::sample::Observations;
use crate::{Probability, Rough};

/// S(x) = exp(-(x/σ)^k), with `shape` k and `scale` σ.
#[derive(Clone, Copy, Debug, Default)]
pub struct Weibull;

/// The log of the cumulative hazard. No power of x or of the scale is formed, so none overflows.
fn log_hazard_sum(x: f64, theta: &[f64]) -> f64 {
    let ratio = x / theta[1];
    theta[0]
        * if ratio.is_normal() {
            ratio.ln()
        } else {
            x.ln() - theta[1].ln()
        }
}

impl Family for Weibull {
    built_in!("weibull", "Weibull");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::positive("shape"),
            Parameter::positive("scale").unit_power(1),
        ]
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        self.log_hazard(x, theta) + self.log_survival(x, theta)
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        -log_hazard_sum(x, theta).exp()
    }

    fn log_cdf(&self, x: f64, theta: &[f64]) -> f64 {
        let log = log_hazard_sum(x, theta);
        if log < -37.0 {
            log
        } else {
            ln_one_minus_exp(-log.exp())
        }
    }

    fn log_hazard(&self, x: f64, theta: &[f64]) -> f64 {
        theta[0].ln() - x.ln() + log_hazard_sum(x, theta)
    }

    fn quantile(&self, p: Probability, theta: &[f64]) -> f64 {
        let hazard = -p.complement().ln();
        theta[1] * (if hazard > 1e-290 { hazard.ln() } else { p.ln() } / theta[0]).exp()
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        Some(theta[1] * ln_gamma(1.0 + 1.0 / theta[0]).exp())
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        let shape = 1.2 / rough.log_spread;
        let hazard = -(-0.5 * rough.failed_share).ln_1p();
        vec![vec![shape, rough.median * hazard.powf(-1.0 / shape)]]
    }

    fn reliability(&self, strength: &[f64], stress: &[f64]) -> Option<Probability> {
        (strength[0] == stress[0])
            .then(|| Probability::from_logit(log_hazard_sum(strength[1], stress)))
    }

    fn fast(&self) -> Option<&dyn FastPath> {
        Some(self)
    }

    fn log_likelihood(&self, data: &Observations, theta: &[f64]) -> f64 {
        let (shape, log_scale) = (theta[0], theta[1].ln());
        let [hazards, ..] = moments(data, shape, log_scale);
        data.failures * (shape.ln() - shape * log_scale) + (shape - 1.0) * data.log_sum - hazards
    }
}

vectorised! {
    /// Σ w e^(k l), Σ w e^(k l) l and Σ w e^(k l) l², where l = ln x - `centre`.
    fn moments(data: &Observations, shape: f64, centre: f64) -> [f64; 3] {
        simd::sum_rows([&data.logs, &data.failed, &data.censored], #[inline(always)] |log, failed, censored| {
            let l = log - centre;
            let weight = (failed + censored) * simd::exp(shape * l);
            [weight, weight * l, weight * l * l]
        })
    }
}

vectorised! {
    fn lifetimes(hazards: &mut [f64], power: f64, scale: f64) {
        simd::map_in_place(hazards, #[inline(always)] |hazard| scale * simd::exp(power * simd::ln(hazard)));
    }
}

impl FastPath for Weibull {
    /// Newton's method on ln k, with the scale profiled out.
    fn direct_fit(&self, data: &Observations) -> Option<DirectFit> {
        let (d, top) = (data.failures, *data.logs.last()?);
        let failure_mean = data.log_sum / d - top;
        let mut k = -(1.0 + d / data.units) / failure_mean;
        for _ in 0..60 {
            let [sum, first, second] = moments(data, k, top);
            let mean = first / sum;
            let bend = 1.0 + k * k * (second / sum - mean * mean);
            let step = (1.0 + k * (failure_mean - mean)) / bend;
            if step.abs() < 1e-10 {
                let offset = (sum / d).ln() / k;
                let sd = 1.0 / (d * bend).sqrt();
                return Some(DirectFit {
                    theta: [k, (top + offset).exp()],
                    root: [[sd, sd * (mean - offset)], [0.0, 1.0 / (k * d.sqrt())]],
                    log_likelihood: d * (k.ln() + k * (failure_mean - offset) - 1.0) - data.log_sum,
                });
            }
            k *= 1.0 + step.clamp(-0.7, 3.0);
        }
        None
    }

    fn lifetimes(&self, hazards: &mut [f64], theta: &[f64]) {
        lifetimes(hazards, 1.0 / theta[0], theta[1]);
    }
}
