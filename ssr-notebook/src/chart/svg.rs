//! A chart as SVG. For a screen its text is grey, to suit light and dark pages alike. For paper it is black, the axes are
//! drawn, and the series differ in more than their colour.
//!
//! Lengths are in units of which the text is 12 high. On a screen those are pixels.

use super::arrangement::{Area, Part};
use super::look::Shape;
use super::print::{SANS_SERIF, SERIF};
use super::style::Legend;
use super::{Chart, INK, LABEL_INK, MOST_POINTS, Mark, Panel, RULE, Series};
use crate::escape::markup;
use crate::{Error, ErrorKind, Result};

const SCREEN_WIDTH: f64 = 860.0;
const PAPER_WIDTH_MM: f64 = 170.0;
const USUAL_POINTS: f64 = 8.0;
const MM_TO_THE_POINT: f64 = 25.4 / 72.0;
/// A figure on paper keeps this many points, where a screen's are thinned to keep a notebook small.
const MOST_POINTS_ON_PAPER: usize = 200_000;
/// The height of a line of the legend, and the width of its key with the gap after it.
const LEGEND_LINE: f64 = 17.0;
const KEY: f64 = 28.0;
const LEAST_PANEL: f64 = 30.0;

/// About how wide a character is, beside an average letter. The font is not known until the picture is shown.
fn relative_width(character: char) -> f64 {
    match character {
        '%' | 'm' | 'w' | 'M' | 'W' => 1.6,
        'A'..='Z' | '0'..='9' => 1.15,
        'i' | 'l' | 'j' | '.' | ',' | ' ' => 0.6,
        _ => 1.0,
    }
}

struct Canvas {
    svg: String,
    is_paper: bool,
    /// About the width of a character.
    letter: f64,
    /// Whether the labels have left some panel no room.
    is_cramped: bool,
}

impl Canvas {
    fn text(&mut self, (x, y): (f64, f64), attributes: &str, content: &str) {
        if !content.is_empty() {
            self.svg += &format!(
                "<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{}</text>\n",
                markup(content)
            );
        }
    }

