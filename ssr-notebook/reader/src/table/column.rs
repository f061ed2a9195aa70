//! A column with its type and its values. Its cells are parsed once, when it is made.

use super::levels::Levels;
use crate::formats::grid::{Grid, Stored};
use crate::options::advice::Doubt;
use crate::text::cells::{self, Mark, is_blank, quoted, status};
use crate::text::times::{self, Order};
use crate::{Error, file_error};
use ssr_core::__rows::Scale;
use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

/// What a column holds, judged by all its cells and not by its name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Empty,
    Number,
    /// Row numbers, serial numbers, or names of which no two are alike.
    Identifier,
    Date,
    TimeOfDay,
    Duration,
    /// Classes such as 2-4.
    Range,
    /// Ones and zeros, or any two entries, of which one may be a blank.
    Flag,
    Text,
}

impl Kind {
    pub fn label(self) -> &'static str {
        match self {
            Self::Empty => "nothing",
            Self::Number => "numbers",
            Self::Identifier => "identifiers",
            Self::Date => "dates",
            Self::TimeOfDay => "times of day",
            Self::Duration => "durations",
            Self::Range => "ranges",
            Self::Flag => "a flag",
            Self::Text => "text",
        }
    }

    /// Whether the cells are points in time, between which a life may run.
    pub fn is_moment(self) -> bool {
        matches!(self, Self::Date | Self::TimeOfDay)
    }

    /// Whether each cell is a life as it stands, though it is no plain number.
    pub fn is_extent(self) -> bool {
        matches!(self, Self::Duration | Self::Range)
    }
}

/// The cells of one column of a grid.
#[derive(Clone)]
pub struct Cells {
    pub grid: Arc<Grid>,
    /// The grid's row for each row of the table.
    pub lines: Arc<[u32]>,
    /// `None` for a column that a formula has made.
    pub index: Option<usize>,
}

impl Cells {
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    #[inline(always)]
    pub fn text(&self, row: usize) -> &str {
        let Some(index) = self.index else { return "" };
        self.grid.cell(self.lines[row] as usize, index)
    }

    #[inline]
    pub fn stored(&self, row: usize) -> Stored {
        self.index.map_or(Stored::Text, |index| {
            self.grid.stored(self.lines[row] as usize, index)
        })
    }

    /// The cells that are neither empty nor marked as missing, each with its row.
    pub fn present(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        (0..self.len()).filter_map(
            #[inline(always)]
            |row| Some((row, self.text(row))).filter(|(_, cell)| !is_blank(cell)),
        )
    }
}

pub struct Column {
    /// Its name, or its number if it has none.
    pub title: String,
    pub has_name: bool,
    /// What the row of units gives for it, or the unit in which a formula has stated it.
    pub unit: Option<String>,
    pub kind: Kind,
    pub scale: Scale,
    /// One for each row, on its scale, with NaN where a cell has none. A column of text has none at all.
    pub values: Vec<f64>,
    /// For ranges, the upper ends. `values` then has the lower ones.
    pub uppers: Vec<f64>,
    /// Each row's mark of censoring. It is empty if no row has one.
    pub marks: Vec<Option<Mark>>,
    /// How many of its cells are neither empty nor marked as missing.
    pub present: usize,
    pub decimal: char,
    /// For dates such as 03/04/2021, which of the day and the month comes first.
    pub order: Option<Order>,
    /// What must be asked before its values are used.
    pub doubt: Option<Doubt>,
    /// What the user should be told if they are used.
    pub caution: Option<String>,
    pub(super) cells: Cells,
    pub(super) levels: OnceLock<Levels>,
}

impl Column {
    /// A column of text, which the typing then refines.
    pub(super) fn of(cells: Cells, title: String) -> Self {
        Self {
            title,
            has_name: true,
            unit: None,
            kind: Kind::Text,
            scale: Scale::Text,
            values: Vec::new(),
            uppers: Vec::new(),
            marks: Vec::new(),
            present: cells.index.map_or(0, |_| cells.present().count()),
            decimal: '.',
            order: None,
            doubt: None,
            caution: None,
            cells,
            levels: OnceLock::new(),
        }
    }

    pub fn height(&self) -> usize {
        self.cells.len()
    }

