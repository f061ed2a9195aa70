//! `ssr doctor`: a report on this computer, which ends by compiling, loading and running a cell.

use super::checks::{self, Checked, SPACE_TO_BUILD, SPACE_TO_RUN};
use super::python;
use crate::Result;
use crate::home::Home;
use crate::programs::{self, output};
use ssr_kernel::compiler::{library::Library, polars, readiness};
use ssr_kernel::linker::{choice::Linkers, system};
use ssr_kernel::rust::Rust;
use std::env::consts::{ARCH, OS};
use std::path::Path;
use std::process::{Command, ExitCode};

/// What was checked, and how it went.
type Line = (&'static str, Checked<String>);

/// It installs nothing.
pub fn report(home: &Home) -> Result<ExitCode> {
    let mut lines: Vec<Line> = Vec::new();
    if home.is_bundle() {
        let count = readiness::check_bundle(home);
        let kind = if polars::is_built(home) {
            "with"
        } else {
            "without"
        };
        lines.push((
            "Bundle",
            count.map(|count| format!("{count} files, all there, {kind} polars")),
        ));
    }
    let rust = readiness::usable_rust(home);
    lines.push(("Rust", rust.as_ref().map(describe).map_err(String::clone)));
    if let Ok(rust) = &rust {
        lines.extend(linkers(home, rust));
    }
    lines.push(("Python", python_version(home)));
    let needed = match readiness::ready_kernel(home) {
        Ok(_) => SPACE_TO_RUN,
        Err(_) => SPACE_TO_BUILD,
    };
    let free = checks::space(home, needed);
    lines.push(("Disk", free.map(|free| format!("{free:.1} GB free"))));
    lines.push(("Kernel", as_text(kernel(home))));

    let version = env!("CARGO_PKG_VERSION");
    let mut report = format!(
        "ssr {version} on {OS} {ARCH}, in {}\n",
        home.root().display()
    );
    for (name, outcome) in &lines {
        report += &match outcome {
            Ok(found) => format!("ok       {name}: {found}\n"),
            Err(problem) => format!("PROBLEM  {name}: {problem}\n"),
        };
    }
    crate::print(&report)?;
    let is_well = lines.iter().all(|(_, outcome)| outcome.is_ok());
    Ok(if is_well {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}

/// An error's further lines are indented below its first.
fn as_text(outcome: Result<String>) -> Checked<String> {
    outcome.map_err(|error| error.to_string().replace('\n', "\n         "))
}

fn describe(rust: &Rust) -> String {
    let (release, host) = (rust.release(), rust.host());
    format!("{release} for {host}, at {}", rust.rustc.display())
}

fn linkers(home: &Home, rust: &Rust) -> Vec<Line> {
    if Library::current(home).is_none() {
        // The set-up will need the system's tools. There may be no folder of ssr's yet.
        let place = Some(home.own("")).filter(|folder| folder.exists());
        let found = system::find(rust, &[], &place.unwrap_or_else(std::env::temp_dir));
        let found = found.map(|linker| format!("{} links a program, and it runs", linker.name()));
        return vec![("Linker", as_text(found))];
    }
    let linkers = Linkers::new(home, rust, &[]);
    let for_crates = match linkers.find_system() {
        Ok(linker) => format!("a `:dep` is built with {}", linker.name()),
        Err(_) => "none in use. The course does not need any".into(),
    };
    let for_cells = linkers.for_cells();
    let for_cells = for_cells.map(|linker| format!("cells are linked by {}", linker.name()));
    vec![("Linker", as_text(for_cells)), ("C tools", Ok(for_crates))]
}

fn python_version(home: &Home) -> Checked<String> {
    let python = if python::has_jupyter(home) {
        home.python()
    } else if home.is_bundle() {
        return Err(why_unusable(&home.python()));
    } else {
        checks::system_python()?
    };
    let version = output(Command::new(&python).arg("--version")).unwrap_or_default();
    Ok(format!("{version}, at {}", python.display()))
}

fn why_unusable(python: &Path) -> String {
    match Command::new(python).arg("--version").output() {
        Err(error) => programs::not_started(python)(error),
        Ok(_) => "the bundle's Python does not work on this computer: ask for a bundle that was \
                  made on this version of your system"
            .into(),
    }
}

fn kernel(home: &Home) -> Result<String> {
    if let Some(step) = home.step_under_way() {
        return Ok(format!("being set up. {step}"));
    }
    if !home.is_bundle() && Library::current(home).is_none() {
        return Ok("not set up yet; `ssr lab` will do it".into());
    }
    readiness::ready_kernel(home)?;
    let _lock = home.lock_for_kernel()?;
    ssr_kernel::try_one_cell(home)?;
    let mut state = String::from("ready. A cell was compiled, loaded and run");
    if cfg!(unix) && !home.private_sockets_stamp().exists() {
        state += &format!(
            ". Its evcxr listens on loopback ports; if others log in to this computer, delete {} \
             and run `ssr setup`",
            home.evcxr_root().display()
        );
    }
    Ok(state)
}
