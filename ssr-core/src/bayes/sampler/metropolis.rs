//! Self-tuning Metropolis-Hastings on all coordinates at once.
//!
//! Each iteration tries a jump drawn from a Student-t fit to the posterior, which forgets the past
//! when the fit is good. A random-walk step keeps the chain moving where the fit is poor: it follows
//! every jump if few are accepted, and otherwise only now and then. Tuning ends with the burn-in.
//!
//! Where the fit is good, a jump also leans away from the state. That is a preconditioned Crank-Nicolson
//! step with a negative correlation, which leaves the Student-t unchanged and makes averages settle sooner.

use super::mcmc::Mcmc;
use crate::numeric::linalg::{Matrix, Vector};
use crate::numeric::optimize::Optimum;
use crate::numeric::random::Stream;
use crate::numeric::special::ln_gamma;
use crate::numeric::watch::Task;

/// The degrees of freedom of a jump. They are even, so its chi-square is a sum of exponentials.
const DEGREES: f64 = 6.0;
/// Near the best rate for a random walk in a few dimensions (Gelman, Roberts and Gilks 1996).
const TARGET_ACCEPTANCE: f64 = 0.3;
/// The best stride for a normal posterior, times the root of the dimension (the same source).
const FIRST_STRIDE: f64 = 2.38;
/// If more jumps than this are accepted, a random-walk step follows only one in `RARELY`.
const GOOD_FIT: f64 = 0.6;
const RARELY: usize = 16;
/// It follows one in this many if the posterior may have an arm, which only the random walk explores.
/// Rarer steps would save little more time, and would cost draws in the tails.
const WITH_ARMS: usize = 2;
/// The correlation between the state and a jump, where the fit is good.
const OVER_RELAXATION: f64 = -0.3;

/// A posterior as a chain sees it.
pub(crate) trait Walk {
    /// The log density at a proposal, up to a constant.
    fn propose(&mut self, u: &[f64]) -> f64;

    /// Makes the last proposal the chain's state.
    fn accept(&mut self) {}

    /// Updates whatever the chain holds besides its coordinates, and gives the new log density.
    fn refresh(&mut self, _stream: &mut Stream) -> Option<f64> {
        None
    }

    /// How many iterations make one of those that the settings count.
    fn effort(&self) -> usize {
        1
    }

    /// Whether the posterior may have an arm that jumps would miss, however many of them are accepted.
    fn may_have_arms(&self) -> bool {
        false
    }

    /// Records the state as a draw.
    fn keep(&mut self, u: &[f64], stream: &mut Stream);
}

/// An ellipsoid with orthogonal axes, each one standard deviation long.
pub(crate) struct Shape {
    centre: Vector,
    axes: Matrix,
    /// Each axis over its squared length.
    duals: Matrix,
}

impl Shape {
    /// From columns c with Σ c cᵀ equal to the covariance.
    fn new(centre: Vector, columns: impl Iterator<Item = Vector>) -> Self {
        let mut covariance = Matrix::diagonal(centre.len(), 0.0);
        columns.for_each(|column| covariance.add_outer(1.0, &column, &column));
        let eigen = covariance.eigen();
        let scaled = |power: f64| {
            let pairs = eigen.vectors.iter().zip(eigen.values.iter());
            pairs
                .map(|(direction, variance)| direction.times(variance.max(1e-30).powf(power)))
                .collect()
        };
        Self {
            centre,
            axes: scaled(0.5),
            duals: scaled(-0.5),
        }
    }

    fn at_mode(mode: &Optimum) -> Self {
        /// An axis longer than this runs along a ridge, whose true length the curvature cannot tell.
        const LONGEST: f64 = 3.0;
        Self::new(
            mode.point.clone(),
            mode.factor
                .iter()
                .map(|column| column.times((LONGEST / column.largest()).min(1.0))),
        )
    }

    /// The shape of these points, pulled towards the present one. More dimensions need more points.
    fn refitted(&self, points: &[Vector]) -> Self {
        let size = self.centre.len();
        let pull = 10.0_f64.max(3.0 * (size * size) as f64);
        let total = points.len() as f64 + pull;
        let mut centre = self.centre.times(pull / total);
        points
            .iter()
            .for_each(|point| centre.add(1.0 / total, point));
        let seen = points
            .iter()
            .map(|point| point.plus(-1.0, &centre).times(total.powf(-0.5)));
        let before = self
            .axes
            .iter()
            .map(|axis| axis.times((pull / total).sqrt()));
        Self::new(centre.clone(), seen.chain(before))
    }

