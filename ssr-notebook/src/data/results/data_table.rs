//! A file's rows as they stand, to look at before a fit.

use crate::data::formats::grid::Grid;
use crate::data::rows::body::Body;
use crate::data::text::cells::{self, is_missing, listed, quoted};
use crate::data::text::condition::Condition;
use crate::{AsColumns, Cell, Entry, Error, ErrorKind, Numbers, Report, Result, Show, Table, row};
use std::collections::HashMap;
use std::sync::Arc;

const HEAD_ROWS: usize = 6;
/// A table with more rows than this displays only its head.
const SHOWN_ROWS: usize = 30;

/// The rows and columns of a file, with no job given to any column. For more than a look, use polars.
///
/// ```
/// use ssr_notebook::prelude::*;
/// let table = parse_data("alloy,strength\nA,412\nA,398\nB,371")?.cells();
/// assert_eq!(table.rows_where("strength", ">380")?.column("strength")?, [412.0, 398.0]);
/// assert!(table.summary_by("alloy", "strength")?.to_csv().contains("A,2,0,405"));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct DataTable {
    grid: Arc<Grid>,
    names: Vec<String>,
    decimals: Vec<char>,
    rows: Arc<[usize]>,
    /// The rows that were taken for totals, means and the like.
    summaries: Arc<[usize]>,
}

impl DataTable {
    pub(crate) fn new(grid: &Arc<Grid>, body: &Body) -> Self {
        let name = |column: usize| match body.title(column) {
            "" => (column + 1).to_string(),
            title => title.into(),
        };
        Self {
            grid: grid.clone(),
            names: (0..body.width).map(name).collect(),
            decimals: (0..body.width).map(|column| body.decimal(column)).collect(),
            rows: body.rows[..].into(),
            summaries: body.summaries[..].into(),
        }
    }

    /// The names of the columns.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// The first six rows.
    pub fn head(&self) -> Table {
        self.first(HEAD_ROWS).note(&format!(
            "{} of {} rows.",
            HEAD_ROWS.min(self.height()),
            self.height()
        ))
    }

    /// The numbers in a column, one for each row.
    ///
    /// # Errors
    /// If there is no such column, or a cell of it is missing or is no number.
    pub fn column(&self, name: &str) -> Result<Vec<f64>> {
        let column = self.find(name)?;
        let number = |&row: &usize| {
            self.number(row, column)?
                .ok_or_else(|| self.no_number(row, column))
        };
        self.rows.iter().map(number).collect()
    }

    /// The entries of a column as text, one for each row.
    ///
    /// # Errors
    /// If there is no such column.
    pub fn labels(&self, name: &str) -> Result<Vec<String>> {
        let column = self.find(name)?;
        Ok(self
            .rows
            .iter()
            .map(|&row| self.grid.cell(row, column).into())
            .collect())
    }

    /// The rows that meet a condition on a column, such as `"wet"`, `"!=wet"`, `">20"` or `"<=1.5"`.
    ///
    /// # Errors
    /// If there is no such column, or no row has the entry that is asked for. A comparison may leave no rows.
    pub fn rows_where(&self, name: &str, condition: &str) -> Result<Self> {
        let column = self.find(name)?;
        let cell = |row: &usize| self.grid.cell(*row, column);
        let condition = Condition::new(condition, self.rows.iter().map(cell));
        let is_met = |row: &usize| condition.holds(cell(row), self.decimals[column]);
        if let Condition::Is(entry) = condition
            && !self.rows.iter().any(is_met)
        {
            let message = format!(
                "no row has {entry:?} in the column {name:?}: `labels({name:?})` lists its entries"
            );
            return Err(crate::Error::new(crate::ErrorKind::InvalidInput, message));
        }
        Ok(Self {
            rows: self.rows.iter().copied().filter(is_met).collect(),
            ..self.clone()
        })
    }

    /// The usual summaries of the numbers in one column, for each entry of another. They take no account of censoring.
    ///
    /// # Errors
    /// If a column is not there, or a value is neither missing nor a number.
    pub fn summary_by(&self, group: &str, values: &str) -> Result<Table> {
        let (by, column) = (self.find(group)?, self.find(values)?);
        let mut groups: Vec<(&str, Vec<Option<f64>>)> = Vec::new();
        let mut places = HashMap::new();
        for &row in self.rows.iter() {
            let label = self.grid.cell(row, by);
            let place = *places.entry(cells::folded(label)).or_insert(groups.len());
            if place == groups.len() {
                groups.push((label, Vec::new()));
            }
            groups[place].1.push(self.number(row, column)?);
        }
        let line = |(label, all): &(&str, Vec<Option<f64>>)| {
            let present: Vec<f64> = all.iter().flatten().copied().collect();
            let figures =
                [present.mean(), present.sd()].map(|figure| figure.ok().map(Cell::figure).into());
            let quantiles = [0.0, 0.5, 1.0].map(|p| present.quantile(p).ok().into());
            [
                &row![*label, present.len(), all.len() - present.len()][..],
                &figures,
                &quantiles,
            ]
            .concat()
        };
        let columns = [
            self.names[by].as_str(),
            "values",
            "missing",
            "mean",
            "sd",
            "smallest",
            "median",
            "largest",
        ];
        Ok(Table::new(
            &format!("{} by {}", self.names[column], self.names[by]),
            &columns,
        )
        .with_rows(groups.iter().map(line)))
    }

