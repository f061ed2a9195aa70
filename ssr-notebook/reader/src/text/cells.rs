//! What the text of one cell means.

use super::times;
use unicode_normalization::UnicodeNormalization;

/// What a workbook's cell reads as when it has a formula but no saved result.
pub const UNSAVED: &str = "#FORMULA?";
/// The most characters of a cell that a message or a table shows.
const SHOWN: usize = 60;

/// A cell's text, cut short if it is long.
pub fn shortened(text: &str) -> String {
    text.char_indices()
        .nth(SHOWN)
        .map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}

/// A cell's text for a message.
pub fn quoted(text: &str) -> String {
    format!("{:?}", shortened(text))
}

/// Up to twelve names for a message.
pub fn listed(names: impl Iterator<Item = impl AsRef<str>>) -> String {
    let mut names: Vec<String> = names.take(13).map(|name| quoted(name.as_ref())).collect();
    if let Some(last) = names.get_mut(12) {
        *last = "…".into();
    }
    names.join(", ")
}

/// A text with its letter case, its spaces, its Unicode form and a final full stop set aside.
pub fn folded(text: &str) -> String {
    let mut key = String::new();
    fold_into(text, &mut key);
    key
}

/// The same, written over `key`.
pub fn fold_into(text: &str, key: &mut String) {
    let text = text
        .strip_suffix('.')
        .filter(|rest| !rest.is_empty())
        .unwrap_or(text);
    key.clear();
    if text.is_ascii() {
        match text.bytes().all(|byte| byte.is_ascii_graphic()) {
            true => key.push_str(text),
            false => key.extend(text.split_whitespace()),
        }
        key.make_ascii_lowercase();
    } else {
        key.extend(
            text.nfkc()
                .filter(|c| !c.is_whitespace())
                .flat_map(char::to_lowercase),
        );
    }
}

/// Whether two cells hold one name or one number.
pub fn is_same(first: &str, second: &str) -> bool {
    let value = |text: &str| number(&text.replace(',', "."), '.');
    folded(first) == folded(second) || value(first).is_some_and(|x| Some(x) == value(second))
}

/// Where the true value lies, if not at the one written.
#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Above,
    Below,
}

/// The cell without its mark of censoring: a trailing `+`, or a leading `>` or `<`.
#[inline]
pub fn marked(cell: &str) -> (&str, Option<Mark>) {
    if cell.as_bytes().first().is_some_and(u8::is_ascii_digit) && !cell.ends_with('+') {
        return (cell, None);
    }
    let after = |signs: [char; 2]| Some(cell.strip_prefix(signs)?.trim_start_matches('='));
    match (
        cell.strip_suffix('+').or_else(|| after(['>', '≥'])),
        after(['<', '≤']),
    ) {
        (Some(rest), _) => (rest.trim(), Some(Mark::Above)),
        (None, Some(rest)) => (rest.trim(), Some(Mark::Below)),
        (None, None) => (cell, None),
    }
}

/// The number in a cell. The other of `.` and `,`, a space or an apostrophe may group thousands.
#[inline]
pub fn number(cell: &str, decimal: char) -> Option<f64> {
    plain_decimal(cell, decimal).or_else(|| number_in_any_form(cell, decimal))
}

/// A number of up to 15 digits with no sign, exponent or grouping, as most are. Its digits and the power of ten are both
/// exact as floats, so their ratio is the nearest float to the number (Clinger, 1990).
#[inline]
fn plain_decimal(cell: &str, decimal: char) -> Option<f64> {
    const LONGEST: usize = 15;
    if cell.len() > LONGEST || !cell.ends_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let (mut digits, mut divisor) = (0_i64, 0_i64);
    for byte in cell.bytes() {
        match byte {
            b'0'..=b'9' => (digits, divisor) = (10 * digits + i64::from(byte - b'0'), 10 * divisor),
            _ if char::from(byte) == decimal && divisor == 0 => divisor = 1,
            _ => return None,
        }
    }
    Some(digits as f64 / divisor.max(1) as f64)
}

