//! An answer, as a value.

use crate::error::{Advice, Error, Result, Warning};
use crate::model::{Bounds, Model, Quantity};

/// The confidence level at which `docs/coverage.md` has measured the bounds.
const MEASURED_LEVEL: f64 = 0.95;

/// How the bound of an [`Answer`] was found.
///
/// ```
/// # use ssr_core::*;
/// let answer = Weibull.fit(&sample![12, 15, 19, 24]?)?.answer(&Quantity::b10(), 0.95)?;
/// assert_eq!(answer.method(), Some(BoundMethod::Calibrated));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BoundMethod {
    /// [`Interval::Calibrated`](crate::Interval::Calibrated).
    Calibrated,
    /// A quantile of the posterior under the default priors, used as a confidence bound.
    DefaultPosterior,
    /// A quantile of the posterior that the user asked for. It is a credible bound.
    Posterior,
    /// The bound that averages over the families which the data allow.
    FamilyAverage,
    /// The value at which a test with no failures becomes too unlikely. For a Weibull this is the Weibayes bound.
    NoFailures,
    /// The tolerance bound of CMH-17 for normal batches that differ.
    BatchAnova,
}

/// Which side of a quantity a one-sided bound is on.
///
/// ```
/// # use ssr_core::*;
/// let fit = Weibull.fit(&sample![12, 15, 19, 24]?)?;
/// assert_eq!(fit.answer(&Quantity::hazard(10.0), 0.95)?.side(), BoundSide::Upper);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoundSide {
    /// The quantity is at least the bound.
    Lower,
    /// The quantity is at most the bound.
    Upper,
}

impl BoundSide {
    /// The side on which an error would be dangerous: above for a risk, and below for anything else.
    pub(crate) fn safe_for(quantity: &Quantity) -> Self {
        if quantity.is_risk() {
            Self::Upper
        } else {
            Self::Lower
        }
    }

    pub(crate) fn end_of(self, bounds: &Bounds) -> f64 {
        match self {
            Self::Lower => bounds.lower,
            Self::Upper => bounds.upper,
        }
    }

    /// The ends of the one-sided interval with this bound, for a quantity that has this range.
    pub(crate) fn ends(self, bound: f64, (least, most): (f64, f64)) -> (f64, f64) {
        match self {
            Self::Lower => (bound, most),
            Self::Upper => (least, bound),
        }
    }
}

/// Whether simulation has shown how often a kind of bound holds.
///
/// ```
/// # use ssr_core::*;
/// let fit = Weibull.fit(&sample![12, 15, 19, 24]?)?;
/// assert_eq!(fit.answer(&Quantity::b10(), 0.9)?.coverage(), Coverage::MeasuredAtAnotherLevel);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coverage {
    /// It has been measured for this kind of model, at this level.
    Measured,
    /// It has been measured for this kind of model at 95% alone.
    MeasuredAtAnotherLevel,
    /// It has not been measured.
    NotMeasured,
}

impl Model {
    /// Whether the coverage of this model's bounds has been measured at this confidence level.
    pub fn coverage(&self, level: f64) -> Coverage {
        match (self.has_measured_coverage(), level == MEASURED_LEVEL) {
            (false, _) => Coverage::NotMeasured,
            (true, false) => Coverage::MeasuredAtAnotherLevel,
            (true, true) => Coverage::Measured,
        }
    }
}

/// All that there is to quote about one quantity: its estimate, its interval, and its bound on the safe side.
///
/// ```
/// # use ssr_core::*;
/// let answer = Exponential.fit(&sample![2, 4]?)?.answer(&Quantity::mean_life(), 0.95)?;
/// // Twice the total time over the mean is chi-square on 4 degrees of freedom, whose 95% point is 9.4877.
/// assert!((answer.limit()? - 12.0 / 9.4877).abs() < 1e-4);
/// assert_eq!(answer.coverage(), Coverage::Measured);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[doc(alias("confidence bound", "tolerance bound", "finding"))]
pub struct Answer {
    pub(crate) quantity: Quantity,
    pub(crate) level: f64,
    pub(crate) side: BoundSide,
    pub(crate) estimate: Option<f64>,
    pub(crate) interval: Option<Bounds>,
    /// The bound with its method, or the reason why there is none.
    pub(crate) bound: Result<(Bounds, BoundMethod)>,
    pub(crate) coverage: Coverage,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) unit: Option<String>,
    pub(crate) setting: Option<String>,
    pub(crate) complement: Option<Box<Answer>>,
}

impl Answer {
    /// An answer with this bound, and as yet no estimate, interval or warnings.
    pub(crate) fn new(
        model: &Model,
        quantity: &Quantity,
        level: f64,
        bound: Result<(Bounds, BoundMethod)>,
    ) -> Self {
        Self {
            quantity: quantity.clone(),
            level,
            side: BoundSide::safe_for(quantity),
            estimate: None,
            interval: None,
            bound,
            coverage: model.coverage(level),
            warnings: Vec::new(),
            unit: quantity.unit_in(model),
            setting: quantity.implied_setting_in(model),
            complement: None,
        }
    }

