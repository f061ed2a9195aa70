//! Exact inference when only powers are unknown.
//!
//! With d failures fixed beforehand, α × total is gamma with shape d. So α̂ gives a chi-square
//! pivot, and the ratio of two such estimates an F pivot.

use crate::error::{Advice, Result, check_probability, ensure, error};
use crate::frequentist::{Fit, StressStrengthFit};
use crate::model::{Model, Target};
use crate::numeric::Probability;
use crate::numeric::gamma::gamma_quantile;
use crate::numeric::linalg::Vector;
use crate::numeric::quadrature::integrate;
use crate::numeric::ratio::GammaRatio;
use crate::numeric::special::beta_logit_quantile;
use serde::{Deserialize, Serialize};

/// The failures behind a power's estimate, if it has a pivot.
fn pivot_failures(model: &Model, index: usize) -> Result<f64> {
    let refusal = || {
        error!(
            NotApplicable,
            "the parameter is not the power of one sample's family, so it has no exact pivot"
        )
    };
    let term = model
        .likelihood()
        .sample_with_power(index)
        .ok_or_else(refusal)?;
    let scheme = term.sample.scheme();
    ensure!(
        scheme.fixes_failures() && term.separable_power().is_some(),
        NotApplicable,
        advice = [Advice::Calibrate],
        "there is no exact pivot for {scheme} data from the {} family: it needs complete samples \
         or, for a power of a survival function, Type-II or progressive ones",
        term.margin.family.label()
    );
    Ok(term.sample.data().failures)
}

fn check_known(model: &Model, powers: &[usize]) -> Result<()> {
    let unknown = model
        .parameters()
        .iter()
        .enumerate()
        .find(|(i, _)| !powers.contains(i));
    unknown.map_or(Ok(()), |(_, free)| {
        Err(error!(
            NotApplicable,
            advice = [Advice::Fix(free.name.clone()), Advice::Calibrate],
            "exact inference needs every parameter but the shapes to be known, and {:?} is \
             estimated (Interval::ApproximateF would take the estimate as known)",
            free.name
        ))
    })
}

/// The limit below which the quantity lies with confidence p.
pub(crate) fn limit(fit: &Fit, target: &Target, exact: bool, p: f64) -> Result<f64> {
    let model = &fit.model;
    let is_power = |&index: &usize| model.likelihood().sample_with_power(index).is_some();
    let single = target
        .index
        .or((fit.free.len() == 1).then_some(0))
        .filter(is_power);
    let (index, factors) = match (target.powers_in_ratio(), single) {
        (Some((i, j)), _) => {
            if exact {
                check_known(model, &[i, j])?;
            }
            let (a, b) = (pivot_failures(model, i)?, pivot_failures(model, j)?);
            (
                i,
                [p, 1.0 - p].map(|p| beta_logit_quantile(a, b, p).exp() * b / a),
            )
        }
        (None, Some(index)) => {
            if exact {
                check_known(
                    model,
                    &(0..fit.free.len()).filter(is_power).collect::<Vec<_>>(),
                )?;
            }
            let d = pivot_failures(model, index)?;
            (
                index,
                [p, 1.0 - p].map(|p| gamma_quantile(d, Probability::new(p)) / d),
            )
        }
        (None, None) => {
            return Err(error!(
                NotApplicable,
                advice = [Advice::Calibrate],
                "there is no exact pivot for {} in this model ({model}): it needs a family whose \
                 shape is a power, such as GIED, with its other parameters known and the same in \
                 both samples",
                target.quantity
            ));
        }
    };
    let at = |factor: f64| {
        let mut free = Vector::of(&fit.free);
        free[index] *= factor;
        free
    };
    // A user's quantity may turn between the two limits of the power, so its extreme is sought over all that range.
    if target.quantity.is_own() {
        const POINTS: usize = 201;
        let logs = crate::numeric::stats::grid(factors[0].ln(), factors[1].ln(), POINTS);
        let values: Vec<f64> = logs
            .map(|log| target.checked_value(&at(log.exp())))
            .collect::<Result<_>>()?;
        let extreme = if p < 0.5 { f64::min } else { f64::max };
        return Ok(values.iter().copied().fold(values[0], extreme));
    }
    let rising = target.link(&at(2.0)) > target.link(&at(0.5));
    Ok(target.value(&at(factors[usize::from(!rising)])))
}

