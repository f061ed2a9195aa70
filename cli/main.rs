//! The `ssr` command: sets up and starts the kernel, runs notebooks and writes reports.

mod analysis;
mod disk;
mod embedded;
mod home;
mod install;
mod jupyter;
mod kernel;
mod notebooks;

use clap::Parser;
use home::Home;
use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Stress-strength reliability, R = P(stress < strength), in notebooks and from the command line
#[derive(Parser)]
#[command(name = "ssr", version, after_help = AFTER_HELP)]
enum Command {
    /// Set up whatever is missing, then open JupyterLab on the notebooks
    Lab(jupyter::Lab),
    /// Install the kernel alone, for your own Jupyter, VS Code or JupyterHub
    Setup {
        /// Also build the polars variant now, instead of in the first cell that asks for it
        #[arg(long)]
        polars: bool,
    },
    /// Execute notebooks with no browser, and fail if a cell does not compile, panics or meets a failed `?`
    Run(jupyter::Run),
    /// Fit a family to one sample
    #[command(after_help = analysis::fit_help())]
    Fit(analysis::Fit),
    /// Estimate R from a strength sample and a stress sample
    #[command(alias = "analyze", after_help = analysis::analyse_help())]
    Analyse(analysis::Analyse),
    /// Copy the notebooks to a folder. Those that you have edited are never overwritten
    Notebooks {
        /// The folder
        dir: PathBuf,
        /// Make a student copy, with an empty cell in place of each worked solution
        #[arg(long)]
        no_solutions: bool,
    },
    /// Export notebooks, with the outputs saved in them, as a static site that opens offline
    Site(jupyter::Site),
    /// Started by Jupyter
    #[command(hide = true)]
    Kernel { connection_file: PathBuf },
    /// Started by the kernel
    #[command(hide = true)]
    Keep {
        evcxr: PathBuf,
        connection_file: PathBuf,
        scratch: Option<PathBuf>,
    },
}

const AFTER_HELP: &str = "\
Start with `ssr lab`.

Environment:
  SSR_HOME    The folder that holds all that ssr installs
  SSR_PYTHON  The Python with which to install JupyterLab";

/// Writes to standard output. A reader that stops early, as `head` does, is no error.
fn print(text: &str) -> Result<()> {
    let mut out = std::io::stdout();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}").into())
        }
        _ => Ok(()),
    }
}

fn run(command: Command) -> Result<ExitCode> {
    let in_flags = |error: Box<dyn std::error::Error>| analysis::in_flags(&error.to_string());
    match command {
        Command::Lab(lab) => return lab.start(&Home::find()?),
        Command::Run(run) => return run.start(&Home::find()?),
        Command::Site(site) => return site.start(&Home::find()?),
        Command::Kernel { connection_file } => kernel::serve(&Home::find()?, &connection_file)?,
        Command::Keep {
            evcxr,
            connection_file,
            scratch,
        } => kernel::keep(&evcxr, &connection_file, scratch.as_deref())?,
        Command::Setup { polars } => install::for_own_jupyter(&Home::find()?, polars)?,
        Command::Notebooks { dir, no_solutions } => notebooks::copy(&dir, !no_solutions)?,
        Command::Fit(fit) => fit.run().map_err(in_flags)?,
        Command::Analyse(analyse) => analyse.run().map_err(in_flags)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    run(Command::parse()).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}
