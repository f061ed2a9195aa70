//! Finding one's way in the text of a cell.

use crate::evcxr::split_commands;
use std::ops::Range;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Block, Expr, Lit, Stmt, Token, UnOp};

/// Where the statements begin, after the commands and any attributes of the whole crate.
pub fn start(cell: &str) -> usize {
    let (commands, code) = split_commands(cell);
    let attributes = code
        .split_inclusive('\n')
        .take_while(|line| line.starts_with("#![") || line.trim().is_empty());
    commands.len() + attributes.map(str::len).sum::<usize>()
}

/// The statements, whose spans count from the start of the whole cell.
pub fn parse(cell: &str) -> syn::Result<Vec<Stmt>> {
    let start = start(cell);
    Block::parse_within.parse_str(&(" ".repeat(start) + &cell[start..]))
}

pub fn range(syntax: &impl Spanned) -> Range<usize> {
    syntax.span().byte_range()
}

pub fn encloses(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character| !is_word_character(character))
        .filter(|word| !word.is_empty())
}

/// The line that holds a byte, without its line break.
pub fn line_at(text: &str, at: usize) -> Range<usize> {
    let start = text[..at].rfind('\n').map_or(0, |end| end + 1);
    let line = text[start..].lines().next().unwrap_or_default();
    start..start + line.len()
}

pub fn line_number(text: &str, at: usize) -> usize {
    1 + text[..at].matches('\n').count()
}

/// The code with spaces for its comments, and for what lies between quotation marks. Every byte keeps its place.
pub fn masked(code: &str) -> String {
    let mut masked = String::new();
    while let Some(character) = code[masked.len()..].chars().next() {
        let at = masked.len();
        let hidden = hidden_part(&code[at..], code[..at].ends_with(is_word_character));
        let Some(hidden) = hidden else {
            masked.push(character);
            continue;
        };
        masked += &code[at..at + hidden.start];
        let inside = code[at + hidden.start..at + hidden.end].bytes();
        masked.extend(inside.map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        // A closing quotation mark is copied here, so that it is not taken for an opening one.
        masked.extend(
            code[masked.len()..]
                .chars()
                .next()
                .filter(|_| hidden.start > 0),
        );
    }
    masked
}

/// What is hidden of the comment, text or single character with which this code begins, if it begins with one.
fn hidden_part(code: &str, is_inside_word: bool) -> Option<Range<usize>> {
    let until =
        |start: usize, end: &str| code[start..].find(end).map_or(code.len(), |at| start + at);
    let closing = |quote: char| {
        let mut is_escaped = false;
        let found = code.char_indices().skip(1).find(|&(_, character)| {
            let closes = character == quote && !is_escaped;
            is_escaped = character == '\\' && !is_escaped;
            closes
        });
        found.map_or(code.len(), |(at, _)| at)
    };
    let mut characters = code.chars();
    match (characters.next()?, characters.next(), characters.next()) {
        ('/', Some('/'), _) => Some(0..until(0, "\n")),
        ('/', Some('*'), _) => Some(0..(until(2, "*/") + 2).min(code.len())),
        ('"', _, _) => Some(1..closing('"')),
        ('\'', Some('\\'), _) | ('\'', _, Some('\'')) => Some(1..closing('\'')),
        ('r', Some('"' | '#'), _) if !is_inside_word => {
            let hashes = code[1..].len() - code[1..].trim_start_matches('#').len();
            let start = code[1 + hashes..].starts_with('"').then_some(hashes + 2)?;
            Some(start..until(start, &format!("\"{}", "#".repeat(hashes))))
        }
        _ => None,
    }
}

/// The arguments of a macro, if they are expressions, as those of `println!` and `vec!` are.
pub fn macro_arguments(call: &syn::Macro) -> Option<Vec<Expr>> {
    if let Ok(list) = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated) {
        return Some(list.into_iter().collect());
    }
    let repeated = call.parse_body_with(Punctuated::<Expr, Token![;]>::parse_terminated);
    Some(repeated.ok()?.into_iter().collect())
}

