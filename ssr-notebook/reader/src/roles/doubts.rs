//! The ways in which a table's columns can be read to mean more than one thing.

use super::assignment::{Role, Roles};
use super::guess::Guess;
use super::offers::{
    are_inspections, offer_interval, offer_statuses, offer_two_ends, offer_values, two_ends,
};
use super::status::{Fate, is_coded_one_two};
use crate::file_error;
use crate::options::advice::{Doubt, Step};
use crate::options::choice::{Choice, Job, Layout, Options};
use crate::table::column::Kind;
use crate::text::cells::{listed, quoted};

struct Review<'a> {
    roles: &'a Roles,
    options: &'a Options,
}

/// Stops at the first thing that the file and the options leave open.
pub fn check(roles: &Roles, options: &Options) -> Step<()> {
    let review = Review { roles, options };
    review.ends()?;
    review.values()?;
    review.groups()?;
    review.flags()?;
    review.rivals()?;
    review.borrowed_status()?;
    review.side_of_censoring()
}

fn titles(columns: &[&Role]) -> String {
    listed(columns.iter().map(|column| &column.title))
}

impl Review<'_> {
    fn give(&self, job: Job, column: &Role) -> Choice {
        self.roles.give(job, column)
    }

    fn say(&self, job: Job) -> String {
        self.options
            .voice
            .say(&[Choice::Column(job, "NAME".into())])
    }

    fn ends(&self) -> Step<()> {
        let count = |job: Job| self.roles.with(job).count();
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

    /// Whether several columns of numbers are plainly one sample each.
    fn is_plainly_wide(&self, values: &[&Role]) -> bool {
        let count =
            |test: &dyn Fn(&Role) -> bool| values.iter().filter(|column| test(column)).count();
        let some_not_all = |test: &dyn Fn(&Role) -> bool| (1..values.len()).contains(&count(test));
        let is_shared = |column: &Role| {
            let is_spare = matches!(
                column.job,
                Job::Value | Job::Ignored | Job::RowNumbers | Job::Filter
            );
            let is_lone_status = column.job.is_status()
                && !matches!(column.guess, Guess::For(..))
                && self
                    .roles
                    .all
                    .iter()
                    .filter(|other| other.job.is_status())
                    .count()
                    == 1;
            !is_spare && (column.owner.is_none() || is_lone_status)
        };
        let is_even = values
            .iter()
            .all(|column| column.present == values[0].present);
        let differ_in_kind = count(&|column| column.name.job() == Some(Job::Value)) == 1
            || some_not_all(&|column| column.has_few_levels() || column.is_flags())
            || (some_not_all(&|column| column.name.is_life())
                && count(&|column| column.name.is_force() || column.name.is_condition()) > 0);
        // A stress and a strength are never the two ends of one interval.
        let may_be_ends = !some_not_all(&|column| column.name.mentions("strength strengths"))
            && two_ends(values).is_some_and(are_inspections);
        let is_doubtful = some_not_all(&|column| column.kind.is_extent())
            || values
                .iter()
                .any(|column| column.kind == Kind::Identifier && !column.name.is_force())
            || may_be_ends
            || self.roles.all.iter().any(is_shared)
            || (is_even && differ_in_kind);
        self.roles.table.head.names.is_some() && !is_doubtful
    }

    fn values(&self) -> Step<()> {
        let values = self.roles.sources();
        let has_groups = self.roles.with(Job::Group).next().is_some();
        let ends = self
            .roles
            .with(Job::Lower)
            .next()
            .zip(self.roles.with(Job::Upper).next());
        let filled: Vec<&Role> = values
            .iter()
            .copied()
            .filter(|column| !column.is_empty())
            .collect();
        if let [only] = filled[..]
            && only.given.is_none()
            && !only.name.is_known()
            && !only.name.is_measure()
            && self.roles.all.len() > 1
            && only.may_be_serial()
        {
            return self.no_values();
        }
        let is_settled = match (&values[..], self.options.layout()) {
            ([], _) => false,
            ([_], _) => true,
            _ if has_groups || ends.is_some() => false,
            (_, Some(layout)) => layout == Layout::Wide,
            (_, None) => self.is_plainly_wide(&values),
        };
        if is_settled {
            return Ok(());
        } else if values.len() < 2 {
            return self.no_values();
        }
        let mut doubt = Doubt::new(format!(
            "several columns could hold the values ({})",
            titles(&values)
        ));
        let plain: Vec<&Role> = self.roles.with(Job::Value).collect();
        doubt = match ends {
            Some((lower, upper)) => offer_interval(doubt, self.roles, [lower, upper]),
            None => offer_two_ends(doubt, self.roles, self.options),
        };
        let best = plain
            .iter()
            .copied()
            .min_by_key(|column| column.remoteness());
        let are_alike = plain
            .iter()
            .all(|column| column.kind.is_extent() == plain[0].kind.is_extent());
        let could_be_wide =
            are_alike && !has_groups && ends.is_none() && self.options.layout().is_none();
        if let Some(best) = best.filter(|_| could_be_wide) {
            let look_alike = plain
                .iter()
                .all(|column| column.remoteness() == best.remoteness());
            let remoteness = if look_alike { 0 } else { 3 };
            doubt = doubt.offer_at(
                remoteness,
                [Choice::Layout(Layout::Wide)],
                "each column is a sample",
            );
            if self.roles.table.head.names.is_none() {
                doubt = doubt.offer(
                    [Choice::Layout(Layout::List)],
                    "all the numbers are one sample",
                );
            }
        }
        doubt = offer_values(doubt, self.roles, &plain, usize::from(ends.is_some()));
        if let Some(best) = best.filter(|_| !has_groups) {
            let is_factor = |column: &&&Role| {
                column.index != best.index
                    && (column.is_condition() || column.name.is_force())
                    && !column.is_all_different()
            };
            if let Some(factor) = plain.iter().find(is_factor) {
                let with = |job: Job| [self.give(Job::Value, best), self.give(job, factor)];
                let (values, factor) = (quoted(&best.title), quoted(&factor.title));
                doubt = doubt
                    .offer(
                        with(Job::Group),
                        format!("column {values} has a sample at each {factor}"),
                    )
                    .offer_at(
                        1,
                        with(Job::Covariate),
                        format!("column {values} depends on {factor}, as in a regression"),
                    );
            }
        }
        Err(doubt.into())
    }

    fn no_values(&self) -> Step<()> {
        let doubt = Doubt::new("no column is plainly the one with the values");
        let could_be = |column: &&Role| {
            let has_amounts = column.has_amounts() || column.kind == Kind::TimeOfDay;
            column.given.is_none()
                && has_amounts
                && !matches!(column.kind, Kind::Identifier | Kind::Flag)
        };
        let open: Vec<&Role> = self.roles.all.iter().filter(could_be).collect();
        if open.is_empty() {
            let problem = format!(
                "{}: check the cells for units or other text beside the numbers, or name it with {}",
                doubt.problem,
                self.say(Job::Value)
            );
            return Err(Doubt::new(problem).into());
        }
        Err(offer_values(doubt, self.roles, &open, 0).into())
    }

    fn groups(&self) -> Step<()> {
        let groups: Vec<&Role> = self.roles.with(Job::Group).collect();
        if groups.len() < 2 {
            return Ok(());
        }
        let varying: Vec<&Role> = groups
            .iter()
            .copied()
            .filter(|column| column.levels().all.len() > 1)
            .take(12)
            .collect();
        let pooled: Vec<Choice> = groups
            .iter()
            .map(|column| self.give(Job::Ignored, column))
            .collect();
        let mut doubt = Doubt::new(format!(
            "several columns could name the samples ({})",
            titles(&groups)
        ))
        .offer(pooled, "all the rows are one sample");
        for column in &varying {
            let (group, title) = (self.give(Job::Group, column), quoted(&column.title));
            doubt = doubt.offer_at(
                1,
                [group.clone()],
                format!("column {title} names the samples"),
            );
            let first_level = |other: &&Role| {
                let value = other.entries().next()?.0.into();
                Some(Choice::Where {
                    column: self.roles.table.handle(other.index),
                    value,
                })
            };
            let others = varying.iter().filter(|other| other.index != column.index);
            let choices: Vec<Choice> = others.filter_map(first_level).chain([group]).collect();
            doubt = doubt.offer_at(
                3,
                choices,
                format!("column {title} names the samples, and the others choose the rows"),
            );
        }
        Err(doubt.into())
    }

    fn flags(&self) -> Step<()> {
        let Some(flag) = self.roles.all.iter().find(|column| column.is_unexplained()) else {
            return Ok(());
        };
        let title = quoted(&flag.title);
        let doubt = Doubt::new(format!(
            "column {title} looks like a status, but its name does not say what its entries mean"
        ));
        let mut doubt = offer_statuses(doubt, self.roles, flag).offer(
            [self.give(Job::Ignored, flag)],
            format!("column {title} is no status"),
        );
        // The statuses of a wide table are taken to be coded alike.
        let is_alike = |other: &&Role| {
            other.is_unexplained() && other.index != flag.index && other.owner.is_some()
        };
        for answer in &mut doubt.answers {
            if let ([Choice::Column(job, _)], Some(_)) = (&answer.choices[..], flag.owner) {
                let others: Vec<Choice> = self
                    .roles
                    .all
                    .iter()
                    .filter(is_alike)
                    .map(|other| self.give(*job, other))
                    .collect();
                answer
                    .meaning
                    .extend((!others.is_empty()).then_some(", and likewise for the other samples"));
                answer.choices.extend(others);
            }
        }
        // Values below a limit of detection are the smallest, so only the entry of the smaller values can mark them.
        if let Some(value) = self
            .roles
            .sources()
            .into_iter()
            .find(|value| flag.serves(value))
            && flag.is_flags()
            && !is_coded_one_two(flag)
        {
            let fates = flag.fates(false, self.options);
            let mean = |fate: Fate| {
                let rows = (0..value.height())
                    .filter(|&row| fates[flag.levels().of_row(row)] == Some(fate));
                let values = rows.map(|row| value.value(row)).filter(|x| x.is_finite());
                values.clone().sum::<f64>() / values.count() as f64
            };
            let (job, entry) = match mean(Fate::Failed) < mean(Fate::Censored) {
                true => (Job::LeftCensored, "1"),
                false => (Job::Detected, "0"),
            };
            let meaning =
                format!("{entry} in column {title} marks a value that lies below the one given");
            doubt = doubt.offer_at(1, [self.give(job, flag)], meaning);
        }
        Err(doubt.into())
    }

    fn rivals(&self) -> Step<()> {
        for value in self.roles.sources().into_iter().take(100) {
            for job in [
                Job::Failed,
                Job::Modes,
                Job::Count,
                Job::Removed,
                Job::Entry,
            ] {
                let does_it = |column: &&Role| column.job.rivals(job) && column.serves(value);
                let rivals: Vec<&Role> = self.roles.all.iter().filter(does_it).take(12).collect();
                if rivals.len() > 1 {
                    let doubt = Doubt::new(format!(
                        "several columns have the same job ({})",
                        titles(&rivals)
                    ));
                    let offer = |doubt: Doubt, column: &&Role| {
                        doubt.offer(
                            [self.give(column.job, column)],
                            format!("column {} is the one to go by", quoted(&column.title)),
                        )
                    };
                    return Err(rivals.iter().fold(doubt, offer).into());
                }
            }
        }
        Ok(())
    }

    fn side_of_censoring(&self) -> Step<()> {
        for value in self.roles.with(Job::Value).take(100) {
            let is_open =
                |status: &&Role| status.given.is_none() && status.name.is("censored iscensored");
            if let Some(status) = self.roles.serving(value, Job::Failed).filter(is_open)
                && status.censors_the_smallest(value, self.options).is_some()
            {
                return Err(Doubt::new(format!(
                    "the values that column {} marks are the smallest ones",
                    quoted(&status.title)
                ))
                .offer(
                    [self.give(Job::LeftCensored, status)],
                    "the true values lie below them, as with a limit of detection",
                )
                .offer(
                    [self.give(status.job, status)],
                    "the true values lie above them",
                )
                .into());
            }
        }
        Ok(())
    }

    /// A status that follows another sample's column, and comes before the one that is read.
    fn borrowed_status(&self) -> Step<()> {
        let [value] = self.roles.sources()[..] else {
            return Ok(());
        };
        let Some(state) = self.roles.serving(value, Job::Failed) else {
            return Ok(());
        };
        let before = state
            .index
            .checked_sub(1)
            .map(|index| &self.roles.all[index]);
        let is_like_value = |other: &&Role| {
            other.job == Job::Ignored
                && other.guess == Guess::Sure(Job::Value)
                && other.remoteness() == value.remoteness()
                && other.name.is_life() == value.name.is_life()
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
                    .offer(
                        [self.give(Job::Ignored, state)],
                        format!("it belongs to {}", quoted(&other.title)),
                    )
                    .offer(
                        [self.give(state.job, state)],
                        format!("it belongs to {}", quoted(&value.title)),
                    );
                Err(doubt.into())
            }
            _ => Ok(()),
        }
    }
}
