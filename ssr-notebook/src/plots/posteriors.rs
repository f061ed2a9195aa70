//! Densities of posteriors, and of estimates over repeated experiments.

use super::samples::bars;
use super::{Charted, Points, graph, grid, quantity_label, top};
use crate::chart::{GREY, MOST_PANELS, Mark, Panel};
use crate::sealed::Sealed;
use crate::{
    BootstrapFit, BootstrapInterval, Bounds, Cell, Chart, Draws, ExactPosterior, Model, Posterior,
    Quantity, Result, SamplingDistribution, StressStrengthPosterior, Warning, row,
};

pub(super) type Density<'a> = &'a dyn Fn(&[f64]) -> Option<Vec<f64>>;

/// A density with its HPD interval shaded, and the prior if there is one.
fn density_panel(
    label: &str,
    (low, high): (f64, f64),
    hpd: Option<&Bounds>,
    density: Density,
    prior: Density,
) -> Panel {
    let curve = |f: Density, at: Vec<f64>| {
        f(&at).map(|heights| at.into_iter().zip(heights).collect::<Points>())
    };
    let (mut panel, whole) = (
        Panel::new(label, "density"),
        curve(density, grid(low, high, 120)).unwrap_or_default(),
    );
    if let Some(hpd) = hpd {
        panel.shade(
            "95% HPD",
            0,
            &curve(density, grid(hpd.lower.max(low), hpd.upper.min(high), 70)).unwrap_or_default(),
        );
    }
    let prior = curve(prior, grid(low, high, 80));
    panel.y.range = Some((
        0.0,
        1.06 * top(&whole).max(
            prior
                .as_ref()
                .map_or(0.0, |prior| prior_height(prior, top(&whole))),
        ),
    ));
    panel
        .series
        .extend(prior.map(|points| crate::chart::Series::new("prior", Mark::Dashed, 1, points)));
    panel.with("posterior", Mark::Line, 0, whole)
}

/// The height that shows a prior whole. Only one that climbs to the edge of the chart, towards a pole
/// perhaps, is cut off.
fn prior_height(prior: &Points, posterior_height: f64) -> f64 {
    let peak = top(prior);
    let is_at_edge = [prior.first(), prior.last()]
        .into_iter()
        .flatten()
        .any(|end| end.1 >= peak);
    if is_at_edge {
        peak.min(3.0 * posterior_height)
    } else {
        peak
    }
}

/// The range that holds nearly all the mass, short of a heavy tail.
fn span(quantile: impl Fn(f64) -> Result<f64>, probability: bool) -> (f64, f64) {
    let [first, low, high, last] =
        [0.0005, 0.025, 0.95, 0.9995].map(|p| quantile(p).unwrap_or(f64::NAN));
    let (from, to) = (first.max(low - (high - low)), last.min(high + (high - low)));
    let pad = 0.1 * (to - from);
    (
        if from > 0.0 || probability {
            (from - pad).max(0.5 * from)
        } else {
            from - pad
        },
        // A function of the user's own may be a probability too, so the margin crosses neither 0 nor 1.
        if probability || (from > 0.0 && to <= 1.0) {
            (to + pad).min(0.5 + 0.5 * to)
        } else {
            to + pad
        },
    )
}

/// A range, widened to take in the peak of a prior that lies just outside it.
fn with_prior_peak((low, high): (f64, f64), is_probability: bool, prior: Density) -> (f64, f64) {
    let reach = 1.5 * (high - low);
    let from = if low > 0.0 || is_probability {
        (low - reach).max(0.02 * low)
    } else {
        low - reach
    };
    let to = if is_probability {
        (high + reach).min(1.0)
    } else {
        high + reach
    };
    let at = grid(from, to, 120);
    let heights = prior(&at).unwrap_or_default();
    let peak = heights.iter().copied().fold(0.0, f64::max);
    let body: Vec<f64> = at
        .iter()
        .zip(&heights)
        .filter(|(_, height)| **height > 0.2 * peak)
        .map(|(x, _)| *x)
        .collect();
    match body[..] {
        [first, .., last] if first > from && last < at[at.len() - 1] => {
            (low.min(first), high.max(last))
        }
        _ => (low, high),
    }
}

