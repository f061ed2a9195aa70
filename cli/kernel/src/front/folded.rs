//! The outputs of a worked solution, kept out of sight.
//!
//! JupyterLab unfolds the outputs of any cell that it runs, so Run All would print every answer under its question.
//! While a solution's code is folded, its outputs are gathered into one, which opens at a click.

use serde_json::{Value, json};

/// Whether this metadata is that of a solution which the student has not unfolded.
pub fn is_folded_solution(metadata: &Value) -> bool {
    let tags = metadata["tags"].as_array();
    tags.is_some_and(|tags| tags.contains(&"solution".into()))
        && metadata["jupyter"]["source_hidden"] == true
}

/// JupyterLab would take text between dollar signs for mathematics, except in `pre`.
pub fn as_html(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('$', "&#36;")
}

#[derive(Default)]
pub struct Folded {
    html: String,
    plain: String,
}

impl Folded {
    /// Adds a display. A chart is kept as its picture.
    pub fn add(&mut self, forms: &Value) {
        let plain = forms["text/plain"].as_str().unwrap_or_default();
        let rich = forms["text/html"]
            .as_str()
            .or(forms["image/svg+xml"].as_str());
        self.html += &match rich {
            Some(rich) => format!("<div style=\"overflow-x:auto\">{rich}</div>"),
            None => format!(
                "<pre style=\"margin:0;white-space:pre-wrap\">{}</pre>",
                as_html(plain)
            ),
        };
        self.plain += plain.trim_end_matches('\n');
        self.plain.push('\n');
    }

    /// The one display, if there is anything in it.
    pub fn forms(&self) -> Option<Value> {
        let summary = "<summary style=\"cursor:pointer\">The solution's output</summary>";
        let html = format!("<details>{summary}{}</details>", self.html);
        (!self.html.is_empty()).then(|| json!({ "text/plain": self.plain, "text/html": html }))
    }
}
