//! Three ways in which the run of a user's log posterior can be wrong although its chains agree.

use super::log_posterior::OwnDensity;
use crate::bayes::{Chains, Draws};
use crate::error::{Warning, WarningKind, quoted, short};
use crate::model::Axis;
use crate::numeric::linalg::{Matrix, Vector};
use crate::numeric::optimize::{Optimum, maximize};

/// The log posterior grows without limit as some spreads shrink, as that of a centred hierarchy does. The tip of that funnel
/// holds almost no probability, and chains that start there never leave.
pub(super) struct Funnel {
    spreads: Vec<String>,
    /// The highest point with the spreads held near their first guesses. The chains start around it.
    pub mouth: Optimum,
}

impl Funnel {
    pub fn find(density: &OwnDensity, start: &Vector, mode: &Optimum) -> Option<Self> {
        /// A spread has collapsed if the search has lowered its logarithm by this much, and has found no ordinary peak.
        const COLLAPSE: f64 = 10.0;
        /// No ordinary peak is narrower than this in any direction.
        const NARROWEST: f64 = 1e-7;
        let is_ordinary =
            mode.is_maximum() && mode.factor.iter().all(|axis| axis.largest() > NARROWEST);
        let has_collapsed = |&place: &usize| {
            matches!(density.axes[place], Axis::Log) && mode.point[place] < start[place] - COLLAPSE
        };
        let collapsed: Vec<usize> = (0..start.len()).filter(has_collapsed).collect();
        if is_ordinary || collapsed.is_empty() {
            return None;
        }
        // Each effect pulls its spread's logarithm down with a force of at most 1, which this stiffness outweighs.
        let stiffness = start.len() as f64;
        let mut held = |u: &[f64]| {
            let strain: f64 = collapsed
                .iter()
                .map(|&place| (u[place] - start[place]).powi(2))
                .sum();
            density.for_search(u) - stiffness * strain
        };
        Some(Self {
            mouth: maximize(&mut held, start.clone()).filter(Optimum::is_maximum)?,
            spreads: collapsed
                .iter()
                .map(|&place| density.names[place].clone())
                .collect(),
        })
    }

    pub fn warning(&self) -> Warning {
        let text = format!(
            "The log posterior has no peak, for it keeps rising as {} goes to zero. If that is the spread of a hierarchy, \
             the chains cannot explore its small values, and the results may be wrong even if R-hat is good. Write each \
             effect as mean + spread * z, and make the standard normal z the parameter. Or write the model as a \
             BayesModel, which does that for you.",
            quoted(&self.spreads)
        );
        Warning::new(WarningKind::PoorMixing, text)
    }
}

fn range_of(draws: &Draws) -> (f64, f64) {
    let widen = |(low, high): (f64, f64), &value: &f64| (low.min(value), high.max(value));
    draws
        .values()
        .iter()
        .fold((f64::INFINITY, f64::NEG_INFINITY), widen)
}

/// A warning if a parameter has wandered over so many orders of magnitude that nothing seems to hold it.
pub(super) fn runaway(density: &OwnDensity, start: &Vector, chains: &Chains) -> Option<Warning> {
    /// How many times larger than both the first guess and the smallest draw the largest draw must be.
    const GROWTH: f64 = 1e20;
    let guesses = density.values(start);
    let has_run_away = |(draws, guess): &(&Draws, &f64)| {
        let sizes = draws.values().iter().map(|value| value.abs());
        let (smallest, largest) = (
            sizes.clone().fold(f64::INFINITY, f64::min),
            sizes.fold(0.0, f64::max),
        );
        largest > GROWTH * smallest.max(guess.abs()).max(1.0)
    };
    let (draws, _) = chains
        .parameters()
        .iter()
        .zip(guesses.iter())
        .find(has_run_away)?;
    let (low, high) = range_of(draws);
    let text = format!(
        "The posterior seems to be improper: the draws of {} run from {low:.0e} to {high:.0e}. No summary of them means \
         anything. Give each parameter a proper prior, and check that the data can tell the parameters apart.",
        draws.quantity()
    );
    Some(Warning::new(WarningKind::Ridge, text))
}

/// A warning if a search from elsewhere finds a peak that holds real probability, and that the chains never reached.
pub(super) fn missed_peak(
    density: &OwnDensity,
    start: &Vector,
    mode: &Optimum,
    chains: &Chains,
) -> Option<Warning> {
    /// Each search takes time that grows with the square of the number of parameters.
    const MOST_PARAMETERS: usize = 10;
    /// The searches start this far from the first guesses, along each coordinate in turn.
    const DISTANCES: [f64; 6] = [-12.0, -4.0, -1.5, 1.5, 4.0, 12.0];
    const LEAST_SHARE: f64 = 0.01;
    if start.len() > MOST_PARAMETERS || !mode.is_maximum() {
        return None;
    }
    // Laplace's approximation, up to a constant. The columns of the factor need not be orthogonal.
    let log_mass = |peak: &Optimum| {
        let mut covariance = Matrix::diagonal(start.len(), 0.0);
        peak.factor
            .iter()
            .for_each(|axis| covariance.add_outer(1.0, axis, axis));
        peak.value
            + 0.5
                * covariance
                    .eigen()
                    .values
                    .iter()
                    .map(|variance| variance.ln())
                    .sum::<f64>()
    };
    let ranges: Vec<(f64, f64)> = chains.parameters().iter().map(range_of).collect();
    let from_aside = |(place, distance): (usize, f64)| {
        let mut aside = start.clone();
        aside[place] += distance;
        let peak =
            maximize(&mut |u: &[f64]| density.for_search(u), aside).filter(Optimum::is_maximum)?;
        let values = density.values(&peak.point);
        let unseen = (0..values.len())
            .find(|&each| !(ranges[each].0..=ranges[each].1).contains(&values[each]))?;
        (log_mass(&peak) > log_mass(mode) + LEAST_SHARE.ln()).then(|| (unseen, values[unseen]))
    };
    let mut starts = (0..start.len()).flat_map(|place| DISTANCES.map(|distance| (place, distance)));
    let (place, value) = starts.find_map(from_aside)?;
    let text = format!(
        "The posterior has another peak, where {} is about {}, and the chains never reached it. These draws describe one \
         peak alone. Rule the other out with the prior if it means nothing, or for one or two parameters use a Grid.",
        density.names[place],
        short(value)
    );
    Some(Warning::new(WarningKind::SecondPeak, text))
}
