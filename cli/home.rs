//! Where things are in the one folder that holds all that `ssr` installs.

use crate::{Result, disk};
use std::env::consts::EXE_SUFFIX;
use std::fs::File;
use std::path::{Path, PathBuf};

/// The kernel's version. `install::library` repeats the flags that this version gives to Cargo.
pub const EVCXR_VERSION: &str = "0.22.0";

#[derive(Clone)]
pub struct Home(PathBuf);

pub fn variable(name: &str) -> Option<PathBuf> {
    std::env::var_os(name)
        .filter(|value| !value.is_empty())
        .map(PathBuf::from)
}

/// A path in the home, as text for a settings file.
pub fn path_text(path: &Path) -> Result<String> {
    let text = path
        .to_str()
        .ok_or_else(|| format!("{path:?} is not valid Unicode: choose another SSR_HOME"))?;
    Ok(text.into())
}

/// The folder for a user's application data, on systems other than Windows.
fn data_folder(on_macos: &str) -> Option<PathBuf> {
    if cfg!(target_os = "macos") {
        return Some(std::env::home_dir()?.join(on_macos));
    }
    variable("XDG_DATA_HOME").or_else(|| Some(std::env::home_dir()?.join(".local/share")))
}

/// Where the user's own Jupyter looks for kernels.
pub fn users_jupyter() -> Result<PathBuf> {
    let base = if cfg!(windows) {
        variable("APPDATA")
    } else {
        data_folder("Library")
    };
    let usual = base.map(|base| {
        base.join(if cfg!(target_os = "macos") {
            "Jupyter"
        } else {
            "jupyter"
        })
    });
    Ok(variable("JUPYTER_DATA_DIR")
        .or(usual)
        .ok_or("there is no home folder: set JUPYTER_DATA_DIR")?)
}

impl Home {
    pub fn find() -> Result<Self> {
        let base = if cfg!(windows) {
            variable("LOCALAPPDATA")
        } else {
            data_folder("Library/Application Support")
        };
        let folder = variable("SSR_HOME").or(base.map(|base| base.join("ssr")));
        let folder =
            folder.ok_or("there is no home folder: set SSR_HOME to a folder that ssr may fill")?;
        Ok(Self(
            std::path::absolute(&folder).map_err(disk::failed("find", &folder))?,
        ))
    }

    pub fn root(&self) -> &Path {
        &self.0
    }

    pub fn join(&self, path: &str) -> PathBuf {
        self.0.join(path)
    }

    /// Keeps two set-ups, or a set-up and the copying of its results, from running at once.
    pub fn lock(&self) -> Result<File> {
        disk::lock(
            &self.join("setup.lock"),
            "Waiting for another ssr to finish setting up …",
        )
    }

    pub fn is_locked(&self) -> bool {
        matches!(disk::try_lock(&self.join("setup.lock")), Ok(None))
    }

    /// The copy of `ssr` that the kernel spec starts. It outlives the checkout.
    pub fn launcher(&self) -> PathBuf {
        self.join(&format!("bin/ssr{EXE_SUFFIX}"))
    }

    pub fn evcxr_root(&self) -> PathBuf {
        self.join(&format!("evcxr-{EVCXR_VERSION}"))
    }

    pub fn evcxr(&self) -> PathBuf {
        self.evcxr_root()
            .join(format!("bin/evcxr_jupyter{EXE_SUFFIX}"))
    }

    pub fn python(&self) -> PathBuf {
        self.join(if cfg!(windows) {
            "python/Scripts/python.exe"
        } else {
            "python/bin/python"
        })
    }

    /// The warm build folder of which each kernel gets a copy.
    pub fn template(&self) -> PathBuf {
        self.join("kernels/template")
    }
}
