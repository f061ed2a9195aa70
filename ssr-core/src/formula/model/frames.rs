//! What an expression has one value for, and the cells of a column there.

use super::BoundModel;
use super::names::ROW;
use crate::formula::columns::Entry;
use crate::formula::text::{as_written, listed};
use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

/// One number, some rows of a table, or the members of a grouping. The members of `name[row]` are
/// both rows and members.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Frame {
    pub table: Option<usize>,
    pub rows: Rc<[usize]>,
    pub grouping: Option<usize>,
    /// Whether an empty cell is an open end, and so is no error.
    pub has_open_ends: bool,
}

impl Frame {
    pub fn is_one_number(&self) -> bool {
        self.table.is_none() && self.grouping.is_none()
    }

    /// The one row of a statement about data that uses no column, or only sums of columns.
    pub fn lone_row() -> Self {
        Self {
            rows: Rc::new([0]),
            ..Self::default()
        }
    }

    /// Those of its rows whose places pass the test.
    pub fn only(&self, is_kept: impl Fn(usize) -> bool) -> Self {
        let places = (0..self.rows.len()).filter(|&place| is_kept(place));
        Self {
            table: self.table,
            rows: places.map(|place| self.rows[place]).collect(),
            ..Self::default()
        }
    }
}

/// What is wrong and how to cure it, in words that the caller sets beside the place in the text.
type Found<T> = Result<T, String>;

impl BoundModel {
    pub(super) fn all_rows(&self, table: usize) -> Frame {
        Frame {
            table: Some(table),
            rows: (0..self.table(table).len()).collect(),
            ..Frame::default()
        }
    }

    pub(super) fn members(&self, grouping: Option<usize>) -> Frame {
        let rows_of = grouping.and_then(|one| self.groupings[one].rows_of);
        Frame {
            grouping,
            ..rows_of.map_or_else(Frame::default, |table| self.all_rows(table))
        }
    }

    pub(super) fn len(&self, frame: &Frame) -> usize {
        match (frame.table, frame.grouping) {
            (Some(_), _) => frame.rows.len(),
            (_, Some(grouping)) => self.groupings[grouping].members.len(),
            _ => 1,
        }
    }

    /// A row as the user knows it, such as "row 7".
    pub fn row_in_words(&self, table: usize, row: usize) -> String {
        let number = self.table(table).row_numbers[row];
        match self.written().tables.len() {
            1 => format!("row {number}"),
            _ => format!("row {number} of table {}", table + 1),
        }
    }

    /// A place in a frame, such as " in row 7" or " for unit 101". One number has none.
    pub(super) fn place_in_words(&self, frame: &Frame, place: usize) -> String {
        match (frame.table, frame.grouping.map(|one| &self.groupings[one])) {
            (Some(table), _) => format!(" in {}", self.row_in_words(table, frame.rows[place])),
            (_, Some(grouping)) => format!(" for {} {}", grouping.column, grouping.members[place]),
            _ => String::new(),
        }
    }

