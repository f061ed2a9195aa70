//! Single cells read as values, counts and statuses. An error names the row and the column.

use crate::data::columns::guess::is_coded_one_two;
use crate::data::columns::jobs::Column;
use crate::data::formats::grid::Grid;
use crate::data::options::advice::{Doubt, Step};
use crate::data::options::choice::{Choice, Job, Options};
use crate::data::rows::body::Body;
use crate::data::text::cells::{
    self, Mark, Status, marked, number, proven_decimal, quoted, status,
};
use crate::data::text::dates::is_date;
use crate::{Error, ErrorKind, Result, file_error, limits};

/// What became of a unit.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fate {
    Failed,
    Censored,
    LeftCensored,
}

/// A longer entry is a remark, and is not worth repeating in advice.
const LONGEST_STATUS: usize = 40;

/// A status column, with what its codes mean as a whole.
pub(crate) struct StatusColumn<'a> {
    pub column: &'a Column,
    /// "F" stands for false, since the column has "T" too.
    true_false: bool,
    /// R's coding: 1 for censored and 2 for failed.
    pub one_two: bool,
    /// Only the censored units are marked.
    blank_is_failed: bool,
    /// Any entry, such as a date, stands for 1, and a blank for 0.
    by_presence: bool,
    /// Whether a unit that passed has outlasted a test. A strength that passed has only met a limit.
    pub is_of_lives: bool,
}

impl<'a> StatusColumn<'a> {
    pub fn new(body: &Body, column: &'a Column) -> Self {
        let cells = body.cells(column.index);
        let marks_censoring =
            |cell: &str| matches!(status(cell), Some(Status::Censored | Status::Left));
        Self {
            column,
            is_of_lives: false,
            by_presence: column.given.is_some()
                && !body.is_numeric(column.index)
                && cells.clone().all(|cell| status(cell).is_none())
                && (1..body.rows.len()).contains(&cells.clone().count()),
            true_false: cells.clone().any(|cell| cell.eq_ignore_ascii_case("t")),
            one_two: column.job == Job::Failed && is_coded_one_two(body, column.index),
            blank_is_failed: !body.is_empty(column.index) && cells.clone().all(marks_censoring),
        }
    }

    fn fate(&self, cell: &str) -> Option<Fate> {
        let (if_true, if_false) = match self.column.job {
            Job::Censored => (Fate::Censored, Fate::Failed),
            Job::LeftCensored => (Fate::LeftCensored, Fate::Failed),
            _ => (Fate::Failed, Fate::Censored),
        };
        if self.by_presence {
            return Some(if cell.is_empty() { if_false } else { if_true });
        }
        if self.is_of_lives && ["pass", "passed"].contains(&cell.to_lowercase().as_str()) {
            return Some(Fate::Censored);
        }
        if self.one_two && !cell.is_empty() {
            return Some(if cell == "2" {
                Fate::Failed
            } else {
                Fate::Censored
            });
        }
        if cell.is_empty() && self.blank_is_failed {
            return Some(Fate::Failed);
        }
        Some(match status(cell)? {
            Status::Yes => if_true,
            Status::No => if_false,
            Status::F if self.true_false => if_false,
            Status::Failed | Status::F => Fate::Failed,
            Status::Censored if self.column.job == Job::LeftCensored => Fate::LeftCensored,
            Status::Censored => Fate::Censored,
            Status::Left => Fate::LeftCensored,
        })
    }
}

pub(crate) struct Entries<'a> {
    pub grid: &'a Grid,
    pub options: &'a Options,
    pub decimal: char,
}

