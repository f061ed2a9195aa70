//! Charts as data: described once, and drawn both by plotly and as SVG.

mod additions;
mod arrangement;
mod axis;
mod combine;
mod interactive;
mod look;
mod numbers;
mod panel;
mod print;
mod style;
mod svg;

pub(crate) use axis::{Scale, weibull_height};
pub use combine::slider;
pub(crate) use panel::{GREY, Mark, Panel, Series};

use crate::{Error, ErrorKind, Result, Show, escape, files};
use std::fmt;
use std::path::Path;

/// The most panels that the plotly crate can lay out.
pub(crate) const MOST_PANELS: usize = 8;
/// Longer curves are thinned to keep a chart within this many points, and so under 200 KB.
const MOST_POINTS: usize = 3200;

const INK: &str = "#7f7f7f";
/// A label lies on a solid, pale box, which looks the same on any page.
const LABEL_INK: &str = "#111111";
const RULE: &str = "rgba(127,127,127,0.22)";

/// A chart, which is interactive in a notebook and can be styled and saved as a figure for a journal.
///
/// ```
/// use ssr_notebook::prelude::*;
/// let chart = Chart::new("Survival", "hours", "share working")
///     .curve("model", 0.0, 300.0, |t| (-t / 100.0).exp())
///     .points("seen", &[(50.0, 0.63), (150.0, 0.2)]);
/// assert_eq!(chart.to_plotly().data().len(), 2);
/// ```
///
/// Any chart can be given other words.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let chart = datasets::jute_fibres().plot().subtitled("Xia et al. (2009)").y_label("share of fibres");
/// assert!(chart.to_svg().contains("share of fibres"));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Chart {
    title: String,
    subtitle: String,
    pub(crate) panels: Vec<Panel>,
    columns: usize,
    slider: Option<Slider>,
    style: style::Style,
    /// The charts that stand beside or above one another in it. It is empty for a single chart.
    parts: Vec<arrangement::Part>,
    /// The first change that could not be made.
    fault: Option<String>,
}

#[derive(Clone)]
struct Slider {
    label: String,
    /// Each position's label and subtitle.
    steps: Vec<(String, String)>,
}

impl Slider {
    fn start(&self) -> usize {
        self.steps.len() / 2
    }
}

impl Chart {
    /// An empty chart with a title and axis labels.
    pub fn new(title: &str, x_label: &str, y_label: &str) -> Self {
        Self::of(title, vec![Panel::new(x_label, y_label)])
    }

    /// Panels side by side, two or three to a row.
    pub(crate) fn of(title: &str, panels: Vec<Panel>) -> Self {
        let columns = if matches!(panels.len(), 3 | 5 | 6) {
            3
        } else {
            panels.len().min(2)
        };
        Self {
            title: title.into(),
            subtitle: String::new(),
            panels,
            columns,
            slider: None,
            style: style::Style::default(),
            parts: Vec::new(),
            fault: None,
        }
    }

    /// The extra room in pixels that the panels' own titles need.
    fn head(&self) -> f64 {
        if self.parts.is_empty() && self.panels.iter().all(|panel| panel.title.is_empty()) {
            0.0
        } else {
            16.0
        }
    }

    pub(crate) fn stacked(self) -> Self {
        Self { columns: 1, ..self }
    }

    /// With this title.
    pub fn titled(&self, title: &str) -> Self {
        Self {
            title: title.into(),
            ..self.clone()
        }
    }

    /// With no title and no subtitle, as a journal wants a figure that has a caption.
    ///
    /// ```
    /// # use ssr_notebook::prelude::*;
    /// let figure = datasets::jute_fibres().plot().untitled().titled("(a)");
    /// assert_eq!(figure.to_string(), "Chart: (a)");
    /// ```
    pub fn untitled(&self) -> Self {
        let mut chart = self.titled("").subtitled("");
        chart
            .parts
            .iter_mut()
            .for_each(|part| (part.title, part.subtitle) = (String::new(), String::new()));
        // Where there are several panels, their titles tell them apart.
        if let [only] = chart.panels.as_mut_slice() {
            only.title.clear();
        }
        chart
    }

    /// With a line of smaller text under the title.
    pub fn subtitled(&self, subtitle: &str) -> Self {
        Self {
            subtitle: subtitle.into(),
            ..self.clone()
        }
    }

    fn changed(&self, change: impl FnMut(&mut Panel)) -> Self {
        let mut chart = self.clone();
        chart.panels.iter_mut().for_each(change);
        chart
    }

    /// With this label on the horizontal axis.
    pub fn x_label(&self, label: &str) -> Self {
        self.changed(|panel| panel.x.label = label.into())
    }

