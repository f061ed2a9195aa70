//! Finding the maximum of the likelihood, with no starting values from the user.

use super::fast;
use crate::error::{ensure, error};
use crate::model::{Axis, Likelihood, Slot, Space, Treatment, finite_start};
use crate::numeric::linalg::{Matrix, Vector};
use crate::numeric::optimize::{Optimum, Outcome, maximize};
use crate::{Domain, Error, Result};
use std::ops::Range;

/// A maximum, with the inverse of the observed information.
pub(crate) struct Solution {
    pub free: Vector,
    /// Columns c with Σ c cᵀ equal to the covariance: of ln θ for a positive parameter, and of θ
    /// for one of either sign. A parameter on its boundary has zeros.
    pub root: Matrix,
    pub log_likelihood: f64,
    /// The highest other peak that the search met: the first side of its block, the start that
    /// leads to it, and how much lower it is.
    pub rival: Option<(usize, usize, f64)>,
}

impl Solution {
    /// The columns of the root, end to end.
    pub fn flat_root(&self) -> impl Iterator<Item = f64> + '_ {
        self.root.iter().flat_map(|column| column.iter().copied())
    }
}

impl Likelihood<'_> {
    /// The maximum. `warm` is a point near it, as in a bootstrap refit.
    pub fn solve(&self, warm: Option<&[f64]>) -> Result<Solution> {
        self.solve_by(warm, true, None)
    }

    /// With `only`, the block that begins at that side is searched from that one start.
    pub(super) fn solve_by(
        &self,
        warm: Option<&[f64]>,
        shortcuts: bool,
        only: Option<(usize, usize)>,
    ) -> Result<Solution> {
        let free = Vector::zeros(self.structure.free.len());
        let mut solution = Solution {
            free,
            root: Matrix::default(),
            log_likelihood: 0.0,
            rival: None,
        };
        for sides in self.structure.blocks() {
            sides
                .clone()
                .try_for_each(|side| self.check_identified(side))?;
            if !(shortcuts && fast::solve(self, sides.clone(), warm, &mut solution)) {
                let start = only.filter(|only| only.0 == sides.start).map(|only| only.1);
                self.search(sides, warm, start, &mut solution)?;
            }
        }
        Ok(solution)
    }

    /// Refuses the samples that plainly have no maximum, with the reason.
    fn check_identified(&self, side: usize) -> Result<()> {
        let (sides, data) = (&self.structure.sides, self.data[side]);
        if data.failures > 0.0 && data.first_failure() < Some(data.last_time()) {
            return Ok(());
        }
        let shared = |slot: &Slot| sides.len() == 2 && sides[1 - side].slots.contains(slot);
        let own = sides[side]
            .slots
            .iter()
            .filter(|slot| matches!(slot, Slot::Free(_)) && !shared(slot))
            .count();
        let sample = self.structure.sample_name(side);
        ensure!(
            data.failures > 0.0 || own == 0,
            NoMaximum,
            "no maximum exists: {sample} has no failures, so the likelihood keeps rising as the \
             lifetimes grow. Test for longer, or use a posterior with proper priors"
        );
        ensure!(
            own < 2 || own < sides[side].slots.len(),
            NoMaximum,
            "no maximum exists: every failure in {sample} is at its largest value, so the \
             likelihood keeps rising as the distribution narrows to that point. Fix the shape, \
             add data, or use a posterior with proper priors"
        );
        Ok(())
    }

    fn search(
        &self,
        sides: Range<usize>,
        warm: Option<&[f64]>,
        only: Option<usize>,
        solution: &mut Solution,
    ) -> Result<()> {
        // Where a boundary can hold a second peak, a refit must search as widely as the first fit did.
        let bounded = self
            .structure
            .free
            .iter()
            .any(|free| free.parameter.domain() == Domain::NonNegative);
        let space_at = |typical: &[f64]| {
            Space::new(
                *self,
                sides.clone(),
                |_, _| Some(Treatment::Profiled),
                |i| self.search_axis(i, typical[i]),
            )
        };
        let climb = |space: &Space, start: &[f64]| {
            ascend(space, &mut |u| space.at(u).log_likelihood, start)
        };
        if let Some(warm) = warm.filter(|_| !bounded) {
            let space = space_at(warm);
            if let Some(found) =
                climb(&space, warm).filter(|found| found.outcome == Outcome::Maximum)
            {
                record(&space, &found, solution);
                return Ok(());
            }
        }
        let starts = self.starts(sides.clone());
        let space = space_at(&starts[0]);
        // A search that stalls on the way to a peak that another reached must not outrank it.
        let merit = |found: &Optimum| {
            found.value
                + if found.outcome == Outcome::Maximum {
                    1e-6
                } else {
                    0.0
                }
        };
        let tried = (0..starts.len()).filter(|&i| only.is_none_or(|only| only == i));
        let mut ends: Vec<(usize, Optimum)> = tried
            .filter_map(|i| Some((i, climb(&space, &starts[i])?)))
            .collect();
        ends.sort_by(|a, b| merit(&b.1).total_cmp(&merit(&a.1)));
        match ends.first().map(|end| end.1) {
            Some(found) if found.outcome == Outcome::Maximum => {
                let peaks = ends.iter().filter(|end| end.1.outcome == Outcome::Maximum);
                let lower = peaks
                    .map(|(i, end)| (sides.start, *i, found.value - end.value))
                    .filter(|peak| peak.2 > 1e-4);
                solution.rival = lower
                    .chain(solution.rival)
                    .min_by(|a, b| a.2.total_cmp(&b.2));
                record(&space, &found, solution);
                Ok(())
            }
            Some(found) => Err(unbounded(&space, &found, &starts[0])),
            None => Err(error!(
                Numerical,
                "the likelihood is zero or undefined wherever the search looked: check the fixed \
                 values, and for a family of your own its log_density and starts"
            )),
        }
    }
}

