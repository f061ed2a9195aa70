//! Finding the maximum of the likelihood, with no starting values from the user.

use super::far_peak::{self, Profile};
use super::flaws;
use super::no_maximum;
use super::shortcuts;
use crate::error::{Result, error};
use crate::model::{Axis, Block, Likelihood, Space, Treatment};
use crate::numeric::linalg::{Matrix, Vector};
use crate::numeric::optimize::{Objective, Optimum, maximize_holding, maximize_near};
use std::ops::Range;

/// Two peaks that differ by less than this in log-likelihood are one.
const SAME_PEAK: f64 = 1e-4;
/// A threshold whose coordinate is outside this range has met the first failure, or run away from it.
const INTERIOR: Range<f64> = -20.0..9.0;

/// A maximum, with the inverse of the observed information.
pub(crate) struct Solution {
    pub free: Vector,
    /// Columns c with Σ c cᵀ equal to the covariance: of ln θ for a positive parameter, and of θ
    /// for one of either sign. A parameter on its boundary has zeros.
    pub factor: Matrix,
    pub log_likelihood: f64,
    /// The highest other peak that the search met.
    pub rival: Option<RivalPeak>,
}

#[derive(Clone, Copy)]
pub(crate) struct RivalPeak {
    /// The first term of its block.
    term: usize,
    /// Which start leads to it.
    start: usize,
    /// How much lower its log-likelihood is.
    pub drop: f64,
}

/// How to search.
#[derive(Clone, Copy, Default)]
pub(crate) struct Search<'a> {
    /// A point near the maximum, as in a bootstrap refit.
    pub warm: Option<&'a [f64]>,
    /// Go to this peak in place of the highest.
    pub rival: Option<RivalPeak>,
    pub without_shortcuts: bool,
}

impl Solution {
    /// The columns of the factor, end to end.
    pub fn flat_factor(&self) -> Vec<f64> {
        let mut flat = Vec::with_capacity(self.free.len().pow(2));
        self.factor
            .iter()
            .for_each(|column| flat.extend_from_slice(column));
        flat
    }

    /// Given the other parameters, the log of a power estimated from d failures has variance 1/d.
    pub(crate) fn add_power_noise(&mut self, index: usize, failures: f64) {
        let mut column = Vector::zeros(self.free.len());
        column[index] = 1.0 / failures.sqrt();
        self.factor.push(column);
    }
}

