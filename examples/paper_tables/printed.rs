//! The papers' printed figures, set beside those of the rerun.
//!
//! Each file in `printed/` has a line for each figure. An interval is entered by its length.

use ssr_notebook::prelude::*;

const FIGURES: [Figure; 5] = [
    Figure::Mean,
    Figure::Bias,
    Figure::Mse,
    Figure::Length,
    Figure::Coverage,
];

pub fn empty_table() -> Table {
    let columns = [
        "study",
        "truth",
        "design",
        "quantity",
        "method",
        "figure",
        "printed",
        "recomputed",
        "its Monte Carlo error",
    ];
    Table::new("", &columns)
}

fn joined(parts: impl Iterator<Item = String>) -> String {
    let mut parts: Vec<String> = parts.collect();
    parts.dedup();
    parts.join(" against ")
}

/// To `digits` significant digits, so that the file is no longer than it is precise.
fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// Adds a row for each figure that is printed for this study.
pub fn compare(
    printed: &str,
    study: &str,
    results: &StudyResults,
    table: &mut Table,
) -> Result<(), String> {
    let rows = results.rows();
    for line in printed
        .lines()
        .filter(|line| line.split('\t').next() == Some(study))
    {
        let unmatched = || {
            format!("the printed figure {line:?} matches nothing in the study: correct the line")
        };
        let [_, cell, quantity, method, figure, value] = line.split('\t').collect::<Vec<_>>()[..]
        else {
            return Err(unmatched());
        };
        let is_it = |row: &&StudyRow| {
            row.cell.to_string() == cell
                && row.quantity.to_string() == quantity
                && row.method == method
        };
        let row = rows.iter().find(is_it).ok_or_else(unmatched)?;
        let found = FIGURES
            .iter()
            .find(|known| known.label() == figure)
            .ok_or_else(unmatched)?
            .of(row);
        table.push(row![
            study,
            joined(row.distributions.iter().map(Distribution::to_string)),
            joined(
                row.design
                    .iter()
                    .map(|(units, scheme)| format!("{units} {scheme}"))
            ),
            quantity,
            method,
            figure,
            value.parse::<f64>().map_err(|_| unmatched())?,
            found.map(|found| rounded(found.value, 5)),
            found.map(|found| rounded(found.error, 2))
        ]);
    }
    Ok(())
}
