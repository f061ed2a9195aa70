//! Charts of bands around a curve, and of predictive checks.

use super::comparisons::{Tree, forest};
use super::samples::staircase;
use super::{Charted, Points, rate_label, role, spaced, value_label};
use crate::chart::{GREY, Mark, Panel};
use crate::number::{percent, short};
use crate::{Band, Chart, CheckedStatistic, PredictiveCheck, Sample};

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

/// Where each feature of the data falls among its simulated values.
fn features(check: &PredictiveCheck, title: &str) -> Chart {
    let tree = |statistic: &CheckedStatistic| Tree {
        name: statistic.name.clone(),
        estimate: statistic.p_value,
        interval: Some((0.5, statistic.p_value)),
        colour: usize::from(!(0.025..=0.975).contains(&statistic.p_value)),
    };
    forest(
        title,
        "share of simulated values above the observed one",
        check.statistics.iter().map(tree).collect(),
    )
    .x_range(-0.02, 1.02)
    .subtitled(&format!(
        "{}: a share near 0 or 1 marks a misfit",
        check.model
    ))
}

impl Charted for PredictiveCheck {
    fn plot(&self) -> Chart {
        let draw = |(side, sample): (usize, &Sample)| {
            let (mut panel, (low, high)) = (
                Panel::new(&value_label(sample), "share at or below")
                    .titled(&role(&self.model, self.model.sides()[side].0)),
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
        if self.examples.is_empty() {
            return features(self, title);
        }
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
