//! Asking the compiler about changed cells.

use super::finding::Finding;
use crate::evcxr::Variables;
use crate::source::code;

/// How many proposals are compiled for one cell. Each takes about a tenth of a second.
pub const MOST_TRIES: usize = 24;

/// Type-checks a cell in the notebook as it now is.
type Check<'a> = &'a mut dyn FnMut(&str) -> Option<Vec<Finding>>;

pub struct Trials<'a> {
    pub variables: &'a Variables,
    check: Check<'a>,
    tries: usize,
}

/// The errors in the user's own text, each once.
pub fn faults_among(mut findings: Vec<Finding>) -> Vec<Finding> {
    findings.retain(Finding::is_fault);
    findings.dedup_by(|a, b| a.place == b.place && a.message == b.message);
    findings
}

impl<'a> Trials<'a> {
    pub fn new(variables: &'a Variables, check: Check<'a>) -> Self {
        Self {
            variables,
            check,
            tries: 0,
        }
    }

    /// `None` if the cell does not parse, or enough have been tried.
    pub fn errors(&mut self, cell: &str) -> Option<Vec<Finding>> {
        self.tries += 1;
        if self.tries > MOST_TRIES || code::parse(cell).is_err() {
            return None;
        }
        (self.check)(cell).map(faults_among)
    }
}
