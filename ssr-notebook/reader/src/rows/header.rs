//! Where the title ends, which rows name the columns and their units, and where the data begin.

use crate::file_error;
use crate::formats::grid::Grid;
use crate::options::advice::{Doubt, Step};
use crate::options::choice::{Choice, Options};
use crate::text::cells::folded;
use crate::text::cells::{is_datum, is_number, quoted};
use crate::text::names::{Name, unit};
use crate::text::times::moment;

/// How far from the first number a row of known names is looked for.
const REACH: usize = 8;

/// Rows of the grid.
#[derive(Clone, Copy)]
pub struct Head {
    pub names: Option<usize>,
    pub units: Option<usize>,
    pub first: usize,
}

impl Head {
    fn headless(first: usize) -> Self {
        Self {
            names: None,
            units: None,
            first,
        }
    }

    fn named_by(grid: &Grid, row: usize) -> Self {
        let units =
            Some(row + 1).filter(|&below| below < grid.height() && holds_units(grid, below));
        Self {
            names: Some(row),
            units,
            first: units.unwrap_or(row) + 1,
        }
    }
}

/// Whether a row gives the units of the columns that the row above it names.
fn holds_units(grid: &Grid, row: usize) -> bool {
    let cells = grid.filled(row);
    let is_unit = |cell: &str| unit(cell).is_some() && !is_datum(cell);
    let is_dash = |cell: &str| cell.chars().all(|c| "-–—/".contains(c));
    // A dash shows that a column has no unit, and so that the words beside it are units, known or not.
    let is_over_number =
        |column: usize| row + 1 < grid.height() && is_number(grid.cell(row + 1, column));
    let names_a_unit = |column: usize| {
        let cell = grid.cell(row, column);
        !is_dash(cell) && is_over_number(column)
    };
    if cells.clone().any(is_dash)
        && cells.clone().all(|cell| is_dash(cell) || !is_datum(cell))
        && (0..grid.width(row)).any(names_a_unit)
        && grid.width(row) == grid.width(row - 1)
        && !grid.filled(row - 1).any(is_datum)
    {
        return true;
    }
    // "hours" and "N" are names too, and may stand below a title.
    let could_be_names = cells.clone().count() == grid.width(row)
        && cells.clone().all(|cell| Name::new(cell).is_known())
        && !grid.filled(row - 1).any(|cell| Name::new(cell).is_known());
    let is_below_title = grid.width(row - 1) == 1
        && grid.cell(row, 0).chars().all(char::is_alphabetic)
        && !Name::new(grid.cell(row - 1, 0)).is_known();
    let units = cells
        .clone()
        .filter(|cell| is_unit(cell) || *cell == "-")
        .count();
    let has_only_dashes = cells.clone().all(|cell| cell == "-");
    2 * units >= cells.clone().count()
        && cells.clone().all(|cell| !is_datum(cell) || cell == "-")
        && (cells.clone().any(is_unit) || (has_only_dashes && units > 1))
        // A row that names a column is a header, whatever else it holds.
        && cells.clone().all(|cell| is_unit(cell) || !Name::new(cell).is_known())
        && (units == cells.clone().count() || grid.filled(row - 1).any(|cell| Name::new(cell).is_known()))
        && grid.width(row) <= grid.width(row - 1)
        && !could_be_names
        && !is_below_title
}

/// Whether a cell that is no number ends as a measurement does, like "about 0.52", in the digits of any script.
fn ends_in_fraction(cell: &str) -> bool {
    let before_digits = cell.trim_end_matches(char::is_numeric);
    let mut earlier = before_digits.chars().rev();
    before_digits.len() < cell.len()
        && earlier
            .next()
            .is_some_and(|mark| !mark.is_alphanumeric() && !mark.is_whitespace() && mark != '-')
        && earlier.next().is_some_and(char::is_numeric)
}