    fn width_of<'a>(&self, labels: impl Iterator<Item = &'a String>) -> f64 {
        let letters = |label: &String| label.chars().map(relative_width).sum::<f64>();
        self.letter * labels.map(letters).fold(0.0, f64::max)
    }

    /// The attribute that makes a text small enough for its room, if it needs one.
    fn fitting(&self, content: &String, room: f64) -> String {
        let size = 12.0 * room / self.width_of([content].into_iter());
        if size < 12.0 {
            format!(" font-size=\"{size:.1}\"")
        } else {
            String::new()
        }
    }

    /// Writes a text from the top of an area, on as many lines as it needs, and takes those from the area.
    fn paragraph(&mut self, area: &mut Area, size: f64, content: &str) {
        let room = (area.width - 12.0) / (self.letter * size / 12.0);
        for line in super::wrapped(content, room as usize)
            .iter()
            .filter(|line| !line.is_empty())
        {
            (area.top, area.height) = (area.top + 1.35 * size, area.height - 1.35 * size);
            self.text(
                (area.left + 6.0, area.top - 0.2 * size),
                &format!("font-size=\"{size}\""),
                line.trim_end(),
            );
        }
    }

    /// Draws a series through these positions.
    fn series(&mut self, series: &Series, positions: impl Iterator<Item = (f64, f64)>) {
        let (paint, size) = (
            series.paint(),
            series.size() * if self.is_paper { 0.75 } else { 1.0 },
        );
        // A line of no length with round ends is the shortest way to write a dot, but not every printer draws it.
        let is_dot = series.is_markers()
            && series.shape() == Shape::Circle
            && !series.is_open()
            && !self.is_paper;
        let marker = if is_dot {
            "h0".into()
        } else {
            series.shape().outline(size / 2.0)
        };
        let (mut data, mut is_broken) = (String::new(), true);
        for (x, y) in positions {
            let is_finite = x.is_finite() && y.is_finite();
            if is_finite {
                data.push(if is_broken || series.is_markers() {
                    'M'
                } else {
                    'L'
                });
                data += &format!("{:.1} {:.1}", x.clamp(-1e5, 1e5), y.clamp(-1e5, 1e5));
                data += if series.is_markers() { &marker } else { "" };
            }
            is_broken = !is_finite;
        }
        let style = if is_dot {
            format!("stroke=\"{paint}\" stroke-width=\"{size}\" stroke-linecap=\"round\"")
        } else if series.is_markers() && series.is_open() {
            format!("fill=\"none\" stroke=\"{paint}\"")
        } else if !series.is_line() {
            format!("fill=\"{paint}\"")
        } else {
            let dash = series
                .dash()
                .pattern()
                .map(|pattern| format!(" stroke-dasharray=\"{pattern}\""));
            format!(
                "fill=\"none\" stroke=\"{paint}\" stroke-width=\"{size}\" \
                 stroke-linejoin=\"round\"{}",
                dash.unwrap_or_default()
            )
        };
        self.svg += &format!("<path d=\"{data}\" {style}/>\n");
    }

    fn legend_entry(&mut self, series: &Series, (x, y): (f64, f64)) {
        let key: &[(f64, f64)] = match series.mark {
            Mark::Area | Mark::Box => &[(0.0, -5.0), (22.0, -5.0), (22.0, 5.0), (0.0, 5.0)],
            _ if series.is_markers() => &[(11.0, 0.0)],
            _ => &[(0.0, 0.0), (22.0, 0.0)],
        };
        self.series(series, key.iter().map(|(dx, dy)| (x + dx, y + dy)));
        self.text((x + KEY, y + 4.0), "", &series.name);
    }

    /// Draws the entries in columns of one width, from a top left corner.
    fn legend(&mut self, entries: &[&Series], (left, top): (f64, f64), columns: usize, width: f64) {
        for (i, series) in entries.iter().enumerate() {
            self.legend_entry(
                series,
                (
                    left + width * (i % columns) as f64,
                    top + LEGEND_LINE * (0.5 + (i / columns) as f64),
                ),
            );
        }
    }

    /// Draws one of a figure's charts, with its title and its legend.
    fn part(&mut self, part: &Part, panels: &[Panel], mut area: Area) {
        self.paragraph(
            &mut area,
            if self.is_paper { 13.0 } else { 16.0 },
            &part.title,
        );
        self.paragraph(&mut area, 12.0, &part.subtitle);
        let entries = legend_entries(&panels[part.panels.clone()]);
        let entry_width = KEY + 8.0 + self.width_of(entries.iter().map(|series| &series.name));
        let usual = if self.is_paper || part.area.width < 1.0 {
            Legend::Below
        } else {
            Legend::Right
        };
        let place = if entries.is_empty() {
            Legend::Hidden
        } else {
            part.legend.unwrap_or(usual)
        };
        if place == Legend::Right {
            area.width -= entry_width.min(0.42 * area.width);
            self.legend(&entries, (area.left + area.width, area.top + 10.0), 1, 0.0);
        } else if place == Legend::Below {
            let columns = (((area.width - 8.0) / entry_width) as usize).clamp(1, entries.len());
            area.height -= LEGEND_LINE * entries.len().div_ceil(columns) as f64 + 2.0;
            let margin = (0.5 * (area.width - columns as f64 * entry_width)).max(4.0);
            self.legend(
                &entries,
                (area.left + margin, area.top + area.height),
                columns,
                entry_width,
            );
        }
        let plots: Vec<Area> = part
            .panels
            .clone()
            .map(|i| self.panel(&panels[i], area.part(part.cell(i))))
            .collect();
        if let Legend::Inside { is_top, is_left } = place {
            let (plot, height) = (plots[0], LEGEND_LINE * entries.len() as f64);
            let left = if is_left {
                plot.left + 8.0
            } else {
                plot.left + plot.width - entry_width
            };
            let top = if is_top {
                plot.top + 2.0
            } else {
                plot.top + plot.height - height - 4.0
            };
            self.legend(&entries, (left, top), 1, 0.0);
        }
    }

    /// Draws a panel with its axes, and gives the area between those.
    fn panel(&mut self, panel: &Panel, cell: Area) -> Area {
        let (x, y) = panel.extents();
        let longest_tick = self.width_of(panel.x.ticks.iter().map(|tick| &tick.1));
        let is_slanted = longest_tick * panel.x.ticks.len() as f64 > 0.8 * cell.width;
        let top = cell.top + if panel.title.is_empty() { 10.0 } else { 24.0 };
        let foot = if panel.x.label.is_empty() { 24.0 } else { 42.0 }
            + if is_slanted { 0.45 * longest_tick } else { 0.0 };
        let height = cell.top + cell.height - foot - top;
        let y_marks = panel.y.marks(y, (height / 32.0).max(3.0).round());
        let y_label_room = if panel.y.label.is_empty() { 12.0 } else { 28.0 };
        let left = cell.left
            + y_label_room
            + self
                .width_of(y_marks.iter().map(|mark| &mark.1))
                .max(2.0 * self.letter);
        let width = cell.left + cell.width - 16.0 - left;
        self.is_cramped |= width.min(height) < LEAST_PANEL;
        let (width, height) = (width.max(LEAST_PANEL), height.max(LEAST_PANEL));
        let (bottom, mut rules) = (top + height, String::new());
        self.text(
            (left, top - 7.0),
            &self.fitting(&panel.title, width + 12.0),
            &panel.title,
        );
        for (value, label) in panel.x.marks(x, (width / 48.0).max(3.0).round()) {
            let at = left + width * x.share(value);
            rules += &format!(
                "M{at:.1} {bottom:.1}v{:.1}",
                if self.is_paper { 4.0 } else { -height }
            );
            let slant = format!(
                "text-anchor=\"end\" font-size=\"10\" transform=\"rotate(-35 {at:.1} {:.1})\"",
                bottom + 12.0
            );
            self.text(
                (at, bottom + 17.0),
                if is_slanted {
                    &slant
                } else {
                    "text-anchor=\"middle\""
                },
                &label,
            );
        }
        for (value, label) in y_marks {
            let at = bottom - height * y.share(value);
            rules += &format!(
                "M{left:.1} {at:.1}h{:.1}",
                if self.is_paper { -4.0 } else { width }
            );
            self.text((left - 7.0, at + 4.0), "text-anchor=\"end\"", &label);
        }
        let centred = "text-anchor=\"middle\"";
        self.text(
            (left + 0.5 * width, bottom + foot - 7.0),
            &(centred.to_owned() + &self.fitting(&panel.x.label, width + 28.0)),
            &panel.x.label,
        );
        let turn = format!(
            "{centred} transform=\"translate({:.1} {:.1}) rotate(-90)\"",
            cell.left + 15.0,
            top + 0.5 * height
        );
        self.text(
            (0.0, 0.0),
            &(turn + &self.fitting(&panel.y.label, height + 20.0)),
            &panel.y.label,
        );
        if self.is_paper && !panel.x.is_hidden {
            rules += &format!("M{left:.1} {top:.1}V{bottom:.1}h{width:.1}");
        }
        // A nested element clips the series, and needs no id that two charts on a page could share.
        self.svg += &format!(
            "<path d=\"{rules}\" fill=\"none\" stroke=\"{}\"/>\n<svg x=\"{left:.1}\" \
             y=\"{top:.1}\" width=\"{width:.1}\" height=\"{height:.1}\">\n",
            if self.is_paper {
                "black\" stroke-width=\"0.8"
            } else {
                RULE
            }
        );
        let position =
            |across: f64, up: f64| (width * x.share(across), height * (1.0 - y.share(up)));
        for series in &panel.series {
            self.series(
                series,
                series.points.iter().map(|point| position(point.0, point.1)),
            );
        }
        for (across, up, label) in &panel.labels {
            let (across, up) = position(*across, *up);
            self.text(
                (across, up + 4.0),
                &format!("{centred} fill=\"{LABEL_INK}\""),
                label,
            );
        }
        self.svg += "</svg>\n";
        for (across, up, note) in panel
            .notes
            .iter()
            .filter(|(across, up, _)| !panel.x.excludes(*across) && !panel.y.excludes(*up))
        {
            let (across, up) = position(*across, *up);
            self.text((left + across, top + up + 4.0), centred, note);
        }
        Area {
            left,
            top,
            width,
            height,
        }
    }
}

