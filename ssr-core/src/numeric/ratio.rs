//! The distribution of a probability whose logit is ln(G₁/G₂) plus a shift, for gamma G₁ and G₂.
//!
//! It is the exact posterior of R and the exact distribution of R̂. With several weighted shifts it
//! is a mixture, as when a shared parameter is integrated out by quadrature.

use crate::error::{Result, check_probability};
use crate::numeric::quadrature::integrate;
use crate::numeric::roots;
use crate::numeric::special::{
    beta_cdf_at_logit, beta_logit_quantile, ln_logit_beta_density, logistic, logit,
};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct GammaRatio {
    pub shapes: [f64; 2],
    /// (shift, weight), with weights that sum to one.
    pub parts: Vec<(f64, f64)>,
}

impl GammaRatio {
    pub fn new(first: f64, second: f64, parts: Vec<(f64, f64)>) -> Self {
        Self {
            shapes: [first, second],
            parts,
        }
    }

    fn mix(&self, t: f64, f: impl Fn(f64, f64, f64) -> f64) -> f64 {
        self.parts
            .iter()
            .map(|(shift, weight)| weight * f(self.shapes[0], self.shapes[1], t - shift))
            .sum()
    }

    pub fn logit_density(&self, t: f64) -> f64 {
        self.mix(t, |a, b, t| ln_logit_beta_density(a, b, t).exp())
    }

    pub fn density(&self, r: f64) -> f64 {
        if r <= 0.0 || r >= 1.0 {
            0.0
        } else {
            self.logit_density(logit(r)) / (r * (1.0 - r))
        }
    }

    pub fn cdf(&self, r: f64) -> f64 {
        if r <= 0.0 || r >= 1.0 {
            r.clamp(0.0, 1.0)
        } else {
            self.logit_cdf(logit(r))
        }
    }

    fn logit_cdf(&self, t: f64) -> f64 {
        self.mix(t, |a, b, t| beta_cdf_at_logit(a, b, t).value())
    }

    pub fn logit_quantile(&self, p: f64) -> f64 {
        let [a, b] = self.shapes;
        let guess = beta_logit_quantile(a, b, p)
            + self
                .parts
                .iter()
                .map(|(shift, weight)| shift * weight)
                .sum::<f64>();
        if self.parts.len() == 1 {
            return guess;
        }
        roots::increasing(|t| self.logit_cdf(t) - p, guess, 0.05, 1e-11).unwrap_or(guess)
    }

    pub fn quantile(&self, p: f64) -> Result<f64> {
        check_probability("the probability", p)?;
        Ok(logistic(self.logit_quantile(p)))
    }

    pub fn expectation(&self, f: &dyn Fn(f64) -> f64) -> f64 {
        let [a, b] = self.shapes;
        let shifts = self.parts.iter().map(|part| part.0);
        let low = beta_logit_quantile(a, b, 1e-15) + shifts.clone().fold(f64::INFINITY, f64::min);
        let high = -beta_logit_quantile(b, a, 1e-15) + shifts.fold(f64::NEG_INFINITY, f64::max);
        integrate(
            &mut |t| f(logistic(t)) * self.logit_density(t),
            low,
            high,
            1e-7,
        )
        .0
    }
}
