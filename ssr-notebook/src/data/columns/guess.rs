//! The job that one column appears to have, from its name and its cells.

use crate::data::options::choice::Job;
use crate::data::rows::body::Body;
use crate::data::text::cells::{Status, is_datum, status};
use crate::data::text::dates::is_date;
use crate::data::text::names::Name;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Guess {
    Sure(Job),
    /// The column has this job for the sample in another column, after which it is named.
    For(Job, usize),
    /// A column of remarks that can serve for this job if no other does.
    AtAPinch(Job),
    /// It holds ones and zeros, and its name does not say what 1 means.
    Flags,
}

fn is_worded(cell: &str) -> bool {
    matches!(
        status(cell),
        Some(Status::Failed | Status::Censored | Status::Left | Status::F)
    )
}

/// Whether a column holds R's codes for a status: 1 for censored and 2 for failed.
pub(crate) fn is_coded_one_two(body: &Body, column: usize) -> bool {
    let cells = body.cells(column);
    cells.clone().all(|cell| matches!(cell, "1" | "2"))
        && ["1", "2"]
            .iter()
            .all(|code| cells.clone().any(|cell| cell == *code))
        && !Name::new(body.title(column)).is("failed failure fail died isfailed")
}

/// Whether "left" and "right" in a column are places, as of wheels: as a status they come with "failed".
fn names_sides(body: &Body, column: usize) -> bool {
    let is_side = |cell: &str| {
        ["left", "right"]
            .iter()
            .any(|side| cell.eq_ignore_ascii_case(side))
    };
    let cells = body.cells(column);
    cells.clone().any(is_side)
        && cells
            .clone()
            .all(|cell| is_side(cell) || status(cell).is_none())
}

/// Whether a column of text has a word such as "Suspended" among names of failure modes.
fn lists_modes(body: &Body, column: usize) -> bool {
    let cells = body.cells(column);
    let says_censored = |cell: &str| cell.len() > 1 && status(cell) == Some(Status::Censored);
    cells.clone().any(says_censored)
        && cells.clone().any(|cell| status(cell).is_none())
        && !cells
            .clone()
            .any(|cell| matches!(status(cell), Some(Status::Failed | Status::F)))
        && !body.is_numeric(column)
}

/// The job and the owner of a column such as "old failed".
fn named_after(names: &[Name], column: usize) -> Option<Guess> {
    let key = &names[column].key;
    let others = names
        .iter()
        .enumerate()
        .take(100)
        .filter(|(_, other)| !other.key.is_empty());
    others.into_iter().find_map(|(owner, other)| {
        let rest = key
            .strip_prefix(&other.key)
            .or_else(|| key.strip_suffix(&other.key))?;
        let job = Name::new(rest).job().filter(|job| job.serves_a_sample())?;
        Some(Guess::For(job, owner))
    })
}

/// The job of a column of numbers that is called "failures" or "suspensions". Beside a column of times
/// these are numbers of units. Otherwise they are the times themselves.
fn by_fate(body: &Body, names: &[Name], column: usize) -> Option<Job> {
    const FAILURES: &str = "failures failed failure failuretimes failuretime";
    const SUSPENSIONS: &str = "suspensions suspension suspended censored rightcensored survivors \
                               runouts suspensiontimes suspensiontime censoredtimes";
    let place = |list: &str| (0..names.len()).find(|&i| names[i].is(list) && body.is_numeric(i));
    let mentioning = |words: &str| {
        (0..names.len()).find(|&i| {
            names[i].mentions(words)
                && names[i].is_life()
                && !body.is_flags(i)
                && body.is_numeric(i)
        })
    };
    let (failures, suspensions) = match (
        mentioning("failure failed fail"),
        mentioning("survived survivor survivors suspended suspension censored runout"),
    ) {
        (Some(failures), Some(suspensions)) if failures != suspensions && names.len() == 2 => {
            (Some(failures), Some(suspensions))
        }
        _ => (place(FAILURES), place(SUSPENSIONS)),
    };
    let has_times = (0..names.len()).any(|i| {
        ![failures, suspensions].contains(&Some(i))
            && (names[i].is_life() || names[i].job() == Some(Job::Lower))
            && body.is_numeric(i)
    });
    let is_beyond_flags = |i: usize| body.cells(i).any(|cell| status(cell).is_none());
    let is_plural = failures.is_some_and(|i| names[i].is("failures"));
    let both = failures.is_some() && suspensions.is_some();
    let are_numbers = [failures, suspensions]
        .into_iter()
        .flatten()
        .any(is_beyond_flags);
    match (Some(column) == failures, Some(column) == suspensions) {
        (true, _) if has_times && (is_plural || (both && are_numbers)) => {
            body.wholes(column).map(|_| Job::Count)
        }
        (_, true) if has_times && both && (is_plural || are_numbers) => Some(Job::Removed),
        (true, _)
            if !has_times && !body.is_flags(column) && (both || names[column].is("failure")) =>
        {
            Some(Job::Value)
        }
        (_, true) if !has_times && both && !body.is_flags(column) => Some(Job::Suspensions),
        _ => None,
    }
}

