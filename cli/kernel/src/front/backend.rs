//! A running evcxr_jupyter, and the sockets by which the front reaches it.

use super::folder::KernelFolder;
use super::launch::{self, Address};
use super::wire::{self, Message, Outlet};
use crate::cell::commands::Surroundings;
use crate::cell::memory::Memory;
use crate::cell::rewrite::{Adjustments, Rewritten, rewrite};
use crate::cell::settings::Settings;
use crate::compiler::plan::Plan;
use crate::evcxr;
use crate::system::{Result, disk};
use jupyter_zmq_client::{self as zmq, ConnectionInfo};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::process::Child;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

const POLL: Duration = Duration::from_millis(20);
/// How many lines of evcxr's log go into the message when it ends.
const LOG_LINES: usize = 12;

pub struct Backend {
    keeper: Child,
    /// All that evcxr sends, on any socket.
    inbox: Receiver<Message>,
    readers: Vec<tokio::task::JoinHandle<()>>,
    pub shell: Outlet,
    pub control: Outlet,
    pub stdin: Outlet,
    folder: KernelFolder,
    log: Log,
    /// evcxr's working folder.
    started_in: PathBuf,
    /// The notebook's, which differs if the kernel was started in reserve or has run another notebook.
    pub notebooks_folder: PathBuf,
    pub memory: Memory,
    /// The completions that any value has, which Tab lists last.
    pub common_completions: Vec<Value>,
}

impl Backend {
    pub fn start(folder: KernelFolder, working_folder: &Path) -> Result<Self> {
        let working_folder =
            std::path::absolute(working_folder).map_err(disk::failed("find", working_folder))?;
        let settings = Settings::for_folder(&working_folder)?;
        let address = Address::choose(&folder.plan)?;
        let mut keeper = launch::spawn_keeper(&folder.plan, &address, &working_folder)?;
        let log = Log::open(&folder.plan)?;
        // Connecting sooner would mean a long wait between tries.
        while !address.is_open() {
            if keeper.try_wait()?.is_some() {
                return Err(log.last_words().into());
            }
            std::thread::sleep(POLL);
        }
        let (post, inbox) = mpsc::channel();
        let Sockets {
            shell,
            control,
            stdin,
            readers,
        } = wire::runtime()?.block_on(connect(&address.info, post))?;
        let mut backend = Self {
            keeper,
            inbox,
            readers,
            shell,
            control,
            stdin,
            folder,
            log,
            notebooks_folder: working_folder.clone(),
            started_in: working_folder,
            memory: Memory::new(settings),
            common_completions: Vec::new(),
        };
        backend.wait_until_heard()?;
        Ok(backend)
    }

    /// A subscriber misses what is published before its subscription arrives. So this asks until it
    /// hears a status.
    fn wait_until_heard(&mut self) -> Result<()> {
        loop {
            let request = Message::new("kernel_info_request", json!({}));
            self.shell.send(request.clone());
            let mut heard = false;
            loop {
                match self.next(POLL)? {
                    Some(message) if message.kind() == "status" => heard = true,
                    Some(message) if message.answers(&request) => break,
                    _ => {}
                }
            }
            if heard || self.next(POLL)?.is_some() {
                return Ok(());
            }
        }
    }

    /// The next message, if one comes in time. It is an error if evcxr has ended.
    pub fn next(&mut self, wait: Duration) -> Result<Option<Message>> {
        match self.inbox.recv_timeout(wait) {
            Ok(message) => Ok(Some(message)),
            Err(_) if self.has_ended() => Err(self.log.last_words().into()),
            Err(_) => Ok(None),
        }
    }

    pub fn has_ended(&mut self) -> bool {
        !matches!(self.keeper.try_wait(), Ok(None))
    }

