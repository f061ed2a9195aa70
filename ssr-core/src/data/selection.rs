//! Records and ranked sets: samples whose units are chosen by their ranks.
//!
//! Each value x adds f(x)F(x)^a S(x)^b to the likelihood, which ordinary rows can say. A power of F is a count of
//! left-censored units, a power of S is one of right-censored units, and a negative power is a truncation.

use super::{Observations, Record, Sample, Scheme};
use crate::error::{Result, ensure, limits};
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Selection {
    /// With trials, the number of values in the series is fixed and known. Without, that of the records is.
    Records { upper: bool, with_trials: bool },
    /// The rank that is measured in each set, and that set's size. The list repeats as often as needed.
    RankedSets(Vec<(usize, usize)>),
}

/// The rows of a value, with this many units that are known to be below it and above it.
pub(crate) fn ranked_rows(value: f64, below: usize, above: usize) -> [Record; 3] {
    [
        Record::exact(value),
        Record::left_censored(value).times(below),
        Record::right_censored(value).times(above),
    ]
}

/// The rows of records that are in order. Each is known to lie beyond the one before.
pub(crate) fn record_rows(values: &[f64], upper: bool) -> Vec<Record> {
    let later = values.windows(2).map(|pair| match upper {
        true => Record::exact(pair[1]).entered_at(pair[0]),
        false => Record::exact(pair[1]).truncated_above(pair[0]),
    });
    values
        .first()
        .map(|&first| Record::exact(first))
        .into_iter()
        .chain(later)
        .collect()
}

/// The records in a series, each with its trials: itself, and the values before the next record.
pub(crate) fn records_in(series: impl Iterator<Item = f64>, upper: bool) -> Vec<(f64, usize)> {
    let mut records: Vec<(f64, usize)> = Vec::new();
    for value in series {
        match records.last_mut() {
            Some((best, trials)) if value == *best || (value < *best) == upper => *trials += 1,
            _ => records.push((value, 1)),
        }
    }
    records
}

pub(crate) fn trial_rows(records: &[(f64, usize)], upper: bool) -> Vec<Record> {
    let rows = |&(value, trials): &(f64, usize)| {
        if upper {
            ranked_rows(value, trials - 1, 0)
        } else {
            ranked_rows(value, 0, trials - 1)
        }
    };
    records.iter().flat_map(rows).collect()
}

fn exact_values(data: &Observations) -> impl Iterator<Item = Record> + Clone + '_ {
    data.records().filter(Record::is_exact)
}

impl Selection {
    pub(super) fn check(&self, size: usize) -> Result<()> {
        limits::check(
            "the number of units",
            size,
            1,
            limits::SIMULATED_UNITS as usize,
        )?;
        let Self::RankedSets(sets) = self else {
            return Ok(());
        };
        limits::check(
            "the number of ranks",
            sets.len(),
            1,
            limits::SIMULATED_UNITS as usize,
        )?;
        for (row, &(rank, set_size)) in sets.iter().enumerate() {
            limits::check("the size of a set", set_size, 1, limits::COMPONENTS)?;
            ensure!(
                (1..=set_size).contains(&rank),
                InvalidInput,
                "value {} (counting from 1) has the rank {rank} in a set of {set_size}: give a \
                 rank from 1, the smallest, to the size of its set",
                row + 1
            );
        }
        Ok(())
    }

    pub(super) fn could_produce(&self, data: &Observations) -> bool {
        let mut values: Vec<f64> = exact_values(data).map(|record| record.lower).collect();
        match *self {
            Self::Records {
                upper,
                with_trials: false,
            } => {
                values.sort_by(|a, b| {
                    if upper {
                        a.total_cmp(b)
                    } else {
                        b.total_cmp(a)
                    }
                });
                Observations::from_records(record_rows(&values, upper)) == *data
            }
            // Only the constructors can tell which censored units go with which value.
            _ => false,
        }
    }
}

impl fmt::Display for Selection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Records { upper, with_trials } => write!(
                f,
                "{} records{}",
                if *upper { "upper" } else { "lower" },
                if *with_trials { ", with trials" } else { "" }
            ),
            Self::RankedSets(sets) => match sets.first() {
                Some(&(_, size)) if sets.iter().all(|set| set.1 == size) => {
                    write!(f, "ranked sets of {size}")
                }
                _ => write!(f, "ranked sets"),
            },
        }
    }
}

impl Scheme {
    /// Keep each value that is above all before it. The size of a simulated sample is its number of records.
    pub fn upper_records() -> Self {
        Self::selected(Selection::Records {
            upper: true,
            with_trials: false,
        })
    }

    /// Keep each value that is below all before it.
    pub fn lower_records() -> Self {
        Self::selected(Selection::Records {
            upper: false,
            with_trials: false,
        })
    }

    /// Upper records, with the number of trials that each stood for. The size of a simulated sample is its trials.
    pub fn upper_records_with_trials() -> Self {
        Self::selected(Selection::Records {
            upper: true,
            with_trials: true,
        })
    }

    /// The same for lower records.
    pub fn lower_records_with_trials() -> Self {
        Self::selected(Selection::Records {
            upper: false,
            with_trials: true,
        })
    }

    /// Measure the smallest of one set, the second smallest of the next, and so on in cycles. The ranking is taken
    /// as perfect. The size of a simulated sample is the number measured.
    pub fn ranked_sets(set_size: usize) -> Self {
        let ranks = 1..=set_size.clamp(1, limits::COMPONENTS + 1);
        Self::selected(Selection::RankedSets(
            ranks.map(|rank| (rank, set_size)).collect(),
        ))
    }

