//! A second look at a likelihood in which the search has found no maximum.
//!
//! A peak may lie far along a narrow, curved ridge, where Newton's method stalls or overshoots. So before ssr says that no
//! maximum exists, it follows the profile likelihood of the parameter that ran furthest, step by step from the start.

use crate::model::Space;
use crate::numeric::linalg::Vector;
use crate::numeric::optimize::{Optimum, maximize, maximize_holding};

/// The steps are in the coordinate of the search, which for a positive parameter is its logarithm.
const FIRST_STEP: f64 = 1.0;
const GROWTH: f64 = 1.1;
const MOST_STEPS: usize = 40;
/// A fall in log-likelihood of this much shows that a peak has been passed.
const CLEAR_FALL: f64 = 1e-3;
/// A step that changes the log-likelihood by less than this shows that it has reached its limit.
const LEVEL: f64 = 1e-5;

pub(super) enum Profile {
    /// It rises, and then falls. This is the end of a search from its highest point.
    Peaked(Optimum),
    /// It never falls.
    Rising,
    /// It could not be followed.
    Lost,
}

/// Follows the profile from `start` in the direction of `end`, where the search stopped. Both are coordinates.
pub(super) fn follow(space: &Space, start: &Vector, end: &Vector) -> Profile {
    let travel = end.plus(-1.0, start);
    let furthest = (0..travel.len()).max_by(|&i, &j| travel[i].abs().total_cmp(&travel[j].abs()));
    furthest
        .and_then(|place| along(space, start, place, travel[place].signum()))
        .unwrap_or(Profile::Lost)
}

fn along(space: &Space, start: &Vector, place: usize, direction: f64) -> Option<Profile> {
    let mut here = maximize_holding(&mut &*space, start, place)?;
    let mut best = here.clone();
    // How the whole point moves for a unit step of the held coordinate.
    let mut tangent = Vector::zeros(start.len());
    tangent[place] = direction;
    let mut step = FIRST_STEP;
    for _ in 0..MOST_STEPS {
        let next = maximize_holding(&mut &*space, &here.point.plus(step, &tangent), place)?;
        if next.value < best.value - CLEAR_FALL {
            return maximize(&mut &*space, best.point).map(Profile::Peaked);
        }
        if (next.value - here.value).abs() < LEVEL {
            break;
        }
        tangent = next.point.plus(-1.0, &here.point).times(1.0 / step);
        if next.value > best.value {
            best = next.clone();
        }
        here = next;
        step *= GROWTH;
    }
    Some(Profile::Rising)
}
