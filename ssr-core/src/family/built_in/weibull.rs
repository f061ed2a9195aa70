use super::prelude::*;
use crate::data::Column;
use crate::numeric::simd;
use crate::numeric::special::ln_gamma;

/// S(x) = exp(-(x/σ)^k), with `shape` k and `scale` σ.
///
/// ```
/// use ssr_core::{Family, Weibull};
/// let member = Weibull.with(&[("shape", 2.0), ("scale", 10.0)])?;
/// assert!((member.survival(10.0) - (-1.0_f64).exp()).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Weibull;

impl Formulas<2> for Weibull {
    const TRAITS: Traits = Traits {
        weakest_link: true,
        ..Traits::NONE
    };

    #[inline(always)]
    fn ln_density<T: Real>(at: At, theta: [T; 2]) -> T {
        Self::ln_hazard(at, theta) + Self::tails(at, theta).ln_survival
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [shape, scale]: [T; 2]) -> Tails<T> {
        // No power of x or of the scale is formed, so none overflows.
        Tails::from_ln_hazard(shape * -(scale.ln() - at.ln_x))
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [shape, scale]: [T; 2]) -> T {
        scale * (p.ln_hazard() / shape).exp()
    }

    #[inline(always)]
    fn ln_hazard<T: Real>(at: At, [shape, scale]: [T; 2]) -> T {
        shape.ln() - at.ln_x + shape * -(scale.ln() - at.ln_x)
    }

    /// A sampler asks for this many thousands of times, so small samples skip the general machinery.
    fn mean_ln_density<T: Real>(data: &Observations, [shape, scale]: [T; 2]) -> Option<T> {
        /// Over more values than this, a plain sum would be too noisy for an optimiser's differences.
        const MOST_VALUES: usize = 512;
        if T::HAS_DERIVATIVES || !data.is_complete() || data.times.len() > MOST_VALUES {
            return None;
        }
        let (shape, ln_scale) = (shape.value(), scale.value().ln());
        let hazards = hazard_sum(&data.packed().exact, shape, ln_scale);
        let mean_log = data.log_sum / data.failures;
        let mean_ln_hazard = shape.ln() - mean_log + shape * (mean_log - ln_scale);
        Some(T::constant(mean_ln_hazard - hazards / data.failures))
    }

    /// Halley's method on the shape, with the scale profiled out.
    fn direct_fit(data: &Observations) -> Option<DirectFit> {
        let failures = data.failures;
        // Logs are taken from the largest, so that no weight overflows.
        let top = *data.logs.last()?;
        let failure_mean = data.log_sum / failures - top;
        let mut shape = -(1.0 + failures / data.units) / failure_mean;
        for _ in 0..60 {
            let [sum, first, second, third] = weighted_logs(data, shape, top);
            let mean = first / sum;
            let curvature = 1.0 + shape * shape * (second / sum - mean * mean);
            let step = (1.0 + shape * (failure_mean - mean)) / curvature;
            if step.abs() < 1e-7 {
                // The last step is taken without another pass. What it leaves is of the order of its square.
                let ln_mean_weight = (sum / failures).ln() + shape * step * mean;
                shape *= 1.0 + step;
                let offset = ln_mean_weight / shape;
                let sd = 1.0 / (failures * curvature).sqrt();
                let per_failure = shape.ln() + shape * (failure_mean - offset) - 1.0;
                return Some(DirectFit {
                    theta: [shape, (top + offset).exp()],
                    factor: [
                        [sd, sd * (mean - offset)],
                        [0.0, 1.0 / (shape * failures.sqrt())],
                    ],
                    log_likelihood: failures * per_failure - data.log_sum,
                });
            }
            let skew = (third - 3.0 * mean * second) / sum + 2.0 * mean.powi(3);
            let halley = 1.0 - step * (1.0 - 0.5 * shape.powi(3) * skew) / curvature;
            shape *= 1.0 + (step / halley.clamp(0.5, 2.0)).clamp(-0.7, 3.0);
        }
        None
    }

    fn nests(smaller: &str, theta: &[f64]) -> Option<[f64; 2]> {
        match smaller {
            "exponential" => Some([1.0, 1.0 / theta[0]]),
            "rayleigh" => Some([2.0, theta[0] * std::f64::consts::SQRT_2]),
            _ => None,
        }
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

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        Some(theta[1] * ln_gamma(1.0 + 1.0 / theta[0]).exp())
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        let shape = 1.2 / rough.log_spread;
        let hazard = -(-0.5 * rough.failed_share).ln_1p();
        vec![vec![shape, rough.median * hazard.powf(-1.0 / shape)]]
    }

    fn reliability(&self, strength: &[f64], stress: &[f64]) -> Option<Probability> {
        let shape = strength[0];
        (shape == stress[0])
            .then(|| Probability::from_logit(shape * (strength[1].ln() - stress[1].ln())))
    }
}

/// Σ w, Σ w l, Σ w l² and Σ w l³ over all units, where l = ln x - `centre` and w = e^(shape × l).
fn weighted_logs(data: &Observations, shape: f64, centre: f64) -> [f64; 4] {
    simd::widest(
        #[inline(always)]
        || {
            simd::sum_rows(
                [&data.logs, &data.failed, &data.censored],
                #[inline(always)]
                |log, failed, censored| {
                    let l = log - centre;
                    let weight = (failed + censored) * simd::exp(shape * l);
                    [weight, weight * l, weight * l * l, weight * l * l * l]
                },
            )
        },
    )
}

/// The weighted sum of (x/σ)^k.
fn hazard_sum(values: &Column, shape: f64, ln_scale: f64) -> f64 {
    simd::widest(
        #[inline(always)]
        move || {
            let mut sums = [0.0; simd::LANES];
            for (block, weights) in values.blocks.iter().zip(&values.weights) {
                for lane in 0..simd::LANES {
                    sums[lane] += weights[lane] * simd::exp(shape * (block.ln_x[lane] - ln_scale));
                }
            }
            simd::total(sums)
        },
    )
}
