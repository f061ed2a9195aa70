//! From columns with jobs to records, sample by sample.

use super::advice::Step;
use super::body::Body;
use super::cells::{self, Mark, Status, folded, quoted, status};
use super::choice::{Choice, Job, Options};
use super::choice::{Detail, Records};
use super::dataset::Rows;
use super::entries::{Entries, Fate, StatusColumn, decimal_mark};
use super::grid::past_limit;
use super::guess::Guess;
use super::jobs::{Column, Columns};
use super::names::Name;
use super::sampling::{self, Details};
use crate::{Record, Result, Sample, Setting, file_error, limits};
use std::collections::HashMap;

const MOST_SAMPLES: usize = 10_000;

/// The rows of one sample, as they are gathered.
#[derive(Default)]
pub(super) struct Pile {
    pub name: String,
    /// The column that its values come from.
    pub source: usize,
    pub records: Vec<Record>,
    /// The units withdrawn at each record.
    removed: Vec<usize>,
    details: Details,
    kind_of_records: Option<Records>,
    /// Whether an empty cell comes before one of its values, so that its rows may not line up with another's.
    has_gaps: bool,
}

impl Pile {
    pub fn sample(&self) -> Result<Sample> {
        let records = self.records.iter();
        let is_plain = |record: &Record| {
            !record.is_interval()
                && record.entry.is_none()
                && record.ceiling.is_infinite()
                && record.lower > 0.0
        };
        let failures = records
            .clone()
            .map(|record| record.count)
            .fold(0, usize::saturating_add);
        let is_progressive = self.removed.iter().any(|&units| units > 0)
            && records
                .clone()
                .all(|record| is_plain(record) && record.is_exact())
            && failures as u64 <= limits::SIMULATED_UNITS;
        let sample = if is_progressive {
            let each_unit = |(record, &removed): (&Record, &usize)| {
                let Record { lower, count, .. } = *record;
                (1..=count).map(move |unit| (lower, if unit == count { removed } else { 0 }))
            };
            let (values, removed): (Vec<f64>, Vec<usize>) =
                records.zip(&self.removed).flat_map(each_unit).unzip();
            Sample::progressive(&values, &removed)
        } else {
            let withdrawals = records
                .clone()
                .zip(&self.removed)
                .filter_map(|(record, &units)| withdrawn(record, units));
            Sample::from_records(&records.copied().chain(withdrawals).collect::<Vec<_>>())
        };
        let sample = sample.and_then(|plain| {
            sampling::sample(plain, &self.records, &self.details, self.kind_of_records)
        });
        Ok(sample
            .map(|sample| {
                if self.has_gaps {
                    sample.unpaired()
                } else {
                    sample
                }
            })
            .map_err(|error| error.context(format!("sample {}", quoted(&self.name))))?
            .named(&self.name))
    }
}

/// The units that were taken off test when a record's failures were seen.
fn withdrawn(record: &Record, units: usize) -> Option<Record> {
    let when = if record.upper.is_finite() {
        record.upper
    } else {
        record.lower
    };
    let mut survivors = Record::right_censored(when).times(units);
    survivors.entry = record.entry;
    (units > 0).then_some(survivors)
}

/// All that was read, and all that was passed over.
#[derive(Default)]
pub(super) struct Gathered {
    pub piles: Vec<Pile>,
    pub rows: Rows,
    pub empty_cells: usize,
    /// The file's numbers of the rows that have other entries but no value.
    pub valueless: Vec<usize>,
    /// Those whose value is marked as missing, and those whose covariate is.
    pub missing: Vec<usize>,
    pub without_covariate: Vec<usize>,
    /// Those of the units that were censored at zero.
    pub unstarted: Vec<usize>,
    /// Each failure mode, with its units.
    pub modes: Vec<(String, usize)>,
    pub warnings: Vec<String>,
    places: HashMap<String, usize>,
    /// Whether the column that is being read has had an empty cell.
    is_past_gap: bool,
    /// The column over which rows are pooled, with the number of each of its labels.
    batches: Option<(usize, HashMap<String, u32>)>,
}

/// A column of values with the columns that serve it.
struct Source<'a> {
    value: &'a Column,
    /// What its sample is called, if no column names the samples.
    name: &'a str,
    upper: Option<&'a Column>,
    entry: Option<&'a Column>,
    group: Option<&'a Column>,
    state: Option<StatusColumn<'a>>,
    modes: Option<&'a Column>,
    count: Option<&'a Column>,
    removed: Option<&'a Column>,
    details: Vec<(Detail, &'a Column)>,
}

impl<'a> Source<'a> {
    fn alone(value: &'a Column, name: &'a str) -> Self {
        Self {
            value,
            name,
            upper: None,
            entry: None,
            group: None,
            state: None,
            modes: None,
            count: None,
            removed: None,
            details: Vec::new(),
        }
    }

