//! Starting evcxr, with ssr in place of Cargo.

use super::wire;
use crate::compiler::plan::Plan;
use crate::evcxr;
use crate::system::programs::{self, LIBRARY_PATH, extended};
use crate::system::{Result, disk};
use jupyter_zmq_client::ConnectionInfo;
use serde_json::json;
use std::fs::File;
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

/// Where evcxr listens, with a key that only it and the front know.
pub struct Address {
    pub info: ConnectionInfo,
    /// The last socket's file. `None` on ports, where any user of the computer could listen to the outputs.
    last_file: Option<PathBuf>,
}

impl Address {
    pub fn choose(plan: &Plan) -> Result<Self> {
        let mut info = json!({ "signature_scheme": "hmac-sha256", "key": wire::secret() });
        let has_files = cfg!(unix) && plan.home.private_sockets_stamp().exists();
        let (mut last_file, mut listeners) = (None, Vec::new());
        for (number, name) in (1..).zip(evcxr::SOCKETS) {
            if has_files {
                (info["transport"], info["ip"]) = (json!("ipc"), json!(plan.folder.join("socket")));
                info[name] = number.into();
                let file = |mark: char| plan.folder.join(format!("socket{mark}{number}"));
                #[cfg(unix)]
                std::os::unix::fs::symlink(file(evcxr::SOCKET_SEPARATOR), file('-'))
                    .map_err(disk::failed("write", &file('-')))?;
                last_file = Some(file(evcxr::SOCKET_SEPARATOR));
            } else {
                (info["transport"], info["ip"]) = (json!("tcp"), json!("127.0.0.1"));
                let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
                info[name] = listener.local_addr()?.port().into();
                // All are held until the end, so that no port is given twice.
                listeners.push(listener);
            }
        }
        Ok(Self {
            info: serde_json::from_value(info)?,
            last_file,
        })
    }

    pub fn is_open(&self) -> bool {
        match &self.last_file {
            Some(file) => file.exists(),
            None => TcpStream::connect((Ipv4Addr::LOCALHOST, self.info.iopub_port)).is_ok(),
        }
    }
}

pub fn log_file(plan: &Plan) -> PathBuf {
    plan.folder.join("log")
}

pub fn spawn_keeper(plan: &Plan, address: &Address, working_folder: &Path) -> Result<Child> {
    let (home, rust) = (&plan.home, &plan.library.rust);
    let connection_file = plan.folder.join("connection.json");
    disk::write_json(&connection_file, &address.info)?;
    let mut keeper = Command::new(home.launcher());
    keeper
        .arg("keep")
        .arg(home.evcxr())
        .arg(connection_file)
        .arg(&plan.folder);
    keeper
        .current_dir(working_folder)
        .env(evcxr::CRATE_FOLDER_VARIABLE, plan.cells())
        .env("RUST_BACKTRACE", "0");
    // evcxr would read the user's start-up files, and rewrite any kernel spec called `rust`.
    keeper
        .env(evcxr::CONFIG_FOLDER_VARIABLE, &plan.folder)
        .env("JUPYTER_PATH", &plan.folder);

    // evcxr finds the stand-ins on the PATH, and its type analysis finds them in Cargo's home.
    keeper
        .env(Plan::VARIABLE, &plan.folder)
        .env("CARGO_HOME", &plan.folder)
        .env("RUSTC", &rust.rustc);
    keeper.env("RUST_SRC_PATH", plan.library.outlines().join("standard"));
    let libraries = [plan.shared_folder(), rust.standard_library()];
    keeper.env(LIBRARY_PATH, extended(LIBRARY_PATH, &libraries, &[])?);
    let mut later = vec![rust.sysroot.join("bin")];
    if LIBRARY_PATH == "PATH" {
        later.extend(libraries);
    }
    keeper.env(
        "PATH",
        extended("PATH", &[plan.folder.join("bin")], &later)?,
    );

    let log = log_file(plan);
    keeper.stdin(Stdio::piped()).stdout(Stdio::null());
    keeper.stderr(File::create(&log).map_err(disk::failed("write", &log))?);
    Ok(keeper
        .spawn()
        .map_err(programs::not_started(&home.launcher()))?)
}
