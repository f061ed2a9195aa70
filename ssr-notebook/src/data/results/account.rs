//! The account of a read: what each column did, which rows were left out, and what looks wrong.

use super::data_table::DataTable;
use super::dataset::Dataset;
use crate::data::columns::guess::Guess;
use crate::data::columns::jobs::{Column, Columns};
use crate::data::options::advice::{Doubt, Step};
use crate::data::options::choice::{Choice, Job, Options, Voice};
use crate::data::records::entries::StatusColumn;
use crate::data::records::gather::Gathered;
use crate::data::records::pile::Pile;
use crate::data::rows::body::Body;
use crate::data::text::cells::{self, listed, quoted};
use crate::data::text::names;
use crate::{Advice, Cell, Record, Remark, Result, Sample, Table, file_error, test_batches};
use std::sync::Arc;

const PREVIEW_ROWS: usize = 5;
const PREVIEW_COLUMNS: usize = 16;

/// The file's numbers of some rows, as in "rows 3, 4".
fn row_numbers(numbers: impl ExactSizeIterator<Item = usize>) -> String {
    const MOST: usize = 8;
    let count = numbers.len();
    let shown: Vec<String> = numbers
        .take(MOST)
        .map(|number| number.to_string())
        .collect();
    match count {
        1 => format!("row {}", shown[0]),
        ..=MOST => format!("rows {}", shown.join(", ")),
        _ => format!("rows {} and {} more", shown.join(", "), count - MOST),
    }
}

pub(crate) struct Account<'a> {
    pub body: &'a Body<'a>,
    /// `None` for a list.
    pub columns: Option<&'a Columns>,
    pub options: &'a Options,
    /// How many rows the conditions turned away.
    pub unchosen: usize,
}

