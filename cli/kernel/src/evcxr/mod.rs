//! All that we assume about the text that evcxr reads and writes.
//!
//! None of it is promised by evcxr, so its version is fixed. `tests/kernel/test_evcxr.py` checks these assumptions
//! against the real program, and `docs/architecture.md` lists what to do when the version is raised.
//!
//! | file | what evcxr … |
//! |---|---|
//! | this one | is told, and what it answers |
//! | `generated` | writes around a cell |
//! | `printed` | looks for in a cell's output |

pub(crate) mod generated;
pub(crate) mod printed;

use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub const VERSION: &str = "0.22.0";

/// Text that is among the bytes of this version's program, which has no flag that prints its version.
pub fn banner() -> String {
    format!("EvCxR {VERSION} - ")
}

// Starting it.

/// The flag that gives it a connection file.
pub(crate) const CONNECTION_FLAG: &str = "--control_file";
/// The variables that name the folder of its crate, and that of its start-up files.
pub(crate) const CRATE_FOLDER_VARIABLE: &str = "EVCXR_TMPDIR";
pub(crate) const CONFIG_FOLDER_VARIABLE: &str = "EVCXR_CONFIG_DIR";
/// The file of settings that it reads from its working folder, as it starts.
pub(crate) const SETTINGS_FILE: &str = "evcxr.toml";
/// Its sockets. It opens the last of these last.
pub(crate) const SOCKETS: [&str; 5] = [
    "hb_port",
    "shell_port",
    "control_port",
    "stdin_port",
    "iopub_port",
];
/// What it puts before the number in the name of a socket's file, where Jupyter's clients put a hyphen.
pub(crate) const SOCKET_SEPARATOR: char = ':';

// Its calls of Cargo, rustup and rustc.

/// The name of the stand-in that it is given for the compiler.
pub(crate) const RUSTC: &str = "ssr-rustc";
pub(crate) const CRATE_NAME: &str = "ctx";
/// The level of optimisation until `:opt` sets another.
pub(crate) const DEFAULT_OPT_LEVEL: &str = "2";

pub(crate) fn source_file(crate_folder: &Path) -> PathBuf {
    crate_folder.join("src").join("lib.rs")
}

