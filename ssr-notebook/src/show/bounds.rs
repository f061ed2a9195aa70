//! The rows and the sentence with which a fit's table gives its confidence bounds.

use super::style;
use crate::{Bounds, Cell, Fit, Interval, Model, Quantity, Result, Table, row};

pub(super) const LEVEL: f64 = 0.95;

/// A quantity's interval, and its one-sided bound on the safe side.
struct Limits {
    interval: Bounds,
    one_sided: Bounds,
}

impl Limits {
    fn by(fit: &Fit, quantity: &Quantity, is_risk: bool, method: Interval) -> Result<Self> {
        let one_sided = match is_risk {
            true => fit.one_sided_above(quantity, method, LEVEL)?,
            false => fit.one_sided(quantity, method, LEVEL)?,
        };
        Ok(Self {
            interval: fit.interval_of(quantity, method, LEVEL)?,
            one_sided,
        })
    }
}

/// What a table can say about one quantity.
enum Finding {
    Calibrated(Limits),
    /// A large-sample interval, with the reason that there is no better one.
    Approximate(Result<Bounds>, String),
}

impl Finding {
    /// For a risk, such as a failure probability, the safe side is the upper one.
    fn of(fit: &Fit, quantity: &Quantity, is_risk: bool) -> Self {
        let reason = match fit.is_quick_to_calibrate().then(|| Limits::by(fit, quantity, is_risk, Interval::Calibrated)) {
            Some(Ok(limits)) => return Self::Calibrated(limits),
            Some(Err(error)) => format!("There is no calibrated bound: {error}."),
            None => "The calibrated bound takes long for this model: ask for it with Interval::Calibrated.".into(),
        };
        Self::Approximate(fit.interval_of(quantity, Interval::Profile, LEVEL), reason)
    }

    fn interval(&self) -> Option<&Bounds> {
        match self {
            Self::Calibrated(limits) => Some(&limits.interval),
            Self::Approximate(found, _) => found.as_ref().ok(),
        }
    }

    /// Adds the warnings, and the sentence that `claim` makes of the one-sided bound.
    fn explain(&self, table: Table, claim: impl Fn(&Bounds) -> String) -> Table {
        match self {
            Self::Calibrated(Limits { interval, one_sided }) => {
                let table = table.warn(&interval.warnings).warn(&one_sided.warnings);
                table.note(&format!("With 95% confidence, {}.", claim(one_sided)))
            }
            Self::Approximate(Ok(interval), reason) => table.warn(&interval.warnings).note_once(&format!(
                "{reason} The profile interval is often too narrow in small samples, so do not sign a design on it."
            )),
            Self::Approximate(Err(error), reason) => table.caution(error.to_string()).note_once(reason),
        }
    }
}

/// A row, which has a standard error if the table has a column for one.
fn line(
    table: &Table,
    name: String,
    estimate: Option<Cell>,
    error: Option<Cell>,
    interval: Option<([Cell; 2], &str)>,
) -> Vec<Cell> {
    let mut cells = row![name, estimate];
    if table
        .columns()
        .iter()
        .any(|column| column == "standard error")
    {
        cells.push(error.into());
    }
    if let Some((ends, method)) = interval {
        cells.extend(ends.into_iter().chain([method.into()]));
    }
    cells
}

/// Adds the rows of R and 1 - R, and the sentence with the one-sided bound. `at` puts a quantity at a setting.
pub(super) fn with_reliability(
    mut table: Table,
    fit: &Fit,
    at: &dyn Fn(&Quantity) -> Quantity,
) -> Table {
    let (reliability, failure) = (Quantity::reliability(), Quantity::failure_probability());
    // The smaller of the two keeps its digits, so both rows come from it.
    let is_likely = fit.estimate(&at(&reliability)).is_ok_and(|r| r > 0.5);
    let smaller = if is_likely { &failure } else { &reliability };
    let cell_for = |shown: &Quantity| {
        if shown == smaller {
            Cell::probability
        } else {
            Cell::complement_of
        }
    };
    let finding = Finding::of(fit, &at(smaller), is_likely);

    for shown in [&reliability, &failure] {
        let cell = cell_for(shown);
        let interval = finding.interval().map(|found| {
            let ends = if shown == smaller {
                [found.lower, found.upper]
            } else {
                [found.upper, found.lower]
            };
            (ends.map(cell), found.method.as_str())
        });
        let error = fit.standard_error_of(&at(smaller)).ok().map(Cell::rough);
        table.push(line(
            &table,
            shown.to_string(),
            fit.estimate(&at(smaller)).ok().map(cell),
            error,
            interval,
        ));
    }
    finding.explain(table, |bound| {
        let bound = if is_likely { bound.upper } else { bound.lower };
        format!(
            "R is at least {}: the failure probability is at most {}",
            cell_for(&reliability)(bound),
            cell_for(&failure)(bound)
        )
    })
}

/// The same for a life, or for a failure rate.
pub(super) fn with_quantity(
    mut table: Table,
    fit: &Fit,
    shown: &Quantity,
    at: &dyn Fn(&Quantity) -> Quantity,
) -> Table {
    let (quantity, cell) = (at(shown), style(shown));
    let is_risk = *shown == Quantity::failure_rate();
    let finding = Finding::of(fit, &quantity, is_risk);
    let interval = finding
        .interval()
        .map(|found| ([found.lower, found.upper].map(cell), found.method.as_str()));
    let error = fit.standard_error_of(&quantity).ok().map(Cell::rough);
    table.push(line(
        &table,
        shown.to_string(),
        fit.estimate(&quantity).ok().map(cell),
        error,
        interval,
    ));
    finding.explain(table, |bound| match is_risk {
        true => format!("the {shown} is at most {}", cell(bound.upper)),
        false => format!("the {shown} is at least {}", cell(bound.lower)),
    })
}

/// Says so, if the confidence level is only nominal.
pub(super) fn with_coverage(table: Table, model: &Model) -> Table {
    match model.has_measured_coverage() {
        true => table,
        false => table.note(
            "How often these bounds hold has not been measured for this kind of model. A simulation study can tell: \
             see Study::repeating.",
        ),
    }
}
