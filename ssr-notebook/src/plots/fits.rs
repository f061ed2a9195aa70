//! Charts that set a fit against its data.

use super::distributions::{ceiling, interference, verdict};
use super::samples::{add_empirical, histogram};
use super::{Charted, Points, graph, grid, rate_label, role, spaced, top, value_label};
use crate::Scheme;
use crate::chart::{GREY, MOST_PANELS, Mark, Panel, Scale, weibull_height};
use crate::sealed::Sealed;
use crate::{Chart, Distribution, Fit, Quantity, Ranking, Result, Sample};

/// The range of a sample, a little widened.
fn around(sample: &Sample, count: usize) -> Vec<f64> {
    let (low, high) = sample.range();
    let pad = 0.1 * if high > low { high - low } else { high.abs() };
    grid(
        if low > 0.0 {
            (low - pad).max((0.02 * pad).min(low))
        } else {
            low - pad
        },
        high + pad,
        count,
    )
}

/// Each failure time, with the Kaplan-Meier cdf halfway up its step.
pub(super) fn plotting_positions(sample: &Sample) -> Points {
    let mut before = 0.0;
    let middle = |row: crate::Row| {
        let halfway = std::mem::replace(&mut before, row.cdf).midpoint(row.cdf);
        // For an interval, the cdf is known at its end and nowhere within it.
        (
            row.value,
            if row.from < row.value && row.cdf < 1.0 {
                row.cdf
            } else {
                halfway
            },
        )
    };
    spaced(
        &sample
            .rows()
            .into_iter()
            .filter(|row| row.failed > 0)
            .map(middle)
            .collect::<Vec<_>>(),
        300,
    )
}

/// A truncated sample shows only the units in some range, so a fit must be drawn for them alone.
struct Observable {
    range: std::ops::RangeInclusive<f64>,
    /// The shares of all units that are in it, and above it.
    share: f64,
    beyond: f64,
}

fn observable(fitted: &Distribution, sample: &Sample) -> Observable {
    let records = sample.records();
    let entry = records
        .iter()
        .map(|record| record.entry.unwrap_or(f64::NEG_INFINITY))
        .fold(f64::INFINITY, f64::min);
    let ceiling = records
        .iter()
        .map(|record| record.ceiling)
        .fold(f64::NEG_INFINITY, f64::max);
    let beyond = fitted.survival(ceiling);
    Observable {
        range: entry..=ceiling,
        share: fitted.survival(entry) - beyond,
        beyond,
    }
}

/// The fitted cdf among the units that could be in the sample.
fn cdf_as_seen(fitted: &Distribution, sample: &Sample) -> impl Fn(f64) -> f64 {
    let seen = observable(fitted, sample);
    move |x| {
        if seen.share == 1.0 {
            fitted.cdf(x)
        } else {
            (1.0 - (fitted.survival(x) - seen.beyond) / seen.share).clamp(0.0, 1.0)
        }
    }
}

/// Axes on which a Weibull cdf is a straight line.
pub(super) fn weibull_paper(label: &str) -> Panel {
    let mut panel = Panel::new(label, "share failed");
    panel.x.log = true;
    panel.y.scale = Scale::WeibullPaper;
    panel
}

/// One panel for each sample.
fn per_sample(
    fit: &Fit,
    title: &str,
    draw: &dyn Fn(&Sample, &Distribution, usize) -> Panel,
) -> Chart {
    let model = fit.model();
    if model.samples().is_empty() {
        return Chart::new(
            "This model has no sample of lives: use plot() or plot_profile(…)",
            "",
            "",
        );
    }
    let samples = model
        .sides()
        .into_iter()
        .zip(fit.fitted_samples())
        .take(MOST_PANELS);
    let panels =
        samples.map(|((side, _), (x, fitted))| draw(&x, &fitted, side).titled(&role(model, side)));
    let are_records = |sample: &Sample| {
        [Scheme::upper_records(), Scheme::lower_records()].contains(sample.scheme())
    };
    let caveat = if model.samples().iter().any(are_records) {
        "; records are extremes, so they need not follow the fit"
    } else {
        ""
    };
    Chart::of(title, panels.collect()).subtitled(&format!("{model}{caveat}"))
}

