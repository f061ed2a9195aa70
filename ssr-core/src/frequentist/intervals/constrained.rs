//! The best fit among those in which a quantity q has a given value.
//!
//! The maximum of ℓ(θ) - K(q(θ) - c)²/2 lies on the profile curve for every K and c, because no
//! other θ with the same q can have a larger ℓ. Moving c so traces the curve, and q is never inverted.

use crate::frequentist::maximum::search::ascend;
use crate::model::{Axis, Likelihood, Space, Target, Treatment};
use crate::numeric::linalg::{Matrix, Vector};
use crate::numeric::optimize::{LONGEST_MOVE, Objective, maximize};
use crate::numeric::quadratic::Quadratic;
use crate::numeric::watch::checkpoint;

/// K, in units of the curvature of the profile itself.
const STIFFNESS: f64 = 20.0;

/// A point of the profile curve.
#[derive(Clone)]
pub(crate) struct ProfilePoint {
    pub free: Vector,
    /// The quantity, on the scale of [`ConstrainedFit::link`].
    pub link: f64,
    pub log_likelihood: f64,
    /// Its coordinates.
    pub point: Vector,
}

/// A likelihood together with a quantity.
pub(crate) struct ConstrainedFit<'a> {
    pub target: &'a Target<'a>,
    pub space: Space<'a>,
    /// For a parameter that may be zero, the size by which it is divided in place of a link.
    pub linear: Option<f64>,
    /// The family's starting values, if it has several because its likelihood can have several ridges.
    pub starts: Vec<Vector>,
    /// The rough sizes that set its coordinates.
    pub typical: Vector,
}

impl<'a> ConstrainedFit<'a> {
    pub fn new(likelihood: Likelihood<'a>, target: &'a Target<'a>) -> Self {
        let whole = &likelihood.structure.whole;
        let starts =
            match likelihood.parameters().has_boundary() || !likelihood.has_derivatives(whole) {
                true => likelihood.starts(whole),
                false => vec![Vector::zeros(likelihood.parameters().len())],
            };
        let mut problem = Self::like(likelihood, target, &starts[0]);
        // A threshold's starts lead to its singularity as well as to its peak.
        let has_threshold = likelihood
            .margins()
            .any(|measured| measured.margin.family.threshold().is_some());
        if starts.len() > 1 && !has_threshold {
            problem.starts = starts;
        }
        problem
    }

    /// With these rough sizes for the parameters that may be zero, and no further starts.
    pub fn like(likelihood: Likelihood<'a>, target: &'a Target<'a>, typical: &[f64]) -> Self {
        let space = Space::for_search(
            likelihood,
            &likelihood.structure.whole,
            Some(Treatment::Centred),
            typical,
        );
        let own = space
            .coordinates
            .iter()
            .find(|coordinate| Some(coordinate.index) == target.index);
        let linear = own.and_then(|coordinate| coordinate.axis.size_off_boundary());
        Self {
            target,
            space,
            linear,
            starts: Vec::new(),
            typical: Vector::of(typical),
        }
    }

    /// The quantity on a scale on which it is roughly linear in the parameters.
    pub fn link(&self, free: &[f64]) -> f64 {
        match self.linear {
            Some(size) => self.target.value(free) / size,
            None => self.target.link(free),
        }
    }

    pub fn link_of(&self, value: f64) -> f64 {
        self.linear
            .map_or_else(|| self.target.scale.link(value), |size| value / size)
    }

    fn describe(&self, point: Vector) -> ProfilePoint {
        let found = self.space.at(&point);
        ProfilePoint {
            link: self.link(&found.free),
            free: found.free,
            log_likelihood: found.log_likelihood,
            point,
        }
    }

    /// The log-likelihood and the link, with their derivatives.
    pub fn expand(&self, u: &[f64]) -> Option<(Quadratic, Quadratic)> {
        let local = self.space.expand(u)?;
        let link = match self.linear {
            Some(_) => local.by_differences(&|free| self.link(free)),
            None => self.target.link_near(&local),
        }?;
        Some((local.log_likelihood, link))
    }

    /// Whether the likelihood may also rise without bound, as it does when a threshold meets the first failure.
    pub fn has_singularity(&self) -> bool {
        self.space
            .coordinates
            .iter()
            .any(|coordinate| matches!(coordinate.axis, Axis::Below { .. }))
    }

    /// Whether a point has gone there.
    pub fn is_singular(&self, point: &[f64]) -> bool {
        /// The gap between them, as a log share of the data's spread.
        const MET: f64 = -12.0;
        self.space
            .coordinates
            .iter()
            .zip(point)
            .any(|(coordinate, &u)| matches!(coordinate.axis, Axis::Below { .. }) && u < MET)
    }

