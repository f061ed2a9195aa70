//! Not part of the command. `library.rs` compiles it into the shared library that every cell loads.
//!
//! It takes in all of ssr, so that no cell has to link it again. It also holds the code of evcxr's table of variables,
//! which every cell would otherwise compile for itself, and the code that sends a cell's output through the relay.

extern crate ssr_notebook;

type Value = Box<dyn std::any::Any>;
type Variables = std::collections::HashMap<String, Value>;

#[inline(never)]
pub fn insert(variables: &mut Variables, name: String, value: Value) {
    variables.insert(name, value);
}

#[inline(never)]
pub fn get<'a>(variables: &'a Variables, name: &str) -> Option<&'a Value> {
    variables.get(name)
}

#[inline(never)]
pub fn remove(variables: &mut Variables, name: &str) -> Option<Value> {
    variables.remove(name)
}

/// Sends all that this process prints through the kernel's relay, from now on. Every cell calls it, and the first does
/// the work. If the relay cannot be started, the output goes straight to evcxr.
#[inline(never)]
pub fn relay_output() {
    use std::process::{Command, Stdio};
    // On Windows each cell has statics of its own, so only the environment can remember this.
    const DONE: &str = "SSR_OUTPUT_IS_RELAYED";
    let (Some(folder), None) = (
        std::env::var_os("SSR_KERNEL_FOLDER"),
        std::env::var_os(DONE),
    ) else {
        return;
    };
    // SAFETY: no cell has run yet, so this is the only thread.
    unsafe { std::env::set_var(DONE, "1") };
    let program = format!("ssr-relay{}", std::env::consts::EXE_SUFFIX);
    let program = std::path::Path::new(&folder).join("bin").join(program);
    let streams: [(i32, &str, Stdio); 2] = [
        (1, "stdout", std::io::stdout().into()),
        (2, "stderr", std::io::stderr().into()),
    ];
    for (number, name, to_evcxr) in streams {
        let mut relay = Command::new(&program);
        relay.arg(name).stdin(Stdio::piped());
        relay.stdout(to_evcxr).stderr(Stdio::null());
        if let Some(pipe) = relay.spawn().ok().and_then(|relay| relay.stdin) {
            redirect(number, pipe);
        }
    }
}

#[cfg(unix)]
fn redirect(stream: i32, pipe: std::process::ChildStdin) {
    unsafe extern "C" {
        fn dup2(from: i32, to: i32) -> i32;
    }
    // SAFETY: both descriptors are open, and the stream stays open.
    unsafe { dup2(std::os::fd::AsRawFd::as_raw_fd(&pipe), stream) };
}

#[cfg(windows)]
fn redirect(stream: i32, pipe: std::process::ChildStdin) {
    use std::os::windows::io::{IntoRawHandle, RawHandle};
    unsafe extern "system" {
        fn SetStdHandle(stream: i32, handle: RawHandle) -> i32;
    }
    // Windows numbers standard output -11, and standard error -12.
    // SAFETY: the handle is open, and is never closed.
    unsafe { SetStdHandle(-10 - stream, pipe.into_raw_handle()) };
}
