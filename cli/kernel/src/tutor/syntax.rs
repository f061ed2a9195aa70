//! Habits of Python and R that are not Rust's syntax at all. The parser says where to look, and when all is well.

use super::fix::Fix;
use super::{brackets, reserved};
use crate::source::code::{self, line_at, masked};
use crate::source::edit::{Edit, apply};
use regex_lite::Regex;
use std::ops::Range;

struct Habit {
    /// Sought in one line, with its texts and comments blanked.
    pattern: &'static str,
    /// `None` if the habit means one thing in Python and another in R.
    rust: Option<&'static str>,
    reason: &'static str,
}

const fn unclear(pattern: &'static str, reason: &'static str) -> Habit {
    Habit {
        pattern,
        rust: None,
        reason,
    }
}

const fn habit(pattern: &'static str, rust: &'static str, reason: &'static str) -> Habit {
    Habit {
        pattern,
        rust: Some(rust),
        reason,
    }
}

pub const SEMICOLON: &str = "A statement ends with `;`.";
const LOGIC: &str = "Rust writes `and`, `or` and `not` as `&&`, `||` and `!`.";
const FUNCTION: &str = "A function is written `|x: f64| x * x`, with the type of each argument.";
pub const RANGE: &str =
    "A range is `0..10`, which stops before 10, or `1..=10`, which includes it.";
pub const IMPORT: &str =
    "There is nothing to import: `use ssr_notebook::prelude::*;` brings in all of ssr.";

pub const LIST: &str = "A list is written `vec![1.0, 2.0]`.";
const SLICE: &str = "A part of a list is `list[1..3]`, which counts from 0 and stops before 3.";
const REMAINDER: &str = "R's `a %% b` is `a.rem_euclid(b)`.";
const SETTING: &str = "A variable is made with `let x = 3;`, and changed with `x = 4;`.";
const R_LOOP: &str = "A loop is written `for x in list { … }`, with no parentheses.";
const R_RANGE: &str = "R's `1:10` is `1..=10`.";

/// The reasons which show that the writer thinks in R, and so counts the positions in a list from 1.
pub const HABITS_OF_R: [&str; 5] = [LIST, REMAINDER, SETTING, R_LOOP, R_RANGE];

/// R's `x <- 3`, at the start of a line or of a statement.
const ARROW: &str = r"(?m)((?:^|[{;])[ \t]*\w+(?:\[[^\]]*\])?) *<- *";

/// In the order in which they are tried.
const HABITS: [Habit; 26] = [
    habit(
        r"(^|\s)#([^\[!].*|$)",
        "$1//$2",
        "A comment begins with `//`.",
    ),
    habit(r"^(\w+) *<- *", "let $1 = ", SETTING),
    // Within a loop, `let` would make a second variable and leave the first as it was.
    habit(ARROW, "$1 = ", SETTING),
    habit(r"^\s*(import|from)\s[^;]*;?\s*$", "", IMPORT),
    habit(
        r#"\bf("[^"]*")"#,
        "format!($1)",
        "Text with values in it is written `format!(\"R = {r:.3}\")`.",
    ),
    habit(
        r"(^|[^&<\w])'([^']{2,})'",
        "$1\"$2\"",
        "Text goes in double quotes. Single ones are for one character.",
    ),
    habit(r"\bfor\s*\((\w+\s+in\s.*)\)\s*\{", "for $1 {", R_LOOP),
    habit(
        r"\[([^\[\]]+?)\s+for\s+(\w+)\s+in\s+([^\[\]]+?)\s+if\s+([^\[\]]+)\]",
        "($3).clone().into_iter().filter(|&$2| $4).map(|$2| $1).collect::<Vec<_>>()",
        "A list is made from another with `filter`, `map` and `collect`.",
    ),
    habit(
        r"\[([^\[\]]+?)\s+for\s+(\w+)\s+in\s+([^\[\]]+)\]",
        "($3).clone().into_iter().map(|$2| $1).collect::<Vec<_>>()",
        "A list is made from another with `map` and `collect`.",
    ),
    habit(r"\blambda\s+([\w, ]+):", "|$1|", FUNCTION),
    habit(r"\bfunction\s*\(([\w, ]*)\)", "|$1|", FUNCTION),
    habit(r"\band\b", "&&", LOGIC),
    habit(r"\bor\b", "||", LOGIC),
    habit(r"\bnot\s+([^&|{:;]*[^&|{:;\s])", "!($1)", LOGIC),
    habit(
        r"(^|[=(]\s*)([^=(]+?)\s+if\s+(.+?)\s+else\s+([^;){]+)",
        "${1}if $3 { $2 } else { $4 }",
        "A choice of values is written `if test { a } else { b }`.",
    ),
    // Only Python begins at 0, or leaves out an end.
    habit(r"(\w|\))\[ *(0?) *:([\w ]*)\]", "$1[$2..$3]", SLICE),
    habit(r"(\w|\))\[([\w ]+): *\]", "$1[$2..]", SLICE),
    unclear(r"(\w|\))\[[^\[\]:]*:[^\[\]:]*\]", SLICE),
    // In R, `1:n - 1` subtracts from every number.
    unclear(r"[-+*/] *\d+:[\w(]|\b\d+:(\w+|\([^()]*\)) *[-+*/]", R_RANGE),
    habit(r"\b(\d+):([\w(])", "$1..=$2", R_RANGE),
    habit(
        r"(^|[^\w.)\]?])\.(\d)",
        "${1}0.$2",
        "A number needs a digit before its point.",
    ),
    habit(
        r"(\w|\))\$(\w+)",
        "$1.$2",
        "A part of a result is asked for with a dot, as in `fit.aic()`.",
    ),
    habit(
        r"(^|[=(,{]\s*|(?:if|while)\s+)([\w.]+) *%% *([\w.]+)",
        "$1$2.rem_euclid($3)",
        REMAINDER,
    ),
    unclear(r"%%", REMAINDER),
    habit(r"(\w)\+\+", "$1 += 1", "To count up, write `n += 1`."),
    habit(r"\b(\d+)L\b", "$1", "A whole number needs no `L`."),
];

