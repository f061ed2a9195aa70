//! The job that a column appears to have. Its type says which jobs it could do, and its name chooses among those.

use super::status::{is_coded_one_two, is_side, says_none};
use crate::options::choice::Job;
use crate::table::Table;
use crate::table::column::{Column, Kind};
use crate::text::cells::{Status, status};
use crate::text::names::Name;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq)]
pub enum Guess {
    Sure(Job),
    /// The column has this job for the sample in another column, after which it is named.
    For(Job, usize),
    /// A column of remarks that can serve for this job if no other does.
    AtAPinch(Job),
    /// It holds ones and zeros, or ticks and blanks, and its name does not say what they mean.
    Flags,
}

/// Whether a column of text has an entry that passes a test.
fn has_entry(column: &Column, test: impl Fn(&str) -> bool) -> bool {
    matches!(column.kind, Kind::Flag | Kind::Text)
        && column.entries().any(|(entry, _)| test(&entry))
}

/// Whether an entry says by itself what became of a unit, as 1 and "yes" do not.
fn is_worded(entry: &str) -> bool {
    !matches!(status(entry), None | Some(Status::Yes | Status::No))
}

/// Whether a column of text has a word such as "Suspended" among names of failure modes.
fn lists_modes(column: &Column) -> bool {
    let says_otherwise = |entry: &str| {
        is_side(entry)
            || matches!(
                status(entry),
                Some(Status::Failed | Status::F | Status::Left)
            )
    };
    has_entry(column, |entry| {
        entry.len() > 1 && status(entry) == Some(Status::Censored)
    }) && has_entry(column, |entry| status(entry).is_none() && !says_none(entry))
        && !has_entry(column, says_otherwise)
}

/// Whether each entry is on two rows or more, on average, and none is blank.
fn repeats(column: &Column) -> bool {
    column.present == column.height() && 2 * column.levels().all.len() <= column.height() + 1
}

struct Guesser<'a> {
    table: &'a Table,
    columns: &'a [Arc<Column>],
    names: &'a [Name],
    /// How many columns are numeric.
    numeric: usize,
}

pub fn guesses(table: &Table, names: &[Name], are_records: bool) -> Vec<Guess> {
    let columns = &table.columns[..];
    let numeric = columns.iter().filter(|column| column.is_numeric()).count();
    let guesser = Guesser {
        table,
        columns,
        names,
        numeric,
    };
    let special: Vec<(usize, Job)> = guesser
        .by_fate()
        .into_iter()
        .chain(guesser.ends())
        .collect();
    // A column called "inspected" that has dates or words does not count units.
    let is_no_count = |column: usize| !columns[column].is_whole() || columns[column].is_flags();
    let has_no_scheme = (0..names.len())
        .any(|column| names[column].is("inspected examined") && is_no_count(column));
    let guess = |column: usize| {
        let of_scheme = super::sampling::job(names, column, are_records).filter(|_| !has_no_scheme);
        let special = special
            .iter()
            .find(|(place, _)| *place == column)
            .map(|&(_, job)| job);
        of_scheme.map_or_else(|| guesser.guess(column, special), Guess::Sure)
    };
    (0..names.len()).map(guess).collect()
}

