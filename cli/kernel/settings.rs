//! What the front must remember of the kernel commands that the user has given.

use super::dependency::{LIBRARY, loads_library};
use crate::Result;
use std::path::Path;

/// The commands that leave nothing behind once `:clear` has run.
const PASSING_COMMANDS: [&str; 13] = [
    ":clear",
    ":dep",
    ":doc",
    ":explain",
    ":help",
    ":last_compile_dir",
    ":last_error_json",
    ":restart",
    ":show_deps",
    ":t",
    ":type",
    ":vars",
    ":version",
];

#[derive(Clone)]
pub struct Settings {
    /// The command that loads the library, as the user last gave it. Every cell repeats it, which
    /// costs nothing when it is loaded, so that the front's own code can count on the library.
    pub library: String,
    /// Whether the user has imported the prelude, and evcxr has not yet been told.
    pub prelude_owed: bool,
    /// How a value with no display of its own is printed, as set by `:fmt`.
    pub format: String,
    /// Whether its type is printed too, as toggled by `:types`.
    pub types: bool,
    /// Whether evcxr has settings that only a real restart would renew.
    pub customised: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            library: LIBRARY.into(),
            prelude_owed: false,
            format: "{:?}".into(),
            types: false,
            customised: false,
        }
    }
}

impl Settings {
    /// The settings at the start, given any `evcxr.toml` beside the notebook.
    pub fn for_folder(folder: &Path) -> Result<Self> {
        let Ok(file) = std::fs::read_to_string(folder.join("evcxr.toml")) else {
            return Ok(Self::default());
        };
        let sets = |key: &str| file.lines().any(|line| line.trim_start().starts_with(key));
        if sets("tmpdir") {
            return Err(
                "the evcxr.toml beside this notebook sets `tmpdir`, which would hide the \
                        library from the kernel: remove that line"
                    .into(),
            );
        }
        let library = if sets("ssr-notebook") { "" } else { LIBRARY };
        Ok(Self {
            library: library.into(),
            customised: true,
            ..Self::default()
        })
    }

    /// Takes note of one line from the top of a cell.
    pub fn read(&mut self, line: &str) {
        let line = line.trim();
        let (command, argument) = line.split_once(' ').unwrap_or((line, ""));
        let argument = argument.trim();
        match command {
            ":clear" => self.library = LIBRARY.into(),
            ":dep" if loads_library(line) => self.library = line.into(),
            ":fmt" if !argument.is_empty() => self.format = argument.into(),
            ":types" => self.types = !self.types,
            _ => {}
        }
        self.customised |= command.starts_with(':') && !PASSING_COMMANDS.contains(&command);
    }
}
