//! Setting up. Each step knows whether it is done, so an interrupted set-up resumes and a finished
//! one is instant.

mod evcxr;
mod library;
mod python;
mod spec;
mod tools;

pub use library::version as library_version;
pub use python::script;
pub use tools::{output, rustc};

use crate::home::Home;
use crate::{Result, disk, kernel};
use std::fs::File;
use std::time::Instant;

/// Holds the step under way, which a waiting kernel shows in the notebook.
const STATUS_FILE: &str = "setup-status";

/// One part of the set-up that is still to do.
struct Step<'a> {
    title: String,
    /// How long it may take on two cores.
    duration: &'static str,
    run: Box<dyn FnOnce() -> Result<()> + 'a>,
}

/// What a command needs.
#[derive(Clone, Copy)]
pub struct Needs {
    pub python: bool,
    pub kernel: bool,
    pub polars: bool,
}

/// A set-up that has begun. Kernels wait until it is finished or dropped.
pub struct SetUp<'a> {
    home: &'a Home,
    steps: std::vec::IntoIter<Step<'a>>,
    count: usize,
    _lock: File,
}

impl<'a> SetUp<'a> {
    /// Does all that JupyterLab needs in order to open and to start our kernel.
    pub fn begin(home: &'a Home, needs: Needs) -> Result<Self> {
        let lock = home.lock()?;
        // Each step checks its prerequisites as it is planned, so that none is found missing later.
        let python = if needs.python {
            python::step(home)?
        } else {
            None
        };
        let installs_python = python.is_some();
        let mut steps = Vec::from_iter(python);
        if needs.kernel {
            let rust = tools::rust()?;
            steps.extend(evcxr::source_step()?);
            steps.extend(evcxr::step(home));
            steps.extend(library::steps(home, &rust, needs.polars)?);
            if steps.len() > usize::from(installs_python) || !is_tried(home) {
                steps.push(trial_step(home));
            }
        }
        if !steps.is_empty() {
            let folder = home.root().display();
            eprintln!(
                "Setting up in {folder}. If this is interrupted, run the same command again."
            );
        }
        for (index, step) in steps.iter().enumerate() {
            eprintln!("  {}. {} ({})", index + 1, step.title, step.duration);
        }

        let mut set_up = Self {
            home,
            count: steps.len(),
            steps: steps.into_iter(),
            _lock: lock,
        };
        if installs_python {
            set_up.take_step()?;
        }
        if needs.python {
            python::prepare(home)?;
        }
        if needs.kernel {
            spec::copy_launcher(home)?;
            spec::register(home, &home.join("jupyter"))?;
        }
        Ok(set_up)
    }

    pub fn is_finished(&self) -> bool {
        self.steps.len() == 0
    }

    pub fn finish(mut self) -> Result<()> {
        while !self.is_finished() {
            self.take_step()?;
        }
        Ok(())
    }

    fn take_step(&mut self) -> Result<()> {
        let Some(Step {
            title,
            duration,
            run,
        }) = self.steps.next()
        else {
            return Ok(());
        };
        let count = self.count;
        let number = count - self.steps.len();
        eprintln!("\n[{number}/{count}] {title} ({duration})");
        let status = format!("Step {number} of {count}: {title} ({duration})");
        disk::write(&self.home.join(STATUS_FILE), status)?;
        let start = Instant::now();
        run()?;
        eprintln!(
            "[{number}/{count}] Done in {:.0} s",
            start.elapsed().as_secs_f64()
        );
        Ok(())
    }
}

impl Drop for SetUp<'_> {
    fn drop(&mut self) {
        drop(std::fs::remove_file(self.home.join(STATUS_FILE)));
    }
}

pub fn ensure(home: &Home, needs: Needs) -> Result<()> {
    SetUp::begin(home, needs)?.finish()
}

/// What a set-up that is running is doing now.
pub fn step_under_way(home: &Home) -> Option<String> {
    let status = std::fs::read_to_string(home.join(STATUS_FILE)).ok()?;
    // A set-up that was killed leaves its file behind, but not its lock.
    home.is_locked().then_some(status)
}

fn is_tried(home: &Home) -> bool {
    disk::holds(&home.join("tried"), library_version(home))
}

/// Running a cell shows any fault at once. It also makes evcxr fetch what its type analysis needs of
/// the standard library's dependencies, so that later starts need no network.
fn trial_step(home: &Home) -> Step<'_> {
    let run = || {
        kernel::try_one_cell(home)?;
        disk::write(&home.join("tried"), library_version(home))
    };
    Step {
        title: "Run a first cell".into(),
        duration: "half a minute",
        run: Box::new(run),
    }
}

/// Fails, saying what to run, unless a kernel can start without building anything.
pub fn check_kernel(home: &Home) -> Result<()> {
    let cure = format!(
        "In a terminal, run `ssr lab` or `ssr setup`, then run this cell again. \
         If ssr is not on your PATH, it is at {}",
        home.launcher().display()
    );
    if library_version(home).is_empty() || !home.evcxr().is_file() {
        return Err(format!("the kernel's set-up has not finished.\n{cure}").into());
    }
    if let Some(change) = library::change_of_rust(home) {
        return Err(format!(
            "{change}, so the kernel must be built again, which takes a few minutes.\n{cure}"
        )
        .into());
    }
    Ok(())
}

/// `ssr setup`.
pub fn for_own_jupyter(home: &Home, polars: bool) -> Result<()> {
    let jupyter = crate::home::users_jupyter()?;
    ensure(
        home,
        Needs {
            python: false,
            kernel: true,
            polars,
        },
    )?;
    let folder = spec::register(home, &jupyter)?;
    crate::print(&format!(
        "The kernel \"{}\" is registered in {}.\n\
         For interactive charts, run `pip install plotly` in the environment of your Jupyter server.\n",
        spec::DISPLAY_NAME,
        folder.display()
    ))
}
