//! A chart as a plotly figure.

use super::axis::{Axis, Extent, Scale};
use super::look::{Dash, Shape};
use super::style::Legend;
use super::{Chart, INK, LABEL_INK, MOST_POINTS, Panel, RULE, Series};
use crate::escape::markup;
use plotly::common::{
    Anchor, DashType, ExponentFormat, Fill, Font, HoverInfo, Line, Marker, MarkerSymbol, Mode,
    Orientation, Pad, Reference, Title, Visible,
};
use plotly::layout::{
    self, Annotation, AxisType, HoverMode, Margin, SliderCurrentValue, SliderMethod, SliderStep,
    TraceOrder,
};
use plotly::{Configuration, Layout, Plot, Scatter};
use serde_json::json;

const CLEAR: &str = "rgba(0,0,0,0)";

/// plotly cannot wrap text as its window narrows, so text is laid out for a chart of this many pixels.
const NARROW_WIDTH: usize = 480;
/// The height in pixels of a line of the title, and of the legend.
const TITLE_LINE: usize = 21;
const LEGEND_LINE: usize = 20;

/// The text as lines of markup that fit a narrow chart, given about how many pixels a letter takes.
fn wrapped(text: &str, letter_width: usize) -> Vec<String> {
    let lines = super::wrapped(text, NARROW_WIDTH / letter_width);
    lines.iter().map(|line| markup(line)).collect()
}

/// The height in pixels that the legend needs below a narrow chart.
fn legend_height(panels: &[Panel]) -> usize {
    let series = panels.iter().flat_map(|panel| &panel.series);
    // A slider shows one position's names at a time.
    let mut names: Vec<&str> = series
        .filter(|series| !series.name.is_empty() && series.step.unwrap_or(0) == 0)
        .map(|series| series.name.as_str())
        .collect();
    names.sort_unstable();
    names.dedup();
    let longest = names.iter().map(|name| name.chars().count()).max();
    let entry_width = 45 + 6 * longest.unwrap_or(0);
    LEGEND_LINE * names.len().div_ceil((NARROW_WIDTH / entry_width).max(1))
}

fn axis(axis: &Axis, extent: Extent, domain: [f64; 2], anchor: &str, marks: f64) -> layout::Axis {
    let mut drawn = layout::Axis::new()
        .title(Title::with_text(markup(&axis.label)).font(Font::new().size(13)))
        .type_(if axis.log {
            AxisType::Log
        } else {
            AxisType::Linear
        })
        .range(vec![extent.low, extent.high])
        .domain(&domain)
        .anchor(anchor)
        .grid_color(RULE)
        .zero_line(false)
        .exponent_format(ExponentFormat::SmallE)
        .auto_margin(true);
    if axis.is_hidden {
        return drawn.visible(false);
    }
    if axis.has_round_ticks() && axis.log {
        // plotly chooses these ticks anew at each zoom. Without a format it would write 20 as a small "2".
        // If it may have more than five, it crowds every digit from 1 to 9 into each decade.
        drawn = drawn.tick_format("~g").n_ticks((marks as usize).min(5));
    } else if !axis.has_round_ticks() {
        let (values, labels): (Vec<f64>, Vec<String>) = axis
            .marks(extent, marks)
            .into_iter()
            .map(|(value, label)| (value, markup(&label)))
            .unzip();
        drawn = drawn.tick_values(values).tick_text(labels);
    }
    drawn
}

type Trace = Box<Scatter<Option<f64>, Option<f64>>>;

