//! Progressive tests that also watch a clock, and tests of groups.

use super::scheme::Rule;
use super::{Observations, Sample, Scheme};
use crate::error::{Result, check_positive, ensure, limits};
use serde::{Deserialize, Serialize};

/// A time after which a progressive test makes no more removals.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Clock {
    pub time: f64,
    /// Whether the test stops then. If not, it waits for all its failures.
    pub ends_test: bool,
}

/// The rows (value, failed, censored) of a progressive test. `next` gives the next failure, from the number of
/// units that have just been removed and the number now on test.
pub(crate) fn run(
    planned: &[usize],
    clock: Option<Clock>,
    next: &mut dyn FnMut(usize, usize) -> f64,
) -> Vec<(f64, f64, f64)> {
    let mut alive = planned.len() + planned.iter().sum::<usize>();
    let mut removed = 0;
    let mut rows = Vec::with_capacity(planned.len());
    for (number, &count) in planned.iter().enumerate() {
        let failure = next(removed, alive);
        removed = match clock.filter(|clock| failure > clock.time) {
            Some(Clock {
                time,
                ends_test: true,
            }) => {
                rows.push((time, 0.0, alive as f64));
                break;
            }
            _ if number + 1 == planned.len() => alive - 1,
            Some(_) => 0,
            None => count,
        };
        alive -= 1 + removed;
        rows.push((failure, 1.0, removed as f64));
    }
    rows
}

/// The rows of units, from those of their groups. A group's other units are censored at its first failure.
pub(crate) fn as_units(groups: &Observations, size: usize) -> Observations {
    let size = size as f64;
    Observations::from_rows(
        groups
            .rows()
            .map(|(x, failed, censored)| (x, failed, size * (failed + censored) - failed))
            .collect(),
    )
}

/// The reverse, if the units leave in whole groups.
pub(super) fn as_groups(units: &Observations, size: usize) -> Option<Observations> {
    let row = |(x, failed, censored): (f64, f64, f64)| {
        let left = (failed + censored) / size as f64 - failed;
        (left >= 0.0 && left.fract() == 0.0).then_some((x, failed, left))
    };
    units
        .rows()
        .map(row)
        .collect::<Option<_>>()
        .filter(|_| units.is_plain())
        .map(Observations::from_rows)
}

impl Scheme {
    /// Adaptive progressive Type-II: this progressive test, except that after `time` no unit is removed until the
    /// last failure. The number of failures stays fixed, and the test ends sooner.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let seen = Sample::progressive(&[1.0, 3.0, 4.0], &[1, 0, 2])?;
    /// assert!(seen.observed_under(&Scheme::progressive(&[1, 1, 1]).adaptive(2.0)).is_ok());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn adaptive(&self, time: f64) -> Self {
        let mut scheme = self.clone();
        scheme.clock = Some(Clock {
            time,
            ends_test: false,
        });
        scheme
    }

    /// Progressive hybrid: this progressive test, stopped at `time` if it has not ended by then.
    pub fn stopped_at(&self, time: f64) -> Self {
        let mut scheme = self.clone();
        scheme.clock = Some(Clock {
            time,
            ends_test: true,
        });
        scheme
    }

    /// First-failure: the same test of groups of `size` units, each of which leaves at its first failure.
    /// The scheme's numbers, and the size of a simulated sample, then count groups.
    pub fn in_groups_of(&self, size: usize) -> Self {
        let mut scheme = self.clone();
        scheme.group_size = Some(size);
        scheme
    }

    /// A complete sample from the units whose value is at or below `ceiling`.
    pub fn truncated_above(&self, ceiling: f64) -> Self {
        let mut scheme = self.clone();
        scheme.ceiling = Some(ceiling);
        scheme
    }

    /// Refuses a clock, groups or a ceiling where the rule has no place for them.
    pub(super) fn check_modifiers(&self, rule: &Rule, units: usize) -> Result<()> {
        if let Some(clock) = self.clock {
            check_positive("the scheme's time", clock.time)?;
            ensure!(
                matches!(rule, Rule::Remove(_)),
                InvalidInput,
                "only a progressive test can be adaptive or stopped: start from \
                 Scheme::progressive, or use Scheme::hybrid"
            );
        }
        if let Some(size) = self.group_size {
            limits::check(
                "the size of a group",
                size,
                1,
                limits::SIMULATED_UNITS as usize,
            )?;
            ensure!(
                matches!(rule, Rule::Stop { .. } | Rule::Remove(_)),
                InvalidInput,
                "groups need a test in which each failure is seen: start from Scheme::progressive \
                 or Scheme::complete"
            );
        }
        if let Some(ceiling) = self.ceiling {
            let is_complete = matches!(*rule, Rule::Stop { failures, time: f64::INFINITY, .. } if failures == units)
                && self.group_size.is_none();
            ensure!(
                is_complete,
                InvalidInput,
                "only a complete sample can be truncated above: start from Scheme::complete"
            );
            ensure!(
                ceiling.is_finite() && self.entry.is_none_or(|entry| entry < ceiling),
                InvalidInput,
                "the sample cannot be truncated above {ceiling}: give a finite value, above any \
                 entry"
            );
        }
        let is_altered = self.rounding.is_some() || self.entry.is_some();
        ensure!(
            !(is_altered && matches!(rule, Rule::Select(_))),
            InvalidInput,
            "records and ranked sets cannot be rounded or truncated: use the scheme as it is"
        );
        Ok(())
    }
}

impl Sample {
    /// A progressive first-failure test: the first failures of groups of `group_size` units, and the further groups
    /// that were removed at each.
    ///
    /// ```
    /// assert_eq!(ssr_core::Sample::first_failures(&[1.9, 2.1], &[2, 0], 3)?.units(), 12);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Sample::progressive`], or if the size is zero.
    pub fn first_failures(failures: &[f64], removed: &[usize], group_size: usize) -> Result<Self> {
        Self::progressive(failures, removed)?.of_groups(group_size)
    }

    /// Declares that each row is a group of this many units, of which only the first to fail is seen.
    ///
    /// # Errors
    /// If the size is zero, or the rows have intervals or entries.
    pub fn of_groups(&self, size: usize) -> Result<Self> {
        limits::check(
            "the size of a group",
            size,
            1,
            limits::SIMULATED_UNITS as usize,
        )?;
        ensure!(
            self.data().is_plain() && self.scheme().group_size.is_none(),
            NotApplicable,
            "first failures must be exact or right-censored, and not in groups already: give one \
             row for each group"
        );
        let records: Vec<_> = as_units(self.data(), size).records().collect();
        let scheme = if self.scheme().is_arbitrary() {
            self.scheme().clone()
        } else {
            self.scheme().in_groups_of(size)
        };
        self.with_records(&records, scheme)
    }

    /// Declares that a unit whose value is above `ceiling` could not have been in the sample, as when only the
    /// units that have failed by some time are known of.
    ///
    /// # Errors
    /// If a value is above it.
    pub fn truncated_above(&self, ceiling: f64) -> Result<Self> {
        let records: Vec<_> = self
            .data()
            .records()
            .map(|record| record.truncated_above(ceiling.min(record.ceiling)))
            .collect();
        let scheme = self.scheme().truncated_above(ceiling);
        let is_usable = scheme.rule(self.units()).is_ok() && !self.data().has_ceilings();
        ensure!(
            !ceiling.is_nan(),
            InvalidInput,
            "the ceiling is NaN: give a number"
        );
        self.with_records(&records, if is_usable { scheme } else { Scheme::mixed() })
    }
}
