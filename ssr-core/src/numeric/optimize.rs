//! Newton's method for a log-likelihood or log posterior that comes without derivatives.
//!
//! Differences are taken along the principal axes of the last curvature, each scaled to one
//! standard deviation. One step size then suits every unit, sample size and correlation.

use super::linalg::{Matrix, Vector};

/// The longest axis, and the longest single move, in the caller's coordinates.
const LONGEST_AXIS: f64 = 10.0;
const LONGEST_MOVE: f64 = 2.0;
/// A standard deviation past this means that the function is flat.
const FLAT: f64 = 2000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Maximum,
    /// The function levels off or keeps rising along some direction.
    Unbounded,
}

#[derive(Clone, Copy)]
pub struct Optimum {
    pub outcome: Outcome,
    pub point: Vector,
    pub value: f64,
    /// At a maximum, columns c with Σ c cᵀ equal to the inverse of the negative Hessian.
    pub root: Matrix,
}

type Objective<'a> = &'a mut dyn FnMut(&[f64]) -> f64;

/// The gradient and the negative Hessian along `axes`, or `None` if a value is not finite.
fn differentiate(
    f: Objective,
    at: Vector,
    value: f64,
    axes: &Matrix,
    h: f64,
) -> Option<(Vector, Matrix)> {
    let mut gradient = Vector::default();
    let mut curvature = Matrix::diagonal(at.len(), 0.0);
    for i in 0..at.len() {
        let (up, down) = (f(&at.plus(h, &axes[i])), f(&at.plus(-h, &axes[i])));
        gradient.push((up - down) / (2.0 * h));
        curvature[i][i] = (2.0 * value - up - down) / (h * h);
        for j in 0..i {
            let both = axes[i].plus(1.0, &axes[j]);
            let along = (2.0 * value - f(&at.plus(h, &both)) - f(&at.plus(-h, &both))) / (h * h);
            curvature[i][j] = 0.5 * (along - curvature[i][i] - curvature[j][j]);
            curvature[j][i] = curvature[i][j];
        }
    }
    curvature
        .iter()
        .all(|c| c.iter().all(|x| x.is_finite()))
        .then_some((gradient, curvature))
}

/// Moves along `step`, halving it until the value rises and doubling it while that pays.
fn climb(
    f: Objective,
    from: Vector,
    value: f64,
    step: &Vector,
    far: bool,
) -> Option<(Vector, f64)> {
    let mut at = |share: f64| {
        let point = from.plus(share, step);
        (
            point,
            Some(f(&point))
                .filter(|v| v.is_finite())
                .unwrap_or(f64::NEG_INFINITY),
        )
    };
    let mut best = at(1.0);
    if best.1 <= value {
        return (1..30)
            .map(|halvings| at(0.5_f64.powi(halvings)))
            .find(|next| next.1 > value);
    }
    for doublings in 1..if far { 12 } else { 0 } {
        let next = at(2.0_f64.powi(doublings));
        if next.1 <= best.1 + 0.5 {
            break;
        }
        best = next;
    }
    Some(best)
}

/// Climbs from `start` to a local maximum. `None` if the function is not finite at the start.
pub fn maximize(f: Objective, start: Vector) -> Option<Optimum> {
    let size = start.len();
    let (mut point, mut value) = (start, Some(f(&start)).filter(|v| v.is_finite())?);
    let mut axes = Matrix::diagonal(size, 0.1);
    let mut stalls = 0;
    for _ in 0..500 {
        super::watch::checkpoint();
        let noise = f64::EPSILON * (value.abs() + 100.0);
        let h = (4.0 * noise.powf(0.25)).min(0.5);
        let Some((gradient, curvature)) = differentiate(f, point, value, &axes, h) else {
            axes.iter_mut().for_each(|axis| *axis = axis.times(0.03));
            stalls += 1;
            if stalls > 8 {
                break;
            }
            continue;
        };
        let (bends, rotation) = curvature.eigen();
        let (old, mut root) = (axes, Matrix::default());
        let (mut step, mut gain) = (Vector::zeros(size), 0.0);
        let (mut settled, mut flat, mut saddle) = (true, false, false);
        for k in 0..size {
            let direction = old.combine(&rotation[k]);
            let (slope, bend, length) = (gradient.dot(&rotation[k]), bends[k], direction.largest());
            let sd = 1.0 / bend.abs().max(1e-300).sqrt();
            let stretch = sd.min(LONGEST_AXIS / length).min(100.0);
            // Where the function curves upwards, move at least one standard deviation.
            let wanted = (slope.abs() * sd * sd).max(if bend > 0.0 { 0.0 } else { sd });
            let distance = wanted.min(LONGEST_MOVE / length);
            step = step.plus(distance.copysign(slope), &direction);
            gain += distance * slope.abs();
            axes[k] = direction.times(stretch);
            root.push(direction.times(sd));
            flat |= sd * length > FLAT;
            saddle |= bend < 0.0 && sd * length <= FLAT;
            settled &= (0.5..2.0).contains(&stretch) && (bend > 0.0 || sd * length > FLAT);
        }
        let mut done = Optimum {
            outcome: Outcome::Maximum,
            point,
            value,
            root,
        };
        if flat && settled && gain < 1e-6 {
            return Some(Optimum {
                outcome: Outcome::Unbounded,
                ..done
            });
        }
        // On a root axis the slope at zero vanishes by symmetry, even where the function curves upwards.
        let converged = gain < 1e-11 + 10.0 * noise && !saddle;
        let next = if converged {
            None
        } else {
            climb(f, point, value, &step, gain > 2.0)
        };
        if let Some(next) = next {
            (point, value) = next;
        } else if settled && gain < 1e-5 + 1e4 * noise {
            // The rise that is left is below rounding, but a Newton step from finer differences still sharpens the point.
            let fine = (2.0 * noise.cbrt()).min(h);
            let slope = |axis: &Vector| {
                (f(&point.plus(fine, axis)) - f(&point.plus(-fine, axis))) / (2.0 * fine)
            };
            let step = root.combine(&root.iter().map(slope).collect::<Vector>());
            let last = f(&point.plus(1.0, &step));
            if last >= value - 1e-9 - 100.0 * noise {
                (done.point, done.value) = (point.plus(1.0, &step), last);
            }
            return Some(done);
        } else {
            stalls += 1;
            if stalls > 12 {
                break;
            }
        }
    }
    Some(Optimum {
        outcome: Outcome::Unbounded,
        point,
        value,
        root: axes,
    })
}