    /// With this label on the vertical axis.
    pub fn y_label(&self, label: &str) -> Self {
        self.changed(|panel| panel.y.label = label.into())
    }

    /// With a logarithmic horizontal axis. The subtitle counts any markers at or below zero, which
    /// it cannot show. An axis that lists names, or is probability paper, stays as it is.
    ///
    /// ```
    /// use ssr_notebook::prelude::*;
    /// let chart = Chart::new("Life", "load", "hours").points("tests", &[(1.0, 900.0), (30.0, 4.0)]);
    /// assert!(chart.log_x().log_y().to_plotly().to_json().contains("\"log\""));
    /// ```
    pub fn log_x(&self) -> Self {
        self.changed(|panel| panel.x.make_logarithmic())
            .noting_markers_lost_since(self)
    }

    /// With a logarithmic vertical axis. See [`Chart::log_x`].
    pub fn log_y(&self) -> Self {
        self.changed(|panel| panel.y.make_logarithmic())
            .noting_markers_lost_since(self)
    }

    fn noting_markers_lost_since(mut self, before: &Self) -> Self {
        let hidden = |chart: &Self| {
            chart
                .panels
                .iter()
                .map(Panel::markers_off_scale)
                .sum::<usize>()
        };
        let lost = hidden(&self) - hidden(before);
        if lost > 0 {
            let separator = if self.subtitle.is_empty() { "" } else { "; " };
            self.subtitle += &format!("{separator}not shown: {lost} at or below zero");
        }
        self
    }

    /// Showing this part of the horizontal axis. Ends that are not finite and in order have no effect.
    pub fn x_range(&self, low: f64, high: f64) -> Self {
        self.changed(|panel| panel.x.range = Some((low, high)))
    }

    /// Showing this part of the vertical axis. On probability paper the ends are shares, such as 0.01 and 0.99.
    pub fn y_range(&self, low: f64, high: f64) -> Self {
        self.changed(|panel| {
            let on_paper =
                (panel.y.scale == Scale::WeibullPaper).then(|| panel.y.positions(vec![low, high]));
            panel.y.range = Some(match on_paper {
                Some(Ok(ends)) => (ends[0], ends[1]),
                _ => (low, high),
            });
        })
    }

    fn series(&self) -> impl Iterator<Item = &Series> {
        self.panels.iter().flat_map(|panel| &panel.series)
    }

    fn unused_colour(&self) -> usize {
        let coloured = self.series().filter(|series| series.colour != GREY);
        coloured.map(|series| series.colour + 1).max().unwrap_or(0)
    }

    fn with(&self, name: &str, mark: Mark, points: &[(f64, f64)]) -> Self {
        self.with_in_colour(name, mark, self.unused_colour(), points)
    }

    /// With a user's points in every panel, each where the labels of the axes say that it belongs.
    fn with_in_colour(&self, name: &str, mark: Mark, colour: usize, points: &[(f64, f64)]) -> Self {
        self.trying(|chart| {
            for panel in &mut chart.panels {
                let (xs, ys) = points.iter().copied().unzip();
                let (xs, ys) = (panel.x.positions(xs)?, panel.y.positions(ys)?);
                panel.add(name, mark, colour, xs.into_iter().zip(ys));
            }
            Ok(())
        })
    }

    /// With a line through these points. A point that is not finite leaves a gap.
    pub fn line(&self, name: &str, points: &[(f64, f64)]) -> Self {
        self.with(name, Mark::Line, points)
    }

    /// With a marker at each of these points.
    pub fn points(&self, name: &str, points: &[(f64, f64)]) -> Self {
        self.with(name, Mark::Dots, points)
    }

    /// With a marker at each x and its y.
    ///
    /// ```
    /// # use ssr_notebook::prelude::*;
    /// let (loads, lives) = ([1.0, 2.0], [900.0, 400.0]);
    /// let chart = Chart::new("Life", "load", "hours").scatter("tests", &loads, &lives)?.line_through("", &loads, &lives)?;
    /// assert_eq!(chart.to_plotly().data().len(), 2);
    /// assert!(chart.scatter("short", &loads, &[1.0]).is_err());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the lists differ in length.
    pub fn scatter(&self, name: &str, xs: &[f64], ys: &[f64]) -> Result<Self> {
        Ok(self.points(name, &paired(xs, ys)?))
    }

    /// With a line through each x and its y.
    ///
    /// # Errors
    /// If the lists differ in length.
    pub fn line_through(&self, name: &str, xs: &[f64], ys: &[f64]) -> Result<Self> {
        Ok(self.line(name, &paired(xs, ys)?))
    }

