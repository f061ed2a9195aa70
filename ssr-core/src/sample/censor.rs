//! Applying a scheme to real, complete data.

use super::scheme::Rule;
use super::{Observations, Sample, Scheme};
use crate::error::ensure;
use crate::numeric::random::{Purpose, Stream};
use crate::{Result, limits};

impl Sample {
    /// What would have been seen had this complete sample been tested under `scheme`.
    /// Progressive removals are random, and use seed 0 here.
    pub fn censor(&self, scheme: &Scheme) -> Result<Self> {
        self.censor_with_seed(scheme, 0)
    }

    /// As [`Sample::censor`], with a seed for the progressive removals.
    pub fn censor_with_seed(&self, scheme: &Scheme, seed: u64) -> Result<Self> {
        ensure!(
            self.data.is_complete(),
            NotApplicable,
            "the sample is censored already: apply the scheme to the complete sample, or use \
             observed_under to declare the scheme that produced it"
        );
        let rows = match scheme.rule(self.units())? {
            Rule::Stop {
                failures,
                time,
                later,
            } => stop(&self.data, failures as f64, time, later),
            Rule::Remove(removed) => {
                limits::check(
                    "the number of units",
                    self.units(),
                    1,
                    limits::SIMULATED_UNITS as usize,
                )?;
                remove(
                    &self.data,
                    &removed,
                    &mut Stream::new(seed, Purpose::Removals, &[]),
                )
            }
        };
        Ok(Self {
            scheme: scheme.clone(),
            ..self.with_data(Observations::from_rows(rows))
        })
    }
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

fn remove(data: &Observations, removed: &[usize], stream: &mut Stream) -> Vec<(f64, f64, f64)> {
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
    let step = |&count: &usize| {
        let failed = take(&mut by_value)?;
        for _ in 0..count {
            take(&mut at_random)?;
        }
        Some((values[failed], 1.0, count as f64))
    };
    removed.iter().filter_map(step).collect()
}
