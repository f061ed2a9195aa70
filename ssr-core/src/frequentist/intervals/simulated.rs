//! The distribution of the signed root, by simulating the test at the constrained fit.

use super::constrained::{ConstrainedFit, ProfilePoint};
use super::profile::{Tracer, root_of};
use crate::data::Observations;
use crate::error::{Failures, Result, ensure};
use crate::model::{Axis, Experiment, Model, Treatment};
use crate::numeric::linalg::Vector;
use crate::numeric::parallel;
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::watch::Task;
use std::hash::Hasher;

/// With this many replicates and the data, 5% of them is a whole number.
const REPLICATES: usize = 999;
/// A more extreme level gets more, so that this many lie beyond its quantile.
const BEYOND: f64 = 10.0;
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

    /// The quantile of the signed root when the truth is this point.
    pub fn quantile(&mut self, truth: &ProfilePoint) -> Result<f64> {
        let mut roots = self.run(truth, usize::MAX, &|_| false)?;
        Ok(self.sign
            * *roots
                .select_nth_unstable_by(self.rank - 1, f64::total_cmp)
                .1)
    }

    /// Whether an observed root lies beyond that quantile. It stops as soon as the answer is no.
    pub fn is_beyond(&mut self, truth: &ProfilePoint, observed: f64) -> Result<bool> {
        let (rank, observed) = (self.rank, self.sign * observed);
        let is_matched =
            |roots: &[f64]| roots.iter().filter(|&&root| root <= observed).count() >= rank;
        Ok(!is_matched(&self.run(truth, 32, &is_matched)?))
    }

    /// The signed roots times `sign`, in batches, until there are enough or `is_done`.
    fn run(
        &mut self,
        truth: &ProfilePoint,
        batch: usize,
        is_done: &dyn Fn(&[f64]) -> bool,
    ) -> Result<Vec<f64>> {
        let experiment = self.tracer.fit.model.experiment(&truth.free)?;
        let task = Task::begin("Calibrating a bound", self.count);
        let mut roots = Vec::new();
        let mut tried = 0;
        self.failures = Failures::default();
        while roots.len() < self.count && !is_done(&roots) {
            ensure!(
                tried < ATTEMPTS * self.count,
                NotApplicable,
                "the bound cannot be calibrated, because most simulated tests have no fit ({}). Use \
                 Interval::Profile, or a posterior with stated priors",
                self.failures
            );
            let more = tried..tried + batch.min(self.count - roots.len());
            tried = more.end;
            let outcomes = parallel::map_chunks(more, 16, 0, |replicates| {
                let mut buffers = Default::default();
                task.advance(replicates.len());
                replicates
                    .map(|number| self.replicate(&experiment, truth, number, &mut buffers))
                    .collect::<Vec<_>>()
            });
            for outcome in outcomes.into_iter().flatten() {
                outcome.map_or_else(
                    |error| self.failures.record(&error),
                    |root| roots.push(self.sign * root),
                );
            }
        }
        Ok(roots)
    }

    fn replicate(
        &self,
        experiment: &Experiment,
        truth: &ProfilePoint,
        number: usize,
        buffers: &mut [Observations; 2],
    ) -> Result<f64> {
        let real = &self.tracer.problem;
        let structure = real.space.likelihood.structure;
        let mut stream = Stream::new(self.seed, Purpose::Calibration, &[number as u64]);
        let likelihood = experiment.run(structure, &mut stream, buffers)?;
        let peak = likelihood.solve(Some(&truth.free))?;

        let size = |axis: Axis| {
            if let Axis::Root(size) = axis {
                size
            } else {
                1.0
            }
        };
        let typical: Vector = real
            .space
            .coordinates
            .iter()
            .map(|coordinate| size(coordinate.axis))
            .collect();
        let problem =
            ConstrainedFit::like(likelihood, real.target, &typical, Some(Treatment::Centred));
        let estimate = problem.link(&peak.free);
        let unit = self.tracer.unit;
        // The truth meets the constraint already, and the replicate's own peak may be on a higher ridge.
        let starts = [&truth.free, &peak.free].map(|free| problem.space.locate(free));
        let from = |start: &Vector| {
            problem
                .by_newton(truth.link, unit, start)
                .map(|found| found.log_likelihood)
        };
        let best = match structure.has_boundary() {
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
        let best = best
            .or_else(|| Some(slowly()?.log_likelihood))
            .filter(|_| !estimate.is_nan());
        let best = best.ok_or_else(|| self.tracer.lost())?;
        Ok(root_of((peak.log_likelihood - best).max(0.0)).copysign(truth.link - estimate))
    }
}

/// The point a little inside any boundary that it is on, where the slope would vanish by symmetry.
fn off_boundary(problem: &ConstrainedFit, point: &[f64]) -> Vector {
    let coordinates = problem.space.coordinates.iter().zip(point);
    coordinates
        .map(|(own, &u)| {
            if matches!(own.axis, Axis::Root(_)) {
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
    hash.finish()
}
