//! Columns that say how the units were sampled, and the samples that they make.

use crate::options::choice::{Detail, Job, Records};
use crate::text::names::Name;
use crate::{Result, file_error};
use ssr_core::{Record, Sample, Scheme};
use std::collections::BTreeMap;

/// Each such column's entry for each record.
pub type Details = BTreeMap<Detail, Vec<f64>>;

/// The job of such a column. A name that other tables use too counts only beside its partner.
pub fn job(names: &[Name], column: usize, are_records: bool) -> Option<Job> {
    let has = |all: &[&str]| all.iter().all(|key| names.iter().any(|name| name.is(key)));
    Some(Job::Sampling(match names[column].key.as_str() {
        "truncatedabove" => Detail::Ceiling,
        "trials" if are_records => Detail::Trials,
        "rank" if has(&["setsize"]) => Detail::Rank,
        "setsize" if has(&["rank"]) => Detail::SetSize,
        "cycle" if has(&["rank", "setsize"]) => return Some(Job::Ignored),
        "groupsize" => Detail::GroupSize,
        "inspected" | "examined" if has(&["failed failures"]) => Detail::Inspected,
        "failed" | "failures" if has(&["inspected examined"]) => return Some(Job::Count),
        "planned" if has(&["clock", "removed"]) => Detail::PlannedRemovals,
        "clock" if has(&["planned", "removed"]) => Detail::Clock,
        _ => return None,
    }))
}

fn wholes(details: &Details, detail: Detail) -> Option<Vec<usize>> {
    Some(
        details
            .get(&detail)?
            .iter()
            .map(|&count| count as usize)
            .collect(),
    )
}

/// The entry of a column that must be the same in every row of a sample.
fn constant(details: &Details, detail: Detail) -> Result<Option<f64>> {
    match details.get(&detail).map(Vec::as_slice) {
        Some([first, rest @ ..]) if rest.iter().any(|other| other != first) => {
            Err(file_error(format!(
                "the column of {} is not the same in every row of the sample: make it so, or \
                 split the sample",
                Job::Sampling(detail).label()
            )))
        }
        entries => Ok(entries.and_then(|all| all.first().copied())),
    }
}

/// The sample that `plain` is, once these columns are taken into account. `rows` gives its records in order.
pub fn sample(
    plain: Sample,
    rows: impl Iterator<Item = Record> + Clone,
    details: &Details,
    records: Option<Records>,
) -> Result<Sample> {
    let values = |kind: &str| match plain.is_complete() && rows.clone().all(|row| row.count == 1) {
        true => Ok(rows.clone().map(|row| row.lower).collect::<Vec<_>>()),
        false => Err(file_error(format!(
            "{kind} need one exact value in each row: take out the counts and the censored rows"
        ))),
    };
    if let Some(records) = records {
        let values = values("records")?;
        return match (records, wholes(details, Detail::Trials)) {
            (Records::Upper, None) => Sample::upper_records(&values),
            (Records::Lower, None) => Sample::lower_records(&values),
            (Records::Upper, Some(trials)) => Sample::upper_records_with_trials(&values, &trials),
            (Records::Lower, Some(trials)) => Sample::lower_records_with_trials(&values, &trials),
        };
    }
    if let Some((ranks, sizes)) =
        wholes(details, Detail::Rank).zip(wholes(details, Detail::SetSize))
    {
        let sets = values("ranked sets")?.into_iter().zip(ranks).zip(sizes);
        return Sample::ranked_sets(
            &sets
                .map(|((value, rank), size)| (value, rank, size))
                .collect::<Vec<_>>(),
        );
    }
    let mut sample = plain;
    if let Some((planned, time)) =
        wholes(details, Detail::PlannedRemovals).zip(constant(details, Detail::Clock)?)
    {
        sample = sample.observed_under(&Scheme::progressive(&planned).adaptive(time))?;
    }
    match constant(details, Detail::GroupSize)? {
        Some(size) => sample.of_groups(size as usize),
        None => Ok(sample),
    }
}
