//! The compiled library: a folder that can be moved, and that needs nothing but the Rust that built it.

use super::cargo::{self, Artifact, Built, Project, SHARED_SOURCE, library_version, named};
use super::origin;
use super::outline;
use crate::linker::flags::Linker;
use crate::rust::Rust;
use crate::system::home::Home;
use crate::system::{Result, disk, embedded, programs};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Names the folder of the library that new kernels use.
const CURRENT: &str = "compiled/current";
const RECORD: &str = "library.json";
/// The folder, within a bundle's library, of the library with polars.
pub const WITH_POLARS: &str = "polars";
/// Each kernel holds a shared lock on this file, so that an upgrade leaves its library alone.
const IN_USE: &str = "in-use";

#[derive(Clone, Serialize, Deserialize)]
pub struct Library {
    pub folder: PathBuf,
    pub rust: Rust,
    /// Their files, and `shared`, are named within the folder.
    pub crates: Vec<Artifact>,
    pub shared: PathBuf,
}

impl Library {
    /// The library of the last set-up that finished.
    pub fn current(home: &Home) -> Option<Self> {
        let version = std::fs::read_to_string(home.join(CURRENT)).ok()?;
        let folder = home.join("compiled").join(version);
        let mut library: Self = disk::read_json(&folder.join(RECORD)).ok()?;
        library.folder = folder;
        if home.is_bundle() {
            library.rust = Rust::find(home)?;
        }
        Some(library)
    }

    /// The same library with polars, if a bundle has brought it.
    pub fn with_polars(&self) -> Option<Self> {
        let folder = self.folder.join(WITH_POLARS);
        let recorded = disk::read_json(&folder.join(RECORD)).ok()?;
        Some(Self {
            folder,
            rust: self.rust.clone(),
            ..recorded
        })
    }

    pub fn is_up_to_date(home: &Home, rust: &Rust) -> bool {
        Self::current(home).is_some_and(|library| {
            library.version() == library_version(rust) && library.rust.rustc.is_file()
        })
    }

    pub fn version(&self) -> String {
        disk::name_of(&self.folder)
    }

    pub fn outlines(&self) -> PathBuf {
        self.folder.join("outlines")
    }

    /// The file, if there is one, that describes further crates for the type analysis, as `cargo metadata` would.
    /// Its paths are within the library's folder.
    pub fn added_crates(&self) -> PathBuf {
        self.folder.join("added.json")
    }

    /// Keeps the folder from being cleared away, until the file is closed.
    pub fn hold(&self) -> Result<File> {
        let path = self.folder.join(IN_USE);
        let file = File::open(&path).map_err(disk::failed("open", &path))?;
        // A shared folder may have no locks. Nobody upgrades a bundle in place.
        drop(file.try_lock_shared());
        Ok(file)
    }

    /// Whether a kernel is running on the library in this folder.
    pub fn is_held(folder: &Path) -> bool {
        matches!(disk::try_lock(&folder.join(IN_USE)), Ok(None))
    }

    pub fn build(home: &Home, rust: &Rust) -> Result<()> {
        embedded::unpack(embedded::LIBRARY, &home.join("library"))?;
        let built = match origin::built(home, rust) {
            Some(built) => built,
            None => {
                let library = cargo::our_crate(home, "ssr-notebook", &[])?;
                let dependencies = [("ssr-notebook".into(), library)].into_iter().collect();
                Project::new(home, rust, &[], &dependencies)?.build()?
            }
        };
        let version = library_version(rust);
        let folder = home.join("compiled").join(&version);
        Self::assemble(rust, built, &folder)?;
        disk::write(&folder.join(IN_USE), "")?;
        disk::write(&home.join(CURRENT), version)
    }