/// The exact distribution of the estimate R̂ over repeated experiments, when only the two powers
/// are unknown.
///
/// ```
/// # use ssr_core::*;
/// let (x, y) = (sample![2, 4]?, sample![0.5, 1.5]?);
/// let model = StressStrength::new().strength(Exponential, &x).stress(Exponential, &y);
/// let fit = model.fit()?;
/// // With two of each and R = 1/2, the estimate is Beta(2, 2).
/// assert!((fit.sampling_distribution(0.5)?.mean_squared_error() - 0.05).abs() < 1e-6);
/// # Ok::<(), Error>(())
/// ```
///
/// It has a density, a cdf and quantiles. With two values of each and R = 1/2, they are those of Beta(2, 2).
///
/// ```
/// # use ssr_core::*;
/// let fit = StressStrength::new().strength(Exponential, &sample![2, 4]?).stress(Exponential, &sample![0.5, 1.5]?).fit()?;
/// let estimate = fit.sampling_distribution(0.5)?;
/// assert!((estimate.density(0.5) - 1.5).abs() < 1e-6);
/// assert!((estimate.cdf(0.25) - 0.15625).abs() < 1e-6);
/// assert!((estimate.quantile(0.5)? - 0.5).abs() < 1e-6);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SamplingDistribution {
    truth: f64,
    ratio: GammaRatio,
}

impl SamplingDistribution {
    /// The true R.
    pub fn truth(&self) -> f64 {
        self.truth
    }

    /// The density of R̂.
    pub fn density(&self, r: f64) -> f64 {
        self.ratio.density(r)
    }

    /// P(R̂ ≤ r).
    pub fn cdf(&self, r: f64) -> f64 {
        self.ratio.cdf(r)
    }

    /// The p-quantile of R̂.
    ///
    /// # Errors
    /// If p is not between 0 and 1.
    pub fn quantile(&self, p: f64) -> Result<f64> {
        self.ratio.quantile(p)
    }

    /// The mean of R̂.
    pub fn mean(&self) -> f64 {
        self.ratio.expectation(&|r| r)
    }

    /// The mean of (R̂ - R)².
    pub fn mean_squared_error(&self) -> f64 {
        self.ratio.expectation(&|r| (r - self.truth).powi(2))
    }
}

impl Fit {
    /// The uniformly minimum variance unbiased estimate of R, where only the two powers are unknown.
    ///
    /// Each power α has a total T that is Gamma(d, α), and given T the first unit's share of it is Beta(1, d - 1). The estimate
    /// is the probability, given both totals, that the first strength is above the first stress (Tong 1974).
    ///
    /// ```
    /// # use ssr_core::*;
    /// // With two of each, the first values are uniform up to their totals, which are 6 and 2.
    /// let model = StressStrength::new().strength(Exponential, &sample![2, 4]?).stress(Exponential, &sample![0.5, 1.5]?);
    /// assert!((model.fit()?.umvue()? - 5.0 / 6.0).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless R depends on two powers of one known base alone, and the numbers of failures were set beforehand.
    #[doc(alias("UMVUE", "unbiased"))]
    pub fn umvue(&self) -> Result<f64> {
        let (i, j) = self.model.powers_in_ratio().ok_or_else(|| {
            error!(
                NotApplicable,
                "the UMVUE of R is known only for two powers of one known base, such as two \
                 exponentials, or GIED with a fixed scale: use the maximum-likelihood estimate"
            )
        })?;
        check_known(&self.model, &[i, j])?;
        // R = θᵢ/(θᵢ + θⱼ) is the probability that an exponential variable of rate θᵢ is below one of rate θⱼ.
        let failures = [
            pivot_failures(&self.model, i)?,
            pivot_failures(&self.model, j)?,
        ];
        let totals = [failures[0] / self.free[i], failures[1] / self.free[j]];
        let (smaller, larger) = if totals[0] <= totals[1] {
            (0, 1)
        } else {
            (1, 0)
        };
        // The share that is exceeded with probability e^-t is 1 - exp(-t/(d - 1)).
        let mut term = |t: f64| {
            let share = if failures[smaller] > 1.0 {
                -(-t / (failures[smaller] - 1.0)).exp_m1()
            } else {
                1.0
            };
            (1.0 - share * totals[smaller] / totals[larger]).powf(failures[larger] - 1.0)
                * (-t).exp()
        };
        let stays_below = integrate(&mut term, 0.0, 40.0, 1e-11).0.min(1.0);
        Ok(if smaller == 0 {
            stays_below
        } else {
            1.0 - stays_below
        })
    }
}

impl StressStrengthFit {
    /// How R̂ would vary over repeats of this experiment if R were `truth`.
    ///
    /// # Errors
    /// If the estimate of R has no exact distribution in this model.
    pub fn sampling_distribution(&self, truth: f64) -> Result<SamplingDistribution> {
        check_probability("the true R", truth)?;
        let (i, j) = self.model.powers_in_ratio().ok_or_else(|| {
            error!(
                NotApplicable,
                "R̂ has an exact distribution only for two powers of one known base, such as GIED \
                 with a fixed scale: use a bootstrap"
            )
        })?;
        check_known(&self.model, &[i, j])?;
        let (a, b) = (
            pivot_failures(&self.model, i)?,
            pivot_failures(&self.model, j)?,
        );
        let shift = Probability::new(truth).logit() + (a / b).ln();
        Ok(SamplingDistribution {
            truth,
            ratio: GammaRatio::new(b, a, vec![(shift, 1.0)]),
        })
    }
}
