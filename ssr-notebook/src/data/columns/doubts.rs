//! The ways in which a table's columns can be read to mean more than one thing.

use super::guess::Guess;
use super::jobs::{Column, Columns};
use crate::data::options::advice::Reading;
use crate::data::options::advice::{Doubt, Step};
use crate::data::options::choice::{Choice, Job, Layout, Options};
use crate::data::rows::body::Body;
use crate::data::text::cells::{listed, quoted};

use crate::file_error;

struct Review<'a> {
    body: &'a Body<'a>,
    columns: &'a Columns,
    options: &'a Options,
}

/// Stops at the first thing that the file and the options leave open.
pub(crate) fn check(body: &Body, columns: &Columns, options: &Options) -> Step<()> {
    let review = Review {
        body,
        columns,
        options,
    };
    review.ends()?;
    review.values()?;
    review.groups()?;
    review.flags()?;
    review.rivals()?;
    review.borrowed_status()?;
    review.unused_counts()
}

fn titles(columns: &[&Column]) -> String {
    listed(columns.iter().map(|column| column.title.as_str()))
}

impl Review<'_> {
    fn give(&self, job: Job, column: &Column) -> Choice {
        Choice::Column(job, self.body.handle(column.index))
    }

    fn say(&self, job: Job) -> String {
        self.options
            .voice
            .say(&[Choice::Column(job, "NAME".into())])
    }

    fn ends(&self) -> Step<()> {
        let count = |job: Job| self.columns.with(job).count();
        let (lowers, uppers) = (count(Job::Lower), count(Job::Upper));
        if lowers != uppers || lowers > 1 {
            return Err(file_error(format!(
                "intervals need one column of lower ends and one of upper ends: name them with {} \
                 and {}",
                self.say(Job::Lower),
                self.say(Job::Upper)
            ))
            .into());
        }
        Ok(())
    }

    /// Whether a column of numbers is more likely a condition of the test than a sample.
    fn is_condition(&self, column: &Column) -> bool {
        self.body.has_few_levels(column.index) || column.name.is_condition()
    }

    /// Orders columns by how likely each is to be the one with the values.
    fn promise(&self, column: &Column) -> (bool, bool, bool, bool) {
        let name = &column.name;
        (
            self.body.is_numeric(column.index) && !self.body.is_flags(column.index),
            name.is_life() && !name.is_condition(),
            name.is_force() || name.job() == Some(Job::Value),
            !self.is_condition(column),
        )
    }

    /// Whether several columns of numbers are plainly one sample each.
    fn is_plainly_wide(&self, values: &[&Column]) -> bool {
        let count =
            |test: &dyn Fn(&Column) -> bool| values.iter().filter(|column| test(column)).count();
        let some_not_all =
            |test: &dyn Fn(&Column) -> bool| (1..values.len()).contains(&count(test));
        let is_shared = |column: &Column| {
            let is_spare = matches!(
                column.job,
                Job::Value | Job::Ignored | Job::RowNumbers | Job::Filter
            );
            let is_lone_status = column.job.is_status()
                && !matches!(column.guess, Guess::For(..))
                && self
                    .columns
                    .0
                    .iter()
                    .filter(|other| other.job.is_status())
                    .count()
                    == 1;
            !is_spare && (column.owner.is_none() || is_lone_status)
        };
        let length = |column: &Column| self.body.cells(column.index).count();
        let is_even = values
            .iter()
            .all(|column| length(column) == length(values[0]));
        let differ_in_kind = count(&|column| column.name.job() == Some(Job::Value)) == 1
            || some_not_all(&|column| {
                self.body.has_few_levels(column.index) || self.body.is_flags(column.index)
            })
            || (some_not_all(&|column| column.name.is_life())
                && count(&|column| column.name.is_force() || column.name.is_condition()) > 0);
        self.body.head.names.is_some()
            && !self.columns.0.iter().any(is_shared)
            && !(is_even && differ_in_kind)
    }

    fn values(&self) -> Step<()> {
        let values = self.columns.sources();
        let has_groups = self.columns.with(Job::Group).next().is_some();
        let is_settled = match (values.len(), self.options.layout()) {
            (0, _) => false,
            (1, _) => true,
            _ if has_groups || values.iter().any(|column| column.job == Job::Lower) => false,
            (_, Some(layout)) => layout == Layout::Wide,
            (_, None) => self.is_plainly_wide(&values),
        };
        if is_settled {
            return Ok(());
        }
        if values.is_empty() {
            return self.no_values();
        }
        let (lower, upper) = (
            self.columns.with(Job::Lower).next(),
            self.columns.with(Job::Upper).next(),
        );
        let best = lower
            .or(values
                .iter()
                .copied()
                .max_by_key(|column| self.promise(column)))
            .unwrap_or(values[0]);
        let mut choices = match lower.zip(upper) {
            Some((lower, upper)) => {
                vec![self.give(Job::Lower, lower), self.give(Job::Upper, upper)]
            }
            None => vec![self.give(Job::Value, best)],
        };
        let others = values.iter().filter(|column| column.index != best.index);
        let repeats = |column: &&&Column| !self.body.is_all_different(column.index);
        let condition = others
            .filter(repeats)
            .find(|column| self.is_condition(column) || column.name.is_force());

        let mut doubt = Doubt::new(format!(
            "several columns could hold the values ({})",
            titles(&values)
        ));
        if let Some(reading) = self.as_two_ends(&values) {
            doubt = doubt.offer(reading.choices, reading.meaning);
        }
        let wide = [Choice::Layout(Layout::Wide)];
        let could_be_wide = !has_groups && lower.is_none() && self.options.layout().is_none();
        let look_alike = values
            .iter()
            .all(|column| self.promise(column) == self.promise(best));
        if could_be_wide && look_alike {
            doubt = doubt.offer(wide.clone(), "if each column is a sample");
        }
        if let Some(condition) = condition.filter(|_| !has_groups) {
            let with = |job: Job| [choices.clone(), vec![self.give(job, condition)]].concat();
            doubt = doubt
                .offer(
                    with(Job::Group),
                    format!("for a sample at each {}", quoted(&condition.title)),
                )
                .offer(with(Job::Covariate), "for a regression");
        }
        doubt = doubt.offer(std::mem::take(&mut choices), "to read those values alone");
        if could_be_wide && !look_alike {
            doubt = doubt.offer(wide, "if each column is a sample");
        }
        if self.body.head.names.is_none() && could_be_wide {
            doubt = doubt.offer([Choice::Layout(Layout::List)], "if all are one sample");
        }
        Err(doubt.into())
    }

    /// Two columns of which the first is always the smaller: with a status, an entry and an exit; else the ends of intervals.
    fn as_two_ends(&self, values: &[&Column]) -> Option<Reading> {
        let &[first, second] = values else {
            return None;
        };
        let both = self
            .body
            .numbers(first.index)
            .zip(self.body.numbers(second.index));
        let pairs: Vec<(f64, f64)> = both.filter_map(|(low, high)| low.zip(high)).collect();
        let are_alike = !self.is_condition(first)
            && first.name.is_force() == second.name.is_force()
            && first.job == second.job;
        if !(are_alike && pairs.len() > 2 && pairs.iter().all(|(low, high)| low < high)) {
            return None;
        }
        let (jobs, meaning) = match self.columns.0.iter().any(|column| column.job.is_status()) {
            true => (
                [Job::Entry, Job::Value],
                "if each unit was watched from the first to the second",
            ),
            false if self.body.head.names.is_some() => (
                [Job::Lower, Job::Upper],
                "if each unit failed between the two",
            ),
            false => return None,
        };
        Some(Reading {
            choices: vec![self.give(jobs[0], first), self.give(jobs[1], second)],
            meaning: meaning.into(),
        })
    }

    fn no_values(&self) -> Step<()> {
        let all: Vec<&Column> = self.columns.0.iter().collect();
        let problem = format!(
            "no column is plainly the one with the values ({})",
            titles(&all)
        );
        let open = all
            .iter()
            .filter(|column| column.given.is_none() && self.body.is_numeric(column.index));
        Err(match open.max_by_key(|column| self.promise(column)) {
            Some(best) => Doubt::new(problem)
                .offer([self.give(Job::Value, best)], "if it is that one")
                .into(),
            None => file_error(format!(
                "{problem}: check the cells for units or other text beside the numbers, or name \
                 it with {}",
                self.say(Job::Value)
            ))
            .into(),
        })
    }

    fn groups(&self) -> Step<()> {
        let groups: Vec<&Column> = self.columns.with(Job::Group).collect();
        if groups.len() < 2 {
            return Ok(());
        }
        let rank = |column: &&&Column| {
            (
                column.name.job() == Some(Job::Group),
                self.body.levels(column.index) > 1,
            )
        };
        let best = groups.iter().max_by_key(rank).unwrap_or(&groups[0]);
        let varying = groups
            .iter()
            .filter(|column| column.index != best.index && self.body.levels(column.index) > 1);
        let first_level = |column: &&Column| {
            let value = self.body.cells(column.index).next()?.into();
            Some(Choice::Where {
                column: self.body.handle(column.index),
                value,
            })
        };
        let filters: Vec<Choice> = varying.filter_map(first_level).collect();
        let group = self.give(Job::Group, best);
        let mut doubt = Doubt::new(format!(
            "several columns could name the samples ({})",
            titles(&groups)
        ));
        if !filters.is_empty() {
            doubt = doubt.offer(
                [filters, vec![group.clone()]].concat(),
                "to choose the rows by the others",
            );
        }
        Err(doubt
            .offer([group], "to pool the rows over the others")
            .into())
    }

    fn flags(&self) -> Step<()> {
        let Some(column) = self.columns.0.iter().find(|column| column.is_unexplained()) else {
            return Ok(());
        };
        let mut readings = [
            (Job::Failed, "if it means failed"),
            (Job::Censored, "if it means censored"),
            (Job::Ignored, "if it is no status"),
        ];
        // In R and Minitab, a column called "cens" or "censor" has 1 for a failure.
        if column
            .name
            .mentions("censored suspended suspension runout survived running alive passed")
        {
            readings.swap(0, 1);
        }
        let doubt = Doubt::new(format!(
            "column {} looks like a status, but its name does not say what 1 means",
            quoted(&column.title)
        ));
        let offer = |doubt: Doubt, (job, meaning)| doubt.offer([self.give(job, column)], meaning);
        Err(readings.into_iter().fold(doubt, offer).into())
    }

    fn rivals(&self) -> Step<()> {
        for value in self.columns.sources().into_iter().take(100) {
            for job in [
                Job::Failed,
                Job::Modes,
                Job::Count,
                Job::Removed,
                Job::Entry,
            ] {
                let does_it = |column: &&Column| column.job.rivals(job) && column.serves(value);
                let rivals: Vec<&Column> = self.columns.0.iter().filter(does_it).take(12).collect();
                if rivals.len() > 1 {
                    let doubt = Doubt::new(format!(
                        "several columns have the same job ({})",
                        titles(&rivals)
                    ));
                    let offer = |doubt: Doubt, column: &&Column| {
                        doubt.offer([self.give(column.job, column)], "to go by that one")
                    };
                    return Err(rivals.iter().fold(doubt, offer).into());
                }
            }
        }
        Ok(())
    }

    /// A status that follows another sample's column, and comes before the one that is read.
    fn borrowed_status(&self) -> Step<()> {
        let [value] = self.columns.sources()[..] else {
            return Ok(());
        };
        let Some(state) = self.columns.serving(value, Job::Failed) else {
            return Ok(());
        };
        let before = state
            .index
            .checked_sub(1)
            .map(|index| &self.columns.0[index]);
        let is_like_value = |other: &&Column| {
            other.job == Job::Ignored
                && other.guess == Guess::Sure(Job::Value)
                && self.promise(other) == self.promise(value)
        };
        match before.filter(is_like_value) {
            Some(other)
                if state.given.is_none() && state.owner.is_none() && state.index < value.index =>
            {
                let problem = format!(
                    "the status in column {} could belong to {} or to {}",
                    quoted(&state.title),
                    quoted(&other.title),
                    quoted(&value.title)
                );
                let doubt = Doubt::new(problem)
                    .offer([self.give(Job::Ignored, state)], "if to the first")
                    .offer([self.give(state.job, state)], "if to the second");
                Err(doubt.into())
            }
            _ => Ok(()),
        }
    }

    fn unused_counts(&self) -> Step<()> {
        // A table of several measurements, of which the user chose one, has a row for each specimen.
        // Its whole numbers are most likely one more measurement, so they get a warning instead.
        let is_measurement = |column: &Column| {
            column.guess == Guess::Sure(Job::Value) && self.body.wholes(column.index).is_none()
        };
        let chose_one = self
            .columns
            .with(Job::Value)
            .any(|column| column.given.is_some())
            && self.columns.with(Job::Ignored).any(is_measurement);
        if chose_one || self.columns.with(Job::Count).next().is_some() {
            return Ok(());
        }
        let is_suspect = |column: &&Column| {
            column.given.is_none()
                && column.guess == Guess::Sure(Job::Value)
                && looks_like_counts(self.body, column)
        };
        let Some(column) = self.columns.with(Job::Ignored).find(is_suspect) else {
            return Ok(());
        };
        let doubt = Doubt::new(format!(
            "column {} is not used, but looks like counts",
            quoted(&column.title)
        ))
        .offer(
            [self.give(Job::Count, column)],
            "if it says for how many units each row stands",
        )
        .offer([self.give(Job::Ignored, column)], "if it does not");
        Err(doubt.into())
    }
}

/// Whether a column has small whole numbers that neither count the rows nor label blocks of them.
pub(crate) fn looks_like_counts(body: &Body, column: &Column) -> bool {
    let Some(mut wholes) = body.wholes(column.index) else {
        return false;
    };
    let steps_by_one = wholes
        .windows(2)
        .all(|pair| pair[1] == pair[0] || pair[1] == pair[0] + 1);
    let in_blocks = steps_by_one && wholes.chunk_by(|a, b| a == b).all(|block| block.len() > 1);
    wholes.sort_unstable();
    wholes[0] <= 2
        && wholes[wholes.len() / 2] <= 10
        && wholes[0] < wholes[wholes.len() - 1]
        && !in_blocks
        && !column.name.is_condition()
        && !body.numbers_the_rows(column.index)
}
