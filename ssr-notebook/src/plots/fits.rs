//! Charts that set a fit against its data.

use super::distributions::{ceiling, overlap, verdict};
use super::samples::{add_empirical, histogram, staircase};
use super::{Charted, Points, graph, grid, rate_label, role, spaced, top, value_label};
use crate::chart::{GREY, Mark, Panel};
use crate::number::{percent, short};
use crate::sealed::Sealed;
use crate::{Band, Chart, Distribution, Fit, PredictiveCheck, Quantity, Ranking, Result, Sample};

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
fn plotting_positions(sample: &Sample) -> Points {
    let mut before = 0.0;
    let middle = |row: crate::Row| {
        (
            row.value,
            0.5 * (std::mem::replace(&mut before, row.cdf) + row.cdf),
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

/// One panel for each sample.
fn per_sample(
    fit: &Fit,
    title: &str,
    draw: &dyn Fn(&Sample, &Distribution, usize) -> Panel,
) -> Chart {
    let (model, fitted) = (fit.model(), fit.distributions());
    let panels = model
        .samples()
        .iter()
        .enumerate()
        .map(|(side, x)| draw(x, &fitted[side], side).titled(&role(model, side)));
    Chart::of(title, panels.collect()).subtitled(&model.to_string())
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
    fn plot_profile(&self, parameter: &str) -> Result<Chart>;
    /// Contours of the likelihood in two parameters.
    fn plot_contours(&self, first: &str, second: &str) -> Result<Chart>;
}

impl FitCharts for Fit {
    fn plot_density(&self) -> Chart {
        per_sample(
            self,
            "Histogram and fitted density",
            &|sample, fitted, side| {
                let (bars, curve) = (
                    histogram(sample),
                    graph(&around(sample, 120), |x| fitted.density(x)),
                );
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
                graph(&around(sample, 120), |x| fitted.cdf(x)),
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
            let points = plotting_positions(sample)
                .into_iter()
                .map(|(x, p)| (fitted.cdf(x), p));
            against_diagonal(
                Panel::new("fitted probability", "empirical probability"),
                side,
                points.collect(),
            )
        })
    }

    fn plot_qq(&self) -> Chart {
        per_sample(self, "Q-Q plot", &|sample, fitted, side| {
            let points = plotting_positions(sample)
                .into_iter()
                .map(|(x, p)| (fitted.quantile(p).unwrap_or(f64::NAN), x));
            let [x, y] =
                ["fitted", "observed"].map(|kind| format!("{kind} {}", value_label(sample)));
            against_diagonal(Panel::new(&x, &y), side, points.collect())
        })
    }

    fn plot_weibull(&self) -> Chart {
        per_sample(self, "Weibull probability plot", &|sample, fitted, side| {
            let (mut panel, height) = (
                Panel::new(&value_label(sample), "share failed"),
                |p: f64| (-(-p).ln_1p()).ln(),
            );
            let shares = [
                1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.05, 0.2, 0.5, 0.9, 0.999,
            ];
            (panel.x.log, panel.y.ticks) = (
                true,
                shares.iter().map(|&p| (height(p), percent(p))).collect(),
            );
            let points: Points = plotting_positions(sample)
                .into_iter()
                .filter(|point| point.0 > 0.0)
                .map(|(x, p)| (x, height(p)))
                .collect();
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
                    graph(&at, |x| (-fitted.log_survival(x)).ln()),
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

/// For two samples, the two densities and their overlap. For one, the fit against the data.
impl Charted for Fit {
    fn plot(&self) -> Chart {
        let (model, sample) = (self.model(), &self.model().samples()[0]);
        match [Quantity::reliability(), Quantity::failure_probability()]
            .map(|quantity| self.estimate(&quantity))
        {
            [Ok(reliability), Ok(failure)] => overlap(
                &self.distributions(),
                [&role(model, 0), &role(model, 1)],
                &value_label(sample),
                &rate_label("density", sample),
            )
            .subtitled(&format!("{model}: {}", verdict(reliability, failure))),
            _ if sample.censored() > 0 => self.plot_cdf(),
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
                let fitted = &ranked.fit.distributions()[side];
                panel.add(
                    &ranked.fit.model().to_string(),
                    Mark::Line,
                    colour,
                    graph(&around(sample, 100), |x| fitted.cdf(x)),
                );
            }
            panel
        };
        Chart::of(
            "The data and the best-fitting families",
            model.samples().iter().enumerate().map(draw).collect(),
        )
        .subtitled("Lowest AIC first")
    }
}

impl Charted for Band {
    fn plot(&self) -> Chart {
        let (name, hazard) = (
            if self.curve.is_hazard() {
                "Hazard rate"
            } else {
                "Survival"
            },
            self.curve.is_hazard(),
        );
        let y_label = if hazard {
            rate_label("hazard", &self.sample)
        } else {
            "probability of exceeding".into()
        };
        let level = self
            .points
            .first()
            .map_or_else(String::new, |point| percent(point.1.level));
        let edge = self
            .points
            .iter()
            .map(|(x, b)| (*x, b.lower))
            .chain(self.points.iter().rev().map(|(x, b)| (*x, b.upper)));
        let band = format!(
            "{level} {} band",
            if self.credible {
                "credible"
            } else {
                "confidence"
            }
        );
        let mut panel =
            Panel::new(&value_label(&self.sample), &y_label).with(&band, Mark::Area, 0, edge);
        if !hazard {
            panel.add(
                "data",
                Mark::Line,
                GREY,
                staircase(&self.sample, 150)
                    .into_iter()
                    .map(|(x, cdf)| (x, 1.0 - cdf)),
            );
        }
        panel.add(
            "estimate",
            Mark::Line,
            0,
            self.points.iter().map(|(x, bounds)| (*x, bounds.estimate)),
        );
        let title = self
            .sample
            .name()
            .map_or_else(|| name.into(), |sample| format!("{name}: {sample}"));
        let caution = if self.warnings.is_empty() {
            ""
        } else {
            ". The fit or posterior has warnings"
        };
        Chart::of(&title, vec![panel])
            .subtitled(&format!("The level holds point by point{caution}"))
    }
}

impl Charted for PredictiveCheck {
    fn plot(&self) -> Chart {
        let draw = |(side, sample): (usize, &Sample)| {
            let (mut panel, (low, high)) = (
                Panel::new(&value_label(sample), "share at or below")
                    .titled(&role(&self.model, side)),
                sample.range(),
            );
            let simulated = self.examples.iter().filter_map(|repeat| repeat.get(side));
            let steps = |x: &Sample| {
                x.rows()
                    .into_iter()
                    .filter(|row| row.failed > 0)
                    .map(|row| (row.value, row.cdf))
                    .collect::<Points>()
            };
            panel.add(
                "simulated",
                Mark::Faint,
                5,
                simulated
                    .clone()
                    .flat_map(|x| spaced(&steps(x), 35).into_iter().chain([super::GAP])),
            );
            panel.add("observed", Mark::Line, 1, staircase(sample, 120));
            let far = simulated
                .filter(|x| x.range().1 > 5.0 * high || x.range().1 < 0.2 * high)
                .count();
            panel.x.log = low > 0.0 && 4 * far > self.examples.len();
            panel.x.range = Some(if panel.x.log {
                (low / 300.0, high * 300.0)
            } else {
                (
                    (low - 0.3 * (high - low)).max(low.min(0.0)),
                    high + 0.4 * (high - low),
                )
            });
            panel
        };
        let title = if self.from_prior {
            "Prior predictive check"
        } else {
            "Posterior predictive check"
        };
        let subtitle = format!(
            "{}: the observed cdf among {} simulated ones",
            self.model,
            short(self.examples.len() as f64, 4)
        );
        Chart::of(
            title,
            self.model.samples().iter().enumerate().map(draw).collect(),
        )
        .subtitled(&subtitle)
    }
}
