//! Charts made of other charts: overlays and sliders.

use super::{Chart, GREY, Mark, Series, Slider};
use crate::{Error, ErrorKind, Result};

const MOST_POSITIONS: usize = 25;

fn refuse<T>(text: &str) -> Result<T> {
    Err(Error::new(ErrorKind::InvalidInput, text))
}

/// A chart with a slider. Every position is drawn beforehand, so moving it compiles nothing.
///
/// ```
/// use ssr_notebook::prelude::*;
/// let chart = slider("rate", &[0.5, 1.0, 2.0], |rate| Ok(Exponential.with(&[("rate", rate)])?.plot()))?;
/// assert!(chart.to_svg().contains("rate = 1"));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If there are no positions or too many, or drawing one fails.
pub fn slider(label: &str, values: &[f64], draw: impl Fn(f64) -> Result<Chart>) -> Result<Chart> {
    slide(label, values, &draw)
}

fn slide(label: &str, values: &[f64], draw: &dyn Fn(f64) -> Result<Chart>) -> Result<Chart> {
    if !(1..=MOST_POSITIONS).contains(&values.len()) {
        return refuse("a slider has too few or too many positions: give from 1 to 25 values");
    }
    let frames: Vec<Chart> = values
        .iter()
        .map(|&value| draw(value))
        .collect::<Result<_>>()?;
    let unlike =
        |frame: &Chart| frame.slider.is_some() || frame.panels.len() != frames[0].panels.len();
    if frames.iter().any(unlike) {
        return refuse(
            "a slider's charts differ in their panels, or have sliders of their own: draw one \
             kind of chart",
        );
    }
    let steps = values
        .iter()
        .zip(&frames)
        .map(|(&value, frame)| (crate::number::short(value, 4), frame.subtitle.clone()));
    let slider = Slider {
        label: label.into(),
        steps: steps.collect(),
    };
    let mut chart = frames[slider.start()].changed(|panel| panel.series.clear());
    for (step, frame) in frames.into_iter().enumerate() {
        for (all, one) in chart.panels.iter_mut().zip(frame.panels) {
            all.x.include(&one.x);
            all.y.include(&one.y);
            let at_step = |series| Series {
                step: Some(step),
                ..series
            };
            all.series.extend(one.series.into_iter().map(at_step));
        }
    }
    Ok(Chart {
        slider: Some(slider),
        ..chart
    })
}

impl Chart {
    /// With another chart drawn on the same axes, in new colours. The titles stay this chart's.
    ///
    /// ```
    /// use ssr_notebook::prelude::*;
    /// let slow = Exponential.with(&[("rate", 1.0)])?.plot();
    /// let fast = Exponential.with(&[("rate", 3.0)])?.plot();
    /// let both = slow.overlay(&fast)?.log_y();
    /// assert_eq!(both.to_plotly().data().len(), 2 * slow.to_plotly().data().len());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the charts differ in their number of panels or in a specially marked axis, such as that of
    /// probability paper, or if the second has a slider.
    pub fn overlay(&self, other: &Chart) -> Result<Chart> {
        other.check()?;
        if other.slider.is_some() {
            return refuse("the chart laid on top has a slider: put that one first");
        }
        let mut pairs = self.panels.iter().zip(&other.panels);
        if self.panels.len() != other.panels.len()
            || pairs.any(|(a, b)| !a.x.is_like(&b.x) || !a.y.is_like(&b.y))
        {
            return refuse(
                "these charts have different panels or axes, so one cannot lie on the other: \
                 overlay charts of one kind, or show![first, second] for one below the other",
            );
        }
        let first_colour = self.unused_colour();
        let mut chart = self.clone();
        for (below, above) in chart.panels.iter_mut().zip(&other.panels) {
            below.x.include(&above.x);
            below.y.include(&above.y);
            for series in &above.series {
                let mut series = series.clone();
                // A guide that both charts have needs one entry in the legend.
                let is_same_guide = |known: &Series| {
                    known.colour == GREY && known.name == series.name && known.is_line()
                };
                // A solid grey line that runs elsewhere, such as another fit, is no guide.
                let is_other_line = |known: &Series| {
                    is_same_guide(known)
                        && known.mark == Mark::Line
                        && known.points != series.points
                };
                if series.colour == GREY
                    && !series.name.is_empty()
                    && below.series.iter().any(is_other_line)
                {
                    series.name = self.unused_name(&series.name);
                    series.colour = 0;
                } else if series.colour != GREY || !self.series().any(is_same_guide) {
                    series.name = self.unused_name(&series.name);
                }
                if series.colour != GREY {
                    series.colour += first_colour;
                }
                below.series.push(series);
            }
        }
        Ok(chart)
    }

    /// The name, numbered if the legend has it already.
    fn unused_name(&self, name: &str) -> String {
        let mut candidate = name.to_owned();
        let mut number = 1;
        while !name.is_empty() && self.series().any(|series| series.name == candidate) {
            number += 1;
            candidate = format!("{name} ({number})");
        }
        candidate
    }
}
