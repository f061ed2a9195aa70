//! Every column's job: the options first, and then guesses for what they leave.

use super::guess::{Guess, guesses};
use crate::options::choice::{Choice, Job, Layout, Options};
use crate::table::Table;
use crate::table::column::Column;
use crate::text::cells::Mark;
use crate::text::names::Name;
use crate::{Result, file_error};
use std::sync::Arc;

/// A column with its job.
pub struct Role {
    pub index: usize,
    pub column: Arc<Column>,
    pub name: Name,
    pub job: Job,
    /// What it would do if no option had been given.
    pub guess: Guess,
    /// Its place among the options, if one gave it its job.
    pub given: Option<usize>,
    /// For a status, count or removal column that serves one sample of several: that sample's column.
    pub owner: Option<usize>,
}

impl std::ops::Deref for Role {
    type Target = Column;

    fn deref(&self) -> &Column {
        &self.column
    }
}

impl Role {
    pub fn serves(&self, value: &Role) -> bool {
        self.owner.is_none_or(|owner| owner == value.index)
    }

    /// Whether it holds ones and zeros that nobody has explained.
    pub fn is_unexplained(&self) -> bool {
        self.guess == Guess::Flags && self.given.is_none() && self.job == Job::Failed
    }

    /// Whether it could be a sample, though an option may have chosen another.
    fn could_be_sample(&self) -> bool {
        self.job == Job::Value
            || (self.job == Job::Ignored && self.guess == Guess::Sure(Job::Value))
    }
}

pub struct Roles {
    /// With the rows that are chosen.
    pub table: Table,
    /// The table's columns, and then any that were worked out from them.
    pub all: Vec<Role>,
    /// Where a line of lives says that each row's true value lies. It is empty if no line speaks of censoring.
    pub stated_marks: Vec<Option<Mark>>,
}

impl Roles {
    /// The jobs that the options give, and no others.
    pub fn given(table: Table, options: &Options) -> Result<Self> {
        let mut roles = Self::guessed(table, |_, names| {
            vec![Guess::Sure(Job::Ignored); names.len()]
        });
        roles.apply(options)?;
        Ok(roles)
    }

    /// The one column of a list.
    pub fn of_list(table: Table) -> Self {
        Self::guessed(table, |_, _| vec![Guess::Sure(Job::Value)])
    }

    pub fn new(table: Table, options: &Options) -> Result<Self> {
        let mut roles = Self::guessed(table, |table, names| {
            guesses(table, names, options.records().is_some())
        });
        roles.apply(options)?;
        roles.yield_to_options(options)?;
        roles.assign_owners();
        roles.drop_weaker_rivals();
        Ok(roles)
    }

    fn guessed(table: Table, guess: impl Fn(&Table, &[Name]) -> Vec<Guess>) -> Self {
        let name =
            |column: &Arc<Column>| Name::new(if column.has_name { &column.title } else { "" });
        let names: Vec<Name> = table.columns.iter().map(name).collect();
        let guesses = guess(&table, &names);
        let role = |(index, (name, guess)): (usize, _)| {
            let (job, owner) = match guess {
                Guess::Sure(job) | Guess::AtAPinch(job) => (job, None),
                Guess::For(job, owner) => (job, Some(owner)),
                Guess::Flags => (Job::Failed, None),
            };
            Role {
                index,
                column: table.columns[index].clone(),
                name,
                job,
                guess,
                given: None,
                owner,
            }
        };
        let all = names
            .into_iter()
            .zip(guesses)
            .enumerate()
            .map(role)
            .collect();
        Self {
            table,
            all,
            stated_marks: Vec::new(),
        }
    }

    /// Gives a job to a column, which may have been worked out or have another job already. Any column that had the job loses it.
    pub fn add(&mut self, column: Arc<Column>, job: Job) {
        self.set_aside(|other| other.rivals(job));
        let is_free =
            |role: &&mut Role| Arc::ptr_eq(&role.column, &column) && role.job == Job::Ignored;
        if let Some(role) = self.all.iter_mut().find(is_free) {
            (role.job, role.given) = (job, Some(usize::MAX));
            return;
        }
        self.all.push(Role {
            index: self.all.len(),
            name: Name::new(&column.title),
            column,
            job,
            guess: Guess::Sure(job),
            given: Some(usize::MAX),
            owner: None,
        });
    }

