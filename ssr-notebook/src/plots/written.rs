//! Charts of the posterior of a written model, and of its checks.

use super::comparisons::{Tree, forest};
use super::posteriors::{caution, draws_panel};
use super::{Charted, GAP, Points, spaced};
use crate::chart::{MOST_PANELS, Mark, Panel};
use crate::sealed::Sealed;
use crate::{Chart, CheckedColumn, Draws, ModelCheck, ModelPosterior, Numbers, Result};

/// The places of the single quantities, and those of each group's members under the group's name.
pub(crate) fn by_group(all: &[Draws]) -> (Vec<usize>, Vec<(String, Vec<usize>)>) {
    let (mut singles, mut groups) = (Vec::new(), Vec::<(String, Vec<usize>)>::new());
    for (place, draws) in all.iter().enumerate() {
        let name = draws.quantity().to_string();
        match (name.split_once('['), groups.last_mut()) {
            (Some((group, _)), Some(last)) if last.0 == group => last.1.push(place),
            (Some((group, _)), _) => groups.push((group.into(), vec![place])),
            (None, _) => singles.push(place),
        }
    }
    (singles, groups)
}

/// Those of the first `count` quantities that charts show: the single ones, and from each group the
/// member that mixes worst. With no single ones, the members themselves.
pub(super) fn chosen(posterior: &ModelPosterior, count: usize, most: usize) -> Vec<Draws> {
    let all = &posterior.parameters()[..count];
    let (mut places, groups) = by_group(all);
    if places.is_empty() {
        places.extend(0..count);
    } else {
        let size = |place: &&usize| posterior.diagnostics()[**place].ess_bulk.unwrap_or(0.0) as u64;
        places.extend(
            groups
                .iter()
                .filter_map(|(_, members)| members.iter().min_by_key(size)),
        );
    }
    places
        .iter()
        .take(most)
        .map(|&place| all[place].clone())
        .collect()
}

/// The density of each single parameter and definition, or of each member if there are no others.
impl Charted for ModelPosterior {
    fn plot(&self) -> Chart {
        let all = self.parameters();
        let (mut places, _) = by_group(all);
        // What is only ever 0 or 1 has no density.
        places.retain(|&place| all[place].values().iter().any(|&x| x != 0.0 && x != 1.0));
        if places.is_empty() {
            places.extend(0..all.len());
        }
        let panel = |&place: &usize| {
            draws_panel(&all[place], &all[place].quantity().to_string(), &|_| None)
        };
        let kind = if self.is_prior() {
            "Prior"
        } else {
            "Posterior"
        };
        Chart::of(
            &format!("{kind} of the parameters"),
            places.iter().take(MOST_PANELS).map(panel).collect(),
        )
        .subtitled(&format!(
            "{}{}",
            self.model().name(),
            caution(&self.warnings())
        ))
    }
}

/// The chart of a group's parameters.
///
/// ```
/// use ssr_notebook::prelude::*;
/// let pumps = Columns::new().labels("pump", &["A", "B"]).numbers("failures", &[5, 1]);
/// let model = BayesModel::new("failures ~ Poisson(rate[pump]) \n rate[pump] ~ Gamma(1, 1)")?;
/// let chart = model.data(&pumps)?.posterior(&Mcmc::new())?.plot_forest("rate")?;
/// assert!(chart.to_svg().contains("rate[B]"));
/// # Ok::<(), Error>(())
/// ```
pub trait GroupCharts: Sealed {
    /// Each member's median and 95% interval. A group of more than 40 is drawn in the order of its
    /// medians, with no names.
    ///
    /// # Errors
    /// If there is no group of that name.
    fn plot_forest(&self, group: &str) -> Result<Chart>;
}

impl GroupCharts for ModelPosterior {
    fn plot_forest(&self, group: &str) -> Result<Chart> {
        const MOST_NAMED: usize = 40;
        const MOST_DRAWN: usize = 300;
        let tree = |draws: &Draws| {
            Ok(Tree {
                name: draws.quantity().to_string(),
                estimate: draws.median(),
                interval: Some((draws.quantile(0.025)?, draws.quantile(0.975)?)),
                colour: 0,
            })
        };
        let mut trees = self
            .members(group)?
            .iter()
            .map(tree)
            .collect::<Result<Vec<Tree>>>()?;
        let (title, count) = (format!("Each {group}"), trees.len());
        let subtitle = format!(
            "medians and 95% equal-tailed intervals{}",
            caution(&self.warnings())
        );
        if count <= MOST_NAMED {
            return Ok(forest(&title, group, trees).subtitled(&subtitle));
        }
        trees.sort_by(|a, b| a.estimate.total_cmp(&b.estimate));
        let drawn = spaced(&Vec::from_iter(trees.iter().zip(1..)), MOST_DRAWN);
        let bars = drawn.iter().filter_map(|&(tree, rank)| {
            let (low, high) = tree.interval?;
            Some([(low, f64::from(rank)), (high, f64::from(rank)), GAP])
        });
        let medians = drawn
            .iter()
            .map(|&(tree, rank)| (tree.estimate, f64::from(rank)));
        let panel = Panel::new(group, "rank of the median")
            .with("", Mark::Faint, 5, bars.flatten())
            .with("", Mark::Cloud, 0, medians);
        let subtitle = format!("{} of {count} members; {subtitle}", drawn.len());
        Ok(Chart::of(&title, vec![panel]).subtitled(&subtitle))
    }
}

/// The empirical cdf, with at most this many steps.
fn staircase(values: &[f64], most_steps: usize) -> Points {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let share = |(place, &x): (usize, &f64)| (x, (place + 1) as f64 / values.len() as f64);
    let mut height = 0.0;
    let step = |(x, next): (f64, f64)| [(x, std::mem::replace(&mut height, next)), (x, next)];
    let corners: Points = sorted.iter().enumerate().map(share).collect();
    spaced(&corners, most_steps)
        .into_iter()
        .flat_map(step)
        .collect()
}

fn check_panel(column: &CheckedColumn) -> Panel {
    let repeats = column.repeats.iter();
    let simulated = repeats.flat_map(|values| staircase(values, 24).into_iter().chain([GAP]));
    let mut panel = Panel::new(&column.name, "share at or below")
        .with("simulated", Mark::Faint, 5, simulated)
        .with("observed", Mark::Line, 1, staircase(&column.values, 120));
    // A wide prior gives some repeats that are far out, and they must not squeeze the rest out of sight.
    let pooled = column.repeats.concat();
    let quantile = |values: &[f64], p: f64| values.quantile(p).unwrap_or(f64::NAN);
    let low = quantile(&column.values, 0.0).min(quantile(&pooled, 0.02));
    let high = quantile(&column.values, 1.0).max(quantile(&pooled, 0.98));
    panel.x.log = low > 0.0 && high > 300.0 * low;
    let margin = 0.05 * (high - low);
    panel.x.range = Some(match panel.x.log {
        true => (0.7 * low, 1.4 * high),
        false => (low - margin, high + margin),
    });
    panel
}

/// The empirical cdf of each observed column, over those of its repeats.
impl Charted for ModelCheck {
    fn plot(&self) -> Chart {
        let kind = if self.from_prior {
            "Prior"
        } else {
            "Posterior"
        };
        let panels = self.observed.iter().take(MOST_PANELS).map(check_panel);
        let repeats = self.observed.first().map_or(0, |one| one.repeats.len());
        Chart::of(&format!("{kind} predictive check"), panels.collect()).subtitled(&format!(
            "the data, and {repeats} repeats{}",
            caution(&self.warnings)
        ))
    }
}
