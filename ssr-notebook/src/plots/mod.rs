//! The chart of each result.

mod bands;
mod comparisons;
mod conjugate;
mod dependence;
mod distributions;
mod fits;
mod importance;
mod likelihood;
mod loads;
mod model_graph;
mod posteriors;
mod prediction;
mod regression;
mod samples;
mod studies;
mod tails;
mod traces;
mod written;

pub use dependence::DependenceCharts;
pub use distributions::{DistributionCharts, InterferenceCharts, RocChart};
pub use fits::FitCharts;
pub use loads::LoadCharts;
pub use posteriors::QuantityCharts;
pub use regression::RegressionCharts;
pub use samples::SampleCharts;
pub use studies::StudyCharts;
pub use traces::PosteriorCharts;
pub use written::GroupCharts;

pub(crate) use conjugate::title_of_system;
pub(crate) use model_graph::model_graph;
pub(crate) use written::by_group;

use crate::sealed::Sealed;
use crate::{Chart, Model, Quantity, Sample};

/// A result that has a main chart.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let x = datasets::bank_waiting_times().sample("A")?;
/// assert!(x.plot().to_svg().contains("waiting time (minutes)"));
/// # Ok::<(), Error>(())
/// ```
pub trait Charted: Sealed {
    /// The main chart.
    fn plot(&self) -> Chart;
}

type Points = Vec<(f64, f64)>;

/// Breaks a line.
const GAP: (f64, f64) = (f64::NAN, f64::NAN);

pub(crate) fn grid(low: f64, high: f64, count: usize) -> Vec<f64> {
    (0..count)
        .map(|i| low + (high - low) * i as f64 / (count - 1) as f64)
        .collect()
}

fn graph(at: &[f64], f: impl Fn(f64) -> f64) -> Points {
    at.iter().map(|&x| (x, f(x))).collect()
}

/// The largest finite height of a curve.
fn top(curve: &[(f64, f64)]) -> f64 {
    curve
        .iter()
        .map(|point| point.1)
        .filter(|y| y.is_finite())
        .fold(0.0, f64::max)
}

/// At most `most` of the items, evenly spaced, with the first and the last.
fn spaced<T: Clone>(items: &[T], most: usize) -> Vec<T> {
    if items.len() <= most {
        items.to_vec()
    } else {
        (0..most)
            .map(|i| items[i * (items.len() - 1) / (most - 1)].clone())
            .collect()
    }
}

fn with_unit(name: &str, unit: Option<String>) -> String {
    unit.map_or_else(|| name.into(), |unit| format!("{name} ({unit})"))
}

/// "waiting time (minutes)".
fn value_label(sample: &Sample) -> String {
    with_unit(
        sample.measure().unwrap_or("value"),
        sample.unit().map(String::from),
    )
}

fn reciprocal(unit: &str) -> String {
    if unit.contains([' ', '/']) {
        format!("1/({unit})")
    } else {
        format!("1/{unit}")
    }
}

/// "density (1/minutes)".
fn rate_label(name: &str, sample: &Sample) -> String {
    with_unit(name, sample.unit().map(reciprocal))
}

/// A quantity's name, with its unit if it is a parameter that has one.
fn quantity_label(model: &Model, quantity: &Quantity) -> String {
    let name = quantity.to_string();
    let owns = |input: &String| {
        name.strip_prefix(input)
            .is_some_and(|rest| rest.starts_with('.'))
    };
    let side = model.measured_inputs().iter().position(owns);
    let sample = model.sample(side.unwrap_or(usize::from(name.starts_with("stress."))));
    let unit = sample.or(model.samples().first()).and_then(Sample::unit);
    let unit = model
        .unit_power(&name)
        .ok()
        .zip(unit)
        .and_then(|(power, unit)| match power {
            0 => None,
            1 => Some(unit.into()),
            -1 => Some(reciprocal(unit)),
            _ => Some(format!("{unit}^{power}")),
        });
    if *quantity == Quantity::reliability() && !model.is_design() {
        "R = P(stress < strength)".into()
    } else {
        with_unit(&name, unit)
    }
}

/// "strength: A", or the name of a lone sample, or that of an input of a design.
pub(crate) fn role(model: &Model, side: usize) -> String {
    if let Some(input) = model.measured_inputs().get(side) {
        return input.clone();
    }
    let name = model.sample(side).and_then(Sample::name);
    if !model.has_reliability() {
        return name.unwrap_or("sample").into();
    }
    let role = ["strength", "stress"][side];
    name.map_or_else(|| role.into(), |name| format!("{role}: {name}"))
}
