//! What a study found.

use super::setup::Protocol;
use super::source::Source;
use super::tally::Tally;
use crate::data::{Scheme, Stored};
use crate::error::{Failures, Result, Warning, WarningKind, ensure, error, limits, quoted};
use crate::family::Distribution;
use crate::model::Quantity;
use crate::study::Measured;
use serde::{Deserialize, Serialize};
use std::ops::Range;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Cell {
    pub index: usize,
    /// In increasing order, and not overlapping.
    pub replicates: Vec<Range<usize>>,
    /// One for each quantity.
    pub truths: Vec<f64>,
    /// One for each quantity and, within it, each method.
    pub tallies: Vec<Tally>,
}

/// The results of a study, or of a part of one.
///
/// ```
/// # use ssr_core::*;
/// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// let study = Study::new().truth(&strong, &weak).sizes(&[10]).replicates(200);
/// let first = study.only_replicates(0..100).run_quietly()?;
/// let second = study.only_replicates(100..200).run_quietly()?;
/// assert_eq!(first.merge(&second)?.rows()[0].replicates, 200);
/// # Ok::<(), Error>(())
/// ```
///
/// One row can be picked by its cell, its quantity and its method.
///
/// ```
/// # use ssr_core::*;
/// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// let results = Study::new().truth(&strong, &weak).sizes(&[10]).method(Method::umvue().named("UMVUE")).replicates(50).run_quietly()?;
/// assert_eq!(results.row(0, &Quantity::reliability(), "UMVUE")?.replicates, 50);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct StudyResults {
    protocol: Protocol,
    cells: Vec<Cell>,
}

short_debug!(StudyResults);

/// How one method did for one quantity in one cell.
///
/// Figures leave out the failed replicates, and are `None` if too few are left or the method has no interval.
///
/// ```
/// # use ssr_core::*;
/// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// let study = Study::new().truth(&strong, &weak).sizes(&[10]).replicates(200);
/// assert!((study.run_quietly()?.rows()[0].truth - 0.75).abs() < 1e-12);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StudyRow {
    /// The cell's number.
    pub cell: usize,
    /// If the cell repeats a model's own experiment: that model, in words.
    pub model: Option<String>,
    /// The true distribution of each sample.
    pub distributions: Vec<Distribution>,
    /// The units and scheme of each sample.
    pub design: Vec<(usize, Scheme)>,
    /// What was estimated.
    pub quantity: Quantity,
    /// Its true value.
    pub truth: f64,
    /// The method's name.
    pub method: String,
    /// The replicates run, failed ones included.
    pub replicates: usize,
    /// The mean estimate.
    pub mean: Option<Measured>,
    /// The mean estimate minus the truth.
    pub bias: Option<Measured>,
    /// The mean squared error.
    pub mse: Option<Measured>,
    /// The mean length of the intervals that have two finite ends.
    pub length: Option<Measured>,
    /// The share of the intervals that held the truth.
    pub coverage: Option<Measured>,
    /// The share of the replicates in which the method gave no answer.
    pub failed: Measured,
    /// Why it gave none.
    pub failures: Failures,
    /// How many intervals had an infinite end.
    pub unbounded: usize,
    /// How many answers came with a warning.
    pub warned: usize,
}

impl StudyResults {
    pub(super) fn empty(protocol: Protocol) -> Self {
        Self {
            protocol,
            cells: Vec::new(),
        }
    }

    /// The parts of `wanted` that this cell has not run.
    pub(super) fn missing(&self, index: usize, wanted: Range<usize>) -> Vec<Range<usize>> {
        let found = self.cells.binary_search_by_key(&index, |cell| cell.index);
        let (mut gaps, mut start) = (Vec::new(), wanted.start);
        for run in found.map_or(&[][..], |at| &self.cells[at].replicates) {
            gaps.push(start..run.start.min(wanted.end));
            start = start.max(run.end);
        }
        gaps.push(start..wanted.end);
        gaps.retain(|gap| !gap.is_empty());
        gaps
    }

