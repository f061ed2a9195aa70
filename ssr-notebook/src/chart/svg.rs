//! A chart as SVG, for front ends without plotly. Its colours suit light and dark pages alike.

use super::{Chart, INK, LABEL_INK, Mark, Panel, RULE, Series};
use crate::escape::markup;

const WIDTH: f64 = 860.0;
/// About the width of a character.
const LETTER: f64 = 6.6;

fn text(x: f64, y: f64, attributes: &str, content: &str) -> String {
    if content.is_empty() {
        String::new()
    } else {
        format!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{}</text>\n",
            markup(content)
        )
    }
}

fn width_of<'a>(labels: impl Iterator<Item = &'a String>) -> f64 {
    (LETTER * labels.map(|label| label.chars().count()).max().unwrap_or(0) as f64).min(0.38 * WIDTH)
}

/// A series through these pixel positions.
fn path(series: &Series, pixels: impl Iterator<Item = (f64, f64)>) -> String {
    let (mut data, mut broken, paint, size) = (String::new(), true, series.paint(), series.size());
    for (x, y) in pixels {
        let finite = x.is_finite() && y.is_finite();
        let at = format!("{:.1} {:.1}", x.clamp(-1e5, 1e5), y.clamp(-1e5, 1e5));
        data += &match series.mark {
            _ if !finite => String::new(),
            Mark::Rings => format!("M{at}m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0"),
            Mark::Halo => format!("M{at}m-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0"),
            Mark::Dots | Mark::Cloud => format!("M{at}h0"),
            _ => format!("{}{at}", if broken { 'M' } else { 'L' }),
        };
        broken = !finite;
    }
    let style = match series.mark {
        Mark::Area | Mark::Box => format!("fill=\"{paint}\""),
        Mark::Rings | Mark::Halo => format!("fill=\"none\" stroke=\"{paint}\""),
        Mark::Dots | Mark::Cloud => {
            format!("stroke=\"{paint}\" stroke-width=\"{size}\" stroke-linecap=\"round\"")
        }
        _ => {
            let dash = if series.is_dashed() {
                " stroke-dasharray=\"6 4\""
            } else {
                ""
            };
            format!(
                "fill=\"none\" stroke=\"{paint}\" stroke-width=\"{size}\" \
                 stroke-linejoin=\"round\"{dash}"
            )
        }
    };
    format!("<path d=\"{data}\" {style}/>\n")
}

fn legend_entry(series: &Series, x: f64, y: f64) -> String {
    let key: &[(f64, f64)] = match series.mark {
        Mark::Area | Mark::Box => &[(0.0, -5.0), (22.0, -5.0), (22.0, 5.0), (0.0, 5.0)],
        _ if series.is_markers() => &[(11.0, 0.0)],
        _ => &[(0.0, 0.0), (22.0, 0.0)],
    };
    path(series, key.iter().map(|(dx, dy)| (x + dx, y + dy)))
        + &text(x + 28.0, y + 4.0, "", &series.name)
}

