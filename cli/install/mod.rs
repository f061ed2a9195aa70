//! Setting up. Each step knows whether it is done, so an interrupted set-up resumes and a finished one is instant.

mod evcxr;
mod library;
mod python;
mod spec;
mod tools;

pub use python::script;
pub use tools::{output, rustc};

use crate::Result;
use crate::home::Home;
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

pub fn ensure(home: &Home, needs: Needs) -> Result<()> {
    let _lock = home.lock()?;
    // Each step checks its prerequisites as it is planned, so that none is found missing ten minutes in.
    let mut steps = Vec::new();
    if needs.python {
        steps.extend(python::step(home)?);
    }
    if needs.kernel {
        let rust = tools::rust()?;
        steps.extend(evcxr::source_step()?);
        steps.extend(evcxr::step(home));
        steps.extend(library::steps(home, &rust, needs.polars));
    }
    if !steps.is_empty() {
        eprintln!(
            "Setting up in {}. If this is interrupted, run the same command again.",
            home.root().display()
        );
        steps
            .iter()
            .enumerate()
            .for_each(|(i, step)| eprintln!("  {}. {} ({})", i + 1, step.title, step.duration));
    }
    let count = steps.len();
    for (i, step) in steps.into_iter().enumerate() {
        eprintln!("\n[{}/{count}] {} ({})", i + 1, step.title, step.duration);
        let start = Instant::now();
        (step.run)()?;
        eprintln!(
            "[{}/{count}] Done in {:.0} s",
            i + 1,
            start.elapsed().as_secs_f64()
        );
    }
    if needs.python {
        python::unpack_scripts(home)?;
    }
    if needs.kernel {
        spec::copy_launcher(home)?;
        spec::register(home, &home.join("jupyter"))?;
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