/// Makes the pointer show each coordinate under its axis's name, and in the terms of that axis's labels.
fn with_hover(mut trace: Trace, series: &Series, panel: &Panel) -> Trace {
    let readings = |axis: &Axis, coordinate: fn(&(f64, f64)) -> f64| -> Vec<String> {
        let positions = series.points.iter().map(coordinate);
        positions.map(|at| markup(&axis.reading(at))).collect()
    };
    let (mut x_value, mut y_value) = ("%{x}", "%{y}");
    if panel.x.scale != Scale::Plain {
        trace = trace.text_array(readings(&panel.x, |point| point.0));
        x_value = "%{text}";
    }
    if panel.y.scale != Scale::Plain {
        trace = trace.hover_text_array(readings(&panel.y, |point| point.1));
        y_value = "%{hovertext}";
    }
    let line = |axis: &Axis, value: &str| match axis.label.as_str() {
        "" => value.to_owned(),
        // In a template, a percent sign may begin a blank.
        label => format!("{}: {value}", markup(label).replace('%', "&#37;")),
    };
    let unnamed = if series.name.is_empty() {
        "<extra></extra>"
    } else {
        ""
    };
    trace.hover_template(format!(
        "{}<br>{}{unnamed}",
        line(&panel.x, x_value),
        line(&panel.y, y_value)
    ))
}

fn trace(series: &Series, panel: &Panel, (x, y): (Extent, Extent)) -> Trace {
    let (xs, ys) = series
        .points
        .iter()
        .map(|point| (x.rounded(point.0), y.rounded(point.1)))
        .unzip();
    let (trace, paint) = (
        Scatter::new(xs, ys).name(markup(&series.name)),
        series.paint(),
    );
    if series.is_markers() {
        let symbol = match (series.shape(), series.is_open()) {
            (Shape::Circle, false) => MarkerSymbol::Circle,
            (Shape::Circle, true) => MarkerSymbol::CircleOpen,
            (Shape::Square, false) => MarkerSymbol::Square,
            (Shape::Square, true) => MarkerSymbol::SquareOpen,
            (Shape::Triangle, false) => MarkerSymbol::TriangleUp,
            (Shape::Triangle, true) => MarkerSymbol::TriangleUpOpen,
            (Shape::Diamond, false) => MarkerSymbol::Diamond,
            (Shape::Diamond, true) => MarkerSymbol::DiamondOpen,
        };
        return with_hover(trace, series, panel).mode(Mode::Markers).marker(
            Marker::new()
                .color(paint)
                .size(series.size() as usize)
                .symbol(symbol),
        );
    }
    let dash = match series.dash() {
        Dash::Solid => DashType::Solid,
        Dash::Dashed => DashType::Dash,
        Dash::Dotted => DashType::Dot,
        Dash::Alternating => DashType::DashDot,
    };
    let trace = trace.mode(Mode::Lines).line(
        Line::new()
            .color(paint.clone())
            .width(series.size())
            .dash(dash),
    );
    if series.is_filled() {
        trace
            .fill(Fill::ToSelf)
            .fill_color(paint)
            .hover_info(HoverInfo::Skip)
    } else if panel.x.is_hidden {
        trace.hover_info(HoverInfo::Skip)
    } else {
        with_hover(trace, series, panel)
    }
}

impl Chart {
    fn heading(&self, subtitle: &str) -> String {
        format!(
            "{}<br><span style=\"font-size:12px\">{}</span>",
            wrapped(&self.title, 8).join("<br>"),
            wrapped(subtitle, 6).join("<br>")
        )
    }

    /// The height in pixels above the panels, which must hold the longest heading of any position of the slider.
    fn top_margin(&self) -> usize {
        let steps = self.slider.iter().flat_map(|slider| &slider.steps);
        let subtitles = steps.map(|(_, subtitle)| subtitle).chain([&self.subtitle]);
        let breaks = subtitles.map(|subtitle| self.heading(subtitle).matches("<br>").count());
        55 + TITLE_LINE * breaks.max().unwrap_or(1) + self.head() as usize
    }

    /// The chart as a `plotly::Plot`, to restyle or extend. It follows the width of its page.
    pub fn to_plotly(&self) -> Plot {
        let mut plot = self.to_plotly_for_jupyter();
        plot.set_configuration(plot.configuration().clone().responsive(true));
        plot
    }

