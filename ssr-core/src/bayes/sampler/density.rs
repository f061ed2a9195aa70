//! The log posterior of one independent block of a model, in unbounded coordinates.

use super::metropolis::Walk;
use crate::bayes::prior::adjustment::Adjustment;
use crate::bayes::prior::single::Prior;
use crate::error::{Error, Result, error};
use crate::family::Domain;
use crate::model::{
    Axis, Block, Likelihood, Point, Role, SampleTerm, Space, TreatedPower, Treatment,
};
use crate::numeric::linalg::{Small, Vector};
use crate::numeric::optimize::{Optimum, maximize_near};
use crate::numeric::random::{Stream, UnitGamma};
use crate::numeric::special::ln_gamma;

pub(crate) struct Density<'a> {
    pub space: Space<'a>,
    pub priors: &'a [Prior],
    pub integrated: Small<IntegratedPower>,
    /// The factors on the default priors, if there are any.
    adjustment: Option<Adjustment<'a>>,
}

/// Given the other parameters, such a power is gamma, with a rate that a [`Point`] holds.
pub(crate) struct IntegratedPower {
    pub index: usize,
    pub shape: f64,
    /// The distribution of rate × power.
    gamma: UnitGamma,
}

/// The axis for the values that a parameter's domain and prior both allow.
pub(crate) fn axis_for(likelihood: &Likelihood, index: usize, prior: &Prior) -> Axis {
    let (low, high) = prior.support(&likelihood.parameters()[index].parameter);
    let high = likelihood
        .threshold_limit(index)
        .map_or(high, |limit| high.min(limit));
    match (low.is_finite(), high.is_finite()) {
        (true, true) => Axis::Between(low, high.max(low)),
        (true, false) => match likelihood.parameters()[index].role {
            // Below the error of one batch's estimate, a spread is sampled by its log; above, by its size.
            Role::Spread { unit } => Axis::Soft(0.25 * unit),
            _ => Axis::Log,
        },
        (false, true) => Axis::Below {
            limit: high,
            unit: likelihood.real_unit(index),
        },
        (false, false) => Axis::Linear(likelihood.real_unit(index)),
    }
}

/// The log prior density of a coordinate, up to a constant.
#[inline]
pub(crate) fn log_prior(prior: &Prior, axis: Axis, u: f64, value: f64) -> f64 {
    match axis {
        Axis::Log => prior.log_kernel_of_log(value, u),
        Axis::Linear(_) => prior.log_kernel(value),
        _ => prior.log_kernel(value) + axis.ln_slope(u),
    }
}

pub(super) fn nowhere_positive() -> Error {
    error!(
        Numerical,
        "the posterior is zero wherever the search looked: check that the priors allow values \
         that suit the data"
    )
}

impl<'a> Density<'a> {
    /// For priors that were all stated.
    pub fn new(likelihood: Likelihood<'a>, block: &'a Block, priors: &'a [Prior]) -> Self {
        Self::with_defaults(likelihood, block, priors, &vec![false; priors.len()])
    }

    /// Powers that have conjugate priors are integrated out.
    pub fn with_defaults(
        likelihood: Likelihood<'a>,
        block: &'a Block,
        priors: &'a [Prior],
        is_default: &[bool],
    ) -> Self {
        let adjustment = Adjustment::new(likelihood, block, is_default);
        let axis = |index: usize| axis_for(&likelihood, index, &priors[index]);
        let treat =
            |sample: &SampleTerm, index: usize| match (priors[index].conjugate(), axis(index)) {
                (Some((shape, rate)), _)
                    if sample.separable_power().is_some() && !adjustment.adds_failures() =>
                {
                    Some(Treatment::Integrated { shape, rate })
                }
                (_, Axis::Log) if sample.data().failures > 0.0 => Some(Treatment::Centred),
                _ => None,
            };
        let space = Space::new(likelihood, block, &treat, &axis);
        let integrated = |power: &TreatedPower| {
            let Treatment::Integrated { shape, .. } = power.treatment else {
                return None;
            };
            let shape = shape + power.failures();
            Some(IntegratedPower {
                index: power.index,
                shape,
                gamma: UnitGamma::new(shape),
            })
        };
        let integrated = space
            .powers
            .iter()
            .flatten()
            .filter_map(integrated)
            .collect();
        Self {
            space,
            priors,
            integrated,
            adjustment: Some(adjustment).filter(|factors| !factors.is_empty()),
        }
    }

