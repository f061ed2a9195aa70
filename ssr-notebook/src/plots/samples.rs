//! Charts of data alone.

use super::{Charted, GAP, Points, rate_label, spaced, value_label};
use crate::chart::{Mark, Panel};
use crate::sealed::Sealed;
use crate::{Chart, Dataset, Row, Sample};

/// The Kaplan-Meier cdf as a staircase of at most `most` steps.
pub(super) fn staircase(sample: &Sample, most: usize) -> Points {
    let steps: Vec<Row> = sample
        .rows()
        .into_iter()
        .filter(|row| row.failed > 0)
        .collect();
    let (mut level, mut points) = (0.0, vec![(sample.range().0, 0.0)]);
    for row in spaced(&steps, most) {
        points.extend([(row.value, level), (row.value, row.cdf)]);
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

/// With censoring, each bar holds the Kaplan-Meier mass of its bin.
pub(super) fn histogram(sample: &Sample) -> Points {
    let (cumulative, (low, high)): (Points, _) = (
        sample
            .rows()
            .iter()
            .map(|row| (row.value, row.cdf))
            .collect(),
        sample.range(),
    );
    let bins = ((2.5 * (sample.failures() as f64).cbrt()) as usize).clamp(3, 40);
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
    let censored = samples.iter().any(|sample| sample.censored() > 0);
    let kind = if censored {
        "Kaplan-Meier estimate of the cdf"
    } else {
        "Empirical cdf"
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
pub trait SampleCharts: Sealed {
    /// The empirical cdf, or with censoring the Kaplan-Meier estimate.
    fn plot_cdf(&self) -> Chart;
    /// One line for each unit, ending where it failed or was censored. A large sample is thinned.
    fn plot_units(&self) -> Chart;
}

impl Charted for Sample {
    fn plot(&self) -> Chart {
        if self.censored() > 0 {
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
        let (rows, units, shown) = (self.rows(), self.units(), self.units().min(100));
        let (mut panel, mut ends) = (
            Panel::new(&value_label(self), "unit"),
            [Vec::new(), Vec::new()],
        );
        for unit in (1..=shown).map(|i| (i as u128 * units as u128 / shown as u128) as usize) {
            let row = rows[rows.partition_point(|row| units - row.at_risk < unit) - 1];
            ends[usize::from(unit > units - row.at_risk + row.failed)]
                .push((row.value, unit as f64));
        }
        for (colour, (ends, (name, mark))) in ends
            .into_iter()
            .zip([("failed", Mark::Dots), ("censored", Mark::Rings)])
            .enumerate()
        {
            panel.add(
                "",
                Mark::Faint,
                colour,
                ends.iter().flat_map(|&end| [(0.0, end.1), end, GAP]),
            );
            panel.add(name, mark, colour, ends);
        }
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
