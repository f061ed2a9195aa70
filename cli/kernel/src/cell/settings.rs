//! What the front must remember of the kernel commands that the user has given.

use super::commands::Dependency;
use crate::evcxr;
use crate::system::Result;
use std::path::Path;

#[derive(Clone)]
pub struct Settings {
    /// Whether the user has loaded another copy of the library, which may be older.
    pub another_library: bool,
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
            another_library: false,
            format: "{:?}".into(),
            types: false,
            customised: false,
        }
    }
}

impl Settings {
    /// The settings at the start, given any `evcxr.toml` beside the notebook.
    pub fn for_folder(folder: &Path) -> Result<Self> {
        let Ok(file) = std::fs::read_to_string(folder.join(evcxr::SETTINGS_FILE)) else {
            return Ok(Self::default());
        };
        // evcxr explains any fault in the file.
        let file: toml::Table = file.parse().unwrap_or_default();
        let setting = |table: &str, key: &str| file.get(table)?.get(key);
        if setting("evcxr", "tmpdir").is_some() {
            return Err(
                "the evcxr.toml beside this notebook sets `tmpdir`, which would hide the library \
                 from the kernel: remove that line"
                    .into(),
            );
        }

        Ok(Self {
            another_library: setting("dependencies", "ssr-notebook").is_some(),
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
            evcxr::DEPENDENCY => {
                self.another_library |=
                    Dependency::read(line).is_some_and(|each| each.is_another_library())
            }
            evcxr::SET_FORMAT if !argument.is_empty() => self.format = argument.into(),
            evcxr::TOGGLE_TYPES => self.types = !self.types,
            _ => {}
        }
        self.customised |= command.starts_with(':') && !evcxr::PASSING_COMMANDS.contains(&command);
    }
}
