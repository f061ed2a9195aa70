//! The queue of requests from the notebook, handled one at a time.

use super::backend::Backend;
use super::editing;
use super::execute::execute;
use super::folded;
use super::folder::KernelFolder;
use super::head_start;
use super::jupyter::{self, Jupyter, RESET_REQUEST};
use super::outputs::{Outputs, Status};
use super::problem::Problem;
use super::run::{Caller, QUIET_BUILD, TICK};
use super::wire::Message;
use crate::cell::memory::Memory;
use crate::compiler::library::Library;
use crate::evcxr;
use crate::system::home::Home;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

/// After an error, cells that arrive within this time were queued before it, and are aborted.
const ABORT_WINDOW: Duration = Duration::from_millis(50);

/// How long a completion waits for a kernel that is starting.
const EDITORS_PATIENCE: Duration = Duration::from_secs(10);

/// A backend that is being started and primed on another thread.
struct Starting {
    outcome: Receiver<Result<Backend, String>>,
    /// Set once a cell is waiting. It then does the work of priming itself.
    awaited: Arc<AtomicBool>,
}

impl Starting {
    fn begin(home: &Home, working_folder: &Path) -> Self {
        let (finished, outcome) = mpsc::channel();
        let awaited = Arc::new(AtomicBool::new(false));
        let (home, working_folder, is_awaited) =
            (home.clone(), working_folder.to_owned(), awaited.clone());
        std::thread::spawn(move || {
            let start = || -> crate::system::Result<Backend> {
                let folder = home
                    .lock_for_kernel()
                    .and_then(|_set_up| KernelFolder::create(&home))?;
                let mut backend = Backend::start(folder, &working_folder)?;
                if !is_awaited.load(SeqCst) {
                    // If this fails, so will the user's first cell, which shows why.
                    drop(head_start::prime(&mut backend));
                }
                if !is_awaited.load(SeqCst) {
                    editing::learn_common_completions(&mut backend);
                }
                Ok(backend)
            };
            drop(finished.send(start().map_err(|error| error.to_string())));
        });
        Self { outcome, awaited }
    }
}

pub struct Session {
    home: Home,
    jupyter: Jupyter,
    starting: Option<Starting>,
    backend: Option<Backend>,
    /// The notebook's folder.
    folder: PathBuf,
    /// The number of the last cell.
    count: u64,
    /// Whether any cell has reached the backend since it was new.
    used: bool,
}

impl Session {
    pub fn new(home: Home, jupyter: Jupyter) -> Self {
        let folder = std::env::current_dir().unwrap_or(".".into());
        let starting = Some(Starting::begin(&home, &folder));
        Self {
            home,
            jupyter,
            starting,
            backend: None,
            folder,
            count: 0,
            used: false,
        }
    }

    pub fn serve(mut self) {
        while let Ok(request) = self.jupyter.requests.recv() {
            match request.kind() {
                "execute_request" => self.execute(&request),
                _ => self.answer(&request),
            }
            // The parser keeps each text that it has read until it is told that the spans are done with.
            proc_macro2::extra::invalidate_current_thread_spans();
        }
    }

    /// Handles any request without running a cell.
    fn answer(&mut self, request: &Message) {
        if request.kind() == RESET_REQUEST {
            let status = if self.reset(request.content["folder"].as_str()) {
                "ok"
            } else {
                "declined"
            };
            return self
                .jupyter
                .control
                .send(request.reply(json!({ "status": status })));
        }
        self.jupyter.announce(request, "busy");
        let cursor = &request.content["cursor_pos"];
        let reply = match request.kind() {
            "execute_request" => Some(json!({ "status": "aborted", "execution_count": null })),
            "kernel_info_request" => Some(jupyter::kernel_info()),
            "comm_info_request" => Some(json!({ "status": "ok", "comms": {} })),
            "history_request" => Some(json!({ "status": "ok", "history": [] })),
            "is_complete_request" => Some(editing::completeness(request.text("code"))),
            "complete_request" => Some(self.forward(request).unwrap_or_else(|| {
                json!({
                    "status": "ok",
                    "matches": [],
                    "cursor_start": cursor,
                    "cursor_end": cursor,
                    "metadata": {},
                })
            })),
            "inspect_request" => Some(self.forward(request).unwrap_or_else(
                || json!({ "status": "ok", "found": false, "data": {}, "metadata": {} }),
            )),
            "comm_open" => {
                let closed = json!({ "comm_id": request.content["comm_id"], "data": {} });
                self.jupyter.iopub.send(request.child("comm_close", closed));
                None
            }
            "shutdown_request" => {
                jupyter::shut_down(request, &self.jupyter.shell);
                None
            }
            _ => None,
        };
        if let Some(reply) = reply {
            self.jupyter.shell.send(request.reply(reply));
        }
        self.jupyter.announce(request, "idle");
    }

    /// evcxr's reply to the request, if it is ready soon enough for an editor.
    fn forward(&mut self, request: &Message) -> Option<Value> {
        let starting = self
            .starting
            .as_ref()
            .filter(|_| self.home.step_under_way().is_none());
        if let Some(Ok(outcome)) =
            starting.map(|starting| starting.outcome.recv_timeout(EDITORS_PATIENCE))
        {
            self.starting = None;
            self.backend = outcome.ok();
        }
        editing::ask(self.backend.as_mut()?, request)
    }