/// "left" and "right" are the ends of intervals if every row has them in order, and otherwise two samples.
fn as_an_end(body: &Body, names: &[Name], column: usize) -> Option<Job> {
    let place = |list: &str| names.iter().position(|name| name.is(list));
    let lower = place("left from")
        .or_else(|| names.iter().position(|name| name.job() == Some(Job::Lower)))?;
    let upper = place("right to stateendtime")?;
    let end =
        |row: usize, column: usize| body.grid.cell(row, column).replace(',', ".").parse::<f64>();
    let is_reversed =
        |&row: &usize| matches!((end(row, lower), end(row, upper)), (Ok(a), Ok(b)) if a > b);
    let job = [(lower, Job::Lower), (upper, Job::Upper)]
        .into_iter()
        .find(|(known, _)| *known == column)?
        .1;
    (!body.rows.iter().any(is_reversed)).then_some(job)
}

fn by_known_name(body: &Body, names: &[Name], column: usize, job: Job) -> Guess {
    let has_other_numbers =
        || (0..names.len()).any(|other| other != column && body.is_numeric(other));
    let has_partner = |partner: Job| names.iter().any(|name| name.job() == Some(partner));
    let is_text = body.mostly(column, |cell| !is_datum(cell) || is_date(cell));
    match job {
        Job::Value if is_text && has_other_numbers() => Guess::Sure(Job::Group),
        // A label that differs on every row names specimens, and not samples.
        Job::Group if is_text && body.rows.len() > 2 && body.levels(column) == body.rows.len() => {
            Guess::Sure(Job::Ignored)
        }
        Job::Lower if !has_partner(Job::Upper) => Guess::Sure(Job::Value),
        Job::Upper if !has_partner(Job::Lower) => Guess::Sure(Job::Value),
        Job::Entry if body.rows.len() > 2 && body.numbers_the_rows(column) => {
            Guess::Sure(Job::RowNumbers)
        }
        Job::Entry if is_text => Guess::Sure(Job::Ignored),
        // In fatigue, N is the life.
        Job::Count
            if names[column].is("n")
                && body
                    .wholes(column)
                    .is_some_and(|n| n.iter().all(|&n| n >= 1000)) =>
        {
            Guess::Sure(Job::Value)
        }
        Job::Failed | Job::Censored if lists_modes(body, column) => Guess::Sure(Job::Modes),
        Job::Ignored if lists_modes(body, column) => Guess::AtAPinch(Job::Modes),
        Job::Ignored
            if body.is_flags(column)
                && body
                    .cells(column)
                    .any(|cell| cell.len() > 1 && is_worded(cell)) =>
        {
            Guess::AtAPinch(Job::Failed)
        }
        job => Guess::Sure(job),
    }
}

fn by_cells(body: &Body, names: &[Name], column: usize) -> Guess {
    let name = &names[column];
    let is_alone = !(0..names.len()).any(|other| other != column && body.is_numeric(other));
    let is_beyond_one = body
        .wholes(column)
        .is_some_and(|wholes| wholes.iter().any(|&n| n > 1));
    // A short column of 1, 2, 3 may be data.
    let least_rows = if name.key.is_empty() && body.head.names.is_some() {
        3
    } else {
        5
    };
    let numbers_rows = column == 0 && body.rows.len() >= least_rows && body.numbers_the_rows(0);
    let has_values_besides =
        (1..names.len()).any(|other| body.is_numeric(other) && !body.is_flags(other));
    if numbers_rows && has_values_besides && body.head.names.is_some() && !name.is_life() {
        Guess::Sure(Job::RowNumbers)
    } else if name.suggests_count() && body.wholes(column).is_some() && !is_alone {
        Guess::Sure(Job::Count)
    } else if names_sides(body, column) {
        Guess::Sure(Job::Group)
    } else if lists_modes(body, column) {
        Guess::Sure(Job::Modes)
    } else if body.is_flags(column)
        && (body.head.names.is_none() || body.first_cells(column).any(is_worded))
    {
        Guess::Sure(Job::Failed)
    } else if (body.is_flags(column) && body.rows.len() > 1 && !is_beyond_one)
        || (name.mentions("status cens censor censoring event") && is_coded_one_two(body, column))
    {
        Guess::Flags
    } else if name.suggests_label() && !is_alone && body.is_all_different(column) {
        Guess::Sure(Job::Ignored)
    } else if body.is_numeric(column) || body.is_empty(column) {
        Guess::Sure(Job::Value)
    } else if body.cells(column).count() > 2 && body.is_all_different(column) && !is_alone {
        // Labels of specimens: as names of samples, each would have one value.
        Guess::Sure(Job::Ignored)
    } else {
        Guess::Sure(Job::Group)
    }
}

pub(crate) fn guess(body: &Body, names: &[Name], column: usize) -> Guess {
    let name = &names[column];
    if body.is_empty(column) && !name.is_known() && (name.key.is_empty() || names.len() == 1) {
        return Guess::Sure(Job::Ignored);
    }
    if names.len() == 1 {
        return Guess::Sure(Job::Value);
    }
    if column == 0 && body.has_row_names {
        return Guess::Sure(Job::RowNumbers);
    }
    let special = name
        .spelled_out_status()
        .or_else(|| by_fate(body, names, column))
        .or_else(|| as_an_end(body, names, column));
    match (special, name.job()) {
        (Some(job), _) => Guess::Sure(job),
        (None, Some(job)) => by_known_name(body, names, column, job),
        (None, None) => named_after(names, column).unwrap_or_else(|| by_cells(body, names, column)),
    }
}
