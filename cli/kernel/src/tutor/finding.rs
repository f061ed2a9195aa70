//! The compiler's errors and warnings, placed in the cell as the user wrote it.

use super::fix::Fix;
use crate::compiler::metadata::list;
use crate::compiler::plan::Attempt;
use crate::evcxr;
use crate::source::code::{encloses, line_at, line_number};
use crate::source::edit::Edit;
use crate::source::spliced::Piece;
use serde_json::Value;
use std::ops::Range;

#[derive(Clone)]
pub struct Finding {
    pub is_error: bool,
    /// As in "E0308", or the name of a lint.
    pub code: String,
    pub message: String,
    /// `None` if it lies in the code around the cell.
    pub place: Option<Range<usize>>,
    /// The statement that was being compiled. A function's text is compiled for each statement that uses it.
    pub statement: Option<Range<usize>>,
    /// What the compiler says of each stretch of the cell.
    pub labels: Vec<(Range<usize>, String)>,
    pub notes: Vec<String>,
    /// The compiler's own proposals. Many mislead, so none is shown before it has been tried.
    pub proposals: Vec<Fix>,
}

/// Each piece, with where it stands in the compiled source.
struct Map<'a>(Vec<(Range<usize>, &'a Piece)>);

impl<'a> Map<'a> {
    fn new(source: &str, pieces: &'a [Piece]) -> Self {
        // evcxr begins each statement on a new line. It keeps them in order, but moves the items above them.
        let mut cursor = source.rfind("__ssr_cell::begin!").unwrap_or(0);
        let mut found = Vec::new();
        for piece in pieces {
            let text = &piece.code.text;
            let stands_alone = |at: &usize| {
                let before = &source[line_at(source, *at).start..*at];
                let after = source[at + text.len()..].lines().next();
                before.trim().is_empty() && after.is_none_or(|after| after.trim().is_empty())
            };
            let from = |start: usize| {
                source[start..]
                    .match_indices(text)
                    .map(|(at, _)| start + at)
                    .find(stands_alone)
            };
            let in_order = from(cursor).inspect(|at| cursor = at + text.len());
            let at = in_order.or_else(|| from(0));
            found.extend(at.map(|at| (at..at + text.len(), piece)));
        }
        Self(found)
    }

    /// The piece that holds a span, and the span's place within that.
    fn holder(&self, span: &Value) -> Option<(&'a Piece, Range<usize>)> {
        let byte = |key: &str| span[key].as_u64().map(|byte| byte as usize);
        let range = byte("byte_start")?..byte("byte_end")?;
        let holds = |(place, _): &&(Range<usize>, &Piece)| encloses(place, &range);
        let (place, piece) = self.0.iter().find(holds)?;
        let within = range.start - place.start..range.end - place.start;
        (span["file_name"] == "lib.rs").then_some((piece, within))
    }

    fn own_place(&self, span: &Value) -> Option<Range<usize>> {
        let (piece, within) = self.holder(span)?;
        piece.code.origin(&within)
    }

    /// A span within a macro, or within a function of an earlier cell, is taken to the call.
    fn place(&self, span: &Value) -> Option<Range<usize>> {
        let own = expansions(span).find_map(|span| self.own_place(span));
        // Before a `move` closure, the call of such a function is ours.
        own.or_else(|| {
            self.statement(span)
                .filter(|_| self.is_from_earlier_cell(span))
        })
    }

    fn statement(&self, span: &Value) -> Option<Range<usize>> {
        let (piece, _) = expansions(span).find_map(|span| self.holder(span))?;
        Some(piece.statement.clone())
    }

    /// Whether the span is in text that an earlier cell wrote.
    fn is_from_earlier_cell(&self, span: &Value) -> bool {
        let called = span["expansion"]["macro_decl_name"].as_str();
        called.is_some_and(|name| name.starts_with("__ssr_function"))
            && self.own_place(span).is_none()
    }
}

/// A span, and then the call of each macro that it lies in.
fn expansions(span: &Value) -> impl Iterator<Item = &Value> {
    std::iter::successors(Some(span), |span| span["expansion"].get("span"))
}

const EARLIER_FUNCTION: &str = "this is inside that function, which an earlier cell made. It uses \
                                your variables as they are now.";

fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().into()
}

fn is_about_wrapper(text: &str) -> bool {
    text.contains("__ssr") || text.contains("lib.rs") || evcxr::names_its_code(text)
}

/// The compiler's words, without the place in the compiled source by which it names a closure.
fn plain(value: &Value) -> String {
    let text = text(value);
    let mut parts = text.split("{closure@");
    let first = parts.next().unwrap_or_default().to_owned();
    let after_place = |part: &str| part.split_once('}').map_or("", |(_, rest)| rest).to_owned();
    parts.fold(first, |text, part| text + "function" + &after_place(part))
}

