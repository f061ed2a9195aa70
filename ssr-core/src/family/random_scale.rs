//! A unit from a batch that has not been tested: X = X₀ e^(σZ), with Z standard normal.
//!
//! X₀ follows a scale family, and σ is the `spread` of the batches' random effects. So
//! F(x) = E F₀(x e^(-σZ)), which the trapezoid rule in Z gives to about ten digits.

use super::any::{AnyFamily, Origin};
use super::distribution::Member;
use super::kernels::{Function, Inputs};
use super::{Family, Parameter};
use crate::data::Block;
use crate::numeric::simd::{self, LANES};
use crate::numeric::special::{LN_SQRT_2PI, ln_sum_exp};
use crate::numeric::{Probability, roots};

pub(crate) const SPREAD: &str = "spread";

/// The rule runs this many standard deviations each way, so that a far tail's peak lies inside it.
const REACH: f64 = 12.0;
const LONGEST_STEP: f64 = 0.5;
const SHORTEST_STEP: f64 = 0.01;
/// A step moves ln x by at most this share of the interquartile range of ln X₀.
const RESOLUTION: f64 = 0.25;

struct RandomScale {
    base: AnyFamily,
    name: String,
    label: String,
}

impl AnyFamily {
    /// The family of a unit from a new batch. Its last parameter is the batches' spread.
    pub(crate) fn with_random_scale(&self) -> Self {
        let family = RandomScale {
            base: self.clone(),
            name: format!("{}-over-batches", self.name()),
            label: format!("{} over batches", self.label()),
        };
        Self::wrap(Box::new(family), Origin::RandomScale(self.clone()))
    }

    /// The family of a unit from a given batch, if this is that of a unit from a new one.
    pub(crate) fn without_random_scale(&self) -> Option<&Self> {
        match self.origin() {
            Origin::RandomScale(base) => Some(base),
            _ => None,
        }
    }
}

/// What is averaged over Z.
#[derive(Clone, Copy, PartialEq)]
enum Averaged {
    Density,
    Cdf,
    Survival,
}

impl RandomScale {
    /// The distribution of X₀, and σ. A search may step just below σ = 0, where only its size counts.
    fn split<'a>(&'a self, theta: &'a [f64]) -> (Member<'a>, f64) {
        let last = theta.len() - 1;
        let base = Member {
            family: &self.base,
            theta: &theta[..last],
        };
        (base, theta[last].abs())
    }

    fn ln_mean(&self, averaged: Averaged, x: f64, theta: &[f64]) -> f64 {
        let (base, spread) = self.split(theta);
        let [lower, upper] = [0.25, 0.75].map(|p| base.quantile(Probability::new(p)).abs());
        let range = (upper / lower).ln().abs().min(1.0);
        let step =
            (RESOLUTION * range / spread.max(f64::MIN_POSITIVE)).clamp(SHORTEST_STEP, LONGEST_STEP);
        let count = (2.0 * REACH / step) as usize / LANES + 1;
        let scores = |block: usize| simd::each(|lane| step * (block * LANES + lane) as f64 - REACH);
        let block = |number: usize| {
            let mut factors = scores(number).map(|z| -spread * z);
            simd::exponentiate(&mut factors);
            Block::of(factors.map(|factor| factor * x))
        };
        let blocks: Vec<Block> = (0..count).map(block).collect();
        let mut logs = vec![[0.0; LANES]; count];
        let inputs = Inputs::Values(base.theta);
        match averaged {
            Averaged::Density => self
                .base
                .rows(Function::LnDensity, inputs, &blocks, &mut logs),
            Averaged::Survival => self
                .base
                .rows(Function::LnSurvival, inputs, &blocks, &mut logs),
            Averaged::Cdf => self.base.cdf_rows(inputs, &blocks, &mut logs),
        }
        // Dividing a variable by e^(σz) multiplies its density by that.
        let tilt = if averaged == Averaged::Density {
            spread
        } else {
            0.0
        };
        for (number, logs) in logs.iter_mut().enumerate() {
            let z = scores(number);
            *logs = simd::each(|lane| logs[lane] - z[lane] * (0.5 * z[lane] + tilt));
        }
        ln_sum_exp(logs.as_flattened()) + step.ln() - LN_SQRT_2PI
    }

    /// F(x), from the tail that is the smaller in the median batch.
    fn cdf(&self, x: f64, theta: &[f64]) -> Probability {
        if self.split(theta).0.cdf(x).is_lower() {
            Probability::from_ln(self.ln_mean(Averaged::Cdf, x, theta).min(0.0))
        } else {
            Probability::from_ln_complement(self.ln_mean(Averaged::Survival, x, theta).min(0.0))
        }
    }
}

impl Family for RandomScale {
    fn name(&self) -> &str {
        &self.name
    }

    fn label(&self) -> &str {
        &self.label
    }

    fn parameters(&self) -> Vec<Parameter> {
        [self.base.parameters(), &[Parameter::non_negative(SPREAD)]].concat()
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        self.ln_mean(Averaged::Density, x, theta)
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        self.cdf(x, theta).complement().ln()
    }

    fn log_cdf(&self, x: f64, theta: &[f64]) -> f64 {
        self.cdf(x, theta).ln()
    }

    fn quantile(&self, p: Probability, theta: &[f64]) -> f64 {
        let (base, spread) = self.split(theta);
        // A lognormal with a lognormal scale is lognormal again.
        if self.base.traits().normal_after.is_some() && !self.allows_negative() {
            return (theta[0] + p.normal_score() * theta[1].hypot(spread)).exp();
        }
        let guess = base.quantile(p);
        let ln_tail = |x: f64| match p.is_lower() {
            true => self.log_cdf(x, theta),
            false => self.log_survival(x, theta),
        };
        if !self.allows_negative() {
            return roots::positive_quantile(&ln_tail, &|x| self.log_density(x, theta), p, guess);
        }
        let step = guess.abs() * spread + f64::MIN_POSITIVE;
        roots::increasing(
            |x| roots::past_quantile(ln_tail(x), p),
            guess,
            step,
            1e-12 * step,
        )
        .unwrap_or(guess)
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        let (base, spread) = self.split(theta);
        Some(base.mean() * (0.5 * spread * spread).exp())
    }

    fn allows_negative(&self) -> bool {
        self.base.allows_negative()
    }
}
