//! Applying a scheme to real, complete data, and declaring how data were recorded.

use super::progressive::{self, Clock};
use super::scheme::{Rounding, Rule};
use super::selection::{self, Selection};
use super::{Observations, Record, Sample, Scheme};
use crate::error::{Result, check_positive, ensure, error, limits};
use crate::numeric::random::{Purpose, Stream};

impl Sample {
    /// What would have been seen had this complete sample been tested under `scheme`.
    /// Progressive removals are random, and use seed 0 here.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let x = sample![1, 2, 3, 4, 10]?;
    /// assert_eq!(x.censor(&Scheme::type_i(3.5))?.censored(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the scheme does not suit the number of units, or cannot be imposed on these data.
    pub fn censor(&self, scheme: &Scheme) -> Result<Self> {
        self.censor_with_seed(scheme, 0)
    }

    /// As [`Sample::censor`], with a seed for the progressive removals.
    ///
    /// # Errors
    /// If the scheme does not suit the number of units, or cannot be imposed on these data.
    pub fn censor_with_seed(&self, scheme: &Scheme, seed: u64) -> Result<Self> {
        ensure!(
            self.is_complete(),
            NotApplicable,
            "the sample is censored already: apply the scheme to the complete sample, or use \
             observed_under to declare the scheme that produced it"
        );
        scheme.check_recording()?;
        let entered = |&(value, ..): &(f64, f64, f64)| {
            scheme.entry.is_none_or(|entry| value >= entry)
                && scheme.ceiling.is_none_or(|ceiling| value <= ceiling)
        };
        let mut data = Observations::from_rows(self.data().rows().filter(entered).collect());
        let stream = &mut Stream::new(seed, Purpose::Removals, &[]);
        if let Some(size) = scheme.group_size {
            let values = shuffled(&data, stream)?;
            ensure!(
                size > 0 && values.len() % size == 0,
                InvalidInput,
                "{} units do not make whole groups of {size}: choose a size that divides them",
                values.len()
            );
            data = Observations::from_rows(
                values
                    .chunks(size)
                    .map(|group| {
                        (
                            group.iter().copied().fold(f64::INFINITY, f64::min),
                            1.0,
                            0.0,
                        )
                    })
                    .collect(),
            );
        }
        let units = data.units as usize;
        let plain = |rows| {
            progressive::as_units(
                &Observations::from_rows(rows),
                scheme.group_size.unwrap_or(1),
            )
            .records()
            .collect()
        };
        let records: Vec<Record> = match scheme.rule(units)? {
            Rule::Stop {
                failures,
                time,
                later,
            } => plain(stop(&data, failures as f64, time, later)),
            Rule::Remove(removed) => {
                limits::check(
                    "the number of units",
                    units,
                    1,
                    limits::SIMULATED_UNITS as usize,
                )?;
                plain(remove(&data, &removed, scheme.clock, stream))
            }
            Rule::Select(Selection::Records { upper, with_trials }) => {
                let series = self.given().ok_or_else(|| {
                    error!(
                        NotApplicable,
                        "records depend on the order of the values, which this sample has lost: \
                         make it with sample!"
                    )
                })?;
                let records = selection::records_in(series.values.iter().copied(), upper);
                match with_trials {
                    true => selection::trial_rows(&records, upper),
                    false => selection::record_rows(
                        &records.iter().map(|record| record.0).collect::<Vec<_>>(),
                        upper,
                    ),
                }
            }
            Rule::Select(Selection::RankedSets(sets)) => {
                // The units that do not fill a last set are not used.
                let (mut left, mut rows) = (shuffled(&data, stream)?, Vec::new());
                for &(rank, size) in sets.iter().cycle() {
                    let Some(rest) = left.len().checked_sub(size) else {
                        break;
                    };
                    let mut set = left.split_off(rest);
                    set.sort_by(f64::total_cmp);
                    rows.extend(selection::ranked_rows(set[rank - 1], rank - 1, size - rank));
                }
                rows
            }
            Rule::Inspect(times) => {
                let next = |record: &Record| times.partition_point(|&time| time < record.lower);
                data.records()
                    .map(|record| found_at(&times, next(&record)).times(record.count))
                    .collect()
            }
        };
        let records: Vec<Record> = records
            .into_iter()
            .map(|record| scheme.recorded(record))
            .collect();
        self.with_records(&records, scheme.clone())
    }

    /// Declares that units which failed below `entry` could not have been in the sample, as when all
    /// have survived a proof test.
    ///
    /// ```
    /// use ssr_core::{Exponential, Family, Sample};
    /// let survivors = Sample::complete(&[3.0, 5.0])?.truncated_below(2.0)?;
    /// assert!((Exponential.fit(&survivors)?.parameter("rate")? - 0.5).abs() < 1e-9);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a value lies below `entry`.
    pub fn truncated_below(&self, entry: f64) -> Result<Self> {
        let later = |record: Record| {
            record.entered_at(
                record
                    .entry
                    .filter(|&earlier| earlier > entry)
                    .unwrap_or(entry),
            )
        };
        let records: Vec<Record> = self.data().records().map(later).collect();
        let scheme = self.scheme().truncated_below(
            self.scheme()
                .entry
                .map_or(entry, |earlier| earlier.max(entry)),
        );
        let is_usable = scheme.check_recording().is_ok();
        self.with_records(&records, if is_usable { scheme } else { Scheme::mixed() })
    }

