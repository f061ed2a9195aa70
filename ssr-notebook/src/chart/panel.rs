//! One pair of axes, and the series drawn on it.

use super::axis::{Axis, Extent};

/// Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
const PALETTE: [(u8, u8, u8); 6] = [
    (0, 114, 178),
    (213, 94, 0),
    (0, 158, 115),
    (204, 121, 167),
    (230, 159, 0),
    (86, 180, 233),
];
/// The colour of guides and of observed data.
pub(crate) const GREY: usize = usize::MAX;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mark {
    Line,
    Dashed,
    /// A thin, faint line: one of many.
    Faint,
    Dots,
    /// Hollow markers.
    Rings,
    /// A wide ring around a marker.
    Halo,
    /// Small, faint markers: one of many.
    Cloud,
    /// A closed, shaded outline.
    Area,
    /// The same in a solid, pale colour, for a label to lie on.
    Box,
}

#[derive(Clone)]
pub(crate) struct Series {
    /// Empty to stay out of the legend.
    pub name: String,
    pub mark: Mark,
    pub colour: usize,
    /// A point that is not finite breaks the line.
    pub points: Vec<(f64, f64)>,
    /// The slider position at which it shows.
    pub step: Option<usize>,
}

impl Series {
    pub fn new(name: &str, mark: Mark, colour: usize, points: Vec<(f64, f64)>) -> Self {
        Self {
            name: name.into(),
            mark,
            colour,
            points,
            step: None,
        }
    }

    pub fn paint(&self) -> String {
        let (r, g, b) = if self.colour == GREY {
            (127, 127, 127)
        } else {
            PALETTE[self.colour % PALETTE.len()]
        };
        match self.mark {
            // Anything fainter is lost on a dark page.
            Mark::Area => format!("rgba({r},{g},{b},0.42)"),
            Mark::Box => {
                let [r, g, b] = [r, g, b].map(|part| 255 - (255 - part) / 3);
                format!("rgb({r},{g},{b})")
            }
            Mark::Faint | Mark::Cloud => format!("rgba({r},{g},{b},0.7)"),
            _ => format!("rgb({r},{g},{b})"),
        }
    }

    /// Lines are also dashed once the colours run out.
    pub fn is_dashed(&self) -> bool {
        self.mark == Mark::Dashed || (self.colour != GREY && self.colour / PALETTE.len() % 2 == 1)
    }

    /// The width of a line, or the diameter of a marker.
    pub fn size(&self) -> f64 {
        match self.mark {
            Mark::Line => 2.0,
            Mark::Dashed => 1.5,
            Mark::Faint => 1.0,
            Mark::Dots | Mark::Rings => 7.0,
            Mark::Halo => 14.0,
            Mark::Cloud => 3.0,
            Mark::Area | Mark::Box => 0.0,
        }
    }

    pub fn is_filled(&self) -> bool {
        matches!(self.mark, Mark::Area | Mark::Box)
    }

    pub fn is_markers(&self) -> bool {
        matches!(
            self.mark,
            Mark::Dots | Mark::Rings | Mark::Halo | Mark::Cloud
        )
    }

    /// Keeps about `most` points, always with the ends of each unbroken run.
    pub fn thin(&mut self, most: usize) {
        let (stride, all) = (
            self.points.len().div_ceil(most).max(1),
            std::mem::take(&mut self.points),
        );
        let breaks = all.iter().filter(|point| point.0.is_nan()).count();
        let at_end = |i: usize| {
            i < 2
                || i + 2 >= all.len()
                || (breaks <= most && all[i - 1..=i + 1].iter().any(|point| point.0.is_nan()))
        };
        self.points = (0..all.len())
            .filter(|&i| i % stride == 0 || at_end(i))
            .map(|i| all[i])
            .collect();
    }
}

#[derive(Clone)]
pub(crate) struct Panel {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    /// Texts, each centred on a point.
    pub labels: Vec<(f64, f64, String)>,
}

