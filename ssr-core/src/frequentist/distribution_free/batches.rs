//! The analysis of variance of batches, and the tolerance bound of CMH-17 for batches that differ.

use crate::data::Sample;
use crate::error::{Advice, Result, Warning, WarningKind, ensure};
use crate::family::Family;
use crate::family::built_in::Normal;
use crate::frequentist::{Basis, Interval};
use crate::model::Quantity;
use crate::numeric::special::{beta_cdf_at_logit, normal_quantile};
use serde::{Deserialize, Serialize};

/// CMH-17 tests for differences between batches at this level.
const BATCH_TEST_LEVEL: f64 = 0.025;
/// It accepts values from fewer batches than this only as estimates.
const ENOUGH_BATCHES: usize = 5;

/// The one-way analysis of variance of batches.
///
/// ```
/// use ssr_core::{sample, test_batches};
/// let test = test_batches(&[sample![1, 2, 3]?, sample![11, 12, 13]?])?;
/// assert!(test.differ && test.between == 150.0 && test.within == 1.0);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BatchTest {
    /// The number of batches.
    pub batches: usize,
    /// The number of values.
    pub values: usize,
    /// The mean of all the values.
    pub mean: f64,
    /// The mean square between batches.
    pub between: f64,
    /// The mean square within batches.
    pub within: f64,
    /// That of their ratio, F.
    pub p_value: f64,
    /// Whether that is below 0.025, so that the batches should not be pooled.
    pub differ: bool,
}

/// Tests whether batches differ in their means.
///
/// # Errors
/// Unless there are at least two batches, every value is exact, and some batch has two values that differ.
pub fn test_batches(batches: &[Sample]) -> Result<BatchTest> {
    let values: usize = batches.iter().map(Sample::units).sum();
    let mean = batches.iter().map(Sample::total).sum::<f64>() / values as f64;
    let squares = |batch: &Sample| {
        let own_mean = batch.mean();
        batch.data().sum(|x| (x - own_mean).powi(2), |_| 0.0)
    };
    let within: f64 = batches.iter().map(squares).sum();
    ensure!(
        batches.len() >= 2 && batches.iter().all(Sample::is_complete) && within > 0.0,
        NotApplicable,
        advice = [Advice::ModelBatches],
        "the analysis of variance needs two batches or more, exact values, and some scatter \
         within a batch"
    );
    let between: f64 = batches
        .iter()
        .map(|batch| batch.units() as f64 * (batch.mean() - mean).powi(2))
        .sum();
    let [of_between, of_within] =
        [batches.len() - 1, values - batches.len()].map(|degrees| degrees as f64);
    let p_value = match between > 0.0 {
        true => {
            beta_cdf_at_logit(0.5 * of_within, 0.5 * of_between, (within / between).ln()).value()
        }
        false => 1.0,
    };
    Ok(BatchTest {
        batches: batches.len(),
        values,
        mean,
        between: between / of_between,
        within: within / of_within,
        p_value,
        differ: p_value < BATCH_TEST_LEVEL,
    })
}

/// The normal tolerance factor k for this many values. With this confidence, mean - k × sd lies below the quantile that
/// has this share of units below it.
fn tolerance_factor(count: usize, share: f64, confidence: f64) -> Result<f64> {
    // The factor is the same for every sample of this size.
    let any = Sample::counted(&[(1.0, count / 2), (2.0, count - count / 2)], &[])?;
    let bound = Normal.fit(&any)?.lower_bound_of(
        &Quantity::life(share),
        Interval::Calibrated,
        confidence,
    )?;
    Ok((any.mean() - bound) / any.sd())
}

/// Vangel's (1992) bounds on a quantile of normal values in batches with a random effect.
pub(crate) struct BatchTolerance {
    test: BatchTest,
    /// The size of a batch, adjusted for unequal sizes.
    effective_size: f64,
    /// The standard deviation of a value from a new batch.
    sd: f64,
}

impl BatchTolerance {
    pub const METHOD: &str = "ANOVA, for normal batches";

    pub fn new(batches: &[Sample]) -> Result<Self> {
        let test = test_batches(batches)?;
        let values = test.values as f64;
        let squared_sizes: f64 = batches
            .iter()
            .map(|batch| (batch.units() as f64).powi(2))
            .sum();
        let effective_size = (values - squared_sizes / values) / (test.batches - 1) as f64;
        let sd = ((test.between + (effective_size - 1.0) * test.within) / effective_size).sqrt();
        Ok(Self {
            test,
            effective_size,
            sd,
        })
    }

    pub fn quantile(&self, share: f64) -> f64 {
        self.test.mean + normal_quantile(share) * self.sd
    }

    /// Its factor runs from that for all the values, if the batches are alike, to that for one value from each batch.
    pub fn lower_bound(&self, share: f64, confidence: f64) -> Result<f64> {
        let BatchTest {
            batches,
            values,
            mean,
            between,
            within,
            ..
        } = self.test;
        let k0 = tolerance_factor(values, share, confidence)?;
        if between <= within {
            return Ok(mean - k0 * self.sd);
        }
        let k1 = tolerance_factor(batches, share, confidence)?;
        let weight = (between / (between + (self.effective_size - 1.0) * within)).sqrt();
        let root = self.effective_size.sqrt();
        let factor = (k0 - k1 / root + (k1 - k0) * weight) / (1.0 - 1.0 / root);
        Ok(mean - factor * self.sd)
    }

    pub fn warning(&self) -> Option<Warning> {
        let count = self.test.batches;
        let text = format!(
            "With only {count} batches these values are very cautious. Testing more batches would \
             raise them."
        );
        (count < ENOUGH_BATCHES).then(|| Warning::new(WarningKind::Approximation, text))
    }
}

/// The ANOVA basis values of CMH-17 (Vangel 1992), for normal values in batches with a random effect.
///
/// ```
/// use ssr_core::{Family, Normal, basis_by_batches, sample};
/// let batches = [sample![100, 101, 102]?, sample![110, 111, 112]?, sample![105, 106, 107]?];
/// let pooled = Normal.fit(&sample![100, 101, 102, 110, 111, 112, 105, 106, 107]?)?;
/// assert!(basis_by_batches(&batches)?.b < pooled.basis()?.b);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// # Errors
/// As [`test_batches`].
pub fn basis_by_batches(batches: &[Sample]) -> Result<Basis> {
    let tolerance = BatchTolerance::new(batches)?;
    let bound = |share: f64| tolerance.lower_bound(share, Basis::CONFIDENCE);
    Ok(Basis {
        a: bound(Basis::SHARES[0])?,
        b: bound(Basis::SHARES[1])?,
        method: BatchTolerance::METHOD.into(),
        is_distribution_free: false,
        warnings: tolerance.warning().into_iter().collect(),
    })
}
