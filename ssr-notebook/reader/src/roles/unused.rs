//! What the pattern of a table's cells says, whatever its columns are called.
//!
//! Units that outlast a test have the largest values. So a remark, a blank or a mode that marks just those rows
//! may be a status, and the reader asks.

use super::assignment::{Role, Roles};
use super::guess::Guess;
use super::line::Line;
use super::offers::{are_in_order, offer_statuses};
use crate::options::advice::{Doubt, Step};
use crate::options::choice::{Choice, Job, Options};
use crate::table::column::Kind;
use crate::text::cells::{is_missing, is_same, quoted, status};
use crate::text::names;
use crate::{Result, file_error};
use ssr_core::__rows::as_written;
use std::collections::HashMap;

/// The rows that have one entry in a column, with the range of their values.
struct Marked {
    entry: String,
    count: usize,
    least: f64,
    most: f64,
}

/// Those of each entry. There are none if the column has too many entries to be a status.
fn entries(column: &Role, value: &Role) -> Vec<Marked> {
    const MOST_ENTRIES: usize = 50;
    if column.kind == Kind::Identifier && column.present > MOST_ENTRIES
        || column.levels().all.len() > MOST_ENTRIES
    {
        return Vec::new();
    }
    let levels = column.levels();
    let unmarked = |row: usize| Marked {
        entry: column.text(row).into(),
        count: 0,
        least: f64::INFINITY,
        most: f64::NEG_INFINITY,
    };
    let mut all: Vec<Marked> = levels
        .all
        .iter()
        .map(|level| unmarked(level.first))
        .collect();
    for (row, &x) in value.values.iter().enumerate().filter(|(_, x)| !x.is_nan()) {
        let marked = &mut all[levels.of_row(row)];
        (marked.count, marked.least, marked.most) =
            (marked.count + 1, marked.least.min(x), marked.most.max(x));
    }
    all.retain(|marked| marked.count > 0);
    all
}

/// The entry that is on several rows, all of which have larger values than every other row.
fn on_the_largest(all: &[Marked]) -> Option<&Marked> {
    let is_above_all = |marked: &&Marked| {
        all.iter()
            .all(|other| other.entry == marked.entry || other.most < marked.least)
    };
    all.iter()
        .find(is_above_all)
        .filter(|marked| marked.count > 1 && all.len() > 1)
}

pub fn check(roles: &Roles, options: &Options) -> Step<()> {
    counts(roles)?;
    let [value] = roles.sources()[..] else {
        return Ok(());
    };
    mixed_units(roles)?;
    late_entry(roles, value, options)?;
    let has_fates = roles
        .serving(value, Job::Failed)
        .or(roles.with(Job::Suspensions).next())
        .is_some();
    if value.job != Job::Value || value.kind == Kind::Range || !value.marks.is_empty() || has_fates
    {
        return Ok(());
    }
    if let Some(modes) = roles.serving(value, Job::Modes) {
        return survivors_among_modes(roles, modes, value, options);
    }
    let is_open = |column: &&Role| {
        matches!(column.job, Job::Ignored | Job::Group)
            && column.given.is_none()
            && (!column.is_numeric() || column.is_flags())
    };
    for column in roles.all.iter().filter(is_open).take(100) {
        if let Some(pattern) = as_a_status(column, value) {
            let title = quoted(&column.title);
            let doubt = offer_statuses(
                Doubt::new(format!(
                    "column {title} may be a status, since {}",
                    pattern.reason
                )),
                roles,
                column,
            );
            let survivors = pattern.survivors.filter(|_| doubt.answers.is_empty());
            let doubt = survivors.into_iter().fold(doubt, |doubt, entry| {
                offer_survivors(doubt, roles, column, entry)
            });
            return Err(doubt
                .offer([roles.give(column.job, column)], "every unit has failed")
                .into());
        }
    }
    Ok(())
}

/// Why a column looks like a status, and the entry that would mark its survivors if one stands out.
struct Pattern {
    reason: &'static str,
    survivors: Option<String>,
}

