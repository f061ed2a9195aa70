//! Regressions, and what they give at a setting of the covariates.

use super::{shows, style};
use crate::{
    Cell, FitAt, Interval, Quantity, Regression, RegressionFit, RegressionPosterior, Specimens,
    Table, row,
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

const SCALE_NOTE: &str = "The family's parameters hold at the mean of the covariates, and at the first level of a \
    category. A coefficient is the change in the log of the scale.";

fn at(fit: &FitAt) -> Table {
    let mut quantities = vec![
        Quantity::life(0.01),
        Quantity::life(0.1),
        Quantity::life(0.5),
    ];
    if fit.has_reliability() {
        quantities = vec![Quantity::reliability(), Quantity::failure_probability()];
    }
    let columns = ["quantity", "estimate", "95% lower", "95% upper", "interval"];
    let mut table = Table::new(&format!("At {}", fit.label()), &columns).warn(fit.warnings());
    for quantity in &quantities {
        let cell = style(quantity);
        table = match fit.interval_of(quantity, Interval::Profile, 0.95) {
            Ok(found) => table.warn(&found.warnings).row(row![
                quantity.to_string(),
                cell(found.estimate),
                cell(found.lower),
                cell(found.upper),
                &found.method
            ]),
            Err(error) => table
                .row(row![
                    quantity.to_string(),
                    fit.estimate(quantity).ok().map(cell)
                ])
                .caution(error.to_string()),
        };
    }
    table.note(&format!(
        "The fitted distribution there is {}.",
        fit.distribution()
    ))
}

shows! {
    Specimens: specimens;
    Regression: Regression::model;
    RegressionFit: |fit| super::fits::estimates(fit.as_ref()).note(SCALE_NOTE);
    RegressionPosterior: |posterior| super::bayes::posterior(posterior.as_ref(), Vec::new(), &posterior.warnings()).note(SCALE_NOTE);
    FitAt: at;
}