    /// The point of the curve that is pulled towards `goal`, where `unit` is about a standard error of
    /// the link. With `wide`, it is sought from all of the family's starts as well as from `from`.
    pub fn pulled(&self, goal: f64, unit: f64, from: &Vector, wide: bool) -> Option<ProfilePoint> {
        let mut objective = Pulled {
            problem: self,
            goal,
            weight: STIFFNESS / (unit * unit),
        };
        let mut best = maximize(&mut objective, from.clone())?;
        for start in self.starts.iter().filter(|_| wide) {
            let end = ascend(&self.space, &mut objective, start);
            best = end
                .filter(|end| end.value > best.value + 1e-6)
                .unwrap_or(best);
        }
        Some(self.describe(best.point))
    }

    /// The point at which the link is `goal`, by moving the pull until it gets there.
    pub fn by_pulling(
        &self,
        goal: f64,
        unit: f64,
        from: &Vector,
        wide: bool,
    ) -> Option<ProfilePoint> {
        let mut aim = goal;
        let mut found = self.pulled(aim, unit, from, wide)?;
        for _ in 0..12 {
            let miss = goal - found.link;
            if miss.abs() < 1e-3 * unit {
                break;
            }
            aim += miss;
            found = self.pulled(aim, unit, &found.point, false)?;
        }
        // The pull gives the slope of the curve, which covers what is left of the way.
        let miss = goal - found.link;
        found.log_likelihood -= STIFFNESS * (aim - found.link) * miss / (unit * unit);
        (miss.abs() < 0.5 * unit).then_some(ProfilePoint {
            link: goal,
            ..found
        })
    }

    /// The same by Newton's method on the Lagrangian, which is much quicker but may fail.
    /// It ends with a step whose squared length, in standard errors, is below `tolerance`.
    pub fn by_newton(
        &self,
        goal: f64,
        unit: f64,
        from: &Vector,
        tolerance: f64,
    ) -> Option<ProfilePoint> {
        let weight = STIFFNESS / (unit * unit);
        let mut point = from.clone();
        let mut multiplier = 0.0;
        for _ in 0..30 {
            checkpoint();
            let (likelihood, link) = self.expand(&point)?;
            let mut lagrangian = likelihood.clone();
            lagrangian.add(-multiplier, &link);
            // The constraint fixes the step across its surface, so curvature may be added there freely.
            lagrangian
                .curvature
                .add_outer(weight, &link.gradient, &link.gradient);
            let exact = lagrangian.curvature.inverse_factor();
            let is_concave = exact.is_some();
            let factor = exact.unwrap_or_else(|| absolute_factor(&lagrangian.curvature));
            let uphill = factor.dots(&likelihood.gradient);
            let across = factor.dots(&link.gradient);
            let miss = goal - link.value;
            let pull = (across.dot(&uphill) - miss) / across.dot(&across);
            let whitened = uphill.plus(-pull, &across);
            let step = factor.combine(&whitened);
            let share = (0.5 * LONGEST_MOVE / step.largest()).min(1.0);
            point.add(share, &step);
            multiplier += share * (pull + weight * miss - multiplier);
            if whitened.dot(&whitened) < tolerance && share == 1.0 {
                let found = self.space.at(&point);
                let predicted = likelihood.value + likelihood.change(&step);
                let is_sound =
                    is_concave && (found.log_likelihood - predicted).abs() < 1e-4 + tolerance;
                // The step meets the constraint only to first order, and the multiplier prices what is left.
                let log_likelihood =
                    found.log_likelihood - multiplier * (link.value + link.change(&step) - goal);
                return is_sound.then_some(ProfilePoint {
                    free: found.free,
                    link: goal,
                    log_likelihood,
                    point,
                });
            }
        }
        None
    }
}

/// An inverse factor of the matrix with its eigenvalues made positive.
fn absolute_factor(curvature: &Matrix) -> Matrix {
    let eigen = curvature.eigen();
    let scaled =
        |(vector, value): (&Vector, &f64)| vector.times(1.0 / value.abs().max(1e-3).sqrt());
    eigen
        .vectors
        .iter()
        .zip(eigen.values.iter())
        .map(scaled)
        .collect()
}

struct Pulled<'a> {
    problem: &'a ConstrainedFit<'a>,
    goal: f64,
    weight: f64,
}

impl Objective for Pulled<'_> {
    fn value(&mut self, u: &[f64]) -> f64 {
        let point = self.problem.space.at(u);
        if !point.log_likelihood.is_finite() {
            return f64::NEG_INFINITY;
        }
        point.log_likelihood
            - 0.5 * self.weight * (self.problem.link(&point.free) - self.goal).powi(2)
    }

    fn quadratic(&mut self, u: &[f64]) -> Option<Quadratic> {
        let (mut sum, link) = self.problem.expand(u)?;
        let miss = link.value - self.goal;
        sum.add(-self.weight, &link.chain(0.5 * miss * miss, miss, 1.0));
        Some(sum)
    }
}
