//! What Jupyter starts: it locks a warm build folder that no other kernel is using, and runs evcxr in it.

use crate::home::Home;
use crate::install::{output, rustc};
use crate::{Result, disk};
use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

const MOST_KERNELS: usize = 200;

fn free_folder(home: &Home) -> Result<(PathBuf, File)> {
    for number in 0..MOST_KERNELS {
        if let Some(lock) = disk::try_lock(&home.join(&format!("kernels/{number}.lock")))? {
            return Ok((home.join(&format!("kernels/{number}")), lock));
        }
    }
    Err(format!("{MOST_KERNELS} kernels are running, which is the limit: shut some down").into())
}

/// Compiled libraries are linked, not copied. The compiler replaces such files, and never edits them.
fn clone(from: &Path, to: &Path) -> io::Result<()> {
    if from.is_dir() {
        fs::create_dir(to)?;
        return from.read_dir()?.try_for_each(|entry| {
            let name = entry?.file_name();
            clone(&from.join(&name), &to.join(&name))
        });
    }
    let compiled = from
        .extension()
        .is_some_and(|extension| extension == "rlib" || extension == "rmeta");
    if compiled && fs::hard_link(from, to).is_ok() {
        Ok(())
    } else {
        disk::copy(from, to)
    }
}

/// Makes the folder a copy of the template, unless it is one already.
fn warm(home: &Home, folder: &Path) -> Result<()> {
    let template = home.template();
    let version = || {
        ["built", "built-polars"]
            .map(|name| fs::read(template.join(name)).unwrap_or_default())
            .concat()
    };
    if version().is_empty() || !home.evcxr().is_file() {
        return Err("the kernel is not set up: run `ssr setup`".into());
    }
    if !disk::holds(&folder.join("copied"), version()) {
        let _lock = home.lock()?;
        disk::remove_folder(folder)?;
        clone(&template, folder).map_err(disk::failed("fill", folder))?;
        disk::write(&folder.join("copied"), version())?;
    }
    Ok(())
}

/// Deletes the compiled cells of earlier runs, which take megabytes each.
fn sweep(folder: &Path, depth: usize) {
    for path in folder
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
    {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if name.trim_start_matches("lib").starts_with("code_") {
            drop(fs::remove_file(&path));
        } else if depth > 0 && path.is_dir() {
            sweep(&path, depth - 1);
        }
    }
}

/// The variable and value with which compiled cells find Rust's standard library.
/// The relative path that evcxr builds into them holds only in some folders.
fn library_path() -> Option<(&'static str, OsString)> {
    let variable = match std::env::consts::OS {
        "windows" => "PATH",
        "macos" => "DYLD_FALLBACK_LIBRARY_PATH",
        _ => "LD_LIBRARY_PATH",
    };
    let standard = output(Command::new(rustc()).args(["--print", "target-libdir"]))?;
    let before = std::env::var_os(variable).unwrap_or_default();
    let others = std::env::split_paths(&before).filter(|folder| !folder.as_os_str().is_empty());
    Some((
        variable,
        std::env::join_paths(others.chain([standard.into()])).ok()?,
    ))
}

pub fn start(home: &Home, connection_file: &Path) -> Result<ExitCode> {
    let (folder, lock) = free_folder(home)?;
    warm(home, &folder)?;
    sweep(&folder.join("cells/target"), 3);
    let mut evcxr = Command::new(home.evcxr());
    evcxr
        .arg("--control_file")
        .arg(connection_file)
        .env("EVCXR_TMPDIR", folder.join("cells"));
    // evcxr would read the user's start-up files, and rewrite any kernel spec called `rust` that it finds.
    evcxr
        .env("EVCXR_CONFIG_DIR", &folder)
        .env("JUPYTER_PATH", &folder);
    // A backtrace of the kernel's own code would bury a student's error message.
    evcxr.envs(library_path()).env("RUST_BACKTRACE", "0");
    // evcxr replaces these flags when it compiles, so only its type analysis sees them. See the library's manifests.
    evcxr
        .env("RUSTFLAGS", "--cfg ssr_types_only")
        .env_remove("CARGO_ENCODED_RUSTFLAGS");
    // As evcxr's input, the lock lasts as long as evcxr does, even if this process is killed.
    let status = evcxr
        .stdin(lock)
        .stdout(Stdio::null())
        .status()
        .map_err(disk::failed("start", &home.evcxr()))?;
    Ok(if status.success() {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}