    /// Fills a folder with all that cells need of what Cargo has built.
    pub(super) fn assemble(rust: &Rust, built: Built, folder: &Path) -> Result<Self> {
        let copy_in = |file: &Path| {
            let copy = folder.join(disk::name_of(file));
            disk::replace(&copy, |draft| std::fs::copy(file, draft).map(drop))
        };
        let mut crates = needed_by_library(built.artifacts)?;
        for each in &mut crates {
            copy_in(&each.file)?;
            (each.file, each.metadata) = (disk::name_of(&each.file).into(), None);
        }
        // On Windows each cell links the crates itself, so it needs the import libraries that some of them bring.
        for native in built.native_folders.iter().filter(|_| cfg!(windows)) {
            let files = disk::entries(Path::new(native.trim_start_matches("native=")));
            let mut libraries = files
                .iter()
                .filter(|file| disk::name_of(file).ends_with(".lib"));
            libraries.try_for_each(|file| copy_in(file))?;
        }
        let notebook = folder.join(&named(&crates, "ssr_notebook")?.file);
        let mut search = search_path(folder);
        search.extend(built.native_folders);
        let shared = link_shared(rust, &built.linker, &notebook, true, &search, folder)?;
        let library = Self {
            folder: folder.into(),
            rust: rust.clone(),
            crates,
            shared: disk::name_of(&shared).into(),
        };
        outline::write_all(rust, &library.crates, &library.outlines())?;
        disk::write_json(&folder.join(RECORD), &library)?;
        Ok(library)
    }
}

/// Leaves out the crates that only the command or the build needs. Cargo compiles some twice, so a name does not tell.
/// But a crate's metadata lists the hash in the file name of every crate below it.
fn needed_by_library(mut artifacts: Vec<Artifact>) -> Result<Vec<Artifact>> {
    let notebook = named(&artifacts, "ssr_notebook")?;
    let top = notebook.file.clone();
    // The compiled crate has its metadata in it too, but is several times as large.
    let metadata = notebook.metadata.clone().unwrap_or(top.clone());
    let metadata = std::fs::read(&metadata).map_err(disk::failed("read", &metadata))?;
    let hashes: Vec<&[u8]> = metadata.split(|&byte| byte == b'-').collect();
    artifacts.retain(|each| {
        let stem = each.file.file_stem().unwrap_or_default().to_string_lossy();
        let hash = stem.rsplit('-').next().unwrap_or_default().as_bytes();
        each.file == top || hashes.iter().any(|text| text.starts_with(hash))
    });
    Ok(artifacts)
}

/// The one folder in which rustc finds the library's crates and what they link, as its `-L` takes it.
pub fn search_path(folder: &Path) -> BTreeSet<String> {
    ["dependency", "native"]
        .map(|kind| format!("{kind}={}", folder.display()))
        .into()
}

/// Makes the shared library for this build of ssr-notebook in a folder, unless it is there, and gives its file.
/// The crates below it are sought in the `search` folders. It `is_ours` unless the user has chosen another copy.
pub fn link_shared(
    rust: &Rust,
    linker: &Linker,
    notebook: &Path,
    is_ours: bool,
    search: &BTreeSet<String>,
    folder: &Path,
) -> Result<PathBuf> {
    // A process loads one file of each name, so each build needs its own.
    let modified = notebook.metadata().and_then(|found| found.modified());
    let identity = format!(
        "{notebook:?} {:?}",
        modified.map_err(disk::failed("read", notebook))?
    );
    let name = format!(
        "ssr_shared_{}",
        embedded::fingerprint([identity.as_bytes()])
    );
    // A Windows library can export only 65,535 names, so there each cell links what it uses.
    let (kind, file) = if cfg!(windows) {
        ("rlib", format!("lib{name}.rlib"))
    } else {
        ("dylib", format!("{DLL_PREFIX}{name}{DLL_SUFFIX}"))
    };
    if !folder.join(&file).exists() {
        let draft = tempfile::tempdir_in(folder).map_err(disk::failed("write", folder))?;
        disk::write(&draft.path().join("shared.rs"), SHARED_SOURCE)?;
        let mut rustc = Command::new(&rust.rustc);
        rustc.current_dir(draft.path());
        rustc.args([
            "shared.rs",
            "--edition=2024",
            "--crate-name",
            &name,
            "--crate-type",
            kind,
        ]);
        rustc.args([
            "-Copt-level=0",
            "-Cprefer-dynamic",
            rust.strip_flag(),
            "-o",
            &file,
        ]);
        rustc
            .arg("--extern")
            .arg(format!("ssr_notebook={}", notebook.display()));
        rustc.args(search.iter().flat_map(|each| ["-L", each]));
        rustc.args(is_ours.then_some("--cfg=our_library"));
        linker.give_to_rustc(&mut rustc);
        programs::run(&mut rustc, "Run `ssr doctor`, which checks the linker")?;
        disk::replace(&folder.join(&file), |to| {
            std::fs::rename(draft.path().join(&file), to)
        })?;
    }
    Ok(folder.join(file))
}
