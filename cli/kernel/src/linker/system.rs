//! The system's linker, or the one that the user has told Cargo to use.

use super::flags::{self, ENCODED_FLAGS, Linker};
use crate::rust::{Rust, Variables};
use crate::system::{Result, blocked, disk, programs};
use serde_json::Value;
use std::path::Path;
use std::process::{Command, Stdio};

/// How to get a linker and a C compiler.
pub const CURE: &str = if cfg!(windows) {
    "Install the Visual Studio Build Tools, with \"Desktop development with C++\", from \
     https://visualstudio.microsoft.com/visual-cpp-build-tools"
} else if cfg!(target_os = "macos") {
    "Run `xcode-select --install`"
} else {
    "On Debian or Ubuntu run `sudo apt install build-essential`; on Fedora, `sudo dnf install gcc`"
};

const MANIFEST: &str =
    "[workspace]\n[package]\nname = 'trial'\nedition = '2024'\n[lib]\npath = 'lib.rs'";

/// Cargo tells a build script what it has made of all the user's settings, and this one tells us.
const BUILD_SCRIPT: &str = r#"fn main() {
    for name in ["RUSTC_LINKER", "CARGO_ENCODED_RUSTFLAGS"] {
        println!("cargo::rustc-env={name}={}", std::env::var(name).unwrap_or_default());
    }
}"#;

/// Has Cargo link a small program below this folder and run it, and gives the linker that did so.
pub fn find(rust: &Rust, users: &Variables, folder: &Path) -> Result<Linker> {
    // Without Apple's tools, `cc` exists but only opens a window that offers to install them.
    if cfg!(target_os = "macos")
        && programs::output(Command::new("xcode-select").arg("--print-path")).is_none()
    {
        return Err(format!("Apple's command line tools are not installed. {CURE}").into());
    }
    let trial = tempfile::tempdir_in(folder).map_err(disk::failed("write in", folder))?;
    let files = [
        ("Cargo.toml", MANIFEST),
        ("build.rs", BUILD_SCRIPT),
        ("lib.rs", ""),
    ];
    for (name, text) in files {
        disk::write(&trial.path().join(name), text)?;
    }
    let mut cargo = rust.cargo_in(trial.path(), &trial.path().join("target"), users);
    cargo.args(["check", "--quiet", "--offline", "--color=never"]);
    cargo.arg("--message-format=json-render-diagnostics");
    let output = cargo.stdin(Stdio::null()).output();
    let output = output.map_err(programs::not_started(&rust.cargo))?;
    if !output.status.success() {
        return Err(failure(&String::from_utf8_lossy(&output.stderr)).into());
    }

    let printed = String::from_utf8_lossy(&output.stdout);
    let messages = printed.lines().flat_map(serde_json::from_str::<Value>);
    let told: Vec<(String, String)> = messages
        .flat_map(|mut message| serde_json::from_value::<Vec<_>>(message["env"].take()))
        .flatten()
        .collect();
    let value = |name: &str| {
        let found = told.iter().find(|(each, _)| each == name);
        found.map_or("", |(_, value)| value)
    };
    // By its whole path, since Jupyter may start the kernel outside the environment that has it, such as conda's.
    // A name that is not on the PATH is one that rustc finds itself, such as `rust-lld`.
    let whole = |name: &str| which::which(name).unwrap_or(name.into());
    let configured = Some(value("RUSTC_LINKER")).filter(|name| !name.is_empty());
    let configured = configured.map(|name| format!("-Clinker={}", whole(name).display()));
    let mut others = flags::decode(value(ENCODED_FLAGS));
    others.retain(|flag| flags::is_for_linking(flag));
    Ok(Linker {
        flags: configured.into_iter().chain(others).collect(),
        ..Linker::default()
    })
}

fn failure(said: &str) -> String {
    if let Some(explanation) = blocked::explanation(said) {
        return format!("a program that Rust has just built may not run. {explanation}");
    }
    let first = said.lines().find(|line| line.starts_with("error"));
    let first = first.unwrap_or(said).trim_start_matches("error: ");
    format!("Rust cannot link a program with the system's tools ({first}). {CURE}")
}