/// The first series of each name.
fn legend_entries(panels: &[Panel]) -> Vec<&Series> {
    let mut entries: Vec<&Series> = Vec::new();
    for series in panels.iter().flat_map(|panel| &panel.series) {
        if !series.name.is_empty() && entries.iter().all(|known| known.name != series.name) {
            entries.push(series);
        }
    }
    entries
}

impl Chart {
    /// The chart as an SVG picture for a screen. A slider is shown at its middle position.
    ///
    /// ```
    /// # use ssr_notebook::prelude::*;
    /// let picture = datasets::jute_fibres().plot().to_svg();
    /// assert!(picture.starts_with("<svg"));
    /// ```
    pub fn to_svg(&self) -> String {
        let panels = self.shown_panels(MOST_POINTS);
        let height = self.natural_height(&panels);
        let size = format!("width=\"{SCREEN_WIDTH}\" height=\"{height}\"");
        self.drawn(&panels, false, (SCREEN_WIDTH, height), &size)
            .svg
    }

    /// The chart as it is saved: an SVG picture with a size in millimetres and black text, which can be read in grey.
    /// See [`Chart::beside`] for an example.
    ///
    /// # Errors
    /// If a colour, an entry of the legend or another choice does not exist, or the figure is too small for its labels.
    pub fn to_figure_svg(&self) -> Result<String> {
        self.check()?;
        let mut panels = self.shown_panels(MOST_POINTS_ON_PAPER);
        panels.iter_mut().for_each(Panel::distinguish_in_grey);
        let unit = self.style.font_points.unwrap_or(USUAL_POINTS) * MM_TO_THE_POINT / 12.0;
        let natural = || {
            (
                PAPER_WIDTH_MM,
                (self.natural_height(&panels) * unit).round(),
            )
        };
        let (width, height) = self.style.size.unwrap_or_else(natural);
        let size = format!("width=\"{width}mm\" height=\"{height}mm\"");
        let canvas = self.drawn(&panels, true, (width / unit, height / unit), &size);
        if canvas.is_cramped {
            let message = format!(
                "at {width} by {height} mm the labels leave no room to draw: give a larger \
                 size_mm or a smaller font_size, or shorten the title or the legend"
            );
            return Err(Error::new(ErrorKind::InvalidInput, message));
        }
        Ok(canvas.svg)
    }

