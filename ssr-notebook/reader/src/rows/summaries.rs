//! Rows that summarise the specimens, such as a mean or a total, and so are not specimens.

use crate::formats::grid::Grid;
use crate::text::cells::{is_number, number, status};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// Words that mark a summary wherever its row stands, even within a longer label such as "Batch 1 mean".
const CENTRES: [&str; 7] = [
    "mean", "average", "avg", "total", "subtotal", "sum", "median",
];
/// Words that do so only at the edge of the table, or next to another summary. Elsewhere SD may be South Dakota.
const SPREADS: [&str; 6] = ["sd", "stdev", "stddev", "std", "deviation", "variance"];
/// Labels that must also stand alone.
const WHOLE_LABELS: [&str; 25] = [
    "min",
    "max",
    "minimum",
    "maximum",
    "range",
    "cv",
    "cov",
    "count",
    "n",
    "s",
    "x",
    "ν",
    "se",
    "sem",
    "xbar",
    "standarderror",
    "coefficientofvariation",
    "coeffofvar",
    "mittelwert",
    "summe",
    "standardabweichung",
    "moyenne",
    "écarttype",
    "media",
    "promedio",
];
const MOST_WORDS: usize = 3;
const LONGEST_LABEL: usize = 40;

/// Whether a cell is a label that a summary would have, and then whether it is one of the [`CENTRES`]. `is_first` says
/// that no cell precedes it. Its letters and digits are left in `key`.
#[inline]
fn as_label(cell: &str, is_first: bool, key: &mut String) -> Option<bool> {
    let is_letter = |byte: u8| byte.is_ascii_alphabetic() || !byte.is_ascii();
    // Within a longer label a word has two letters at least, and only the first cell may have figures beside it.
    let has_word = || {
        cell.as_bytes()
            .windows(2)
            .any(|pair| is_letter(pair[0]) && is_letter(pair[1]))
    };
    let has_figures = || {
        cell.bytes()
            .take_while(|byte| !b"([".contains(byte))
            .any(|byte| byte.is_ascii_digit())
    };
    if cell.is_empty()
        || cell.len() >= LONGEST_LABEL
        || (has_figures() && !(is_first && has_word()))
    {
        return None;
    }
    let main = &cell[..cell
        .bytes()
        .position(|byte| b"([".contains(&byte))
        .unwrap_or(cell.len())];
    key.clear();
    for letter in main.chars().filter(|c| c.is_alphanumeric()) {
        match letter.is_ascii() {
            true => key.push(letter.to_ascii_lowercase()),
            false => key.extend(letter.to_lowercase()),
        }
    }
    let words = main
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty());
    let mentions = |list: &[&str]| {
        let is_listed = |word: &str| list.iter().any(|known| word.eq_ignore_ascii_case(known));
        is_listed(key)
            || (is_first && words.clone().any(is_listed) && words.clone().count() <= MOST_WORDS)
    };
    let is_centre = mentions(&CENTRES);
    let is_alone = WHOLE_LABELS.contains(&key.as_str()) && (is_first || key.len() > 2);
    (is_centre || is_alone || mentions(&SPREADS)).then_some(is_centre)
}

/// Whether a label that is on `count` rows is one of the ordinary entries of its column: a sample
/// called "Max", or the N of a status.
fn is_ordinary(grid: &Grid, others: &[usize], column: usize, key: &str, count: usize) -> bool {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for &row in others {
        *counts.entry(grid.cell(row, column)).or_default() += 1;
    }
    let is_status = status(key).is_some() && counts.keys().all(|cell| status(cell).is_some());
    let is_level = |(cell, times_seen): (&&str, &usize)| {
        !cell.is_empty() && !is_number(cell) && *times_seen <= 2 * count
    };
    let letter_among_letters = key.chars().count() == 1
        && counts
            .keys()
            .all(|cell| cell.chars().count() == 1 && !is_number(cell));
    let among_levels = counts.len() < others.len() && counts.iter().any(is_level);
    is_status || letter_among_letters || (count > 1 && (among_levels || 2 * count > others.len()))
}