impl Likelihood<'_> {
    /// The maximum. `warm` is a point near it, as in a bootstrap refit.
    pub fn solve(&self, warm: Option<&[f64]>) -> Result<Solution> {
        self.solve_by(Search {
            warm,
            ..Search::default()
        })
    }

    pub(crate) fn solve_by(&self, how: Search) -> Result<Solution> {
        let mut solution = Solution {
            free: Vector::zeros(self.parameters().len()),
            factor: Matrix::default(),
            log_likelihood: 0.0,
            rival: None,
        };
        for block in &self.structure.blocks {
            self.check_maximum(block)?;
            if how.without_shortcuts || !shortcuts::solve(self, block, how.warm, &mut solution) {
                self.search(block, how, &mut solution)?;
            }
        }
        Ok(solution)
    }

    fn search(&self, block: &Block, how: Search, solution: &mut Solution) -> Result<()> {
        let space_at =
            |typical: &[f64]| Space::for_search(*self, block, Some(Treatment::Profiled), typical);
        // Where a boundary can hold a second peak, a refit must search as widely as the first fit did.
        if let Some(warm) = how.warm.filter(|_| !self.parameters().has_boundary()) {
            let space = space_at(warm);
            if let Some(found) = climb(&space, warm).filter(|found| is_peak(&space, found)) {
                record(&space, &found, solution);
                return Ok(());
            }
        }
        let starts = self.starts(block);
        let space = space_at(&starts[0]);
        let only = how
            .rival
            .filter(|rival| rival.term == block.terms.start)
            .map(|rival| rival.start);
        let tried = (0..starts.len()).filter(|&i| only.is_none_or(|only| only == i));
        let mut ends: Vec<(usize, Optimum)> = tried
            .filter_map(|i| Some((i, climb(&space, &starts[i])?)))
            .collect();
        // With a threshold the likelihood may have no bound, and the estimate is its highest interior peak.
        if !ends.is_empty()
            && space
                .coordinates
                .iter()
                .any(|coordinate| matches!(coordinate.axis, Axis::Below { .. }))
        {
            ends.retain(|(_, found)| is_peak(&space, found));
            if ends.is_empty() {
                return Err(no_maximum::no_interior_maximum(&space));
            }
        }
        // So it is where one of several flaws can narrow to a single value.
        if let Some(measured) = flaws::among(&space).next().filter(|_| !ends.is_empty()) {
            ends.retain(|(_, found)| is_peak(&space, found));
            if ends.is_empty() {
                return Err(flaws::no_regular_peak(&measured));
            }
        }
        // A search that stalls on the way to a peak that another reached must not outrank it.
        let merit = |found: &Optimum| found.value + if found.is_maximum() { 1e-6 } else { 0.0 };
        let Some((_, best)) = ends
            .iter()
            .min_by(|(_, a), (_, b)| merit(b).total_cmp(&merit(a)))
        else {
            return Err(error!(
                Numerical,
                "the likelihood is zero or undefined wherever the search looked: check the fixed \
                 values, and the density and starting values of any family of your own"
            ));
        };
        if !best.is_maximum() || rises_to_a_limit(&space, best) {
            // A refit of simulated data is spared the second look, which takes several times as long as the search.
            let is_higher_peak =
                |peak: &Optimum| peak.value > best.value - SAME_PEAK && is_peak(&space, peak);
            let profile = match how.warm {
                None => far_peak::follow(&space, &space.locate(&starts[0]), best, &is_higher_peak),
                Some(_) => Profile::Lost,
            };
            return match profile {
                Profile::Peaked(peak) => {
                    record(&space, &peak, solution);
                    Ok(())
                }
                _ => Err(no_maximum::unbounded(
                    &space,
                    best,
                    &starts[0],
                    matches!(profile, Profile::Rising),
                )),
            };
        }
        let peaks = ends.iter().filter(|(_, end)| end.is_maximum());
        let rivals = peaks.map(|(start, end)| RivalPeak {
            term: block.terms.start,
            start: *start,
            drop: best.value - end.value,
        });
        let distinct = rivals.filter(|rival| rival.drop > SAME_PEAK);
        solution.rival = distinct
            .chain(solution.rival)
            .min_by(|a, b| a.drop.total_cmp(&b.drop));
        record(&space, best, solution);
        Ok(())
    }
}

/// The end of a search from these parameter values, with any flaws in their standard order.
fn climb(space: &Space, start: &[f64]) -> Option<Optimum> {
    let found = ascend(space, &mut &*space, start)?;
    let ordered =
        flaws::relabelled(space, &found).and_then(|free| ascend(space, &mut &*space, &free));
    Some(
        ordered
            .filter(|other| other.value > found.value - SAME_PEAK)
            .unwrap_or(found),
    )
}

fn is_peak(space: &Space, found: &Optimum) -> bool {
    let mut coordinates = space.coordinates.iter().zip(found.point.iter());
    found.is_maximum()
        && coordinates.all(|(coordinate, u)| {
            !matches!(coordinate.axis, Axis::Below { .. }) || INTERIOR.contains(u)
        })
        && !flaws::has_spike(space, found)
        && !rises_to_a_limit(space, found)
}

