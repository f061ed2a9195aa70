//! An [`Answer`] in sentences and as a table. Nothing is decided here.

use super::bounds::{coverage_remark, explained, line, with_coverage};
use super::{LEVEL, ends, shows, style};
use crate::number::percent;
use crate::{Answer, BoundMethod, BoundSide, Cell, Quantity, Remark, Report, Table, Warning};

/// Of an answer and its complement, the one with the smaller probability, which has kept its digits.
pub(super) fn with_digits(answer: &Answer) -> &Answer {
    let size = |answer: &Answer| answer.estimate().or_else(|| answer.limit().ok());
    answer
        .complement()
        .filter(|other| size(other) < size(answer))
        .unwrap_or(answer)
}

/// One figure of an answer. For a probability, `mirrored` finds the same figure in its complement.
fn cell(
    answer: &Answer,
    direct: impl Fn(&Answer) -> Option<f64>,
    mirrored: impl Fn(&Answer) -> Option<f64>,
) -> Option<Cell> {
    let value = direct(answer)?;
    Some(match answer.complement().and_then(mirrored) {
        Some(complement) if complement < value => Cell::complement_of(complement),
        _ => style(answer.quantity())(value),
    })
}

pub(super) fn estimate_cell(answer: &Answer) -> Option<Cell> {
    cell(answer, Answer::estimate, Answer::estimate)
}

pub(super) fn interval_cells(answer: &Answer) -> Option<[Cell; 2]> {
    let lower = |answer: &Answer| Some(answer.interval()?.lower);
    let upper = |answer: &Answer| Some(answer.interval()?.upper);
    Some([cell(answer, lower, upper)?, cell(answer, upper, lower)?])
}

fn limit_cell(answer: &Answer) -> Option<Cell> {
    let limit = |answer: &Answer| answer.limit().ok();
    cell(answer, limit, limit)
}

fn with_unit(figure: &str, answer: &Answer) -> String {
    answer
        .unit()
        .map_or_else(|| figure.into(), |unit| format!("{figure} {unit}"))
}

/// "at least 12.3 MPa".
fn limit_in_words(answer: &Answer) -> Option<String> {
    let relation = match answer.side() {
        BoundSide::Lower => "at least",
        BoundSide::Upper => "at most",
    };
    // A cell marks a probability that is too small to compute with "<", which "at most" already says.
    let figure = limit_cell(answer)?.to_string();
    Some(format!(
        "{relation} {}",
        with_unit(figure.trim_start_matches(['<', '>', ' ']), answer)
    ))
}

/// What a sentence calls a quantity: "R", but "the B10 life".
pub(super) fn subject(quantity: &Quantity) -> String {
    if quantity.is_named_in_symbols() {
        quantity.to_string()
    } else {
        format!("the {quantity}")
    }
}

/// "R is at least 0.99: the failure probability is at most 0.01", if the answer has a bound.
pub(super) fn claim(subject: &str, answer: &Answer) -> Option<String> {
    let claim = format!("{subject} is {}", limit_in_words(answer)?);
    let failure = answer
        .complement()
        .filter(|other| other.quantity().is_risk());
    Some(match failure.and_then(limit_in_words) {
        Some(limit) => format!("{claim}: the failure probability is {limit}"),
        None => claim,
    })
}

/// Why an answer has no bound, if it has none.
pub(super) fn lack_of_bound(answer: &Answer) -> Option<Remark> {
    let opening = match answer.interval() {
        Some(_) => {
            "Do not use the profile interval as a design limit, for it is often too narrow. No \
             bound is given, since "
        }
        None => "No confidence bound is given: ",
    };
    answer
        .limit()
        .err()
        .map(|error| error.remark().after(opening))
}

/// The quantity, its estimate and its bound, in a few sentences.
fn sentences(answer: &Answer) -> String {
    let quantity = answer.quantity();
    let mut name = subject(quantity);
    name.extend(answer.setting().map(|setting| format!(" {setting}")));
    name.extend(quantity.meaning().map(|meaning| format!(", {meaning},")));
    let is_posterior = answer.method() == Some(BoundMethod::Posterior);
    let estimate = estimate_cell(answer).map(|figure| with_unit(&figure.to_string(), answer));
    let mut text = match (estimate, is_posterior) {
        (Some(median), true) => format!("The posterior median of {name} is {median}."),
        (Some(estimate), false) => format!("The estimate of {name} is {estimate}."),
        (None, _) => format!("No unit failed, so {name} has a bound but no estimate."),
    };
    if let (Some(claim), Some(bound)) = (claim("it", answer), answer.bound()) {
        let certainty = if is_posterior {
            "posterior probability"
        } else {
            "confidence"
        };
        text += &format!(" With {} {certainty}, {claim}.", percent(answer.level()));
        if !is_posterior {
            text += &format!(" Method: {}.", bound.method);
        }
    }
    text
}

/// Each caveat that could change an answer.
fn caveats(answer: &Answer) -> Vec<Remark> {
    // A credible bound makes no promise about repeated samples.
    let is_confidence_bound = answer
        .method()
        .is_some_and(|method| method != BoundMethod::Posterior);
    let coverage = coverage_remark(answer.coverage()).filter(|_| is_confidence_bound);
    let warnings = answer.warnings();
    lack_of_bound(answer)
        .into_iter()
        .chain(warnings.iter().map(Warning::remark))
        .chain(coverage)
        .collect()
}

/// For the command: the sentences with which a report opens, and then the caveats of all these answers.
#[doc(hidden)]
pub fn finding(answers: &[Answer]) -> Report {
    let leads = answers.iter().fold(Report::new(), |report, answer| {
        report.and(&Report::lead(sentences(answer)))
    });
    answers.iter().flat_map(caveats).fold(leads, Report::caveat)
}

/// For the command: a row for each of these answers, which are of one fit, with their bounds in sentences below.
#[doc(hidden)]
pub fn table_of_answers(title: &str, answers: &[Answer]) -> Table {
    let [lower, upper] = ends(answers.first().map_or(LEVEL, Answer::level), "");
    let mut table = Table::new(title, &["quantity", "estimate", &lower, &upper, "interval"]);
    for answer in answers {
        table.push(line(answer.quantity().to_string(), answer, None));
        table = explained(table, &subject(answer.quantity()), answer);
    }
    answers
        .iter()
        .map(Answer::coverage)
        .fold(table, with_coverage)
}

/// The figures alone, with the bound in a column of its own.
fn figures(answers: &[Answer]) -> Table {
    let columns = [
        "quantity", "estimate", "lower", "upper", "bound", "side", "level", "method",
    ];
    let line = |answer: &Answer| {
        let [lower, upper] = interval_cells(answer).unwrap_or([Cell::empty(), Cell::empty()]);
        let side = answer.bound().map(|_| {
            if answer.side() == BoundSide::Lower {
                "at least"
            } else {
                "at most"
            }
        });
        let method = answer
            .bound()
            .or(answer.interval())
            .map(|found| &found.method);
        let quantity = answer.quantity().to_string();
        crate::row![
            quantity,
            estimate_cell(answer),
            lower,
            upper,
            limit_cell(answer),
            side,
            percent(answer.level()),
            method
        ]
    };
    let table = Table::new("", &columns)
        .with_rows(answers.iter().map(line))
        .compact();
    answers.iter().flat_map(caveats).fold(table, Table::caution)
}

shows! {
    Answer: |answer| Report::lead(sentences(answer)).and(&figures(std::slice::from_ref(answer)));
    [Answer]: figures;
}
