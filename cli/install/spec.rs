//! The kernel spec, by which Jupyter starts our kernel.

use crate::home::{Home, path_text};
use crate::{Result, disk};
use std::path::{Path, PathBuf};

pub const DISPLAY_NAME: &str = "Rust (ssr)";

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
    disk::replace(&home.launcher(), |draft| disk::copy(&own, draft))
}

/// Writes the spec under a Jupyter data folder. Its name is not `rust`, which is the stock kernel's.
pub fn register(home: &Home, jupyter: &Path) -> Result<PathBuf> {
    let spec = serde_json::json!({
        "argv": [path_text(&home.launcher())?, "kernel", "{connection_file}"],
        "env": { "SSR_HOME": path_text(home.root())?.replace('$', "$$") },
        "display_name": DISPLAY_NAME,
        "language": "rust",
        "interrupt_mode": "message",
    });
    let folder = jupyter.join("kernels/ssr");
    disk::write(&folder.join("kernel.json"), format!("{spec:#}\n"))?;
    Ok(folder)
}
