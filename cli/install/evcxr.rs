//! Getting evcxr_jupyter, the Rust kernel behind ours.

use super::{Step, tools};
use crate::home::{EVCXR_VERSION, Home, variable};
use crate::{Result, disk};
use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The crates in which evcxr's type analysis spends its time. They are optimised, and the other two
/// hundred are not, which about halves the build. At level 1 they would share the unoptimised
/// crates' copies of generic code.
const BUSY_CRATES: [&str; 18] = [
    "ra-ap-rustc_lexer",
    "ra_ap_base_db",
    "ra_ap_hir_expand",
    "ra_ap_mbe",
    "ra_ap_parser",
    "ra_ap_span",
    "ra_ap_syntax",
    "ra_ap_syntax-bridge",
    "ra_ap_tt",
    "ra_ap_vfs",
    "drop_bomb",
    "libmimalloc-sys",
    "mimalloc",
    "rowan",
    "salsa",
    "smol_str",
    "text-size",
    "unicode-ident",
];

/// Settings for the busy crates that take longest to build.
const SLOW_CRATES: [&str; 3] = [
    "ra_ap_hir_def.opt-level=2",
    // The largest. Unoptimised, it would add a third of a second to every cell.
    "ra_ap_hir_ty.opt-level=1",
    // Nearly all of it is one long function that runs once.
    "ra_ap_intern.opt-level='z'",
];

/// The kernel reads the standard library's source to learn the types of variables.
pub fn source_step() -> Result<Option<Step<'static>>> {
    let root =
        tools::output(Command::new("rustc").args(["--print", "sysroot"])).unwrap_or_default();
    if Path::new(&root)
        .join("lib/rustlib/src/rust/library")
        .is_dir()
        || variable("RUST_SRC_PATH").is_some()
    {
        return Ok(None);
    }
    if !tools::on_path("rustup") {
        return Err("the source of Rust's standard library is missing: install your system's rust-src package".into());
    }
    let run = || {
        tools::run(
            Command::new("rustup").args(["component", "add", "rust-src"]),
            "Check the network",
        )
    };
    Ok(Some(Step {
        title: "Add rust-src to your Rust".into(),
        duration: "a few seconds",
        run: Box::new(run),
    }))
}

pub fn step(home: &Home) -> Option<Step<'_>> {
    if home.evcxr().is_file() {
        return None;
    }
    Some(match users_own() {
        Some(program) => Step {
            title: format!("Copy your evcxr_jupyter {EVCXR_VERSION}"),
            duration: "a moment",
            // A copy goes on working when the user upgrades or removes theirs.
            run: Box::new(move || {
                disk::replace(&home.evcxr(), |draft| {
                    std::fs::copy(program, draft).map(drop)
                })
            }),
        },
        None => Step {
            title: format!("Build the Rust kernel, evcxr_jupyter {EVCXR_VERSION}"),
            duration: "about 4 minutes",
            run: Box::new(|| build(home)),
        },
    })
}

/// An evcxr_jupyter of our version, on the PATH or where Cargo installs programs.
fn users_own() -> Option<PathBuf> {
    let cargo_home = variable("CARGO_HOME").or_else(|| Some(std::env::home_dir()?.join(".cargo")));
    let installed = cargo_home.map(|folder| folder.join(format!("bin/evcxr_jupyter{EXE_SUFFIX}")));
    // It has no flag that prints its version, but its banner is among its bytes.
    let banner = format!("EvCxR {EVCXR_VERSION} - ");
    let matches = |program: &PathBuf| {
        std::fs::read(program).is_ok_and(|bytes| String::from_utf8_lossy(&bytes).contains(&banner))
    };
    tools::find("evcxr_jupyter")
        .into_iter()
        .chain(installed)
        .find(matches)
}

fn build(home: &Home) -> Result<()> {
    // A build folder of its own keeps what was compiled before an interruption.
    let build = home.join("evcxr-build");
    let mut cargo = Command::new("cargo");
    cargo.args([
        "install",
        "evcxr_jupyter",
        "--locked",
        "--force",
        "--version",
        EVCXR_VERSION,
    ]);
    cargo
        .arg("--root")
        .arg(home.evcxr_root())
        .arg("--target-dir")
        .arg(&build)
        .current_dir(home.root());
    // Cargo turns debug assertions off in a release build, whatever its level of optimisation.
    cargo.args(["--config", "profile.release.opt-level=0"]);
    // A crate is optimised in pieces, and by default once more as they are joined. That second pass
    // is left out, and the small crates are kept in one piece so that they do not miss it.
    cargo.args(["--config", "profile.release.lto='off'"]);
    let busy = BUSY_CRATES.iter().flat_map(|name| {
        [
            format!("{name}.opt-level=2"),
            format!("{name}.codegen-units=1"),
        ]
    });
    for setting in busy.chain(SLOW_CRATES.map(String::from)) {
        cargo.args(["--config", &format!("profile.release.package.{setting}")]);
    }
    // This only silences Cargo's advice to put the folder on the PATH.
    let path = std::env::var_os("PATH").unwrap_or_default();
    let path =
        std::env::join_paths(std::env::split_paths(&path).chain([home.evcxr_root().join("bin")]));
    cargo.envs(path.map(|path| ("PATH", path)));
    tools::run(
        &mut cargo,
        "Check the network and the free space, then run ssr again",
    )?;
    disk::remove_folder(&build)
}