pub(super) fn draws_panel(draws: &Draws, label: &str, prior: Density) -> Panel {
    let range = span(|p| draws.quantile(p), draws.quantity().is_probability());
    let range = with_prior_peak(range, draws.quantity().is_probability(), prior);
    density_panel(
        label,
        range,
        draws.hpd(0.95).ok().as_ref(),
        &|at| Some(draws.density(at)),
        prior,
    )
}

/// `centre` says what the interval's estimate is.
fn summary(centre: &str, hpd: Result<Bounds>, warnings: &[Warning]) -> String {
    let figures = hpd.map(|hpd| {
        format!(
            "{centre} {}, 95% HPD {}",
            row![hpd.estimate][0].shown(Some(4)),
            Cell::from(hpd)
        )
    });
    figures.unwrap_or_default() + caution(warnings)
}

fn draws_summary(draws: &Draws, warnings: &[Warning]) -> String {
    let mut hpd = draws.hpd(0.95);
    if let (Ok(hpd), false) = (&mut hpd, draws.has_mean()) {
        hpd.estimate = draws.median();
    }
    summary(
        if draws.has_mean() { "mean" } else { "median" },
        hpd,
        warnings,
    )
}

pub(super) fn caution(warnings: &[Warning]) -> &'static str {
    if warnings.is_empty() {
        ""
    } else {
        "; read the warnings under its table"
    }
}

fn posterior_panel(posterior: &Posterior, draws: &Draws) -> Panel {
    draws_panel(
        draws,
        &quantity_label(posterior.model(), draws.quantity()),
        &|at| posterior.prior_density(draws.quantity(), at),
    )
}

fn posterior_chart(posterior: &Posterior, draws: &Draws) -> Chart {
    Chart::of(
        &format!("Posterior of {}", draws.quantity()),
        vec![posterior_panel(posterior, draws)],
    )
    .subtitled(&draws_summary(draws, &posterior.warnings()))
}

/// The main chart, for a quantity other than the usual one.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let model = OneSample::new(Exponential, &sample![2, 4]?);
/// let posterior = model.posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?; // Gamma(3, 10)
/// assert!(posterior.plot_of(&Quantity::b10())?.to_svg().contains("B10"));
/// # Ok::<(), Error>(())
/// ```
pub trait QuantityCharts: Sealed {
    /// The posterior density or the bootstrap distribution of any quantity.
    ///
    /// # Errors
    /// If the model has no such quantity.
    fn plot_of(&self, quantity: &Quantity) -> Result<Chart>;
}

impl QuantityCharts for Posterior {
    fn plot_of(&self, quantity: &Quantity) -> Result<Chart> {
        Ok(posterior_chart(self, &self.draws_of(quantity)?))
    }
}

/// Each parameter's density.
impl Charted for Posterior {
    fn plot(&self) -> Chart {
        let panels = self
            .parameters()
            .iter()
            .take(MOST_PANELS)
            .map(|draws| posterior_panel(self, draws))
            .collect();
        Chart::of("Posterior of the parameters", panels).subtitled(&format!(
            "{}{}",
            self.model(),
            caution(&self.warnings())
        ))
    }
}

/// The density of R; or of 1 - R, when R is too near 1 to draw.
impl Charted for StressStrengthPosterior {
    fn plot(&self) -> Chart {
        let reliability = self.reliability();
        posterior_chart(
            self,
            &if reliability.median() > 0.9999 {
                self.failure_probability()
            } else {
                reliability
            },
        )
    }
}

impl Charted for Draws {
    fn plot(&self) -> Chart {
        let name = self.quantity().to_string();
        Chart::of(
            &format!("Posterior of {name}"),
            vec![draws_panel(self, &name, &|_| None)],
        )
        .subtitled(&draws_summary(self, self.warnings()))
    }
}

