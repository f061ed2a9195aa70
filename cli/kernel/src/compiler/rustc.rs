//! One run of rustc on a cell.

use super::extras::Links;
use super::metadata::list;
use super::plan::Plan;
use crate::evcxr;
use crate::linker::{choice::Linkers, flags::Linker, linux};
use crate::rust::Rust;
use crate::system::{Result, disk, programs};
use serde_json::Value;
use std::path::Path;
use std::process::{Command, Stdio};

/// The file that is compiled.
pub const SOURCE: &str = "lib.rs";

/// All that decides how a cell is compiled.
pub struct Rustc<'a> {
    pub plan: &'a Plan,
    pub rust: &'a Rust,
    pub linkers: Linkers<'a>,
    pub links: Links,
    /// With none, the cell is only checked.
    pub opt_level: Option<String>,
}

pub struct Compiled {
    pub succeeded: bool,
    /// Errors and warnings, in rustc's JSON.
    pub diagnostics: Vec<Value>,
}

impl Compiled {
    pub fn errors(&self) -> impl Iterator<Item = &Value> {
        let all = self.diagnostics.iter();
        all.filter(|each| each["level"] == "error")
    }

    /// If linking is what failed, the lines in which the linker says why, without its long command line.
    fn linkers_words(&self) -> Option<String> {
        let error = self.errors().find(|error| {
            let message = error["message"].as_str().unwrap_or_default();
            message.starts_with("linking with `") || message.starts_with("linker `")
        })?;
        let notes = list(&error["children"]).iter();
        let notes = notes.filter_map(|note| note["message"].as_str());
        let faults = notes
            .flat_map(str::lines)
            .filter(|line| line.contains("error: "));
        Some(faults.map(|line| format!("\n{line}")).collect())
    }
}

impl Rustc<'_> {
    /// Compiles the source in this folder. If one linker fails the other is tried, since a cell may name a library that
    /// only the system's can find.
    pub fn run(&self, folder: &Path) -> Result<Compiled> {
        let linker = match &self.links.linker {
            Some(of_crates) => of_crates.clone(),
            None => self.linkers.for_cells()?,
        };
        let compiled = self.run_with(&linker, folder)?;
        let Some(words) = compiled.linkers_words() else {
            return Ok(compiled);
        };
        let other = self.linkers.other_than(&linker);
        let other = other.map_err(|why| format!("this cell cannot be linked. {why}{words}"))?;
        self.run_with(&other, folder)
    }

    fn run_with(&self, linker: &Linker, folder: &Path) -> Result<Compiled> {
        let mut rustc = self.command(linker)?;
        let output = rustc.current_dir(folder).stdin(Stdio::null()).output();
        let output = output.map_err(programs::not_started(&self.rust.rustc))?;
        let mut diagnostics = Vec::new();
        for line in String::from_utf8_lossy(&output.stderr).lines() {
            match serde_json::from_str::<Value>(line) {
                Ok(diagnostic) => diagnostics.push(diagnostic),
                Err(_) => eprintln!("{line}"),
            }
        }
        Ok(Compiled {
            succeeded: output.status.success(),
            diagnostics,
        })
    }

    fn command(&self, linker: &Linker) -> Result<Command> {
        let Self {
            plan, rust, links, ..
        } = self;
        let mut rustc = Command::new(&rust.rustc);
        rustc.args([SOURCE, "--crate-name", evcxr::CRATE_NAME]);
        rustc.args(["--crate-type=cdylib", "--edition=2024"]);
        // The tutor looks through these warnings for results that are thrown away.
        rustc.args(["--error-format=json", "-Wunused_results"]);
        rustc.args(["-Cdebug-assertions=on", "-Clto=off", rust.strip_flag()]);
        match self.opt_level.as_deref() {
            None => rustc.arg("--emit=metadata"),
            Some(evcxr::DEFAULT_OPT_LEVEL) if !plan.orders()?.optimise => {
                rustc.args(["-Copt-level=0", "-Ccodegen-units=1"])
            }
            Some(level) => rustc.args([&format!("-Copt-level={level}"), "-Ccodegen-units=2"]),
        };

        // evcxr asks here for the standard library to be shared, and may tell the C compiler which linker to start.
        let flags = std::env::var("RUSTFLAGS").unwrap_or_default();
        let applies = |flag: &&str| !(linker.is_own() && flag.starts_with("-Clink-arg=-fuse-ld"));
        rustc.args(flags.split_whitespace().filter(applies));
        linker.give_to_rustc(&mut rustc);
        if rust.version != plan.library.rust.version {
            rustc.arg("-Crpath");
        }

        for (name, file) in &links.crates {
            rustc.arg(format!("--extern={name}={}", file.display()));
        }
        for folder in &links.folders {
            rustc.args(["-L", folder]);
        }
        let shared = plan.shared_folder().join(disk::name_of(&links.shared));
        if !shared.exists() {
            disk::link(&links.shared, &shared)?;
        }
        rustc.arg(format!("--extern=ssr_shared={}", shared.display()));
        if let Some(kit) = linker.kit.as_ref().filter(|_| cfg!(target_os = "linux")) {
            rustc.args(linux::without_reading(rust, kit, &shared)?);
        }
        Ok(rustc)
    }
}
