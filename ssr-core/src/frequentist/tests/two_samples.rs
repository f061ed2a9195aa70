//! The Kolmogorov-Smirnov test that two samples come from one distribution.

use super::null_laws::kolmogorov;
use crate::data::{Sample, units};
use crate::error::{Result, ensure};
use crate::numeric::watch::checkpoint;

/// The exact p-value takes a step for each pair of values, and is found for at most this many pairs.
const MOST_PAIRS: f64 = 2.5e7;

/// The result of [`kolmogorov_smirnov`].
///
/// ```
/// # use ssr_core::*;
/// assert_eq!(kolmogorov_smirnov(&sample![1, 2, 3]?, &sample![4, 5]?)?.at, 3.0);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct KolmogorovSmirnov {
    /// D, the largest gap between the two empirical cdfs.
    pub statistic: f64,
    /// The value at which the gap is largest.
    pub at: f64,
    /// The probability of a gap at least as large, if both samples come from one continuous distribution.
    pub p_value: f64,
    /// Whether that is exact, and not its limit for large samples.
    pub is_exact: bool,
    /// Whether some values are tied. The p-value is then too large, and so errs on the side of not rejecting.
    pub has_ties: bool,
}

/// The two-sided, two-sample Kolmogorov-Smirnov test.
///
/// ```
/// # use ssr_core::*;
/// // Two of the ten orders of these five values keep the samples apart.
/// let test = kolmogorov_smirnov(&sample![1, 2, 3]?, &sample![4, 5]?)?;
/// assert!(test.statistic == 1.0 && (test.p_value - 0.2).abs() < 1e-12);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If a sample is censored, or the two are in different units.
#[doc(alias("ks.test", "ks_2samp"))]
pub fn kolmogorov_smirnov(first: &Sample, second: &Sample) -> Result<KolmogorovSmirnov> {
    units::check_comparable(first, second)?;
    ensure!(
        first.is_complete() && second.is_complete(),
        NotApplicable,
        "the Kolmogorov-Smirnov test needs complete samples: fit a family to each, and use likelihood_ratio_test"
    );
    let (n, m) = (first.data().units, second.data().units);
    // Each value moves n m (F₁ - F₂) by a whole number.
    let mut steps: Vec<(f64, f64)> = first
        .data()
        .rows()
        .map(|(x, count, _)| (x, count * m))
        .collect();
    steps.extend(second.data().rows().map(|(x, count, _)| (x, -count * n)));
    steps.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut gap, mut largest, mut at, mut distinct) = (0.0, 0.0, steps[0].0, 0.0);
    for tied in steps.chunk_by(|a, b| a.0 == b.0) {
        gap += tied.iter().map(|(_, step)| step).sum::<f64>();
        distinct += 1.0;
        if gap.abs() > largest {
            (largest, at) = (gap.abs(), tied[0].0);
        }
    }
    let (statistic, is_exact) = (largest / (n * m), n * m <= MOST_PAIRS);
    let p_value = match is_exact {
        true => exact_p_value(n.max(m), n.min(m), largest),
        false => kolmogorov(statistic * (n * m / (n + m)).sqrt()),
    };
    Ok(KolmogorovSmirnov {
        statistic,
        at,
        p_value,
        is_exact,
        has_ties: distinct < n + m,
    })
}

/// The share of the orders of the pooled values in which |i m - j n| reaches `gap`, where i and j count each sample's values so
/// far. Entry j holds that share among the paths that lead to (i, j).
fn exact_p_value(n: f64, m: f64, gap: f64) -> f64 {
    let mut reached = vec![0.0; m as usize + 1];
    for i in (0..=n as usize).map(|i| i as f64) {
        checkpoint();
        for place in 0..reached.len() {
            let (j, before) = (place as f64, reached[place.saturating_sub(1)]);
            reached[place] = match (i * m - j * n).abs() >= gap {
                true => 1.0,
                false => (i * reached[place] + j * before) / (i + j).max(1.0),
            };
        }
    }
    reached[m as usize]
}
