//! The distribution of the signed root r, by simulating the test at the constrained fit θ₀.
//!
//! A replicate's r = ±√(2(ℓ̂ - ℓ̃)) needs its maximum ℓ̂ and its constrained maximum ℓ̃, which is the costly
//! part. Only those in one tail matter, and two screens find them.
//!
//! - The log-likelihood ratio between the real estimate and θ₀ needs no fit, and rises with r. Replicates
//!   are fitted in its order, until a long run of them has added nothing to the tail. That is done only
//!   where the samples are large enough for the two to agree; otherwise every replicate is fitted.
//! - θ₀ meets the constraint, so ℓ̃ ≥ ℓ(θ₀). A replicate whose √(2(ℓ̂ - ℓ(θ₀))) falls short of the tail needs
//!   no constrained fit.

use super::constrained::{ConstrainedFit, ProfilePoint};
use super::profile::{Tracer, root_of};
use crate::error::{Advice, Failures, Result, ensure};
use crate::model::{Likelihood, Model, Repeats, Terms};
use crate::numeric::linalg::Vector;
use crate::numeric::parallel;
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::watch::Task;
use std::hash::Hasher;
use std::ops::Range;

/// With this many replicates and the data, 5% of them is a whole number.
const REPLICATES: usize = 999;
/// From this many failures in each sample, a replicate is costly and the correction is small, so fewer are simulated.
/// That leaves the coverage as it is, and lets the bound vary a little more with the seed.
const MANY_FAILURES: f64 = 100.0;
const FEWER_REPLICATES: usize = 199;
/// A more extreme level gets more, so that this many lie beyond its quantile.
const BEYOND: f64 = 10.0;
/// A pilot run has one replicate for this many of the full run.
const PILOT_DIVISOR: usize = 5;
/// How many replicates are worked on between two looks at whether more are needed.
const BATCH: usize = 16;
/// The fitting stops after this many replicates in a row, for each one in the tail, have added nothing to it.
const PATIENCE: f64 = 0.9;
/// The first screen needs this many failures in each sample, and θ₀ this far from the estimate in signed root.
const FAILURES_TO_SCREEN: usize = 10;
const ROOT_TO_SCREEN: f64 = 0.5;
const MOST_REPLICATES: usize = 99_999;
/// At least one simulated test in this many must have a fit.
const ATTEMPTS: usize = 4;

/// A replicate's constrained fit ends with a Newton step whose squared length, in standard errors, is below this.
/// The step's own prediction then gives ℓ̃ to about 0.001.
const ROUGHLY: f64 = 0.02;

pub(crate) struct Simulation<'a> {
    tracer: &'a Tracer<'a>,
    seed: u64,
    /// How many tests are simulated.
    pub count: usize,
    /// The rank of the wanted quantile, counted from its own tail.
    rank: usize,
    /// 1 for the lower tail and -1 for the upper.
    sign: f64,
    /// The tests of the last run that had no fit.
    pub failures: Failures,
}

impl<'a> Simulation<'a> {
    /// For the p-quantile.
    pub fn new(tracer: &'a Tracer<'a>, p: f64) -> Result<Self> {
        let tail = p.min(1.0 - p);
        let has_many_failures = tracer
            .fit
            .model
            .terms()
            .iter()
            .all(|term| term.size().effective >= MANY_FAILURES);
        let least = if has_many_failures {
            FEWER_REPLICATES
        } else {
            REPLICATES
        };
        let count = ((BEYOND / tail).round() as usize - 1).max(least);
        ensure!(
            count <= MOST_REPLICATES,
            Limit,
            advice = [Advice::UseProfile],
            "calibrating so high a level would take {count} simulations: lower it"
        );
        Ok(Self {
            tracer,
            seed: seed_of(&tracer.fit.model),
            count,
            rank: ((count + 1) as f64 * tail + 1e-6) as usize,
            sign: if p <= 0.5 { 1.0 } else { -1.0 },
            failures: Failures::default(),
        })
    }

    /// A smaller run for the same quantile. Its replicates are the first of the full run.
    pub fn pilot(&self) -> Self {
        Self {
            count: (self.count + 1) / PILOT_DIVISOR - 1,
            rank: (self.rank / PILOT_DIVISOR).max(1),
            failures: Failures::default(),
            ..*self
        }
    }

    /// The quantile of the signed root when the truth is this point.
    pub fn quantile(&mut self, truth: &ProfilePoint) -> Result<f64> {
        let lowest = self.lowest_roots(truth, f64::NEG_INFINITY)?;
        Ok(self.sign * lowest[self.rank_among_fitted()? - 1])
    }

