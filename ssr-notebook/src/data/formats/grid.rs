//! Rows of trimmed text cells, stored compactly and within limits.

use crate::{Error, ErrorKind, Result};

pub(crate) const MOST_COLUMNS: usize = 16_384;
const MOST_ROWS: usize = 5_000_000;
pub(crate) const MOST_CELLS: usize = 20_000_000;
const MOST_TEXT: usize = 300 << 20;

/// The rows that are not empty, each without its trailing empty cells.
#[derive(Default)]
pub(crate) struct Grid {
    text: String,
    ends: Vec<u32>,
    /// Each row's number in the file, and the position of its first cell.
    rows: Vec<(u32, u32)>,
    /// Whether the file's form shows that a comma in a number is a decimal mark.
    pub(crate) decimal_comma: bool,
    /// Whether the file's form shows that it is a running list.
    pub(crate) running: bool,
    /// Whether spaces or tabs separate the cells.
    pub(crate) is_spaced: bool,
    /// Whether the numbers were stored as numbers, so that a point in one marks decimals.
    pub(crate) is_typed: bool,
    /// The file's numbers of the rows that a workbook hides, in order.
    pub(crate) hidden: Vec<u32>,
    /// Those of the rows in which a formula sums up its column, in order.
    pub(crate) aggregates: Vec<u32>,
    pub(crate) notes: Vec<String>,
}

pub(crate) fn past_limit(what: &str, most: usize) -> Error {
    Error::new(
        ErrorKind::Limit,
        format!(
            "the data have more than {most} {what}, which is the limit: keep only what is needed, \
             or merge equal values with a count column"
        ),
    )
}

pub(crate) fn trimmed(cell: &str) -> &str {
    cell.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
    })
}

impl Grid {
    pub fn push_row<'a>(
        &mut self,
        number: usize,
        cells: impl Iterator<Item = &'a str>,
    ) -> Result<()> {
        let (first, mut filled) = (self.ends.len(), self.ends.len());
        for cell in cells.map(trimmed) {
            if self.ends.len() >= MOST_CELLS || self.text.len() + cell.len() > MOST_TEXT {
                return Err(if self.ends.len() >= MOST_CELLS {
                    past_limit("cells", MOST_CELLS)
                } else {
                    past_limit("bytes of text", MOST_TEXT)
                });
            }
            self.text.push_str(cell);
            self.ends.push(self.text.len() as u32);
            filled = if cell.is_empty() {
                filled
            } else {
                self.ends.len()
            };
        }
        self.ends.truncate(filled);
        if filled > first {
            self.rows.push((number as u32, first as u32));
        }
        if self.rows.len() > MOST_ROWS {
            Err(past_limit("rows", MOST_ROWS))
        } else {
            Ok(())
        }
    }

    /// A copy in which some rows have one more cell. `added` gives its column and its text.
    pub(crate) fn with_column(
        &self,
        added: impl Fn(usize) -> Result<Option<(usize, String)>>,
    ) -> Result<Self> {
        let mut grid = Self {
            text: String::new(),
            ends: Vec::new(),
            rows: Vec::new(),
            hidden: self.hidden.clone(),
            aggregates: self.aggregates.clone(),
            notes: self.notes.clone(),
            ..*self
        };
        for row in 0..self.height() {
            let (width, text) = added(row)?.unwrap_or((self.width(row), String::new()));
            let cells = (0..width).map(|column| self.cell(row, column));
            grid.push_row(self.number(row), cells.chain([text.as_str()]))?;
        }
        Ok(grid)
    }

    pub(crate) fn height(&self) -> usize {
        self.rows.len()
    }

    /// A row's number in the file.
    pub(crate) fn number(&self, row: usize) -> usize {
        self.rows[row].0 as usize
    }

    pub(crate) fn is_hidden(&self, row: usize) -> bool {
        self.hidden.binary_search(&self.rows[row].0).is_ok()
    }

    pub(crate) fn is_aggregate(&self, row: usize) -> bool {
        self.aggregates.binary_search(&self.rows[row].0).is_ok()
    }

    pub(crate) fn width(&self, row: usize) -> usize {
        self.rows
            .get(row + 1)
            .map_or(self.ends.len(), |next| next.1 as usize)
            - self.rows[row].1 as usize
    }

    pub(crate) fn cell(&self, row: usize, column: usize) -> &str {
        if column >= self.width(row) {
            return "";
        }
        let at = self.rows[row].1 as usize + column;
        &self.text[at
            .checked_sub(1)
            .map_or(0, |before| self.ends[before] as usize)
            ..self.ends[at] as usize]
    }

    /// The cells of a row that are not empty.
    pub(crate) fn filled(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width(row))
            .map(move |column| self.cell(row, column))
            .filter(|cell| !cell.is_empty())
    }
}
