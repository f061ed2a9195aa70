//! Following the profile likelihood of a quantity out from its estimate.
//!
//! The *signed root* of a value is √(2 × the drop in log-likelihood), negative below the estimate.

use super::constrained::{ConstrainedFit, ProfilePoint};
use crate::error::{Advice, Error, Result, WarningKind, error};
use crate::frequentist::maximum::fit::Fit;
use crate::model::Target;
use crate::numeric::linalg::Vector;
use crate::numeric::roots;

pub(crate) struct Tracer<'a> {
    pub fit: &'a Fit,
    pub problem: ConstrainedFit<'a>,
    /// The link at the estimate.
    pub centre: f64,
    /// About its standard error.
    pub unit: f64,
    last: Vector,
    /// Whether every point is sought from all of the family's starts.
    pub wide: bool,
}

/// The root of twice a drop in log-likelihood, and negative for a rise.
pub(crate) fn root_of(drop: f64) -> f64 {
    (2.0 * drop.abs()).sqrt().copysign(drop)
}

impl<'a> Tracer<'a> {
    pub fn new(fit: &'a Fit, target: &'a Target<'a>) -> Result<Self> {
        let problem = ConstrainedFit::new(fit.model.likelihood(), target);
        let (centre, unit) = match problem.linear {
            Some(size) => {
                let error = fit
                    .standard_error_of(target.quantity)
                    .map_or(0.1, |error| error / size);
                (problem.link(&fit.free), error)
            }
            None => fit.link_with_error(target)?,
        };
        let last = problem.space.locate(&fit.free);
        Ok(Self {
            fit,
            problem,
            centre,
            unit,
            last,
            wide: false,
        })
    }

    pub fn lost(&self) -> Error {
        let quantity = self.problem.target.quantity;
        if self.problem.has_singularity() {
            return error!(
                Numerical,
                advice = [
                    Advice::UsePosterior,
                    Advice::Fix(self.problem.space.threshold_name())
                ],
                "the profile likelihood of {quantity} cannot be followed to this level: its \
                 interior peak ends, and the likelihood rises without bound as the threshold \
                 nears the first failure"
            );
        }
        error!(
            Numerical,
            "the profile likelihood of {quantity} cannot be followed: use a bootstrap interval"
        )
    }

    /// The size of the signed root at a point.
    pub fn root_at(&self, point: &ProfilePoint) -> f64 {
        root_of(self.fit.log_likelihood() - point.log_likelihood)
    }

    /// The point of the curve that is pulled `pull` units from the estimate.
    pub fn at(&mut self, pull: f64) -> Option<ProfilePoint> {
        let found = self.problem.pulled(
            self.centre + pull * self.unit,
            self.unit,
            &self.last,
            self.wide,
        )?;
        if self.problem.is_singular(&found.point) {
            return None;
        }
        self.last = found.point.clone();
        Some(found)
    }

    /// The highest point at which the link has this value.
    pub fn at_link(&self, link: f64) -> Option<ProfilePoint> {
        let problem = &self.problem;
        let quick = problem
            .starts
            .is_empty()
            .then(|| problem.by_newton(link, self.unit, &self.last, 1e-7));
        quick
            .flatten()
            .or_else(|| problem.by_pulling(link, self.unit, &self.last, true))
    }

