//! Charts of data alone.

use super::{Charted, GAP, Points, rate_label, spaced, value_label};
use crate::chart::{Mark, Panel};
use crate::sealed::Sealed;
use crate::{Chart, Dataset, Record, Row, Sample};

/// The Kaplan-Meier or Turnbull cdf as a staircase of at most `most` steps. Across an interval in which
/// the data do not place the failures, the step is a slope.
pub(super) fn staircase(sample: &Sample, most: usize) -> Points {
    let steps: Vec<Row> = sample
        .rows()
        .into_iter()
        .filter(|row| row.failed > 0)
        .collect();
    let (mut level, mut points) = (0.0, vec![(sample.range().0, 0.0)]);
    for row in spaced(&steps, most) {
        points.extend([
            (row.from.max(sample.range().0).min(row.value), level),
            (row.value, row.cdf),
        ]);
        level = row.cdf;
    }
    points.push((sample.range().1, level));
    points
}

/// Adds the Kaplan-Meier cdf, with a ring wherever units were censored.
pub(super) fn add_empirical(panel: &mut Panel, name: &str, colour: usize, sample: &Sample) {
    panel.add(name, Mark::Line, colour, staircase(sample, 150));
    let censored: Points = sample
        .rows()
        .iter()
        .filter(|row| row.censored > 0)
        .map(|row| (row.value, row.cdf))
        .collect();
    if !censored.is_empty() {
        panel.add("censored", Mark::Rings, colour, spaced(&censored, 80));
    }
}

/// The outline of a histogram with unit area, from increasing (value, cumulative share) pairs.
pub(super) fn bars(cumulative: &[(f64, f64)], (low, high): (f64, f64), bins: usize) -> Points {
    let width = if high > low {
        (high - low) / bins as f64
    } else {
        0.1 * high.abs().max(1e-300)
    };
    let below = |count: usize| count.checked_sub(1).map_or(0.0, |i| cumulative[i].1);
    let mut seen = below(cumulative.partition_point(|point| point.0 < low));
    let bar = |i: usize| {
        let (left, right) = (low + width * i as f64, low + width * (i + 1) as f64);
        let before = std::mem::replace(
            &mut seen,
            below(cumulative.partition_point(|point| point.0 <= right + 1e-9 * width)),
        );
        let (height, gap) = ((seen - before) / width, 0.02 * width);
        [
            (left + gap, 0.0),
            (left + gap, height),
            (right - gap, height),
            (right - gap, 0.0),
        ]
    };
    (0..if high > low { bins } else { 1 })
        .flat_map(bar)
        .collect()
}

/// A histogram of Turnbull's estimate, with the mass of each interval spread evenly over it.
fn interval_bars(sample: &Sample) -> Points {
    const MOST_BINS: usize = 30;
    let stairs = staircase(sample, 2000);
    let cdf = |x: f64| match stairs.partition_point(|point| point.0 <= x) {
        0 => 0.0,
        next if next == stairs.len() => stairs[next - 1].1,
        next => {
            let ((left, before), (right, after)) = (stairs[next - 1], stairs[next]);
            before + (after - before) * (x - left) / (right - left)
        }
    };
    let mut edges: Vec<f64> = stairs.iter().map(|point| point.0).collect();
    edges.dedup();
    if edges.len() > MOST_BINS {
        edges = super::grid(sample.range().0, sample.range().1, MOST_BINS);
    }
    let bar = |pair: &[f64]| {
        let (left, right) = (pair[0], pair[1]);
        let height = (cdf(right) - cdf(left)) / (right - left);
        [(left, 0.0), (left, height), (right, height), (right, 0.0)]
    };
    edges.windows(2).flat_map(bar).collect()
}

/// With censoring, each bar holds the Kaplan-Meier mass of its bin.
pub(super) fn histogram(sample: &Sample) -> Points {
    let (low, high) = sample.range();
    if sample.rows().iter().any(|row| row.from < row.value) {
        return interval_bars(sample);
    }
    let cumulative: Points = sample
        .rows()
        .iter()
        .map(|row| (row.value, row.cdf))
        .collect();
    let bins = ((2.5 * (sample.failures() as f64).cbrt()) as usize).clamp(3, 40);
    // Whole numbers get bins that each hold equally many of them, or the bars would form a comb.
    if cumulative.iter().all(|point| point.0.fract() == 0.0) && high - low < 10.0 * bins as f64 {
        let width = ((high - low + 1.0) / bins as f64).ceil();
        let bins = ((high - low + 1.0) / width).ceil();
        return bars(
            &cumulative,
            (low - 0.5, low - 0.5 + bins * width),
            bins as usize,
        );
    }
    bars(
        &cumulative,
        (
            if low > 0.0 && low < (high - low) / bins as f64 {
                0.0
            } else {
                low
            },
            high,
        ),
        bins,
    )
}

