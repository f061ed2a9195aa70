//! A user's code with additions of ours, and the way back from a place in it to the place in the cell.

use std::cmp::Reverse;
use std::ops::Range;

/// Text to be put on both sides of a stretch of code. Wraps may lie within each other, but must not cross.
pub struct Wrap {
    pub around: Range<usize>,
    pub before: String,
    pub after: String,
}

impl Wrap {
    pub fn new(around: Range<usize>, before: impl Into<String>, after: impl Into<String>) -> Self {
        Self {
            around,
            before: before.into(),
            after: after.into(),
        }
    }

    pub fn insert(at: usize, text: impl Into<String>) -> Self {
        Self::new(at..at, text, "")
    }
}

#[derive(Clone, Default)]
pub struct Spliced {
    pub text: String,
    /// Each stretch of the text that is copied from the cell, and where it begins there.
    copied: Vec<(Range<usize>, usize)>,
}

/// One statement of the code that is sent to evcxr, which copies it whole into the source that is compiled.
pub struct Piece {
    /// The statement of the cell that it is, or that it serves.
    pub statement: Range<usize>,
    pub code: Spliced,
}

impl Spliced {
    /// A part of a source with wraps, of which the earlier is the outer if two go around the same stretch. `origin` is
    /// where that source begins in the cell, or `None` if it comes from an earlier cell.
    pub fn new(
        source: &str,
        part: Range<usize>,
        origin: Option<usize>,
        mut wraps: Vec<Wrap>,
    ) -> Self {
        wraps.sort_by_key(|wrap| {
            (
                wrap.around.start,
                !wrap.around.is_empty(),
                Reverse(wrap.around.end),
            )
        });
        let mut additions: Vec<(usize, &str)> = Vec::new();
        let mut open: Vec<&Wrap> = Vec::new();
        for wrap in &wraps {
            while let Some(ended) = open.pop_if(|inner| inner.around.end <= wrap.around.start) {
                additions.push((ended.around.end, &ended.after));
            }
            additions.push((wrap.around.start, &wrap.before));
            open.push(wrap);
        }
        additions.extend(
            open.iter()
                .rev()
                .map(|wrap| (wrap.around.end, &*wrap.after)),
        );
        additions.push((part.end, ""));

        let (mut spliced, mut done) = (Self::default(), part.start);
        for (at, addition) in additions {
            if let Some(stretch) = source.get(done..at).filter(|stretch| !stretch.is_empty()) {
                let place = spliced.text.len()..spliced.text.len() + stretch.len();
                spliced
                    .copied
                    .extend(origin.map(|origin| (place, origin + done)));
                spliced.text += stretch;
                done = at;
            }
            spliced.text += addition;
        }
        spliced
    }

    /// With text of ours on both sides.
    pub fn within(mut self, before: &str, after: &str) -> Self {
        for (place, _) in &mut self.copied {
            *place = place.start + before.len()..place.end + before.len();
        }
        self.text = format!("{before}{}{after}", self.text);
        self
    }

    /// The stretch of the cell from the first to the last of the user's bytes in this place, if it has any.
    pub fn origin(&self, place: &Range<usize>) -> Option<Range<usize>> {
        let in_cell = |(stretch, origin): &(Range<usize>, usize)| {
            let (start, end) = (place.start.max(stretch.start), place.end.min(stretch.end));
            let is_shared = start < end || start == end && place.is_empty();
            is_shared.then(|| origin + start - stretch.start..origin + end - stretch.start)
        };
        let shared = self.copied.iter().filter_map(in_cell);
        shared.reduce(|first, last| first.start..last.end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wraps_nest_and_places_lead_back_to_the_cell() {
        let wraps = vec![
            Wrap::new(2..3, "<", ">"),
            Wrap::new(2..6, "[", "]"),
            Wrap::new(2..6, "{", "}"),
            Wrap::insert(3, "!"),
        ];
        let spliced = Spliced::new("a f(x) b", 2..6, Some(10), wraps).within("^", "$");
        assert_eq!(spliced.text, "^[{<f>!(x)}]$");
        assert_eq!(spliced.origin(&(3..6)), Some(12..13));
        assert_eq!(spliced.origin(&(0..13)), Some(12..16));
        assert_eq!(spliced.origin(&(5..7)), None);
    }
}
