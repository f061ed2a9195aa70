//! One transition of the no-U-turn sampler (Hoffman and Gelman 2014), with the draw chosen by its
//! weight (Betancourt 2017). The metric is the identity, since the target has been whitened.
//!
//! A step that loses too much energy is taken again in smaller parts (Bou-Rabee, Carpenter, Kleppe
//! and Liu 2025). One step size then serves the wide and the narrow parts of a posterior alike.

use super::Target;
use crate::numeric::random::Stream;
use crate::numeric::simd::{self, LANES};
use crate::numeric::watch::checkpoint;
use std::rc::Rc;

/// A trajectory whose energy has risen by more than this has diverged.
const DIVERGENT: f64 = 1000.0;
/// A step that changes the energy by more than this is refined.
const TOLERANCE: f64 = 2.0;

#[derive(Clone, Copy)]
pub(crate) struct Rules {
    /// A trajectory has at most 2 to this power steps.
    pub most_doublings: u32,
    /// How often a step may be halved. With none, this is the usual sampler.
    pub most_halvings: u32,
}

/// What happened in one transition.
#[derive(Clone, Default)]
pub(crate) struct Transition {
    pub doublings: u32,
    pub gradients: u32,
    /// The mean Metropolis probability of the trajectory's points. A refined step counts as refused.
    pub acceptance: f64,
    pub energy: f64,
    pub ln_density: f64,
    pub has_diverged: bool,
    /// Whether the trajectory was cut off before it turned.
    pub is_cut_short: bool,
    /// The point at which it diverged, if that point was impossible.
    pub impossible: Option<Vec<f64>>,
}

#[derive(Clone)]
struct Point {
    position: Vec<f64>,
    momentum: Vec<f64>,
    gradient: Vec<f64>,
    ln_density: f64,
    energy: f64,
}

/// A stretch of a trajectory, with its ends in the order in which they were reached.
struct Stretch {
    first: Rc<Point>,
    last: Rc<Point>,
    draw: Rc<Point>,
    weight: f64,
}

pub(crate) struct Nuts<T> {
    pub target: T,
    dimension: usize,
    current: Rc<Point>,
    /// Every point ever made. One that nothing else holds is used again.
    pool: Vec<Rc<Point>>,
    spare: [Point; 2],
    rules: Rules,
    record: Transition,
    steps: u32,
}

impl Point {
    /// Becomes the point that one leapfrog step reaches from `from`.
    fn leap(&mut self, from: &Self, step: f64, target: &mut impl Target) {
        simd::widest(
            #[inline(always)]
            || {
                let new = self.position.iter_mut().zip(&mut self.momentum);
                let old = from.position.iter().zip(&from.momentum).zip(&from.gradient);
                for ((position, momentum), ((at, moving), slope)) in new.zip(old) {
                    *momentum = moving + 0.5 * step * slope;
                    *position = at + step * *momentum;
                }
            },
        );
        self.ln_density = target.ln_density(&self.position, &mut self.gradient);
        let kinetic = simd::widest(
            #[inline(always)]
            || {
                for (momentum, slope) in self.momentum.iter_mut().zip(&self.gradient) {
                    *momentum += 0.5 * step * slope;
                }
                0.5 * simd::dot(&self.momentum, &self.momentum)
            },
        );
        self.energy = kinetic - self.ln_density;
    }
}

/// Whether going on in this direction would bring two points of a trajectory closer together.
fn has_turned(from: &Point, to: &Point, direction: f64) -> bool {
    let [at_start, at_end] = simd::widest(
        #[inline(always)]
        || {
            let lists = [&from.position, &to.position, &from.momentum, &to.momentum];
            let [a, b, p, q] = lists.map(|list| list.as_chunks::<LANES>().0);
            let mut sums = [[0.0; LANES]; 2];
            for ((a, b), (p, q)) in a.iter().zip(b).zip(p.iter().zip(q)) {
                for lane in 0..LANES {
                    sums[0][lane] += (b[lane] - a[lane]) * p[lane];
                    sums[1][lane] += (b[lane] - a[lane]) * q[lane];
                }
            }
            sums.map(simd::total)
        },
    );
    direction * at_start < 0.0 || direction * at_end < 0.0
}

/// The same for two stretches that meet. The checks across the join catch a trajectory that has gone
/// all the way round.
fn have_turned(near: &Stretch, far: &Stretch, direction: f64) -> bool {
    has_turned(&near.first, &far.last, direction)
        || (!Rc::ptr_eq(&far.first, &far.last)
            && (has_turned(&near.first, &far.first, direction)
                || has_turned(&near.last, &far.last, direction)))
}

impl<T: Target> Nuts<T> {
    /// Positions are padded with zeros to whole vectors. The target leaves the padding alone.
    pub fn at_origin(mut target: T, dimension: usize, rules: Rules) -> Self {
        let zeros = vec![0.0; dimension.next_multiple_of(LANES)];
        let mut start = Point {
            position: zeros.clone(),
            momentum: zeros.clone(),
            gradient: zeros,
            ln_density: 0.0,
            energy: 0.0,
        };
        start.ln_density = target.ln_density(&start.position, &mut start.gradient);
        Self {
            target,
            dimension,
            spare: [start.clone(), start.clone()],
            current: Rc::new(start),
            pool: Vec::new(),
            rules,
            record: Transition::default(),
            steps: 0,
        }
    }

    pub fn position(&self) -> &[f64] {
        &self.current.position[..self.dimension]
    }

    fn unused_point(&mut self) -> Rc<Point> {
        match self
            .pool
            .iter()
            .position(|point| Rc::strong_count(point) == 1)
        {
            Some(place) => self.pool.swap_remove(place),
            None => Rc::new(self.spare[0].clone()),
        }
    }

