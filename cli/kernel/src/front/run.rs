//! Following one cell from its build to its end, and stopping it when asked.

use super::backend::Backend;
use super::jupyter::Jupyter;
use super::outputs::{Outputs, Status};
use super::problem::Problem;
use super::processes::Processes;
use super::signal::{self, Ending, Signal};
use super::wire::Message;
use crate::cell::functions;
use crate::cell::rewrite::{CellKind, Rewritten};
use crate::evcxr;
use crate::system::Result;
use serde_json::json;
use std::sync::atomic::Ordering::SeqCst;
use std::time::{Duration, Instant};

/// How often printed text is passed on, and Stop is looked for.
pub const TICK: Duration = Duration::from_millis(50);
/// A build that ends sooner than this is not mentioned.
pub const QUIET_BUILD: Duration = Duration::from_millis(2500);
/// How often the processes of a build are looked at.
const BUILD_CHECK: Duration = Duration::from_millis(250);
/// How long running code has to reach a checkpoint before it is killed.
const GRACE: Duration = Duration::from_secs(3);
/// How long the last printed lines may lag behind evcxr's reply. They normally take a millisecond.
const LAG: Duration = Duration::from_secs(5);

/// The notebook that asked for a cell, and its request.
#[derive(Clone, Copy)]
pub struct Caller<'a> {
    pub jupyter: &'a Jupyter,
    pub request: &'a Message,
}

pub enum Outcome {
    Finished,
    /// With evcxr's own account of why.
    NotCompiled(Problem),
    /// Stop was pressed while it was being compiled.
    NotStarted(Problem),
    /// It panicked, or a `?` met an error.
    Failed(Problem),
    /// It reached a checkpoint after Stop was pressed.
    Stopped(Problem),
    /// The process that held the variables has ended.
    Crashed(Problem),
}

/// It is an error if evcxr itself has ended.
pub fn run(
    backend: &mut Backend,
    rewritten: &Rewritten,
    outputs: &mut Outputs,
    caller: Option<Caller>,
) -> Result<Outcome> {
    drop(std::fs::remove_file(backend.stop_file()));
    backend.plan().begin(&rewritten.orders)?;
    let code = format!("{}{}", rewritten.commands, rewritten.code);
    let allow_stdin = caller.is_some_and(|caller| caller.request.content["allow_stdin"] == true);
    let request = Message::new(
        "execute_request",
        json!({ "code": code, "allow_stdin": allow_stdin }),
    );
    backend.shell.send(request.clone());
    let mut run = Run {
        backend,
        outputs,
        caller,
        rewritten,
        request,
        seen: Seen::default(),
        began: Instant::now(),
        stop: None,
    };
    run.follow()?;
    Ok(run.conclude())
}

/// What evcxr and the cell have said so far.
#[derive(Default)]
struct Seen {
    started: bool,
    ending: Option<Ending>,
    /// How many of the two streams have brought the ending.
    streams_ended: usize,
    value_is_next: bool,
    panics: Vec<String>,
    /// Lines on standard error are held for a moment, since those just before the cell returns are
    /// the message of a failed `?`.
    held_errors: String,
    held_since: Option<Instant>,
    last_error_line: String,
    errors: Vec<Message>,
    /// Displays that came by evcxr's own markers. They may overtake printed text, so they wait.
    results: Vec<Message>,
    /// evcxr's request for input, while the user has not answered.
    prompt: Option<Message>,
    succeeded: Option<bool>,
    idle: bool,
    crates_built: Vec<String>,
}

/// How far a Stop has gone.
struct Stop {
    /// When it was pressed, or when the code began to run if that was later.
    since: Instant,
    killed: bool,
}

struct Run<'a> {
    backend: &'a mut Backend,
    outputs: &'a mut Outputs,
    caller: Option<Caller<'a>>,
    rewritten: &'a Rewritten,
    request: Message,
    seen: Seen,
    began: Instant,
    stop: Option<Stop>,
}

