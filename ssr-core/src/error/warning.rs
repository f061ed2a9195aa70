//! Cautions that travel with a result.

use crate::error::{Advice, Error, Remark};
use serde::{Deserialize, Serialize};
use std::fmt;

/// A reason to read a result with care.
///
/// ```
/// # use ssr_core::*;
/// let (x, y) = (sample![2, 4]?, sample![0.5, 1.5]?);
/// let model = StressStrength::new().strength(Exponential, &x).stress(Exponential, &y);
/// let fit = model.fit()?;
/// assert!(fit.warnings()[0].message.contains("do not overlap"));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Warning {
    /// The broad cause.
    pub kind: WarningKind,
    /// What happened and what to do about it.
    pub message: String,
    /// The parts of the message, if it has advice.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    advised: Option<Box<Remark>>,
}

/// The broad cause of a [`Warning`].
///
/// ```
/// # use ssr_core::*;
/// let (x, y) = (sample![2, 4]?, sample![0.5, 1.5]?);
/// let model = StressStrength::new().strength(Exponential, &x).stress(Exponential, &y);
/// let fit = model.fit()?;
/// assert_eq!(fit.warnings()[0].kind, WarningKind::Extrapolation);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum WarningKind {
    /// The maximum lies on the edge of the parameter space.
    Boundary,
    /// The likelihood has another peak that is nearly as high.
    SecondPeak,
    /// The result rests on the tails of the families, where there are no data.
    Extrapolation,
    /// Some replicates or fits failed.
    Failures,
    /// R-hat or the effective sample size is poor.
    PoorMixing,
    /// A nearly flat prior puts posterior mass where the likelihood is flat.
    Ridge,
    /// An approximation left the range of its quantity, or is otherwise unreliable.
    Approximation,
    /// The method is known to cover less often than it claims for data like these.
    Optimistic,
    /// The default priors, and not the data alone, decide the result.
    PriorMatters,
    /// A test rejects the family.
    WrongFamily,
    /// Values that were taken to be independent and alike evidently are not.
    Dependence,
    /// The data are too few, or too coarse, for a test of the family.
    Untested,
    /// Other families that the data allow give a much more cautious bound.
    FamilyMatters,
    /// The strength and the stress may be in different units.
    Units,
    /// The text of a model is valid, but may not say what was meant.
    ModelText,
    /// Trajectories of the sampler broke down, so part of the posterior may have been missed.
    Divergences,
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            advised: None,
        }
    }

    /// The same warning with this advice, which its message then ends with.
    pub(crate) fn advise(self, advice: impl Into<Vec<Advice>>) -> Self {
        Self::of(self.kind, Remark::new(self.remark().text, advice))
    }

    pub(crate) fn of(kind: WarningKind, remark: Remark) -> Self {
        Self {
            kind,
            message: remark.to_string(),
            advised: (!remark.advice.is_empty()).then(|| Box::new(remark)),
        }
    }

    /// The advice that the message ends with, as values.
    pub fn advice(&self) -> &[Advice] {
        self.advised.as_ref().map_or(&[], |remark| &remark.advice)
    }

    #[doc(hidden)]
    pub fn remark(&self) -> Remark {
        self.advised
            .as_deref()
            .cloned()
            .unwrap_or_else(|| Remark::new(&self.message, []))
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// The replicates that failed, counted by cause. Its size does not grow with their number.
///
/// ```
/// # use ssr_core::*;
/// let fit = Exponential.fit(&sample![2, 4]?)?;
/// assert_eq!(fit.bootstrap(&Bootstrap::new(100))?.failures().count(), 0);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Failures {
    causes: Vec<(String, usize)>,
}

impl Failures {
    const NAMED_CAUSES: usize = 5;
    const OTHER: &str = "other causes";

    /// How many failed.
    pub fn count(&self) -> usize {
        self.causes
            .iter()
            .map(|cause| cause.1)
            .fold(0, usize::saturating_add)
    }

    /// Each cause with its count. Causes after the first few are pooled.
    pub fn causes(&self) -> &[(String, usize)] {
        &self.causes
    }

    pub(crate) fn record(&mut self, error: &Error) {
        self.add(&error.remark().text, 1);
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        for (cause, count) in &other.causes {
            self.add(cause, *count);
        }
    }

    fn add(&mut self, cause: &str, count: usize) {
        if let Some(known) = self.causes.iter_mut().find(|known| known.0 == cause) {
            known.1 += count;
        } else if self.causes.len() < Self::NAMED_CAUSES || cause == Self::OTHER {
            self.causes.push((cause.to_owned(), count));
        } else {
            self.add(Self::OTHER, count);
        }
    }

    pub(crate) fn warning(&self, total: usize) -> Option<Warning> {
        let failed = self.count();
        let text = || format!("{failed} of {total} replicates failed and are left out: {self}");
        (failed > 0).then(|| Warning::new(WarningKind::Failures, text()))
    }
}

impl fmt::Display for Failures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let causes: Vec<String> = self
            .causes
            .iter()
            .map(|(c, n)| format!("{n} × {c}"))
            .collect();
        f.write_str(&causes.join("; "))
    }
}