    /// Writes `from` plus normal noise of this many standard deviations, and gives the noise's squared length.
    #[inline]
    fn scatter(&self, from: &[f64], spread: f64, stream: &mut Stream, out: &mut Vector) -> f64 {
        out.copy_from_slice(from);
        let mut square = 0.0;
        for axis in self.axes.iter() {
            let distance = spread * stream.normal();
            out.add(distance, axis);
            square += distance * distance;
        }
        square
    }

    /// Writes a jump, and gives its log density up to a constant.
    #[inline]
    pub fn jump(&self, stream: &mut Stream, out: &mut Vector) -> f64 {
        let chi_square: f64 = (0..DEGREES as usize / 2)
            .map(|_| 2.0 * stream.exponential())
            .sum();
        self.log_jump_density(self.scatter(
            &self.centre,
            (DEGREES / chi_square).sqrt(),
            stream,
            out,
        ))
    }

    fn log_jump_density(&self, square: f64) -> f64 {
        -0.5 * (DEGREES + self.centre.len() as f64) * (1.0 + square / DEGREES).ln()
    }

    /// A point's distance from the centre along each axis, in standard deviations.
    fn whitened(&self, u: &Vector) -> Vector {
        self.duals.dots(&u.plus(-1.0, &self.centre))
    }

    /// Writes a jump that has a correlation with the state, both whitened and as it is.
    ///
    /// A Student-t is a normal whose variance is inverse-gamma. That variance is drawn given the state.
    #[inline]
    fn leaning_jump(
        &self,
        from: &[f64],
        stream: &mut Stream,
        whitened: &mut Vector,
        out: &mut Vector,
    ) {
        let degrees = DEGREES as usize + from.len();
        let mut chi_square: f64 = (0..degrees / 2).map(|_| 2.0 * stream.exponential()).sum();
        if degrees % 2 == 1 {
            chi_square += stream.normal().powi(2);
        }
        let variance = (DEGREES + from.iter().map(|w| w * w).sum::<f64>()) / chi_square;
        let sd = ((1.0 - OVER_RELAXATION * OVER_RELAXATION) * variance).sqrt();
        out.copy_from_slice(&self.centre);
        for ((distance, before), axis) in whitened.iter_mut().zip(from).zip(self.axes.iter()) {
            *distance = OVER_RELAXATION * before + sd * stream.normal();
            out.add(*distance, axis);
        }
    }

    /// The constant that those log densities leave out.
    pub fn log_constant(&self) -> f64 {
        let size = self.centre.len() as f64;
        let volume: f64 = self.axes.iter().map(|axis| 0.5 * axis.dot(axis).ln()).sum();
        ln_gamma(0.5 * (DEGREES + size))
            - ln_gamma(0.5 * DEGREES)
            - 0.5 * size * (DEGREES * std::f64::consts::PI).ln()
            - volume
    }
}

/// A point about two standard deviations from the mode, so that chains which agree prove something.
pub(crate) fn dispersed_start(
    log_density: &mut dyn FnMut(&[f64]) -> f64,
    mode: &Optimum,
    stream: &mut Stream,
) -> Vector {
    let mut noise = Vector::zeros(mode.point.len());
    Shape::at_mode(mode).scatter(&noise.clone(), 1.0, stream, &mut noise);
    let mut tries = (0..30).map(|halvings| mode.point.plus(2.0 * 0.5_f64.powi(halvings), &noise));
    tries
        .find(|u| log_density(u) > mode.value - 25.0)
        .unwrap_or_else(|| mode.point.clone())
}

pub(crate) struct Chain<'a> {
    walk: &'a mut dyn Walk,
    stream: &'a mut Stream,
    pub shape: Shape,
    stride: f64,
    effort: usize,
    /// A random-walk step follows one jump in this many.
    period: usize,
    state: Vector,
    proposal: Vector,
    log_density: f64,
    /// The state and the last jump along the shape's axes. They are kept up only while jumps lean.
    whitened: [Vector; 2],
    /// The log of the Student-t's density at the state.
    log_jump: f64,
}

