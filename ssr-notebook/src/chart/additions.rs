//! What a user can add to any chart, besides lines and points: bands, bars, error bars, reference lines and labels.

use super::axis::Scale;
use super::{Chart, GREY, Mark, paired};
use crate::{Error, ErrorKind, Result};

/// Each x with its two ends.
fn spans(xs: &[f64], lowers: &[f64], uppers: &[f64]) -> Result<Vec<(f64, f64)>> {
    let pairs = paired(xs, lowers)?.into_iter().zip(paired(xs, uppers)?);
    let ends = pairs.enumerate().map(|(place, (lower, upper))| {
        if lower.1 <= upper.1
            && [lower.0, lower.1, upper.1]
                .iter()
                .all(|value| value.is_finite())
        {
            return Ok([lower, upper]);
        }
        let message = format!(
            "interval {} runs from {} to {} at {}: give finite numbers, with the lower ends first",
            place + 1,
            lower.1,
            upper.1,
            lower.0
        );
        Err(Error::new(ErrorKind::InvalidInput, message))
    });
    Ok(ends.collect::<Result<Vec<_>>>()?.concat())
}

impl Chart {
    /// With a shaded band between a lower and an upper curve.
    ///
    /// ```
    /// # use ssr_notebook::prelude::*;
    /// let hours = [100.0, 200.0, 300.0];
    /// let chart = Chart::new("Wear", "hours", "mm")
    ///     .band("95% band", &hours, &[0.8, 1.7, 2.4], &[1.2, 2.3, 3.6])?
    ///     .horizontal_line("limit", 3.0)
    ///     .vertical_line("overhaul", 250.0)
    ///     .label(150.0, 3.2, "worn out");
    /// assert!(chart.to_svg().contains("worn out"));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the lists differ in length, or an upper end is below its lower one.
    pub fn band(&self, name: &str, xs: &[f64], lowers: &[f64], uppers: &[f64]) -> Result<Self> {
        Ok(self.with(name, Mark::Band, &spans(xs, lowers, uppers)?))
    }

    /// With a marker at each estimate, and a bar over its interval.
    ///
    /// ```
    /// # use ssr_notebook::prelude::*;
    /// let chart = Chart::new("R by size", "units", "R").error_bars("MLE", &[10.0, 30.0], &[0.74, 0.76], &[0.52, 0.64], &[0.89, 0.85])?;
    /// assert_eq!(chart.table().rows().len(), 6);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the lists differ in length, or an upper end is below its lower one.
    pub fn error_bars(
        &self,
        name: &str,
        xs: &[f64],
        estimates: &[f64],
        lowers: &[f64],
        uppers: &[f64],
    ) -> Result<Self> {
        let (colour, ends) = (self.unused_colour(), spans(xs, lowers, uppers)?);
        let chart = self.scatter(name, xs, estimates)?;
        Ok(chart.with_in_colour(name, Mark::Whiskers, colour, &ends))
    }

    /// With a bar for each label. Further bars with the same labels stand beside these.
    ///
    /// ```
    /// # use ssr_notebook::prelude::*;
    /// let modes = ["wear", "surge"];
    /// let chart = Chart::new("Failures", "mode", "units").bars("old", &modes, &[12.0, 5.0])?.bars("new", &modes, &[4.0, 6.0])?;
    /// assert!(chart.table().to_csv().contains("new,bar,surge,6"));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the lists differ in length, or the chart has something else along its horizontal axis.
    pub fn bars(&self, name: &str, labels: &[&str], heights: &[f64]) -> Result<Self> {
        let mut names = match &self.panels[0].x.scale {
            Scale::Names(names) if self.panels.len() == 1 => names.clone(),
            _ if self.series().all(|series| series.mark == Mark::Across) => Vec::new(),
            _ => {
                let message = "bars need an axis of labels, and this chart has numbers there: \
                               start from Chart::new";
                return Err(Error::new(ErrorKind::InvalidInput, message));
            }
        };
        let mut place = |label: &&str| {
            names.extend((!names.iter().any(|known| known == label)).then(|| label.to_string()));
            names.iter().position(|known| known == label).unwrap_or(0) as f64
        };
        let points = paired(&Vec::from_iter(labels.iter().map(&mut place)), heights)?;
        Ok(self.changed(|panel| {
            panel.add(
                name,
                Mark::Bars,
                self.unused_colour(),
                points.iter().copied(),
            );
            panel.x.name_positions(names.clone());
        }))
    }

    /// With a dashed line across the chart at this height. See [`Chart::band`] for an example.
    pub fn horizontal_line(&self, name: &str, y: f64) -> Self {
        self.with_in_colour(name, Mark::Across, GREY, &[(f64::NAN, y)])
    }

    /// With a dashed line up the chart at this value. See [`Chart::band`] for an example.
    pub fn vertical_line(&self, name: &str, x: f64) -> Self {
        self.with_in_colour(name, Mark::Upright, GREY, &[(x, f64::NAN)])
    }

    /// With a text that is centred on this point of the first panel. See [`Chart::band`] for an example.
    pub fn label(&self, x: f64, y: f64, text: &str) -> Self {
        self.trying(|chart| {
            if !x.is_finite() || !y.is_finite() {
                return Err(format!(
                    "the label {text:?} cannot stand at ({x}, {y}): give finite numbers"
                ));
            }
            let panel = &mut chart.panels[0];
            let (xs, ys) = (panel.x.positions(vec![x])?, panel.y.positions(vec![y])?);
            panel.notes.push((xs[0], ys[0], text.into()));
            Ok(())
        })
    }
}
