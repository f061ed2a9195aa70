use super::prelude::*;
use crate::numeric::special::{LN_SQRT_2PI, normal_quantile};

/// The normal distribution, with `mean` and `sd`. It gives some probability to negative values.
///
/// ```
/// use ssr_core::{Family, Normal};
/// let member = Normal.with(&[("mean", 3.0), ("sd", 2.0)])?;
/// assert!((member.cdf(3.0) - 0.5).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Normal;

impl Formulas<2> for Normal {
    const WHOLE_LINE: bool = true;
    const TRAITS: Traits = Traits {
        normal_after: Some(|x| x),
        ..Traits::NONE
    };

    #[inline(always)]
    fn ln_density<T: Real>(at: At, [mean, sd]: [T; 2]) -> T {
        let z = (mean - at.x) / sd;
        z * z * -0.5 - sd.ln() - LN_SQRT_2PI
    }

    #[inline(always)]
    fn tails<T: Real>(at: At, [mean, sd]: [T; 2]) -> Tails<T> {
        Tails::from_normal_score(-(mean - at.x) / sd)
    }

    #[inline(always)]
    fn inverse<T: Real>(p: Tails<T>, [mean, sd]: [T; 2]) -> T {
        mean + sd * p.normal_score()
    }

    fn mean_ln_density<T: Real>(data: &Observations, theta: [T; 2]) -> Option<T> {
        let moments = moments(data)?;
        Some(mean_ln_density([moments.mean, moments.sd], theta))
    }

    fn direct_fit(data: &Observations) -> Option<DirectFit> {
        let moments = data.is_complete().then(|| data.moments())?;
        Some(fit([moments.mean, moments.sd], moments.count))
    }
}

impl Family for Normal {
    built_in!("normal", "normal");

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::real("mean").unit_power(1),
            Parameter::positive("sd").unit_power(1),
        ]
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        Some(theta[0])
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        start(rough.median, rough.spread, rough.failed_share)
    }

    fn reliability(&self, strength: &[f64], stress: &[f64]) -> Option<Probability> {
        Some(Probability::from_normal_score(
            (strength[0] - stress[0]) / strength[1].hypot(stress[1]),
        ))
    }
}

/// The mean of ln f over values that have this mean and standard deviation.
pub(super) fn mean_ln_density<T: Real>([centre, spread]: [f64; 2], [mean, sd]: [T; 2]) -> T {
    let z = (mean - centre) / sd;
    let ratio = T::constant(spread) / sd;
    (z * z + ratio * ratio) * -0.5 - sd.ln() - LN_SQRT_2PI
}

/// The maximum for `count` such values.
pub(super) fn fit([mean, sd]: [f64; 2], count: f64) -> DirectFit {
    DirectFit {
        theta: [mean, sd],
        factor: [[sd / count.sqrt(), 0.0], [0.0, 1.0 / (2.0 * count).sqrt()]],
        log_likelihood: -count * (0.5 + sd.ln() + LN_SQRT_2PI),
    }
}

/// A mean and a standard deviation, from the median and spread of the share that failed.
pub(super) fn start(median: f64, spread: f64, failed_share: f64) -> Vec<Vec<f64>> {
    let z = normal_quantile(0.5 * failed_share);
    let sd = spread * (1.0 - z);
    vec![vec![median - z * sd, sd]]
}
