//! The numbers behind a chart, as a table.

use super::axis::{Axis, Scale};
use super::{Chart, Mark};
use crate::{Cell, Table, row};

/// A position in the terms of its axis: a number, a name, or on probability paper the share that has failed.
fn cell(axis: &Axis, position: f64) -> Cell {
    match axis.scale {
        _ if !position.is_finite() => Cell::empty(),
        Scale::Plain => position.into(),
        Scale::Names(_) => axis.reading(position).into(),
        Scale::WeibullPaper => (-(-position.exp()).exp_m1()).into(),
    }
}

impl Chart {
    /// A row for each point, however many are drawn.
    pub(crate) fn numbers(&self) -> Table {
        let common = |axis: fn(&super::Panel) -> &Axis, otherwise: &'static str| {
            let first = axis(&self.panels[0]);
            let is_common = !first.label.is_empty()
                && self
                    .panels
                    .iter()
                    .all(|panel| axis(panel).label == first.label);
            match first.scale {
                _ if !is_common => otherwise,
                Scale::WeibullPaper => "share failed",
                _ => first.label.as_str(),
            }
        };
        let slider = self.slider.as_ref();
        let slider_label = slider.map_or("", |slider| slider.label.as_str());
        let mut table = Table::new(
            &self.title,
            &[
                "panel",
                slider_label,
                "series",
                "drawn as",
                common(|panel| &panel.x, "x"),
                common(|panel| &panel.y, "y"),
            ],
        );
        for (place, panel) in self.panels.iter().enumerate() {
            let title = if panel.title.is_empty() {
                (place + 1).to_string()
            } else {
                panel.title.clone()
            };
            for series in &panel.series {
                let step = series
                    .step
                    .zip(slider)
                    .map(|(step, slider)| slider.steps[step].0.clone());
                for (number, &(x, y)) in series
                    .points
                    .iter()
                    .enumerate()
                    .filter(|(_, point)| !(point.0.is_nan() && point.1.is_nan()))
                {
                    let kind = match series.mark {
                        Mark::Band | Mark::Whiskers => ["lower end", "upper end"][number % 2],
                        Mark::Bars => "bar",
                        Mark::Across | Mark::Upright => "reference line",
                        _ if series.is_markers() => "marker",
                        _ if series.is_filled() => "outline",
                        _ => "line",
                    };
                    let panel_name = (self.panels.len() > 1).then_some(title.as_str());
                    table.push(row![
                        panel_name,
                        step.clone(),
                        &series.name,
                        kind,
                        cell(&panel.x, x),
                        cell(&panel.y, y)
                    ]);
                }
            }
        }
        table.compact()
    }
}
