//! The `ssr` command, from outside.

mod analysis;
mod files;
mod handouts;
mod kernel;
mod laboratories;
mod models;
mod reports;
mod setup;

use std::path::Path;
use std::process::{Command, Output};

fn ssr(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ssr"));
    command.current_dir(folder).args(arguments.split(' '));
    command
}

#[track_caller]
fn succeeds(command: &mut Command) -> String {
    let Output {
        status,
        stdout,
        stderr,
    } = command.output().unwrap();
    assert!(status.success(), "{}", String::from_utf8_lossy(&stderr));
    String::from_utf8(stdout).unwrap()
}

#[track_caller]
fn fails(command: &mut Command, words: &[&str]) {
    let Output {
        status,
        stdout,
        stderr,
    } = command.output().unwrap();
    let message = String::from_utf8(stderr).unwrap();
    assert!(
        matches!(status.code(), Some(1 | 2)) && stdout.is_empty(),
        "{status}: {message}"
    );
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}

fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}