/// Every expression that is wanted, outer ones first. It looks into macros that take a list, such as `println!`.
pub fn expressions(statements: &[Stmt], is_wanted: &dyn Fn(&Expr) -> bool) -> Vec<Expr> {
    struct Search<'a>(&'a dyn Fn(&Expr) -> bool, Vec<Expr>);
    impl Visit<'_> for Search<'_> {
        fn visit_expr(&mut self, expression: &Expr) {
            if self.0(expression) {
                self.1.push(expression.clone());
            }
            visit::visit_expr(self, expression);
        }

        fn visit_macro(&mut self, call: &syn::Macro) {
            macro_arguments(call)
                .iter()
                .flatten()
                .for_each(|argument| self.visit_expr(argument));
        }
    }
    let mut search = Search(is_wanted, Vec::new());
    statements
        .iter()
        .for_each(|statement| search.visit_stmt(statement));
    search.1
}

/// The name, if the expression is nothing else.
pub fn name(expression: &Expr) -> Option<String> {
    match expression {
        Expr::Path(path) => path.path.get_ident().map(ToString::to_string),
        _ => None,
    }
}

/// The value of a whole number that is written out, with no type.
pub fn whole_number(expression: &Expr) -> Option<i128> {
    match expression {
        Expr::Lit(syn::ExprLit {
            lit: Lit::Int(number),
            ..
        }) if number.suffix().is_empty() => number.base10_parse().ok(),
        Expr::Unary(syn::ExprUnary {
            op: UnOp::Neg(_),
            expr,
            ..
        }) => Some(-whole_number(expr)?),
        Expr::Paren(inner) => whole_number(&inner.expr),
        _ => None,
    }
}

/// The expression as it must be written before a dot, or before `as`.
pub fn operand(cell: &str, expression: &Expr) -> String {
    let text = &cell[range(expression)];
    match expression {
        Expr::Binary(_) | Expr::Cast(_) | Expr::Range(_) | Expr::Reference(_) | Expr::Unary(_) => {
            format!("({text})")
        }
        _ => text.into(),
    }
}

/// The expression as it is written, but with a decimal point if it is a whole number.
pub fn with_point(cell: &str, expression: &Expr) -> String {
    whole_number(expression).map_or(cell[range(expression)].into(), |number| {
        format!("{number}.0")
    })
}

/// The same number as a float. In a sum or a quotient each term is converted, so that no remainder is dropped first.
pub fn as_float(cell: &str, expression: &Expr) -> String {
    use syn::BinOp::{Add, Div, Mul, Sub};
    match (whole_number(expression), expression) {
        (Some(number), _) => format!("{number}.0"),
        (_, Expr::Paren(inner)) if matches!(*inner.expr, Expr::Binary(_)) => {
            format!("({})", as_float(cell, &inner.expr))
        }
        (_, Expr::Binary(binary)) if matches!(binary.op, Add(_) | Sub(_) | Mul(_) | Div(_)) => {
            let [left, right] = [&binary.left, &binary.right].map(|side| as_float(cell, side));
            format!("{left} {} {right}", &cell[range(&binary.op)])
        }
        _ => format!("({} as f64)", operand(cell, expression)),
    }
}

/// The operand next to an operator, on its left or on its right. A power binds tighter than any operator of Rust's.
pub fn last_operand(expression: &Expr) -> &Expr {
    match expression {
        Expr::Binary(binary) => last_operand(&binary.right),
        Expr::Unary(syn::ExprUnary {
            op: UnOp::Neg(_),
            expr,
            ..
        }) => last_operand(expr),
        _ => expression,
    }
}

pub fn first_operand(expression: &Expr) -> &Expr {
    match expression {
        Expr::Binary(binary) => first_operand(&binary.left),
        _ => expression,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mask_hides_texts_and_comments_and_moves_nothing() {
        let code = "a(\"é // \\\" b\", '\"') // \"c\nd";
        assert_eq!(masked(code), "a(\"          \", ' ')      \nd");
        let code = r##"f::<'a>('(', r#"a " ("#) /* ( */ '\''"##;
        assert_eq!(masked(code), r##"f::<'a>(' ', r#"     "#)         '  '"##);
    }
}
