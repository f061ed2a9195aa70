//! Where things are in the folder that holds all that `ssr` installs.
//!
//! A bundle is such a folder too, but it may be shared and read-only. So whatever is written after
//! the set-up goes in the user's own folder, which is the same one unless this is a bundle.

use crate::evcxr;
use crate::system::{Result, disk};
use serde::{Deserialize, Serialize};
use std::env::consts::EXE_SUFFIX;
use std::fs::File;
use std::path::{Path, PathBuf};

/// The file that makes a folder a bundle.
pub const BUNDLE_MANIFEST: &str = "bundle.json";

#[derive(Clone, Serialize, Deserialize)]
pub struct Home {
    root: PathBuf,
    own: PathBuf,
}

pub fn variable(name: &str) -> Option<PathBuf> {
    std::env::var_os(name)
        .filter(|value| !value.is_empty())
        .map(PathBuf::from)
}

/// A path as text for a settings file.
pub fn path_text(path: &Path) -> Result<String> {
    let text = path
        .to_str()
        .ok_or_else(|| format!("{path:?} is not valid Unicode: choose another folder"))?;
    Ok(text.into())
}

/// Where the user's own Jupyter looks for kernels.
pub fn users_jupyter() -> Result<PathBuf> {
    let usual = if cfg!(target_os = "macos") {
        dirs::home_dir().map(|home| home.join("Library/Jupyter"))
    } else {
        dirs::data_dir().map(|data| data.join("jupyter"))
    };
    Ok(variable("JUPYTER_DATA_DIR")
        .or(usual)
        .ok_or("there is no home folder: set JUPYTER_DATA_DIR")?)
}

/// The bundle in whose `bin` this program lies, if it is in one.
fn enclosing_bundle() -> Option<PathBuf> {
    let program = std::env::current_exe().ok()?;
    let root = program.parent()?.parent()?;
    root.join(BUNDLE_MANIFEST).exists().then(|| root.into())
}

impl Home {
    pub fn find() -> Result<Self> {
        let usual = dirs::data_local_dir().map(|data| data.join("ssr"));
        let folder = variable("SSR_HOME")
            .or(usual)
            .ok_or("there is no home folder: set SSR_HOME to a folder that ssr may fill")?;
        let folder = std::path::absolute(&folder).map_err(disk::failed("find", &folder))?;
        Ok(match enclosing_bundle() {
            // The user may have a set-up from source as well.
            Some(root) => Self {
                root,
                own: folder.join("for-bundles"),
            },
            None => Self {
                root: folder.clone(),
                own: folder,
            },
        })
    }

    pub fn is_bundle(&self) -> bool {
        self.root != self.own
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Something that the set-up installs.
    pub fn join(&self, path: &str) -> PathBuf {
        // By its parts, so that a path in a message has this system's separators.
        self.root.join(path).components().collect()
    }

    /// Something that is written as ssr is used.
    pub fn own(&self, path: &str) -> PathBuf {
        self.own.join(path)
    }

    /// Keeps two set-ups, or a set-up and a kernel's start, from running at once.
    pub fn lock_for_set_up(&self) -> Result<File> {
        let waiting = "Waiting for another ssr to finish setting up …";
        disk::lock(&self.own("setup.lock"), Some(waiting))
    }

    /// The same for a kernel, which tells its notebook why it waits, and not the terminal.
    pub fn lock_for_kernel(&self) -> Result<File> {
        disk::lock(&self.own("setup.lock"), None)
    }

    /// The file in which a set-up says what it is doing.
    pub fn setup_status(&self) -> PathBuf {
        self.own("setup-status")
    }

    /// What a set-up that is running is doing now.
    pub fn step_under_way(&self) -> Option<String> {
        let status = std::fs::read_to_string(self.setup_status()).ok()?;
        // A set-up that was killed leaves its file behind, but not its lock.
        let is_locked = matches!(disk::try_lock(&self.own("setup.lock")), Ok(None));
        is_locked.then_some(status)
    }

    /// The copy of `ssr` that the kernel spec starts. It outlives the checkout.
    pub fn launcher(&self) -> PathBuf {
        self.join("bin").join(format!("ssr{EXE_SUFFIX}"))
    }

    pub fn evcxr_root(&self) -> PathBuf {
        self.join(&format!("evcxr-{}", evcxr::VERSION))
    }

    pub fn evcxr(&self) -> PathBuf {
        self.evcxr_root()
            .join(format!("bin/evcxr_jupyter{EXE_SUFFIX}"))
    }

    /// Exists if evcxr was built to listen on socket files, which other users cannot reach as they can ports.
    pub fn private_sockets_stamp(&self) -> PathBuf {
        self.evcxr_root().join("private-sockets")
    }

    pub fn python(&self) -> PathBuf {
        self.join(match (cfg!(windows), self.is_bundle()) {
            (true, true) => "python/python.exe",
            (true, false) => "python/Scripts/python.exe",
            (false, _) => "python/bin/python",
        })
    }
}
