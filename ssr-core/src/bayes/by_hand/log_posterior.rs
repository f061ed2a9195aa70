//! Our sampler, for a log posterior that the user writes.

use super::failed_runs;
use crate::bayes::posterior::chains::Chains;
use crate::bayes::sampler::mcmc::Mcmc;
use crate::bayes::sampler::metropolis::{self, Walk};
use crate::error::{Error, Result, error};
use crate::family::Domain;
use crate::model::{Axis, OwnParameter, Values};
use crate::numeric::linalg::Vector;
use crate::numeric::optimize::maximize;
use crate::numeric::random::Stream;
use crate::numeric::stats::mean;

type LogPosterior<'a> = &'a (dyn Fn(&Values) -> f64 + Sync);

/// The user's function, in unbounded coordinates.
pub(super) struct OwnDensity<'a> {
    parameters: &'a [OwnParameter],
    pub names: Vec<String>,
    pub axes: Vec<Axis>,
    log_posterior: LogPosterior<'a>,
}

impl OwnDensity<'_> {
    pub fn values(&self, u: &[f64]) -> Vector {
        self.axes
            .iter()
            .zip(u)
            .map(|(axis, &u)| axis.value(u))
            .collect()
    }

    /// A search for a peak may stray further than any chain will, so there a NaN only turns it back.
    pub fn for_search(&self, u: &[f64]) -> f64 {
        self.at(u).unwrap_or(f64::NEG_INFINITY)
    }

    fn at(&self, u: &[f64]) -> Result<f64> {
        let values = self.values(u);
        if !self
            .parameters
            .iter()
            .zip(values.iter())
            .all(|(declared, &value)| declared.admits(value))
        {
            return Ok(f64::NEG_INFINITY);
        }
        let ln_jacobian: f64 = self
            .axes
            .iter()
            .zip(u)
            .map(|(axis, &u)| axis.ln_slope(u))
            .sum();
        Ok(Values::apply(
            "the log posterior",
            self.log_posterior,
            &self.names,
            &values,
        )? + ln_jacobian)
    }
}

pub(crate) fn sample_log_posterior(
    parameters: &[OwnParameter],
    settings: &Mcmc,
    log_posterior: LogPosterior,
) -> Result<Chains> {
    settings.check()?;
    OwnParameter::check_all(parameters)?;
    let axis =
        |declared: &OwnParameter| match (declared.parameter.domain(), declared.parameter.ends()) {
            (Domain::Real, _) => Axis::Linear(declared.unit()),
            (Domain::Bounded, [low, high]) => Axis::Between(low, high),
            _ => Axis::Log,
        };
    let density = OwnDensity {
        parameters,
        names: parameters
            .iter()
            .map(|declared| declared.name.clone())
            .collect(),
        axes: parameters.iter().map(axis).collect(),
        log_posterior,
    };
    let start: Vector = parameters
        .iter()
        .map(|declared| axis(declared).coordinate(declared.guess))
        .collect();
    density.at(&start)?;

    let mode =
        maximize(&mut |u: &[f64]| density.for_search(u), start.clone()).ok_or_else(|| {
            error!(
                InvalidInput,
                "the log posterior is minus infinity at the first guesses: give guesses that the \
             model allows"
            )
        })?;
    let funnel = failed_runs::Funnel::find(&density, &start, &mode);
    let mode = funnel.as_ref().map_or(&mode, |funnel| &funnel.mouth);
    let runs = settings.each_chain(&|stream, task| {
        let mut walk = OwnWalk {
            density: &density,
            rows: Vec::new(),
            fault: None,
        };
        let acceptance = metropolis::sample(&mut walk, mode, settings, stream, task);
        walk.fault.map_or(Ok((walk.rows, acceptance)), Err)
    });
    let (rows, rates): (Vec<Vec<f64>>, Vec<f64>) = runs.into_iter().collect::<Result<_>>()?;
    let chains = Chains::from_rows(
        &density.names,
        &rows,
        "Metropolis-Hastings",
        Some(mean(&rates)),
    )?;
    let doubt = match &funnel {
        Some(funnel) => Some(funnel.warning()),
        None => failed_runs::runaway(&density, &start, &chains)
            .or_else(|| failed_runs::missed_peak(&density, &start, mode, &chains)),
    };
    Ok(chains.with_doubts(Vec::from_iter(doubt)))
}

struct OwnWalk<'a> {
    density: &'a OwnDensity<'a>,
    rows: Vec<f64>,
    /// The first fault in the user's function.
    fault: Option<Error>,
}

impl Walk for OwnWalk<'_> {
    fn propose(&mut self, u: &[f64]) -> f64 {
        if self.fault.is_some() {
            return f64::NEG_INFINITY;
        }
        self.density.at(u).unwrap_or_else(|error| {
            self.fault = Some(error);
            f64::NEG_INFINITY
        })
    }

    fn keep(&mut self, u: &[f64], _stream: &mut Stream) {
        self.rows.extend_from_slice(&self.density.values(u));
    }
}
