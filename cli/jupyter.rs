//! The commands that go through Jupyter: `lab`, `run`, `export` and `site`.

use crate::home::Home;
use crate::install::{self, Needs, SetUp};
use crate::{Result, disk, embedded, notebooks, programs};
use clap::Args;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

#[derive(Args)]
pub struct Lab {
    /// The folder for the notebooks [default: ssr-notebooks]. Those that you have edited are never overwritten
    dir: Option<PathBuf>,
    /// Also build the polars variant now, instead of in the first cell that asks for it
    #[arg(long)]
    polars: bool,
    /// Print the address, and open no browser
    #[arg(long)]
    no_browser: bool,
    /// The port on this computer; the next free one is used if it is taken
    #[arg(long, default_value_t = 8888)]
    port: u16,
}

#[derive(Args)]
pub struct Run {
    /// Notebooks, or folders of them
    #[arg(required = true, value_name = "NOTEBOOK")]
    notebooks: Vec<PathBuf>,
    /// Write the executed notebooks to this folder as pages that open offline, with an index
    #[arg(long, value_name = "DIR")]
    html: Option<PathBuf>,
    /// Save the outputs in the notebooks. One that fails is left as it was
    #[arg(long)]
    in_place: bool,
}

#[derive(Args)]
pub struct Site {
    /// The folder for the pages
    #[arg(default_value = "site")]
    dir: PathBuf,
    /// Export the notebooks in this folder, instead of writing the manual
    #[arg(long, value_name = "DIR")]
    from: Option<PathBuf>,
    /// Leave the worked solutions out. Otherwise they are folded
    #[arg(long)]
    no_solutions: bool,
}

#[derive(Args)]
pub struct Export {
    /// The notebook
    notebook: PathBuf,
    /// The file to write, ending in .html or .pdf [default: the notebook's name with .html]
    file: Option<PathBuf>,
    /// Print the worked solutions. Otherwise a PDF leaves them out and a page folds them, and either says so
    #[arg(long)]
    solutions: bool,
    /// Leave the worked solutions out of a page too
    #[arg(long, conflicts_with = "solutions")]
    no_solutions: bool,
}

const PYTHON_ALONE: Needs = Needs {
    python: true,
    kernel: false,
    polars: false,
};

