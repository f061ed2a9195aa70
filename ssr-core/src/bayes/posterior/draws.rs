//! The draws of one quantity, and their summaries.

use super::diagnostics::ranks;
use crate::bayes::Diagnostics;
use crate::error::{Result, Warning, WarningKind, check_probability, ensure};
use crate::model::{Bounds, Quantity, Scale, Values};
use crate::numeric::fft::mean_autocovariance;
use crate::numeric::special::ln_sum_exp;
use crate::numeric::stats;
use serde::{Deserialize, Serialize};
use std::fmt;

/// What a wrong estimate costs. The Bayes estimate makes the expected cost least.
///
/// ```
/// # use ssr_core::*;
/// let draws = PassFail::new(0, 0).posterior(&Prior::beta(1.0, 1.0))?.draws(20_000, 1)?; // uniform
/// assert!(draws.estimate(Loss::Linex(5.0))? < draws.estimate(Loss::SquaredError)?);
/// # Ok::<(), Error>(())
/// ```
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
    pub(crate) fn check(self) -> Result<()> {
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
///
/// ```
/// use ssr_core::{PassFail, Prior};
/// let one = PassFail::new(9, 1).posterior(&Prior::beta(1.0, 1.0))?.draws(20_000, 1)?;
/// let both = one.map("two in series", |p| p * p)?;
/// assert!((both.mean() - 10.0 * 11.0 / (12.0 * 13.0)).abs() < 0.005);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// Here the draws of p have the density 2p, and those of q are uniform.
///
/// ```
/// # use ssr_core::*;
/// let p = PassFail::new(1, 0).posterior(&Prior::beta(1.0, 1.0))?.draws(20_000, 1)?;
/// let q = Prior::beta(1.0, 1.0);
/// let q = PassFail::new(0, 0).posterior(&q)?.draws(20_000, 2)?;
/// assert!((p.combine(&q, "in series", |p, q| p * q)?.mean() - 1.0 / 3.0).abs() < 0.01);
/// assert!((p.lower_bound(0.75)? - 0.5).abs() < 0.01);
/// assert!((p.probability_below(0.5) - 0.25).abs() < 0.01);
/// assert!((p.density(&[0.5])[0] - 1.0).abs() < 0.1);
/// assert!(p.autocorrelation(3)[2].abs() < 0.03);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Draws {
    quantity: Quantity,
    pub(crate) scale: Scale,
    length: usize,
    values: Vec<f64>,
    /// How many of the mean and the variance exist.
    moments: u8,
    #[serde(default, skip_serializing_if = "Inherited::is_empty")]
    inherited: Inherited,
    #[serde(default, skip_serializing_if = "RunMark::is_absent")]
    run: RunMark,
}

/// A number that the draws of one run have in common. Such draws belong together, draw by draw, as a system must know.
/// Draws that differ in this alone are equal.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct RunMark(Option<u64>);

impl RunMark {
    /// The mark of a run whose first draws these are.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        const ENOUGH: usize = 200;
        let mix = |hash: u64, value: f64| {
            (hash ^ value.to_bits())
                .wrapping_mul(0x100_0000_01b3)
                .rotate_left(23)
        };
        // Any reader of JSON keeps a whole number of this size.
        Self(Some(values.into_iter().take(ENOUGH).fold(0, mix) >> 12))
    }

    fn is_absent(&self) -> bool {
        self.0.is_none()
    }
}

impl PartialEq for RunMark {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}

/// The warnings of the run that some draws came from. Draws that differ in these alone are equal.
#[derive(Clone, Default, Serialize, Deserialize)]
struct Inherited(Vec<Warning>);

impl Inherited {
    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl PartialEq for Inherited {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}

impl Draws {
    pub(crate) fn new(quantity: &Quantity, scale: Scale, length: usize, values: Vec<f64>) -> Self {
        Self {
            quantity: quantity.clone(),
            scale,
            length,
            values,
            moments: 2,
            inherited: Inherited::default(),
            run: RunMark::default(),
        }
    }

    /// With the warnings of the run, or of the other draws, that these came from.
    pub(crate) fn inheriting(mut self, warnings: &[Warning]) -> Self {
        for warning in warnings {
            if !self.inherited.0.contains(warning) {
                self.inherited.0.push(warning.clone());
            }
        }
        self
    }

    /// The warnings of the run that these draws were derived from. A quantity can look well mixed although its run failed.
    pub fn warnings(&self) -> &[Warning] {
        &self.inherited.0
    }

    pub(crate) fn of_run(self, run: RunMark) -> Self {
        Self { run, ..self }
    }

