//! Rows of trimmed text cells, stored compactly and within limits.

use crate::{Error, ErrorKind, Result};

pub const MOST_COLUMNS: usize = 16_384;
const MOST_ROWS: usize = 5_000_000;
pub const MOST_CELLS: usize = 20_000_000;
const MOST_TEXT: usize = 300 << 20;

/// How a workbook or a data frame holds a cell. In a text file every cell is text.
#[derive(Clone, Copy, PartialEq)]
pub enum Stored {
    Text,
    /// Its text has a decimal point, whatever the text cells beside it have.
    Number,
    /// It is formatted as time elapsed, and so is no time of day.
    Duration,
}

/// The rows that are not empty, each without its trailing empty cells.
#[derive(Default)]
pub struct Grid {
    text: String,
    ends: Vec<u32>,
    /// Each row's number in the file, and the position of its first cell.
    rows: Vec<(u32, u32)>,
    /// Whether the file's form shows that a comma in a number is a decimal mark.
    pub decimal_comma: bool,
    /// Whether the file's form shows that it is a running list.
    pub running: bool,
    /// Whether spaces or tabs separate the cells.
    pub is_spaced: bool,
    pub is_workbook: bool,
    /// How each cell was stored. It is empty for a text file.
    stored: Vec<Stored>,
    /// For a list that was put in one column: the column in which the file has each value.
    places: Vec<u32>,
    /// The file's numbers of the rows that a workbook hides, in order.
    pub hidden: Vec<u32>,
    /// Those of the rows in which a formula sums up its column, in order.
    pub aggregates: Vec<u32>,
    pub notes: Vec<String>,
}

pub fn past_limit(what: &str, most: usize) -> Error {
    Error::new(
        ErrorKind::Limit,
        format!(
            "the data have more than {most} {what}, which is the limit: keep only what is needed, \
             or merge equal values with a count column"
        ),
    )
}

#[inline(always)]
pub fn trimmed(cell: &str) -> &str {
    let is_plain = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    if is_plain(cell.as_bytes().first()) && is_plain(cell.as_bytes().last()) {
        return cell;
    }
    cell.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
    })
}

impl Grid {
    #[inline]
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

    /// Adds a row of a workbook or of a data frame.
    pub fn push_stored(&mut self, number: usize, cells: &[(String, Stored)]) -> Result<()> {
        self.push_row(number, cells.iter().map(|(text, _)| text.as_str()))?;
        self.stored.extend(cells.iter().map(|(_, stored)| *stored));
        self.stored.truncate(self.ends.len());
        Ok(())
    }

    /// The cells of these rows that are not empty, one below another.
    pub fn in_one_column(&self, rows: &[u32]) -> Result<Self> {
        let mut list = Self {
            decimal_comma: self.decimal_comma,
            ..Self::default()
        };
        for row in rows.iter().map(|&row| row as usize) {
            for column in (0..self.width(row)).filter(|&column| !self.cell(row, column).is_empty())
            {
                list.push_row(self.number(row), [self.cell(row, column)].into_iter())?;
                list.stored.push(self.stored(row, column));
                list.places.push(column as u32);
            }
        }
        Ok(list)
    }

    /// A cell's column in the file, counted from 1.
    pub fn place(&self, row: usize, column: usize) -> usize {
        1 + self.places.get(row).map_or(column, |&place| place as usize)
    }

    #[inline]
    pub fn stored(&self, row: usize, column: usize) -> Stored {
        match self.stored.get(self.rows[row].1 as usize + column) {
            Some(&stored) if column < self.width(row) => stored,
            _ => Stored::Text,
        }
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// A row's number in the file.
    #[inline]
    pub fn number(&self, row: usize) -> usize {
        self.rows[row].0 as usize
    }

    #[inline]
    pub fn is_hidden(&self, row: usize) -> bool {
        self.hidden.binary_search(&self.rows[row].0).is_ok()
    }

    #[inline]
    pub fn is_aggregate(&self, row: usize) -> bool {
        self.aggregates.binary_search(&self.rows[row].0).is_ok()
    }

    #[inline]
    pub fn width(&self, row: usize) -> usize {
        self.rows
            .get(row + 1)
            .map_or(self.ends.len(), |next| next.1 as usize)
            - self.rows[row].1 as usize
    }

    #[inline(always)]
    pub fn cell(&self, row: usize, column: usize) -> &str {
        let at = self.rows[row].1 as usize + column;
        let next_row = self
            .rows
            .get(row + 1)
            .map_or(self.ends.len(), |next| next.1 as usize);
        if at >= next_row {
            return "";
        }
        let start = if at == 0 { 0 } else { self.ends[at - 1] };
        &self.text[start as usize..self.ends[at] as usize]
    }

    /// Whether some rows have anything that may be a letter.
    #[inline]
    pub fn has_letters(&self, rows: std::ops::Range<usize>) -> bool {
        let start_of = |row: usize| {
            let cell = self
                .rows
                .get(row)
                .map_or(self.ends.len(), |row| row.1 as usize);
            cell.checked_sub(1)
                .map_or(0, |before| self.ends[before] as usize)
        };
        let bytes = &self.text.as_bytes()[start_of(rows.start)..start_of(rows.end)];
        bytes.iter().fold(0, |most, &byte| byte.max(most)) >= b'A'
    }

    /// The cells of a row that are not empty.
    pub fn filled(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width(row))
            .map(move |column| self.cell(row, column))
            .filter(|cell| !cell.is_empty())
    }
}
