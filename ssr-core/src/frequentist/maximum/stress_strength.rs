//! The fit of a model that has an R.

use super::fit::Fit;
use crate::data::Stored;
use crate::error::{Advice, Result, ensure, error};
use crate::family::Distribution;
use crate::frequentist::Interval;
use crate::interference::Interference;
use crate::model::{Bounds, Quantity};
use crate::numeric::special::logistic;
use serde::{Deserialize, Serialize};
use std::fmt;

/// The fit of a stress-strength model: R, and everything that a [`Fit`] has.
///
/// ```
/// use ssr_core::{Interval, Normal, StressStrength, sample};
/// let model = StressStrength::new().strength(Normal, &sample![48, 50, 53, 55]?).fixed_stress(40.0);
/// let fit = model.fit()?;
/// assert!(fit.lower_bound(Interval::Calibrated, 0.95)? < fit.reliability());
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// The two fitted distributions can be taken as known.
///
/// ```
/// # use ssr_core::*;
/// let fit = StressStrength::new().strength(Exponential, &sample![2, 4]?).stress(Exponential, &sample![0.5, 1.5]?).fit()?;
/// assert!((fit.interference()?.reliability() - 0.75).abs() < 1e-6);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct StressStrengthFit {
    #[serde(flatten)]
    fit: Fit,
    logit: f64,
    logit_error: f64,
}

impl StressStrengthFit {
    pub(crate) fn new(fit: Fit) -> Result<Self> {
        let found = fit.link_with_error(&Quantity::reliability().resolve(fit.model())?);
        let (logit, logit_error) = found.map_err(|_| {
            error!(
                Numerical,
                advice = [Advice::UsePosterior],
                "R cannot be told from 0 or 1 for these fits: check that the strength and the \
                 stress have the same unit. If a fitted threshold or end point keeps them apart, \
                 choose a family without one"
            )
        })?;
        Ok(Self {
            fit,
            logit,
            logit_error,
        })
    }

    /// The fit at the second-highest peak of the likelihood.
    ///
    /// # Errors
    /// If the search found only one peak.
    pub fn second_peak(&self) -> Result<Self> {
        Self::new(self.fit.second_peak()?)
    }

    /// The estimate of R = P(stress < strength).
    ///
    /// ```
    /// # use ssr_core::*;
    /// let (x, y) = (sample![2, 4]?, sample![0.5, 1.5]?);
    /// let model = StressStrength::new().strength(Exponential, &x).stress(Exponential, &y);
    /// let fit = model.fit()?;
    /// assert!((fit.reliability() - 0.75).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn reliability(&self) -> f64 {
        logistic(self.logit)
    }

    /// The estimate of 1 - R, with its digits kept when it is tiny.
    pub fn failure_probability(&self) -> f64 {
        logistic(-self.logit)
    }

    /// The delta-method standard error of R.
    pub fn standard_error(&self) -> f64 {
        self.logit_error * self.reliability() * self.failure_probability()
    }

    /// A two-sided confidence interval for R.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let (x, y) = (sample![2, 4]?, sample![0.5, 1.5]?);
    /// let model = StressStrength::new().strength(Exponential, &x).stress(Exponential, &y);
    /// let fit = model.fit()?;
    /// assert!(fit.interval(Interval::Calibrated, 0.95)?.contains(0.75));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Fit::interval_of`].
    pub fn interval(&self, method: Interval, level: f64) -> Result<Bounds> {
        self.interval_of(&Quantity::reliability(), method, level)
    }

    /// The value that R exceeds with this confidence.
    ///
    /// ```
    /// use ssr_core::{Exponential, Interval, StressStrength, sample};
    /// // With one value each, the odds of R are 19 times too large in one test of twenty.
    /// let model = StressStrength::new().strength(Exponential, &sample![19]?).stress(Exponential, &sample![1]?);
    /// assert!((model.fit()?.lower_bound(Interval::Calibrated, 0.95)? - 0.5).abs() < 1e-9);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Fit::interval_of`].
    pub fn lower_bound(&self, method: Interval, level: f64) -> Result<f64> {
        self.lower_bound_of(&Quantity::reliability(), method, level)
    }

    /// The fitted strength.
    pub fn strength(&self) -> Distribution {
        self.distribution()
    }

    /// The fitted stress.
    pub fn stress(&self) -> Distribution {
        self.model.structure().law.margins()[1].distribution(&self.free)
    }

    /// The two fitted distributions together.
    ///
    /// # Errors
    /// As [`Interference::new`].
    pub fn interference(&self) -> Result<Interference> {
        match self.model.structure().law.dependent() {
            Some(law) => Interference::dependent(
                &self.strength(),
                &self.stress(),
                law.copula,
                law.theta.value(&self.free),
            ),
            None => Interference::new(&self.strength(), &self.stress()),
        }
    }
}

impl std::ops::Deref for StressStrengthFit {
    type Target = Fit;

    fn deref(&self) -> &Fit {
        &self.fit
    }
}

impl AsRef<Fit> for StressStrengthFit {
    fn as_ref(&self) -> &Fit {
        &self.fit
    }
}

impl Stored for StressStrengthFit {
    const KIND: &'static str = "stress_strength_fit";

    fn check(&self) -> Result<()> {
        self.fit.check()?;
        ensure!(
            self.distributions().len() == 2,
            InvalidInput,
            "a stress-strength fit needs two samples"
        );
        Ok(())
    }
}

impl fmt::Debug for StressStrengthFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "StressStrengthFit({}, R = {})",
            self.model,
            self.reliability()
        )
    }
}