impl<'a> Chain<'a> {
    /// A chain that has been through its burn-in.
    pub fn tuned(
        walk: &'a mut dyn Walk,
        mode: &Optimum,
        burn_in: usize,
        stream: &'a mut Stream,
        task: &Task,
    ) -> Self {
        let state = dispersed_start(&mut |u| walk.propose(u), mode, stream);
        let log_density = walk.propose(&state);
        walk.accept();
        let shape = Shape::at_mode(mode);
        let mut chain = Self {
            effort: walk.effort(),
            walk,
            stream,
            stride: FIRST_STRIDE / (state.len() as f64).sqrt(),
            period: 1,
            whitened: [state.clone(), state.clone()],
            log_jump: 0.0,
            shape,
            proposal: state.clone(),
            state,
            log_density,
        };
        chain.locate();
        chain.tune(burn_in, task);
        chain
    }

    /// Finds where the state lies in the shape.
    fn locate(&mut self) {
        let whitened = self.shape.whitened(&self.state);
        self.log_jump = self.shape.log_jump_density(whitened.dot(&whitened));
        self.whitened[0] = whitened;
    }

    fn tune(&mut self, burn_in: usize, task: &Task) {
        let mut history = Vec::new();
        // A running mean of the jumps accepted, over about the last hundred.
        let mut fit = 0.5;
        let mut steps = 0.0_f64;
        let period_of_good_fit = match (self.effort, self.walk.may_have_arms()) {
            (1, false) => RARELY,
            (1, true) => WITH_ARMS,
            _ => 1,
        };
        for iteration in 1..=burn_in {
            task.tick(iteration);
            fit += 0.01 * (f64::from(self.jump()) - fit);
            let period = if fit > GOOD_FIT {
                period_of_good_fit
            } else {
                1
            };
            if period != self.period {
                self.period = period;
                self.locate();
            }
            if iteration % self.period == 0 {
                steps += 1.0;
                self.stride *=
                    ((f64::from(self.step()) - TARGET_ACCEPTANCE) / (steps + 10.0).sqrt()).exp();
            }
            if iteration > burn_in / 10 && iteration % (1 + burn_in / 20_000) == 0 {
                history.push(self.state.clone());
            }
            if history.len() >= 50 && [burn_in / 4, burn_in / 2, burn_in].contains(&iteration) {
                self.shape = self.shape.refitted(&history);
                self.locate();
            }
        }
    }

    /// Moves to the proposal with Metropolis and Hastings's probability, and says whether it did.
    #[inline]
    fn decide(&mut self, log_correction: f64) -> bool {
        let there = self.walk.propose(&self.proposal);
        let accepted = self
            .stream
            .accepts(there - self.log_density + log_correction);
        if accepted {
            self.walk.accept();
            self.state.copy_from_slice(&self.proposal);
            self.log_density = there;
        }
        accepted
    }

    fn jump(&mut self) -> bool {
        if let Some(log_density) = self.walk.refresh(self.stream) {
            self.log_density = log_density;
        }
        if self.period == 1 {
            let log_jump = self.shape.jump(self.stream, &mut self.proposal);
            let accepted = self.decide(self.log_jump - log_jump);
            if accepted {
                self.log_jump = log_jump;
            }
            return accepted;
        }
        let [here, there] = &mut self.whitened;
        self.shape
            .leaning_jump(here, self.stream, there, &mut self.proposal);
        let log_jump = self.shape.log_jump_density(there.dot(there));
        let accepted = self.decide(self.log_jump - log_jump);
        if accepted {
            self.whitened.swap(0, 1);
            self.log_jump = log_jump;
        }
        accepted
    }

    fn step(&mut self) -> bool {
        self.shape
            .scatter(&self.state, self.stride, self.stream, &mut self.proposal);
        let accepted = self.decide(0.0);
        if accepted {
            self.locate();
        }
        accepted
    }
}

/// Runs one chain, and gives the share of proposals accepted after the burn-in.
pub(crate) fn sample(
    walk: &mut dyn Walk,
    mode: &Optimum,
    settings: &Mcmc,
    stream: &mut Stream,
    task: &Task,
) -> f64 {
    let effort = walk.effort();
    let mut chain = Chain::tuned(walk, mode, settings.burn_in, stream, task);
    let mut accepted = 0;
    let mut iteration = 0;
    for _ in 0..settings.draws {
        for _ in 0..settings.thin * effort {
            iteration += 1;
            if iteration % effort == 0 {
                task.tick(iteration / effort);
            }
            accepted += usize::from(chain.jump());
            if iteration % chain.period == 0 {
                accepted += usize::from(chain.step());
            }
        }
        chain.walk.keep(&chain.state, chain.stream);
    }
    accepted as f64 / (iteration + iteration / chain.period) as f64
}
