//! Features of data, which a predictive check compares between the real and the simulated.

use crate::data::{Observations, Sample};
use crate::numeric::stats;
use std::borrow::Cow;

pub(crate) struct Statistic {
    /// Which of the term's samples it describes.
    pub sample: usize,
    pub name: Cow<'static, str>,
    pub value: f64,
}

impl Statistic {
    pub fn new(name: impl Into<Cow<'static, str>>, value: f64) -> Self {
        Self {
            sample: 0,
            name: name.into(),
            value,
        }
    }
}

/// Halfway between the middle two failures, as a sample's own median is.
pub(super) fn median_failure(data: &Observations) -> f64 {
    let above = 0.5 + 0.25 / data.failures.max(1.0);
    data.failure_quantile(0.5)
        .midpoint(data.failure_quantile(above))
}

/// Where nothing failed, the quantiles of the failures are the end of the test. An interval counts as
/// its midpoint, in the real data and the simulated alike.
pub(super) fn of_sample(number: usize, sample: &Sample) -> Vec<Statistic> {
    let data = sample.data();
    let features = [
        ("number of failures", data.failures),
        ("first failure", data.failure_quantile(0.0)),
        ("median failure", median_failure(data)),
        ("last failure", data.failure_quantile(1.0)),
        (
            "interquartile range",
            data.failure_quantile(0.75) - data.failure_quantile(0.25),
        ),
    ];
    let statistic = |(name, value): (&'static str, f64)| Statistic {
        sample: number,
        ..Statistic::new(name, value)
    };
    features.into_iter().map(statistic).collect()
}

/// The mean, the spread and the extremes of a list of numbers.
pub(super) fn of_values(what: &str, values: &[f64]) -> Vec<Statistic> {
    let sd = if values.len() > 1 {
        stats::variance(values).sqrt()
    } else {
        0.0
    };
    vec![
        Statistic::new(format!("mean {what}"), stats::mean(values)),
        Statistic::new(format!("sd of {what}"), sd),
        Statistic::new(format!("smallest {what}"), stats::quantile(values, 0.0)),
        Statistic::new(format!("largest {what}"), stats::quantile(values, 1.0)),
    ]
}
