use super::prelude::*;
use super::{Normal, normal};

/// ln X is normal with mean `mu` and standard deviation `sigma`.
///
/// ```
/// use ssr_core::{Family, LogNormal};
/// let member = LogNormal.with(&[("mu", 0.0), ("sigma", 2.0)])?;
/// assert!((member.cdf(1.0) - 0.5).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct LogNormal;

impl Formulas<2> for LogNormal {
    const TRAITS: Traits = Traits {
        normal_after: Some(f64::ln),
        ..Traits::NONE
    };

    #[inline(always)]
    fn ln_density<T: Real>(at: At, theta: [T; 2]) -> T {
        Normal::ln_density(At { x: at.ln_x, ..at }, theta) - at.ln_x
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, theta: [T; 2]) -> Tails<T> {
        Normal::tails(At { x: at.ln_x, ..at }, theta)
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, theta: [T; 2]) -> T {
        Normal::inverse(p, theta).exp()
    }

    fn mean_ln_density<T: Real>(data: &Observations, theta: [T; 2]) -> Option<T> {
        let moments = moments(data)?;
        Some(normal::mean_ln_density([moments.mean_log, moments.sd_log], theta) - moments.mean_log)
    }

    fn direct_fit(data: &Observations) -> Option<DirectFit> {
        let moments = data.is_complete().then(|| data.moments())?;
        let mut fit = normal::fit([moments.mean_log, moments.sd_log], moments.count);
        fit.log_likelihood -= data.log_sum;
        Some(fit)
    }
}

impl Family for LogNormal {
    built_in!("lognormal", "lognormal");

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::real("mu"), Parameter::positive("sigma")]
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
