//! Putting the bundled notebooks in a user's folder, without ever overwriting their work.

use crate::embedded::{NOTEBOOKS, fingerprint};
use crate::{Result, disk};
use serde_json::{Map, Value};
use std::io::ErrorKind;
use std::path::{Component, Path};

/// Records each file as it was handed out, so that an untouched one can be told from an edited one.
pub const RECORD: &str = ".ssr-notebooks.json";

/// Where edited files go when a newer release no longer has them, so that there is one set of lessons.
const EARLIER: &str = "earlier-work";

/// The notebook with no worked solutions. Each exercise keeps its cell for the student's answer.
fn without_solutions(notebook: &[u8]) -> Result<Vec<u8>> {
    let mut notebook: Value = serde_json::from_slice(notebook)?;
    let is_solution = |cell: &Value| {
        cell["metadata"]["tags"]
            .as_array()
            .is_some_and(|tags| tags.contains(&"solution".into()))
    };
    if let Some(cells) = notebook["cells"].as_array_mut() {
        cells.retain(|cell| !is_solution(cell));
    }
    Ok(format!("{notebook:#}\n").into_bytes())
}

/// What became of the files that the user had edited.
#[derive(Default)]
pub struct Edited {
    kept: Vec<&'static str>,
    moved: Vec<String>,
}

impl Edited {
    /// A sentence for each kind, each after a space.
    pub fn account(&self) -> String {
        let mut text = String::new();
        if !self.kept.is_empty() {
            text += &format!(
                " Kept as you edited them: {}. Delete one to get it afresh.",
                self.kept.join(", ")
            );
        }
        if !self.moved.is_empty() {
            text += &format!(
                " Your edited copies of replaced notebooks are now {}.",
                self.moved.join(", ")
            );
        }
        text
    }
}

/// Clears away a file that an earlier release handed out and this one does not have. If it was edited,
/// it is moved, and this gives its new name.
fn retire(folder: &Path, name: &str, as_handed_out: &Value) -> Result<Option<String>> {
    let path = folder.join(name);
    let found = match std::fs::read(&path) {
        Ok(found) => found,
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        Err(error) => return Err(disk::failed("read", &path)(error).into()),
    };
    let mut new_name = None;
    if *as_handed_out != fingerprint([&found[..]]) {
        let mut free = format!("{EARLIER}/{name}");
        for copy in 2.. {
            if !folder.join(&free).exists() {
                break;
            }
            free = format!("{EARLIER}-{copy}/{name}");
        }
        disk::write(&folder.join(&free), &found)?;
        new_name = Some(free);
    }
    std::fs::remove_file(&path).map_err(disk::failed("remove", &path))?;
    Ok(new_name)
}

/// Whether a name in the record is a notebook within the folder. The record may have come with a handout.
fn is_own_notebook(name: &str) -> bool {
    name.ends_with(".ipynb")
        && Path::new(name)
            .components()
            .all(|part| matches!(part, Component::Normal(_)))
}

/// Writes the files that are missing, renews those that were never edited, and retires those of earlier releases.
/// Without a choice about solutions, the folder stays what it was made as.
pub fn hand_out(folder: &Path, solutions: Option<bool>) -> Result<Edited> {
    let record = std::fs::read(folder.join(RECORD))
        .ok()
        .and_then(|json| serde_json::from_slice(&json).ok());
    let mut record: Map<String, Value> = record.unwrap_or_default();
    let solutions = solutions
        .or(record.get("solutions").and_then(Value::as_bool))
        .unwrap_or(true);
    record.insert("solutions".into(), solutions.into());
    let mut edited = Edited::default();
    let is_retired = |name: &&String| {
        is_own_notebook(name) && NOTEBOOKS.iter().all(|(current, _)| current != name)
    };
    for name in record
        .keys()
        .filter(is_retired)
        .cloned()
        .collect::<Vec<_>>()
    {
        edited.moved.extend(retire(folder, &name, &record[&name])?);
        record.remove(&name);
    }
    for &(name, contents) in NOTEBOOKS {
        let path = folder.join(name);
        let contents = if solutions || !name.starts_with("course/") {
            contents.into()
        } else {
            without_solutions(contents)?
        };
        let untouched = match std::fs::read(&path) {
            Ok(found) => {
                found == contents || record.get(name) == Some(&fingerprint([&found[..]]).into())
            }
            Err(error) if error.kind() == ErrorKind::NotFound => true,
            Err(error) => return Err(disk::failed("read", &path)(error).into()),
        };
        if untouched {
            disk::write(&path, &contents)?;
            record.insert(name.into(), fingerprint([&contents[..]]).into());
        } else {
            edited.kept.push(name);
        }
    }
    disk::write(&folder.join(RECORD), format!("{:#}\n", Value::from(record)))?;
    Ok(edited)
}

/// `ssr notebooks`.
pub fn copy(folder: &Path, solutions: bool) -> Result<()> {
    let edited = hand_out(folder, Some(solutions))?;
    let names = edited
        .kept
        .iter()
        .copied()
        .chain(edited.moved.iter().map(String::as_str));
    let lessons: Vec<&str> = names.filter(|name| name.contains("course/")).collect();
    if !solutions && !lessons.is_empty() {
        let names = lessons.join(", ");
        return Err(format!(
            "edited lessons are kept, and may hold solutions ({names}): use a new folder"
        )
        .into());
    }
    let note = edited.account();
    crate::print(&format!(
        "The notebooks are in {}.{note}\n",
        folder.display()
    ))
}
