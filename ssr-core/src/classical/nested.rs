//! Likelihood-ratio tests.

use crate::error::ensure;
use crate::model::Slot;
use crate::numeric::special::chi_square_survival;
use crate::{AnyFamily, Distribution, Domain, Fit, Result, Warning, WarningKind, families};
use serde::{Deserialize, Serialize};

/// A test of a model against a larger one that contains it.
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

/// The parameters with which `larger` gives this distribution, if it is known to.
fn embedded(small: &Distribution, larger: &AnyFamily) -> Option<Vec<f64>> {
    let theta = small.member().theta;
    Some(match (small.family().name(), larger.name()) {
        (a, b) if a == b => theta.to_vec(),
        ("exponential", "weibull") => vec![1.0, 1.0 / theta[0]],
        ("exponential", "gamma" | "generalized-exponential" | "marshall-olkin")
        | ("lindley", "generalized-lindley") => vec![1.0, theta[0]],
        ("exponential", "glfr") => vec![theta[0], 0.0, 1.0],
        ("generalized-exponential", "glfr") => vec![theta[1], 0.0, theta[0]],
        _ => return None,
    })
}

/// Whether the larger model can give the smaller one's fit; `None` for families of the user's own.
fn contains(full: &Fit, restricted: &Fit, zeros: &mut usize) -> Option<bool> {
    let structure = &full.model().structure;
    let mut seen = vec![None; structure.free.len()];
    for (index, (side, small)) in structure
        .sides
        .iter()
        .zip(restricted.distributions())
        .enumerate()
    {
        let Some(theta) = embedded(&small, &side.family) else {
            return (families().contains(small.family()) && families().contains(&side.family))
                .then_some(false);
        };
        // A zero that was estimated is not part of the hypothesis.
        let estimated = |position: usize| {
            *small.family() == side.family
                && matches!(
                    restricted.model().structure.sides[index].slots[position],
                    Slot::Free(_)
                )
        };
        for (position, (slot, value)) in side.slots.iter().zip(theta).enumerate() {
            let required = match *slot {
                Slot::Fixed(fixed) => fixed,
                Slot::Free(i) => *seen[i].get_or_insert_with(|| {
                    let bounded = structure.free[i].parameter.domain() == Domain::NonNegative;
                    *zeros += usize::from(bounded && value == 0.0 && !estimated(position));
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
    let (degrees_of_freedom, mut zeros) = (full.free.len() - restricted.free.len(), 0);
    let (nested, gain) = (
        contains(full, restricted, &mut zeros),
        full.log_likelihood() - restricted.log_likelihood(),
    );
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
        let text = "The hypothesis puts a parameter on its boundary, so the p-value comes from an even mixture of two \
                    chi-square distributions. With several such parameters it is conservative.";
        warnings.push(Warning::new(WarningKind::Boundary, text));
    }
    if nested.is_none() {
        let text = "The test holds only if the smaller family is a special case of the larger, which cannot be checked \
                    for a family of your own.";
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
