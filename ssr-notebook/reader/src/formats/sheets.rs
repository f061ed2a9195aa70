//! Which sheet of a workbook to read, whatever its format.

use super::grid::Grid;
use crate::options::advice::{Doubt, Step};
use crate::options::choice::{Choice, Options};
use crate::text::cells::{folded, is_datum, listed};
use crate::{Result, file_error};
use calamine::{Sheet, SheetType, SheetVisible};

/// A sheet with no number in this many rows holds notes, not data.
pub const PEEKED_ROWS: usize = 100;

/// The sheet to read, if any holds data, and a note on those that are passed over. `peek` gives a sheet's first rows.
pub fn choose(
    mut sheets: Vec<Sheet>,
    options: &Options,
    mut peek: impl FnMut(&str) -> Result<Grid>,
) -> Step<(Option<String>, Option<String>)> {
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    if let Some(wanted) = options.sheet() {
        let found = sheets
            .iter()
            .find(|sheet| folded(&sheet.name) == folded(&wanted))
            .ok_or_else(|| {
                let names = listed(sheets.iter().map(|sheet| sheet.name.as_str()));
                file_error(format!("there is no sheet {wanted:?}: choose from {names}"))
            })?;
        return Ok((Some(found.name.clone()), None));
    }
    // A sheet with numbers comes before one of notes, and then a visible one before a hidden one.
    let mut ranked = Vec::new();
    for sheet in &sheets {
        let start = peek(&sheet.name)?;
        let has_numbers = (0..start.height()).any(|row| start.filled(row).any(is_datum));
        if start.height() > 0 {
            ranked.push((
                (has_numbers, sheet.visible == SheetVisible::Visible),
                sheet.name.as_str(),
            ));
        }
    }
    let best = ranked.iter().map(|(rank, _)| *rank).max();
    let names = |is_best: bool| -> Vec<&str> {
        ranked
            .iter()
            .filter(|(rank, _)| (Some(*rank) == best) == is_best)
            .map(|(_, name)| *name)
            .collect()
    };
    let (candidates, others) = (names(true), names(false));
    let note = (!others.is_empty()).then(|| {
        format!(
            "Passed over, as hidden or as holding no numbers: the sheets {}.",
            listed(others.into_iter())
        )
    });
    if candidates.len() > 1 {
        let names = listed(candidates.iter().copied());
        let doubt = Doubt::new(format!("several sheets hold data ({names})"));
        let offer = |doubt: Doubt, name: &&str| {
            doubt.offer(
                [Choice::Sheet(name.to_string())],
                format!("the data are in the sheet {name:?}"),
            )
        };
        return Err(candidates.iter().fold(doubt, offer).into());
    }
    Ok((candidates.first().map(|&name| name.into()), note))
}