    fn draw_momentum(&mut self, stream: &mut Stream) {
        self.pool.retain(|point| !Rc::ptr_eq(point, &self.current));
        let start = Rc::make_mut(&mut self.current);
        start.momentum[..self.dimension].fill_with(|| stream.normal());
        start.energy = 0.5 * simd::dot(&start.momentum, &start.momentum) - start.ln_density;
        self.pool.push(self.current.clone());
    }

    /// A step size at which one step from here is accepted about half the time.
    pub fn rough_step(&mut self, guess: f64, stream: &mut Stream) -> f64 {
        const MOST_TRIES: usize = 200;
        self.draw_momentum(stream);
        let mut is_small = |step: f64| {
            self.spare[0].leap(&self.current, step, &mut self.target);
            (self.spare[0].energy - self.current.energy).abs() < std::f64::consts::LN_2
        };
        let (mut step, was_small) = (guess, is_small(guess));
        for _ in 0..MOST_TRIES {
            let next = if was_small { 2.0 * step } else { 0.5 * step };
            if is_small(next) != was_small {
                return step.min(next);
            }
            step = next;
        }
        guess
    }

    /// Crosses one step in 2^`halvings` parts, and gives whether the energy held. The end is left
    /// in the first spare point.
    fn holds_in_parts(&mut self, from: &Point, step: f64, halvings: u32) -> bool {
        let parts = 1_u32 << halvings;
        for part in 0..parts {
            self.spare.swap(0, 1);
            let [next, last] = &mut self.spare;
            let last = if part == 0 { from } else { last };
            next.leap(last, step / f64::from(parts), &mut self.target);
            self.record.gradients += 1;
            if !next.energy.is_finite() {
                return false;
            }
        }
        (self.spare[0].energy - from.energy).abs() <= TOLERANCE
    }

    /// The next point of the trajectory, or `None` if the trajectory must end before it.
    fn step(&mut self, from: &Point, step: f64) -> Option<Rc<Point>> {
        checkpoint();
        self.steps += 1;
        let holds = self.holds_in_parts(from, step, 0);
        let is_plain = holds || self.rules.most_halvings == 0;
        let halvings = match is_plain {
            true => Some(0),
            false => (1..=self.rules.most_halvings).find(|&n| self.holds_in_parts(from, step, n)),
        };
        let rise = self.spare[0].energy - self.current.energy;
        let Some(halvings) = halvings.filter(|_| rise.is_finite() && rise < DIVERGENT) else {
            let end = &self.spare[0];
            self.record.has_diverged = true;
            self.record.impossible = (!end.ln_density.is_finite()).then(|| end.position.clone());
            return None;
        };
        if is_plain {
            self.record.acceptance += simd::exp((-rise).min(0.0));
        }
        let mut next = self.unused_point();
        std::mem::swap(Rc::make_mut(&mut next), &mut self.spare[0]);
        self.pool.push(next.clone());
        // The chain is reversible only if the way back would be cut into the same parts.
        let is_reversible = !(0..halvings).any(|fewer| self.holds_in_parts(&next, -step, fewer));
        is_reversible.then_some(next)
    }

    /// The next 2^`depth` points, or `None` if they hold a turn or a divergence.
    fn stretch(
        &mut self,
        from: &Point,
        step: f64,
        depth: u32,
        stream: &mut Stream,
    ) -> Option<Stretch> {
        /// Early in the warm-up the energy may fall so far that a weight would overflow.
        const LARGEST_LOG: f64 = 600.0;
        if depth == 0 {
            let point = self.step(from, step)?;
            return Some(Stretch {
                weight: simd::exp((self.current.energy - point.energy).min(LARGEST_LOG)),
                first: point.clone(),
                last: point.clone(),
                draw: point,
            });
        }
        let near = self.stretch(from, step, depth - 1, stream)?;
        let far = self.stretch(&near.last, step, depth - 1, stream)?;
        if have_turned(&near, &far, step) {
            return None;
        }
        let weight = near.weight + far.weight;
        let takes_far = stream.uniform() * weight < far.weight;
        Some(Stretch {
            first: near.first,
            last: far.last,
            draw: if takes_far { far.draw } else { near.draw },
            weight,
        })
    }

    pub fn transition(&mut self, step_size: f64, stream: &mut Stream) -> Transition {
        self.draw_momentum(stream);
        self.steps = 0;
        let mut whole = Stretch {
            first: self.current.clone(),
            last: self.current.clone(),
            draw: self.current.clone(),
            weight: 1.0,
        };
        let mut step = step_size;
        loop {
            if self.record.doublings == self.rules.most_doublings {
                self.record.is_cut_short = true;
                break;
            }
            if stream.uniform() < 0.5 {
                step = -step;
                std::mem::swap(&mut whole.first, &mut whole.last);
            }
            let Some(far) = self.stretch(&whole.last, step, self.record.doublings, stream) else {
                break;
            };
            self.record.doublings += 1;
            let is_done = have_turned(&whole, &far, step);
            // The new half is favoured, which moves the draw further from the start.
            if stream.uniform() * whole.weight < far.weight {
                whole.draw = far.draw;
            }
            whole.last = far.last;
            whole.weight += far.weight;
            if is_done {
                break;
            }
        }
        self.current = whole.draw;
        let record = std::mem::take(&mut self.record);
        Transition {
            acceptance: record.acceptance / f64::from(self.steps),
            energy: self.current.energy,
            ln_density: self.current.ln_density,
            ..record
        }
    }
}
