//! From an OpenDocument spreadsheet, or an old .xls workbook, to a grid.

use super::advice::{Doubt, Step};
use super::cells::{folded, is_datum, listed};
use super::choice::{Choice, Options};
use super::grid::Grid;
use super::workbook::{check_size, text};
use crate::{Result, file_error};
use calamine::{Data, DataRef, Ods, Range, Reader, Xls};
use std::io::Cursor;

const XLS: &[u8] = b"\xd0\xcf\x11\xe0";
/// An OpenDocument file names its type at its start, without compression.
const ODS: &[u8] = b"opendocument.spreadsheet";

type NamedSheet = (String, Range<Data>);

/// Every sheet, or `None` if the file is of another kind.
fn sheets(bytes: &[u8]) -> Result<Option<Vec<NamedSheet>>> {
    let is_ods = bytes.starts_with(b"PK")
        && bytes[..bytes.len().min(200)]
            .windows(ODS.len())
            .any(|part| part == ODS);
    if is_ods {
        check_size(bytes)?;
    } else if !bytes.starts_with(XLS) {
        return Ok(None);
    }
    // The parser may panic on a damaged file.
    let parsed = std::panic::catch_unwind(|| match is_ods {
        true => Ods::new(Cursor::new(bytes))
            .ok()
            .map(|mut book| book.worksheets()),
        false => Xls::new(Cursor::new(bytes))
            .ok()
            .map(|mut book| book.worksheets()),
    });
    let unreadable = || {
        file_error(
            "the file is a damaged or password-protected workbook: save it as .xlsx with no password, or as CSV",
        )
    };
    parsed.ok().flatten().map(Some).ok_or_else(unreadable)
}

fn grid_of(sheet: &Range<Data>, decimal: Option<char>) -> Result<Grid> {
    let cell = |value: &Data| match value {
        Data::String(own) => text(&DataRef::SharedString(own), decimal),
        Data::DateTime(moment) => text(&DataRef::DateTime(*moment), decimal),
        other => other.to_string().trim_end_matches("T00:00:00").into(),
    };
    let (top, left) = sheet.start().unwrap_or_default();
    let mut grid = Grid::default();
    grid.is_typed = true;
    for (number, row) in sheet.rows().enumerate() {
        let cells: Vec<String> = std::iter::repeat_n(String::new(), left as usize)
            .chain(row.iter().map(cell))
            .collect();
        grid.push_row(top as usize + number + 1, cells.iter().map(String::as_str))?;
    }
    grid.notes
        .push("In this kind of workbook, hidden rows are read like the rest.".into());
    Ok(grid)
}

pub(super) fn read(bytes: &[u8], options: &Options) -> Step<Option<Grid>> {
    let Some(sheets) = sheets(bytes)? else {
        return Ok(None);
    };
    let names = || listed(sheets.iter().map(|(name, _)| name.as_str()));
    let is_candidate = |(name, sheet): &&(String, Range<Data>)| match options.sheet() {
        Some(wanted) => folded(name) == folded(&wanted),
        None => sheet
            .used_cells()
            .any(|(_, _, value)| is_datum(&value.to_string())),
    };
    match (
        &sheets.iter().filter(is_candidate).collect::<Vec<_>>()[..],
        options.sheet(),
    ) {
        ([], Some(wanted)) => Err(file_error(format!(
            "there is no sheet {wanted:?}: choose from {}",
            names()
        ))
        .into()),
        ([], None) => Ok(Some(Grid::default())),
        ([(_, sheet)], _) | ([(_, sheet), ..], Some(_)) => {
            Ok(Some(grid_of(sheet, options.decimal())?))
        }
        ([(first, _), ..], None) => Err(Doubt::new(format!(
            "several sheets hold data ({})",
            names()
        ))
        .offer(
            [Choice::Sheet(first.clone())],
            "for the first, or name another",
        )
        .into()),
    }
}
