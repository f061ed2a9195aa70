//! Convergence diagnostics (Vehtari, Gelman, Simpson, Carpenter and Bürkner 2021).

use crate::error::{Result, Warning, WarningKind, ensure};
use crate::numeric::fft::Autocovariances;
use crate::numeric::special::normal_quantile;
use crate::numeric::stats::{mean, quantile, variance};
use serde::{Deserialize, Serialize};
use std::sync::{Arc, Mutex, PoisonError};

/// How far a set of chains can be trusted. A figure is `None` where it is undefined, as for constant draws.
///
/// ```
/// # use ssr_core::*;
/// let model = OneSample::new(Exponential, &sample![2, 4]?);
/// let posterior = model.posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?; // Gamma(3, 10)
/// assert!(posterior.parameter("rate")?.diagnostics().is_good());
/// # Ok::<(), Error>(())
/// ```
///
/// They can be worked out for any chains.
///
/// ```
/// # use ssr_core::*;
/// let mut random = Random::new(1);
/// let mut run = |centre: f64| (0..1000).map(|_| centre + random.normal()).collect::<Vec<f64>>();
/// assert!(!Diagnostics::of(&[run(0.0), run(3.0)])?.is_good());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagnostics {
    /// Rank-normalised split R-hat: the larger of those for location and for spread.
    pub r_hat: Option<f64>,
    /// The effective sample size for the centre of the distribution.
    pub ess_bulk: Option<f64>,
    /// The smaller of the effective sample sizes for the 5% and 95% quantiles.
    pub ess_tail: Option<f64>,
    /// The Monte Carlo standard error of the mean.
    pub mcse: Option<f64>,
}

/// Draws, chain after chain, with the length of a chain.
struct SplitChains(Vec<f64>, usize);

impl SplitChains {
    /// Each chain's two halves, as chains of their own.
    fn split(values: &[f64], length: usize) -> Self {
        let half = length / 2;
        Self(
            values
                .chunks(length)
                .flat_map(|c| c[..half].iter().chain(&c[length - half..]))
                .copied()
                .collect(),
            half,
        )
    }

    fn map(&self, f: impl Fn(f64) -> f64) -> Self {
        Self(self.0.iter().map(|&x| f(x)).collect(), self.1)
    }

    /// The normal scores of the values, given in rising order with their places. Ties share a score.
    fn normal_scores(&self, sorted: &[(f64, u32)]) -> Self {
        let (table, mut scores) = (score_table(sorted.len()), vec![0.0; sorted.len()]);
        let mut below = 0;
        for tied in sorted.chunk_by(|a, b| a.0 == b.0) {
            let score = table[2 * below + tied.len() - 1];
            tied.iter().for_each(|item| scores[item.1 as usize] = score);
            below += tied.len();
        }
        Self(scores, self.1)
    }

    /// The normal scores of the values, and of their distances from the median.
    fn scores_and_folded(&self, median: f64) -> [Self; 2] {
        let mut sorted: Vec<(f64, u32)> = self.0.iter().copied().zip(0..).collect();
        sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let scores = self.normal_scores(&sorted);
        sorted
            .iter_mut()
            .for_each(|item| item.0 = (item.0 - median).abs());
        // This is one falling run and one rising run, which the stable sort merely merges.
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        [scores, self.normal_scores(&sorted)]
    }

    fn between(&self) -> f64 {
        variance(&self.0.chunks(self.1).map(mean).collect::<Vec<_>>())
    }

    fn r_hat(&self) -> Option<f64> {
        let (within, n) = (
            mean(&self.0.chunks(self.1).map(variance).collect::<Vec<_>>()),
            self.1 as f64,
        );
        Some(((n - 1.0) / n + self.between() / within).sqrt()).filter(|r| !r.is_nan())
    }

    /// By Geyer's initial monotone sequence of sums of pairs of autocorrelations.
    fn ess(&self) -> Option<f64> {
        if self.0.iter().all(|&x| x == self.0[0]) {
            return None;
        }
        let mut covariances = Autocovariances::new(&self.0, self.1);
        let (n, at_zero) = (self.1 as f64, covariances.at(0));
        let (within, pooled) = (at_zero * n / (n - 1.0), at_zero + self.between());
        if !pooled.is_normal() {
            return None;
        }
        let mut rho = |lag: usize| match lag {
            0 => 1.0,
            _ => 1.0 - (within - covariances.at(lag)) / pooled,
        };
        let (mut lag, mut ceiling, mut time) = (0, f64::INFINITY, -1.0);
        while lag + 5 < self.1 && rho(lag) + rho(lag + 1) > 0.0 {
            ceiling = ceiling.min(rho(lag) + rho(lag + 1));
            time += 2.0 * ceiling;
            lag += 2;
        }
        let total = self.0.len() as f64;
        Some(total / (time + rho(lag).max(0.0)).max(1.0 / total.log10()))
    }
}

