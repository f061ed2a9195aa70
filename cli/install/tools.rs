//! The programs that must be on the machine already, and running them.

use crate::Result;
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// The oldest Rust, as 1.x, that builds the kernel.
const OLDEST_RUST: u32 = 95;
/// The oldest Python, as 3.x, that runs JupyterLab.
const OLDEST_PYTHON: u32 = 11;

/// What a program prints, if it starts and succeeds.
pub fn output(command: &mut Command) -> Option<String> {
    let output = command
        .stdin(Stdio::null())
        .output()
        .ok()
        .filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().into())
}

/// Runs a program with all its output on standard error.
pub fn run(command: &mut Command, cure: &str) -> Result<()> {
    let name = command.get_program().to_owned();
    let status = command
        .stdin(Stdio::null())
        .stdout(std::io::stderr())
        .status();
    match status.map_err(|error| format!("cannot start {name:?}: {error}. {cure}"))? {
        status if status.success() => Ok(()),
        status => {
            Err(format!("{name:?} failed ({status}); its own message is above. {cure}").into())
        }
    }
}

pub fn find(name: &str) -> Option<PathBuf> {
    let file = format!("{name}{}", std::env::consts::EXE_SUFFIX);
    std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
        .map(|folder| folder.join(&file))
        .find(|path| path.is_file())
}

pub fn on_path(name: &str) -> bool {
    find(name).is_some()
}

/// The compiler, as evcxr finds it. An editor may start the kernel without Rust on its PATH.
pub fn rustc() -> PathBuf {
    let usual = || {
        std::env::home_dir()
            .unwrap_or_default()
            .join(".cargo/bin/rustc")
    };
    let chosen = output(Command::new("rustup").args(["which", "rustc"])).map(PathBuf::from);
    chosen.or_else(|| find("rustc")).unwrap_or_else(usual)
}

#[derive(Clone)]
pub struct Rust {
    /// All that `rustc -vV` says.
    pub version: String,
    pub host: String,
}

pub fn rust() -> Result<Rust> {
    let version = output(Command::new("rustc").arg("-vV")).filter(|_| on_path("cargo"));
    let version = version.ok_or(
        "Rust is missing: cargo and rustc must be on the PATH. Install it from https://rustup.rs",
    )?;
    let field = |name: &str| {
        version
            .lines()
            .find_map(|line| line.strip_prefix(name))
            .unwrap_or_default()
            .to_owned()
    };
    let (release, host) = (field("release: "), field("host: "));
    if release
        .split('.')
        .nth(1)
        .and_then(|minor| minor.parse().ok())
        .is_some_and(|minor: u32| minor < OLDEST_RUST)
    {
        return Err(format!(
            "the kernel needs Rust 1.{OLDEST_RUST} or later, not {release}: run `rustup update`"
        )
        .into());
    }
    if cfg!(unix) && !on_path("cc") {
        let cure =
            "on Debian or Ubuntu install build-essential; on macOS run `xcode-select --install`";
        return Err(
            format!("a C compiler, cc, is missing, and Rust needs it to link: {cure}").into(),
        );
    }
    Ok(Rust { version, host })
}

/// A Python that can make a virtual environment for JupyterLab.
pub fn python() -> Result<PathBuf> {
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
    let candidates =
        crate::home::variable("SSR_PYTHON").map_or(usual.into(), |chosen| vec![chosen]);
    let passes =
        |python: &PathBuf, code: &str| output(Command::new(python).args(["-c", code])).is_some();
    let recent = format!("import sys; sys.exit(sys.version_info < (3, {OLDEST_PYTHON}))");
    let python = candidates.into_iter().find(|python| passes(python, &recent)).ok_or_else(|| {
        format!(
            "Python 3.{OLDEST_PYTHON} or later is missing: install it from https://www.python.org, \
             or set SSR_PYTHON to its path"
        )
    })?;
    if !passes(&python, "import venv, ensurepip") {
        return Err(
            "Python's venv module is missing: on Debian or Ubuntu, install python3-venv".into(),
        );
    }
    Ok(python)
}
