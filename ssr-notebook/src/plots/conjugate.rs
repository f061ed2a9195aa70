//! Charts of priors, conjugate updates, grids and systems.

use super::comparisons::{Tree, forest};
use super::distributions::ceiling;
use super::{Charted, Points, graph, grid};
use crate::chart::{GREY, Mark, Panel};
use crate::{Chart, Draws, GridMarginal, GridPosterior, Prior, SystemPosterior, Update};

/// Where nearly all of a prior lies, if it is proper.
fn bulk(prior: &Prior) -> Option<(f64, f64)> {
    let [low, high] = [0.001, 0.997].map(|p| prior.quantile(p).ok());
    low.zip(high)
        .filter(|(low, high)| low < high && high.is_finite())
}

/// Points that cover each of these ranges closely, and the gaps between them.
fn covering(ranges: &[(f64, f64)]) -> Vec<f64> {
    let low = ranges
        .iter()
        .map(|range| range.0)
        .fold(f64::INFINITY, f64::min);
    let high = ranges
        .iter()
        .map(|range| range.1)
        .fold(f64::NEG_INFINITY, f64::max);
    let mut at: Vec<f64> = ranges
        .iter()
        .chain([&(low, high)])
        .flat_map(|&(from, to)| grid(from, to, 80))
        .collect();
    at.sort_by(f64::total_cmp);
    at
}

/// A density with a pole is cut off, so that the others can be seen.
fn height(curves: &[Points]) -> f64 {
    let at_an_end = |curve: &Points| {
        [curve.first(), curve.last()]
            .iter()
            .flatten()
            .any(|end| end.1 >= super::top(curve))
    };
    let own = |curve: &Points| match at_an_end(curve) {
        true => ceiling(std::slice::from_ref(curve)),
        false => 1.06 * super::top(curve),
    };
    curves.iter().map(own).fold(0.0, f64::max)
}

impl Charted for [Prior] {
    fn plot(&self) -> Chart {
        let ranges: Vec<(f64, f64)> = self.iter().filter_map(bulk).collect();
        let at = covering(&ranges);
        let curves: Vec<Points> = self
            .iter()
            .map(|prior| graph(&at, |x| prior.density_at(x).unwrap_or(f64::NAN)))
            .collect();
        let mut panel = Panel::new("value", "density");
        panel.y.range = Some((0.0, height(&curves)));
        for (colour, (prior, curve)) in self.iter().zip(curves).enumerate() {
            panel.add(&prior.to_string(), Mark::Line, colour, curve);
        }
        let note = if ranges.len() < self.len() {
            "A prior that is not proper has no density to draw"
        } else {
            ""
        };
        Chart::of("Prior density", vec![panel]).subtitled(note)
    }
}

impl Charted for Prior {
    fn plot(&self) -> Chart {
        std::slice::from_ref(self).plot()
    }
}

fn three_curves(label: &str, [prior, likelihood, posterior]: [Points; 3]) -> Panel {
    let mut panel = Panel::new(label, "density");
    panel.y.range = Some((
        0.0,
        height(&[prior.clone(), likelihood.clone(), posterior.clone()]),
    ));
    panel.shade("", 0, &posterior);
    panel
        .with("prior", Mark::Dashed, 1, prior)
        .with("likelihood", Mark::Line, 2, likelihood)
        .with("posterior", Mark::Line, 0, posterior)
}

const SCALED: &str = "the likelihood is scaled to an area of one";

impl Charted for Update {
    fn plot(&self) -> Chart {
        let (low, high) = bulk(&self.posterior()).unwrap_or((0.0, 1.0));
        let is_probability = self.quantity().is_probability();
        // A vague prior would squeeze the posterior into a line.
        let reach = 4.0 * (high - low);
        let whole = bulk(&self.prior()).map_or((low, high), |(from, to)| {
            (from.max(low - reach), to.min(high + reach))
        });
        let margin = 0.3 * (high - low);
        let around = (
            (low - margin).max(0.0),
            if is_probability {
                (high + margin).min(1.0)
            } else {
                high + margin
            },
        );
        // The likelihood may lie apart from both, and that conflict is what the chart must show.
        let wide = grid(
            (low - reach).max(0.0),
            if is_probability {
                (high + reach).min(1.0)
            } else {
                high + reach
            },
            200,
        );
        let likelihood = graph(&wide, |x| self.scaled_likelihood(x));
        let least = 0.05 * super::top(&likelihood);
        let mut likely = likelihood
            .iter()
            .filter(|point| point.1 > least)
            .map(|point| point.0);
        let (first, last) = (
            likely.next().unwrap_or(low),
            likely.next_back().unwrap_or(high),
        );
        let at = covering(&[around, (whole.0.min(first), whole.1.max(last))]);
        let curves = [
            graph(&at, |x| self.prior().density_at(x).unwrap_or(f64::NAN)),
            graph(&at, |x| self.scaled_likelihood(x)),
            graph(&at, |x| self.density(x)),
        ];
        let label = if is_probability {
            "reliability R"
        } else {
            "failure rate"
        };
        Chart::of(
            "Prior, likelihood and posterior",
            vec![three_curves(label, curves)],
        )
        .subtitled(&format!("{}; {SCALED}", self.data()))
    }
}

fn marginal_panel(marginal: &GridMarginal) -> Panel {
    let values = &marginal.values;
    let step = values.get(1).map_or(1.0, |second| second - values[0]);
    let density = |masses: &Vec<f64>| {
        values
            .iter()
            .zip(masses)
            .map(|(&x, mass)| (x, mass / step))
            .collect()
    };
    three_curves(
        marginal.name(),
        [&marginal.prior, &marginal.likelihood, &marginal.posterior].map(density),
    )
}

impl Charted for GridMarginal {
    fn plot(&self) -> Chart {
        Chart::of(
            "Prior, likelihood and posterior",
            vec![marginal_panel(self)],
        )
        .subtitled(&format!("On a grid; {SCALED}"))
    }
}

/// Each parameter's prior, likelihood and posterior.
impl Charted for GridPosterior {
    fn plot(&self) -> Chart {
        let panels = self.parameters().iter().map(marginal_panel).collect();
        Chart::of("Prior, likelihood and posterior", panels).subtitled(&format!(
            "On a grid; {SCALED}{}",
            super::posteriors::caution(&self.warnings())
        ))
    }
}

pub(crate) fn title_of_system(system: &SystemPosterior) -> String {
    match system.has_structure() {
        true => format!("The system that works if {}", system.arrangement()),
        false => format!("A system of {}", system.arrangement()),
    }
}

impl Charted for SystemPosterior {
    fn plot(&self) -> Chart {
        let tree = |name: String, draws: &Draws, colour: usize| Tree {
            name,
            estimate: draws.mean(),
            interval: draws.quantile(0.025).ok().zip(draws.quantile(0.975).ok()),
            colour,
        };
        let parts = self
            .components()
            .iter()
            .map(|part| tree(part.quantity().to_string(), part, GREY));
        let trees = parts
            .chain([tree("system".into(), &self.reliability(), 0)])
            .collect();
        // A structure may be far too long for the title of a chart.
        let title = if self.has_structure() {
            "The system and its parts".into()
        } else {
            title_of_system(self)
        };
        forest(&title, "reliability", trees)
            .subtitled("Posterior means, with 95% credible intervals")
    }
}
