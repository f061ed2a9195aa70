//! How a notebook watches long work, and stops it.
//!
//! The work counts its steps in a `Task` and calls `checkpoint` in its loops. A thread of the
//! notebook reads the count and may ask for a stop. Outside a notebook nobody does, and all this
//! costs is the load of a flag.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

static WATCHED: AtomicBool = AtomicBool::new(false);
static STOP: AtomicBool = AtomicBool::new(false);
/// Whether some task is being reported. Those that it starts in turn are not.
static OCCUPIED: AtomicBool = AtomicBool::new(false);
static DONE: AtomicUsize = AtomicUsize::new(0);
static REPORTED: Mutex<Option<Status>> = Mutex::new(None);

/// How far the outermost task has come.
#[derive(Clone, Copy)]
pub struct Status {
    /// What is being done, such as "Bootstrap".
    pub title: &'static str,
    /// The steps finished.
    pub done: usize,
    /// The steps in all.
    pub total: usize,
    /// When the task began.
    pub began: Instant,
}

/// Starts or ends the watch, and withdraws any request to stop.
pub fn set_watched(watched: bool) {
    WATCHED.store(watched, Relaxed);
    STOP.store(false, Relaxed);
}

/// Makes every thread unwind at its next checkpoint.
pub fn request_stop() {
    STOP.store(true, Relaxed);
}

/// The task under way, if there is one.
pub fn status() -> Option<Status> {
    let status = (*REPORTED.lock().unwrap_or_else(PoisonError::into_inner))?;
    Some(Status {
        done: DONE.load(Relaxed),
        ..status
    })
}

/// Leaves the work if a stop was asked for.
///
/// It unwinds, with no message, instead of returning an error: a study counts an error as one failed
/// replicate and goes on, and a stopped analysis must give no result at all.
/// The kernel also puts a call of it in the loops and functions of a cell.
#[inline]
pub fn checkpoint() {
    if STOP.load(Relaxed) {
        leave();
    }
}

#[cold]
#[inline(never)]
fn leave() {
    // A destructor that is run on the way out must be allowed to finish, or the process would abort.
    if !std::thread::panicking() {
        std::panic::resume_unwind(Box::new("stopped"));
    }
}

/// Work with a known number of steps. It is reported until it is dropped.
pub(crate) struct Task {
    reported: bool,
}

impl Task {
    pub fn begin(title: &'static str, total: usize) -> Self {
        let reported = WATCHED.load(Relaxed) && !OCCUPIED.swap(true, Relaxed);
        if reported {
            DONE.store(0, Relaxed);
            report(Some(Status {
                title,
                done: 0,
                total,
                began: Instant::now(),
            }));
        }
        Self { reported }
    }

    /// Counts finished steps. This is a checkpoint too.
    pub fn advance(&self, steps: usize) {
        checkpoint();
        if self.reported {
            DONE.fetch_add(steps, Relaxed);
        }
    }

    /// Counts the step with this index in a loop of very short steps. They are counted in batches,
    /// so that threads do not queue for the counter.
    #[inline]
    pub fn tick(&self, index: usize) {
        const BATCH: usize = 64;
        checkpoint();
        if index % BATCH == BATCH - 1 {
            self.advance(BATCH);
        }
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        if self.reported {
            report(None);
            OCCUPIED.store(false, Relaxed);
        }
    }
}

fn report(status: Option<Status>) {
    *REPORTED.lock().unwrap_or_else(PoisonError::into_inner) = status;
}
