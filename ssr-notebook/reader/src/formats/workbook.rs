//! From an xlsx workbook to a grid.

use super::grid::{Grid, MOST_COLUMNS, Stored, past_limit};
use super::hidden;
use super::sheets::{self, PEEKED_ROWS};
use crate::options::advice::Step;
use crate::options::choice::Options;
use crate::text::cells::UNSAVED;
use crate::text::times::{DAY, clock_text, worded_duration};
use crate::{Error, ErrorKind, Result, file_error};
use calamine::{DataRef, ExcelDateTime, Reader, Xlsx};
use std::io::{self, Cursor, Read};

const MOST_ROW_BYTES: usize = 10 << 20;
const AGGREGATES: [&str; 12] = [
    "SUM",
    "SUBTOTAL",
    "AGGREGATE",
    "AVERAGE",
    "MEDIAN",
    "STDEV",
    "VAR",
    "MIN",
    "MAX",
    "COUNT",
    "GEOMEAN",
    "PERCENTILE",
];
/// The day after the last that a spreadsheet can show.
const YEAR_10000: f64 = 2_958_466.0;
const MOST_UNPACKED: u64 = 200 << 20;

fn damaged(cause: impl std::fmt::Display) -> Error {
    file_error(format!(
        "the file is not a readable xlsx workbook ({cause}): save it again as .xlsx or as CSV"
    ))
}

/// Unpacks every part without keeping it, since the sizes that an archive declares can be false.
pub fn check_size(bytes: &[u8]) -> Result<()> {
    let (mut archive, mut left) = (
        zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?,
        MOST_UNPACKED,
    );
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = if part.size() > left {
            part.size()
        } else {
            io::copy(&mut part.take(left + 1), &mut io::sink()).map_err(damaged)?
        };
        left = left.checked_sub(size).ok_or_else(|| {
            Error::new(
                ErrorKind::Limit,
                format!(
                    "the workbook unpacks to more than the limit of {} MB: save the sheet as CSV",
                    MOST_UNPACKED >> 20
                ),
            )
        })?;
    }
    Ok(())
}

/// A date, a time of day or a duration as a text file would have it.
fn moment(moment: &ExcelDateTime) -> (String, Stored) {
    let days = moment.as_f64();
    if moment.is_duration() {
        return (clock_text(days * DAY), Stored::Duration);
    } else if days < 1.0 {
        return (clock_text(days * DAY), Stored::Text);
    }
    let text = match moment.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, 0) => format!("{year:04}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, milli) => {
            let fraction = if milli > 0 {
                format!(".{milli:03}")
            } else {
                String::new()
            };
            format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}{fraction}")
        }
    };
    (text, Stored::Text)
}

/// A cell's text, and how it was stored.
pub fn cell(value: &DataRef) -> (String, Stored) {
    let text = match value {
        DataRef::Int(n) => return (n.to_string(), Stored::Number),
        DataRef::Float(x) => return (x.to_string(), Stored::Number),
        DataRef::DateTime(stamp) if stamp.as_f64().abs() < YEAR_10000 => return moment(stamp),
        DataRef::DateTime(_) => "#NUM!".into(),
        DataRef::String(text) => text.clone(),
        DataRef::SharedString(text) => text.to_string(),
        DataRef::Bool(yes) => yes.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
        DataRef::DateTimeIso(text) => text.trim_end_matches("T00:00:00").into(),
        // OpenDocument stores a time of day as a duration too.
        DataRef::DurationIso(text) => {
            worded_duration(text).map_or_else(|| text.clone(), clock_text)
        }
    };
    (text, Stored::Text)
}

/// The index of the column in a reference such as `$B$7`.
fn column_of(reference: &str) -> Option<usize> {
    let letters = reference
        .trim_start_matches('$')
        .bytes()
        .take_while(u8::is_ascii_uppercase)
        .take(3);
    letters
        .fold(0, |index, letter| {
            26 * index + usize::from(letter - b'A') + 1
        })
        .checked_sub(1)
}

/// Whether a formula sums up a stretch of its own column, as `=AVERAGE(B2:B9)` does in column B.
/// The mean of a row's readings is a value like any other.
pub fn sums_up_column(formula: &str, column: usize) -> bool {
    // OpenDocument writes the same as of:=AVERAGE([.B2:.B9]).
    let formula = formula.trim_start_matches("of:=").to_uppercase();
    let formula = formula
        .replace("[.", "")
        .replace(":.", ":")
        .replace(']', "");
    let mut parts = formula.split(['(', ')', ',', ';', ' ', '*', '/', '+', '-']);
    let is_own_range = |part: &str| {
        part.split_once(':')
            .is_some_and(|(from, to)| [from, to].map(column_of) == [Some(column); 2])
    };
    let is_aggregate = |part: &str| {
        AGGREGATES
            .iter()
            .any(|name| part.trim_start_matches("_XLFN.").starts_with(name))
    };
    // A table's own total row names its column in brackets.
    parts.clone().any(is_aggregate) && (parts.any(is_own_range) || formula.starts_with("SUBTOTAL("))
}

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

/// A sheet, read cell by cell so that one far-off cell costs nothing. With `peek`, its first rows alone.
fn sheet(book: &mut Book, name: &str, peek: bool) -> Result<Grid> {
    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    let mut grid = Grid::default();
    let mut number = 0;
    let mut row: Vec<(String, Stored)> = Vec::new();
    let mut size = 0;
    while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
        if peek && grid.height() >= PEEKED_ROWS {
            break;
        }
        let column = cell.pos.1 as usize;
        if cell.pos.0 as usize + 1 != number {
            grid.push_stored(number, &row)?;
            number = cell.pos.0 as usize + 1;
            row.clear();
            size = 0;
        }
        let (text, stored) = match (&cell.value, &cell.formula) {
            (DataRef::Empty, Some(_)) => (UNSAVED.into(), Stored::Text),
            (value, _) => self::cell(value),
        };
        if cell
            .formula
            .is_some_and(|formula| sums_up_column(&formula, column))
        {
            grid.aggregates.push(number as u32);
        }
        size += text.len();
        if column >= MOST_COLUMNS {
            return Err(past_limit("columns", MOST_COLUMNS));
        }
        if size > MOST_ROW_BYTES {
            return Err(past_limit("bytes in one row", MOST_ROW_BYTES));
        }
        if !text.is_empty() {
            row.resize(row.len().max(column + 1), (String::new(), Stored::Text));
            row[column] = (text, stored);
        }
    }
    grid.push_stored(number, &row)?;
    grid.aggregates.sort_unstable();
    Ok(grid)
}

pub fn read(bytes: &[u8], options: &Options) -> Step<Grid> {
    check_size(bytes)?;
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let all = book.sheets_metadata().to_vec();
    let (Some(name), note) = sheets::choose(all, options, |name| sheet(&mut book, name, true))?
    else {
        return Ok(Grid::default());
    };
    let mut grid = sheet(&mut book, &name, false)?;
    grid.notes.extend(note);
    match hidden::rows(bytes, &name) {
        Some(rows) => grid.hidden = rows,
        None => grid
            .notes
            .push("It could not be told whether the sheet hides rows: all are read.".into()),
    }
    Ok(grid)
}