/// The byte at which the cell stops being Rust, if it does.
fn fault(cell: &str) -> Option<usize> {
    // Our parser takes R's `x <- 3` for a comparison, and `gen` for a name, though the compiler does not.
    let bare = masked(cell);
    let arrow = Regex::new(ARROW).ok()?.find(&bare).map(|arrow| arrow.end());
    let mut gens = reserved::places(&bare, "gen")
        .into_iter()
        .map(|place| place.start);
    let named_gen = gens.find(|&at| at >= code::start(cell) && !bare[..at].ends_with('#'));
    [arrow, named_gen, parsers_fault(cell)]
        .into_iter()
        .flatten()
        .min()
}

fn parsers_fault(cell: &str) -> Option<usize> {
    let place = code::parse(cell).err()?.span().byte_range();
    // An error at the end has no place of its own.
    let end = masked(cell).trim_end().len();
    Some(if place.is_empty() && place.start == 0 {
        end
    } else {
        place.start.min(end)
    })
}

pub enum Mended {
    /// The cell as Rust, with the reason for each change.
    Rust(String, Vec<String>),
    /// What is wrong, where the cell cannot be mended.
    Explained(String),
}

/// `None` if the cell has a fault of a kind that is not known here.
pub fn mend(written: &str) -> Option<Mended> {
    const MOST_CHANGES: usize = 60;
    let (mut cell, mut reasons) = (written.to_owned(), Vec::new());
    for _ in 0..MOST_CHANGES {
        let Some(at) = fault(&cell) else {
            return Some(Mended::Rust(cell, reasons));
        };
        let line = line_at(&cell, at);
        let fix = in_line(&cell, line.clone())
            .or_else(|| renaming(&cell, line))
            .or_else(|| before_line(&cell, at));
        let Some(fix) = fix else { break };
        if fix.edits.is_empty() {
            return Some(Mended::Explained(fix.reason));
        }
        cell = apply(&cell, &fix.edits).0;
        reasons.push(fix.reason);
    }
    let explanation = reserved::after_let(written).or_else(|| brackets::fault(written));
    explanation.map(Mended::Explained)
}

/// The renaming of a reserved word that takes the parser past this line.
fn renaming(cell: &str, line: Range<usize>) -> Option<Fix> {
    let number = code::line_number(cell, line.start);
    reserved::renamings(cell, line).into_iter().find(|fix| {
        let (renamed, _) = apply(cell, &fix.edits);
        fault(&renamed).is_none_or(|at| code::line_number(&renamed, at) > number)
    })
}

fn in_line(cell: &str, line: Range<usize>) -> Option<Fix> {
    let (text, bare) = (&cell[line.clone()], &masked(cell)[line.clone()]);
    let by_pattern = |habit: &Habit| {
        let found = Regex::new(habit.pattern).ok()?.captures(bare)?;
        let Some(rust) = habit.rust else {
            return Some(Fix::explanation(habit.reason));
        };
        // The groups are taken from the line itself, with its texts.
        let rust = (1..found.len()).fold(rust.to_owned(), |rust, group| {
            let part = found.get(group).map_or("", |part| &text[part.range()]);
            rust.replace(&format!("${{{group}}}"), part)
                .replace(&format!("${group}"), part)
        });
        let whole = found.get(0)?;
        Some(Fix::replace(
            habit.reason,
            line.start + whole.start()..line.start + whole.end(),
            rust,
        ))
    };
    HABITS
        .iter()
        .find_map(by_pattern)
        .or_else(|| indented_block(cell, line))
}

