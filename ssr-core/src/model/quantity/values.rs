//! The parameters by name, as a function that a user writes is given them.

use crate::error::{Result, ensure, error, quoted, short};
use std::cell::OnceCell;

/// The parameters' values at one point, by name: `values["shape"]`.
///
/// A name that does not exist gives NaN, and the call that ran your closure then fails and names it.
///
/// ```
/// # use ssr_core::*;
/// let model = OneSample::new(Exponential, &sample![2, 4]?);
/// let posterior = model.posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?; // Gamma(3, 10)
/// let mean_life = posterior.derive("mean life", |p| 1.0 / p["rate"])?;
/// assert!((mean_life.mean() - 5.0).abs() < 0.3);
/// # Ok::<(), Error>(())
/// ```
pub struct Values<'a> {
    names: &'a [String],
    values: &'a [f64],
    missing: OnceCell<String>,
}

impl std::ops::Index<&str> for Values<'_> {
    type Output = f64;

    fn index(&self, name: &str) -> &f64 {
        let place = self.names.iter().position(|known| known == name);
        place.map(|place| &self.values[place]).unwrap_or_else(|| {
            self.missing.get_or_init(|| name.into());
            &f64::NAN
        })
    }
}

impl Values<'_> {
    /// A user's function at these values. It is an error if it names no parameter, or gives NaN.
    pub(crate) fn apply(
        what: &str,
        f: &dyn Fn(&Values) -> f64,
        names: &[String],
        values: &[f64],
    ) -> Result<f64> {
        check_number(what, Self::pass(what, names, values, f)?, names, values)
    }

    /// The same for a function with any result, which is not looked at.
    pub(crate) fn pass<T>(
        what: &str,
        names: &[String],
        values: &[f64],
        f: impl FnOnce(&Values) -> T,
    ) -> Result<T> {
        let point = Values {
            names,
            values,
            missing: OnceCell::new(),
        };
        let result = f(&point);
        match point.missing.get() {
            None => Ok(result),
            Some(name) => Err(error!(
                InvalidInput,
                "{what} asks for {name:?}, which is not a parameter: use {}",
                quoted(names)
            )),
        }
    }
}

/// Refuses a NaN or an infinity from a user's function, and says where it arose. Minus infinity may pass.
pub(crate) fn check_number(
    what: &str,
    result: f64,
    names: &[String],
    values: &[f64],
) -> Result<f64> {
    let place = || {
        names
            .iter()
            .zip(values)
            .map(|(name, &value)| format!("{name} = {}", short(value)))
            .collect::<Vec<_>>()
            .join(", ")
    };
    ensure!(
        result < f64::INFINITY,
        Numerical,
        "{what} is {result} at {}. Look for the log or root of a negative number, 0/0 or 0 × ln \
         0, and keep each parameter within its range",
        place()
    );
    Ok(result)
}
