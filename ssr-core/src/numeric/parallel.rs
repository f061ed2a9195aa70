//! Work spread over scoped threads, with results in a fixed order.
//!
//! No pool outlives a call: a notebook cell has its own statics, so a global pool would leak.

use super::watch::checkpoint;
use std::cell::Cell;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

thread_local! {
    /// Whether this thread is running a job. Work that a job spreads out stays on its thread.
    static BUSY: Cell<bool> = const { Cell::new(false) };
}

/// Marks the thread as busy until dropped.
struct Busy(bool);

impl Drop for Busy {
    fn drop(&mut self) {
        BUSY.set(self.0);
    }
}

/// The number of threads to use when the caller asked for `wanted`, where 0 means every core.
pub fn threads(wanted: usize) -> usize {
    let cores = || std::thread::available_parallelism().map_or(1, |n| n.get());
    match wanted {
        _ if BUSY.get() => 1,
        0 => cores(),
        _ => wanted.min(1024),
    }
}

/// `job(0)`, …, `job(count - 1)`.
pub fn map<T: Send>(count: usize, wanted: usize, job: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let job = |index: usize| {
        checkpoint();
        job(index)
    };
    let workers = if count < 2 {
        1
    } else {
        threads(wanted).min(count)
    };
    if workers == 1 {
        let _busy = Busy(BUSY.replace(BUSY.get() || wanted == 1));
        return (0..count).map(job).collect();
    }
    let next = AtomicUsize::new(0);
    let work = || -> Vec<(usize, T)> {
        let _busy = Busy(BUSY.replace(true));
        let claim = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&i| i < count);
        std::iter::from_fn(claim).map(|i| (i, job(i))).collect()
    };
    let mut done = std::thread::scope(|scope| {
        // A thread that the system refuses only leaves more work for the others.
        let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
        let helpers: Vec<_> = (1..workers).filter_map(spawn).collect();
        let mut done = work();
        for helper in helpers {
            done.extend(
                helper
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            );
        }
        done
    });
    done.sort_unstable_by_key(|item| item.0);
    done.into_iter().map(|item| item.1).collect()
}

/// `job` on consecutive pieces of `range`. The pieces do not depend on the number of threads.
pub fn map_chunks<T: Send>(
    range: Range<usize>,
    chunk: usize,
    wanted: usize,
    job: impl Fn(Range<usize>) -> T + Sync,
) -> Vec<T> {
    map(range.len().div_ceil(chunk), wanted, |i| {
        let start = range.start + i * chunk;
        job(start..range.end.min(start + chunk))
    })
}
