//! Confidence intervals and one-sided bounds from one fit.

use super::calibrated::Limit;
use super::exact;
use super::profile;
use crate::error::{Advice, Result, Warning, WarningKind, check_probability, ensure};
use crate::frequentist::maximum::fit::Fit;
use crate::model::{Bounds, Quantity, Scale, Target};
use crate::numeric::special::normal_quantile;
use serde::{Deserialize, Serialize};

/// With fewer failures than this in a sample, Wald and percentile limits on a probability are optimistic.
const FEW_FAILURES: usize = 30;
/// So they are when the estimate's distribution is more skewed than this.
const SKEWED: f64 = 0.3;
/// A plug-in interval is much too narrow below this share of the profile interval's width.
const TOO_NARROW: f64 = 0.85;

/// A way to build a confidence interval from one fit.
///
/// ```
/// use ssr_core::{Family, Interval, Quantity, Weibull, sample};
/// let fit = Weibull.fit(&sample![41, 47, 50, 52, 58]?)?;
/// let [quick, careful] = [Interval::Log, Interval::Calibrated].map(|how| fit.lower_bound_of(&Quantity::b10(), how, 0.95));
/// assert!(careful? < quick?);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Interval {
    /// `Logit` for a probability, `Log` for a positive quantity, `Wald` for one of either sign,
    /// and `Profile` for a parameter on its boundary. It never leaves the quantity's range.
    #[default]
    Auto,
    /// The estimate ± z standard errors, cut to the quantity's range.
    Wald,
    /// Wald on the logit scale, for a probability.
    Logit,
    /// Wald on the log scale, for a positive quantity.
    Log,
    /// The values that a likelihood-ratio test does not reject.
    Profile,
    /// From an F or chi-square pivot, where only powers are unknown.
    Exact,
    /// The F interval with the other estimates plugged in as if known. It is not exact.
    ApproximateF,
    /// The one to quote. It is exact where an exact method exists. Otherwise it is the profile interval
    /// corrected for a small sample, by r* or by simulation. The result names the method used.
    Calibrated,
}

impl Interval {
    /// The name in tables.
    pub fn label(self) -> &'static str {
        match self {
            Self::Auto => "default",
            Self::Wald => "Wald",
            Self::Logit => "logit",
            Self::Log => "log-scale",
            Self::Profile => "profile likelihood",
            Self::Exact => "exact",
            Self::ApproximateF => "approximate F (plug-in)",
            Self::Calibrated => "calibrated",
        }
    }
}

impl Fit {
    /// A two-sided confidence interval for any quantity.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let fit = Weibull.fit(&sample![12, 15, 19, 24, 31]?)?;
    /// let b10 = fit.interval_of(&Quantity::b10(), Interval::Calibrated, 0.95)?;
    /// assert!(b10.contains(fit.distribution().quantile(0.1)?));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the model has no such quantity, the level is not between 0 and 1, or the method does not apply.
    pub fn interval_of(&self, quantity: &Quantity, method: Interval, level: f64) -> Result<Bounds> {
        check_probability("the level", level)?;
        let confidences = [Some(0.5 - 0.5 * level), Some(0.5 + 0.5 * level)];
        self.ask(quantity, |fit, target| {
            fit.bounds(target, method, level, confidences)
        })
    }

    /// The value that a quantity exceeds with this confidence.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let fit = Exponential.fit(&sample![2, 4]?)?;
    /// // Twice the total time over the mean is chi-square on 4 degrees, whose 95% point is 9.4877.
    /// assert!((fit.lower_bound_of(&Quantity::mean_life(), Interval::Calibrated, 0.95)? - 12.0 / 9.4877).abs() < 1e-4);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Fit::interval_of`].
    pub fn lower_bound_of(&self, quantity: &Quantity, method: Interval, level: f64) -> Result<f64> {
        self.ask(quantity, |fit, target| {
            fit.lower_bound_for(target, method, level)
        })
    }