/// Points against the line on which they would lie if the fit were perfect.
fn against_diagonal(panel: Panel, side: usize, points: Points) -> Panel {
    let values = points
        .iter()
        .flat_map(|point| [point.0, point.1])
        .filter(|x| x.is_finite());
    let ends = [
        values.clone().fold(f64::INFINITY, f64::min),
        values.fold(f64::NEG_INFINITY, f64::max),
    ];
    panel
        .with("", Mark::Dashed, GREY, ends.map(|x| (x, x)))
        .with("", Mark::Dots, side, points)
}

/// More charts of a fit. Each has one panel per sample.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let fit = Weibull.fit(&sample![12, 15, 19, 24, 31]?)?;
/// assert!(fit.plot_weibull().to_svg().contains("share failed"));
/// # Ok::<(), Error>(())
/// ```
pub trait FitCharts: Sealed {
    /// The histogram with the fitted density.
    fn plot_density(&self) -> Chart;
    /// The empirical or Kaplan-Meier cdf with the fitted one.
    fn plot_cdf(&self) -> Chart;
    /// The fitted hazard rate.
    fn plot_hazard(&self) -> Chart;
    /// Empirical against fitted probabilities.
    fn plot_pp(&self) -> Chart;
    /// Observed against fitted quantiles.
    fn plot_qq(&self) -> Chart;
    /// The data and the fit on axes that make a Weibull cdf straight.
    fn plot_weibull(&self) -> Chart;
    /// The profile likelihood of a parameter. For another quantity use `fit.profile(&quantity)`.
    ///
    /// # Errors
    /// If a name is not a free parameter, or the likelihood cannot be followed.
    fn plot_profile(&self, parameter: &str) -> Result<Chart>;
    /// Contours of the likelihood in two parameters.
    ///
    /// # Errors
    /// If a name is not a free parameter, or the likelihood cannot be followed.
    fn plot_contours(&self, first: &str, second: &str) -> Result<Chart>;
}

impl FitCharts for Fit {
    fn plot_density(&self) -> Chart {
        per_sample(
            self,
            "Histogram and fitted density",
            &|sample, fitted, side| {
                let bars = histogram(sample);
                let seen = observable(fitted, sample);
                let curve = graph(&around(sample, 120), |x| {
                    if seen.range.contains(&x) {
                        fitted.density(x) / seen.share
                    } else {
                        0.0
                    }
                });
                let mut panel = Panel::new(&value_label(sample), &rate_label("density", sample));
                panel.y.range = Some((
                    0.0,
                    ceiling(std::slice::from_ref(&curve)).max(1.06 * top(&bars)),
                ));
                panel
                    .with("", Mark::Area, side, bars)
                    .with("", Mark::Line, side, curve)
            },
        )
    }

    fn plot_cdf(&self) -> Chart {
        per_sample(self, "Empirical and fitted cdf", &|sample, fitted, side| {
            let mut panel = Panel::new(&value_label(sample), "share at or below");
            add_empirical(&mut panel, "data", GREY, sample);
            panel.with(
                &format!("fit, {}", role(self.model(), side)),
                Mark::Line,
                side,
                graph(&around(sample, 120), cdf_as_seen(fitted, sample)),
            )
        })
    }

    fn plot_hazard(&self) -> Chart {
        per_sample(self, "Fitted hazard rate", &|sample, fitted, side| {
            let (mut panel, curve) = (
                Panel::new(&value_label(sample), &rate_label("hazard", sample)),
                graph(&around(sample, 120), |x| fitted.hazard(x)),
            );
            panel.y.range = Some((0.0, ceiling(std::slice::from_ref(&curve))));
            panel.with("", Mark::Line, side, curve)
        })
    }

    fn plot_pp(&self) -> Chart {
        per_sample(self, "P-P plot", &|sample, fitted, side| {
            let cdf = cdf_as_seen(fitted, sample);
            let points = plotting_positions(sample)
                .into_iter()
                .map(|(x, p)| (cdf(x), p));
            against_diagonal(
                Panel::new("fitted probability", "empirical probability"),
                side,
                points.collect(),
            )
        })
    }

    fn plot_qq(&self) -> Chart {
        per_sample(self, "Q-Q plot", &|sample, fitted, side| {
            let seen = observable(fitted, sample);
            let points = plotting_positions(sample).into_iter().map(|(x, p)| {
                (
                    fitted
                        .upper_quantile((1.0 - p) * seen.share + seen.beyond)
                        .unwrap_or(f64::NAN),
                    x,
                )
            });
            let [x, y] =
                ["fitted", "observed"].map(|kind| format!("{kind} {}", value_label(sample)));
            against_diagonal(Panel::new(&x, &y), side, points.collect())
        })
    }

