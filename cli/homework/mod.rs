//! `ssr homework`: a course folder for nbgrader.

mod data;

use crate::embedded::HOMEWORK;
use crate::{Result, disk};
use std::path::Path;

/// The notebooks are the same for every seed. Their hidden tests work out the answers from the data.
pub fn write_course(folder: &Path, seed: u64) -> Result<()> {
    let mut files: Vec<(String, Vec<u8>)> = HOMEWORK
        .iter()
        .map(|(name, contents)| (name.to_string(), contents.to_vec()))
        .collect();
    for (name, text) in data::files(seed) {
        files.push((format!("source/{name}"), text.into()));
    }
    let differs = |(name, contents): &&(String, Vec<u8>)| {
        folder.join(name).exists() && !disk::holds(&folder.join(name), contents)
    };
    if let Some((name, _)) = files.iter().find(differs) {
        let path = folder.join(name);
        return Err(format!(
            "{path:?} has been edited, or is from another seed, so nothing was written: use a new \
             folder"
        )
        .into());
    }
    for (name, contents) in &files {
        disk::write(&folder.join(name), contents)?;
    }
    crate::print(&format!(
        "The course is in {}. In that folder, begin with `nbgrader generate_assignment hw1`.\n",
        folder.display()
    ))
}
