//! A sample's values, and the usual summaries of them.

use super::Sample;
use crate::error::limits;

/// A sample in which every unit failed, from whole numbers or decimals.
///
/// ```
/// let x = ssr_core::sample![12, 15, 19.5]?;
/// assert_eq!(x.values(), [12.0, 15.0, 19.5]);
/// assert_eq!((x.mean(), x.median()), (15.5, 15.0));
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[macro_export]
macro_rules! sample {
    ($($value:expr),* $(,)?) => {
        $crate::Sample::complete(&[$($value as f64),*])
    };
}

/// A cdf this close to a half is taken to equal it, whatever the rounding of its sum.
const TIE: f64 = 1e-9;

impl Sample {
    /// Each unit's value, censored or not, in increasing order. An interval gives its midpoint.
    ///
    /// A sample of more than [`limits::SIMULATED_UNITS`] units is too large to list, and gives each
    /// distinct value once. [`Sample::rows`] has the counts.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let x = sample![1, 2, 3, 4, 10]?;
    /// assert_eq!(x.values(), [1.0, 2.0, 3.0, 4.0, 10.0]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn values(&self) -> Vec<f64> {
        let listable = self.units() as u64 <= limits::SIMULATED_UNITS;
        let mut values = Vec::new();
        for (value, failed, censored) in self.data().rows() {
            let copies = if listable {
                (failed + censored) as usize
            } else {
                1
            };
            values.extend(std::iter::repeat_n(value, copies));
        }
        values
    }

    /// The values with their estimated probabilities. What the estimate leaves beyond the largest
    /// value is put at that value.
    fn masses(&self) -> Vec<(f64, f64)> {
        let mut masses = Vec::new();
        let mut below = 0.0;
        for row in self.rows() {
            masses.push((row.from.midpoint(row.value), row.cdf - below));
            below = row.cdf;
        }
        masses.push((self.range().1, 1.0 - below));
        masses
    }

    /// The mean.
    ///
    /// With censoring it is the mean of the estimate in [`Sample::rows`] up to the largest value. If that
    /// value is censored the true mean is greater, and only a fitted family can say by how much.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let x = sample![1, 2, 3, 4, 10]?;
    /// assert_eq!(x.mean(), 4.0);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn mean(&self) -> f64 {
        if self.is_complete() {
            return self.total() / self.units() as f64;
        }
        self.masses().iter().map(|(value, mass)| value * mass).sum()
    }

    /// The median: for an even number of values, halfway between the middle two.
    ///
    /// With censoring it is the median of the Kaplan-Meier estimate. If that never reaches a half,
    /// this gives the largest value, which the true median exceeds.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let x = sample![1, 2, 3, 4, 10]?;
    /// assert_eq!(x.median(), 3.0);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn median(&self) -> f64 {
        let rows = self.rows();
        let first_above = |level: f64| {
            rows.iter()
                .find(|row| row.cdf > level)
                .map(|row| row.from.midpoint(row.value))
        };
        let low = first_above(0.5 - TIE).unwrap_or(self.range().1);
        low.midpoint(first_above(0.5 + TIE).unwrap_or(low))
    }

    /// The standard deviation, with n - 1 in the denominator; zero for a single value.
    /// With censoring it is that of the same estimate as [`Sample::mean`].
    ///
    /// ```
    /// # use ssr_core::*;
    /// let x = sample![1, 2, 3, 4, 10]?;
    /// assert!((x.sd() - 12.5_f64.sqrt()).abs() < 1e-12);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn sd(&self) -> f64 {
        let (smallest, largest) = self.range();
        if smallest == largest {
            return 0.0;
        }
        // Deviations are taken as shares of the range, so that their squares cannot overflow.
        let range = largest - smallest;
        let mean = self.mean();
        let square = |(value, mass): &(f64, f64)| mass * ((value - mean) / range).powi(2);
        let variance: f64 = self.masses().iter().map(square).sum();
        let units = self.units() as f64;
        range * (variance * units / (units - 1.0)).sqrt()
    }
}
