//! Goes through the rows, and puts each record on the pile of its sample.

use super::pile::{Pile, withdrawn};
use super::rows::Rows;
use super::source::Source;
use crate::formats::grid::past_limit;
use crate::options::advice::{Doubt, Step};
use crate::options::choice::{Choice, Detail, Job, Options};
use crate::roles::assignment::{Role, Roles};
use crate::roles::guess::Guess;
use crate::text::cells::{self, folded, is_same, quoted};
use crate::{Result, file_error};
use ssr_core::{Record, Setting};
use std::collections::HashMap;

const MOST_SAMPLES: usize = 10_000;
const MOST_MODES: usize = 1000;

/// All that was read, and all that was passed over. A row is given by its number in the file.
#[derive(Default)]
pub struct Gathered {
    pub piles: Vec<Pile>,
    pub rows: Rows,
    pub empty_cells: usize,
    /// The rows that have other entries but no value.
    pub valueless: Vec<usize>,
    /// Those whose value is marked as missing, and those whose covariate is.
    pub missing: Vec<usize>,
    pub without_covariate: Vec<usize>,
    /// Those of the units that were censored at zero.
    pub unstarted: Vec<usize>,
    /// Those whose value is zero, and how many units they stand for.
    pub zeros: Vec<usize>,
    pub zero_units: usize,
    /// Each failure mode, with its units.
    pub modes: Vec<(String, usize)>,
    pub warnings: Vec<String>,
}

/// The work on one column of values.
struct Gatherer<'a> {
    all: &'a mut Gathered,
    /// The place of each sample's pile, by its folded name.
    places: &'a mut HashMap<String, usize>,
    roles: &'a Roles,
    source: Source<'a>,
    covariates: &'a [&'a Role],
    batches: Option<&'a Role>,
    settings: &'a Settings,
    /// The pile of each level of the column that names the samples, once it is known.
    piles: Vec<Option<usize>>,
    /// Whether a row has nothing to read but its value, its status and its sample.
    is_plain: bool,
    /// Whether the column has had an empty cell.
    is_past_gap: bool,
}

/// The options that each row consults.
struct Settings {
    mode: Option<String>,
    zeros_below: Option<f64>,
    drops_zeros: bool,
    is_signed: bool,
    /// A line of lives leaves out no row unless it says so.
    keeps_unstarted: bool,
}

