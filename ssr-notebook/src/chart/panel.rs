//! One pair of axes, and the series drawn on it.

use super::axis::{Axis, Extent};
use super::look::{Dash, Look, Shape};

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
    // The rest are turned into lines and areas before they are drawn.
    /// A band. Its points are the lower and the upper end at each x in turn.
    Band,
    /// Error bars, with their points as a band has them.
    Whiskers,
    /// A bar up to each point.
    Bars,
    /// A reference line at the y of its one point, and one at the x.
    Across,
    Upright,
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
    pub look: Look,
}

impl Series {
    pub fn new(name: &str, mark: Mark, colour: usize, points: Vec<(f64, f64)>) -> Self {
        Self {
            name: name.into(),
            mark,
            colour,
            points,
            step: None,
            look: Look::default(),
        }
    }

    pub fn paint(&self) -> String {
        let (r, g, b) = if let Some([r, g, b]) = self.look.colour {
            (r, g, b)
        } else if self.colour == GREY {
            (127, 127, 127)
        } else {
            PALETTE[self.colour % PALETTE.len()]
        };
        match self.mark {
            // Anything fainter is lost on a dark page.
            Mark::Area => format!("rgba({r},{g},{b},{})", self.look.opacity.unwrap_or(0.42)),
            Mark::Box => {
                let [r, g, b] = [r, g, b].map(|part| 255 - (255 - part) / 3);
                format!("rgb({r},{g},{b})")
            }
            Mark::Faint | Mark::Cloud => format!("rgba({r},{g},{b},0.7)"),
            _ => format!("rgb({r},{g},{b})"),
        }
    }

    /// Lines are also dashed once the colours run out.
    pub fn dash(&self) -> Dash {
        let is_dashed = self.mark == Mark::Dashed
            || (self.colour != GREY && self.colour / PALETTE.len() % 2 == 1);
        self.look
            .dash
            .unwrap_or(if is_dashed { Dash::Dashed } else { Dash::Solid })
    }

    pub fn shape(&self) -> Shape {
        self.look.shape.unwrap_or(Shape::Circle)
    }

    /// Whether its markers are hollow.
    pub fn is_open(&self) -> bool {
        self.look
            .is_open
            .unwrap_or(matches!(self.mark, Mark::Rings | Mark::Halo))
    }

    pub fn is_line(&self) -> bool {
        matches!(
            self.mark,
            Mark::Line | Mark::Dashed | Mark::Faint | Mark::Across | Mark::Upright
        )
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
            _ => 0.0,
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
    /// The same, for the user's texts, which lie on the page and not on a box.
    pub notes: Vec<(f64, f64, String)>,
}

impl Panel {
    pub fn new(x_label: &str, y_label: &str) -> Self {
        Self {
            title: String::new(),
            x: Axis::new(x_label),
            y: Axis::new(y_label),
            series: Vec::new(),
            labels: Vec::new(),
            notes: Vec::new(),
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

    /// Turns bands, bars, error bars and reference lines into plain areas and lines.
    pub fn outline_additions(&mut self) {
        const GAP: (f64, f64) = (f64::NAN, f64::NAN);
        let bar_width = 0.8
            / self
                .series
                .iter()
                .filter(|series| series.mark == Mark::Bars)
                .count() as f64;
        let mut bar_start = -0.4;
        for series in &mut self.series {
            let points = series.points.iter().copied();
            (series.mark, series.points) = match series.mark {
                Mark::Band => (
                    Mark::Area,
                    points
                        .clone()
                        .step_by(2)
                        .chain(points.rev().step_by(2))
                        .collect(),
                ),
                Mark::Whiskers => {
                    series.look.dash = Some(Dash::Solid);
                    (
                        Mark::Dashed,
                        series
                            .points
                            .chunks(2)
                            .flat_map(|ends| [ends[0], ends[1], GAP])
                            .collect(),
                    )
                }
                Mark::Bars => {
                    let (left, right) = (bar_start, bar_start + bar_width);
                    bar_start = right;
                    series.look.opacity = series.look.colour.map(|_| 1.0);
                    let bar = |(x, y): (f64, f64)| {
                        [
                            (x + left, 0.0),
                            (x + left, y),
                            (x + right, y),
                            (x + right, 0.0),
                            GAP,
                        ]
                    };
                    (Mark::Area, points.flat_map(bar).collect())
                }
                _ => continue,
            };
        }
        let is_rule = |series: &Series| matches!(series.mark, Mark::Across | Mark::Upright);
        if self.series.iter().any(is_rule) {
            // The lines reach the edges, which must then stay where they are.
            let (across, up) = self.extents();
            let ((left, right), (bottom, top)) = (across.ends(), up.ends());
            (self.x.range, self.y.range) = (Some((left, right)), Some((bottom, top)));
            for series in self.series.iter_mut().filter(|series| is_rule(series)) {
                let (x, y) = series.points[0];
                series.points = if series.mark == Mark::Across {
                    vec![(left, y), (right, y)]
                } else {
                    vec![(x, bottom), (x, top)]
                };
                series.mark = Mark::Dashed;
            }
        }
    }

    /// Gives series that differ only in colour another line, marker or shade as well, unless the user has chosen one.
    pub fn distinguish_in_grey(&mut self) {
        const OPACITIES: [f64; 3] = [0.3, 0.65, 0.12];
        let mut seen: [Vec<usize>; 3] = Default::default();
        for series in self
            .series
            .iter_mut()
            .filter(|series| series.colour != GREY)
        {
            let kind = match series.mark {
                Mark::Line => 0,
                Mark::Dots | Mark::Rings => 1,
                Mark::Area => 2,
                _ => continue,
            };
            let (colours, look) = (&mut seen[kind], &mut series.look);
            let rank = colours
                .iter()
                .position(|&colour| colour == series.colour)
                .unwrap_or(colours.len());
            colours.extend((rank == colours.len()).then_some(series.colour));
            match series.mark {
                Mark::Line => look.dash = look.dash.or(Some(Dash::ALL[rank % Dash::ALL.len()].1)),
                Mark::Area if look.colour.is_some() => {}
                Mark::Area => look.opacity = Some(OPACITIES[rank % OPACITIES.len()]),
                _ => look.shape = look.shape.or(Some(Shape::ALL[rank % Shape::ALL.len()].1)),
            }
        }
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
        let rules = |mark: Mark| {
            self.series
                .iter()
                .filter(move |series| series.mark == mark)
                .flat_map(|series| &series.points)
        };
        let notes = self.notes.iter();
        let xs = points
            .clone()
            .chain(rules(Mark::Upright))
            .map(|point| point.0);
        let x = self.x.extent(xs.chain(notes.clone().map(|note| note.0)));
        let within = points.filter(|point| (-0.001..=1.001).contains(&x.share(point.0)));
        let ys = within.chain(rules(Mark::Across)).map(|point| point.1);
        let y = self.y.extent(ys.chain(notes.map(|note| note.1)));
        (x, y)
    }
}
