//! Putting the bundled notebooks in a user's folder, without ever overwriting their work.

use crate::embedded::{NOTEBOOKS, fingerprint};
use crate::{Result, disk};
use serde_json::{Map, Value};
use std::io::ErrorKind;
use std::path::Path;

/// Records each file as it was handed out, so that an untouched one can be told from an edited one.
pub const RECORD: &str = ".ssr-notebooks.json";

/// The notebook with an empty cell in place of each worked solution.
fn without_solutions(notebook: &[u8]) -> Result<Vec<u8>> {
    let mut notebook: Value = serde_json::from_slice(notebook)?;
    let is_solution = |cell: &Value| {
        cell["metadata"]["tags"]
            .as_array()
            .is_some_and(|tags| tags.contains(&"solution".into()))
    };
    if let Some(cells) = notebook["cells"].as_array_mut() {
        cells.retain(|cell| !is_solution(cell) || cell["cell_type"] == "code");
        for cell in cells.iter_mut().filter(|cell| is_solution(cell)) {
            *cell = serde_json::json!({
                "cell_type": "code", "id": cell["id"], "metadata": {}, "execution_count": null,
                "source": "// Your answer", "outputs": [],
            });
        }
    }
    Ok(format!("{notebook:#}\n").into_bytes())
}

/// Writes the files that are missing, and renews those that were never edited. It gives the names of those kept.
/// Without a choice about solutions, the folder stays what it was made as.
pub fn hand_out(folder: &Path, solutions: Option<bool>) -> Result<Vec<&'static str>> {
    let record = std::fs::read(folder.join(RECORD))
        .ok()
        .and_then(|json| serde_json::from_slice(&json).ok());
    let mut record: Map<String, Value> = record.unwrap_or_default();
    let solutions = solutions
        .or(record.get("solutions").and_then(Value::as_bool))
        .unwrap_or(true);
    record.insert("solutions".into(), solutions.into());
    let mut kept = Vec::new();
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
            kept.push(name);
        }
    }
    disk::write(&folder.join(RECORD), format!("{:#}\n", Value::from(record)))?;
    Ok(kept)
}

/// `ssr notebooks`.
pub fn copy(folder: &Path, solutions: bool) -> Result<()> {
    let kept = hand_out(folder, Some(solutions))?;
    let lessons: Vec<&str> = kept
        .iter()
        .copied()
        .filter(|name| name.starts_with("course/"))
        .collect();
    if !solutions && !lessons.is_empty() {
        let names = lessons.join(", ");
        return Err(format!(
            "edited lessons are kept, and may hold solutions ({names}): use a new folder"
        )
        .into());
    }
    let note = if kept.is_empty() {
        String::new()
    } else {
        format!(" Kept as you edited them: {}.", kept.join(", "))
    };
    crate::print(&format!(
        "The notebooks are in {}.{note}\n",
        folder.display()
    ))
}
