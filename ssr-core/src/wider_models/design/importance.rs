//! Which inputs of a design matter most.

use super::DesignFit;
use crate::error::{Result, ensure, error};
use crate::formula::Event;
use crate::frequentist::Fit;
use crate::model::Quantity;

/// One row of an [`Importance`].
///
/// ```
/// # use ssr_core::*;
/// let design = Design::new("strength > load")?.known("strength", "Normal(20, 3)").known("load", "Normal(5, 4)");
/// let load = &design.fit()?.importance()?.inputs[0];
/// assert!(load.name == "load" && load.at_failure > load.median);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct InputImportance {
    /// The input's name.
    pub name: String,
    /// Its share in causing failure. The shares sum to 1.
    pub share: f64,
    /// Its median over all parts.
    pub median: f64,
    /// Its typical value in the parts that fail: the value at their mean normal score.
    pub at_failure: f64,
    /// For a measured input, its sample's share in the variance of the estimated logit of the failure probability. More data
    /// would tighten the bound most where this is largest.
    pub share_of_doubt: Option<f64>,
}

/// How much each input of a design matters.
///
/// Over all parts, an input's normal score has mean 0 and variance 1. Let m and v be its mean and variance over the parts that
/// fail. Its share is in proportion to m² + max(0, v - 1). For a margin that is linear in the scores that is the α² of the
/// first-order method, and it also credits an input that is dangerous at both extremes.
///
/// ```
/// # use ssr_core::*;
/// let design = Design::new("strength > load")?.known("strength", "Normal(20, 3)").known("load", "Normal(5, 4)");
/// assert!((design.fit()?.importance()?.of("load")? - 16.0 / 25.0).abs() < 0.01);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Importance {
    /// From the largest share to the smallest.
    pub inputs: Vec<InputImportance>,
}

impl Importance {
    /// The share of one input.
    ///
    /// # Errors
    /// If there is no random input of that name.
    pub fn of(&self, name: &str) -> Result<f64> {
        let found = self.inputs.iter().find(|input| input.name == name);
        let names = || crate::error::quoted(self.inputs.iter().map(|input| &input.name));
        found.map(|input| input.share).ok_or_else(|| {
            error!(
                InvalidInput,
                "there is no random input {name:?}: use {}",
                names()
            )
        })
    }
}

impl DesignFit {
    /// Which inputs cause the failures, and whose samples cause the doubt about their probability.
    ///
    /// # Errors
    /// If no failure, or no survival, was found.
    pub fn importance(&self) -> Result<Importance> {
        const TOLERANCE: f64 = 0.004;
        let law = self
            .model()
            .design()
            .ok_or_else(|| error!(InvalidInput, "the fit is not that of a design"))?;
        let sampled = law
            .assess(&self.free)?
            .sampled
            .unwrap_or_else(|| law.sample(&self.free, TOLERANCE).into());
        ensure!(
            sampled.ln_probability.is_finite(),
            NotApplicable,
            "the outcome is the same for all the inputs that were tried, so none of them matters: check the condition"
        );
        let sizes: Vec<f64> = sampled
            .moments
            .iter()
            .map(|(mean, variance)| mean * mean + (variance - 1.0).max(0.0))
            .collect();
        // If most parts fail, the survivors were sampled. The mean scores of the two outcomes balance at zero.
        let to_failures = if sampled.event == Event::Fails {
            1.0
        } else {
            -sampled.holds().logit().exp()
        };
        let doubts = self.shares_of_doubt();
        let (design, inputs) = (self.design(), law.inputs(&self.free));
        let row = |(place, name): (usize, &str)| InputImportance {
            name: name.into(),
            share: sizes[place] / sizes.iter().sum::<f64>(),
            median: inputs[place].at_score(0.0),
            at_failure: inputs[place].at_score(to_failures * sampled.moments[place].0),
            share_of_doubt: doubts.get(place).copied(),
        };
        let mut inputs: Vec<InputImportance> = design
            .inputs
            .random_inputs()
            .into_iter()
            .enumerate()
            .map(row)
            .collect();
        inputs.sort_by(|a, b| b.share.total_cmp(&a.share));
        Ok(Importance { inputs })
    }

    /// By the delta method. The samples are independent, so each column of the covariance factor belongs to one of them.
    fn shares_of_doubt(&self) -> Vec<f64> {
        let quantity = Quantity::failure_probability();
        let Some(target) = quantity
            .resolve(self.model())
            .ok()
            .filter(|_| !self.free.is_empty())
        else {
            return Vec::new();
        };
        let slopes = target.slopes(&self.free, &self.factor);
        let total = slopes.dot(&slopes);
        let margins = self.model().structure().law.named_margins();
        let share = |(_, margin): &(String, std::sync::Arc<crate::model::Margin>)| {
            let columns = self.factor.chunks(self.free.len()).zip(&*slopes);
            let own = columns.filter(|(column, _)| margin.uses().any(|index| column[index] != 0.0));
            own.map(|(_, slope)| slope * slope / total).sum()
        };
        if total.is_normal() {
            margins.iter().map(share).collect()
        } else {
            Vec::new()
        }
    }
}

impl Fit {
    /// The inputs of a design that act as a stress does, in that they are high in the parts that fail.
    #[doc(hidden)]
    pub fn inputs_high_at_failure(&self) -> Vec<String> {
        let importance = DesignFit::new(self.clone()).and_then(|fit| fit.importance());
        let inputs = importance.into_iter().flat_map(|found| found.inputs);
        inputs
            .filter(|input| input.at_failure > input.median)
            .map(|input| input.name)
            .collect()
    }
}
