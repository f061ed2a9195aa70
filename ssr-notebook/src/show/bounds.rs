//! The rows and the sentence that a table has for each [`Answer`].

use super::answers::{claim, estimate_cell, interval_cells, lack_of_bound};
use crate::number::percent;
use crate::{Advice, Answer, Cell, Coverage, Fit, Quantity, Remark, Table, row};

/// The row of an answer. `error` is the cell of the standard error, if the table has a column for one.
pub(super) fn line(name: String, answer: &Answer, error: Option<Cell>) -> Vec<Cell> {
    let mut cells = row![name, estimate_cell(answer)];
    cells.extend(error);
    if let (Some(ends), Some(interval)) = (interval_cells(answer), answer.interval()) {
        cells.extend(ends.into_iter().chain([Cell::from(&interval.method)]));
    }
    cells
}

/// Adds an answer's warnings, and the sentence with its bound. `subject` is what the sentence calls the quantity.
pub(super) fn explained(table: Table, subject: &str, answer: &Answer) -> Table {
    let table = table.warn(&answer.warnings()).warn(
        answer
            .interval()
            .iter()
            .flat_map(|interval| &interval.warnings),
    );
    match (claim(subject, answer), lack_of_bound(answer)) {
        (Some(claim), _) => table.note(&format!(
            "With {} confidence, {claim}.",
            percent(answer.level())
        )),
        (None, Some(reason)) if answer.interval().is_some() => table.remark(reason),
        (None, reason) => reason.into_iter().fold(table, Table::caution),
    }
}

/// A table that is being filled with the answers of one fit.
pub(super) struct Rows<'a> {
    pub fit: &'a Fit,
    /// Puts a quantity at the table's setting of the covariates.
    pub at: &'a dyn Fn(&Quantity) -> Quantity,
    pub level: f64,
    pub has_standard_errors: bool,
}

impl Rows<'_> {
    /// Adds the row of a quantity, that of its complement if it has one, and the sentence with the bound.
    pub fn add(&self, mut table: Table, quantity: &Quantity) -> Table {
        let answer = match self.fit.answer(&(self.at)(quantity), self.level) {
            Ok(answer) => answer,
            Err(error) => {
                return table.caution(
                    error
                        .remark()
                        .after(&format!("There is no estimate of {quantity}: ")),
                );
            }
        };
        let error = self.has_standard_errors.then(|| {
            let smaller = super::answers::with_digits(&answer).quantity();
            Cell::from(self.fit.standard_error_of(smaller).ok().map(Cell::rough))
        });
        table.push(line(quantity.to_string(), &answer, error.clone()));
        if let (Some(name), Some(complement)) = (quantity.complement(), answer.complement()) {
            table.push(line(name.to_string(), complement, error));
        }
        explained(table, &super::answers::subject(quantity), &answer)
    }
}

/// What there is to say if the confidence level is only nominal.
pub(super) fn coverage_remark(coverage: Coverage) -> Option<Remark> {
    match coverage {
        Coverage::Measured => None,
        Coverage::MeasuredAtAnotherLevel => Some(Remark::new(
            "How often these bounds hold has been measured at 95%, and not at this level.",
            [],
        )),
        _ => Some(Remark::new(
            "How often these bounds hold has not been measured for this kind of model.",
            [Advice::MeasureCoverage],
        )),
    }
}

pub(super) fn with_coverage(table: Table, coverage: Coverage) -> Table {
    coverage_remark(coverage)
        .into_iter()
        .fold(table, Table::remark)
}