impl Finding {
    pub fn all(attempt: &Attempt, pieces: &[Piece]) -> Vec<Self> {
        let map = Map::new(&attempt.source, pieces);
        let mut findings: Vec<Self> = attempt
            .diagnostics
            .iter()
            .flat_map(|each| Self::new(each, &map).for_each_argument(each, &map))
            .collect();
        findings.sort_by_key(|finding| finding.place.as_ref().map(|place| place.start));
        findings
    }

    /// The compiler reports several wrong arguments of one call as one error. The rules take them one at a time.
    fn for_each_argument(self, diagnostic: &Value, map: &Map) -> Vec<Self> {
        let notes = list(&diagnostic["children"]).iter().filter_map(|note| {
            Some((
                map.place(list(&note["spans"]).first()?)?,
                plain(&note["message"]),
            ))
        });
        let mut mismatches: Vec<_> = self.labels.iter().cloned().chain(notes).collect();
        mismatches
            .retain(|(_, label)| label.starts_with("expected ") && label.contains(", found "));
        if self.code != "E0308"
            || !self.message.starts_with("arguments to this")
            || mismatches.len() < 2
        {
            return vec![self];
        }
        let alone = |(place, label): (Range<usize>, String)| Self {
            message: "mismatched types".into(),
            place: Some(place.clone()),
            labels: vec![(place, label)],
            ..self.clone()
        };
        mismatches.into_iter().map(alone).collect()
    }

    /// Whether it is an error in the user's own text.
    pub fn is_fault(&self) -> bool {
        self.is_error && self.place.is_some()
    }

    /// The message and the labels, for a rule to search.
    pub fn said(&self) -> String {
        let labels = self.labels.iter().map(|(_, label)| label.as_str());
        labels.fold(self.message.clone(), |said, label| said + "\n" + label)
    }

    fn new(diagnostic: &Value, map: &Map) -> Self {
        let (spans, children) = (list(&diagnostic["spans"]), list(&diagnostic["children"]));
        let message = plain(&diagnostic["message"]);
        let mut primary = spans.iter().filter(|span| span["is_primary"] == true);
        let primary = primary.find(|span| map.place(span).is_some());
        let label = |span: &Value| {
            let label = Some(plain(&span["label"])).filter(|label| !is_about_wrapper(label));
            // Several places within an earlier function would all be marked at its one call.
            let is_shown = span["is_primary"] == true || !map.is_from_earlier_cell(span);
            Some((
                map.place(span).filter(|_| is_shown)?,
                label.unwrap_or_default(),
            ))
        };
        let proposal = |child: &Value| {
            let edit = |span: &Value| {
                Some(Edit::replace(
                    map.own_place(span)?,
                    span["suggested_replacement"].as_str()?,
                ))
            };
            let edits: Vec<Edit> = list(&child["spans"])
                .iter()
                .map(edit)
                .collect::<Option<_>>()?;
            let reason = format!("{message}: {}.", text(&child["message"]));
            (!edits.is_empty() && !is_about_wrapper(&reason)).then(|| Fix::new(&reason, edits))
        };
        let is_note = |child: &&Value| child["level"] == "note" && list(&child["spans"]).is_empty();
        let notes = children
            .iter()
            .filter(is_note)
            .map(|child| text(&child["message"]));
        let is_earlier = primary.is_some_and(|span| map.is_from_earlier_cell(span));
        let notes = notes.chain(is_earlier.then(|| EARLIER_FUNCTION.into()));
        Self {
            is_error: diagnostic["level"] == "error",
            code: text(&diagnostic["code"]["code"]),
            place: primary.and_then(|span| map.place(span)),
            statement: primary.and_then(|span| map.statement(span)),
            labels: spans.iter().filter_map(label).collect(),
            notes: notes.filter(|note| !is_about_wrapper(note)).collect(),
            proposals: children.iter().filter_map(proposal).collect(),
            message: if is_about_wrapper(&message) {
                "this cannot be done at the top of a cell".into()
            } else {
                message
            },
        }
    }

    /// The first name that the message quotes.
    pub fn subject(&self) -> &str {
        self.message.split('`').nth(1).unwrap_or_default()
    }

    /// The message, and each line that it speaks of with the place marked.
    pub fn report(&self, cell: &str) -> String {
        let mut report = self.message.clone();
        let mut labels = self.labels.clone();
        labels.sort_by_key(|(place, _)| place.start);
        let mut last_line = None;
        for (place, label) in labels {
            let line = line_at(cell, place.start);
            if last_line.replace(line.start) != Some(line.start) {
                report += &format!(
                    "\n{:>3} │ {}",
                    line_number(cell, place.start),
                    &cell[line.clone()]
                );
            }
            let width = |range: Range<usize>| cell.get(range).unwrap_or_default().chars().count();
            let mark = if Some(&place) == self.place.as_ref() {
                "^"
            } else {
                "-"
            };
            let marks = mark.repeat(width(place.start..place.end.min(line.end)).max(1));
            report += format!(
                "\n    │ {}{marks} {label}",
                " ".repeat(width(line.start..place.start))
            )
            .trim_end();
        }
        self.notes
            .iter()
            .fold(report, |report, note| format!("{report}\n    Note: {note}"))
    }
}
