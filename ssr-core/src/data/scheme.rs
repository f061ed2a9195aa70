//! Censoring schemes.

use super::observations::Observations;
use super::progressive::Clock;
use super::record::Record;
use super::selection::Selection;
use crate::error::{Result, check_positive, ensure, error, limits, short};
use serde::{Deserialize, Serialize};
use std::fmt;

/// The rule by which a life test is watched and stopped. Its numbers are checked when it meets a
/// sample size.
///
/// ```
/// use ssr_core::{Sample, Scheme};
/// let lives = Sample::complete(&[0.5, 1.2, 1.9, 4.0])?;
/// assert_eq!(lives.censor(&Scheme::type_ii(2))?.censored(), 2);
/// assert_eq!(lives.censor(&Scheme::periodic(1.0, 3))?.records()[1].count, 2);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// Any scheme can be simulated.
///
/// ```
/// # use ssr_core::*;
/// let life = Exponential.with(&[("rate", 1.0)])?;
/// for scheme in [Scheme::upper_records(), Scheme::upper_records_with_trials(), Scheme::lower_records(), Scheme::lower_records_with_trials()] {
///     assert!(Exponential.fit(&life.simulate(6, &scheme, 1)?)?.parameter("rate")? > 0.0);
/// }
/// for scheme in [Scheme::ranked_sets(3), Scheme::inspections(&[0.5, 1.0, 2.0]), Scheme::complete().in_groups_of(4)] {
///     assert!((Exponential.fit(&life.simulate(600, &scheme, 1)?)?.parameter("rate")? - 1.0).abs() < 0.15);
/// }
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Scheme {
    #[serde(flatten)]
    kind: SchemeKind,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) rounding: Option<Rounding>,
    /// The value that every unit survived before it was observed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) entry: Option<f64>,
    /// The value above which no unit is observed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) ceiling: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) clock: Option<Clock>,
    /// The units in each group, if a group leaves the test at its first failure.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) group_size: Option<usize>,
}

/// Values are recorded as the nearest of `origin`, `origin ± step`, ….
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rounding {
    pub step: f64,
    pub origin: f64,
}

impl Rounding {
    pub fn nearest(&self, x: f64) -> f64 {
        self.origin + self.step * ((x - self.origin) / self.step).round()
    }

    /// The interval of values that are recorded as this one. Neighbours share an end to the last bit.
    pub fn around(&self, x: f64) -> (f64, f64) {
        let steps = ((x - self.origin) / self.step).round();
        (
            self.origin + self.step * (steps - 0.5),
            self.origin + self.step * (steps + 0.5),
        )
    }

