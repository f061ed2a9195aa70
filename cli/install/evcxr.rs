//! Building the Rust kernel.

use super::{Step, tools};
use crate::home::{EVCXR_VERSION, Home, variable};
use crate::{Result, disk};
use std::path::Path;
use std::process::Command;

/// The kernel reads the standard library's source to learn the types of variables.
pub fn source_step() -> Result<Option<Step<'static>>> {
    let root =
        tools::output(Command::new("rustc").args(["--print", "sysroot"])).unwrap_or_default();
    if Path::new(&root)
        .join("lib/rustlib/src/rust/library")
        .is_dir()
        || variable("RUST_SRC_PATH").is_some()
    {
        return Ok(None);
    }
    if !tools::on_path("rustup") {
        return Err("the source of Rust's standard library is missing: install your system's rust-src package".into());
    }
    let run = || {
        tools::run(
            Command::new("rustup").args(["component", "add", "rust-src"]),
            "Check the network",
        )
    };
    Ok(Some(Step {
        title: "Add rust-src to your Rust".into(),
        duration: "a few seconds",
        run: Box::new(run),
    }))
}

pub fn step(home: &Home) -> Option<Step<'_>> {
    let run = move || {
        // A build folder of its own keeps what was compiled before an interruption.
        let build = home.join("evcxr-build");
        let mut cargo = Command::new("cargo");
        cargo.args([
            "install",
            "evcxr_jupyter",
            "--locked",
            "--force",
            "--version",
            EVCXR_VERSION,
        ]);
        cargo
            .arg("--root")
            .arg(home.evcxr_root())
            .arg("--target-dir")
            .arg(&build)
            .current_dir(home.root());
        // This only silences Cargo's advice to put the folder on the PATH.
        let path = std::env::var_os("PATH").unwrap_or_default();
        let path = std::env::join_paths(
            std::env::split_paths(&path).chain([home.evcxr_root().join("bin")]),
        );
        tools::run(
            cargo.envs(path.map(|path| ("PATH", path))),
            "Check the network and the free space, then run ssr again",
        )?;
        disk::remove_folder(&build)
    };
    let title = format!("Build the Rust kernel, evcxr_jupyter {EVCXR_VERSION}");
    (!home.evcxr().is_file()).then(|| Step {
        title,
        duration: "about 10 minutes",
        run: Box::new(run),
    })
}
