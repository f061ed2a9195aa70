//! Lives whose scale differs between batches: a batch's variable is e^η times the family's, where η is
//! normal with mean zero and standard deviation `spread`.
//!
//! Sampling each η as it stands fails when the spread is near zero, and sampling η/spread fails when it
//! is large. So each η is written as its approximate conditional mean plus its approximate conditional
//! standard deviation times ε. Whatever the spread, the ε are then nearly standard normal and nearly
//! independent of the population's parameters, and both can be proposed afresh in every iteration. The
//! approximation only chooses the coordinates: the chain is exact.

mod walk;
mod weibull;

use super::posterior::hierarchy::{self, Hierarchy, Member, Run};
use super::posterior::prediction::Prediction;
use super::prior::set::Priors;
use super::prior::single::Prior;
use super::sampler::density::{axis_for, log_prior};
use super::sampler::mcmc::Mcmc;
use super::sampler::metropolis::{self, Walk};
use crate::data::{Packed, Record, Sample};
use crate::error::{Result, ensure, error};
use crate::family::{AnyFamily, Inputs, Parameter, Scaling};
use crate::model::{Axis, Free, Model, OneSample, group_sums};
use crate::numeric::jet::Derivatives;
use crate::numeric::linalg::Vector;
use crate::numeric::optimize::{Optimum, maximize_near};
use crate::numeric::random::Stream;
use crate::numeric::simd;

const SPREAD: &str = "spread";
/// A logistic variable times this is close to a standard normal, but has the heavier tails.
const LOGISTIC_SCALE: f64 = 0.6;
/// A batch with no failures has a long tail, so this share of the proposals is three times as wide.
const WIDE_SHARE: f64 = 0.25;
/// How many times the approximation is refitted around the latest peak.
const ROUNDS: usize = 4;

/// Batches of one family, whose scales are lognormal around the family's own with an unknown `spread`.
///
/// ```
/// use ssr_core::{Mcmc, PooledLives, Priors, Weibull, sample};
/// let batches = [sample![8, 10, 11]?.named("A"), sample![12, 13, 16]?.named("B"), sample![9, 12]?.named("C")];
/// let pooled = PooledLives::new(Weibull, &batches).posterior(&Priors::new(), &Mcmc::new())?;
/// assert!(pooled.group("A")?.median() < pooled.group("B")?.median());
/// assert!(pooled.predict()?.interval(0.9)?.contains(11.0));
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PooledLives {
    family: AnyFamily,
    batches: Vec<Sample>,
    fixed: Vec<(String, f64)>,
}

impl PooledLives {
    /// One sample for each batch. Those without a name are numbered.
    pub fn new(family: impl Into<AnyFamily>, batches: &[Sample]) -> Self {
        Self {
            family: family.into(),
            batches: batches.to_vec(),
            fixed: Vec::new(),
        }
    }

    /// The model with one of the family's parameters held at a known value.
    pub fn fix(&self, name: &str, value: f64) -> Self {
        let mut model = self.clone();
        model.fixed.push((name.into(), value));
        model
    }

    /// Draws from the posterior. The priors are those of the family's parameters, which describe the median
    /// batch, and of `spread`, whose default is the positive half of a standard normal.
    pub fn posterior(&self, priors: &Priors, settings: &Mcmc) -> Result<Hierarchy> {
        let name = |(number, batch): (usize, &Sample)| {
            batch
                .name()
                .map_or_else(|| format!("batch {}", number + 1), String::from)
        };
        let names: Vec<String> = self.batches.iter().enumerate().map(name).collect();
        hierarchy::check_groups(
            &names.iter().map(String::as_str).collect::<Vec<_>>(),
            settings,
        )?;
        let mut problem = Problem::new(self, priors)?;
        let mode = problem.approximate()?;
        let runs = settings.each_chain(&|stream, task| {
            let mut walk = problem.walk();
            let acceptance = metropolis::sample(&mut walk, &mode, settings, stream, task);
            (
                Run {
                    rows: walk.rows,
                    acceptance,
                },
                walk.new_batches,
            )
        });
        let (runs, new_batches): (Vec<Run>, Vec<Vec<f64>>) = runs.into_iter().unzip();

        let (theta, _) = problem.parameters(&mode.point);
        let alone = problem.expand(&theta, 1e3);
        let member = |((name, batch), alone): ((String, &Sample), Bell)| Member {
            name,
            alone: (batch.failures() > 0)
                .then(|| problem.varying_at(&theta, alone.centre))
                .filter(|value| value.is_finite()),
            failures: batch.failures(),
        };
        let parameter_names = problem
            .model
            .free_parameters()
            .into_iter()
            .chain([SPREAD])
            .map(String::from);
        let mut hierarchy = Hierarchy::new(
            &format!("{}, with a lognormal scale", problem.model),
            self.family.parameters()[problem.varying].name(),
            parameter_names
                .zip(problem.priors.iter().copied())
                .collect(),
            names
                .into_iter()
                .zip(&self.batches)
                .zip(alone)
                .map(member)
                .collect(),
            runs,
            "Metropolis-Hastings within Gibbs, on standardised batch effects",
        )?;
        let subject = "a unit of a new batch";
        let warnings = hierarchy.population().warnings();
        hierarchy.next_unit = Some(Prediction::new(
            subject,
            &self.family,
            new_batches.concat(),
            settings.draws,
            &self.batches[0],
            warnings,
        ));
        Ok(hierarchy)
    }
}

