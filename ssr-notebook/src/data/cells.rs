//! What the text of one cell means.

/// A cell's text for a message, cut short if it is long.
pub(super) fn quoted(text: &str) -> String {
    text.char_indices().nth(60).map_or_else(
        || format!("{text:?}"),
        |(end, _)| format!("{:?}…", &text[..end]),
    )
}

/// The cell without a trailing `+`, and whether it had one.
pub(super) fn without_plus(cell: &str) -> (&str, bool) {
    cell.strip_suffix('+')
        .map_or((cell, false), |rest| (rest.trim_end(), true))
}

/// The number in a cell. The other of `.` and `,`, a space or an apostrophe may group thousands.
pub(super) fn number(cell: &str, decimal: char) -> Option<f64> {
    let simple = |text: &str| {
        text.parse::<f64>()
            .ok()
            .filter(|_| text.contains(|c: char| c.is_ascii_digit()))
    };
    if let Some(value) = simple(cell).filter(|_| decimal == '.' || !cell.contains('.')) {
        return Some(value);
    }
    let cell = Some(cell)
        .filter(|cell| cell.len() < 400)?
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
pub(super) fn is_number(cell: &str) -> bool {
    ['.', ',']
        .into_iter()
        .any(|decimal| number(without_plus(cell).0, decimal).is_some())
}

/// Whether the cell is a number, a missing-value marker or a mistyped number, and so not a name.
pub(super) fn is_datum(cell: &str) -> bool {
    const MARKERS: [&str; 11] = [
        "na", "n/a", "nan", "null", "none", "inf", "-inf", "infinity", "-", "?", ".",
    ];
    let mistyped = || {
        let count = |test: fn(&char) -> bool| cell.chars().filter(test).count();
        let numeric_start = cell.starts_with(|c: char| c.is_ascii_digit() || "<>-~".contains(c));
        (numeric_start || cell.contains(['.', ',']))
            && count(char::is_ascii_digit) > 0
            && count(|c| c.is_alphabetic() || c.is_whitespace()) <= 1
    };
    let spreadsheet_error =
        cell.starts_with('#') && (cell.ends_with(['!', '?']) || ["#N/A", "#DATE"].contains(&cell));
    is_number(cell)
        || MARKERS
            .iter()
            .any(|marker| cell.eq_ignore_ascii_case(marker))
        || spreadsheet_error
        || mistyped()
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Status {
    /// 1, true or yes, whose meaning depends on the column's name.
    Yes,
    No,
    Failed,
    Censored,
    /// "F": failed, unless the column also has "T".
    F,
}

pub(super) fn status(cell: &str) -> Option<Status> {
    Some(match cell.to_lowercase().as_str() {
        "1" | "1.0" | "1,0" | "true" | "t" | "yes" | "y" => Status::Yes,
        "0" | "0.0" | "0,0" | "false" | "no" | "n" => Status::No,
        "failed" | "failure" | "fail" | "dead" | "event" | "uncensored" | "observed" => {
            Status::Failed
        }
        "s" | "c" | "+" | "censored" | "suspended" | "suspension" | "survived" | "running"
        | "alive" | "right-censored" => Status::Censored,
        "f" => Status::F,
        _ => return None,
    })
}

/// The decimal mark that a cell proves, if it proves one. "1,200" proves nothing.
pub(super) fn proven_decimal(cell: &str) -> Option<char> {
    match ['.', ','].map(|decimal| number(without_plus(cell).0, decimal)) {
        [Some(_), None] => Some('.'),
        [None, Some(_)] => Some(','),
        _ => None,
    }
}
