//! A proposed change to a cell, and how it is put to the user.

use crate::source::edit::Edit;
use std::ops::Range;

#[derive(Clone)]
pub struct Fix {
    /// One line that says why.
    pub reason: String,
    /// None, if what was meant cannot be known.
    pub edits: Vec<Edit>,
    /// Whether it only writes the same value in the form that Rust wants, as 5.0 for 5. The kernel then makes the
    /// change itself.
    pub is_exact: bool,
}

impl Fix {
    pub fn new(reason: &str, edits: impl Into<Vec<Edit>>) -> Self {
        Self {
            reason: reason.into(),
            edits: edits.into(),
            is_exact: false,
        }
    }

    pub fn replace(reason: &str, range: Range<usize>, text: impl Into<String>) -> Self {
        Self::new(reason, [Edit::replace(range, text)])
    }

    pub fn explanation(reason: &str) -> Self {
        Self::new(reason, [])
    }

    pub fn exact_if(self, is_exact: bool) -> Self {
        Self { is_exact, ..self }
    }
}

/// What to type in order to get from one cell to the other.
pub fn instructions(before: &str, after: &str) -> String {
    let [old, new] = [before, after].map(|cell| cell.split('\n').collect::<Vec<_>>());
    if old.len() == new.len() {
        let changed = (0..old.len()).filter(|&line| old[line] != new[line]);
        let each: Vec<String> = changed
            .map(|line| instruction(line..line + 1, &new[line..=line]))
            .collect();
        return each.join("\n");
    }
    // At least one old line is named, so that the user knows where the new ones go.
    let most = old.len().min(new.len()) - 1;
    let head = (0..most).take_while(|&line| old[line] == new[line]).count();
    let tail = (1..=most - head)
        .take_while(|&line| old[old.len() - line] == new[new.len() - line])
        .count();
    instruction(head..old.len() - tail, &new[head..new.len() - tail])
}

fn instruction(lines: Range<usize>, new: &[&str]) -> String {
    let which = match lines.len() {
        1 => format!("line {}", lines.end),
        _ => format!("lines {} to {}", lines.start + 1, lines.end),
    };
    if new.iter().all(|line| line.trim().is_empty()) {
        return format!("Delete {which}.");
    }
    let indented: String = new
        .iter()
        .map(|line| format!("\n    {}", line.trim_end()))
        .collect();
    format!("Write {which} as:{indented}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn instructions_name_only_the_lines_that_change() {
        assert_eq!(
            instructions("a\nb\nc", "\nb\nC"),
            "Delete line 1.\nWrite line 3 as:\n    C"
        );
        assert_eq!(
            instructions("a\nb\nc", "a\nB\nb\nc"),
            "Write line 2 as:\n    B\n    b"
        );
    }
}
