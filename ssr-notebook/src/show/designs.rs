//! Designs, their fits, and the importance of their inputs.

use super::{shows, shows_at_level};
use crate::number::percent;
use crate::{
    Cell, Charted, Design, DesignFit, Importance, InputImportance, Report, Table, row, show,
};

fn condition(design: &Design) -> String {
    let words: Vec<&str> = design.condition().split_whitespace().collect();
    format!("The part survives if {}.", words.join(" "))
}

fn design(design: &Design) -> Report {
    let inputs = design
        .inputs()
        .into_iter()
        .map(|(name, source)| row![name, source]);
    let table = Table::new("Design", &["name", "comes from"])
        .with_rows(inputs)
        .note(&condition(design));
    show![table].and(&design.model().map(|_| Report::new()))
}

fn numerical_note(fit: &DesignFit) -> String {
    let error = match fit.numerical_error() {
        error if error < 1e-4 => "below 0.01%".into(),
        error => format!("about {}%", crate::number::short(100.0 * error, 2)),
    };
    format!(
        "The probability was found by {}, and its numerical error is {error}.",
        fit.numerical_method()
    )
}

fn probability_of_known_inputs(fit: &DesignFit) -> Table {
    let failure = fit.failure_probability();
    let reliability = if failure < 0.5 {
        Cell::complement_of(failure)
    } else {
        Cell::probability(fit.reliability())
    };
    let failure = if failure < 0.5 {
        Cell::probability(failure)
    } else {
        Cell::complement_of(fit.reliability())
    };
    Table::new("A design of known inputs", &["failure probability", "R"])
        .row(row![failure, reliability])
}

fn fit(fit: &DesignFit, level: f64) -> Report {
    let design = fit.design();
    let table = match fit.model().free_parameters().is_empty() {
        true => probability_of_known_inputs(fit),
        false => super::fits::estimates(fit, level),
    };
    let table = table.warn(&fit.warnings()).note(&condition(&design));
    let Ok(found) = fit.importance() else {
        return show![table];
    };
    let sources = design.inputs();
    let source = |name: &str| {
        sources
            .iter()
            .find(|(known, _)| known == name)
            .map(|(_, source)| source.clone())
    };
    let is_random = |name: &str| found.inputs.iter().any(|input| input.name == name);
    let values: Vec<String> = (sources.iter().filter(|(name, _)| !is_random(name)))
        .map(|(name, value)| format!("{name} is {value}."))
        .collect();
    let table = if values.is_empty() {
        table
    } else {
        table.note(&values.join(" "))
    };
    show![table.note(&numerical_note(fit)), inputs(&found, &source)]
}

/// `source` says where an input comes from, if that is to be shown.
fn inputs(importance: &Importance, source: &dyn Fn(&str) -> Option<String>) -> Table {
    let share = |share: f64| Cell::decimals(share, 3);
    let line = |input: &InputImportance| {
        row![
            &input.name,
            source(&input.name),
            Cell::figure(input.median),
            Cell::figure(input.at_failure),
            share(input.share),
            input.share_of_doubt.map(share)
        ]
    };
    let columns = [
        "input",
        "comes from",
        "median",
        "typical at failure",
        "share in failure",
        "share of the doubt",
    ];
    let table = Table::new("Which inputs matter", &columns)
        .with_rows(importance.inputs.iter().map(line))
        .compact();
    let doubts = importance
        .inputs
        .iter()
        .filter_map(|input| Some((input.share_of_doubt?, &input.name)));
    match doubts.clone().max_by(|a, b| a.0.total_cmp(&b.0)).filter(|_| doubts.count() > 1) {
        Some((doubt, name)) => table.note(&format!(
            "The sample of {name} causes {} of the variance of the estimate, so more of those values would narrow the \
             interval most.",
            percent((100.0 * doubt).round() / 100.0)
        )),
        None => table,
    }
}

shows_at_level! {
    DesignFit: fit;
}

shows! {
    Design: design;
    Importance: |found| show![inputs(found, &|_| None), found.plot()];
}
