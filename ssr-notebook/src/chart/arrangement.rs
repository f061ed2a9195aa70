//! Charts that stand beside or above one another, and where each panel then lies.

use super::style::Legend;
use super::{Chart, MOST_PANELS};

/// A rectangle, from its top left corner.
#[derive(Clone, Copy)]
pub(crate) struct Area {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Area {
    pub const WHOLE: Self = Self {
        left: 0.0,
        top: 0.0,
        width: 1.0,
        height: 1.0,
    };

    /// The part of this that `share` is of the unit square.
    pub fn part(self, share: Self) -> Self {
        Self {
            left: self.left + share.left * self.width,
            top: self.top + share.top * self.height,
            width: share.width * self.width,
            height: share.height * self.height,
        }
    }
}

/// One of the charts in a figure, with its own title and legend.
#[derive(Clone)]
pub(crate) struct Part {
    pub title: String,
    pub subtitle: String,
    pub legend: Option<Legend>,
    /// The places of its panels among the figure's.
    pub panels: std::ops::Range<usize>,
    pub columns: usize,
    /// Its share of the figure.
    pub area: Area,
}

impl Part {
    pub fn rows(&self) -> usize {
        self.panels.len().div_ceil(self.columns)
    }

    /// The share of the part that one of its panels has.
    pub fn cell(&self, panel: usize) -> Area {
        let (place, width, height) = (
            panel - self.panels.start,
            1.0 / self.columns as f64,
            1.0 / self.rows() as f64,
        );
        Area {
            left: (place % self.columns) as f64 * width,
            top: (place / self.columns) as f64 * height,
            width,
            height,
        }
    }
}

impl Chart {
    /// The charts that it is made of. A single chart is its only part.
    pub(super) fn all_parts(&self) -> Vec<Part> {
        let whole = || Part {
            title: self.title.clone(),
            subtitle: self.subtitle.clone(),
            legend: self.style.legend,
            panels: 0..self.panels.len(),
            columns: self.columns,
            area: Area::WHOLE,
        };
        if self.parts.is_empty() {
            vec![whole()]
        } else {
            self.parts.clone()
        }
    }

    /// The height in pixels that its panels take on a screen.
    pub(super) fn screen_height(&self) -> f64 {
        let of_part = |part: &Part| {
            let panels = &self.panels[part.panels.clone()];
            let listed = panels
                .iter()
                .filter(|panel| panel.y.listed)
                .map(|panel| 70.0 + 24.0 * panel.y.ticks.len() as f64);
            let of_row = listed
                .reduce(f64::max)
                .unwrap_or(match (part.rows(), part.columns) {
                    (1, 1) => 340.0,
                    (1, _) => 310.0,
                    (_, 1) => 150.0,
                    _ => 240.0,
                });
            of_row * part.rows() as f64 / part.area.height
        };
        self.all_parts().iter().map(of_part).fold(0.0, f64::max)
    }

    /// With another chart to its right. Each keeps its title and its legend. If only one has a size in millimetres, the
    /// other takes the same, and the widths add up.
    ///
    /// ```
    /// # use ssr_notebook::prelude::*;
    /// let jute = datasets::jute_fibres();
    /// let [short, long] = [jute.sample("10 mm")?, jute.sample("20 mm")?].map(|sample| sample.plot());
    /// let pair = short.titled("(a)").size_mm(85.0, 60.0).beside(&long.titled("(b)"));
    /// assert!(pair.above(&pair).to_figure_svg()?.contains("width=\"170mm\" height=\"120mm\""));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn beside(&self, other: &Chart) -> Self {
        self.joined(other, true)
    }

    /// With another chart below it. The heights add up. See [`Chart::beside`] for an example.
    pub fn above(&self, other: &Chart) -> Self {
        self.joined(other, false)
    }

    fn joined(&self, other: &Chart, is_beside: bool) -> Self {
        let (first_size, second_size) = (
            self.style.size.or(other.style.size),
            other.style.size.or(self.style.size),
        );
        let extent = |chart: &Chart, size: Option<(f64, f64)>| match (size, is_beside) {
            (Some((width, _)), true) => width,
            (Some((_, height)), false) => height,
            (None, true) => chart
                .all_parts()
                .iter()
                .map(|part| part.columns as f64 / part.area.width)
                .fold(0.0, f64::max),
            (None, false) => chart.screen_height(),
        };
        let share =
            extent(self, first_size) / (extent(self, first_size) + extent(other, second_size));
        let strip = |start: f64, length: f64| match is_beside {
            true => Area {
                left: start,
                width: length,
                ..Area::WHOLE
            },
            false => Area {
                top: start,
                height: length,
                ..Area::WHOLE
            },
        };
        let placed = |chart: &Chart, strip: Area, before: usize| {
            let place = |part: Part| Part {
                area: strip.part(part.area),
                panels: before + part.panels.start..before + part.panels.end,
                legend: part.legend.or(chart.style.legend),
                ..part
            };
            Vec::from_iter(chart.all_parts().into_iter().map(place))
        };
        self.trying(|chart| {
            if let Some(fault) = &other.fault {
                return Err(fault.clone());
            } else if self.slider.is_some() || other.slider.is_some() {
                return Err(
                    "a chart with a slider cannot stand beside or above another: draw one of its \
                     positions"
                        .into(),
                );
            } else if self.panels.len() + other.panels.len() > MOST_PANELS {
                return Err(format!(
                    "a figure has room for {MOST_PANELS} panels: make two figures"
                ));
            }
            chart.parts = [
                placed(self, strip(0.0, share), 0),
                placed(other, strip(share, 1.0 - share), self.panels.len()),
            ]
            .concat();
            chart.panels.extend(other.panels.iter().cloned());
            (chart.title, chart.subtitle, chart.style.legend) =
                (String::new(), String::new(), None);
            chart.style.size = first_size
                .zip(second_size)
                .map(|(first, second)| match is_beside {
                    true => (first.0 + second.0, first.1.max(second.1)),
                    false => (first.0.max(second.0), first.1 + second.1),
                });
            chart.style.font = self.style.font.clone().or(other.style.font.clone());
            chart.style.font_points = self.style.font_points.or(other.style.font_points);
            chart.style.dots_per_inch = self.style.dots_per_inch.or(other.style.dots_per_inch);
            Ok(())
        })
    }
}
