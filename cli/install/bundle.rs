//! A finished set-up with its own Rust and Python, in one archive. `cli/python/bundle.py` packs it.

use super::{Needs, evcxr, python};
use crate::home::Home;
use crate::{Result, disk, programs};
use ssr_kernel::compiler::{origin, polars};
use std::path::Path;

const LICENCES: [(&str, &str); 2] = [
    ("LICENSE-APACHE", include_str!("../../LICENSE-APACHE")),
    ("LICENSE-MIT", include_str!("../../LICENSE-MIT")),
];

/// `ssr bundle`.
pub fn make(home: &Home, file: &Path, with_polars: bool) -> Result<()> {
    if home.is_bundle() {
        return Err("this ssr is a bundle already: pass on the archive that it came from".into());
    }
    if ![".tar.gz", ".zip"]
        .iter()
        .any(|ending| disk::name_of(file).ends_with(ending))
    {
        return Err(format!("{file:?} must end in .tar.gz or .zip, as in ssr-linux.tar.gz").into());
    }
    if let Some(flag) = origin::processor_flag() {
        return Err(format!(
            "this ssr was built with {flag}, so its bundle could crash on another processor. Take \
             that out of RUSTFLAGS or Cargo's config.toml, and build ssr again"
        )
        .into());
    }
    let file = std::path::absolute(file).map_err(disk::failed("find", file))?;
    let folder = file.parent().unwrap_or(&file);
    let extras = tempfile::tempdir_in(folder).map_err(disk::failed("write in", folder))?;

    // A bundle may be put on a shared server.
    evcxr::build_if_on_ports(home)?;
    super::ensure(
        home,
        Needs {
            python: true,
            kernel: true,
            polars: with_polars,
        },
    )?;
    let library = super::ready_kernel(home)?;
    // The script fills in the rest of this folder.
    let root = extras.path().join("ssr");
    for (name, text) in LICENCES {
        disk::write(&root.join("licences/ssr").join(name), text)?;
    }
    if with_polars {
        polars::pack(
            home,
            &library,
            &root.join("compiled").join(library.version()),
        )?;
    }

    let mut script = python::script(home, "bundle.py")?;
    script.arg(&file).args(["--host", library.rust.host()]);
    for (flag, path) in [
        ("--home", home.root()),
        ("--library", &library.folder),
        ("--evcxr", &home.evcxr_root()),
        ("--sysroot", &library.rust.sysroot),
        ("--cargo", &library.rust.cargo),
        ("--root", &root),
    ] {
        script.arg(flag).arg(path);
    }
    programs::run(&mut script, "No bundle was made")
}
