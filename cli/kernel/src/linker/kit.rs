//! The small files that stand in for a system's development kit, so that Rust's own lld can link without one.

use super::flags::Linker;
use crate::rust::Rust;
use crate::system::home::path_text;
use crate::system::{Result, disk, embedded, programs};
use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Kit {
    /// The name and the text of each file that is simply written.
    pub files: Vec<(String, String)>,
    /// Makes the other files from those, in the same folder.
    pub finish: fn(&Rust, &Path) -> Result<()>,
    /// The linker that uses the kit in this folder.
    pub linker: fn(&str) -> Linker,
}

impl Kit {
    /// Its folder below `parent`. The name changes when the files do.
    pub fn folder(&self, parent: &Path) -> PathBuf {
        let files = self.files.iter();
        let texts = files.flat_map(|(name, text)| [name.as_bytes(), text.as_bytes()]);
        parent.join(format!("kit-{}", embedded::fingerprint(texts)))
    }

    /// Writes the kit, unless it is there.
    pub fn prepare(&self, rust: &Rust, parent: &Path) -> Result<Linker> {
        if !rust.lld().is_file() {
            return Err("this Rust has no linker of its own, as one from rustup has".into());
        }
        let folder = self.folder(parent);
        if !folder.exists() {
            disk::make_folder(parent)?;
            let draft = tempfile::tempdir_in(parent).map_err(disk::failed("write in", parent))?;
            for (name, text) in &self.files {
                disk::write(&draft.path().join(name), text)?;
            }
            (self.finish)(rust, draft.path())?;
            // Another kernel may have written it meanwhile.
            if let Err(error) = std::fs::rename(draft.path(), &folder)
                && !folder.exists()
            {
                return Err(disk::failed("write", &folder)(error).into());
            }
        }
        let linker = (self.linker)(&path_text(&folder)?);
        Ok(Linker {
            kit: Some(folder),
            ..linker
        })
    }
}

/// The file in which a kit has the code that starts a program or a library.
pub const START: &str = "start.rs";

/// Compiles that file into an object of this name. The file can tell which it is making, by `cfg(part = "…")`.
pub fn compile_start(rust: &Rust, folder: &Path, part: &str) -> Result<()> {
    let mut rustc = Command::new(&rust.rustc);
    rustc.args([START, "--edition=2024", "--crate-type=lib", "--emit=obj"]);
    rustc.args(["-O", "-Cpanic=abort", "-Ccodegen-units=1"]);
    rustc.args([format!("--cfg=part=\"{part}\""), format!("-o{part}.o")]);
    programs::run(rustc.current_dir(folder), "Run `ssr doctor`")
}
