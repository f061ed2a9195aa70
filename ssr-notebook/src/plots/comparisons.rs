//! Charts that set estimates side by side.

use super::{Charted, GAP, quantity_label};
use crate::chart::{GREY, Mark, Panel};
use crate::number::percent;
use crate::{
    Bounds, Chart, Comparison, FamilyComparison, Interval, Quantity, ScoreComparison, Sensitivity,
};

/// A row of a forest plot: its name, estimate, interval and colour.
type Tree = (String, f64, Option<(f64, f64)>, usize);

fn forest(title: &str, label: &str, trees: Vec<Tree>) -> Chart {
    let mut panel = Panel::new(label, "");
    panel
        .y
        .name_positions(trees.iter().rev().map(|tree| tree.0.clone()));
    panel.y.listed = true;
    for colour in 0..3 {
        let own = trees
            .iter()
            .rev()
            .enumerate()
            .filter(|(_, tree)| tree.3 == colour);
        let bars = own.clone().filter_map(|(row, tree)| {
            tree.2
                .map(|(low, high)| [(low, row as f64), (high, row as f64), GAP])
        });
        panel.add("", Mark::Line, colour, bars.flatten());
        panel.add(
            "",
            Mark::Dots,
            colour,
            own.map(|(row, tree)| (tree.1, row as f64)),
        );
    }
    panel.series.retain(|series| !series.points.is_empty());
    Chart::of(title, vec![panel])
}

fn tree(name: String, bounds: &Bounds, colour: usize) -> Tree {
    (
        name,
        bounds.estimate,
        Some((bounds.lower, bounds.upper)),
        colour,
    )
}

impl Charted for Comparison {
    fn plot(&self) -> Chart {
        let trees = self
            .estimates
            .iter()
            .map(|(name, found)| (name.clone(), found.value, found.interval, 0));
        forest(
            &format!("{} by each method", self.quantity),
            &quantity_label(&self.model, &self.quantity),
            trees.collect(),
        )
        .subtitled(&format!(
            "{}; {} intervals",
            self.model,
            percent(self.level)
        ))
    }
}

impl Charted for [Bounds] {
    fn plot(&self) -> Chart {
        let common = self
            .first()
            .map(|first| &first.quantity)
            .filter(|&first| self.iter().all(|bounds| bounds.quantity == *first));
        let name = |bounds: &Bounds| {
            if common.is_some() {
                bounds.method.clone()
            } else {
                bounds.quantity.to_string()
            }
        };
        let label = common.map_or_else(|| "value".into(), Quantity::to_string);
        forest(
            "Estimates and intervals",
            &label,
            self.iter()
                .map(|bounds| tree(name(bounds), bounds, 0))
                .collect(),
        )
    }
}

impl Charted for FamilyComparison {
    fn plot(&self) -> Chart {
        let one = |ranked: &crate::Ranked| {
            let bounds = ranked
                .fit
                .interval_of(&Quantity::reliability(), Interval::Logit, 0.95)
                .ok()?;
            Some(tree(
                format!("{} ({:.0}%)", ranked.fit.model(), 100.0 * ranked.weight),
                &bounds,
                0,
            ))
        };
        let mut trees: Vec<Tree> = self.ranking.ranked.iter().filter_map(one).collect();
        trees.extend(
            self.averaged(0.95)
                .map(|bounds| tree("model average".into(), &bounds, 1)),
        );
        trees.extend(
            self.mann_whitney
                .iter()
                .flat_map(|found| found.interval(0.95))
                .map(|bounds| tree("Mann-Whitney".into(), &bounds, 2)),
        );
        forest("R under each family", "R = P(stress < strength)", trees)
            .subtitled("95% intervals; each model's Akaike weight is in brackets")
    }
}

impl Charted for ScoreComparison {
    fn plot(&self) -> Chart {
        let one = |model: &crate::ScoredModel| {
            let (gap, reach) = (model.difference, 2.0 * model.difference_error);
            (model.name.clone(), gap, Some((gap - reach, gap + reach)), 0)
        };
        forest(
            "Predictive accuracy",
            "leave-one-out elpd, relative to the best",
            self.models.iter().map(one).collect(),
        )
        .subtitled("Bars reach two standard errors of the difference")
    }
}

impl Charted for Sensitivity {
    fn plot(&self) -> Chart {
        let results = self.results.iter();
        let edge = results
            .clone()
            .map(|(w, b)| (*w, b.lower))
            .chain(results.clone().rev().map(|(w, b)| (*w, b.upper)));
        let mut panel = Panel::new(
            "weight of the priors (1 = as given)",
            &self.quantity.to_string(),
        )
        .with("95% interval", Mark::Area, 0, edge);
        let name = |weight: f64| {
            if weight < 1.0 {
                format!("1/{}", 1.0 / weight)
            } else {
                weight.to_string()
            }
        };
        (panel.x.log, panel.x.ticks) = (
            true,
            results
                .clone()
                .map(|(weight, _)| (*weight, name(*weight)))
                .collect(),
        );
        panel.add(
            "posterior mean",
            Mark::Line,
            0,
            results.clone().map(|(w, b)| (*w, b.estimate)),
        );
        panel.add(
            "as given",
            Mark::Dots,
            GREY,
            results
                .filter(|(w, _)| *w == 1.0)
                .map(|(w, b)| (*w, b.estimate)),
        );
        Chart::of(
            &format!("Sensitivity of {} to the priors", self.quantity),
            vec![panel],
        )
        .subtitled(&format!(
            "The priors keep their centres{}",
            super::posteriors::caution(&self.warnings)
        ))
    }
}
