//! Having the real Cargo build crates.

use crate::linker::{choice::Linkers, flags::Linker, system};
use crate::rust::{Rust, Variables};
use crate::system::home::{Home, path_text};
use crate::system::{Result, blocked, disk, embedded, programs};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::BTreeSet;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use toml::{Table, toml};

/// The source of the shared library that every cell loads.
pub const SHARED_SOURCE: &str = include_str!("shared.rs");
/// Raise it when the layout of the compiled library's folder changes, or the outlines do.
const LAYOUT: &str = "3";

/// What tells this program's library, built by this Rust, from any other.
pub fn library_version(rust: &Rust) -> String {
    let settings = [
        embedded::LIBRARY_FINGERPRINT,
        embedded::OWN_MANIFEST,
        SHARED_SOURCE,
        LAYOUT,
        &rust.version,
    ];
    embedded::fingerprint(settings.map(str::as_bytes))
}

/// A compiled crate.
#[derive(Clone, Serialize, Deserialize)]
pub struct Artifact {
    /// Cargo's name for the package and its version.
    pub package: String,
    pub name: String,
    pub file: PathBuf,
    /// The file that has its metadata alone, if Cargo named one.
    #[serde(default)]
    pub metadata: Option<PathBuf>,
    pub features: Vec<String>,
    /// The folder of its manifest.
    pub source: PathBuf,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Built {
    pub artifacts: Vec<Artifact>,
    /// Where build scripts have put libraries in other languages, as rustc's `-L` takes them.
    pub native_folders: Vec<String>,
    /// What links these crates.
    pub linker: Linker,
}

impl Built {
    /// Runs a Cargo command that has all its other arguments, and that has been given this linker.
    pub fn by(cargo: &mut Command, linker: Linker) -> Result<Self> {
        cargo.args([
            "build",
            "--release",
            "--message-format=json-render-diagnostics",
        ]);
        cargo.stdin(Stdio::null());
        let child = cargo.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = child.map_err(programs::not_started(Path::new(cargo.get_program())))?;
        let messages = child.stderr.take();
        let passing_on = std::thread::spawn(|| messages.map(pass_on).unwrap_or_default());
        let output = child.wait_with_output()?;
        let said = passing_on.join().unwrap_or_default();
        if !output.status.success() {
            return Err(failure(&said, &linker).into());
        }

        let mut built = Self {
            linker,
            ..Self::default()
        };
        for line in String::from_utf8_lossy(&output.stdout).lines() {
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

/// Copies Cargo's messages to standard error as they come, and gives them all.
fn pass_on(messages: impl std::io::Read) -> String {
    let mut said = String::new();
    for line in BufReader::new(messages)
        .split(b'\n')
        .map_while(|line| line.ok())
    {
        let line = String::from_utf8_lossy(&line);
        eprintln!("{line}");
        said += &format!("{line}\n");
    }
    said
}

/// Why a build failed, given all that Cargo said.
fn failure(said: &str, linker: &Linker) -> String {
    let needing_tools = said.lines().find_map(|line| {
        let (_, rest) = line.split_once("failed to run custom build command for `")?;
        Some(format!("the crate {}", rest.split(' ').next()?))
    });
    let needing_tools = needing_tools.or(said.contains("linking with `").then(|| "a crate".into()));
    match (blocked::explanation(said), needing_tools) {
        (Some(explanation), _) if said.contains("could not execute process") => {
            format!("a crate's build script may not run. {explanation}")
        }
        (_, Some(which)) if linker.is_own() => format!(
            "{which} needs the system's C compiler or libraries, and this computer has none. {}. \
             Then run this cell again",
            system::CURE
        ),
        _ => "Cargo could not build the crates. Read its message, check the network and the free \
              space, and try again"
            .into(),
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
    let file_with = |ending| files.iter().find(|file| file.ends_with(ending));
    Some(Artifact {
        package: message["package_id"].as_str()?.into(),
        name: message["target"]["name"].as_str()?.into(),
        file: file_with(ending)?.into(),
        metadata: file_with(".rmeta").map(PathBuf::from),
        features: texts(&message["features"]),
        source: Path::new(message["manifest_path"].as_str()?)
            .parent()?
            .into(),
    })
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
    home: &'a Home,
    rust: &'a Rust,
    users: &'a Variables,
}

impl<'a> Project<'a> {
    /// The same dependencies always get the same folder, so that they keep their versions.
    pub fn new(
        home: &'a Home,
        rust: &'a Rust,
        users: &'a Variables,
        dependencies: &Table,
    ) -> Result<Self> {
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
        let sources = library_version(rust);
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
        Ok(Self {
            folder,
            has_library,
            home,
            rust,
            users,
        })
    }

    fn cargo(&self) -> Command {
        let target = if self.has_library {
            "with-library"
        } else {
            "apart"
        };
        let target = self.rust.build_folder(self.home).join(target);
        self.rust.cargo_in(&self.folder, &target, self.users)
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
        let linker = Linkers::new(self.home, self.rust, self.users).for_crates()?;
        // A crate that the library has too must not be taken for the library's copy.
        let apart = (!self.has_library).then_some("-Cmetadata=apart");
        let mut cargo = self.cargo();
        linker.give_to_cargo(&mut cargo, apart.as_slice());
        Built::by(&mut cargo, linker)
    }
}

/// The library's profile, in which any crates that the user has named are optimised as well.
fn library_profile(dependencies: &Table) -> Result<toml::Value> {
    let mut profile = embedded::OWN_MANIFEST.parse::<Table>()?["profile"]["release"].clone();
    if let Some(packages) = profile["package"].as_table_mut() {
        packages.remove("ssr");
        packages.remove("ssr-kernel");
        // polars would take too long.
        for name in dependencies.keys().filter(|name| *name != "polars") {
            packages
                .entry(name)
                .or_insert(toml! { opt-level = 2 }.into());
        }
    }
    Ok(profile)
}
