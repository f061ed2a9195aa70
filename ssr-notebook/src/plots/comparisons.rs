//! Charts that set estimates side by side.

use super::{Charted, GAP, quantity_label};
use crate::chart::{GREY, Mark, Panel};
use crate::number::percent;
use crate::{
    Bounds, Chart, Comparison, FamilyComparison, Interval, Quantity, ScoreComparison, Sensitivity,
};

/// A row of a forest plot.
pub(super) struct Tree {
    pub name: String,
    pub estimate: f64,
    pub interval: Option<(f64, f64)>,
    pub colour: usize,
}

pub(super) fn forest(title: &str, label: &str, trees: Vec<Tree>) -> Chart {
    let mut panel = Panel::new(label, "");
    panel
        .y
        .name_positions(trees.iter().rev().map(|tree| tree.name.clone()));
    panel.y.listed = true;
    for colour in [0, 1, 2, GREY] {
        let rows = trees
            .iter()
            .rev()
            .zip(0..)
            .map(|(tree, y)| (tree, f64::from(y)));
        let of_colour = rows.filter(|(tree, _)| tree.colour == colour);
        let bars = of_colour
            .clone()
            .filter_map(|(tree, y)| tree.interval.map(|(low, high)| [(low, y), (high, y), GAP]));
        panel.add("", Mark::Line, colour, bars.flatten());
        panel.add(
            "",
            Mark::Dots,
            colour,
            of_colour.map(|(tree, y)| (tree.estimate, y)),
        );
    }
    panel.series.retain(|series| !series.points.is_empty());
    Chart::of(title, vec![panel])
}

fn tree(name: String, bounds: &Bounds, colour: usize) -> Tree {
    Tree {
        name,
        estimate: bounds.estimate,
        interval: Some((bounds.lower, bounds.upper)),
        colour,
    }
}

impl Charted for Comparison {
    fn plot(&self) -> Chart {
        let trees = self.estimates.iter().map(|(name, found)| Tree {
            name: name.clone(),
            estimate: found.value,
            interval: found.interval,
            colour: 0,
        });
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
            Tree {
                name: model.name.clone(),
                estimate: gap,
                interval: Some((gap - reach, gap + reach)),
                colour: 0,
            }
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
