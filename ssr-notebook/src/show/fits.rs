//! Maximum-likelihood fits.

use super::{data_note, parameters, shows};
use crate::{
    Band, Basis, Bounds, Cell, Charted, Fit, Interval, Profile, Quantity, Report, Result,
    SamplingDistribution, StressStrengthFit, Surface, Table, row, show,
};

const LEVEL: f64 = 0.95;

/// The interval of the smaller of R and 1 - R, which keeps its digits, and its bound on the safe side.
struct Limits {
    interval: Bounds,
    one_sided: Bounds,
}

fn limits(fit: &Fit, smaller: &Quantity, method: Interval) -> Result<Limits> {
    let one_sided = match *smaller == Quantity::reliability() {
        true => fit.one_sided(smaller, method, LEVEL)?,
        false => fit.one_sided_above(smaller, method, LEVEL)?,
    };
    Ok(Limits {
        interval: fit.interval_of(smaller, method, LEVEL)?,
        one_sided,
    })
}

/// The calibrated limits; or the logit ones, with the reason.
fn best_limits(fit: &Fit, smaller: &Quantity) -> (Result<Limits>, Option<String>) {
    let reason = match fit.is_quick_to_calibrate().then(|| limits(fit, smaller, Interval::Calibrated)) {
        Some(Ok(found)) => return (Ok(found), None),
        Some(Err(error)) => format!("there is no calibrated one: {error}"),
        None => "the calibrated one takes long for this model. It is the safer in small samples: ask for it \
                 with Interval::Calibrated, or with --calibrate"
            .into(),
    };
    (
        limits(fit, smaller, Interval::Logit),
        Some(format!(
            "The interval for R is the logit one, since {reason}."
        )),
    )
}

/// Adds the rows of R and 1 - R, and the sentence with the one-sided bound.
fn with_reliability(mut table: Table, fit: &Fit) -> Table {
    let (reliability, failure) = (Quantity::reliability(), Quantity::failure_probability());
    let is_likely = fit.estimate(&reliability).is_ok_and(|r| r > 0.5);
    let smaller = if is_likely { &failure } else { &reliability };
    let (found, fallback) = best_limits(fit, smaller);
    let cell_for = |shown: &Quantity| {
        if shown == smaller {
            Cell::probability
        } else {
            Cell::complement_of
        }
    };
    for shown in [&reliability, &failure] {
        let cell = cell_for(shown);
        let error = fit.standard_error_of(smaller).ok().map(Cell::rough);
        let mut cells = row![
            shown.to_string(),
            fit.estimate(smaller).ok().map(cell),
            error
        ];
        if let Ok(Limits { interval, .. }) = &found {
            let mut ends = [interval.lower, interval.upper];
            if shown != smaller {
                ends.reverse();
            }
            cells.extend(
                ends.map(cell)
                    .into_iter()
                    .chain([Cell::from(&interval.method)]),
            );
        }
        table.push(cells);
    }
    table =
        match found {
            Ok(Limits {
                interval,
                one_sided,
            }) => {
                let bound = if is_likely {
                    one_sided.upper
                } else {
                    one_sided.lower
                };
                table.warn(&interval.warnings).warn(&one_sided.warnings).note(&format!(
                "With 95% confidence, R is at least {}: the failure probability is at most {}.",
                cell_for(&reliability)(bound),
                cell_for(&failure)(bound)
            ))
            }
            Err(error) => table.caution(error.to_string()),
        };
    fallback.iter().fold(table, |table, note| table.note(note))
}

pub(super) fn estimates(fit: &Fit) -> Table {
    let model = fit.model();
    let (method, objective) = match model.is_by_spacings() {
        true => ("Maximum product of spacings", "Log product of spacings"),
        false => ("Maximum likelihood", "Log-likelihood"),
    };
    let columns = [
        "quantity",
        "estimate",
        "standard error",
        "95% lower",
        "95% upper",
        "interval",
    ];
    let mut table = Table::new(&format!("{method}: {model}"), &columns).warn(fit.warnings());
    if model.has_reliability() {
        table = with_reliability(table, fit);
    }
    for quantity in parameters(model) {
        let error = fit.standard_error_of(&quantity).ok().map(Cell::rough);
        let mut cells = row![
            quantity.to_string(),
            fit.estimate(&quantity).ok().map(Cell::figure),
            error
        ];
        match fit.interval_of(&quantity, Interval::Auto, LEVEL) {
            Ok(found) => cells.extend(row![
                Cell::figure(found.lower),
                Cell::figure(found.upper),
                found.method
            ]),
            Err(error) => table = table.caution(error.to_string()),
        }
        table.push(cells);
    }
    for (name, value) in model.fixed_parameters() {
        table.push(row![
            name,
            *value,
            Cell::empty(),
            Cell::empty(),
            Cell::empty(),
            "fixed"
        ]);
    }
    let aicc = fit
        .aicc()
        .map_or_else(String::new, |aicc| format!(", AICc {aicc:.2}"));
    let criteria = match model.is_by_spacings() {
        true => String::new(),
        false => format!(", AIC {:.2}{aicc}, BIC {:.2}", fit.aic(), fit.bic()),
    };
    table.note(&data_note(model)).note(&format!(
        "{objective} {:.4}{criteria}.",
        fit.log_likelihood()
    ))
}

fn basis(basis: &Basis) -> Table {
    Table::new(
        "Design values",
        &["basis", "value", "share of units above it", "confidence"],
    )
    .row(row!["A", Cell::figure(basis.a), "99%", "95%"])
    .row(row!["B", Cell::figure(basis.b), "90%", "95%"])
    .warn(&basis.warnings)
    .note(&format!(
        "Method: {}. The values hold only if the family does, far into its lower tail.",
        basis.method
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
    Basis: basis;
    Profile: Profile::plot;
    Surface: Surface::plot;
}
