//! The priors that a parameter gets when none is stated, and the cautions that go with them.
//!
//! They are wide, and centred on the data so that they follow its unit and do not conflict with it.

use super::single::Prior;
use crate::data::{Record, Sample};
use crate::error::{Result, Warning, WarningKind};
use crate::family::Domain;
use crate::model::{Measured, Model, Role, SampleTerm, WidePrior};
use std::cell::LazyCell;

/// With fewer failures than this, a wide prior has far more room for long lives than for short ones.
const HARDLY_ANY: usize = 3;
/// With fewer than this, a default posterior's bound on R is optimistic for some models.
const FEW: usize = 20;
/// An estimate with a larger relative error than this is too loose to centre a prior on.
const LOOSE: f64 = 1.5;
/// A power worth a tenth of a failure, with an upper cut-off this many factors of e above its centre.
const POWER_WEIGHT: f64 = 0.1;
const POWER_ROOM: f64 = 7.0;

/// The default prior of each free parameter.
pub(crate) fn priors(model: &Model) -> Vec<Prior> {
    let likelihood = model.likelihood();
    let starts = likelihood.starts(&model.structure().whole);
    let peak = LazyCell::new(|| likelihood.solve(None).ok());
    let prior = |index: usize| {
        if let Some(prior) = by_role(model, index) {
            return prior;
        }
        let parameter = model.parameters()[index].parameter;
        let start = starts[0][index];
        let estimate = peak.as_ref().map_or(start, |peak| peak.free[index]);
        let columns = peak.iter().flat_map(|peak| peak.factor.iter());
        let error = columns
            .map(|column| column[index].powi(2))
            .sum::<f64>()
            .sqrt();

        // For values close together, a shape may be e^500 ± e^100: loose, and yet clearly far from 1.
        let is_firm =
            error < LOOSE || (parameter.power_of_unit() == 0 && estimate.ln() > LOOSE * error);
        match (parameter.domain(), likelihood.sample_with_power(index)) {
            // A gamma prior keeps a power conjugate. It tilts the log of the power, so the looser that
            // log is, the less weight the prior may have.
            (_, Some(sample)) => {
                let is_cautious = bare_sample(model).is_some_and(|bare| std::ptr::eq(bare, sample))
                    && has_only_a_power(model);
                let shape = if is_cautious {
                    1.0
                } else {
                    POWER_WEIGHT / (3.0 * error).max(1.0)
                };
                Prior::gamma(
                    shape,
                    (-(estimate.ln() + POWER_ROOM + 4.0 * error).min(705.0)).exp(),
                )
            }
            (Domain::Positive, _) if is_firm => {
                Prior::lognormal(estimate.ln(), (3.0 * error).max(2.0))
            }
            (Domain::Positive, _) => Prior::lognormal(start.ln(), 2.0),
            (Domain::NonNegative, _) => Prior::gamma(1.0, 0.1 / start.max(estimate)),
            (Domain::Real, _) => real_prior(model, index, start),
            (Domain::Bounded, _) => Prior::uniform(parameter.ends()[0], parameter.ends()[1]),
        }
    };
    (0..model.parameters().len()).map(prior).collect()
}

/// The default prior of a parameter whose size is known without a fit.
fn by_role(model: &Model, index: usize) -> Option<Prior> {
    let of_term = model.terms().iter().find_map(|term| term.wide_prior(index));
    match (of_term, model.parameters()[index].role) {
        (Some(WidePrior::Normal { mean, sd }), _) => Some(Prior::normal(mean, sd)),
        (Some(WidePrior::LogNormal { mu, sigma }), _) => Some(Prior::lognormal(mu, sigma)),
        // One standard deviation of its covariate may change the scale a thousandfold.
        (None, Role::Coefficient { unit }) => Some(Prior::normal(0.0, 4.0 * unit)),
        // It is cut at zero, and so is half-normal.
        (None, Role::Spread { .. }) => Some(Prior::normal(0.0, 1.0)),
        (None, _) => None,
    }
}

fn real_prior(model: &Model, index: usize, start: f64) -> Prior {
    let likelihood = model.likelihood();
    let unit = likelihood.real_unit(index);
    let Some(Measured { margin, .. }) = likelihood
        .margins()
        .find(|own| own.margin.position(index).is_some())
    else {
        return Prior::normal(start, 10.0 * unit);
    };
    match model.parameters()[index].parameter.power_of_unit() {
        // A tail index beyond ±1 is hardly ever met.
        0 if margin.family.traits().moving_support && margin.family.threshold().is_none() => {
            Prior::normal(0.0, 0.5)
        }
        0 => Prior::normal(start, 10.0),
        _ if likelihood.threshold_limit(index).is_some() => Prior::normal(start, 5.0 * unit),
        _ => Prior::normal(start, 10.0 * unit.max(start.abs())),
    }
}

