//! A second look at a likelihood in which the search has found no maximum.
//!
//! A peak may lie far along a narrow, curved ridge, where Newton's method stalls or overshoots. So before ssr says that no
//! maximum exists, it follows the profile likelihood of the parameter that ran furthest, step by step from the start.
//! Another parameter may have run onto a plateau on the way, so each of the others is also followed in the direction that
//! the search did not take.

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
/// The steps can miss the top of a peak by about this much. A profile that stays further below the search is passed over.
const NEAR_END: f64 = 2.0;

pub(super) enum Profile {
    /// It rises, and then falls. This is the maximum near its highest point.
    Peaked(Box<Optimum>),
    /// It never falls.
    Rising,
    /// It could not be followed.
    Lost,
}

/// Follows the profiles from `start`, given where the search ended. `is_peak` tells a true maximum.
pub(super) fn follow(
    space: &Space,
    start: &Vector,
    end: &Optimum,
    is_peak: &dyn Fn(&Optimum) -> bool,
) -> Profile {
    let travel = end.point.plus(-1.0, start);
    let Some(furthest) =
        (0..travel.len()).max_by(|&i, &j| travel[i].abs().total_cmp(&travel[j].abs()))
    else {
        return Profile::Lost;
    };
    let onward = along(space, start, furthest, travel[furthest].signum());
    let others = (0..travel.len()).filter(|&place| place != furthest);
    let backward = others.filter_map(|place| along(space, start, place, -travel[place].signum()));
    let never_falls = onward.as_ref().is_some_and(|path| !path.falls);
    let candidates = onward
        .into_iter()
        .chain(backward)
        .filter(|path| path.falls && path.best.value > end.value - NEAR_END);
    let mut peaks = candidates.filter_map(|path| maximize(&mut &*space, path.best.point));
    match peaks.find(is_peak) {
        Some(peak) => Profile::Peaked(Box::new(peak)),
        None if never_falls => Profile::Rising,
        None => Profile::Lost,
    }
}

/// What was seen along one profile.
struct Path {
    best: Optimum,
    /// Whether it fell clearly after that point.
    falls: bool,
}

fn along(space: &Space, start: &Vector, place: usize, direction: f64) -> Option<Path> {
    let mut here = maximize_holding(&mut &*space, start, place)?;
    let mut best = here.clone();
    // How the whole point moves for a unit step of the held coordinate.
    let mut tangent = Vector::zeros(start.len());
    tangent[place] = direction;
    let mut step = FIRST_STEP;
    for _ in 0..MOST_STEPS {
        let next = maximize_holding(&mut &*space, &here.point.plus(step, &tangent), place)?;
        if next.value < best.value - CLEAR_FALL {
            return Some(Path { best, falls: true });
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
    Some(Path { best, falls: false })
}
