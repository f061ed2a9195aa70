//! Brackets and quotation marks that do not pair up.

use crate::source::code::{self, line_at, line_number, masked};

const PAIRS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

/// The message, and below it the line with a mark under this byte.
fn pointing(cell: &str, at: usize, message: &str) -> String {
    let line = line_at(cell, at);
    let indent = " ".repeat(cell[line.start..at].chars().count());
    format!(
        "{message}\n{:>3} │ {}\n    │ {indent}^",
        line_number(cell, at),
        &cell[line]
    )
}

fn indentation(cell: &str, at: usize) -> usize {
    let line = &cell[line_at(cell, at)];
    line.len() - line.trim_start().len()
}

/// What is wrong, and in which line, if anything is.
pub fn fault(cell: &str) -> Option<String> {
    let start = code::start(cell);
    let bare = " ".repeat(start) + &masked(&cell[start..]);
    open_quote(cell, &bare).or_else(|| unpaired(cell, &bare))
}

fn open_quote(cell: &str, bare: &str) -> Option<String> {
    let marks: Vec<usize> = bare.match_indices('"').map(|(at, _)| at).collect();
    if marks.len().is_multiple_of(2) {
        return None;
    }
    // A text that is left open runs on to the next one, so the first that passes the end of its line is the culprit.
    let runs_on = |pair: &&[usize]| {
        pair.get(1)
            .is_none_or(|&end| cell[pair[0]..end].contains('\n'))
    };
    let at = marks.chunks(2).find(runs_on)?[0];
    let message = format!(
        "The text that begins in line {} has no closing `\"`.",
        line_number(cell, at)
    );
    Some(pointing(cell, at, &message))
}

fn unpaired(cell: &str, bare: &str) -> Option<String> {
    let never_closed = |(at, (opening, closing)): (usize, (char, char))| {
        let line = line_number(cell, at);
        pointing(
            cell,
            at,
            &format!("The `{opening}` in line {line} is never closed by a `{closing}`."),
        )
    };
    let mut open: Vec<(usize, (char, char))> = Vec::new();
    // An inner brace that lacks its partner takes that of the block around it, which stands further left.
    let mut took_anothers = None;
    for (at, character) in bare.char_indices() {
        if let Some(&pair) = PAIRS.iter().find(|pair| pair.0 == character) {
            open.push((at, pair));
        } else if let Some((opening, _)) = PAIRS.iter().find(|pair| pair.1 == character) {
            let line = line_number(cell, at);
            let has_partner = open.iter().any(|(_, pair)| pair.1 == character);
            match open.pop() {
                Some(inner @ (start, (_, closing))) if closing == character => {
                    if closing == '}' && indentation(cell, at) < indentation(cell, start) {
                        took_anothers = took_anothers.or(Some(inner));
                    }
                }
                Some(inner) if has_partner => return Some(never_closed(inner)),
                Some((start, (other, closing))) if other != '{' => {
                    let from = line_number(cell, start);
                    let message = format!(
                        "The `{other}` in line {from} needs a `{closing}`, but line {line} has a \
                         `{character}`."
                    );
                    return Some(pointing(cell, at, &message));
                }
                _ => {
                    let message =
                        format!("The `{character}` in line {line} has no `{opening}` before it.");
                    return Some(pointing(cell, at, &message));
                }
            }
        }
    }
    let last = open.pop()?;
    let culprit = took_anothers.filter(|_| last.1.0 == '{');
    Some(never_closed(culprit.unwrap_or(last)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_and_the_bracket_at_fault_are_named() {
        for (cell, start) in [
            (
                "let a = 1;\nlet b = f(g(a);\nh(b)",
                "The `(` in line 2 is never",
            ),
            ("for a in b {\n    f(a;\n}", "The `(` in line 2 is never"),
            (
                "for a in b {\n    if a {\n        c();\n}",
                "The `{` in line 2 is never",
            ),
            (":dep a\nf(a));", "The `)` in line 2 has no `(`"),
            ("f(&[1, 2);", "The `[` in line 1 is never"),
            ("let a = [1, 2);", "The `[` in line 1 needs a `]`"),
            (
                "f(\"a\");\nf(\"b);\nf(\"c\");",
                "The text that begins in line 2",
            ),
        ] {
            assert!(fault(cell).unwrap().starts_with(start), "{cell}");
        }
        assert_eq!(fault("f('(', \"[\") // {"), None);
    }
}
