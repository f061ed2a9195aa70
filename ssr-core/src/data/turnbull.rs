//! Turnbull's (1976) estimate of the cdf from intervals and late entries, by the EM-ICM algorithm (Wellner and Zhan 1997).
//!
//! An EM step shares each failure among the cells in which it may lie. Alone, it takes many thousands of steps to empty the
//! cells that should have no probability. So each is followed by a step of `icm.rs`, which empties them at once. Both work
//! on hazards, for which late entries and right-censoring need no imputation.

use super::estimate::Row;
use super::icm::Icm;
use super::record::Record;
use crate::numeric::watch::checkpoint;

/// The iteration ends when no probability changes by more than this. It usually takes some dozens of rounds.
const SETTLED: f64 = 1e-10;
const MOST_ROUNDS: usize = 2000;

/// The kinds of end, in the order in which they come at one value.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum EndKind {
    Entry,
    ClosedLeft,
    Right,
    OpenLeft,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct End {
    value: f64,
    kind: EndKind,
}

/// A stretch with no end of any row inside it. The estimate puts all its probability on such cells.
struct Cell {
    left: End,
    right: End,
}

impl Cell {
    fn of(record: &Record) -> Self {
        let kind = if record.is_exact() {
            EndKind::ClosedLeft
        } else {
            EndKind::OpenLeft
        };
        Self {
            left: End {
                value: record.lower,
                kind,
            },
            right: End {
                value: record.upper,
                kind: EndKind::Right,
            },
        }
    }
}

pub(super) struct Turnbull<'a> {
    records: &'a [Record],
    cells: Vec<Cell>,
    /// The cells in which each failed row may lie, with its count.
    failures: Vec<(std::ops::Range<usize>, f64)>,
    /// The censored units that leave just before each cell, less the units that enter there.
    leaving: Vec<f64>,
}

/// For each cell, the expected failures and the expected units at risk.
struct Expected {
    failed: Vec<f64>,
    at_risk: Vec<f64>,
}

impl<'a> Turnbull<'a> {
    pub fn new(records: &'a [Record]) -> Self {
        let entry = |record: &Record| {
            record.entry.map(|value| End {
                value,
                kind: EndKind::Entry,
            })
        };
        let spans = records
            .iter()
            .map(Cell::of)
            .flat_map(|span| [span.left, span.right]);
        let mut ends: Vec<End> = spans.chain(records.iter().filter_map(entry)).collect();
        ends.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        let is_left = |end: End| matches!(end.kind, EndKind::ClosedLeft | EndKind::OpenLeft);
        let innermost = ends
            .windows(2)
            .filter(|pair| is_left(pair[0]) && !is_left(pair[1]));
        let cells: Vec<Cell> = innermost
            .map(|pair| Cell {
                left: pair[0],
                right: pair[1],
            })
            .collect();

        let first_after = |end: End| cells.partition_point(|cell| cell.left < end);
        let mut failures = Vec::new();
        let mut leaving = vec![0.0; cells.len() + 1];
        for record in records {
            let span = Cell::of(record);
            let count = record.count as f64;
            if record.is_right_censored() {
                leaving[first_after(span.left)] += count;
            } else {
                let last = cells.partition_point(|cell| cell.right <= span.right);
                failures.push((first_after(span.left)..last, count));
            }
            if let Some(entry) = entry(record) {
                leaving[first_after(entry)] -= count;
            }
        }
        Self {
            records,
            cells,
            failures,
            leaving,
        }
    }

    /// Shares each failure among its cells, in proportion to their probabilities.
    fn expected(&self, masses: &[f64]) -> Expected {
        let size = masses.len();
        let mut beyond = vec![0.0; size + 1];
        for j in (0..size).rev() {
            beyond[j] = beyond[j + 1] + masses[j];
        }
        let mut failed = vec![0.0; size];
        // Where the failures per unit of probability step up and down.
        let mut steps = vec![0.0; size + 1];
        for (cells, count) in &self.failures {
            let mass = beyond[cells.start] - beyond[cells.end];
            if cells.len() == 1 || mass <= 0.0 {
                failed[cells.start] += count;
            } else {
                steps[cells.start] += count / mass;
                steps[cells.end] -= count / mass;
            }
        }
        let mut at_risk = vec![0.0; size];
        let mut density = 0.0;
        let mut later = 0.0;
        for j in (0..size).rev() {
            density -= steps[j + 1];
            failed[j] += (density * masses[j]).max(0.0);
            later += failed[j] + self.leaving[j + 1];
            at_risk[j] = later;
        }
        Expected { failed, at_risk }
    }

    /// The cells' probabilities, and what is expected under them.
    fn solve(&self) -> (Vec<f64>, Expected) {
        let size = self.cells.len();
        let icm = Icm::new(&self.failures, &self.leaving);
        let mut masses = vec![1.0 / size as f64; size];
        let mut hazards = vec![0.0; size];
        let mut expected = self.expected(&masses);
        for _ in 0..MOST_ROUNDS {
            checkpoint();
            for (j, hazard) in hazards.iter_mut().enumerate() {
                let failed = expected.failed[j];
                *hazard = if failed > 0.0 {
                    (failed / expected.at_risk[j]).clamp(0.0, 1.0)
                } else {
                    0.0
                };
            }
            icm.improve(&mut hazards);
            let mut surviving = 1.0;
            let mut change: f64 = 0.0;
            for (mass, hazard) in masses.iter_mut().zip(&hazards) {
                change = change.max((surviving * hazard - *mass).abs());
                *mass = surviving * hazard;
                surviving -= *mass;
            }
            if change < SETTLED {
                break;
            }
            expected = self.expected(&masses);
        }
        (masses, expected)
    }

    pub fn rows(&self) -> Vec<Row> {
        let (masses, expected) = self.solve();
        let mut rows = Vec::new();
        let mut cdf = 0.0;
        let mut failed_so_far = 0.0_f64;
        let mut censored = self
            .records
            .iter()
            .filter(|record| record.is_right_censored())
            .peekable();
        for (j, cell) in self.cells.iter().enumerate() {
            let at_risk = expected.at_risk[j].round() as usize;
            while let Some(record) = censored.next_if(|record| Cell::of(record).left <= cell.left) {
                match rows.last_mut() {
                    Some(Row {
                        value, censored, ..
                    }) if *value == record.lower => *censored += record.count,
                    _ => rows.push(Row {
                        value: record.lower,
                        from: record.lower,
                        failed: 0,
                        censored: record.count,
                        at_risk: at_risk + record.count,
                        cdf,
                    }),
                }
            }
            if cell.right.value.is_finite() && expected.failed[j] > 1e-6 {
                let before = failed_so_far.round();
                failed_so_far += expected.failed[j];
                cdf = (cdf + masses[j]).min(1.0);
                let value = cell.right.value;
                let open_from = if value > 0.0 { 0.0 } else { value };
                let from = if cell.left.value.is_finite() {
                    cell.left.value
                } else {
                    open_from
                };
                let failed = (failed_so_far.round() - before) as usize;
                rows.push(Row {
                    value,
                    from,
                    failed,
                    censored: 0,
                    at_risk,
                    cdf,
                });
            }
        }
        rows
    }
}
