//! The one Rust that builds the library and every cell.

use crate::system::embedded;
use crate::system::home::Home;
use crate::system::programs::output;
use serde::{Deserialize, Serialize};
use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Values that some variables must have for Cargo. `None` removes one.
pub type Variables = [(&'static str, Option<String>)];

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
        Self::at(&Self::compiler_of(home)?)
    }

    /// The compiler that `find` tries.
    pub fn compiler_of(home: &Home) -> Option<PathBuf> {
        if home.is_bundle() {
            return Some(program(&home.join("rust"), "rustc"));
        }
        which::which("rustc").ok()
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

    /// Cargo, free of the variables that an enclosing `cargo run` or evcxr has set. Some crates would be built again
    /// because of them.
    pub fn cargo_in(&self, folder: &Path, target: &Path, users: &Variables) -> Command {
        const INHERITED: [&str; 5] = [
            "CARGO_PKG_",
            "CARGO_MANIFEST_",
            "OUT_DIR",
            "EVCXR_",
            "CARGO_BUILD_BUILD_DIR",
        ];
        let mut cargo = Command::new(&self.cargo);
        for (name, _) in std::env::vars_os() {
            if INHERITED
                .iter()
                .any(|start| name.to_string_lossy().starts_with(start))
            {
                cargo.env_remove(name);
            }
        }
        for (name, value) in users {
            match value {
                Some(value) => cargo.env(name, value),
                None => cargo.env_remove(name),
            };
        }
        cargo
            .current_dir(folder)
            .env("RUSTC", &self.rustc)
            .env("CARGO_TARGET_DIR", target);
        cargo
    }

    /// Rust's own linker. A Rust from a system's packages may lack it.
    pub fn lld(&self) -> PathBuf {
        program(
            &self.sysroot.join("lib/rustlib").join(self.host()),
            "rust-lld",
        )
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
