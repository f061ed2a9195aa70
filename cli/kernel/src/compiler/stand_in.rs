//! What `ssr` does when evcxr starts it in place of Cargo, rustup or rustc.

use super::extras::Extras;
use super::plan::Plan;
use super::rustc::Rustc;
use super::{cell, metadata};
use crate::evcxr::{self, ToolCall};
use crate::linker::choice::Linkers;
use crate::rust::Rust;
use crate::system::home::variable;
use crate::system::{Result, disk, programs};
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::Path;
use std::process::Command;

pub const NAMES: [&str; 3] = ["cargo", "rustup", evcxr::RUSTC];

/// Does the work of the program with this name, and says whether it succeeded.
pub fn answer(plan: &Plan, name: &str, arguments: &[&str]) -> Result<bool> {
    let here = std::env::current_dir().and_then(std::fs::canonicalize).ok();
    let is_in_cells = here == plan.cells().canonicalize().ok();
    match evcxr::tool_call(name, arguments, is_in_cells) {
        Some(ToolCall::WhichRustc) => say(&plan.program(evcxr::RUSTC)),
        Some(ToolCall::RustVersion) => programs::print(&plan.library.rust.version).map(|()| true),
        Some(ToolCall::StandardLibraryFolder) => {
            // Debian's Rust has no shared standard library. Our own shared library then takes it in.
            let folder = plan.folder.join("placeholder");
            disk::write(&folder.join(format!("{DLL_PREFIX}std-{DLL_SUFFIX}")), "")?;
            say(&folder)
        }
        Some(ToolCall::WhichCargo) => say(&plan.program("cargo")),
        // The type analysis then asks rustc itself.
        Some(ToolCall::Other) => Ok(false),
        Some(call) => as_cargo(plan, call, arguments.contains(&"--offline")),
        None => pass_on(plan, name, arguments),
    }
}

fn say(path: &Path) -> Result<bool> {
    programs::print(&format!("{}\n", path.display())).map(|()| true)
}

/// A cell's own code has started the program, so it gets the real one.
fn pass_on(plan: &Plan, name: &str, arguments: &[&str]) -> Result<bool> {
    let program = match name {
        "cargo" => plan.library.rust.cargo.clone(),
        evcxr::RUSTC => plan.library.rust.rustc.clone(),
        _ => which::which_in_global(name, users(plan, "PATH"))?
            .next()
            .ok_or("rustup is not installed")?,
    };
    let mut command = Command::new(&program);
    for (name, value) in &plan.users_variables {
        match value {
            Some(value) => command.env(name, value),
            None => command.env_remove(name),
        };
    }
    let status = command.args(arguments).status();
    Ok(status.map_err(programs::not_started(&program))?.success())
}

fn users(plan: &Plan, variable: &str) -> Option<String> {
    let found = plan
        .users_variables
        .iter()
        .find(|(name, _)| name == variable);
    found?.1.clone()
}

fn as_cargo(plan: &Plan, call: ToolCall, is_offline: bool) -> Result<bool> {
    let manifest = plan.cells().join("Cargo.toml");
    let manifest = std::fs::read_to_string(&manifest).map_err(disk::failed("read", &manifest))?;
    let mut manifest: toml::Table = manifest.parse().map_err(|error: toml::de::Error| {
        format!(
            "cannot read that dependency: {}. Write it as in :dep rand = \"0.10\"",
            error.message()
        )
    })?;
    let dependencies = manifest
        .remove("dependencies")
        .map(toml::Value::try_into)
        .transpose()?;

    // After `:toolchain`, evcxr names another compiler.
    let usual = [plan.program(evcxr::RUSTC), plan.library.rust.rustc.clone()];
    let chosen = variable("RUSTC").filter(|rustc| !usual.contains(rustc));
    let rust = chosen
        .and_then(|rustc| Rust::at(&rustc))
        .unwrap_or(plan.library.rust.clone());
    let names = ["CARGO_HOME", "RUSTC_WRAPPER", "RUSTFLAGS"];
    let mut variables = Vec::from(names.map(|name| (name, users(plan, name))));
    if is_offline {
        variables.push(("CARGO_NET_OFFLINE", Some("true".into())));
    }
    let extras = Extras::resolve(
        &plan.home,
        &plan.library,
        &rust,
        dependencies.unwrap_or_default(),
        &variables,
    )?;
    if call == ToolCall::Describe {
        let description = metadata::of_notebook(&plan.cells(), &extras.library, &extras.described);
        return programs::print(&format!("{description}\n")).map(|()| true);
    }
    cell::compile(&Rustc {
        plan,
        rust: &rust,
        linkers: Linkers::new(&plan.home, &rust, &variables),
        links: extras.links()?,
        opt_level: (call == ToolCall::Build).then(|| evcxr::opt_level(&manifest)),
    })
}
