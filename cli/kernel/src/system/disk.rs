//! File operations whose errors name the file.

use crate::system::Result;
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

pub fn failed(action: &str, path: &Path) -> impl Fn(io::Error) -> String + use<> {
    let what = format!("cannot {action} {path:?}");
    move |error| format!("{what}: {error}. Check the path, its permissions and the free space")
}

pub fn make_folder(folder: &Path) -> Result<()> {
    Ok(fs::create_dir_all(folder).map_err(failed("create", folder))?)
}

pub fn remove_folder(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder).map_err(failed("remove", folder))?;
    }
    Ok(())
}

/// Puts a file in place all at once, by filling a draft beside it.
pub fn replace(path: &Path, fill: impl FnOnce(&Path) -> io::Result<()>) -> Result<()> {
    path.parent().map_or(Ok(()), make_folder)?;
    let draft = path.with_file_name(format!(".ssr-{}.tmp", std::process::id()));
    let outcome = fill(&draft).and_then(|()| fs::rename(&draft, path));
    Ok(outcome
        .inspect_err(|_| drop(fs::remove_file(&draft)))
        .map_err(failed("write", path))?)
}

/// Leaves a file alone if it has these contents already, since Cargo goes by its date.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    if holds(path, &contents) {
        Ok(())
    } else {
        replace(path, |draft| fs::write(draft, contents))
    }
}

pub fn write_json(path: &Path, value: &impl serde::Serialize) -> Result<()> {
    write(path, serde_json::to_vec(value)?)
}

pub fn read_json<T: serde::de::DeserializeOwned>(path: &Path) -> Result<T> {
    let text = fs::read(path).map_err(failed("read", path))?;
    Ok(serde_json::from_slice(&text).map_err(|error| format!("{path:?} is damaged: {error}"))?)
}

/// What a folder holds, or nothing if it cannot be read.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    entries.map(|entry| entry.path()).collect()
}

pub fn name_of(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into()
}

pub fn holds(path: &Path, contents: impl AsRef<[u8]>) -> bool {
    fs::read(path).is_ok_and(|found| found == contents.as_ref())
}

/// Copies a program with its date. The copy can be replaced later, even if the original is read-only.
pub fn copy_program(from: &Path, to: &Path) -> io::Result<()> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o755);
    let mut copy = options.write(true).create(true).truncate(true).open(to)?;
    io::copy(&mut File::open(from)?, &mut copy)?;
    copy.set_modified(from.metadata()?.modified()?)
}

/// Gives a file a second name, in the cheapest way that the system allows.
pub fn link(from: &Path, to: &Path) -> Result<()> {
    let linked = fs::hard_link(from, to);
    #[cfg(unix)]
    let linked = linked.or_else(|_| std::os::unix::fs::symlink(from, to));
    let outcome = linked.or_else(|_| fs::copy(from, to).map(drop));
    Ok(outcome.map_err(failed("write", to))?)
}

fn lock_file(path: &Path) -> Result<File> {
    path.parent().map_or(Ok(()), make_folder)?;
    Ok(File::options()
        .create(true)
        .truncate(false)
        .read(true)
        .write(true)
        .open(path)
        .map_err(failed("open", path))?)
}

/// A lock that lasts until the file is closed or the process ends; `None` if another holds it.
pub fn try_lock(path: &Path) -> Result<Option<File>> {
    let file = lock_file(path)?;
    match file.try_lock() {
        Ok(()) => Ok(Some(file)),
        Err(TryLockError::WouldBlock) => Ok(None),
        Err(TryLockError::Error(error)) => Err(failed("lock", path)(error).into()),
    }
}

/// Waits for a lock, and prints any message given if that takes more than a moment.
pub fn lock(path: &Path, waiting: Option<&str>) -> Result<File> {
    for _ in 0..20 {
        if let Some(file) = try_lock(path)? {
            return Ok(file);
        }
        std::thread::sleep(std::time::Duration::from_millis(100));
    }
    if let Some(waiting) = waiting {
        eprintln!("{waiting}");
    }
    let file = lock_file(path)?;
    file.lock().map_err(failed("lock", path))?;
    Ok(file)
}
