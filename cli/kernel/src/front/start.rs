//! The ways in which the program is started as a part of the kernel.

use super::backend::Backend;
use super::execute::execute;
use super::outputs::Outputs;
use super::{folder, head_start, jupyter, processes, relay, session};
use crate::compiler::plan::Plan;
use crate::compiler::stand_in;
use crate::system::Result;
use crate::system::home::Home;
use std::path::Path;
use std::process::ExitCode;

/// Serves the notebook that the connection file describes, until it shuts the kernel down.
pub fn serve(home: &Home, connection_file: &Path) -> Result<()> {
    processes::exit_with_server();
    let jupyter = jupyter::Jupyter::listen(connection_file)?;
    session::Session::new(home.clone(), jupyter).serve();
    Ok(())
}

/// Variables whose types evcxr can learn only from the standard library's source, which changes with each Rust.
const STANDARD_TYPES: &str = r#"let squares = (1..4).map(|n| f64::from(n).powi(2)).collect::<Vec<_>>();
let largest = squares.iter().copied().reduce(f64::max);
let words = "a b".split(' ').map(str::to_uppercase).collect::<Vec<_>>();
let mut counts = std::collections::HashMap::new();
counts.insert(words[0].clone(), squares.len());"#;

/// Compiles, loads and runs a cell, for a set-up or for `ssr doctor`. The caller holds the set-up's lock.
pub fn try_one_cell(home: &Home) -> Result<()> {
    let folder = folder::KernelFolder::create(home)?;
    let release = folder.plan.library.rust.release().to_owned();
    // In ssr's own folder, no settings of the user's current project apply.
    let mut backend = Backend::start(folder, home.root())?;
    let mut run = |cell| execute(&mut backend, cell, &mut Outputs::new(None, 0), None);
    run("let one: u8 = 1;").map_err(|problem| problem.plain_text())?;
    run(STANDARD_TYPES).map_err(|problem| {
        format!(
            "evcxr cannot follow the standard library of Rust {release}. Upgrade ssr, or set it up \
             with Rust 1.95, as after `rustup default 1.95`.\n{}",
            problem.plain_text()
        )
    })?;
    Ok(head_start::prime(&mut backend).map_err(|problem| problem.plain_text())?)
}

/// Does the work of the program under whose name this one was started. `None` if that is `ssr` itself.
pub fn run_under_another_name() -> Option<Result<ExitCode>> {
    let mut words = std::env::args_os().map(|word| word.to_string_lossy().into_owned());
    let called = words.next()?;
    let name =
        folder::programs().find(|name| Path::new(&called).file_stem() == Some(name.as_ref()))?;
    let words: Vec<String> = words.collect();
    let arguments: Vec<&str> = words.iter().map(String::as_str).collect();
    let succeeded = Plan::inherited()?.and_then(|plan| match name {
        relay::NAME => Ok(relay::serve(&plan.mark, arguments == ["stdout"]).is_ok()),
        _ => stand_in::answer(&plan, name, &arguments),
    });
    Some(succeeded.map(|succeeded| {
        if succeeded {
            ExitCode::SUCCESS
        } else {
            ExitCode::FAILURE
        }
    }))
}
