//! Estimators for stress-strength reliability, R = P(stress < strength).
//!
//! One pipeline serves every analysis: a [`Family`] and a [`Sample`] make a model ([`OneSample`] or
//! [`StressStrength`]), and the model gives a [`Fit`] or a posterior. This crate prints nothing
//! and opens no file; `ssr-notebook` adds tables, charts and readers.
//!
//! ```
//! use ssr_core::{Interval, Sample, StressStrength, Weibull};
//! let strength = Sample::right_censored(&[6.1, 7.4, 8.0, 9.2, 9.9], &[10.0, 10.0])?;
//! let stress = Sample::complete(&[3.2, 4.1, 5.0, 5.8, 7.0, 7.7])?;
//! let fit = StressStrength::new().strength(Weibull, &strength).stress(Weibull, &stress).fit()?;
//! assert!(fit.interval(Interval::Logit, 0.95)?.contains(fit.reliability()));
//! # Ok::<(), ssr_core::Error>(())
//! ```

/// A `Debug` that names the type alone, since a notebook falls back on `Debug`.
macro_rules! short_debug {
    ($($name:ident),+) => {$(
        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(concat!(stringify!($name), " { .. }"))
            }
        }
    )+};
}

// The layers, from the lowest. Each uses only those before it.
mod error;
mod numeric;

mod data;

mod family;

mod interference;

mod formula;

mod model;

mod frequentist;

mod bayes;

mod answer;

mod wider_models;

mod study;

mod convenience;

pub use answer::*;
pub use bayes::*;
#[doc(hidden)]
pub use data::units::is_known_unit as __is_known_unit;
#[doc(hidden)]
pub use data::zeros::resolution as __resolution;
pub use data::{Outcome, Outcomes, Record, Rough, Row, Sample, Scheme, Setting, Specimens, Stored};
#[doc(hidden)]
pub use error::Remark as __Remark;
pub use error::{Advice, Error, ErrorKind, Failures, Result, Warning, WarningKind, limits};
pub use family::built_in::*;
pub use family::{
    AnyFamily, Distribution, Domain, Family, Parameter, Power, Random, family, with_families,
};
pub use formula::{AsColumns, Columns, Entry, FormulaFamily, ModelLine, ModelRole};
#[doc(hidden)]
pub use formula::{AsTable as __AsTable, rows as __rows};
pub use frequentist::*;
pub use interference::{Copula, Interference};
pub use model::{Bounds, Model, OneSample, Quantity, StressStrength, Values};
pub use numeric::Probability;
pub use numeric::special::ln_gamma;
pub use numeric::tools::{integral, minimum, root};
#[doc(hidden)]
pub use numeric::watch as __watch;
pub use study::*;
pub use wider_models::*;