/// Adds a block's maximum to the solution, with the profiled powers put back into the covariance.
fn record(space: &Space, found: &Optimum, solution: &mut Solution) {
    let (structure, mut u) = (space.likelihood.structure, found.point);
    for (k, &(_, axis)) in space.axes.iter().enumerate() {
        if matches!(axis, Axis::Root(_)) && u[k].abs() < 1e-5 {
            let mut edge = u;
            edge[k] = 0.0;
            if space.at(&edge).log_likelihood >= found.value - 1e-8 - 1e-13 * found.value.abs() {
                u = edge;
            }
        }
    }
    let point = space.at(&u);
    structure
        .used_by(space.sides.clone())
        .for_each(|index| solution.free[index] = point.free[index]);
    solution.log_likelihood += point.log_likelihood;
    for direction in found.root.iter() {
        let mut column = Vector::zeros(structure.free.len());
        for (k, &(index, axis)) in space.axes.iter().enumerate() {
            column[index] = match axis {
                Axis::Root(_) if u[k] == 0.0 => 0.0,
                Axis::Root(_) => 2.0 * direction[k] / u[k],
                Axis::Linear(unit) => unit * direction[k],
                Axis::Log | Axis::Soft(_) | Axis::Between(..) => direction[k],
            };
        }
        if space.powers.iter().any(Option::is_some) {
            let step = 1e-4 / direction.largest().max(1.0);
            let (up, down) = (
                space.at(&u.plus(step, direction)),
                space.at(&u.plus(-step, direction)),
            );
            for &(index, _) in space.powers.iter().flatten() {
                column[index] = (up.free[index] / down.free[index]).ln() / (2.0 * step);
            }
        }
        solution.root.push(column);
    }
    for side in space.sides.clone() {
        if let Some((index, _)) = space.powers[side] {
            solution.add_power_noise(index, space.likelihood.data[side].failures);
        }
    }
}

impl Solution {
    /// Given the other parameters, the log of a power estimated from d failures has variance 1/d.
    pub(super) fn add_power_noise(&mut self, index: usize, failures: f64) {
        let mut column = Vector::zeros(self.free.len());
        column[index] = 1.0 / failures.sqrt();
        self.root.push(column);
    }
}

/// Says which parameters ran away.
fn unbounded(space: &Space, found: &Optimum, start: &[f64]) -> Error {
    let free = &space.likelihood.structure.free;
    let (begin, end) = (
        space.at(&space.coordinates(start)).free,
        space.at(&found.point).free,
    );
    let travel = |i: usize| {
        if free[i].parameter.is_real() {
            (end[i] - begin[i]) / space.likelihood.real_unit(i)
        } else {
            end[i].ln() - begin[i].ln()
        }
    };
    let fate = |i: usize| {
        let goal = match (travel(i) > 0.0, free[i].parameter.is_real()) {
            (true, _) => "infinity",
            (false, true) => "minus infinity",
            (false, false) => "zero",
        };
        format!("{} goes to {goal}", free[i].name)
    };
    let away: Vec<String> = space
        .likelihood
        .structure
        .used_by(space.sides.clone())
        .filter(|&i| travel(i).abs() > 4.0)
        .map(fate)
        .collect();
    let cause = if away.is_empty() {
        "is flat or still rising where floating point gives out".into()
    } else {
        format!("keeps rising as {}", away.join(" and "))
    };
    error!(
        NoMaximum,
        "no maximum exists: the likelihood {cause}. Choose another family, fix a parameter, or \
         use a posterior with proper priors"
    )
}

/// Climbs `f`, a function of the space's coordinates, from these parameter values.
pub(super) fn ascend(
    space: &Space,
    f: &mut dyn FnMut(&[f64]) -> f64,
    start: &[f64],
) -> Option<Optimum> {
    let mut start = finite_start(f, space.coordinates(start));
    // From a start on a boundary, climb along it first: a peak there can be too narrow to find from inside.
    if let Some(edge) =
        (0..start.len()).find(|&k| matches!(space.axes[k].1, Axis::Root(_)) && start[k] < 1e-3)
    {
        let along = maximize(
            &mut |rest| f(&Vector::inserted(rest, edge, 0.0)),
            start.without(edge),
        );
        start = along.map_or(start, |best| Vector::inserted(&best.point, edge, 0.0));
    }
    maximize(f, start)
}
