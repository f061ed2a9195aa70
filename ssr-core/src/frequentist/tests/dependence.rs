//! Whether a strength and a stress depend on each other, and through which copula.

use super::likelihood_ratio::{LikelihoodRatio, likelihood_ratio_test};
use super::ranking::{FamilyComparison, compare_models};
use crate::error::{Result, ensure};
use crate::frequentist::{Fit, StressStrengthFit};
use crate::interference::Copula;
use crate::model::StressStrength;

impl StressStrength {
    /// R under independence and under every copula, ranked by AIC. Row i of one sample goes with row i of the other.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let one = Weibull.with(&[("shape", 3.0), ("scale", 1.0)])?;
    /// let (x, y) = Interference::dependent(&one, &one, Copula::Clayton, 3.0)?.simulate(200, 1)?;
    /// let found = StressStrength::new().strength(Weibull, &x).stress(Weibull, &y).rank_copulas()?;
    /// assert_eq!(found.ranking.ranked[0].fit.model().copula(), Some(Copula::Clayton));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the samples are not pairs, or no model can be fitted.
    pub fn rank_copulas(&self) -> Result<FamilyComparison> {
        self.paired(Copula::Gaussian).model()?;
        let paired = Copula::all().into_iter().map(|copula| self.paired(copula));
        let mut found = compare_models(&paired.chain([self.unpaired()]).collect::<Vec<_>>())?;
        found.mann_whitney = None;
        Ok(found)
    }
}

impl StressStrengthFit {
    /// The likelihood-ratio test of independence against this fit's copula.
    ///
    /// # Errors
    /// If the model has no copula, or its θ is fixed.
    pub fn test_independence(&self) -> Result<LikelihoodRatio> {
        ensure!(
            self.model.copula().is_some(),
            NotApplicable,
            "this fit takes the two as independent already: fit the model with .paired(copula)"
        );
        let independent = Fit::new(
            self.model
                .changed(|specification| specification.kinds.paired = None)?,
        )?;
        likelihood_ratio_test(&independent, self)
    }
}