    fn plot_weibull(&self) -> Chart {
        per_sample(self, "Weibull probability plot", &|sample, fitted, side| {
            let panel = weibull_paper(&value_label(sample));
            let points: Points = plotting_positions(sample)
                .into_iter()
                .filter(|point| point.0 > 0.0)
                .map(|(x, p)| (x, weibull_height(p)))
                .collect();
            let cdf = cdf_as_seen(fitted, sample);
            let first = points.first().map_or(sample.range().1, |point| point.0);
            let at: Vec<f64> = grid(first.ln(), sample.range().1.ln(), 60)
                .into_iter()
                .map(f64::exp)
                .collect();
            panel
                .with(
                    "fit",
                    Mark::Line,
                    GREY,
                    graph(&at, |x| weibull_height(cdf(x))),
                )
                .with("", Mark::Dots, side, points)
        })
    }

    fn plot_profile(&self, parameter: &str) -> Result<Chart> {
        let quantity = Quantity::parameter(parameter);
        Ok(self
            .profile(&quantity)?
            .plot()
            .x_label(&super::quantity_label(self.model(), &quantity)))
    }

    fn plot_contours(&self, first: &str, second: &str) -> Result<Chart> {
        let labels = [first, second]
            .map(|name| super::quantity_label(self.model(), &Quantity::parameter(name)));
        Ok(super::likelihood::contours(
            &self.surface(first, second)?,
            &labels,
        ))
    }
}

fn profiles(fit: &Fit) -> Chart {
    let panel = |name: &&str| match fit.plot_profile(name) {
        Ok(chart) => chart.panels.into_iter().next(),
        Err(error) => Some(Panel::new(name, "").titled(error.message())),
    };
    let panels = fit
        .model()
        .free_parameters()
        .iter()
        .take(MOST_PANELS)
        .filter_map(panel)
        .collect();
    Chart::of("Profile likelihoods", panels).subtitled(&fit.model().to_string())
}

/// For two samples, the two densities and where they fail. For one, the fit against the data. For a model
/// without samples, each parameter's profile likelihood.
impl Charted for Fit {
    fn plot(&self) -> Chart {
        let model = self.model();
        let Some(sample) = model.samples().first() else {
            return profiles(self);
        };
        if model.is_design() {
            return self.plot_density();
        }
        if let Some(chart) = super::dependence::of_pairs(self) {
            return chart;
        }
        match [Quantity::reliability(), Quantity::failure_probability()]
            .map(|quantity| self.estimate(&quantity))
        {
            [Ok(reliability), Ok(failure)] => interference(
                &self.distributions(),
                self.model().copula().is_none(),
                [&role(model, 0), &role(model, 1)],
                &value_label(sample),
                &rate_label("density", sample),
            )
            .subtitled(&format!("{model}: {}", verdict(reliability, failure))),
            _ if !sample.is_complete() => self.plot_cdf(),
            _ => self.plot_density(),
        }
    }
}

/// The data with the six best fits.
impl Charted for Ranking {
    fn plot(&self) -> Chart {
        let Some(model) = self.ranked.first().map(|best| best.fit.model()) else {
            return Chart::new("No fits", "", "");
        };
        let draw = |(side, sample): (usize, &Sample)| {
            let mut panel =
                Panel::new(&value_label(sample), "share at or below").titled(&role(model, side));
            add_empirical(&mut panel, "data", GREY, sample);
            for (colour, ranked) in self.ranked.iter().take(6).enumerate() {
                let of_design = || ranked.fit.fitted_samples().swap_remove(side).1;
                let fitted = &ranked
                    .fit
                    .distributions()
                    .get(side)
                    .cloned()
                    .unwrap_or_else(of_design);
                panel.add(
                    &ranked.fit.model().to_string(),
                    Mark::Line,
                    colour,
                    graph(&around(sample, 100), cdf_as_seen(fitted, sample)),
                );
            }
            panel
        };
        Chart::of(
            "The data and the best-fitting families",
            model
                .sides()
                .into_iter()
                .take(MOST_PANELS)
                .map(draw)
                .collect(),
        )
        .subtitled("Lowest AIC first")
    }
}
