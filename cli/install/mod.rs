//! Setting up. Each step knows whether it is done, so an interrupted set-up resumes and a finished
//! one is instant.

mod bundle;
mod checks;
mod doctor;
mod evcxr;
mod python;
mod spec;
mod upgrade;

pub use bundle::make as bundle;
pub use doctor::report as doctor;
pub use python::script;

use crate::home::Home;
use crate::{Result, disk};
use ssr_kernel::compiler::readiness::{self, ready_kernel};
use ssr_kernel::compiler::{library::Library, origin, polars};
use ssr_kernel::linker::choice::Linkers;
use ssr_kernel::rust::Rust;
use std::fs::File;
use std::time::Instant;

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

/// The steps that are still to do.
#[derive(Default)]
struct Planned<'a> {
    python: Option<Step<'a>>,
    kernel: Vec<Step<'a>>,
}

/// Checks all that the steps need, so that nothing is found missing after a long wait.
fn plan(home: &Home, needs: Needs) -> Result<Planned<'_>> {
    let (mut planned, mut problems) = (Planned::default(), Vec::new());
    if home.is_bundle() {
        readiness::check_bundle(home)?;
    } else if needs.python {
        match python::step(home) {
            Ok(step) => planned.python = step,
            Err(problem) => problems.push(problem),
        }
    }
    if needs.kernel {
        match readiness::usable_rust(home).and_then(|rust| kernel_steps(home, rust, needs.polars)) {
            Ok(steps) => planned.kernel = steps,
            Err(problem) => problems.push(problem),
        }
    }
    let builds = !planned.kernel.is_empty();
    if builds || planned.python.is_some() {
        let needed = if builds {
            checks::SPACE_TO_BUILD
        } else {
            checks::SPACE_TO_RUN
        };
        problems.extend(checks::space(home, needed).err());
    }
    if problems.is_empty() {
        Ok(planned)
    } else {
        Err(problems.join("\nerror: ").into())
    }
}

fn kernel_steps(home: &Home, rust: Rust, with_polars: bool) -> checks::Checked<Vec<Step<'_>>> {
    let linkers = Linkers::new(home, &rust, &[]);
    if home.is_bundle() {
        // It has been built, but on another computer, so nothing has shown that this one can link.
        linkers.for_cells().map_err(|error| error.to_string())?;
        return Ok(Vec::from_iter(
            (with_polars && !polars::is_built(home)).then(|| polars_step(home)),
        ));
    }
    let mut steps = Vec::from_iter(evcxr::step(home, &rust));
    let builds_evcxr = !steps.is_empty();
    let builds_library = !Library::is_up_to_date(home, &rust);
    if builds_library {
        steps.extend(evcxr::source_step(&rust)?);
        steps.push(library_step(home, rust.clone()));
    }
    if !steps.is_empty() || !is_tried(home) {
        steps.push(trial_step(home));
    }
    if with_polars && (builds_library || !polars::is_built(home)) {
        steps.push(polars_step(home));
    }
    // evcxr has C code in it. The library has none, so Rust's own linker will do for that.
    if !steps.is_empty()
        && let Err(error) = linkers.find_system()
        && (builds_evcxr || linkers.for_crates().is_err())
    {
        return Err(error.to_string());
    }
    Ok(steps)
}

fn library_step(home: &Home, rust: Rust) -> Step<'_> {
    Step {
        title: "Prepare ssr-notebook for the kernel".into(),
        duration: if origin::target_folder(&rust).is_some() {
            "half a minute"
        } else {
            "about 3 minutes"
        },
        run: Box::new(move || Library::build(home, &rust)),
    }
}

fn polars_step(home: &Home) -> Step<'_> {
    Step {
        title: "Build it with polars too".into(),
        duration: "about 6 minutes",
        run: Box::new(|| polars::build(home)),
    }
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
        let lock = home.lock_for_set_up()?;
        let Planned { python, kernel } = plan(home, needs)?;
        let installs_python = python.is_some();
        let steps: Vec<Step> = python.into_iter().chain(kernel).collect();
        if !steps.is_empty() {
            let folder = home.own("");
            let folder = folder.display();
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
        if needs.python && !home.is_bundle() {
            python::prepare(home)?;
        }
        if needs.kernel {
            spec::copy_launcher(home)?;
            spec::register(home, &home.own("jupyter"))?;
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
        if !self.home.is_bundle() {
            upgrade::clear_replaced(self.home);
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
        disk::write(&self.home.setup_status(), status)?;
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
        drop(std::fs::remove_file(self.home.setup_status()));
    }
}

pub fn ensure(home: &Home, needs: Needs) -> Result<()> {
    SetUp::begin(home, needs)?.finish()
}

fn is_tried(home: &Home) -> bool {
    Library::current(home)
        .is_some_and(|library| disk::holds(&home.join("tried"), library.version()))
}

/// Running a cell shows any fault at once.
fn trial_step(home: &Home) -> Step<'_> {
    let run = || {
        ssr_kernel::try_one_cell(home).map_err(|error| {
            format!(
                "the kernel is built, but cannot run a cell: {error}\nTo start afresh, delete {}",
                home.root().display()
            )
        })?;
        disk::write(&home.join("tried"), ready_kernel(home)?.version())
    };
    Step {
        title: "Run a first cell".into(),
        duration: "a few seconds",
        run: Box::new(run),
    }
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
        "The kernel \"{}\" is registered in {}.\nFor interactive charts, run `pip install plotly` \
         in the environment of your Jupyter server.\n",
        spec::DISPLAY_NAME,
        folder.display()
    ))
}
