//! The library's sources, the notebooks and the Python scripts, as built into the command.

use crate::{Result, disk};
use std::path::Path;

/// Relative paths with their contents.
pub type Files = &'static [(&'static str, &'static [u8])];

include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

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

pub fn unpack(files: Files, folder: &Path) -> Result<()> {
    files
        .iter()
        .try_for_each(|(name, contents)| disk::write(&folder.join(name), contents))
}