impl Gatherer<'_> {
    /// Starts the pile of a row's sample, or finds the one that another column has started.
    #[cold]
    fn new_pile(&mut self, row: usize) -> Step<usize> {
        let Source {
            group, namesake, ..
        } = self.source;
        let name = match group {
            Some(group) if group.text(row).is_empty() => {
                let problem = group.bad(
                    row,
                    "does not say to which sample the row belongs: fill it in",
                );
                let pooled = [self.roles.give(Job::Ignored, group)];
                return Err(Doubt::new(problem.message())
                    .offer(pooled, "all the rows are one sample")
                    .into());
            }
            Some(group) => group.label(row).into_owned(),
            None if namesake.job == Job::Lower => "values".into(),
            None => namesake.title.clone(),
        };
        let piles = &mut self.all.piles;
        let place = *self.places.entry(folded(&name)).or_insert(piles.len());
        if place == MOST_SAMPLES {
            return Err(past_limit("samples", MOST_SAMPLES).into());
        } else if place == piles.len() {
            piles.push(Pile::new(name, namesake));
        }
        Ok(place)
    }

    /// Counts units that failed in a mode, and gives its name as it was first spelt.
    fn count_mode(&mut self, mode: &str, units: usize) -> Result<String> {
        let modes = &mut self.all.modes;
        let known = modes.iter().position(|(known, _)| known == mode);
        let place = known
            .or_else(|| modes.iter().position(|(known, _)| is_same(known, mode)))
            .unwrap_or(modes.len());
        if place == MOST_MODES {
            return Err(past_limit("failure modes", MOST_MODES));
        } else if place == modes.len() {
            modes.push((mode.into(), 0));
        }
        modes[place].1 += units;
        Ok(modes[place].0.clone())
    }

    /// Puts a record on the pile of its row's sample, and gives the place of that pile.
    #[inline(always)]
    fn add(&mut self, row: usize, record: Record, removed: usize) -> Step<usize> {
        let level = self
            .source
            .group
            .map_or(0, |group| group.levels().of_row(row));
        let place = match self.piles[level] {
            Some(place) => place,
            None => self.new_pile(row)?,
        };
        self.piles[level] = Some(place);
        let Gathered { piles, rows, .. } = &mut *self.all;
        piles[place].add(rows.len(), removed);
        piles[place].has_gaps |= self.is_past_gap;
        rows.push(record, place);
        Ok(place)
    }

    #[inline]
    fn read_row(&mut self, row: usize) -> Step<()> {
        let source = &self.source;
        let line = || source.value.line(row);
        if !source.has_value(row) {
            self.all.empty_cells += 1;
            self.is_past_gap = true;
            self.all
                .missing
                .extend((!source.value.text(row).is_empty()).then(line));
            self.all
                .valueless
                .extend(source.is_described(row).then(line));
            return Ok(());
        }
        if self
            .covariates
            .iter()
            .any(|column| column.is_numeric() && cells::is_missing(&column.text(row)))
        {
            self.all.without_covariate.push(line());
            return Ok(());
        }
        let (stated, has_mode) = source.fate(row)?;
        let record = source.record(row, stated)?;
        if self.is_plain && record.lower > 0.0 {
            return self.add(row, record, 0).map(drop);
        }
        self.read_rest(row, record, has_mode)
    }

    /// Reads whatever else a row says of its record: its count, its mode, its entry and how it was sampled.
    #[inline(never)]
    fn read_rest(&mut self, row: usize, mut record: Record, has_mode: bool) -> Step<()> {
        let (source, settings) = (&self.source, self.settings);
        let line = || source.value.line(row);
        record.count = source.count.map_or(Ok(1), |column| column.whole(row))?;
        let mut removed = source.removed.map_or(Ok(0), |column| column.whole(row))?;
        let mode = source
            .modes
            .as_ref()
            .filter(|_| has_mode)
            .map(|(column, _)| column.label(row).into_owned());
        if mode
            .as_ref()
            .zip(settings.mode.as_ref())
            .is_some_and(|(mode, wanted)| !is_same(mode, wanted))
        {
            // It had not failed in the wanted mode when it was last seen working.
            record = Record::right_censored(record.lower.max(0.0)).times(record.count);
        }
        if let Some(column) = source.entry {
            // For positive values, an entry at zero truncates nothing.
            record.entry = column
                .end(row)?
                .filter(|&entry| entry != 0.0 || settings.is_signed);
        }
        let mut details = Vec::new();
        for &(detail, column) in &source.details {
            match detail {
                Detail::Ceiling => record.ceiling = column.end(row)?.unwrap_or(f64::INFINITY),
                Detail::Inspected => {
                    let too_many = || {
                        column.bad(
                            row,
                            "is fewer units than were found failed: correct one of the two",
                        )
                    };
                    removed = column
                        .whole(row)?
                        .checked_sub(record.count)
                        .ok_or_else(too_many)?;
                    record = Record::left_censored(record.lower).times(record.count);
                }
                Detail::Clock => details.push((detail, column.number(row)?)),
                _ => details.push((detail, column.whole(row)? as f64)),
            }
        }
        record
            .check()
            .map_err(|error| file_error(format!("row {}: {error}", line())))?;
        if record.lower == 0.0 && record.is_right_censored() && !settings.keeps_unstarted {
            self.all.unstarted.push(line());
            return Ok(());
        }
        if record.lower == 0.0 && record.is_exact() && record.count > 0 {
            self.all.zeros.push(line());
            self.all.zero_units += record.count;
            if settings.drops_zeros {
                (record.count, self.is_past_gap) = (0, true);
            } else if let Some(limit) = settings.zeros_below {
                (record.lower, record.upper) = (f64::NEG_INFINITY, limit);
            }
        }
        let mut mode = mode
            .map(|mode| self.count_mode(&mode, record.count))
            .transpose()?;
        if record.count == 0 {
            let Some(survivors) = withdrawn(&record, std::mem::take(&mut removed)) else {
                return Ok(());
            };
            (record, mode) = (survivors, None);
        }

        let place = self.add(row, record, removed)?;
        let Gathered { piles, rows, .. } = &mut *self.all;
        let pile = &mut piles[place];
        rows.has_own_sampling |= !details.is_empty();
        for (detail, entry) in details {
            pile.details.entry(detail).or_default().push(entry);
        }
        rows.modes.extend(mode.map(|mode| (rows.len() - 1, mode)));
        let survivors = withdrawn(&record, removed);
        survivors
            .into_iter()
            .for_each(|survivors| rows.push(survivors, place));
        for _ in 0..=usize::from(survivors.is_some()) {
            rows.batches.extend(
                self.batches
                    .map(|column| column.levels().of_row(row) as u32),
            );
            for (column, (_, settings)) in self.covariates.iter().zip(&mut rows.covariates) {
                settings.push(setting(column, row)?);
            }
        }
        Ok(())
    }
}

