//! The bound to quote: the one with which a fit's table leads.

use crate::bayes::{Mcmc, Posterior, Priors};
use crate::error::{Error, Result, WarningKind, check_probability, ensure, error};
use crate::family::{AnyFamily, Form};
use crate::frequentist::{Basis, Fit, Interval};
use crate::model::{Bounds, Quantity};

/// A posterior of more rows than this takes too long for a default display.
const MOST_ROWS: usize = 4000;

/// A method whose bounds have been shown to hold for a kind of model, and that is quick for it.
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
    /// where the likelihood is far from normal, and many simulated tests would have no fit.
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
    /// The method with which this fit's table leads. The model decides, and not the clock.
    pub fn headline(&self) -> Option<Headline> {
        if self.is_quick_to_calibrate() {
            return Some(Headline::Calibrated);
        }
        let rows: usize = self
            .model
            .likelihood()
            .margins()
            .map(|own| own.data.times.len())
            .sum();
        (!self.has_simple_families()
            && !self.model.is_own()
            && !self.has_masked_modes()
            && rows <= MOST_ROWS)
            .then_some(Headline::DefaultPosterior)
    }

    /// The interval and the one-sided bound by that method.
    ///
    /// # Errors
    /// If there is no such method, or it fails for these data. The message says what to do.
    pub fn design_bounds(&self, quantity: &Quantity, level: f64) -> Result<DesignBounds> {
        if self.headline() == Some(Headline::Calibrated) {
            let interval = self.interval_of(quantity, Interval::Calibrated, level)?;
            return Ok(DesignBounds {
                interval,
                one_sided: self.design_bound(quantity, level)?,
            });
        }
        check_probability("the level", level)?;
        let posterior = self.default_posterior()?;
        let draws = posterior.draws_of(quantity)?;
        let bounds = |ends| {
            Ok::<_, Error>(Bounds::new(
                quantity,
                "posterior, default priors",
                self.estimate(quantity)?,
                ends,
                level,
            ))
        };
        let (least, most) = self.ask(quantity, |_, target| Ok(target.scale.range()))?;
        let safe_side = if quantity.is_risk() {
            (least, draws.quantile(level)?)
        } else {
            (draws.quantile(1.0 - level)?, most)
        };
        let mut one_sided = bounds(safe_side)?;
        one_sided.warnings.extend(
            posterior
                .early_warnings()
                .iter()
                .filter(|own| own.kind == WarningKind::PriorMatters)
                .cloned(),
        );
        Ok(DesignBounds {
            interval: bounds((
                draws.quantile(0.5 - 0.5 * level)?,
                draws.quantile(0.5 + 0.5 * level)?,
            ))?,
            one_sided,
        })
    }

    /// The one-sided bound alone.
    ///
    /// # Errors
    /// As [`Fit::design_bounds`].
    pub fn design_bound(&self, quantity: &Quantity, level: f64) -> Result<Bounds> {
        match self.headline() {
            Some(Headline::Calibrated) if quantity.is_risk() => {
                self.one_sided_above(quantity, Interval::Calibrated, level)
            }
            Some(Headline::Calibrated) => self.one_sided(quantity, Interval::Calibrated, level),
            _ => Ok(self.design_bounds(quantity, level)?.one_sided),
        }
    }

    /// The A- and B-basis values by that method.
    ///
    /// # Errors
    /// As [`Fit::design_bounds`].
    pub fn design_values(&self) -> Result<Basis> {
        let (a, b) = (
            self.design_bound(&Quantity::life(0.01), 0.95)?,
            self.design_bound(&Quantity::b10(), 0.95)?,
        );
        Ok(Basis {
            a: a.lower,
            b: b.lower,
            method: b.method,
            warnings: b.warnings,
        })
    }

    fn has_masked_modes(&self) -> bool {
        let is_competing = |family: &AnyFamily| {
            family
                .composite()
                .is_some_and(|own| own.form == Form::Competing)
        };
        self.model.has_unnamed_flaws() && self.model.families().iter().any(is_competing)
    }

    fn default_posterior(&self) -> Result<Posterior> {
        /// A quantile to be quoted needs far less agreement between chains than a whole posterior does.
        const MOST_R_HAT: f64 = 1.1;
        ensure!(
            !self.has_masked_modes(),
            NotApplicable,
            "no method has been shown to keep its confidence where the modes of failure are masked: find out the modes, or use a posterior with stated priors"
        );
        self.headline().ok_or_else(|| {
            error!(NotApplicable, "the calibrated bound takes long for this model: ask for it with Interval::Calibrated")
        })?;
        let model = self
            .model
            .changed(|specification| specification.constraints.spacings = false)?;
        let posterior = Posterior::new(model, &Priors::new(), &Mcmc::new())?;
        ensure!(
            posterior.parameters().iter().all(|draws| draws
                .diagnostics()
                .r_hat
                .is_some_and(|r_hat| r_hat < MOST_R_HAT)),
            Numerical,
            "the data say too little about this family's parameters for any bound to be trusted: fix one of them, \
             fit a family with fewer, or use a posterior with stated priors"
        );
        Ok(posterior)
    }
}
