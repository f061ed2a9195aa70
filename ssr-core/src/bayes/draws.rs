//! The draws of one quantity, and their summaries.

use super::diagnostics::ranks;
use crate::error::{check_probability, ensure};
use crate::numeric::fft::mean_autocovariance;
use crate::numeric::special::ln_sum_exp;
use crate::numeric::stats;
use crate::quantity::Scale;
use crate::{Bounds, Diagnostics, Quantity, Result};
use serde::{Deserialize, Serialize};
use std::fmt;

/// What a wrong estimate costs. The Bayes estimate makes the expected cost least.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Loss {
    /// Gives the mean.
    SquaredError,
    /// Gives the median.
    Absolute,
    /// Gives the mode.
    ZeroOne,
    /// Gives -ln E(e^(-cθ))/c. With c > 0, overestimating costs more.
    Linex(f64),
    /// General entropy loss, which gives E(θ^-q)^(-1/q). Plain entropy loss has q = 1.
    Entropy(f64),
}

impl Loss {
    pub(super) fn check(self) -> Result<()> {
        if let Self::Linex(c) | Self::Entropy(c) = self {
            ensure!(
                c.is_normal(),
                InvalidInput,
                "the constant of the loss is {c}: give a finite number other than zero"
            );
        }
        Ok(())
    }
}

/// Random draws of one quantity, in chains of equal length.
#[derive(Clone, PartialEq)]
pub struct Draws {
    quantity: Quantity,
    scale: Scale,
    length: usize,
    values: Vec<f64>,
}

impl Draws {
    pub(super) fn new(quantity: &Quantity, scale: Scale, length: usize, values: Vec<f64>) -> Self {
        Self {
            quantity: quantity.clone(),
            scale,
            length,
            values,
        }
    }

    /// What was drawn.
    pub fn quantity(&self) -> &Quantity {
        &self.quantity
    }

    /// Every draw, chain after chain.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The draws of each chain.
    pub fn chains(&self) -> Vec<&[f64]> {
        self.values.chunks(self.length).collect()
    }

    /// The rank of each draw among all, from 1, with ties averaged.
    pub fn ranks(&self) -> Vec<f64> {
        ranks(&self.values)
    }

    /// The mean. It is infinite if a draw is.
    pub fn mean(&self) -> f64 {
        stats::mean(&self.values)
    }

    /// The standard deviation. It is infinite if a draw is.
    pub fn sd(&self) -> f64 {
        if self.mean().is_finite() {
            stats::variance(&self.values).sqrt()
        } else {
            f64::INFINITY
        }
    }

    /// The median.
    pub fn median(&self) -> f64 {
        stats::quantile(&self.values, 0.5)
    }

    /// The peak of a kernel estimate of the density.
    pub fn mode(&self) -> f64 {
        let at: Vec<f64> = stats::grid(
            stats::quantile(&self.values, 0.001),
            stats::quantile(&self.values, 0.97),
            600,
        )
        .collect();
        let heights = self.density(&at);
        at.into_iter()
            .zip(heights)
            .filter(|p| p.1 > 0.0)
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map_or_else(|| self.median(), |p| p.0)
    }

    /// The p-quantile.
    pub fn quantile(&self, p: f64) -> Result<f64> {
        check_probability("the probability", p).map(|()| stats::quantile(&self.values, p))
    }

    /// The Bayes estimate under a loss.
    pub fn estimate(&self, loss: Loss) -> Result<f64> {
        loss.check()?;
        let log_mean = |f: &dyn Fn(f64) -> f64| {
            ln_sum_exp(&self.values.iter().map(|&x| f(x)).collect::<Vec<_>>())
                - (self.values.len() as f64).ln()
        };
        Ok(match loss {
            Loss::SquaredError => self.mean(),
            Loss::Absolute => self.median(),
            Loss::ZeroOne => self.mode(),
            Loss::Linex(c) => -log_mean(&|x| -c * x) / c,
            Loss::Entropy(q) => {
                let positive = self.values.iter().all(|&x| x >= 0.0);
                ensure!(
                    positive,
                    NotApplicable,
                    "entropy loss needs a positive quantity: use Loss::Linex for {}",
                    self.quantity
                );
                (-log_mean(&|x| -q * x.ln()) / q).exp()
            }
        })
    }

    /// The shortest interval that holds the share `level` of the draws, with their mean.
    pub fn hpd(&self, level: f64) -> Result<Bounds> {
        check_probability("the level", level)?;
        Ok(Bounds::new(
            &self.quantity,
            "HPD",
            self.mean(),
            stats::shortest_interval(&self.values, level),
            level,
        ))
    }

    /// The interval that leaves equal shares of the draws on each side, with their mean.
    pub fn equal_tailed(&self, level: f64) -> Result<Bounds> {
        Bounds::equal_tailed(&self.quantity, "equal-tailed", self.mean(), level, |p| {
            self.quantile(p)
        })
    }

    /// The value that the quantity exceeds with this probability.
    pub fn lower_bound(&self, level: f64) -> Result<f64> {
        check_probability("the level", level).map(|()| stats::quantile(&self.values, 1.0 - level))
    }

    /// The share of the draws above `value`.
    pub fn probability_above(&self, value: f64) -> f64 {
        self.values.iter().filter(|&&x| x > value).count() as f64 / self.values.len() as f64
    }

    /// R-hat, effective sample sizes and the Monte Carlo error.
    pub fn diagnostics(&self) -> Diagnostics {
        Diagnostics::of_flat(&self.values, self.length)
    }

    /// The autocorrelation at lags 0 to `lags`, averaged over the chains; empty where it is undefined.
    pub fn autocorrelation(&self, lags: usize) -> Vec<f64> {
        let covariances = mean_autocovariance(&self.chains());
        let defined = if covariances[0].is_normal() {
            lags.saturating_add(1)
        } else {
            0
        };
        covariances
            .iter()
            .take(defined)
            .map(|c| c / covariances[0])
            .collect()
    }

    /// A kernel estimate of the density at these points. It is smoothed on the logit or log scale,
    /// so that no mass leaks out of the quantity's range.
    pub fn density(&self, at: &[f64]) -> Vec<f64> {
        let links = stats::sorted(
            self.values
                .iter()
                .map(|&x| self.scale.link(x))
                .filter(|t| t.is_finite())
                .collect(),
        );
        let spread = if links.is_empty() {
            0.0
        } else {
            (links[3 * links.len() / 4] - links[links.len() / 4]) / 1.349
        };
        let width = 1.2 * spread * (links.len() as f64).powf(-0.2);
        // Runs of sorted draws stand in for single ones, which bounds the work.
        let runs: Vec<(f64, f64)> = links
            .chunks(1 + links.len() / 4000)
            .map(|run| (stats::mean(run), run.len() as f64))
            .collect();
        let height = |&x: &f64| {
            let t = self.scale.link(x);
            let near = runs[runs.partition_point(|run| run.0 < t - 5.0 * width)..]
                .iter()
                .take_while(|run| run.0 < t + 5.0 * width);
            let sum: f64 = near
                .map(|(centre, count)| count * (-0.5 * ((t - centre) / width).powi(2)).exp())
                .sum();
            let value = sum
                / (self.values.len() as f64
                    * width
                    * std::f64::consts::TAU.sqrt()
                    * self.scale.slope(t));
            if value.is_finite() { value } else { 0.0 }
        };
        at.iter().map(height).collect()
    }
}

impl fmt::Debug for Draws {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Draws({} of {}, mean {})",
            self.values.len(),
            self.quantity,
            self.mean()
        )
    }
}