    /// Takes these jobs from the columns that have them.
    pub fn set_aside(&mut self, is_such: impl Fn(Job) -> bool) {
        for role in self.all.iter_mut().filter(|role| is_such(role.job)) {
            role.job = Job::Ignored;
        }
    }

    /// The option that would give a column a job.
    pub fn give(&self, job: Job, column: &Role) -> Choice {
        Choice::Column(job, self.table.handle(column.index))
    }

    pub fn with(&self, job: Job) -> impl Iterator<Item = &Role> + Clone {
        self.all.iter().filter(move |column| column.job == job)
    }

    /// The column that does this job for a column of values.
    pub fn serving(&self, value: &Role, job: Job) -> Option<&Role> {
        self.all
            .iter()
            .find(|column| column.job.rivals(job) && column.serves(value))
    }

    /// The columns that each start a sample, or a set of groups.
    pub fn sources(&self) -> Vec<&Role> {
        self.with(Job::Value).chain(self.with(Job::Lower)).collect()
    }

    pub fn is_given(&self, job: Job) -> bool {
        self.with(job).any(|column| column.given.is_some())
    }

    fn apply(&mut self, options: &Options) -> Result<()> {
        for (place, (job, name)) in options.columns().enumerate() {
            let Some(index) = self.table.require(name, options)? else {
                continue;
            };
            let column = &mut self.all[index];
            // The column that names the samples is a covariate as well.
            let both = [column.job, job];
            let is_compatible = both.contains(&Job::Group) && both.contains(&Job::Covariate);
            match column.given {
                Some(_) if is_compatible => column.job = Job::Group,
                Some(_) if column.job != job => {
                    return Err(file_error(format!(
                        "column {name:?} is given two roles: give it one"
                    )));
                }
                _ => column.job = job,
            }
            column.given = Some(place);
        }
        Ok(())
    }

    /// Sets aside the guesses that the options have overruled, and no others.
    fn yield_to_options(&mut self, options: &Options) -> Result<()> {
        let mut filtered = Vec::new();
        for (name, _) in options.filters() {
            filtered.extend(self.table.require(name, options)?);
        }
        let ends_given = self.is_given(Job::Lower) || self.is_given(Job::Upper);
        let overruled = |job: Job| match job {
            Job::Value => self.is_given(Job::Value) || ends_given || self.is_given(Job::Started),
            Job::Lower | Job::Upper => self.is_given(job) || self.is_given(Job::Value),
            Job::Group | Job::Entry | Job::Suspensions => self.is_given(job),
            _ => false,
        };
        let overruled: Vec<bool> = self
            .all
            .iter()
            .map(|column| overruled(column.job))
            .collect();
        let has_modes = self.with(Job::Modes).next().is_some();
        let is_wide = options.layout() == Some(Layout::Wide);
        for column in self.all.iter_mut().filter(|column| column.given.is_none()) {
            if column.name.is("mode modes")
                && (options.mode().is_some() || options.has(&Choice::ByModes))
                && !has_modes
            {
                column.job = Job::Modes;
            } else if overruled[column.index] {
                column.job = Job::Ignored;
            } else if is_wide && matches!(column.job, Job::Lower | Job::Upper) {
                column.job = Job::Value;
            }
        }
        self.sort_out_groups(&filtered);
        Ok(())
    }

