//! Newton's method for a log-likelihood or log posterior.
//!
//! Where the function has derivatives and is concave, plain Newton steps reach the peak. Otherwise a
//! careful climb takes over. It works along the principal axes of the last curvature, each scaled to
//! one standard deviation, so that one step size suits every unit, sample size and correlation.

use super::linalg::{Matrix, Vector};
use super::quadratic::Quadratic;
use super::watch::checkpoint;

/// The longest axis, and the longest single move, in the caller's coordinates.
const LONGEST_AXIS: f64 = 10.0;
pub const LONGEST_MOVE: f64 = 2.0;
/// A standard deviation past this means that the function is flat.
const FLAT: f64 = 2000.0;
/// The search ends when a Newton step promises less than this.
const LEAST_GAIN: f64 = 1e-11;
const NEWTON_STEPS: usize = 40;
const CAREFUL_STEPS: usize = 500;
/// How many careful steps may fail to rise before the search is given up.
const MOST_STALLS: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Maximum,
    /// The function levels off or keeps rising along some direction.
    Unbounded,
}

#[derive(Clone)]
pub struct Optimum {
    pub outcome: Ending,
    pub point: Vector,
    pub value: f64,
    /// At a maximum, columns c with Σ c cᵀ equal to the inverse of the negative Hessian.
    pub factor: Matrix,
}

impl Optimum {
    pub fn is_maximum(&self) -> bool {
        self.outcome == Ending::Maximum
    }
}

/// A function to maximise. A closure is one that has no derivatives.
pub trait Objective {
    fn value(&mut self, at: &[f64]) -> f64;

    /// The derivatives, if they are known and finite.
    fn quadratic(&mut self, _at: &[f64]) -> Option<Quadratic> {
        None
    }
}

impl<F: FnMut(&[f64]) -> f64> Objective for F {
    fn value(&mut self, at: &[f64]) -> f64 {
        self(at)
    }
}

/// The rounding error of a log-likelihood of this size.
fn noise(value: f64) -> f64 {
    f64::EPSILON * (value.abs() + 100.0)
}

/// The derivatives along `axes`, which should be about one standard deviation long.
pub fn differentiate(f: &mut dyn Objective, at: &Vector, axes: &Matrix) -> Option<Quadratic> {
    if let Some(exact) = f.quadratic(at) {
        return Some(exact.along(axes));
    }
    let value = f.value(at);
    let step = (4.0 * noise(value).powf(0.25)).min(0.5);
    let steps: Vector = axes.iter().map(|_| step).collect();
    let mut moved = |distances: &[f64]| f.value(&at.plus(1.0, &axes.combine(distances)));
    Some(Quadratic::by_differences(&mut moved, value, &steps)).filter(Quadratic::is_finite)
}

/// Climbs from `start` to a local maximum. `None` if the function is not finite at the start.
pub fn maximize(f: &mut dyn Objective, mut start: Vector) -> Option<Optimum> {
    newton(f, &mut start).or_else(|| climb_carefully(f, start))
}

/// Plain Newton steps. If they do not reach a clear peak, `point` is left at the best found.
fn newton(f: &mut dyn Objective, point: &mut Vector) -> Option<Optimum> {
    let mut here = f.quadratic(point)?;
    for _ in 0..NEWTON_STEPS {
        checkpoint();
        let factor = here.curvature.inverse_factor()?;
        if factor.iter().any(|column| column.largest() > 0.1 * FLAT) {
            return None;
        }
        let step = factor.combine(&factor.dots(&here.gradient));
        let gain = here.gradient.dot(&step);
        let rounding = 10.0 * noise(here.value);
        if gain < LEAST_GAIN + rounding {
            return Some(Optimum {
                outcome: Ending::Maximum,
                point: point.plus(1.0, &step),
                value: here.value + 0.5 * gain,
                factor,
            });
        }
        let longest = (LONGEST_MOVE / step.largest()).min(1.0);
        let floor = here.value - rounding;
        let mut shares = [1.0, 0.5, 0.2, 0.05].into_iter();
        here = loop {
            let next = point.plus(shares.next()? * longest, &step);
            if let Some(there) = f.quadratic(&next)
                && there.value > floor
            {
                *point = next;
                break there;
            }
        };
    }
    None
}

/// What the derivatives at one point say to do next.
struct Step {
    step: Vector,
    /// The rise that the slope promises over that step.
    gain: f64,
    /// The axes for the next derivatives.
    axes: Matrix,
    factor: Matrix,
    /// Whether the axes that were used had about the right lengths.
    settled: bool,
    flat: bool,
    /// Whether the function curves upwards along some axis.
    saddle: bool,
}

impl Step {
    fn new(local: &Quadratic, axes: &Matrix) -> Self {
        let eigen = local.curvature.eigen();
        let mut plan = Self {
            step: Vector::zeros(axes.len()),
            gain: 0.0,
            axes: Matrix::default(),
            factor: Matrix::default(),
            settled: true,
            flat: false,
            saddle: false,
        };
        for (rotation, &curvature) in eigen.vectors.iter().zip(eigen.values.iter()) {
            let direction = axes.combine(rotation);
            let length = direction.largest();
            let slope = local.gradient.dot(rotation);
            let sd = 1.0 / curvature.abs().max(1e-300).sqrt();
            let stretch = sd.min(LONGEST_AXIS / length).min(100.0);
            // Where the function curves upwards, move at least one standard deviation.
            let wanted = (slope.abs() * sd * sd).max(if curvature > 0.0 { 0.0 } else { sd });
            let distance = wanted.min(LONGEST_MOVE / length);
            let flat = sd * length > FLAT;
            plan.step.add(distance.copysign(slope), &direction);
            plan.gain += distance * slope.abs();
            plan.axes.push(direction.times(stretch));
            plan.factor.push(direction.times(sd));
            plan.flat |= flat;
            plan.saddle |= curvature < 0.0 && !flat;
            plan.settled &= (0.5..2.0).contains(&stretch) && (curvature > 0.0 || flat);
        }
        plan
    }
}