    /// Whether an observed root lies beyond that quantile. It stops as soon as the answer is no.
    pub fn is_beyond(&mut self, truth: &ProfilePoint, observed: f64) -> Result<bool> {
        let observed = self.sign * observed;
        let mut first_part = Self {
            rank: self.rank,
            ..self.pilot()
        };
        let lowest = first_part.lowest_roots(truth, observed)?;
        if lowest
            .get(self.rank - 1)
            .is_some_and(|&root| root <= observed)
        {
            return Ok(false);
        }
        Ok(observed < self.lowest_roots(truth, observed)?[self.rank_among_fitted()? - 1])
    }

    /// The rank of the quantile among the tests that have a fit.
    fn rank_among_fitted(&self) -> Result<usize> {
        let fitted = self.count - self.failures.count();
        ensure!(
            ATTEMPTS * fitted >= self.count,
            NotApplicable,
            advice = [Advice::StatePriors],
            "the bound cannot be calibrated, because the data are so few that most simulated repeats \
             of the test have no fit"
        );
        Ok((self.rank * (fitted + 1) / (self.count + 1)).max(1))
    }

    /// The `rank` lowest signed roots times `sign`, in order. It stops early once all are at or below `enough`.
    fn lowest_roots(&mut self, truth: &ProfilePoint, enough: f64) -> Result<Vec<f64>> {
        let fit = self.tracer.fit;
        let repeats = fit.model.likelihood().repeats(&truth.free)?;
        let task = Task::begin("Calibrating a bound", self.count);
        let is_screened = fit
            .model
            .terms()
            .iter()
            .all(|term| term.size().effective >= FAILURES_TO_SCREEN as f64)
            && !fit
                .model
                .likelihood()
                .margins()
                .any(|measured| measured.margin.family.traits().moving_support)
            && !fit.model.is_by_spacings()
            && self.sign * (self.tracer.centre - truth.link) > 0.0
            && self.tracer.root_at(truth) > ROOT_TO_SCREEN;
        let order = if is_screened {
            self.most_extreme_first(&repeats, truth)
        } else {
            (0..self.count).collect()
        };

        self.failures = Failures::default();
        let mut lowest: Vec<f64> = Vec::new();
        let mut idle = 0;
        for batch in order.chunks(BATCH) {
            let mut edge = lowest.get(self.rank - 1).copied().unwrap_or(f64::INFINITY);
            // Failures are counted only if every replicate is fitted.
            let is_done = is_screened
                && self.failures.count() == 0
                && idle as f64 >= PATIENCE * self.rank as f64;
            if is_done || edge <= enough {
                break;
            }
            task.advance(batch.len());
            let of_part = |part: Range<usize>| {
                let mut terms = Terms::default();
                let root = |&number: &usize| {
                    self.root(self.simulate(number, &repeats, &mut terms)?, truth, edge)
                };
                batch[part].iter().map(root).collect::<Vec<_>>()
            };
            for outcome in parallel::map_chunks(0..batch.len(), BATCH / 2, self.threads(), of_part)
                .into_iter()
                .flatten()
            {
                match outcome {
                    Ok(root) if root < edge => {
                        lowest.insert(lowest.partition_point(|&other| other < root), root);
                        lowest.truncate(self.rank);
                        edge = lowest.get(self.rank - 1).copied().unwrap_or(f64::INFINITY);
                        idle = 0;
                    }
                    Ok(_) => idle += 1,
                    Err(error) => self.failures.record(&error),
                }
            }
        }
        Ok(lowest)
    }

    /// Starting a thread takes longer than a batch of quick fits.
    fn threads(&self) -> usize {
        const FEW_UNITS: usize = 300;
        let model = &self.tracer.fit.model;
        usize::from(model.size().0 < FEW_UNITS && self.tracer.fit.is_quick_to_simulate())
    }

    /// The replicates' numbers, by their log-likelihood ratios between the real estimate and the truth.
    fn most_extreme_first(&self, repeats: &Repeats, truth: &ProfilePoint) -> Vec<usize> {
        let of_part = |numbers: Range<usize>| {
            let mut terms = Terms::default();
            let ratio = |number: usize| {
                let likelihood = self.simulate(number, repeats, &mut terms).ok();
                let ratio = likelihood.map(|of_sample| {
                    of_sample.at(&self.tracer.fit.free) - of_sample.at(&truth.free)
                });
                (
                    ratio
                        .filter(|ratio| !ratio.is_nan())
                        .unwrap_or(f64::INFINITY),
                    number,
                )
            };
            numbers.map(ratio).collect::<Vec<_>>()
        };
        let mut ratios = parallel::map_chunks(0..self.count, 100, 0, of_part).concat();
        ratios.sort_by(|a, b| b.0.total_cmp(&a.0));
        ratios.into_iter().map(|(_, number)| number).collect()
    }

