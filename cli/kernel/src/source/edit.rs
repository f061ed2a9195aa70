//! Changes to a piece of source code, by its bytes.

use std::ops::Range;

#[derive(Clone)]
pub struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

impl Edit {
    pub fn replace(range: Range<usize>, text: impl Into<String>) -> Self {
        Self {
            range,
            text: text.into(),
        }
    }

    pub fn insert(at: usize, text: impl Into<String>) -> Self {
        Self::replace(at..at, text)
    }
}

/// The source after the edits, and where their texts stand in it. An edit that overlaps an earlier one is left out.
pub fn apply(source: &str, edits: &[Edit]) -> (String, Vec<Range<usize>>) {
    let mut edits = edits.to_vec();
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    let (mut text, mut places, mut copied) = (String::new(), Vec::new(), 0);
    for edit in edits {
        if let Some(between) = source.get(copied..edit.range.start) {
            text += between;
            places.push(text.len()..text.len() + edit.text.len());
            text += &edit.text;
            copied = edit.range.end;
        }
    }
    (text + &source[copied..], places)
}
