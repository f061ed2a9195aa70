//! The `:dep` command that loads the library.
//!
//! Given a bare `:dep ssr-notebook`, Cargo asks crates.io for that name and refreshes its index, twice.
//! That takes seconds, and fails with no network. So the front gives evcxr a command that takes the
//! library from the build folder's workspace, for which Cargo asks nobody.

use std::path::Path;

/// Loads the library that set-up built.
pub const LIBRARY: &str = ":dep ssr-notebook = { workspace = true }";

const NOTEBOOK: &str = "ssr-notebook";
/// Those of our crates that a user may ask for. On crates.io, `ssr-core` is someone else's.
const CRATES: [&str; 2] = [NOTEBOOK, "ssr-core"];
/// With any of these keys, the user has chosen another copy of the library.
const SOURCE_KEYS: [&str; 4] = ["git", "path", "registry", "workspace"];

/// The two sides of `:dep name = settings`. The settings may be empty.
fn split(line: &str) -> Option<(&str, &str)> {
    let argument = line.trim().strip_prefix(":dep ")?;
    let (name, settings) = argument.split_once('=').unwrap_or((argument, ""));
    Some((name.trim(), settings.trim()))
}

/// Whether the line loads the library, by name or by the path of its folder.
pub fn loads_library(line: &str) -> bool {
    split(line)
        .and_then(|(name, _)| Path::new(name).file_name())
        .is_some_and(|last| last.to_string_lossy().replace('_', "-") == NOTEBOOK)
}

/// The command to give in place of this line, if it would look for a crate of ours on crates.io.
fn from_workspace(line: &str) -> Option<String> {
    let (name, settings) = split(line)?;
    let name = name.replace('_', "-");
    if !CRATES.contains(&name.as_str()) || SOURCE_KEYS.iter().any(|key| settings.contains(key)) {
        return None;
    }
    // A version chooses nothing, since there is one library here. Features do.
    let features = settings
        .split_inclusive(']')
        .find_map(|part| part.find("features").map(|at| &part[at..]));
    match features {
        Some(features) if features.ends_with(']') => {
            Some(format!(":dep {name} = {{ workspace = true, {features} }}"))
        }
        // Cargo explains what is wrong with any other mention of features.
        Some(_) => None,
        None => Some(format!(":dep {name} = {{ workspace = true }}")),
    }
}

/// The commands at the top of a cell, line for line, with the library taken from the workspace.
pub fn localise(commands: &str) -> String {
    let localised = |line: &str| match from_workspace(line) {
        Some(command) => command + &line[line.trim_end().len()..],
        None => line.into(),
    };
    commands.split_inclusive('\n').map(localised).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_library_comes_from_the_workspace_with_its_features() {
        for plain in [
            ":dep ssr-notebook",
            " :dep  ssr_notebook",
            ":dep ssr-notebook = \"0.1\"",
            ":dep ssr-notebook={version=\"*\"}",
        ] {
            assert_eq!(localise(plain), LIBRARY);
        }
        assert_eq!(
            localise(
                ":vars\r\n:dep ssr-notebook = { features = [\"polars\"], version = \"*\" }\r\n"
            ),
            ":vars\r\n:dep ssr-notebook = { workspace = true, features = [\"polars\"] }\r\n"
        );
    }

    #[test]
    fn the_core_is_ours_too() {
        assert_eq!(
            localise(":dep ssr-core"),
            ":dep ssr-core = { workspace = true }"
        );
        assert!(!loads_library(":dep ssr-core"));
    }

    #[test]
    fn other_crates_and_other_copies_are_left_alone() {
        for line in [
            ":dep rand",
            ":dep ssr-notebook-extras",
            ":dep ./ssr-notebook",
            ":dep ssr-notebook = { git = \"file:///ssr\" }",
            ":dep ssr-notebook = { path = \"../ssr-notebook\" }",
            ":dep ssr-notebook = { features = \"polars\" }",
            "// :dep ssr-notebook",
        ] {
            assert_eq!(localise(line), line);
        }
    }
}