    fn find(&self, name: &str) -> Result<usize> {
        let found = self
            .names
            .iter()
            .position(|title| cells::folded(title) == cells::folded(name));
        found.ok_or_else(|| {
            let names = listed(self.names.iter().map(String::as_str));
            Error::new(
                ErrorKind::InvalidInput,
                format!("there is no column {name:?}: choose from {names}"),
            )
        })
    }

    /// `None` for a cell that is empty or marked as missing.
    fn number(&self, row: usize, column: usize) -> Result<Option<f64>> {
        match self.grid.cell(row, column) {
            cell if cell.is_empty() || is_missing(cell) => Ok(None),
            cell => cells::number(cell, self.decimals[column])
                .filter(|value| value.is_finite())
                .map(Some)
                .ok_or_else(|| self.no_number(row, column)),
        }
    }

    fn no_number(&self, row: usize, column: usize) -> Error {
        let (name, cell) = (&self.names[column], self.grid.cell(row, column));
        crate::file_error(format!(
            "row {} has {} in column {name:?}, which is no number: leave it out with \
             .rows_where({name:?}, {:?}), or take the text with .labels({name:?})",
            self.grid.number(row),
            quoted(cell),
            format!("!={}", cells::shortened(cell))
        ))
    }

    fn first(&self, count: usize) -> Table {
        let cell = |row: usize, column: usize| match self.number(row, column) {
            Ok(number) => Cell::from(number),
            Err(_) => self.grid.cell(row, column).into(),
        };
        let line = |&row: &usize| {
            (0..self.names.len())
                .map(|column| cell(row, column))
                .collect()
        };
        let names: Vec<&str> = self.names.iter().map(String::as_str).collect();
        Table::new("", &names).with_rows(self.rows.iter().take(count).map(line))
    }
}

impl AsColumns for DataTable {
    fn column_names(&self) -> Vec<String> {
        self.names.clone()
    }

    fn entries(&self, column: usize) -> Result<Vec<Entry>> {
        /// From here on, two whole numbers may be the same double.
        const LARGEST_EXACT: f64 = 9e15;
        if column >= self.names.len() {
            let message = format!("the table has no column at place {column}");
            return Err(Error::new(ErrorKind::InvalidInput, message));
        }
        let cell = |row: usize| self.grid.cell(row, column);
        let entry = |&row: &usize| match self.number(row, column) {
            Ok(None) => Entry::Empty,
            Ok(Some(value)) if value.abs() < LARGEST_EXACT || cell(row).contains(['e', 'E']) => {
                Entry::Number(value)
            }
            _ => Entry::Text(cell(row).into()),
        };
        Ok(self.rows.iter().map(entry).collect())
    }

    fn row_number(&self, row: usize) -> usize {
        self.rows.get(row).map_or(0, |&row| self.grid.number(row))
    }

    fn omissions(&self) -> Vec<String> {
        const MOST_NAMED: usize = 10;
        let described = |&row: &usize| {
            let cells = (0..self.grid.width(row)).map(|column| self.grid.cell(row, column));
            let label = cells
                .clone()
                .find(|cell| !cell.is_empty() && !cells::is_number(cell));
            format!(
                "row {} ({})",
                self.grid.number(row),
                quoted(label.unwrap_or("a formula"))
            )
        };
        let named: Vec<String> = self
            .summaries
            .iter()
            .take(MOST_NAMED)
            .map(described)
            .collect();
        let text = format!(
            "These rows look like totals, means or other summaries, and are left out: {}{}. If one \
             of them is data, give it another label in the file.",
            named.join(", "),
            if self.summaries.len() > MOST_NAMED {
                " and more"
            } else {
                ""
            }
        );
        Vec::from_iter((!named.is_empty()).then_some(text))
    }

    fn two_spellings(&self, column: usize) -> Option<[String; 2]> {
        let mut first_spelling: HashMap<Entry, &str> = HashMap::new();
        let cells = self.rows.iter().map(|&row| self.grid.cell(row, column));
        let mut numbers = (self.entries(column).ok()?.into_iter().zip(cells))
            .filter(|(entry, _)| *entry != Entry::Empty);
        numbers.find_map(|(entry, cell)| {
            let first = *first_spelling.entry(entry).or_insert(cell);
            (first != cell).then(|| [first.into(), cell.into()])
        })
    }
}

impl Show for DataTable {
    fn report(&self) -> Report {
        let shown = match self.height() > SHOWN_ROWS {
            true => self.head(),
            false => self.table(),
        };
        (self.omissions().iter())
            .fold(shown, |table, text| table.note(text))
            .report()
    }

    fn table(&self) -> Table {
        self.first(usize::MAX)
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
