//! Charts of a strength and a stress that depend on each other.

use super::distributions::verdict;
use super::likelihood::zero_contour;
use super::{grid, with_unit};
use crate::chart::{Chart, GREY, Mark, Panel};
use crate::number::percent;
use crate::sealed::Sealed;
use crate::{Copula, Fit, Interference, StressStrengthFit};

/// Charts of dependence. The main chart of a paired fit is that of its pairs over the fitted contours.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let (strength, stress) = (Rayleigh.with(&[("scale", 3.0)])?, Rayleigh.with(&[("scale", 1.0)])?);
/// assert!(Interference::new(&strength, &stress)?.plot_dependence().to_svg().contains("Clayton"));
/// # Ok::<(), Error>(())
/// ```
pub trait DependenceCharts: Sealed {
    /// The failure probability against Kendall's τ under each copula, with the two distributions kept as they are.
    /// For unpaired data it shows how much the assumption of independence matters.
    fn plot_dependence(&self) -> Chart;
}

impl DependenceCharts for Interference {
    fn plot_dependence(&self) -> Chart {
        /// The chart's reach in τ, and the least failure probability that it shows, as a share of the largest.
        const STRONGEST: f64 = 0.8;
        const DEPTH: f64 = 1e-6;
        let mut panel = Panel::new("Kendall's τ", "failure probability, 1 - R");
        for (colour, copula) in Copula::all().into_iter().enumerate() {
            let (least, most) = copula.tau_range();
            let failure = |tau: f64| {
                let found = Interference::dependent(
                    self.strength(),
                    self.stress(),
                    copula,
                    copula.theta_for(tau).ok()?,
                );
                Some((tau, found.ok()?.failure_probability()))
            };
            let taus = grid(least.max(-STRONGEST), most.min(STRONGEST), 33);
            panel.add(
                &copula.to_string(),
                Mark::Line,
                colour,
                taus.into_iter().filter_map(failure),
            );
        }
        let largest = panel
            .series
            .iter()
            .map(|series| super::top(&series.points))
            .fold(0.0, f64::max);
        let floor = (DEPTH * largest).min(0.01 * self.failure_probability());
        panel
            .series
            .iter_mut()
            .for_each(|series| series.points.retain(|point| point.1 > floor));
        let tau = self
            .dependence()
            .and_then(|(copula, theta)| copula.kendall_tau(theta).ok());
        panel.add(
            if tau.is_some() {
                "this model"
            } else {
                "independent"
            },
            Mark::Dots,
            GREY,
            [(tau.unwrap_or(0.0), self.failure_probability())],
        );
        panel.y.log = largest < 0.3;
        Chart::of("How much the dependence matters", vec![panel])
            .subtitled("The two distributions stay as they are")
    }
}

impl DependenceCharts for StressStrengthFit {
    fn plot_dependence(&self) -> Chart {
        self.interference().map_or_else(
            |error| Chart::new(&error.to_string(), "", ""),
            |found| found.plot_dependence(),
        )
    }
}

/// The pairs over the regions of highest fitted density, if the fit is of pairs.
pub(super) fn of_pairs(fit: &Fit) -> Option<Chart> {
    const NODES: usize = 70;
    let (model, fitted) = (fit.model(), fit.distributions());
    let joint = Interference::dependent(
        fitted.first()?,
        fitted.get(1)?,
        model.copula()?,
        fit.parameter("theta").ok()?,
    )
    .ok()?;
    let label = |side: usize| {
        Some(with_unit(
            ["strength", "stress"][side],
            model.sample(side)?.unit().map(String::from),
        ))
    };
    let mut panel = Panel::new(&label(0)?, &label(1)?);

    // The nodes are quantiles, evenly spaced in their logits, so that they suit any family.
    let shares: Vec<f64> = grid(-7.0, 7.0, NODES)
        .into_iter()
        .map(|logit| 1.0 / (1.0 + (-logit).exp()))
        .collect();
    let axes = [0, 1].map(|side| {
        shares
            .iter()
            .map(|&p| fitted[side].quantile(p).unwrap_or(f64::NAN))
            .collect::<Vec<_>>()
    });
    let density = |(i, j): (usize, usize)| joint.density(axes[0][i], axes[1][j]);
    let width = |side: usize, i: usize| {
        0.5 * (axes[side][(i + 1).min(NODES - 1)] - axes[side][i.saturating_sub(1)])
    };
    let mut cells: Vec<(f64, f64)> = (0..NODES * NODES)
        .map(|cell| (cell / NODES, cell % NODES))
        .map(|(i, j)| (density((i, j)), width(0, i) * width(1, j)))
        .collect();
    cells.retain(|(height, area)| (height * area).is_finite());
    cells.sort_by(|a, b| b.0.total_cmp(&a.0));
    let total: f64 = cells.iter().map(|(height, area)| height * area).sum();
    for (colour, share) in [0.5, 0.8, 0.95].into_iter().enumerate() {
        let mut left = share * total;
        let (level, _) = *cells.iter().find(|(height, area)| {
            left -= height * area;
            left < 0.0
        })?;
        let outline = zero_contour(&axes, &|node| {
            (density(node) / level).ln().clamp(-50.0, 50.0)
        });
        panel.add(
            &format!("{} of units", percent(share)),
            Mark::Line,
            colour,
            outline,
        );
    }
    let pairs = model.pairs();
    for (name, mark, is_exact) in [
        ("pairs", Mark::Dots, true),
        ("censored pairs", Mark::Rings, false),
    ] {
        let points: Vec<(f64, f64)> = pairs
            .iter()
            .filter(|(x, y)| (x.is_exact() && y.is_exact()) == is_exact)
            .map(|(x, y)| (x.lower, y.lower))
            .collect();
        if !points.is_empty() {
            panel.add(name, mark, GREY, points);
        }
    }
    let ranges = [model.sample(0)?.range(), model.sample(1)?.range()];
    let (low, high) = (ranges[0].0.min(ranges[1].0), ranges[0].1.max(ranges[1].1));
    panel.add(
        "stress = strength",
        Mark::Dashed,
        GREY,
        [(low, low), (high, high)],
    );
    if model.samples().iter().any(|sample| sample.censored() > 0) {
        let view = Some((low.min(0.0), 1.3 * high));
        (panel.x.range, panel.y.range) = (view, view);
    }
    let subtitle = format!(
        "{model}: {}",
        verdict(joint.reliability(), joint.failure_probability())
    );
    Some(Chart::of("The pairs and the fitted contours", vec![panel]).subtitled(&subtitle))
}
