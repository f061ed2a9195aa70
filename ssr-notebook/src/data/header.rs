//! Where the title ends, which row names the columns, and where the data begin.

use super::Grid;
use super::cells::{is_datum, quoted};
use super::columns::is_known_name;
use super::reader::{Reader, option};
use crate::{Result, file_error};

/// The grid's row of names, if it has one, and its first row of data.
pub(super) fn locate(grid: &Grid, reader: &Reader) -> Result<(Option<usize>, usize)> {
    if let Some(number) = reader.header_row.filter(|&number| number > 0) {
        let row = (0..grid.height()).find(|&row| grid.number(row) == number);
        return row.map(|row| (Some(row), row + 1)).ok_or_else(|| {
            file_error(format!(
                "row {number} is empty, so it cannot be the header: choose another"
            ))
        });
    }
    let has_data = |row: usize| grid.filled(row).any(is_datum);
    let first = (0..grid.height())
        .find(|&row| has_data(row))
        .ok_or_else(|| {
            let hint = if grid.height() == 0 {
                "it is empty"
            } else {
                "check the cells for units or other text beside the numbers"
            };
            file_error(format!("there are no numbers to read: {hint}"))
        })?;
    if reader.header_row == Some(0) {
        return Ok((None, first));
    }
    let known = |row: usize| {
        if has_data(row) {
            0
        } else {
            grid.filled(row).filter(|cell| is_known_name(cell)).count()
        }
    };
    // A title can hold a number, as "Batch,7" does. A row of known names below it gives it away.
    let titled = |row: usize| {
        (0..row).all(|above| !is_datum(grid.cell(above, 0)))
            && (0..first).all(|above| known(above) == 0)
    };
    if let Some(row) =
        (first..grid.height().min(first + 8)).find(|&row| known(row) > 0 && titled(row))
    {
        return Ok((Some(row), row + 1));
    }
    let Some(last) = first.checked_sub(1) else {
        return Ok((None, first));
    };
    let filled = |row: usize| grid.filled(row).count();
    // Text between the names and the first number is a bad row of data, not a second header.
    let earlier = (0..last).rev().take(5).find(|&row| {
        known(row) > known(last)
            && filled(row) >= filled(last)
            && (filled(row) > 1 || !grid.cell(row, 0).contains(' '))
    });
    if let Some(row) = earlier {
        return Ok((Some(row), row + 1));
    }
    if last > 0
        && filled(last) > 1
        && known(last) == 0
        && grid.width(last - 1) == grid.width(last)
        && grid.number(last - 1) + 1 == grid.number(last)
    {
        let (above, below) = (grid.number(last - 1), grid.number(last));
        return Err(file_error(format!(
            "rows {above} and {below} both look like headers (the second begins {}): choose one, as in {}",
            quoted(grid.cell(last, 0)),
            option("header_row", &below.to_string())
        )));
    }
    // One cell above rows of several is a title, unless it is a known name and the rows overflow it by mistake.
    let wide = (first..grid.height())
        .take(20)
        .filter(|&row| filled(row) > 1)
        .count();
    let is_title = filled(last) == 1
        && 2 * wide >= (grid.height() - first).min(20)
        && grid.width(last) < grid.width(first);
    Ok((Some(last).filter(|_| !is_title), first))
}