    /// An exact row as the interval that its rounded value stands for.
    pub fn blur(&self, record: Record) -> Record {
        if !record.is_exact() {
            return record;
        }
        let (lower, upper) = self.around(record.lower);
        Record {
            lower,
            upper,
            ..record
        }
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum SchemeKind {
    Complete,
    Arbitrary,
    #[serde(rename = "type_1")]
    TypeI {
        time: f64,
    },
    #[serde(rename = "type_2")]
    TypeII {
        failures: usize,
    },
    Hybrid {
        failures: usize,
        time: f64,
    },
    #[serde(rename = "hybrid_type_2")]
    HybridTypeII {
        failures: usize,
        time: f64,
    },
    Progressive {
        removed: Vec<usize>,
    },
    ProgressiveStart {
        failures: usize,
    },
    ProgressiveEven {
        failures: usize,
    },
    Inspections {
        times: Vec<f64>,
    },
    Periodic {
        every: f64,
        count: usize,
    },
    /// The units are chosen by their ranks.
    Selected {
        by: Selection,
    },
    /// Any mixture of intervals and entries that follows no rule.
    Mixed,
}

/// A scheme worked out for a number of units.
#[derive(Clone)]
pub(crate) enum Rule {
    /// Stop at a number of failures or at a time, whichever comes first, or last if `later`.
    Stop {
        failures: usize,
        time: f64,
        later: bool,
    },
    /// Remove this many survivors at each failure.
    Remove(Vec<usize>),
    /// Look at the units at these times, and stop at the last.
    Inspect(Vec<f64>),
    Select(Selection),
}

impl Scheme {
    fn of(kind: SchemeKind) -> Self {
        Self {
            kind,
            rounding: None,
            entry: None,
            ceiling: None,
            clock: None,
            group_size: None,
        }
    }

    pub(super) fn selected(by: Selection) -> Self {
        Self::of(SchemeKind::Selected { by })
    }

    pub(super) fn selection(&self) -> Option<&Selection> {
        match &self.kind {
            SchemeKind::Selected { by } => Some(by),
            _ => None,
        }
    }

    /// Wait until every unit has failed.
    pub fn complete() -> Self {
        Self::of(SchemeKind::Complete)
    }

    /// Stop at a fixed time.
    pub fn type_i(time: f64) -> Self {
        Self::of(SchemeKind::TypeI { time })
    }

    /// Stop at a fixed number of failures.
    pub fn type_ii(failures: usize) -> Self {
        Self::of(SchemeKind::TypeII { failures })
    }

    /// Type-I hybrid: stop at this many failures or at this time, whichever comes first.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let x = sample![1, 2, 3, 4, 10]?;
    /// assert_eq!(x.censor(&Scheme::hybrid(2, 3.5))?.failures(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn hybrid(failures: usize, time: f64) -> Self {
        Self::of(SchemeKind::Hybrid { failures, time })
    }

    /// Type-II hybrid: stop at this many failures or at this time, whichever comes last.
    pub fn hybrid_type_ii(failures: usize, time: f64) -> Self {
        Self::of(SchemeKind::HybridTypeII { failures, time })
    }

    /// Progressive Type-II: remove `removed[i]` random survivors at failure `i`.
    pub fn progressive(removed: &[usize]) -> Self {
        Self::of(SchemeKind::Progressive {
            removed: removed.to_vec(),
        })
    }

    /// Progressive with every removal at the last failure, which is plain Type-II censoring.
    pub fn progressive_end(failures: usize) -> Self {
        Self::type_ii(failures)
    }

    /// Progressive with every removal at the first failure.
    pub fn progressive_start(failures: usize) -> Self {
        Self::of(SchemeKind::ProgressiveStart { failures })
    }

    /// Progressive with the removals spread as evenly as whole numbers allow.
    pub fn progressive_even(failures: usize) -> Self {
        Self::of(SchemeKind::ProgressiveEven { failures })
    }

    /// Inspect the units at these times. A failure is known only to lie between two inspections.
    pub fn inspections(times: &[f64]) -> Self {
        Self::of(SchemeKind::Inspections {
            times: times.to_vec(),
        })
    }

    /// Inspect the units `count` times, at equal intervals of `every`.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let x = sample![1, 2, 3, 4, 10]?;
    /// assert_eq!(x.censor(&Scheme::periodic(2.5, 2))?.censored(), 1);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn periodic(every: f64, count: usize) -> Self {
        Self::of(SchemeKind::Periodic { every, count })
    }

    /// The same test, with each failure recorded as the nearest multiple of `step`.
    pub fn rounded_to(&self, step: f64) -> Self {
        Self {
            rounding: Some(Rounding { step, origin: 0.0 }),
            ..self.clone()
        }
    }

    /// The same test, of units that have all survived a proof test at `entry`.
    pub fn truncated_below(&self, entry: f64) -> Self {
        Self {
            entry: Some(entry),
            ..self.clone()
        }
    }

    /// Whether the censoring belongs to one observed sample, and follows no rule.
    pub(crate) fn is_arbitrary(&self) -> bool {
        matches!(self.kind, SchemeKind::Arbitrary | SchemeKind::Mixed)
    }

    pub(super) fn mixed() -> Self {
        Self::of(SchemeKind::Mixed)
    }

