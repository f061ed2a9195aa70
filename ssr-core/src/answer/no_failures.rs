//! The bound from a test in which no unit failed.
//!
//! With one unknown θ, the likelihood is the probability of seeing no failure. The values of θ under which that is below
//! 1 - level are ruled out. For a Weibull of known shape this is the Weibayes bound.

use super::{Answer, BoundMethod, BoundSide, Coverage};
use crate::error::{Advice, Result, check_probability};
use crate::frequentist::Fit;
use crate::model::{Bounds, Model, Quantity};

impl Model {
    /// The answer of the model's fit. If no unit has failed there is no fit, but a model with one unknown still has a
    /// bound, and this gives it.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let survivors = Sample::right_censored(&[], &[1000.0, 1000.0, 1200.0, 1500.0, 1500.0])?;
    /// let model = OneSample::new(Weibull, &survivors).fix("shape", 2.0);
    /// let answer = model.answer(&Quantity::parameter("scale"), 0.95)?;
    /// assert!(answer.estimate().is_none() && (answer.limit()? - 1628.0).abs() < 0.05);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the model has no such quantity, or has neither a fit nor such a bound.
    #[doc(alias("Weibayes", "zero failures"))]
    pub fn answer(&self, quantity: &Quantity, level: f64) -> Result<Answer> {
        check_probability("the level", level)?;
        match Fit::new(self.clone()) {
            Err(error) if error.advice().contains(&Advice::BoundWithoutFailures) => {
                let found = self
                    .likelihood()
                    .bound_without_failures(level)
                    .ok_or(error)?;
                self.answer_at(quantity, level, found.bound, found.allowed)
            }
            fit => fit?.answer(quantity, level),
        }
    }

    /// The answer when the one parameter is bounded here, and the data allow the side on which `allowed` lies.
    fn answer_at(
        &self,
        quantity: &Quantity,
        level: f64,
        bound: f64,
        allowed: f64,
    ) -> Result<Answer> {
        let risk = quantity.complement().filter(Quantity::is_risk);
        let computed = risk.as_ref().unwrap_or(quantity);
        let target = computed.resolve(self)?;
        let limit = target.value(&[bound]);
        let side = if target.link(&[allowed]) >= target.link(&[bound]) {
            BoundSide::Lower
        } else {
            BoundSide::Upper
        };
        let is_weibull = self
            .families()
            .first()
            .is_some_and(|family| family.traits().weakest_link);
        let method = if is_weibull {
            "no failures (Weibayes)"
        } else {
            "no failures"
        };
        let (least, most) = target.scale.range();
        // The likelihood is highest at the far end of the range.
        let highest = if side == BoundSide::Lower {
            most
        } else {
            least
        };
        let bound = Bounds::new(
            computed,
            method,
            highest,
            side.ends(limit, (least, most)),
            level,
        );
        let answer = Answer {
            side,
            coverage: Coverage::NotMeasured,
            ..Answer::new(self, computed, level, Ok((bound, BoundMethod::NoFailures)))
        };
        Ok(answer.kept_above_zero().turned_to(quantity))
    }
}
