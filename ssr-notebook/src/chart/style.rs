//! What a user can choose about a chart's look: its colours, lines, markers, legend, font and size.

use super::look::{Dash, Shape, rgb};
use super::{Chart, GREY, Series};

/// Where the legend stands.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Legend {
    Right,
    Below,
    /// In a corner of the first panel.
    Inside {
        is_top: bool,
        is_left: bool,
    },
    Hidden,
}

const PLACES: [(&str, Legend); 7] = [
    ("below", Legend::Below),
    ("right", Legend::Right),
    (
        "top left",
        Legend::Inside {
            is_top: true,
            is_left: true,
        },
    ),
    (
        "top right",
        Legend::Inside {
            is_top: true,
            is_left: false,
        },
    ),
    (
        "bottom left",
        Legend::Inside {
            is_top: false,
            is_left: true,
        },
    ),
    (
        "bottom right",
        Legend::Inside {
            is_top: false,
            is_left: false,
        },
    ),
    ("none", Legend::Hidden),
];

/// The choices that hold for the whole chart. Each is `None` until it is made.
#[derive(Clone, Default)]
pub(crate) struct Style {
    /// The width and the height, in millimetres.
    pub size: Option<(f64, f64)>,
    pub font: Option<String>,
    pub font_points: Option<f64>,
    pub dots_per_inch: Option<usize>,
    pub legend: Option<Legend>,
}

/// The choice with this name, or a message that lists the names.
fn chosen<T: Copy>(what: &str, name: &str, choices: &[(&str, T)]) -> Result<T, String> {
    let found = choices
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name.trim()));
    found.map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
        format!(
            "there is no {what} {name:?}: choose from {}",
            names.join(", ")
        )
    })
}

impl Chart {
    /// The chart with a change, or else with the reason why it cannot be made. That shows when the chart is displayed or
    /// saved, so these calls need no `?`.
    pub(super) fn trying(&self, change: impl FnOnce(&mut Self) -> Result<(), String>) -> Self {
        let mut chart = self.clone();
        if let Err(fault) = change(&mut chart) {
            chart.subtitle = format!("Error: {}", chart.fault.get_or_insert(fault));
        }
        chart
    }

    /// The names in the legend, in order.
    fn legend_names(&self, applies: fn(&Series) -> bool) -> Vec<&str> {
        let mut names = Vec::new();
        for series in self
            .series()
            .filter(|series| applies(series) && !series.name.is_empty())
        {
            names.extend((!names.contains(&series.name.as_str())).then_some(series.name.as_str()));
        }
        names
    }

    /// Gives the choices to the entries of the legend in order. A series with no entry goes with the first entry of its colour.
    fn each_entry<T: Copy>(
        &mut self,
        what: &str,
        choices: &[T],
        applies: fn(&Series) -> bool,
        give: fn(&mut Series, T),
    ) -> Result<(), String> {
        let mut entries: Vec<(String, usize)> = Vec::new();
        // After the entries of the legend come the other series, and last the grey guides.
        let mut all = Vec::from_iter(self.series().filter(|series| applies(series)));
        all.sort_by_key(|series| series.name.is_empty().then_some(series.colour == GREY));
        for series in all {
            let is_known = |(name, colour): &(String, usize)| match series.name.is_empty() {
                true => *colour == series.colour,
                false => *name == series.name,
            };
            if !entries.iter().any(is_known) {
                entries.push((series.name.clone(), series.colour));
            }
        }
        if choices.len() > entries.len() {
            return Err(format!(
                "{} {what} are given, but the chart has only {} to give them to: give fewer. Its \
                 legend has {:?}",
                choices.len(),
                entries.len(),
                self.legend_names(applies)
            ));
        }
        for series in self
            .panels
            .iter_mut()
            .flat_map(|panel| &mut panel.series)
            .filter(|series| applies(series))
        {
            let by_name = entries
                .iter()
                .position(|(name, _)| !name.is_empty() && *name == series.name);
            let place = by_name.or_else(|| {
                entries
                    .iter()
                    .position(|(_, colour)| *colour == series.colour)
            });
            if let Some(&choice) = place.and_then(|place| choices.get(place)) {
                give(series, choice);
            }
        }
        Ok(())
    }

    /// With these colours for the entries of the legend, in order. A colour is a name such as `"black"` or `"steelblue"`,
    /// or a code such as `"#0072b2"`.
    ///
    /// ```
    /// # use ssr_notebook::prelude::*;
    /// let chart = Chart::new("", "hours", "share").curve("old", 0.0, 5.0, |t| (-t).exp()).curve("new", 0.0, 5.0, |t| (-t / 2.0).exp());
    /// let styled = chart.colours(&["black", "#0072b2"]).line_types(&["solid", "dotted"]).rename("new", "New alloy").legend("top right");
    /// assert!(styled.to_svg().contains("New alloy"));
    /// ```
    pub fn colours(&self, colours: &[&str]) -> Self {
        self.trying(|chart| {
            let parsed = colours
                .iter()
                .map(|name| rgb(name))
                .collect::<Result<Vec<_>, _>>()?;
            chart.each_entry(
                "colours",
                &parsed,
                |_| true,
                |series, colour| series.look.colour = Some(colour),
            )
        })
    }

