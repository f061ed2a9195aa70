//! From text to a grid: which character separates the cells, and the splitting itself.

use super::grid::{Grid, MOST_CELLS, past_limit, trimmed};
use crate::options::advice::{Doubt, Step};
use crate::options::choice::{Choice, Options};
use crate::text::cells::{is_number, marked};
use crate::text::times;
use crate::{Result, file_error};
use std::borrow::Cow;

/// The line with its quoted stretches blanked out.
fn unquoted(line: &str) -> String {
    line.split('"').step_by(2).collect::<Vec<_>>().join("q")
}

fn has_number(line: &str) -> bool {
    let is_figure = |cell: &str| is_number(cell) || times::clock(cell).is_some();
    line.split([',', ';', '\t', '|', ' ', '"']).any(is_figure)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the text is one number that could have a decimal comma, as "12,5" or "12".
fn could_be_decimal(text: &str) -> bool {
    let plain = marked(trimmed(text)).0;
    let (whole, fraction) = plain.split_once(',').unwrap_or((plain, "0"));
    is_digits(whole.trim_start_matches('-'))
        && fraction.split(['e', 'E']).next().is_some_and(is_digits)
}

/// The delimiter, or `None` for one cell per line.
fn detect(text: &str, options: &Options) -> Step<Option<char>> {
    let shortened = |line: &str| {
        line.char_indices()
            .nth(4000)
            .map_or(line, |(end, _)| {
                &line[..line[..end].rfind([',', ';', '\t', ' ']).unwrap_or(end)]
            })
            .to_owned()
    };
    let lines: Vec<String> = text
        .lines()
        .filter(|line| !trimmed(line).is_empty())
        .take(2000)
        .map(|line| shortened(line).replace("< ", "<").replace("> ", ">"))
        .collect();
    // A time may have spaces in it, as "5 min" and "9:04 PM" have.
    let is_one_time = |line: &&String| {
        let line = trimmed(line);
        let is_time = times::worded_duration(line).is_some()
            || times::clock(line).is_some()
            || (line.contains(':') && times::moment(line).is_some());
        is_time && !line.contains([',', ';', '\t'])
    };
    if 2 * lines.iter().filter(is_one_time).count() > lines.len() {
        return Ok(None);
    }
    // The data begin with the first line that starts with a number, or else with the first that holds one.
    let starts_numeric = |line: &String| {
        trimmed(line)
            .split([',', ';', '\t', '|'])
            .next()
            .is_some_and(|first| first.split_whitespace().all(is_number) && !first.is_empty())
    };
    let start = lines
        .iter()
        .position(starts_numeric)
        .or_else(|| lines.iter().position(|line| has_number(line)))
        .unwrap_or(0);
    let (header, body): (Option<String>, Vec<String>) = (
        start.checked_sub(1).map(|i| unquoted(&lines[i])),
        lines[start..].iter().map(|line| unquoted(line)).collect(),
    );
    let separates = |mark: char| {
        let inside = |line: &String| {
            if mark == '\t' {
                trimmed(line).contains(mark)
            } else {
                line.contains(mark)
            }
        };
        let count = body.iter().filter(|line| inside(line)).count();
        2 * count >= body.len().max(1)
            || (count > 0
                && (header.as_ref().is_some_and(inside)
                    || starts_numeric(&lines[start])
                        && inside(&body[0])
                        && !header.as_ref().is_some_and(|line| line.contains(','))))
    };
    let padded_commas = body.iter().all(|line| {
        line.split('\t')
            .rev()
            .skip(1)
            .all(|cell| trimmed(cell).is_empty() || trimmed(cell).ends_with(','))
    });
    if let Some(mark) = [';', '\t', '|']
        .into_iter()
        .find(|&mark| separates(mark) && !(mark == '\t' && padded_commas && separates(',')))
    {
        return Ok(Some(mark));
    }
    let tokens = |line: &String| {
        line.split_whitespace()
            .filter(|token| *token != "+")
            .map(String::from)
            .collect::<Vec<_>>()
    };
    let spaced = body
        .iter()
        .any(|line| tokens(line).len() > 1 && tokens(line).iter().any(|token| is_number(token)));
    let comma_lines = body.iter().filter(|line| line.contains(',')).count();
    let by_spaces =
        if spaced && 2 * body.iter().filter(|line| tokens(line).len() > 1).count() >= body.len() {
            Some(' ')
        } else {
            None
        };
    let mostly = |test: &dyn Fn(&String) -> bool| {
        10 * body.iter().filter(|line| test(line)).count() >= 7 * body.len()
    };
    let decimal_shaped = mostly(&|line| tokens(line).iter().all(|token| could_be_decimal(token)));
    let bare_header = header.as_ref().map(|line| !line.contains(','));
    match options.decimal() {
        _ if comma_lines == 0 => Ok(by_spaces),
        Some(',') if decimal_shaped => Ok(by_spaces),
        Some(_) if bare_header == Some(true) && decimal_shaped => Ok(by_spaces),
        Some(_) => Ok(Some(',')),
        None if !decimal_shaped => Ok(Some(',')),
        None if by_spaces.is_some() => Ok(by_spaces),
        None => {
            let fractions = body
                .iter()
                .filter_map(|line| line.split_once(','))
                .map(|(_, fraction)| trimmed(fraction));
            let like_status = fractions
                .clone()
                .all(|fraction| matches!(fraction, "0" | "1"));
            let padded = fractions
                .clone()
                .any(|fraction| fraction.len() > 1 && fraction.starts_with('0'));
            match bare_header {
                Some(false)
                    if !padded
                        && header
                            .as_ref()
                            .is_some_and(|line| !line.contains(", ") || like_status) =>
                {
                    Ok(Some(','))
                }
                Some(true) if !like_status => Ok(None),
                _ if padded => Ok(None),
                None if like_status
                    && fractions.clone().any(|fraction| fraction == "0")
                    && comma_lines == body.len() =>
                {
                    Ok(Some(','))
                }
                _ => {
                    let line = body
                        .iter()
                        .find(|line| line.contains(','))
                        .map_or("", |line| trimmed(line));
                    let doubt = Doubt::new(format!(
                        "a line such as {line:?} could be one number with a decimal comma, or two \
                         cells"
                    ));
                    Err(doubt
                        .offer([Choice::Decimal(',')], "the comma is a decimal mark")
                        .offer([Choice::Delimiter(',')], "the comma parts two cells")
                        .into())
                }
            }
        }
    }
}

/// Text without the lines of backticks that surround it when it is copied from a web page.
fn without_fence(text: &str) -> &str {
    let inner = text
        .trim()
        .strip_prefix("```")
        .and_then(|rest| rest.strip_suffix("```"));
    inner
        .and_then(|inner| Some(&inner[inner.find('\n')?..]))
        .unwrap_or(text)
}

pub fn split(text: &str, options: &Options) -> Step<Grid> {
    let mut text = Cow::from(text.trim_start_matches('\u{feff}'));
    let has_other_ends = text.contains('\r') || !text.is_ascii();
    for end in ["\r\r\n", "\r\n", "\r", "\u{85}", "\u{2028}"] {
        if has_other_ends && text.contains(end) {
            text = text.replace(end, "\n").into();
        }
    }
    let text = without_fence(&text);
    let first = text.lines().next().unwrap_or("").trim_matches('"');
    let declared = first
        .get(..4)
        .filter(|start| start.eq_ignore_ascii_case("sep="))
        .and_then(|_| first[4..].chars().next());
    let text = if declared.is_some() {
        &text[text.find('\n').unwrap_or(text.len())..]
    } else {
        text
    };
    // A list may be pasted with its brackets, or with the full stop that ends its sentence.
    let bracketed = [("c(", ")"), ("[", "]"), ("{", "}"), ("(", ")")]
        .iter()
        .find_map(|(open, close)| text.trim().strip_prefix(open)?.strip_suffix(close));
    let bracketed = bracketed.filter(|inner| {
        inner
            .split([',', ';', ' ', '\n'])
            .all(|cell| cell.is_empty() || is_number(cell))
    });
    let text = bracketed.unwrap_or(text).trim_end();
    let text = text
        .strip_suffix('.')
        .filter(|rest| rest.ends_with(|c: char| c.is_ascii_digit() || c == '+'))
        .unwrap_or(text);
    let delimiter = match options.delimiter().or(declared) {
        None => detect(text, options)?,
        Some(mark)
            if mark.is_ascii() && !mark.is_ascii_alphanumeric() && !"\"\n\r.".contains(mark) =>
        {
            Some(mark)
        }
        Some(mark) => {
            return Err(file_error(format!(
                "{mark:?} cannot separate cells: use ',', ';', '|', a tab or a space"
            ))
            .into());
        }
    };
    let mut grid = Grid::default();
    grid.decimal_comma = delimiter == Some(';');
    grid.is_spaced = matches!(delimiter, Some(' ' | '\t'));
    let full_lines = text
        .lines()
        .rev()
        .skip(1)
        .take(50)
        .map(trimmed)
        .filter(|line| has_number(line));
    let (ended, all) = (
        full_lines
            .clone()
            .filter(|line| line.ends_with(','))
            .count(),
        full_lines.count(),
    );
    grid.running = bracketed.is_some() || (all > 0 && ended == all && !text.ends_with(','));
    match delimiter {
        Some(' ') => aligned(text, &mut grid)?,
        _ => fields(text, delimiter.map_or(0, |mark| mark as u8), &mut grid)?,
    }
    Ok(grid)
}

/// Cells between spaces. A rule under the names is passed over, and so is a `#` before them. Where the names have
/// single spaces in them, wider gaps part the cells.
fn aligned(text: &str, grid: &mut Grid) -> Result<()> {
    fn at_wide_gaps(line: &str) -> impl Iterator<Item = &str> {
        line.split("  ")
            .map(str::trim)
            .filter(|cell| !cell.is_empty())
    }
    let is_rule = |line: &str| line.contains("---") && line.chars().all(|c| "-=+| \t".contains(c));
    let lines = text
        .lines()
        .enumerate()
        .filter(|(_, line)| !is_rule(line) && !line.trim().is_empty());
    let last = lines.clone().last().map_or("", |(_, line)| line);
    let width = at_wide_gaps(last).count();
    let below_title = lines
        .clone()
        .map(|(_, line)| line)
        .skip_while(|line| at_wide_gaps(line).count() == 1);
    let has_wide_gaps = width > 1
        && !text.contains('"')
        && below_title
            .clone()
            .all(|line| at_wide_gaps(line).count() == width)
        && below_title
            .clone()
            .next()
            .is_some_and(|line| !has_number(line));
    for (index, line) in lines.clone() {
        let mut line = line
            .replace(" +", "+")
            .replace("< ", "<")
            .replace("> ", ">");
        if line.starts_with('#')
            && !has_number(&line)
            && words(&line[1..]).count() == words(last).count()
        {
            line.remove(0);
        }
        match has_wide_gaps {
            true => grid.push_row(index + 1, at_wide_gaps(&line))?,
            false => grid.push_row(index + 1, words(&line))?,
        }
    }
    Ok(())
}

/// The words of a line, where quotation marks keep several together.
fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split('"').enumerate().flat_map(|(i, part)| {
        part.split(move |c: char| i % 2 == 0 && c.is_whitespace())
            .filter(|word| !word.is_empty())
    })
}

