//! The library with its feature `polars`, which a set-up can build in advance, and a bundle can carry.

use super::cargo::named;
use super::extras::Extras;
use super::library::{Library, WITH_POLARS};
use super::metadata::{list, with_id};
use super::outline::AddedCrate;
use crate::system::home::Home;
use crate::system::{Result, disk};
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

/// Adds it to a copy of the library's folder, in a form that needs neither Cargo nor the crates' sources.
pub fn pack(home: &Home, library: &Library, copy: &Path) -> Result<()> {
    let extras = resolve(home, library)?;
    let built = extras.built()?;
    let is_of_polars =
        |name: &&str| name.starts_with("polars") && named(&built.artifacts, name).is_ok();
    let mut added = Vec::new();
    for each in &built.artifacts {
        if each.name == "ssr_notebook" || is_of_polars(&each.name.as_str()) {
            let id = each.package.as_str().into();
            let edges = list(&with_id(&extras.described["resolve"]["nodes"], &id)["deps"]);
            let names = edges.iter().filter_map(|edge| edge["name"].as_str());
            added.push(AddedCrate {
                name: each.name.clone(),
                dependencies: names.filter(is_of_polars).map(String::from).collect(),
            });
        }
    }
    Library::assemble(&library.rust, built, added, &copy.join(WITH_POLARS))
}
