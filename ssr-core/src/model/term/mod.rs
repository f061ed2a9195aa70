//! Terms: the independent pieces of data whose log-likelihoods add up to a model's.
//!
//! Every estimator works through [`Term`]. Its first methods are required. Each of the others has a
//! default, and a term that has its own gains speed, an exact method, or a better message.

mod modes;
mod own;
mod paired;
mod pooled_rates;
mod powers;
mod regression;
mod row_sums;
mod sample;
mod summaries;

pub(crate) use modes::LabelledModes;
pub(crate) use own::{OwnParameter, WrittenLikelihood};
pub(crate) use paired::PairedValues;
pub(crate) use pooled_rates::{CountedGroups, check_group_names};
pub(crate) use regression::*;
pub(crate) use sample::{SampleTerm, Samples};
pub(crate) use summaries::Statistic;

use super::law::Law;
use super::likelihood::Likelihood;
use super::parameters::Margin;
use super::quantity::Settings;
use super::specification::Specification;
use crate::data::{Observations, Sample};
use crate::error::{Error, Result, Warning};
use crate::family::Distribution;
use crate::numeric::linalg::{Small, Vector};
use crate::numeric::quadratic::{Quadratic, Variable};
use crate::numeric::random::Stream;
use std::any::Any;
use std::sync::Arc;

pub(crate) type Terms = Small<Box<dyn Term>>;

/// `free` always holds all of the model's free parameters.
pub(crate) trait Term: Any + Send + Sync {
    /// The free parameters that it depends on. Terms that have none in common are fitted apart.
    fn uses(&self) -> Vec<usize>;

    /// ln L, without combinatorial constants. It gives the fit, profiles, the posterior and the evidence.
    fn log_likelihood(&self, free: &[f64]) -> f64;

    /// Each observation on its own, for leave-one-out.
    fn pointwise(&self) -> Vec<Pointwise<'_>>;

    /// The experiment that gave the data, ready to be repeated with these parameters as the truth.
    /// It gives the bootstrap, the calibrated bound, predictive checks and studies.
    fn simulator(&self, free: &[f64]) -> Result<Simulator<'_>>;

    /// Writes its data into a specification of its kind, so that a simulated model can be saved too.
    fn store(&self, specification: &mut Specification);

    fn size(&self) -> Size;

