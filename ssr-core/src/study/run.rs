//! Running a study.

use super::method::Shared;
use super::results::Cell;
use super::setup::Protocol;
use super::tally::Tally;

use crate::error::{Result, ensure};

use crate::model::Model;
use crate::numeric::parallel;
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::watch::Task;
use crate::study::{Method, Study, StudyResults};
use std::ops::Range;

/// Replicates are totalled in runs of this many, and the runs in order, whatever the threads do.
const RUN: usize = 8;

/// How far a study has come.
///
/// ```
/// # use ssr_core::*;
/// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// let study = Study::new().truth(&strong, &weak).sizes(&[10]).replicates(200);
/// let mut done = 0;
/// study.run_with(None, &mut |progress| {
///     done = progress.done;
///     Ok(())
/// })?;
/// assert_eq!(done, 200);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The replicates finished in this run, over all cells.
    pub done: usize,
    /// The replicates that this run has to do.
    pub total: usize,
    /// The results so far, when a cell has just been finished.
    pub results: Option<&'a StudyResults>,
}

/// One cell, checked and ready to run.
struct Job<'a> {
    protocol: &'a Protocol,
    methods: &'a [Method],
    index: usize,
    prototype: Model,
    truths: Vec<f64>,
    replicates: Vec<Range<usize>>,
}

impl Job<'_> {
    fn tally(&self, replicates: Range<usize>, task: &Task) -> Vec<Tally> {
        let (protocol, source) = (self.protocol, self.protocol.cell(self.index));
        let mut tallies = vec![Tally::default(); self.truths.len() * self.methods.len()];
        for replicate in replicates {
            let mut stream = Stream::new(
                protocol.seed,
                Purpose::Study,
                &[self.index as u64, replicate as u64],
            );
            let shared = source
                .simulate(&self.prototype, &mut stream)
                .map(|model| Shared::new(model, stream.seed()));
            for (i, tally) in tallies.iter_mut().enumerate() {
                let (quantity, method) = (
                    i / self.methods.len(),
                    &self.methods[i % self.methods.len()],
                );
                let trial = shared
                    .as_ref()
                    .map(|shared| shared.trial(&protocol.quantities[quantity], protocol.level));
                tally.add(
                    self.truths[quantity],
                    trial
                        .map_err(Clone::clone)
                        .and_then(|trial| method.apply(&trial, false)),
                );
            }
            task.advance(1);
        }
        tallies
    }
}

impl Study {
    /// Runs the study and prints nothing. `ssr-notebook` adds `run`, which shows progress.
    ///
    /// # Errors
    /// If the study lacks a truth or a size, or a cell is not valid. Replicates that fail are counted instead.
    pub fn run_quietly(&self) -> Result<StudyResults> {
        self.run_with(None, &mut |_| Ok(()))
    }

    /// Runs what `earlier` results lack, and reports progress. An error from `report` stops the run.
    ///
    /// # Errors
    /// As [`Study::run_quietly`], or if the earlier results belong to another study.
    pub fn run_with(
        &self,
        earlier: Option<&StudyResults>,
        report: &mut dyn FnMut(Progress) -> Result<()>,
    ) -> Result<StudyResults> {
        let (protocol, methods) = self.protocol()?;
        let mut results = StudyResults::empty(protocol.clone());
        if let Some(earlier) = earlier {
            results = results.merge(earlier)?;
        }
        let (count, cells) = (
            protocol.cells(),
            self.cells.clone().unwrap_or(0..protocol.cells()),
        );
        ensure!(
            !cells.is_empty() && cells.end <= count,
            InvalidInput,
            "the study has no cells {cells:?}: choose within 0..{count}"
        );
        let prepare = |index: usize| {
            let source = protocol.cell(index);
            let prototype = source.prototype(protocol.analysis())?;
            let truths = protocol
                .quantities
                .iter()
                .map(|quantity| source.true_value(quantity, &prototype))
                .collect::<Result<_>>()?;
            let replicates = results.missing(index, self.replicates.clone());
            Ok(Job {
                protocol: &protocol,
                methods: &methods,
                index,
                prototype,
                truths,
                replicates,
            })
        };
        let checked = |index: usize| {
            prepare(index)
                .map_err(|error: crate::error::Error| error.context(format!("cell {index}")))
        };
        let jobs: Vec<Job> = cells.map(checked).collect::<Result<_>>()?;
        let (mut done, total) = (
            0,
            jobs.iter()
                .flat_map(|job| &job.replicates)
                .map(Range::len)
                .sum(),
        );
        let task = Task::begin("Study", total);
        let wave = 32 * RUN * parallel::threads(self.threads);
        for job in jobs.iter().filter(|job| !job.replicates.is_empty()) {
            let mut tallies = job.tally(0..0, &task);
            let waves = job.replicates.iter().flat_map(|range| {
                range
                    .clone()
                    .step_by(wave)
                    .map(|start| start..range.end.min(start.saturating_add(wave)))
            });
            for replicates in waves {
                done += replicates.len();
                for part in
                    parallel::map_chunks(replicates, RUN, self.threads, |run| job.tally(run, &task))
                {
                    tallies
                        .iter_mut()
                        .zip(&part)
                        .for_each(|(sum, part)| sum.merge(part));
                }
                report(Progress {
                    done,
                    total,
                    results: None,
                })?;
            }
            results.absorb(&Cell {
                index: job.index,
                replicates: job.replicates.clone(),
                truths: job.truths.clone(),
                tallies,
            })?;
            report(Progress {
                done,
                total,
                results: Some(&results),
            })?;
        }
        Ok(results)
    }
}
