//! Completions and help, which evcxr gives for a cell that is being edited.

use super::backend::Backend;
use super::dependency::localise;
use super::rewrite::{HIDDEN_MODULE, split_commands};
use super::wire::Message;
use serde_json::Value;

/// evcxr's reply to a `complete_request` or an `inspect_request`, if it gives one.
pub fn ask(backend: &mut Backend, request: &Message) -> Option<Value> {
    // evcxr obeys the cell's commands here too. They must name the library as they do when the cell
    // is run, or it would load the library anew.
    let (commands, code) = split_commands(request.text("code"));
    let mut content = request.content.clone();
    let mut growth = 0;
    if content["cursor_pos"].as_i64() >= Some(length(commands)) {
        let localised = localise(commands);
        growth = length(&localised) - length(commands);
        content["code"] = (localised + code).into();
        shift(&mut content, &["cursor_pos"], growth);
    }

    let answers = backend.ask(request.kind(), content).ok()?;
    let is_reply = |answer: &Message| answer.kind().ends_with("_reply");
    let mut reply = answers.into_iter().find(is_reply)?.content;

    shift(&mut reply, &["cursor_start", "cursor_end"], -growth);
    if let Some(matches) = list(&mut reply, "/matches") {
        matches.retain(|name| !is_ours(name));
    }
    if let Some(details) = list(&mut reply, "/metadata/_jupyter_types_experimental") {
        details.retain(|detail| !is_ours(&detail["text"]));
        for detail in details {
            shift(detail, &["start", "end"], -growth);
        }
    }
    Some(reply)
}

/// Jupyter counts positions in characters.
fn length(text: &str) -> i64 {
    text.chars().count() as i64
}

fn shift(object: &mut Value, positions: &[&str], by: i64) {
    for &key in positions {
        if let Some(position) = object[key].as_i64() {
            object[key] = (position + by).into();
        }
    }
}

fn list<'a>(reply: &'a mut Value, pointer: &str) -> Option<&'a mut Vec<Value>> {
    reply.pointer_mut(pointer)?.as_array_mut()
}

fn is_ours(name: &Value) -> bool {
    name.as_str()
        .is_some_and(|name| name.starts_with(HIDDEN_MODULE))
}
