//! The compiled library: a folder that can be moved, and that needs nothing but the Rust that built it.

use super::cargo::{self, Artifact, Built, Project, named};
use super::outline;
use super::rust::{Rust, SHARED_SOURCE};
use crate::system::embedded::CHECKOUT;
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

    pub fn is_up_to_date(home: &Home, rust: &Rust) -> bool {
        Self::current(home).is_some_and(|library| {
            library.version() == rust.library_version() && library.rust.rustc.is_file()
        })
    }

    pub fn version(&self) -> String {
        disk::name_of(&self.folder)
    }

    pub fn outlines(&self) -> PathBuf {
        self.folder.join("outlines")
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

    /// Whether `build` will find the library compiled already.
    pub fn is_compiled_already() -> bool {
        own_target().is_some()
    }

    pub fn build(home: &Home, rust: &Rust) -> Result<()> {
        embedded::unpack(embedded::LIBRARY, &home.join("library"))?;
        // Cargo only lists what it has built, unless a file of the command has changed. Windows then refuses to relink it.
        let as_built = |target: PathBuf| {
            let mut cargo = cargo::command(rust, Path::new(CHECKOUT), &target);
            Built::by(cargo.env_remove("RUSTC").args(["--locked", "--offline"])).ok()
        };
        let built = match own_target().and_then(as_built) {
            Some(built) => built,
            None => {
                let library = cargo::our_crate(home, "ssr-notebook", &[])?;
                let dependencies = [("ssr-notebook".into(), library)].into_iter().collect();
                Project::new(home, rust, &dependencies)?.build()?
            }
        };

        let version = rust.library_version();
        let folder = home.join("compiled").join(&version);
        let mut crates = needed_by_library(built.artifacts)?;
        for each in &mut crates {
            let name = disk::name_of(&each.file);
            disk::replace(&folder.join(&name), |draft| {
                std::fs::copy(&each.file, draft).map(drop)
            })?;
            each.file = name.into();
        }
        let notebook = folder.join(&named(&crates, "ssr_notebook")?.file);
        let shared = link_shared(rust, &notebook, &search_path(&folder), &folder)?;
        let library = Self {
            folder,
            rust: rust.clone(),
            crates,
            shared: disk::name_of(&shared).into(),
        };
        outline::write_all(rust, &library.crates, &library.outlines())?;
        disk::write(&library.folder.join(IN_USE), "")?;
        disk::write_json(&library.folder.join(RECORD), &library)?;
        disk::write(&home.join(CURRENT), version)
    }
}

/// The build folder that this program runs from, if it is a release build of a checkout that has not changed since.
/// The library that it contains is then the one that the kernel needs.
fn own_target() -> Option<PathBuf> {
    let program = std::env::current_exe().ok()?;
    let profile = program.parent()?;
    let is_same =
        |name: &str, contents: &[u8]| disk::holds(&Path::new(CHECKOUT).join(name), contents);
    let is_unchanged = Path::new(env!("OUT_DIR")).starts_with(profile)
        && profile.ends_with("release")
        && profile.with_file_name("CACHEDIR.TAG").exists()
        && is_same("Cargo.toml", embedded::OWN_MANIFEST.as_bytes())
        && embedded::LIBRARY
            .iter()
            .all(|(name, contents)| is_same(name, contents));
    profile
        .parent()
        .filter(|_| is_unchanged)
        .map(Path::to_owned)
}

/// Leaves out the crates that only the command or the build needs. Cargo compiles some twice, so a name does not tell.
/// But a crate's metadata lists the hash in the file name of every crate below it.
fn needed_by_library(mut artifacts: Vec<Artifact>) -> Result<Vec<Artifact>> {
    let top = named(&artifacts, "ssr_notebook")?.file.clone();
    let metadata = top.with_extension("rmeta");
    let metadata = std::fs::read(&metadata).map_err(disk::failed("read", &metadata))?;
    let hashes: Vec<&[u8]> = metadata.split(|&byte| byte == b'-').collect();
    artifacts.retain(|each| {
        let stem = each.file.file_stem().unwrap_or_default().to_string_lossy();
        let hash = stem.rsplit('-').next().unwrap_or_default().as_bytes();
        each.file == top || hashes.iter().any(|text| text.starts_with(hash))
    });
    Ok(artifacts)
}

/// The one folder in which rustc finds the library's crates, as its `-L` takes it.
pub fn search_path(folder: &Path) -> BTreeSet<String> {
    [format!("dependency={}", folder.display())].into()
}

/// Makes the shared library for this build of ssr-notebook in a folder, unless it is there, and gives its file.
/// The crates below it are sought in the `search` folders.
pub fn link_shared(
    rust: &Rust,
    notebook: &Path,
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
            "-Copt-level=2",
            "-Cprefer-dynamic",
            rust.strip_flag(),
            "-o",
            &file,
        ]);
        rustc
            .arg("--extern")
            .arg(format!("ssr_notebook={}", notebook.display()));
        rustc.args(search.iter().flat_map(|each| ["-L", each]));
        programs::run(&mut rustc, "Run `ssr doctor`, which checks the linker")?;
        disk::replace(&folder.join(&file), |to| {
            std::fs::rename(draft.path().join(&file), to)
        })?;
    }
    Ok(folder.join(file))
}
