//! A warm build folder that no other kernel is using.
//!
//! Each kernel locks a numbered slot, which keeps a copy of the template from one run to the next.
//! evcxr cannot load a cell from a path with a space, and Cargo sees through links. So where the
//! slot's path has one, as on macOS, the copy is made in a private temporary folder instead.

use crate::home::Home;
use crate::{Result, disk, install};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

const MOST_KERNELS: usize = 200;
const SCRATCH_PREFIX: &str = "ssr-kernel-";

pub struct BuildFolder {
    /// The workspace, of which evcxr writes the member `cells`.
    pub path: PathBuf,
    /// The temporary folder that holds it, if it is not in its slot.
    pub scratch: Option<PathBuf>,
    /// Which build of the library it was copied from.
    pub version: Vec<u8>,
    pub lock: File,
}

impl BuildFolder {
    /// The caller holds the set-up's lock, so that the template does not change meanwhile.
    pub fn claim(home: &Home) -> Result<Self> {
        install::check_kernel(home)?;
        let (slot, lock) = free_slot(home)?;
        let version = install::library_version(home);
        let record = slot.with_extension("scratch");
        remove_leftover(&record)?;

        let scratch = if suits_evcxr(&home.join("kernels")) {
            None
        } else {
            Some(scratch_folder()?)
        };
        if let Some(scratch) = &scratch {
            disk::write(&record, scratch.to_string_lossy().as_bytes())?;
        }
        let path = scratch
            .as_ref()
            .map_or(slot, |scratch| scratch.join("build"));
        if !disk::holds(&path.join("copied"), &version) {
            disk::remove_folder(&path)?;
            clone(&home.template(), &path).map_err(disk::failed("fill", &path))?;
            disk::write(&path.join("copied"), &version)?;
        }
        sweep(&path.join("cells/target"), 3);
        Ok(Self {
            path,
            scratch,
            version,
            lock,
        })
    }
}

fn free_slot(home: &Home) -> Result<(PathBuf, File)> {
    for number in 0..MOST_KERNELS {
        if let Some(lock) = disk::try_lock(&home.join(&format!("kernels/{number}.lock")))? {
            return Ok((home.join(&format!("kernels/{number}")), lock));
        }
    }
    Err(format!("{MOST_KERNELS} kernels are running, which is the limit: shut some down").into())
}

fn suits_evcxr(folder: &Path) -> bool {
    let plain = |path: &Path| {
        path.to_str()
            .is_some_and(|text| !text.contains(char::is_whitespace))
    };
    plain(folder) && folder.canonicalize().is_ok_and(|real| plain(&real))
}

/// A new folder, with no space in its path, that only this user can enter.
fn scratch_folder() -> Result<PathBuf> {
    let shared = if cfg!(windows) {
        crate::home::variable("ProgramData")
    } else {
        Some("/tmp".into())
    };
    let mut builder = tempfile::Builder::new();
    builder.prefix(SCRATCH_PREFIX);
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    let places = [std::env::temp_dir()].into_iter().chain(shared);
    let made = places
        .filter(|place| suits_evcxr(place))
        .find_map(|place| builder.tempdir_in(place).ok());
    let cure = "the kernel needs a folder with no space in its path, and no temporary folder will do: \
                set SSR_HOME to such a folder, and run `ssr setup`";
    Ok(made.ok_or(cure)?.keep())
}

/// Removes the temporary folder of an earlier kernel that was killed along with its keeper.
fn remove_leftover(record: &Path) -> Result<()> {
    let Ok(recorded) = fs::read_to_string(record) else {
        return Ok(());
    };
    let leftover = Path::new(&recorded);
    let name = leftover.file_name().unwrap_or_default().to_string_lossy();
    if name.starts_with(SCRATCH_PREFIX) {
        // It is usually gone already.
        drop(fs::remove_dir_all(leftover));
    }
    Ok(fs::remove_file(record).map_err(disk::failed("remove", record))?)
}

/// Compiled libraries are linked, not copied. The compiler replaces such files, and never edits them.
fn clone(from: &Path, to: &Path) -> io::Result<()> {
    if from.is_dir() {
        fs::create_dir(to)?;
        return from.read_dir()?.try_for_each(|entry| {
            let name = entry?.file_name();
            clone(&from.join(&name), &to.join(&name))
        });
    }
    let compiled = from
        .extension()
        .is_some_and(|extension| extension == "rlib" || extension == "rmeta");
    if compiled && fs::hard_link(from, to).is_ok() {
        Ok(())
    } else {
        disk::copy(from, to)
    }
}

/// Deletes the compiled cells of earlier runs, which take megabytes each.
fn sweep(folder: &Path, depth: usize) {
    for path in folder
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
    {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if name.trim_start_matches("lib").starts_with("code_") {
            drop(fs::remove_file(&path));
        } else if depth > 0 && path.is_dir() {
            sweep(&path, depth - 1);
        }
    }
}
