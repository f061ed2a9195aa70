//! The library with its feature `polars`, which a set-up can build in advance, and a bundle can carry.

use super::cargo::{named, texts};
use super::extras::Extras;
use super::library::{Library, WITH_POLARS};
use super::metadata::{AddedCrates, list, with_id};
use crate::system::home::Home;
use crate::system::{Result, disk};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

fn stamp(library: &Library, home: &Home) -> PathBuf {
    home.own("builds").join(library.version()).join("polars")
}

pub fn is_built(home: &Home) -> bool {
    Library::current(home)
        .is_some_and(|library| library.with_polars().is_some() || stamp(&library, home).exists())
}

fn resolve<'a>(home: &'a Home, library: &'a Library) -> Result<Extras<'a>> {
    let dependencies = toml::toml! { ssr-notebook = { features = ["polars"] } };
    Extras::resolve(home, library, &library.rust, dependencies, &[])
}

pub fn build(home: &Home) -> Result<()> {
    let library = Library::current(home).ok_or("the library is not built: run `ssr setup`")?;
    resolve(home, &library)?.links()?;
    disk::write(&stamp(&library, home), "")
}

/// Adds it to a copy of the library's folder, in a form that does not need Cargo.
pub fn pack(home: &Home, library: &Library, copy: &Path) -> Result<()> {
    let extras = resolve(home, library)?;
    let packed = Library::assemble(&library.rust, extras.built()?, &copy.join(WITH_POLARS))?;
    let mut added = below_polars(&extras.described, &packed)?;
    for package in &mut added.packages {
        take_in_source(package, &packed.folder)?;
    }
    disk::write_json(&packed.added_crates(), &added)
}

/// polars and all the compiled crates below it. The type of `column.mean()` rests on several of them.
fn below_polars(described: &Value, packed: &Library) -> Result<AddedCrates> {
    let node_of = |id: &Value| with_id(&described["resolve"]["nodes"], id);
    let is_compiled = |edge: &&Value| packed.crates.iter().any(|each| edge["pkg"] == each.package);
    let notebook = node_of(&json!(named(&packed.crates, "ssr_notebook")?.package));
    let mut edges = list(&notebook["deps"]).iter();
    let edge = edges.find(|edge| edge["name"] == "polars");
    let mut added = AddedCrates {
        edge: edge.ok_or("Cargo did not build polars")?.clone(),
        ..AddedCrates::default()
    };
    let mut waiting = vec![added.edge["pkg"].clone()];
    while let Some(id) = waiting.pop() {
        if added.nodes.iter().all(|node| node["id"] != id) {
            let mut node = node_of(&id).clone();
            node["deps"] = list(&node["deps"])
                .iter()
                .filter(is_compiled)
                .cloned()
                .collect();
            waiting.extend(list(&node["deps"]).iter().map(|edge| edge["pkg"].clone()));
            added.nodes.push(node);
            added
                .packages
                .push(with_id(&described["packages"], &id).clone());
        }
    }
    Ok(added)
}

/// Copies the source of a package's library into the folder, and makes the package name the copy.
fn take_in_source(package: &mut Value, folder: &Path) -> Result<()> {
    let is_library = |target: &&Value| {
        let kinds = texts(&target["kind"]);
        kinds
            .iter()
            .any(|kind| kind.ends_with("lib") || kind == "proc-macro")
    };
    let mut target = list(&package["targets"])
        .iter()
        .find(is_library)
        .cloned()
        .unwrap_or_default();
    let top_file = PathBuf::from(target["src_path"].as_str().unwrap_or_default());
    let [name, version] =
        ["name", "version"].map(|field| package[field].as_str().unwrap_or_default());
    let copy = Path::new("sources").join(format!("{name}-{version}"));
    copy_rust_files(top_file.parent().unwrap_or(&top_file), &folder.join(&copy))?;
    target["src_path"] = json!(copy.join(disk::name_of(&top_file)));
    package["manifest_path"] = json!(copy.join("Cargo.toml"));
    package["targets"] = json!([target]);
    Ok(())
}

fn copy_rust_files(from: &Path, to: &Path) -> Result<()> {
    for path in disk::entries(from) {
        let copy = to.join(disk::name_of(&path));
        if path.is_dir() {
            copy_rust_files(&path, &copy)?;
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            disk::replace(&copy, |draft| std::fs::copy(&path, draft).map(drop))?;
        }
    }
    Ok(())
}
