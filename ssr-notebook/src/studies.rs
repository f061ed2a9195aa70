//! Running a study with progress lines, and with a file to resume from.

use crate::sealed::Sealed;
use crate::{Progress, Result, Saved, Study, StudyResults};
use std::path::Path;
use std::time::Instant;

/// Ways to run a [`Study`] that print or write.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// let study = Study::new().truth(&strong, &weak).sizes(&[10]).replicates(200);
/// assert_eq!(study.run()?.rows()[0].replicates, 200);
/// # Ok::<(), Error>(())
/// ```
pub trait RunStudy: Sealed {
    /// Runs the study. If that takes more than a moment, it shows its progress.
    ///
    /// # Errors
    /// As [`Study::run_quietly`].
    fn run(&self) -> Result<StudyResults>;

    /// The same, saving finished cells to a file. Run it again after an interruption, or with
    /// more replicates, and it does only what the file lacks. It returns all that the file holds.
    ///
    /// # Errors
    /// As [`Study::run_quietly`], or if the file cannot be written or holds another study.
    fn run_saving(&self, path: impl AsRef<Path>) -> Result<StudyResults>;
}

impl RunStudy for Study {
    fn run(&self) -> Result<StudyResults> {
        run(self, None)
    }

    fn run_saving(&self, path: impl AsRef<Path>) -> Result<StudyResults> {
        run(self, Some(path.as_ref()))
    }
}

fn run(study: &Study, path: Option<&Path>) -> Result<StudyResults> {
    let load = |path: &Path| crate::with_families(&study.families(), || StudyResults::load(path));
    let earlier = path.filter(|path| path.exists()).map(load).transpose()?;
    let (start, mut next_line, mut next_save) = (Instant::now(), 2.0, 0.0);
    study.run_with(
        earlier.as_ref(),
        &mut |Progress {
                  done,
                  total,
                  results,
                  ..
              }| {
            let seconds = start.elapsed().as_secs_f64();
            if let Some((path, results)) = path
                .zip(results)
                .filter(|_| seconds >= next_save || done == total)
            {
                results.save(path)?;
                // Many quick cells are saved together, so that saving stays a small part of the work.
                next_save = seconds + 10.0 * (start.elapsed().as_secs_f64() - seconds);
            }
            // The ssr kernel draws a bar instead of these lines.
            if seconds >= next_line && done < total && !crate::kernel::is_attached() {
                let left = seconds * (total - done) as f64 / done as f64;
                println!("{done} of {total} replicates done, about {left:.0} s to go");
                next_line = seconds + ((seconds + left) / 8.0).max(3.0);
            }
            Ok(())
        },
    )
}