    /// The panels with the series that show at the slider's first position.
    fn shown_panels(&self, most_points: usize) -> Vec<Panel> {
        let mut panels = self.drawn_panels(most_points);
        panels
            .iter_mut()
            .for_each(|panel| panel.series.retain(|series| self.is_visible(series)));
        panels
    }

    fn natural_height(&self, panels: &[Panel]) -> f64 {
        (44.0
            + self.head()
            + self
                .screen_height()
                .max(12.0 + LEGEND_LINE * legend_entries(panels).len() as f64))
        .round()
    }

    fn drawn(
        &self,
        panels: &[Panel],
        is_paper: bool,
        (width, height): (f64, f64),
        size: &str,
    ) -> Canvas {
        let fonts = match self.style.font.as_deref() {
            None | Some("sans-serif") => format!("{},sans-serif", SANS_SERIF.join(",")),
            Some("serif") => format!("{},serif", SERIF.join(",")),
            Some(name) => format!("'{name}'"),
        };
        let mut canvas = Canvas {
            svg: String::new(),
            is_paper,
            letter: 6.8,
            is_cramped: false,
        };
        canvas.svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} viewBox=\"0 0 {width:.2} \
             {height:.2}\" font-family=\"{fonts}\" font-size=\"12\" fill=\"{}\" \
             role=\"img\">\n<title>{}</title>\n",
            if is_paper { "black" } else { INK },
            markup(&self.title)
        );
        if is_paper {
            canvas.svg += "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n";
        }
        let mut area = Area {
            left: 0.0,
            top: 2.0,
            width,
            height: height - 2.0,
        };
        let mut parts = self.all_parts();
        if let Some(slider) = &self.slider {
            parts[0].subtitle = format!(
                "{} = {}; {}",
                slider.label,
                slider.steps[slider.start()].0,
                self.subtitle
            );
        } else if !self.parts.is_empty() {
            canvas.paragraph(&mut area, 16.0, &self.title);
            canvas.paragraph(&mut area, 12.0, &self.subtitle);
        }
        for part in parts {
            let share = area.part(part.area);
            canvas.part(
                &Part {
                    legend: part.legend.or(self.style.legend),
                    ..part
                },
                panels,
                share,
            );
        }
        canvas.svg += "</svg>";
        canvas
    }
}