    /// Changes to coordinates in which terms that may each be zero, like GLFR's, trade off along a straight line.
    /// Between their logarithms the posterior bends like an L. Says whether anything changed.
    pub fn straighten(&mut self) -> bool {
        let likelihood = self.space.likelihood;
        let starts = likelihood.starts(self.space.block);
        let mut changed = false;
        for coordinate in self.space.coordinates.iter_mut() {
            if matches!(coordinate.axis, Axis::Log)
                && likelihood.parameters()[coordinate.index].parameter.domain()
                    == Domain::NonNegative
            {
                coordinate.axis = Axis::Soft(0.3 * starts[0][coordinate.index]);
                changed = true;
            }
        }
        changed
    }

    pub fn dimension(&self) -> usize {
        self.space.coordinates.len()
    }

    pub fn is_adjusted(&self) -> bool {
        self.adjustment.is_some()
    }

    pub fn has_conjugate_powers(&self) -> bool {
        !self.integrated.is_empty()
    }

    /// The log of the factors on the default priors. They change little with a power once the other
    /// parameters are given, so an integrated power enters by its conditional mean, and stays conjugate.
    #[inline]
    pub fn ln_adjustment(&self, free: &mut [f64], rates: &[f64]) -> f64 {
        let Some(adjustment) = &self.adjustment else {
            return 0.0;
        };
        self.integrated
            .iter()
            .for_each(|power| free[power.index] = (power.shape / rates[power.index]).min(f64::MAX));
        adjustment.at(free)
    }

    /// The log density up to a constant. It also writes the parameters into `point`.
    #[inline]
    fn fill(&self, u: &[f64], point: &mut Point) -> f64 {
        self.space.fill(u, point);
        if point.log_likelihood == f64::NEG_INFINITY {
            return f64::NEG_INFINITY;
        }
        let mut log = point.log_likelihood + self.ln_adjustment(&mut point.free, &point.rates);
        for (coordinate, &u) in self.space.coordinates.iter().zip(u) {
            let value = point.free[coordinate.index];
            // A centred power's coordinate is not its logarithm, though it moves with it.
            let u = if self.space.treats(coordinate.index) {
                value.ln()
            } else {
                u
            };
            log += log_prior(&self.priors[coordinate.index], coordinate.axis, u, value);
        }
        if log.is_finite() {
            log
        } else {
            f64::NEG_INFINITY
        }
    }

    /// The point, and its log density up to a constant.
    pub fn point(&self, u: &[f64]) -> (Point, f64) {
        let mut point = self.space.blank();
        let log = self.fill(u, &mut point);
        (point, log)
    }

    pub fn at(&self, u: &[f64]) -> f64 {
        self.fill(u, &mut self.space.blank())
    }

    /// What `at` leaves out of the log of likelihood × prior, for proper priors.
    pub fn constant(&self) -> f64 {
        let likelihood = self.space.likelihood;
        let free = likelihood.parameters();
        let used = self.space.block.uses.iter().copied();
        let mut constant: f64 = used
            .map(|index| self.priors[index].log_constant(&free[index].parameter))
            .sum();
        for coordinate in self
            .space
            .coordinates
            .iter()
            .filter(|coordinate| matches!(coordinate.axis, Axis::Linear(_)))
        {
            constant += coordinate.axis.ln_slope(0.0);
        }
        constant
            + self
                .integrated
                .iter()
                .map(|power| ln_gamma(power.shape))
                .sum::<f64>()
    }

