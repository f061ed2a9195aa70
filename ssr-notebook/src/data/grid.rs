//! Rows of trimmed text cells, stored compactly and within limits.

use crate::{Error, ErrorKind, Result};

pub(super) const MOST_COLUMNS: usize = 16_384;
const MOST_ROWS: usize = 5_000_000;
pub(super) const MOST_CELLS: usize = 20_000_000;
const MOST_TEXT: usize = 300 << 20;

/// The rows that are not empty, each without its trailing empty cells.
#[derive(Default)]
pub(crate) struct Grid {
    text: String,
    ends: Vec<u32>,
    /// Each row's number in the file, and the position of its first cell.
    rows: Vec<(u32, u32)>,
    /// Whether the file's form shows that a comma in a number is a decimal mark.
    pub(super) decimal_comma: bool,
    /// Whether the file's form shows that it is a running list.
    pub(super) running: bool,
    /// Whether spaces or tabs separate the cells.
    pub(super) is_spaced: bool,
    /// Whether the numbers were stored as numbers, so that a point in one marks decimals.
    pub(crate) is_typed: bool,
    /// The file's numbers of the rows that a workbook hides, in order.
    pub(super) hidden: Vec<u32>,
    /// Those of the rows in which a formula sums up its column, in order.
    pub(super) aggregates: Vec<u32>,
    pub(super) notes: Vec<String>,
}

pub(super) fn past_limit(what: &str, most: usize) -> Error {
    Error::new(
        ErrorKind::Limit,
        format!(
            "the data have more than {most} {what}, which is the limit: keep only what is needed, or merge equal values with a count column"
        ),
    )
}

pub(super) fn trimmed(cell: &str) -> &str {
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

    pub(super) fn height(&self) -> usize {
        self.rows.len()
    }

    /// A row's number in the file.
    pub(super) fn number(&self, row: usize) -> usize {
        self.rows[row].0 as usize
    }

    pub(super) fn is_hidden(&self, row: usize) -> bool {
        self.hidden.binary_search(&self.rows[row].0).is_ok()
    }

    pub(super) fn is_aggregate(&self, row: usize) -> bool {
        self.aggregates.binary_search(&self.rows[row].0).is_ok()
    }

    pub(super) fn width(&self, row: usize) -> usize {
        self.rows
            .get(row + 1)
            .map_or(self.ends.len(), |next| next.1 as usize)
            - self.rows[row].1 as usize
    }

    pub(super) fn cell(&self, row: usize, column: usize) -> &str {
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
    pub(super) fn filled(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width(row))
            .map(move |column| self.cell(row, column))
            .filter(|cell| !cell.is_empty())
    }
}
