//! Compiling one cell, with one run of rustc.

use super::extras::Links;
use super::metadata::list;
use super::plan::{Attempt, Orders, Plan};
use crate::evcxr;
use crate::evcxr::generated::Generated;
use crate::linker::{choice::Linkers, flags::Linker, linux};
use crate::rust::Rust;
use crate::system::{Result, blocked, disk, programs};
use serde_json::{Value, json};
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::process::{Command, Output, Stdio};

/// Compiles evcxr's crate, or with no level only checks it. It prints what Cargo would, and says whether all was well.
pub fn compile(
    plan: &Plan,
    rust: &Rust,
    linkers: &Linkers,
    links: &Links,
    opt_level: Option<&str>,
) -> Result<bool> {
    let written = evcxr::source_file(&plan.cells());
    let written = std::fs::read_to_string(&written).map_err(disk::failed("read", &written))?;
    let orders = plan.orders()?;
    let target = plan.cells().join("target");
    let run_rustc = |linker: &Linker| -> Result<Output> {
        let mut rustc = command(plan, rust, linker, links, opt_level, &orders)?;
        let output = rustc.current_dir(&target).stdin(Stdio::null()).output();
        Ok(output.map_err(programs::not_started(&rust.rustc))?)
    };
    let linker = links.linker.clone();
    let linker = linker.map_or_else(|| linkers.for_cells(), Ok)?;

    let mut generated = Generated::new(&written, &orders.plain_variables);
    let (source, diagnostics, succeeded) = loop {
        let source = generated.adapted();
        disk::write(&target.join("lib.rs"), &source)?;
        let mut output = run_rustc(&linker)?;
        if errors(&diagnostics(&output.stderr)).any(is_from_linker) {
            // A cell may name a library that only the system's linker can find.
            match linkers.other_than(&linker) {
                Ok(other) => output = run_rustc(&other)?,
                Err(cure) => {
                    return Err(format!(
                        "this cell cannot be linked.\n{}{cure}",
                        linkers_words(&output.stderr)
                    )
                    .into());
                }
            }
        }
        let diagnostics = diagnostics(&output.stderr);
        let spans = errors(&diagnostics).flat_map(|error| list(&error["spans"]));
        let faults: Vec<usize> = spans
            .filter(|span| span["is_primary"] == true && span["file_name"] == "lib.rs")
            .filter_map(|span| Some(span["byte_start"].as_u64()? as usize))
            .collect();
        if !generated.give_way_at(&faults) {
            break (source, diagnostics, output.status.success());
        }
    };

    let mut printed = String::new();
    for error in errors(&diagnostics) {
        let message = json!({ "reason": "compiler-message", "message": error });
        printed += &format!("{message}\n");
    }
    let name = evcxr::CRATE_NAME;
    let file = target.join(format!("{DLL_PREFIX}{name}{DLL_SUFFIX}"));
    // A system that refuses unsigned libraries refuses the first, so only that one is tried.
    let tried = plan.folder.join("loaded");
    if succeeded && opt_level.is_some() && !tried.exists() {
        blocked::try_loading(&file)?;
        disk::write(&tried, "")?;
    }
    let artifact =
        json!({ "reason": "compiler-artifact", "target": { "name": name }, "filenames": [file] });
    plan.record(&Attempt {
        source,
        diagnostics,
        kept_on_failure: generated.kept_on_failure(),
    })?;
    programs::print(&format!("{printed}{artifact}\n"))?;
    Ok(succeeded)
}

fn diagnostics(stderr: &[u8]) -> Vec<Value> {
    let mut diagnostics = Vec::new();
    for line in String::from_utf8_lossy(stderr).lines() {
        match serde_json::from_str::<Value>(line) {
            Ok(diagnostic) => diagnostics.push(diagnostic),
            Err(_) => eprintln!("{line}"),
        }
    }
    diagnostics
}

fn errors(diagnostics: &[Value]) -> impl Iterator<Item = &Value> {
    diagnostics.iter().filter(|each| each["level"] == "error")
}

fn is_from_linker(error: &Value) -> bool {
    let message = error["message"].as_str().unwrap_or_default();
    message.starts_with("linking with `") || message.starts_with("linker `")
}

/// The lines in which a linker says what went wrong, without its long command line.
fn linkers_words(stderr: &[u8]) -> String {
    let diagnostics = diagnostics(stderr);
    let notes = errors(&diagnostics).flat_map(|error| list(&error["children"]));
    let lines = notes
        .filter_map(|note| note["message"].as_str())
        .flat_map(str::lines);
    let faults = lines.filter(|line| line.contains("error"));
    faults.map(|line| format!("{line}\n")).collect()
}

fn command(
    plan: &Plan,
    rust: &Rust,
    linker: &Linker,
    links: &Links,
    opt_level: Option<&str>,
    orders: &Orders,
) -> Result<Command> {
    let mut rustc = Command::new(&rust.rustc);
    rustc.args(["lib.rs", "--crate-name", evcxr::CRATE_NAME]);
    rustc.args(["--crate-type=cdylib", "--edition=2024"]);
    // The tutor looks through these warnings for results that are thrown away.
    rustc.args(["--error-format=json", "-Wunused_results"]);
    rustc.args(["-Cdebug-assertions=on", "-Clto=off"]);
    rustc.arg(rust.strip_flag());
    // evcxr asks here for the standard library to be shared, and for the linker of the user's choice.
    let flags = std::env::var("RUSTFLAGS").unwrap_or_default();
    let is_for_cc = |flag: &&str| flag.starts_with("-Clink-arg=-fuse-ld");
    rustc.args(
        flags
            .split_whitespace()
            .filter(|flag| !(linker.is_own() && is_for_cc(flag))),
    );
    linker.give_to_rustc(&mut rustc);
    match opt_level {
        None => rustc.arg("--emit=metadata"),
        Some(evcxr::DEFAULT_OPT_LEVEL) if !orders.optimise => {
            rustc.args(["-Copt-level=0", "-Ccodegen-units=1"])
        }
        Some(level) => rustc.args([&format!("-Copt-level={level}"), "-Ccodegen-units=2"]),
    };
    if rust.version != plan.library.rust.version {
        rustc.arg("-Crpath");
    }
    for (name, file) in &links.crates {
        rustc
            .arg("--extern")
            .arg(format!("{name}={}", file.display()));
    }
    for folder in &links.folders {
        rustc.args(["-L", folder]);
    }
    let shared = plan.shared_folder().join(disk::name_of(&links.shared));
    if !shared.exists() {
        disk::link(&links.shared, &shared)?;
    }
    if let Some(kit) = linker.kit.as_ref().filter(|_| cfg!(target_os = "linux")) {
        rustc.args(linux::without_reading(rust, kit, &shared)?);
    }
    rustc
        .arg("--extern")
        .arg(format!("ssr_shared={}", shared.display()));
    Ok(rustc)
}
