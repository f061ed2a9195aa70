//! Predictions, and the evidence for models.

use super::bayes::prior_note;
use super::shows;
use crate::number::short;
use crate::{
    Cell, Charted, Evidence, Forecast, ModelProbabilities, Prediction, Report, Result, Table, row,
    show,
};

fn prediction(prediction: &Prediction) -> Result<Table> {
    let mut cells = Vec::new();
    for p in [0.01, 0.025, 0.1, 0.5, 0.9, 0.975] {
        cells.push(Cell::figure(prediction.quantile(p)?));
    }
    let unit = prediction
        .labels()
        .1
        .map_or_else(String::new, |unit| format!(" Unit: {unit}."));
    let columns = ["1%", "2.5%", "10%", "median", "90%", "97.5%"];
    Ok(
        Table::new(&format!("Prediction of {}", prediction.subject()), &columns)
            .row(cells)
            .warn(prediction.warnings())
            .note(&format!(
                "The quantiles allow for scatter between units and for doubt about the \
                 parameters.{unit}"
            )),
    )
}

fn forecast(forecast: &Forecast) -> Report {
    let [low, median, high] = [0.025, 0.5, 0.975].map(|p| forecast.quantile(p).ok());
    let title = format!(
        "Failures among {} units in the next {}",
        forecast.units,
        short(forecast.horizon, 7)
    );
    let table = Table::new(
        &title,
        &["expected", "2.5%", "median", "97.5%", "chance of any"],
    )
    .row(row![
        Cell::rough(forecast.expected),
        low,
        median,
        high,
        Cell::probability(forecast.probability_above(0))
    ])
    .warn(&forecast.warnings);
    show![table, forecast.plot()]
}

const EVIDENCE: [&str; 3] = ["model", "log marginal likelihood", "numerical error"];

fn evidence_cells(evidence: &Evidence) -> Vec<Cell> {
    row![
        &evidence.name,
        Cell::decimals(evidence.log_marginal_likelihood, 3),
        Cell::decimals(evidence.error, 4)
    ]
}

fn evidence(evidence: &Evidence) -> Table {
    Table::new("Evidence", &EVIDENCE)
        .row(evidence_cells(evidence))
        .warn(&evidence.warnings)
        .note(&prior_note(&evidence.priors))
}

fn probabilities(weighed: &ModelProbabilities) -> Table {
    let columns = [
        &EVIDENCE[..],
        &[
            "Bayes factor against the first",
            "prior probability",
            "posterior probability",
        ],
    ];
    let mut table = Table::new("Posterior probabilities of the models", &columns.concat());
    for model in &weighed.models {
        let factor = model.evidence.bayes_factor(&weighed.models[0].evidence);
        let figures = row![
            Cell::rough(factor),
            Cell::decimals(model.prior_probability, 3),
            Cell::probability(model.probability)
        ];
        table.push([evidence_cells(&model.evidence), figures].concat());
        table = table.warn(&model.evidence.warnings);
    }
    table.note(
        "The probabilities suppose that one of these models is true, and they depend on the \
         priors of the parameters.",
    )
}

shows! {
    Prediction: prediction;
    Forecast: forecast;
    Evidence: evidence;
    ModelProbabilities: probabilities;
}