    fn simulate<'b>(
        &self,
        number: usize,
        repeats: &Repeats<'b>,
        terms: &'b mut Terms,
    ) -> Result<Likelihood<'b>> {
        repeats.run(
            &mut Stream::new(self.seed, Purpose::Calibration, &[number as u64]),
            terms,
        )
    }

    /// A replicate's signed root times `sign`; or, if that is plainly not below `edge`, a value that is not.
    /// One whose constrained fit is lost keeps its bound, which errs towards a wider interval.
    fn root(&self, likelihood: Likelihood, truth: &ProfilePoint, edge: f64) -> Result<f64> {
        let peak = match likelihood.solve(Some(&truth.free)) {
            Ok(peak) => peak,
            Err(error) => return self.root_without_failures(likelihood, truth).ok_or(error),
        };
        let size = root_of((peak.log_likelihood - likelihood.at(&truth.free)).max(0.0));
        if -size >= edge {
            return Ok(edge);
        }
        let distance = truth.link - self.tracer.problem.link(&peak.free);
        if distance.is_nan() {
            return Err(self.tracer.lost());
        }
        let bound = self.sign * size.copysign(distance);
        if bound.min(0.0) >= edge {
            return Ok(edge);
        }
        let best = self.constrained_maximum(likelihood, &peak.free, truth);
        Ok(best
            .map_or(size, |best| {
                root_of((peak.log_likelihood - best).max(0.0)).min(size)
            })
            .copysign(bound))
    }

    /// The same for a test in which no unit failed, if the model has one unknown. Such a test has no fit, but leaving it out
    /// would drop the most favourable outcomes, and so raise the bound. Its likelihood tends to 1 at one end of the range.
    fn root_without_failures(&self, likelihood: Likelihood, truth: &ProfilePoint) -> Option<f64> {
        if likelihood
            .terms
            .iter()
            .any(|term| term.size().failures > 0.0)
        {
            return None;
        }
        let found = likelihood.bound_without_failures(0.5)?;
        let link = |value: f64| self.tracer.problem.link(&[value]);
        let size = root_of((-likelihood.at(&truth.free)).max(0.0));
        Some(self.sign * size.copysign(link(found.bound) - link(found.allowed)))
    }

    fn constrained_maximum(
        &self,
        likelihood: Likelihood,
        estimate: &[f64],
        truth: &ProfilePoint,
    ) -> Option<f64> {
        let real = &self.tracer.problem;
        let problem = ConstrainedFit::like(likelihood, real.target, &real.typical);
        let unit = self.tracer.unit;
        // The truth meets the constraint already, and the replicate's own peak may be on a higher ridge.
        let starts = [&truth.free[..], estimate].map(|free| problem.space.locate(free));
        let from = |start: &Vector| {
            problem
                .by_newton(truth.link, unit, start, ROUGHLY)
                .map(|found| found.log_likelihood)
        };
        let best = match likelihood.parameters().has_boundary() {
            true => starts
                .iter()
                .filter_map(|start| from(&off_boundary(&problem, start)))
                .reduce(f64::max),
            false => starts.iter().find_map(from),
        };
        let slowly = || {
            starts
                .iter()
                .find_map(|start| problem.by_pulling(truth.link, unit, start, false))
        };
        best.or_else(|| Some(slowly()?.log_likelihood))
    }
}

/// The point a little inside any boundary that it is on, where the slope would vanish by symmetry.
fn off_boundary(problem: &ConstrainedFit, point: &[f64]) -> Vector {
    let coordinates = problem.space.coordinates.iter().zip(point);
    coordinates
        .map(|(coordinate, &u)| {
            let boundary = coordinate.axis.nearest_boundary(u);
            boundary
                .filter(|end| (u - end).abs() < 0.05)
                .map_or(u, |end| end + 0.05)
        })
        .collect()
}

/// A seed that differs between data sets, so that no one set of random numbers biases them all.
/// It comes from the counts and the relative positions of the rows, so the unit does not change it.
pub(crate) fn seed_of(model: &Model) -> u64 {
    /// Fowler, Noll and Vo's hash. The standard library's may change between versions.
    struct Fnv(u64);

    impl Hasher for Fnv {
        fn write(&mut self, bytes: &[u8]) {
            for &byte in bytes {
                self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
            }
        }

        fn finish(&self) -> u64 {
            self.0
        }
    }

    let mut hash = Fnv(0xcbf2_9ce4_8422_2325);
    for data in model.samples().iter().map(|sample| sample.data()) {
        let range = data.last_time() - data.times[0];
        for (x, failed, censored) in data.rows() {
            // An irrational multiplier keeps round data away from the edges of the bins.
            let bin = (x - data.times[0]) / range * 1e3 * std::f64::consts::PI;
            [bin, failed, censored]
                .iter()
                .for_each(|&part| hash.write(&(part as u64).to_le_bytes()));
        }
    }
    for response in model.specification().kind().responses() {
        hash.write(&response.to_le_bytes());
    }
    hash.finish()
}
