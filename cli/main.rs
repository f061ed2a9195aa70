//! The `ssr` command: sets up and starts the kernel, runs notebooks and writes reports.

mod analysis;
mod embedded;
mod homework;
mod install;
mod jupyter;
mod notebooks;

use clap::Parser;
use ssr_kernel::system::home::{self, Home};
use ssr_kernel::system::programs::{self, print};
use ssr_kernel::system::{Result, disk};
use std::path::PathBuf;
use std::process::ExitCode;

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
    /// Check what ssr needs of this computer, run a cell, and print a report that you can send to your instructor
    Doctor,
    /// Make one archive with all that a student needs on this kind of computer, and nothing to compile
    Bundle {
        /// The archive, ending in .tar.gz or .zip
        file: PathBuf,
        /// Include polars, so that no student waits for it to be built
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
    /// Sample the posterior of any Bayesian model that is written in a file
    #[command(after_help = analysis::MODEL_HELP)]
    Model(analysis::Model),
    /// Copy the notebooks to a folder. Those that you have edited are never overwritten
    Notebooks {
        /// The folder
        dir: PathBuf,
        /// Make a student copy, with no worked solutions
        #[arg(long)]
        no_solutions: bool,
    },
    /// Write a notebook, with the outputs saved in it, as one HTML file that opens offline, or as a PDF
    Export(jupyter::Export),
    /// Make a course folder for nbgrader, with four homeworks and a project
    Homework {
        /// The folder
        dir: PathBuf,
        /// Decides the data, and so the answers. Keep it from the students
        #[arg(long)]
        seed: u64,
    },
    /// Write the manual, with the course, the papers and the reference, as a site that opens offline and can be searched
    Site(jupyter::Site),
    /// Started by Jupyter
    #[command(hide = true)]
    Kernel { connection_file: PathBuf },
    /// Started by the kernel
    #[command(hide = true)]
    Keep {
        evcxr: PathBuf,
        connection_file: PathBuf,
        folder: Option<PathBuf>,
    },
}

const AFTER_HELP: &str = "\
Start with `ssr lab`.

Environment:
  SSR_HOME     The folder that holds all that ssr installs
  SSR_PYTHON   The Python with which to install JupyterLab
  SSR_BROWSER  The Chrome, Edge or Chromium that prints a PDF
  SSR_LINKER   Link only with Rust's own lld (rust), or only with the system's linker (system)
  SSR_RESERVE  How many kernels `ssr lab` keeps ready [default: 2]";

fn run(command: Command) -> Result<ExitCode> {
    match command {
        Command::Lab(lab) => return lab.start(&Home::find()?),
        Command::Run(run) => return run.start(&Home::find()?),
        Command::Site(site) => return site.start(&Home::find()?),
        Command::Kernel { connection_file } => ssr_kernel::serve(&Home::find()?, &connection_file)?,
        Command::Keep {
            evcxr,
            connection_file,
            folder,
        } => ssr_kernel::keep(&evcxr, &connection_file, folder.as_deref())?,
        Command::Doctor => return install::doctor(&Home::find()?),
        Command::Bundle { file, polars } => install::bundle(&Home::find()?, &file, polars)?,
        Command::Export(export) => return export.start(&Home::find()?),
        Command::Homework { dir, seed } => homework::write_course(&dir, seed)?,
        Command::Setup { polars } => install::for_own_jupyter(&Home::find()?, polars)?,
        Command::Notebooks { dir, no_solutions } => notebooks::copy(&dir, !no_solutions)?,
        Command::Fit(fit) => fit.run()?,
        Command::Model(model) => model.run()?,
        Command::Analyse(analyse) => analyse.run()?,
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    let outcome = ssr_kernel::run_under_another_name().unwrap_or_else(|| run(Command::parse()));
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}
