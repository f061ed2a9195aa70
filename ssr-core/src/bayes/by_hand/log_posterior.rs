//! Our sampler, for a log posterior that the user writes.

use crate::bayes::posterior::chains::{Chains, Values};
use crate::bayes::sampler::mcmc::Mcmc;
use crate::bayes::sampler::metropolis::{self, Walk};
use crate::error::{Error, Result, check_positive, ensure, error, limits};
use crate::model::Axis;
use crate::numeric::linalg::Vector;
use crate::numeric::optimize::maximize;
use crate::numeric::random::Stream;
use crate::numeric::stats::mean;

type LogPosterior<'a> = &'a (dyn Fn(&Values) -> f64 + Sync);

/// Named parameters, for a model of your own.
///
/// ```
/// use ssr_core::{Mcmc, OwnModel};
/// // Three failures in ten hours, with the prior e^-rate.
/// let chains = OwnModel::new().positive("rate", 1.0).sample(&Mcmc::new(), |p| 3.0 * p["rate"].ln() - 11.0 * p["rate"])?;
/// assert!((chains.parameter("rate")?.mean() - 4.0 / 11.0).abs() < 0.01);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct OwnModel {
    names: Vec<String>,
    axes: Vec<Axis>,
    starts: Vec<f64>,
}

short_debug!(OwnModel);

impl OwnModel {
    /// A model with no parameters yet.
    pub fn new() -> Self {
        Self::default()
    }

    fn with(&self, name: &str, axis: Axis, start: f64) -> Self {
        let mut model = self.clone();
        model.names.push(name.into());
        model.axes.push(axis);
        model.starts.push(start);
        model
    }

    /// With a parameter above zero, and a rough guess at it.
    pub fn positive(&self, name: &str, start: f64) -> Self {
        self.with(name, Axis::Log, start)
    }

    /// With a parameter of either sign, and a rough guess at it that also tells its size.
    pub fn real(&self, name: &str, start: f64) -> Self {
        self.with(name, Axis::Linear(start.abs().max(1.0)), start)
    }

    /// With a parameter between two values, such as a probability.
    pub fn between(&self, name: &str, low: f64, high: f64) -> Self {
        self.with(name, Axis::Between(low, high), low.midpoint(high))
    }

    /// Draws from the density whose log, up to a constant, is `log_posterior`. Write it for the parameters as
    /// they are: the sampler does its own transforming. Where a point is impossible, give `f64::NEG_INFINITY`.
    ///
    /// # Errors
    /// If the function gives NaN, or asks for a name that is not a parameter.
    pub fn sample(
        &self,
        settings: &Mcmc,
        log_posterior: impl Fn(&Values) -> f64 + Sync,
    ) -> Result<Chains> {
        self.run(settings, &log_posterior)
    }

    fn check(&self) -> Result<()> {
        limits::check(
            "the number of parameters",
            self.names.len(),
            1,
            limits::FAMILY_PARAMETERS,
        )?;
        for (place, name) in self.names.iter().enumerate() {
            ensure!(
                !self.names[..place].contains(name),
                InvalidInput,
                "there are two parameters called {name:?}: rename one"
            );
            let start = self.starts[place];
            match self.axes[place] {
                Axis::Log => check_positive(&format!("the guess at {name:?}"), start)?,
                Axis::Between(low, high) => {
                    check_positive(&format!("the width of the range of {name:?}"), high - low)?
                }
                _ => ensure!(
                    start.is_finite(),
                    InvalidInput,
                    "the guess at {name:?} is {start}: give a finite number"
                ),
            }
        }
        Ok(())
    }

    fn values(&self, u: &[f64]) -> Vector {
        self.axes
            .iter()
            .zip(u)
            .map(|(axis, &u)| axis.value(u))
            .collect()
    }

    fn log_density(&self, f: LogPosterior, u: &[f64]) -> Result<f64> {
        let values = self.values(u);
        // Far out, a value rounds to the end of its range, where the user's formula need not hold.
        let is_inside = |(axis, &value): (&Axis, &f64)| match *axis {
            Axis::Log => value > 1e-150 && value < 1e150,
            Axis::Between(low, high) => value > low && value < high,
            _ => value.abs() < 1e150,
        };
        if !self.axes.iter().zip(values.iter()).all(is_inside) {
            return Ok(f64::NEG_INFINITY);
        }
        let stretch: f64 = self
            .axes
            .iter()
            .zip(u)
            .map(|(axis, &u)| axis.ln_slope(u))
            .sum();
        Ok(Values::apply("the log posterior", f, &self.names, &values)? + stretch)
    }

    fn run(&self, settings: &Mcmc, f: LogPosterior) -> Result<Chains> {
        settings.check()?;
        self.check()?;
        let start: Vector = self
            .axes
            .iter()
            .zip(&self.starts)
            .map(|(axis, &start)| axis.coordinate(start))
            .collect();
        self.log_density(f, &start)?;
        // The search for the peak may stray further than any chain will, so there a NaN only turns it back.
        let mode = maximize(&mut |u: &[f64]| self.log_density(f, u).unwrap_or(f64::NEG_INFINITY), start).ok_or_else(|| {
            error!(InvalidInput, "the log posterior is minus infinity at the first guesses: give guesses that the model allows")
        })?;
        let runs = settings.each_chain(&|stream, task| {
            let mut walk = OwnWalk {
                model: self,
                f,
                rows: Vec::new(),
                problem: None,
            };
            let acceptance = metropolis::sample(&mut walk, &mode, settings, stream, task);
            walk.problem.map_or(Ok((walk.rows, acceptance)), Err)
        });
        let (rows, rates): (Vec<Vec<f64>>, Vec<f64>) = runs.into_iter().collect::<Result<_>>()?;
        Chains::from_rows(
            &self.names,
            &rows,
            "Metropolis-Hastings",
            Some(mean(&rates)),
        )
    }
}

struct OwnWalk<'a> {
    model: &'a OwnModel,
    f: LogPosterior<'a>,
    rows: Vec<f64>,
    /// The first fault in the user's function.
    problem: Option<Error>,
}

impl Walk for OwnWalk<'_> {
    fn propose(&mut self, u: &[f64]) -> f64 {
        if self.problem.is_some() {
            return f64::NEG_INFINITY;
        }
        self.model.log_density(self.f, u).unwrap_or_else(|error| {
            self.problem = Some(error);
            f64::NEG_INFINITY
        })
    }

    fn keep(&mut self, u: &[f64], _stream: &mut Stream) {
        self.rows.extend_from_slice(&self.model.values(u));
    }
}
