//! Building the Rust kernel.

use super::{Step, tools};
use crate::disk;
use crate::home::{EVCXR_VERSION, Home};
use std::process::Command;

pub fn step(home: &Home) -> Option<Step<'_>> {
    let run = move || {
        // A build folder of its own keeps what was compiled before an interruption.
        let build = home.join("evcxr-build");
        let mut cargo = Command::new("cargo");
        cargo.args(["install", "evcxr_jupyter", "--locked", "--force", "--version", EVCXR_VERSION]);
        cargo.arg("--root").arg(home.evcxr_root()).arg("--target-dir").arg(&build).current_dir(home.root());
        // This only silences Cargo's advice to put the folder on the PATH.
        let path = std::env::var_os("PATH").unwrap_or_default();
        let path = std::env::join_paths(std::env::split_paths(&path).chain([home.evcxr_root().join("bin")]));
        tools::run(
            cargo.envs(path.map(|path| ("PATH", path))),
            "Check the network and the free space, then run ssr again",
        )?;
        disk::remove_folder(&build)
    };
    let title = format!("Build the Rust kernel, evcxr_jupyter {EVCXR_VERSION}");
    (!home.evcxr().is_file()).then(|| Step { title, duration: "about 10 minutes", run: Box::new(run) })
}
