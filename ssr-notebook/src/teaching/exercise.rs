//! An exercise whose answer is a number.

use crate::number::short;
use crate::{Cell, Error, ErrorKind, Report, Result, Show};

/// An exercise that checks a number, and names the mistake behind a wrong one.
///
/// ```
/// use ssr_notebook::prelude::*;
/// let exercise = Exercise::new("A", 0.875, 0.001)
///     .hint("Add the passes to a, and the failures to b.")
///     .mistake(0.9, "That is the share in the test, with no prior.");
/// assert!(exercise.check(0.875).starts_with("Right"));
/// assert!(exercise.check("0.875").starts_with("Right"));
/// assert!(exercise.check(0.9).contains("no prior"));
/// assert!(exercise.require(0.9).is_err());
/// ```
#[derive(Clone)]
pub struct Exercise {
    name: String,
    answer: f64,
    tolerance: f64,
    pub(super) hint: String,
    pub(super) mistakes: Vec<(f64, String)>,
}

/// The number that a student gave, with or without quotation marks.
pub(super) fn number_in(answer: &Cell) -> Option<f64> {
    let quoted = || answer.to_string().trim().parse().ok();
    answer.number().or_else(quoted)
}

impl Exercise {
    /// An exercise that accepts any number within `tolerance` of `answer`.
    pub fn new(name: &str, answer: f64, tolerance: f64) -> Self {
        Self {
            name: name.into(),
            answer,
            tolerance,
            hint: String::new(),
            mistakes: Vec::new(),
        }
    }

    /// With a hint, which a wrong answer gets.
    pub fn hint(&self, text: &str) -> Self {
        Self {
            hint: text.into(),
            ..self.clone()
        }
    }

    /// With a likely wrong answer, and what to say of it. A number that is nearer to this than to the right answer is
    /// never accepted, whatever the tolerance.
    pub fn mistake(&self, value: f64, explanation: &str) -> Self {
        let mut exercise = self.clone();
        exercise.mistakes.push((value, explanation.into()));
        exercise
    }

    /// Says whether a number is the answer.
    pub fn check(&self, answer: impl Into<Cell>) -> String {
        self.judge(&answer.into())
            .unwrap_or_else(|error| error.message().into())
    }

    /// The same for marking, where a wrong answer must fail its cell.
    ///
    /// # Errors
    /// If the number is not the answer.
    pub fn require(&self, answer: impl Into<Cell>) -> Result<()> {
        self.judge(&answer.into()).map(drop)
    }

    fn judge(&self, given: &Cell) -> Result<String> {
        let name = &self.name;
        let refusal = |message: String| Err(Error::new(ErrorKind::InvalidInput, message));
        if !(self.answer.is_finite() && self.tolerance >= 0.0) {
            return refusal(format!(
                "Exercise {name} cannot be checked: give it a finite answer, and a tolerance of \
                 at least zero."
            ));
        }
        let Some(value) = number_in(given) else {
            return refusal(match given.to_string().trim() {
                "?" | "" => "Put your number in place of \"?\".".into(),
                text => format!("{text:?} is not a number. Write one such as 0.25."),
            });
        };
        let shown = short(value, 7);
        let is_right = |value: f64| (value - self.answer).abs() <= self.tolerance;
        let slip = match self.mistake_behind(value) {
            Some(explanation) => format!(" {explanation}"),
            None if is_right(value) => {
                return Ok(format!("Right: {shown} answers exercise {name}."));
            }
            None if is_right(value / 100.0) => {
                " It looks like a percentage: give it as a fraction.".into()
            }
            None if is_right(1.0 - value) => {
                " It looks like the chance of the opposite event.".into()
            }
            None => String::new(),
        };
        let label = if self.hint.is_empty() { "" } else { " Hint: " };
        refusal(format!(
            "Not yet: {shown} does not answer exercise {name}.{slip}{label}{}",
            self.hint
        ))
    }

    fn mistake_behind(&self, value: f64) -> Option<&str> {
        /// A mistake is recognised even if it is rounded to about three digits.
        const ROUNDING: f64 = 0.005;
        let distance = |target: f64| (value - target).abs();
        let (nearest, explanation) = self
            .mistakes
            .iter()
            .min_by(|a, b| distance(a.0).total_cmp(&distance(b.0)))?;
        let is_near = distance(*nearest) <= self.tolerance.max(ROUNDING * nearest.abs());
        (is_near && distance(*nearest) < distance(self.answer)).then_some(explanation)
    }
}

/// Its name and its hint, but not its answer.
impl Show for Exercise {
    fn report(&self) -> Report {
        format!("Exercise {}. {}", self.name, self.hint).report()
    }
}

impl std::fmt::Debug for Exercise {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Exercise({:?})", self.name)
    }
}
