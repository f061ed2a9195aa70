//! Which method gives a fit's recommended bound.
//!
//! The method depends on the model and the sample size, and never on elapsed time, so it is the same on every machine.

use super::BoundSide;
use crate::bayes::{Mcmc, Posterior, Priors};
use crate::error::{Advice, Result, Warning, WarningKind, check_probability, ensure, error};
use crate::family::{AnyFamily, Form};
use crate::frequentist::{Basis, Fit, Interval};
use crate::model::{Bounds, Quantity};
use std::sync::Arc;

/// A posterior of more rows than this takes too long for a default display.
const MOST_ROWS: usize = 4000;
/// A quantile that is to be quoted needs far less agreement between chains than a whole posterior does.
const MOST_R_HAT: f64 = 1.1;
/// Where draws are costly, each chain has only this many. That is so beyond `MANY_ROWS`, and for batches, where a
/// quantile of a new batch takes an integral for every draw.
const FEWER_DRAWS: usize = 1000;
const MANY_ROWS: usize = 200;

/// The method of the recommended bound: one that has been shown to hold for a kind of model.
///
/// ```
/// # use ssr_core::*;
/// assert_eq!(Weibull.fit(&sample![12, 15, 19, 24]?)?.headline(), Some(Headline::Calibrated));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Headline {
    /// [`Interval::Calibrated`].
    Calibrated,
    /// Quantiles of the posterior under the default priors. It serves for a threshold or a third parameter,
    /// where the likelihood is far from normal and many simulated tests would have no fit, and for batches.
    DefaultPosterior,
}

/// A quantity's interval and its one-sided bound, by the [`Headline`] method.
///
/// ```
/// # use ssr_core::*;
/// let found = Weibull.fit(&sample![12, 15, 19, 24]?)?.design_bounds(&Quantity::b10(), 0.95)?;
/// assert!(found.interval.lower < found.one_sided.lower);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DesignBounds {
    /// The two-sided interval.
    pub interval: Bounds,
    /// The bound on the safe side: the upper one for a risk, and otherwise the lower.
    pub one_sided: Bounds,
}

impl Fit {
    /// The method of this fit's recommended bound, if it has one.
    #[doc(alias = "recommended bound")]
    pub fn headline(&self) -> Option<Headline> {
        self.recommended_method().ok()
    }

    /// The same, or the reason why there is none.
    pub(super) fn recommended_method(&self) -> Result<Headline> {
        if self.calibrates_by_default() {
            return Ok(Headline::Calibrated);
        }
        ensure!(
            !self.has_masked_modes(),
            NotApplicable,
            advice = [Advice::StatePriors],
            "no method has been shown to keep its confidence for competing risks whose causes are \
             masked: find out the mode of each failure"
        );
        let suits_posterior =
            !self.has_simple_families() || self.model.batches().is_some() || self.model.is_design();
        ensure!(
            suits_posterior && !self.model.is_own() && self.rows() <= MOST_ROWS,
            NotApplicable,
            advice = [Advice::Calibrate],
            "the calibrated bound takes long for this model"
        );
        Ok(Headline::DefaultPosterior)
    }

    /// The interval and the one-sided bound by that method. [`Fit::answer`] has them with all else that is to be quoted.
    ///
    /// # Errors
    /// If there is no such method, or it fails for these data. The message says what to do.
    pub fn design_bounds(&self, quantity: &Quantity, level: f64) -> Result<DesignBounds> {
        let answer = self.answer_by(self.recommended_method(), quantity, level, Parts::All)?;
        let (one_sided, _) = answer.bound?;
        let interval = answer.interval.ok_or_else(|| {
            error!(
                Numerical,
                "the interval of {quantity} cannot be found: use design_bound"
            )
        })?;
        Ok(DesignBounds {
            interval,
            one_sided,
        })
    }

    /// The one-sided bound alone.
    ///
    /// # Errors
    /// As [`Fit::design_bounds`].
    pub fn design_bound(&self, quantity: &Quantity, level: f64) -> Result<Bounds> {
        let answer = self.answer_by(
            self.recommended_method(),
            quantity,
            level,
            Parts::BoundAlone,
        )?;
        Ok(answer.bound?.0)
    }

    /// The A- and B-basis values by that method: lower 95% bounds on the 1% and the 10% quantiles.
    ///
    /// # Errors
    /// As [`Fit::design_bounds`].
    #[doc(alias("A-basis", "B-basis", "allowables", "tolerance limit"))]
    pub fn design_values(&self) -> Result<Basis> {
        Basis::of_bounds(&|quantile, level| self.design_bound(quantile, level))
    }

