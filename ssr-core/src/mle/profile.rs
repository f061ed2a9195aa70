//! The profile likelihood of any quantity q.
//!
//! The maximum of ℓ(θ) - K(q(θ) - c)²/2 lies on the profile curve for every K and c, because no
//! other θ with the same q can have a larger ℓ. Moving c so traces the curve, and q is never inverted.

use super::Fit;
use super::solve::ascend;
use crate::error::{ensure, error};
use crate::model::{Axis, Space, Treatment};
use crate::numeric::linalg::Vector;
use crate::numeric::optimize::maximize;
use crate::numeric::roots;
use crate::numeric::stats::grid;
use crate::quantity::Target;
use crate::{Quantity, Result, WarningKind};
use serde::{Deserialize, Serialize};

/// K, in units of the curvature of the profile itself.
const STIFFNESS: f64 = 20.0;
/// The points of a curve on each side of a peak.
const STEPS: usize = 24;

/// The profile log-likelihood of one quantity.
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Profile {
    /// What is profiled.
    pub quantity: Quantity,
    /// Its estimate.
    pub estimate: f64,
    /// The log-likelihood there.
    pub maximum: f64,
    /// Values in increasing order, each with the largest log-likelihood that it allows.
    pub points: Vec<(f64, f64)>,
}

/// The log-likelihood over a grid of two parameters, maximised over any others.
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Surface {
    /// The two parameters.
    pub names: [String; 2],
    /// Their estimates.
    pub estimates: [f64; 2],
    /// The grid's values for each.
    pub axes: [Vec<f64>; 2],
    /// `drop[j][i]` is how far below its maximum the log-likelihood is at `axes[0][i]` and
    /// `axes[1][j]`, or `None` where it cannot be computed.
    pub drop: Vec<Vec<Option<f64>>>,
}

short_debug!(Profile, Surface);

struct Tracer<'a> {
    fit: &'a Fit,
    target: &'a Target<'a>,
    space: Space<'a>,
    /// For a parameter that may be zero, the size by which it is divided in place of a link.
    linear: Option<f64>,
    centre: f64,
    unit: f64,
    last: Vector,
    /// The family's starting values, if it has several because its likelihood can have several ridges.
    starts: Vec<Vector>,
    /// Whether every point is sought from all of those too.
    wide: bool,
}

/// The root of twice a drop in log-likelihood, and negative for a rise.
fn root(drop: f64) -> f64 {
    (2.0 * drop.abs()).sqrt().copysign(drop)
}

impl<'a> Tracer<'a> {
    fn new(fit: &'a Fit, target: &'a Target<'a>) -> Result<Self> {
        let likelihood = fit.model.likelihood();
        let mut starts = likelihood.starts(likelihood.all_sides());
        let typical = starts[0];
        if starts.len() == 1 {
            starts.clear();
        }
        let axis = |i: usize| likelihood.search_axis(i, typical[i]);
        let space = Space::new(
            likelihood,
            likelihood.all_sides(),
            |_, _| Some(Treatment::Centred),
            axis,
        );
        let linear = target
            .index
            .filter(|&i| matches!(axis(i), Axis::Root(_)))
            .map(|i| typical[i]);
        let (centre, unit) = match linear {
            Some(size) => {
                let error = fit
                    .standard_error_of(target.quantity)
                    .map_or(0.1, |error| error / size);
                (target.value(&fit.free) / size, error)
            }
            None => fit.link_with_error(target)?,
        };
        let last = space.coordinates(&fit.free);
        Ok(Self {
            fit,
            target,
            space,
            linear,
            centre,
            unit,
            last,
            starts,
            wide: false,
        })
    }

