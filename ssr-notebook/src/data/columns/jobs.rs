//! Every column's job: the options first, and then guesses for what they leave.

use super::guess::{Guess, guess};
use crate::data::options::choice::{Job, Layout, Options};
use crate::data::rows::body::Body;
use crate::data::text::names::Name;
use crate::{Result, file_error};

pub(crate) struct Column {
    pub index: usize,
    /// Its name, or its number if it has none.
    pub title: String,
    pub name: Name,
    pub job: Job,
    /// What it would do if no option had been given.
    pub guess: Guess,
    /// Its place among the options, if one gave it its job.
    pub given: Option<usize>,
    /// For a status, count or removal column that serves one sample of several: that sample's column.
    pub owner: Option<usize>,
}

impl Column {
    pub fn serves(&self, value: &Column) -> bool {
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

/// Whether a column called "inspected" has dates or words, and so does not count units.
fn are_dates(body: &Body, names: &[Name]) -> bool {
    (0..names.len()).any(|column| {
        names[column].is("inspected examined")
            && (body.wholes(column).is_none() || body.is_flags(column))
    })
}

pub(crate) struct Columns(pub Vec<Column>);

impl Columns {
    pub fn new(body: &Body, options: &Options) -> Result<Self> {
        body.check_shape()?;
        let names: Vec<Name> = (0..body.width)
            .map(|index| Name::new(body.title(index)))
            .collect();
        let guesses: Vec<Guess> = (0..body.width)
            .map(|index| {
                super::sampling::job(&names, index, options.records().is_some())
                    .filter(|_| !are_dates(body, &names))
                    .map_or_else(|| guess(body, &names, index), Guess::Sure)
            })
            .collect();
        let column = |(index, (name, guess))| {
            let (job, owner) = match guess {
                Guess::Sure(job) | Guess::AtAPinch(job) => (job, None),
                Guess::For(job, owner) => (job, Some(owner)),
                Guess::Flags => (Job::Failed, None),
            };
            let title = match body.title(index) {
                "" => (index + 1).to_string(),
                title => title.into(),
            };
            Column {
                index,
                title,
                name,
                job,
                guess,
                given: None,
                owner,
            }
        };
        let mut columns = Self(
            names
                .into_iter()
                .zip(guesses)
                .enumerate()
                .map(column)
                .collect(),
        );
        columns.apply(body, options)?;
        columns.yield_to_options(body, options)?;
        columns.assign_owners(body);
        columns.drop_weaker_rivals();
        Ok(columns)
    }

    pub fn with(&self, job: Job) -> impl Iterator<Item = &Column> + Clone {
        self.0.iter().filter(move |column| column.job == job)
    }

    /// The column that does this job for a column of values.
    pub fn serving(&self, value: &Column, job: Job) -> Option<&Column> {
        self.0
            .iter()
            .find(|column| column.job.rivals(job) && column.serves(value))
    }

    /// The columns that each start a sample, or a set of groups.
    pub fn sources(&self) -> Vec<&Column> {
        self.with(Job::Value).chain(self.with(Job::Lower)).collect()
    }

    fn is_given(&self, job: Job) -> bool {
        self.with(job).any(|column| column.given.is_some())
    }

    fn apply(&mut self, body: &Body, options: &Options) -> Result<()> {
        for (place, (job, name)) in options.columns().enumerate() {
            let Some(index) = body.require(name, options)? else {
                continue;
            };
            let column = &mut self.0[index];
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
    fn yield_to_options(&mut self, body: &Body, options: &Options) -> Result<()> {
        let mut filtered = Vec::new();
        for (name, _) in options.filters() {
            filtered.extend(body.require(name, options)?);
        }
        let ends_given = self.is_given(Job::Lower) || self.is_given(Job::Upper);
        let overruled = |job: Job| match job {
            Job::Value => self.is_given(Job::Value) || ends_given,
            Job::Lower | Job::Upper => self.is_given(job) || self.is_given(Job::Value),
            Job::Group | Job::Entry | Job::Suspensions => self.is_given(job),
            _ => false,
        };
        let overruled: Vec<bool> = self.0.iter().map(|column| overruled(column.job)).collect();
        let has_modes = self.with(Job::Modes).next().is_some();
        let is_wide = options.layout() == Some(Layout::Wide);
        for column in self.0.iter_mut().filter(|column| column.given.is_none()) {
            if column.name.is("mode modes")
                && (options.mode().is_some()
                    || options.has(&crate::data::options::choice::Choice::ByModes))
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
        let is_guessed_group = |column: &Column| column.job == Job::Group && column.given.is_none();
        let has_factors = self.0.iter().any(|column| {
            (is_guessed_group(column) || column.job == Job::Covariate) && !column.name.is_batch()
        });
        for column in &mut self.0 {
            if has_factors && is_guessed_group(column) && column.name.is_batch() {
                column.job = Job::Ignored;
            }
        }
        for &index in filtered {
            let has_rival = self
                .with(self.0[index].job)
                .any(|other| other.index != index);
            let column = &mut self.0[index];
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
    fn assign_owners(&mut self, body: &Body) {
        let is_sample = |column: &&Column| {
            column.could_be_sample()
                && (column.job == Job::Value || !body.has_few_levels(column.index))
        };
        let samples: Vec<usize> = self
            .0
            .iter()
            .filter(is_sample)
            .map(|column| column.index)
            .collect();
        let is_wide = self.with(Job::Value).count() > 1;
        for column in &mut self.0 {
            // A column that is named after something else, as "unit count" may be, serves all samples.
            column.owner = column.owner.filter(|owner| samples.contains(owner));
        }
        for job in [Job::Failed, Job::Modes, Job::Count, Job::Removed] {
            let serving: Vec<usize> = self
                .0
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
                self.0[index].owner = self.0[index].owner.or(owner);
            }
        }
        let used: Vec<usize> = self.with(Job::Value).map(|column| column.index).collect();
        for column in &mut self.0 {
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
        let claim = |column: &Column| match (column.given, column.guess) {
            (Some(place), _) => 3 + place,
            (None, Guess::AtAPinch(_)) => 0,
            (None, Guess::Flags) => 1,
            (None, _) => 2,
        };
        let serving: Vec<&Column> = self
            .0
            .iter()
            .filter(|column| column.job.serves_a_sample())
            .collect();
        let is_beaten = |column: &Column| {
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
            self.0[index].job = Job::Ignored;
            self.0[index].owner = None;
        }
    }
}
