//! Trying the rules on a cell, and wording the outcome.

use super::finding::Finding;
use super::fix::{Fix, instructions};
use super::syntax::{self, Mended};
use super::trials::{MOST_TRIES, Trials, faults_among};
use super::{rules, slips, variables};
use crate::source::code;
use crate::source::edit::{Edit, apply};
use std::collections::BTreeMap;
use std::ops::Range;

/// How many reasons, and how many of the compiler's errors, are shown.
const MOST_SHOWN: usize = 4;

const COUNTING: &str = "R counts the positions in a list from 1, and Rust from 0, so look at each \
                        `[…]` as you rewrite this.";

/// What is to be done with a cell that does not compile.
pub enum Verdict {
    /// It can mean only this cell, which has the same values in the forms that Rust wants.
    Means(String),
    /// Why it is refused, with what to write if that is known.
    Refused(String),
}

/// A cell on its way to being mended.
#[derive(Clone)]
struct Draft {
    cell: String,
    errors: Vec<Finding>,
    reasons: Vec<String>,
    /// Whether every change so far is exact.
    is_exact: bool,
}

/// `None` if the fault cannot be placed in the cell's text. `gone` has what to say of each variable that is no more.
pub fn explain(
    trials: &mut Trials,
    gone: &BTreeMap<String, String>,
    cell: &str,
    findings: Vec<Finding>,
) -> Option<Verdict> {
    let (parsed, reasons) = match syntax::mend(cell)? {
        Mended::Rust(parsed, reasons) => (parsed, reasons),
        Mended::Explained(text) => return Some(Verdict::Refused(text)),
    };
    let as_written = if reasons.is_empty() {
        faults_among(findings)
    } else {
        Vec::new()
    };
    let errors = if reasons.is_empty() {
        as_written.clone()
    } else {
        trials.errors(&parsed)?
    };
    let mut missing = errors
        .iter()
        .filter(|error| ["E0423", "E0425"].contains(&error.code.as_str()));
    if let Some(account) = missing.find_map(|error| gone.get(error.subject())) {
        return Some(Verdict::Refused(account.clone()));
    }
    let mut draft = Draft {
        cell: parsed,
        errors,
        is_exact: reasons.is_empty(),
        reasons,
    };
    // Changes that bring errors of their own are given up, unless later ones mend those.
    let (first_errors, mut trial) = (draft.errors.clone(), draft.clone());
    let was_there = |error: &Finding| {
        first_errors
            .iter()
            .any(|first| first.said() == error.said())
    };
    while improve(trials, &mut trial) {
        if trial.errors.iter().all(was_there) {
            draft = trial.clone();
        }
    }
    if draft.errors.is_empty() && draft.is_exact {
        return (draft.cell != cell).then_some(Verdict::Means(draft.cell));
    }
    Some(Verdict::Refused(wording(trials, cell, &as_written, draft)))
}

fn wording(trials: &Trials, cell: &str, as_written: &[Finding], draft: Draft) -> String {
    let statements = code::parse(&draft.cell).unwrap_or_default();
    let mut reasons = if draft.is_exact {
        Vec::new()
    } else {
        draft.reasons
    };
    reasons.sort_by_key(|reason| reason == syntax::SEMICOLON);
    let thinks_in_r = reasons
        .iter()
        .any(|reason| syntax::HABITS_OF_R.contains(&reason.as_str()));
    let has_position =
        !code::expressions(&statements, &|each| matches!(each, syn::Expr::Index(_))).is_empty();
    for error in &draft.errors {
        let fixes = rules::fixes(&draft.cell, &statements, error, trials.variables);
        let explanation = fixes.into_iter().find(|fix| fix.edits.is_empty());
        reasons.extend(explanation.map(|fix| fix.reason));
    }
    let mut lines: Vec<String> = Vec::new();
    for reason in reasons {
        if !lines.contains(&reason) && lines.len() < MOST_SHOWN {
            lines.push(reason);
        }
    }
    if thinks_in_r && has_position {
        lines.push(COUNTING.into());
    } else if draft.errors.is_empty() {
        lines.push(instructions(cell, &draft.cell));
    }

    // What is still wrong is shown in the user's own lines, where it can be found in them.
    let mut unshown: Vec<&Finding> = as_written.iter().collect();
    for error in draft.errors.iter().take(MOST_SHOWN) {
        let is_same =
            |other: &&Finding| other.message == error.message && other.said() == error.said();
        lines.push(match unshown.iter().position(is_same) {
            Some(found) => unshown.remove(found).report(cell),
            None => error.report(&draft.cell),
        });
    }
    lines.join("\n")
}

