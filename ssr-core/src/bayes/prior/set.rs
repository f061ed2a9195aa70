//! The priors of a whole model.

use super::defaults;
use crate::bayes::Prior;
use crate::error::{Result, ensure};
use crate::model::{Free, Model, Slot};
use serde::{Deserialize, Serialize};
use std::cell::LazyCell;

/// Independent priors for a model's free parameters.
///
/// A parameter that is given none gets a proper, wide prior around a rough reading of the data.
///
/// ```
/// use ssr_core::{OneSample, Prior, Priors, Sample, Weibull};
/// let model = OneSample::new(Weibull, &Sample::complete(&[1.0, 2.0, 4.0])?);
/// let priors = Priors::gamma(1.0, 0.1).set("shape", Prior::uniform(0.5, 5.0));
/// assert_eq!(model.priors(&priors)?[0].1, Prior::uniform(0.5, 5.0));
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// One prior can be given to every parameter.
///
/// ```
/// # use ssr_core::*;
/// let model = OneSample::new(Weibull, &sample![1, 2, 4]?);
/// assert_eq!(model.priors(&Priors::all(Prior::gamma(2.0, 1.0)))?[1].1, Prior::gamma(2.0, 1.0));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Priors {
    blanket: Option<Prior>,
    named: Vec<(String, Prior)>,
}

impl Priors {
    /// The default prior for every parameter.
    pub fn new() -> Self {
        Self::default()
    }

    /// This prior for every parameter that cannot be negative.
    pub fn all(prior: Prior) -> Self {
        Self {
            blanket: Some(prior),
            named: Vec::new(),
        }
    }

    /// Gamma(shape, rate) for every parameter that cannot be negative.
    pub fn gamma(shape: f64, rate: f64) -> Self {
        Self::all(Prior::gamma(shape, rate))
    }

    /// The improper 1/θ for every parameter that cannot be negative.
    pub fn reciprocal() -> Self {
        Self::all(Prior::reciprocal())
    }

    /// With this prior for one parameter. Plain `"shape"` means the shape of both samples.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let priors = Priors::new().set("shape", Prior::gamma(4.0, 2.0));
    /// let chosen = OneSample::new(Weibull, &sample![3, 5, 6]?).priors(&priors)?;
    /// assert_eq!(chosen[0], ("shape".into(), Prior::gamma(4.0, 2.0)));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn set(&self, name: &str, prior: Prior) -> Self {
        let mut priors = self.clone();
        priors.named.push((name.into(), prior));
        priors
    }

    /// The prior that the user stated for each free parameter, if any.
    fn stated(&self, model: &Model) -> Result<Vec<Option<Prior>>> {
        let free = model.parameters();
        let mut chosen: Vec<_> = free
            .iter()
            .map(|free| self.blanket.filter(|_| free.parameter.is_logarithmic()))
            .collect();
        for (name, prior) in &self.named {
            let slots = model.parameters().slots(name)?;
            ensure!(
                slots.iter().any(|slot| matches!(slot, Slot::Free(_))),
                InvalidInput,
                "{name:?} is fixed, so it cannot have a prior: leave it free, or take the prior \
                 out"
            );
            for slot in slots {
                if let Slot::Free(index) = slot {
                    chosen[index] = Some(*prior);
                }
            }
        }
        Ok(chosen)
    }

    /// Whether each free parameter is left to its default.
    pub(crate) fn defaults(&self, model: &Model) -> Result<Vec<bool>> {
        Ok(self.stated(model)?.iter().map(Option::is_none).collect())
    }

    /// The prior of each free parameter.
    pub(crate) fn resolve(&self, model: &Model) -> Result<Vec<Prior>> {
        let stated = self.stated(model)?;
        let defaults = LazyCell::new(|| defaults::priors(model));
        let checked = |(index, free): (usize, &Free)| {
            checked(stated[index].unwrap_or_else(|| defaults[index]), free)
        };
        model.parameters().iter().enumerate().map(checked).collect()
    }
}

fn checked(prior: Prior, free: &Free) -> Result<Prior> {
    prior
        .check(&free.parameter)
        .map_err(|error| error.context(format!("the prior of {}", free.name)))?;
    Ok(prior)
}

impl Model {
    /// The prior that each free parameter gets.
    pub(crate) fn named_priors(&self, priors: &[Prior]) -> Vec<(String, Prior)> {
        self.free_parameters()
            .into_iter()
            .map(String::from)
            .zip(priors.iter().copied())
            .collect()
    }
}