/// A batch's likelihood as a normal curve in its η.
#[derive(Clone, Copy, Default)]
struct Bell {
    centre: f64,
    ln_precision: f64,
}

struct Problem {
    /// The pooled model, which holds the family and says which parameters are free.
    model: Model,
    packed: Packed,
    /// The same rows in a quicker form, where the family has one.
    weibull: Option<weibull::WeibullRows>,
    batches: usize,
    /// The free parameters, and last the spread.
    axes: Vec<Axis>,
    priors: Vec<Prior>,
    /// The family's parameter by which a batch's scale is reported.
    varying: usize,
    scaling: Scaling,
    /// The coordinates at which the bells were fitted, the bells, and their slopes in each free parameter.
    origin: Vector,
    bells: Vec<Bell>,
    slopes: Vec<Vec<Bell>>,
}

impl Problem {
    fn new(spec: &PooledLives, priors: &Priors) -> Result<Self> {
        let family = &spec.family;
        let scaling = family
            .scaling()
            .filter(|_| family.threshold().is_none())
            .unwrap_or_default();
        let varying = scaling.iter().position(|rule| *rule != Scaling::Power(0.0)).ok_or_else(|| {
            error!(NotApplicable, "batches differ in scale, and the {} family has no plain scale: use another, such as the Weibull or the lognormal", family.label())
        })?;
        let grouped =
            spec.batches.iter().zip(0..).flat_map(|(batch, number)| {
                batch.data().records().map(move |row| (row, Some(number)))
            });
        let records: Vec<Record> = grouped.clone().map(|(row, _)| row).collect();
        let pooled = OneSample::new(family, &Sample::from_records(&records)?);
        let model = spec
            .fixed
            .iter()
            .fold(pooled, |model, (name, value)| model.fix(name, *value))
            .model()?;
        ensure!(
            family.position(SPREAD).is_err(),
            InvalidInput,
            "the family has a parameter called {SPREAD:?}, as the hierarchy has: rename it"
        );

        let mut parameters: Vec<(Free, Prior)> = model
            .structure
            .free
            .iter()
            .cloned()
            .zip(super::prior::defaults::priors(&model))
            .collect();
        parameters.push((
            Free {
                name: SPREAD.into(),
                parameter: Parameter::positive(SPREAD),
            },
            Prior::normal(0.0, 1.0),
        ));
        let priors = priors.choose(&parameters)?;
        hierarchy::check_proper(&priors[priors.len() - 1..])?;
        let likelihood = model.likelihood();
        let mut axes: Vec<Axis> = (0..priors.len() - 1)
            .map(|index| axis_for(&likelihood, index, &priors[index]))
            .collect();
        let mut origin: Vector = axes
            .iter()
            .zip(likelihood.starts(0..1)[0].iter())
            .map(|(axis, &start)| axis.coordinate(start))
            .collect();
        // Below the error of one batch's estimate, the spread is sampled by its log; above, by its size.
        let rough = likelihood.data[0].rough().log_spread;
        let error = rough / (1.0 + likelihood.data[0].failures / spec.batches.len() as f64).sqrt();
        let axis = match priors[priors.len() - 1].support(&Parameter::positive(SPREAD)) {
            (low, high) if high.is_finite() => Axis::Between(low, high),
            _ => Axis::Soft(0.25 * error),
        };
        axes.push(axis);
        origin.push(axis.coordinate(rough));
        Ok(Self {
            packed: Packed::new(grouped),
            weibull: weibull::WeibullRows::new(family, &spec.batches),
            batches: spec.batches.len(),
            model,
            axes,
            priors,
            varying,
            scaling: scaling[varying],
            origin,
            bells: Vec::new(),
            slopes: Vec::new(),
        })
    }