    /// The mark of their run, if they are known to belong with other draws.
    pub(crate) fn run(&self) -> Option<u64> {
        self.run.0
    }

    /// The mark that whatever is derived from them gets.
    pub(crate) fn mark(&self) -> RunMark {
        if self.run.is_absent() {
            RunMark::of(self.values.iter().copied())
        } else {
            self.run
        }
    }

    /// Gives the draws of one run their common mark.
    pub(crate) fn marked_together(all: Vec<Self>) -> Vec<Self> {
        let first_draws = (0..2).flat_map(|draw| {
            all.iter()
                .filter_map(move |one| one.values.get(draw))
                .copied()
        });
        let run = all
            .first()
            .map(|first| first.run)
            .filter(|run| !run.is_absent())
            .unwrap_or_else(|| RunMark::of(first_draws));
        all.into_iter().map(|draws| draws.of_run(run)).collect()
    }

    pub(crate) fn with_moments(self, moments: u8) -> Self {
        Self { moments, ..self }
    }

    /// Draws with a name of their own, on the scale that their values allow.
    pub(crate) fn named(name: &str, length: usize, values: Vec<f64>) -> Result<Self> {
        if let Some(place) = values.iter().position(|x| !x.is_finite()) {
            return Err(crate::error::error!(
                InvalidInput,
                "{name:?} is {} in draw {} of chain {}: every draw must be a finite number",
                values[place],
                place % length + 1,
                place / length + 1
            ));
        }
        let scale = match (
            values.iter().all(|&x| x > 0.0),
            values.iter().all(|&x| x < 1.0),
        ) {
            (true, true) => Scale::Logit,
            (true, false) => Scale::Log,
            (false, _) => Scale::Plain,
        };
        Ok(Self::new(&Quantity::parameter(name), scale, length, values))
    }

    /// Those of a user's function of some parameters that were drawn together.
    pub(crate) fn derived(name: &str, of: &[Self], f: &dyn Fn(&Values) -> f64) -> Result<Self> {
        let names: Vec<String> = of.iter().map(|one| one.quantity.to_string()).collect();
        let what = format!("{name:?}");
        let at = |draw: usize| {
            let values: Vec<f64> = of.iter().map(|one| one.values[draw]).collect();
            Values::apply(&what, f, &names, &values)
        };
        let values = (0..of[0].values.len()).map(at).collect::<Result<_>>()?;
        Ok(Self::named(name, of[0].length, values)?.of_run(of[0].mark()))
    }

    pub(crate) fn length(&self) -> usize {
        self.length
    }

    pub(crate) fn check(&self) -> Result<()> {
        ensure!(
            self.length >= 10
                && !self.values.is_empty()
                && self.values.len().is_multiple_of(self.length),
            InvalidInput,
            "the draws of {} do not fill chains of 10 or more",
            self.quantity
        );
        Ok(())
    }

    /// The draws of a function of this quantity.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let draws = PassFail::new(0, 0).posterior(&Prior::beta(1.0, 1.0))?.draws(20_000, 1)?; // uniform
    /// assert!((draws.map("square", |r| r * r)?.mean() - 1.0 / 3.0).abs() < 0.01);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the function gives NaN or infinity.
    pub fn map(&self, name: &str, f: impl Fn(f64) -> f64) -> Result<Self> {
        let values = self.values.iter().map(|&x| f(x)).collect();
        Ok(Self::named(name, self.length, values)?
            .of_run(self.mark())
            .inheriting(self.warnings()))
    }

    /// The draws of a function of this quantity and another, taken draw by draw. Both should come from
    /// one posterior, or from posteriors that were given different seeds.
    ///
    /// # Errors
    /// If the two sets of draws differ in size, or a result is not finite.
    pub fn combine(&self, other: &Self, name: &str, f: impl Fn(f64, f64) -> f64) -> Result<Self> {
        self.check_paired(other)?;
        let pairs = self.values.iter().zip(&other.values);
        let combined = Self::named(name, self.length, pairs.map(|(&a, &b)| f(a, b)).collect())?;
        Ok(combined
            .of_run(self.mark())
            .inheriting(self.warnings())
            .inheriting(other.warnings()))
    }

    pub(crate) fn check_paired(&self, other: &Self) -> Result<()> {
        ensure!(
            self.values.len() == other.values.len(),
            InvalidInput,
            "there are {} draws of {} but {} of {}: give both the same number",
            self.values.len(),
            self.quantity,
            other.values.len(),
            other.quantity
        );
        Ok(())
    }

