//! Regressions, and what they give at a setting of the covariates.

use super::bounds::{Rows, with_coverage};
use super::{ends, shows, shows_at_level};
use crate::{
    Cell, Coefficient, FitAt, FittedOutcome, Model, Outcomes, Quantity, Regression, RegressionFit,
    RegressionPosterior, Report, Show, Specimens, Table, row,
};

const SHOWN_ROWS: usize = 10;

fn specimens(specimens: &Specimens) -> Table {
    let names = specimens.covariates();
    let records = specimens.records();
    let mut table = Table::new("Specimens", &[&names[..], &["value", "units"]].concat());
    for (i, record) in records.iter().take(SHOWN_ROWS).enumerate() {
        let setting =
            |name: &&str| Cell::from(specimens.settings(name).ok().map(|all| all[i].to_string()));
        table.push(
            [
                names.iter().map(setting).collect(),
                row![super::basics::record_text(record), record.count],
            ]
            .concat(),
        );
    }
    let pooled = specimens.pooled();
    table.note(&format!(
        "{} of {} rows shown. There are {} failures among {} units.",
        records.len().min(SHOWN_ROWS),
        records.len(),
        pooled.failures(),
        pooled.units()
    ))
}

fn outcomes(outcomes: &Outcomes) -> Table {
    let names = outcomes.covariates();
    let size = if outcomes.is_pass_fail() {
        "trials"
    } else {
        "time at risk"
    };
    let line = |(i, row): (usize, &crate::Outcome)| {
        let setting =
            |name: &&str| Cell::from(outcomes.settings(name).ok().map(|all| all[i].to_string()));
        [
            names.iter().map(setting).collect(),
            row![row.failures, row.size],
        ]
        .concat()
    };
    Table::new("", &[&names[..], &["failures", size]].concat())
        .with_rows(outcomes.rows().iter().enumerate().map(line))
}

fn fitted_outcomes(rows: &[FittedOutcome]) -> Table {
    let names = rows
        .first()
        .into_iter()
        .flat_map(|row| &row.settings)
        .map(|(name, _)| name.as_str());
    let columns: Vec<&str> = names
        .chain(["trials or time", "failures", "expected", "Pearson residual"])
        .collect();
    let line = |row: &FittedOutcome| {
        let settings = row
            .settings
            .iter()
            .map(|(_, setting)| Cell::from(setting.to_string()))
            .collect();
        [
            settings,
            row![
                row.observed.size,
                row.observed.failures,
                Cell::rough(row.expected),
                Cell::decimals(row.residual, 2)
            ],
        ]
        .concat()
    };
    Table::new("Failures seen and expected", &columns).with_rows(rows.iter().map(line))
}

fn coefficients(all: &[Coefficient]) -> Table {
    let line = |coefficient: &Coefficient| {
        row![
            &coefficient.name,
            Cell::figure(coefficient.estimate),
            Cell::rough(coefficient.error)
        ]
    };
    Table::new(
        "Coefficients, with no covariate centred",
        &["coefficient", "estimate", "standard error"],
    )
    .with_rows(all.iter().map(line))
}

/// Says what the parameters of a regression mean.
fn explained(table: Table, model: &Model) -> Table {
    let (subject, predicted) = match (model.samples().is_empty(), model.has_reliability()) {
        (false, _) => ("The family's parameters hold", "the log of the scale"),
        (true, true) => ("R and the log odds hold", "the log odds of a pass"),
        (true, false) => ("The log rate holds", "the log of the rate"),
    };
    let names = model.free_parameters();
    let mut table = table.note(&format!(
        "{subject} at the mean of the covariates, with the levels of a category in their \
         proportions in the data. A coefficient is the change in {predicted}."
    ));
    let acts_on = |parameter: &&str| {
        names.iter().any(|name| {
            name.strip_prefix(parameter)
                .is_some_and(|rest| rest.starts_with(':'))
        })
    };
    for parameter in names.iter().copied().filter(acts_on) {
        table = table.note(&format!(
            "One that starts with \"{parameter}:\" is the change in that parameter, or in its log \
             if it must be positive."
        ));
    }
    if names.contains(&"spread") {
        table = table.note(&format!(
            "The spread is the standard deviation of {predicted} between batches."
        ));
    }
    table
}

fn fit(fit: &RegressionFit, level: f64) -> Report {
    const SHOWN_BATCHES: usize = 20;
    let report = explained(super::fits::estimates(fit, level), fit.model()).report();
    let effects = fit.batch_effects();
    if effects.is_empty() {
        return report;
    }
    let lines = effects
        .iter()
        .take(SHOWN_BATCHES)
        .map(|(name, effect)| row![name, Cell::decimals(*effect, 4)]);
    let table = Table::new("Random effects", &["batch", "conditional mode"]).with_rows(lines);
    report.and(&table.note(&format!(
        "{} of {} batches shown. The log-likelihood above is the marginal one, with these effects \
         integrated out.",
        effects.len().min(SHOWN_BATCHES),
        effects.len()
    )))
}

fn at(there: &FitAt, level: f64) -> Table {
    let [lower, upper] = ends(level, "");
    let (fit, model) = (there.fit(), there.fit().model());
    let at = |quantity: &Quantity| there.quantity(quantity);
    let columns = ["quantity", "estimate", &lower, &upper, "interval"];
    let mut table = Table::new(&format!("At {}", there.label()), &columns).warn(there.warnings());
    let quantities = match (there.has_reliability(), model.samples().is_empty()) {
        (true, _) => vec![Quantity::reliability()],
        (false, true) => vec![Quantity::failure_rate()],
        (false, false) => [0.01, 0.1, 0.5].map(Quantity::life).to_vec(),
    };
    let rows = Rows {
        fit,
        at: &at,
        level,
        has_standard_errors: false,
    };
    table = quantities
        .iter()
        .fold(table, |table, quantity| rows.add(table, quantity));
    if !model.samples().is_empty() {
        table = table.note(&format!(
            "The fitted distribution there is {}.",
            there.distribution()
        ));
    }
    with_coverage(table, model.coverage(level))
}

shows! {
    Specimens: specimens;
    Outcomes: outcomes;
    [FittedOutcome]: fitted_outcomes;
    [Coefficient]: coefficients;
    Regression: Regression::model;
}

shows_at_level! {
    RegressionFit: fit;
    RegressionPosterior: |posterior, level| explained(super::bayes::posterior(posterior, Vec::new(), &posterior.warnings(), level), posterior.model());
    FitAt: at;
}
