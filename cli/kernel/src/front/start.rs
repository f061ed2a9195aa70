//! The ways in which the program is started as a part of the kernel.

use super::backend::Backend;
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

/// Runs one cell, as the last step of a set-up. The caller holds the set-up's lock.
pub fn try_one_cell(home: &Home) -> Result<()> {
    let folder = folder::KernelFolder::create(home)?;
    // In ssr's own folder, no settings of the user's current project apply.
    let mut backend = Backend::start(folder, home.root())?;
    head_start::prime(&mut backend).map_err(|problem| {
        format!(
            "the kernel is built, but cannot run a cell: {}\nRun `ssr doctor`. To start afresh, \
             delete {}",
            problem.plain_text(),
            home.root().display()
        )
        .into()
    })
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