    /// Whether the posterior mean exists. For the mean life of a lognormal or a Weibull it does not, since
    /// rare draws with a wide spread give lives beyond any bound. Quote the median then.
    pub fn has_mean(&self) -> bool {
        self.moments >= 1
    }

    /// Whether the posterior standard deviation exists.
    pub fn has_sd(&self) -> bool {
        self.moments >= 2
    }

    /// Whether one draw makes up a visible part of the sum of this power of them all.
    fn is_dominated(&self, power: i32) -> bool {
        let sizes = self.values.iter().map(|x| x.abs().powi(power));
        sizes.clone().fold(0.0, f64::max)
            > (0.01 + 5.0 / self.values.len() as f64) * sizes.sum::<f64>()
    }

    /// An interval with the mean as its estimate, or the median if there is no mean.
    fn bounds(&self, method: &str, ends: (f64, f64), level: f64) -> Bounds {
        if self.has_mean() {
            return Bounds {
                warnings: self.warnings().to_vec(),
                ..Bounds::new(&self.quantity, method, self.mean(), ends, level)
            };
        }
        let text = format!(
            "The posterior mean of {} does not exist, so the estimate is its median.",
            self.quantity
        );
        let warnings = [
            self.warnings(),
            &[Warning::new(WarningKind::Approximation, text)],
        ]
        .concat();
        Bounds {
            warnings,
            ..Bounds::new(&self.quantity, method, self.median(), ends, level)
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

    /// The mean. It is infinite if a draw is, or if it [does not exist](Self::has_mean) and the largest
    /// draws show that.
    pub fn mean(&self) -> f64 {
        if !self.has_mean() && self.is_dominated(1) {
            return f64::INFINITY;
        }
        stats::mean(&self.values)
    }

    /// The standard deviation, which is infinite in the like cases.
    pub fn sd(&self) -> f64 {
        if self.mean().is_finite() && (self.has_sd() || !self.is_dominated(2)) {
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
    ///
    /// # Errors
    /// If p is not between 0 and 1.
    pub fn quantile(&self, p: f64) -> Result<f64> {
        check_probability("the probability", p).map(|()| stats::quantile(&self.values, p))
    }

    /// The Bayes estimate under a loss.
    ///
    /// # Errors
    /// If the loss's constant is not valid, or the expected loss does not exist.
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
    ///
    /// ```
    /// # use ssr_core::*;
    /// let draws = PassFail::new(0, 0).posterior(&Prior::beta(1.0, 1.0))?.draws(20_000, 1)?; // uniform
    /// assert!((draws.hpd(0.9)?.width() - 0.9).abs() < 0.01);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the level is not between 0 and 1.
    pub fn hpd(&self, level: f64) -> Result<Bounds> {
        check_probability("the level", level)?;
        Ok(self.bounds("HPD", stats::shortest_interval(&self.values, level), level))
    }

    /// The interval that leaves equal shares of the draws on each side, with their mean.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let draws = PassFail::new(0, 0).posterior(&Prior::beta(1.0, 1.0))?.draws(20_000, 1)?; // uniform
    /// assert!((draws.equal_tailed(0.9)?.lower - 0.05).abs() < 0.01);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the level is not between 0 and 1.
    pub fn equal_tailed(&self, level: f64) -> Result<Bounds> {
        check_probability("the level", level)?;
        let ends = [-0.5, 0.5].map(|side| stats::quantile(&self.values, 0.5 + side * level));
        Ok(self.bounds("equal-tailed", ends.into(), level))
    }

    /// The value that the quantity exceeds with this probability.
    ///
    /// # Errors
    /// If the level is not between 0 and 1.
    pub fn lower_bound(&self, level: f64) -> Result<f64> {
        check_probability("the level", level).map(|()| stats::quantile(&self.values, 1.0 - level))
    }

    /// The share of the draws above `value`.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let draws = PassFail::new(0, 0).posterior(&Prior::beta(1.0, 1.0))?.draws(20_000, 1)?; // uniform
    /// assert!((draws.probability_above(0.7) - 0.3).abs() < 0.01);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn probability_above(&self, value: f64) -> f64 {
        self.values.iter().filter(|&&x| x > value).count() as f64 / self.values.len() as f64
    }

    /// The share of the draws below `value`.
    pub fn probability_below(&self, value: f64) -> f64 {
        self.values.iter().filter(|&&x| x < value).count() as f64 / self.values.len() as f64
    }

    /// R-hat, effective sample sizes and the Monte Carlo error.
    pub fn diagnostics(&self) -> Diagnostics {
        let found = Diagnostics::of_flat(&self.values, self.length);
        Diagnostics {
            mcse: found.mcse.filter(|_| self.has_sd()),
            ..found
        }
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
