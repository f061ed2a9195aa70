//! From an OpenDocument spreadsheet, or an old .xls workbook, to a grid.

use super::grid::{Grid, Stored};
use super::sheets::{self, PEEKED_ROWS};
use super::workbook::{cell, check_size, sums_up_column};
use crate::options::advice::Step;
use crate::options::choice::Options;
use crate::{Result, file_error};
use calamine::{Data, DataRef, Ods, Range, Reader, Sheet, Xls};
use std::io::Cursor;

const XLS: &[u8] = b"\xd0\xcf\x11\xe0";
/// An OpenDocument file names its type at its start, without compression.
const ODS: &[u8] = b"opendocument.spreadsheet";

struct Book {
    listing: Vec<Sheet>,
    contents: Vec<Contents>,
}

struct Contents {
    name: String,
    values: Range<Data>,
    formulas: Range<String>,
}

fn whole<'a>(mut book: impl Reader<Cursor<&'a [u8]>>) -> Book {
    let listing = book.sheets_metadata().to_vec();
    let sheets = book.worksheets().into_iter();
    let with_formulas = |(name, values): (String, _)| {
        let formulas = book.worksheet_formula(&name).unwrap_or_default();
        Contents {
            name,
            values,
            formulas,
        }
    };
    Book {
        listing,
        contents: sheets.map(with_formulas).collect(),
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

fn grid_of(sheet: &Contents, rows: usize) -> Result<Grid> {
    let stored = |value: &Data| match value {
        Data::Int(n) => cell(&DataRef::Int(*n)),
        Data::Float(x) => cell(&DataRef::Float(*x)),
        Data::DateTime(moment) => cell(&DataRef::DateTime(*moment)),
        Data::DateTimeIso(text) => cell(&DataRef::DateTimeIso(text.clone())),
        Data::DurationIso(text) => cell(&DataRef::DurationIso(text.clone())),
        other => (other.to_string(), Stored::Text),
    };
    let (top, left) = sheet.values.start().unwrap_or_default();
    let mut grid = Grid::default();
    for (number, row) in sheet.values.rows().enumerate().take(rows) {
        let margin = std::iter::repeat_n(&Data::Empty, left as usize);
        let cells: Vec<_> = margin.chain(row).map(stored).collect();
        grid.push_stored(top as usize + number + 1, &cells)?;
    }
    let (top, left) = sheet.formulas.start().unwrap_or_default();
    for (row, column, formula) in sheet.formulas.used_cells() {
        if sums_up_column(formula, left as usize + column) {
            grid.aggregates.push(top + row as u32 + 1);
        }
    }
    grid.notes
        .push("In this kind of workbook, hidden rows are read like the rest.".into());
    Ok(grid)
}

pub fn read(bytes: &[u8], options: &Options) -> Step<Option<Grid>> {
    let Some(Book { listing, contents }) = open(bytes)? else {
        return Ok(None);
    };
    let grid = |name: &str, rows: usize| match contents.iter().find(|sheet| sheet.name == name) {
        Some(sheet) => grid_of(sheet, rows),
        None => Ok(Grid::default()),
    };
    let (name, note) = sheets::choose(listing, options, |name| grid(name, PEEKED_ROWS))?;
    let mut grid = grid(&name.unwrap_or_default(), usize::MAX)?;
    grid.notes.extend(note);
    Ok(Some(grid))
}
