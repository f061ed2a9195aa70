//! Charts of known distributions, alone and against each other.

use super::{Charted, Points, graph, grid, top};
use crate::chart::{GREY, Mark, Panel};
use crate::number::probability;
use crate::sealed::Sealed;
use crate::{
    Chart, Distribution, FamilyComparison, Interference, MannWhitney, Result, StressStrengthFit,
};

fn quantile(distribution: &Distribution, p: f64) -> f64 {
    distribution.quantile(p).unwrap_or(f64::NAN)
}

/// Where most of the mass lies, with a heavy tail cut short.
fn bulk(distribution: &Distribution) -> (f64, f64) {
    let [first, low, high, last] = [0.001, 0.25, 0.75, 0.997].map(|p| quantile(distribution, p));
    let end = last.min(high + 5.0 * (high - low));
    (
        if first > 0.0 && first < 0.2 * end {
            0.0
        } else {
            first
        },
        end,
    )
}

/// Points that are close together wherever any of the distributions changes quickly.
fn support(distributions: &[Distribution]) -> Vec<f64> {
    let (low, high) = distributions
        .iter()
        .map(bulk)
        .fold((f64::INFINITY, f64::NEG_INFINITY), |a, b| {
            (a.0.min(b.0), a.1.max(b.1))
        });
    let mut at = grid(low + 1e-3 * (high - low), high, 140);
    for (first, last) in distributions
        .iter()
        .map(bulk)
        .filter(|span| span.1 - span.0 < 0.3 * (high - low))
    {
        at.extend(grid(
            first + 2e-3 * (last - first),
            last + 0.1 * (last - first),
            60,
        ));
    }
    at.sort_by(f64::total_cmp);
    at
}

/// A height that shows every curve's body, though a pole at zero is cut off.
pub(super) fn ceiling(curves: &[Points]) -> f64 {
    let own =
        |curve: &Points| top(curve).min(1.4 * top(&curve[(curve.len() / 30).min(curve.len())..]));
    1.06 * curves.iter().map(own).fold(0.0, f64::max)
}

fn shapes(
    distributions: &[Distribution],
    title: &str,
    y_label: &str,
    f: fn(&Distribution, f64) -> f64,
) -> Chart {
    let (at, mut panel) = (support(distributions), Panel::new("value", y_label));
    let curves: Vec<Points> = distributions
        .iter()
        .map(|d| graph(&at, |x| f(d, x)))
        .collect();
    panel.y.range = Some((0.0, ceiling(&curves)));
    let family = distributions
        .first()
        .map(Distribution::family)
        .filter(|&first| distributions.iter().all(|d| d.family() == first));
    for (i, (distribution, curve)) in distributions.iter().zip(curves).enumerate() {
        let whole = distribution.to_string();
        let values = family
            .and_then(|family| whole.strip_prefix(family.label()))
            .map(|rest| rest.trim_matches(['(', ')']));
        panel.add(values.unwrap_or(&whole), Mark::Line, i, curve);
    }
    Chart::of(title, vec![panel]).subtitled(family.map_or("", |family| family.label()))
}

/// More charts of one distribution, or of several in an array.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let life = Exponential.with(&[("rate", 0.5)])?;
/// assert!(life.plot_hazard().to_svg().contains("hazard"));
/// # Ok::<(), Error>(())
/// ```
///
/// Several distributions can share a chart.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let lives = [Exponential.with(&[("rate", 0.5)])?, Exponential.with(&[("rate", 2.0)])?];
/// assert!(lives.plot_survival().to_svg().contains("rate 0.5"));
/// # Ok::<(), Error>(())
/// ```
pub trait DistributionCharts: Sealed {
    /// The hazard rate.
    fn plot_hazard(&self) -> Chart;
    /// The survival function.
    fn plot_survival(&self) -> Chart;
}

impl Charted for [Distribution] {
    fn plot(&self) -> Chart {
        shapes(self, "Density", "density", Distribution::density)
    }
}

impl DistributionCharts for [Distribution] {
    fn plot_hazard(&self) -> Chart {
        shapes(self, "Hazard rate", "hazard", Distribution::hazard)
    }

    fn plot_survival(&self) -> Chart {
        shapes(
            self,
            "Survival function",
            "probability of exceeding",
            Distribution::survival,
        )
    }
}

impl Charted for Distribution {
    fn plot(&self) -> Chart {
        std::slice::from_ref(self).plot()
    }
}

impl DistributionCharts for Distribution {
    fn plot_hazard(&self) -> Chart {
        std::slice::from_ref(self).plot_hazard()
    }

