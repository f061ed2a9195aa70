//! Comparisons of methods, simulation studies and test plans.

use super::{data_note, near_one, shows, style};
use crate::number::percent;
use crate::{
    Cell, Charted, Comparison, Estimate, Goal, PlanOption, PlanResults, Report, StudyResults,
    StudyRow, Table, row, show,
};

fn estimate_cells(found: &Estimate, cell: fn(f64) -> Cell) -> Vec<Cell> {
    let (lower, upper) = found.interval.unzip();
    row![
        cell(found.value),
        lower.map(cell),
        upper.map(cell),
        found.interval.map(|(a, b)| Cell::rough(b - a)),
        found.lower_bound.map(cell)
    ]
}

fn comparison(all: &Comparison) -> Report {
    let [lower, upper, bound] = ["{} lower", "{} upper", "one-sided {} bound"]
        .map(|name| name.replace("{}", &percent(all.level)));
    let title = format!("{} by each method: {}", all.quantity, all.model);
    let mut table = Table::new(
        &title,
        &["method", "estimate", &lower, &upper, "width", &bound],
    );
    for (name, found) in &all.estimates {
        table = table
            .row([row![name], estimate_cells(found, style(&all.quantity))].concat())
            .warn(&found.warnings);
    }
    let table = all.skipped.iter().fold(table, |table, (name, error)| {
        table.caution(error.remark().after(&format!("No answer from {name}: ")))
    });
    let remark = all
        .estimates
        .first()
        .and_then(|first| near_one(&all.quantity, first.1.value));
    let table = remark.into_iter().fold(table, Table::remark);
    show![table.note(&data_note(&all.model)), all.plot()]
}

/// One description if the samples agree, and otherwise one for each.
fn joined(mut parts: Vec<String>, separator: &str) -> String {
    parts.dedup();
    parts.join(separator)
}

fn units(row: &StudyRow) -> String {
    joined(
        row.design
            .iter()
            .map(|sample| sample.0.to_string())
            .collect(),
        ", ",
    )
}

fn scheme(row: &StudyRow) -> String {
    joined(
        row.design
            .iter()
            .map(|(_, scheme)| scheme.to_string())
            .collect(),
        "; ",
    )
}

/// What sets a row's cell apart from the others, as in "R = 0.75, n = 10, 15".
pub(crate) fn setting(row: &StudyRow, all: &[StudyRow]) -> String {
    let peers = all.iter().filter(|other| other.quantity == row.quantity);
    let mut parts = Vec::new();
    if peers.clone().any(|other| other.truth != row.truth) {
        parts.push(format!(
            "{} = {}",
            row.quantity,
            crate::number::short(row.truth, 3)
        ));
    }
    let schemes_differ = peers
        .clone()
        .any(|other| units(other) == units(row) && scheme(other) != scheme(row));
    if peers.clone().any(|other| units(other) != units(row))
        || (parts.is_empty() && !schemes_differ)
    {
        parts.push(format!("n = {}", units(row)));
    }
    if schemes_differ {
        parts.push(scheme(row));
    }
    parts.join(", ")
}

fn study_rows(title: &str, rows: &[StudyRow]) -> Table {
    let one_scheme = rows
        .first()
        .map(scheme)
        .filter(|first| rows.iter().all(|row| scheme(row) == *first));
    let line = |r: &StudyRow| {
        let setting = row![
            r.cell,
            units(r),
            one_scheme.is_none().then(|| scheme(r)),
            r.quantity.to_string(),
            style(&r.quantity)(r.truth),
            &r.method
        ];
        [
            setting,
            row![
                r.mean,
                r.bias,
                r.mse,
                r.length,
                r.coverage,
                (r.failed.value > 0.0 || rows.iter().any(|r| r.failed.value > 0.0))
                    .then_some(r.failed)
            ],
        ]
        .concat()
    };
    let columns = [
        "cell",
        "units",
        "scheme",
        "quantity",
        "truth",
        "method",
        "mean",
        "bias",
        "MSE",
        "length",
        "coverage",
        "share failed",
    ];
    let mut table = Table::new(title, &columns)
        .with_rows(rows.iter().map(line))
        .compact();
    for same in rows
        .chunk_by(|a, b| (&a.model, &a.distributions) == (&b.model, &b.distributions))
        .take(12)
    {
        let distributions: Vec<String> = same[0]
            .distributions
            .iter()
            .map(ToString::to_string)
            .collect();
        let parts = same[0]
            .model
            .iter()
            .cloned()
            .chain(Some(distributions.join(" against ")).filter(|text| !text.is_empty()));
        let truth = parts.collect::<Vec<_>>().join("; ");
        let cells = joined(
            vec![
                same[0].cell.to_string(),
                same[same.len() - 1].cell.to_string(),
            ],
            " to ",
        );
        let noun = if same[0].cell == same[same.len() - 1].cell {
            "cell"
        } else {
            "cells"
        };
        table = table.note(&format!("Truth in {noun} {cells}: {truth}."));
    }
    let counts = [
        rows.iter().map(|row| row.replicates).min(),
        rows.iter().map(|row| row.replicates).max(),
    ];
    let replicates = joined(
        counts
            .into_iter()
            .flatten()
            .map(|n| n.to_string())
            .collect(),
        " to ",
    );
    let failed = if rows.iter().all(|row| row.failed.value == 0.0) {
        " No fit failed."
    } else {
        ""
    };
    let scheme = one_scheme.map_or_else(String::new, |scheme| format!(" Scheme: {scheme}."));
    table.note(&format!(
        "{replicates} replicates per cell; ± gives the Monte Carlo standard error.{scheme}{failed}"
    ))
}

fn study(results: &StudyResults) -> Table {
    study_rows(
        &format!("Simulation study, {} intervals", percent(results.level())),
        &results.rows(),
    )
    .warn(&results.warnings())
}

fn options(title: &str, achieved: &str, options: &[PlanOption]) -> Table {
    let line = |o: &PlanOption| {
        row![
            &o.name,
            o.units,
            o.scheme.to_string(),
            o.assurance,
            o.achieved,
            o.failures,
            o.test_time
        ]
    };
    Table::new(
        title,
        &[
            "plan",
            "units per sample",
            "scheme",
            "assurance",
            achieved,
            "expected failures",
            "expected largest value",
        ],
    )
    .with_rows(options.iter().map(line))
}

fn plan(plan: &PlanResults) -> Report {
    let title = format!(
        "The smallest test that gives {}, with {} assurance",
        plan.goal,
        percent(plan.assurance)
    );
    let achieved = if matches!(plan.goal, Goal::Width(_)) {
        "mean width"
    } else {
        "mean bound"
    };
    let note = format!(
        "Confidence level {}. The largest value is the time, or the load, that the test must \
         reach; ± gives the Monte Carlo standard error.",
        percent(plan.level)
    );
    show![
        options(&title, achieved, &plan.smallest)
            .warn(&plan.warnings)
            .note(&note),
        plan.plot()
    ]
}

shows! {
    Comparison: comparison;
    Estimate: |found| Table::new("", &["estimate", "lower", "upper", "width", "one-sided bound"])
        .row(estimate_cells(found, Cell::from)).compact().warn(&found.warnings);
    StudyResults: study;
    StudyRow: |one| study_rows("", std::slice::from_ref(one));
    [StudyRow]: |rows| study_rows("", rows);
    PlanResults: plan;
    [PlanOption]: |all| options("", "mean width or bound", all);
}
