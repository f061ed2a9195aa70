//! Checks of the answers to the course's exercises.

use crate::{Cell, Error, ErrorKind, Result};

/// One line for each exercise: its number, the answer, the tolerance and a hint, with tabs between.
/// Executing the lessons checks every answer against its worked solution.
const KEY: &str = include_str!("answers.tsv");

struct Exercise {
    answer: f64,
    tolerance: f64,
    hint: &'static str,
}

fn exercise(number: &str) -> Result<Exercise> {
    let parse = |line: &'static str| {
        let mut cells = line.split('\t');
        cells.next().filter(|own| *own == number.trim())?;
        Some(Exercise {
            answer: cells.next()?.parse().ok()?,
            tolerance: cells.next()?.parse().ok()?,
            hint: cells.next()?,
        })
    };
    KEY.lines().find_map(parse).ok_or_else(|| {
        let message = format!("exercise {number:?} has no number to check: write the lesson and the exercise, as in \"1.2\"");
        Error::new(ErrorKind::InvalidInput, message)
    })
}

/// Says whether a number answers an exercise of the course, and gives a hint if it does not.
///
/// ```
/// use ssr_notebook::prelude::*;
/// assert!(check_answer("1.1", 0.5)?.starts_with("Not yet"));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If there is no exercise of that name.
pub fn check_answer(exercise_number: &str, answer: impl Into<Cell>) -> Result<String> {
    verdict(exercise_number, &answer.into())
}

fn verdict(number: &str, given: &Cell) -> Result<String> {
    let Exercise {
        answer,
        tolerance,
        hint,
    } = exercise(number)?;
    let Some(value) = given.number() else {
        return Ok(format!(
            "Put your number in place of \"?\". For a hint, run hint({number:?})."
        ));
    };
    let given = crate::number::short(value, 7);
    let is_right = |value: f64| (value - answer).abs() <= tolerance;
    let slip = if is_right(value / 100.0) {
        " It looks like a percentage: give it as a fraction."
    } else if is_right(1.0 - value) {
        " It looks like the chance of the opposite event."
    } else {
        ""
    };
    Ok(match is_right(value) {
        true => format!("Right: {given} answers exercise {number}."),
        false => format!("Not yet: {given} does not answer exercise {number}.{slip} Hint: {hint}"),
    })
}

/// A hint for an exercise of the course.
///
/// ```
/// assert!(!ssr_notebook::hint("1.1")?.is_empty());
/// # Ok::<(), ssr_notebook::Error>(())
/// ```
///
/// # Errors
/// If there is no exercise of that name.
pub fn hint(exercise_number: &str) -> Result<String> {
    Ok(exercise(exercise_number)?.hint.into())
}
