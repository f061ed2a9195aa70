//! Random streams, each named by a seed and a path, so that no result depends on thread order.

use rand::{Rng, SeedableRng};
use rand_distr::{Binomial, Distribution, Exp1, Gamma, Poisson, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

/// What a stream is for. Equal seeds given to different methods still give unrelated streams.
#[derive(Clone, Copy)]
pub enum Purpose {
    Simulation = 1,
    Removals,
    Bootstrap,
    Chain,
    Rejection,
    Predictive,
    Study,
    Calibration,
    Evidence,
    Components,
    ByHand,
    Groups,
    Starts,
    Designs,
    BayesianBootstrap,
}

#[derive(Clone)]
pub struct Stream(Xoshiro256PlusPlus);

impl Stream {
    pub fn new(seed: u64, purpose: Purpose, path: &[u64]) -> Self {
        let absorb = |key: u64, part: u64| Xoshiro256PlusPlus::seed_from_u64(key).next_u64() ^ part;
        let key = path
            .iter()
            .copied()
            .fold(absorb(seed, purpose as u64), absorb);
        Self(Xoshiro256PlusPlus::seed_from_u64(key))
    }

    pub fn seed(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Uniform on the open interval (0, 1).
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        ((self.0.next_u64() >> 12) as f64 + 0.5) * f64::EPSILON
    }

    /// Uniform on `0..count`.
    pub fn index(&mut self, count: usize) -> usize {
        ((u128::from(self.0.next_u64()) * count as u128) >> 64) as usize
    }

    #[inline]
    pub fn normal(&mut self) -> f64 {
        StandardNormal.sample(&mut self.0)
    }

    #[inline]
    pub fn exponential(&mut self) -> f64 {
        Exp1.sample(&mut self.0)
    }

    /// The successes in this many trials. A chance that is no probability counts as zero.
    pub fn binomial(&mut self, trials: usize, chance: f64) -> usize {
        Binomial::new(trials as u64, chance).map_or(0, |law| law.sample(&mut self.0) as usize)
    }

    /// A Poisson count, or `None` if its mean is negative or beyond any count.
    pub fn poisson(&mut self, mean: f64) -> Option<usize> {
        if mean == 0.0 {
            return Some(0);
        }
        Some(Poisson::new(mean).ok()?.sample(&mut self.0) as usize)
    }

    /// Whether to accept a Metropolis proposal with this log ratio. NaN is a rejection.
    #[inline]
    pub fn accepts(&mut self, log_ratio: f64) -> bool {
        -self.exponential() < log_ratio
    }
}

/// Draws from a gamma distribution with rate 1.
#[derive(Clone, Copy)]
pub struct UnitGamma(Option<Gamma<f64>>);

impl UnitGamma {
    pub fn new(shape: f64) -> Self {
        Self(Gamma::new(shape, 1.0).ok())
    }

    /// A shape of zero, like a draw that underflows, gives the smallest positive number.
    #[inline]
    pub fn draw(&self, stream: &mut Stream) -> f64 {
        self.0
            .map_or(0.0, |gamma| gamma.sample(&mut stream.0))
            .max(f64::MIN_POSITIVE)
    }
}
