//! Getting evcxr_jupyter, the Rust kernel behind ours.

use super::Step;
use super::checks::{self, Checked};
use crate::home::{Home, variable};
use crate::{Result, disk, programs};
use ssr_kernel::compiler::readiness;
use ssr_kernel::evcxr::{self, VERSION as EVCXR_VERSION};
use ssr_kernel::linker::choice::Linkers;
use ssr_kernel::rust::Rust;
use std::env::consts::EXE_SUFFIX;
use std::path::PathBuf;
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
pub fn source_step(rust: &Rust) -> Checked<Option<Step<'static>>> {
    if rust.standard_source().is_some() {
        return Ok(None);
    }
    if which::which("rustup").is_err() {
        return Err(
            "the source of Rust's standard library is missing: install your system's rust-src \
             package"
                .into(),
        );
    }
    let run = || {
        programs::run(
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

pub fn step<'a>(home: &'a Home, rust: &Rust) -> Option<Step<'a>> {
    if home.evcxr().is_file() {
        return None;
    }
    let rust = rust.clone();
    Some(match users_own() {
        Some(program) => Step {
            title: format!("Copy your evcxr_jupyter {EVCXR_VERSION}"),
            duration: "a moment",
            // A copy goes on working when the user upgrades or removes theirs.
            run: Box::new(move || {
                disk::replace(&home.evcxr(), |draft| disk::copy_program(&program, draft))
            }),
        },
        None => Step {
            title: format!("Build the Rust kernel, evcxr_jupyter {EVCXR_VERSION}"),
            duration: "about 4 minutes",
            run: Box::new(move || build(home, &rust)),
        },
    })
}

/// An evcxr_jupyter of our version, on the PATH or where Cargo installs programs.
fn users_own() -> Option<PathBuf> {
    let cargo_home = variable("CARGO_HOME").or_else(|| Some(std::env::home_dir()?.join(".cargo")));
    let installed = cargo_home.map(|folder| folder.join(format!("bin/evcxr_jupyter{EXE_SUFFIX}")));
    // It has no flag that prints its version, but its banner is among its bytes.
    let banner = evcxr::banner();
    let matches = |program: &PathBuf| {
        std::fs::read(program).is_ok_and(|bytes| String::from_utf8_lossy(&bytes).contains(&banner))
    };
    which::which("evcxr_jupyter")
        .into_iter()
        .chain(installed)
        .find(matches)
}

/// Builds evcxr unless the home has one that can do without ports, which a user's own build cannot.
pub fn build_if_on_ports(home: &Home) -> Result<()> {
    let _lock = home.lock_for_set_up()?;
    if cfg!(windows) || home.private_sockets_stamp().exists() {
        return Ok(());
    }
    let rust = readiness::usable_rust(home)?;
    checks::space(home, checks::SPACE_TO_BUILD)?;
    build(home, &rust)
}

fn build(home: &Home, rust: &Rust) -> Result<()> {
    // A build folder of its own keeps what was compiled before an interruption.
    let build = home.join("evcxr-build");
    let mut cargo = Command::new(&rust.cargo);
    cargo.env("RUSTC", &rust.rustc);
    let linker = Linkers::new(home, rust, &[]).find_system()?;
    linker.give_to_cargo(&mut cargo, &[]);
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
    if cfg!(unix) {
        cargo.arg("--features=zeromq/ipc-transport");
    }
    // Cargo turns debug assertions off in a release build, whatever its level of optimisation.
    cargo.args(["--config", "profile.release.opt-level=0"]);
    // A crate is optimised in pieces, and by default once more as they are joined. That second pass
    // is left out, and the small crates are kept in one piece so that they do not miss it.
    cargo.args(["--config", "profile.release.lto='off'"]);
    // The reason is beside the same setting in ssr's own manifest.
    cargo.args(["--config", "profile.release.build-override.strip='none'"]);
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
    cargo.env(
        "PATH",
        programs::extended("PATH", &[], &[home.evcxr_root().join("bin")])?,
    );
    programs::run(
        &mut cargo,
        "Check the network and the free space, then run ssr again",
    )?;
    if cfg!(unix) {
        disk::write(&home.private_sockets_stamp(), "")?;
    }
    disk::remove_folder(&build)
}
