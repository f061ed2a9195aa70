//! Charts of a regression.

use super::fits::{plotting_positions, weibull_paper};
use super::{Charted, Points, graph, grid, spaced, value_label};
use crate::chart::{GREY, MOST_PANELS, Mark, Panel, weibull_height};
use crate::sealed::Sealed;
use crate::{
    Chart, FitAt, FittedOutcome, Quantity, Record, RegressionFit, RegressionPosterior, Result,
    Setting, Trend,
};

const MOST_MARKERS: usize = 600;
const MOST_LEVELS: usize = 12;

/// More charts of a regression. Its main chart is the life-stress plot.
///
/// ```
/// use ssr_notebook::prelude::*;
/// let motors = datasets::motor_insulation().specimens()?;
/// let fit = Regression::new(Weibull, &motors).arrhenius("temp").fit()?;
/// show![fit.plot(), fit.plot_levels()?, fit.plot_residuals()?];
/// # Ok::<(), Error>(())
/// ```
pub trait RegressionCharts: Sealed {
    /// Each setting's data and fit on Weibull probability paper, for up to twelve settings.
    ///
    /// # Errors
    /// If the data are trials or counts.
    fn plot_levels(&self) -> Result<Chart>;
    /// Each row's normal score against its fitted median, or a count's Pearson residual against the failures
    /// expected. A good fit leaves no pattern.
    ///
    /// # Errors
    /// If the fit was loaded from a damaged file.
    fn plot_residuals(&self) -> Result<Chart>;
}

fn trend_panel(trend: &Trend, label: &str) -> Panel {
    let mut panel = Panel::new(&trend.covariate, label);
    // An interval is drawn at its upper end, by which the unit is known to have failed.
    let markers = |wanted: fn(&Record) -> bool| {
        let rows = trend.rows.iter().filter(|(_, record)| wanted(record));
        let place = |(x, record): &(f64, Record)| {
            (
                *x,
                if record.is_interval() {
                    record.upper
                } else {
                    record.lower
                },
            )
        };
        spaced(&rows.map(place).collect::<Points>(), MOST_MARKERS)
    };
    for (name, mark, colour, points) in [
        ("failed", Mark::Dots, 0, markers(Record::is_exact)),
        (
            "failed by then",
            Mark::Rings,
            2,
            markers(Record::is_interval),
        ),
        (
            "censored",
            Mark::Rings,
            1,
            markers(Record::is_right_censored),
        ),
    ] {
        if !points.is_empty() {
            panel.add(name, mark, colour, points);
        }
    }
    for (i, (name, mark)) in [
        ("10% and 90%", Mark::Dashed),
        ("median", Mark::Line),
        ("", Mark::Dashed),
    ]
    .into_iter()
    .enumerate()
    {
        panel.add(
            name,
            mark,
            GREY,
            trend
                .quantiles
                .iter()
                .map(|(x, quantiles)| (*x, quantiles[i])),
        );
    }
    panel.x.log = trend.is_logarithmic;
    panel.y.log = panel
        .series
        .iter()
        .flat_map(|series| &series.points)
        .all(|point| point.1 > 0.0);
    panel.with_ties_marked()
}

/// Each row's share failed, or its failure rate, seen and fitted, against each covariate.
fn outcomes_chart(fit: &RegressionFit, rows: &[FittedOutcome]) -> Chart {
    let label = if fit.model().has_reliability() {
        "share failed"
    } else {
        "failures in unit time"
    };
    let covariates = &rows[0].settings;
    let panel = |(column, (name, _)): (usize, &(String, Setting))| {
        let mut panel = Panel::new(name, label);
        let mut levels: Vec<String> = Vec::new();
        let numbers: Option<Vec<f64>> = rows
            .iter()
            .map(|row| row.settings[column].1.number())
            .collect();
        let places = numbers.unwrap_or_else(|| {
            let place = |row: &FittedOutcome| {
                let level = row.settings[column].1.to_string();
                let known = levels.iter().position(|seen| *seen == level);
                levels.extend(known.is_none().then_some(level));
                known.unwrap_or(levels.len() - 1) as f64
            };
            rows.iter().map(place).collect()
        });
        let points = |failures: fn(&FittedOutcome) -> f64| {
            let mut points: Points = places
                .iter()
                .zip(rows)
                .map(|(&x, row)| (x, failures(row) / row.observed.size))
                .collect();
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            spaced(&points, MOST_MARKERS / covariates.len())
        };
        let is_one_curve = levels.is_empty() && covariates.len() == 1;
        panel.add(
            "seen",
            Mark::Dots,
            0,
            points(|row| row.observed.failures as f64),
        );
        panel.add(
            "fitted",
            if is_one_curve {
                Mark::Line
            } else {
                Mark::Rings
            },
            1,
            points(|row| row.expected),
        );
        if !levels.is_empty() {
            panel.x.name_positions(levels);
        }
        panel
    };
    let panels = covariates
        .iter()
        .enumerate()
        .take(MOST_PANELS)
        .map(panel)
        .collect();
    Chart::of("The data and the fit", panels).subtitled(&fit.model().to_string())
}

