//! Compiling a cell without running it, to find what its functions need, and to try the tutor's proposals.

use super::backend::Backend;
use super::wire;
use crate::cell::commands::Dependency;
use crate::cell::functions::Handover;
use crate::cell::rewrite::{Adjustments, Rewritten};
use crate::evcxr;
use crate::tutor::finding::Finding;
use crate::tutor::trials::Trials;
use crate::tutor::variables::where_moved;

/// How many ways of writing out a cell's functions are tried.
const MOST_ROUNDS: usize = 6;
/// The compiler's codes for a borrow that does not last long enough, and for a change through a shared reference.
const TOO_SHORT: [&str; 5] = ["E0373", "E0515", "E0521", "E0597", "E0716"];
const MUST_NOT_CHANGE: [&str; 4] = ["E0277", "E0525", "E0594", "E0596"];

pub struct Trial {
    pub rewritten: Rewritten,
    /// `None` if the compiler could not be asked.
    pub findings: Option<Vec<Finding>>,
}

impl Trial {
    /// The number of errors in the user's own text.
    pub fn faults(&self) -> usize {
        self.findings
            .iter()
            .flatten()
            .filter(|each| each.is_fault())
            .count()
    }
}

/// What the compiler found at each of its runs for the last cell.
pub fn findings(backend: &Backend, rewritten: &Rewritten) -> Vec<Vec<Finding>> {
    let attempts = backend.plan().attempts();
    attempts
        .iter()
        .map(|attempt| Finding::all(attempt, &rewritten.pieces))
        .collect()
}

fn check(backend: &mut Backend, cell: &str, adjustments: &Adjustments) -> Trial {
    let rewritten = backend.rewrite(cell, adjustments);
    let lines = rewritten.commands.split_inclusive('\n');
    let dependencies: String = lines
        .filter(|line| Dependency::read(line).is_some())
        .collect();
    let request = evcxr::check_request(&wire::secret(), &(dependencies + &rewritten.code));
    let begun = backend.plan().begin(&rewritten.orders);
    let answered = begun.and_then(|()| backend.ask("comm_open", request));
    Trial {
        findings: answered
            .ok()
            .and_then(|_| findings(backend, &rewritten).pop()),
        rewritten,
    }
}

/// The cell with its functions written out in the way that leaves the fewest errors.
pub fn compile(backend: &mut Backend, cell: &str) -> Trial {
    let mut adjustments = Adjustments::default();
    let mut best = check(backend, cell, &adjustments);
    let mut next = adjusted(cell, &adjustments, &best);
    for _ in 0..MOST_ROUNDS {
        if next == adjustments {
            break;
        }
        // An error in the code that displays the value hides those in the cell.
        let shows_more = next.has_unsettled_value != adjustments.has_unsettled_value;
        adjustments = next;
        let trial = check(backend, cell, &adjustments);
        next = adjusted(cell, &adjustments, &trial);
        if shows_more || trial.faults() == 0 || trial.faults() < best.faults() {
            best = trial;
        }
    }
    best
}

/// Whether the compiler lacks a type in our code that displays the cell's value.
pub fn is_of_unsettled_value(finding: &Finding) -> bool {
    finding.code == "E0282" && finding.place.is_none()
}

/// What to try next, given what the compiler said of these adjustments.
fn adjusted(cell: &str, tried: &Adjustments, trial: &Trial) -> Adjustments {
    let mut next = tried.clone();
    let Trial {
        rewritten,
        findings,
    } = trial;
    for error in findings.iter().flatten().filter(|each| each.is_error) {
        let code = error.code.as_str();
        next.has_unsettled_value |= is_of_unsettled_value(error);
        if code == "E0382" && rewritten.memory.functions.need(error.subject()) {
            let place = where_moved(cell, error).filter(|place| !next.copies.contains(place));
            next.copies.extend(place);
        }
        let statement = error.statement.as_ref().map(|statement| statement.start);
        let Some(statement) = statement.filter(|start| rewritten.handing_over.contains(start))
        else {
            continue;
        };
        let handover = match tried.handovers.get(&statement).copied().unwrap_or_default() {
            Handover::Lent | Handover::Bare if TOO_SHORT.contains(&code) => Handover::Copied,
            Handover::Lent if MUST_NOT_CHANGE.contains(&code) => Handover::Bare,
            Handover::Copied => Handover::Permanent,
            _ => continue,
        };
        next.handovers.insert(statement, handover);
    }
    next
}

/// Lets the tutor compile cells in this notebook.
pub fn with_trials<T>(backend: &mut Backend, consult: impl FnOnce(&mut Trials) -> T) -> T {
    let variables = backend.memory.variables.clone();
    let mut check = |cell: &str| compile(backend, cell).findings;
    consult(&mut Trials::new(&variables, &mut check))
}
