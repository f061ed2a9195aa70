//! Summaries of a plain list of numbers.

use crate::sealed::Sealed;
use crate::{Chart, Charted, Error, ErrorKind, Result, Sample};
use std::borrow::Cow;

/// The usual summaries of a list, such as a `Vec<f64>`.
///
/// ```
/// use ssr_notebook::prelude::*;
/// let draws = vec![1.0, 2.0, 3.0, 4.0, 10.0];
/// assert_eq!((draws.mean()?, draws.median()?, draws.variance()?), (4.0, 3.0, 12.5));
/// assert_eq!((draws.quantile(0.875)?, draws.largest()?, draws.sum()?), (7.0, 10.0, 20.0));
/// assert!(draws.histogram()?.to_string().contains("5 values"));
/// assert!(draws[..1].sd().is_err() && [1.0, f64::NAN].mean().is_err());
/// # Ok::<(), Error>(())
/// ```
///
/// Each is an error if the list is too short for it, or has an entry that is not finite.
///
/// The extremes are there too.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// assert_eq!([4.0, 1.5, 3.0].smallest()?, 1.5);
/// # Ok::<(), Error>(())
/// ```
#[allow(clippy::missing_errors_doc, reason = "they are the same for all")]
pub trait Numbers: Sealed {
    #[doc(hidden)]
    fn __as_numbers(&self) -> Cow<'_, [f64]>;

    /// The sum.
    fn sum(&self) -> Result<f64> {
        sum(&self.__as_numbers(), 0)
    }

    /// The mean.
    fn mean(&self) -> Result<f64> {
        mean(&self.__as_numbers())
    }

    /// The variance, with n - 1 in the denominator.
    fn variance(&self) -> Result<f64> {
        variance(&self.__as_numbers())
    }

    /// The square root of that variance.
    fn sd(&self) -> Result<f64> {
        Ok(self.variance()?.sqrt())
    }

    /// The value below which the share `p` lies. See [`Sample::quantile`].
    fn quantile(&self, p: f64) -> Result<f64> {
        as_sample(&self.__as_numbers())?.quantile(p)
    }

    /// The median.
    fn median(&self) -> Result<f64> {
        self.quantile(0.5)
    }

    /// The smallest entry.
    fn smallest(&self) -> Result<f64> {
        self.quantile(0.0)
    }

    /// The largest entry.
    fn largest(&self) -> Result<f64> {
        self.quantile(1.0)
    }

    /// The entries in rising order.
    ///
    /// ```
    /// # use ssr_notebook::prelude::*;
    /// assert_eq!([3.0, 1.0, 2.0].sorted()?, [1.0, 2.0, 3.0]);
    /// # Ok::<(), Error>(())
    /// ```
    fn sorted(&self) -> Result<Vec<f64>> {
        sorted(self.__as_numbers().into_owned())
    }

    /// The empirical cdf: the share of the entries that are at most x.
    ///
    /// ```
    /// # use ssr_notebook::prelude::*;
    /// assert_eq!([3.0, 1.0, 2.0, 2.0].ecdf(2.0)?, 0.75);
    /// # Ok::<(), Error>(())
    /// ```
    fn ecdf(&self, x: f64) -> Result<f64> {
        share_at_most(&self.__as_numbers(), x)
    }

    /// A histogram with unit area.
    fn histogram(&self) -> Result<Chart> {
        Ok(as_sample(&self.__as_numbers())?.named("Histogram").plot())
    }
}

impl Numbers for [f64] {
    fn __as_numbers(&self) -> Cow<'_, [f64]> {
        self.into()
    }
}

impl Numbers for [usize] {
    fn __as_numbers(&self) -> Cow<'_, [f64]> {
        self.iter().map(|&count| count as f64).collect()
    }
}

impl Numbers for [i32] {
    fn __as_numbers(&self) -> Cow<'_, [f64]> {
        self.iter().map(|&count| f64::from(count)).collect()
    }
}

fn check(values: &[f64], fewest: usize) -> Result<()> {
    let problem = match values.iter().position(|value| !value.is_finite()) {
        Some(index) => format!(
            "entry {index} of the list is {}: look at how it was computed",
            values[index]
        ),
        None if values.len() < fewest => format!(
            "the list has {} entries: give it at least {fewest}",
            values.len()
        ),
        None => return Ok(()),
    };
    Err(Error::new(ErrorKind::InvalidInput, problem))
}

fn sum(values: &[f64], fewest: usize) -> Result<f64> {
    check(values, fewest)?;
    Ok(values.iter().sum())
}

fn mean(values: &[f64]) -> Result<f64> {
    Ok(sum(values, 1)? / values.len() as f64)
}

fn variance(values: &[f64]) -> Result<f64> {
    check(values, 2)?;
    let centre = mean(values)?;
    let squares: f64 = values.iter().map(|value| (value - centre).powi(2)).sum();
    Ok(squares / (values.len() - 1) as f64)
}

fn sorted(mut values: Vec<f64>) -> Result<Vec<f64>> {
    check(&values, 0)?;
    values.sort_by(f64::total_cmp);
    Ok(values)
}

fn share_at_most(values: &[f64], x: f64) -> Result<f64> {
    check(values, 1)?;
    if x.is_nan() {
        return Err(Error::new(
            ErrorKind::InvalidInput,
            "the value is NaN: give a number",
        ));
    }
    Ok(values.iter().filter(|&&value| value <= x).count() as f64 / values.len() as f64)
}

fn as_sample(values: &[f64]) -> Result<Sample> {
    check(values, 1)?;
    Sample::signed(values)
}
