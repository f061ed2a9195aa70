//! The text of a formula, and errors that point at a place in it.

use crate::error::{Error, ErrorKind};

/// A stretch of the text, in bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// From the start of this stretch to the end of a later one.
    pub fn to(self, later: Self) -> Self {
        Self {
            end: later.end,
            ..self
        }
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Source(pub String);

impl Source {
    pub fn at(&self, span: Span) -> &str {
        &self.0[span.start..span.end]
    }

    /// A stretch with no comments or line breaks.
    pub fn on_one_line(&self, span: Span) -> String {
        let mut quote = None;
        let mut is_code = |c: char| {
            match quote {
                None if "\"'`".contains(c) => quote = Some(c),
                Some(open) if open == c => quote = None,
                _ => {}
            }
            c != '#' || quote.is_some()
        };
        let text = self.at(span);
        let code = |line: &str| line.chars().take_while(|&c| is_code(c)).collect::<String>();
        let lines: Vec<String> = text.lines().map(code).collect();
        Vec::from_iter(lines.iter().map(|line| line.trim())).join(" ")
    }

    /// The line on which a stretch begins.
    pub fn line(&self, span: Span) -> usize {
        1 + self.0[..span.start].matches('\n').count()
    }

    /// An error with the message, and under it the line with the place marked.
    pub fn error(&self, span: Span, message: impl AsRef<str>) -> Error {
        self.error_of(ErrorKind::InvalidInput, span, message.as_ref())
    }

    pub fn error_of(&self, kind: ErrorKind, span: Span, message: &str) -> Error {
        /// How many characters are shown on each side of the start of the place.
        const REACH: usize = 70;
        let visible = |c: char| if c.is_control() { ' ' } else { c };
        let line_before = self.0[..span.start].rsplit('\n').next().unwrap_or("");
        let before: Vec<char> = line_before.trim_start().chars().map(visible).collect();
        let before = &before[before.len().saturating_sub(REACH)..];
        let line_after = self.0[span.start..].lines().next().unwrap_or("");
        let after: String = line_after.chars().take(REACH).map(visible).collect();
        let marked = self.at(span).chars().count().min(after.chars().count());
        Error::new(
            kind,
            format!(
                "line {}: {message}\n    {}{}\n    {}{}",
                self.line(span),
                String::from_iter(before),
                after.trim_end(),
                " ".repeat(before.len()),
                "^".repeat(marked.max(1))
            ),
        )
    }
}

/// How many letters must be put in, left out, changed or swapped to turn one word into the other.
fn edits(first: &str, second: &str) -> usize {
    /// Names that agree this far are alike enough, and the work is quadratic in their length.
    const LONGEST: usize = 60;
    let [a, b] = [first, second]
        .map(|word| -> Vec<char> { word.to_lowercase().chars().take(LONGEST).collect() });
    let mut table = vec![vec![0; b.len() + 1]; a.len() + 1];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            if i == 0 || j == 0 {
                table[i][j] = i + j;
                continue;
            }
            let changed = table[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            table[i][j] = changed.min(table[i - 1][j] + 1).min(table[i][j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                table[i][j] = table[i][j].min(table[i - 2][j - 2] + 1);
            }
        }
    }
    table[a.len()][b.len()]
}

/// The known name that is most like this one.
pub(crate) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    known.into_iter().min_by_key(|other| edits(name, other))
}

/// A question that offers the nearest name, if one is near enough to have been meant.
pub(crate) fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let allowed = (name.chars().count() + 1) / 3;
    nearest(name, known)
        .filter(|other| edits(name, other) <= allowed)
        .map_or_else(String::new, |other| {
            format!(" Did you mean {}?", super::as_written(other))
        })
}

/// Names for a message. A long list ends with a count of the rest.
pub(crate) fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    const MOST: usize = 10;
    let mut names = names.into_iter();
    let first: Vec<String> = (names.by_ref().take(MOST))
        .map(|name| name.as_ref().to_owned())
        .collect();
    match names.count() {
        0 => first.join(", "),
        rest => format!("{} and {rest} more", first.join(", ")),
    }
}
