//! Censoring schemes.

use super::Observations;
use crate::error::{check_positive, ensure, error};
use crate::{Result, limits};
use serde::{Deserialize, Serialize};
use std::fmt;

/// The rule by which a life test stops. Its numbers are checked when it meets a sample size.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Scheme(pub(super) Kind);

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(super) enum Kind {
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
}

/// A scheme worked out for a number of units.
#[derive(Clone)]
pub(super) enum Rule {
    /// Stop at a number of failures or at a time, whichever comes first, or last if `later`.
    Stop {
        failures: usize,
        time: f64,
        later: bool,
    },
    /// Remove this many survivors at each failure.
    Remove(Vec<usize>),
}

impl Scheme {
    /// Wait until every unit has failed.
    pub fn complete() -> Self {
        Self(Kind::Complete)
    }

    /// Stop at a fixed time.
    pub fn type_i(time: f64) -> Self {
        Self(Kind::TypeI { time })
    }

    /// Stop at a fixed number of failures.
    pub fn type_ii(failures: usize) -> Self {
        Self(Kind::TypeII { failures })
    }

    /// Type-I hybrid: stop at this many failures or at this time, whichever comes first.
    pub fn hybrid(failures: usize, time: f64) -> Self {
        Self(Kind::Hybrid { failures, time })
    }

    /// Type-II hybrid: stop at this many failures or at this time, whichever comes last.
    pub fn hybrid_type_ii(failures: usize, time: f64) -> Self {
        Self(Kind::HybridTypeII { failures, time })
    }

    /// Progressive Type-II: remove `removed[i]` random survivors at failure `i`.
    pub fn progressive(removed: &[usize]) -> Self {
        Self(Kind::Progressive {
            removed: removed.to_vec(),
        })
    }

    /// Progressive with every removal at the last failure, which is plain Type-II censoring.
    pub fn progressive_end(failures: usize) -> Self {
        Self::type_ii(failures)
    }

    /// Progressive with every removal at the first failure.
    pub fn progressive_start(failures: usize) -> Self {
        Self(Kind::ProgressiveStart { failures })
    }

    /// Progressive with the removals spread as evenly as whole numbers allow.
    pub fn progressive_even(failures: usize) -> Self {
        Self(Kind::ProgressiveEven { failures })
    }

    pub(super) fn inferred(data: &Observations) -> Self {
        if data.is_complete() {
            Self::complete()
        } else if data.censored.last() != Some(&(data.units - data.failures)) {
            Self(Kind::Arbitrary)
        } else if data.last_failure() == Some(data.last_time()) {
            Self::type_ii(data.failures as usize)
        } else {
            Self::type_i(data.last_time())
        }
    }

    pub(super) fn scaled(&self, factor: f64) -> Self {
        let mut kind = self.0.clone();
        if let Kind::TypeI { time } | Kind::Hybrid { time, .. } | Kind::HybridTypeII { time, .. } =
            &mut kind
        {
            *time *= factor;
        }
        Self(kind)
    }

    /// Whether the number of failures is set beforehand.
    pub(crate) fn fixes_failures(&self) -> bool {
        !matches!(
            self.0,
            Kind::Arbitrary | Kind::TypeI { .. } | Kind::Hybrid { .. } | Kind::HybridTypeII { .. }
        )
    }

    pub(super) fn rule(&self, units: usize) -> Result<Rule> {
        limits::check(
            "the number of units",
            units,
            1,
            usize::try_from(limits::UNITS).unwrap_or(usize::MAX),
        )?;
        let count = |failures: usize| {
            ensure!(
                (1..=units).contains(&failures),
                InvalidInput,
                "the scheme waits for {failures} failures among {units} units: choose from 1 to {units}"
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
        match self.0 {
            Kind::Complete => stop(units, None, false),
            Kind::TypeI { time } => stop(units, Some(time), false),
            Kind::TypeII { failures } => stop(failures, None, false),
            Kind::Hybrid { failures, time } => stop(failures, Some(time), false),
            Kind::HybridTypeII { failures, time } => stop(failures, Some(time), true),
            Kind::ProgressiveStart { failures } => listed(failures).map(|spare| {
                Rule::Remove(
                    (0..failures)
                        .map(|i| if i == 0 { spare } else { 0 })
                        .collect(),
                )
            }),
            Kind::ProgressiveEven { failures } => listed(failures).map(|spare| {
                let by = |i: usize| (i as u128 * spare as u128 / failures as u128) as usize;
                Rule::Remove((0..failures).map(|i| by(i + 1) - by(i)).collect())
            }),
            Kind::Progressive { ref removed } => {
                let total = removed
                    .iter()
                    .fold(removed.len(), |sum, &r| sum.saturating_add(r));
                ensure!(
                    total == units,
                    InvalidInput,
                    "the failures and removals add up to {total}, but there are {units} units: make them agree"
                );
                Ok(Rule::Remove(removed.clone()))
            }
            Kind::Arbitrary => Err(error!(
                NotApplicable,
                "arbitrary censoring belongs to one observed sample and cannot be applied to \
                 another: choose a scheme such as Scheme::type_i(time)"
            )),
        }
    }

    pub(super) fn could_produce(&self, data: &Observations) -> Result<bool> {
        let (seen, end) = (data.failures as usize, data.last_time());
        Ok(match self.rule(data.units as usize)? {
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

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::Complete => write!(f, "complete"),
            Kind::Arbitrary => write!(f, "right-censored"),
            Kind::TypeI { time } => write!(f, "Type-I (T = {time})"),
            Kind::TypeII { failures } => write!(f, "Type-II (r = {failures})"),
            Kind::Hybrid { failures, time } => write!(f, "hybrid (r = {failures}, T = {time})"),
            Kind::HybridTypeII { failures, time } => {
                write!(f, "Type-II hybrid (r = {failures}, T = {time})")
            }
            Kind::Progressive { removed } => write!(f, "progressive (r = {})", removed.len()),
            Kind::ProgressiveStart { failures } => {
                write!(f, "progressive, at the start (r = {failures})")
            }
            Kind::ProgressiveEven { failures } => write!(f, "progressive, even (r = {failures})"),
        }
    }
}

impl fmt::Debug for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