    /// A column's cell at each place of a frame.
    pub(super) fn cells(&self, column: &str, frame: &Frame) -> Found<Vec<Cow<'_, Entry>>> {
        let name = as_written(column);
        let cells: Vec<Cow<Entry>> = match (frame.table, frame.grouping) {
            (Some(_), _) if self.names.is_row(column) => (frame.rows.iter())
                .map(|&row| Cow::Owned(Entry::Number((row + 1) as f64)))
                .collect(),
            (Some(table), _) => {
                let entries = self.table(table).column(column).ok_or_else(|| {
                    format!("{name} is not in the table over which this runs: put it there")
                })?;
                (frame.rows.iter().map(|&row| Cow::Borrowed(&entries[row]))).collect()
            }
            (None, Some(grouping)) if !self.names.is_row(column) => {
                self.cells_of_members(column, grouping)?
            }
            _ => {
                return Err(format!(
                    "{name} differs from row to row, and this is not a statement about rows. Use \
                     sum(…) or mean(…), one member as in slope[101], or write name[{ROW}] on the \
                     left"
                ));
            }
        };
        match cells.iter().position(|cell| **cell == Entry::Empty) {
            Some(place) if !frame.has_open_ends => Err(format!(
                "{name} is empty or marked as missing{}. Fill the cell in, take the row out, or leave it out with \
                 where({name} != \"\")",
                self.place_in_words(frame, place)
            )),
            _ => Ok(cells),
        }
    }

    /// The one value that a column has for each member of a grouping.
    fn cells_of_members(&self, column: &str, grouping: usize) -> Found<Vec<Cow<'_, Entry>>> {
        let grouping = &self.groupings[grouping];
        let (name, group) = (as_written(column), as_written(&grouping.column));
        let mut cells: Vec<Option<&Entry>> = vec![None; grouping.members.len()];
        for table in &self.written().tables {
            let Some((labels, entries)) = table.column(&grouping.column).zip(table.column(column))
            else {
                continue;
            };
            for (label, entry) in labels.iter().zip(entries) {
                let Some(&member) = grouping.places.get(label) else {
                    continue;
                };
                match cells[member as usize].replace(entry) {
                    Some(other) if other != entry => {
                        return Err(format!(
                            "{group} {label} has both {:?} and {:?} as its {name}, and one \
                             value is needed for each {group}. If two of them share a label, give \
                             them labels of their own. Otherwise use {name} in a statement about \
                             the rows",
                            other.to_string(),
                            entry.to_string()
                        ));
                    }
                    _ => {}
                }
            }
        }
        let found = cells
            .into_iter()
            .zip(&grouping.members)
            .map(|(cell, label)| {
                cell.map(Cow::Borrowed).ok_or_else(|| {
                    format!(
                        "no table gives the {name} of {group} {label}: add a row for it to a table \
                     that has both columns"
                    )
                })
            });
        found.collect()
    }

    pub(super) fn numbers(&self, column: &str, frame: &Frame) -> Found<Vec<f64>> {
        let number = |(place, cell): (usize, &Cow<Entry>)| match &**cell {
            Entry::Number(value) => Ok(*value),
            Entry::Empty => Ok(f64::NAN),
            Entry::Text(text)
                if frame.has_open_ends && text.parse().is_ok_and(f64::is_infinite) =>
            {
                Ok(f64::INFINITY.copysign(if text.starts_with('-') { -1.0 } else { 1.0 }))
            }
            Entry::Text(text) => {
                let name = as_written(column);
                Err(format!(
                    "{name} is {text:?}{}, where a number is needed. Correct the cell, compare it \
                     as in {name} == {text:?}, or give each value a parameter, as in effect[{name}]",
                    self.place_in_words(frame, place)
                ))
            }
        };
        self.cells(column, frame)?
            .iter()
            .enumerate()
            .map(number)
            .collect()
    }

    /// The place in a grouping of the member that has this label.
    pub(super) fn member(&self, grouping: usize, label: &Entry) -> Found<u32> {
        let grouping = &self.groupings[grouping];
        let found =
            (grouping.places.get(label)).or_else(|| grouping.places.get(&label.as_number()?));
        found.copied().ok_or_else(|| {
            format!(
                "there is no {} {:?}: use one of {}",
                as_written(&grouping.column),
                label.to_string(),
                listed(grouping.members.iter().map(Entry::to_string))
            )
        })
    }

    /// For each member of `inner`, the member of `outer` that it lies in, if there is just one.
    pub fn containing(&self, outer: usize, inner: usize) -> Option<Arc<[u32]>> {
        let column = &self.groupings[outer].column;
        (self.members_named(outer, column, &self.members(Some(inner)))).ok()
    }

    /// For each place of a frame, the member of a grouping that a column names there.
    pub(super) fn members_named(
        &self,
        grouping: usize,
        column: &str,
        frame: &Frame,
    ) -> Found<Arc<[u32]>> {
        let own = &self.groupings[grouping];
        if self.names.is_row(column) && (own.rows_of.is_none() || own.rows_of != frame.table) {
            return Err(format!(
                "this has no member for each {ROW} here: index it by {}, in a statement about the \
                 rows of its own table",
                as_written(&own.column)
            ));
        }
        let closed = Frame {
            has_open_ends: false,
            ..frame.clone()
        };
        let cells = self.cells(column, &closed)?;
        cells
            .iter()
            .map(|label| self.member(grouping, label))
            .collect()
    }
}