    /// A cell as the file has it, or else as its value would be written.
    pub fn text(&self, row: usize) -> Cow<'_, str> {
        match (self.cells.index, self.scale) {
            (Some(_), _) => self.cells.text(row).into(),
            _ if self.is_blank(row) => "".into(),
            (None, Scale::Date) => times::date_text(self.values[row]).into(),
            (None, Scale::TimeOfDay { .. }) => times::clock_text(self.values[row]).into(),
            (None, _) => self.values[row].to_string().into(),
        }
    }

    /// Whether a cell is empty or marked as missing.
    #[inline]
    pub fn is_blank(&self, row: usize) -> bool {
        self.value(row).is_nan() && is_blank(self.cells.text(row))
    }

    /// A row's value on the column's scale, or NaN.
    #[inline]
    pub fn value(&self, row: usize) -> f64 {
        self.values.get(row).copied().unwrap_or(f64::NAN)
    }

    /// A row's value as a life: a duration is in hours, and a date is none.
    #[inline]
    pub fn amount(&self, row: usize) -> f64 {
        match self.scale.as_lives() {
            Some((1.0, _)) => self.value(row),
            Some((size, _)) => self.value(row) / size,
            None => f64::NAN,
        }
    }

    /// The same, if it is one finite number with no mark of censoring.
    #[inline]
    pub fn plain_number(&self, row: usize) -> Option<f64> {
        let is_plain = self.mark(row).is_none() && self.kind != Kind::Range;
        Some(self.amount(row)).filter(|value| is_plain && value.is_finite())
    }

    /// The same, where a number may also stand among text, as the grade 304 does beside 304L.
    pub fn number_as_written(&self, row: usize) -> Option<f64> {
        match self.scale {
            Scale::Text | Scale::Date => {
                cells::number(self.cells.text(row), self.decimal).filter(|value| value.is_finite())
            }
            _ => self.plain_number(row),
        }
    }

    #[inline]
    pub fn mark(&self, row: usize) -> Option<Mark> {
        self.marks.get(row).copied().flatten()
    }

    /// The different entries, with the rows that have each.
    #[inline]
    pub fn levels(&self) -> &Levels {
        self.levels
            .get_or_init(|| Levels::of(self.height(), |row| self.text(row)))
    }

    /// A row's entry, spelt as the first row of its level spells it.
    pub fn label(&self, row: usize) -> Cow<'_, str> {
        let levels = self.levels();
        self.text(levels.all[levels.of_row(row)].first)
    }

    /// Each different entry that is not empty, with its number of rows.
    pub fn entries(&self) -> impl Iterator<Item = (Cow<'_, str>, usize)> + Clone {
        let all = self.levels().all.iter();
        all.map(|level| (self.text(level.first), level.count))
            .filter(|(text, _)| !text.is_empty())
    }

    /// A sentence on the spellings that were taken for one, if there are any.
    pub fn merged_spellings(&self) -> Option<String> {
        let row = self.levels().respelt?;
        Some(format!(
            "In column {}, entries that differ only in case, spacing or form are one level, as {} \
             and {} are.",
            quoted(&self.title),
            quoted(&self.label(row)),
            quoted(&self.text(row))
        ))
    }

    /// Whether the cells are plain numbers, be they measurements, ones and zeros, or row numbers.
    pub fn is_numeric(&self) -> bool {
        matches!(self.scale, Scale::Number(_)) && !self.kind.is_extent()
    }

    /// Whether the cells could be lives.
    pub fn has_amounts(&self) -> bool {
        self.is_numeric() || self.kind.is_extent()
    }

    /// Whether most cells of a column of text look like numbers with slips in them.
    pub fn is_mostly_damaged(&self) -> bool {
        2 * self
            .cells
            .present()
            .filter(|(_, cell)| cells::is_datum(cell))
            .count()
            > self.present
    }

    /// Whether it holds times that a workbook has stored as numbers. A table for further work has those in hours.
    pub fn is_stored_time(&self) -> bool {
        matches!(self.kind, Kind::Duration | Kind::TimeOfDay)
            && !self.is_derived()
            && self.cells.grid.is_workbook
    }

    /// Whether a formula has made it.
    pub fn is_derived(&self) -> bool {
        self.cells.index.is_none()
    }

    pub fn is_empty(&self) -> bool {
        self.kind == Kind::Empty
    }

    /// Whether most cells are 1 or 0, or words such as "yes" and "failed".
    pub fn is_flags(&self) -> bool {
        let codes: usize = match self.kind {
            _ if self.is_numeric() => self.numbers().filter(|&x| x == 0.0 || x == 1.0).count(),
            Kind::Flag | Kind::Text => self
                .entries()
                .filter(|entry| status(&entry.0).is_some())
                .map(|entry| entry.1)
                .sum(),
            _ => 0,
        };
        2 * codes > self.present
    }

    /// The values of the rows that have one.
    pub fn numbers(&self) -> impl Iterator<Item = f64> + Clone {
        self.values.iter().copied().filter(|value| !value.is_nan())
    }

    /// Whether all are whole numbers, zero or above.
    pub fn is_whole(&self) -> bool {
        /// From 2⁵³ on, every float is whole.
        const LARGEST_EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
        self.is_numeric()
            && self
                .numbers()
                .all(|x| (0.0..LARGEST_EXACT).contains(&x) && x == (x as u64) as f64)
    }

    /// Whether it counts up from 0 or from 1.
    pub fn numbers_the_rows(&self) -> bool {
        let counts_from =
            |start: usize| self.values.iter().zip(start..).all(|(&x, n)| x == n as f64);
        self.is_numeric() && (counts_from(0) || counts_from(1))
    }

    /// Whether it rises by small whole steps, as ticket numbers do when some are missing. So may lives that have been sorted.
    pub fn may_be_serial(&self) -> bool {
        const LEAST_ROWS: usize = 8;
        const WIDEST_MEAN_STEP: f64 = 5.0;
        let (numbers, rows) = (self.numbers(), self.present);
        let span = || {
            numbers
                .clone()
                .last()
                .zip(numbers.clone().next())
                .map_or(0.0, |(last, first)| last - first)
        };
        rows >= LEAST_ROWS
            && numbers.clone().is_sorted_by(|a, b| a < b)
            && span() < WIDEST_MEAN_STEP * rows as f64
            && self.is_whole()
    }

    pub fn is_all_different(&self) -> bool {
        self.kind == Kind::Identifier || self.entries().all(|(_, count)| count == 1)
    }

    /// Whether it repeats a few values, as a condition of the test does. Only its start counts, since in a long file any
    /// rounded measurement repeats.
    pub fn has_few_levels(&self) -> bool {
        const LOOKED_AT: usize = 200;
        let first = self.cells.present().take(LOOKED_AT).map(|(_, cell)| cell);
        let count = first.clone().count();
        count >= 6 && 3 * first.collect::<HashSet<_>>().len() <= count
    }

    /// A row's number in the file.
    #[inline]
    pub fn line(&self, row: usize) -> usize {
        self.cells.grid.number(self.cells.lines[row] as usize)
    }

    /// An error that names a cell by its row and its column.
    pub fn bad(&self, row: usize, problem: &str) -> Error {
        let Cells { grid, lines, index } = &self.cells;
        let name = match index.map(|index| grid.place(lines[row] as usize, index)) {
            Some(place) if self.has_name => format!("column {place} ({})", quoted(&self.title)),
            Some(place) => format!("column {place}"),
            None => quoted(&self.title),
        };
        let found = match &*self.text(row) {
            "" => "an empty cell".into(),
            text => quoted(text),
        };
        file_error(format!("row {}, {name}: {found} {problem}", self.line(row)))
    }

    /// The error for a cell that has no value of the column's type.
    pub fn unreadable(&self, row: usize) -> Error {
        let text = self.text(row);
        let problem = match self.kind {
            _ if text == cells::UNSAVED => "stands for a formula with no saved value: open the \
                                            workbook in a spreadsheet program and save it again"
                .into(),
            Kind::Date if text.contains("9999") => "stands for no end: empty the cell".into(),
            Kind::Date if self.value(row).is_nan() => {
                "is not a date in the order of the others: write it as in 2024-06-30".into()
            }
            Kind::TimeOfDay | Kind::Duration => {
                "is not a time like the others: write it as in 9:04:30".into()
            }
            Kind::Range => "is not a range like the others: write it as in 2-4".into(),
            _ if self.is_numeric() && cells::is_number(&text) => format!(
                "does not use the decimal mark {:?} that the other cells use: make them agree",
                self.decimal
            ),
            _ if times::moment(&text).is_some() => {
                "is a date. If a number was typed, format the cell as a number and type it again; \
                 if a date is meant, take a difference of two dates for the lives"
                    .into()
            }
            _ => {
                "is not a number: correct it, or empty the cell if the value is missing".to_owned()
            }
        };
        self.bad(row, &problem)
    }
}