    pub(super) fn inferred(data: &Observations) -> Self {
        if !data.is_plain() {
            // Survivors at the last inspection show that no later one was planned.
            let has_survivors = data.failures < data.units;
            let ends = data
                .general
                .iter()
                .flat_map(|record| [record.lower, record.upper]);
            let mut times: Vec<f64> = ends.filter(|&end| end != 0.0 && end.is_finite()).collect();
            times.sort_unstable_by(f64::total_cmp);
            times.dedup();
            let inspected = has_survivors
                && times.len() <= limits::INSPECTIONS
                && !times.is_empty()
                && data.general.iter().all(|record| {
                    record.entry.is_none() && !record.has_ceiling() && is_inspected(record, &times)
                });
            Self::of(if inspected {
                SchemeKind::Inspections { times }
            } else {
                SchemeKind::Mixed
            })
        } else if data.is_complete() {
            Self::complete()
        } else if data.censored.last() != Some(&(data.units - data.failures)) {
            Self::of(SchemeKind::Arbitrary)
        } else if data.last_failure() == Some(data.last_time()) {
            Self::type_ii(data.failures as usize)
        } else {
            Self::type_i(data.last_time())
        }
    }

    pub(super) fn scaled(&self, factor: f64) -> Self {
        let mut scheme = self.clone();
        match &mut scheme.kind {
            SchemeKind::TypeI { time }
            | SchemeKind::Hybrid { time, .. }
            | SchemeKind::HybridTypeII { time, .. } => *time *= factor,
            SchemeKind::Periodic { every, .. } => *every *= factor,
            SchemeKind::Inspections { times } => times.iter_mut().for_each(|time| *time *= factor),
            _ => {}
        }
        if let Some(rounding) = &mut scheme.rounding {
            rounding.step *= factor;
            rounding.origin *= factor;
        }
        scheme.entry = self.entry.map(|entry| entry * factor);
        scheme.ceiling = self.ceiling.map(|ceiling| ceiling * factor);
        scheme.clock = self.clock.map(|clock| Clock {
            time: clock.time * factor,
            ..clock
        });
        scheme
    }

    /// Whether the number of failures is set beforehand.
    pub(crate) fn fixes_failures(&self) -> bool {
        self.clock.is_none_or(|clock| !clock.ends_test)
            && matches!(
                self.kind,
                SchemeKind::Selected {
                    by: Selection::Records {
                        with_trials: false,
                        ..
                    }
                } | SchemeKind::Complete
                    | SchemeKind::TypeII { .. }
                    | SchemeKind::Progressive { .. }
                    | SchemeKind::ProgressiveStart { .. }
                    | SchemeKind::ProgressiveEven { .. }
            )
    }

    fn inspection_rule(times: Vec<f64>) -> Result<Rule> {
        limits::check(
            "the number of inspections",
            times.len(),
            1,
            limits::INSPECTIONS,
        )?;
        ensure!(
            times.iter().all(|time| time.is_finite()) && times.is_sorted_by(|a, b| a < b),
            InvalidInput,
            "the inspection times are not finite and increasing: list each once, in order"
        );
        Ok(Rule::Inspect(times))
    }

    /// Checks the rounding and the entry.
    pub(super) fn check_recording(&self) -> Result<()> {
        self.rounding.map_or(Ok(()), |rounding| {
            check_positive("the step of the rounding", rounding.step)
        })?;
        let first_look = match &self.kind {
            SchemeKind::TypeI { time } | SchemeKind::Hybrid { time, .. } => *time,
            SchemeKind::Periodic { every, .. } => *every,
            SchemeKind::Inspections { times } => times.first().copied().unwrap_or(f64::INFINITY),
            _ => f64::INFINITY,
        };
        ensure!(
            self.entry
                .is_none_or(|entry| entry.is_finite() && entry < first_look),
            InvalidInput,
            "the units cannot enter a test that is {self}: give a finite entry before its first \
             time"
        );
        Ok(())
    }

    pub(crate) fn rule(&self, units: usize) -> Result<Rule> {
        let rule = self.plain_rule(units)?;
        self.check_modifiers(&rule, units)?;
        Ok(rule)
    }

