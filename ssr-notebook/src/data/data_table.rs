//! A file's rows as they stand, to look at and to take lives from.

use crate::{
    AsColumns, Cell, Entry, Error, ErrorKind, Numbers, Report, Result, Sample, Show, Table, row,
};
use ssr_reader::{Choice, Column, Kind, Options, folded, listed, quoted, shortened};
use std::collections::HashMap;

const HEAD_ROWS: usize = 6;
/// A table with more rows than this displays only its head.
const SHOWN_ROWS: usize = 30;

/// The rows and columns of a file. Each column has a type, and none has been given a job.
///
/// ```
/// use ssr_notebook::prelude::*;
/// let table = parse_table("alloy,strength\nA,412\nA,398\nB,371")?;
/// assert_eq!(table.filter("strength > 380")?.column("strength")?, [412.0, 398.0]);
/// assert!(table.summary_by("alloy", "strength")?.to_csv().contains("A,2,0,405"));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct DataTable {
    table: ssr_reader::Table,
    names: Vec<String>,
    /// Whether it was read with the option that allows negative values.
    is_signed: bool,
}

impl DataTable {
    pub(super) fn new(table: ssr_reader::Table, options: &Options) -> Self {
        Self {
            names: titles(&table),
            table,
            is_signed: options.has(&Choice::Signed),
        }
    }

    fn changed(&self, table: ssr_reader::Table) -> Self {
        Self {
            names: titles(&table),
            table,
            is_signed: self.is_signed,
        }
    }

    /// The sample that one line describes: an expression in the columns, and after a `|` any of the remarks
    /// `censored(condition)`, `left_censored(condition)`, `up_to(end)`, `above(entry)`, `below(limit)`, `count(units)` and
    /// `where(condition)`. A name with spaces goes between backticks.
    ///
    /// A difference of two times of day is in minutes, and may pass midnight. One of two dates is in days, and a column of
    /// durations is in hours. For another unit write `seconds(…)`, `minutes(…)`, `hours(…)`, `days(…)`, `weeks(…)` or
    /// `years(…)`.
    ///
    /// ```
    /// use ssr_notebook::prelude::*;
    /// let log = parse_table("arrival,left at,served\n23:50,23:54,yes\n23:58,00:07,yes\n00:03,00:15,no")?;
    /// let waits = log.lives("`left at` - arrival | censored(served == 'no')")?;
    /// assert_eq!((waits.values(), waits.censored(), waits.unit()), (vec![4.0, 9.0, 12.0], 1, Some("minutes")));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the line is not in the notation or names no column, or a row that it uses has an empty or a bad cell. No row is left
    /// out unless `where` says so.
    pub fn lives(&self, line: &str) -> Result<Sample> {
        ssr_reader::lives(&self.table, line, self.is_signed)
    }

    /// The rows that meet a condition, written as in [`DataTable::lives`].
    ///
    /// ```
    /// use ssr_notebook::prelude::*;
    /// let log = parse_table("desk,arrival\nA,9:00\nB,11:20\nA,12:05")?;
    /// assert_eq!(log.filter("desk == 'A' and arrival >= '11:00'")?.labels("arrival")?, ["12:05"]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the condition is not in the notation, names an entry that no row has, or cannot be told in some row.
    pub fn filter(&self, condition: &str) -> Result<Self> {
        Ok(self.changed(self.table.filter(condition)?))
    }

    /// The table with a column that a formula gives, written as in [`DataTable::lives`]. It takes the place of any column of
    /// that name, and is empty where a cell that it needs is.
    ///
    /// ```
    /// use ssr_notebook::prelude::*;
    /// let log = parse_table("arrival,served\n9:00,9:04\n9:02,9:11")?.with_column("wait", "served - arrival")?;
    /// assert_eq!(log.column("wait")?, [4.0, 9.0]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the formula is not in the notation, or has no value in a row whose cells are filled.
    pub fn with_column(&self, name: &str, formula: &str) -> Result<Self> {
        Ok(self.changed(self.table.with_column(name, formula)?))
    }

