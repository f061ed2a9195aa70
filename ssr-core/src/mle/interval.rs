//! Confidence intervals and one-sided bounds from one fit.

use super::{Fit, exact, profile};
use crate::error::{check_probability, ensure};
use crate::numeric::special::normal_quantile;
use crate::quantity::{Scale, Target};
use crate::{Bounds, Quantity, Result};
use serde::{Deserialize, Serialize};

/// A way to build a confidence interval from one fit.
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
        }
    }
}

impl Fit {
    /// A two-sided confidence interval for any quantity.
    pub fn interval_of(&self, quantity: &Quantity, method: Interval, level: f64) -> Result<Bounds> {
        let target = quantity.resolve(&self.model.structure)?;
        let method = self.chosen(&target, method);
        let limit = |p| self.limit(&target, method, p);
        Ok(Bounds::equal_tailed(
            quantity,
            method.label(),
            self.estimate(quantity)?,
            level,
            limit,
        )?
        .clipped(target.scale))
    }

    /// The value that a quantity exceeds with this confidence.
    pub fn lower_bound_of(&self, quantity: &Quantity, method: Interval, level: f64) -> Result<f64> {
        check_probability("the level", level)?;
        let target = quantity.resolve(&self.model.structure)?;
        let (low, high) = target.scale.range();
        Ok(self
            .limit(&target, self.chosen(&target, method), 1.0 - level)?
            .clamp(low, high))
    }

    fn chosen(&self, target: &Target, method: Interval) -> Interval {
        match (method, target.scale) {
            (Interval::Auto, _) if target.index.is_some_and(|index| self.on_boundary(index)) => {
                Interval::Profile
            }
            (Interval::Auto, Scale::Logit) => Interval::Logit,
            (Interval::Auto, Scale::Log) => Interval::Log,
            (Interval::Auto, Scale::Plain) => Interval::Wald,
            _ => method,
        }
    }

    /// The limit below which the quantity lies with confidence p.
    fn limit(&self, target: &Target, method: Interval, p: f64) -> Result<f64> {
        let (z, scale, quantity) = (normal_quantile(p), target.scale, target.quantity);
        match method {
            Interval::Profile => return profile::limit(self, target, z),
            Interval::Exact | Interval::ApproximateF => {
                return exact::limit(self, target, method == Interval::Exact, p);
            }
            Interval::Logit => ensure!(
                scale == Scale::Logit,
                NotApplicable,
                "the logit interval is for probabilities, and {quantity} is not one: use Interval::Auto"
            ),
            Interval::Log => ensure!(
                scale != Scale::Plain,
                NotApplicable,
                "the log-scale interval is for positive quantities, and {quantity} can be negative: use Interval::Wald"
            ),
            Interval::Wald | Interval::Auto => {}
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