impl Chart {
    /// The chart as an SVG picture. A slider is shown at its middle position.
    pub fn to_svg(&self) -> String {
        let (panels, mut legend) = (self.drawn_panels(), Vec::<&Series>::new());
        for series in panels
            .iter()
            .flat_map(|panel| &panel.series)
            .filter(|series| self.is_visible(series))
        {
            if !series.name.is_empty() && legend.iter().all(|known| known.name != series.name) {
                legend.push(series);
            }
        }
        let right = WIDTH
            - if legend.is_empty() {
                0.0
            } else {
                36.0 + width_of(legend.iter().map(|series| &series.name))
            };
        let top = 66.0 + self.head();
        let height = top + (self.rows() as f64 * self.row_height()).max(19.0 * legend.len() as f64);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
             viewBox=\"0 0 {WIDTH} {height}\" font-family=\"Helvetica,Arial,sans-serif\" \
             font-size=\"12\" fill=\"{INK}\" role=\"img\">\n<title>{}</title>\n",
            markup(&self.title)
        );
        let position = self
            .slider
            .as_ref()
            .map(|slider| format!("{} = {}; ", slider.label, slider.steps[slider.start()].0));
        svg += &text(8.0, 22.0, "font-size=\"16\"", &self.title);
        svg += &text(
            8.0,
            40.0,
            "",
            &(position.unwrap_or_default() + &self.subtitle),
        );
        let size = (right / self.columns as f64, self.row_height());
        for (i, panel) in panels.iter().enumerate() {
            svg += &self.panel(
                panel,
                (
                    (i % self.columns) as f64 * size.0,
                    top + (i / self.columns) as f64 * size.1,
                ),
                size,
            );
        }
        svg.extend(
            legend
                .iter()
                .enumerate()
                .map(|(i, series)| legend_entry(series, right, top + 8.0 + 19.0 * i as f64)),
        );
        svg + "</svg>"
    }

    fn panel(&self, panel: &Panel, (edge, top): (f64, f64), size: (f64, f64)) -> String {
        let (x, y) = panel.extents();
        let slanted = width_of(panel.x.ticks.iter().map(|tick| &tick.1))
            * panel.x.ticks.len() as f64
            > 0.8 * size.0;
        let height = size.1
            - if panel.x.label.is_empty() { 34.0 } else { 60.0 }
            - if slanted { 24.0 } else { 0.0 };
        let y_marks = panel.y.marks(y, (height / 40.0).max(3.0).round());
        let left = edge + 28.0 + width_of(y_marks.iter().map(|mark| &mark.1)).max(5.0 * LETTER);
        let (width, bottom) = ((edge + size.0 - 16.0 - left).max(40.0), top + height);
        let (mut svg, mut rules) = (text(left, top - 6.0, "", &panel.title), String::new());
        for (value, label) in panel.x.marks(x, (width / 65.0).max(3.0).round()) {
            let at = left + width * x.share(value);
            rules += &format!("M{at:.1} {top}V{bottom}");
            let slant = format!(
                "text-anchor=\"end\" font-size=\"10\" transform=\"rotate(-35 {at:.1} {})\"",
                bottom + 12.0
            );
            svg += &text(
                at,
                bottom + 16.0,
                if slanted {
                    &slant
                } else {
                    "text-anchor=\"middle\""
                },
                &label,
            );
        }
        for (value, label) in y_marks {
            let at = bottom - height * y.share(value);
            rules += &format!("M{left:.1} {at:.1}h{width:.1}");
            svg += &text(left - 6.0, at + 4.0, "text-anchor=\"end\"", &label);
        }
        svg += &text(
            left + 0.5 * width,
            top + size.1 - 24.0,
            "text-anchor=\"middle\" font-size=\"13\"",
            &panel.x.label,
        );
        let turn = format!(
            "text-anchor=\"middle\" font-size=\"13\" transform=\"translate({:.1} {:.1}) \
             rotate(-90)\"",
            edge + 16.0,
            top + 0.5 * height
        );
        svg += &text(0.0, 0.0, &turn, &panel.y.label);
        // A nested element clips the series, and needs no id that two charts on a page could share.
        svg += &format!(
            "<path d=\"{rules}\" stroke=\"{RULE}\"/>\n<svg x=\"{left:.1}\" y=\"{top}\" \
             width=\"{width:.1}\" height=\"{height}\">\n"
        );
        for series in panel.series.iter().filter(|series| self.is_visible(series)) {
            svg += &path(
                series,
                series
                    .points
                    .iter()
                    .map(|point| (width * x.share(point.0), height * (1.0 - y.share(point.1)))),
            );
        }
        for (across, up, label) in &panel.labels {
            let at = (
                width * x.share(*across),
                height * (1.0 - y.share(*up)) + 4.0,
            );
            svg += &text(
                at.0,
                at.1,
                &format!("text-anchor=\"middle\" fill=\"{LABEL_INK}\""),
                label,
            );
        }
        svg + "</svg>\n"
    }
}