/// Each parameter's density.
impl Charted for crate::Chains {
    fn plot(&self) -> Chart {
        let panel = |draws: &Draws| draws_panel(draws, &draws.quantity().to_string(), &|_| None);
        Chart::of(
            "Posterior of the parameters",
            self.parameters()
                .iter()
                .take(MOST_PANELS)
                .map(panel)
                .collect(),
        )
        .subtitled(&format!("{}{}", self.method(), caution(&self.warnings())))
    }
}

impl Charted for ExactPosterior {
    fn plot(&self) -> Chart {
        let (label, hpd) = (
            quantity_label(self.model(), &Quantity::reliability()),
            self.hpd(0.95),
        );
        let density = |at: &[f64]| Some(at.iter().map(|&r| self.density(r)).collect());
        let prior = |at: &[f64]| at.iter().map(|&r| self.prior_density(r)).collect();
        let panel = density_panel(
            &label,
            span(|p| self.quantile(p), true),
            hpd.as_ref().ok(),
            &density,
            &prior,
        );
        Chart::of(&format!("Posterior of R ({})", self.method()), vec![panel]).subtitled(&summary(
            "mean",
            hpd,
            self.warnings(),
        ))
    }
}

impl Charted for SamplingDistribution {
    fn plot(&self) -> Chart {
        let (low, high) = span(|p| self.quantile(p), true);
        let (mut panel, curve) = (
            Panel::new("estimate of R", "density"),
            graph(&grid(low, high, 140), |r| self.density(r)),
        );
        panel.upright("true R", GREY, self.truth(), (0.0, 1.04 * top(&curve)));
        Chart::of(
            "Exact sampling density of the estimate of R",
            vec![panel.with("density", Mark::Line, 0, curve)],
        )
        .subtitled(&format!(
            "mean {}, mean squared error {}",
            Cell::probability(self.mean()),
            Cell::rough(self.mean_squared_error())
        ))
    }
}

fn bootstrap_panel(refits: &BootstrapFit, model: &Model, quantity: &Quantity) -> Result<Panel> {
    let (mut values, bounds) = (
        refits.values_of(quantity)?,
        refits.interval_of(quantity, BootstrapInterval::Percentile, 0.95)?,
    );
    values.sort_by(f64::total_cmp);
    let count = values.len();
    let cumulative: Points = values
        .iter()
        .enumerate()
        .map(|(i, &x)| (x, (i + 1) as f64 / count as f64))
        .collect();
    let range = (
        values[count / 1000],
        values[count - 1 - count / 1000].min(bounds.upper + bounds.width()),
    );
    let outline = bars(&cumulative, range, ((count as f64).sqrt() as usize).min(40));
    let (height, mut panel) = (
        (0.0, 1.04 * top(&outline)),
        Panel::new(&quantity_label(model, quantity), "density"),
    );
    panel.add("refits", Mark::Area, 0, outline);
    panel.add(
        "estimate",
        Mark::Line,
        1,
        [(bounds.estimate, 0.0), (bounds.estimate, height.1)],
    );
    [bounds.lower, bounds.upper]
        .into_iter()
        .for_each(|end| panel.upright("95% percentile interval", GREY, end, height));
    Ok(panel)
}

fn bootstrap_chart(refits: &BootstrapFit, panels: Vec<Panel>) -> Chart {
    let subtitle = format!(
        "{} replicates{}",
        refits.replicates(),
        caution(&refits.warnings())
    );
    Chart::of("Bootstrap distribution", panels).subtitled(&subtitle)
}

impl QuantityCharts for BootstrapFit {
    fn plot_of(&self, quantity: &Quantity) -> Result<Chart> {
        Ok(bootstrap_chart(
            self,
            vec![bootstrap_panel(self, self.fit().model(), quantity)?],
        ))
    }
}

/// The distribution of R; for one sample, of each parameter.
impl Charted for BootstrapFit {
    fn plot(&self) -> Chart {
        let model = self.fit().model();
        let panel = |quantity: &Quantity| {
            bootstrap_panel(self, model, quantity)
                .unwrap_or_else(|error| Panel::new("", "").titled(error.message()))
        };
        bootstrap_chart(
            self,
            crate::show::main_quantities(model)
                .iter()
                .take(MOST_PANELS)
                .map(panel)
                .collect(),
        )
    }
}