    fn plain_rule(&self, units: usize) -> Result<Rule> {
        limits::check(
            "the number of units",
            units,
            1,
            usize::try_from(limits::UNITS).unwrap_or(usize::MAX),
        )?;
        self.check_recording()?;
        let count = |failures: usize| {
            ensure!(
                (1..=units).contains(&failures),
                InvalidInput,
                "the scheme waits for {failures} failures among {units} units: choose from 1 to \
                 {units}"
            );
            Ok(failures)
        };
        let listed = |failures: usize| {
            limits::check(
                "the number of failures",
                count(failures)?,
                1,
                limits::SIMULATED_UNITS as usize,
            )?;
            Ok(units - failures)
        };
        let stop = |failures: usize, time: Option<f64>, later: bool| {
            time.map_or(Ok(()), |time| check_positive("the scheme's time", time))?;
            Ok(Rule::Stop {
                failures: count(failures)?,
                time: time.unwrap_or(f64::INFINITY),
                later,
            })
        };
        match self.kind {
            SchemeKind::Complete => stop(units, None, false),
            SchemeKind::TypeI { time } => stop(units, Some(time), false),
            SchemeKind::TypeII { failures } => stop(failures, None, false),
            SchemeKind::Hybrid { failures, time } => stop(failures, Some(time), false),
            SchemeKind::HybridTypeII { failures, time } => stop(failures, Some(time), true),
            SchemeKind::ProgressiveStart { failures } => listed(failures).map(|spare| {
                Rule::Remove(
                    (0..failures)
                        .map(|i| if i == 0 { spare } else { 0 })
                        .collect(),
                )
            }),
            SchemeKind::ProgressiveEven { failures } => listed(failures).map(|spare| {
                let by = |i: usize| (i as u128 * spare as u128 / failures as u128) as usize;
                Rule::Remove((0..failures).map(|i| by(i + 1) - by(i)).collect())
            }),
            SchemeKind::Progressive { ref removed } => {
                let total = removed
                    .iter()
                    .fold(removed.len(), |sum, &r| sum.saturating_add(r));
                ensure!(
                    total == units,
                    InvalidInput,
                    "the failures and removals add up to {total}, but there are {units} units: \
                     make them agree"
                );
                Ok(Rule::Remove(removed.clone()))
            }
            SchemeKind::Inspections { ref times } => Self::inspection_rule(times.clone()),
            SchemeKind::Periodic { every, count } => {
                check_positive("the time between inspections", every)?;
                limits::check("the number of inspections", count, 1, limits::INSPECTIONS)?;
                Self::inspection_rule((1..=count).map(|i| every * i as f64).collect())
            }
            SchemeKind::Selected { ref by } => by.check(units).map(|()| Rule::Select(by.clone())),
            SchemeKind::Arbitrary | SchemeKind::Mixed => Err(error!(
                NotApplicable,
                "arbitrary censoring belongs to one observed sample and cannot be applied to \
                 another: choose a scheme such as Scheme::type_i(time)"
            )),
        }
    }