    /// Keeps every probability in it off zero, where underflow may have put it.
    pub(crate) fn kept_above_zero(mut self) -> Self {
        if self.quantity.is_probability() {
            self.estimate = self.estimate.map(|p| p.max(Bounds::LEAST_PROBABILITY));
            self.interval = self.interval.map(Bounds::kept_above_zero);
            self.bound = self
                .bound
                .map(|(bound, method)| (bound.kept_above_zero(), method));
        }
        self
    }

    /// The answer for one minus this probability. Each of the two then has the other as its complement.
    pub(crate) fn mirrored(&self, quantity: &Quantity) -> Self {
        let original = Self {
            complement: None,
            ..self.clone()
        };
        Self {
            quantity: quantity.clone(),
            side: BoundSide::safe_for(quantity),
            estimate: self.estimate.map(|p| 1.0 - p),
            interval: self
                .interval
                .as_ref()
                .map(|interval| interval.mirrored(quantity)),
            bound: self
                .bound
                .clone()
                .map(|(bound, method)| (bound.mirrored(quantity), method)),
            complement: Some(Box::new(original.clone())),
            ..original
        }
    }

    /// The answer for `quantity`, which is this answer's own or its complement, with the complement filled in.
    pub(crate) fn turned_to(self, quantity: &Quantity) -> Self {
        match quantity.complement() {
            Some(other) if self.quantity == other => self.mirrored(quantity),
            Some(other) => {
                let mirrored = Self {
                    complement: None,
                    ..self.mirrored(&other)
                };
                Self {
                    complement: Some(Box::new(mirrored)),
                    ..self
                }
            }
            None => self,
        }
    }

    /// What was asked for.
    pub fn quantity(&self) -> &Quantity {
        &self.quantity
    }

    /// The confidence level of the interval and of the bound.
    pub fn level(&self) -> f64 {
        self.level
    }

    /// The point estimate. With no failures there is none.
    pub fn estimate(&self) -> Option<f64> {
        self.estimate
    }

    /// The two-sided interval, if both its ends can be found. If there is no bound, this is at best a profile interval, which is often too narrow.
    pub fn interval(&self) -> Option<&Bounds> {
        self.interval.as_ref()
    }

    /// The one-sided interval on the safe side, if a method can be trusted to give one.
    pub fn bound(&self) -> Option<&Bounds> {
        self.bound.as_ref().ok().map(|(bound, _)| bound)
    }

    /// The bound as one number.
    ///
    /// # Errors
    /// If there is no bound. The message says why, and what to do.
    pub fn limit(&self) -> Result<f64> {
        let (bound, _) = self.bound.as_ref().map_err(Error::clone)?;
        Ok(self.side.end_of(bound))
    }

    /// The side of the bound: upper for a risk, and otherwise lower.
    pub fn side(&self) -> BoundSide {
        self.side
    }

    /// How the bound was found. Its own `method` has the details in words.
    pub fn method(&self) -> Option<BoundMethod> {
        self.bound.as_ref().ok().map(|&(_, method)| method)
    }

    /// Whether simulation has shown how often such a bound holds.
    pub fn coverage(&self) -> Coverage {
        self.coverage
    }

    /// The unit of the quantity, if it is that of the data and they state one.
    pub fn unit(&self) -> Option<&str> {
        self.unit.as_deref()
    }

    /// Where in a regression the answer holds, if the quantity itself does not say: "in a new batch", for example.
    pub fn setting(&self) -> Option<&str> {
        self.setting.as_deref()
    }

    /// For a reliability, the same answer for the failure probability, and the reverse. Near 1, only the smaller of
    /// the two keeps its digits.
    pub fn complement(&self) -> Option<&Answer> {
        self.complement.as_deref()
    }

    /// Each caveat that could change the estimate or the bound. The interval keeps those that concern it alone.
    pub fn warnings(&self) -> Vec<Warning> {
        let of_bounds = self
            .bound()
            .or(self.interval())
            .into_iter()
            .flat_map(|bounds| &bounds.warnings);
        let mut all: Vec<Warning> = Vec::new();
        for warning in self.warnings.iter().chain(of_bounds) {
            if !all.contains(warning) {
                all.push(warning.clone());
            }
        }
        all
    }

    /// What can be done about those, or about the lack of a bound.
    pub fn advice(&self) -> Vec<Advice> {
        let warnings = self.warnings();
        let of_error = self.bound.as_ref().err().map_or(&[][..], Error::advice);
        let mut all = Vec::new();
        for advice in of_error
            .iter()
            .chain(warnings.iter().flat_map(Warning::advice))
        {
            if !all.contains(advice) {
                all.push(advice.clone());
            }
        }
        all
    }
}
