//! The distribution of the signed root r, by simulating the test at the constrained fit θ₀.
//!
//! A replicate's r = ±√(2(ℓ̂ - ℓ̃)) needs its own constrained maximum ℓ̃, which is the costly part. But θ₀
//! meets the constraint, so ℓ̃ ≥ ℓ(θ₀), and r lies between 0 and ±√(2(ℓ̂ - ℓ(θ₀))). Only a replicate whose
//! range reaches the wanted quantile gets the constrained fit. The quantile is the same as if all had.

use super::constrained::{ConstrainedFit, ProfilePoint};
use super::profile::{Tracer, root_of};
use crate::error::{Error, Failures, Result, ensure};
use crate::model::{Likelihood, Model, Repeats, Terms};
use crate::numeric::linalg::Vector;
use crate::numeric::parallel;
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::watch::Task;
use std::hash::Hasher;
use std::ops::Range;

/// With this many replicates and the data, 5% of them is a whole number.
const REPLICATES: usize = 999;
/// A more extreme level gets more, so that this many lie beyond its quantile.
const BEYOND: f64 = 10.0;
/// A pilot run has one replicate for this many of the full run.
const PILOT_DIVISOR: usize = 5;
/// How many replicates are worked on between two looks at whether more are needed.
const BATCH: usize = 32;
const MOST_REPLICATES: usize = 99_999;
/// How many tests may be simulated for each one that is needed, since some have no fit.
const ATTEMPTS: usize = 4;