    /// Sends a request, and gives its outputs and its reply.
    pub fn ask(&mut self, kind: &str, content: Value) -> Result<Vec<Message>> {
        let request = Message::new(kind, content);
        self.shell.send(request.clone());
        let mut answers = Vec::new();
        let mut idle = false;
        let mut replied = false;
        while !(idle && replied) {
            if let Some(message) = self.next(POLL)?.filter(|message| message.answers(&request)) {
                idle |= message.text("execution_state") == "idle";
                replied |= message.kind().ends_with("_reply") || message.kind() == "comm_close";
                answers.push(message);
            }
        }
        Ok(answers)
    }

    /// Brings the list of variables up to date, and gives those that have gone.
    pub fn recount_variables(&mut self) -> Result<Vec<String>> {
        let answers = self.ask("execute_request", json!({ "code": evcxr::LIST_VARIABLES }))?;
        let listing: String = answers
            .iter()
            .filter_map(|answer| answer.content["data"]["text/plain"].as_str())
            .collect();
        Ok(self.memory.recount(evcxr::variables(&listing)))
    }

    pub fn plan(&self) -> &Plan {
        &self.folder.plan
    }

    /// What the cell becomes in this kernel as it now is.
    pub fn rewrite(&self, cell: &str, adjustments: &Adjustments) -> Rewritten {
        let surroundings = Surroundings {
            mark: &self.plan().mark,
            stop_file: &self.stop_file(),
            started_in: &self.started_in,
            folder: &self.notebooks_folder,
            users_variables: &self.plan().users_variables,
        };
        rewrite(cell, &self.memory, &surroundings, adjustments)
    }

    /// The file whose presence asks the running cell to stop.
    pub fn stop_file(&self) -> PathBuf {
        self.plan().folder.join("stop")
    }

    pub fn keeper_id(&self) -> u32 {
        self.keeper.id()
    }
}

impl Drop for Backend {
    fn drop(&mut self) {
        self.readers.iter().for_each(tokio::task::JoinHandle::abort);
        // Waiting closes the keeper's input first, which is its sign to end evcxr.
        drop(self.keeper.wait());
    }
}

/// What evcxr writes to standard error. It is kept open, because the keeper removes its folder.
struct Log(std::fs::File);

impl Log {
    fn open(plan: &Plan) -> Result<Self> {
        let path = launch::log_file(plan);
        Ok(Self(
            std::fs::File::open(&path).map_err(disk::failed("read", &path))?,
        ))
    }

    fn last_words(&self) -> String {
        let log = std::io::read_to_string(&self.0).unwrap_or_default();
        if let Some(said) = evcxr::cargos_words(&log) {
            return said.trim_start_matches("error: ").into();
        }
        let lines: Vec<&str> = log
            .lines()
            .filter(|line| !line.trim_start().starts_with("Compiling"))
            .collect();
        let last = lines[lines.len().saturating_sub(LOG_LINES)..].join("\n");
        format!("the Rust kernel behind ssr has ended. The next cell starts a new one.\n{last}")
            .trim_end()
            .into()
    }
}

struct Sockets {
    shell: Outlet,
    control: Outlet,
    stdin: Outlet,
    readers: Vec<tokio::task::JoinHandle<()>>,
}

async fn connect(info: &ConnectionInfo, post: Sender<Message>) -> zmq::Result<Sockets> {
    let session = wire::secret();
    // evcxr addresses a request for input to the identity from which the cell came.
    let identity = zmq::peer_identity_for_session(&session)?;
    let iopub = zmq::create_client_iopub_connection(info, "", &session).await?;
    let shell =
        zmq::create_client_shell_connection_with_identity(info, &session, identity.clone()).await?;
    let stdin = zmq::create_client_stdin_connection_with_identity(info, &session, identity).await?;
    let control = zmq::create_client_control_connection(info, &session).await?;

    let deliver = move |message| drop(post.send(message));
    let mut readers = vec![wire::receive(iopub, deliver.clone())];
    let [shell, control, stdin] = [shell, control, stdin].map(|connection| {
        let (sending, receiving) = connection.split();
        readers.push(wire::receive(receiving, deliver.clone()));
        Outlet::new(sending)
    });
    Ok(Sockets {
        shell,
        control,
        stdin,
        readers,
    })
}
