//! The sockets that face Jupyter, and the requests that are answered even while a cell runs.

use super::wire::{self, Message, Outlet};
use crate::system::{Result, disk};
use jupyter_zmq_client::{self as zmq, ConnectionInfo};
use serde_json::{Value, json};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;
use zeromq::{SocketRecv, SocketSend};

/// What `ssr lab` sends in place of a restart. The reply's status is "ok" if the kernel is as new.
/// With a `folder`, the kernel goes on as if it had been started there.
pub const RESET_REQUEST: &str = "ssr_reset_request";

/// Time for the reply to a shutdown request to leave before the process ends.
const FAREWELL: Duration = Duration::from_millis(50);

/// What the session and the control socket tell each other.
#[derive(Default)]
pub struct Flags {
    /// A cell is being run.
    pub busy: AtomicBool,
    /// The user has pressed Stop during it.
    pub stop: AtomicBool,
}

pub struct Jupyter {
    /// The requests to be handled in turn.
    pub requests: Receiver<Message>,
    /// What the user types when a cell asks for input.
    pub typed: Receiver<Message>,
    pub flags: Arc<Flags>,
    pub shell: Outlet,
    pub control: Outlet,
    pub stdin: Outlet,
    pub iopub: Outlet,
}

impl Jupyter {
    pub fn listen(connection_file: &Path) -> Result<Self> {
        let text = std::fs::read(connection_file).map_err(disk::failed("read", connection_file))?;
        let unusable = |cause: String| {
            format!(
                "cannot use the connection file {connection_file:?}: {cause}. Start the kernel \
                 from Jupyter"
            )
        };
        let info: ConnectionInfo =
            serde_json::from_slice(&text).map_err(|error| unusable(error.to_string()))?;
        if !info.key.is_empty() && info.signature_scheme != "hmac-sha256" {
            return Err(unusable("its signature scheme is not hmac-sha256".into()).into());
        }
        let bound = wire::runtime()?.block_on(Self::bind(&info));
        Ok(bound.map_err(|error| unusable(error.to_string()))?)
    }

    async fn bind(info: &ConnectionInfo) -> zmq::Result<Self> {
        let session = wire::secret();
        let iopub = Outlet::new(zmq::create_kernel_iopub_connection(info, &session).await?);
        let (shell, from_shell) = zmq::create_kernel_shell_connection(info, &session)
            .await?
            .split();
        let (control, from_control) = zmq::create_kernel_control_connection(info, &session)
            .await?
            .split();
        let (stdin, from_stdin) = zmq::create_kernel_stdin_connection(info, &session)
            .await?
            .split();
        let mut heartbeat = zmq::create_kernel_heartbeat_connection(info).await?.socket;
        tokio::spawn(async move {
            while let Ok(beat) = heartbeat.recv().await {
                drop(heartbeat.send(beat).await);
            }
        });

        let (queue, requests) = mpsc::channel();
        let (keyboard, typed) = mpsc::channel();
        let jupyter = Self {
            requests,
            typed,
            flags: Arc::default(),
            shell: Outlet::new(shell),
            control: Outlet::new(control),
            stdin: Outlet::new(stdin),
            iopub,
        };
        let controller = Controller {
            flags: jupyter.flags.clone(),
            control: jupyter.control.clone(),
            iopub: jupyter.iopub.clone(),
            queue: queue.clone(),
        };
        wire::receive(from_control, move |request| controller.handle(request));
        wire::receive(from_shell, move |request| drop(queue.send(request)));
        wire::receive(from_stdin, move |reply| drop(keyboard.send(reply)));
        Ok(jupyter)
    }

    pub fn announce(&self, request: &Message, state: &str) {
        announce(&self.iopub, request, state);
    }
}

fn announce(iopub: &Outlet, request: &Message, state: &str) {
    iopub.send(request.child("status", json!({ "execution_state": state })));
}

struct Controller {
    flags: Arc<Flags>,
    control: Outlet,
    iopub: Outlet,
    queue: Sender<Message>,
}

impl Controller {
    fn handle(&self, request: Message) {
        if request.kind() == RESET_REQUEST && !self.flags.busy.load(SeqCst) {
            return drop(self.queue.send(request));
        }
        announce(&self.iopub, &request, "busy");
        match request.kind() {
            "kernel_info_request" => self.control.send(request.reply(kernel_info())),
            "interrupt_request" => {
                self.flags.stop.store(true, SeqCst);
                self.control.send(request.reply(json!({ "status": "ok" })));
            }
            "shutdown_request" => shut_down(&request, &self.control),
            RESET_REQUEST => {
                self.control
                    .send(request.reply(json!({ "status": "declined" })));
            }
            _ => {}
        }
        announce(&self.iopub, &request, "idle");
    }
}

/// Replies, and ends the process. The keeper then ends evcxr.
pub fn shut_down(request: &Message, outlet: &Outlet) {
    let restart = request.content["restart"].as_bool().unwrap_or(false);
    outlet.send(request.reply(json!({ "status": "ok", "restart": restart })));
    std::thread::spawn(|| {
        std::thread::sleep(FAREWELL);
        std::process::exit(0);
    });
}

pub fn kernel_info() -> Value {
    // `ssr lab` serves the manual, and JupyterLab puts this link in its Help menu.
    let manual = std::env::var("SSR_MANUAL").map(|url| json!({ "text": "ssr manual", "url": url }));
    json!({
        "status": "ok",
        "protocol_version": "5.3",
        "implementation": "ssr",
        "implementation_version": env!("CARGO_PKG_VERSION"),
        "banner": "ssr: stress-strength reliability in Rust, on the evcxr kernel",
        "help_links": Vec::from_iter(manual),
        "language_info": {
            "name": "Rust",
            "version": "",
            "mimetype": "text/rust",
            "file_extension": ".rs",
            "pygments_lexer": "rust",
            "codemirror_mode": "rust",
        },
    })
}
