//! Bar charts of which inputs, or which parts, matter most.

use super::{Charted, GAP};
use crate::chart::{Mark, Panel};
use crate::{Chart, DesignFit, Importance, PartImportance};

/// A chart has bars for at most this many names.
const MOST_NAMES: usize = 15;

/// For each name a group of level bars, one from each series, with the first name at the top.
fn bars(
    title: &str,
    label: &str,
    names: Vec<String>,
    series: &[(&str, Vec<Option<f64>>)],
) -> Chart {
    const GROUP_HEIGHT: f64 = 0.7;
    let shown = names.len().min(MOST_NAMES);
    let mut panel = Panel::new(label, "");
    panel.y.name_positions(names[..shown].iter().rev().cloned());
    panel.y.listed = true;
    let height = GROUP_HEIGHT / series.len() as f64;
    let mut longest: f64 = 0.0;
    for (colour, (name, lengths)) in series.iter().enumerate() {
        let mut outline = Vec::new();
        for (place, length) in lengths[..shown].iter().enumerate() {
            let top = (shown - 1 - place) as f64 + 0.5 * GROUP_HEIGHT - colour as f64 * height;
            let corners = |x: f64| {
                [
                    (0.0, top),
                    (x, top),
                    (x, top - height),
                    (0.0, top - height),
                    (0.0, top),
                    GAP,
                ]
            };
            outline.extend(length.iter().copied().flat_map(corners));
            longest = longest.max(length.unwrap_or(0.0));
        }
        panel.add(
            if series.len() > 1 { name } else { "" },
            Mark::Area,
            colour,
            outline,
        );
    }
    panel.x.range = Some((0.0, (1.1 * longest).min(1.0)));
    let chart = Chart::of(title, vec![panel]);
    match names.len() - shown {
        0 => chart,
        rest => chart.subtitled(&format!("The {rest} that matter least are not shown")),
    }
}

impl Charted for Importance {
    fn plot(&self) -> Chart {
        let doubts: Vec<Option<f64>> = self
            .inputs
            .iter()
            .map(|input| input.share_of_doubt)
            .collect();
        let mut series = vec![(
            "in causing failure",
            self.inputs.iter().map(|input| Some(input.share)).collect(),
        )];
        if doubts.iter().flatten().count() > 1 {
            series.push(("of the doubt that its sample leaves", doubts));
        }
        bars(
            "Which inputs matter",
            "share",
            self.inputs.iter().map(|input| input.name.clone()).collect(),
            &series,
        )
    }
}

/// The importance of the inputs. For the fit to their samples, use `plot_density` or `plot_qq`.
impl Charted for DesignFit {
    fn plot(&self) -> Chart {
        self.importance().map_or_else(
            |error| Chart::new(error.message(), "", ""),
            |found| found.plot(),
        )
    }
}

impl Charted for [PartImportance] {
    fn plot(&self) -> Chart {
        bars(
            "Importance of the parts",
            "share of the system's failures that a perfect part would prevent",
            self.iter().map(|part| part.name.clone()).collect(),
            &[("", self.iter().map(|part| Some(part.criticality)).collect())],
        )
    }
}
