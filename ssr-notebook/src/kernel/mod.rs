//! Speaking to the kernel: displays, progress, and requests to stop.
//!
//! A stock evcxr kernel takes one display per cell, in its own markers. The ssr kernel attaches
//! itself at the start of each cell, and then takes any number, each on a line that begins with its
//! secret mark. The kernel's `signal.rs` reads those lines.

pub mod cell;

use crate::escape;
use serde_json::{Map, Value, json};
use ssr_core::__watch as watch;
use std::mem::ManuallyDrop;
use std::path::Path;
use std::sync::OnceLock;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

/// It is the same for all the cells that one process runs.
static MARK: OnceLock<&'static str> = OnceLock::new();

/// How often the watcher looks for a request to stop, and reports progress.
const WATCH_PERIOD: Duration = Duration::from_millis(100);
/// Work that ends sooner than this shows no progress bar.
const QUIET_PERIOD: Duration = Duration::from_millis(700);

/// Watches a cell's work until it is dropped.
pub struct Attachment {
    /// Dropped by hand, so that a cell does not compile the code for that.
    watcher: ManuallyDrop<Option<(Sender<()>, JoinHandle<()>)>>,
}

/// Called by the ssr kernel at the start of a cell. It asks for a stop by creating `stop_file`.
pub fn attach(mark: &'static str, stop_file: &'static str) -> Attachment {
    MARK.get_or_init(|| mark);
    watch::set_watched(true);
    let (alive, ended) = mpsc::channel();
    let watcher = std::thread::Builder::new().spawn(move || {
        let mut shown = false;
        while ended.recv_timeout(WATCH_PERIOD) == Err(RecvTimeoutError::Timeout) {
            if Path::new(stop_file).exists() {
                watch::request_stop();
            }
            let progress = progress();
            if shown || !progress.is_null() {
                signal(mark, "progress", &progress);
            }
            shown = !progress.is_null();
        }
    });
    // If the system refuses the thread, the cell still runs, and Stop falls back on killing it.
    Attachment {
        watcher: ManuallyDrop::new(watcher.ok().map(|thread| (alive, thread))),
    }
}

impl Drop for Attachment {
    fn drop(&mut self) {
        if let Some((alive, thread)) = self.watcher.take() {
            drop(alive);
            drop(thread.join());
        }
        watch::set_watched(false);
    }
}

fn progress() -> Value {
    match watch::status() {
        Some(task) if task.began.elapsed() > QUIET_PERIOD => json!({
            "title": task.title,
            "done": task.done,
            "total": task.total,
            "seconds": task.began.elapsed().as_secs_f64(),
        }),
        _ => Value::Null,
    }
}

fn signal(mark: &str, kind: &str, content: &Value) {
    println!(
        "{mark}{kind} {}",
        escape::protocol("json", &content.to_string())
    );
}

/// Whether the ssr kernel is running this cell.
pub(crate) fn is_attached() -> bool {
    MARK.get().is_some()
}

/// Sends one output, given as each MIME type with its content.
pub(crate) fn display(forms: Vec<(&'static str, String)>) {
    let Some(mark) = MARK.get() else {
        for (mime, content) in forms {
            let content = escape::protocol(mime, &content);
            println!("EVCXR_BEGIN_CONTENT {mime}\n{content}\nEVCXR_END_CONTENT");
        }
        return;
    };
    let forms: Map<String, Value> = forms
        .into_iter()
        .map(|(mime, content)| (mime.into(), content.into()))
        .collect();
    signal(mark, "display", &forms.into());
}