fn as_a_status(column: &Role, value: &Role) -> Option<Pattern> {
    let all = entries(column, value);
    let largest = on_the_largest(&all);
    let ends_together = largest.filter(|marked| marked.least == marked.most);
    // Lives may be censored anywhere in their range. Strengths seldom are.
    let is_of_lives = !value.name.is_force();
    let recurs = |marked: &Marked| marked.count > 1 && !marked.entry.is_empty();
    let is_remark = column.job == Job::Ignored
        && column.guess == Guess::Sure(Job::Ignored)
        && !column.kind.is_moment();
    let reason = if is_remark && is_of_lives && all.len() == 2 && all.iter().all(recurs) {
        "its two entries split the rows"
    } else if (0..column.height()).any(|row| column.text(row).is_empty()) {
        let is_one_remark = all.len() == 2;
        let splits = (column.kind == Kind::Date && is_of_lives)
            || ends_together.is_some_and(|marked| marked.entry.is_empty())
            || (is_one_remark && largest.is_some_and(|marked| !marked.entry.is_empty()))
            || (is_one_remark && is_of_lives && all.iter().any(recurs));
        splits.then_some("its blanks split the rows")?
    } else {
        let others_vary = all.iter().any(|marked| marked.least < marked.most);
        (ends_together.is_some() && others_vary)
            .then_some("one of its entries marks just the rows with the largest value")?
    };
    Some(Pattern {
        reason,
        survivors: ends_together.map(|marked| marked.entry.clone()),
    })
}

fn offer_survivors(doubt: Doubt, roles: &Roles, column: &Role, entry: String) -> Doubt {
    let meaning = format!(
        "{} in column {} marks a unit that has not failed",
        quoted(&entry),
        quoted(&column.title)
    );
    doubt.offer(
        [roles.give(Job::Modes, column), Choice::Survivors(entry)],
        meaning,
    )
}

/// A mode that is missing, or whose units all end together at the largest value.
fn survivors_among_modes(roles: &Roles, modes: &Role, value: &Role, options: &Options) -> Step<()> {
    let all = entries(modes, value);
    let is_open = |marked: &&Marked| {
        status(&marked.entry).is_none()
            && !options.has(&Choice::Survivors(marked.entry.clone()))
            && !marked.entry.is_empty()
    };
    let missing = all
        .iter()
        .find(|marked| is_missing(&marked.entry))
        .filter(is_open);
    let at_the_end = on_the_largest(&all)
        .filter(|marked| marked.least == marked.most)
        .filter(is_open);
    let Some(marked) = missing.or(at_the_end).filter(|_| modes.given.is_none()) else {
        return Ok(());
    };
    let entry = quoted(&marked.entry);
    let doubt = Doubt::new(format!(
        "{entry} in column {} may be no mode of failure",
        quoted(&modes.title)
    ));
    let doubt = offer_survivors(doubt, roles, modes, marked.entry.clone());
    Err(doubt
        .offer(
            [roles.give(Job::Modes, modes)],
            format!("{entry} is a mode of failure"),
        )
        .into())
}

/// The columns of numbers that are set aside only because another holds the values.
fn spare_numbers(roles: &Roles) -> impl Iterator<Item = &Role> {
    roles.with(Job::Ignored).filter(|column| {
        column.given.is_none() && column.guess == Guess::Sure(Job::Value) && column.is_numeric()
    })
}

/// A column that stays below the values though its range overlaps theirs, as the ages at entry do.
fn late_entry(roles: &Roles, value: &Role, options: &Options) -> Step<()> {
    if value.job != Job::Value
        || value.name.is_force()
        || roles.serving(value, Job::Entry).is_some()
    {
        return Ok(());
    }
    let has_status = roles.serving(value, Job::Failed).is_some();
    let is_entry = |column: &&Role| {
        let overlaps =
            || column.numbers().fold(0.0, f64::max) > value.numbers().fold(f64::INFINITY, f64::min);
        let is_named = column
            .name
            .mentions("start tstart begin entry entered from");
        (is_named
            || (has_status
                && column.index + 1 == value.index
                && !column.has_few_levels()
                && overlaps()))
            && are_in_order(column, value)
    };
    let Some(column) = spare_numbers(roles).find(is_entry) else {
        return Ok(());
    };
    let (title, values) = (quoted(&column.title), quoted(&value.title));
    let mut interval = Line {
        value: as_written(&column.title),
        remarks: vec![format!("up_to({})", as_written(&value.title))],
    };
    interval.add_servants(roles, value, options);
    Err(Doubt::new(format!(
        "column {title} is not used, but is below {values} in every row, as a late entry would be"
    ))
    .offer(
        [roles.give(Job::Entry, column)],
        format!("each unit was watched from {title} until {values}"),
    )
    .offer(
        [roles.give(Job::Ignored, column)],
        format!("column {title} has no bearing on the values"),
    )
    .offer(
        [interval.choice()],
        format!("each unit failed between {title} and {values}"),
    )
    .into())
}

