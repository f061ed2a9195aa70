//! Fits, and the families that users write for them.

use super::bounds::{Rows, with_coverage};
use super::{data_note, ends, parameters, shows, shows_at_level};
use crate::{
    Band, Basis, Bootstrap, Cell, Charted, DistanceFit, Domain, Family, Fit, FormulaFamily,
    Interval, Parameter, Power, Profile, Quantity, Report, Result, SamplingDistribution,
    StressStrengthFit, Surface, Table, row, show,
};

pub(super) fn estimates(fit: &Fit, level: f64) -> Table {
    let [lower, upper] = ends(level, "");
    let model = fit.model();
    let (method, objective) = match model.is_by_spacings() {
        true => ("Maximum product of spacings", "Log product of spacings"),
        false => ("Maximum likelihood", "Log-likelihood"),
    };
    let columns = [
        "quantity",
        "estimate",
        "standard error",
        &lower,
        &upper,
        "interval",
    ];
    let mut table = Table::new(&format!("{method}: {model}"), &columns).warn(fit.warnings());
    if model.has_reliability() {
        let rows = Rows {
            fit,
            at: &Quantity::clone,
            level,
            has_standard_errors: true,
        };
        table = rows.add(table, &Quantity::reliability());
    }
    for quantity in parameters(model) {
        let error = fit.standard_error_of(&quantity).ok().map(Cell::rough);
        let mut cells = row![
            quantity.to_string(),
            fit.estimate(&quantity).ok().map(Cell::figure),
            error
        ];
        match fit.interval_of(&quantity, Interval::Auto, level) {
            Ok(found) => cells.extend(row![
                Cell::figure(found.lower),
                Cell::figure(found.upper),
                found.method
            ]),
            Err(error) => table = table.caution(error.remark()),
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
    if let Some(tau) = model
        .copula()
        .and_then(|copula| copula.kendall_tau(fit.parameter("theta").ok()?).ok())
    {
        table = table.note(&format!("The fitted Kendall's τ is {tau:.3}."));
    }
    if model.has_unnamed_flaws() {
        table = table.note(
            "The likelihood grows without limit as one component narrows to a single value, so \
             this is the highest regular peak found from several starts. Components of one family \
             are numbered in the order of their medians.",
        );
    }
    let aicc = fit
        .aicc()
        .map_or_else(String::new, |aicc| format!(", AICc {aicc:.2}"));
    let criteria = match model.is_by_spacings() {
        true => String::new(),
        false => format!(", AIC {:.2}{aicc}, BIC {:.2}", fit.aic(), fit.bic()),
    };
    with_coverage(table, model.coverage(level))
        .note(&data_note(model))
        .note(&format!(
            "{objective} {:.4}{criteria}.",
            fit.log_likelihood()
        ))
}

fn by_distance(fit: &DistanceFit, level: f64) -> Result<Table> {
    const REFITS: usize = 1000;
    let ([lower, upper], model, distance) = (ends(level, ""), fit.model(), fit.distance().label());
    let mut quantities = Vec::from_iter(model.has_reliability().then(Quantity::reliability));
    quantities.extend(parameters(model));
    let mut table = Table::new(
        &format!("Minimum distance, {distance}: {model}"),
        &["quantity", "estimate", &lower, &upper],
    );
    for found in fit.intervals_of(&quantities, &Bootstrap::new(REFITS), level)? {
        let figures = [found.estimate, found.lower, found.upper].map(super::style(&found.quantity));
        table = table
            .row([row![found.quantity.to_string()], figures.into()].concat())
            .warn(&found.warnings);
    }
    Ok(table.note(&data_note(model)).note(&format!(
        "The least distance is {}. The intervals are percentiles of {REFITS} bootstrap refits.",
        Cell::figure(fit.minimum())
    )))
}

fn own_family(family: &FormulaFamily) -> Result<Table> {
    family.check()?;
    let range = |parameter: &Parameter| match parameter.domain() {
        Domain::Positive => "positive",
        Domain::NonNegative => "zero or positive",
        Domain::Real => "any number",
        _ => "between the ends that you gave",
    };
    let ((low, high), function) = (family.support(), if family.is_cdf() { "F" } else { "S" });
    let table = Table::new(
        &format!("The {} family", family.name()),
        &["parameter", "range"],
    )
    .with_rows(
        family
            .parameters()
            .iter()
            .map(|parameter| row![parameter.name(), range(parameter)]),
    )
    .note(&format!(
        "{function}(x) = {}, for {}.",
        family.formula().trim(),
        match (low.is_finite(), high.is_finite()) {
            (true, true) => format!("x between {low} and {high}"),
            (true, false) => format!("x above {low}"),
            (false, true) => format!("x below {high}"),
            (false, false) => "any x".into(),
        }
    ));
    Ok(match family.power() {
        Some(Power::Survival(name)) => {
            table.note(&format!("{name} is a power of a survival function."))
        }
        Some(Power::Cdf(name)) => table.note(&format!("{name} is a power of a cdf.")),
        _ => table,
    })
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
        "Method: {}. {}",
        basis.method,
        if basis.is_distribution_free {
            "The values must be independent, and not from batches that differ."
        } else {
            "The values hold only if the family does, far into its lower tail."
        }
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

shows_at_level! {
    Fit: estimates;
    DistanceFit: by_distance;
    StressStrengthFit: |fit, level| estimates(fit, level);
}

shows! {
    SamplingDistribution: sampling;
    Band: band;
    FormulaFamily: own_family;
    Basis: basis;
    Profile: Profile::plot;
    Surface: Surface::plot;
}
