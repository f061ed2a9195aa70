//! What a chosen row must have in a column: a value, or a number on one side of a limit.

use super::cells::{self, is_same};
use super::times;
use std::cmp::Ordering::{self, Equal, Greater, Less};

/// Each sign, with the outcomes of a comparison that meet it. Of two that begin alike, the longer comes first.
const SIGNS: [(&str, &[Ordering]); 4] = [
    (">=", &[Greater, Equal]),
    ("<=", &[Less, Equal]),
    (">", &[Greater]),
    ("<", &[Less]),
];

pub enum Condition<'a> {
    Is(&'a str),
    IsNot(&'a str),
    Compares {
        limit: f64,
        outcomes: &'static [Ordering],
    },
}

impl<'a> Condition<'a> {
    /// Reads "wet", "=wet", "!=wet" or ">20". A text that is an entry of the column, as the label "<5" may be, stands for itself.
    pub fn new(text: &'a str, mut column: impl Iterator<Item = impl AsRef<str>>) -> Self {
        if column.any(|cell| is_same(cell.as_ref(), text)) {
            return Self::Is(text);
        }
        let comparison = SIGNS.iter().find_map(|(sign, outcomes)| {
            let limit = text.strip_prefix(sign)?.trim();
            let in_hours = || Some(times::clock(limit)?.seconds / times::HOUR);
            let limit = cells::number(&limit.replace(',', "."), '.').or_else(in_hours)?;
            Some(Self::Compares { limit, outcomes })
        });
        let negation = text
            .strip_prefix("!=")
            .map(|value| Self::IsNot(value.trim()));
        comparison
            .or(negation)
            .unwrap_or(Self::Is(text.trim_start_matches('=').trim()))
    }

    /// A cell whose value is NaN meets no comparison. A censored value is compared as it is written.
    pub fn holds(&self, cell: &str, value: f64) -> bool {
        match *self {
            Self::Is(value) => is_same(cell, value),
            Self::IsNot(value) => !is_same(cell, value),
            Self::Compares { limit, outcomes } => value
                .partial_cmp(&limit)
                .is_some_and(|outcome| outcomes.contains(&outcome)),
        }
    }
}
