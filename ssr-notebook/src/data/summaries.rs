//! Rows that summarise the specimens, such as a mean or a total, and so are not specimens.

use super::cells::{is_number, status};
use super::grid::Grid;
use super::names::{Name, is_among};
use std::collections::HashMap;

/// Words that mark a summary even within a longer label, such as "Batch 1 mean".
const PLAIN_WORDS: &str =
    "mean average avg total subtotal sum median sd stdev stddev std deviation variance";
/// Labels that mark a summary only when they stand alone.
const WHOLE_LABELS: &str = "min max minimum maximum range cv cov count n s x ν se sem xbar standarderror \
    coefficientofvariation coeffofvar mittelwert summe standardabweichung moyenne écarttype media promedio";
const MOST_WORDS: usize = 3;

/// The column and the key of a row's label, if it is one that a summary would have.
fn label(grid: &Grid, row: usize) -> Option<(usize, String)> {
    let mut is_first = true;
    for column in 0..grid.width(row) {
        let cell = grid.cell(row, column);
        if cell.is_empty() {
            continue;
        }
        if cell.len() < 40 && !is_number(cell) {
            let name = Name::new(cell);
            let within = is_first && name.words().len() <= MOST_WORDS && name.mentions(PLAIN_WORDS);
            let alone = name.is(WHOLE_LABELS) && (is_first || name.key.len() > 2);
            if within || alone || is_among(PLAIN_WORDS, &name.key) {
                return Some((column, name.key));
            }
        }
        is_first = false;
    }
    None
}

/// Whether a label that is on `count` rows is one of the ordinary entries of its column: a sample
/// called "Max", or the N of a status.
fn is_ordinary(grid: &Grid, others: &[usize], column: usize, key: &str, count: usize) -> bool {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for &row in others {
        *counts.entry(grid.cell(row, column)).or_default() += 1;
    }
    let is_status = status(key).is_some() && counts.keys().all(|cell| status(cell).is_some());
    let is_level =
        |(cell, own): (&&str, &usize)| !cell.is_empty() && !is_number(cell) && *own <= 2 * count;
    let letter_among_letters = key.chars().count() == 1
        && counts
            .keys()
            .all(|cell| cell.chars().count() == 1 && !is_number(cell));
    let among_levels = counts.len() < others.len() && counts.iter().any(is_level);
    is_status || letter_among_letters || (count > 1 && (among_levels || 2 * count > others.len()))
}

/// The summaries among these rows, in order.
pub(super) fn find(grid: &Grid, rows: &[usize]) -> Vec<usize> {
    let mut labelled: HashMap<(usize, String), Vec<usize>> = HashMap::new();
    let mut others = Vec::new();
    let mut found = Vec::new();
    for &row in rows {
        if grid.is_aggregate(row) {
            found.push(row);
        } else if let Some(label) = label(grid, row) {
            labelled.entry(label).or_default().push(row);
        } else {
            others.push(row);
        }
    }
    // So many different labels are names of specimens, and checking each would take long.
    const MOST_LABELS: usize = 200;
    if others.len() >= 2 && labelled.len() <= MOST_LABELS {
        for ((column, key), own) in labelled {
            let is_a_run = own.windows(2).any(|pair| pair[1] == pair[0] + 1);
            if !is_a_run && !is_ordinary(grid, &others, column, &key, own.len()) {
                found.extend(own);
            }
        }
    }
    found.sort_unstable();
    found
}