    /// With the graph of a function between two values.
    ///
    /// ```
    /// # use ssr_notebook::prelude::*;
    /// let chart = Chart::new("Decay", "hours", "share").curve("survival", 0.0, 5.0, |t| (-t).exp());
    /// assert_eq!(chart.to_plotly().data().len(), 1);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn curve(&self, name: &str, low: f64, high: f64, f: impl Fn(f64) -> f64) -> Self {
        self.graph(name, low, high, &f)
    }

    fn graph(&self, name: &str, low: f64, high: f64, f: &dyn Fn(f64) -> f64) -> Self {
        self.line(
            name,
            &crate::plots::grid(low, high, 160)
                .into_iter()
                .map(|x| (x, f(x)))
                .collect::<Vec<_>>(),
        )
    }

    /// The panels as lines, markers and areas alone, with long curves thinned to about `most_points` in all.
    fn drawn_panels(&self, most_points: usize) -> Vec<Panel> {
        let mut panels = self.panels.clone();
        panels.iter_mut().for_each(Panel::outline_additions);
        let lengths: Vec<usize> = panels
            .iter()
            .flat_map(|panel| &panel.series)
            .map(|series| series.points.len())
            .collect();
        let fits = |cap: &usize| {
            lengths
                .iter()
                .map(|&length| length.min(*cap))
                .sum::<usize>()
                <= most_points
        };
        let longest = lengths.iter().copied().max().unwrap_or(0);
        let cap = (24..=most_points.min(longest))
            .rev()
            .find(fits)
            .unwrap_or(24);
        panels
            .iter_mut()
            .flat_map(|panel| &mut panel.series)
            .for_each(|series| series.thin(cap));
        panels.iter_mut().for_each(Panel::rest_areas_on_axes);
        panels
    }

    fn is_visible(&self, series: &Series) -> bool {
        series.step.is_none() || series.step == self.slider.as_ref().map(Slider::start)
    }

    /// Gives the reason why a change could not be made, if there was one.
    pub(crate) fn check(&self) -> Result<()> {
        self.fault.as_ref().map_or(Ok(()), |fault| {
            Err(Error::new(ErrorKind::InvalidInput, fault))
        })
    }

    /// The figure as it will be saved, if it has been given a size on paper.
    pub(crate) fn proof(&self) -> Option<Result<String>> {
        self.style.size.map(|_| self.to_figure_svg())
    }

    /// Writes a figure for print as `.pdf`, `.svg` or `.png`, or an interactive `.html` page, by the file's ending.
    /// See [`Chart::size_mm`] for an example.
    ///
    /// # Errors
    /// If the name has another ending, a choice of style was not valid, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write(path.as_ref())
    }

    fn write(&self, path: &Path) -> Result<()> {
        self.check()?;
        let bytes = match files::ending(path, &["pdf", "svg", "png", "html"])? {
            "pdf" => self.to_pdf()?,
            "png" => self.to_png()?,
            "svg" => self.to_figure_svg()?.into(),
            _ => self.to_html_page().into(),
        };
        files::write(path, &|out| out.write_all(&bytes))
    }

    /// A page with the interactive chart, which opens offline.
    pub fn to_html_page(&self) -> String {
        self.report().to_html_page(&self.title)
    }
}

/// The text in lines of about this many characters.
fn wrapped(text: &str, room: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in text.split_inclusive(' ') {
        match lines.last_mut() {
            Some(line)
                if line.is_empty() || line.chars().count() + word.chars().count() <= room =>
            {
                *line += word
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}

fn paired(xs: &[f64], ys: &[f64]) -> Result<Vec<(f64, f64)>> {
    if xs.len() != ys.len() {
        let message = format!(
            "there are {} values of x and {} of y: give one y for each x",
            xs.len(),
            ys.len()
        );
        return Err(Error::new(ErrorKind::InvalidInput, message));
    }
    Ok(xs.iter().copied().zip(ys.iter().copied()).collect())
}

/// A one-line description.
impl fmt::Display for Chart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let subtitle = if self.subtitle.is_empty() {
            String::new()
        } else {
            format!(" ({})", self.subtitle)
        };
        let of_parts =
            || Vec::from_iter(self.parts.iter().map(|part| part.title.as_str())).join(" | ");
        let title = if self.title.is_empty() {
            of_parts()
        } else {
            self.title.clone()
        };
        f.write_str(&escape::plain(&format!("Chart: {title}{subtitle}")))
    }
}

impl fmt::Debug for Chart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Chart({} panels)", self.panels.len())
    }
}
