//! Exact limits for normal and Weibull models, whose pivots have a distribution that can be integrated.

use crate::data::Observations;
use crate::frequentist::maximum::fit::Fit;
use crate::model::{SampleTerm, Slot, Tail, Target};
use crate::numeric::gamma::gamma_cdf;
use crate::numeric::quadrature::integrate;
use crate::numeric::special::{ln_sum_exp, normal_cdf};
use crate::numeric::stats;
use crate::numeric::stats::{grid, normalised_weights};
use crate::numeric::{Probability, roots};
use std::sync::Arc;

/// Beyond this many rows r* agrees with the conditional bound to many digits, and is far quicker.
const MOST_ROWS: usize = 2000;

/// The confidence that a quantity's link is below each value.
pub(crate) struct Pivot {
    pub name: &'static str,
    confidence: Box<dyn Fn(f64) -> f64>,
}

/// The confidence that the p-quantile of one sample's distribution is below x.
type TailConfidence = Box<dyn Fn(f64, Probability) -> f64>;

impl Pivot {
    pub fn find(fit: &Fit, target: &Target) -> Option<Self> {
        let Some(tail) = target.tail() else {
            return two_normals(fit, target).or_else(|| normal_pairs(fit, target));
        };
        let (Tail::Quantile { side, .. } | Tail::Share { side, .. }) = tail;
        let model = target.law.margins().get(side)?;
        let mut samples = fit
            .model
            .terms()
            .iter()
            .filter_map(|term| term.downcast::<SampleTerm>());
        let sample = &samples
            .find(|term| Arc::ptr_eq(&term.margin, model))?
            .sample;
        let is_alone = fit
            .model
            .structure()
            .blocks
            .iter()
            .all(|block| block.terms.len() == 1);
        let is_free = model.slots.iter().all(|slot| matches!(slot, Slot::Free(_)));
        if !(is_alone && is_free && sample.data().is_plain() && sample.scheme().fixes_failures()) {
            return None;
        }
        let theta = model.theta(&fit.free);
        let (name, of_tail) = match model.family.traits() {
            traits if traits.weakest_link && sample.data().times.len() <= MOST_ROWS => {
                ("conditional", weibull(sample.data(), &theta))
            }
            traits if sample.is_complete() => (
                "noncentral t",
                normal(sample.data().units, &theta, traits.normal_after?),
            ),
            _ => return None,
        };
        let scale = target.scale;
        let confidence: Box<dyn Fn(f64) -> f64> = match tail {
            Tail::Quantile { p, .. } => Box::new(move |link| of_tail(scale.value(link), p)),
            Tail::Share {
                at, of_cdf: false, ..
            } => Box::new(move |link| of_tail(at, Probability::from_logit(-link))),
            Tail::Share {
                at, of_cdf: true, ..
            } => Box::new(move |link| 1.0 - of_tail(at, Probability::from_logit(link))),
        };
        Some(Self { name, confidence })
    }

    pub fn confidence(&self, link: f64) -> f64 {
        (self.confidence)(link)
    }

    /// The link below which the quantity lies with confidence p, from its estimate and standard error.
    pub fn limit(&self, p: f64, estimate: f64, error: f64) -> Option<f64> {
        roots::increasing(
            |link| self.confidence(link) - p,
            estimate,
            error,
            1e-11 * error,
        )
    }
}

/// P(T ≤ t) for the noncentral t: the mean of Φ(ts - δ), where s² is chi-square over its degrees.
fn noncentral_t_cdf(t: f64, degrees: f64, noncentrality: f64) -> f64 {
    // The density of ln s, over a range outside which it is below e^-36 of its peak.
    let density = |log: f64| (degrees * (log - 0.5 * (2.0 * log).exp_m1())).exp();
    let high = 6.0 / degrees.sqrt();
    let low = -high - 36.0 / degrees;
    let area = |f: &mut dyn FnMut(f64) -> f64| integrate(f, low, high, 1e-9).0;
    area(&mut |log| density(log) * normal_cdf(t * log.exp() - noncentrality))
        / area(&mut |log| density(log))
}

fn normal(count: f64, theta: &[f64], transform: fn(f64) -> f64) -> TailConfidence {
    let mean = theta[0];
    let error = theta[1] / (count - 1.0).sqrt();
    Box::new(move |x, p| {
        noncentral_t_cdf(
            (transform(x) - mean) / error,
            count - 1.0,
            count.sqrt() * p.normal_score(),
        )
    })
}