fn climb_carefully(f: &mut dyn Objective, start: Vector) -> Option<Optimum> {
    let mut best = Optimum {
        outcome: Ending::Unbounded,
        value: Some(f.value(&start)).filter(|value| value.is_finite())?,
        factor: Matrix::diagonal(start.len(), 0.1),
        point: start,
    };
    let mut stalls = 0;
    for _ in 0..CAREFUL_STEPS {
        checkpoint();
        if stalls > MOST_STALLS {
            break;
        }
        let Some(local) = differentiate(f, &best.point, &best.factor) else {
            best.factor = best.factor.iter().map(|axis| axis.times(0.03)).collect();
            stalls += 1;
            continue;
        };
        let plan = Step::new(&local, &best.factor);
        if plan.flat && plan.settled && plan.gain < 1e-6 {
            return Some(Optimum {
                factor: plan.factor,
                ..best
            });
        }
        let noise = noise(best.value);
        // On a root axis the slope at zero vanishes by symmetry, even where the function curves upwards.
        let converged = plan.gain < LEAST_GAIN + 10.0 * noise && !plan.saddle;
        if converged || !search_line(f, &mut best, &plan) {
            if plan.settled && plan.gain < 1e-5 + 1e4 * noise {
                best.outcome = Ending::Maximum;
                best.factor = plan.factor;
                sharpen(f, &mut best);
                break;
            }
            stalls += 1;
        }
        best.factor = plan.axes;
    }
    Some(best)
}

/// Moves along the step, halving it until the value rises, or doubling it while that pays.
/// It says whether the value rose.
fn search_line(f: &mut dyn Objective, best: &mut Optimum, plan: &Step) -> bool {
    let from = best.point.clone();
    let least_rise = noise(best.value);
    let mut try_share = |share: f64, margin: f64| {
        let point = from.plus(share, &plan.step);
        let value = f.value(&point);
        let rises = value.is_finite() && value > best.value + margin;
        if rises {
            best.point = point;
            best.value = value;
        }
        rises
    };
    if !try_share(1.0, 0.0) {
        let shares = (1..30).map(|halvings| 0.5_f64.powi(halvings));
        return shares
            .take_while(|share| plan.saddle || share * plan.gain > least_rise)
            .any(|share| try_share(share, 0.0));
    }
    let is_far = plan.gain > 2.0;
    let mut share = 2.0;
    while is_far && share < 4000.0 && try_share(share, 0.5) {
        share *= 2.0;
    }
    true
}

/// The rise that is left is below rounding, but a Newton step from finer differences still improves
/// the point.
fn sharpen(f: &mut dyn Objective, peak: &mut Optimum) {
    let noise = noise(peak.value);
    let h = (2.0 * noise.cbrt()).min(0.5);
    let slope = |axis: &Vector| {
        (f.value(&peak.point.plus(h, axis)) - f.value(&peak.point.plus(-h, axis))) / (2.0 * h)
    };
    let slopes: Vector = peak.factor.iter().map(slope).collect();
    let point = peak.point.plus(1.0, &peak.factor.combine(&slopes));
    let value = f.value(&point);
    if value >= peak.value - 1e-9 - 100.0 * noise {
        peak.point = point;
        peak.value = value;
    }
}

/// Climbs from `start`, or from the nearest point along one axis at which the function is finite.
pub fn maximize_near(f: &mut dyn Objective, start: Vector) -> Option<Optimum> {
    maximize(f, start.clone()).or_else(|| {
        let shifts = (0..9).flat_map(|i| [2.0_f64.powi(i), -(2.0_f64.powi(i))]);
        let axes = Matrix::diagonal(start.len(), 1.0);
        let mut moved = shifts.flat_map(|shift| axes.iter().map(move |axis| (shift, axis)));
        moved.find_map(|(shift, axis)| maximize(f, start.plus(shift, axis)))
    })
}

/// The highest point near `start` with one coordinate held where it is there.
pub fn maximize_holding(f: &mut dyn Objective, start: &Vector, place: usize) -> Option<Optimum> {
    struct Held<'a> {
        whole: &'a mut dyn Objective,
        place: usize,
        value: f64,
    }

    impl Objective for Held<'_> {
        fn value(&mut self, rest: &[f64]) -> f64 {
            self.whole
                .value(&Vector::inserted(rest, self.place, self.value))
        }

        fn quadratic(&mut self, rest: &[f64]) -> Option<Quadratic> {
            let all = self
                .whole
                .quadratic(&Vector::inserted(rest, self.place, self.value))?;
            let kept = (0..=rest.len()).filter(|&i| i != self.place);
            Some(Quadratic {
                value: all.value,
                gradient: all.gradient.without(self.place),
                curvature: kept.map(|i| all.curvature[i].without(self.place)).collect(),
            })
        }
    }

    let value = start[place];
    let best = maximize_near(
        &mut Held {
            whole: f,
            place,
            value,
        },
        start.without(place),
    )?;
    Some(Optimum {
        point: Vector::inserted(&best.point, place, value),
        ..best
    })
}