fn setting(column: &Role, row: usize) -> Result<Setting> {
    if let Some(number) = column
        .plain_number(row)
        .filter(|_| column.is_numeric() || column.text(row).contains(':'))
    {
        return Ok(number.into());
    }
    let label = column.label(row);
    if label.is_empty() || label == cells::UNSAVED {
        return Err(column.bad(row, "gives no value of the covariate: fill it in"));
    }
    Ok(cells::number(&label, column.decimal).map_or_else(|| Setting::from(&*label), Setting::from))
}

pub fn gather(roles: &Roles, options: &Options) -> Step<Gathered> {
    let mut all = Gathered::default();
    let holds_numbers = |column: &&Role| {
        let is_covariate = column.job == Job::Covariate && column.is_numeric();
        is_covariate
            || matches!(
                column.job,
                Job::Value | Job::Suspensions | Job::Lower | Job::Upper | Job::Entry
            )
    };
    for column in roles.all.iter().filter(holds_numbers) {
        if let Some(doubt) = &column.doubt {
            return Err(doubt.clone().into());
        }
        all.warnings.extend(column.caution.clone());
    }
    let covariates: Vec<&Role> = roles.with(Job::Covariate).collect();
    all.rows.covariates = covariates
        .iter()
        .map(|column| (column.title.clone(), Vec::new()))
        .collect();
    let batches = roles
        .with(Job::Ignored)
        .filter(|column| column.is_pooled_over())
        .min_by_key(|column| !column.name.is_batch());
    all.rows.pooled_over = batches
        .map(|column| column.title.clone())
        .unwrap_or_default();
    all.rows.has_own_sampling = options.records().is_some();
    let sources = roles.sources();
    all.rows.group = match roles.with(Job::Group).next() {
        Some(column) => column.title.clone(),
        None if sources.len() > 1 => "sample".into(),
        None => String::new(),
    };
    let is_signed = options.has(&Choice::Signed);
    let settings = Settings {
        mode: options.mode(),
        zeros_below: options.zeros_below(),
        drops_zeros: options.has(&Choice::WithoutZeros),
        is_signed,
        keeps_unstarted: is_signed || options.lives().is_some(),
    };
    all.rows.reserve(roles.table.height());
    let mut places = HashMap::new();
    for value in sources.into_iter().chain(roles.with(Job::Suspensions)) {
        let source = Source::new(roles, value, options);
        let title = quoted(&value.title);
        if value.job == Job::Value
            && source.group.is_none()
            && places.contains_key(&folded(&value.title))
        {
            return Err(file_error(format!(
                "two columns are called {title}: give each sample its own name"
            ))
            .into());
        }
        if value.job == Job::Value && value.is_empty() {
            all.warnings.push(format!("Column {title} is empty."));
        }
        let Source {
            upper,
            entry,
            count,
            removed,
            ..
        } = source;
        let is_plain = [upper, entry, count, removed, batches]
            .iter()
            .all(Option::is_none)
            && source.modes.is_none()
            && source.details.is_empty()
            && covariates.is_empty();
        let mut gatherer = Gatherer {
            is_plain,
            all: &mut all,
            places: &mut places,
            roles,
            piles: vec![None; source.group.map_or(1, |group| group.levels().all.len())],
            source,
            covariates: &covariates,
            batches,
            settings: &settings,
            is_past_gap: false,
        };
        roles
            .table
            .rows()
            .try_for_each(|row| gatherer.read_row(row))?;
    }
    if all.piles.is_empty() {
        return Err(file_error(
            "the value column is empty: add the data, or choose another column",
        )
        .into());
    }
    Ok(all)
}

impl Role {
    /// Whether it is a column of labels that was set aside, though rows differ in it.
    pub fn is_pooled_over(&self) -> bool {
        self.given.is_none()
            && self.guess == Guess::Sure(Job::Group)
            && (2..self.height()).contains(&self.entries().count())
    }
}
