//! What `cargo metadata` would say of a notebook's crate. It tells evcxr's type analysis which sources to read.

use super::cargo::is_our_crate;
use super::library::Library;
use super::outline::CRATES;
use crate::evcxr;
use crate::system::disk;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::path::Path;

/// Those of the library's dependencies whose types are seen in its own.
pub const PUBLIC_DEPENDENCIES: [&str; 6] = [
    "plotly",
    "polars",
    "serde",
    "serde_core",
    "ssr_core",
    "ssr_reader",
];

/// The entries of `cargo metadata` for polars and the crates below it, in a bundle that has them.
#[derive(Default, Serialize, Deserialize)]
pub struct AddedCrates {
    pub packages: Vec<Value>,
    pub nodes: Vec<Value>,
    /// The edge from ssr-notebook to polars.
    pub edge: Value,
}

impl AddedCrates {
    /// With the paths that they have on this computer.
    fn of(library: &Library) -> Option<Self> {
        let mut added: Self = disk::read_json(&library.added_crates()).ok()?;
        for package in &mut added.packages {
            for field in ["/manifest_path", "/targets/0/src_path"] {
                let path = package.pointer_mut(field)?;
                *path = json!(library.folder.join(path.as_str()?));
            }
        }
        Some(added)
    }
}

fn package(name: &str, folder: &Path) -> Value {
    json!({
        "name": name.replace('_', "-"), "version": "1.0.0", "id": name, "edition": "2024",
        "dependencies": [], "features": {}, "manifest_path": folder.join("Cargo.toml"),
        "targets": [{
            "name": name, "kind": ["lib"], "crate_types": ["lib"], "edition": "2024",
            "src_path": folder.join("lib.rs"),
        }],
    })
}

fn edge(name: &str) -> Value {
    json!({ "name": name, "pkg": name, "dep_kinds": [{ "kind": null, "target": null }] })
}

fn node(name: &str, dependencies: &[&str]) -> Value {
    let edges: Vec<Value> = dependencies.iter().map(|name| edge(name)).collect();
    json!({ "id": name, "dependencies": dependencies, "deps": edges, "features": [] })
}

/// The entries of a JSON list, or none if the value is something else.
pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// The entry with this id, in a list of packages or of nodes.
pub fn with_id<'a>(entries: &'a Value, id: &Value) -> &'a Value {
    let found = list(entries).iter().find(|entry| entry["id"] == *id);
    found.unwrap_or(&Value::Null)
}

/// The edges from the root of Cargo's description to its direct dependencies.
pub fn direct(described: &Value) -> &[Value] {
    let graph = &described["resolve"];
    list(&with_id(&graph["nodes"], &graph["root"])["deps"])
}

/// The crate in `cells`, with the dependencies that Cargo has `described`, if any. The library's outlines are added
/// unless it is among those.
pub fn of_notebook(cells: &Path, library: &Library, described: &Value) -> Value {
    let root = &described["resolve"]["root"];
    let others = |entries| -> Vec<Value> {
        let entries = list(entries).iter();
        entries
            .filter(|entry| entry["id"] != *root)
            .cloned()
            .collect()
    };
    let mut packages = others(&described["packages"]);
    let mut nodes = others(&described["resolve"]["nodes"]);
    for node in &mut nodes {
        let name = &with_id(&described["packages"], &node["id"])["name"];
        if let Some(edges) = node["deps"].as_array_mut()
            && name.as_str().is_some_and(is_our_crate)
        {
            edges.retain(|edge| PUBLIC_DEPENDENCIES.iter().any(|name| edge["name"] == *name));
        }
    }

    let mut edges = direct(described).to_vec();
    if !edges.iter().any(|edge| edge["name"] == "ssr_notebook") {
        let added = AddedCrates::of(library);
        for (name, dependencies) in CRATES {
            packages.push(package(name, &library.outlines().join(name)));
            let mut node = node(name, dependencies);
            if let Some(added) = added.as_ref().filter(|_| name == "ssr_notebook") {
                node["features"] = json!(["polars"]);
                node["deps"] = list(&node["deps"])
                    .iter()
                    .chain([&added.edge])
                    .cloned()
                    .collect();
            }
            nodes.push(node);
            if is_our_crate(name) && !edges.iter().any(|edge| edge["name"] == name) {
                edges.push(edge(name));
            }
        }
        // One of the notebook's own crates may have brought some of them already.
        let AddedCrates {
            packages: more_packages,
            nodes: more_nodes,
            ..
        } = added.unwrap_or_default();
        for (entries, more) in [(&mut packages, more_packages), (&mut nodes, more_nodes)] {
            entries.retain(|entry| more.iter().all(|other| other["id"] != entry["id"]));
            entries.extend(more);
        }
    }
    let mut own = package(evcxr::CRATE_NAME, cells);
    own["targets"][0]["src_path"] = json!(evcxr::source_file(cells));
    // evcxr looks here to see whether an `extern crate` needs a new dependency.
    let declared = |edge: &Value| {
        let name = &packages
            .iter()
            .find(|package| package["id"] == edge["pkg"])?["name"];
        Some(json!({
            "name": name, "req": "*", "kind": null,
            "optional": false, "uses_default_features": true, "features": [],
        }))
    };
    own["dependencies"] = edges.iter().filter_map(declared).collect();
    packages.push(own);
    nodes.push(
        json!({ "id": evcxr::CRATE_NAME, "dependencies": [], "deps": edges, "features": [] }),
    );
    json!({
        "packages": packages, "resolve": { "nodes": nodes, "root": evcxr::CRATE_NAME },
        "workspace_members": [evcxr::CRATE_NAME], "workspace_default_members": [evcxr::CRATE_NAME],
        "workspace_root": cells, "target_directory": cells.join("target"), "version": 1,
    })
}
