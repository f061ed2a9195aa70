//! The library's sources, and the warm build folder that kernels copy.
//!
//! The folder is a workspace. evcxr writes the member `cells`, and starts each run with no
//! dependencies. The member `pins` always depends on the library, which keeps its versions in the
//! lock file. So a restart builds nothing, needs no network, and never looks our names up on crates.io.

use super::Step;
use super::tools::{self, Rust};
use crate::home::Home;
use crate::{Result, disk, embedded};
use std::process::Command;

const WORKSPACE: &str = r#"[workspace]
members = ["cells", "pins"]
resolver = "3"

[patch.crates-io]
ssr-notebook = { path = "../../library/ssr-notebook" }

[profile.dev]
opt-level = 2
debug = false
strip = "debuginfo"
rpath = true
codegen-units = 16

# The statistics run as in a release build. The rest is built quickly.
[profile.dev.package]
"*" = { opt-level = 1, debug-assertions = false, overflow-checks = false, incremental = false }
libm = { opt-level = 3 }
polars-arrow = { opt-level = 0 }
polars-compute = { opt-level = 0 }
polars-core = { opt-level = 0 }
polars-row = { opt-level = 0 }
rand = { opt-level = 3 }
rand_distr = { opt-level = 3 }
rand_xoshiro = { opt-level = 3 }
ssr-core = { opt-level = 3 }
statrs = { opt-level = 3 }

[profile.dev.build-override]
opt-level = 0
"#;

fn member(name: &str, dependency: &str) -> String {
    format!(
        "[package]\nname = \"{name}\"\nversion = \"1.0.0\"\nedition = \"2024\"\n\n\
         [dependencies]\nssr-notebook = {{ version = \"*\", {dependency} }}\n"
    )
}

/// The flags with which evcxr runs Cargo. Any other flag or variable would make the kernel build everything again.
fn rust_flags() -> &'static str {
    let lld = !cfg!(target_os = "macos") && !tools::on_path("mold") && tools::on_path("lld");
    if lld {
        "-Cprefer-dynamic -Clink-arg=-fuse-ld=lld"
    } else {
        "-Cprefer-dynamic"
    }
}

fn build(home: &Home, host: &str, features: &str) -> Result<()> {
    let (template, library) = (home.template(), home.join("library"));
    embedded::unpack(embedded::LIBRARY, &library)?;
    disk::write(&template.join("Cargo.toml"), WORKSPACE)?;
    disk::replace(&template.join("Cargo.lock"), |draft| {
        std::fs::copy(library.join("Cargo.lock"), draft).map(drop)
    })?;
    let members = [
        ("cells", member("ctx", &format!("features = [{features}]"))),
        (
            "pins",
            member("pins", "features = [\"polars\"], optional = true"),
        ),
    ];
    for (folder, manifest) in members {
        disk::write(&template.join(folder).join("Cargo.toml"), manifest)?;
        disk::write(&template.join(folder).join("src/lib.rs"), "")?;
    }
    // The kernel also reads the manifests of other systems' dependencies, so those are fetched too.
    for arguments in [
        &["metadata", "--format-version=1"][..],
        &["build", "--target", host],
    ] {
        let mut cargo = Command::new("cargo");
        cargo
            .args(arguments)
            .current_dir(template.join("cells"))
            .env("RUSTFLAGS", rust_flags());
        cargo
            .env("CARGO_TARGET_DIR", "target")
            .env("CARGO_BUILD_BUILD_DIR", "target")
            .env("RUSTC", tools::rustc());
        cargo.env_remove("CARGO_ENCODED_RUSTFLAGS");
        if arguments[0] == "build" {
            tools::run(
                &mut cargo,
                "Check the network and the free space, then run ssr again",
            )?;
        } else {
            // If this fails, so does the build, which says why.
            tools::output(&mut cargo);
        }
    }
    Ok(())
}

pub fn steps<'a>(home: &'a Home, rust: &Rust, polars: bool) -> Vec<Step<'a>> {
    let settings = [WORKSPACE, &rust.version, rust_flags()].map(str::as_bytes);
    let current =
        embedded::fingerprint(embedded::LIBRARY.iter().map(|file| file.1).chain(settings));
    let variants = [
        (
            "built",
            "",
            "Build ssr-notebook for the kernel",
            "about 3 minutes",
        ),
        (
            "built-polars",
            "\"polars\"",
            "Build it with polars too",
            "about 5 minutes",
        ),
    ];
    let mut steps = Vec::new();
    for (stamp, features, title, duration) in variants.into_iter().take(1 + usize::from(polars)) {
        let (stamp, host, current) = (
            home.template().join(stamp),
            rust.host.clone(),
            current.clone(),
        );
        if !disk::holds(&stamp, &current) {
            let run =
                move || build(home, &host, features).and_then(|()| disk::write(&stamp, current));
            steps.push(Step {
                title: title.into(),
                duration,
                run: Box::new(run),
            });
        }
    }
    steps
}
