//! The tables of each result.

mod answers;
mod basics;
mod bayes;
mod bounds;
mod classical;
mod conjugate;
mod designs;
mod fits;
mod hierarchies;
mod prediction;
mod regression;
mod studies;
mod systems;
mod written;

pub use answers::{finding, table_of_answers};
pub(crate) use bayes::reliability_and_parameters;
pub(crate) use studies::setting;
pub use written::model_tables;

use crate::{Advice, Cell, Model, Quantity, Remark};

/// Implements `Show` from a function that gives anything showable.
macro_rules! shows {
    ($($kind:ty: $display:expr;)+) => {$(
        impl $crate::Show for $kind {
            fn report(&self) -> $crate::Report {
                $crate::Show::report(&$crate::show::applied(self, $display))
            }
        }
    )+};
}
pub(crate) use shows;

/// The confidence level of a display, unless another is asked for. Coverage is measured at this one.
const LEVEL: f64 = 0.95;

/// The same as `shows!`, from a function that takes a confidence level too.
macro_rules! shows_at_level {
    ($($kind:ty: $display:expr;)+) => {$(
        impl $crate::Show for $kind {
            fn report(&self) -> $crate::Report {
                self.report_at($crate::show::LEVEL)
            }

            fn report_at(&self, level: f64) -> $crate::Report {
                let display: fn(&$kind, f64) -> _ = $display;
                $crate::Show::report(&$crate::show::checked_level(level).map(|level| display(self, level)))
            }
        }
    )+};
}
use shows_at_level;

fn checked_level(level: f64) -> crate::Result<f64> {
    let message = || format!("the level is {level}: give a number between 0 and 1, such as 0.9");
    (level > 0.0 && level < 1.0)
        .then_some(level)
        .ok_or_else(|| crate::Error::new(crate::ErrorKind::InvalidInput, message()))
}

/// The headings of an interval's ends, such as "95% lower". `kind` comes between the level and the end.
fn ends(level: f64, kind: &str) -> [String; 2] {
    ["lower", "upper"].map(|end| format!("{} {kind}{end}", crate::number::percent(level)))
}

/// Lets the closures in `shows!` go without the type of their argument.
pub(crate) fn applied<'a, T: ?Sized, U>(value: &'a T, f: impl Fn(&'a T) -> U) -> U {
    f(value)
}

/// R, or for one sample the free parameters.
pub(crate) fn main_quantities(model: &Model) -> Vec<Quantity> {
    if model.has_reliability() {
        vec![Quantity::reliability()]
    } else {
        parameters(model)
    }
}

fn parameters(model: &Model) -> Vec<Quantity> {
    model
        .free_parameters()
        .into_iter()
        .map(Quantity::parameter)
        .collect()
}

/// The cell style that suits a quantity's values.
fn style(quantity: &Quantity) -> fn(f64) -> Cell {
    if quantity.is_probability() {
        Cell::probability
    } else {
        Cell::figure
    }
}

/// "strength: A, 100 failures of 100 units, complete; stress: …".
fn data_note(model: &Model) -> String {
    let Some(first) = model.samples().first() else {
        return match model.size() {
            (observations, _) if model.is_own() => format!("Data: {observations} observations."),
            (trials, failures) if model.has_reliability() => {
                format!("Data: {failures} failures in {trials} trials.")
            }
            (rows, failures) => format!("Data: {failures} failures in {rows} counts."),
        };
    };
    let describe = |(side, x): (usize, &crate::Sample)| {
        let role = crate::plots::role(model, side);
        let role = match x.unit().filter(|_| model.is_design()) {
            Some(unit) => format!("{role} in {unit}"),
            None => role,
        };
        match x.censored() {
            0 if x.is_complete() => format!("{role} ({} values)", x.units()),
            _ => format!(
                "{role} ({} failures of {} units, {})",
                x.failures(),
                x.units(),
                x.scheme()
            ),
        }
    };
    // The inputs of a design each have a unit of their own.
    let unit = first.unit().filter(|_| !model.is_design());
    let unit = unit.map_or_else(String::new, |unit| format!(" Unit: {unit}."));
    format!(
        "Data: {}.{unit}",
        model
            .sides()
            .into_iter()
            .map(describe)
            .collect::<Vec<_>>()
            .join("; ")
    )
}

/// For a probability near 1, a note with the failure probability.
fn near_one(quantity: &Quantity, estimate: f64) -> Option<Remark> {
    (quantity.is_probability() && !quantity.is_risk() && estimate > 0.999).then(|| {
        match 1.0 - estimate {
            0.0 => Remark::new(
                "The failure probability is below 1e-16.",
                [Advice::AskForFailureProbability],
            ),
            rest => Remark::new(
                format!(
                    "The failure probability, 1 minus the estimate, is {}.",
                    Cell::rough(rest)
                ),
                [],
            ),
        }
    })
}