/// The summaries among these rows, in order.
pub fn find(grid: &Grid, rows: Range<usize>) -> Vec<usize> {
    let mut labelled: HashMap<(usize, String), Vec<usize>> = HashMap::new();
    let (mut found, mut doubtful) = (Vec::new(), Vec::new());
    let mut key = String::new();
    let may_have_any = grid.has_letters(rows.clone()) || !grid.aggregates.is_empty();
    for row in if may_have_any { rows.clone() } else { 0..0 } {
        let mut is_first = true;
        let label = (0..grid.width(row)).find_map(|column| {
            let cell = grid.cell(row, column);
            let label = as_label(cell, is_first, &mut key).map(|is_centre| (column, is_centre));
            is_first &= cell.is_empty();
            label
        });
        match label {
            _ if grid.is_aggregate(row) => found.push(row),
            Some((column, is_centre)) => {
                labelled.entry((column, key.clone())).or_default().push(row);
                doubtful.extend((!is_centre).then_some(row));
            }
            None => {}
        }
    }
    // So many different labels are names of specimens, and checking each would take long.
    const MOST_LABELS: usize = 200;
    let special: HashSet<usize> = labelled.values().flatten().chain(&found).copied().collect();
    if (1..=MOST_LABELS).contains(&labelled.len()) && rows.len() - special.len() >= 2 {
        let others: Vec<usize> = rows.clone().filter(|row| !special.contains(row)).collect();
        let is_specimen = |row: usize| others.binary_search(&row).is_ok();
        // A summary within a table follows or precedes a gap, or leaves some cells empty.
        let is_amid_specimens = |&row: &usize| {
            doubtful.binary_search(&row).is_ok()
                && is_specimen(row + 1)
                && row.checked_sub(1).is_some_and(is_specimen)
                && grid.number(row + 1) == grid.number(row - 1) + 2
                && grid.filled(row).count() >= grid.filled(row - 1).count()
        };
        for ((column, key), places) in labelled {
            let is_a_run = places.windows(2).any(|pair| pair[1] == pair[0] + 1);
            let is_data = is_a_run || places.iter().all(is_amid_specimens);
            if !is_data && !is_ordinary(grid, &others, column, &key, places.len()) {
                found.extend(places);
            }
        }
    }
    found.extend(footer(grid, rows));
    found.sort_unstable();
    found.dedup();
    found
}

/// A label with each run of digits as 9, and each run of letters as a.
fn pattern(label: &str) -> Vec<char> {
    let mut kinds: Vec<char> = label
        .chars()
        .map(|c| {
            if c.is_numeric() {
                '9'
            } else if c.is_alphabetic() {
                'a'
            } else {
                c
            }
        })
        .collect();
    kinds.dedup();
    kinds
}

/// The last rows, if their labels break the pattern of the specimens', from the first of them that has the mean or
/// the sum of the specimens' values.
fn footer(grid: &Grid, rows: Range<usize>) -> Vec<usize> {
    const LONGEST: usize = 20;
    const LEAST_SPECIMENS: usize = 3;
    if rows.is_empty() {
        return Vec::new();
    }
    let usual = pattern(grid.cell(rows.start, 0));
    let is_unusual = |row: &usize| pattern(grid.cell(*row, 0)) != usual;
    let end = rows.end
        - rows
            .clone()
            .rev()
            .take(LONGEST)
            .take_while(is_unusual)
            .count();
    let (specimens, last) = (rows.start..end, end..rows.end);
    if !usual.contains(&'9')
        || last.is_empty()
        || specimens.len() < LEAST_SPECIMENS
        || specimens.clone().any(|row| is_unusual(&row))
    {
        return Vec::new();
    }
    let value = |row: usize, column: usize| {
        number(grid.cell(row, column), '.').or_else(|| number(grid.cell(row, column), ','))
    };
    let is_statistic = |row: usize, column: usize| {
        let (own, sum) = (
            value(row, column)?,
            specimens
                .clone()
                .map(|row| value(row, column))
                .sum::<Option<f64>>()?,
        );
        // It may have been rounded to its last digit.
        let decimals = grid
            .cell(row, column)
            .rsplit_once(['.', ','])
            .map_or(0, |(_, digits)| digits.len());
        let is_close = |statistic: f64| {
            (own - statistic).abs()
                <= (0.5001 * 0.1_f64.powi(decimals as i32)).min(0.005 * statistic.abs())
        };
        let varies = specimens
            .clone()
            .any(|other| value(other, column) != Some(own));
        Some(varies && (is_close(sum) || is_close(sum / specimens.len() as f64)))
    };
    let has_statistic = |&row: &usize| {
        (1..grid.width(row).min(100)).any(|column| is_statistic(row, column) == Some(true))
    };
    last.skip_while(|row| !has_statistic(row)).collect()
}