    fn plot_survival(&self) -> Chart {
        std::slice::from_ref(self).plot_survival()
    }
}

/// "R = 0.7500, failure probability 0.2500".
pub(super) fn verdict(reliability: f64, failure: f64) -> String {
    format!(
        "R = {}, failure probability {}",
        probability(reliability, failure, 4),
        probability(failure, reliability, 4)
    )
}

/// The value of a stress or strength that does not vary.
fn fixed_value(distribution: &Distribution) -> Option<f64> {
    Some(quantile(distribution, 0.25)).filter(|&value| value == quantile(distribution, 0.75))
}

/// One density and a fixed value, with the part that fails shaded.
fn against_fixed(pair: &[Distribution], fixed: usize, names: [&str; 2], mut panel: Panel) -> Chart {
    let value = quantile(&pair[fixed], 0.5);
    let varying = &pair[1 - fixed];
    let (low, high) = bulk(varying);
    let (low, high) = (low.min(value), high.max(value));
    let mut at = support(std::slice::from_ref(varying));
    at.extend(grid(low, high, 60));
    at.sort_by(f64::total_cmp);
    let curve = graph(&at, |x| varying.density(x));
    let height = ceiling(std::slice::from_ref(&curve));
    let failing = if fixed == 0 {
        grid(value, high, 60)
    } else {
        grid(low, value, 60)
    };
    panel.y.range = Some((0.0, height));
    panel.shade("failure", GREY, &graph(&failing, |x| varying.density(x)));
    panel.add(names[1 - fixed], Mark::Line, 1 - fixed, curve);
    panel.add(
        names[fixed],
        Mark::Line,
        fixed,
        [(value, 0.0), (value, height)],
    );
    Chart::of("Stress-strength interference", vec![panel])
}

/// The densities of a strength and a stress. If they are independent, the integrand of 1 - R is shaded:
/// the density of the strength, times the chance of a stress above it.
pub(super) fn interference(
    pair: &[Distribution],
    are_independent: bool,
    names: [&str; 2],
    x_label: &str,
    y_label: &str,
) -> Chart {
    if let Some(side) = pair.iter().position(|one| fixed_value(one).is_some()) {
        return against_fixed(pair, side, names, Panel::new(x_label, y_label));
    }
    let at = support(pair);
    let mut panel = Panel::new(x_label, y_label);
    let curves: Vec<Points> = pair.iter().map(|d| graph(&at, |x| d.density(x))).collect();
    panel.y.range = Some((0.0, ceiling(&curves)));
    if are_independent {
        panel.shade(
            "failures (area 1 - R)",
            GREY,
            &graph(&at, |x| pair[0].density(x) * pair[1].survival(x)),
        );
    }
    for (side, (name, curve)) in names.into_iter().zip(curves).enumerate() {
        panel.add(name, Mark::Line, side, curve);
    }
    Chart::of("Stress-strength interference", vec![panel])
}

impl Charted for Interference {
    fn plot(&self) -> Chart {
        interference(
            &[self.strength().clone(), self.stress().clone()],
            self.dependence().is_none(),
            ["strength", "stress"],
            "value",
            "density",
        )
        .subtitled(&verdict(self.reliability(), self.failure_probability()))
    }
}

/// Charts for design questions.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// assert!(Interference::new(&strong, &weak)?.plot_system(4)?.to_svg().contains("components needed"));
/// # Ok::<(), Error>(())
/// ```
pub trait InterferenceCharts: Sealed {
    /// The reliability of a system of `components`, against how many of them it needs.
    ///
    /// # Errors
    /// If the number asked for is outside its range, or R cannot be computed.
    fn plot_system(&self, components: usize) -> Result<Chart>;
    /// The failure probability against a factor on every strength.
    ///
    /// # Errors
    /// If the number asked for is outside its range, or R cannot be computed.
    fn plot_strength_factor(&self) -> Result<Chart>;
}

impl InterferenceCharts for Interference {
    fn plot_system(&self, components: usize) -> Result<Chart> {
        self.system_reliability(1, components)?;
        let needs = super::spaced(&(1..=components).collect::<Vec<_>>(), 60);
        let points: Points = needs
            .iter()
            .map(|&s| Ok((s as f64, self.system_reliability(s, components)?)))
            .collect::<Result<_>>()?;
        let single = [0.5, components as f64 + 0.5].map(|s| (s, self.reliability()));
        let mut panel = Panel::new("components needed", "system reliability").with(
            "one component",
            Mark::Dashed,
            GREY,
            single,
        );
        panel.x.ticks = needs
            .iter()
            .filter(|_| components <= 12)
            .map(|s| (*s as f64, s.to_string()))
            .collect();
        panel = panel
            .with("", Mark::Line, 0, points.clone())
            .with("system", Mark::Dots, 0, points);
        Ok(Chart::of(
            &format!("A system of {components} components under one stress"),
            vec![panel],
        ))
    }