    fn new(body: &Body, columns: &'a Columns, value: &'a Column) -> Self {
        let serving = |job: Job| columns.serving(value, job);
        let failures = columns
            .with(Job::Value)
            .next()
            .filter(|_| value.job == Job::Suspensions);
        Self {
            value,
            name: if value.job == Job::Lower {
                "values"
            } else {
                &failures.unwrap_or(value).title
            },
            upper: serving(Job::Upper),
            entry: serving(Job::Entry),
            group: serving(Job::Group),
            state: serving(Job::Failed).map(|column| {
                let mut state = StatusColumn::new(body, column);
                state.is_of_lives = value.name.is_life();
                state
            }),
            modes: serving(Job::Modes),
            count: serving(Job::Count),
            removed: serving(Job::Removed),
            details: columns
                .0
                .iter()
                .filter_map(|column| match column.job {
                    Job::Sampling(detail) => Some((detail, column)),
                    _ => None,
                })
                .collect(),
        }
    }

    fn has_value(&self, entries: &Entries, row: usize) -> bool {
        [Some(self.value), self.upper]
            .into_iter()
            .flatten()
            .map(|column| entries.text(row, column))
            .any(|text| !text.is_empty() && !cells::is_missing(text))
    }

    fn is_described(&self, entries: &Entries, row: usize) -> bool {
        let state = self.state.as_ref().map(|state| state.column);
        let mut others = [self.group, self.count, self.removed, self.modes, state]
            .into_iter()
            .flatten();
        others.any(|column| !entries.text(row, column).is_empty())
    }

    /// What the status and the mode say became of a unit, and the mode in which it failed.
    fn fate<'e>(
        &self,
        entries: &'e Entries,
        row: usize,
    ) -> Result<(Option<Fate>, Option<&'e str>)> {
        let stated = self
            .state
            .as_ref()
            .map(|state| entries.fate(row, state))
            .transpose()?;
        if self.value.job == Job::Suspensions {
            return Ok((Some(Fate::Censored), None));
        }
        let Some(column) = self.modes.filter(|_| stated != Some(Fate::Censored)) else {
            return Ok((stated, None));
        };
        let mode = entries.text(row, column);
        let is_word_for_none =
            ["none", "-", "0", "no failure"].contains(&mode.to_lowercase().as_str());
        // One letter may be a code for a mode, as C is for cohesive.
        let says_censored = is_word_for_none
            || entries.options.has(&Choice::Survivors(mode.into()))
            || (mode.len() > 1 && status(mode) == Some(Status::Censored));
        match stated {
            None if says_censored => Ok((Some(Fate::Censored), None)),
            None if mode.is_empty() => Err(entries.bad(
                row,
                column,
                "does not say how the unit ended: write its mode, or \"suspended\"",
            )),
            _ => Ok((Some(stated.unwrap_or(Fate::Failed)), Some(mode))),
        }
    }

    fn point(&self, entries: &Entries, row: usize, stated: Option<Fate>) -> Result<Record> {
        let (value, mark) = entries.number(row, self.value)?;
        let fate = match (mark, stated) {
            (None, fate) => fate.unwrap_or(Fate::Failed),
            (Some(Mark::Below), _) => Fate::LeftCensored,
            (Some(Mark::Above), None | Some(Fate::Censored)) => Fate::Censored,
            (Some(Mark::Above), Some(_)) => {
                let problem = "is marked as censored, but its status says failed: make them agree";
                return Err(entries.bad(row, self.value, problem));
            }
        };
        if value != 0.0 || fate != Fate::Censored {
            entries.check_sign(row, self.value, value)?;
        }
        Ok(match fate {
            Fate::Failed => Record::exact(value),
            Fate::Censored => Record::right_censored(value),
            Fate::LeftCensored => Record::left_censored(value),
        })
    }

    fn interval(
        &self,
        entries: &Entries,
        row: usize,
        upper: &Column,
        stated: Option<Fate>,
    ) -> Result<Record> {
        let (low, high) = (entries.end(row, self.value)?, entries.end(row, upper)?);
        if let Some(low) = low.filter(|&low| low != 0.0) {
            entries.check_sign(row, self.value, low)?;
        }
        if let Some(high) = high {
            entries.check_sign(row, upper, high)?;
        }
        match (stated, high.or(low)) {
            (Some(Fate::Censored), Some(last)) => Ok(Record::right_censored(last)),
            (Some(Fate::LeftCensored), Some(last)) => Ok(Record::left_censored(last)),
            (Some(_), _) if high.is_none() => Err(entries.bad(
                row,
                upper,
                "is an open end, but the status says failed: make them agree",
            )),
            _ => Ok(Record::between(
                low.unwrap_or(f64::NEG_INFINITY),
                high.unwrap_or(f64::INFINITY),
            )),
        }
    }
}

