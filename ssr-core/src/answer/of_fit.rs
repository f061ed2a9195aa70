//! The answer of a maximum-likelihood fit.

use super::recommended::Parts;
use super::{Answer, BoundMethod, Headline};
use crate::error::{Advice, Result, check_probability, ensure};
use crate::frequentist::{Fit, Interval};
use crate::model::Quantity;

impl Fit {
    /// The estimate of any quantity, with its interval, its bound on the safe side, and every caveat.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let strengths = sample![48, 50, 53, 55]?;
    /// let fit = StressStrength::new().strength(Normal, &strengths).fixed_stress(40.0).fit()?;
    /// let answer = fit.answer(&Quantity::reliability(), 0.95)?;
    /// assert!(answer.limit()? < fit.reliability());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the model has no such quantity, or the level is not between 0 and 1. The lack of a bound is no error: the
    /// answer then says why.
    pub fn answer(&self, quantity: &Quantity, level: f64) -> Result<Answer> {
        self.with_caveats(self.quick_method(), quantity, level)
    }

    /// The same with the calibrated bound, whichever method is recommended and however long it takes.
    ///
    /// # Errors
    /// As [`Fit::answer`].
    pub fn calibrated_answer(&self, quantity: &Quantity, level: f64) -> Result<Answer> {
        self.with_caveats(Ok(Headline::Calibrated), quantity, level)
    }

    /// The recommended method, unless that would keep a display waiting.
    pub(super) fn quick_method(&self) -> Result<Headline> {
        let method = self.recommended_method()?;
        ensure!(
            method != Headline::Calibrated || self.is_quick_to_calibrate(),
            NotApplicable,
            advice = [Advice::Calibrate],
            "the calibrated bound takes long for pairs that are so few, so many or so closely \
             dependent"
        );
        Ok(method)
    }

    fn with_caveats(
        &self,
        method: Result<Headline>,
        quantity: &Quantity,
        level: f64,
    ) -> Result<Answer> {
        let mut answer = self.answer_by(method, quantity, level, Parts::All)?;
        answer.warnings = self.warnings().to_vec();
        if let Some(complement) = &mut answer.complement {
            complement.warnings = self.warnings().to_vec();
        }
        Ok(answer)
    }

    /// The answer without the fit's own warnings, for which the family has to be tested.
    pub(super) fn answer_by(
        &self,
        method: Result<Headline>,
        quantity: &Quantity,
        level: f64,
        parts: Parts,
    ) -> Result<Answer> {
        check_probability("the level", level)?;
        let estimate = self.estimate(quantity)?;
        // Of a probability and its complement, only the smaller keeps its digits.
        let (computed, estimate) = match quantity.complement().filter(|_| estimate > 0.5) {
            Some(complement) => (complement.clone(), self.estimate(&complement)?),
            None => (quantity.clone(), estimate),
        };
        let found = method.clone().and_then(|method| {
            let (bound, interval) = self.bounds_by(method, &computed, level, parts)?;
            let method = match method {
                Headline::Calibrated => BoundMethod::Calibrated,
                Headline::DefaultPosterior => BoundMethod::DefaultPosterior,
            };
            Ok(((bound, method), interval))
        });
        let (bound, interval) = match found {
            Ok((bound, interval)) => (Ok(bound), interval),
            // With a threshold or a third parameter, even a rough interval would mislead.
            Err(error) if method.is_err() && parts == Parts::All && self.has_simple_families() => (
                Err(error),
                self.interval_of(&computed, Interval::Profile, level).ok(),
            ),
            Err(error) => (Err(error), None),
        };
        let answer = Answer {
            estimate: Some(estimate),
            interval,
            ..Answer::new(&self.model, &computed, level, bound)
        };
        Ok(answer.kept_above_zero().turned_to(quantity))
    }
}
