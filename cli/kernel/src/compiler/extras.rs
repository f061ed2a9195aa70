//! The crates that a notebook adds with `:dep`.
//!
//! They are built apart from the library where they can be, which takes seconds. If they would exchange types with it,
//! as serde's or plotly's, then Cargo has to build the library again with them. Either is done once, and kept.

use super::cargo::{self, Built, Project, is_our_crate, named, texts};
use super::library::{Library, link_shared, search_path};
use super::metadata::{PUBLIC_DEPENDENCIES, direct, list, with_id};
use crate::linker::flags::Linker;
use crate::rust::{Rust, Variables};
use crate::system::home::Home;
use crate::system::{Result, disk};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use toml::Table;

/// With any of these keys, the user has chosen another copy of a crate of ours.
pub const SOURCE_KEYS: [&str; 3] = ["git", "path", "registry"];

/// What rustc must be told in order to link a cell.
#[derive(Default)]
pub(super) struct Links {
    /// The crates that the cell can name, with their files.
    pub crates: BTreeMap<String, PathBuf>,
    /// As `-L` takes them.
    pub folders: BTreeSet<String>,
    pub shared: PathBuf,
    /// The linker with which Cargo built the added crates, since they may need it.
    pub linker: Option<Linker>,
}

impl Links {
    fn add(&mut self, name: &str, file: PathBuf) {
        self.crates.insert(name.into(), file);
    }

    fn of_library(library: &Library) -> Result<Self> {
        let mut links = Self {
            shared: library.folder.join(&library.shared),
            folders: search_path(&library.folder),
            ..Self::default()
        };
        for name in ["ssr_notebook", "ssr_core"] {
            links.add(
                name,
                library.folder.join(&named(&library.crates, name)?.file),
            );
        }
        Ok(links)
    }
}

pub(super) struct Extras<'a> {
    /// The set-up's, or a bundle's library with polars if the notebook asks for that.
    pub library: Library,
    rust: &'a Rust,
    /// `None` if the notebook has nothing but the library.
    project: Option<Project<'a>>,
    /// What `cargo metadata` says of the project.
    pub described: Value,
    /// Whether a crate is in a folder of the user's, and so may change between cells.
    is_editable: bool,
    /// Whether the user has chosen another copy of ssr-notebook or of ssr-core.
    has_own_copy: bool,
}

impl<'a> Extras<'a> {
    /// Finds the versions of a manifest's dependencies.
    pub fn resolve(
        home: &'a Home,
        library: &Library,
        rust: &'a Rust,
        dependencies: Table,
        users: &'a Variables,
    ) -> Result<Self> {
        let (mut dependencies, features) = without_library(dependencies);
        let with_polars = (features == ["polars"])
            .then(|| library.with_polars())
            .flatten();
        let has_features = features.is_empty() || with_polars.is_some();
        let mut extras = Self {
            library: with_polars.unwrap_or_else(|| library.clone()),
            rust,
            project: None,
            has_own_copy: dependencies.keys().any(|name| is_our_crate(name)),
            described: Value::Null,
            is_editable: dependencies
                .values()
                .any(|settings| settings.get("path").is_some()),
        };
        let describe = |extras: &mut Self, dependencies: &Table| -> Result<()> {
            let project = Project::new(home, rust, users, dependencies)?;
            extras.described =
                extras.remembered(&project, "described.json", || project.describe())?;
            extras.project = Some(project);
            Ok(())
        };

        let has_own_notebook = dependencies.contains_key("ssr-notebook");
        let is_changed =
            !has_own_notebook && (!has_features || rust.version != library.rust.version);
        if !dependencies.is_empty() && !is_changed {
            describe(&mut extras, &dependencies)?;
        }
        if is_changed || !has_own_notebook && extras.shares_types() && extras.in_library().is_none()
        {
            dependencies.insert(
                "ssr-notebook".into(),
                cargo::our_crate(home, "ssr-notebook", &features)?,
            );
            let core = cargo::our_crate(home, "ssr-core", &[])?;
            dependencies.entry("ssr-core").or_insert(core);
            describe(&mut extras, &dependencies)?;
        }
        Ok(extras)
    }

