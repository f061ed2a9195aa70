//! Rows that summarise the specimens, such as a mean or a total, and so are not specimens.

use crate::data::formats::grid::Grid;
use crate::data::text::cells::{is_number, number, status};
use crate::data::text::names::{Name, is_among};
use std::collections::{HashMap, HashSet};

/// Words that mark a summary even within a longer label, such as "Batch 1 mean".
const PLAIN_WORDS: &str =
    "mean average avg total subtotal sum median sd stdev stddev std deviation variance";
/// Labels that mark a summary only when they stand alone.
const WHOLE_LABELS: &str = "min max minimum maximum range cv cov count n s x ν se sem xbar \
                            standarderror coefficientofvariation coeffofvar mittelwert summe \
                            standardabweichung moyenne écarttype media promedio";
const MOST_WORDS: usize = 3;
const LONGEST_LABEL: usize = 40;
/// A column of free text would otherwise be kept twice.
const MOST_WORDINGS: usize = 10_000;

/// The key of a cell's text, if it is a label that a summary would have. `is_first` says that no cell precedes it.
fn summary_key(cell: &str, is_first: bool) -> Option<String> {
    let name = Name::new(cell);
    let within = is_first && name.words().len() <= MOST_WORDS && name.mentions(PLAIN_WORDS);
    let alone = name.is(WHOLE_LABELS) && (is_first || name.key.len() > 2);
    (within || alone || is_among(PLAIN_WORDS, &name.key)).then_some(name.key)
}

/// A search for the labels of summaries. Most cells repeat an earlier one but for its digits, as statuses and
/// serial numbers do, so each wording is examined once.
#[derive(Default)]
struct Search {
    /// The wordings that mark no summary: in later cells, and in a row's first.
    harmless: [HashSet<Vec<u8>>; 2],
    wording: Vec<u8>,
}

impl Search {
    /// The column and the key of a row's label, if it has one.
    fn label(&mut self, grid: &Grid, row: usize) -> Option<(usize, String)> {
        let mut is_first = true;
        for column in 0..grid.width(row) {
            let cell = grid.cell(row, column);
            if let Some(key) = self.key(cell, is_first) {
                return Some((column, key));
            }
            is_first &= cell.is_empty();
        }
        None
    }

    fn key(&mut self, cell: &str, is_first: bool) -> Option<String> {
        let may_be_letter = |byte: u8| byte.is_ascii_alphabetic() || !byte.is_ascii();
        if cell.len() >= LONGEST_LABEL || !cell.bytes().any(may_be_letter) {
            return None;
        }
        self.wording.clear();
        let without_figure = |byte: u8| if byte.is_ascii_digit() { b'9' } else { byte };
        self.wording.extend(cell.bytes().map(without_figure));
        let harmless = &mut self.harmless[usize::from(is_first)];
        if harmless.contains(&self.wording) {
            return None;
        }
        let key = summary_key(cell, is_first);
        if key.is_none() && harmless.len() < MOST_WORDINGS {
            harmless.insert(self.wording.clone());
        }
        key
    }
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
pub(crate) fn find(grid: &Grid, rows: &[usize]) -> Vec<usize> {
    let mut labelled: HashMap<(usize, String), Vec<usize>> = HashMap::new();
    let mut others = Vec::new();
    let mut found = Vec::new();
    let mut search = Search::default();
    for &row in rows {
        if grid.is_aggregate(row) {
            found.push(row);
        } else if let Some(label) = search.label(grid, row) {
            labelled.entry(label).or_default().push(row);
        } else {
            others.push(row);
        }
    }
    // So many different labels are names of specimens, and checking each would take long.
    const MOST_LABELS: usize = 200;
    if others.len() >= 2 && labelled.len() <= MOST_LABELS {
        for ((column, key), places) in labelled {
            let is_a_run = places.windows(2).any(|pair| pair[1] == pair[0] + 1);
            if !is_a_run && !is_ordinary(grid, &others, column, &key, places.len()) {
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
fn footer(grid: &Grid, rows: &[usize]) -> Vec<usize> {
    const LONGEST: usize = 20;
    const LEAST_SPECIMENS: usize = 3;
    let Some(usual) = rows
        .first()
        .map(|&row| pattern(grid.cell(row, 0)))
        .filter(|usual| usual.contains(&'9'))
    else {
        return Vec::new();
    };
    let length = rows
        .iter()
        .rev()
        .take(LONGEST)
        .take_while(|&&row| pattern(grid.cell(row, 0)) != usual)
        .count();
    let (specimens, last) = rows.split_at(rows.len() - length);
    if specimens.len() < LEAST_SPECIMENS
        || specimens
            .iter()
            .any(|&row| last.is_empty() || pattern(grid.cell(row, 0)) != usual)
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
                .iter()
                .map(|&row| value(row, column))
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
            .iter()
            .any(|&other| value(other, column) != Some(own));
        Some(varies && (is_close(sum) || is_close(sum / specimens.len() as f64)))
    };
    let has_statistic = |&row: &usize| {
        (1..grid.width(row).min(100)).any(|column| is_statistic(row, column) == Some(true))
    };
    last.iter()
        .position(has_statistic)
        .map_or_else(Vec::new, |first| last[first..].to_vec())
}