    pub(super) fn could_produce(&self, data: &Observations) -> Result<bool> {
        let (seen, end) = (data.failures as usize, data.last_time());
        let rule = self.rule(self.size_of(data))?;
        if let Some(size) = self.group_size {
            let of_groups = Self {
                group_size: None,
                ..self.clone()
            };
            return super::progressive::as_groups(data, size)
                .map_or(Ok(false), |groups| of_groups.could_produce(&groups));
        }
        if let Rule::Select(by) = &rule {
            return Ok(by.could_produce(data));
        }
        let is_recorded_so = |record: &Record| {
            let has_intervals = self.rounding.is_some() || matches!(rule, Rule::Inspect(_));
            record.entry == self.entry
                && record.ceiling == self.ceiling.unwrap_or(f64::INFINITY)
                && (record.is_right_censored() || record.is_interval() == has_intervals)
        };
        if !data.records().all(|record| is_recorded_so(&record)) {
            return Ok(false);
        }
        Ok(match rule {
            Rule::Inspect(times) => data.records().all(|record| is_inspected(&record, &times)),
            Rule::Stop {
                failures,
                time,
                later,
            } => {
                let at_end = data.censored.last() == Some(&(data.units - data.failures));
                let by_count = seen == failures && data.last_failure() == Some(end);
                let by_time = end == time || (data.is_complete() && end < time);
                at_end
                    && if later {
                        (by_count && end >= time) || (by_time && seen >= failures)
                    } else {
                        (by_count && end <= time) || (by_time && seen <= failures)
                    }
            }
            Rule::Select(_) => false,
            Rule::Remove(planned) if self.clock.is_some() => {
                let mut failures = data
                    .rows()
                    .flat_map(|(x, failed, _)| std::iter::repeat_n(x, failed as usize));
                let rows = super::progressive::run(&planned, self.clock, &mut |_, _| {
                    failures.next().unwrap_or(f64::INFINITY)
                });
                Observations::from_rows(rows) == *data
            }
            Rule::Remove(removed) => {
                let mut removed = removed.iter();
                let mut agrees = |(_, failed, censored): (f64, f64, f64)| {
                    removed.by_ref().take(failed as usize).sum::<usize>() == censored as usize
                };
                data.rows().all(&mut agrees)
            }
        })
    }
}

/// Whether inspections at these times could give the row.
fn is_inspected(record: &Record, times: &[f64]) -> bool {
    // Multiples of a period are rounded, so they need not equal the times that a user types.
    let close = |a: f64, b: f64| (a - b).abs() <= 1e-12 * b.abs();
    let next = times.partition_point(|&time| time < record.upper && !close(record.upper, time));
    let starts_right = match next.checked_sub(1) {
        Some(previous) => close(record.lower, times[previous]),
        None => record.lower <= record.entry.unwrap_or(0.0) && !record.is_exact(),
    };
    starts_right
        && times.get(next).map_or(record.is_right_censored(), |&time| {
            close(record.upper, time)
        })
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind.fmt(f)?;
        if let Some(Clock { time, ends_test }) = self.clock {
            write!(
                f,
                ", {} (T = {time})",
                if ends_test { "hybrid" } else { "adaptive" }
            )?;
        }
        if let Some(size) = self.group_size {
            write!(f, ", first failures in groups of {size}")?;
        }
        if let Some(ceiling) = self.ceiling {
            write!(f, ", truncated above {ceiling}")?;
        }
        if let Some(rounding) = self.rounding {
            write!(f, ", rounded to {}", short(rounding.step))?;
        }
        self.entry
            .map_or(Ok(()), |entry| write!(f, ", truncated below {entry}"))
    }
}

impl fmt::Display for SchemeKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SchemeKind::Complete => write!(f, "complete"),
            SchemeKind::Selected { by } => by.fmt(f),
            SchemeKind::Mixed => write!(f, "intervals or late entries"),
            SchemeKind::Inspections { times } if times.len() == 1 => write!(f, "one inspection"),
            SchemeKind::Inspections { times } => write!(f, "{} inspections", times.len()),
            SchemeKind::Periodic { every, count } => {
                write!(f, "inspected every {every}, {count} times")
            }
            SchemeKind::Arbitrary => write!(f, "right-censored"),
            SchemeKind::TypeI { time } => write!(f, "Type-I (T = {time})"),
            SchemeKind::TypeII { failures } => write!(f, "Type-II (r = {failures})"),
            SchemeKind::Hybrid { failures, time } => {
                write!(f, "hybrid (r = {failures}, T = {time})")
            }
            SchemeKind::HybridTypeII { failures, time } => {
                write!(f, "Type-II hybrid (r = {failures}, T = {time})")
            }
            SchemeKind::Progressive { removed } => write!(f, "progressive (r = {})", removed.len()),
            SchemeKind::ProgressiveStart { failures } => {
                write!(f, "progressive, at the start (r = {failures})")
            }
            SchemeKind::ProgressiveEven { failures } => {
                write!(f, "progressive, even (r = {failures})")
            }
        }
    }
}

impl fmt::Debug for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
