//! One row of data, of any kind.

use crate::error::{Result, ensure};
use serde::{Deserialize, Serialize};

/// What is known about one unit, or about several that fared alike: its value lies above `lower` and
/// at or below `upper`, or equals both.
///
/// ```
/// use ssr_core::{Record, Sample};
/// let sample = Sample::from_records(&[
///     Record::exact(4.2),
///     Record::left_censored(1.0),
///     Record::between(2.0, 3.0).times(5),
///     Record::right_censored(6.0).entered_at(1.5),
/// ])?;
/// assert_eq!((sample.failures(), sample.censored()), (7, 1));
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// A warranty claim is in the data only if it came before the warranty ended.
///
/// ```
/// # use ssr_core::*;
/// Record::exact(8.0).truncated_above(12.0).check()?;
/// assert!(Record::exact(15.0).truncated_above(12.0).check().is_err());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "StoredRecord", from = "StoredRecord")]
#[non_exhaustive]
pub struct Record {
    /// Minus infinity if the value is left-censored.
    pub lower: f64,
    /// Infinity if the value is right-censored.
    pub upper: f64,
    /// How many units the row stands for.
    pub count: usize,
    /// The value at which they came under observation. A unit that had failed earlier would not be
    /// in the data.
    pub entry: Option<f64>,
    /// A unit whose value is above this would not be in the data. It is infinity for most rows.
    pub ceiling: f64,
}

impl Record {
    /// A unit that failed at this value.
    #[inline]
    pub fn exact(value: f64) -> Self {
        Self::between(value, value)
    }

    /// A unit that lasted beyond this value.
    #[inline]
    pub fn right_censored(value: f64) -> Self {
        Self::between(value, f64::INFINITY)
    }

    /// A unit that had failed by this value, or a measurement below a limit of detection.
    #[inline]
    pub fn left_censored(value: f64) -> Self {
        Self::between(f64::NEG_INFINITY, value)
    }

    /// A unit that failed between two values.
    #[inline]
    pub fn between(lower: f64, upper: f64) -> Self {
        Self {
            lower,
            upper,
            count: 1,
            entry: None,
            ceiling: f64::INFINITY,
        }
    }

    /// The row for this many units.
    pub fn times(self, count: usize) -> Self {
        Self { count, ..self }
    }

    /// The row for units that came under observation at this value.
    pub fn entered_at(self, entry: f64) -> Self {
        Self {
            entry: Some(entry),
            ..self
        }
    }

    /// The row for units that are in the data only because their value is at or below this one.
    pub fn truncated_above(self, ceiling: f64) -> Self {
        Self { ceiling, ..self }
    }

    pub(crate) fn has_ceiling(&self) -> bool {
        self.ceiling < f64::INFINITY
    }

    /// Whether the value itself is known.
    #[inline]
    pub fn is_exact(&self) -> bool {
        self.lower == self.upper
    }

    /// Whether the unit was never seen to fail.
    #[inline]
    pub fn is_right_censored(&self) -> bool {
        self.upper == f64::INFINITY
    }

    /// Whether the unit failed at a value that is known only within limits.
    #[inline]
    pub fn is_interval(&self) -> bool {
        !self.is_exact() && !self.is_right_censored()
    }

    /// Whether the row is exact or right-censored, and not truncated.
    pub(crate) fn is_plain(&self) -> bool {
        !self.is_interval() && self.entry.is_none() && !self.has_ceiling()
    }

    /// The row with every value changed by an increasing function.
    pub(crate) fn mapped(&self, f: impl Fn(f64) -> f64) -> Self {
        Self {
            lower: f(self.lower),
            upper: f(self.upper),
            entry: self.entry.map(&f),
            ceiling: f(self.ceiling),
            ..*self
        }
    }

    /// The row without the part of its interval that lies before its entry, or above its ceiling.
    pub(crate) fn after_entry(self) -> Self {
        Self {
            lower: self.entry.map_or(self.lower, |entry| entry.max(self.lower)),
            upper: self.upper.min(self.ceiling),
            ..self
        }
    }

    /// One value to stand for the row, where a rough reading is enough.
    pub(crate) fn typical(&self) -> f64 {
        match (self.lower.is_finite(), self.upper.is_finite()) {
            (true, false) => self.lower,
            _ if self.lower < 0.0 && self.upper > 0.0 => 0.5 * self.upper,
            (true, true) => self.lower.midpoint(self.upper),
            (false, _) => self.upper,
        }
    }

    /// Checks that the row says something, and does not contradict itself.
    ///
    /// # Errors
    /// If an end is NaN, the ends are reversed or both infinite, or the value is not above the entry.
    pub fn check(&self) -> Result<()> {
        let Self { lower, upper, .. } = *self;
        ensure!(
            lower <= upper && (lower.is_finite() || upper.is_finite()),
            InvalidInput,
            "it runs from {lower} to {upper}: give a finite value, or two ends with the lower one \
             first and at most one of them infinite"
        );
        ensure!(
            lower < self.ceiling || (self.is_exact() && lower == self.ceiling),
            InvalidInput,
            "its value, {lower}, is above {}, where the data are truncated, so it could not have \
             been observed: correct it or take it out",
            self.ceiling
        );
        let Some(entry) = self.entry else {
            return Ok(());
        };
        ensure!(
            entry.is_finite()
                && if self.is_interval() {
                    entry < upper
                } else {
                    entry <= lower
                },
            InvalidInput,
            "its value, {}, is not above its entry, {entry}, so it could not have been observed: \
             correct it or take it out",
            if self.is_interval() { upper } else { lower }
        );
        Ok(())
    }
}

/// JSON has no infinity, so an open end is left out.
#[derive(Serialize, Deserialize)]
struct StoredRecord {
    lower: Option<f64>,
    upper: Option<f64>,
    count: usize,
    entry: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    ceiling: Option<f64>,
}

impl From<Record> for StoredRecord {
    fn from(
        Record {
            lower,
            upper,
            count,
            entry,
            ceiling,
        }: Record,
    ) -> Self {
        let finite = |end: f64| end.is_finite().then_some(end);
        Self {
            lower: finite(lower),
            upper: finite(upper),
            count,
            entry,
            ceiling: finite(ceiling),
        }
    }
}

impl From<StoredRecord> for Record {
    fn from(
        StoredRecord {
            lower,
            upper,
            count,
            entry,
            ceiling,
        }: StoredRecord,
    ) -> Self {
        let lower = lower.unwrap_or(f64::NEG_INFINITY);
        Self {
            lower,
            upper: upper.unwrap_or(f64::INFINITY),
            count,
            entry,
            ceiling: ceiling.unwrap_or(f64::INFINITY),
        }
    }
}