    fn plot_strength_factor(&self) -> Result<Chart> {
        let now = self.failure_probability();
        let failures = grid(
            (3.0 * now).clamp(1e-3, 0.9).log10(),
            (0.1 * now).clamp(1e-9, 1e-3).log10(),
            30,
        )
        .into_iter()
        .map(|k| 10_f64.powf(k));
        let curve = failures.map(|p| (self.strength_factor(1.0 - p).unwrap_or(f64::NAN), p));
        let mut panel = Panel::new("factor on strength", "failure probability")
            .with("", Mark::Line, 0, curve)
            .with("as it is", Mark::Dots, 1, [(1.0, now)]);
        (panel.x.log, panel.y.log) = (true, true);
        self.strength_factor(0.5)?;
        Ok(Chart::of("What more strength would buy", vec![panel]))
    }
}

/// The ROC curve, whose area is R.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let (x, y) = (sample![2, 4]?, sample![0.5, 1.5]?);
/// let model = StressStrength::new().strength(Exponential, &x).stress(Exponential, &y);
/// let fit = model.fit()?;
/// assert!(fit.plot_roc().to_svg().contains("area 0.75"));
/// # Ok::<(), Error>(())
/// ```
pub trait RocChart: Sealed {
    /// The share of strengths above a threshold against the share of stresses above it.
    fn plot_roc(&self) -> Chart;
}

fn roc(fitted: Option<(&str, &[Distribution])>, observed: Option<&MannWhitney>) -> Chart {
    let mut panel = Panel::new(
        "share of stresses above the threshold",
        "share of strengths above it",
    );
    panel.add("R = 0.5", Mark::Dashed, GREY, [(0.0, 0.0), (1.0, 1.0)]);
    if let Some(observed) = observed {
        panel.add(
            &format!(
                "data, area {}",
                crate::Cell::probability(observed.reliability)
            ),
            Mark::Line,
            1,
            super::spaced(&observed.roc, 400),
        );
    }
    if let Some((name, pair @ [strength, stress])) = fitted {
        let mut thresholds: Vec<f64> = pair
            .iter()
            .flat_map(|d| grid(0.002, 0.998, 50).into_iter().map(|p| quantile(d, p)))
            .collect();
        thresholds.sort_by(f64::total_cmp);
        let inner: Points = thresholds
            .iter()
            .map(|&t| (stress.survival(t), strength.survival(t)))
            .collect();
        let curve = [&[(1.0, 1.0)], &inner[..], &[(0.0, 0.0)]].concat();
        panel.shade("", 0, &curve);
        panel.add(name, Mark::Line, 0, curve);
    }
    Chart::of("ROC curve", vec![panel]).subtitled("The area under the curve is R")
}

impl RocChart for Interference {
    fn plot_roc(&self) -> Chart {
        let name = format!(
            "area {}",
            crate::Cell::complement_of(self.failure_probability())
        );
        roc(
            Some((&name, &[self.strength().clone(), self.stress().clone()])),
            None,
        )
    }
}

impl RocChart for StressStrengthFit {
    fn plot_roc(&self) -> Chart {
        let name = format!(
            "fit, area {}",
            crate::Cell::complement_of(self.failure_probability())
        );
        let observed = match self.model().samples() {
            [strength, stress] => crate::mann_whitney(strength, stress).ok(),
            _ => None,
        };
        roc(Some((&name, &self.distributions())), observed.as_ref())
    }
}

impl RocChart for FamilyComparison {
    fn plot_roc(&self) -> Chart {
        let best = self.ranking.ranked.first().map(|best| {
            (
                format!("best fit: {}", best.fit.model()),
                best.fit.distributions(),
            )
        });
        roc(
            best.as_ref().map(|(name, pair)| (name.as_str(), &pair[..])),
            self.mann_whitney.as_ref(),
        )
    }
}

impl RocChart for MannWhitney {
    fn plot_roc(&self) -> Chart {
        roc(None, Some(self))
    }
}

impl Charted for MannWhitney {
    fn plot(&self) -> Chart {
        self.plot_roc()
    }
}
