//! The build that made this program, by `cargo run` or by `cargo install`. It has compiled the library that the kernel
//! needs, so that need not be done twice.

use super::cargo::Built;
use crate::linker::choice::Linkers;
use crate::linker::flags::{self, ENCODED_FLAGS};
use crate::rust::Rust;
use crate::system::embedded::{BUILD_FLAGS, BUILT_BY, CHECKOUT};
use crate::system::home::Home;
use crate::system::{disk, embedded};
use std::path::Path;

/// Cargo's target folder for that build, if it was a release build by this Rust, the folder is still there, and the
/// sources have not changed since.
pub fn target_folder(rust: &Rust) -> Option<&'static Path> {
    let is_same =
        |name: &str, contents: &[u8]| disk::holds(&Path::new(CHECKOUT).join(name), contents);
    let output = Path::new(env!("OUT_DIR"));
    let profile = output.ancestors().find(|each| each.ends_with("release"))?;
    let is_unchanged = !cfg!(debug_assertions)
        && output.exists()
        && rust.version == BUILT_BY
        && is_same("Cargo.toml", embedded::OWN_MANIFEST.as_bytes())
        && embedded::LIBRARY
            .iter()
            .all(|(name, contents)| is_same(name, contents));
    profile.parent().filter(|_| is_unchanged)
}

/// Asks Cargo for the same build, which then only lists its crates. If a file of the command has changed, Cargo builds
/// that again, and Windows refuses to replace a running program. The caller then compiles the library itself.
pub(super) fn built(home: &Home, rust: &Rust) -> Option<Built> {
    let mut cargo = rust.cargo_in(Path::new(CHECKOUT), target_folder(rust)?, &[]);
    cargo.env_remove("RUSTC").env(ENCODED_FLAGS, BUILD_FLAGS);
    let linker = Linkers::new(home, rust, &[]).for_crates().ok()?;
    Built::by(cargo.args(["--locked", "--offline"]), linker).ok()
}

/// The flag, if any, with which this program and its library were built for one kind of processor.
pub fn processor_flag() -> Option<String> {
    let mut all = flags::decode(BUILD_FLAGS).into_iter();
    all.find(|flag| flags::ties_to_processor(flag))
}