    /// The same bound with its method and warnings. Its upper end is that of the quantity's range.
    ///
    /// # Errors
    /// As [`Fit::interval_of`].
    pub fn one_sided(&self, quantity: &Quantity, method: Interval, level: f64) -> Result<Bounds> {
        check_probability("the level", level)?;
        self.ask(quantity, |fit, target| {
            fit.bounds(target, method, level, [Some(1.0 - level), None])
        })
    }

    /// The value that a quantity is below with this confidence. For a failure probability, it keeps the
    /// digits that a lower bound on R rounds away.
    ///
    /// # Errors
    /// As [`Fit::interval_of`].
    pub fn upper_bound_of(&self, quantity: &Quantity, method: Interval, level: f64) -> Result<f64> {
        Ok(self.one_sided_above(quantity, method, level)?.upper)
    }

    /// That bound with its method and warnings.
    ///
    /// # Errors
    /// As [`Fit::interval_of`].
    pub fn one_sided_above(
        &self,
        quantity: &Quantity,
        method: Interval,
        level: f64,
    ) -> Result<Bounds> {
        check_probability("the level", level)?;
        self.ask(quantity, |fit, target| {
            fit.bounds(target, method, level, [None, Some(level)])
        })
    }

    /// Whether the data show, with this confidence, that a quantity is above `value`.
    ///
    /// It asks whether the lower bound is above `value`. For a calibrated bound, testing that one value
    /// is much quicker than finding the bound, and agrees with it but for a borderline case.
    ///
    /// # Errors
    /// As [`Fit::interval_of`].
    pub fn shows_above(
        &self,
        quantity: &Quantity,
        value: f64,
        method: Interval,
        level: f64,
    ) -> Result<bool> {
        check_probability("the level", level)?;

        ensure!(
            !value.is_nan(),
            InvalidInput,
            "the value to be exceeded is NaN: give a number"
        );
        self.ask(quantity, |fit, target| match method {
            Interval::Calibrated => fit.calibrated_exceeds(target, value, 1.0 - level),
            _ => Ok(fit.lower_bound_for(target, method, level)? > value),
        })
    }

    fn lower_bound_for(&self, target: &Target, method: Interval, level: f64) -> Result<f64> {
        check_probability("the level", level)?;
        let (low, high) = target.scale.range();
        Ok(self
            .limit(target, self.chosen(target, method), 1.0 - level)?
            .value
            .clamp(low, high))
    }

    /// The limits for these two confidences. One that is `None` is the end of the range.
    fn bounds(
        &self,
        target: &Target,
        method: Interval,
        level: f64,
        confidences: [Option<f64>; 2],
    ) -> Result<Bounds> {
        let method = self.chosen(target, method);
        let mut ends: [f64; 2] = target.scale.range().into();
        let mut names = Vec::new();
        let mut warnings = Vec::new();
        for (end, p) in ends.iter_mut().zip(confidences) {
            let Some(p) = p else { continue };
            let limit = self.limit(target, method, p)?;
            *end = limit.value;
            names.push(limit.method);
            warnings.extend(limit.warning);
        }
        names.dedup();
        warnings.dedup();
        warnings.extend(self.method_warning(target, method));
        warnings.extend_from_slice(&target.warnings);
        let name = match method {
            Interval::Calibrated => format!("calibrated ({})", names.join("; ")),
            _ => method.label().into(),
        };
        let bounds = Bounds::new(
            target.quantity,
            &name,
            self.estimate_of(target)?,
            ends.into(),
            level,
        );
        Ok(Bounds { warnings, ..bounds }.clipped(target.scale))
    }

