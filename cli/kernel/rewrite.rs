//! What a cell becomes before evcxr sees it.
//!
//! evcxr displays a last expression by `Debug` whenever it has to compile a cell twice, as for the first
//! `?`. So the front turns that expression into a statement that displays it. It also brackets the code
//! with the signals of `in_cell.rs`. Additions stand on lines of their own, so that the compiler's
//! messages can be given back their true line numbers.

use super::dependency::localise;
use super::settings::Settings;
use syn::parse::Parser;
use syn::spanned::Spanned;
use syn::{Block, Expr, Item, Stmt};

const IN_CELL: &str = include_str!("in_cell.rs");
const SIGNALS: &str = include_str!("../../ssr-notebook/src/kernel/cell.rs");
/// The name of that module, which completions must not offer.
pub const HIDDEN_MODULE: &str = "__ssr_cell";

pub const PRELUDE: &str = "use ssr_notebook::prelude::*;";

const BEGIN: &str = "__ssr_cell::begin!();";
const FINISH: &str = "__ssr_cell::finish();";
const BEFORE_VALUE: &str = "match &(";
const AFTER_VALUE: &str = ") { __ssr_value => if __ssr_cell::is_shown(__ssr_value) { \
    use {__ssr_cell::{Opaque as _, Printed as _}, ssr_notebook::Show as _}; \
    (&*__ssr_value).evcxr_display(); } };";

/// What the front can know of a cell while it runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Its code will signal its start and its end.
    Signalling,
    /// It has only commands and imports, so no code of it runs.
    Inert,
    /// It does not parse. It goes as it is, and the compiler explains.
    Unparsed,
}

pub struct Rewritten {
    pub code: String,
    /// For each line of the code, the number of the cell's line that it came from.
    pub origins: Vec<Option<usize>>,
    pub kind: Kind,
    /// The settings once the cell's commands have run.
    pub settings: Settings,
}

/// A line of our own, to be put in at a byte of the cell.
struct Insertion {
    at: usize,
    line: String,
}

pub fn rewrite(cell: &str, before: &Settings, mark: &str, stop_file: &str) -> Rewritten {
    let (commands, code) = split_commands(cell);
    let commands = localise(commands);
    let mut settings = before.clone();
    commands.lines().for_each(|line| settings.read(line));
    let top = commands.len();
    let cell = &(commands + code);
    let attributes = cell[top..]
        .split_inclusive('\n')
        .take_while(|line| line.starts_with("#![") || line.trim().is_empty());
    let start = top + attributes.map(str::len).sum::<usize>();

    let parsed = Block::parse_within.parse_str(&cell[start..]);
    let is_import = |statement: &Stmt| matches!(statement, Stmt::Item(Item::Use(_)));
    let kind = match &parsed {
        // With no signals, nothing of the library is linked, which spares most of the cell's time.
        Ok(statements) if statements.iter().all(is_import) => Kind::Inert,
        Ok(_) => Kind::Signalling,
        Err(_) => Kind::Unparsed,
    };
    let statements = parsed.unwrap_or_default();
    let mut insertions = Vec::new();
    let mut insert = |at: usize, line: &str| {
        insertions.push(Insertion {
            at,
            line: line.into(),
        })
    };
    if !statements.is_empty() {
        insert(top, &settings.library);
        if std::mem::take(&mut settings.prelude_owed) {
            insert(start, PRELUDE);
        }
    }
    if kind == Kind::Signalling {
        insert(start, BEGIN);
        for (index, statement) in statements.iter().enumerate() {
            let is_last = index + 1 == statements.len();
            if let Some(value) = displayed(statement, is_last) {
                insert(start + value.start, BEFORE_VALUE);
                insert(start + value.end, AFTER_VALUE);
            } else if is_last && matches!(statement, Stmt::Expr(_, None)) {
                insert(cell.len(), ";");
            }
        }
        insert(cell.len(), FINISH);
        // It comes last, because evcxr keeps an `impl` with the named item before it.
        insert(cell.len(), &support(&settings, mark, stop_file));
    }
    // The parser keeps each text that it has read until it is told that the spans are done with.
    drop(statements);
    proc_macro2::extra::invalidate_current_thread_spans();
    let (code, origins) = splice(cell, &insertions);
    Rewritten {
        code,
        origins,
        kind,
        settings,
    }
}

/// The cell's commands, and its code. evcxr takes commands only from the top of a cell, among blank
/// lines and comments.
pub fn split_commands(cell: &str) -> (&str, &str) {
    let commands = cell
        .split_inclusive('\n')
        .take_while(|line| is_command_or_blank(line));
    cell.split_at(commands.map(str::len).sum())
}

fn is_command_or_blank(line: &str) -> bool {
    let command = line.trim_start_matches(' ').starts_with(':') || line.starts_with('!');
    command || is_comment_or_blank(line)
}

pub fn is_comment_or_blank(line: &str) -> bool {
    line.starts_with("//") || line.trim().is_empty()
}