    /// With these types for the lines of the legend, in order: `"solid"`, `"dashed"`, `"dotted"` or `"dash-dot"`.
    /// See [`Chart::colours`] for an example.
    pub fn line_types(&self, types: &[&str]) -> Self {
        self.trying(|chart| {
            let parsed = types
                .iter()
                .map(|name| chosen("line type", name, &Dash::ALL))
                .collect::<Result<Vec<_>, _>>()?;
            chart.each_entry("line types", &parsed, Series::is_line, |series, dash| {
                series.look.dash = Some(dash)
            })
        })
    }

    /// With these shapes for the markers of the legend, in order: `"circle"`, `"square"`, `"triangle"` or `"diamond"`, each
    /// perhaps after `"open "`.
    ///
    /// ```
    /// # use ssr_notebook::prelude::*;
    /// let chart = Chart::new("", "load", "hours").points("dry", &[(1.0, 900.0)]).points("wet", &[(1.0, 400.0)]);
    /// assert!(chart.markers(&["circle", "open square"]).to_plotly().to_json().contains("square-open"));
    /// ```
    pub fn markers(&self, shapes: &[&str]) -> Self {
        let parse = |name: &&str| {
            let shape = name.strip_prefix("open ");
            let found = chosen("marker", shape.unwrap_or(name), &Shape::ALL);
            Ok((
                found.map_err(|fault| fault + ", each perhaps after \"open \"")?,
                shape.is_some(),
            ))
        };
        self.trying(|chart| {
            let parsed = shapes
                .iter()
                .map(parse)
                .collect::<Result<Vec<_>, String>>()?;
            chart.each_entry(
                "markers",
                &parsed,
                Series::is_markers,
                |series, (shape, is_open)| {
                    (series.look.shape, series.look.is_open) = (Some(shape), Some(is_open));
                },
            )
        })
    }

    /// With other words for an entry of the legend. Empty words take the entry out. See [`Chart::colours`] for an example.
    pub fn rename(&self, entry: &str, words: &str) -> Self {
        self.trying(|chart| {
            let names = self.legend_names(|_| true);
            if !names.contains(&entry) {
                return Err(format!(
                    "the legend has no entry {entry:?}: choose from {names:?}"
                ));
            }
            let all = chart.panels.iter_mut().flat_map(|panel| &mut panel.series);
            all.filter(|series| series.name == entry)
                .for_each(|series| series.name = words.into());
            Ok(())
        })
    }

    /// With the legend `"below"` or to the `"right"`, in a corner such as `"top right"` or `"bottom left"`, or with `"none"`.
    /// See [`Chart::colours`] for an example.
    pub fn legend(&self, place: &str) -> Self {
        self.trying(|chart| {
            chart.style.legend = Some(chosen("place for a legend", place, &PLACES)?);
            chart.parts.iter_mut().for_each(|part| part.legend = None);
            Ok(())
        })
    }

    /// With this width and height on paper, in millimetres. A notebook then shows the figure as it will be saved. A column
    /// of a journal is about 85 mm wide, and a page 170 mm.
    ///
    /// ```
    /// # use ssr_notebook::prelude::*;
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let path = folder.path().join("figure.png");
    /// let chart = datasets::jute_fibres().sample("10 mm")?.plot();
    /// chart.size_mm(85.0, 60.0).font("serif").font_size(9.0).dpi(600).save(path)?;
    /// # Ok::<(), Error>(())
    /// ```
    pub fn size_mm(&self, width: f64, height: f64) -> Self {
        self.trying(|chart| {
            if ![width, height]
                .iter()
                .all(|side| (20.0..=1200.0).contains(side))
            {
                return Err(format!(
                    "a figure cannot be {width} by {height} mm: give sides from 20 to 1200, in \
                     millimetres"
                ));
            }
            chart.style.size = Some((width, height));
            Ok(())
        })
    }

    /// With this font: `"serif"`, `"sans-serif"`, or the name of one that is installed. See [`Chart::size_mm`] for an example.
    pub fn font(&self, name: &str) -> Self {
        self.trying(|chart| {
            if name.is_empty()
                || !name
                    .chars()
                    .all(|c| c.is_alphanumeric() || " -_.".contains(c))
            {
                return Err(format!(
                    "{name:?} is not the name of a font: give one such as \"serif\" or \"Arial\""
                ));
            }
            chart.style.font = Some(name.into());
            Ok(())
        })
    }

    /// With text of this size in a saved figure, in points. It is 8 by default. See [`Chart::size_mm`] for an example.
    pub fn font_size(&self, points: f64) -> Self {
        self.trying(|chart| {
            if !(4.0..=72.0).contains(&points) {
                return Err(format!(
                    "text cannot be {points} points: give a size from 4 to 72"
                ));
            }
            chart.style.font_points = Some(points);
            Ok(())
        })
    }

    /// With this many dots to the inch in a saved PNG. It is 300 by default. See [`Chart::size_mm`] for an example.
    pub fn dpi(&self, dots_per_inch: usize) -> Self {
        self.trying(|chart| {
            if !(30..=2400).contains(&dots_per_inch) {
                return Err(format!(
                    "a picture cannot have {dots_per_inch} dots to the inch: give from 30 to 2400"
                ));
            }
            chart.style.dots_per_inch = Some(dots_per_inch);
            Ok(())
        })
    }
}