    fn execute(&mut self, request: &Message) {
        let flags = self.jupyter.flags.clone();
        flags.stop.store(false, SeqCst);
        flags.busy.store(true, SeqCst);
        self.jupyter.announce(request, "busy");
        let code = request.text("code");
        let silent = request.content["silent"] == true;
        if !silent {
            self.count += u64::from(request.content["store_history"] != false);
            let input = json!({ "code": code, "execution_count": self.count });
            self.jupyter
                .iopub
                .send(request.child("execute_input", input));
        }
        let audience = (!silent).then(|| (self.jupyter.iopub.clone(), request.clone()));
        let mut outputs = Outputs::new(audience, self.count);
        if folded::is_folded_solution(request.metadata()) {
            outputs.fold();
        }
        let outcome = if code.trim().is_empty() {
            Ok(())
        } else {
            self.run(request, &mut outputs)
        };
        let error = outcome.err().map(|problem| problem.content());
        outputs.finish(error.clone());

        // Code that ended before it noticed a Stop has succeeded, but the cells after it must not run.
        let halts =
            error.is_some() && request.content["stop_on_error"] != false || flags.stop.load(SeqCst);
        // The queue is taken before the reply leaves, so that a cell sent in answer to it is run.
        let mut queued = Vec::new();
        while halts && let Ok(next) = self.jupyter.requests.recv_timeout(ABORT_WINDOW) {
            queued.push(next);
        }
        let status = if error.is_some() { "error" } else { "ok" };
        let mut reply = error.unwrap_or_else(|| json!({ "user_expressions": {}, "payload": [] }));
        reply["status"] = status.into();
        reply["execution_count"] = self.count.into();
        flags.busy.store(false, SeqCst);
        self.jupyter.shell.send(request.reply(reply));
        self.jupyter.announce(request, "idle");
        queued.iter().for_each(|next| self.answer(next));
    }

    fn run(&mut self, request: &Message, outputs: &mut Outputs) -> Result<(), Problem> {
        let mut backend = match self.backend.take() {
            Some(backend) => backend,
            None => self.wait_for_backend(outputs)?,
        };
        self.used = true;
        backend.notebooks_folder.clone_from(&self.folder);
        let caller = Caller {
            jupyter: &self.jupyter,
            request,
        };
        let outcome = execute(&mut backend, request.text("code"), outputs, Some(caller));
        if !backend.has_ended() {
            self.backend = Some(backend);
        }
        outcome
    }

    fn wait_for_backend(&mut self, outputs: &mut Outputs) -> Result<Backend, Problem> {
        // A start that failed before this cell came is tried again: the user may have mended the cause.
        let starting = match self
            .starting
            .take()
            .map(|starting| (starting.outcome.try_recv(), starting))
        {
            Some((Ok(Ok(backend)), _)) => return Ok(backend),
            Some((Err(mpsc::TryRecvError::Empty), starting)) => starting,
            _ => Starting::begin(&self.home, &self.folder),
        };
        starting.awaited.store(true, SeqCst);
        let began = Instant::now();
        loop {
            match starting.outcome.recv_timeout(TICK) {
                Ok(outcome) => return outcome.map_err(|cause| Problem::new("Error", &cause)),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Problem::new(
                        "Error",
                        "the kernel could not start: restart it",
                    ));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            if self.jupyter.flags.stop.load(SeqCst) {
                starting.awaited.store(false, SeqCst);
                self.starting = Some(starting);
                return Err(Problem::new("Stopped", "the cell was not run."));
            }
            let seconds = began.elapsed().as_secs();
            if let Some(step) = self.home.step_under_way() {
                let text = format!(
                    "This cell will run when the set-up has finished. {step}. Waiting for \
                     {seconds} s"
                );
                outputs.set_status(Some(Status::new(text)));
            } else if began.elapsed() > QUIET_BUILD {
                outputs.set_status(Some(Status::new(format!(
                    "Starting the kernel: {seconds} s so far"
                ))));
            }
        }
    }

    /// Makes the kernel as new without ending evcxr, whose knowledge of the library's types takes most
    /// of a start. It says whether that could be done.
    fn reset(&mut self, folder: Option<&str>) -> bool {
        let folder = folder.map_or(self.folder.clone(), PathBuf::from);
        // evcxr reads this file only as it starts.
        let has_settings_file = |folder: &PathBuf| folder.join(evcxr::SETTINGS_FILE).exists();
        if has_settings_file(&folder) || has_settings_file(&self.folder) {
            return false;
        }
        if let Some(backend) = &mut self.backend {
            let current = Library::current(&self.home).map(|library| library.version());
            if backend.memory.settings.customised
                || current != Some(backend.plan().library.version())
            {
                return false;
            }
            if self.used
                && backend
                    .ask("execute_request", json!({ "code": evcxr::CLEAR }))
                    .is_err()
            {
                return false;
            }
            backend.memory = Memory::default();
        }
        self.folder = folder;
        self.count = 0;
        self.used = false;
        true
    }
}
