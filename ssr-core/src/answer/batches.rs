//! The answer for a pooled sample that is made of batches, by the procedure of CMH-17.
//!
//! If an analysis of variance shows that the batches differ, a bound that pools them promises too much. A quantile then
//! gets the tolerance bound for normal batches instead.

use super::{Answer, BoundMethod, Coverage};
use crate::data::Sample;
use crate::error::{Advice, Result, Warning, WarningKind};
use crate::frequentist::{Basis, BatchTolerance, Fit, basis_by_batches, test_batches};
use crate::model::{Bounds, Tail};

fn differ(batches: &[Sample]) -> bool {
    test_batches(batches).is_ok_and(|test| test.differ)
}

impl Fit {
    /// An answer of this fit, once it is known that the sample is made of these batches. It is unchanged unless they
    /// differ. If they do, a quantile is bounded by CMH-17's analysis of variance, and any other answer gets a warning.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let batches = [sample![100, 101, 102]?, sample![110, 111, 112]?, sample![105, 106, 107]?];
    /// let fit = Normal.fit(&sample![100, 101, 102, 110, 111, 112, 105, 106, 107]?)?;
    /// let answer = fit.allowing_for_batches(&fit.answer(&Quantity::b10(), 0.95)?, &batches)?;
    /// assert_eq!(answer.limit()?, fit.basis_in_batches(&batches)?.b);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the answer is for a quantity that this fit does not have.
    pub fn allowing_for_batches(&self, pooled: &Answer, batches: &[Sample]) -> Result<Answer> {
        let mut answer = pooled.clone();
        if !differ(batches) {
            return Ok(answer);
        }
        let (quantity, level) = (&pooled.quantity, pooled.level);
        answer.coverage = Coverage::NotMeasured;
        let text = if let Some(Tail::Quantile { side: 0, p }) =
            quantity.resolve(&self.model)?.tail()
        {
            let tolerance = BatchTolerance::new(batches)?;
            let limit = |below: f64| tolerance.lower_bound(p.value(), 1.0 - below);
            let estimate = tolerance.quantile(p.value());
            let ends = (limit(1.0 - level)?, f64::INFINITY);
            let mut bound = Bounds::new(quantity, BatchTolerance::METHOD, estimate, ends, level);
            bound.warnings.extend(tolerance.warning());
            answer.estimate = Some(estimate);
            answer.interval = Some(Bounds::equal_tailed(
                quantity,
                BatchTolerance::METHOD,
                estimate,
                level,
                limit,
            )?);
            answer.bound = Ok((bound, BoundMethod::BatchAnova));
            "The batches differ, so this answer comes from an analysis of variance, which takes \
             the values to be normal."
        } else {
            "The batches differ, and this answer pools them, so it promises too much."
        };
        answer
            .warnings
            .push(Warning::new(WarningKind::Dependence, text).advise([Advice::ModelBatches]));
        Ok(answer)
    }

    /// The A- and B-basis values of a sample that is made of these batches: the fit's own, unless the batches differ.
    ///
    /// # Errors
    /// As [`Fit::design_values`].
    pub fn basis_in_batches(&self, batches: &[Sample]) -> Result<Basis> {
        if differ(batches) {
            basis_by_batches(batches)
        } else {
            self.design_values()
        }
    }
}
