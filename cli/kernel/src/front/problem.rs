//! Why a cell failed, as a Jupyter error.

use super::wire::Message;
use crate::evcxr;
use serde_json::{Value, json};

pub struct Problem {
    name: &'static str,
    /// One line, for clients that show no more.
    summary: String,
    /// All that is shown under the cell.
    lines: Vec<String>,
}

impl Problem {
    pub fn new(name: &'static str, message: &str) -> Self {
        // Control characters in users' text could recolour or overwrite the message.
        let printable = |c: char| if c.is_control() && c != '\n' { ' ' } else { c };
        let message: String = message.trim().chars().map(printable).collect();
        Self {
            name,
            summary: message.lines().next().unwrap_or_default().into(),
            lines: format!("{name}: {message}")
                .lines()
                .map(String::from)
                .collect(),
        }
    }

    /// The errors that evcxr sent for a cell, as one, with the cell's own line numbers.
    pub fn from_evcxr(errors: &[Message], origins: &[Option<usize>]) -> Self {
        if let Some(name) = errors
            .iter()
            .find_map(|error| evcxr::unkept_closure(error.text("evalue")))
        {
            let message = format!(
                "`{name}` is a function that other code has made, so it cannot be kept for later \
                 cells. Write it out with its arguments, as in `let {name} = |x: f64| \
                 make(2.0)(x);`."
            );
            return Self::new("Error", &message);
        }
        if let Some(said) = errors
            .iter()
            .find_map(|error| evcxr::cargos_words(error.text("evalue")))
        {
            // The stand-in's own message is the last. It is the one with the cure, so it goes first.
            let said = format!("\n{said}");
            let (details, ours) = said.rsplit_once("\nerror: ").unwrap_or(("", &said));
            return Self::new("Error", &format!("{ours}\n{details}"));
        }
        let renumber = |number: usize| *origins.get(number.checked_sub(1)?)?;
        let mut lines = Vec::new();
        for error in errors {
            let traceback = error.content["traceback"].as_array().into_iter().flatten();
            let report = traceback.filter_map(Value::as_str).flat_map(str::lines);
            let report = report.filter_map(|line| evcxr::report_line(line, &renumber));
            lines.extend(report.filter(|line| !line.contains("__ssr_")));
        }
        let summary = errors
            .first()
            .map_or("the cell failed", |error| error.text("evalue"));
        Self {
            name: "Error",
            summary: summary.into(),
            lines,
        }
    }

    pub fn note(mut self, line: &str) -> Self {
        self.lines.push(line.into());
        self
    }

    pub fn plain_text(&self) -> String {
        self.lines.join("\n")
    }

    /// The content of an `error` message.
    pub fn content(&self) -> Value {
        json!({ "ename": self.name, "evalue": self.summary, "traceback": self.lines })
    }
}