    pub(super) fn absorb(&mut self, new: &Cell) -> Result<()> {
        match self
            .cells
            .binary_search_by_key(&new.index, |cell| cell.index)
        {
            Err(at) => self.cells.insert(at, new.clone()),
            Ok(at) => {
                let cell = &mut self.cells[at];
                cell.replicates.extend_from_slice(&new.replicates);
                cell.replicates.sort_by_key(|range| range.start);
                ensure!(
                    cell.replicates
                        .windows(2)
                        .all(|pair| pair[0].end <= pair[1].start),
                    InvalidInput,
                    "both parts hold some of the same replicates of cell {}: give each its own \
                     only_replicates or only_cells",
                    new.index
                );
                cell.tallies
                    .iter_mut()
                    .zip(&new.tallies)
                    .for_each(|(sum, part)| sum.merge(part));
            }
        }
        Ok(())
    }

    /// These results together with another part of the same study.
    ///
    /// # Errors
    /// If the parts belong to different studies, or hold the same replicates.
    pub fn merge(&self, other: &Self) -> Result<Self> {
        ensure!(
            self.protocol == other.protocol,
            InvalidInput,
            "the results belong to a different study: truths, designs, methods, quantities, level \
             and seed must all agree. Restore the settings, or start a new file"
        );
        let mut merged = self.clone();
        other
            .cells
            .iter()
            .try_for_each(|cell| merged.absorb(cell))?;
        Ok(merged)
    }

    /// The level of the intervals.
    pub fn level(&self) -> f64 {
        self.protocol.level
    }

    /// One row for each cell, quantity and method, in that order.
    pub fn rows(&self) -> Vec<StudyRow> {
        self.cells
            .iter()
            .flat_map(|cell| (0..cell.tallies.len()).map(move |i| self.row_of(cell, i)))
            .collect()
    }

    /// The row of this cell, quantity and method.
    ///
    /// # Errors
    /// If there is no such row.
    pub fn row(&self, cell: usize, quantity: &Quantity, method: &str) -> Result<StudyRow> {
        let rows = self
            .cells
            .iter()
            .filter(|c| c.index == cell)
            .flat_map(|c| (0..c.tallies.len()).map(move |i| self.row_of(c, i)));
        rows.into_iter()
            .find(|row| row.quantity == *quantity && row.method == method)
            .ok_or_else(|| {
                let names = quoted(self.protocol.methods.iter().map(|method| &method.name));
                error!(
                    InvalidInput,
                    "there is no row for {quantity} by {method:?} in cell {cell}: cells count \
                     from 0, and the methods are {names}"
                )
            })
    }

    fn row_of(&self, cell: &Cell, i: usize) -> StudyRow {
        let (protocol, tally) = (&self.protocol, &cell.tallies[i]);
        let quantity = i / protocol.methods.len();
        let (model, distributions, design) = match protocol.cell(cell.index) {
            Source::Samples { truth, design } => {
                let tested = (0..design.len())
                    .filter(|&side| Some(side) != protocol.analysis().untested(truth));
                (
                    None,
                    truth.to_vec(),
                    tested.map(|side| design[side].clone()).collect(),
                )
            }
            Source::Repeats(experiment) => {
                let model = &experiment.model;
                let mut design: Vec<_> = model
                    .samples()
                    .iter()
                    .map(|sample| (sample.units(), sample.scheme().clone()))
                    .collect();
                design.resize(design.len().max(1), (model.size().0, Scheme::complete()));
                let distributions = experiment
                    .free()
                    .map_or_else(|_| Vec::new(), |free| model.distributions(&free));
                (Some(model.to_string()), distributions, design)
            }
        };
        let (truth, replicates, bias) = (
            cell.truths[quantity],
            cell.replicates.iter().map(Range::len).sum(),
            tally.error.measured(),
        );
        StudyRow {
            cell: cell.index,
            model,
            distributions,
            design,
            quantity: protocol.quantities[quantity].clone(),
            truth,
            method: protocol.methods[i % protocol.methods.len()].name.clone(),
            replicates,
            mean: bias.map(|bias| Measured {
                value: truth + bias.value,
                ..bias
            }),
            bias,
            mse: tally.squared_error.measured(),
            length: tally.length.measured(),
            coverage: (tally.intervals > 0)
                .then(|| Measured::share(tally.covered, tally.intervals)),
            failed: Measured::share(tally.failures.count(), replicates),
            failures: tally.failures.clone(),
            unbounded: tally.intervals - tally.length.count,
            warned: tally.warned,
        }
    }

