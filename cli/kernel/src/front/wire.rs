//! Jupyter's signed messages, carried between sockets and ordinary threads.
//!
//! The sockets are asynchronous, and live on one background thread. All else in the kernel blocks.

use crate::system::Result;
use jupyter_zmq_client::{
    Connection, JupyterMessage, JupyterMessageContent, RawMessage, UnknownMessage,
};
use serde_json::Value;
use std::sync::OnceLock;
use std::time::Duration;
use tokio::runtime::{Builder, Runtime};
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use zeromq::{SocketRecv, SocketSend};

/// The pause after a socket reports an error, so that a broken one cannot keep a core busy.
const AFTER_ERROR: Duration = Duration::from_millis(20);

pub fn runtime() -> Result<&'static Runtime> {
    static RUNTIME: OnceLock<std::io::Result<Runtime>> = OnceLock::new();
    let build = || {
        Builder::new_multi_thread()
            .worker_threads(1)
            .enable_all()
            .build()
    };
    Ok(RUNTIME
        .get_or_init(build)
        .as_ref()
        .map_err(|error| format!("cannot start a thread: {error}"))?)
}

/// A text that nobody can guess.
pub fn secret() -> String {
    uuid::Uuid::new_v4().simple().to_string()
}

/// A message. Its content stays plain JSON, so that fields which we do not know pass through.
#[derive(Clone)]
pub struct Message {
    /// The headers and the sender's address.
    envelope: JupyterMessage,
    pub content: Value,
}

impl Message {
    pub fn new(kind: &str, content: Value) -> Self {
        Self {
            envelope: JupyterMessage::new(body(kind, Value::Null), None),
            content,
        }
    }

    /// A message that answers this one, or is an output of it.
    pub fn child(&self, kind: &str, content: Value) -> Self {
        let envelope = JupyterMessage::new(body(kind, Value::Null), Some(&self.envelope));
        Self { envelope, content }
    }

    pub fn reply(&self, content: Value) -> Self {
        self.child(&self.kind().replace("_request", "_reply"), content)
    }

    pub fn kind(&self) -> &str {
        &self.envelope.header.msg_type
    }

    /// A field of the content; empty if it is missing or is not text.
    pub fn text(&self, field: &str) -> &str {
        self.content[field].as_str().unwrap_or_default()
    }

    /// For a cell that JupyterLab sends, this holds the cell's own metadata.
    pub fn metadata(&self) -> &Value {
        &self.envelope.metadata
    }

    pub fn answers(&self, request: &Self) -> bool {
        let parent = self.envelope.parent_header.as_ref();
        parent.is_some_and(|parent| parent.msg_id == request.envelope.header.msg_id)
    }

    fn parse(raw: RawMessage) -> Option<Self> {
        let [header, parent, metadata, content, ..] = &raw.jparts[..] else {
            return None;
        };
        let mut message = Self::new("", serde_json::from_slice(content).ok()?);
        message.envelope.header = serde_json::from_slice(header).ok()?;
        message.envelope.parent_header = serde_json::from_slice(parent).ok();
        message.envelope.metadata = serde_json::from_slice(metadata).unwrap_or_default();
        message.envelope.zmq_identities = raw.zmq_identities;
        message.content.is_object().then_some(message)
    }
}

fn body(kind: &str, content: Value) -> JupyterMessageContent {
    JupyterMessageContent::UnknownMessage(UnknownMessage {
        msg_type: kind.into(),
        content,
    })
}

/// The sending side of a socket. Messages leave in the order given.
#[derive(Clone)]
pub struct Outlet(UnboundedSender<Message>);

impl Outlet {
    /// Must be called on the sockets' runtime.
    pub fn new<S: SocketSend + Send + 'static>(mut connection: Connection<S>) -> Self {
        let (sender, mut queue) = unbounded_channel::<Message>();
        tokio::spawn(async move {
            while let Some(Message {
                mut envelope,
                content,
            }) = queue.recv().await
            {
                envelope.content = body(&envelope.header.msg_type, content);
                // A peer that has gone cannot be told anything, and others may still be listening.
                drop(connection.send(envelope).await);
            }
        });
        Self(sender)
    }

    pub fn send(&self, message: Message) {
        drop(self.0.send(message));
    }
}

/// Hands each message that is well formed and rightly signed to `deliver`, and ignores the others.
/// Must be called on the sockets' runtime.
pub fn receive<S: SocketRecv + Send + 'static>(
    mut connection: Connection<S>,
    mut deliver: impl FnMut(Message) + Send + 'static,
) -> tokio::task::JoinHandle<()> {
    tokio::spawn(async move {
        loop {
            let Ok(frames) = connection.socket.recv().await else {
                tokio::time::sleep(AFTER_ERROR).await;
                continue;
            };
            match RawMessage::from_multipart(frames, &connection.mac)
                .ok()
                .and_then(Message::parse)
            {
                Some(message) => deliver(message),
                None => {
                    eprintln!("ssr kernel: ignored a message that is malformed or wrongly signed")
                }
            }
        }
    })
}