/// Whether a column has small whole numbers that neither count the rows nor label blocks of them.
pub fn looks_like_counts(column: &Role) -> bool {
    if !column.is_whole() || column.name.is_condition() || column.numbers_the_rows() {
        return false;
    }
    let wholes: Vec<f64> = column.numbers().collect();
    let steps_by_one = wholes
        .windows(2)
        .all(|pair| pair[1] == pair[0] || pair[1] == pair[0] + 1.0);
    let in_blocks = steps_by_one && wholes.chunk_by(|a, b| a == b).all(|block| block.len() > 1);
    let at_most = |limit: f64| wholes.iter().filter(|&&n| n <= limit).count();
    at_most(2.0) > 0
        && 2 * at_most(10.0) > wholes.len()
        && wholes.iter().any(|&n| n != wholes[0])
        && !in_blocks
}

fn counts(roles: &Roles) -> Step<()> {
    // A table of several measurements, of which the user chose one, has a row for each specimen.
    // Its whole numbers are most likely one more measurement, so they get a warning instead.
    let chose_one =
        roles.is_given(Job::Value) && spare_numbers(roles).any(|column| !column.is_whole());
    // Classes are listed once each, so something must say how many units are in them.
    let has_classes = roles
        .sources()
        .iter()
        .any(|value| value.kind == Kind::Range && value.is_all_different());
    let is_suspect = |column: &&Role| {
        if has_classes {
            column.is_whole()
        } else {
            !chose_one && looks_like_counts(column)
        }
    };
    let Some(column) = spare_numbers(roles)
        .find(is_suspect)
        .filter(|_| roles.with(Job::Count).next().is_none())
    else {
        return Ok(());
    };
    let title = quoted(&column.title);
    Err(
        Doubt::new(format!("column {title} is not used, but looks like counts"))
            .offer(
                [roles.give(Job::Ignored, column)],
                format!("column {title} does not count units"),
            )
            .offer_at(
                usize::from(!has_classes),
                [roles.give(Job::Count, column)],
                format!("column {title} says for how many units each row stands"),
            )
            .into(),
    )
}

/// Asks about a sample whose values are in several units, by the word of another column.
fn mixed_units(roles: &Roles) -> Step<()> {
    let group = roles.with(Job::Group).next();
    let names_units = |column: &&Role| {
        let is_unit = |cell: &str| {
            names::unit(cell).is_some() && (cell.len() > 1 || column.name.mentions("unit units"))
        };
        column.given.is_none()
            && matches!(column.kind, Kind::Flag | Kind::Text)
            && column.entries().all(|(entry, _)| is_unit(&entry))
    };
    for column in roles.with(Job::Ignored).filter(names_units) {
        let mut first_rows: HashMap<usize, usize> = HashMap::new();
        for row in roles.table.rows().filter(|&row| !column.is_blank(row)) {
            let first = *first_rows
                .entry(group.map_or(0, |group| group.levels().of_row(row)))
                .or_insert(row);
            let (first, unit) = (column.text(first), column.text(row));
            if first != unit && !is_same(&first, &unit) {
                let chosen = Choice::Where {
                    column: roles.table.handle(column.index),
                    value: first.to_string(),
                };
                let ignored = roles.give(Job::Ignored, column);
                let (title, first, unit) = (quoted(&column.title), quoted(&first), quoted(&unit));
                return Err(Doubt::new(format!(
                    "column {title} mixes units, {first} and {unit}, which must be converted \
                     before they are fitted together"
                ))
                .offer(
                    [chosen, ignored.clone()],
                    format!("only the rows in {first} are wanted"),
                )
                .offer([ignored], "these are not the values' units")
                .into());
            }
        }
    }
    Ok(())
}

/// Refuses a table in which each row begins one column later than the row above it.
pub fn check_shape(roles: &Roles) -> Result<()> {
    let values: Vec<&Role> = roles
        .with(Job::Value)
        .filter(|column| column.given.is_none())
        .collect();
    let height = roles.all[0].height();
    let is_one_later = |row: usize| {
        values.iter().filter(|column| column.is_blank(row)).count() == row
            && !values[values.len() - 1].is_blank(row)
    };
    if height > 2 && values.len() > height && (0..height).all(is_one_later) {
        return Err(file_error(
            "this looks like a warranty table of shipments and returns, and not like samples of \
             lives: write one row for each age, with the columns lower, upper and count, and \
             leave upper empty for the units that have not come back",
        ));
    }
    Ok(())
}