impl Entries<'_> {
    pub fn text(&self, row: usize, column: &Column) -> &str {
        self.grid.cell(row, column.index)
    }

    pub fn bad(&self, row: usize, column: &Column, problem: &str) -> Error {
        let place = (column.index + 1).to_string();
        let name = if column.title == place {
            place
        } else {
            format!("{place} ({})", quoted(&column.title))
        };
        let found = match self.text(row, column) {
            "" => "an empty cell".into(),
            text => quoted(text),
        };
        file_error(format!(
            "row {}, column {name}: {found} {problem}",
            self.grid.number(row)
        ))
    }

    /// Any finite number, and its mark of censoring.
    pub fn number(&self, row: usize, column: &Column) -> Result<(f64, Option<Mark>)> {
        let (text, mark) = marked(self.text(row, column));
        let problem = match number(text, self.decimal) {
            Some(value) if value == 0.0 || value.is_normal() => return Ok((value, mark)),
            Some(_) => {
                "is not a finite number of a usable size: correct it or empty the cell".into()
            }
            None if text == cells::UNSAVED => "stands for a formula with no saved value: open the \
                                               workbook in a spreadsheet program and save it again"
                .into(),
            None if is_date(text) => "is a date. If a number was typed, format the cell as a \
                                      number and type it again; if a date is meant, name the two \
                                      columns of dates as started and ended"
                .into(),
            None if cells::is_number(text) => {
                format!(
                    "does not use the decimal mark {:?} that the other cells use: make them agree",
                    self.decimal
                )
            }
            None => "is not a number: correct it, or empty the cell if the value is missing".into(),
        };
        Err(self.bad(row, column, &problem))
    }

    /// Refuses a value at or below zero, unless the options allow it.
    pub fn check_sign(&self, row: usize, column: &Column, value: f64) -> Result<()> {
        if value > 0.0 || self.options.has(&Choice::Signed) {
            return Ok(());
        }
        let problem = format!(
            "is not above zero, as a lifetime or strength must be: correct it or empty the cell. \
             If such values are meant, use {}",
            self.options.voice.say(&[Choice::Signed])
        );
        Err(self.bad(row, column, &problem))
    }

    /// One end of an interval; `None` if it is open.
    pub fn end(&self, row: usize, column: &Column) -> Result<Option<f64>> {
        let text = self
            .text(row, column)
            .trim_start_matches(['+', '-'])
            .to_lowercase();
        if ["", "inf", "infinity", "∞"].contains(&text.as_str()) || cells::is_missing(&text) {
            return Ok(None);
        }
        match self.number(row, column)? {
            (value, None) => Ok(Some(value)),
            _ => Err(self.bad(
                row,
                column,
                "cannot be censored itself: for an open end, empty the cell",
            )),
        }
    }

    pub fn whole(&self, row: usize, column: &Column) -> Result<usize> {
        let text = self.text(row, column);
        match number(text, self.decimal)
            .or(text.parse().ok())
            .filter(|n| *n >= 0.0 && n.fract() == 0.0)
        {
            Some(n) if n <= limits::UNITS as f64 => Ok(n as usize),
            Some(_) => {
                let problem = format!(
                    "is past the limit of {:e} units: check the count",
                    limits::UNITS as f64
                );
                Err(Error::new(
                    ErrorKind::Limit,
                    self.bad(row, column, &problem).message(),
                ))
            }
            None if text.is_empty() && column.job == Job::Removed => Ok(0),
            None => Err(self.bad(
                row,
                column,
                "is not a whole number of units: write 0, 1, 2, …",
            )),
        }
    }

    pub fn fate(&self, row: usize, state: &StatusColumn) -> Result<Fate> {
        let text = self.text(row, state.column);
        let as_survivor = Choice::Survivors(text.into());
        if self.options.has(&as_survivor) {
            return Ok(Fate::Censored);
        }
        state.fate(text).ok_or_else(|| {
            let mut problem = "is not a status: write 1 or 0, true or false, F or S, or failed, \
                               censored or left"
                .to_owned();
            if text.starts_with(char::is_alphabetic) && text.len() <= LONGEST_STATUS {
                problem += &format!(
                    ". If it marks units that have not failed, use {}",
                    self.options.voice.say(&[as_survivor])
                );
            }
            self.bad(row, state.column, &problem)
        })
    }
}

/// How many orders of magnitude some numbers span under a decimal mark.
fn spread<'a>(cells: impl Iterator<Item = &'a str>, decimal: char) -> f64 {
    let sizes = cells
        .filter_map(|cell| number(marked(cell).0, decimal))
        .filter(|&x| x > 0.0)
        .map(f64::log10);
    let (low, high) = sizes.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| {
        (low.min(x), high.max(x))
    });
    high - low
}

/// The decimal mark of these cells, and a warning if it is only the likelier one.
pub(crate) fn decimal_mark<'a>(
    cells: impl Iterator<Item = &'a str> + Clone,
    grid: &Grid,
    options: &Options,
) -> Step<(char, Option<String>)> {
    // A workbook's numbers have been given a point already.
    if let Some(mark) = options.decimal() {
        return Ok((if grid.is_typed { '.' } else { mark }, None));
    }
    let example = |mark: char| {
        cells
            .clone()
            .find(|cell| cell.contains(mark) && cells::is_number(cell))
    };
    let proven = cells.clone().find_map(proven_decimal);
    let (point, comma) = ([Choice::Decimal('.')], [Choice::Decimal(',')]);
    match (example(','), example('.'), proven) {
        (Some(_), _, Some(mark)) => Ok((mark, None)),
        (Some(_), _, None) if grid.decimal_comma => Ok((',', None)),
        (Some(example), _, None) => {
            let doubt = Doubt::new(format!(
                "the comma in {} could mark decimals or thousands",
                quoted(example)
            ));
            let doubt = if spread(cells.clone(), '.') <= spread(cells.clone(), ',') + 1e-9 {
                doubt
                    .offer(point, "for thousands")
                    .offer(comma, "for decimals")
            } else {
                doubt
                    .offer(comma, "for decimals")
                    .offer(point, "for thousands")
            };
            Err(doubt.into())
        }
        (None, Some(example), None) if !grid.is_typed => {
            let problem = format!(
                "the point in {} could mark decimals or thousands",
                quoted(example)
            );
            // Beside 450 and 780, a 1.150 is far more at home as 1150.
            let is_out_of_place = spread(cells.clone(), ',') + 0.5 < spread(cells.clone(), '.');
            // Round thousands are common, and a third decimal that is always zero is not.
            let are_round =
                grid.decimal_comma && cells.clone().all(|cell| marked(cell).0.ends_with('0'));
            if is_out_of_place || are_round {
                return Err(Doubt::new(problem)
                    .offer(comma, "for thousands")
                    .offer(point, "for decimals")
                    .into());
            }
            let warning = format!(
                "In a file with semicolons {problem}. It is read as decimals; for thousands, use \
                 {}.",
                options.voice.say(&comma)
            );
            Ok(('.', grid.decimal_comma.then_some(warning)))
        }
        (None, _, _) => Ok(('.', None)),
    }
}
