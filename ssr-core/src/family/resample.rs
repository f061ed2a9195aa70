//! Repeats of a test whose censoring followed no known rule. They copy it from the data.

use super::distribution::Member;
use crate::data::{Observations, Record, Rounding, Sample};
use crate::numeric::Probability;
use crate::numeric::linalg::Vector;
use crate::numeric::random::Stream;
use std::ops::RangeInclusive;

/// Appends the cumulative hazards of the failures before `limit`, with their number kept within `wanted`.
pub fn failures_until(
    limit: f64,
    units: usize,
    wanted: RangeInclusive<usize>,
    stream: &mut Stream,
    out: &mut Vec<f64>,
) {
    let mut hazard = 0.0;
    for seen in 0..*wanted.end() {
        hazard += stream.exponential() / (units - seen) as f64;
        if hazard > limit && seen >= *wanted.start() {
            break;
        }
        out.push(hazard);
    }
}

/// An exponential variable, given that it is below `most`.
pub fn hazard_within(most: f64, stream: &mut Stream) -> f64 {
    if most == f64::INFINITY {
        stream.exponential()
    } else {
        -(stream.uniform() * (-most).exp_m1()).ln_1p()
    }
}

/// For plain data. Censored units keep their time. Each failed unit draws one from the Kaplan-Meier
/// estimate of the censoring distribution, given that it exceeds the failure.
pub fn conditional(truth: Member, observed: &Observations, stream: &mut Stream) -> Observations {
    let mut rows = Vec::new();
    let mut test_group = |units: usize, time: f64, stream: &mut Stream| {
        let mut times = Vec::new();
        failures_until(
            -truth.log_survival(time),
            units,
            0..=units,
            stream,
            &mut times,
        );
        truth.lifetimes(&mut times);
        rows.push((time, 0.0, (units - times.len()) as f64));
        rows.extend(times.into_iter().map(|x| (x, 1.0, 0.0)));
    };
    let mut at_risk = observed.units;
    // The failed units that have no censoring time yet.
    let mut waiting = 0;
    for (time, failed, censored) in observed.rows() {
        at_risk -= failed;
        waiting += failed as usize;
        if censored > 0.0 {
            let mut chosen = Vec::new();
            failures_until(
                -(-censored / at_risk).ln_1p(),
                waiting,
                0..=waiting,
                stream,
                &mut chosen,
            );
            waiting -= chosen.len();
            test_group(censored as usize + chosen.len(), time, stream);
            at_risk -= censored;
        }
    }
    // Units that can never fail are not watched for ever.
    let is_limited = truth.quantile(Probability::from_ln_complement(-40.0)) == f64::INFINITY;
    test_group(
        waiting,
        if is_limited {
            observed.last_time()
        } else {
            f64::INFINITY
        },
        stream,
    );
    Observations::from_rows(rows)
}

/// How the units of a sample with intervals or entries were watched.
///
/// A unit keeps its entry. If every unit was looked at only once, it keeps that one time. Otherwise it
/// gets a limit of detection, a resolution and an end, from its own row or from others like it.
pub struct Watch {
    records: Vec<Record>,
    /// The values below which units were left-censored, in increasing order.
    limits: Vec<f64>,
    /// The resolution of each failure that is exact or has two ends. An exact one has none.
    resolutions: Vec<Option<Rounding>>,
    /// Each time of right-censoring, with the cumulative hazard of being censored by then.
    ends: Vec<(f64, f64)>,
    /// Whether these are current-status data: each unit was found either failed or working, at one time.
    is_looked_at_once: bool,
}