    /// The highest point found. Its outcome says whether it is a true maximum.
    pub fn mode(&self) -> Result<Optimum> {
        let climb =
            |start: &Vector| maximize_near(&mut |u: &[f64]| self.at(u), self.space.locate(start));
        let starts = self.space.likelihood.starts(self.space.block);
        let merit = |found: &Optimum| found.value + if found.is_maximum() { 1e-6 } else { 0.0 };
        starts
            .iter()
            .filter_map(climb)
            .max_by(|a, b| merit(a).total_cmp(&merit(b)))
            .ok_or_else(nowhere_positive)
    }

    /// Writes this block's parameters into `draw`, with the integrated powers drawn given the rest.
    #[inline]
    pub fn complete(&self, free: &[f64], rates: &[f64], stream: &mut Stream, draw: &mut [f64]) {
        for coordinate in self.space.coordinates.iter() {
            draw[coordinate.index] = free[coordinate.index];
        }
        for IntegratedPower { index, gamma, .. } in self.integrated.iter() {
            draw[*index] = (gamma.draw(stream) / rates[*index]).clamp(f64::MIN_POSITIVE, f64::MAX);
        }
    }

    /// A chain that writes its draws into these rows.
    pub fn walk<'b>(&'b self, draws: &'b mut [f64]) -> BlockWalk<'b> {
        let rows = draws.chunks_exact_mut(self.priors.len());
        BlockWalk {
            density: self,
            points: [self.space.blank(), self.space.blank()],
            here: 0,
            rows,
            first_undefined: None,
        }
    }
}

/// How many times the usual number of steps a chain takes to cross a long, bent ridge.
const LONG_RIDGE_EFFORT: usize = 4;

pub(crate) struct BlockWalk<'a> {
    density: &'a Density<'a>,
    /// The chain's state and the last proposal. `here` says which is the state.
    points: [Point; 2],
    here: usize,
    rows: std::slice::ChunksExactMut<'a, f64>,
    /// The first proposal at which the log-likelihood was NaN.
    first_undefined: Option<Vector>,
}

impl BlockWalk<'_> {
    /// Refuses the chain if a function that the user wrote gave NaN, since that would cut the posterior short.
    pub fn check(&self) -> Result<()> {
        let explain = |free: &Vector| {
            self.density
                .space
                .likelihood
                .terms
                .iter()
                .find_map(|term| term.explain_nan(free))
        };
        self.first_undefined
            .as_ref()
            .and_then(explain)
            .map_or(Ok(()), Err)
    }
}

impl Walk for BlockWalk<'_> {
    fn effort(&self) -> usize {
        let space = &self.density.space;
        let has_long_ridge = space
            .likelihood
            .margins_of(space.block)
            .any(|measured| measured.margin.family.traits().long_ridge);
        if has_long_ridge { LONG_RIDGE_EFFORT } else { 1 }
    }

    /// Where two parameters may each be zero, either can stand in for the other.
    fn may_have_arms(&self) -> bool {
        self.density
            .space
            .coordinates
            .iter()
            .filter(|coordinate| matches!(coordinate.axis, Axis::Soft(_)))
            .count()
            > 1
    }

    fn propose(&mut self, u: &[f64]) -> f64 {
        let point = &mut self.points[1 - self.here];
        let log_density = self.density.fill(u, point);
        if point.is_undefined {
            self.first_undefined
                .get_or_insert_with(|| point.free.clone());
        }
        log_density
    }

    fn accept(&mut self) {
        self.here = 1 - self.here;
    }

    fn keep(&mut self, _u: &[f64], stream: &mut Stream) {
        let point = &self.points[self.here];
        if let Some(row) = self.rows.next() {
            self.density
                .complete(&point.free, &point.rates, stream, row);
        }
    }
}