    /// The pull at which the signed root is z, or else the farthest one tried, and whether it is the first.
    pub fn reach(&mut self, z: f64) -> Result<(f64, bool)> {
        let mut near = (0.0, -z.abs());
        // Beside a singularity, a long step could leave the peak for it.
        let short_steps = if self.problem.has_singularity() {
            12
        } else {
            0
        };
        let creeping = (1..=short_steps).map(|step| 0.125 * f64::from(step));
        let growing = (i32::from(short_steps > 0)..14).map(|growth| 1.05 * 1.6_f64.powi(growth));
        for (growth, share) in creeping.chain(growing).enumerate() {
            let pull = z * share;
            let point = self.at(pull).ok_or_else(|| self.lost())?;
            let excess = self.root_at(&point) - z.abs();
            if excess >= 0.0 {
                let gap = |pull| match self.at(pull).map(|point| self.root_at(&point) - z.abs()) {
                    Some(gap) if gap.abs() > 1e-8 => gap,
                    _ => 0.0,
                };
                return Ok((roots::between(gap, near, (pull, excess), 1e-7), true));
            }
            // A parameter on its boundary stays there until the pull is strong enough.
            let held = self
                .problem
                .target
                .index
                .is_some_and(|index| self.fit.on_boundary(index));
            let (_, before) = near;
            if growth > 1 && (excess - before).abs() < 1e-6 && !held {
                break;
            }
            near = (pull, excess);
        }
        Ok((near.0, false))
    }

    /// The highest point at the pull that reaches z, if any does.
    fn end(&mut self, z: f64) -> Result<Option<ProfilePoint>> {
        let (pull, reached) = self.reach(z)?;
        self.wide = true;
        Ok(if reached { self.at(pull) } else { None })
    }
}

/// The point at which the signed root is z, or `None` if it never is.
/// Where a second peak is high enough to matter, it is the farther of the two peaks' points.
pub(crate) fn point_at(fit: &Fit, target: &Target, z: f64) -> Result<Option<ProfilePoint>> {
    let from_best = from_one_peak(fit, target, z)?;
    let Some((rival, z)) = rival(fit, z)? else {
        return Ok(from_best);
    };
    let farther = |(from_best, other): (ProfilePoint, ProfilePoint)| {
        if (other.link - from_best.link) * z > 0.0 {
            other
        } else {
            from_best
        }
    };
    Ok(from_best
        .zip(from_one_peak(&rival, target, z)?)
        .map(farther))
}

/// The quantity at such a point, or else the end of its range.
pub(crate) fn value_at(fit: &Fit, target: &Target, point: Option<ProfilePoint>, z: f64) -> f64 {
    let (low, high) = target.scale.range();
    let threshold = target
        .index
        .and_then(|index| fit.model.likelihood().threshold_limit(index));
    point.map_or(
        if z < 0.0 {
            low
        } else {
            threshold.unwrap_or(high)
        },
        |point| target.value(&point.free),
    )
}

/// The second peak, if it lies within z of the first, and what is left of z from there.
pub(crate) fn rival(fit: &Fit, z: f64) -> Result<Option<(Fit, f64)>> {
    let flagged = fit
        .early_warnings()
        .iter()
        .any(|warning| warning.kind == WarningKind::SecondPeak);
    let Some(rival) = flagged.then(|| fit.second_peak()).transpose()? else {
        return Ok(None);
    };
    let drop = fit.log_likelihood() - rival.log_likelihood();
    let left = z * z - 2.0 * drop;
    Ok((left > 0.0 && drop > 0.0).then(|| (rival, left.sqrt().copysign(z))))
}

fn from_one_peak(fit: &Fit, target: &Target, z: f64) -> Result<Option<ProfilePoint>> {
    let mut tracer = Tracer::new(fit, target)?;
    if tracer.unit == 0.0 || z == 0.0 {
        let free = Vector::of(&fit.free);
        return Ok(Some(ProfilePoint {
            free,
            link: tracer.centre,
            log_likelihood: fit.log_likelihood(),
            point: tracer.last,
        }));
    }
    let mut end = tracer.end(z)?;
    // The ridge that was followed may not be the highest out here. And where two ridges cross, the
    // curve jumps, by less under a stiffer pull.
    for stiffer in [1.0, 6.0, 6.0] {
        if tracer.problem.starts.is_empty()
            || end
                .as_ref()
                .is_none_or(|end| (tracer.root_at(end) - z.abs()).abs() < 1e-4)
        {
            break;
        }
        tracer.unit /= stiffer;
        let next = tracer.end(z)?;
        end = if stiffer > 1.0 { next.or(end) } else { next };
    }
    Ok(end)
}
