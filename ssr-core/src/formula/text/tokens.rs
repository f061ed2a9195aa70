//! Splits the text into numbers, names, texts and signs.

use super::{Source, Span};
use crate::error::Result;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(f64),
    Name(String),
    Text(String),
    /// An operator, a bracket, or one of the words `and`, `or` and `not`.
    Sign(&'static str),
    /// A line break outside all brackets, or the end of the text.
    End,
}

/// A sign comes before any that it begins with.
const SIGNS: [&str; 20] = [
    "<=", ">=", "==", "!=", "+=", "<", ">", "=", "+", "-", "*", "/", "^", "~", "|", ",", "(", ")",
    "[", "]",
];
pub(super) const WORDS: [&str; 3] = ["and", "or", "not"];

/// What other languages write, with what this one wants in its place.
const FOREIGN: [(&[&str], &str); 8] = [
    (&["**"], "write a power with ^"),
    (&["&&", "&"], "write and"),
    (&["||"], "write or"),
    (&["//"], "a comment starts with #"),
    (&[";"], "put each statement on a line of its own"),
    (&["−", "–"], "write a plain minus sign, -"),
    (&["“", "”", "‘", "’"], "write plain quotation marks"),
    (
        &["{", "}"],
        "a statement runs over all rows by itself, so it needs no loop or block",
    ),
];

pub(super) fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub(super) fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '.'
}

pub(super) fn split(source: &Source) -> Result<Vec<(Token, Span)>> {
    let text = &source.0;
    let mut tokens = Vec::new();
    let mut open_brackets: Vec<Span> = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let (token, length) = match first {
            '\n' if open_brackets.is_empty() => (Some(Token::End), 1),
            '#' => (None, rest.find('\n').unwrap_or(rest.len())),
            _ if first.is_whitespace() || first == '\u{feff}' => (None, first.len_utf8()),
            _ => {
                let (token, length) = read(rest).map_err(|(length, message)| {
                    let end = start + length;
                    source.error(Span { start, end }, message)
                })?;
                (Some(token), length)
            }
        };
        let span = Span {
            start,
            end: start + length,
        };
        match token {
            Some(Token::Sign("(" | "[")) => open_brackets.push(span),
            Some(Token::Sign(")" | "]")) if open_brackets.pop().is_none() => {
                return Err(source.error(span, "this bracket closes nothing: take it out"));
            }
            _ => {}
        }
        tokens.extend(token.map(|token| (token, span)));
        start = span.end;
    }
    if let Some(&bracket) = open_brackets.first() {
        return Err(source.error(bracket, "this bracket is never closed: close it"));
    }
    let end = text.trim_end().len();
    tokens.push((Token::End, Span { start: end, end }));
    Ok(tokens)
}

/// The token at the start of `rest` with its length, or the length of a fault with its cure.
fn read(rest: &str) -> Result<(Token, usize), (usize, String)> {
    for (signs, cure) in FOREIGN {
        if let Some(sign) = signs.iter().find(|sign| rest.starts_with(**sign)) {
            return Err((sign.len(), format!("{sign} has no meaning here: {cure}")));
        }
    }
    if let Some(sign) = SIGNS.iter().find(|sign| rest.starts_with(**sign)) {
        return Ok((Token::Sign(sign), sign.len()));
    }
    let first = rest.chars().next().unwrap_or(' ');
    if starts_name(first) {
        let name = &rest[..rest.find(|c| !continues_name(c)).unwrap_or(rest.len())];
        let word = WORDS.iter().find(|word| **word == name);
        let token = word.map_or_else(|| Token::Name(name.into()), |word| Token::Sign(word));
        return Ok((token, name.len()));
    }
    match first {
        '0'..='9' | '.' => number(rest),
        '`' | '"' | '\'' => {
            let line = rest[1..].lines().next().unwrap_or("");
            let inside = line.find(first).map(|end| &line[..end]);
            let inside = inside.ok_or((1, format!("this {first} is never closed: close it")))?;
            let token = match first {
                '`' => Token::Name(inside.into()),
                _ => Token::Text(inside.into()),
            };
            Ok((token, inside.len() + 2))
        }
        '!' => Err((1, "! has no meaning here: write not".into())),
        _ => Err((
            first.len_utf8(),
            format!("{first:?} has no meaning here. A name that holds it goes between backticks"),
        )),
    }
}

fn number(rest: &str) -> Result<(Token, usize), (usize, String)> {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let mut length = (rest.bytes())
        .take_while(|c| c.is_ascii_digit() || *c == b'.')
        .count();
    if let Some(exponent) = rest[length..].strip_prefix(['e', 'E']) {
        let sign = usize::from(exponent.starts_with(['+', '-']));
        if digits(&exponent[sign..]) > 0 {
            length += 1 + sign + digits(&exponent[sign..]);
        }
    }
    match rest[..length].parse::<f64>() {
        Ok(value) if value.is_finite() => Ok((Token::Number(value), length)),
        Ok(_) => Err((length, "this number is too large: stay below 1e308".into())),
        Err(_) => Err((
            length,
            "this is not a number: write one as 2, 0.5 or 1e-6".into(),
        )),
    }
}
