//! Charts of predictions, of the probabilities of models, and of pooled groups.

use super::comparisons::{Tree, forest};
use super::{Charted, GAP, Points, graph, grid, reciprocal, spaced, with_unit};
use crate::chart::{GREY, Mark, Panel};
use crate::{Cell, Chart, Draws, Evidence, Forecast, Hierarchy, ModelProbabilities, Prediction};

impl Charted for Prediction {
    fn plot(&self) -> Chart {
        let [first, low, quarter, three_quarters, high, last] =
            [0.001, 0.025, 0.25, 0.75, 0.975, 0.997].map(|p| self.quantile(p).unwrap_or(f64::NAN));
        let reach = 6.0 * (three_quarters - quarter);
        let (from, mut to) = (first.max(quarter - reach), last.min(three_quarters + reach));
        if !to.is_finite() {
            // Some units never fail, so the chart ends where nearly all of the others have.
            to = self
                .quantile(0.99 * (1.0 - self.survival(f64::MAX)))
                .unwrap_or(f64::NAN);
        }
        let (measure, unit) = self.labels();
        let mut panel = Panel::new(
            &with_unit(measure.unwrap_or("value"), unit.map(String::from)),
            &with_unit("density", unit.map(reciprocal)),
        );
        let curve = graph(&grid(from, to, 100), |x| self.density(x));
        panel.y.range = Some((
            0.0,
            super::distributions::ceiling(std::slice::from_ref(&curve)),
        ));
        panel.shade(
            "95% prediction interval",
            0,
            &graph(&grid(low.max(from), high.min(to), 60), |x| self.density(x)),
        );
        Chart::of(
            &format!("Prediction of {}", self.subject()),
            vec![panel.with("predictive density", Mark::Line, 0, curve)],
        )
        .subtitled(&format!(
            "95% interval {}{}",
            Cell::from((low, high)),
            super::posteriors::caution(self.warnings())
        ))
    }
}

impl Charted for Forecast {
    fn plot(&self) -> Chart {
        let last = self.quantile(0.999).unwrap_or(usize::MAX);
        let shown = self
            .probabilities
            .iter()
            .filter(|(failures, _)| *failures <= last);
        let points: Points = spaced(
            &shown
                .map(|&(failures, p)| (failures as f64, p))
                .collect::<Points>(),
            300,
        );
        let stems = points.iter().flat_map(|&(x, p)| [(x, 0.0), (x, p), GAP]);
        let mut panel = Panel::new("failures", "probability")
            .with("", Mark::Line, 0, stems)
            .with("", Mark::Dots, 0, points.clone());
        if last <= 12 {
            panel.x.ticks = (0..=last)
                .map(|count| (count as f64, count.to_string()))
                .collect();
        }
        Chart::of(
            &format!("Failures to expect among {} units", self.units),
            vec![panel],
        )
        .subtitled(&format!("mean {}", Cell::rough(self.expected)))
    }
}

impl Charted for ModelProbabilities {
    fn plot(&self) -> Chart {
        let tree = |model: &crate::WeighedModel| Tree {
            name: model.evidence.name.clone(),
            estimate: model.probability,
            interval: Some((0.0, model.probability)),
            colour: 0,
        };
        forest(
            "Posterior probabilities of the models",
            "probability",
            self.models.iter().map(tree).collect(),
        )
        .x_range(0.0, 1.02)
    }
}

impl Charted for [Evidence] {
    fn plot(&self) -> Chart {
        let tree = |evidence: &Evidence| {
            let (estimate, reach) = (evidence.log_marginal_likelihood, 2.0 * evidence.error);
            Tree {
                name: evidence.name.clone(),
                estimate,
                interval: Some((estimate - reach, estimate + reach)),
                colour: 0,
            }
        };
        forest(
            "Evidence",
            "log marginal likelihood",
            self.iter().map(tree).collect(),
        )
        .subtitled("Bars reach two numerical standard errors")
    }
}

/// The most groups that the shrinkage chart lists.
const MOST_GROUPS: usize = 60;

/// The shrinkage chart: each group's estimate alone, and its posterior after pooling.
impl Charted for Hierarchy {
    fn plot(&self) -> Chart {
        let groups = spaced(self.groups(), MOST_GROUPS);
        let new = self.new_group();
        let mut panel = Panel::new(self.varying(), "");
        let names = groups
            .iter()
            .rev()
            .map(|group| group.draws.quantity().to_string());
        panel
            .y
            .name_positions(["a new group".into()].into_iter().chain(names));
        panel.y.listed = true;
        let bar = |draws: &Draws, y: f64| {
            let [low, high] = [0.025, 0.975].map(|p| draws.quantile(p).unwrap_or(f64::NAN));
            [(low, y), (high, y), GAP]
        };
        let rows = groups
            .iter()
            .rev()
            .zip(1..)
            .map(|(group, y)| (group, f64::from(y)));
        let medians: Points = rows
            .clone()
            .map(|(group, y)| (group.draws.median(), y))
            .collect();
        let alone: Points = rows
            .clone()
            .filter_map(|(group, y)| Some((group.alone?, y)))
            .collect();
        let lowest = medians
            .iter()
            .chain(&alone)
            .map(|point| point.0)
            .fold(f64::INFINITY, f64::min);
        panel.x.log = lowest > 0.0 && medians.iter().any(|point| point.0 > 10.0 * lowest);
        panel.upright(
            "population median",
            GREY,
            new.median(),
            (-0.5, groups.len() as f64 + 0.5),
        );
        panel.add(
            "",
            Mark::Line,
            0,
            rows.flat_map(|(group, y)| bar(&group.draws, y)),
        );
        panel.add("pooled", Mark::Dots, 0, medians);
        panel.add("alone", Mark::Rings, 1, alone);
        panel.add("", Mark::Line, 2, bar(&new, 0.0));
        panel.add("", Mark::Dots, 2, [(new.median(), 0.0)]);
        let part = if groups.len() < self.groups().len() {
            format!("; {MOST_GROUPS} of the groups")
        } else {
            String::new()
        };
        Chart::of("Shrinkage towards the population", vec![panel]).subtitled(&format!(
            "Posterior medians, with 95% credible intervals{part}{}",
            super::posteriors::caution(&self.warnings())
        ))
    }
}