fn empirical(title: &str, samples: &[Sample]) -> Chart {
    let mut panel = Panel::new(
        &samples.first().map_or_else(String::new, value_label),
        "share at or below",
    );
    samples.iter().enumerate().take(12).for_each(|(i, sample)| {
        add_empirical(&mut panel, sample.name().unwrap_or("sample"), i, sample)
    });
    let kind = if samples
        .iter()
        .flat_map(Sample::records)
        .any(|record| record.is_interval())
    {
        "Turnbull's estimate of the cdf"
    } else if samples.iter().all(Sample::is_complete) {
        "Empirical cdf"
    } else {
        "Kaplan-Meier estimate of the cdf"
    };
    Chart::of(title, vec![panel]).subtitled(&format!(
        "{kind}{}",
        if samples.len() > 12 {
            ", first 12 samples"
        } else {
            ""
        }
    ))
}

/// More charts of a sample.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let x = datasets::bank_waiting_times().sample("A")?;
/// assert!(x.censor(&Scheme::type_i(10.0))?.plot_units().to_svg().contains("censored"));
/// # Ok::<(), Error>(())
/// ```
pub trait SampleCharts: Sealed {
    /// The empirical cdf, or with censoring the Kaplan-Meier estimate.
    fn plot_cdf(&self) -> Chart;
    /// One line for each unit, ending where it failed or was censored. A large sample is thinned.
    fn plot_units(&self) -> Chart;
}

impl Charted for Sample {
    fn plot(&self) -> Chart {
        if !self.is_complete() {
            return self.plot_cdf();
        }
        let panel = Panel::new(&value_label(self), &rate_label("density", self)).with(
            "",
            Mark::Area,
            0,
            histogram(self),
        );
        Chart::of(self.name().unwrap_or("Sample"), vec![panel])
            .subtitled(&format!("Histogram of {} values", self.units()))
    }
}

impl SampleCharts for Sample {
    fn plot_cdf(&self) -> Chart {
        empirical(self.name().unwrap_or("Sample"), std::slice::from_ref(self))
    }

    fn plot_units(&self) -> Chart {
        const MOST_UNITS: usize = 100;
        let units = self.units();
        let shown = units.min(MOST_UNITS);
        let mut records = self.records();
        let end = |record: &Record| {
            if record.is_right_censored() {
                record.lower
            } else {
                record.upper
            }
        };
        records.sort_by(|a, b| end(a).total_cmp(&end(b)));
        let totals: Vec<usize> = records
            .iter()
            .scan(0, |total, record| {
                *total += record.count;
                Some(*total)
            })
            .collect();
        let numbers = (1..=shown).map(|i| (i as u128 * units as u128 / shown as u128) as usize);
        let chosen: Vec<(Record, f64)> = numbers
            .map(|unit| {
                (
                    records[totals.partition_point(|&total| total < unit)],
                    unit as f64,
                )
            })
            .collect();
        let origin = self.range().0.min(0.0);
        let mut panel = Panel::new(&value_label(self), "unit");
        for (colour, name, mark) in [(0, "failed", Mark::Dots), (1, "censored", Mark::Rings)] {
            let own = chosen
                .iter()
                .filter(|(record, _)| record.is_right_censored() == (mark == Mark::Rings));
            let life = |&(record, y): &(Record, f64)| {
                [(record.entry.unwrap_or(origin), y), (end(&record), y), GAP]
            };
            panel.add("", Mark::Faint, colour, own.clone().flat_map(life));
            let known = own.filter(|(record, _)| !record.is_interval());
            panel.add(
                name,
                mark,
                colour,
                known.map(|(record, y)| (end(record), *y)),
            );
        }
        let intervals = chosen.iter().filter(|(record, _)| record.is_interval());
        let span =
            |&(record, y): &(Record, f64)| [(record.lower.max(origin), y), (record.upper, y), GAP];
        panel.add("failed within", Mark::Line, 2, intervals.flat_map(span));
        panel.series.retain(|series| !series.points.is_empty());
        Chart::of("The life test, unit by unit", vec![panel]).subtitled(&format!(
            "{} failures among {units} units; {}",
            self.failures(),
            self.scheme()
        ))
    }
}

impl Charted for Dataset {
    fn plot(&self) -> Chart {
        empirical(self.title(), self.samples())
    }
}