/// With no quotation mark in the text, every delimiter and every line end counts.
fn unquoted_fields(text: &str, delimiter: u8, grid: &mut Grid) -> Result<()> {
    let (mut rest, mut number) = (text, 0);
    while !rest.is_empty() {
        let mut is_row_over = false;
        let cells = std::iter::from_fn(|| {
            if is_row_over {
                return None;
            }
            let end = rest
                .bytes()
                .position(|byte| byte == delimiter || byte == b'\n');
            let (cell, after) = rest.split_at(end.unwrap_or(rest.len()));
            is_row_over = after.as_bytes().first() != Some(&delimiter);
            rest = after.get(1..).unwrap_or("");
            Some(cell)
        });
        number += 1;
        grid.push_row(number, cells)?;
    }
    Ok(())
}

fn fields(text: &str, delimiter: u8, grid: &mut Grid) -> Result<()> {
    if !text.contains('"') {
        return unquoted_fields(text, delimiter, grid);
    } else if text.bytes().filter(|&byte| byte == delimiter).count() > MOST_CELLS {
        return Err(past_limit("cells", MOST_CELLS));
    }
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let (mut record, mut end) = (csv::StringRecord::new(), 0);
    let mut line = 1;
    while reader.read_record(&mut record).map_err(|error| {
        file_error(format!(
            "the text is not valid CSV ({error}): save it again"
        ))
    })? {
        let raw =
            &text.as_bytes()[std::mem::replace(&mut end, reader.position().byte() as usize)..end];
        let number = line + raw.iter().take_while(|&&byte| byte == b'\n').count();
        line += raw.iter().filter(|&&byte| byte == b'\n').count();
        // An unclosed quotation mark would swallow the rows below it.
        if record.iter().any(|cell| {
            cell.contains('\n')
                && cell
                    .lines()
                    .skip(1)
                    .any(|rest| rest.split(char::from(delimiter)).any(is_number))
        }) {
            return Err(file_error(format!(
                "a quotation mark in row {number} runs on into the rows below: close it or take \
                 it out"
            )));
        }
        let unquote = |cell| {
            trimmed(cell)
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'))
                .unwrap_or(cell)
        };
        grid.push_row(number, record.iter().map(unquote))?;
    }
    Ok(())
}