/// The normal score of each rank from 1 to `count`, in steps of a half. The last table is kept, since
/// every parameter of a posterior needs the same one.
fn score_table(count: usize) -> Arc<[f64]> {
    static LAST: Mutex<Option<Arc<[f64]>>> = Mutex::new(None);
    let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
    let score = |half_steps: usize| {
        let rank = 1.0 + 0.5 * half_steps as f64;
        normal_quantile((rank - 0.375) / (count as f64 + 0.25))
    };
    last.take_if(|table| table.len() != 2 * count - 1);
    last.get_or_insert_with(|| (0..2 * count - 1).map(score).collect())
        .clone()
}

/// Ranks from 1, with ties averaged.
pub(crate) fn ranks(values: &[f64]) -> Vec<f64> {
    let mut order: Vec<(f64, usize)> = values.iter().copied().zip(0..).collect();
    order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut ranks, mut below) = (vec![0.0; values.len()], 0);
    for tied in order.chunk_by(|a, b| a.0 == b.0) {
        tied.iter()
            .for_each(|item| ranks[item.1] = below as f64 + 0.5 * (tied.len() + 1) as f64);
        below += tied.len();
    }
    ranks
}

impl Diagnostics {
    /// The diagnostics of chains from any sampler.
    ///
    /// # Errors
    /// If the chains are too short or differ in length.
    pub fn of(chains: &[Vec<f64>]) -> Result<Self> {
        let length = chains.first().map_or(0, Vec::len);
        ensure!(
            length >= 10
                && chains
                    .iter()
                    .all(|chain| chain.len() == length && chain.iter().all(|x| x.is_finite())),
            InvalidInput,
            "diagnostics need finite draws: give chains of one length, at least 10"
        );
        Ok(Self::of_flat(&chains.concat(), length))
    }

    pub(crate) fn of_flat(values: &[f64], length: usize) -> Self {
        let (chains, median) = (SplitChains::split(values, length), quantile(values, 0.5));
        let [scores, folded] = chains.scores_and_folded(median);
        let tail = |p: f64| {
            let cut = quantile(values, p);
            chains.map(|x| f64::from(x <= cut)).ess()
        };
        Self {
            r_hat: scores.r_hat().map(|r| r.max(folded.r_hat().unwrap_or(r))),
            ess_bulk: scores.ess(),
            ess_tail: tail(0.05).zip(tail(0.95)).map(|(low, high)| low.min(high)),
            mcse: chains.ess().map(|ess| (variance(values) / ess).sqrt()),
        }
    }

    /// Whether R-hat is at most 1.01 and both effective sample sizes are at least 400.
    pub fn is_good(&self) -> bool {
        self.r_hat.is_some_and(|r| r <= 1.01)
            && [self.ess_bulk, self.ess_tail]
                .iter()
                .all(|ess| ess.is_some_and(|n| n >= 400.0))
    }

    /// Whether one of the figures that are defined falls short of [`Diagnostics::is_good`].
    pub(crate) fn has_a_poor_figure(&self) -> bool {
        let filled = Self {
            r_hat: self.r_hat.or(Some(1.0)),
            ess_bulk: self.ess_bulk.or(Some(f64::INFINITY)),
            ess_tail: self.ess_tail.or(Some(f64::INFINITY)),
            ..*self
        };
        !filled.is_good()
    }

    /// One warning for all the named quantities whose diagnostics are poor.
    pub(crate) fn warning<'a>(all: impl Iterator<Item = (&'a str, &'a Self)>) -> Option<Warning> {
        let poor: Vec<&str> = all
            .filter(|(_, found)| !found.is_good())
            .map(|(name, _)| name)
            .collect();
        let text = format!(
            "The chains have not mixed for {}: R-hat is above 1.01, or an effective sample size \
             is below 400. Do not quote these figures. Ask for more draws, use the default \
             sampler, or tighten the priors.",
            poor.join(", ")
        );
        (!poor.is_empty()).then(|| Warning::new(WarningKind::PoorMixing, text))
    }
}