    /// The point of the curve that is pulled `pull` units from the estimate: the value of the
    /// quantity, and the drop in log-likelihood.
    fn at(&mut self, pull: f64) -> Option<(f64, f64)> {
        let goal = self.centre + pull * self.unit;
        let mut penalised = |u: &[f64]| {
            let point = self.space.at(u);
            if !point.log_likelihood.is_finite() {
                return f64::NEG_INFINITY;
            }
            let link = self.linear.map_or_else(
                || self.target.link(&point.free),
                |size| self.target.value(&point.free) / size,
            );
            point.log_likelihood - 0.5 * STIFFNESS * ((link - goal) / self.unit).powi(2)
        };
        let mut best = maximize(&mut penalised, self.last)?;
        for start in self.starts.iter().filter(|_| self.wide) {
            best = ascend(&self.space, &mut penalised, start)
                .filter(|end| end.value > best.value + 1e-6)
                .unwrap_or(best);
        }
        self.last = best.point;
        let point = self.space.at(&self.last);
        Some((
            self.target.value(&point.free),
            self.fit.log_likelihood - point.log_likelihood,
        ))
    }

    /// The pull at which the signed root of the deviance is z, or else the farthest one tried.
    fn reach(&mut self, z: f64) -> Result<(f64, bool)> {
        let quantity = self.target.quantity;
        let lost = || {
            error!(
                Numerical,
                "the profile likelihood of {quantity} cannot be followed: use a bootstrap interval"
            )
        };
        let mut near = (0.0, -z.abs());
        for growth in 0..14 {
            let pull = z * 1.6_f64.powi(growth);
            let far = (pull, root(self.at(pull).ok_or_else(lost)?.1) - z.abs());
            if far.1 >= 0.0 {
                let gap = |pull| self.at(pull).map_or(0.0, |point| root(point.1) - z.abs());
                return Ok((roots::between(gap, near, far, 1e-7), true));
            }
            // A parameter on its boundary stays there until the pull is strong enough.
            let held = self.linear.is_some() && self.centre == 0.0 && z > 0.0;
            if growth > 1 && (far.1 - near.1).abs() < 1e-6 && !held {
                break;
            }
            near = far;
        }
        Ok((near.0, false))
    }

    /// The highest point at the pull that reaches z, if any does.
    fn end(&mut self, z: f64) -> Result<Option<(f64, f64)>> {
        let (pull, reached) = self.reach(z)?;
        self.wide = true;
        Ok(if reached { self.at(pull) } else { None })
    }
}

/// The value at which the signed root of the deviance is z, or the end of the range if it never is.
/// Where a second peak is high enough to matter, it is the farther of the two peaks' limits.
pub(super) fn limit(fit: &Fit, target: &Target, z: f64) -> Result<f64> {
    let own = limit_from(fit, target, z)?;
    let Some((rival, z)) = rival(fit, z)? else {
        return Ok(own);
    };
    let other = limit_from(&rival, target, z)?;
    Ok(if z < 0.0 {
        own.min(other)
    } else {
        own.max(other)
    })
}

/// The second peak, if it lies within z of the first, and what is left of z from there.
fn rival(fit: &Fit, z: f64) -> Result<Option<(Fit, f64)>> {
    let flagged = fit
        .warnings
        .iter()
        .any(|warning| warning.kind == WarningKind::SecondPeak);
    let Some(rival) = flagged.then(|| fit.second_peak()).transpose()? else {
        return Ok(None);
    };
    let left = z * z - 2.0 * (fit.log_likelihood - rival.log_likelihood);
    Ok((left > 0.0 && rival.log_likelihood < fit.log_likelihood)
        .then(|| (rival, left.sqrt().copysign(z))))
}

fn limit_from(fit: &Fit, target: &Target, z: f64) -> Result<f64> {
    let mut tracer = Tracer::new(fit, target)?;
    if tracer.unit == 0.0 || z == 0.0 {
        return Ok(target.value(&fit.free));
    }
    let mut end = tracer.end(z)?;
    // The ridge that was followed may not be the highest out here. And where two ridges cross, the
    // curve jumps, by less under a stiffer pull.
    for stiffer in [1.0, 6.0, 6.0] {
        if tracer.starts.is_empty() || end.is_none_or(|end| (root(end.1) - z.abs()).abs() < 1e-4) {
            break;
        }
        tracer.unit /= stiffer;
        let next = tracer.end(z)?;
        end = if stiffer > 1.0 { next.or(end) } else { next };
    }
    let (low, high) = target.scale.range();
    Ok(end.map_or(if z < 0.0 { low } else { high }, |point| point.0))
}