/// The level of optimisation that its crate's manifest asks for.
pub(crate) fn opt_level(manifest: &toml::Table) -> String {
    let level = || manifest.get("profile")?.get("dev")?.get("opt-level");
    level().map_or(DEFAULT_OPT_LEVEL.into(), |level| {
        level.to_string().replace('"', "")
    })
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ToolCall {
    WhichRustc,
    WhichCargo,
    RustVersion,
    /// It will not start unless it finds a shared standard library in that folder, though it has no use for the file.
    StandardLibraryFolder,
    Describe,
    Check,
    Build,
    /// A question of its type analysis, which can do without the answer.
    Other,
}

/// What evcxr wants of the program. `None` if the call is not one of evcxr's.
pub(crate) fn tool_call(program: &str, arguments: &[&str], is_in_crate: bool) -> Option<ToolCall> {
    let action = arguments.iter().find(|word| !word.starts_with('-'));
    Some(match (program, arguments) {
        ("rustup", ["which", "rustc"]) => ToolCall::WhichRustc,
        ("rustup", [.., "which", "cargo"]) => ToolCall::WhichCargo,
        (RUSTC, ["-Vv"]) => ToolCall::RustVersion,
        (RUSTC, ["--print", "target-libdir"]) => ToolCall::StandardLibraryFolder,
        ("cargo", _) if is_in_crate => match action.copied() {
            Some("metadata") => ToolCall::Describe,
            Some("check") => ToolCall::Check,
            Some("build") => ToolCall::Build,
            _ => ToolCall::Other,
        },
        _ => return None,
    })
}

/// Whether a child process of evcxr's belongs to its type analysis, which does not recover if one fails.
pub(crate) fn is_for_analysis(program: &str, arguments: &[std::ffi::OsString]) -> bool {
    program.starts_with("rust") || arguments.iter().any(|word| word == "--manifest-path")
}

// Its commands.

pub(crate) const LIST_VARIABLES: &str = ":vars";
pub(crate) const CLEAR: &str = ":clear";
pub(crate) const DEPENDENCY: &str = ":dep";
pub(crate) const HELP: &str = ":doc";
pub(crate) const SET_FORMAT: &str = ":fmt";
pub(crate) const TOGGLE_TYPES: &str = ":types";
/// What begins a line that is run by the shell.
pub(crate) const SHELL: char = '!';

/// The commands that leave nothing behind once `:clear` has run.
pub(crate) const PASSING_COMMANDS: [&str; 13] = [
    CLEAR,
    DEPENDENCY,
    HELP,
    ":explain",
    ":help",
    ":last_compile_dir",
    ":last_error_json",
    ":restart",
    ":show_deps",
    ":t",
    ":type",
    LIST_VARIABLES,
    ":version",
];

/// The cell's commands, and its code. evcxr takes commands only from the top of a cell, among blank
/// lines and comments.
pub(crate) fn split_commands(cell: &str) -> (&str, &str) {
    let is_command_or_blank = |line: &&str| {
        line.trim_start_matches(' ').starts_with(':')
            || line.starts_with(SHELL)
            || line.starts_with("//")
            || line.trim().is_empty()
    };
    let commands = cell.split_inclusive('\n').take_while(is_command_or_blank);
    cell.split_at(commands.map(str::len).sum())
}

/// Whether a fault in the syntax straight after this code would make evcxr leave the statement out in silence, and run
/// the rest. It does so with a `let` that has no name, unless that is within braces.
pub(crate) fn drops_statement_after(code: &str) -> bool {
    code.split_whitespace()
        .last()
        .is_some_and(|word| word.ends_with("let"))
}

// Its answers.

/// The type of each of a notebook's variables.
pub(crate) type Variables = BTreeMap<String, String>;

/// The variables in its answer to `LIST_VARIABLES`. A type that its user wrote over several lines goes on below.
pub(crate) fn variables(listing: &str) -> Variables {
    let mut entries: Vec<(String, String)> = Vec::new();
    for line in listing.lines() {
        match (line.split_once(": "), entries.last_mut()) {
            (Some((name, kind)), _) => entries.push((name.into(), kind.into())),
            (None, Some((_, kind))) => *kind += line,
            (None, None) => {}
        }
    }
    entries.into_iter().collect()
}

/// The content of the `comm_open` message that has code checked, and not run. It is answered by a `comm_close`.
pub(crate) fn check_request(id: &str, code: &str) -> Value {
    json!({ "comm_id": id, "target_name": "evcxr-cargo-check", "data": { "code": code } })
}

/// Whether one of its errors says that the process which held the variables has ended.
pub(crate) fn is_crash(error: &str) -> bool {
    error.contains("Subprocess terminated")
}

/// Whether this line on standard error says that a compiled cell could not be loaded. It does not say why.
pub(crate) fn is_load_failure(line: &str) -> bool {
    line.starts_with("While processing instruction") && line.contains("LOAD_AND_RUN")
}

/// What the stand-in for Cargo said, if this is evcxr's message about a build that failed with no error in the cell.
/// The lines that only tell of Cargo's progress are left out.
pub(crate) fn cargos_words(error: &str) -> Option<String> {
    const PROGRESS: [&str; 6] = [
        "Adding",
        "Compiling",
        "Downloaded",
        "Downloading",
        "Locking",
        "Updating",
    ];
    let (_, said) = error.split_once("no parsable errors were found. STDERR:")?;
    let said = said.rsplit_once("STDOUT:").map_or(said, |(said, _)| said);
    let is_progress =
        |line: &str| PROGRESS.contains(&line.split_whitespace().next().unwrap_or_default());
    let lines: Vec<&str> = said
        .trim()
        .lines()
        .filter(|line| !is_progress(line))
        .collect();
    Some(lines.join("\n"))
}

/// The variable that one of its errors says it cannot keep, because that holds a closure.
pub(crate) fn unkept_closure(error: &str) -> Option<&str> {
    error
        .strip_prefix("The variable `")?
        .split_once("` is a closure")
        .map(|(name, _)| name)
}

/// Whether a text names anything in the code that it writes around a cell.
pub(crate) fn names_its_code(text: &str) -> bool {
    ["evcxr_", "EvcxrUserCodeError"]
        .iter()
        .any(|name| text.contains(name))
}

/// A line of its report of an error, with no colour, and with the number in its margin changed by `renumber`.
/// `None` for the line that names its own file, and for one that `renumber` gives no number.
pub(crate) fn report_line(line: &str, renumber: &dyn Fn(usize) -> Option<usize>) -> Option<String> {
    let mut pieces = line.split("\u{1b}[");
    let first = pieces.next().unwrap_or_default();
    let rest = pieces.map(|piece| piece.split_once('m').map_or(piece, |(_colour, text)| text));
    let line: String = std::iter::once(first).chain(rest).collect();
    if line.contains("╭─[") {
        return None;
    }
    let Some((margin, code)) = line.split_once('│') else {
        return Some(line);
    };
    let Ok(number) = margin.trim().parse() else {
        return Some(line);
    };
    let width = margin.len().saturating_sub(1);
    Some(format!("{:>width$} │{code}", renumber(number)?))
}
