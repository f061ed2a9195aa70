//! A running evcxr_jupyter, and the sockets by which the front reaches it.

use super::folder::BuildFolder;
use super::settings::Settings;
use super::wire::{self, Message, Outlet};
use crate::home::Home;
use crate::install::{output, rustc};
use crate::{Result, disk};
use jupyter_zmq_client::{self as zmq, ConnectionInfo};
use serde_json::{Value, json};
use std::ffi::OsString;
use std::fs::File;
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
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
    folder: PathBuf,
    /// Which build of the library it runs.
    pub version: Vec<u8>,
    /// What begins the lines that a cell sends to the front. Users' text cannot guess it.
    pub mark: String,
    pub settings: Settings,
    /// Whether a cell has loaded the library, after which evcxr knows its types for good.
    pub warm: bool,
    /// The variables that evcxr held after the last cell.
    pub variables: Vec<String>,
}

impl Backend {
    pub fn start(home: &Home, folder: BuildFolder, working_folder: &Path) -> Result<Self> {
        let settings = Settings::for_folder(working_folder)?;
        let info = connection_info()?;
        let mut keeper = spawn_keeper(home, &folder, &info, working_folder)?;
        // evcxr opens this socket last. Connecting sooner would mean a long wait between tries.
        while TcpStream::connect((Ipv4Addr::LOCALHOST, info.iopub_port)).is_err() {
            if keeper.try_wait()?.is_some() {
                return Err(last_words(&folder.path).into());
            }
            std::thread::sleep(POLL);
        }
        let (post, inbox) = mpsc::channel();
        let Sockets {
            shell,
            control,
            stdin,
            readers,
        } = wire::runtime()?.block_on(connect(&info, post))?;
        let mut backend = Self {
            keeper,
            inbox,
            readers,
            shell,
            control,
            stdin,
            folder: folder.path,
            version: folder.version,
            mark: format!("\u{1e}{} ", wire::secret()),
            settings,
            warm: false,
            variables: Vec::new(),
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
            Err(_) if self.has_ended() => Err(last_words(&self.folder).into()),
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
                replied |= message.kind().ends_with("_reply");
                answers.push(message);
            }
        }
        Ok(answers)
    }

    /// Brings the list of variables up to date, and gives those that have gone.
    pub fn recount_variables(&mut self) -> Result<Vec<String>> {
        let answers = self.ask("execute_request", json!({ "code": ":vars" }))?;
        let lists = answers
            .iter()
            .filter_map(|answer| answer.content["data"]["text/plain"].as_str());
        let names = lists
            .flat_map(str::lines)
            .filter_map(|line| line.split_once(": "));
        let now = names.map(|(name, _type)| name.to_owned()).collect();
        let mut gone = std::mem::replace(&mut self.variables, now);
        gone.retain(|name| !self.variables.contains(name));
        gone.sort();
        Ok(gone)
    }

    /// The file whose presence asks the running cell to stop.
    pub fn stop_file(&self) -> PathBuf {
        self.folder.join("stop")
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

fn last_words(folder: &Path) -> String {
    let log = std::fs::read(folder.join("log")).unwrap_or_default();
    let log = String::from_utf8_lossy(&log);
    let lines: Vec<&str> = log
        .lines()
        .filter(|line| !line.trim_start().starts_with("Compiling"))
        .collect();
    let last = lines[lines.len().saturating_sub(LOG_LINES)..].join("\n");
    format!("the Rust kernel behind ssr has ended. The next cell starts a new one.\n{last}")
        .trim_end()
        .into()
}

/// Free ports on the loopback address, and a key that only the front and evcxr know.
fn connection_info() -> Result<ConnectionInfo> {
    let mut listeners = Vec::new();
    let mut info = json!({
        "ip": "127.0.0.1",
        "transport": "tcp",
        "signature_scheme": "hmac-sha256",
        "key": wire::secret(),
    });
    for name in [
        "shell_port",
        "control_port",
        "stdin_port",
        "iopub_port",
        "hb_port",
    ] {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        info[name] = listener.local_addr()?.port().into();
        // All are held until the end, so that no port is given twice.
        listeners.push(listener);
    }
    Ok(serde_json::from_value(info)?)
}

fn spawn_keeper(
    home: &Home,
    folder: &BuildFolder,
    info: &ConnectionInfo,
    working_folder: &Path,
) -> Result<Child> {
    let connection_file = folder.path.join("connection.json");
    disk::write_private(&connection_file, &serde_json::to_vec(info)?)?;
    let log = folder.path.join("log");
    let mut keeper = Command::new(home.launcher());
    keeper
        .arg("keep")
        .arg(home.evcxr())
        .arg(connection_file)
        .args(&folder.scratch);
    keeper
        .current_dir(working_folder)
        .env("EVCXR_TMPDIR", folder.path.join("cells"));
    // evcxr would read the user's start-up files, and rewrite any kernel spec called `rust`.
    keeper
        .env("EVCXR_CONFIG_DIR", &folder.path)
        .env("JUPYTER_PATH", &folder.path);
    keeper.envs(library_path()).env("RUST_BACKTRACE", "0");
    // evcxr replaces these flags when it compiles, so only its type analysis sees them. See the
    // library's manifests.
    keeper
        .env("RUSTFLAGS", "--cfg ssr_types_only")
        .env_remove("CARGO_ENCODED_RUSTFLAGS");
    // As the keeper's output, the slot's lock lasts as long as evcxr does, even if the front is killed.
    keeper
        .stdin(Stdio::piped())
        .stdout(folder.lock.try_clone()?);
    keeper.stderr(File::create(&log).map_err(disk::failed("write", &log))?);
    Ok(keeper
        .spawn()
        .map_err(disk::failed("start", &home.launcher()))?)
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

/// The variable and value with which compiled cells find Rust's standard library.
/// The relative path that evcxr builds into them holds only in some folders.
fn library_path() -> Option<(&'static str, OsString)> {
    let variable = match std::env::consts::OS {
        "windows" => "PATH",
        "macos" => "DYLD_FALLBACK_LIBRARY_PATH",
        _ => "LD_LIBRARY_PATH",
    };
    let standard = output(Command::new(rustc()).args(["--print", "target-libdir"]))?;
    let before = std::env::var_os(variable).unwrap_or_default();
    let others = std::env::split_paths(&before).filter(|folder| !folder.as_os_str().is_empty());
    Some((
        variable,
        std::env::join_paths(others.chain([standard.into()])).ok()?,
    ))
}
