//! Likelihood-ratio tests.

use crate::error::{Result, Warning, WarningKind, ensure};

use crate::frequentist::Fit;
use crate::model::{Role, Slot};
use crate::numeric::special::chi_square_survival;
use serde::{Deserialize, Serialize};

/// A test of a model against a larger one that contains it.
///
/// ```
/// # use ssr_core::*;
/// let x = sample![1, 2, 3, 4, 10]?;
/// assert_eq!(likelihood_ratio_test(&Exponential.fit(&x)?, &Weibull.fit(&x)?)?.degrees_of_freedom, 1);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LikelihoodRatio {
    /// The fit of the smaller model: the null hypothesis.
    pub restricted: Fit,
    /// The fit of the larger model.
    pub full: Fit,
    /// Twice the gain in log-likelihood.
    pub statistic: f64,
    /// How many more free parameters the larger model has.
    pub degrees_of_freedom: usize,
    /// From the chi-square distribution, or a mixture of two when one parameter is tested at its boundary.
    pub p_value: f64,
    /// Reasons to read the test with care.
    pub warnings: Vec<Warning>,
}

/// Whether the larger model can give the smaller one's fit; `None` for what the user wrote. It counts
/// the parameters that the smaller model puts on their boundaries.
fn contains(full: &Fit, restricted: &Fit, on_boundary: &mut usize) -> Option<bool> {
    let (larger, smaller) = (full.model(), restricted.model());
    if !larger
        .specification()
        .kind()
        .contains(smaller.specification())?
    {
        return Some(false);
    }
    let parameters = larger.parameters();
    for declared in parameters
        .iter()
        .filter(|declared| declared.role != Role::OfFamily && declared.parameter.has_boundary())
    {
        *on_boundary += match smaller.parameters().slot(&declared.name) {
            Ok(Slot::Free(_)) => 0,
            Ok(Slot::Fixed(value)) => usize::from(declared.parameter.is_on_boundary(value)),
            Err(_) => usize::from(
                declared
                    .parameter
                    .is_on_boundary(declared.parameter.ends()[0])
                    && declared.parameter.ends()[0] >= 0.0,
            ),
        };
    }
    let mut seen = vec![None; parameters.len()];
    for (large, small) in larger
        .likelihood()
        .margins()
        .zip(smaller.likelihood().margins())
    {
        let (large, small) = (large.margin, small.margin);
        let Some(theta) = large
            .family
            .embed(small.member(&small.theta(&restricted.free)))
        else {
            return (!small.family.is_own() && !large.family.is_own()).then_some(false);
        };
        // A zero that was estimated is not part of the hypothesis.
        let is_estimated = |position: usize| {
            small.family == large.family && matches!(small.slots[position], Slot::Free(_))
        };
        for (position, (slot, value)) in large.slots.iter().zip(theta).enumerate() {
            let required = match *slot {
                Slot::Fixed(fixed) => fixed,
                Slot::Free(i) => *seen[i].get_or_insert_with(|| {
                    *on_boundary += usize::from(
                        parameters[i].parameter.is_on_boundary(value) && !is_estimated(position),
                    );
                    value
                }),
            };
            if (required - value).abs() > 1e-12 * value.abs() {
                return Some(false);
            }
        }
    }
    Some(true)
}

/// Tests the smaller of two nested models against the larger. They may come in either order.
///
/// ```
/// use ssr_core::{Exponential, Family, Weibull, likelihood_ratio_test, sample};
/// let x = sample![9, 10, 11, 12, 13]?;
/// assert!(likelihood_ratio_test(&Exponential.fit(&x)?, &Weibull.fit(&x)?)?.p_value < 0.001);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// # Errors
/// If the fits are to different data, or neither model is a special case of the other.
pub fn likelihood_ratio_test(
    first: &impl AsRef<Fit>,
    second: &impl AsRef<Fit>,
) -> Result<LikelihoodRatio> {
    test(first.as_ref(), second.as_ref())
}

fn test(first: &Fit, second: &Fit) -> Result<LikelihoodRatio> {
    let (restricted, full) = if first.free.len() < second.free.len() {
        (first, second)
    } else {
        (second, first)
    };
    ensure!(
        restricted.model().has_data_of(full.model()),
        NotApplicable,
        "the two fits are to different data: fit both models to the same samples"
    );
    let degrees_of_freedom = full.free.len() - restricted.free.len();
    let mut zeros = 0;
    let nested = contains(full, restricted, &mut zeros);
    let gain = full.log_likelihood() - restricted.log_likelihood();
    ensure!(
        degrees_of_freedom > 0 && nested != Some(false) && gain > -1e-6,
        NotApplicable,
        "({}) is not a special case of ({}), so the test does not hold: compare them by AIC",
        restricted.model(),
        full.model()
    );
    let (statistic, mut warnings) = (2.0 * gain.max(0.0), Vec::new());
    let tail = |degrees: usize| {
        if degrees == 0 {
            f64::from(statistic < 1e-9)
        } else {
            chi_square_survival(degrees as f64, statistic)
        }
    };
    let mut p_value = tail(degrees_of_freedom);
    if zeros > 0 {
        p_value = 0.5 * (p_value + tail(degrees_of_freedom - 1));
        let text = "The hypothesis puts a parameter on its boundary, so the p-value comes from an \
                    even mixture of two chi-square distributions. With several such parameters it \
                    is conservative.";
        warnings.push(Warning::new(WarningKind::Boundary, text));
    }
    warnings.extend(full.irregularity());
    if nested.is_none() {
        let text = "The test holds only if the smaller model is a special case of the larger, \
                    which cannot be checked for a family or a model of your own.";
        warnings.push(Warning::new(WarningKind::Approximation, text));
    }
    Ok(LikelihoodRatio {
        restricted: restricted.clone(),
        full: full.clone(),
        statistic,
        degrees_of_freedom,
        p_value,
        warnings,
    })
}