pub(crate) struct Simulation<'a> {
    tracer: &'a Tracer<'a>,
    seed: u64,
    /// How many signed roots are needed.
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
        let count = ((BEYOND / tail).round() as usize - 1).max(REPLICATES);
        ensure!(
            count <= MOST_REPLICATES,
            Limit,
            "calibrating so high a level would take {count} simulations: lower it, or use Interval::Profile"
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
        let repeats = self.tracer.fit.model.likelihood().repeats(&truth.free)?;
        let task = Task::begin("Calibrating a bound", self.count);
        let mut replicates = Vec::new();
        self.failures = Failures::default();
        while replicates.len() < self.count {
            let wanted = self.count - replicates.len();
            self.extend(&mut replicates, wanted, &repeats, truth, &task)?;
        }
        replicates.sort_by(|a, b| a.least_root().total_cmp(&b.least_root()));
        // The `rank` lowest roots so far, in order.
        let mut lowest: Vec<f64> = Vec::new();
        for batch in replicates.chunks(BATCH) {
            if lowest.len() == self.rank && lowest[self.rank - 1] <= batch[0].least_root() {
                break;
            }
            lowest.extend(self.roots(batch, &repeats, truth));
            lowest.sort_by(f64::total_cmp);
            lowest.truncate(self.rank);
        }
        Ok(self.sign * lowest[self.rank - 1])
    }

    /// Whether an observed root lies beyond that quantile. It stops as soon as the answer is no.
    pub fn is_beyond(&mut self, truth: &ProfilePoint, observed: f64) -> Result<bool> {
        let repeats = self.tracer.fit.model.likelihood().repeats(&truth.free)?;
        let task = Task::begin("Calibrating a bound", self.count);
        let observed = self.sign * observed;
        let mut replicates = Vec::new();
        let mut as_extreme = 0;
        self.failures = Failures::default();
        while replicates.len() < self.count && as_extreme < self.rank {
            let start = replicates.len();
            self.extend(
                &mut replicates,
                BATCH.min(self.count - start),
                &repeats,
                truth,
                &task,
            )?;
            let reaching = replicates[start..]
                .iter()
                .filter(|own| own.least_root() <= observed);
            let (sure, open): (Vec<Replicate>, Vec<Replicate>) = reaching
                .cloned()
                .partition(|own| own.limit.max(0.0) <= observed);
            as_extreme += sure.len()
                + self
                    .roots(&open, &repeats, truth)
                    .iter()
                    .filter(|&&root| root <= observed)
                    .count();
        }
        Ok(as_extreme < self.rank)
    }

    /// Simulates and fits this many more tests, and keeps those that have a fit.
    fn extend(
        &mut self,
        replicates: &mut Vec<Replicate>,
        more: usize,
        repeats: &Repeats,
        truth: &ProfilePoint,
        task: &Task,
    ) -> Result<()> {
        let tried = replicates.len() + self.failures.count();
        ensure!(
            tried < ATTEMPTS * self.count,
            NotApplicable,
            "the bound cannot be calibrated, because most simulated tests have no fit ({}). Use \
             Interval::Profile, or a posterior with stated priors",
            self.failures
        );
        let fit_each = |numbers: Range<usize>| {
            let mut terms = Terms::default();
            task.advance(numbers.len());
            numbers
                .map(|number| self.fit(number, self.simulate(number, repeats, &mut terms)?, truth))
                .collect::<Vec<_>>()
        };
        for outcome in parallel::map_chunks(tried..tried + more, 16, 0, fit_each)
            .into_iter()
            .flatten()
        {
            outcome.map_or_else(
                |error: Error| self.failures.record(&error),
                |replicate| replicates.push(replicate),
            );
        }
        Ok(())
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

    fn fit(
        &self,
        number: usize,
        likelihood: Likelihood,
        truth: &ProfilePoint,
    ) -> Result<Replicate> {
        let peak = likelihood.solve(Some(&truth.free))?;
        let distance = truth.link - self.tracer.problem.link(&peak.free);
        if distance.is_nan() {
            return Err(self.tracer.lost());
        }
        let limit = root_of((peak.log_likelihood - likelihood.at(&truth.free)).max(0.0));
        Ok(Replicate {
            number,
            estimate: peak.free,
            log_likelihood: peak.log_likelihood,
            limit: self.sign * limit.copysign(distance),
        })
    }

    /// Their signed roots times `sign`. One whose constrained fit is lost keeps its limit, which errs
    /// towards a wider interval.
    fn roots(&self, replicates: &[Replicate], repeats: &Repeats, truth: &ProfilePoint) -> Vec<f64> {
        let root = |replicate: &Replicate, terms: &mut Terms| {
            let likelihood = self.simulate(replicate.number, repeats, terms).ok()?;
            let best = self.constrained_maximum(likelihood, &replicate.estimate, truth)?;
            let root = root_of((replicate.log_likelihood - best).max(0.0));
            Some(root.min(replicate.limit.abs()).copysign(replicate.limit))
        };
        let of_part = |part: Range<usize>| {
            let mut terms = Terms::default();
            replicates[part]
                .iter()
                .map(|own| root(own, &mut terms).unwrap_or(own.limit))
                .collect::<Vec<_>>()
        };
        parallel::map_chunks(0..replicates.len(), 8, 0, of_part).concat()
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
                .by_newton(truth.link, unit, start)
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

/// A simulated test that has been fitted.
#[derive(Clone)]
struct Replicate {
    /// It names the random numbers, from which the data can be had again.
    number: usize,
    estimate: Vector,
    log_likelihood: f64,
    /// Its signed root times `sign` lies between 0 and this.
    limit: f64,
}

impl Replicate {
    fn least_root(&self) -> f64 {
        self.limit.min(0.0)
    }
}

/// The point a little inside any boundary that it is on, where the slope would vanish by symmetry.
fn off_boundary(problem: &ConstrainedFit, point: &[f64]) -> Vector {
    let coordinates = problem.space.coordinates.iter().zip(point);
    coordinates
        .map(|(own, &u)| {
            if own.axis.size_off_boundary().is_some() {
                u.max(0.05)
            } else {
                u
            }
        })
        .collect()
}

/// A seed that differs between data sets, so that no one set of random numbers biases them all.
/// It comes from the counts and the relative positions of the rows, so the unit does not change it.
fn seed_of(model: &Model) -> u64 {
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
