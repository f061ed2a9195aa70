//! The priors that a parameter gets when none is stated, and the cautions that go with them.
//!
//! They are wide, and centred on the data so that they follow its unit and do not conflict with it.

use super::single::Prior;

use crate::error::{Advice, Warning, WarningKind};
use crate::family::Domain;
use crate::model::PriorHints;
use crate::model::{FEW_FAILURES, Measured, Model, Role, WidePrior};
use std::cell::LazyCell;

/// With fewer failures than this, the default priors may matter in a model whose coverage is not known.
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
                let is_cautious = likelihood.has_only_a_power(sample)
                    && !sample
                        .missing_failures(&vec![true; starts[0].len()])
                        .is_empty();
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
            // The missing failure will place it, wherever the other parameters are, and a slope here would move it.
            (Domain::Positive, _) if is_set_by_a_missing_failure(model, index) => {
                Prior::lognormal(start.ln(), 4.0)
            }
            // A prior that is centred on the estimate must be much wider than its error, or it adds certainty.
            (Domain::Positive, _) if is_firm => Prior::lognormal(
                estimate.ln(),
                (8.0 * error).clamp(2.0, 4.5).max(3.0 * error),
            ),
            (Domain::Positive, _) => Prior::lognormal(start.ln(), 2.0),
            (Domain::NonNegative, _) => Prior::gamma(1.0, 0.1 / start.max(estimate)),
            (Domain::Real, _) => real_prior(model, index, start),
            (Domain::Bounded, _) => Prior::uniform(parameter.ends()[0], parameter.ends()[1]),
        }
    };
    (0..model.parameters().len()).map(prior).collect()
}

fn is_set_by_a_missing_failure(model: &Model, index: usize) -> bool {
    let alone: Vec<bool> = (0..model.parameters().len())
        .map(|other| other == index)
        .collect();
    model
        .terms()
        .iter()
        .any(|term| !term.missing_failures(&alone).is_empty())
}

/// The default prior of a parameter whose size is known without a fit.
fn by_role(model: &Model, index: usize) -> Option<Prior> {
    let of_term = model
        .terms()
        .iter()
        .find_map(|term| term.prior_hints()?.wide_prior(index));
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
        .find(|measured| measured.margin.position(index).is_some())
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

/// A warning if the data are too few for the default priors not to matter.
pub(crate) fn caution(model: &Model, defaults: &[bool]) -> Option<Warning> {
    let failures = model.fewest_failures();
    let is_unmeasured = || {
        model
            .likelihood()
            .margins()
            .any(|measured| measured.margin.family.is_own())
    };
    let (text, advice) = if !defaults.contains(&true) {
        return None;
    } else if model
        .terms()
        .iter()
        .any(|term| !term.missing_failures(defaults).is_empty())
    {
        let text = "Some units were tested with fewer than three failures, so the data put almost \
                    no upper limit on their lives, and the default priors decide much of this \
                    posterior. So that they invent no reliability, they count as one more failure.";
        (text, Advice::StatePriors)
    } else if (failures as f64) < FEW_FAILURES {
        let text =
            "With fewer than three failures, the default priors decide much of this posterior.";
        (text, Advice::StatePriors)
    } else if failures < FEW && is_unmeasured() {
        let text = "With so few failures the prior matters, and how often a bound holds under the \
                    default priors has not been measured for this family.";
        (text, Advice::Calibrate)
    } else {
        return None;
    };
    Some(Warning::new(WarningKind::PriorMatters, text).advise([advice]))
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
            "The draws of {} reach the end of floating point, which cuts the posterior short as a \
             conflicting prior would. The values are too close together for this family: use \
             another, such as the Weibull or the normal.",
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
        "The default priors conflict with the data: the posterior excludes the maximum-likelihood \
         estimate of {}. State priors of your own, or use the fit's calibrated bound.",
        names[index]
    );
    Some(Warning::new(WarningKind::PriorMatters, text))
}