/// The strength, or a lone sample, if it was stopped on the clock with hardly any failures.
fn bare_sample(model: &Model) -> Option<&SampleTerm> {
    let is_bare = |SampleTerm { sample, .. }: &&SampleTerm| {
        sample.failures() < HARDLY_ANY && sample.censored() > 0 && !sample.scheme().fixes_failures()
    };
    model
        .sample(0)
        .and(model.terms()[0].as_sample())
        .filter(is_bare)
}

/// The free parameters that belong to the first term alone.
fn own_parameters(model: &Model) -> Vec<usize> {
    let others: Vec<usize> = model.terms()[1..]
        .iter()
        .flat_map(|term| term.uses())
        .collect();
    model.terms()[0]
        .uses()
        .into_iter()
        .filter(|index| !others.contains(index))
        .collect()
}

fn has_only_a_power(model: &Model) -> bool {
    own_parameters(model).into_iter().eq(model.terms()[0]
        .as_sample()
        .and_then(SampleTerm::separable_power))
}

/// The model to sample from, if its default priors need to be held back.
///
/// They are multiplied by F at the end of the test, as if one more unit had failed by then. That gives
/// the classical bound of a success run. A lone power gets the same from its prior's shape.
pub(crate) fn cautious(model: &Model, defaults: &[bool]) -> Result<Option<Model>> {
    let own = own_parameters(model);
    let is_left_to_defaults = !own.is_empty() && own.iter().all(|&index| defaults[index]);
    if bare_sample(model).is_none() || !is_left_to_defaults || has_only_a_power(model) {
        return Ok(None);
    }
    let mut samples = model.samples().to_vec();
    let mut records = samples[0].records();
    records.push(Record::left_censored(samples[0].data().last_time()));
    samples[0] = Sample::from_records(&records)?;
    model.with_samples(samples).map(Some)
}

/// A warning if the data are too few for the default priors not to matter.
pub(crate) fn caution(model: &Model, defaults: &[bool]) -> Option<Warning> {
    // For these, the default is close to the prior whose credible bounds are exact confidence bounds.
    let is_matched = |Measured { margin, sample, .. }: Measured| {
        let traits = margin.family.traits();
        sample.scheme().fixes_failures()
            && (traits.weakest_link || traits.normal_after.is_some() || margin.slots.len() == 1)
    };
    let failures = model.fewest_failures();
    let text = if !defaults.contains(&true) {
        return None;
    } else if bare_sample(model).is_some()
        && own_parameters(model).iter().all(|&index| defaults[index])
    {
        "With hardly any failures, the default priors decide much of this posterior. So that they invent no \
         reliability, they count as one more failure. State priors of your own, or see success_run and weibayes."
    } else if failures < HARDLY_ANY {
        "With hardly any failures, the default priors decide much of this posterior. State priors of your own."
    } else if failures < FEW
        && model.has_reliability()
        && !model.likelihood().margins().all(is_matched)
    {
        "With this model and so few failures, the prior matters: under the default priors, a lower bound on R may hold \
         less often than it claims. For a design, use the fit's calibrated bound (Interval::Calibrated)."
    } else {
        return None;
    };
    Some(Warning::new(WarningKind::PriorMatters, text))
}

/// A warning if the draws, one row after another, have been kept from the estimate by a default prior
/// or by the range of floating point.
pub(crate) fn conflict(model: &Model, defaults: &[bool], draws: &[f64]) -> Option<Warning> {
    /// The estimate should have at least this share of the draws on each side.
    const LEAST_SHARE: f64 = 0.002;
    let column = |index: usize| draws[index..].iter().step_by(defaults.len());
    let names = model.free_parameters();
    if let Some(index) = (0..names.len()).find(|&index| column(index).any(|&x| x > 1e295)) {
        let text = format!(
            "The draws of {} reach the end of floating point, which cuts the posterior short as a conflicting prior \
             would. The values are too close together for this family: use another, such as the Weibull or the normal.",
            names[index]
        );
        return Some(Warning::new(WarningKind::PriorMatters, text));
    }
    // The estimate of a population's spread is often near a limit, where a posterior rightly has little mass.
    let has_groups = model.terms().iter().any(|term| term.groups().is_some());
    let is_judged = !has_groups && !defaults.contains(&false) && draws.len() >= 1000 * names.len();
    let peak = is_judged.then(|| model.likelihood().solve(None).ok())??;
    let is_excluded = |&index: &usize| {
        let below = column(index).filter(|&&x| x < peak.free[index]).count() as f64
            / column(index).count() as f64;
        peak.free[index] != 0.0 && below.min(1.0 - below) < LEAST_SHARE
    };
    let index = (0..names.len()).find(is_excluded)?;
    let text = format!(
        "The default priors conflict with the data: the posterior excludes the maximum-likelihood estimate of {}. \
         State priors of your own, or use the fit's calibrated bound.",
        names[index]
    );
    Some(Warning::new(WarningKind::PriorMatters, text))
}
