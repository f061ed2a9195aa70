//! The priors of a whole model.

use crate::error::ensure;
use crate::model::Slot;
use crate::{Domain, Model, Prior, Result};
use serde::{Deserialize, Serialize};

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
    pub fn set(&self, name: &str, prior: Prior) -> Self {
        let mut priors = self.clone();
        priors.named.push((name.into(), prior));
        priors
    }

    /// The prior of each free parameter.
    pub(crate) fn resolve(&self, model: &Model) -> Result<Vec<Prior>> {
        let free = &model.structure.free;
        let mut chosen: Vec<_> = free
            .iter()
            .map(|free| self.blanket.filter(|_| !free.parameter.is_real()))
            .collect();
        for (name, prior) in &self.named {
            let slots = model.structure.slots(name)?;
            ensure!(
                slots.iter().any(|slot| matches!(slot, Slot::Free(_))),
                InvalidInput,
                "{name:?} is fixed, so it cannot have a prior: leave it free, or take the prior out"
            );
            for slot in slots {
                if let Slot::Free(index) = slot {
                    chosen[index] = Some(*prior);
                }
            }
        }
        let checked = |(index, prior): (usize, Option<Prior>)| {
            let prior = prior.unwrap_or_else(|| default_prior(model, index));
            prior
                .check(&free[index].parameter)
                .map_err(|error| error.context(format!("the prior of {}", free[index].name)))?;
            Ok(prior)
        };
        chosen.into_iter().enumerate().map(checked).collect()
    }
}

/// Wide, and centred on the family's starting value so that it follows the data's unit.
fn default_prior(model: &Model, index: usize) -> Prior {
    let (likelihood, structure) = (model.likelihood(), &model.structure);
    let (typical, parameter) = (
        likelihood.starts(likelihood.all_sides())[0][index],
        structure.free[index].parameter,
    );
    match parameter.domain() {
        // A gamma prior keeps a power conjugate. This one is worth a tenth of a failure.
        _ if structure
            .sides
            .iter()
            .any(|side| side.own_power == Some(index)) =>
        {
            Prior::gamma(0.1, 0.001 / typical)
        }
        Domain::Positive => Prior::lognormal(typical.ln(), 2.0),
        Domain::NonNegative => Prior::gamma(1.0, 0.1 / typical),
        Domain::Real if parameter.power_of_unit() == 0 => Prior::normal(typical, 10.0),
        Domain::Real => Prior::normal(
            typical,
            10.0 * likelihood.real_unit(index).max(typical.abs()),
        ),
    }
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
