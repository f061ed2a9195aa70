//! Credible bands for curves, and credible intervals for the lives that a designer quotes.

use crate::bayes::Posterior;
use crate::error::Result;
use crate::frequentist::{Band, Curve, lives, trace};
use crate::model::Bounds;

impl Posterior {
    /// A curve over the range of the data, with its equal-tailed credible band.
    ///
    /// # Errors
    /// If the level is not between 0 and 1, or the model describes no lives or strengths.
    pub fn band(&self, curve: Curve, level: f64) -> Result<Band> {
        let band = trace(self.model(), curve, level, &|quantity| {
            self.unjudged_draws_of(quantity)?.equal_tailed(level)
        })?;
        Ok(Band {
            credible: true,
            warnings: self.warnings(),
            ..band
        })
    }

    /// The B1, B10 and median lives and the mean life, with equal-tailed credible intervals.
    ///
    /// # Errors
    /// If the level is not between 0 and 1, or the model describes no lives or strengths.
    pub fn lives(&self, level: f64) -> Result<Vec<Bounds>> {
        let warnings = self.warnings();
        lives()
            .iter()
            .map(|q| {
                let mut bounds = self.unjudged_draws_of(q)?.equal_tailed(level)?;
                bounds.warnings.extend_from_slice(&warnings);
                Ok(bounds)
            })
            .collect()
    }
}