/// R for two complete normal samples with one standard deviation.
fn two_normals(fit: &Fit, target: &Target) -> Option<Pivot> {
    let sign = target.sign_of_reliability()?;
    let [x, y] = fit.model.terms() else {
        return None;
    };
    let (x, y) = (x.downcast::<SampleTerm>()?, y.downcast::<SampleTerm>()?);
    let (first, second) = (&x.margin, &y.margin);
    let (x, y) = (&x.sample, &y.sample);
    first.family.traits().normal_after?;
    let is_pooled = first.family == second.family && first.slots[1] == second.slots[1];
    if !(is_pooled
        && fit.free.len() == 3
        && first.slots[0] != second.slots[0]
        && x.is_complete()
        && y.is_complete())
    {
        return None;
    }
    let [n, m] = [x.data().units, y.data().units];
    let degrees = n + m - 2.0;
    let spread = (1.0 / n + 1.0 / m).sqrt();
    let sd = first.slots[1].value(&fit.free) * ((n + m) / degrees).sqrt();
    let t =
        sign * (first.slots[0].value(&fit.free) - second.slots[0].value(&fit.free)) / (sd * spread);
    let confidence = move |link: f64| {
        let noncentrality =
            std::f64::consts::SQRT_2 * Probability::from_logit(link).normal_score() / spread;
        noncentral_t_cdf(-t, degrees, -noncentrality)
    };
    Some(Pivot {
        name: "noncentral t",
        confidence: Box::new(confidence),
    })
}

/// R for complete pairs from a bivariate normal distribution. It is Φ(μ/σ), for the mean and sd of their differences.
fn normal_pairs(fit: &Fit, target: &Target) -> Option<Pivot> {
    let (sign, law) = (target.sign_of_reliability()?, target.law.dependent()?);
    let pairs = fit.model.paired_values()?;
    let [x, y] = &law.margins;
    let transform = x.family.traits().normal_after?;
    let is_complete = fit
        .model
        .samples()
        .iter()
        .all(|sample| sample.is_complete());
    if !(law.copula == crate::interference::Copula::Gaussian
        && x.family == y.family
        && fit.free.len() == 5
        && is_complete)
    {
        return None;
    }
    let differences: Vec<f64> = pairs.values[0]
        .iter()
        .zip(&pairs.values[1])
        .map(|(&x, &y)| sign * (transform(x) - transform(y)))
        .collect();
    let count = differences.len() as f64;
    let t = stats::mean(&differences) * (count / stats::variance(&differences)).sqrt();
    let confidence = move |link: f64| {
        noncentral_t_cdf(
            -t,
            count - 1.0,
            -count.sqrt() * Probability::from_logit(link).normal_score(),
        )
    };
    Some(Pivot {
        name: "noncentral t",
        confidence: Box::new(confidence),
    })
}

/// Lawless's (1978) method, which conditions on the standardised logs. The pivot z, the true shape over
/// its estimate, is integrated on a grid. Given z, the cumulative hazard at any x is gamma.
fn weibull(data: &Observations, theta: &[f64]) -> TailConfidence {
    const NODES: usize = 500;
    let failures = data.failures;
    let [shape, ln_scale] = [theta[0], theta[1].ln()];
    let standard: Vec<f64> = data
        .logs
        .iter()
        .map(|log| shape * (log - ln_scale))
        .collect();
    let ln_counts: Vec<f64> = data
        .rows()
        .map(|(_, failed, censored)| (failed + censored).ln())
        .collect();
    let failed_sum = shape * (data.log_sum - failures * ln_scale);
    let reach = 9.0 / failures.sqrt();
    let node = |ln_z: f64| {
        let z = ln_z.exp();
        let terms: Vec<f64> = standard
            .iter()
            .zip(&ln_counts)
            .map(|(a, count)| a * z + count)
            .collect();
        let ln_total = ln_sum_exp(&terms);
        (
            (failures - 1.0) * ln_z + z * failed_sum - failures * ln_total,
            (z, ln_total),
        )
    };
    let (logs, nodes): (Vec<f64>, Vec<(f64, f64)>) =
        grid(-reach - 20.0 / (failures - 1.0).max(1.0), reach, NODES)
            .map(node)
            .unzip();
    let weights = normalised_weights(&logs);
    Box::new(move |x, p| {
        let distance = shape * (ln_scale - x.ln());
        let hazard = -p.complement().ln();
        let ln_hazard = if hazard > 1e-300 { hazard.ln() } else { p.ln() };
        let beyond = |&(z, ln_total): &(f64, f64)| {
            gamma_cdf(failures, (ln_hazard + distance * z + ln_total).exp())
                .complement()
                .value()
        };
        weights
            .iter()
            .zip(&nodes)
            .filter(|(weight, _)| **weight > 1e-16)
            .map(|(weight, node)| weight * beyond(node))
            .sum()
    })
}
