//! The failure probability against the number of loads.

use super::grid;
use crate::chart::{Mark, Panel};
use crate::sealed::Sealed;
use crate::{
    Chart, Error, ErrorKind, Interference, Interval, Quantity, Result, StressStrengthFit,
    StressStrengthPosterior,
};

/// The chart for a part that meets many independent loads, and keeps its strength.
///
/// ```
/// use ssr_notebook::prelude::*;
/// let strength = Normal.with(&[("mean", 50.0), ("sd", 4.0)])?;
/// let stress = Normal.with(&[("mean", 30.0), ("sd", 3.0)])?;
/// Interference::new(&strength, &stress)?.plot_loads(10_000)?;
/// # Ok::<(), Error>(())
/// ```
pub trait LoadCharts: Sealed {
    /// The probability of failure under 1 to `most` loads.
    ///
    /// # Errors
    /// If the model has no R, or the number of loads is too small to draw.
    fn plot_loads(&self, most: u64) -> Result<Chart>;
}

struct Point {
    estimate: f64,
    band: Option<(f64, f64)>,
}

fn chart(most: u64, band_name: &str, at: &dyn Fn(u64) -> Result<Point>) -> Result<Chart> {
    const POINTS: usize = 13;
    if most < 2 {
        return Err(Error::new(
            ErrorKind::InvalidInput,
            format!("{most} is too few loads for a chart: give 2 or more"),
        ));
    }
    let mut counts: Vec<u64> = grid(0.0, (most as f64).ln(), POINTS)
        .into_iter()
        .map(|ln| ln.exp().round() as u64)
        .collect();
    counts.dedup();
    let points = counts
        .iter()
        .map(|&count| Ok((count as f64, at(count)?)))
        .collect::<Result<Vec<_>>>()?;
    let bands = points
        .iter()
        .filter_map(|(x, point)| Some((*x, point.band?)));
    let lower_edge = bands.clone().map(|(x, (low, _))| (x, low));
    let upper_edge = bands.rev().map(|(x, (_, high))| (x, high));
    let mut panel = Panel::new("number of loads", "failure probability");
    if !band_name.is_empty() {
        panel.add(band_name, Mark::Area, 0, lower_edge.chain(upper_edge));
    }
    panel.add(
        "",
        Mark::Line,
        0,
        points.iter().map(|(x, point)| (*x, point.estimate)),
    );
    panel.x.log = true;
    panel.y.log = points.iter().all(|(_, point)| point.estimate > 0.0);
    Ok(Chart::of("Failure under repeated loads", vec![panel]))
}

/// The failure probability has the digits that R lacks.
fn failure(count: u64) -> Quantity {
    let reliability = Quantity::repeated_loads(count);
    reliability.complement().unwrap_or(reliability)
}

impl LoadCharts for Interference {
    fn plot_loads(&self, most: u64) -> Result<Chart> {
        chart(most, "", &|count| {
            Ok(Point {
                estimate: self.failure_under_loads(count)?,
                band: None,
            })
        })
    }
}

impl LoadCharts for StressStrengthFit {
    fn plot_loads(&self, most: u64) -> Result<Chart> {
        let at = |count: u64| {
            let found = self.interval_of(&failure(count), Interval::Logit, 0.95)?;
            Ok(Point {
                estimate: found.estimate,
                band: Some((found.lower, found.upper)),
            })
        };
        Ok(chart(most, "95% logit interval", &at)?.subtitled(&self.model().to_string()))
    }
}

impl LoadCharts for StressStrengthPosterior {
    fn plot_loads(&self, most: u64) -> Result<Chart> {
        let at = |count: u64| {
            let found = self.draws_of(&failure(count))?.equal_tailed(0.95)?;
            Ok(Point {
                estimate: found.estimate,
                band: Some((found.lower, found.upper)),
            })
        };
        Ok(chart(most, "95% credible interval", &at)?
            .subtitled(&format!("{}: the posterior mean", self.model())))
    }
}