/// The parser notices only at the next statement that one has not ended.
fn before_line(cell: &str, at: usize) -> Option<Fix> {
    let end = masked(cell)[..at].trim_end().len();
    let rest = &cell[end..line_at(cell, end).end.max(end)];
    if Regex::new(r"^ *// *(\d+|[\w.()]+;)\s*$")
        .ok()?
        .is_match(rest)
    {
        return floor_division(cell, line_at(cell, end));
    }
    let fix = Fix::new(SEMICOLON, [Edit::insert(end, ";")]);
    let ends_line = masked(rest).trim().is_empty() && !cell[..end].ends_with(';');
    let goes_further = fault(&apply(cell, &fix.edits).0)
        .is_none_or(|next| next > at + 1 || next == at + 1 && at > end);
    if ends_line && goes_further {
        Some(fix)
    } else {
        in_line(cell, line_at(cell, end))
    }
}

/// Python's `a // b`. It is rewritten only where it is the whole of a value, so that no other sign binds first.
fn floor_division(cell: &str, line: Range<usize>) -> Option<Fix> {
    const REASON: &str =
        "`//` begins a comment. To divide and round down, write `a.div_euclid(b)`.";
    let whole = Regex::new(r"= *[A-Za-z_][\w.]*(?:\(\))?( *// *([\w.()]+));\s*$").ok()?;
    let Some(found) = whole.captures(&cell[line.clone()]) else {
        return Some(Fix::explanation(REASON));
    };
    let place = found.get(1)?.range();
    let place = line.start + place.start..line.start + place.end;
    Some(Fix::replace(
        REASON,
        place,
        format!(".div_euclid({})", &found[2]),
    ))
}

/// Python's `for x in list:` and its like, with braces around the lines that are indented below it.
fn indented_block(cell: &str, line: Range<usize>) -> Option<Fix> {
    let bare = masked(cell);
    let head = Regex::new(r"^(\s*)(for|while|if|elif|else|def)\b(.*):\s*$")
        .ok()?
        .captures(&bare[line.clone()])?;
    let (indent, rest) = (&head[1], &cell[line.clone()][head.get(3)?.range()]);
    let (opening, closing) = match &head[2] {
        "def" => {
            let (name, arguments) = rest.trim().trim_end_matches(')').split_once('(')?;
            (format!("let {name} = |{arguments}| {{"), "};")
        }
        "elif" => (format!("else if{rest} {{"), "}"),
        word => (format!("{word}{rest} {{"), "}"),
    };
    let is_inside = |below: &&str| {
        below.trim().is_empty() || below.len() - below.trim_start().len() > indent.len()
    };
    let body: usize = cell[line.end..]
        .split_inclusive('\n')
        .take_while(is_inside)
        .map(str::len)
        .sum();
    let end = cell[..line.end + body].trim_end().len();
    let colon = line.start + head.get(3)?.end();
    let edits = [
        Edit::replace(line.start + indent.len()..colon + 1, opening),
        Edit::insert(end, format!("\n{indent}{closing}")),
    ];
    Some(Fix::new(
        "A block goes in braces, with no colon. Indentation means nothing to Rust.",
        edits,
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn habits_become_rust() {
        for (habit, rust) in [
            (
                "# it's a note\nlet a = 'Acme Ltd';",
                "// it's a note\nlet a = \"Acme Ltd\";",
            ),
            (
                "let a = 1 // one\nlet b = .5",
                "let a = 1; // one\nlet b = 0.5;",
            ),
            ("let h = n // 2;", "let h = n.div_euclid(2);"),
            (
                "let yield = 2.0;\nlet b = yield * 2.0;",
                "let yield_ = 2.0;\nlet b = yield_ * 2.0;",
            ),
            (
                "for (i in 1:10) { f(\"a and b\") }",
                "for i in 1..=10 { f(\"a and b\") }",
            ),
            (
                "if a and not b:\n    c\nelse:\n    d\ne",
                "if a && !(b) {\n    c\n}\nelse {\n    d\n}\ne",
            ),
        ] {
            let Some(Mended::Rust(mended, _)) = mend(habit) else {
                panic!("{habit}")
            };
            assert_eq!(mended, rust);
        }
        assert!(mend("let x = ;").is_none());
    }
}