impl Gathered {
    fn place(&mut self, name: &str, source: usize) -> Result<usize> {
        let place = *self.places.entry(folded(name)).or_insert(self.piles.len());
        if place == MOST_SAMPLES {
            return Err(past_limit("samples", MOST_SAMPLES));
        }
        if place == self.piles.len() {
            self.piles.push(Pile {
                name: name.into(),
                source,
                ..Pile::default()
            });
        }
        Ok(place)
    }

    fn count_mode(&mut self, mode: &str, units: usize) -> Result<()> {
        const MOST_MODES: usize = 1000;
        match self
            .modes
            .iter()
            .position(|(known, _)| cells::is_same(known, mode))
        {
            Some(place) => self.modes[place].1 += units,
            None if self.modes.len() == MOST_MODES => {
                return Err(past_limit("failure modes", MOST_MODES));
            }
            None => self.modes.push((mode.into(), units)),
        }
        Ok(())
    }

    fn read_row(
        &mut self,
        entries: &Entries,
        source: &Source,
        covariates: &[&Column],
        row: usize,
    ) -> Result<()> {
        let number = entries.grid.number(row);
        if !source.has_value(entries, row) {
            self.empty_cells += 1;
            self.is_past_gap = true;
            self.missing
                .extend(cells::is_missing(entries.text(row, source.value)).then_some(number));
            self.valueless
                .extend(source.is_described(entries, row).then_some(number));
            return Ok(());
        }
        if covariates.iter().any(|column| {
            column.guess == Guess::Sure(Job::Value) && cells::is_missing(entries.text(row, column))
        }) {
            self.without_covariate.push(number);
            return Ok(());
        }
        let name = source
            .group
            .map_or(source.name, |column| entries.text(row, column));
        if let Some(column) = source.group.filter(|_| name.is_empty()) {
            return Err(entries.bad(
                row,
                column,
                "does not say to which sample the row belongs: fill it in",
            ));
        }
        let (stated, mode) = source.fate(entries, row)?;
        let mut record = match source.upper {
            Some(upper) => source.interval(entries, row, upper, stated)?,
            None => source.point(entries, row, stated)?,
        };
        record.count = source
            .count
            .map_or(Ok(1), |column| entries.whole(row, column))?;
        let mut removed = source
            .removed
            .map_or(Ok(0), |column| entries.whole(row, column))?;
        if let Some(mode) = mode {
            self.count_mode(mode, record.count)?;
            if entries
                .options
                .mode()
                .is_some_and(|wanted| !cells::is_same(mode, &wanted))
            {
                // It had not failed in the wanted mode when it was last seen working.
                record = Record::right_censored(record.lower.max(0.0)).times(record.count);
            }
        }
        if let Some(column) = source.entry {
            // For positive values, an entry at zero truncates nothing.
            let is_signed = entries.options.has(&Choice::Signed);
            record.entry = entries
                .end(row, column)?
                .filter(|&entry| entry != 0.0 || is_signed);
        }
        let mut details = Vec::new();
        for &(detail, column) in &source.details {
            match detail {
                Detail::Ceiling => {
                    record =
                        record.truncated_above(entries.end(row, column)?.unwrap_or(f64::INFINITY))
                }
                Detail::Inspected => {
                    let too_many = || {
                        entries.bad(
                            row,
                            column,
                            "is fewer units than were found failed: correct one of the two",
                        )
                    };
                    removed = entries
                        .whole(row, column)?
                        .checked_sub(record.count)
                        .ok_or_else(too_many)?;
                    record = Record::left_censored(record.lower).times(record.count);
                }
                Detail::Clock => details.push((detail, entries.number(row, column)?.0)),
                _ => details.push((detail, entries.whole(row, column)? as f64)),
            }
        }
        record
            .check()
            .map_err(|error| file_error(format!("row {number}: {error}")))?;
        if record.is_right_censored()
            && record.lower == 0.0
            && !entries.options.has(&Choice::Signed)
        {
            self.unstarted.push(number);
            return Ok(());
        }
        if record.count == 0 {
            match withdrawn(&record, std::mem::take(&mut removed)) {
                Some(survivors) => record = survivors,
                None => return Ok(()),
            }
        }
        let place = self.place(name, source.value.index)?;
        let pile = &mut self.piles[place];
        pile.records.push(record);
        pile.removed.push(removed);
        pile.has_gaps |= self.is_past_gap;
        pile.kind_of_records = entries.options.records();
        self.rows.has_own_sampling |= !details.is_empty() || pile.kind_of_records.is_some();
        details
            .into_iter()
            .for_each(|(detail, entry)| pile.details.entry(detail).or_default().push(entry));
        for record in [Some(record), withdrawn(&record, removed)]
            .into_iter()
            .flatten()
        {
            self.rows.records.push(record);
            self.rows.samples.push(place as u32);
            if source.modes.is_some() {
                let mode = mode.and_then(|mode| {
                    self.modes
                        .iter()
                        .find(|(known, _)| cells::is_same(known, mode))
                });
                self.rows
                    .modes
                    .extend(mode.map(|(name, _)| (self.rows.records.len() - 1, name.clone())));
            }
            if let Some((column, numbers)) = &mut self.batches {
                let next = numbers.len() as u32;
                self.rows.batches.push(
                    *numbers
                        .entry(folded(entries.grid.cell(row, *column)))
                        .or_insert(next),
                );
            }
            for (column, (_, settings)) in covariates.iter().zip(&mut self.rows.covariates) {
                settings.push(setting(entries, row, column)?);
            }
        }
        Ok(())
    }
}

