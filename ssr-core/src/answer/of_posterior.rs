//! The answer of a posterior.

use super::{Answer, BoundMethod, BoundSide, Coverage};
use crate::bayes::{Hierarchy, Posterior};
use crate::error::{Result, check_probability};
use crate::model::{Bounds, Quantity};

impl Posterior {
    /// The posterior median of any quantity, with its equal-tailed interval and its credible bound on the safe side.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let posterior = OneSample::new(Exponential, &sample![2, 4]?).posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?;
    /// // The rate is Gamma(3, 10), whose 95% point is 0.6296.
    /// assert!((posterior.answer(&Quantity::hazard(1.0), 0.95)?.limit()? - 0.6296).abs() < 0.02);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the model has no such quantity, or the level is not between 0 and 1.
    pub fn answer(&self, quantity: &Quantity, level: f64) -> Result<Answer> {
        check_probability("the level", level)?;
        let bounds_of = |quantity: &Quantity| self.bounds(quantity, level, "posterior", None);
        // Of a probability and its complement, the risk is nearly always the smaller, which keeps its digits.
        let risk = quantity.complement().filter(Quantity::is_risk);
        let computed = risk.as_ref().unwrap_or(quantity);
        let (bound, interval) = bounds_of(computed)?;
        let answer = Answer {
            estimate: Some(interval.estimate),
            interval: Some(interval),
            coverage: Coverage::NotMeasured,
            warnings: self.warnings(),
            ..Answer::new(
                self.model(),
                computed,
                level,
                Ok((bound, BoundMethod::Posterior)),
            )
        };
        Ok(answer.kept_above_zero().turned_to(quantity))
    }

    /// The one-sided bound and the interval, from quantiles of the draws. With no estimate given, it is their median.
    pub(super) fn bounds(
        &self,
        quantity: &Quantity,
        level: f64,
        method: &str,
        estimate: Option<f64>,
    ) -> Result<(Bounds, Bounds)> {
        let draws = self.unjudged_draws_of(quantity)?;
        let estimate = estimate.unwrap_or_else(|| draws.median());
        let side = BoundSide::safe_for(quantity);
        let limit = draws.quantile(match side {
            BoundSide::Lower => 1.0 - level,
            BoundSide::Upper => level,
        })?;
        let bound = Bounds::new(
            quantity,
            method,
            estimate,
            side.ends(limit, draws.scale.range()),
            level,
        );
        let interval =
            Bounds::equal_tailed(quantity, method, estimate, level, |p| draws.quantile(p))?;
        Ok((bound, interval))
    }
}

impl Hierarchy {
    /// The answer for a new group. See [`Posterior::answer`].
    ///
    /// # Errors
    /// As [`Hierarchy::posterior`] and [`Posterior::answer`].
    pub fn answer(&self, quantity: &Quantity, level: f64) -> Result<Answer> {
        self.posterior()?.answer(quantity, level)
    }
}