/// The scripts print their own errors.
fn finish(script: &mut Command) -> Result<ExitCode> {
    // Where it can, the script takes this process over, so that stopping ssr stops it too.
    #[cfg(unix)]
    let _only_on_failure = std::os::unix::process::CommandExt::exec(script);
    let status = script
        .status()
        .map_err(programs::not_started(Path::new(script.get_program())))?;
    Ok(if status.success() {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}

/// The notebooks at these paths, with folders searched to any depth.
fn find(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    fn search(path: &Path, found: &mut Vec<PathBuf>) -> std::io::Result<()> {
        let mut entries = path.read_dir()?.collect::<std::io::Result<Vec<_>>>()?;
        entries.sort_by_key(std::fs::DirEntry::file_name);
        for entry in entries
            .iter()
            .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'))
        {
            if entry.file_type()?.is_dir() {
                search(&entry.path(), found)?;
            } else if entry
                .path()
                .extension()
                .is_some_and(|extension| extension == "ipynb")
            {
                found.push(entry.path());
            }
        }
        Ok(())
    }
    let mut found = Vec::new();
    for path in paths {
        let before = found.len();
        if path.is_dir() {
            search(path, &mut found)
        } else {
            path.metadata().map(|_| found.push(path.clone()))
        }
        .map_err(disk::failed("read", path))?;
        if found.len() == before {
            return Err(format!(
                "there is no notebook in {path:?}: name an .ipynb file, or a folder with some"
            )
            .into());
        }
    }
    Ok(found)
}

/// Whether a cell of the notebook asks for the polars variant.
fn wants_polars(path: &Path) -> bool {
    let notebook = std::fs::read(path)
        .ok()
        .and_then(|json| serde_json::from_slice::<serde_json::Value>(&json).ok());
    let asks = |cell: &serde_json::Value| {
        let source = cell["source"].to_string();
        cell["cell_type"] == "code"
            && source.contains(":dep ssr-notebook")
            && source.contains("\\\"polars\\\"")
    };
    notebook.is_some_and(|notebook| {
        notebook["cells"]
            .as_array()
            .is_some_and(|cells| cells.iter().any(asks))
    })
}

impl Lab {
    pub fn start(&self, home: &Home) -> Result<ExitCode> {
        let usual = if Path::new(notebooks::RECORD).exists() {
            "."
        } else {
            "ssr-notebooks"
        };
        let folder = self.dir.as_deref().unwrap_or(Path::new(usual));
        let edited = notebooks::hand_out(folder, None)?.account();
        let set_up = SetUp::begin(
            home,
            Needs {
                python: true,
                kernel: true,
                polars: self.polars,
            },
        )?;
        eprintln!(
            "Your notebooks are in {}. Press Ctrl-C to stop JupyterLab.",
            folder.display()
        );
        if !edited.is_empty() {
            eprintln!("{}", edited.trim_start());
        }
        let browser = if self.no_browser {
            "no-browser"
        } else {
            "browser"
        };
        let folder = std::path::absolute(folder).map_err(disk::failed("find", folder))?;
        let mut script = install::script(home, "lab.py")?;
        script
            .arg(folder)
            .arg(self.port.to_string())
            .arg(browser)
            .arg(manual_sources(home)?);
        if set_up.is_finished() {
            set_up.finish()?;
            return finish(script.arg("alone"));
        }

        // The student reads while the kernel is built.
        let server = script.arg("stop-with-ssr").stdin(Stdio::piped()).spawn();
        let mut server = server.map_err(programs::not_started(&home.python()))?;
        // Waiting for the server would close its input, which is its sign to stop.
        let _lifeline = server.stdin.take();
        let outcome = set_up.finish();
        match &outcome {
            Ok(()) => eprintln!("\nThe kernel is ready. Press Ctrl-C to stop JupyterLab."),
            Err(error) => eprintln!(
                "error: {error}\nJupyterLab stays open for reading. Press Ctrl-C to stop it."
            ),
        }
        let stopped_well = server.wait()?.success();
        Ok(if stopped_well && outcome.is_ok() {
            ExitCode::SUCCESS
        } else {
            ExitCode::FAILURE
        })
    }
}

impl Run {
    pub fn start(&self, home: &Home) -> Result<ExitCode> {
        let found = find(&self.notebooks)?;
        install::ensure(
            home,
            Needs {
                python: true,
                kernel: true,
                polars: found.iter().any(|path| wants_polars(path)),
            },
        )?;
        let mut script = install::script(home, "run.py")?;
        if let Some(folder) = &self.html {
            let folder = std::path::absolute(folder).map_err(disk::failed("find", folder))?;
            script.arg("--html").arg(folder);
        }
        finish(
            script
                .args(self.in_place.then_some("--in-place"))
                .arg("--")
                .args(found),
        )
    }
}

impl Site {
    pub fn start(&self, home: &Home) -> Result<ExitCode> {
        let solutions = if self.no_solutions {
            "left out"
        } else {
            "folded"
        };
        let (name, sources) = match &self.from {
            Some(folder) => ("pages.py", find(std::slice::from_ref(folder))?),
            None => ("manual.py", vec![manual_sources(home)?]),
        };
        install::ensure(home, PYTHON_ALONE)?;
        let mut script = install::script(home, name)?;
        finish(script.arg(&self.dir).arg(solutions).args(sources))
    }
}

/// Writes the docs and the notebooks that the manual is made of, as they lie in the project, and gives their folder.
/// Its name changes when they do.
fn manual_sources(home: &Home) -> Result<PathBuf> {
    let all = [embedded::DOCS, embedded::NOTEBOOKS, embedded::SCRIPTS];
    let version = embedded::fingerprint(
        all.iter()
            .flat_map(|files| files.iter().map(|(_, contents)| *contents)),
    );
    let folder = home.own("manual").join(version);
    for old in disk::entries(&home.own("manual"))
        .into_iter()
        .filter(|old| *old != folder)
    {
        drop(std::fs::remove_dir_all(old));
    }
    for (place, files) in [
        (folder.clone(), embedded::DOCS),
        (folder.join("notebooks"), embedded::NOTEBOOKS),
    ] {
        files
            .iter()
            .try_for_each(|(name, contents)| disk::write(&place.join(name), contents))?;
    }
    Ok(folder)
}

impl Export {
    pub fn start(&self, home: &Home) -> Result<ExitCode> {
        let file = self
            .file
            .clone()
            .unwrap_or(self.notebook.with_extension("html"));
        if !file
            .extension()
            .is_some_and(|ending| ending == "html" || ending == "pdf")
        {
            return Err(format!("{file:?} must end in .html or .pdf").into());
        }
        self.notebook
            .metadata()
            .map_err(disk::failed("read", &self.notebook))?;
        install::ensure(home, PYTHON_ALONE)?;
        let mut script = install::script(home, "exporters.py")?;
        script.arg(&self.notebook).arg(file);
        if self.solutions {
            script.arg("printed");
        } else if self.no_solutions {
            script.arg("left out");
        }
        finish(&mut script)
    }
}