impl Run<'_> {
    fn follow(&mut self) -> Result<()> {
        let mut last_tick = Instant::now();
        let mut last_build_check = Instant::now();
        let mut last_message = Instant::now();
        loop {
            if let Some(message) = self.backend.next(TICK)? {
                self.take(message);
                last_message = Instant::now();
            }
            if self.is_over(last_message.elapsed()) {
                return Ok(());
            }
            if last_tick.elapsed() >= TICK {
                self.tick();
                last_tick = Instant::now();
            }
            if !self.seen.started && last_build_check.elapsed() >= BUILD_CHECK {
                self.watch_build();
                last_build_check = Instant::now();
            }
        }
    }

    fn is_over(&self, silence: Duration) -> bool {
        match self.seen.succeeded {
            _ if !self.seen.idle => false,
            Some(true) if self.rewritten.kind != CellKind::Signalling => true,
            Some(true) => self.seen.streams_ended == 2 || silence > LAG,
            // Code that crashed sends no ending, but its last words may still be on their way.
            Some(false) => !self.seen.started || silence > 2 * TICK,
            None => false,
        }
    }

    fn take(&mut self, message: Message) {
        match message.kind() {
            // A thread that an earlier cell started may print too.
            "stream" if message.text("name") == "stderr" => {
                self.take_line("stderr", message.text("text"))
            }
            "stream" => self.take_line("stdout", message.text("text")),
            _ if !message.answers(&self.request) => {}
            "error" => self.seen.errors.push(message),
            "execute_result" => self.seen.results.push(message),
            "execute_reply" => self.seen.succeeded = Some(message.text("status") == "ok"),
            "status" => self.seen.idle = message.text("execution_state") == "idle",
            "input_request" => {
                if let Some(Caller { jupyter, request }) = self.caller {
                    self.outputs.flush();
                    jupyter
                        .stdin
                        .send(request.child("input_request", message.content.clone()));
                }
                self.seen.prompt = Some(message);
            }
            _ => {}
        }
    }

    fn take_text(&mut self, stream: &'static str, text: &str) {
        if stream == "stdout" {
            self.outputs.print(stream, text);
        } else if !text.is_empty() {
            self.seen.held_errors += text;
            self.seen.held_since.get_or_insert_with(Instant::now);
            self.seen.last_error_line = text.lines().last().unwrap_or_default().into();
        }
    }

    fn take_line(&mut self, stream: &'static str, line: &str) {
        let (text, signal) = signal::split(line, &self.backend.plan().mark);
        self.take_text(stream, text);
        match signal {
            Some(Signal::Start) => {
                self.seen.started = true;
                self.outputs.set_status(None);
                if let Some(stop) = &mut self.stop {
                    stop.since = Instant::now();
                }
            }
            Some(Signal::End(ending)) => {
                self.seen.ending = Some(ending);
                self.seen.streams_ended += 1;
            }
            Some(Signal::Panic(message)) => self.seen.panics.push(functions::as_written(&message)),
            Some(Signal::Printed(text)) => self.take_text(stream, &text),
            Some(Signal::Value) => self.seen.value_is_next = true,
            Some(Signal::Display(forms)) => {
                self.outputs.display(forms.into(), self.seen.value_is_next)
            }
            Some(Signal::Progress(progress)) => {
                self.outputs.set_status(progress.as_ref().map(Status::of))
            }
            None => {}
        }
    }

    fn release_errors(&mut self) {
        self.seen.held_since = None;
        self.outputs
            .print("stderr", &std::mem::take(&mut self.seen.held_errors));
    }

    fn tick(&mut self) {
        let held_long = self
            .seen
            .held_since
            .is_some_and(|since| since.elapsed() > 2 * TICK);
        if held_long && self.seen.ending.is_none() {
            self.release_errors();
        }
        self.outputs.flush();
        let Some(Caller { jupyter, .. }) = self.caller else {
            return;
        };
        if self.stop.is_none() && jupyter.flags.stop.load(SeqCst) {
            // If this cannot be written, the code is killed when its grace is up.
            drop(std::fs::write(self.backend.stop_file(), ""));
            self.stop = Some(Stop {
                since: Instant::now(),
                killed: false,
            });
        }
        // A cell that waits for input has to be given some before it can stop.
        let typed = jupyter.typed.try_recv().ok().map(|reply| reply.content);
        if let Some(typed) = typed.or(self.stop.as_ref().map(|_| json!({ "value": "" })))
            && let Some(prompt) = self.seen.prompt.take()
        {
            self.backend.stdin.send(prompt.child("input_reply", typed));
        }
        self.kill_if_unresponsive();
    }

    fn kill_if_unresponsive(&mut self) {
        // Code that we could not parse gives no sign of having started.
        let may_be_running = self.seen.started || self.rewritten.kind == CellKind::Unparsed;
        let running = may_be_running && self.seen.ending.is_none() && self.seen.succeeded.is_none();
        if let Some(stop) = &mut self.stop
            && running
            && !stop.killed
            && stop.since.elapsed() > GRACE
        {
            stop.killed = true;
            self.backend
                .control
                .send(Message::new("interrupt_request", json!({})));
        }
    }

    fn watch_build(&mut self) {
        let keeper = self.backend.keeper_id();
        if let Some(stop) = &mut self.stop {
            // evcxr may try again after a build fails, so this goes on until it gives up.
            if Processes::now().kill_builds(keeper) {
                stop.since = Instant::now();
            }
        } else if self.caller.is_some() && self.began.elapsed() > QUIET_BUILD {
            let compiling = Processes::now().crates_compiling(keeper);
            let built = &mut self.seen.crates_built;
            for name in compiling {
                built.retain(|known| *known != name);
                built.push(name);
            }
            let doing = match built.last() {
                Some(name) => format!("Building the crates that this cell needs, now {name}"),
                None => "Compiling this cell".into(),
            };
            let seconds = self.began.elapsed().as_secs();
            self.outputs
                .set_status(Some(Status::new(format!("{doing}: {seconds} s so far"))));
        }
    }

    /// Shows what was held back, and says how the cell ended.
    fn conclude(&mut self) -> Outcome {
        let outcome = self.outcome();
        self.release_errors();
        for message in std::mem::take(&mut self.seen.panics) {
            self.outputs
                .print("stderr", &format!("A panic was caught: {message}\n"));
        }
        let lists_variables = self.rewritten.commands.trim() == evcxr::LIST_VARIABLES;
        let listing = lists_variables
            .then(|| self.backend.memory.listing())
            .flatten();
        for mut result in std::mem::take(&mut self.seen.results) {
            let ours = listing.as_ref().map(|text| json!({ "text/plain": text }));
            self.outputs
                .display(ours.unwrap_or(result.content["data"].take()), true);
        }
        outcome
    }

    fn outcome(&mut self) -> Outcome {
        let seen = &mut self.seen;
        let crashed = seen
            .errors
            .iter()
            .any(|error| evcxr::is_crash(error.text("evalue")));
        match (&self.stop, seen.ending) {
            (Some(_), _) if crashed => Outcome::Crashed(Problem::new(
                "Stopped",
                "the cell did not respond, so it was killed.",
            )),
            (None, _) if crashed && evcxr::is_load_failure(&seen.last_error_line) => {
                seen.held_errors.clear();
                Outcome::Crashed(Problem::new(
                    "Error",
                    "the cell was compiled, but could not be loaded. Either it calls a C function \
                     that does not exist, or the system has blocked it: run `ssr doctor`.",
                ))
            }
            (None, _) if crashed => Outcome::Crashed(Problem::new(
                "Crash",
                "the cell ended the process that runs it. The usual causes are endless recursion, \
                 and running out of memory.",
            )),
            (Some(_), None) if seen.succeeded == Some(false) => {
                Outcome::NotStarted(Problem::new("Stopped", "the cell was not run."))
            }
            _ if seen.succeeded == Some(false) => {
                Outcome::NotCompiled(Problem::from_evcxr(&seen.errors, &self.rewritten.origins))
            }
            (_, Some(Ending::Unwound)) => match std::mem::take(&mut seen.panics).pop() {
                _ if self.stop.is_some() => {
                    Outcome::Stopped(Problem::new("Stopped", "the cell did not finish."))
                }
                Some(message) => Outcome::Failed(Problem::new("Panic", &message)),
                None => Outcome::Failed(Problem::new("Panic", "the cell did not finish.")),
            },
            (_, Some(Ending::Returned)) => {
                let held = std::mem::take(&mut seen.held_errors);
                let candidates = [held.as_str(), &seen.last_error_line];
                let message = candidates.into_iter().find(|text| !text.trim().is_empty());
                Outcome::Failed(Problem::new(
                    "Error",
                    message.unwrap_or("the cell returned before its end."),
                ))
            }
            _ => Outcome::Finished,
        }
    }
}
