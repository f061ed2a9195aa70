//! Maximum-likelihood fits.

use super::{data_note, parameters, shows};
use crate::{
    Band, Cell, Charted, Fit, Interval, Profile, Quantity, Report, SamplingDistribution,
    StressStrengthFit, Surface, Table, row, show,
};

fn estimates(fit: &Fit) -> Table {
    let (model, mut table) = (fit.model(), Table::default());
    let mut rows = Vec::new();
    let mut line = |quantity: &Quantity, shown: &Quantity, cell: fn(f64) -> Cell| {
        let bounds = fit
            .interval_of(quantity, Interval::Auto, 0.95)
            .inspect_err(|error| table = std::mem::take(&mut table).caution(error.to_string()))
            .ok();
        let ends = bounds.as_ref().map(|b| {
            if quantity == shown {
                (b.lower, b.upper)
            } else {
                (b.upper, b.lower)
            }
        });
        let (estimate, error) = (
            fit.estimate(quantity).ok().map(cell),
            fit.standard_error_of(quantity).ok().map(Cell::rough),
        );
        rows.push(row![
            shown.to_string(),
            estimate,
            error,
            ends.map(|e| cell(e.0)),
            ends.map(|e| cell(e.1)),
            bounds.map(|b| b.method)
        ]);
    };
    if model.samples().len() == 2 {
        // Both rows come from the smaller probability, which keeps its digits.
        let pair = [Quantity::reliability(), Quantity::failure_probability()];
        let smaller = &pair[usize::from(fit.estimate(&pair[0]).is_ok_and(|r| r > 0.5))];
        pair.iter().for_each(|shown| {
            line(
                smaller,
                shown,
                if shown == smaller {
                    Cell::probability
                } else {
                    Cell::complement_of
                },
            )
        });
    }
    parameters(model)
        .iter()
        .for_each(|quantity| line(quantity, quantity, Cell::figure));
    let fixed = model.fixed_parameters().iter().map(|(name, value)| {
        row![
            name,
            *value,
            Cell::empty(),
            Cell::empty(),
            Cell::empty(),
            "fixed"
        ]
    });
    let aicc = fit
        .aicc()
        .map_or_else(String::new, |aicc| format!(", AICc {aicc:.2}"));
    table
        .headed(
            &format!("Maximum likelihood: {model}"),
            &[
                "quantity",
                "estimate",
                "standard error",
                "95% lower",
                "95% upper",
                "interval",
            ],
        )
        .with_rows(rows.into_iter().chain(fixed))
        .warn(fit.warnings())
        .note(&data_note(model))
        .note(&format!(
            "Log-likelihood {:.4}, AIC {:.2}{aicc}, BIC {:.2}.",
            fit.log_likelihood(),
            fit.aic(),
            fit.bic()
        ))
}

fn sampling(law: &SamplingDistribution) -> Table {
    let [low, high] = [0.025, 0.975].map(|p| law.quantile(p).ok().map(Cell::probability));
    Table::new(
        "Exact distribution of the estimate of R",
        &[
            "true R",
            "mean",
            "bias",
            "mean squared error",
            "2.5%",
            "97.5%",
        ],
    )
    .row(row![
        Cell::probability(law.truth()),
        Cell::probability(law.mean()),
        Cell::decimals(law.mean() - law.truth(), 5),
        Cell::figure(law.mean_squared_error()),
        low,
        high
    ])
}

fn band(band: &Band) -> Report {
    let line = |(x, b): &(f64, crate::Bounds)| {
        let cell = super::style(&b.quantity);
        row![
            Cell::rough(*x),
            cell(b.estimate),
            cell(b.lower),
            cell(b.upper)
        ]
    };
    let title = if band.curve.is_hazard() {
        "Hazard rate"
    } else {
        "Survival"
    };
    show![
        Table::new(title, &["at", "estimate", "lower", "upper"])
            .with_rows(band.points.iter().step_by(10).map(line))
            .warn(&band.warnings),
        band.plot()
    ]
}

shows! {
    Fit: estimates;
    StressStrengthFit: |fit| estimates(fit);
    SamplingDistribution: sampling;
    Band: band;
    Profile: Profile::plot;
    Surface: Surface::plot;
}
