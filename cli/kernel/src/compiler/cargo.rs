//! Having the real Cargo build crates.

use super::rust::Rust;
use crate::system::home::{Home, path_text};
use crate::system::{Result, disk, embedded, programs};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use toml::{Table, toml};

const CURE: &str = "Check the network and the free space, then try again";

/// A compiled crate.
#[derive(Clone, Serialize, Deserialize)]
pub struct Artifact {
    /// Cargo's name for the package and its version.
    pub package: String,
    pub name: String,
    pub file: PathBuf,
    pub features: Vec<String>,
    /// The folder of its manifest.
    pub source: PathBuf,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Built {
    pub artifacts: Vec<Artifact>,
    /// Where build scripts have put libraries in other languages, as rustc's `-L` takes them.
    pub native_folders: Vec<String>,
}

impl Built {
    /// Runs a Cargo command that has all its other arguments.
    pub fn by(cargo: &mut Command) -> Result<Self> {
        cargo.args([
            "build",
            "--release",
            "--message-format=json-render-diagnostics",
        ]);
        let mut built = Self::default();
        for line in programs::capture(cargo, CURE)?.lines() {
            let message: Value = serde_json::from_str(line).unwrap_or_default();
            built.artifacts.extend(artifact(&message));
            built.native_folders.extend(texts(&message["linked_paths"]));
        }
        Ok(built)
    }

    /// The folders in which rustc finds these crates, as its `-L` takes them. Cargo may give each crate its own.
    pub fn folders(&self) -> BTreeSet<String> {
        let folders = self.artifacts.iter().filter_map(|each| each.file.parent());
        let of_crates = folders.map(|folder| format!("dependency={}", folder.display()));
        of_crates.chain(self.native_folders.clone()).collect()
    }
}

/// On crates.io, `ssr-core` is someone else's, so neither name is ever looked up there.
pub fn is_our_crate(name: &str) -> bool {
    ["ssr-notebook", "ssr-core"].contains(&name.replace('_', "-").as_str())
}

pub fn texts(list: &Value) -> Vec<String> {
    serde_json::from_value(list.clone()).unwrap_or_default()
}

fn artifact(message: &Value) -> Option<Artifact> {
    let is_macro = message["target"]["kind"][0] == "proc-macro";
    let ending = if is_macro {
        std::env::consts::DLL_SUFFIX
    } else {
        ".rlib"
    };
    let files = texts(&message["filenames"]);
    Some(Artifact {
        package: message["package_id"].as_str()?.into(),
        name: message["target"]["name"].as_str()?.into(),
        file: files
            .into_iter()
            .find(|file| file.ends_with(ending))?
            .into(),
        features: texts(&message["features"]),
        source: Path::new(message["manifest_path"].as_str()?)
            .parent()?
            .into(),
    })
}

/// Cargo, free of the variables that an enclosing `cargo run` or evcxr has set. Some crates would be built again
/// because of them.
pub fn command(rust: &Rust, folder: &Path, target: &Path) -> Command {
    const INHERITED: [&str; 5] = [
        "CARGO_PKG_",
        "CARGO_MANIFEST_",
        "OUT_DIR",
        "EVCXR_",
        "CARGO_BUILD_BUILD_DIR",
    ];
    let mut cargo = Command::new(&rust.cargo);
    for (name, _) in std::env::vars_os() {
        if INHERITED
            .iter()
            .any(|start| name.to_string_lossy().starts_with(start))
        {
            cargo.env_remove(name);
        }
    }
    cargo
        .current_dir(folder)
        .env("RUSTC", &rust.rustc)
        .env("CARGO_TARGET_DIR", target);
    cargo
}

pub fn named<'a>(crates: &'a [Artifact], name: &str) -> Result<&'a Artifact> {
    let found = crates.iter().find(|each| each.name == name);
    Ok(found.ok_or_else(|| format!("Cargo did not build {name}: run `ssr setup` again"))?)
}