impl Account<'_> {
    pub fn dataset(&self, title: &str, cells: DataTable, gathered: Gathered) -> Step<Dataset> {
        if gathered.piles.is_empty() {
            return Err(file_error(
                "the value column is empty: add the data, or choose another column",
            )
            .into());
        }
        let mut data = Dataset {
            title: title.into(),
            samples: gathered
                .piles
                .iter()
                .map(|pile| self.sample(pile))
                .collect::<Result<_>>()?,
            rows: Arc::default(),
            cells,
            preview: self.columns.map(|columns| self.preview(columns)),
            group_column: self.columns.and_then(|columns| {
                let group = columns.0.iter().find(|column| column.job == Job::Group);
                group.map(|column| column.title.clone())
            }),
            columns_used: self.columns.map(used_columns).unwrap_or_default(),
            empty_cells: gathered.empty_cells,
            absent_columns: self.absent_columns(),
            notes: Vec::new(),
            warnings: gathered.warnings.clone(),
        };
        data.notes.push(self.totals(&data));
        data.notes.push(self.columns.map_or_else(
            || "Every number is read as a value of one sample.".into(),
            jobs,
        ));
        self.note_rows(&gathered, &mut data);
        self.note_modes(&gathered, &mut data)?;
        if let Some(columns) = self.columns {
            self.note_columns(columns, &mut data);
            self.check_side_of_censoring(columns, &gathered, &mut data)?;
        }
        data.warnings
            .extend(gathered.piles.iter().filter_map(unlabelled_total));
        data.notes.extend(self.body.grid.notes.iter().cloned());
        data.rows = Arc::new(gathered.rows);
        data.warnings
            .extend(batches_that_differ(&data, &self.options.voice));
        Ok(data)
    }

    fn say(&self, choice: Choice) -> String {
        self.options.voice.say(&[choice])
    }

    fn give(&self, job: Job, column: &Column) -> Choice {
        Choice::Column(job, self.body.handle(column.index))
    }

    fn sample(&self, pile: &Pile) -> Result<Sample> {
        let sample = pile.sample()?;
        let title = self.body.title(pile.source);
        Ok(
            match (self.body.unit(pile.source), names::measure_and_unit(title)) {
                (Some(unit), _) => sample.measuring(title, unit),
                (None, Some((measure, unit))) => sample.measuring_by_heading(measure, unit),
                (None, None) => sample,
            },
        )
    }

    fn absent_columns(&self) -> Vec<String> {
        let given = self.options.columns().map(|(_, name)| name);
        let names = given.chain(self.options.filters().map(|(name, _)| name));
        names
            .filter(|name| matches!(self.body.find(name), Ok(None)))
            .map(String::from)
            .collect()
    }

    fn totals(&self, data: &Dataset) -> String {
        let total = |count: fn(&Sample) -> usize| data.samples.iter().map(count).sum::<usize>();
        let (grid, first) = (self.body.grid, self.body.head.first);
        let lines = (grid.number(grid.height() - 1) + 1).saturating_sub(grid.number(first));
        format!(
            "Found {} failures, {} censored units, {} empty cells and {} empty rows.",
            total(Sample::failures),
            total(Sample::censored),
            data.empty_cells,
            lines.saturating_sub(grid.height() - first)
        )
    }

    fn preview(&self, columns: &Columns) -> Table {
        let mut shown: Vec<&Column> = columns.0.iter().collect();
        // If there are too many, those that are not used give way.
        shown.sort_by_key(|column| column.job == Job::Ignored);
        shown.truncate(PREVIEW_COLUMNS);
        shown.sort_by_key(|column| column.index);
        let heading = |column: &&Column| match column.owner {
            Some(owner) if column.job != Job::Ignored => {
                format!("{} of {}", column.job.label(), columns.0[owner].title)
            }
            _ => column.job.label().into(),
        };
        let headings: Vec<String> = ["row".into()]
            .into_iter()
            .chain(shown.iter().map(heading))
            .collect();
        let mut table = Table::new(
            "How the first rows were read",
            &headings.iter().map(String::as_str).collect::<Vec<_>>(),
        );
        let mut push = |row: usize, text: &dyn Fn(usize) -> String| {
            let cells = shown.iter().map(|column| Cell::from(text(column.index)));
            table.push(
                [self.body.grid.number(row).into()]
                    .into_iter()
                    .chain(cells)
                    .collect(),
            );
        };
        if let Some(row) = self.body.head.names {
            push(row, &|column| cells::shortened(self.body.title(column)));
        }
        for &row in self.body.rows.iter().take(PREVIEW_ROWS) {
            push(row, &|column| {
                cells::shortened(self.body.grid.cell(row, column))
            });
        }
        table
    }

    fn note_rows(&self, gathered: &Gathered, data: &mut Dataset) {
        let Body {
            grid,
            head,
            summaries,
            hidden,
            ..
        } = self.body;
        let numbers = |rows: &[usize]| row_numbers(rows.iter().map(|&row| grid.number(row)));
        let first_cell = |row: usize| grid.filled(row).next();
        let above = head.names.unwrap_or(head.first);
        if above > 0 {
            data.notes.push(format!(
                "Passed over as a title: {}.",
                listed((0..above).filter_map(first_cell))
            ));
        }
        if let Some(row) = head.units {
            data.notes.push(format!(
                "Row {} gives the units: {}.",
                grid.number(row),
                listed(grid.filled(row))
            ));
        }
        if !summaries.is_empty() {
            let labels = listed(summaries.iter().copied().filter_map(first_cell));
            data.notes.push(format!(
                "Left out as summaries, not specimens: {} ({labels}).",
                numbers(summaries)
            ));
        }
        if self.unchosen > 0 {
            data.notes
                .push(format!("Left out as not chosen: {} rows.", self.unchosen));
        }
        if !gathered.missing.is_empty() {
            data.notes.push(format!(
                "Values that are marked as missing count as empty cells: {}.",
                row_numbers(gathered.missing.iter().copied())
            ));
        }
        if !gathered.without_covariate.is_empty() {
            data.warnings.push(format!(
                "Left out, since a covariate is missing: {}.",
                row_numbers(gathered.without_covariate.iter().copied())
            ));
        }
        if !gathered.unstarted.is_empty() {
            let rows = row_numbers(gathered.unstarted.iter().copied());
            data.notes.push(format!(
                "Left out, since a unit censored at zero tells nothing: {rows}."
            ));
        }
        match (hidden.is_empty(), self.options.has(&Choice::SkipHidden)) {
            (true, _) => {}
            (false, true) => data.notes.push(format!(
                "Left out as hidden in the sheet: {}.",
                numbers(hidden)
            )),
            (false, false) => data.warnings.push(format!(
                "The sheet has hidden rows, which are read like the rest: {}. To leave them out, \
                 use {}.",
                numbers(hidden),
                self.say(Choice::SkipHidden)
            )),
        }
        if let Some(first) = gathered.valueless.first() {
            data.warnings.push(format!(
                "{} of the rows have other entries but no value, and are left out. The first is \
                 row {first}.",
                gathered.valueless.len()
            ));
        }
    }

    fn note_modes(&self, gathered: &Gathered, data: &mut Dataset) -> Result<()> {
        let modes = &gathered.modes;
        let counted = modes
            .iter()
            .take(12)
            .map(|(mode, units)| format!("{} ({units})", quoted(mode)));
        let counted = counted.collect::<Vec<_>>().join(", ");
        match (self.options.mode(), modes.first()) {
            (None, None) => {}
            (None, Some((first, _))) => data.notes.push(format!(
                "A failure in any mode counts: {counted}. For one mode, with the rest censored, \
                 use {}.",
                self.say(Choice::Mode(first.clone()))
            )),
            (Some(_), None) if self.options.allows_absent_columns => {
                data.notes
                    .push("This file has no failure modes, so every failure counts.".into());
            }
            (Some(wanted), None) => {
                return Err(file_error(format!(
                    "the mode {} is asked for, but no column is plainly one of modes: name it \
                     with {}",
                    quoted(&wanted),
                    self.say(Choice::Column(Job::Modes, "NAME".into()))
                )));
            }
            (Some(wanted), _) if modes.iter().any(|(mode, _)| cells::is_same(mode, &wanted)) => {
                data.notes.push(format!(
                    "Only {} counts as a failure, of the modes {counted}.",
                    quoted(&wanted)
                ));
            }
            (Some(wanted), _) => {
                return Err(file_error(format!(
                    "no unit failed in the mode {}: choose from {counted}",
                    quoted(&wanted)
                )));
            }
        }
        Ok(())
    }

    fn note_columns(&self, columns: &Columns, data: &mut Dataset) {
        let statuses = columns
            .0
            .iter()
            .filter(|column| column.job.is_status())
            .count();
        let has_counts = columns.with(Job::Count).next().is_some();
        for column in &columns.0 {
            let title = quoted(&column.title);
            let is_guessed = column.given.is_none();
            let varies = || (2..self.body.rows.len()).contains(&self.body.levels(column.index));
            match (column.job, column.guess) {
                (Job::Failed, _) if StatusColumn::new(self.body, column).one_two => {
                    data.notes.push(format!(
                        "Column {title} is read in R's coding: 2 for failed, and 1 for censored."
                    ));
                }
                (Job::Group, _) if is_guessed && column.name.is("mode modes") => {
                    data.warnings.push(format!(
                        "Column {title} splits the rows into samples. If it gives failure modes, \
                         that is wrong: use {}.",
                        self.say(self.give(Job::Modes, column))
                    ))
                }
                (Job::Ignored, Guess::Sure(Job::Group)) if is_guessed && varies() => {
                    let text = format!("Rows that differ in column {title} are pooled.");
                    if column.name.is_batch() {
                        &mut data.notes
                    } else {
                        &mut data.warnings
                    }
                    .push(text);
                }
                (Job::Ignored, Guess::Sure(Job::Value))
                    if is_guessed
                        && !has_counts
                        && crate::data::columns::doubts::looks_like_counts(self.body, column) =>
                {
                    data.warnings.push(format!(
                        "Column {title} is not used. If it says for how many units each row \
                         stands, use {}.",
                        self.say(self.give(Job::Count, column))
                    ));
                }
                (Job::Ignored, Guess::Flags) if is_guessed && column.owner.is_none() => {
                    data.warnings.push(format!(
                        "Column {title} looks like a status too, and is not used."
                    ));
                }
                _ => {}
            }
            if let Some(row) = self.odd_label(column) {
                let label = quoted(self.body.grid.cell(row, column.index));
                data.warnings.push(format!(
                    "Row {} is labelled {label} among numbered rows, and is read as a specimen. \
                     If it is a summary, take it out.",
                    self.body.grid.number(row)
                ));
            }
            if let Some(owner) = column.owner
                && column.job.is_status()
                && statuses == 1
                && !matches!(column.guess, Guess::For(..))
            {
                let owner = quoted(&columns.0[owner].title);
                data.warnings.push(format!(
                    "The status in column {title} is taken to belong to {owner} alone."
                ));
            }
        }
    }

    /// A row whose label is a word, in a first column that otherwise numbers the specimens.
    fn odd_label(&self, column: &Column) -> Option<usize> {
        let body = self.body;
        let is_word = |&row: &usize| {
            let cell = body.grid.cell(row, 0);
            !cell.is_empty() && !cells::is_datum(cell)
        };
        let numbers_them =
            column.index == 0 && column.job == Job::Ignored && body.wholes(0).is_some();
        numbers_them.then(|| body.rows.iter().copied().find(is_word))?
    }

    /// Censored values that are the smallest of all are more often below a limit of detection.
    fn check_side_of_censoring(
        &self,
        columns: &Columns,
        gathered: &Gathered,
        data: &mut Dataset,
    ) -> Step<()> {
        let is_guessed_status = |column: &&Column| column.job.is_status() && column.given.is_none();
        let Some(column) = columns.0.iter().find(is_guessed_status) else {
            return Ok(());
        };
        let Some(censored) = censored_at_the_bottom(&gathered.rows.records) else {
            return Ok(());
        };
        let title = quoted(&column.title);
        if column.name.is("censored iscensored") {
            let doubt = Doubt::new(format!(
                "the values that column {title} marks are the smallest ones"
            ))
            .offer(
                [self.give(Job::LeftCensored, column)],
                "if the true values lie below them, as with a limit of detection",
            )
            .offer([self.give(column.job, column)], "if they lie above");
            return Err(doubt.into());
        }
        if censored > 2 {
            data.warnings.push(format!(
                "The values that column {title} censors are the smallest ones, and the true \
                 values are taken to lie above them. If they lie below, write \"left\" as their \
                 status, or put < before them."
            ));
        }
        Ok(())
    }
}