    /// The size from which the scheme would give these data: their units, groups or sets.
    pub(crate) fn size_of(&self, data: &Observations) -> usize {
        match self.selection() {
            Some(Selection::RankedSets(_)) => self.measured(data) as usize,
            _ => data.units as usize / self.group_size.unwrap_or(1).max(1),
        }
    }

    /// The failures that were measured, and not just ranked.
    #[inline]
    pub(crate) fn measured(&self, data: &Observations) -> f64 {
        match self.selection() {
            Some(_) => exact_values(data).map(|record| record.count as f64).sum(),
            None => data.failures,
        }
    }
}

fn check_records(values: &[f64], upper: bool) -> Result<()> {
    let (kind, direction, other) = if upper {
        ("upper", "above", "lower")
    } else {
        ("lower", "below", "upper")
    };
    for (row, pair) in values.windows(2).enumerate() {
        ensure!(
            if upper {
                pair[1] > pair[0]
            } else {
                pair[1] < pair[0]
            },
            InvalidInput,
            "value {} (counting from 1) is {}, which is not {direction} the {} before it, so \
             these are not {kind} records: give only the records, in the order in which they \
             came, or take them as {other} ones",
            row + 2,
            pair[1],
            pair[0]
        );
    }
    Ok(())
}

impl Sample {
    fn chosen_by(selection: Selection, rows: &[Record]) -> Result<Self> {
        Self::checked(
            super::sample::checked_rows(rows.to_vec())?,
            Some(Scheme::selected(selection)),
        )
    }

    fn of_records(values: &[f64], trials: Option<&[usize]>, upper: bool) -> Result<Self> {
        check_records(values, upper)?;
        let Some(trials) = trials else {
            return Self::chosen_by(
                Selection::Records {
                    upper,
                    with_trials: false,
                },
                &record_rows(values, upper),
            );
        };
        ensure!(
            trials.len() == values.len() && !trials.contains(&0),
            InvalidInput,
            "give one count of trials for each of the {} records. It counts the record itself and \
             the values before the next, so it is at least 1",
            values.len()
        );
        let records: Vec<(f64, usize)> =
            values.iter().copied().zip(trials.iter().copied()).collect();
        Self::chosen_by(
            Selection::Records {
                upper,
                with_trials: true,
            },
            &trial_rows(&records, upper),
        )
    }

    /// The values in a series that were above all before them. To take them from a whole series, use
    /// [`Sample::censor`] with [`Scheme::upper_records`].
    ///
    /// ```
    /// # use ssr_core::*;
    /// // For an exponential, n records estimate the mean as the last over n.
    /// let fit = Exponential.fit(&Sample::upper_records(&[3.1, 4.0, 6.0])?)?;
    /// assert!((fit.parameter("rate")? - 0.5).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless they are finite and increase.
    pub fn upper_records(values: &[f64]) -> Result<Self> {
        Self::of_records(values, None, true)
    }

    /// The values that were below all before them.
    ///
    /// # Errors
    /// Unless they are finite and decrease.
    pub fn lower_records(values: &[f64]) -> Result<Self> {
        Self::of_records(values, None, false)
    }

    /// Upper records with their trials: each counts its record, and the values before the next record or the end.
    ///
    /// # Errors
    /// As [`Sample::upper_records`], or unless each record has a count of at least 1.
    pub fn upper_records_with_trials(values: &[f64], trials: &[usize]) -> Result<Self> {
        Self::of_records(values, Some(trials), true)
    }

    /// The same for lower records.
    ///
    /// # Errors
    /// As [`Sample::lower_records`], or unless each record has a count of at least 1.
    pub fn lower_records_with_trials(values: &[f64], trials: &[usize]) -> Result<Self> {
        Self::of_records(values, Some(trials), false)
    }

    /// A ranked set sample, from rows of (value, its rank from the smallest, the size of its set).
    ///
    /// ```
    /// let sample = ssr_core::Sample::ranked_sets(&[(1.9, 1, 2), (3.2, 2, 2)])?;
    /// assert_eq!(sample.scheme().to_string(), "ranked sets of 2");
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a value is not finite, or a rank is not from 1 to the size of its set.
    pub fn ranked_sets(rows: &[(f64, usize, usize)]) -> Result<Self> {
        let selection =
            Selection::RankedSets(rows.iter().map(|&(_, rank, size)| (rank, size)).collect());
        selection.check(rows.len())?;
        let records: Vec<Record> = rows
            .iter()
            .flat_map(|&(value, rank, size)| ranked_rows(value, rank - 1, size - rank))
            .collect();
        Self::chosen_by(selection, &records)
    }

    /// The strengths and the stresses of systems, from rows of (one stress, the strengths of the k components that
    /// bore it). They are independent samples. [`Quantity::system`](crate::Quantity::system) gives the reliability of s out of k.
    ///
    /// # Errors
    /// As [`Sample::complete`].
    pub fn systems(rows: &[(f64, &[f64])]) -> Result<(Self, Self)> {
        let strengths: Vec<f64> = rows.iter().flat_map(|row| row.1).copied().collect();
        Ok((
            Self::complete(&strengths)?,
            Self::complete(&rows.iter().map(|row| row.0).collect::<Vec<_>>())?,
        ))
    }
}
