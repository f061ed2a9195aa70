//! Which linker does which job.

use super::flags::Linker;
use super::kit::Kit;
use super::{linux, macos, system, windows};
use crate::rust::{Rust, Variables};
use crate::system::home::Home;
use crate::system::{Result, disk};
use std::path::PathBuf;

/// The variable by which a user allows only one of the two: `rust` or `system`.
const CHOICE: &str = "SSR_LINKER";

/// The linkers of one Rust on this computer.
pub struct Linkers<'a> {
    rust: &'a Rust,
    users: &'a Variables,
    /// It holds the kit for Rust's own linker, and a record of the system's.
    folder: PathBuf,
}

impl<'a> Linkers<'a> {
    pub fn new(home: &Home, rust: &'a Rust, users: &'a Variables) -> Self {
        Self {
            rust,
            users,
            folder: rust.build_folder(home),
        }
    }

    pub fn for_cells(&self) -> Result<Linker> {
        // The kit is written only once the system has been found to have no linker, which takes a while to learn.
        let has_kit =
            || kit_for(self.rust.host()).is_ok_and(|kit| kit.folder(&self.folder).exists());
        if cfg!(target_os = "linux") || !self.record().exists() && has_kit() {
            self.own().or_else(|_| self.system())
        } else {
            self.for_crates()
        }
    }

    /// If neither works, the error is that of the system's, which has the cure.
    pub fn for_crates(&self) -> Result<Linker> {
        self.system().or_else(|error| self.own().map_err(|_| error))
    }

    /// The one to try when this one has failed.
    pub fn other_than(&self, failed: &Linker) -> Result<Linker> {
        if failed.is_own() {
            return self.system();
        }
        // The system's may have been moved or removed since it was found.
        self.find_system().or_else(|_| self.own())
    }

    fn own(&self) -> Result<Linker> {
        allow("rust")?;
        kit_for(self.rust.host())?.prepare(self.rust, &self.folder)
    }

    fn system(&self) -> Result<Linker> {
        allow("system")?;
        disk::read_json(&self.record()).or_else(|_| self.find_system())
    }

    /// Looks for the system's linker afresh, and keeps the answer.
    pub fn find_system(&self) -> Result<Linker> {
        allow("system")?;
        disk::make_folder(&self.folder)?;
        let linker = system::find(self.rust, self.users, &self.folder)
            .inspect_err(|_| drop(std::fs::remove_file(self.record())))?;
        disk::write_json(&self.record(), &linker)?;
        Ok(linker)
    }

    fn record(&self) -> PathBuf {
        self.folder.join("linker.json")
    }
}

fn allow(linker: &str) -> Result<()> {
    match std::env::var(CHOICE).unwrap_or_default().as_str() {
        chosen if chosen.is_empty() || chosen == linker => Ok(()),
        chosen @ ("rust" | "system") => {
            Err(format!("{CHOICE} allows only the linker \"{chosen}\". Unset it").into())
        }
        other => Err(format!("{CHOICE} must be \"rust\" or \"system\", not {other:?}").into()),
    }
}

/// Rust's windows-gnu toolchain needs no kit, since what it calls the system's linker comes with it.
pub fn kit_for(target: &str) -> Result<Kit> {
    match target {
        _ if target.ends_with("-linux-gnu") => linux::kit(),
        _ if target.ends_with("-apple-darwin") => Ok(macos::kit()),
        "x86_64-pc-windows-msvc" => Ok(windows::kit()),
        _ => Err(format!("ssr cannot use Rust's own linker on {target}").into()),
    }
}