/// One of our crates as a dependency, from the sources in the home.
pub fn our_crate(home: &Home, name: &str, features: &[String]) -> Result<toml::Value> {
    let (path, features) = (
        path_text(&home.join("library").join(name))?,
        features.to_vec(),
    );
    Ok(toml! { path = path  features = features }.into())
}

/// An empty crate, which is there to have its dependencies built.
pub struct Project<'a> {
    pub folder: PathBuf,
    /// Whether the library is among the dependencies.
    pub has_library: bool,
    /// What Cargo must be told besides, as variables. `None` removes one.
    pub variables: Vec<(&'static str, Option<String>)>,
    rust: &'a Rust,
    target: PathBuf,
}

impl<'a> Project<'a> {
    /// The same dependencies always get the same folder, so that they keep their versions.
    pub fn new(home: &Home, rust: &'a Rust, dependencies: &Table) -> Result<Self> {
        let has_library = dependencies.contains_key("ssr-notebook");
        let profile = if has_library {
            library_profile(dependencies)?
        } else {
            toml! { opt-level = 2  build-override = { strip = "none" } }.into()
        };
        let mut manifest = toml! {
            workspace = {}
            package = { name = "ctx", version = "1.0.0", edition = "2024" }
            lib = { path = "lib.rs" }
            profile = { release = profile }
        };
        manifest.insert("dependencies".into(), dependencies.clone().into());
        let manifest = manifest.to_string();
        let sources = rust.library_version();
        let folder = home
            .own("builds")
            .join(sources)
            .join(embedded::fingerprint([manifest.as_bytes()]));
        disk::write(&folder.join("Cargo.toml"), manifest)?;
        disk::write(&folder.join("lib.rs"), "")?;
        if !folder.join("Cargo.lock").exists() {
            disk::write(
                &folder.join("Cargo.lock"),
                embedded::library_file("Cargo.lock"),
            )?;
        }
        // A crate that the library has too must not be taken for the library's copy.
        let (target, flags) = if has_library {
            ("with-library", None)
        } else {
            ("apart", Some("-Cmetadata=apart".into()))
        };
        Ok(Self {
            folder,
            has_library,
            variables: vec![("RUSTFLAGS", flags), ("CARGO_ENCODED_RUSTFLAGS", None)],
            rust,
            target: rust.build_folder(home).join(target),
        })
    }

    fn cargo(&self) -> Command {
        let mut cargo = command(self.rust, &self.folder, &self.target);
        for (name, value) in &self.variables {
            match value {
                Some(value) => cargo.env(name, value),
                None => cargo.env_remove(name),
            };
        }
        cargo
    }

    /// What `cargo metadata` says of it.
    pub fn describe(&self) -> Result<Value> {
        let mut cargo = self.cargo();
        cargo.args([
            "metadata",
            "--quiet",
            "--format-version=1",
            "--filter-platform",
            self.rust.host(),
        ]);
        Ok(serde_json::from_str(&programs::capture(
            &mut cargo,
            "Check the crate's name and version, and the network",
        )?)?)
    }

    pub fn build(&self) -> Result<Built> {
        Built::by(&mut self.cargo())
    }
}

/// The library's profile, in which any crates that the user has named are optimised as well.
fn library_profile(dependencies: &Table) -> Result<toml::Value> {
    let mut profile = embedded::OWN_MANIFEST.parse::<Table>()?["profile"]["release"].clone();
    if let Some(packages) = profile["package"].as_table_mut() {
        packages.remove("ssr");
        packages.remove("ssr-kernel");
        packages.insert("ssr-notebook".into(), toml! { opt-level = 1 }.into());
        // The slowest of the library's own dependencies to optimise gain nothing by it.
        let is_ours = |name: &&String| ["plotly", "polars"].contains(&name.as_str());
        for name in dependencies.keys().filter(|name| !is_ours(name)) {
            packages
                .entry(name)
                .or_insert(toml! { opt-level = 2 }.into());
        }
    }
    Ok(profile)
}