    /// Declares that the failures were rounded to this step. Each becomes the interval that it stands for.
    ///
    /// ```
    /// let rounded = ssr_core::Sample::complete(&[12.0, 15.0])?.rounded_to(1.0)?;
    /// assert_eq!((rounded.records()[0].lower, rounded.records()[0].upper), (11.5, 12.5));
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the values are not whole steps apart.
    pub fn rounded_to(&self, step: f64) -> Result<Self> {
        /// How far from the grid a value may be, as a share of the step.
        const SLACK: f64 = 1e-3;
        check_positive("the step", step)?;
        let exact: Vec<f64> = self
            .data()
            .records()
            .filter(Record::is_exact)
            .map(|row| row.lower)
            .collect();
        let Some(&first) = exact.first() else {
            return Err(error!(
                NotApplicable,
                "the sample has no exact value to be rounded: use it as it is"
            ));
        };
        let offset = first - step * (first / step).round();
        let rounding = Rounding {
            step,
            origin: if offset.abs() < SLACK * step {
                0.0
            } else {
                offset
            },
        };
        if let Some(stray) = exact
            .iter()
            .find(|&&x| (rounding.nearest(x) - x).abs() > SLACK * step)
        {
            return Err(error!(
                InvalidInput,
                "{first} and {stray} are not a whole number of steps of {step} apart: give the \
                 step to which the values were recorded"
            ));
        }
        let records: Vec<Record> = self
            .data()
            .records()
            .map(|record| rounding.blur(record))
            .collect();
        let mut scheme = self.scheme().clone();
        scheme.rounding = Some(rounding);
        self.with_records(&records, scheme)
    }
}

impl Scheme {
    /// The row as this scheme writes it down: rounded, and with its entry.
    pub(crate) fn recorded(&self, record: Record) -> Record {
        let record = self
            .rounding
            .map_or(record, |rounding| rounding.blur(record));
        Record {
            entry: self.entry.or(record.entry),
            ceiling: self.ceiling.unwrap_or(record.ceiling),
            ..record
        }
    }
}

/// A unit that is found failed at the inspection with this number, or that outlasts them all.
pub(crate) fn found_at(times: &[f64], inspection: usize) -> Record {
    let before = inspection
        .checked_sub(1)
        .map_or(f64::NEG_INFINITY, |previous| times[previous]);
    Record::between(
        before,
        times.get(inspection).copied().unwrap_or(f64::INFINITY),
    )
}

fn stop(data: &Observations, failures: f64, time: f64, later: bool) -> Vec<(f64, f64, f64)> {
    let by_time: f64 = data
        .rows()
        .filter(|row| row.0 <= time)
        .map(|row| row.1)
        .sum();
    let by_count = (by_time >= failures) != later;
    let mut left = if by_count { failures } else { by_time };
    let survivors = data.units - left;
    let mut rows = Vec::new();
    for (x, failed, _) in data.rows() {
        if left > 0.0 {
            rows.push((x, failed.min(left), 0.0));
            left -= failed;
        }
    }
    let end = rows.last().filter(|_| by_count).map_or(time, |row| row.0);
    rows.push((end, 0.0, survivors));
    rows
}

fn shuffled(data: &Observations, stream: &mut Stream) -> Result<Vec<f64>> {
    limits::check(
        "the number of units",
        data.units as usize,
        1,
        limits::SIMULATED_UNITS as usize,
    )?;
    let mut values: Vec<f64> = data
        .rows()
        .flat_map(|(x, count, _)| std::iter::repeat_n(x, count as usize))
        .collect();
    (1..values.len()).for_each(|i| values.swap(i, stream.index(i + 1)));
    Ok(values)
}

fn remove(
    data: &Observations,
    planned: &[usize],
    clock: Option<Clock>,
    stream: &mut Stream,
) -> Vec<(f64, f64, f64)> {
    let values: Vec<f64> = data
        .rows()
        .flat_map(|(x, count, _)| std::iter::repeat_n(x, count as usize))
        .collect();
    // Taking survivors in the order of one shuffle is taking them at random each time.
    let mut shuffled: Vec<usize> = (0..values.len()).collect();
    (1..values.len()).for_each(|i| shuffled.swap(i, stream.index(i + 1)));
    let (mut by_value, mut at_random) = (0..values.len(), shuffled.into_iter());
    let mut gone = vec![false; values.len()];
    let mut take = |order: &mut dyn Iterator<Item = usize>| loop {
        let unit = order.next()?;
        if !std::mem::replace(&mut gone[unit], true) {
            return Some(unit);
        }
    };
    progressive::run(planned, clock, &mut |removed, _| {
        for _ in 0..removed {
            take(&mut at_random);
        }
        take(&mut by_value).map_or(f64::INFINITY, |unit| values[unit])
    })
}