    /// Each family in it with its rows, pooled, by number from 0. Starting values, natural units, default
    /// priors and the first checks for a maximum all follow from these.
    fn margin(&self, _number: usize) -> Option<Measured<'_>> {
        None
    }

    /// Points from which to search, with NaN for the parameters on which it has no opinion.
    fn starts(&self, likelihood: &Likelihood) -> Vec<Vector> {
        likelihood.starts_for(margins_in(self))
    }

    /// Samples that follow one distribution each if the model is right, for tests and charts of the fit.
    fn fitted_samples(&self, free: &[f64]) -> Vec<(Sample, Distribution)> {
        let fitted = |own: Measured| (own.sample.clone(), own.margin.distribution(free));
        margins_in(self).map(fitted).collect()
    }

    /// The features of the data that a predictive check compares.
    fn statistics(&self) -> Vec<Statistic> {
        margins_in(self)
            .enumerate()
            .flat_map(|(number, own)| summaries::of_sample(number, own.sample))
            .collect()
    }

    /// Whether [`Term::expand`] can be called. If not, derivatives are taken by differences.
    fn has_derivatives(&self) -> bool {
        false
    }

    /// Adds ln L with its exact derivatives in the coordinates on which the free parameters depend.
    fn expand(&self, _free: &[Variable], sum: &mut Quadratic) {
        sum.value = f64::NAN;
    }

    /// Refuses data for which the likelihood plainly has no maximum, with the reason.
    fn check_maximum(&self) -> Result<()> {
        Ok(())
    }

    /// For r*: the data that the same random numbers would have given had the parameters been `to`, and
    /// not `from`. Only data in which every value has a pivot F(x) have them.
    fn with_same_pivots(&self, _from: &[f64], _to: &[f64]) -> Option<Box<dyn Term>> {
        None
    }

    /// Whether it has those.
    fn has_pivots(&self) -> bool {
        false
    }

    /// The law at these values of its covariates, if it has covariates.
    fn law_at(&self, _settings: &Settings) -> Option<Result<LawAt>> {
        None
    }

    /// A wide prior for a parameter whose size neither a family nor its role gives.
    fn wide_prior(&self, _index: usize) -> Option<WidePrior> {
        None
    }

    /// The likelihood of one more failure, such as the cumulative hazard, for each group of units that has [`HARDLY_ANY`], and whose level of
    /// reliability is left to a default prior. `is_default` has an entry for each free parameter.
    fn missing_failures(&self, _is_default: &[bool]) -> Vec<LnFactor<'_>> {
        Vec::new()
    }

    /// Why ln L is NaN here, if that is a fault in a function that the user wrote.
    fn explain_nan(&self, _free: &[f64]) -> Option<Error> {
        None
    }

    /// Its linear predictors, if it is a regression.
    fn linear(&self) -> Option<Linear<'_>> {
        None
    }

    /// Its batches, if each has a normal random effect.
    fn batches(&self) -> Option<Batches<'_>> {
        self.linear()?.batches()
    }

    /// Its groups, if each has a random effect of any kind.
    fn groups(&self) -> Option<Box<dyn Groups + '_>> {
        Some(Box::new(self.batches()?))
    }

    /// Whether a thousand repeats can be fitted for a default display.
    fn is_quick_to_repeat(&self) -> bool {
        const MOST_FAILURES: f64 = 2000.0;
        self.has_derivatives() && self.batches().is_none() && self.size().failures <= MOST_FAILURES
    }

    /// Its pairs, if a strength and a stress were measured on each unit.
    fn as_pairs(&self) -> Option<&crate::data::Pairs> {
        None
    }

    /// Whether its data say from which flaw each failure came.
    fn names_its_flaws(&self) -> bool {
        false
    }

    /// The term, if it is one sample of one family. Such a sample has shortcuts and exact methods.
    fn as_sample(&self) -> Option<&SampleTerm> {
        None
    }
}

#[inline]
pub(crate) fn margins_in<T: Term + ?Sized>(term: &T) -> impl Iterator<Item = Measured<'_>> {
    (0..).map_while(|number| term.margin(number))
}

/// The log of a factor on the priors, as a function of the free parameters.
pub(crate) type LnFactor<'a> = Box<dyn Fn(&[f64]) -> f64 + Sync + 'a>;

/// With fewer failures than this, a wide prior has far more room for long lives than for short ones.
pub(crate) const HARDLY_ANY: f64 = 3.0;

/// A law, with a warning for each extrapolation that led to it.
pub(crate) type LawAt = (Arc<dyn Law>, Vec<Warning>);

/// Gives the term for a new repeat. It may reuse the memory of a term that it gave before.
pub(crate) type Simulator<'a> =
    Box<dyn Fn(&mut Stream, Option<Box<dyn Term>>) -> Result<Box<dyn Term>> + Sync + 'a>;

/// How much a term knows.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    /// The n of AICc and BIC.
    pub units: f64,
    pub failures: f64,
    /// The count on which large-sample theory rests: the failures, or the groups if those are fewer.
    pub effective: f64,
}

/// A family with its rows.
#[derive(Clone, Copy)]
pub(crate) struct Measured<'a> {
    pub margin: &'a Margin,
    pub sample: &'a Sample,
    /// What the likelihood reads: the sample's rows, or the gaps between them for a fit by spacings.
    pub data: &'a Observations,
    /// How messages call it, such as "the stress sample".
    pub name: &'a str,
}

/// `count` identical observations.
pub(crate) struct Pointwise<'a> {
    pub count: f64,
    /// What was observed. Two models can be compared only if these agree.
    pub value: Vector,
    pub log_likelihood: Box<ObservationLikelihood<'a>>,
}

/// ln L of one observation, from the free parameters and, if there are batches, their effects.
pub(crate) type ObservationLikelihood<'a> = dyn Fn(&[f64], &[f64]) -> f64 + Sync + 'a;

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
