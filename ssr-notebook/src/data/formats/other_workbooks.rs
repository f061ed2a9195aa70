//! From an OpenDocument spreadsheet, or an old .xls workbook, to a grid.

use super::grid::Grid;
use super::sheets::{self, PEEKED_ROWS};
use super::workbook::{check_size, text};
use crate::data::options::advice::Step;
use crate::data::options::choice::Options;
use crate::{Result, file_error};
use calamine::{Data, DataRef, Ods, Range, Reader, Sheet, Xls};
use std::io::Cursor;

const XLS: &[u8] = b"\xd0\xcf\x11\xe0";
/// An OpenDocument file names its type at its start, without compression.
const ODS: &[u8] = b"opendocument.spreadsheet";

struct Book {
    listing: Vec<Sheet>,
    contents: Vec<(String, Range<Data>)>,
}

fn whole<'a>(mut book: impl Reader<Cursor<&'a [u8]>>) -> Book {
    Book {
        listing: book.sheets_metadata().to_vec(),
        contents: book.worksheets(),
    }
}

/// Every sheet, or `None` if the file is of another kind.
fn open(bytes: &[u8]) -> Result<Option<Book>> {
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
        true => Ods::new(Cursor::new(bytes)).ok().map(whole),
        false => Xls::new(Cursor::new(bytes)).ok().map(whole),
    });
    let unreadable = || {
        file_error(
            "the file is a damaged or password-protected workbook: save it as .xlsx with no \
             password, or as CSV",
        )
    };
    parsed.ok().flatten().map(Some).ok_or_else(unreadable)
}

fn grid_of(sheet: &Range<Data>, decimal: Option<char>, rows: usize) -> Result<Grid> {
    let cell = |value: &Data| match value {
        Data::String(string) => text(&DataRef::SharedString(string), decimal),
        Data::DateTime(moment) => text(&DataRef::DateTime(*moment), decimal),
        other => other.to_string().trim_end_matches("T00:00:00").into(),
    };
    let (top, left) = sheet.start().unwrap_or_default();
    let mut grid = Grid::default();
    grid.is_typed = true;
    for (number, row) in sheet.rows().enumerate().take(rows) {
        let cells: Vec<String> = std::iter::repeat_n(String::new(), left as usize)
            .chain(row.iter().map(cell))
            .collect();
        grid.push_row(top as usize + number + 1, cells.iter().map(String::as_str))?;
    }
    grid.notes
        .push("In this kind of workbook, hidden rows are read like the rest.".into());
    Ok(grid)
}

pub(crate) fn read(bytes: &[u8], options: &Options) -> Step<Option<Grid>> {
    let Some(Book { listing, contents }) = open(bytes)? else {
        return Ok(None);
    };
    let grid = |name: &str, rows: usize| match contents.iter().find(|(title, _)| title == name) {
        Some((_, sheet)) => grid_of(sheet, options.decimal(), rows),
        None => Ok(Grid::default()),
    };
    let (name, note) = sheets::choose(listing, options, |name| grid(name, PEEKED_ROWS))?;
    let mut grid = grid(&name.unwrap_or_default(), usize::MAX)?;
    grid.notes.extend(note);
    Ok(Some(grid))
}
