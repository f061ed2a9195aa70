//! The library's sources, and the warm build folder that kernels copy.
//!
//! The folder is a workspace. evcxr writes the member `cells`, and starts each run with no
//! dependencies. The member `pins` always depends on the library, which keeps its versions in the
//! lock file. So a restart builds nothing and needs no network.

use super::Step;
use super::tools::{self, Rust};
use crate::home::{Home, path_text};
use crate::{Result, disk, embedded};
use std::process::Command;

const WORKSPACE: &str = r#"[workspace]
members = ["cells", "pins"]
resolver = "3"

[workspace.dependencies]
ssr-core = { path = CORE_PATH }
ssr-notebook = { path = LIBRARY_PATH }

# For an evcxr.toml that names the library, which the kernel's front does not rewrite.
[patch.crates-io]
ssr-notebook = { path = LIBRARY_PATH }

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
rand = { opt-level = 3 }
rand_distr = { opt-level = 3 }
rand_xoshiro = { opt-level = 3 }
ssr-core = { opt-level = 3 }
statrs = { opt-level = 3 }
"#;

/// Crates that are slow to optimise and gain a user nothing by it: those that run only during the
/// build, and those that only handle small tables and figures, or open files. `build-override` cannot
/// be used for the first kind, because `"*"` outranks it.
const UNOPTIMISED: [&str; 24] = [
    "askama_derive",
    "askama_parser",
    "basic-toml",
    "darling_core",
    "erased-serde",
    "plotly",
    "plotly_derive",
    "polars-arrow",
    "polars-compute",
    "polars-core",
    "polars-row",
    "proc-macro2",
    "quote",
    "rustix",
    "serde_derive",
    "serde_with",
    "serde_with_macros",
    "syn",
    "thiserror-impl",
    "typed-path",
    "winnow",
    "zeroize_derive",
    "zip",
    "zopfli",
];

/// The stamps of the two builds. Each holds the fingerprint of what it was built from.
const PLAIN_STAMP: &str = "built";
const POLARS_STAMP: &str = "built-polars";
/// Holds what `rustc -vV` said when the library was built.
const RUST_STAMP: &str = "built-with";

/// The workspace's manifest. The library's path is absolute, because a kernel's copy may be anywhere.
fn manifest(home: &Home) -> Result<String> {
    let quoted = |folder: &str| -> Result<String> {
        let text = path_text(&home.join(folder))?;
        // A JSON string is a TOML string too.
        Ok(serde_json::to_string(&text)?)
    };
    let mut manifest = WORKSPACE
        .replace("CORE_PATH", &quoted("library/ssr-core")?)
        .replace("LIBRARY_PATH", &quoted("library/ssr-notebook")?);
    let lock = embedded::LIBRARY
        .iter()
        .find(|(name, _)| *name == "Cargo.lock");
    let lock = String::from_utf8_lossy(lock.map_or(&[], |(_, contents)| contents));
    for name in UNOPTIMISED {
        // A crate of which there are two versions has to be named with each.
        for entry in lock.split(&format!("name = \"{name}\"")).skip(1) {
            let version = entry.split('"').nth(1).unwrap_or_default();
            manifest += &format!("\"{name}@{version}\" = {{ opt-level = 0 }}\n");
        }
    }
    Ok(manifest)
}

fn member(name: &str, dependency: &str) -> String {
    format!(
        "[package]\nname = \"{name}\"\nversion = \"1.0.0\"\nedition = \"2024\"\n\n\
         [dependencies]\nssr-notebook = {{ workspace = true, {dependency} }}\n"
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
    disk::write(&template.join("Cargo.toml"), manifest(home)?)?;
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
    let cargo = |arguments: &[&str]| {
        let mut cargo = Command::new("cargo");
        cargo.args(arguments).current_dir(template.join("cells"));
        cargo
            .env("RUSTFLAGS", rust_flags())
            .env_remove("CARGO_ENCODED_RUSTFLAGS");
        cargo
            .env("CARGO_TARGET_DIR", "target")
            .env("CARGO_BUILD_BUILD_DIR", "target");
        cargo.env("RUSTC", tools::rustc());
        cargo
    };
    // If this fails, so does the build, which says why.
    tools::output(&mut cargo(&["metadata", "--format-version=1"]));
    let cure = "Check the network and the free space, then run ssr again";
    tools::run(&mut cargo(&["build", "--target", host]), cure)?;
    // evcxr runs `cargo check` to explain a mistake in a `let`, and a student should not wait for that.
    tools::run(&mut cargo(&["check", "--quiet", "--target", host]), cure)
}

struct Variant {
    stamp: &'static str,
    features: &'static str,
    title: &'static str,
    duration: &'static str,
}

const VARIANTS: [Variant; 2] = [
    Variant {
        stamp: PLAIN_STAMP,
        features: "",
        title: "Build ssr-notebook for the kernel",
        duration: "about 3 minutes",
    },
    Variant {
        stamp: POLARS_STAMP,
        features: "\"polars\"",
        title: "Build it with polars too",
        duration: "about 5 minutes",
    },
];

pub fn steps<'a>(home: &'a Home, rust: &Rust, polars: bool) -> Result<Vec<Step<'a>>> {
    let manifest = manifest(home)?;
    let settings = [&manifest, &rust.version, rust_flags()].map(str::as_bytes);
    let sources = embedded::LIBRARY.iter().map(|(_, contents)| *contents);
    let current = embedded::fingerprint(sources.chain(settings));
    let mut steps = Vec::new();
    for variant in &VARIANTS[..1 + usize::from(polars)] {
        let stamp = home.template().join(variant.stamp);
        if disk::holds(&stamp, &current) {
            continue;
        }
        let (rust, current) = (rust.clone(), current.clone());
        let run = move || {
            // A build that is interrupted must not pass for the one before.
            drop(std::fs::remove_file(&stamp));
            build(home, &rust.host, variant.features)?;
            disk::write(&home.template().join(RUST_STAMP), rust.version)?;
            disk::write(&stamp, current)
        };
        steps.push(Step {
            title: variant.title.into(),
            duration: variant.duration,
            run: Box::new(run),
        });
    }
    Ok(steps)
}

/// What tells one build of the template from another. It is empty if there is none.
pub fn version(home: &Home) -> Vec<u8> {
    let read = |stamp| std::fs::read(home.template().join(stamp));
    match read(PLAIN_STAMP) {
        Ok(plain) => [plain, read(POLARS_STAMP).unwrap_or_default()].concat(),
        Err(_) => Vec::new(),
    }
}

/// How the compiler differs from the one that built the library, if it does.
pub fn change_of_rust(home: &Home) -> Option<String> {
    let before = std::fs::read_to_string(home.template().join(RUST_STAMP)).ok()?;
    let title = |version: &str| version.lines().next().unwrap_or_default().to_owned();
    match tools::output(Command::new(tools::rustc()).arg("-vV")) {
        Some(now) if now == before => None,
        Some(now) => Some(format!(
            "Rust has changed from {} to {}",
            title(&before),
            title(&now)
        )),
        None => Some(format!("{} can no longer be found", title(&before))),
    }
}
