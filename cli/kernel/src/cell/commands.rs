//! The commands at the top of a cell, as evcxr must be given them.

use crate::compiler::cargo::is_our_crate;
use crate::compiler::extras::SOURCE_KEYS;
use crate::evcxr::{self, Variables};
use regex_lite::Regex;
use std::path::Path;

/// What a rewriting needs to know of the kernel's process.
pub struct Surroundings<'a> {
    pub mark: &'a str,
    pub stop_file: &'a Path,
    /// evcxr's working folder, and the notebook's.
    pub started_in: &'a Path,
    pub folder: &'a Path,
    pub users_variables: &'a [(String, Option<String>)],
}

/// A `:dep` command.
pub struct Dependency {
    name: String,
    /// What would follow the name in a manifest.
    settings: toml::Value,
}

impl Dependency {
    /// `None` for any other line, and for one so faulty that evcxr had better explain it.
    pub fn read(line: &str) -> Option<Self> {
        let argument = line
            .trim()
            .strip_prefix(evcxr::DEPENDENCY)?
            .strip_prefix(' ')?;
        let (name, settings) = argument.split_once('=').unwrap_or((argument, "\"*\""));
        Some(Self {
            name: name.trim().into(),
            settings: settings.trim().parse().ok()?,
        })
    }

    /// Whether it asks only for the library that every cell has anyway.
    fn is_built_in(&self) -> bool {
        let has_features = self.settings.get("features").is_some();
        is_our_crate(&self.name) && !has_features && !self.has_source()
    }

    fn has_source(&self) -> bool {
        SOURCE_KEYS
            .iter()
            .any(|key| self.settings.get(key).is_some())
    }

    /// Whether it loads another copy of the library, by name or by the path of its folder.
    pub fn is_another_library(&self) -> bool {
        let last = crate::system::disk::name_of(Path::new(&self.name));
        last.replace('_', "-") == "ssr-notebook" && (self.has_source() || last != self.name)
    }
}

/// The commands, line for line. evcxr may have been started in another folder than the notebook's, and has other
/// variables than the user's. And it would read all types anew after a `:dep`, even one that changes nothing.
pub fn localise(commands: &str, surroundings: &Surroundings) -> String {
    let localised = |line: &str| {
        let text = line.trim_end();
        let new = match (text.strip_prefix(evcxr::SHELL), Dependency::read(text)) {
            (Some(command), _) => Some(format!(
                "{}{}{command}",
                evcxr::SHELL,
                shell_prologue(surroundings)
            )),
            (_, Some(dependency)) if dependency.is_built_in() => Some("//".into()),
            (_, Some(dependency)) => with_full_path(dependency, surroundings.folder),
            _ => None,
        };
        new.map_or(line.into(), |new| new + &line[text.len()..])
    };
    commands.split_inclusive('\n').map(localised).collect()
}

fn with_full_path(dependency: Dependency, folder: &Path) -> Option<String> {
    let Dependency {
        mut name,
        mut settings,
    } = dependency;
    if name.starts_with('.') {
        let manifest = std::fs::read_to_string(folder.join(&name).join("Cargo.toml")).ok()?;
        let path = name;
        name = manifest
            .parse::<toml::Table>()
            .ok()?
            .get("package")?
            .get("name")?
            .as_str()?
            .into();
        settings = toml::toml! { path = path }.into();
    }
    let path = settings.get_mut("path")?;
    *path = folder.join(path.as_str()?).to_str()?.into();
    Some(format!("{} {name} = {settings}", evcxr::DEPENDENCY))
}

fn shell_prologue(surroundings: &Surroundings) -> String {
    // A line break cannot be written as it is in a command of one line.
    let quoted = |text: &str| {
        format!(
            "'{}'",
            text.replace('\'', r"'\''")
                .replace('\n', r#"'"${IFS#??}"'"#)
        )
    };
    let restore = |(name, value): &(String, Option<String>)| match value {
        Some(value) => format!("export {name}={}; ", quoted(value)),
        None => format!("unset {name}; "),
    };
    let variables: String = surroundings.users_variables.iter().map(restore).collect();
    format!(
        "{variables}cd {} || exit; ",
        quoted(&surroundings.folder.to_string_lossy())
    )
}

/// The `:doc` command for a cell that asks for help. evcxr answers that if our own reference cannot.
pub fn as_help(cell: &str, variables: &Variables) -> Option<String> {
    Some(format!("{} {}", evcxr::HELP, help_topic(cell, variables)?))
}

/// What a cell asks about, if it asks for help as in Python or R.
pub fn help_topic<'a>(cell: &'a str, variables: &Variables) -> Option<&'a str> {
    let forms = Regex::new(
        r#"^(?:\?+ *([\w:.!' -]+)(?:\(\))?|help\(["']?([\w:.! -]+)["']?\);?|([\w:.!]+)\?+)$"#,
    )
    .ok()?;
    let found = forms.captures(cell.trim())?;
    if let Some(before_mark) = found.get(3).map(|name| name.as_str()) {
        // `outcome?` and `pair.0?` are Rust.
        let (root, rest) = before_mark.split_once('.').unwrap_or((before_mark, ""));
        let may_fail = |kind: &String| {
            !rest.is_empty() || kind.contains("Result<") || kind.contains("Option<")
        };
        if variables.get(root).is_some_and(may_fail) {
            return None;
        }
    }
    Some(found.iter().skip(1).flatten().next()?.as_str())
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Surroundings<'_> {
        pub fn example() -> Self {
            let folder = Path::new("/work");
            Self {
                mark: "mark",
                stop_file: Path::new("stop"),
                started_in: folder,
                folder,
                users_variables: &[],
            }
        }
    }

    fn localised(commands: &str) -> String {
        localise(commands, &Surroundings::example())
    }

    #[test]
    fn the_built_library_needs_no_command() {
        for plain in [
            ":dep ssr-notebook",
            " :dep  ssr_notebook",
            ":dep ssr-core = \"0.1\"",
            ":dep ssr-notebook={version=\"*\"}",
        ] {
            assert_eq!(
                localised(&format!(":vars\r\n{plain}\r\n")),
                ":vars\r\n//\r\n"
            );
        }
    }

    #[test]
    fn other_crates_and_other_copies_are_left_alone() {
        for line in [
            ":dep rand",
            ":dep ssr-notebook-extras",
            ":dep ssr-notebook = { git = \"file:///ssr\" }",
            ":dep ssr-notebook = { features = [\"polars\"] }",
            "// :dep ssr-notebook",
        ] {
            assert_eq!(localised(line), line);
        }
    }

    #[test]
    #[cfg(unix)]
    fn a_relative_path_is_from_the_notebook() {
        assert_eq!(
            localised(":dep mine = { path = \"../mine\" }"),
            ":dep mine = { path = \"/work/../mine\" }"
        );
    }

    #[test]
    fn a_question_mark_asks_for_help_unless_it_is_rust() {
        let variables = [
            ("outcome".into(), "Result<Fit, Error>".into()),
            ("fit".into(), "Fit".into()),
        ]
        .into();
        for cell in ["?Weibull", "Weibull?\n", "help(Weibull)", "?? Weibull"] {
            assert_eq!(as_help(cell, &variables).unwrap(), ":doc Weibull");
        }
        assert_eq!(as_help("fit?", &variables).unwrap(), ":doc fit");
        assert_eq!(as_help("outcome?", &variables), None);
        assert_eq!(as_help("f(x)?", &variables), None);
    }
}
