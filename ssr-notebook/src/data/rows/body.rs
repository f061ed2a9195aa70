//! The rows of data in a grid, with the names of their columns.

use super::header::{self, Head};
use super::summaries;
use crate::data::formats::grid::{Grid, MOST_CELLS, MOST_COLUMNS, past_limit};
use crate::data::options::advice::Step;
use crate::data::options::choice::{Choice, Options};
use crate::data::text::cells::{self, folded, is_number, listed, quoted, status};
use crate::data::text::condition::Condition;
use crate::data::text::names;
use crate::{Result, file_error};
use std::collections::HashSet;

/// How many of a column's cells are looked at to judge its kind.
const LOOKED_AT: usize = 200;

pub(crate) struct Body<'a> {
    pub grid: &'a Grid,
    pub head: Head,
    /// The grid's rows that stand for specimens.
    pub rows: Vec<usize>,
    pub summaries: Vec<usize>,
    /// The rows that the workbook hides, whether or not they are among `rows`.
    pub hidden: Vec<usize>,
    /// Whether the first column holds row names and has no name itself, as R writes a table.
    pub has_row_names: bool,
    pub width: usize,
    /// The decimal mark, if an option gives it.
    decimal: Option<char>,
}

impl<'a> Body<'a> {
    pub fn new(grid: &'a Grid, options: &Options) -> Step<Self> {
        let head = header::locate(grid, options)?;
        let mut rows: Vec<usize> = (head.first..grid.height()).collect();
        let summaries = summaries::find(grid, &rows);
        rows.retain(|row| summaries.binary_search(row).is_err());
        let hidden = rows
            .iter()
            .copied()
            .filter(|&row| grid.is_hidden(row))
            .collect();
        if options.has(&Choice::SkipHidden) {
            rows.retain(|&row| !grid.is_hidden(row));
        }
        if rows.is_empty() {
            return Err(file_error("there are no rows below the header: add the data").into());
        }
        let widest = rows.iter().map(|&row| grid.width(row)).max().unwrap_or(0);
        let named = head.names.map_or(0, |row| grid.width(row));
        let width = widest.max(named);
        let mut body = Self {
            grid,
            head,
            rows,
            summaries,
            hidden,
            has_row_names: false,
            width,
            decimal: options.decimal(),
        };
        // With commas, one cell too many is more often a decimal comma.
        body.has_row_names = named > 0
            && grid.is_spaced
            && body.rows.len() > 1
            && body.rows.iter().all(|&row| grid.width(row) == named + 1)
            && (body.numbers_the_rows(0) || (!body.is_numeric(0) && body.is_all_different(0)));
        Ok(body)
    }

    /// Refuses a table that is too large, or that has cells beyond its header.
    pub fn check_shape(&self) -> Result<()> {
        if self.width > MOST_COLUMNS {
            return Err(past_limit("columns", MOST_COLUMNS));
        }
        if self.width.saturating_mul(self.rows.len()) > 5 * MOST_CELLS {
            return Err(past_limit("cells, with the empty ones", 5 * MOST_CELLS));
        }
        let Some(names) = self.head.names else {
            return Ok(());
        };
        let named = self.grid.width(names) + usize::from(self.has_row_names);
        let Some(&row) = self.rows.iter().find(|&&row| self.grid.width(row) > named) else {
            return Ok(());
        };
        let column = self.grid.width(row);
        Err(file_error(format!(
            "row {} has a cell, {}, in column {column}, beyond the last name in the header: name \
             that column, or mend the row. A decimal comma needs semicolons between cells",
            self.grid.number(row),
            quoted(self.grid.cell(row, column - 1))
        )))
    }

