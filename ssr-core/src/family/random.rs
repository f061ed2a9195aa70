//! Seeded random numbers, for samplers and simulations written by hand.

use crate::error::{Result, check_positive, ensure, error};
use crate::family::Distribution;
use crate::numeric::Probability;
use crate::numeric::random::{Purpose, Stream, UnitGamma};
use crate::numeric::watch::checkpoint;

/// A source of random numbers. The same seed gives the same numbers.
///
/// ```
/// let mut random = ssr_core::Random::new(1);
/// let height = 170.0 + 8.0 * random.normal();
/// assert_eq!(height, 170.0 + 8.0 * ssr_core::Random::new(1).normal());
/// assert!(random.uniform() < 1.0);
/// ```
///
/// It draws counts too.
///
/// ```
/// # use ssr_core::*;
/// let failures = Random::new(1).binomial(1000, 0.1)?;
/// assert!((60..140).contains(&failures));
/// # Ok::<(), Error>(())
/// ```
pub struct Random(Stream);

short_debug!(Random);

impl Random {
    /// The source with this seed.
    pub fn new(seed: u64) -> Self {
        Self(Stream::new(seed, Purpose::ByHand, &[1]))
    }

    /// A source that is split off from one of the library's own streams.
    pub(crate) fn split_from(stream: &mut Stream) -> Self {
        Self::new(stream.seed())
    }

    /// A loop that draws numbers can be stopped without losing the notebook's variables.
    fn stream(&mut self) -> &mut Stream {
        checkpoint();
        &mut self.0
    }

    /// Uniform between 0 and 1, and never either.
    pub fn uniform(&mut self) -> f64 {
        self.stream().uniform()
    }

    /// Normal with mean 0 and standard deviation 1.
    pub fn normal(&mut self) -> f64 {
        self.stream().normal()
    }

    /// Exponential with mean 1.
    pub fn exponential(&mut self) -> f64 {
        self.stream().exponential()
    }

    /// Gamma with this shape and rate.
    ///
    /// # Errors
    /// If either number is not above zero.
    pub fn gamma(&mut self, shape: f64, rate: f64) -> Result<f64> {
        check_positive("the shape", shape)?;
        check_positive("the rate", rate)?;
        Ok(UnitGamma::new(shape).draw(self.stream()) / rate)
    }

    /// Beta with these two numbers.
    ///
    /// # Errors
    /// If either number is not above zero.
    pub fn beta(&mut self, a: f64, b: f64) -> Result<f64> {
        let first = self.gamma(a, 1.0)?;
        Ok(first / (first + self.gamma(b, 1.0)?))
    }

    /// The number of successes in this many trials.
    ///
    /// # Errors
    /// If the chance is not from 0 to 1.
    pub fn binomial(&mut self, trials: usize, chance: f64) -> Result<usize> {
        ensure!(
            (0.0..=1.0).contains(&chance),
            InvalidInput,
            "the chance is {chance}: give a number from 0 to 1"
        );
        Ok(self.stream().binomial(trials, chance))
    }

    /// A Poisson count with this mean.
    ///
    /// # Errors
    /// If the mean is negative, or too large for a count.
    pub fn poisson(&mut self, mean: f64) -> Result<usize> {
        let refusal = || {
            error!(
                InvalidInput,
                "the mean is {mean}: give a number from 0 to 1e18"
            )
        };
        self.stream().poisson(mean).ok_or_else(refusal)
    }

    /// The items in a random order, as for a permutation test.
    ///
    /// ```
    /// let mut order = ssr_core::Random::new(1).shuffled(&[1, 2, 3, 4, 5, 6, 7, 8]);
    /// assert!(!order.is_sorted());
    /// order.sort();
    /// assert_eq!(order, [1, 2, 3, 4, 5, 6, 7, 8]);
    /// ```
    #[doc(alias("shuffle", "permutation"))]
    pub fn shuffled<T: Clone>(&mut self, items: &[T]) -> Vec<T> {
        let (mut shuffled, stream) = (items.to_vec(), self.stream());
        for last in (1..shuffled.len()).rev() {
            shuffled.swap(last, stream.index(last + 1));
        }
        shuffled
    }

    /// A value from a distribution.
    pub fn draw(&mut self, distribution: &Distribution) -> f64 {
        distribution
            .member()
            .quantile(Probability::from_ln_complement(-self.exponential()))
    }
}