impl Panel {
    pub fn new(x_label: &str, y_label: &str) -> Self {
        Self {
            title: String::new(),
            x: Axis::new(x_label),
            y: Axis::new(y_label),
            series: Vec::new(),
            labels: Vec::new(),
        }
    }

    pub fn titled(self, title: &str) -> Self {
        Self {
            title: title.into(),
            ..self
        }
    }

    /// Rings each dot that another covers, in its own colour. Lives that are recorded at inspections often tie.
    pub fn with_ties_marked(mut self) -> Self {
        let mut covered = std::collections::HashSet::new();
        let mut halos = Vec::new();
        for series in self
            .series
            .iter()
            .rev()
            .filter(|series| series.mark == Mark::Dots)
        {
            let is_hidden = |(x, y): &(f64, f64)| !covered.insert((x.to_bits(), y.to_bits()));
            let mut hidden: Vec<_> = series.points.iter().copied().filter(is_hidden).collect();
            hidden.dedup();
            if !hidden.is_empty() {
                let name = if halos.is_empty() {
                    "two or more here"
                } else {
                    ""
                };
                halos.push(Series::new(name, Mark::Halo, series.colour, hidden));
            }
        }
        self.series.extend(halos);
        self
    }

    pub fn add(
        &mut self,
        name: &str,
        mark: Mark,
        colour: usize,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) {
        self.series.push(Series::new(
            name,
            mark,
            colour,
            points.into_iter().collect(),
        ));
    }

    pub fn with(
        mut self,
        name: &str,
        mark: Mark,
        colour: usize,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        self.add(name, mark, colour, points);
        self
    }

    /// Shades between a curve and zero.
    pub fn shade(&mut self, name: &str, colour: usize, curve: &[(f64, f64)]) {
        if let (Some(first), Some(last)) = (curve.first(), curve.last()) {
            let outline = [&[(first.0, 0.0)], curve, &[(last.0, 0.0)]].concat();
            self.add(
                name,
                Mark::Area,
                colour,
                outline.into_iter().filter(|point| point.1.is_finite()),
            );
        }
    }

    /// A dashed upright line at x, between two heights.
    pub fn upright(&mut self, name: &str, colour: usize, x: f64, (low, high): (f64, f64)) {
        self.add(name, Mark::Dashed, colour, [(x, low), (x, high)]);
    }

    /// How many markers a logarithmic axis cannot show.
    pub fn markers_off_scale(&self) -> usize {
        let markers = self.series.iter().filter(|series| series.is_markers());
        let points = markers.flat_map(|series| &series.points);
        points
            .filter(|&&(x, y)| self.x.excludes(x) || self.y.excludes(y))
            .count()
    }

    /// A logarithmic axis has no zero, so there a shaded area reaches to the edge of the panel.
    pub fn rest_areas_on_axes(&mut self) {
        let (across, up) = self.extents();
        let left = 10_f64.powf(across.low);
        let bottom = 10_f64.powf(up.low);
        for series in self
            .series
            .iter_mut()
            .filter(|series| series.mark == Mark::Area)
        {
            for (x, y) in &mut series.points {
                if self.x.excludes(*x) {
                    *x = left;
                    self.x.range = Some((left, 10_f64.powf(across.high)));
                }
                if self.y.excludes(*y) {
                    *y = bottom;
                    self.y.range = Some((bottom, 10_f64.powf(up.high)));
                }
            }
        }
    }

    pub fn extents(&self) -> (Extent, Extent) {
        let points = self
            .series
            .iter()
            .flat_map(|series| &series.points)
            .filter(|p| p.0.is_finite() && p.1.is_finite());
        let x = self.x.extent(points.clone().map(|point| point.0));
        let y = self.y.extent(
            points
                .filter(|point| (-0.001..=1.001).contains(&x.share(point.0)))
                .map(|point| point.1),
        );
        (x, y)
    }
}