    fn values(&self, u: &[f64]) -> Vector {
        self.axes
            .iter()
            .zip(u)
            .map(|(axis, &u)| axis.value(u))
            .collect()
    }

    /// The family's parameters, and the spread.
    fn parameters(&self, u: &[f64]) -> (Vector, f64) {
        let values = self.values(u);
        (
            self.model.structure.sides[0].theta(&values),
            values[values.len() - 1],
        )
    }

    fn varying_at(&self, theta: &[f64], effect: f64) -> f64 {
        self.scaling.apply(theta[self.varying], effect)
    }

    fn log_likelihoods(&self, theta: &[f64], effects: &[f64], sums: &mut [Derivatives]) {
        group_sums(
            &self.model.structure.sides[0].family,
            Inputs::Values(theta),
            &self.packed,
            effects,
            sums,
        );
    }

    /// Each batch's bell, fitted where its η is likely under this spread.
    fn expand(&self, theta: &[f64], spread: f64) -> Vec<Bell> {
        let prior_precision = spread.powi(-2);
        let mut effects = vec![0.0; self.batches];
        let mut widths = vec![spread.min(0.01); self.batches];
        let mut bells = vec![Bell::default(); self.batches];
        for _ in 0..40 {
            let [below, here, above] = [-1.0, 0.0, 1.0].map(|side| {
                let moved: Vec<f64> = effects
                    .iter()
                    .zip(&widths)
                    .map(|(effect, width)| effect + side * width)
                    .collect();
                let mut sums = vec![Derivatives::default(); self.batches];
                self.log_likelihoods(theta, &moved, &mut sums);
                sums
            });
            let mut is_settled = true;
            for j in 0..self.batches {
                let slope = (above[j].value() - below[j].value()) / (2.0 * widths[j]);
                let bend = (2.0 * here[j].value() - above[j].value() - below[j].value())
                    / widths[j].powi(2);
                if !bend.is_finite() {
                    widths[j] *= 0.1;
                    continue;
                }
                let precision = bend.max(1e-3 * prior_precision);
                bells[j] = Bell {
                    centre: effects[j] + slope / precision,
                    ln_precision: precision.ln(),
                };
                let variance = 1.0 / (precision + prior_precision);
                let step = (slope - effects[j] * prior_precision) * variance;
                is_settled &= step * step < 1e-4 * variance;
                effects[j] += step.clamp(-1.0, 1.0);
                widths[j] = (0.3 * variance.sqrt()).min(3.0 * widths[j]).min(0.3);
            }
            if is_settled {
                break;
            }
        }
        bells
    }

    /// Fits the bells, and finds the peak of the population's posterior with every ε at zero.
    fn approximate(&mut self) -> Result<Optimum> {
        let free = self.axes.len() - 1;
        let mut steps = vec![0.05; free];
        let mut rounds = 1..=ROUNDS;
        loop {
            let bells_at = |u: &[f64]| {
                let (theta, spread) = self.parameters(u);
                self.expand(&theta, spread)
            };
            let slopes_in = |index: usize| {
                let [behind, ahead] = [-1.0, 1.0].map(|side| {
                    let mut u = self.origin.clone();
                    u[index] += side * steps[index];
                    bells_at(&u)
                });
                let slope = |(ahead, behind): (Bell, Bell)| Bell {
                    centre: (ahead.centre - behind.centre) / (2.0 * steps[index]),
                    ln_precision: (ahead.ln_precision - behind.ln_precision) / (2.0 * steps[index]),
                };
                ahead.into_iter().zip(behind).map(slope).collect()
            };
            let slopes = (0..free).map(slopes_in).collect();
            self.bells = bells_at(&self.origin);
            self.slopes = slopes;
            let mut walk = self.walk();
            let mode = maximize_near(&mut |u: &[f64]| walk.propose(u), self.origin.clone()).ok_or_else(|| {
                error!(Numerical, "the posterior is zero wherever the search looked: check that the priors allow values that suit the data")
            })?;
            if rounds.next() == Some(ROUNDS) {
                return Ok(mode);
            }
            for (index, step) in steps.iter_mut().enumerate() {
                *step = mode
                    .factor
                    .iter()
                    .map(|column| column[index].powi(2))
                    .sum::<f64>()
                    .sqrt()
                    .clamp(1e-6, 0.5);
            }
            self.origin = mode.point;
        }
    }
}
