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

mod analyses;
mod band;
mod bayes;
mod bounds;
mod classical;
mod distribution;
mod error;
mod family;
mod interference;
pub mod limits;
mod mle;
mod model;
mod numeric;
mod probability;
mod quantity;
mod ratio;
mod sample;
mod stored;
mod study;
mod warning;

pub use band::{Band, Curve};
pub use bayes::*;
pub use bounds::Bounds;
pub use classical::*;
pub use distribution::Distribution;
pub use error::{Error, ErrorKind, Result};
pub use family::{
    AnyFamily, Domain, Exponential, Family, Gamma, GeneralizedExponential, GeneralizedLindley,
    Gied, Glfr, Lindley, LogNormal, MarshallOlkin, Normal, Parameter, Power, Weibull, families,
    family, with_families,
};
pub use interference::Interference;
pub use mle::{Fit, Interval, Profile, SamplingDistribution, StressStrengthFit, Surface};
pub use model::{Model, OneSample, StressStrength};
#[doc(hidden)]
pub use numeric::watch as __watch;
pub use probability::Probability;
pub use quantity::Quantity;
pub use sample::{Rough, Row, Sample, Scheme};
pub use stored::Stored;
pub use study::*;
pub use warning::{Failures, Warning, WarningKind};

/// A number to at most four significant digits, for names and messages.
pub(crate) fn short(x: f64) -> String {
    let rounded: f64 = format!("{x:.3e}").parse().unwrap_or(x);
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}