/// The outermost `count` points on each side of one peak, out to where the root of the deviance is `extent`.
fn branch(fit: &Fit, target: &Target, extent: f64, count: usize) -> Result<Vec<(f64, f64)>> {
    let (quantity, peak) = (target.quantity, fit.log_likelihood);
    let mut points = Vec::new();
    for z in [-extent, extent] {
        let mut tracer = Tracer {
            wide: true,
            ..Tracer::new(fit, target)?
        };
        ensure!(
            tracer.unit > 0.0,
            NotApplicable,
            "{quantity} does not depend on the free parameters: free one that it does"
        );
        let (end, reached) = tracer.reach(z)?;
        // Where the curve levels off, show the part near the peak.
        let end = if reached { end } else { end.clamp(-4.0, 4.0) };
        let curve = grid(end, 0.0, STEPS + 1)
            .take(STEPS)
            .filter_map(|pull| tracer.at(pull))
            .take(count);
        points.extend(curve.map(|(value, drop)| (value, peak - drop)));
    }
    Ok(points)
}

impl Fit {
    /// The profile log-likelihood of any quantity, out to about its 99.5% interval. It takes in a
    /// second peak, if the fit warns of one.
    pub fn profile(&self, quantity: &Quantity) -> Result<Profile> {
        self.outer_profile(quantity, STEPS)
    }

    /// The profile with only the outermost `count` points on each side of a peak.
    fn outer_profile(&self, quantity: &Quantity, count: usize) -> Result<Profile> {
        const EXTENT: f64 = 2.8;
        let target = quantity.resolve(&self.model.structure)?;
        let (estimate, maximum) = (self.estimate(quantity)?, self.log_likelihood);
        let mut points = vec![(estimate, maximum)];
        points.extend(branch(self, &target, EXTENT, count)?);
        if let Some((rival, extent)) = rival(self, EXTENT)? {
            points.extend(branch(&rival, &target, extent, count)?);
        }
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(Profile {
            quantity: quantity.clone(),
            estimate,
            maximum,
            points,
        })
    }

    /// The log-likelihood around its maximum as a function of two parameters.
    pub fn surface(&self, first: &str, second: &str) -> Result<Surface> {
        const NODES: usize = 49;
        let structure = &self.model.structure;
        let indices = [structure.free_index(first)?, structure.free_index(second)?];
        ensure!(
            indices[0] != indices[1],
            InvalidInput,
            "a surface needs two different parameters"
        );
        let axis = |name: &str| -> Result<Vec<f64>> {
            let points = self.outer_profile(&Quantity::parameter(name), 1)?.points;
            let (low, high) = (points[0].0, points[points.len() - 1].0);
            let by_logs = low > 1e-6 * high && high > 8.0 * low;
            Ok(if by_logs {
                grid(low.ln(), high.ln(), NODES).map(f64::exp).collect()
            } else {
                grid(low, high, NODES).collect()
            })
        };
        let (names, axes) = (
            [first.to_owned(), second.to_owned()],
            [axis(first)?, axis(second)?],
        );
        let others = self
            .free
            .iter()
            .enumerate()
            .filter(|(i, _)| !indices.contains(i));
        let warm: Vec<f64> = others.map(|(_, &value)| value).collect();
        let drop_at = |x: f64, y: f64| {
            let model = self
                .model
                .fixing(names.clone().into_iter().zip([x, y]))
                .ok()?;
            Some(self.log_likelihood - model.likelihood().solve(Some(&warm)).ok()?.log_likelihood)
        };
        let row = |j: usize| axes[0].iter().map(|&x| drop_at(x, axes[1][j])).collect();
        let drop = crate::numeric::parallel::map(NODES, 0, row);
        Ok(Surface {
            estimates: indices.map(|i| self.free[i]),
            drop,
            names,
            axes,
        })
    }
}