/// The bytes of the statement's expression, if it is to be displayed: a last expression, or `show![…];`.
fn displayed(statement: &Stmt, is_last: bool) -> Option<std::ops::Range<usize>> {
    let is_show = |call: &syn::Macro| call.path.is_ident("show");
    match statement {
        Stmt::Expr(Expr::ForLoop(_) | Expr::While(_), _) => None,
        Stmt::Expr(value, None) if is_last => Some(value.span().byte_range()),
        Stmt::Expr(Expr::Macro(call), Some(_)) if is_show(&call.mac) => {
            Some(call.span().byte_range())
        }
        Stmt::Macro(call) if is_show(&call.mac) => Some(call.mac.span().byte_range()),
        _ => None,
    }
}

fn support(settings: &Settings, mark: &str, stop_file: &str) -> String {
    let format_trait = match settings
        .format
        .split('}')
        .next()
        .and_then(|spec| spec.chars().last())
    {
        Some('?') => "Debug",
        Some('b') => "Binary",
        Some('e') => "LowerExp",
        Some('o') => "Octal",
        Some('x') => "LowerHex",
        Some('X') => "UpperHex",
        _ => "Display",
    };
    IN_CELL
        .replace("// BLANK_SIGNALS", SIGNALS)
        .replace("BLANK_TRAIT", format_trait)
        .replace("BLANK_TYPES", &settings.types.to_string())
        .replace("\"BLANK_MARK\"", &format!("{mark:?}"))
        .replace("\"BLANK_FORMAT\"", &format!("{:?}", settings.format))
        .replace("\"BLANK_STOP_FILE\"", &format!("{stop_file:?}"))
}

/// The cell with the insertions, which are in order, and the origin of each line.
fn splice(cell: &str, insertions: &[Insertion]) -> (String, Vec<Option<usize>>) {
    let mut lines = Vec::new();
    let mut origins = Vec::new();
    let mut copied = 0;
    let end = Insertion {
        at: cell.len(),
        line: String::new(),
    };
    for insertion in insertions.iter().chain([&end]) {
        let first_number = 1 + cell[..copied].matches('\n').count();
        for (offset, line) in cell[copied..insertion.at].lines().enumerate() {
            lines.push(line);
            origins.push(Some(first_number + offset));
        }
        for line in insertion.line.lines() {
            lines.push(line);
            origins.push(None);
        }
        copied = insertion.at;
    }
    (lines.join("\n"), origins)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rewritten(cell: &str) -> Rewritten {
        rewrite(cell, &Settings::default(), "mark", "stop")
    }

    /// The expressions that the rewritten cell displays.
    fn shown(cell: &str) -> Vec<String> {
        let code = rewritten(cell).code;
        let after_each = code.split(BEFORE_VALUE).skip(1);
        after_each
            .map(|rest| rest.split(AFTER_VALUE).next().unwrap().trim().into())
            .collect()
    }

    #[test]
    fn the_last_expression_and_every_show_are_displayed() {
        assert_eq!(shown("let é = \"é;\"; é.len() // the length"), ["é.len()"]);
        assert_eq!(
            shown("show![a];\nshow![b, c];\nd?"),
            ["show![a]", "show![b, c]", "d?"]
        );
        assert_eq!(
            shown(":dep rand\r\n// note\r\nif a { b } else { c }\r\n"),
            ["if a { b } else { c }"]
        );
        assert_eq!(shown("vec![1, 2]"), ["vec![1, 2]"]);
        for silent in [
            "a;",
            "let a = 1;",
            "for a in b { a.show() }",
            "fn a() -> u8 { 1 }",
        ] {
            assert!(
                shown(silent).is_empty() && rewritten(silent).kind == Kind::Signalling,
                "{silent}"
            );
        }
    }

    #[test]
    fn commands_alone_and_broken_code_go_unchanged() {
        for cell in [":vars", "let x = ;", "fit.plot(", "// nothing"] {
            assert_eq!(rewritten(cell).code, cell);
        }
    }

    #[test]
    fn only_code_that_runs_is_given_signals() {
        let kind = |cell| rewritten(cell).kind;
        assert_eq!(kind(":dep rand\nuse rand::*;\nuse std::fs;"), Kind::Inert);
        assert_eq!(kind(":vars"), Kind::Inert);
        assert_eq!(kind("use std::fs; 1"), Kind::Signalling);
        assert_eq!(kind("use std::fs"), Kind::Unparsed);
    }

    #[test]
    fn each_line_knows_where_it_came_from() {
        let Rewritten { code, origins, .. } = rewritten(":dep rand\n\nlet a = 1; a\n    + 2\n");
        let origin =
            |text: &str| origins[code.lines().position(|line| line.trim() == text).unwrap()];
        assert_eq!(
            [":dep rand", "let a = 1;", "a", "+ 2", BEGIN].map(origin),
            [Some(1), Some(3), Some(3), Some(4), None]
        );
    }
}