impl Watch {
    pub fn new(sample: &Sample) -> Self {
        let records = sample.records();
        let mut limits: Vec<f64> = records
            .iter()
            .filter(|row| is_left_censored(row))
            .map(|row| row.upper)
            .collect();
        limits.sort_unstable_by(f64::total_cmp);
        let mut resolutions = Vec::new();
        for record in records
            .iter()
            .filter(|row| !is_left_censored(row) && !row.is_right_censored())
        {
            resolutions.extend(std::iter::repeat_n(resolution(record), record.count));
        }
        let mut hazard = 0.0;
        let mut ends = Vec::new();
        for row in sample.rows().into_iter().filter(|row| row.censored > 0) {
            let exposed = row.at_risk.saturating_sub(row.failed).max(row.censored);
            // Where all are censored the hazard is infinite. A large one keeps later sums finite.
            hazard += (-(-(row.censored as f64) / exposed as f64).ln_1p()).min(50.0);
            ends.push((row.value, hazard));
        }
        Self {
            is_looked_at_once: resolutions.is_empty() && !sample.data().is_plain(),
            records,
            limits,
            resolutions,
            ends,
        }
    }

    pub fn repeat(&self, truth: Member, stream: &mut Stream) -> Observations {
        let mut rows = Vec::new();
        for record in &self.records {
            self.repeat_row(record, truth, stream, &mut |row| rows.push(row));
        }
        Observations::from_records(rows)
    }

    /// Gives `keep` a new row for each unit of a real one.
    pub fn repeat_row(
        &self,
        real: &Record,
        truth: Member,
        stream: &mut Stream,
        keep: &mut dyn FnMut(Record),
    ) {
        let entered = real.entry.map_or(0.0, |entry| -truth.log_survival(entry));
        let mut values: Vector = (0..real.count)
            .map(|_| entered + hazard_within(-truth.log_survival(real.ceiling) - entered, stream))
            .collect();
        truth.lifetimes(&mut values);
        for &value in values.iter() {
            keep(Record {
                entry: real.entry,
                ceiling: real.ceiling,
                ..self.seen(value, real, stream)
            });
        }
    }

    /// The row of a unit that fails at `value`, and is watched as the unit of `real` was.
    fn seen(&self, value: f64, real: &Record, stream: &mut Stream) -> Record {
        if self.is_looked_at_once {
            let look = if real.is_right_censored() {
                real.lower
            } else {
                real.upper
            };
            return if value <= look {
                Record::left_censored(look)
            } else {
                Record::right_censored(look)
            };
        }
        let limit = if is_left_censored(real) {
            Some(real.upper)
        } else {
            self.limits[..self.limits.partition_point(|&limit| limit <= real.lower)]
                .last()
                .copied()
        };
        if let Some(limit) = limit.filter(|&limit| value <= limit) {
            return Record::left_censored(limit);
        }
        let end = if real.is_right_censored() {
            real.lower
        } else {
            self.end_after(real.upper, stream)
        };
        if value > end {
            return Record::right_censored(end);
        }
        let rounding = if is_left_censored(real) || real.is_right_censored() {
            self.resolutions
                .get(stream.index(self.resolutions.len()))
                .copied()
                .flatten()
        } else {
            resolution(real)
        };
        let (lower, upper) = rounding.map_or((value, value), |rounding| rounding.around(value));
        Record::between(
            limit.map_or(lower, |limit| limit.max(lower)),
            upper.min(end),
        )
    }

    /// A random time of censoring, given that it is no earlier than this.
    pub fn end_after(&self, time: f64, stream: &mut Stream) -> f64 {
        let earlier = &self.ends[..self.ends.partition_point(|&(end, _)| end < time)];
        let goal = earlier.last().map_or(0.0, |&(_, hazard)| hazard) + stream.exponential();
        let reached = self.ends.partition_point(|&(_, hazard)| hazard < goal);
        self.ends
            .get(reached)
            .map_or(f64::INFINITY, |&(end, _)| end)
    }
}

fn is_left_censored(record: &Record) -> bool {
    record.is_interval() && (record.lower == f64::NEG_INFINITY || record.lower == 0.0)
}

/// The grid of intervals like this row's.
fn resolution(record: &Record) -> Option<Rounding> {
    let step = record.upper - record.lower;
    record.is_interval().then_some(Rounding {
        step,
        origin: record.lower + 0.5 * step,
    })
}