impl Guesser<'_> {
    fn guess(&self, place: usize, special: Option<Job>) -> Guess {
        let (column, name) = (&self.columns[place], &self.names[place]);
        let is_only = self.names.len() == 1;
        Guess::Sure(
            match (
                column.kind,
                name.spelled_out_status().or(special),
                name.job(),
            ) {
                (Kind::Empty, ..) if !name.is_known() && (name.key.is_empty() || is_only) => {
                    Job::Ignored
                }
                (Kind::TimeOfDay, ..)
                    if name.mentions("life lifetime duration hours hrs minutes ttf") =>
                {
                    Job::Value
                }
                (Kind::TimeOfDay, ..) if is_only => Job::Ignored,
                _ if is_only => Job::Value,
                _ if place == 0 && self.table.has_row_names => Job::RowNumbers,
                (_, Some(job), _) => job,
                (Kind::Date | Kind::TimeOfDay, _, job) => {
                    let names_samples = job != Some(Job::Ignored)
                        && self.has_measurements(place)
                        && repeats(column);
                    if names_samples {
                        Job::Group
                    } else {
                        Job::Ignored
                    }
                }
                (Kind::Duration | Kind::Range, _, None | Some(Job::Value)) => {
                    self.of_extents(place)
                }
                (_, _, Some(job)) => return self.by_known_name(place, job),
                _ => {
                    return self
                        .named_after(place)
                        .unwrap_or_else(|| self.by_cells(place));
                }
            },
        )
    }

    fn is_alone(&self, place: usize) -> bool {
        self.numeric == usize::from(self.columns[place].is_numeric())
    }

    /// The other columns of numbers that could be measurements.
    fn measurements(&self, place: usize) -> impl Iterator<Item = &Name> {
        let is_such = move |other: &usize| {
            let (column, name) = (&self.columns[*other], &self.names[*other]);
            let has_other_job = name
                .job()
                .is_some_and(|job| !matches!(job, Job::Value | Job::Lower))
                || name.suggests_count();
            *other != place
                && !has_other_job
                && (column.kind == Kind::Number || (column.is_numeric() && name.is_measure()))
        };
        (0..self.names.len())
            .filter(is_such)
            .map(|other| &self.names[other])
    }

    fn has_measurements(&self, place: usize) -> bool {
        self.measurements(place).next().is_some()
    }

    /// Whether consecutive numbers may be the values of a frequency table, as the waits 0, 1, 2, … beside their counts are.
    fn may_be_tallied(&self, place: usize) -> bool {
        let mut others = (0..self.names.len())
            .filter(|&other| other != place && self.columns[other].kind == Kind::Number);
        let is_tally =
            |other: usize| self.columns[other].is_whole() && !self.names[other].is_measure();
        let counts_units = |other: usize| {
            self.names[other].suggests_count() || self.names[other].is("failures deaths events")
        };
        let name = &self.names[place];
        // Rows are seldom numbered from zero under a name.
        let is_quantity = name
            .mentions("second minute hour day week month year wait waiting delay")
            || (self.columns[place].value(0) == 0.0 && !name.suggests_label());
        others.clone().next().is_some()
            && others.clone().all(is_tally)
            && (is_quantity || others.all(counts_units))
    }

    /// Durations and ranges are the lives, unless they label the rows of another measurement, as "24 h" and "20-29" may.
    fn of_extents(&self, place: usize) -> Job {
        if self.has_measurements(place) && repeats(&self.columns[place]) {
            Job::Group
        } else if self.measurements(place).any(Name::is_measure) && !self.names[place].is_measure()
        {
            Job::Ignored
        } else {
            Job::Value
        }
    }

    /// The job and the owner of a column such as "old failed".
    fn named_after(&self, place: usize) -> Option<Guess> {
        let key = &self.names[place].key;
        let others = self.names.iter().enumerate().take(100);
        others
            .filter(|(_, other)| !other.key.is_empty())
            .find_map(|(owner, other)| {
                let rest = key
                    .strip_prefix(&other.key)
                    .or_else(|| key.strip_suffix(&other.key))?;
                let job = Name::new(rest).job().filter(|job| job.serves_a_sample())?;
                Some(Guess::For(job, owner))
            })
    }

    /// The jobs of columns of numbers that are called "failures" and "suspensions". Beside a column of times these are
    /// numbers of units. Otherwise they are the times themselves.
    fn by_fate(&self) -> Vec<(usize, Job)> {
        const FAILURES: &str = "failures failed failure failuretimes failuretime";
        const SUSPENSIONS: &str = "suspensions suspension suspended censored rightcensored survivors \
                                   runouts suspensiontimes suspensiontime censoredtimes";
        let Self { columns, names, .. } = self;
        let numeric = (0..names.len()).filter(|&i| columns[i].is_numeric());
        let place = |list: &str| numeric.clone().find(|&i| names[i].is(list));
        let mentioning = |words: &str| {
            numeric
                .clone()
                .find(|&i| names[i].mentions(words) && names[i].is_life() && !columns[i].is_flags())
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
        let are_times = |i: usize| {
            names[i].is("hour day week month year") && columns[i].is_numeric()
                || columns[i].kind.is_extent()
                || (columns[i].is_numeric()
                    && (names[i].is_life() || names[i].job() == Some(Job::Lower)))
        };
        let has_times =
            (0..names.len()).any(|i| ![failures, suspensions].contains(&Some(i)) && are_times(i));
        let both = failures.is_some() && suspensions.is_some();
        let go_beyond_flags = [failures, suspensions]
            .into_iter()
            .flatten()
            .any(|i| columns[i].kind != Kind::Flag);
        let are_counts = has_times
            && (failures.is_some_and(|i| names[i].is("failures")) || (both && go_beyond_flags));
        let are_values =
            |i: usize| !has_times && !columns[i].is_flags() && (both || names[i].is("failure"));
        let of_failures = failures.and_then(|i| match are_counts {
            true => columns[i].is_whole().then_some((i, Job::Count)),
            false => are_values(i).then_some((i, Job::Value)),
        });
        let of_suspensions = suspensions.filter(|_| both).and_then(|i| match are_counts {
            true => Some((i, Job::Removed)),
            false => are_values(i).then_some((i, Job::Suspensions)),
        });
        of_failures.into_iter().chain(of_suspensions).collect()
    }

    /// "left" and "right" are the ends of intervals if every row has them in order, and otherwise two samples.
    fn ends(&self) -> Vec<(usize, Job)> {
        let place = |list: &str| self.names.iter().position(|name| name.is(list));
        let lower = place("left from").or_else(|| {
            self.names
                .iter()
                .position(|name| name.job() == Some(Job::Lower))
        });
        let are_ends = |&(lower, upper): &(usize, usize)| {
            let (lower, upper) = (&self.columns[lower], &self.columns[upper]);
            !lower.kind.is_moment()
                && !lower
                    .values
                    .iter()
                    .zip(&upper.values)
                    .any(|(low, high)| low > high)
        };
        let ends = lower.zip(place("right to stateendtime")).filter(are_ends);
        ends.map_or_else(Vec::new, |(lower, upper)| {
            vec![(lower, Job::Lower), (upper, Job::Upper)]
        })
    }

    fn by_known_name(&self, place: usize, job: Job) -> Guess {
        let column = &self.columns[place];
        let has_partner = |partner: Job| self.names.iter().any(|name| name.job() == Some(partner));
        let is_text = !column.has_amounts() && !column.is_empty();
        Guess::Sure(match job {
            Job::Value if is_text && !self.is_alone(place) && !column.is_mostly_damaged() => {
                Job::Group
            }
            // A label that differs on every row names specimens, and not samples.
            Job::Group if is_text && column.kind == Kind::Identifier => Job::Ignored,
            Job::Lower if !has_partner(Job::Upper) => Job::Value,
            Job::Upper if !has_partner(Job::Lower) => Job::Value,
            Job::Entry if column.height() > 2 && column.numbers_the_rows() => Job::RowNumbers,
            Job::Entry if is_text => Job::Ignored,
            // In fatigue, N is the life.
            Job::Count
                if self.names[place].is("n")
                    && column.is_whole()
                    && column.numbers().all(|n| n >= 1000.0) =>
            {
                Job::Value
            }
            Job::Failed | Job::Censored if lists_modes(column) => Job::Modes,
            Job::Ignored if lists_modes(column) => return Guess::AtAPinch(Job::Modes),
            Job::Ignored
                if column.is_flags()
                    && has_entry(column, |entry| entry.len() > 1 && is_worded(entry)) =>
            {
                return Guess::AtAPinch(Job::Failed);
            }
            job => job,
        })
    }

    fn by_cells(&self, place: usize) -> Guess {
        let (column, name) = (&self.columns[place], &self.names[place]);
        let has_header = self.table.head.names.is_some();
        let is_alone =
            self.is_alone(place) && !self.columns.iter().any(|other| other.kind.is_extent());
        // Three consecutive numbers may be data, unless they stand first under no name, as pandas writes its index.
        let is_index =
            place == 0 && name.key.is_empty() && column.height() > 2 && column.numbers_the_rows();
        let is_identifier = column.kind == Kind::Identifier
            && !name.is_life()
            && !name.is_force()
            && !name.is_condition();
        let is_beyond_one = column.is_whole() && column.kind != Kind::Flag;
        let is_status_or_none = |entry: &str| status(entry).is_some() || says_none(entry);
        let has_sides = has_entry(column, is_side);
        let is_ticked =
            column.kind == Kind::Flag && !column.is_numeric() && column.entries().count() == 1;
        Guess::Sure(if name.suggests_count() && column.is_whole() && !is_alone {
            Job::Count
        } else if column.is_numeric()
            && has_header
            && (is_index || (is_identifier && !self.may_be_tallied(place)))
        {
            Job::RowNumbers
        } else if has_sides
            && name.mentions("cens censor censoring censored")
            && !has_entry(column, |entry| !is_status_or_none(entry))
        {
            Job::Censored
        } else if has_sides
            && !has_entry(column, |entry| !is_side(entry) && status(entry).is_some())
        {
            // These are places, as of wheels. As a status they would come with "failed".
            Job::Group
        } else if lists_modes(column) {
            Job::Modes
        } else if column.is_flags() && (!has_header || has_entry(column, is_worded))
            || (is_ticked && has_entry(column, is_worded))
        {
            Job::Failed
        } else if (column.is_flags() && column.height() > 1 && !is_beyond_one)
            || (name.mentions("status cens censor censoring event") && is_coded_one_two(column))
            || is_ticked
        {
            return Guess::Flags;
        } else if name.suggests_label() && !is_alone && column.is_all_different() {
            Job::Ignored
        } else if column.is_numeric() || column.is_empty() {
            Job::Value
        } else if column.kind == Kind::Identifier {
            // As names of samples, each would have one value.
            Job::Ignored
        } else {
            Job::Group
        })
    }
}
