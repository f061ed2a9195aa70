//! Charts of simulation studies and test plans.

use super::{Charted, GAP, Points};
use crate::chart::{GREY, Mark, Panel};
use crate::number::percent;
use crate::sealed::Sealed;
use crate::{
    Chart, Error, ErrorKind, Measured, PlanResults, Quantity, Result, StudyResults, StudyRow,
};

type Figure = (&'static str, fn(&StudyRow) -> Option<Measured>);

const BIAS: Figure = ("bias", |row| row.bias);
const MSE: Figure = ("mean squared error", |row| row.mse);
const LENGTH: Figure = ("interval length", |row| row.length);
const COVERAGE: Figure = ("coverage", |row| row.coverage);
const FAILED: Figure = ("share of fits that failed", |row| Some(row.failed));

/// The most settings that a chart names.
const MOST_LISTED: usize = 24;

/// A panel with its named positions listed down the side, the first at the top.
fn turned(mut panel: Panel) -> Panel {
    let names: Vec<String> = panel.x.ticks.iter().map(|(_, name)| name.clone()).collect();
    let top = names.len() as f64 - 1.0;
    let mut turned = Panel::new(&panel.y.label, "");
    turned.y.name_positions(names.into_iter().rev());
    turned.y.listed = true;
    for point in panel
        .series
        .iter_mut()
        .flat_map(|series| &mut series.points)
    {
        *point = (point.1, top - point.0);
    }
    turned.series = panel.series;
    turned
}

fn chart(results: &StudyResults, quantity: Option<&Quantity>, figures: &[Figure]) -> Chart {
    let mut rows = results.rows();
    let quantity = quantity
        .or(rows.first().map(|row| &row.quantity))
        .cloned()
        .unwrap_or_else(Quantity::reliability);
    rows.retain(|row| row.quantity == quantity);
    let cells: Vec<&[StudyRow]> = rows.chunk_by(|a, b| a.cell == b.cell).collect();
    let names: Vec<String> = cells
        .iter()
        .map(|cell| crate::show::setting(&cell[0], &rows))
        .collect();
    let methods = cells.first().map_or(0, |cell| cell.len());
    // Settings that are more than a size are too long for a horizontal axis, so they are listed down the side.
    let sizes: Option<Vec<String>> = names
        .iter()
        .map(|name| Some(name.strip_prefix("n = ")?.to_owned()))
        .collect();
    let sizes =
        sizes.filter(|sizes| sizes.len() <= 12 && sizes.iter().all(|size| size.len() <= 10));
    let is_listed = sizes.is_none() && names.len() <= MOST_LISTED;
    let draw = |&(label, figure): &Figure| {
        let mut panel = Panel::new(
            if sizes.is_some() {
                "units on test"
            } else {
                "cell of the study's table"
            },
            label,
        );
        match &sizes {
            Some(sizes) => panel.x.name_positions(sizes.clone()),
            None if is_listed => panel.x.name_positions(names.clone()),
            None => {
                panel
                    .x
                    .name_positions(cells.iter().map(|cell| cell[0].cell.to_string()));
                panel.x.ticks = panel
                    .x
                    .ticks
                    .iter()
                    .step_by(1 + names.len() / 13)
                    .cloned()
                    .collect();
            }
        }
        let aim = [(BIAS.0, 0.0), (COVERAGE.0, results.level())]
            .into_iter()
            .find(|aim| aim.0 == label);
        if let Some((_, aim)) = aim {
            panel.add(
                "",
                Mark::Dashed,
                GREY,
                [(-0.5, aim), (names.len() as f64 - 0.5, aim)],
            );
        }
        for method in 0..methods {
            let shift = 0.5 * ((method as f64 + 0.5) / methods as f64 - 0.5);
            let found = cells
                .iter()
                .enumerate()
                .filter_map(|(i, cell)| Some((i as f64 + shift, figure(&cell[method])?)));
            let bars: Points = found
                .clone()
                .flat_map(|(x, m)| {
                    [
                        (x, m.value - 2.0 * m.error),
                        (x, m.value + 2.0 * m.error),
                        GAP,
                    ]
                })
                .collect();
            if !bars.is_empty() {
                panel.add(
                    "",
                    Mark::Faint,
                    method,
                    bars.into_iter().filter(|_| cells.len() * methods <= 150),
                );
                panel.add(
                    &cells[0][method].method,
                    if method < 6 { Mark::Dots } else { Mark::Rings },
                    method,
                    found.map(|(x, m)| (x, m.value)),
                );
            }
        }
        if is_listed { turned(panel) } else { panel }
    };
    let shown = figures
        .iter()
        .filter(|figure| figures.len() == 1 || rows.iter().any(|row| figure.1(row).is_some()));
    let panels = shown.map(draw).collect::<Vec<_>>();
    let panels = if panels.is_empty() {
        vec![draw(&FAILED)]
    } else {
        panels
    };
    let chart = Chart::of(&format!("Simulation study of {quantity}"), panels);
    if is_listed { chart.stacked() } else { chart }
        .subtitled("Bars reach two Monte Carlo standard errors")
}

/// Bias, MSE, interval length and coverage, for the study's first quantity.
impl Charted for StudyResults {
    fn plot(&self) -> Chart {
        chart(self, None, &[BIAS, MSE, LENGTH, COVERAGE])
    }
}

/// More charts of a study.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// let study = Study::new().truth(&strong, &weak).sizes(&[10]).replicates(200);
/// assert!(study.run()?.plot_coverage().to_svg().contains("coverage"));
/// # Ok::<(), Error>(())
/// ```
///
/// The number of failures that each scheme leaves can be drawn too.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let life = Exponential.with(&[("rate", 1.0)])?;
/// let results = Study::new().truth(&life, &life).sizes(&[10, 20]).method(Method::mle(Interval::Logit)).replicates(20).run_quietly()?;
/// assert!(results.plot_failures().to_svg().contains("fail"));
/// # Ok::<(), Error>(())
/// ```
pub trait StudyCharts: Sealed {
    /// Bias, MSE, interval length and coverage for one of the study's quantities.
    ///
    /// # Errors
    /// If the study did not follow that quantity.
    fn plot_of(&self, quantity: &Quantity) -> Result<Chart>;
    /// The coverage alone, for the first quantity.
    fn plot_coverage(&self) -> Chart;
    /// The share of replicates in which each method gave no answer, for the first quantity.
    fn plot_failures(&self) -> Chart;
}

impl StudyCharts for StudyResults {
    fn plot_of(&self, quantity: &Quantity) -> Result<Chart> {
        if self.rows().iter().all(|row| row.quantity != *quantity) {
            return Err(Error::new(
                ErrorKind::InvalidInput,
                format!("the study did not follow {quantity}: add it with .quantity(…)"),
            ));
        }
        Ok(chart(self, Some(quantity), &[BIAS, MSE, LENGTH, COVERAGE]))
    }

    fn plot_coverage(&self) -> Chart {
        chart(self, None, &[COVERAGE])
    }

    fn plot_failures(&self) -> Chart {
        chart(self, None, &[FAILED])
    }
}

impl Charted for PlanResults {
    fn plot(&self) -> Chart {
        let mut panels = [
            "chance of reaching the goal",
            "largest time or load reached",
        ]
        .map(|label| Panel::new("units per sample", label));
        let sizes = self.tried.iter().map(|option| option.units);
        panels[0].add(
            "wanted",
            Mark::Dashed,
            GREY,
            sizes
                .clone()
                .min()
                .into_iter()
                .chain(sizes.max())
                .map(|n| (n as f64, self.assurance)),
        );
        for (i, panel) in panels.iter_mut().enumerate() {
            let point = |o: &crate::PlanOption| {
                (
                    o.units as f64,
                    [Some(o.assurance), o.test_time][i].map_or(f64::NAN, |m| m.value),
                )
            };
            for (colour, options) in self.tried.chunk_by(|a, b| a.name == b.name).enumerate() {
                panel.add(
                    &options[0].name,
                    Mark::Line,
                    colour,
                    options.iter().map(point),
                );
                panel.add(
                    "",
                    Mark::Dots,
                    colour,
                    self.smallest
                        .iter()
                        .filter(|best| best.name == options[0].name)
                        .map(point),
                );
            }
            panel.x.log = true;
        }
        Chart::of("Planning a test", panels.into()).subtitled(&format!(
            "Goal: {}, at {} confidence. Dots mark the smallest sufficient size",
            self.goal,
            percent(self.level)
        ))
    }
}
