//! Errors, warnings and limits.

mod advice;
pub mod limits;
mod warning;

pub use advice::{Advice, Remark};
pub use warning::{Failures, Warning, WarningKind};

use serde::{Deserialize, Serialize};
use std::fmt;

/// The result of anything in ssr that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong and what to do about it. `Debug` prints the message, as `Display` does.
///
/// ```
/// # use ssr_core::*;
/// let error = Sample::complete(&[-1.0]).unwrap_err();
/// assert!(error.message().contains("above zero"));
/// # Ok::<(), Error>(())
/// ```
///
/// A function of your own can fail as ssr's do.
///
/// ```
/// # use ssr_core::*;
/// let error = Error::new(ErrorKind::InvalidInput, "the load is negative: correct it").context("row 3");
/// assert_eq!(error.message(), "row 3: the load is negative: correct it");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    /// The parts of the message, if it has advice.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    advised: Option<Box<Remark>>,
}

/// The broad cause of an [`Error`].
///
/// ```
/// # use ssr_core::*;
/// assert_eq!(Weibull.fit(&sample![10, 10, 10]?).unwrap_err().kind(), ErrorKind::NoMaximum);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value, name or setting is not valid.
    InvalidInput,
    /// The likelihood has no maximum.
    NoMaximum,
    /// The method does not hold for this model or these data.
    NotApplicable,
    /// The posterior does not integrate to one.
    ImproperPosterior,
    /// Floating-point arithmetic gave out.
    Numerical,
    /// The request is past one of the [`limits`](crate::limits).
    Limit,
    /// A file cannot be read, understood or written.
    File,
}

impl Error {
    /// An error with a message that names the cause and the cure.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            advised: None,
        }
    }

    /// The same error with these cures, which its message then ends with.
    pub(crate) fn advise(self, advice: impl Into<Vec<Advice>>) -> Self {
        let remark = Remark::new(self.remark().text, advice);
        Self {
            kind: self.kind,
            message: remark.to_string(),
            advised: (!remark.advice.is_empty()).then(|| Box::new(remark)),
        }
    }

    /// The cures that the message ends with, as values.
    pub fn advice(&self) -> &[Advice] {
        self.advised.as_ref().map_or(&[], |remark| &remark.advice)
    }

    #[doc(hidden)]
    pub fn remark(&self) -> Remark {
        self.advised
            .as_deref()
            .cloned()
            .unwrap_or_else(|| Remark::new(&self.message, []))
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The message.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The same error, with the place where it arose put in front.
    pub fn context(self, place: impl fmt::Display) -> Self {
        let Remark { text, advice } = self.remark();
        Self::new(self.kind, format!("{place}: {text}")).advise(advice)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Builds an error of the given kind from a format string, which `advice = […],` may come before.
macro_rules! error {
    ($kind:ident, advice = $advice:expr, $($message:tt)+) => {
        $crate::error::error!($kind, $($message)+).advise($advice)
    };
    ($kind:ident, $($message:tt)+) => {
        $crate::error::Error::new($crate::error::ErrorKind::$kind, format!($($message)+))
    };
}

/// Returns an error of the given kind unless the condition holds. A NaN fails any comparison.
macro_rules! ensure {
    ($condition:expr, $kind:ident, $($message:tt)+) => {{
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::error!($kind, $($message)+));
        }
    }};
}

pub(crate) use {ensure, error};

pub(crate) fn check_probability(what: &str, value: f64) -> Result<()> {
    ensure!(
        value > 0.0 && value < 1.0,
        InvalidInput,
        "{what} is {value}, but must lie strictly between 0 and 1: write 95% as 0.95"
    );
    Ok(())
}

pub(crate) fn check_positive(what: &str, value: f64) -> Result<()> {
    ensure!(
        value > 0.0 && value.is_finite(),
        InvalidInput,
        "{what} is {value}, but must be a finite number above zero"
    );
    Ok(())
}

/// Names quoted and joined for a message.
pub(crate) fn quoted<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    let names: Vec<String> = names
        .into_iter()
        .map(|name| format!("{:?}", name.as_ref()))
        .collect();
    names.join(", ")
}

/// A number to at most four significant digits, for names and messages.
pub(crate) fn short(x: f64) -> String {
    let rounded: f64 = format!("{x:.3e}").parse().unwrap_or(x);
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}