    /// Of several columns that could name the samples, sets aside those that choose rows, and batches.
    fn sort_out_groups(&mut self, filtered: &[usize]) {
        let is_guessed_group = |column: &Role| column.job == Job::Group && column.given.is_none();
        let has_factors = self.all.iter().any(|column| {
            (is_guessed_group(column) || column.job == Job::Covariate) && !column.name.is_batch()
        });
        for column in &mut self.all {
            if has_factors && is_guessed_group(column) && column.name.is_batch() {
                column.job = Job::Ignored;
            }
        }
        for &index in filtered {
            let has_rival = self
                .with(self.all[index].job)
                .any(|other| other.index != index);
            let column = &mut self.all[index];
            let is_spare = match column.job {
                Job::Group | Job::Value => has_rival,
                Job::Ignored | Job::RowNumbers => true,
                _ => column.is_unexplained(),
            };
            if is_spare && column.given.is_none() {
                column.job = Job::Filter;
            }
        }
    }

    /// Ties each status, count or removal column of a wide table to its own sample.
    fn assign_owners(&mut self) {
        let is_sample = |column: &&Role| {
            column.could_be_sample() && (column.job == Job::Value || !column.has_few_levels())
        };
        let samples: Vec<usize> = self
            .all
            .iter()
            .filter(is_sample)
            .map(|column| column.index)
            .collect();
        let is_wide = self.with(Job::Value).count() > 1;
        for column in &mut self.all {
            // A column that is named after something else, as "unit count" may be, serves all samples.
            column.owner = column.owner.filter(|owner| samples.contains(owner));
        }
        for job in [Job::Failed, Job::Modes, Job::Count, Job::Removed] {
            let serving: Vec<usize> = self
                .all
                .iter()
                .filter(|column| column.job.rivals(job))
                .map(|column| column.index)
                .collect();
            let Some((&first, &first_sample)) = serving.first().zip(samples.first()) else {
                continue;
            };
            let neighbour = |&index: &usize| match first < first_sample {
                true => samples.iter().copied().find(|&sample| sample > index),
                false => samples.iter().copied().rfind(|&sample| sample < index),
            };
            let owners: Vec<Option<usize>> = serving.iter().map(neighbour).collect();
            let alternate = owners.len() > 1 && owners.windows(2).all(|pair| pair[0] != pair[1]);
            let in_blocks = serving.len() > 1 && serving.len() == samples.len();
            for (place, &index) in serving.iter().enumerate() {
                let owner = match () {
                    () if alternate || (is_wide && job == Job::Failed && serving.len() == 1) => {
                        owners[place]
                    }
                    () if in_blocks && is_wide => Some(samples[place]),
                    () => None,
                };
                self.all[index].owner = self.all[index].owner.or(owner);
            }
        }
        let used: Vec<usize> = self.with(Job::Value).map(|column| column.index).collect();
        for column in &mut self.all {
            if column.job.serves_a_sample()
                && column.owner.is_some_and(|owner| !used.contains(&owner))
            {
                // It belongs to a sample that is not read, unless an option says otherwise.
                match column.given {
                    Some(_) => column.owner = None,
                    None => column.job = Job::Ignored,
                }
            }
        }
    }

    /// Where two columns would do one job for one sample, keeps the one with the better claim.
    fn drop_weaker_rivals(&mut self) {
        let claim = |column: &Role| match (column.given, column.guess) {
            (Some(place), _) => 3 + place,
            (None, Guess::AtAPinch(_)) => 0,
            (None, Guess::Flags) => 1,
            (None, _) => 2,
        };
        let serving: Vec<&Role> = self
            .all
            .iter()
            .filter(|column| column.job.serves_a_sample())
            .collect();
        let is_beaten = |column: &Role| {
            serving.iter().any(|other| {
                let same_sample = column
                    .owner
                    .zip(other.owner)
                    .is_none_or(|(ours, theirs)| ours == theirs);
                let makes_needless = other.job.is_status() && claim(column) == 0;
                same_sample
                    && (other.job.rivals(column.job) || makes_needless)
                    && claim(other) > claim(column)
            })
        };
        let beaten: Vec<usize> = serving
            .iter()
            .filter(|column| is_beaten(column))
            .map(|column| column.index)
            .collect();
        for index in beaten {
            self.all[index].job = Job::Ignored;
            self.all[index].owner = None;
        }
    }
}
