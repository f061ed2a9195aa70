//! From an xlsx workbook to a grid.

use super::cells::{number, proven_decimal, without_plus};
use super::grid::{Grid, MOST_COLUMNS, past_limit};
use super::reader::option;
use super::{folded, listed};
use crate::{Error, ErrorKind, Result, file_error};
use calamine::{DataRef, Reader, Xlsx};
use std::io::{self, Cursor, Read};

const MOST_UNPACKED: u64 = 200 << 20;

fn damaged(cause: impl std::fmt::Display) -> Error {
    file_error(format!(
        "the file is not a readable xlsx workbook ({cause}): save it again as .xlsx or as CSV"
    ))
}

/// Unpacks every part without keeping it, since the sizes that an archive declares can be false.
fn check_size(bytes: &[u8]) -> Result<()> {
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

/// A workbook stores numbers with a point in every language, so a number typed as text is brought into line.
fn typed(text: &str, decimal: Option<char>) -> String {
    let ((digits, plus), mark) = (
        without_plus(text.trim()),
        decimal.or(proven_decimal(text.trim())),
    );
    let value = number(digits, ',').filter(|_| mark == Some(',') && digits.contains([',', '.']));
    value.map_or_else(
        || text.into(),
        |value| format!("{value}{}", if plus { "+" } else { "" }),
    )
}

fn text(value: &DataRef, decimal: Option<char>) -> String {
    match value {
        DataRef::Int(n) => n.to_string(),
        DataRef::Float(x) => x.to_string(),
        DataRef::String(text) => typed(text, decimal),
        DataRef::SharedString(text) => typed(text, decimal),
        DataRef::Bool(yes) => yes.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
        // A spreadsheet turns a typed 1.5 into a date more often than a date is meant as a lifetime.
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => "#DATE".into(),
    }
}

/// A sheet, read cell by cell so that one far-off cell costs nothing. With `peek`, its first filled row alone.
fn sheet(
    book: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    decimal: Option<char>,
    peek: bool,
) -> Result<Grid> {
    let (mut cells, mut grid) = (
        book.worksheet_cells_reader(name).map_err(damaged)?,
        Grid::default(),
    );
    let (mut number, mut row, mut size) = (0, Vec::<String>::new(), 0);
    while let Some(cell) = cells
        .next_cell()
        .map_err(damaged)?
        .filter(|_| !peek || grid.height() == 0)
    {
        let ((i, j), text) = (cell.get_position(), text(cell.get_value(), decimal));
        if i as usize + 1 != number {
            grid.push_row(
                std::mem::replace(&mut number, i as usize + 1),
                row.iter().map(String::as_str),
            )?;
            (row, size) = (Vec::new(), 0);
        }
        size += text.len();
        for (what, found, most) in [
            ("columns", j as usize + 1, MOST_COLUMNS),
            ("bytes in one row", size, 10 << 20),
        ] {
            if found > most {
                return Err(past_limit(what, most));
            }
        }
        if !text.is_empty() {
            row.resize(row.len().max(j as usize + 1), String::new());
            row[j as usize] = text;
        }
    }
    grid.push_row(number, row.iter().map(String::as_str))?;
    Ok(grid)
}

pub(super) fn read(bytes: &[u8], wanted: Option<&str>, decimal: Option<char>) -> Result<Grid> {
    check_size(bytes)?;
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let worksheets = book
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    let (names, mut chosen): (Vec<String>, _) = (
        worksheets.map(|sheet| sheet.name.clone()).collect(),
        Vec::new(),
    );
    for name in &names {
        if wanted.map_or_else(
            || sheet(&mut book, name, decimal, true).map(|grid| grid.height() > 0),
            |wanted| Ok(folded(wanted) == folded(name)),
        )? {
            chosen.push(name.as_str());
        }
    }
    match (&chosen[..], wanted) {
        ([name], _) => sheet(&mut book, name, decimal, false),
        ([], None) => Ok(Grid::default()),
        ([], Some(wanted)) => Err(file_error(format!(
            "there is no sheet {wanted:?}: choose from {}",
            listed(names.iter().map(String::as_str))
        ))),
        ([first, ..], _) => {
            let (all, choice) = (
                listed(chosen.iter().copied()),
                option("sheet", &format!("{first:?}")),
            );
            Err(file_error(format!(
                "several sheets hold data ({all}): choose one, as in {choice}"
            )))
        }
    }
}
