//! The one Rust that builds the library and every cell.

use crate::system::embedded;
use crate::system::home::Home;
use crate::system::programs::output;
use serde::{Deserialize, Serialize};
use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The source of the shared library that every cell loads.
pub const SHARED_SOURCE: &str = include_str!("shared.rs");
/// Raise it when the layout of the compiled library's folder changes, or the outlines do.
const LAYOUT: &str = "2";

#[derive(Clone, Serialize, Deserialize)]
pub struct Rust {
    pub rustc: PathBuf,
    pub cargo: PathBuf,
    pub sysroot: PathBuf,
    /// All that `rustc -vV` says.
    pub version: String,
}

impl Rust {
    /// The bundle's, or the one on the PATH.
    pub fn find(home: &Home) -> Option<Self> {
        if home.is_bundle() {
            return Self::at(&program(&home.join("rust"), "rustc"));
        }
        Self::at(&which::which("rustc").ok()?)
    }

    /// The Rust behind a compiler, which may be one of rustup's proxies.
    pub fn at(compiler: &Path) -> Option<Self> {
        let sysroot = PathBuf::from(output(Command::new(compiler).args(["--print", "sysroot"]))?);
        let inside = |name| Some(program(&sysroot, name)).filter(|path| path.is_file());
        let rustc = inside("rustc").unwrap_or(compiler.into());
        Some(Self {
            cargo: inside("cargo").or_else(|| which::which("cargo").ok())?,
            version: output(Command::new(&rustc).arg("-vV"))?,
            rustc,
            sysroot,
        })
    }

    fn field(&self, name: &str) -> &str {
        let mut lines = self.version.lines();
        lines.find_map(|line| line.strip_prefix(name)).unwrap_or("")
    }

    pub fn host(&self) -> &str {
        self.field("host: ")
    }

    /// As in "1.95.0".
    pub fn release(&self) -> &str {
        self.field("release: ")
    }

    /// What tells this program's library, built by this Rust, from any other.
    pub fn library_version(&self) -> String {
        let settings = [
            embedded::LIBRARY_FINGERPRINT,
            embedded::OWN_MANIFEST,
            SHARED_SOURCE,
            LAYOUT,
            &self.version,
        ];
        embedded::fingerprint(settings.map(str::as_bytes))
    }

    /// The flag that keeps a library small. On macOS it is left whole, because Rust 1.95 to 1.97 can misalign
    /// its table of strings as they strip it, and macOS 27 then refuses to load it.
    pub fn strip_flag(&self) -> &'static str {
        if self.host().contains("-apple-") {
            "-Cstrip=none"
        } else {
            "-Cstrip=debuginfo"
        }
    }

    /// Where Cargo keeps what this Rust has compiled. An upgrade of ssr reuses it.
    pub fn build_folder(&self, home: &Home) -> PathBuf {
        home.own("builds").join(format!(
            "rust-{}",
            embedded::fingerprint([self.version.as_bytes()])
        ))
    }

    /// The folder of the compiled standard library.
    pub fn standard_library(&self) -> PathBuf {
        self.sysroot
            .join(format!("lib/rustlib/{}/lib", self.host()))
    }

    /// The folder of the standard library's source, if it is installed.
    pub fn standard_source(&self) -> Option<PathBuf> {
        let usual = self.sysroot.join("lib/rustlib/src/rust/library");
        let mut places = [usual]
            .into_iter()
            .chain(crate::system::home::variable("RUST_SRC_PATH"));
        places.find(|folder| folder.join("core").is_dir())
    }
}

fn program(sysroot: &Path, name: &str) -> PathBuf {
    sysroot.join("bin").join(format!("{name}{EXE_SUFFIX}"))
}
