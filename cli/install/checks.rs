//! What must be on the computer already, with the cure on this system for each thing that is not.

use crate::disk;
use crate::home::{Home, variable};
use crate::programs::output;
use std::env::consts::OS;
use std::path::PathBuf;
use std::process::Command;

/// The oldest Python, as 3.x, that runs JupyterLab.
const OLDEST_PYTHON: u32 = 11;

/// The free space, in GB, that building evcxr and the library takes at its peak, and that anything else takes.
pub const SPACE_TO_BUILD: f64 = 3.0;
pub const SPACE_TO_RUN: f64 = 0.5;

/// What was found, or what is wrong and how to cure it.
pub type Checked<T> = std::result::Result<T, String>;

fn here(windows: &'static str, macos: &'static str, others: &'static str) -> &'static str {
    match OS {
        "windows" => windows,
        "macos" => macos,
        _ => others,
    }
}

/// A Python that can make a virtual environment for JupyterLab.
pub fn system_python() -> Checked<PathBuf> {
    let usual = [
        "python3",
        "python",
        "py",
        "python3.14",
        "python3.13",
        "python3.12",
        "python3.11",
    ]
    .map(PathBuf::from);
    let candidates = variable("SSR_PYTHON").map_or(usual.into(), |chosen| vec![chosen]);
    let passes =
        |python: &PathBuf, code: &str| output(Command::new(python).args(["-c", code])).is_some();
    let recent = format!("import sys; sys.exit(sys.version_info < (3, {OLDEST_PYTHON}))");
    let python = candidates
        .into_iter()
        .find(|python| passes(python, &recent))
        .ok_or_else(|| {
            let cure = here(
                "run `winget install Python.Python.3.13`",
                "install it from https://www.python.org",
                "install your system's python3 and python3-venv",
            );
            format!(
                "Python 3.{OLDEST_PYTHON} or later is missing: {cure}, or set SSR_PYTHON to its \
                 path"
            )
        })?;
    if !passes(&python, "import venv, ensurepip") {
        return Err(
            "Python's venv module is missing: on Debian or Ubuntu, run `sudo apt install \
             python3-venv`"
                .into(),
        );
    }
    Ok(python)
}

/// The free space in GB.
pub fn space(home: &Home, needed: f64) -> Checked<f64> {
    let folder = home.own("");
    let existing = folder.ancestors().find(|folder| folder.exists());
    let bytes = fs4::available_space(existing.unwrap_or(&folder));
    let free = bytes.map_err(disk::failed("measure the space in", &folder))? as f64 / 1e9;
    if free < needed {
        return Err(format!(
            "{} has {free:.1} GB free, and ssr needs {needed} GB: make room, or set SSR_HOME to a \
             folder on another disk",
            folder.display()
        ));
    }
    Ok(free)
}
