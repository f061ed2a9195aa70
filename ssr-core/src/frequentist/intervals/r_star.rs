//! The correction that turns the signed root r into r* = r + ln(u/r)/r (Fraser, Reid and Wu 1999).
//!
//! u measures the departure from the estimate in a parameter φ that is canonical near the data: the
//! derivative of the log-likelihood as the data move along the directions that keep every F(x) fixed.
//! That needs the number of failures to be set beforehand, so that each value has a pivot.

use super::constrained::ProfilePoint;

use crate::frequentist::maximum::fit::Fit;
use crate::model::{Axis, Likelihood, Space, Target, Terms};
use crate::numeric::linalg::{Matrix, Vector};
use crate::numeric::optimize::differentiate;
use crate::numeric::quadratic::Quadratic;

/// How far the data are moved to find φ, in standard errors.
const STEP: f64 = 1e-3;
/// A larger correction shows that the expansion has broken down.
const LARGEST_CORRECTION: f64 = 2.5;

pub(crate) struct Canonical<'a> {
    fit: &'a Fit,
    target: &'a Target<'a>,
    /// For each direction, the data moved forwards and backwards along it.
    moved: Vec<[Terms; 2]>,
    /// The fit's covariance factor. Along its columns the information is the identity.
    axes: Matrix,
    at_estimate: Phi,
}

/// φ at one point, and its derivatives along the axes: one column for each element of φ.
#[derive(Default)]
struct Phi {
    values: Vector,
    slopes: Matrix,
}

/// The space whose coordinates are those of a covariance factor.
fn plain_space(likelihood: Likelihood<'_>) -> Space<'_> {
    let axis = |i: usize| {
        if likelihood.parameters()[i].parameter.is_logarithmic() {
            Axis::Log
        } else {
            Axis::Linear(1.0)
        }
    };
    Space::new(likelihood, &likelihood.structure.whole, &|_, _| None, &axis)
}

impl<'a> Canonical<'a> {
    pub fn new(fit: &'a Fit, target: &'a Target<'a>) -> Option<Self> {
        let axes: Matrix = fit.factor.chunks(fit.free.len()).map(Vector::of).collect();
        let moved = axes
            .iter()
            .map(|axis| Some([moved_data(fit, axis, STEP)?, moved_data(fit, axis, -STEP)?]))
            .collect::<Option<_>>()?;
        let mut canonical = Self {
            fit,
            target,
            moved,
            axes,
            at_estimate: Phi::default(),
        };
        canonical.at_estimate = canonical.phi(&fit.free)?;
        Some(canonical)
    }

    fn log_likelihood(&self, likelihood: Likelihood, free: &[f64]) -> Option<Quadratic> {
        let space = plain_space(likelihood);
        differentiate(&mut &space, &space.locate(free), &self.axes)
    }

    fn phi(&self, free: &[f64]) -> Option<Phi> {
        let structure = self.fit.model.structure();
        let mut phi = Phi::default();
        for pair in &self.moved {
            let [ahead, behind] = pair
                .each_ref()
                .map(|terms| self.log_likelihood(Likelihood { structure, terms }, free));
            let mut change = ahead?;
            change.add(-1.0, &behind?);
            phi.values.push(change.value);
            phi.slopes.push(change.gradient);
        }
        Some(phi)
    }

    fn link(&self, free: &[f64]) -> Option<Quadratic> {
        let space = plain_space(self.fit.model.likelihood());
        let point = space.locate(free);
        let exact = space
            .expand(&point)
            .and_then(|local| self.target.exact_link(&local.free, free.len()));
        exact.map(|link| link.along(&self.axes)).or_else(|| {
            let mut link = |step: &[f64]| {
                self.target.link(
                    &self
                        .target
                        .parameters
                        .moved(free, &self.axes.combine(step), 1.0),
                )
            };
            let steps: Vector = self
                .axes
                .iter()
                .map(|axis| 2.0 * STEP / axis.largest().clamp(1.0, 10.0))
                .collect();
            Some(Quadratic::by_differences(
                &mut link,
                self.target.link(free),
                &steps,
            ))
            .filter(Quadratic::is_finite)
        })
    }

    /// r* - r at a point of the profile whose signed root is r.
    pub fn correction(&self, point: &ProfilePoint, signed_root: f64) -> Option<f64> {
        let phi = self.phi(&point.free)?;
        let link = self.link(&point.free)?;
        let mut tilted = self.log_likelihood(self.fit.model.likelihood(), &point.free)?;
        let slope = &link.gradient;
        tilted.add(-tilted.gradient.dot(slope) / slope.dot(slope), &link);

        // The information about the other parameters is a determinant with the link's slope as border.
        let size = slope.len();
        let border = |(column, &entry): (&Vector, &f64)| Vector::inserted(column, size, entry);
        let mut bordered: Matrix = tilted
            .curvature
            .iter()
            .zip(slope.iter())
            .map(border)
            .collect();
        bordered.push(Vector::inserted(slope, size, 0.0));
        let nuisance = -bordered.determinant();

        let departure = phi
            .slopes
            .solve(slope)?
            .dot(&self.at_estimate.values.plus(-1.0, &phi.values));
        let stretch = phi.slopes.determinant() / self.at_estimate.slopes.determinant();
        let u = -departure * stretch / nuisance.sqrt();
        Some((u / signed_root).ln() / signed_root)
            .filter(|correction| correction.abs() < LARGEST_CORRECTION)
    }
}

/// The data that the same random numbers would have given, had the parameters been a step along the axis.
fn moved_data(fit: &Fit, axis: &[f64], step: f64) -> Option<Terms> {
    let moved = fit.model.parameters().moved(&fit.free, axis, step);
    fit.model
        .terms()
        .iter()
        .map(|term| term.pivots()?.with_same_pivots(&fit.free, &moved))
        .collect()
}
