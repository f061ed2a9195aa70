//! The lines by which a running cell speaks to the front.
//!
//! Each is the kernel's secret mark, a word, and a content. The library's `kernel` module writes them, and
//! the relay those that carry printed text.

use serde_json::{Map, Value};

/// The first character of the mark.
pub const MARK_START: char = '\u{1e}';

/// How a cell's code came to an end.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Finished,
    /// By a `?` that met an error.
    Returned,
    /// By a panic, or by stopping at a checkpoint.
    Unwound,
}

pub struct Progress {
    pub title: String,
    pub done: u64,
    pub total: u64,
    pub seconds: f64,
}

pub enum Signal {
    Start,
    End(Ending),
    Panic(String),
    /// Any number of printed lines.
    Printed(String),
    /// The next display is the cell's value.
    Value,
    /// Each MIME type with its content.
    Display(Map<String, Value>),
    /// `None` when the task has ended.
    Progress(Option<Progress>),
}

/// A printed line as its text and its signal. A signal follows text if that had no line break.
pub fn split<'a>(line: &'a str, mark: &str) -> (&'a str, Option<Signal>) {
    let found = line
        .split_once(mark)
        .and_then(|(text, rest)| Some((text, parse(rest.trim_end_matches(['\r', '\n']))?)));
    match found {
        Some((text, signal)) => (text, Some(signal)),
        None => (line, None),
    }
}

fn parse(signal: &str) -> Option<Signal> {
    let (kind, content) = signal.split_once(' ')?;
    Some(match kind {
        "start" => Signal::Start,
        "value" => Signal::Value,
        "panic" => Signal::Panic(from_hexadecimal(content)?),
        "printed" => Signal::Printed(from_hexadecimal(content)?),
        "end" => Signal::End(match from_hexadecimal(content)?.as_str() {
            "finished" => Ending::Finished,
            "returned" => Ending::Returned,
            _ => Ending::Unwound,
        }),
        "text" => Signal::Display(Map::from_iter([(
            "text/plain".into(),
            from_hexadecimal(content)?.into(),
        )])),
        "display" => Signal::Display(forms(content)?),
        "progress" => Signal::Progress(progress(&serde_json::from_str(content).ok()?)),
        _ => return None,
    })
}

/// Jupyter takes the content of a JSON type as JSON, not as text.
fn forms(content: &str) -> Option<Map<String, Value>> {
    let mut forms: Map<String, Value> = serde_json::from_str(content).ok()?;
    for (_, form) in forms.iter_mut().filter(|(mime, _)| mime.ends_with("json")) {
        *form = serde_json::from_str(form.as_str()?).ok()?;
    }
    Some(forms)
}

fn progress(content: &Value) -> Option<Progress> {
    Some(Progress {
        title: content["title"].as_str()?.into(),
        done: content["done"].as_u64()?,
        total: content["total"].as_u64()?,
        seconds: content["seconds"].as_f64()?,
    })
}

pub fn to_hexadecimal(text: &str) -> String {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    let mut digits = String::with_capacity(2 * text.len());
    for byte in text.bytes() {
        digits.push(DIGITS[usize::from(byte / 16)].into());
        digits.push(DIGITS[usize::from(byte % 16)].into());
    }
    digits
}

fn from_hexadecimal(digits: &str) -> Option<String> {
    let byte = |at: usize| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok();
    let bytes: Vec<u8> = (0..digits.len())
        .step_by(2)
        .map(byte)
        .collect::<Option<_>>()?;
    // The relay may have cut a long text in the middle of a character.
    Some(String::from_utf8_lossy(&bytes).into())
}
