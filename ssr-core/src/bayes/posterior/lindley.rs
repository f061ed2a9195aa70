//! Lindley's (1980) approximation to a posterior mean, in full and in any dimension.
//!
//! In coordinates where the observed information is the identity, the expansion is
//! u + ½ Σ uₖₖ + Σ uₖ ρₖ + ½ Σ uₗ Lₖₖₗ, for log prior ρ and log-likelihood L.

use crate::bayes::Priors;
use crate::bayes::prior::adjustment::Adjustment;
use crate::bayes::prior::propriety::checked_mode;
use crate::bayes::sampler::density::Density;
use crate::error::{Advice, Result, Warning, WarningKind, ensure};
use crate::frequentist::{Fit, StressStrengthFit};
use crate::model::Quantity;
use crate::numeric::linalg::{Matrix, Vector};
use serde::{Deserialize, Serialize};

/// An approximate posterior mean.
///
/// ```
/// # use ssr_core::*;
/// let fit = Exponential.fit(&sample![2, 4]?)?;
/// let found = fit.lindley_of(&Quantity::parameter("rate"), &Priors::reciprocal())?;
/// assert!((found.estimate - 1.0 / 3.0).abs() < 1e-4);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LindleyEstimate {
    /// What is estimated.
    pub quantity: Quantity,
    /// The approximation. It is not cut to the quantity's range.
    pub estimate: f64,
    /// The maximum-likelihood estimate that it corrects.
    pub mle: f64,
    /// Reasons to read it with care.
    pub warnings: Vec<Warning>,
}

impl Fit {
    /// Lindley's approximation to the posterior mean of any quantity.
    ///
    /// # Errors
    /// If the maximum is on a boundary, the posterior is improper, or a prior is not smooth there.
    pub fn lindley_of(&self, quantity: &Quantity, priors: &Priors) -> Result<LindleyEstimate> {
        let likelihood = self.model().likelihood();
        let structure = likelihood.structure;
        let size = self.free.len();
        let target = quantity.resolve(self.model())?;
        let adjustment = Adjustment::new(
            likelihood,
            &structure.whole,
            &priors.defaults(self.model())?,
        );
        let priors = priors.resolve(self.model())?;
        ensure!(
            size > 0 && (0..size).all(|index| !self.on_boundary(index)),
            NotApplicable,
            advice = [Advice::UsePosterior],
            "Lindley's approximation needs a maximum inside the parameter space"
        );
        let mut warnings = self.early_warnings().to_vec();
        for block in &structure.blocks {
            warnings.extend(checked_mode(&Density::new(likelihood, block, &priors))?.1);
        }
        let centre = Vector::of(&self.free);
        let natural = |column: &[f64]| (0..size).map(|i| column[i] * self.factor_unit(i)).collect();
        let axes: Matrix = self.factor.chunks(size).map(natural).collect();
        let log_prior = |at: &[f64]| {
            priors
                .iter()
                .zip(at)
                .map(|(prior, &x)| prior.log_kernel(x))
                .sum::<f64>()
                + adjustment.at(at)
        };
        let mle = target.value(&centre);
        let correction = |h: f64| {
            let both = |f: &dyn Fn(&[f64]) -> f64, at: &Vector, axis: &Vector| {
                (f(&at.plus(h, axis)), f(&at.plus(-h, axis)))
            };
            let values: Vec<(f64, f64)> = axes
                .iter()
                .map(|axis| both(&|at| target.value(at), &centre, axis))
                .collect();
            let gradient: Vector = values
                .iter()
                .map(|(up, down)| (up - down) / (2.0 * h))
                .collect();
            let length = gradient.dot(&gradient).sqrt().max(f64::MIN_POSITIVE);
            let tilt = |at: &[f64]| {
                let here = likelihood.at(at);
                let neighbours = axes
                    .iter()
                    .map(|axis| both(&|at| likelihood.at(at), &Vector::of(at), axis));
                log_prior(at)
                    + 0.5
                        * neighbours
                            .map(|(up, down)| up + down - 2.0 * here)
                            .sum::<f64>()
                        / (h * h)
            };
            let (up, down) = both(&tilt, &centre, &axes.combine(&gradient.times(1.0 / length)));
            0.5 * values
                .iter()
                .map(|(up, down)| up + down - 2.0 * mle)
                .sum::<f64>()
                / (h * h)
                + length * (up - down) / (2.0 * h)
        };
        let relative = self
            .factor
            .iter()
            .zip(structure.parameters.iter().cycle())
            .filter(|(_, free)| free.parameter.is_logarithmic());
        let step = 0.02 / relative.fold(0.5, |top: f64, (entry, _)| top.max(entry.abs()));
        // Two step sizes cancel the leading error of the differences.
        let estimate = mle + (4.0 * correction(0.5 * step) - correction(step)) / 3.0;
        ensure!(
            estimate.is_finite(),
            NotApplicable,
            advice = [Advice::UsePosterior],
            "Lindley's approximation needs {quantity} and the priors to be finite and smooth at \
             the MLE"
        );
        let (low, high) = target.scale.range();
        let problem = if estimate <= low || estimate >= high {
            Some(format!("lies outside the range of {quantity}"))
        } else {
            let far = (estimate - mle).abs() > self.standard_error_of(quantity)?;
            far.then(|| format!("moves {quantity} by more than a standard error"))
        };
        let warn = |problem| {
            Warning::new(
                WarningKind::Approximation,
                format!("Lindley's approximation {problem}, so it cannot be trusted. Use MCMC."),
            )
        };
        warnings.extend(problem.map(warn));
        Ok(LindleyEstimate {
            quantity: quantity.clone(),
            estimate,
            mle,
            warnings,
        })
    }
}

impl StressStrengthFit {
    /// Lindley's approximation to the posterior mean of R.
    ///
    /// # Errors
    /// If the maximum is on a boundary, the posterior is improper, or a prior is not smooth there.
    pub fn lindley(&self, priors: &Priors) -> Result<LindleyEstimate> {
        self.lindley_of(&Quantity::reliability(), priors)
    }
}
