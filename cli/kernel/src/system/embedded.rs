//! Files that are built into the program, among them the library's sources.

use crate::system::{Result, disk};
use std::path::Path;

/// Relative paths with their contents.
pub type Files = &'static [(&'static str, &'static [u8])];

include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

/// The manifest of `ssr` itself. The kernel's library is built with the same profile.
pub const OWN_MANIFEST: &str = include_str!("../../../../Cargo.toml");

/// The FNV-1a hash of some contents. Unlike the standard hasher, it is the same in every release.
pub fn fingerprint<'a>(parts: impl IntoIterator<Item = &'a [u8]>) -> String {
    let step = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3);
    format!(
        "{:016x}",
        parts
            .into_iter()
            .flatten()
            .fold(0xcbf2_9ce4_8422_2325, step)
    )
}

/// A file of the library's sources. It is empty if there is none of that name.
pub fn library_file(path: &str) -> &'static [u8] {
    let found = LIBRARY.iter().find(|(name, _)| *name == path);
    found.map_or(&[], |(_, contents)| contents)
}

/// Makes a folder of ours hold these files and no others.
pub fn unpack(files: Files, folder: &Path) -> Result<()> {
    for (name, contents) in files {
        disk::write(&folder.join(name), contents)?;
    }
    Ok(remove_stale(files, folder, folder).map_err(disk::failed("tidy", folder))?)
}

/// Removes what an earlier release unpacked and this one lacks. A module's old file beside its new
/// folder would stop the build.
fn remove_stale(files: Files, root: &Path, folder: &Path) -> std::io::Result<()> {
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            remove_stale(files, root, &path)?;
        } else if !files.iter().any(|(name, _)| root.join(name) == path) {
            std::fs::remove_file(path)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_upgrade_leaves_no_file_of_the_release_before() -> Result<()> {
        let folder = tempfile::tempdir()?;
        unpack(&[("src/error.rs", b"old")], folder.path())?;
        unpack(&[("src/error/mod.rs", b"new")], folder.path())?;
        assert!(!folder.path().join("src/error.rs").exists());
        assert!(disk::holds(&folder.path().join("src/error/mod.rs"), "new"));
        Ok(())
    }
}