/// How many rows are censored, if there are several and they lie below the bulk of the failures.
fn censored_at_the_bottom(records: &[Record]) -> Option<usize> {
    let sorted = |test: fn(&Record) -> bool| {
        let mut values: Vec<f64> = records
            .iter()
            .filter(|record| test(record))
            .map(|record| record.lower)
            .collect();
        values.sort_by(f64::total_cmp);
        values
    };
    let (censored, failures) = (sorted(Record::is_right_censored), sorted(Record::is_exact));
    let is_lowest = censored.len() >= 2
        && failures.len() >= 2
        && censored[censored.len() / 2] <= failures[failures.len() / 10]
        && censored[censored.len() - 1] <= failures[failures.len() / 2];
    is_lowest.then_some(censored.len())
}

fn batches_that_differ(data: &Dataset, voice: &Voice) -> Option<String> {
    const MOST_TESTED: usize = 50;
    let names = data
        .samples
        .iter()
        .filter_map(Sample::name)
        .take(MOST_TESTED)
        .filter(|_| !data.rows.batches.is_empty());
    let differ = |name: &&str| {
        data.batches(name)
            .and_then(|batches| test_batches(&batches))
            .is_ok_and(|test| test.differ)
    };
    let found = listed(names.filter(differ));
    (!found.is_empty()).then(|| {
        let text = format!(
            "The batches in column {} differ within {found}, so bounds that pool them promise too \
             much.",
            quoted(&data.rows.pooled_over)
        );
        match voice {
            Voice::Methods => Remark::new(text, [Advice::ModelBatches]).to_string(),
            // The command's answer allows for the batches, and has the advice.
            Voice::Flags(_) => text,
        }
    })
}

