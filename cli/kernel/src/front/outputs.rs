//! What the notebook shows under one cell: text, displays, and a status that comes and goes.

use super::folded::{Folded, as_html};
use super::signal::Progress;
use super::wire::{self, Message, Outlet};
use serde_json::{Value, json};

/// What a cell is doing, while there is nothing else to see.
#[derive(Clone, PartialEq)]
pub struct Status {
    text: String,
    /// The share done, if it is known.
    share: Option<f64>,
}

impl Status {
    pub fn new(text: String) -> Self {
        Self { text, share: None }
    }

    pub fn of(progress: &Progress) -> Self {
        let Progress {
            title,
            done,
            total,
            seconds,
        } = progress;
        if *done == 0 || done >= total {
            return Self::new(format!("{title}: {seconds:.0} s so far"));
        }
        let share = *done as f64 / *total as f64;
        let left = (seconds * (1.0 - share) / share).ceil();
        let left = if left < 120.0 {
            format!("{left} s")
        } else {
            format!("{:.0} min", left / 60.0)
        };
        Self {
            text: format!("{title}: {done} of {total}, about {left} to go"),
            share: Some(share),
        }
    }

    fn forms(&self) -> Value {
        let value = self
            .share
            .map_or(String::new(), |share| format!(" value=\"{share:.3}\""));
        let text = as_html(&self.text);
        json!({
            "text/plain": self.text,
            "text/html": format!("<div class=\"ssr-status\"><progress{value}></progress> {text}</div>"),
        })
    }
}

pub struct Outputs {
    /// Where they go, and the request that they belong to. Nothing is shown of a silent cell.
    audience: Option<(Outlet, Message)>,
    count: u64,
    /// Whether the cell has any output besides its status.
    has_shown: bool,
    /// Printed text that is not yet sent, with the name of its stream.
    unsent: Option<(&'static str, String)>,
    /// The status's output, once there is one.
    status_id: Option<String>,
    status: Option<Status>,
    has_result: bool,
    /// Where the outputs are gathered, if they are to be shown as one.
    folded: Option<Folded>,
}

impl Outputs {
    pub fn new(audience: Option<(Outlet, Message)>, count: u64) -> Self {
        Self {
            audience,
            count,
            has_shown: false,
            unsent: None,
            status_id: None,
            status: None,
            has_result: false,
            folded: None,
        }
    }

    /// Keeps all but errors and the status for one folded display at the end.
    pub fn fold(&mut self) {
        self.folded = Some(Folded::default());
    }

    fn send(&self, kind: &str, content: Value) {
        if let Some((iopub, request)) = &self.audience {
            iopub.send(request.child(kind, content));
        }
    }

    fn show(&mut self, kind: &'static str, content: Value) {
        if let Some(folded) = &mut self.folded {
            let printed = json!({ "text/plain": content["text"] });
            return folded.add(content.get("data").unwrap_or(&printed));
        }
        self.remove_lone_status();
        self.has_shown = true;
        self.send(kind, content);
    }

    /// Lines are gathered until the next flush, so that a cell that prints much sends few messages.
    pub fn print(&mut self, stream: &'static str, text: &str) {
        match &mut self.unsent {
            _ if text.is_empty() => {}
            Some((name, unsent)) if *name == stream => unsent.push_str(text),
            _ => {
                self.flush();
                self.unsent = Some((stream, text.into()));
            }
        }
    }

    pub fn flush(&mut self) {
        if let Some((name, text)) = self.unsent.take() {
            self.show("stream", json!({ "name": name, "text": text }));
        }
    }

    /// Shows a display. A cell has one result at most, which Jupyter numbers.
    pub fn display(&mut self, forms: Value, is_value: bool) {
        self.flush();
        if is_value && !self.has_result {
            self.has_result = true;
            self.show(
                "execute_result",
                json!({ "data": forms, "metadata": {}, "execution_count": self.count }),
            );
        } else {
            self.show("display_data", json!({ "data": forms, "metadata": {} }));
        }
    }

    pub fn set_status(&mut self, status: Option<Status>) {
        if status == self.status {
            return;
        }
        self.flush();
        if status.is_none() && !self.has_shown {
            return self.remove_lone_status();
        }
        let kind = if self.status_id.is_some() {
            "update_display_data"
        } else {
            "display_data"
        };
        let id = self.status_id.get_or_insert_with(wire::secret).clone();
        let forms = status
            .as_ref()
            .map_or(json!({ "text/plain": "" }), Status::forms);
        self.send(
            kind,
            json!({ "data": forms, "metadata": {}, "transient": { "display_id": id } }),
        );
        self.status = status;
    }

    /// Jupyter can remove all of a cell's outputs, but not one. So a status below others is only emptied.
    fn remove_lone_status(&mut self) {
        if !self.has_shown && self.status_id.take().is_some() {
            self.status = None;
            self.send("clear_output", json!({ "wait": false }));
        }
    }

    /// Shows one of the tutor's warnings. On standard error, it would make nbgrader fail the cell.
    pub fn warn(&mut self, text: &str) {
        let style = "white-space:pre-wrap;border-left:4px solid #e69f00;padding:.3em .7em";
        let html = format!(
            "<pre class=\"ssr-slip\" style=\"{style}\">{}</pre>",
            as_html(text)
        );
        self.display(json!({ "text/plain": text, "text/html": html }), false);
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    /// Sends what is left, and takes the status away.
    pub fn finish(&mut self, error: Option<Value>) {
        self.flush();
        if let Some(forms) = self.folded.take().and_then(|folded| folded.forms()) {
            self.display(forms, false);
        }
        self.set_status(None);
        if let Some(error) = error {
            self.send("error", error);
        }
    }
}
