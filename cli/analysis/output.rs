//! Where the results go: to the terminal as text or JSON, or to a page.

use super::Findings;
use super::flags::Flags;
use crate::Result;
use clap::Args;
use ssr_notebook::Report;
use std::path::PathBuf;

#[derive(Args)]
#[command(next_help_heading = "Output (the default is text)")]
pub struct Output {
    /// Print JSON, with numbers unrounded
    #[arg(long)]
    json: bool,
    /// Write one .html report with charts, which opens offline
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

impl Output {
    /// Refuses a bad name for the report before any long work.
    pub fn check(&self, inputs: &[&PathBuf]) -> Result<()> {
        let Some(path) = &self.html else {
            return Ok(());
        };
        let is_input = path.canonicalize().is_ok_and(|path| {
            inputs
                .iter()
                .any(|p| p.canonicalize().is_ok_and(|p| p == path))
        });
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if is_input || (extension != "html" && extension != "htm") {
            return Err(format!(
                "{path:?} cannot be the report: give a name that ends in .html and is no data file"
            )
            .into());
        }
        Ok(())
    }

    pub fn write(&self, findings: &Findings, flags: &Flags, title: &str) -> Result<()> {
        let for_reader = |has_charts| findings.for_reader(flags, has_charts);
        self.write_forms(title, &for_reader, &|| Ok(findings.for_program(flags)))
    }

    /// `for_reader` is told whether the report may have charts.
    pub fn write_forms(
        &self,
        title: &str,
        for_reader: &dyn Fn(bool) -> Report,
        for_program: &dyn Fn() -> Result<serde_json::Value>,
    ) -> Result<()> {
        if let Some(path) = &self.html {
            for_reader(true).save_titled(path, title)?;
        }
        match &self.html {
            _ if self.json => crate::print(&format!("{:#}\n", for_program()?)),
            Some(path) => crate::print(&format!("The report is in {}.\n", path.display())),
            None => crate::print(
                &Report::new()
                    .heading(title)
                    .and(&for_reader(false))
                    .to_string(),
            ),
        }
    }
}