    /// The names of the columns.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.table.height()
    }

    /// The first six rows.
    pub fn head(&self) -> Table {
        let note = format!(
            "{} of {} rows.",
            HEAD_ROWS.min(self.height()),
            self.height()
        );
        self.first(HEAD_ROWS, Column::is_numeric)
            .note(&note)
            .note(&self.types())
    }

    /// The numbers in a column, one for each row. Durations and times of day are in hours.
    ///
    /// # Errors
    /// If there is no such column, or a cell of it is missing or is no number.
    pub fn column(&self, name: &str) -> Result<Vec<f64>> {
        let column = &self.table.columns[self.find(name)?];
        let number = |row: usize| number(column, row)?.ok_or_else(|| no_number(column, row));
        self.table.rows().map(number).collect()
    }

    /// The entries of a column as text, one for each row.
    ///
    /// # Errors
    /// If there is no such column.
    pub fn labels(&self, name: &str) -> Result<Vec<String>> {
        let column = &self.table.columns[self.find(name)?];
        Ok(self
            .table
            .rows()
            .map(|row| column.text(row).into())
            .collect())
    }

    /// The rows that meet a condition on one column, such as `"wet"`, `"!=wet"`, `">20"` or `"<=1.5"`.
    ///
    /// # Errors
    /// If there is no such column, or no row has the entry that is asked for. A comparison may leave no rows.
    pub fn rows_where(&self, name: &str, condition: &str) -> Result<Self> {
        let (is_met, asks_for_entry) = self.table.meeting(self.find(name)?, condition);
        let kept = self
            .table
            .keeping(self.table.rows().filter(|&row| is_met[row]));
        if asks_for_entry && kept.height() == 0 {
            let message = format!(
                "no row has {condition:?} in the column {name:?}: `labels({name:?})` lists its entries"
            );
            return Err(Error::new(ErrorKind::InvalidInput, message));
        }
        Ok(self.changed(kept))
    }

    /// The usual summaries of the numbers in one column, for each entry of another. They take no account of censoring.
    ///
    /// # Errors
    /// If a column is not there, or a value is neither missing nor a number.
    pub fn summary_by(&self, group: &str, values: &str) -> Result<Table> {
        let (by, column) = (
            &self.table.columns[self.find(group)?],
            &self.table.columns[self.find(values)?],
        );
        let mut groups: Vec<(String, Vec<Option<f64>>)> = Vec::new();
        let mut places = HashMap::new();
        for row in self.table.rows() {
            let place = *places
                .entry(by.levels().of_row(row))
                .or_insert(groups.len());
            if place == groups.len() {
                groups.push((by.label(row).into(), Vec::new()));
            }
            groups[place].1.push(number(column, row)?);
        }
        let line = |(label, all): &(String, Vec<Option<f64>>)| {
            let present: Vec<f64> = all.iter().flatten().copied().collect();
            let figures =
                [present.mean(), present.sd()].map(|figure| figure.ok().map(Cell::figure).into());
            let quantiles = [0.0, 0.5, 1.0].map(|p| present.quantile(p).ok().into());
            [
                &row![label.as_str(), present.len(), all.len() - present.len()][..],
                &figures,
                &quantiles,
            ]
            .concat()
        };
        let columns = [
            by.title.as_str(),
            "values",
            "missing",
            "mean",
            "sd",
            "smallest",
            "median",
            "largest",
        ];
        let table = Table::new(&format!("{} by {}", column.title, by.title), &columns)
            .with_rows(groups.iter().map(line));
        let notes = column
            .unit
            .iter()
            .map(|unit| format!("Unit: {unit}."))
            .chain(by.merged_spellings());
        Ok(notes.fold(table, |table, note| table.note(&note)))
    }

    fn find(&self, name: &str) -> Result<usize> {
        let exact = self.names.iter().position(|title| title == name);
        let found = exact.or_else(|| {
            self.names
                .iter()
                .position(|title| folded(title) == folded(name))
        });
        found.ok_or_else(|| {
            let message = format!(
                "there is no column {name:?}: choose from {}",
                listed(self.names.iter())
            );
            Error::new(ErrorKind::InvalidInput, message)
        })
    }

    /// The first rows, with numbers in the columns that pass the test, and the cells as they are written in the others.
    fn first(&self, count: usize, has_numbers: fn(&Column) -> bool) -> Table {
        let cell = |column: &Column, row: usize| match number(column, row) {
            Ok(number) if has_numbers(column) || number.is_none() => Cell::from(number),
            _ => Cell::from(&*column.text(row)),
        };
        let line = |row: usize| {
            self.table
                .columns
                .iter()
                .map(|column| cell(column, row))
                .collect()
        };
        let names: Vec<&str> = self.names.iter().map(String::as_str).collect();
        Table::new("", &names).with_rows(self.table.rows().take(count).map(line))
    }

    /// A sentence that gives the type of each column.
    fn types(&self) -> String {
        let mut kinds: Vec<(Kind, Vec<String>)> = Vec::new();
        for column in &self.table.columns {
            let unit = column.unit.as_ref().map(|unit| format!(" ({unit})"));
            let name = shortened(&column.title) + &unit.unwrap_or_default();
            match kinds.iter_mut().find(|(kind, _)| *kind == column.kind) {
                Some((_, names)) => names.push(name),
                None => kinds.push((column.kind, vec![name])),
            }
        }
        let parts = kinds
            .iter()
            .map(|(kind, names)| format!("{}: {}", kind.label(), listed(names.iter())));
        format!("Columns. {}.", Vec::from_iter(parts).join("; "))
    }
}

