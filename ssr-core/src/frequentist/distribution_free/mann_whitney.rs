//! R with no family at all.

use crate::data::{Observations, Sample};
use crate::error::{Result, Warning, WarningKind, check_probability, ensure};
use crate::model::{Bounds, Quantity, Scale};
use crate::numeric::special::{beta_cdf_at_logit, beta_logit_quantile, normal_quantile};
use serde::{Deserialize, Serialize};

/// The share of (stress, strength) pairs in which the strength is larger, a tie counting as half.
///
/// ```
/// # use ssr_core::*;
/// assert_eq!(mann_whitney(&sample![2, 4]?, &sample![1, 3]?)?.reliability, 0.75);
/// # Ok::<(), Error>(())
/// ```
///
/// It has a lower bound, and a test that R is one half.
///
/// ```
/// # use ssr_core::*;
/// let found = mann_whitney(&sample![4, 6, 8, 9, 11, 12]?, &sample![1, 2, 3, 5, 7, 4.5]?)?;
/// assert!(found.lower_bound(0.95)? < found.reliability);
/// assert!(found.p_value()? < 0.1);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MannWhitney {
    /// The estimate of R.
    pub reliability: f64,
    /// DeLong's estimate of its variance.
    pub variance: f64,
    /// The Satterthwaite degrees of freedom of that variance, as Brunner and Munzel use them.
    #[serde(default)]
    pub degrees_of_freedom: f64,
    /// The corners of the ROC curve: the shares of stresses and of strengths above each value.
    pub roc: Vec<(f64, f64)>,
    /// Reasons to read the estimate with care.
    pub warnings: Vec<Warning>,
}

short_debug!(MannWhitney);

/// The Mann-Whitney estimate of R from two complete samples.
///
/// ```
/// use ssr_core::{Sample, mann_whitney};
/// let estimate = mann_whitney(&Sample::complete(&[2.0, 4.0])?, &Sample::complete(&[1.0, 2.0])?)?;
/// assert_eq!(estimate.reliability, 3.5 / 4.0);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// # Errors
/// If a sample is censored, or has only one value.
pub fn mann_whitney(strength: &Sample, stress: &Sample) -> Result<MannWhitney> {
    crate::data::units::check_comparable(strength, stress)?;
    let (x, y) = (strength.data(), stress.data());
    ensure!(
        x.is_complete() && y.is_complete(),
        NotApplicable,
        "the Mann-Whitney estimate needs complete samples, since censoring hides which of a pair \
         is larger: fit a family"
    );
    ensure!(
        x.units.min(y.units) >= 2.0,
        NotApplicable,
        "the Mann-Whitney variance needs two values in each sample: add data"
    );
    // Pool the samples, with the strengths in the column of failures and the stresses in the other.
    let pooled = Observations::from_rows(
        x.rows()
            .chain(y.rows().map(|(t, count, _)| (t, 0.0, count)))
            .collect(),
    );
    let (mut above, mut roc, mut placements) = ((0.0, 0.0), vec![(0.0, 0.0)], Vec::new());
    for (_, strengths, stresses) in pooled.rows().rev() {
        let (beaten, beating) = (
            1.0 - (above.1 + 0.5 * stresses) / y.units,
            (above.0 + 0.5 * strengths) / x.units,
        );
        placements.push([(strengths, beaten), (stresses, beating)]);
        above = (above.0 + strengths, above.1 + stresses);
        roc.push((above.1 / y.units, above.0 / x.units));
    }
    let reliability = placements
        .iter()
        .map(|[(count, share), _]| count * share)
        .sum::<f64>()
        / x.units;
    let spread = |side: usize, n: f64| {
        placements
            .iter()
            .map(|p| p[side].0 * (p[side].1 - reliability).powi(2))
            .sum::<f64>()
            / (n * (n - 1.0))
    };
    let (of_strengths, of_stresses) = (spread(0, x.units), spread(1, y.units));
    let variance = of_strengths + of_stresses;
    let degrees_of_freedom = match variance > 0.0 {
        true => {
            variance.powi(2)
                / (of_strengths.powi(2) / (x.units - 1.0) + of_stresses.powi(2) / (y.units - 1.0))
        }
        false => 0.0,
    };
    let text = "Every pair compares alike, so DeLong's variance is zero and the interval has no \
                width. It understates the uncertainty.";
    let warnings = (variance == 0.0)
        .then(|| Warning::new(WarningKind::Approximation, text))
        .into_iter()
        .collect();
    Ok(MannWhitney {
        reliability,
        variance,
        degrees_of_freedom,
        roc,
        warnings,
    })
}

impl MannWhitney {
    /// DeLong's interval: the estimate ± z standard errors, cut to [0, 1].
    ///
    /// # Errors
    /// If the level is not between 0 and 1.
    pub fn interval(&self, level: f64) -> Result<Bounds> {
        let limit = |p| Ok(self.limit(p));
        let bounds = Bounds::equal_tailed(
            &Quantity::reliability(),
            "DeLong",
            self.reliability,
            level,
            limit,
        )?;
        Ok(Bounds {
            warnings: self.warnings.clone(),
            ..bounds
        }
        .clipped(Scale::Logit))
    }

    /// The value that R exceeds with this confidence.
    ///
    /// # Errors
    /// If the level is not between 0 and 1.
    pub fn lower_bound(&self, level: f64) -> Result<f64> {
        check_probability("the level", level)?;
        Ok(self.limit(1.0 - level).clamp(0.0, 1.0))
    }

    /// Brunner and Munzel's interval: the estimate ± t standard errors, cut to [0, 1]. In small samples it
    /// holds better than DeLong's.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let found = mann_whitney(&sample![2, 4, 6, 7, 9]?, &sample![1, 3, 5, 5, 8]?)?;
    /// assert!(found.brunner_munzel(0.9)?.lower < found.interval(0.9)?.lower);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the level is not between 0 and 1, or the samples do not overlap, which leaves no variance.
    pub fn brunner_munzel(&self, level: f64) -> Result<Bounds> {
        let degrees = self.checked_degrees()?;
        // t²/ν is the odds of a Beta(½, ν/2) variable.
        let t = |p: f64| {
            (degrees * beta_logit_quantile(0.5, 0.5 * degrees, (2.0 * p - 1.0).abs()).exp())
                .sqrt()
                .copysign(p - 0.5)
        };
        let limit = |p: f64| Ok(self.reliability + t(p) * self.variance.sqrt());
        Ok(Bounds::equal_tailed(
            &Quantity::reliability(),
            "Brunner-Munzel",
            self.reliability,
            level,
            limit,
        )?
        .clipped(Scale::Logit))
    }

    /// The two-sided p-value of Brunner and Munzel's test that R is ½.
    ///
    /// # Errors
    /// If the samples do not overlap.
    pub fn p_value(&self) -> Result<f64> {
        let degrees = self.checked_degrees()?;
        let square = ((self.reliability - 0.5).powi(2) / self.variance).max(f64::MIN_POSITIVE);
        Ok(beta_cdf_at_logit(0.5 * degrees, 0.5, degrees.ln() - square.ln()).value())
    }

    fn checked_degrees(&self) -> Result<f64> {
        ensure!(
            self.degrees_of_freedom > 0.0,
            NotApplicable,
            "every pair compares alike, so the Brunner-Munzel variance is zero: fit a family, or \
             use success_run"
        );
        Ok(self.degrees_of_freedom)
    }

    fn limit(&self, p: f64) -> f64 {
        self.reliability + normal_quantile(p) * self.variance.sqrt()
    }
}