    /// For each method, its failures over all cells, its unbounded intervals and its answers with warnings.
    pub fn warnings(&self) -> Vec<Warning> {
        let Protocol {
            methods,
            quantities,
            ..
        } = &self.protocol;
        let mut warnings = Vec::new();
        for (number, method) in methods.iter().enumerate() {
            let total = |quantity: usize| {
                let mut sum = Tally::default();
                self.cells
                    .iter()
                    .for_each(|cell| sum.merge(&cell.tallies[quantity * methods.len() + number]));
                sum
            };
            // A replicate counts once, however many quantities it is asked for. So each figure is that of
            // the quantity for which it is largest.
            let totals: Vec<Tally> = (0..quantities.len()).map(total).collect();
            let worst = |count: fn(&Tally) -> usize| {
                totals
                    .iter()
                    .max_by_key(|sum| count(sum))
                    .filter(|sum| count(sum) > 0)
            };
            let mut warn = |kind, text: String| {
                warnings.push(Warning::new(kind, format!("{}: {text}", method.name)))
            };
            if let Some(failed) = worst(|sum| sum.failures.count())
                .and_then(|sum| sum.failures.warning(sum.error.count + sum.failures.count()))
            {
                warn(failed.kind, failed.message);
            }
            if let Some(sum) = worst(|sum| sum.intervals - sum.length.count) {
                let text =
                    "intervals have an infinite end. They count towards coverage, but not length.";
                warn(
                    WarningKind::Approximation,
                    format!(
                        "{} of {} {text}",
                        sum.intervals - sum.length.count,
                        sum.error.count
                    ),
                );
            }
            if let Some(sum) = worst(|sum| sum.warned) {
                let such_as = sum
                    .first_warning
                    .as_ref()
                    .map_or_else(String::new, |text| format!(" The first was: {text}"));
                warn(
                    WarningKind::Approximation,
                    format!(
                        "{} of {} answers came with a warning, and are included.{such_as}",
                        sum.warned, sum.error.count
                    ),
                );
            }
        }
        warnings
    }
}

impl Stored for StudyResults {
    const KIND: &'static str = "study";

    fn check(&self) -> Result<()> {
        let protocol = &self.protocol;
        let sound = |cell: &Cell| {
            let ordered = cell
                .replicates
                .windows(2)
                .all(|pair| pair[0].end <= pair[1].start);
            let run = cell
                .replicates
                .iter()
                .map(Range::len)
                .fold(0, usize::saturating_add);
            let adds_up = |t: &Tally| {
                t.error.count.saturating_add(t.failures.count()) == run
                    && t.covered.max(t.length.count) <= t.intervals
                    && t.intervals.max(t.warned) <= t.error.count
            };
            ordered
                && (1..=1000 * limits::STUDY_REPLICATES).contains(&run)
                && cell.index < protocol.cells()
                && cell.truths.len() == protocol.quantities.len()
                && cell.tallies.len() == cell.truths.len() * protocol.methods.len()
                && cell.tallies.iter().all(adds_up)
        };
        let sides = protocol.truths.first().map_or(0, Vec::len);
        ensure!(
            (if protocol.experiments.is_empty() {
                (1..=2).contains(&sides)
            } else {
                sides == 0
            }) && protocol
                .truths
                .iter()
                .map(Vec::len)
                .chain(protocol.designs.iter().map(Vec::len))
                .all(|n| n == sides)
                && self.cells.iter().all(sound)
                && self
                    .cells
                    .windows(2)
                    .all(|pair| pair[0].index < pair[1].index),
            InvalidInput,
            "the cells do not match the study's settings"
        );
        Ok(())
    }
}
