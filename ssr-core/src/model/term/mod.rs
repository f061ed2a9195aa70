//! Terms: the independent pieces of data whose log-likelihoods add up to a model's.
//!
//! Every estimator works through [`Term`], whose required methods are enough for all of them. A term gains speed, an
//! exact method or better priors by also having one of the small traits in `abilities.rs`.

mod abilities;
mod design;
mod formula;
mod modes;
mod own;
mod paired;
mod pooled_rates;
mod powers;
mod regression;
mod row_sums;
mod sample;
mod summaries;

pub(crate) use abilities::*;
pub(crate) use design::{DesignInputs, KnownInput};
pub(crate) use formula::{FormulaLikelihood, FormulaParameter};
pub(crate) use modes::LabelledModes;
pub(crate) use own::{OwnParameter, WrittenLikelihood};
pub(crate) use paired::{PairedTerm, PairedValues};
pub(crate) use pooled_rates::{CountedGroups, check_group_names};
pub(crate) use regression::*;
pub(crate) use sample::{SampleTerm, Samples};
pub(crate) use summaries::Statistic;

use super::likelihood::Likelihood;
use super::parameters::Margin;
use super::specification::Specification;
use crate::data::{Observations, Sample};
use crate::error::{Error, Result};
use crate::family::Distribution;
use crate::numeric::linalg::{Small, Vector};
use crate::numeric::random::Stream;
use std::any::Any;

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
        let fitted =
            |measured: Measured| (measured.sample.clone(), measured.margin.distribution(free));
        margins_in(self).map(fitted).collect()
    }

    /// The features of the data that a predictive check compares.
    fn statistics(&self) -> Vec<Statistic> {
        margins_in(self)
            .enumerate()
            .flat_map(|(number, measured)| summaries::of_sample(number, measured.sample))
            .collect()
    }

    /// Refuses data for which the likelihood plainly has no maximum, with the reason.
    fn check_maximum(&self) -> Result<()> {
        Ok(())
    }

    /// Why ln L is NaN here, if that is a fault in a function that the user wrote.
    fn explain_nan(&self, _free: &[f64]) -> Option<Error> {
        None
    }

    // Each of the rest gives the term itself, if it has that ability for these data.

    fn derivatives(&self) -> Option<&dyn Differentiable> {
        None
    }

    fn pivots(&self) -> Option<&dyn Pivotal> {
        None
    }

    fn covariates(&self) -> Option<&dyn HasCovariates> {
        None
    }

    fn prior_hints(&self) -> Option<&dyn PriorHints> {
        None
    }

    fn groups(&self) -> Option<Box<dyn Groups + '_>> {
        Some(Box::new(self.covariates()?.linear().batches()?))
    }
}

impl dyn Term {
    /// The term as its own type, for a shortcut or an exact method that is written for one kind of data.
    #[inline]
    pub fn downcast<T: Term>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref()
    }

    /// Its batches, if each has a normal random effect.
    pub fn batches(&self) -> Option<Batches<'_>> {
        self.covariates()?.linear().batches()
    }

    /// As [`PriorHints::missing_failures`], and none for a term that has no hints.
    pub fn missing_failures(&self, is_default: &[bool]) -> Vec<LnFactor<'_>> {
        self.prior_hints()
            .map_or_else(Vec::new, |hints| hints.missing_failures(is_default))
    }
}

#[inline]
pub(crate) fn margins_in<T: Term + ?Sized>(term: &T) -> impl Iterator<Item = Measured<'_>> {
    (0..).map_while(|number| term.margin(number))
}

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
    /// Whether the data say which of the family's competing risks caused each failure.
    pub has_known_causes: bool,
}

impl Measured<'_> {
    /// Whether its family is a mixture or has competing risks, and the data do not say which gave each failure.
    pub fn has_unknown_causes(&self) -> bool {
        !self.has_known_causes && self.margin.family.has_several_flaws()
    }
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