fn unlabelled_total(pile: &Pile) -> Option<String> {
    let (last, rest) = pile
        .records
        .split_last()
        .filter(|(_, rest)| rest.len() >= 4)?;
    let sum: f64 = rest.iter().map(|record| record.lower).sum();
    (last.is_exact() && (last.lower / sum - 1.0).abs() < 1e-6).then(|| {
        format!(
            "The last value of {} is the sum of the others. If it is a total, take it out.",
            quoted(&pile.name)
        )
    })
}

/// The title and the job of each column that went into the samples.
fn used_columns(columns: &Columns) -> Vec<(String, String)> {
    let used = columns
        .0
        .iter()
        .filter(|column| !matches!(column.job, Job::Ignored | Job::RowNumbers));
    used.map(|column| (column.title.clone(), column.job.label().to_string()))
        .collect()
}

/// Each job with its columns, in the order of the file.
fn jobs(columns: &Columns) -> String {
    let mut seen = Vec::new();
    let mut parts = Vec::new();
    for column in &columns.0 {
        if !seen.contains(&column.job) {
            seen.push(column.job);
            let names = listed(columns.with(column.job).map(|column| column.title.as_str()));
            parts.push(format!("{}: {names}", column.job.label()));
        }
    }
    format!("Columns. {}.", parts.join("; "))
}
