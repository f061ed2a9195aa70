//! What must be on the computer already, with the cure on this system for each thing that is not.

use super::python;
use crate::home::{Home, variable};
use crate::programs::output;
use crate::{Result, disk};
use ssr_kernel::compiler::{library::Library, readiness, rust::Rust};
use std::env::consts::{ARCH, OS};
use std::path::PathBuf;
use std::process::{Command, ExitCode, Stdio};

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

/// Links a program. Looking for the linker would not do: macOS has a `cc` that only offers to install one.
pub fn linker(rust: &Rust) -> Checked<()> {
    let attempt = || -> std::io::Result<std::process::Output> {
        let folder = tempfile::tempdir()?;
        std::fs::write(folder.path().join("empty.rs"), "fn main() {}")?;
        let mut rustc = Command::new(&rust.rustc);
        rustc
            .args(["empty.rs", "-Cprefer-dynamic"])
            .current_dir(folder.path());
        rustc.args(
            std::env::var("RUSTFLAGS")
                .unwrap_or_default()
                .split_whitespace(),
        );
        rustc.stdin(Stdio::null()).output()
    };
    let output = attempt()
        .map_err(|error| format!("cannot try the linker: {error}. Check the temporary folder"))?;
    if output.status.success() {
        return Ok(());
    }
    let cure = here(
        "Install the Visual Studio Build Tools, with \"Desktop development with C++\", from https://visualstudio.microsoft.com/visual-cpp-build-tools",
        "Run `xcode-select --install`",
        "On Debian or Ubuntu run `sudo apt install build-essential`; on Fedora, `sudo dnf install gcc`",
    );
    let said = String::from_utf8_lossy(&output.stderr);
    Err(format!(
        "Rust cannot link a program ({}). {cure}",
        said.lines().next().unwrap_or_default()
    ))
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

/// `ssr doctor`. It changes nothing.
pub fn doctor(home: &Home) -> Result<ExitCode> {
    let kernel = readiness::ready_kernel(home);
    let rust = readiness::usable_rust(home);
    let mut lines: Vec<(&str, Checked<String>)> = Vec::new();
    if home.is_bundle() {
        lines.push((
            "Bundle",
            readiness::check_bundle(home).map(|count| format!("{count} files, all there")),
        ));
    }
    let describe = |rust: &Rust| {
        format!(
            "{} for {}, at {}",
            rust.release(),
            rust.host(),
            rust.rustc.display()
        )
    };
    lines.push(("Rust", rust.as_ref().map(describe).map_err(String::clone)));
    if let Ok(rust) = &rust {
        lines.push(("Linker", linker(rust).map(|()| "links a program".into())));
    }
    let python = if python::has_jupyter(home) {
        Ok(home.python())
    } else {
        system_python()
    };
    let describe = |python: PathBuf| {
        let version = output(Command::new(&python).arg("--version")).unwrap_or_default();
        format!("{version}, at {}", python.display())
    };
    lines.push(("Python", python.map(describe)));
    let needed = if kernel.is_ok() {
        SPACE_TO_RUN
    } else {
        SPACE_TO_BUILD
    };
    lines.push((
        "Disk",
        space(home, needed).map(|free| format!("{free:.1} GB free")),
    ));
    let state = match kernel {
        Ok(_) if cfg!(unix) && !home.private_sockets_stamp().exists() => Ok(format!(
            "ready. Its evcxr listens on loopback ports; if others log in to this computer, \
             delete {} and run `ssr setup`",
            home.evcxr_root().display()
        )),
        Ok(_) => Ok("ready".into()),
        Err(_) if Library::current(home).is_none() => {
            Ok("not set up yet; `ssr lab` will do it".into())
        }
        Err(error) => Err(error.to_string().replace('\n', " ")),
    };
    lines.push(("Kernel", state));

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
