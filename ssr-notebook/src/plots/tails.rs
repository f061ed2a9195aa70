//! The tails of rival families, on which a bound rests and the data say little.

use super::fits::plotting_positions;
use super::{Charted, Points, graph, grid, role, value_label};
use crate::chart::{GREY, MOST_PANELS, Mark, Panel};
use crate::{Chart, Distribution, FamilySensitivity, Sample};

const MOST_FAMILIES: usize = 6;
/// The chart reaches down to this share of the units.
const FAR_TAIL: f64 = 1e-5;

/// The lower tail of a strength or a life, or the upper tail of a stress. In the legend, `suffix` follows each family's name.
fn tail_panel(sample: &Sample, fitted: &[Distribution], is_stress: bool, suffix: &str) -> Panel {
    let mut panel = Panel::new(
        &value_label(sample),
        if is_stress {
            "share above"
        } else {
            "share below"
        },
    );
    let share = |p: f64| if is_stress { 1.0 - p } else { p };
    let heights = grid(FAR_TAIL.ln(), 0.7_f64.ln(), 50);
    for (colour, distribution) in fitted.iter().enumerate() {
        let value = |log: f64| distribution.quantile(share(log.exp())).unwrap_or(f64::NAN);
        let curve = graph(&heights, value)
            .into_iter()
            .map(|(log, x)| (x, log.exp()));
        panel.add(
            &format!("{}{suffix}", distribution.family().label()),
            Mark::Line,
            colour,
            curve,
        );
    }
    let seen: Points = plotting_positions(sample)
        .into_iter()
        .map(|(x, p)| (x, share(p)))
        .filter(|point| point.1 <= 0.7)
        .collect();
    if !seen.is_empty() {
        panel.add("data", Mark::Dots, GREY, seen);
    }
    panel.y.log = true;
    panel
}

/// The best family of each sample, and those with the most extreme tails among the rest.
impl Charted for FamilySensitivity {
    fn plot(&self) -> Chart {
        let model = self.families[0].fit.model();
        let fitted: Vec<Vec<(Sample, Distribution)>> = self
            .families
            .iter()
            .map(|family| family.fit.fitted_samples())
            .collect();
        let loads = self.families[0].fit.inputs_high_at_failure();
        let panel = |(number, (side, _)): (usize, (usize, &Sample))| {
            let (is_stress, suffix) = match model.measured_inputs().get(side) {
                Some(input) => (loads.contains(input), format!(" {input}")),
                None if side == 1 => (true, " stress".into()),
                None => (false, String::new()),
            };
            let mut shown: Vec<Distribution> = Vec::new();
            for (_, distribution) in fitted.iter().map(|samples| &samples[number]) {
                if shown
                    .iter()
                    .all(|other| other.family() != distribution.family())
                {
                    shown.push(distribution.clone());
                }
            }
            let far = |distribution: &Distribution| {
                distribution
                    .quantile(if is_stress { 1.0 - FAR_TAIL } else { FAR_TAIL })
                    .unwrap_or(0.0)
            };
            shown[1..].sort_by(|a, b| far(a).total_cmp(&far(b)));
            let rest = super::spaced(&shown.split_off(1), MOST_FAMILIES - 1);
            tail_panel(
                &fitted[0][number].0,
                &[shown, rest].concat(),
                is_stress,
                &suffix,
            )
            .titled(&role(model, side))
        };
        Chart::of(
            "The tails of the families that the data allow",
            model
                .sides()
                .into_iter()
                .enumerate()
                .take(MOST_PANELS)
                .map(panel)
                .collect(),
        )
        .subtitled("They agree where there are data, and part beyond them")
    }
}
