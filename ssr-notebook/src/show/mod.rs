//! The tables of each result.

mod basics;
mod bayes;
mod bounds;
mod classical;
mod conjugate;
mod fits;
mod hierarchies;
mod prediction;
mod regression;
mod studies;

pub(crate) use bayes::reliability_and_parameters;
pub(crate) use studies::setting;

use crate::{Cell, Model, Quantity};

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
    let unit = first
        .unit()
        .map_or_else(String::new, |unit| format!(" Unit: {unit}."));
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
fn near_one(quantity: &Quantity, estimate: f64) -> Option<String> {
    (quantity.is_probability() && estimate > 0.999).then(|| match 1.0 - estimate {
        0.0 => "The complement is below 1e-16: ask for Quantity::failure_probability() to see it."
            .into(),
        rest => format!(
            "The failure probability, 1 minus the estimate, is {}.",
            Cell::rough(rest)
        ),
    })
}