fn setting(entries: &Entries, row: usize, column: &Column) -> Result<Setting> {
    let text = entries.text(row, column);
    if text.is_empty() || text == cells::UNSAVED {
        return Err(entries.bad(row, column, "gives no value of the covariate: fill it in"));
    }
    Ok(cells::number(text, entries.decimal).map_or_else(|| text.into(), Setting::from))
}

/// Every cell as a value of one sample.
pub(super) fn list(body: &Body, options: &Options) -> Step<Gathered> {
    let grid = body.grid;
    let (decimal, warning) = decimal_mark(
        body.rows.iter().flat_map(|&row| grid.filled(row)),
        grid,
        options,
    )?;
    let entries = Entries {
        grid,
        options,
        decimal,
    };
    let mut gathered = Gathered {
        warnings: Vec::from_iter(warning),
        ..Gathered::default()
    };
    for &row in &body.rows {
        for index in 0..grid.width(row) {
            let column = Column {
                index,
                title: (index + 1).to_string(),
                name: Name::new(""),
                job: Job::Value,
                guess: Guess::Sure(Job::Value),
                given: None,
                owner: None,
            };
            gathered.read_row(&entries, &Source::alone(&column, "values"), &[], row)?;
        }
    }
    Ok(gathered)
}

pub(super) fn table(body: &Body, columns: &Columns, options: &Options) -> Step<Gathered> {
    let grid = body.grid;
    let holds_numbers = |column: &&Column| {
        matches!(
            column.job,
            Job::Value | Job::Suspensions | Job::Lower | Job::Upper | Job::Entry
        )
    };
    let numbers = columns
        .0
        .iter()
        .filter(holds_numbers)
        .flat_map(|column| body.cells(column.index));
    let (mut decimal, warning) = decimal_mark(numbers.clone(), grid, options)?;
    let covariates: Vec<&Column> = columns.with(Job::Covariate).collect();
    if !numbers.clone().any(|cell| cell.contains(['.', ','])) {
        // Whole values say nothing of the mark, so the covariates do.
        decimal = decimal_mark(
            covariates
                .iter()
                .flat_map(|column| body.cells(column.index)),
            grid,
            options,
        )?
        .0;
    }
    let entries = Entries {
        grid,
        options,
        decimal,
    };
    let mut gathered = Gathered {
        warnings: Vec::from_iter(warning),
        ..Gathered::default()
    };
    gathered.rows.covariates = covariates
        .iter()
        .map(|column| (column.title.clone(), Vec::new()))
        .collect();
    let is_pooled_over = |column: &&Column| {
        column.given.is_none()
            && column.guess == Guess::Sure(Job::Group)
            && (2..body.rows.len()).contains(&body.levels(column.index))
    };
    if let Some(column) = columns
        .with(Job::Ignored)
        .filter(is_pooled_over)
        .min_by_key(|column| !column.name.is_batch())
    {
        gathered.rows.pooled_over = column.title.clone();
        gathered.batches = Some((column.index, HashMap::new()));
    }
    let sources = columns.sources();
    gathered.rows.group = match columns.with(Job::Group).next() {
        Some(column) => column.title.clone(),
        None if sources.len() > 1 => "sample".into(),
        None => String::new(),
    };
    for value in sources.into_iter().chain(columns.with(Job::Suspensions)) {
        let source = Source::new(body, columns, value);
        gathered.is_past_gap = false;
        if value.job == Job::Value
            && source.group.is_none()
            && gathered.places.contains_key(&folded(source.name))
        {
            let name = quoted(source.name);
            return Err(file_error(format!(
                "two columns are called {name}: give each sample its own name"
            ))
            .into());
        }
        if value.job == Job::Value && body.is_empty(value.index) {
            gathered
                .warnings
                .push(format!("Column {} is empty.", quoted(&value.title)));
        }
        for &row in &body.rows {
            gathered.read_row(&entries, &source, &covariates, row)?;
        }
    }
    Ok(gathered)
}
