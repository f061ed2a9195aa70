//! JupyterLab, in a Python environment of its own.

use super::Step;
use super::checks::{self, Checked};
use crate::home::Home;
use crate::{Result, disk, embedded, programs};
use std::process::Command;

const PACKAGES: &str = include_str!("../python/requirements.txt");

/// JupyterLab's defaults, with three changes. It does not ask to fetch news, it waits for the completions of a kernel
/// that is starting, and it starts a new notebook on our kernel.
const SETTINGS: &str = r#"{
  "@jupyterlab/apputils-extension:notification": {"fetchNews": "false", "checkForUpdates": false},
  "@jupyterlab/completer-extension:manager": {"providerTimeout": 15000},
  "@jupyterlab/notebook-extension:tracker": {"autoStartDefaultKernel": true}
}"#;

/// The environment rests on the system's Python. An upgrade of that takes it away, or leaves it without its packages.
pub fn has_jupyter(home: &Home) -> bool {
    let code = "import importlib.util, sys; sys.exit(not importlib.util.find_spec('jupyterlab'))";
    programs::output(Command::new(home.python()).args(["-I", "-c", code])).is_some()
}

pub fn step(home: &Home) -> Checked<Option<Step<'_>>> {
    let (stamp, is_usable) = (home.join("python/ssr-packages"), has_jupyter(home));
    if is_usable && disk::holds(&stamp, PACKAGES) {
        return Ok(None);
    }
    // A usable environment is brought up to date in place, so that it survives a failure of the network.
    let system = if is_usable {
        None
    } else {
        Some(checks::system_python()?)
    };
    let run = move || {
        if let Some(system) = system {
            let mut venv = Command::new(system);
            venv.args(["-m", "venv", "--clear"])
                .arg(home.join("python"));
            programs::run(&mut venv, "Check the free space")?;
        }
        let list = home.join("python/requirements.txt");
        disk::write(&list, PACKAGES)?;
        let mut pip = Command::new(home.python());
        pip.args([
            "-I",
            "-m",
            "pip",
            "install",
            "--quiet",
            "--disable-pip-version-check",
            "--no-deps",
        ]);
        // Python compiles a module when it is first imported, and most never are.
        pip.arg("--no-compile").arg("--requirement").arg(list);
        // The user's settings may choose an index, but not another place for the packages.
        pip.arg("--no-user")
            .env_remove("PIP_TARGET")
            .env_remove("PIP_PREFIX")
            .env_remove("PIP_ROOT");
        programs::run(&mut pip, "Check the network, then run ssr again")?;
        drop(std::fs::remove_file(home.join(NO_UPLOAD_STAMP)));
        disk::write(&stamp, PACKAGES)
    };
    Ok(Some(Step {
        title: "Install JupyterLab and plotly".into(),
        duration: "about 1 minute",
        run: Box::new(run),
    }))
}

/// Brings what we add to the environment up to date.
pub fn prepare(home: &Home) -> Result<()> {
    embedded::unpack(embedded::SCRIPTS, &home.join("scripts"))?;
    disk::write(
        &home.join("python/share/jupyter/lab/settings/overrides.json"),
        SETTINGS,
    )?;
    // plotly.js and MathJax, for exported pages.
    if !disk::holds(&home.join("page.js.version"), embedded::LIBRARY_FINGERPRINT) {
        let scripts = ssr_notebook::plotly::Plot::offline_js_sources();
        let scripts = scripts
            .replace("<script type=\"text/javascript\">", "")
            .replace("</script>\n", "\n;\n");
        disk::write(
            &home.join("page.js"),
            format!("{}\n{scripts}", ssr_notebook::__PAGE_SCRIPT),
        )?;
        disk::write(&home.join("page.js.version"), embedded::LIBRARY_FINGERPRINT)?;
    }
    hide_upload_button(home)
}

const NO_UPLOAD_STAMP: &str = "python/ssr-no-upload";

/// plotly.js offers to upload a chart's data unless the chart forbids it. Ours do, but those in older
/// notebooks and those that users build with plotly do not. So our JupyterLab's copy has it off.
fn hide_upload_button(home: &Home) -> Result<()> {
    const OFFERED: &str = r#"showSendToCloud:{valType:"boolean",dflt:!0}"#;
    let stamp = home.join(NO_UPLOAD_STAMP);
    if stamp.exists() {
        return Ok(());
    }
    let folder = home.join("python/share/jupyter/labextensions/jupyterlab-plotly/static");
    for entry in folder
        .read_dir()
        .map_err(disk::failed("read", &folder))?
        .flatten()
    {
        let script = std::fs::read_to_string(entry.path()).unwrap_or_default();
        if script.contains(OFFERED) {
            disk::write(
                &entry.path(),
                script.replace(OFFERED, &OFFERED.replace("!0", "!1")),
            )?;
        }
    }
    disk::write(&stamp, "")
}

/// One of our scripts, with Jupyter kept to ssr's folder and away from the user's own settings.
pub fn script(home: &Home, name: &str) -> Result<Command> {
    let mut command = Command::new(home.python());
    command
        .args(["-E", "-s", "-X", "utf8", "-u"])
        .arg(home.join("scripts").join(name));
    for variable in ["JUPYTER_PATH", "JUPYTER_DATA_DIR"] {
        command.env(variable, home.own("jupyter"));
    }
    command
        .env("JUPYTER_CONFIG_DIR", home.own("jupyter/config"))
        .env_remove("JUPYTER_CONFIG_PATH");
    if home.is_bundle() && cfg!(unix) {
        // The libraries that this Python had on the computer that made the bundle.
        let libraries = [home.join("python/lib"), home.join("python/lib/system")];
        command.env(
            programs::LIBRARY_PATH,
            programs::extended(programs::LIBRARY_PATH, &[], &libraries)?,
        );
    }
    Ok(command)
}