fn pearson_residuals(rows: &[FittedOutcome]) -> Chart {
    let points: Points = rows
        .iter()
        .map(|row| (row.expected, row.residual))
        .collect();
    let most = points.iter().map(|point| point.0).fold(0.0, f64::max);
    let panel = Panel::new("expected failures", "Pearson residual")
        .with("", Mark::Dashed, GREY, [(0.0, 0.0), (most, 0.0)])
        .with("", Mark::Dots, 0, spaced(&points, MOST_MARKERS));
    Chart::of("Residuals", vec![panel])
        .subtitled("Mean 0 and standard deviation about 1, if the model is right")
}

/// The life-stress plot; or, if every covariate is a category, the probability plot. For trials or counts,
/// what was seen beside what the fit expects.
impl Charted for RegressionFit {
    fn plot(&self) -> Chart {
        if let Ok(rows) = self.fitted_outcomes() {
            return outcomes_chart(self, &rows);
        }
        let label = value_label(&self.model().samples()[0]);
        let chart = self.trends().and_then(|trends| match trends.len() {
            0 => self.plot_levels(),
            _ => {
                let panels = trends
                    .iter()
                    .take(MOST_PANELS)
                    .map(|trend| trend_panel(trend, &label));
                Ok(Chart::of("The data and the fitted trend", panels.collect())
                    .subtitled(&self.model().to_string()))
            }
        });
        chart.unwrap_or_else(|error| Chart::new(error.message(), "", ""))
    }
}

impl RegressionCharts for RegressionFit {
    fn plot_levels(&self) -> Result<Chart> {
        let levels = self.levels()?;
        let mut panel = weibull_paper(&value_label(&self.model().samples()[0]));
        for (colour, level) in levels.iter().take(MOST_LEVELS).enumerate() {
            let positions = plotting_positions(&level.sample)
                .into_iter()
                .filter(|point| point.0 > 0.0);
            panel.add(
                "",
                Mark::Dots,
                colour,
                positions.map(|(x, p)| (x, weibull_height(p))),
            );
            let edge = 0.5 / (level.sample.units() as f64).max(10.0);
            let mut at = Vec::new();
            for height in grid(weibull_height(edge), weibull_height(1.0 - edge), 30) {
                at.push(level.distribution.upper_quantile((-height.exp()).exp())?);
            }
            let line = graph(&at, |x| (-level.distribution.log_survival(x)).ln());
            panel.add(
                level.sample.name().unwrap_or_default(),
                Mark::Line,
                colour,
                line,
            );
        }
        let part = if levels.len() > MOST_LEVELS {
            format!("; the first {MOST_LEVELS} settings")
        } else {
            String::new()
        };
        Ok(Chart::of(
            "Weibull probability plot by setting",
            vec![panel.with_ties_marked()],
        )
        .subtitled(&format!("{}{part}", self.model())))
    }

    fn plot_residuals(&self) -> Result<Chart> {
        if let Ok(rows) = self.fitted_outcomes() {
            return Ok(pearson_residuals(&rows));
        }
        let residuals = self.residuals()?;
        let mut panel = Panel::new(
            &format!("fitted median {}", value_label(&self.model().samples()[0])),
            "normal score",
        );
        let medians = residuals.iter().map(|residual| residual.median);
        let ends = [
            medians.clone().fold(f64::INFINITY, f64::min),
            medians.fold(f64::NEG_INFINITY, f64::max),
        ];
        panel.add("", Mark::Dashed, GREY, ends.map(|x| (x, 0.0)));
        panel.x.log = ends[0] > 0.0 && ends[1] > 10.0 * ends[0];
        for (colour, (name, mark, censored)) in [
            ("failed", Mark::Dots, false),
            ("censored", Mark::Rings, true),
        ]
        .into_iter()
        .enumerate()
        {
            let of_level = residuals
                .iter()
                .filter(|residual| residual.censored == censored);
            let points: Points = of_level
                .map(|residual| (residual.median, residual.score))
                .collect();
            if !points.is_empty() {
                panel.add(name, mark, colour, spaced(&points, MOST_MARKERS));
            }
        }
        Ok(
            Chart::of("Residuals", vec![panel.with_ties_marked()]).subtitled(
                "Standard normal if the model is right; a censored unit's true score is higher",
            ),
        )
    }
}

/// The fitted density at the setting. For trials or counts, the profile likelihood of R or of the rate there.
impl Charted for FitAt {
    fn plot(&self) -> Chart {
        if self.fit().model().samples().is_empty() {
            let quantity = if self.has_reliability() {
                Quantity::reliability()
            } else {
                Quantity::failure_rate()
            };
            let profile = self.fit().profile(&self.quantity(&quantity));
            return profile.map_or_else(
                |error| Chart::new(error.message(), "", ""),
                |profile| profile.plot(),
            );
        }
        self.distribution()
            .plot()
            .titled(&format!("Fitted density at {}", self.label()))
    }
}

/// Each parameter's density.
impl Charted for RegressionPosterior {
    fn plot(&self) -> Chart {
        self.as_ref().plot()
    }
}