    /// A warning if this method is known to promise too much here.
    fn method_warning(&self, target: &Target, method: Interval) -> Option<Warning> {
        match method {
            Interval::Wald => self.irregularity().or_else(|| self.optimism(target)),
            Interval::Logit | Interval::Log => self.irregularity(),
            Interval::ApproximateF => {
                let width = |method| {
                    let [low, high] = [0.025, 0.975].map(|p| {
                        self.limit(target, method, p)
                            .map(|limit| target.scale.link(limit.value))
                    });
                    Some(high.ok()? - low.ok()?)
                };
                // Near 1 a probability has no digits left for its logit, but its complement has.
                if let Some(complement) = target
                    .quantity
                    .complement()
                    .filter(|_| target.value(&self.free) > 0.5)
                {
                    return self.method_warning(&complement.resolve(&self.model).ok()?, method);
                }
                let text = "The plug-in F interval treats the other estimates as known. Here that \
                            makes it much narrower than the profile interval, and it will miss \
                            too often.";
                (width(method)? < TOO_NARROW * width(Interval::Profile)?).then(|| {
                    Warning::new(WarningKind::Optimistic, text).advise([Advice::Calibrate])
                })
            }
            _ => None,
        }
    }

    /// A warning if the limits that take a probability's estimate to be symmetric are optimistic.
    pub(crate) fn optimism(&self, target: &Target) -> Option<Warning> {
        let (link, error) = target
            .quantity
            .is_probability()
            .then(|| self.link_with_error(target).ok())??;
        let skewness = error * (0.5 * link).tanh().abs();
        let text = "With few failures, or a probability near 0 or 1, Wald and percentile limits \
                    hold less often than they claim.";
        let is_optimistic =
            error > 0.0 && (self.model.fewest_failures() < FEW_FAILURES || skewness > SKEWED);
        is_optimistic
            .then(|| Warning::new(WarningKind::Optimistic, text).advise([Advice::Calibrate]))
    }

    fn chosen(&self, target: &Target, method: Interval) -> Interval {
        match (method, target.scale) {
            (Interval::Auto, _) if target.index.is_some_and(|index| self.on_boundary(index)) => {
                Interval::Profile
            }
            (Interval::Auto, Scale::Logit | Scale::Between(..)) => Interval::Logit,
            (Interval::Auto, Scale::Log) => Interval::Log,
            (Interval::Auto, Scale::Plain) => Interval::Wald,
            _ => method,
        }
    }

    /// The limit below which the quantity lies with confidence p.
    fn limit(&self, target: &Target, method: Interval, p: f64) -> Result<Limit> {
        let z = normal_quantile(p);
        let value = match method {
            Interval::Calibrated => return self.calibrated_limit(target, p),
            Interval::Profile => {
                profile::value_at(self, target, profile::point_at(self, target, z)?, z)
            }
            Interval::Exact if self.model.copula().is_some() && self.pivot(target).is_some() => {
                self.calibrated_limit(target, p)?.value
            }
            Interval::Exact | Interval::ApproximateF => {
                exact::limit(self, target, method == Interval::Exact, p)?
            }
            _ => self.wald_limit(target, method, z)?,
        };
        Ok(Limit::new(value, ""))
    }

    fn wald_limit(&self, target: &Target, method: Interval, z: f64) -> Result<f64> {
        let Target {
            scale, quantity, ..
        } = *target;
        match method {
            Interval::Logit => ensure!(
                matches!(scale, Scale::Logit | Scale::Between(..)),
                NotApplicable,
                "the logit interval is for probabilities, and {quantity} is not one: use \
                 Interval::Auto"
            ),
            Interval::Log => ensure!(
                matches!(scale, Scale::Log | Scale::Logit),
                NotApplicable,
                "the log-scale interval is for positive quantities, and {quantity} can be \
                 negative: use Interval::Wald"
            ),
            _ => {}
        }
        let (link, error) = self.link_with_error(target)?;
        Ok(match (method, scale) {
            (Interval::Wald, _) => scale.value(link) + z * error * scale.slope(link),
            (Interval::Log, Scale::Logit) => {
                scale.value(link) * (z * error * scale.value(-link)).exp()
            }
            _ => scale.value(link + z * error),
        })
    }
}
