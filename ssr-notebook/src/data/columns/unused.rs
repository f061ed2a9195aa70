//! What the pattern of a table's cells says, whatever its columns are called.
//!
//! Units that outlast a test have the largest values. So a remark, a blank or a mode that marks just those rows
//! may be a status, and the reader asks.

use super::guess::Guess;
use super::jobs::{Column, Columns};
use crate::data::options::advice::{Doubt, Step};
use crate::data::options::choice::{Choice, Job, Options};
use crate::data::rows::body::Body;
use crate::data::text::cells::{folded, is_missing, marked, quoted, status};
use crate::data::text::dates::is_date;
use crate::data::text::names;
use crate::{Result, file_error};
use std::collections::{BTreeMap, BTreeSet, HashMap};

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
    for (&row, number) in body.rows.iter().zip(body.numbers(value.index)) {
        let (entry, Some(x)) = (body.grid.cell(row, column.index), number) else {
            continue;
        };
        let marked = found.entry(folded(entry)).or_insert(Marked {
            entry,
            count: 0,
            least: x,
            most: x,
        });
        (marked.count, marked.least, marked.most) =
            (marked.count + 1, marked.least.min(x), marked.most.max(x));
        if found.len() > MOST_ENTRIES {
            return None;
        }
    }
    Some(found.into_values().collect())
}

/// The entry that is on several rows, all of which have larger values than every other row.
fn on_the_largest<'a, 'b>(all: &'b [Marked<'a>]) -> Option<&'b Marked<'a>> {
    let is_above_all = |marked: &&Marked| {
        all.iter()
            .all(|other| other.entry == marked.entry || other.most < marked.least)
    };
    all.iter()
        .find(is_above_all)
        .filter(|marked| marked.count > 1 && all.len() > 1)
}

pub(crate) fn check(body: &Body, columns: &Columns, options: &Options) -> Step<()> {
    let [value] = columns.sources()[..] else {
        return Ok(());
    };
    mixed_units(body, columns)?;
    let is_marked = body.cells(value.index).any(|cell| marked(cell).1.is_some());
    let has_fates = columns
        .serving(value, Job::Failed)
        .or(columns.with(Job::Suspensions).next())
        .is_some();
    if value.job != Job::Value || is_marked || has_fates {
        return Ok(());
    }
    if let Some(modes) = columns.serving(value, Job::Modes) {
        return survivors_among_modes(body, modes, value, options);
    }
    let is_open = |column: &&Column| {
        column.given.is_none() && (!body.is_numeric(column.index) || body.is_flags(column.index))
    };
    for column in columns.0.iter().filter(is_open).take(100) {
        match column.job {
            Job::Ignored if is_two_fates(body, column, value) => {
                return Err(two_fates(body, column).into());
            }
            Job::Ignored | Job::Group if body.cells(column.index).count() < body.rows.len() => {
                status_by_blanks(body, column, value)?
            }
            Job::Ignored | Job::Group => status_by_words(body, column, value)?,
            _ => {}
        }
    }
    Ok(())
}

fn give(body: &Body, job: Job, column: &Column) -> Choice {
    Choice::Column(job, body.handle(column.index))
}

/// A mode that is missing, or whose units all end together at the largest value.
fn survivors_among_modes(
    body: &Body,
    modes: &Column,
    value: &Column,
    options: &Options,
) -> Step<()> {
    let all = entries(body, modes, value).unwrap_or_default();
    let is_open = |marked: &&Marked| {
        status(marked.entry).is_none()
            && !options.has(&Choice::Survivors(marked.entry.into()))
            && !marked.entry.is_empty()
    };
    let missing = all
        .iter()
        .find(|marked| is_missing(marked.entry))
        .filter(is_open);
    let at_the_end = on_the_largest(&all)
        .filter(|marked| marked.least == marked.most)
        .filter(is_open);
    let Some(marked) = missing.or(at_the_end).filter(|_| modes.given.is_none()) else {
        return Ok(());
    };
    Err(Doubt::new(format!(
        "{} in column {} may be no mode of failure",
        quoted(marked.entry),
        quoted(&modes.title)
    ))
    .offer(
        [Choice::Survivors(marked.entry.into())],
        "if those units have not failed",
    )
    .offer([give(body, Job::Modes, modes)], "if they have")
    .into())
}

/// Whether a column that is named as one of remarks has two entries that recur, and no blank.
fn is_two_fates(body: &Body, column: &Column, value: &Column) -> bool {
    let all = entries(body, column, value).unwrap_or_default();
    let could_be_fate =
        |marked: &Marked| marked.count > 1 && !marked.entry.is_empty() && !is_date(marked.entry);
    column.guess == Guess::Sure(Job::Ignored)
        && !value.name.is_force()
        && all.len() == 2
        && all.iter().all(could_be_fate)
}

