//! Checks of the answers to the course's exercises.

use super::Exercise;
use super::exercise::number_in;
use crate::{Cell, Error, ErrorKind, Result};

/// One line for each exercise, with tabs between its number, its answer, the tolerance, a hint, and then each likely
/// wrong answer and its explanation. Executing the lessons checks every answer against its worked solution.
/// A number keeps its meaning for good, since students keep their notebooks: a changed question gets a letter.
const KEY: &str = include_str!("answers.tsv");

fn parse(line: &str) -> Option<Exercise> {
    let cells: Vec<&str> = line.split('\t').collect();
    let [number, answer, tolerance, hint, mistakes @ ..] = &cells[..] else {
        return None;
    };
    let exercise = Exercise::new(number, answer.parse().ok()?, tolerance.parse().ok()?).hint(hint);
    mistakes.chunks(2).try_fold(exercise, |exercise, pair| {
        Some(exercise.mistake(pair[0].parse().ok()?, pair.get(1)?))
    })
}

fn exercise(number: &str) -> Result<Exercise> {
    let line = KEY
        .lines()
        .find(|line| line.split('\t').next() == Some(number.trim()));
    line.and_then(parse).ok_or_else(|| {
        let message = format!(
            "exercise {number:?} has no number to check: write the lesson and the exercise, as in \
             \"1.2\""
        );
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
    let verdict = exercise(number)?.check(given.clone());
    Ok(match number_in(given) {
        Some(_) => verdict,
        None => format!("{verdict} For a hint, run hint({number:?})."),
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
    Ok(exercise(exercise_number)?.hint)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_check_rejects_its_likely_mistakes_by_name() {
        for line in KEY.lines() {
            let exercise = parse(line).unwrap();
            assert!(!exercise.mistakes.is_empty(), "{line}");
            for (value, explanation) in &exercise.mistakes {
                let verdict = exercise.check(*value);
                assert!(
                    verdict.starts_with("Not yet") && verdict.contains(explanation),
                    "{verdict}"
                );
            }
        }
    }
}
