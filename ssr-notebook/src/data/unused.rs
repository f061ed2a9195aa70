//! What the pattern of a table's cells says, whatever its columns are called.
//!
//! Units that outlast a test have the largest values. So a remark, a blank or a mode that marks just those rows
//! may be a status, and the reader asks.

use super::advice::{Doubt, Step};
use super::body::Body;
use super::cells::{self, folded, is_date, is_missing, marked, quoted, status};
use super::choice::{Choice, Job, Options};
use super::jobs::{Column, Columns};
use crate::{Result, file_error};
use std::collections::BTreeMap;

pub(super) fn number_at(body: &Body, row: usize, column: &Column) -> Option<f64> {
    let text = marked(body.grid.cell(row, column.index)).0;
    cells::number(text, '.').or_else(|| cells::number(text, ','))
}

/// The rows that have one entry in a column.
struct Marked<'a> {
    entry: &'a str,
    count: usize,
    least: f64,
    most: f64,
}

/// A column's entries, each with the range of the values in its rows; `None` if it has too many to be a status.
fn entries<'a>(body: &Body<'a>, column: &Column, value: &Column) -> Option<Vec<Marked<'a>>> {
    const MOST_ENTRIES: usize = 50;
    let mut found: BTreeMap<String, Marked> = BTreeMap::new();
    for &row in &body.rows {
        let (entry, Some(x)) = (
            body.grid.cell(row, column.index),
            number_at(body, row, value),
        ) else {
            continue;
        };
        let own = found.entry(folded(entry)).or_insert(Marked {
            entry,
            count: 0,
            least: x,
            most: x,
        });
        (own.count, own.least, own.most) = (own.count + 1, own.least.min(x), own.most.max(x));
        if found.len() > MOST_ENTRIES {
            return None;
        }
    }
    Some(found.into_values().collect())
}

/// The entry that is on several rows, all of which have larger values than every other row.
fn on_the_largest<'a, 'b>(all: &'b [Marked<'a>]) -> Option<&'b Marked<'a>> {
    let is_above_all = |own: &&Marked| {
        all.iter()
            .all(|other| other.entry == own.entry || other.most < own.least)
    };
    all.iter()
        .find(is_above_all)
        .filter(|own| own.count > 1 && all.len() > 1)
}

pub(super) fn check(body: &Body, columns: &Columns, options: &Options) -> Step<()> {
    let [value] = columns.sources()[..] else {
        return Ok(());
    };
    let is_marked = body.cells(value.index).any(|cell| marked(cell).1.is_some());
    let has_fates = columns
        .serving(value, Job::Failed)
        .or(columns.with(Job::Suspensions).next())
        .is_some();
    if value.job != Job::Value || is_marked || has_fates {
        return Ok(());
    }
    let give = |job: Job, column: &Column| [Choice::Column(job, body.handle(column.index))];
    if let Some(column) = columns.serving(value, Job::Modes) {
        let all = entries(body, column, value).unwrap_or_default();
        let is_open = |own: &&Marked| {
            status(own.entry).is_none()
                && !options.has(&Choice::Survivors(own.entry.into()))
                && !own.entry.is_empty()
        };
        let suspect = all
            .iter()
            .find(|own| is_missing(own.entry))
            .filter(is_open)
            .or(on_the_largest(&all)
                .filter(|own| own.least == own.most)
                .filter(is_open));
        let Some(own) = suspect.filter(|_| column.given.is_none()) else {
            return Ok(());
        };
        return Err(Doubt::new(format!(
            "{} in column {} may be no mode of failure",
            quoted(own.entry),
            quoted(&column.title)
        ))
        .offer(
            [Choice::Survivors(own.entry.into())],
            "if those units have not failed",
        )
        .offer(give(Job::Modes, column), "if they have")
        .into());
    }
    for column in columns
        .with(Job::Ignored)
        .filter(|column| column.given.is_none() && !body.is_numeric(column.index))
        .take(100)
    {
        let filled = body.cells(column.index).count();
        if filled == 0 || filled == body.rows.len() {
            continue;
        }
        let all = entries(body, column, value).unwrap_or_default();
        let (job, meaning) = match on_the_largest(&all) {
            _ if body.mostly(column.index, is_date) && value.name.is_life() => {
                (Job::Failed, "if an entry marks a unit that has failed")
            }
            Some(own) if own.entry.is_empty() && own.least == own.most => {
                (Job::Failed, "if an entry marks a unit that has failed")
            }
            Some(own) if !own.entry.is_empty() && all.len() == 2 => (
                Job::Censored,
                "if an entry marks a unit that has not failed",
            ),
            _ => continue,
        };
        return Err(Doubt::new(format!(
            "column {} is not used, but its blanks split the rows as a status would",
            quoted(&column.title)
        ))
        .offer(give(job, column), meaning)
        .offer(give(Job::Ignored, column), "if every unit has failed")
        .into());
    }
    Ok(())
}

/// Refuses a table in which each row begins one column later than the row above it.
pub(super) fn check_shape(body: &Body, columns: &Columns) -> Result<()> {
    let values: Vec<&Column> = columns
        .with(Job::Value)
        .filter(|column| column.given.is_none())
        .collect();
    let blanks = |row: &usize| {
        values
            .iter()
            .filter(|column| body.grid.cell(*row, column.index).is_empty())
            .count()
    };
    let has_last = |row: &usize| {
        values
            .last()
            .is_some_and(|column| !body.grid.cell(*row, column.index).is_empty())
    };
    let is_triangle = body.rows.len() > 2
        && body
            .rows
            .iter()
            .enumerate()
            .all(|(number, row)| blanks(row) == number && has_last(row));
    if is_triangle && values.len() > body.rows.len() {
        return Err(file_error(
            "this looks like a warranty table of shipments and returns, and not like samples of lives: write one row for each age, \
             with the columns lower, upper and count, and leave upper empty for the units that have not come back",
        ));
    }
    Ok(())
}