/// Mends the first error that can be mended, and says whether there was one.
fn improve(trials: &mut Trials, draft: &mut Draft) -> bool {
    let errors = &draft.errors[..draft.errors.len().min(MOST_TRIES)];
    let proposals = changes(trials, &draft.cell, errors);
    for (error, fixes) in errors.iter().zip(&proposals) {
        let count = |errors: &[Finding]| {
            errors
                .iter()
                .filter(|other| other.message == error.message)
                .count()
        };
        let mut best: Option<Draft> = None;
        for fix in fixes {
            let (cell, places) = apply(&draft.cell, &with_its_like(fix, fixes, &proposals));
            let Some(errors) = trials
                .errors(&cell)
                .filter(|errors| count(errors) < count(&draft.errors))
            else {
                continue;
            };
            let overlaps = |fault: &Range<usize>| {
                places
                    .iter()
                    .any(|place| fault.start < place.end && place.start < fault.end)
            };
            let is_clean = !errors.iter().flat_map(|error| &error.place).any(overlaps);
            let is_better = best
                .as_ref()
                .is_none_or(|other| errors.len() < other.errors.len());
            let can_go_on = || {
                changes(trials, &cell, &errors)
                    .iter()
                    .all(|fixes| !fixes.is_empty())
            };
            if is_clean || is_better && can_go_on() {
                let improved = Draft {
                    reasons: [&draft.reasons[..], std::slice::from_ref(&fix.reason)].concat(),
                    is_exact: draft.is_exact && fix.is_exact,
                    cell,
                    errors,
                };
                best = Some(improved);
            }
            if is_clean {
                break;
            }
        }
        if let Some(improved) = best {
            *draft = improved;
            return true;
        }
    }
    false
}

/// For each error, the fixes that change something.
fn changes(trials: &Trials, cell: &str, errors: &[Finding]) -> Vec<Vec<Fix>> {
    let statements = code::parse(cell).unwrap_or_default();
    let for_error = |error| {
        let mut fixes = rules::fixes(cell, &statements, error, trials.variables);
        fixes.retain(|fix| !fix.edits.is_empty());
        fixes
    };
    errors.iter().map(for_error).collect()
}

/// The edits of a fix, with those of other errors that plainly need the same: all that are exact if it is exact, and
/// otherwise those with the same reason, where neither error has another fix.
fn with_its_like(fix: &Fix, alternatives: &[Fix], all: &[Vec<Fix>]) -> Vec<Edit> {
    let mut edits = fix.edits.clone();
    for others in all {
        let is_alike = |other: &&Fix| {
            let is_only_choice = alternatives.len() == 1 && others.len() == 1;
            other.is_exact == fix.is_exact
                && (fix.is_exact || is_only_choice && other.reason == fix.reason)
        };
        let like = others
            .first()
            .filter(|_| !std::ptr::eq(&others[..], alternatives));
        edits.extend(
            like.filter(is_alike)
                .into_iter()
                .flat_map(|other| other.edits.clone()),
        );
    }
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    edits.dedup_by(|a, b| a.range == b.range && a.text == b.text);
    edits
}

/// A warning for each likely slip in a cell that has run.
pub fn slips(trials: &mut Trials, cell: &str, warnings: &[Finding]) -> Vec<String> {
    let suspects = slips::suspects(trials, cell, warnings);
    if suspects.is_empty() {
        return Vec::new();
    }
    // The cell may have used up a variable, and then does not compile a second time as it is.
    let errors_anyway = trials.errors(cell).map_or(0, |errors| errors.len());
    let mut warning = |fix: &Fix| {
        let (changed, _) = apply(cell, &fix.edits);
        let mut draft = Draft {
            errors: trials.errors(&changed)?,
            cell: changed,
            reasons: Vec::new(),
            is_exact: false,
        };
        // A variable that is now assigned to needs a `mut`.
        if draft
            .errors
            .iter()
            .any(|error| ["E0384", "E0594"].contains(&error.code.as_str()))
        {
            improve(trials, &mut draft);
        }
        (draft.errors.len() <= errors_anyway).then(|| {
            format!(
                "Warning: {}\n{}",
                fix.reason,
                instructions(cell, &draft.cell)
            )
        })
    };
    suspects
        .iter()
        .filter_map(|fixes| fixes.iter().find_map(&mut warning))
        .take(MOST_SHOWN)
        .collect()
}

/// The variable that a finding shows a cell to have used up, and what to say when a later cell misses it.
pub fn used_up(cell: &str, finding: &Finding, cell_number: u64) -> Option<(String, String)> {
    let place = variables::where_moved(cell, finding).filter(|_| finding.code == "E0382")?;
    let (with_copy, _) = apply(cell, &[Edit::insert(place.end, ".clone()")]);
    let name = finding.subject();
    let account = format!(
        "`{name}` is gone, because cell [{cell_number}] used it up, as a loop or a call does with \
         a value that it is given. Give it a copy there, and run again from the cell that made \
         `{name}`.\nIn cell [{cell_number}]: {}",
        instructions(cell, &with_copy)
    );
    Some((name.into(), account))
}
