//! Running other programs.

use crate::system::{Result, blocked};
use std::ffi::OsString;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// The variable that lists the folders in which this system looks for shared libraries.
pub const LIBRARY_PATH: &str = if cfg!(windows) {
    "PATH"
} else if cfg!(target_os = "macos") {
    "DYLD_FALLBACK_LIBRARY_PATH"
} else {
    "LD_LIBRARY_PATH"
};

/// What a program prints, if it starts and succeeds.
pub fn output(command: &mut Command) -> Option<String> {
    let output = command
        .stdin(Stdio::null())
        .output()
        .ok()
        .filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().into())
}

/// The message for a program that could not be started.
pub fn not_started(program: &Path) -> impl Fn(io::Error) -> String + use<> {
    let what = format!("cannot start {program:?}");
    move |error| {
        let blocked = blocked::explanation(&error.to_string());
        let cure = blocked.unwrap_or("Run `ssr doctor`".into());
        format!("{what}: {error}. {cure}")
    }
}

/// Runs a program with all its output on standard error.
pub fn run(command: &mut Command, cure: &str) -> Result<()> {
    capture(command.stdout(std::io::stderr()), cure).map(drop)
}

/// Runs a program, lets its messages through to standard error, and gives its output.
pub fn capture(command: &mut Command, cure: &str) -> Result<String> {
    let name = command.get_program().to_owned();
    let output = command
        .stdin(Stdio::null())
        .stderr(Stdio::inherit())
        .output()
        .map_err(not_started(Path::new(&name)))?;
    if !output.status.success() {
        let status = output.status;
        return Err(format!("{name:?} failed ({status}); its own message is above. {cure}").into());
    }
    Ok(String::from_utf8_lossy(&output.stdout).into())
}

/// A variable's list of folders, with others before and after them.
pub fn extended(variable: &str, before: &[PathBuf], after: &[PathBuf]) -> Result<OsString> {
    let present = std::env::var_os(variable).unwrap_or_default();
    let present = std::env::split_paths(&present).filter(|folder| !folder.as_os_str().is_empty());
    let all = before.iter().cloned().chain(present).chain(after.to_vec());
    Ok(std::env::join_paths(all).map_err(|error| {
        format!("cannot add ssr's folders to {variable}: {error}. Move ssr to another folder")
    })?)
}

/// Writes to standard output. A reader that stops early, as `head` does, is no error.
pub fn print(text: &str) -> Result<()> {
    let mut out = std::io::stdout();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}").into())
        }
        _ => Ok(()),
    }
}
