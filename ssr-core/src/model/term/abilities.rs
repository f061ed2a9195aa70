//! What a term may be able to do beyond giving its likelihood. Each ability is a small trait.

use super::{Linear, Term};
use crate::error::{Result, Warning};
use crate::model::law::Law;
use crate::model::quantity::Settings;
use crate::numeric::linalg::Vector;
use crate::numeric::quadratic::{Quadratic, Variable};
use crate::numeric::random::Stream;
use std::sync::Arc;

/// A term with exact derivatives. Those of any other are taken by differences.
pub(crate) trait Differentiable {
    /// Adds ln L, with its derivatives in the coordinates on which the free parameters depend.
    fn expand(&self, free: &[Variable], sum: &mut Quadratic);
}

/// A term in which every value x has the pivot F(x), as r* requires.
pub(crate) trait Pivotal {
    /// The data that the same random numbers would have given had the parameters been `to`, and not `from`.
    fn with_same_pivots(&self, from: &[f64], to: &[f64]) -> Option<Box<dyn Term>>;
}

/// A regression.
pub(crate) trait HasCovariates {
    /// The law at these values of the covariates.
    fn law_at(&self, settings: &Settings) -> Result<LawAt>;

    /// The linear predictors.
    fn linear(&self) -> Linear<'_>;
}

/// A term that has a say in the default priors.
pub(crate) trait PriorHints {
    /// A wide prior for a parameter whose size neither a family nor its role gives.
    fn wide_prior(&self, _index: usize) -> Option<WidePrior> {
        None
    }

    /// The likelihood of one more failure, for each group of units that has fewer than [`FEW_FAILURES`] and whose
    /// level of reliability is left to a default prior. `is_default` has an entry for each free parameter.
    fn missing_failures(&self, _is_default: &[bool]) -> Vec<LnFactor<'_>> {
        Vec::new()
    }
}

/// The log of a factor on the priors, as a function of the free parameters.
pub(crate) type LnFactor<'a> = Box<dyn Fn(&[f64]) -> f64 + Sync + 'a>;

/// With fewer failures than this, a wide prior has far more room for long lives than for short ones.
pub(crate) const FEW_FAILURES: f64 = 3.0;

/// A law, with a warning for each extrapolation that led to it.
pub(crate) type LawAt = (Arc<dyn Law>, Vec<Warning>);

/// The centre and the standard deviation of a default prior.
#[derive(Clone, Copy)]
pub(crate) enum WidePrior {
    Normal { mean: f64, sd: f64 },
    LogNormal { mu: f64, sigma: f64 },
}

/// Groups that are drawn from one population.
pub(crate) trait Groups: Sync {
    /// The name of what differs between them.
    fn varying(&self) -> &str;

    /// What each group's own data say, when the other parameters have these values.
    fn summaries(&self, free: &[f64]) -> Vec<GroupSummary>;

    /// Appends what differs for each group, and then for a new one, in one posterior draw.
    /// For lives it gives the family's parameters in that new group.
    /// `is_default` says which parameters have default priors.
    fn draw(
        &self,
        free: &[f64],
        effects: &[f64],
        is_default: &[bool],
        stream: &mut Stream,
        values: &mut Vec<f64>,
    ) -> Option<Vector>;
}

pub(crate) struct GroupSummary {
    pub name: String,
    pub failures: usize,
    /// Its estimate with no pooling, if that is finite.
    pub alone: Option<f64>,
}