/// Whether the search has only stalled where the likelihood levels off. This moves each poorly determined parameter well
/// away from its estimate, on either side. At a true peak, the profile likelihood has fallen there.
fn rises_to_a_limit(space: &Space, found: &Optimum) -> bool {
    /// A standard error of a logarithm, and how far to look.
    const LOOSE: f64 = 3.0;
    const ASIDE: f64 = 1.5;
    let is_loose = |&place: &usize| {
        let variance: f64 = found
            .factor
            .iter()
            .map(|column| column[place].powi(2))
            .sum();
        variance > LOOSE * LOOSE
            && matches!(
                space.coordinates[place].axis,
                Axis::Log | Axis::Below { .. } | Axis::Between(..)
            )
    };
    (0..found.point.len()).filter(is_loose).any(|place| {
        // The ridge runs along the column of the covariance for this coordinate.
        let ridge = found.factor.combine(
            &found
                .factor
                .iter()
                .map(|column| column[place])
                .collect::<Vector>(),
        );
        [-ASIDE, ASIDE].into_iter().any(|distance| {
            let aside = maximize_holding(
                &mut &*space,
                &found.point.plus(distance / ridge[place], &ridge),
                place,
            );
            aside.is_some_and(|best| best.value > found.value - SAME_PEAK)
        })
    })
}

/// The maximum's coordinates, with those that have all but reached a boundary put on it.
fn snapped(space: &Space, found: &Optimum) -> Vector {
    let mut u = found.point.clone();
    for (k, coordinate) in space.coordinates.iter().enumerate() {
        if let Some(end) = coordinate
            .axis
            .nearest_boundary(u[k])
            .filter(|end| (u[k] - end).abs() < 1e-5)
        {
            let near = std::mem::replace(&mut u[k], end);
            if space.at(&u).log_likelihood < found.value - 1e-8 - 1e-13 * found.value.abs() {
                u[k] = near;
            }
        }
    }
    u
}

/// Adds a block's maximum to the solution, with the powers put back into the covariance.
fn record(space: &Space, found: &Optimum, solution: &mut Solution) {
    let parameters = space.likelihood.parameters();
    let u = snapped(space, found);
    let point = space.at(&u);
    space
        .block
        .uses
        .iter()
        .for_each(|&index| solution.free[index] = point.free[index]);
    solution.log_likelihood += point.log_likelihood;
    for direction in found.factor.iter() {
        let mut column = Vector::zeros(parameters.len());
        for (k, coordinate) in space.coordinates.iter().enumerate() {
            let seed = coordinate.axis.seed(u[k]);
            let parameter = parameters[coordinate.index].parameter;
            let slope = match parameter.is_logarithmic() {
                _ if parameter.is_on_boundary(seed.value) => 0.0,
                true => seed.slope / seed.value,
                false => seed.slope,
            };
            column[coordinate.index] = direction[k] * slope;
        }
        if space.powers.iter().any(Option::is_some) {
            let step = 1e-5 / direction.largest().max(1.0);
            let [up, down] = [step, -step].map(|step| space.at(&u.plus(step, direction)).free);
            for power in space.powers.iter().flatten() {
                column[power.index] = (up[power.index] / down[power.index]).ln() / (2.0 * step);
            }
        }
        solution.factor.push(column);
    }
    for power in space
        .powers
        .iter()
        .flatten()
        .filter(|power| power.treatment == Treatment::Profiled)
    {
        solution.add_power_noise(power.index, power.failures());
    }
}

/// Climbs `f`, a function of the space's coordinates, from these parameter values.
pub(crate) fn ascend(space: &Space, f: &mut dyn Objective, start: &[f64]) -> Option<Optimum> {
    let mut start = space.locate(start);
    // From a start on a boundary, climb along it first: a peak there can be too narrow to find from inside.
    // A threshold is held at first too, so that a poor start cannot carry it past its peak.
    let held =
        space
            .coordinates
            .iter()
            .enumerate()
            .find_map(|(place, coordinate)| match coordinate.axis {
                Axis::Root(_) if start[place] < 1e-3 => Some((place, 0.0)),
                Axis::Below { .. } => Some((place, start[place])),
                _ => None,
            });
    if let Some((place, value)) = held {
        let mut edge = start.clone();
        edge[place] = value;
        start = maximize_holding(f, &edge, place).map_or(start, |best| best.point);
    }
    maximize_near(f, start)
}