    /// JupyterLab resizes a chart itself. One that is also `responsive` takes the height of its
    /// container, which has none there, and so it collapses when it is next drawn.
    pub(crate) fn to_plotly_for_jupyter(&self) -> Plot {
        let (panels, mut plot, mut legend, mut titles) = (
            self.drawn_panels(MOST_POINTS),
            Plot::new(),
            Vec::new(),
            Vec::new(),
        );
        let height = self.screen_height() - 55.0;
        let top = self.top_margin();
        // The legend lies below the axis's label and the slider, where it takes none of the panels' width.
        let above_legend = if self.slider.is_some() { 135 } else { 55 };
        let foot = above_legend + legend_height(&panels) + 15;
        let mut layout = Layout::new()
            .title(
                Title::with_text(self.heading(&self.subtitle))
                    .font(Font::new().size(16))
                    .x(0.01)
                    .x_ref(Reference::Container)
                    .y(1.0)
                    .y_ref(Reference::Container)
                    .y_anchor(Anchor::Top)
                    .pad(Pad::new(22, 0, 0)),
            )
            .height(height as usize + top + foot)
            .margin(Margin::new().top(top).bottom(foot).left(60).right(20))
            .font(
                Font::new()
                    .color(INK)
                    .family(self.style.font.as_deref().unwrap_or("sans-serif"))
                    .size(12),
            )
            .paper_background_color(CLEAR)
            .plot_background_color(CLEAR)
            .hover_mode(HoverMode::Closest)
            .show_legend(self.style.legend != Some(Legend::Hidden));
        let x_slots = [
            Layout::x_axis,
            Layout::x_axis2,
            Layout::x_axis3,
            Layout::x_axis4,
            Layout::x_axis5,
            Layout::x_axis6,
            Layout::x_axis7,
            Layout::x_axis8,
        ];
        let y_slots = [
            Layout::y_axis,
            Layout::y_axis2,
            Layout::y_axis3,
            Layout::y_axis4,
            Layout::y_axis5,
            Layout::y_axis6,
            Layout::y_axis7,
            Layout::y_axis8,
        ];
        let parts = self.all_parts();
        let is_one_column = parts.len() == 1 && self.columns == 1;
        let (gap_x, gap_y) = (0.1, if is_one_column { 40.0 } else { 80.0 } / height);
        let span = |start: f64, length: f64, gap: f64| {
            [
                (start * (1.0 + gap)).max(0.0),
                ((start + length) * (1.0 + gap) - gap).min(1.0),
            ]
        };
        for (i, (panel, (set_x, set_y))) in panels
            .iter()
            .zip(x_slots.into_iter().zip(y_slots))
            .enumerate()
        {
            let [x_name, y_name] = ["x", "y"].map(|letter| {
                if i == 0 {
                    letter.into()
                } else {
                    format!("{letter}{}", i + 1)
                }
            });
            let part = parts
                .iter()
                .find(|part| part.panels.contains(&i))
                .unwrap_or(&parts[0]);
            let cell = part.area.part(part.cell(i));
            let (rows, columns, extents) = (1.0 / cell.height, 1.0 / cell.width, panel.extents());
            let (across, up) = (
                span(cell.left, cell.width, gap_x),
                span(1.0 - cell.top - cell.height, cell.height, gap_y),
            );
            let of_part =
                Some(part.title.as_str()).filter(|_| parts.len() > 1 && i == part.panels.start);
            let heading = Vec::from_iter(
                of_part
                    .into_iter()
                    .chain([panel.title.as_str()])
                    .filter(|text| !text.is_empty()),
            )
            .join(": ");
            layout = set_x(
                layout,
                axis(&panel.x, extents.0, across, &y_name, 9.0 / columns + 1.0),
            );
            // Ticks that we choose stay as they are in a zoom, so there are as many as can be read.
            let y_marks = if panel.y.has_round_ticks() {
                6.0
            } else {
                height / rows / 20.0
            };
            layout = set_y(layout, axis(&panel.y, extents.1, up, &x_name, y_marks));
            let title = Annotation::new()
                .text(markup(&heading))
                .x_ref("paper")
                .y_ref("paper")
                .show_arrow(false);
            titles.extend((!heading.is_empty()).then(|| {
                title
                    .x(across[0])
                    .y(up[1])
                    .x_anchor(Anchor::Left)
                    .y_anchor(Anchor::Bottom)
            }));
            titles.extend(panel.labels.iter().map(|(x, y, label)| {
                let placed = Annotation::new().x_ref(&x_name).y_ref(&y_name).x(*x).y(*y);
                placed
                    .text(markup(label))
                    .font(Font::new().color(LABEL_INK))
                    .show_arrow(false)
            }));
            titles.extend(panel.notes.iter().map(|(x, y, note)| {
                // plotly places a text on a logarithmic axis by its power of ten.
                let [x, y] = [(*x, &panel.x), (*y, &panel.y)]
                    .map(|(at, axis)| if axis.log { at.log10() } else { at });
                Annotation::new()
                    .x_ref(&x_name)
                    .y_ref(&y_name)
                    .x(x)
                    .y(y)
                    .text(markup(note))
                    .show_arrow(false)
            }));
            for series in &panel.series {
                let key = (&series.name, series.step);
                let trace = trace(series, panel, extents)
                    .x_axis(&x_name)
                    .y_axis(&y_name)
                    .legend_group(markup(&series.name));
                let visible = if self.is_visible(series) {
                    Visible::True
                } else {
                    Visible::False
                };
                plot.add_trace(
                    trace
                        .show_legend(!series.name.is_empty() && !legend.contains(&key))
                        .visible(visible),
                );
                legend.push(key);
            }
        }
        let placed = layout::Legend::new().trace_order(TraceOrder::Normal);
        let placed = match self.style.legend {
            Some(Legend::Right) => placed,
            Some(Legend::Inside { is_top, is_left }) => placed
                .x(if is_left { 0.01 } else { 0.99 })
                .x_anchor(if is_left { Anchor::Left } else { Anchor::Right })
                .y(if is_top { 0.99 } else { 0.01 })
                .y_anchor(if is_top { Anchor::Top } else { Anchor::Bottom }),
            _ => placed
                .orientation(Orientation::Horizontal)
                .x(0.0)
                .y(-(above_legend as f64) / height)
                .y_anchor(Anchor::Top),
        };
        plot.set_layout(
            layout
                .annotations(titles)
                .sliders(self.sliders(&panels))
                .legend(placed),
        );
        // Newer versions of plotly.js have a button that uploads the chart's data, unless told not to.
        plot.set_configuration(
            Configuration::new()
                .display_logo(false)
                .show_send_to_cloud(false),
        );
        plot
    }

    fn sliders(&self, panels: &[Panel]) -> Vec<layout::Slider> {
        let Some(slider) = &self.slider else {
            return Vec::new();
        };
        let step = |(i, (label, subtitle)): (usize, &(String, String))| {
            let visible: Vec<bool> = panels
                .iter()
                .flat_map(|panel| &panel.series)
                .map(|series| series.step.is_none_or(|step| step == i))
                .collect();
            let changes = json!([{ "visible": visible }, { "title.text": self.heading(subtitle) }]);
            SliderStep::new()
                .label(label)
                .method(SliderMethod::Update)
                .args(changes)
        };
        let caption = SliderCurrentValue::new().prefix(markup(&slider.label) + ": ");
        let steps = slider.steps.iter().enumerate().map(step).collect();
        vec![
            layout::Slider::new()
                .steps(steps)
                .active(slider.start() as i32)
                .current_value(caption)
                .pad(Pad::new(50, 0, 0)),
        ]
    }
}
