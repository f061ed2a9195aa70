//! Repeats of a regression's life test, which censor each level as the real one was censored.
//!
//! A level whose own rows show a rule, such as a stop at one time, follows that rule. Any other is
//! watched row by row: a censored unit keeps its time, and a failed one draws the time at which it would
//! have been censored from the Kaplan-Meier estimate over all the rows.

use super::lives::Lives;
use crate::data::{Observations, Record, Sample, Scheme};
use crate::error::{Result, ensure, limits};
use crate::family::{Distribution, LifeTest, Watch};
use crate::numeric::random::Stream;

pub(super) struct Repeat<'a> {
    lives: &'a Lives,
    /// Each level's first cell, and how it was tested.
    levels: Vec<(usize, Censoring)>,
    watch: Option<Watch>,
}

enum Censoring {
    ByRule { units: usize, scheme: Scheme },
    RowByRow(Vec<Record>),
}

impl Censoring {
    fn of(rows: Vec<Record>, pooled: &Sample) -> Self {
        let Some(level) = Sample::from_records(&rows)
            .ok()
            .filter(|level| level.units() > 1)
        else {
            return Self::RowByRow(rows);
        };
        // A level in which all failed does not show when it would have been stopped.
        let shows_its_rule =
            pooled.data().is_plain() && (level.censored() > 0 || pooled.is_complete());
        let scheme = if shows_its_rule {
            level.scheme()
        } else {
            pooled.scheme()
        };
        if scheme.is_arbitrary() || (pooled.data().is_plain() && !shows_its_rule) {
            Self::RowByRow(rows)
        } else {
            Self::ByRule {
                units: level.units(),
                scheme: scheme.clone(),
            }
        }
    }
}

impl<'a> Repeat<'a> {
    pub fn new(lives: &'a Lives) -> Result<Self> {
        let partition = lives.shared.predictors.design.levels();
        let mut rows = vec![Vec::new(); partition.count()];
        lives
            .rows()
            .for_each(|(record, cell)| rows[partition.of(cell)].push(*record));
        let censorings = rows
            .into_iter()
            .map(|rows| Censoring::of(rows, &lives.pooled));
        let levels: Vec<(usize, Censoring)> = partition
            .first_cells
            .iter()
            .copied()
            .zip(censorings)
            .collect();
        let watched = |(_, censoring): &(usize, Censoring)| match censoring {
            Censoring::ByRule { .. } => 0,
            Censoring::RowByRow(rows) => rows.iter().map(|row| row.count).sum(),
        };
        let units: usize = levels.iter().map(watched).sum();
        limits::check(
            "the number of units to simulate",
            units,
            0,
            limits::SIMULATED_UNITS as usize,
        )?;
        Ok(Self {
            lives,
            levels,
            watch: (units > 0).then(|| Watch::new(&lives.pooled)),
        })
    }

    /// New rows, each with its cell.
    pub fn run(
        &self,
        free: &[f64],
        effects: &[f64],
        stream: &mut Stream,
    ) -> Result<Vec<(Record, u32)>> {
        let shared = &self.lives.shared;
        let family = &shared.margin.family;
        let mut rows = Vec::new();
        let mut data = Observations::default();
        for (cell, censoring) in &self.levels {
            let truth = Distribution::new(family, shared.predictors.theta_in(free, *cell, effects));
            let mut keep = |record: Record| rows.push((record, *cell as u32));
            match (censoring, &self.watch) {
                (Censoring::ByRule { units, scheme }, _) => {
                    LifeTest::new(&truth, *units, scheme)?.run(stream, &mut data)?;
                    data.records().for_each(keep);
                }
                (Censoring::RowByRow(real), watch) => {
                    for (watch, record) in watch.iter().cycle().zip(real) {
                        watch.repeat_row(record, truth.member(), stream, &mut keep);
                    }
                }
            }
        }
        let is_possible = |(row, _): &(Record, u32)| {
            row.check().is_ok() && (row.upper > 0.0 || family.allows_negative())
        };
        ensure!(
            rows.iter().all(is_possible),
            Numerical,
            "a simulated value overflowed or underflowed: choose less extreme parameters"
        );
        Ok(rows)
    }
}