pub fn locate(grid: &Grid, options: &Options) -> Step<Head> {
    if let Some(number) = options.header_row().filter(|&number| number > 0) {
        let row = (0..grid.height())
            .find(|&row| grid.number(row) == number)
            .ok_or_else(|| {
                file_error(format!(
                    "row {number} is empty, so it cannot be the header: choose another"
                ))
            })?;
        return Ok(Head::named_by(grid, row));
    }
    let has_data =
        |row: usize| grid.filled(row).any(is_datum) && !(row > 0 && holds_units(grid, row));
    if grid.height() == 0 {
        return Err(file_error("there are no numbers to read: it is empty").into());
    }
    // A table may hold nothing but words, or durations such as "5 min".
    let Some(first) = (0..grid.height()).find(|&row| has_data(row)) else {
        return Ok(Head::named_by(grid, 0));
    };
    if options.header_row() == Some(0) {
        return Ok(Head::headless(first));
    }
    // Of several rows above the data, the one that has the column which was asked for by name is the header.
    let names_a_column = |row: &usize| {
        options.columns().any(|(_, name)| {
            !is_datum(name) && grid.filled(*row).any(|cell| folded(cell) == folded(name))
        })
    };
    if let Some(row) = (0..first)
        .rev()
        .take(REACH)
        .find(names_a_column)
        .filter(|&row| row + 2 < first && grid.width(row) == grid.width(first))
    {
        let units =
            Some(first - 1).filter(|&last| grid.filled(last).any(|cell| unit(cell).is_some()));
        return Ok(Head {
            names: Some(row),
            units,
            first,
        });
    }
    let filled = |row: usize| grid.filled(row).count();
    if filled(first) > 1
        && grid
            .filled(first)
            .all(|cell| moment(cell).is_some() && !is_number(cell))
        && (first + 1 == grid.height() || grid.filled(first + 1).all(|cell| moment(cell).is_none()))
        && (first == 0 || filled(first - 1) == 1)
    {
        return Ok(Head::named_by(grid, first));
    }
    let known = |row: usize| {
        let names = grid.filled(row).filter(|cell| Name::new(cell).is_known());
        if has_data(row) { 0 } else { names.count() }
    };

    // A title can hold a number, as "Batch,7" does. A row of known names below it gives it away.
    let is_below_title = |row: usize| {
        (0..row).all(|above| !is_datum(grid.cell(above, 0)))
            && (0..first).all(|above| known(above) == 0)
    };
    let mut below = first..grid.height().min(first + REACH);
    if let Some(row) = below.find(|&row| known(row) > 0 && is_below_title(row)) {
        return Ok(Head::named_by(grid, row));
    }
    let Some(last) = first.checked_sub(1) else {
        return Ok(Head::headless(first));
    };
    if last > 0 && holds_units(grid, last) {
        return Ok(Head::named_by(grid, last - 1));
    }

    // Text between the names and the first number is a bad row of data, not a second header.
    let is_better = |&row: &usize| {
        known(row) > known(last)
            && filled(row) >= filled(last)
            && (filled(row) > 1 || !grid.cell(row, 0).contains(' '))
    };
    if let Some(row) = (0..last).rev().take(5).find(is_better) {
        return Ok(Head::named_by(grid, row));
    }
    if last > 0
        && (filled(last) > 1 || ends_in_fraction(grid.cell(last, 0)))
        && known(last) == 0
        && grid.width(last - 1) == grid.width(last)
        && grid.number(last - 1) + 1 == grid.number(last)
    {
        let (above, below) = (grid.number(last - 1), grid.number(last));
        let start = quoted(grid.cell(last, 0));
        let doubt = Doubt::new(format!("rows {above} and {below} both look like headers")).offer(
            [Choice::HeaderRow(below)],
            format!("the header is the row that begins {start}"),
        );
        return Err(doubt.into());
    }

    // One cell above rows of several is a title.
    let rows = (first..grid.height()).take(20);
    let wide = rows.clone().filter(|&row| filled(row) > 1).count();
    let is_title =
        filled(last) == 1 && 2 * wide >= rows.len() && grid.width(last) < grid.width(first);
    Ok(if is_title {
        Head::headless(first)
    } else {
        Head::named_by(grid, last)
    })
}