    /// An answer of Cargo's, which is asked only once if nothing can change.
    fn remembered<T: Serialize + DeserializeOwned>(
        &self,
        project: &Project,
        file: &str,
        ask: impl Fn() -> Result<T>,
    ) -> Result<T> {
        let path = project.folder.join(file);
        if let (false, Ok(answer)) = (self.is_editable, disk::read_json(&path)) {
            return Ok(answer);
        }
        let answer = ask()?;
        disk::write_json(&path, &answer)?;
        Ok(answer)
    }

    fn shares_types(&self) -> bool {
        let is_public = |package: &Value| {
            PUBLIC_DEPENDENCIES
                .iter()
                .any(|name| package["name"] == *name)
        };
        list(&self.described["packages"]).iter().any(is_public)
    }

    /// The name and file of each added crate, if the library has them all with the features that are wanted.
    fn in_library(&self) -> Option<Vec<(&str, PathBuf)>> {
        let find = |edge: &Value| {
            let found = self
                .library
                .crates
                .iter()
                .find(|each| edge["pkg"] == each.package)?;
            let wanted =
                texts(&with_id(&self.described["resolve"]["nodes"], &edge["pkg"])["features"]);
            let has_features = wanted
                .iter()
                .all(|feature| found.features.contains(feature));
            has_features.then(|| self.library.folder.join(&found.file))
        };
        let edges = direct(&self.described).iter();
        edges
            .map(|edge| Some((edge["name"].as_str()?, find(edge)?)))
            .collect()
    }

    /// What Cargo has built for the notebook, if anything.
    pub fn built(&self) -> Result<Built> {
        match &self.project {
            Some(project) => self.remembered(project, "built.json", || project.build()),
            None => Ok(Built::default()),
        }
    }

    /// Builds whatever is not yet built.
    pub fn links(&self) -> Result<Links> {
        let mut links = Links::of_library(&self.library)?;
        let Some(project) = &self.project else {
            return Ok(links);
        };
        if let Some(crates) = self.in_library().filter(|_| !project.has_library) {
            crates
                .into_iter()
                .for_each(|(name, file)| links.add(name, file));
            return Ok(links);
        }

        let built = self.built()?;
        if project.has_library {
            links = Links::default();
        }
        for edge in direct(&self.described) {
            // A crate that the build itself needs too is finished first in that role.
            let found = built
                .artifacts
                .iter()
                .rfind(|each| edge["pkg"] == each.package);
            if let (Some(name), Some(found)) = (edge["name"].as_str(), found) {
                links.add(name, found.file.clone());
            }
        }
        links.folders.extend(built.folders());
        if project.has_library {
            let notebook = &named(&built.artifacts, "ssr_notebook")?.file;
            links.shared = link_shared(
                self.rust,
                &built.linker,
                notebook,
                !self.has_own_copy,
                &links.folders,
                &project.folder,
            )?;
        }
        links.linker = Some(built.linker);
        Ok(links)
    }
}

/// The dependencies other than the library that the set-up built, and the features that are asked of that.
/// A version chooses nothing, since there is one library here.
fn without_library(dependencies: Table) -> (Table, Vec<String>) {
    let (mut others, mut features) = (Table::new(), Vec::new());
    for (name, settings) in dependencies {
        if !is_our_crate(&name) {
            others.insert(name, settings);
        } else if SOURCE_KEYS.iter().any(|key| settings.get(key).is_some()) {
            others.insert(name.replace('_', "-"), settings);
        } else if let Some(asked) = settings.get("features") {
            let one_or_more = asked.as_array().cloned().unwrap_or(vec![asked.clone()]);
            features.extend(
                one_or_more
                    .iter()
                    .filter_map(|name| Some(name.as_str()?.to_owned())),
            );
        }
    }
    (others, features)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn our_crates_are_never_looked_up_by_name() {
        let (others, features) = without_library(toml::toml! {
            ssr_notebook = { version = "0.1", features = ["polars"] }
            ssr-core = "*"
            ssr-core-extras = "1"
        });
        assert_eq!(others, toml::toml! { ssr-core-extras = "1" });
        assert_eq!(features, ["polars"]);
        let own_copy = toml::toml! { ssr-notebook = { git = "file:///ssr" } };
        assert_eq!(without_library(own_copy.clone()).0, own_copy);
    }
}
