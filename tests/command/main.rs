//! The `ssr` command, from outside.

mod analysis;
mod files;
mod handouts;
mod kernel;
mod laboratories;
mod logs;
mod models;
mod reports;
mod setup;

use std::path::Path;
use std::process::{Command, Output};

fn ssr(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ssr"));
    command.current_dir(folder).args(arguments.split(' '));
    command
}

#[track_caller]
fn succeeds(command: &mut Command) -> String {
    let Output {
        status,
        stdout,
        stderr,
    } = command.output().unwrap();
    assert!(status.success(), "{}", String::from_utf8_lossy(&stderr));
    String::from_utf8(stdout).unwrap()
}

#[track_caller]
fn fails(command: &mut Command, words: &[&str]) {
    let Output {
        status,
        stdout,
        stderr,
    } = command.output().unwrap();
    let message = String::from_utf8(stderr).unwrap();
    assert!(
        matches!(status.code(), Some(1 | 2)) && stdout.is_empty(),
        "{status}: {message}"
    );
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}

fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}

/// The lines that a question offers, each split into its arguments as a shell would.
#[track_caller]
fn readings(command: &mut Command, words: &str) -> Vec<Vec<String>> {
    let output = command.output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    let is_question = !output.status.success() && message.contains(words);
    assert!(
        is_question && !message.contains("Reader::"),
        "{command:?}: {message}"
    );
    let split = |line: &str| {
        let (mut arguments, mut quote) = (vec![String::new()], None);
        for letter in line.chars() {
            match (quote, letter) {
                (None, '\'' | '"') => quote = Some(letter),
                (None, ' ') => arguments.push(String::new()),
                _ if quote == Some(letter) => quote = None,
                _ => arguments.last_mut().unwrap().push(letter),
            }
        }
        arguments
    };
    let lines: Vec<_> = message
        .lines()
        .filter(|line| line.starts_with("--"))
        .map(split)
        .collect();
    assert!((1..=4).contains(&lines.len()), "{command:?}: {message}");
    lines
}

/// The JSON report of a command, or if it `asks` a question with these words, that of each reading. Every one must run.
#[track_caller]
fn reports(folder: &Path, arguments: &str, asks: Option<&str>) -> Vec<serde_json::Value> {
    let lines = asks.map_or(vec![Vec::new()], |words| {
        readings(&mut ssr(folder, arguments), words)
    });
    let report = |line: &Vec<String>| {
        let output = ssr(folder, arguments).args(line).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        // A reading that is not the right one may leave too few failures for the family.
        let is_read = output.status.success() || message.contains("no maximum");
        assert!(is_read, "{arguments} {line:?}: {message}");
        serde_json::from_slice(&output.stdout).unwrap_or_default()
    };
    lines.iter().map(report).collect()
}

/// Whether a report has each of these figures, which are given by paths such as "parameters.shape".
fn has_figures(report: &serde_json::Value, right: &serde_json::Value) -> bool {
    right.as_object().unwrap().iter().all(|(path, expected)| {
        let found = report.pointer(&format!("/{}", path.replace('.', "/")));
        let found = found.and_then(serde_json::Value::as_f64);
        found.is_some_and(|found| (found / expected.as_f64().unwrap() - 1.0).abs() < 1e-4)
    })
}
