//! A small process between the front and evcxr, which ends evcxr when the front has gone.
//!
//! The front holds the other end of the keeper's input. That closes however the front ends, even if
//! it is killed, and evcxr by itself would go on for ever.

use super::processes::Processes;
use crate::system::{Result, disk, programs};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

const CHECK_PERIOD: Duration = Duration::from_millis(100);

/// Runs evcxr until it ends or the input closes, then removes the kernel's folder if there is one.
pub fn keep(evcxr: &Path, connection_file: &Path, folder: Option<&Path>) -> Result<()> {
    let mut child = Command::new(evcxr)
        .arg(crate::evcxr::CONNECTION_FLAG)
        .arg(connection_file)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .spawn()
        .map_err(programs::not_started(evcxr))?;
    let (closed, front_gone) = mpsc::channel();
    std::thread::spawn(move || {
        closed.send(std::io::copy(&mut std::io::stdin(), &mut std::io::sink()))
    });
    while child.try_wait()?.is_none() {
        if !matches!(
            front_gone.recv_timeout(CHECK_PERIOD),
            Err(RecvTimeoutError::Timeout)
        ) {
            Processes::now().kill_tree(child.id());
            drop(child.kill());
            child.wait()?;
        }
    }
    folder.map_or(Ok(()), disk::remove_folder)
}
