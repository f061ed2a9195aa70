//! The kernel spec, by which Jupyter starts our kernel.

use crate::home::{Home, path_text};
use crate::{Result, disk};
use std::path::{Path, PathBuf};

pub const DISPLAY_NAME: &str = "Rust (ssr)";

/// Begins the name of a launcher that has been replaced.
pub const RETIRED: &str = "retired-";

pub fn copy_launcher(home: &Home) -> Result<()> {
    let own = std::env::current_exe().map_err(disk::failed("find", Path::new("ssr")))?;
    let identity = |path: &Path| {
        path.metadata()
            .and_then(|found| Ok((found.len(), found.modified()?)))
            .ok()
    };
    if identity(&own) == identity(&home.launcher()) {
        return Ok(());
    }
    let launcher = home.launcher();
    disk::replace(&launcher, |draft| {
        disk::copy_program(&own, draft)?;
        // Windows lets a running program be renamed, but not replaced.
        if cfg!(windows) && launcher.exists() {
            let retired = format!("{RETIRED}{}", uuid::Uuid::new_v4().simple());
            std::fs::rename(&launcher, launcher.with_file_name(retired))?;
        }
        Ok(())
    })
}

/// Writes the spec under a Jupyter data folder. Its name is not `rust`, which is the stock kernel's.
pub fn register(home: &Home, jupyter: &Path) -> Result<PathBuf> {
    let mut spec = serde_json::json!({
        "argv": [path_text(&home.launcher())?, "kernel", "{connection_file}"],

        "display_name": DISPLAY_NAME,
        "language": "rust",
        "interrupt_mode": "message",
    });
    // A bundle finds itself, and its spec may serve many users.
    if !home.is_bundle() {
        spec["env"] = serde_json::json!({ "SSR_HOME": path_text(home.root())?.replace('$', "$$") });
    }
    let folder = jupyter.join("kernels/ssr");
    disk::write(&folder.join("kernel.json"), format!("{spec:#}\n"))?;
    disk::write(&folder.join("logo-svg.svg"), include_str!("logo.svg"))?;
    Ok(folder)
}
