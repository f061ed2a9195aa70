//! Whether all that a kernel needs is in place, and what to do if it is not.

use super::library::Library;
use crate::rust::Rust;
use crate::system::home::{BUNDLE_MANIFEST, Home};
use crate::system::{Result, disk, programs};
use std::collections::BTreeMap;
use std::process::Command;

/// The oldest Rust, as 1.x, that builds evcxr, and the oldest that builds the library. The second serves under Wine.
const OLDEST_FOR_EVCXR: u32 = 95;
const OLDEST_FOR_LIBRARY: u32 = 89;

/// The library for a new kernel. It fails, saying what to run, if anything has to be built first.
pub fn ready_kernel(home: &Home) -> Result<Library> {
    let cure = format!(
        "In a terminal, run `ssr lab` or `ssr setup`, then run this cell again. If ssr is not on \
         your PATH, it is at {}",
        home.launcher().display()
    );
    let Some(library) = Library::current(home).filter(|_| home.evcxr().is_file()) else {
        if home.is_bundle() {
            check_bundle(home)?;
            usable_rust(home)?;
        }
        return Err(format!("the kernel's set-up has not finished.\n{cure}").into());
    };
    let title = |version: &str| version.lines().next().unwrap_or_default().to_owned();
    let before = &library.rust.version;
    let change = match programs::output(Command::new(&library.rust.rustc).arg("-vV")) {
        Some(now) if now == *before => return Ok(library),
        Some(now) => format!("Rust has changed from {} to {}", title(before), title(&now)),
        None => format!("{} can no longer be found", title(before)),
    };
    Err(
        format!("{change}, so the kernel must be built again, which takes a few minutes.\n{cure}")
            .into(),
    )
}

/// The Rust of this home, if it is recent enough.
pub fn usable_rust(home: &Home) -> std::result::Result<Rust, String> {
    if let Some(compiler) = Rust::compiler_of(home).filter(|file| file.exists()) {
        let started = Command::new(&compiler).arg("--version").output();
        started.map_err(programs::not_started(&compiler))?;
    }
    let rust = Rust::find(home).ok_or(if home.is_bundle() {
        "the bundle's Rust does not start on this computer: ask for a bundle that was made on this \
         version of your system"
    } else {
        "Rust is missing: cargo and rustc must be on the PATH. Install it from https://rustup.rs, \
         and open a new terminal"
    })?;
    let release = rust.release();
    let minor = release
        .split('.')
        .nth(1)
        .and_then(|minor| minor.parse().ok());
    let oldest = if home.evcxr().is_file() {
        OLDEST_FOR_LIBRARY
    } else {
        OLDEST_FOR_EVCXR
    };
    if minor.is_some_and(|minor: u32| minor < oldest) {
        return Err(format!(
            "the kernel needs Rust 1.{oldest} or later, not {release}: run `rustup update`"
        ));
    }
    Ok(rust)
}

#[derive(serde::Deserialize)]
struct Manifest {
    /// The size of each file, by its path within the bundle.
    files: BTreeMap<String, u64>,
}

/// The number of a bundle's files, if all are there and whole. The archive's own checksum guards their contents.
pub fn check_bundle(home: &Home) -> std::result::Result<usize, String> {
    let damaged = |what: String| {
        format!(
            "this bundle is damaged: {what}. Delete {}, download the archive again, and unpack \
             all of it",
            home.root().display()
        )
    };
    let manifest: Manifest = disk::read_json(&home.join(BUNDLE_MANIFEST))
        .map_err(|_| damaged("its list of files cannot be read".into()))?;
    for (name, &size) in &manifest.files {
        match home.join(name).metadata() {
            Ok(found) if found.len() == size => {}
            Ok(found) => {
                return Err(damaged(format!(
                    "{name} has {} bytes, not {size}",
                    found.len()
                )));
            }
            Err(_) => return Err(damaged(format!("{name} is missing"))),
        }
    }
    Ok(manifest.files.len())
}