fn number_in_any_form(cell: &str, decimal: char) -> Option<f64> {
    let simple = |text: &str| {
        text.parse::<f64>()
            .ok()
            .filter(|_| text.contains(|c: char| c.is_ascii_digit()))
    };
    if let Some(value) = simple(cell).filter(|_| decimal == '.' || !cell.contains('.')) {
        return Some(value);
    }
    let could_be_number = |c: char| c.is_ascii_digit() || "-+.,\u{2212}".contains(c);
    let cell = Some(cell)
        .filter(|cell| cell.len() < 400 && cell.starts_with(could_be_number))?
        .replace('\u{2212}', "-");
    let (whole, fraction) = cell.split_once(decimal).unwrap_or((&cell, ""));
    let groups: Vec<&str> = whole
        .split(['.', ',', ' ', '\'', '\u{a0}', '\u{202f}'])
        .collect();
    let grouped = (1..=3).contains(&groups[0].trim_start_matches('-').len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    (groups.len() == 1 || grouped).then(|| simple(&format!("{}.{fraction}", groups.concat())))?
}

/// Whether the cell is a number under either decimal mark.
pub fn is_number(cell: &str) -> bool {
    ['.', ',']
        .into_iter()
        .any(|decimal| number(marked(cell).0, decimal).is_some())
}

/// Whether the cell is how R, SQL, Minitab, SAS or a spreadsheet writes a missing value.
#[inline]
pub fn is_missing(cell: &str) -> bool {
    const MARKERS: [&str; 9] = ["NA", "N/A", "#N/A", "NaN", "NaT", "NULL", "\\N", "*", "."];
    cell.len() <= "NULL".len()
        && !cell.starts_with(|c: char| c.is_ascii_digit())
        && MARKERS
            .iter()
            .any(|marker| cell.eq_ignore_ascii_case(marker))
}

/// Whether the cell is empty or marked as missing.
#[inline]
pub fn is_blank(cell: &str) -> bool {
    cell.is_empty() || is_missing(cell)
}

/// The infinity that a cell spells, as the open end of an interval may.
pub fn infinity(cell: &str) -> Option<f64> {
    let word = cell.trim_start_matches(['+', '-']);
    let spells_it = ["inf", "infinity", "∞"]
        .iter()
        .any(|known| word.eq_ignore_ascii_case(known));
    spells_it.then(|| {
        if cell.starts_with('-') {
            f64::NEG_INFINITY
        } else {
            f64::INFINITY
        }
    })
}

/// The two ends of a class such as "2-4", "2 to 4", "2 - <4" or "(2, 4]". An open class, "20-", ends at infinity.
pub fn range(cell: &str, decimal: char) -> Option<[f64; 2]> {
    let inner = cell
        .strip_prefix(['(', '[', ']'])
        .and_then(|rest| rest.strip_suffix([')', ']', '[']));
    let separators: &[&str] = match inner {
        Some(_) => &[";", ", ", ",", "-"],
        None if cell.starts_with(|c: char| c.is_ascii_digit()) => {
            &["-", "–", "—", " to ", "..", "~"]
        }
        None => return None,
    };
    let (low, high) = separators
        .iter()
        .find_map(|mark| inner.unwrap_or(cell).split_once(mark))?;
    let end = |text: &str| number(text, decimal).or_else(|| infinity(text));
    let high = match high.trim_start_matches([' ', '<', '≤']).trim() {
        "" => f64::INFINITY,
        high => end(high)?,
    };
    end(low.trim())
        .filter(|&low| low < high)
        .map(|low| [low, high])
}

/// Whether the cell is a number, a missing-value marker or a mistyped number, and so not a name.
pub fn is_datum(cell: &str) -> bool {
    const MARKERS: [&str; 6] = ["none", "inf", "-inf", "infinity", "-", "?"];
    let mistyped = || {
        let count = |test: fn(&char) -> bool| cell.chars().filter(test).count();
        let numeric_start = cell.starts_with(|c: char| c.is_ascii_digit() || "<>-~".contains(c));
        (numeric_start || cell.contains(['.', ',']))
            && count(char::is_ascii_digit) > 0
            && count(|c| c.is_alphabetic() || c.is_whitespace()) <= 1
    };
    let spreadsheet_error = cell.starts_with('#') && (cell.ends_with(['!', '?']) || cell == "#N/A");
    is_number(cell)
        || is_missing(cell)
        || MARKERS
            .iter()
            .any(|marker| cell.eq_ignore_ascii_case(marker))
        || spreadsheet_error
        || (!cell.is_empty() && cell.chars().all(char::is_numeric))
        || times::moment(cell).is_some()
        || times::clock(cell).is_some()
        || range(cell, '.').is_some()
        || mistyped()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    /// 1, true or yes, whose meaning depends on the column's name.
    Yes,
    No,
    Failed,
    Censored,
    /// Left-censored.
    Left,
    /// "F": failed, unless the column also has "T".
    F,
}

pub fn status(cell: &str) -> Option<Status> {
    const LONGEST: usize = 20;
    if cell.len() > LONGEST {
        return None;
    }
    let mut word = cell.to_lowercase();
    if word.starts_with(char::is_alphabetic) {
        word.retain(|c| !matches!(c, ' ' | '-' | '_'));
    }
    // A program may write a code with any number of decimals.
    let code = word
        .split_once(['.', ','])
        .filter(|(_, zeros)| zeros.len() != 3 && zeros.bytes().all(|digit| digit == b'0'));
    Some(match code.map_or(word.as_str(), |(whole, _)| whole) {
        "1" | "true" | "t" | "yes" | "y" => Status::Yes,
        "0" | "false" | "no" | "n" => Status::No,
        "failed" | "failure" | "fail" | "dead" | "event" | "uncensored" | "observed" | "exact"
        | "broken" | "broke" | "fracture" | "fractured" | "detected" | "detect" | "interval" => {
            Status::Failed
        }
        "s" | "c" | "+" | ">" | "censored" | "suspended" | "suspension" | "survived"
        | "survivor" | "running" | "alive" | "right" | "rightcensored" | "runout" | "unbroken"
        | "notfailed" | "unfailed" | "inservice" => Status::Censored,
        "<" | "leftcensored" | "nd" | "nondetect" | "notdetected" | "bdl" | "left" => Status::Left,
        "f" => Status::F,
        _ => return None,
    })
}

/// The decimal mark that a cell proves, if it proves one. "1,200" proves nothing.
#[inline]
pub fn proven_decimal(cell: &str) -> Option<char> {
    if !cell.bytes().any(|byte| matches!(byte, b'.' | b',')) {
        return None;
    }
    match ['.', ','].map(|decimal| number(marked(cell).0, decimal)) {
        [Some(_), None] => Some('.'),
        [None, Some(_)] => Some(','),
        _ => None,
    }
}

/// A number for a message: whole if it is large, and otherwise with four digits.
pub fn brief(value: f64) -> String {
    match value.abs() {
        1e3..1e15 => format!("{value:.0}"),
        0.0 | 1e-4..1e3 => format!("{value:.3e}").parse().unwrap_or(value).to_string(),
        _ => format!("{value:.3e}"),
    }
}