    /// The same values. Where a fit has no recommended bound, this gives the calibrated ones, however long they take.
    /// Of a stress-strength model they are the strength's. For another quantile or level, use [`Fit::answer`].
    ///
    /// ```
    /// # use ssr_core::*;
    /// let fit = Weibull.fit(&sample![12, 15, 19, 24, 31]?)?;
    /// let basis = fit.basis()?;
    /// assert!(basis.a < basis.b && basis.b < fit.distribution().quantile(0.1)?);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Fit::interval_of`].
    pub fn basis(&self) -> Result<Basis> {
        self.basis_at(&Quantity::clone)
    }

    /// The same, where `at` puts a quantile at a setting of the covariates.
    pub(crate) fn basis_at(&self, at: &dyn Fn(&Quantity) -> Quantity) -> Result<Basis> {
        let recommended =
            Basis::of_bounds(&|quantile, level| self.design_bound(&at(quantile), level));
        recommended.or_else(|error| {
            let mut basis = Basis::of_bounds(&|quantile, level| {
                self.one_sided(&at(quantile), Interval::Calibrated, level)
            })?;
            if !error.advice().contains(&Advice::Calibrate) {
                let doubt = error
                    .remark()
                    .after("These are not recommended values, since ");
                basis
                    .warnings
                    .push(Warning::of(WarningKind::Approximation, doubt));
            }
            Ok(basis)
        })
    }

    /// The one-sided bound by a method, and the interval if it is wanted.
    pub(super) fn bounds_by(
        &self,
        method: Headline,
        quantity: &Quantity,
        level: f64,
        parts: Parts,
    ) -> Result<(Bounds, Option<Bounds>)> {
        check_probability("the level", level)?;
        if method == Headline::DefaultPosterior {
            let posterior = self.default_posterior()?;
            let estimate = Some(self.estimate(quantity)?);
            let (mut bound, interval) =
                posterior.bounds(quantity, level, "posterior, default priors", estimate)?;
            let warnings = posterior.early_warnings().iter();
            bound.warnings.extend(
                warnings
                    .filter(|warning| warning.kind == WarningKind::PriorMatters)
                    .cloned(),
            );
            return Ok((bound, Some(interval)));
        }
        let bound = self.safe_bound(quantity, Interval::Calibrated, level)?;
        // With very few failures the far end of the interval may be out of reach, though the bound is not.
        let interval =
            (parts == Parts::All).then(|| self.interval_of(quantity, Interval::Calibrated, level));
        Ok((bound, interval.and_then(Result::ok)))
    }

    pub(super) fn safe_bound(
        &self,
        quantity: &Quantity,
        method: Interval,
        level: f64,
    ) -> Result<Bounds> {
        match BoundSide::safe_for(quantity) {
            BoundSide::Lower => self.one_sided(quantity, method, level),
            BoundSide::Upper => self.one_sided_above(quantity, method, level),
        }
    }

    fn rows(&self) -> usize {
        self.model
            .likelihood()
            .margins()
            .map(|measured| measured.data.times.len())
            .sum()
    }

    fn has_masked_modes(&self) -> bool {
        let is_competing = |family: &AnyFamily| {
            family
                .composite()
                .is_some_and(|composite| composite.form == Form::Competing)
        };
        self.model.has_unnamed_flaws() && self.model.families().iter().any(is_competing)
    }

    /// It is sampled once for each fit, however many quantities are asked for.
    fn default_posterior(&self) -> Result<&Posterior> {
        let kept = self
            .default_posterior
            .get_or_init(|| Arc::new(self.sample_default_posterior()));
        let outcome = kept
            .downcast_ref::<Result<Posterior>>()
            .expect("nothing else is kept there");
        outcome.as_ref().map_err(Clone::clone)
    }

    fn sample_default_posterior(&self) -> Result<Posterior> {
        let model = self
            .model
            .changed(|specification| specification.constraints.spacings = false)?;
        let settings = match model.batches().is_some() || self.rows() > MANY_ROWS {
            true => Mcmc::new().draws(FEWER_DRAWS),
            false => Mcmc::new(),
        };
        let posterior = Posterior::new(model, &Priors::new(), &settings)?;
        let r_hats = posterior
            .parameters()
            .into_iter()
            .map(|draws| draws.diagnostics().r_hat);
        ensure!(
            r_hats
                .into_iter()
                .all(|r_hat| r_hat.is_some_and(|r_hat| r_hat < MOST_R_HAT)),
            Numerical,
            advice = [Advice::StatePriors],
            "the data say too little about this family's parameters for any bound to be trusted: \
             fix one of them, or fit a family with fewer"
        );
        Ok(posterior)
    }
}

/// How much of an answer is wanted. A simulated interval takes twice as long as the bound.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Parts {
    BoundAlone,
    All,
}