fn two_fates(body: &Body, column: &Column) -> Doubt {
    let doubt = Doubt::new(format!(
        "column {} is not used, but its two entries split the rows as a status would",
        quoted(&column.title)
    ));
    let doubt = if body.is_flags(column.index) {
        doubt
            .offer([give(body, Job::Failed, column)], "if 1 means failed")
            .offer([give(body, Job::Censored, column)], "if it means censored")
    } else {
        let entries: BTreeSet<&str> = body.cells(column.index).collect();
        entries.into_iter().fold(doubt, |doubt, entry| {
            doubt.offer(
                [
                    give(body, Job::Modes, column),
                    Choice::Survivors(entry.into()),
                ],
                "if those units have not failed",
            )
        })
    };
    doubt.offer(
        [give(body, Job::Ignored, column)],
        "if every unit has failed",
    )
}

/// A column that is partly blank: dates of failure, or one remark on several rows.
fn status_by_blanks(body: &Body, column: &Column, value: &Column) -> Step<()> {
    const FAILED: (Job, &str) = (Job::Failed, "if an entry marks a unit that has failed");
    const CENSORED: (Job, &str) = (
        Job::Censored,
        "if an entry marks a unit that has not failed",
    );
    let all = entries(body, column, value).unwrap_or_default();
    let is_one_remark = all.len() == 2 && all.iter().any(|marked| !marked.entry.is_empty());
    let is_repeated = all
        .iter()
        .any(|marked| !marked.entry.is_empty() && marked.count > 1);
    let readings: &[(Job, &str)] = match on_the_largest(&all) {
        _ if body.mostly(column.index, is_date) && !value.name.is_force() => &[FAILED],
        Some(marked) if marked.entry.is_empty() && marked.least == marked.most => &[FAILED],
        Some(marked) if !marked.entry.is_empty() && is_one_remark => &[CENSORED],
        // Lives may be censored anywhere in their range. Strengths seldom are.
        _ if is_one_remark && is_repeated && !value.name.is_force() => &[CENSORED, FAILED],
        _ => return Ok(()),
    };
    let doubt = Doubt::new(format!(
        "column {} is not used, but its blanks split the rows as a status would",
        quoted(&column.title)
    ));
    let doubt = readings.iter().fold(doubt, |doubt, &(job, meaning)| {
        doubt.offer([give(body, job, column)], meaning)
    });
    Err(doubt
        .offer(
            [give(body, Job::Ignored, column)],
            "if every unit has failed",
        )
        .into())
}

/// A column of words, of which one marks units that all end together at the largest value.
fn status_by_words(body: &Body, column: &Column, value: &Column) -> Step<()> {
    let all = entries(body, column, value).unwrap_or_default();
    let others_vary = all.iter().any(|marked| marked.least < marked.most);
    let Some(marked) =
        on_the_largest(&all).filter(|marked| marked.least == marked.most && others_vary)
    else {
        return Ok(());
    };
    let survivors = [
        give(body, Job::Modes, column),
        Choice::Survivors(marked.entry.into()),
    ];
    Err(Doubt::new(format!(
        "the rows with {} in column {} all have the largest value",
        quoted(marked.entry),
        quoted(&column.title)
    ))
    .offer(survivors, "if those units have not failed")
    .offer([give(body, column.job, column)], "if they have")
    .into())
}

/// Refuses a sample whose values are in several units, by the word of another column.
fn mixed_units(body: &Body, columns: &Columns) -> Step<()> {
    let group = columns.with(Job::Group).next();
    let names_units = |column: &&Column| {
        let is_unit = |cell: &str| {
            names::unit(cell).is_some() && (cell.len() > 1 || column.name.mentions("unit units"))
        };
        column.given.is_none()
            && !body.is_empty(column.index)
            && body.first_cells(column.index).all(is_unit)
    };
    for column in columns.with(Job::Ignored).filter(names_units) {
        let mut units: HashMap<&str, &str> = HashMap::new();
        for &row in &body.rows {
            let sample = group.map_or("", |group| body.grid.cell(row, group.index));
            let unit = body.grid.cell(row, column.index);
            if unit.is_empty() {
                continue;
            }
            let first = *units.entry(sample).or_insert(unit);
            if folded(first) != folded(unit) {
                let chosen = Choice::Where {
                    column: body.handle(column.index),
                    value: first.into(),
                };
                return Err(Doubt::new(format!(
                    "column {} mixes units, {} and {}, which must be converted before they are \
                     fitted together",
                    quoted(&column.title),
                    quoted(first),
                    quoted(unit)
                ))
                .offer(
                    [chosen, give(body, Job::Ignored, column)],
                    "to leave out the rows in other units",
                )
                .offer(
                    [give(body, Job::Ignored, column)],
                    "if these are not the values' units",
                )
                .into());
            }
        }
    }
    Ok(())
}

/// Refuses a table in which each row begins one column later than the row above it.
pub(crate) fn check_shape(body: &Body, columns: &Columns) -> Result<()> {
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
            "this looks like a warranty table of shipments and returns, and not like samples of \
             lives: write one row for each age, with the columns lower, upper and count, and \
             leave upper empty for the units that have not come back",
        ));
    }
    Ok(())
}
