//! A sample's values, and the usual summaries of them.

use super::Sample;
use crate::error::{Result, ensure, error, limits};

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

    /// The value below which the share `p` of the units lies.
    ///
    /// For a complete sample it is interpolated between two values, as by default in R and NumPy. Otherwise it is
    /// the first value at which the estimate in [`Sample::rows`] reaches `p`.
    ///
    /// ```
    /// # use ssr_core::*;
    /// assert_eq!(sample![1, 2, 3, 4, 10]?.quantile(0.875)?, 7.0);
    /// let lives = Sample::right_censored(&[1.0, 2.0], &[3.0, 3.0])?;
    /// assert_eq!(lives.quantile(0.3)?, 2.0);
    /// assert!(lives.quantile(0.6).is_err());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If `p` is not from 0 to 1, or too few units have failed to show that quantile.
    pub fn quantile(&self, p: f64) -> Result<f64> {
        ensure!(
            (0.0..=1.0).contains(&p),
            InvalidInput,
            "the share is {p}: give a number from 0 to 1"
        );
        if self.is_complete() && self.units() as u64 <= limits::SIMULATED_UNITS {
            return Ok(crate::numeric::stats::quantile(&self.values(), p));
        }
        let rows = self.rows();
        let reached = rows.iter().find(|row| row.cdf > 0.0 && row.cdf > p - TIE);
        reached
            .map(|row| row.from.midpoint(row.value))
            .ok_or_else(|| {
                error!(
                    NotApplicable,
                    "too few units have failed to show the {p} quantile: fit a family, and ask \
                     its distribution"
                )
            })
    }

    /// The empirical cdf: the share of the units at or below x. With censoring it is the estimate in [`Sample::rows`], which
    /// stays level beyond the last failure.
    ///
    /// ```
    /// # use ssr_core::*;
    /// assert!((sample![1, 2, 3, 4, 10]?.ecdf(3.0) - 0.6).abs() < 1e-12);
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(alias("empirical cdf", "cdf"))]
    pub fn ecdf(&self, x: f64) -> f64 {
        self.rows()
            .iter()
            .rfind(|row| row.value <= x)
            .map_or(0.0, |row| row.cdf)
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