    /// A column's name; empty if it has none.
    pub fn title(&self, column: usize) -> &'a str {
        let place = self
            .head
            .names
            .zip(column.checked_sub(usize::from(self.has_row_names)));
        place.map_or("", |(row, column)| self.grid.cell(row, column))
    }

    /// The shortest way to name a column in an option: its name if no other has it, or else its number.
    pub fn handle(&self, column: usize) -> String {
        let title = self.title(column);
        let is_usable =
            !title.is_empty() && !title.contains(char::is_control) && !title.contains('=');
        match self.find(title) {
            Ok(Some(found)) if found == column && is_usable => title.into(),
            _ => (column + 1).to_string(),
        }
    }

    pub fn unit(&self, column: usize) -> Option<&'a str> {
        names::unit(self.grid.cell(self.head.units?, column))
    }

    /// The column with this name or number.
    pub fn find(&self, wanted: &str) -> Result<Option<usize>> {
        let key = folded(wanted);
        let mut named = (0..self.width).filter(|&column| folded(self.title(column)) == key);
        let number = wanted
            .parse::<usize>()
            .ok()
            .filter(|number| (1..=self.width).contains(number));
        match (named.next(), named.next()) {
            (Some(_), Some(_)) => Err(file_error(format!(
                "several columns are called {wanted:?}: give the column's number instead"
            ))),
            (found, _) => Ok(found.or(number.map(|number| number - 1))),
        }
    }

    /// The same, where only a column that another file may have can be absent.
    pub fn require(&self, wanted: &str, options: &Options) -> Result<Option<usize>> {
        let found = self.find(wanted)?;
        if found.is_some() || options.allows_absent_columns {
            return Ok(found);
        }
        let titles = (0..self.width).map(|column| self.title(column));
        Err(file_error(format!(
            "there is no column {wanted:?}: give a number from 1 to {}, or one of the names ({})",
            self.width,
            listed(titles.filter(|name| !name.is_empty()))
        )))
    }

    /// The cells of a column that are not empty.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        let grid = self.grid;
        self.rows
            .iter()
            .map(move |&row| grid.cell(row, column))
            .filter(|cell| !cell.is_empty())
    }

    /// The first of those that are not marked as missing.
    pub fn first_cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.cells(column)
            .filter(|cell| !cells::is_missing(cell))
            .take(LOOKED_AT)
    }

    /// The decimal mark that an option gives, or else that a column's cells or the file's form suggest.
    pub fn decimal(&self, column: usize) -> char {
        let by_form =
            if self.grid.decimal_comma && self.first_cells(column).any(|cell| cell.contains(',')) {
                ','
            } else {
                '.'
            };
        let proven = || self.first_cells(column).find_map(cells::proven_decimal);
        if self.grid.is_typed {
            '.'
        } else {
            self.decimal.or_else(proven).unwrap_or(by_form)
        }
    }

    /// Each row's number in a column, if it has one, without its mark of censoring.
    pub fn numbers(&self, column: usize) -> impl Iterator<Item = Option<f64>> {
        let decimal = self.decimal(column);
        self.rows
            .iter()
            .map(move |&row| cells::number(cells::marked(self.grid.cell(row, column)).0, decimal))
    }

    pub fn is_empty(&self, column: usize) -> bool {
        self.cells(column).next().is_none()
    }

    /// Whether most of a column's first cells pass a test.
    pub fn mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        let first = self.first_cells(column);
        2 * first.clone().filter(|cell| test(cell)).count() > first.count()
    }

    pub fn is_numeric(&self, column: usize) -> bool {
        self.mostly(column, is_number)
    }

    pub fn is_flags(&self, column: usize) -> bool {
        self.mostly(column, |cell| status(cell).is_some())
    }

    /// The first numbers of a numeric column, if they are all whole.
    pub fn wholes(&self, column: usize) -> Option<Vec<u64>> {
        /// From 2⁵³ on, every float is whole.
        const LARGEST_EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
        let whole = |cell: &str| {
            let value = cells::number(cell, '.').or_else(|| cells::number(cell, ','))?;
            ((0.0..LARGEST_EXACT).contains(&value) && value.fract() == 0.0).then_some(value as u64)
        };
        let numbers = self.first_cells(column).filter(|cell| is_number(cell));
        let wholes: Option<Vec<u64>> = numbers.map(whole).collect();
        wholes.filter(|wholes| !wholes.is_empty() && self.is_numeric(column))
    }

    /// Whether a column counts up from 0 or from 1.
    pub fn numbers_the_rows(&self, column: usize) -> bool {
        let counts_from = |start: usize| {
            let value = |cell: &str| cells::number(cell, '.').or_else(|| cells::number(cell, ','));
            self.cells(column)
                .map(value)
                .eq((start..start + self.rows.len()).map(|n| Some(n as f64)))
        };
        counts_from(0) || counts_from(1)
    }

    /// How many different entries a column has, in any letter case.
    pub fn levels(&self, column: usize) -> usize {
        self.cells(column).map(folded).collect::<HashSet<_>>().len()
    }

    pub fn is_all_different(&self, column: usize) -> bool {
        let mut seen = HashSet::new();
        self.cells(column).all(|cell| seen.insert(folded(cell)))
    }

    /// Whether a column repeats a few values, as a condition of the test does.
    pub fn has_few_levels(&self, column: usize) -> bool {
        let first = self.first_cells(column);
        let count = first.clone().count();
        count >= 6 && 3 * first.collect::<HashSet<_>>().len() <= count
    }

    /// Whether a table with no header is one running list of values.
    pub fn is_list(&self) -> bool {
        let grid = self.grid;
        let has_status = self.width > 1 && self.rows.len() > 1 && self.is_flags(1);
        let has_gaps = self
            .rows
            .iter()
            .any(|&row| grid.filled(row).count() < grid.width(row));
        let is_numeric = (0..self.width.min(4)).all(|column| self.is_numeric(column));
        if self.head.names.is_some() || has_status || has_gaps || !is_numeric {
            return false;
        }
        let first = self
            .rows
            .iter()
            .flat_map(|&row| grid.filled(row))
            .take(LOOKED_AT);
        let values = first.filter_map(|cell| cells::number(cells::marked(cell).0, '.'));
        let is_ordered = values.clone().count() >= 6 && values.is_sorted();
        self.rows.len() == 1 || self.width >= 4 || grid.running || is_ordered
    }

    /// Keeps the rows that the options choose. Several values for one column are alternatives, and comparisons must all hold.
    pub fn choose_rows(&mut self, options: &Options) -> Result<()> {
        let mut wanted: Vec<(usize, char, Condition)> = Vec::new();
        for (name, text) in options.filters() {
            let Some(column) = self.require(name, options)? else {
                continue;
            };
            let (condition, decimal) = (
                Condition::new(text, self.cells(column)),
                self.decimal(column),
            );
            if !self
                .cells(column)
                .any(|cell| condition.holds(cell, decimal))
                && !text.is_empty()
            {
                let mut seen = HashSet::new();
                return Err(file_error(format!(
                    "no row has {} in column {}: choose from {}",
                    quoted(text),
                    quoted(&self.handle(column)),
                    listed(self.cells(column).filter(|cell| seen.insert(*cell)))
                )));
            }
            wanted.push((column, decimal, condition));
        }
        let grid = self.grid;
        let passes = |row: usize, (column, decimal, condition): &(usize, char, Condition)| {
            let holds = |condition: &Condition| condition.holds(grid.cell(row, *column), *decimal);
            match condition {
                Condition::Is(_) => wanted.iter().any(|(place, _, other)| {
                    place == column && matches!(other, Condition::Is(_)) && holds(other)
                }),
                _ => holds(condition),
            }
        };
        self.rows
            .retain(|&row| wanted.iter().all(|one| passes(row, one)));
        if self.rows.is_empty() {
            return Err(file_error(
                "no row meets all the conditions at once: leave one out",
            ));
        }
        Ok(())
    }
}
