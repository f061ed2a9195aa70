//! JupyterLab, in a Python environment of its own.

use super::{Step, tools};
use crate::home::Home;
use crate::{Result, disk, embedded};
use std::process::Command;

const PACKAGES: [&str; 4] = [
    "jupyterlab==4.7.0",
    "plotly==7.2.0",
    "nbconvert==7.18.0",
    "nbformat==5.11.1",
];

/// JupyterLab's defaults, less the pop-up that asks to fetch news.
const SETTINGS: &str = r#"{"@jupyterlab/apputils-extension:notification": {"fetchNews": "false", "checkForUpdates": false}}"#;

pub fn step(home: &Home) -> Result<Option<Step<'_>>> {
    let (stamp, wanted) = (home.join("python/ssr-packages"), PACKAGES.join("\n"));
    // The environment links to the system's Python, which an upgrade can take away.
    if disk::holds(&stamp, &wanted) && home.python().is_file() {
        return Ok(None);
    }
    let system = tools::python()?;
    let run = move || {
        let mut venv = Command::new(system);
        tools::run(
            venv.args(["-m", "venv", "--clear"])
                .arg(home.join("python")),
            "Check the free space",
        )?;
        let mut pip = Command::new(home.python());
        pip.args([
            "-I",
            "-m",
            "pip",
            "install",
            "--quiet",
            "--disable-pip-version-check",
            // Python compiles a module when it is first imported, and most never are.
            "--no-compile",
        ])
        .args(PACKAGES);
        tools::run(&mut pip, "Check the network, then run ssr again")?;
        disk::write(
            &home.join("python/share/jupyter/lab/settings/overrides.json"),
            SETTINGS,
        )?;
        disk::write(&stamp, wanted)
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
    hide_upload_button(home)
}

/// plotly.js offers to upload a chart's data unless the chart forbids it. Ours do, but those in older
/// notebooks and those that users build with plotly do not. So our JupyterLab's copy has it off.
fn hide_upload_button(home: &Home) -> Result<()> {
    const OFFERED: &str = r#"showSendToCloud:{valType:"boolean",dflt:!0}"#;
    let stamp = home.join("python/ssr-no-upload");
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

/// One of our scripts, with Jupyter kept to the home folder and away from the user's own settings.
pub fn script(home: &Home, name: &str) -> Command {
    let mut command = Command::new(home.python());
    command
        .args(["-E", "-X", "utf8", "-u"])
        .arg(home.join("scripts").join(name));
    for variable in ["JUPYTER_PATH", "JUPYTER_DATA_DIR"] {
        command.env(variable, home.join("jupyter"));
    }
    command
        .env("JUPYTER_CONFIG_DIR", home.join("jupyter/config"))
        .env_remove("JUPYTER_CONFIG_PATH");
    command
}