fn titles(table: &ssr_reader::Table) -> Vec<String> {
    table
        .columns
        .iter()
        .map(|column| column.title.clone())
        .collect()
}

/// `None` for a cell that is empty or marked as missing.
fn number(column: &Column, row: usize) -> Result<Option<f64>> {
    match column.is_blank(row) {
        true => Ok(None),
        false => column
            .number_as_written(row)
            .map(Some)
            .ok_or_else(|| no_number(column, row)),
    }
}

fn no_number(column: &Column, row: usize) -> Error {
    let (name, cell) = (&column.title, column.text(row));
    crate::file_error(format!(
        "row {} has {} in column {name:?}, which is no number: leave it out with \
         .rows_where({name:?}, {:?}), or take the text with .labels({name:?})",
        column.line(row),
        quoted(&cell),
        format!("!={}", shortened(&cell))
    ))
}

impl AsColumns for DataTable {
    fn column_names(&self) -> Vec<String> {
        self.names.clone()
    }

    fn entries(&self, column: usize) -> Result<Vec<Entry>> {
        /// From here on, two whole numbers may be the same double.
        const LARGEST_EXACT: f64 = 9e15;
        let Some(column) = self.table.columns.get(column) else {
            let message = format!("the table has no column at place {column}");
            return Err(Error::new(ErrorKind::InvalidInput, message));
        };
        let entry = |row: usize| match number(column, row) {
            Ok(None) => Entry::Empty,
            Ok(Some(value))
                if value.abs() < LARGEST_EXACT || column.text(row).contains(['e', 'E']) =>
            {
                Entry::Number(value)
            }
            _ => Entry::Text(column.label(row).into()),
        };
        Ok(self.table.rows().map(entry).collect())
    }

    fn row_number(&self, row: usize) -> usize {
        if row < self.height() {
            self.table.columns[0].line(self.table.row(row))
        } else {
            0
        }
    }

    fn omissions(&self) -> Vec<String> {
        self.table.omissions()
    }

    fn two_spellings(&self, place: usize) -> Option<[String; 2]> {
        let column = self.table.columns.get(place)?;
        let mut first_row: HashMap<Entry, usize> = HashMap::new();
        let entries = self.entries(place).ok()?.into_iter().zip(self.table.rows());
        entries
            .filter(|(entry, _)| matches!(entry, Entry::Number(_)))
            .find_map(|(entry, row)| {
                let both =
                    [*first_row.entry(entry).or_insert(row), row].map(|row| column.text(row));
                (both[0] != both[1]).then(|| both.map(String::from))
            })
    }
}

impl Show for DataTable {
    fn report(&self) -> Report {
        let shown = match self.height() > SHOWN_ROWS {
            true => self.head(),
            false => self
                .first(SHOWN_ROWS, Column::is_numeric)
                .note(&self.types()),
        };
        (self.omissions().iter())
            .fold(shown, |table, text| table.note(text))
            .report()
    }

    fn table(&self) -> Table {
        self.first(usize::MAX, |column| {
            column.is_stored_time() || !matches!(column.kind, Kind::Duration | Kind::TimeOfDay)
        })
    }
}

impl PartialEq for DataTable {
    fn eq(&self, other: &Self) -> bool {
        self.table() == other.table()
    }
}

impl std::fmt::Debug for DataTable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "DataTable({} rows, {} columns)",
            self.height(),
            self.names.len()
        )
    }
}
