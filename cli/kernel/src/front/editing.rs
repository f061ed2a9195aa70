//! Completions and help, which evcxr gives for a cell that is being edited.

use super::backend::Backend;
use super::wire::Message;
use crate::cell::rewrite::Adjustments;
use crate::evcxr::{self, split_commands};
use crate::source::code::{is_word_character, parse};
use serde_json::{Value, json};

/// Where a reply has more about each completion.
const DETAILS: &str = "/metadata/_jupyter_types_experimental";

/// The reply to a `complete_request` or an `inspect_request`, if evcxr gives one.
pub fn ask(backend: &mut Backend, request: &Message) -> Option<Value> {
    if request.kind() == "inspect_request"
        && let Some(page) = crate::help::on_name(&word_at_cursor(request))
    {
        return Some(json!({ "status": "ok", "found": true, "data": page, "metadata": {} }));
    }
    learn_common_completions(backend);
    let mut reply = ask_evcxr(backend, request.kind(), request.content.clone())?;
    let start = reply["cursor_start"].as_u64().unwrap_or_default() as usize;
    let before: String = request.text("code").chars().take(start).collect();
    if let Some(value) = before
        .strip_suffix('.')
        .filter(|_| reply.get("matches").is_some())
    {
        if !value.ends_with('?') && is_result(backend, &before) {
            look_inside_result(backend, request, value.len(), &mut reply);
        } else if reply["cursor_start"] != reply["cursor_end"] {
            put_shortest_first(&mut reply);
        }
    }
    Some(reply)
}

/// The name on which the cursor stands, unless it follows a dot, as a method's does.
fn word_at_cursor(request: &Message) -> String {
    let (code, cursor) = (
        request.text("code"),
        request.content["cursor_pos"].as_u64().unwrap_or_default(),
    );
    let place = code
        .char_indices()
        .nth(cursor as usize)
        .map_or(code.len(), |(place, _)| place);
    let before = code[..place].trim_end_matches(is_word_character);
    let word = code[before.len()..]
        .chars()
        .take_while(|&c| is_word_character(c));
    if before.ends_with(['.', ':']) {
        String::new()
    } else {
        word.collect()
    }
}

/// Once a letter has been typed, JupyterLab sorts the list by the text that each entry inserts, and it puts `_` before
/// `(`. Enter would then choose `plot_autocorrelation()` in place of `plot()`. Only a space comes earlier still.
fn put_shortest_first(reply: &mut Value) -> Option<()> {
    let details = list(reply, DETAILS)?;
    let texts: Vec<Value> = details
        .iter()
        .map(|detail| detail["text"].clone())
        .collect();
    for (detail, text) in details.iter_mut().zip(&texts) {
        let stem = format!("{}_", first_word(text));
        if texts
            .iter()
            .any(|other| first_word(other).starts_with(&stem))
        {
            detail["text"] = text.as_str()?.replacen('(', " (", 1).into();
        }
    }
    Some(())
}

/// Whether the value before the dot at the end of this code is a `Result`.
fn is_result(backend: &mut Backend, code: &str) -> bool {
    // Only a call, or a variable that has such a type, can be one.
    let value = code.trim_end_matches('.').trim_end();
    let name = &value[value.trim_end_matches(is_word_character).len()..];
    let kind = backend.memory.variables.get(name);
    if !value.ends_with([')', ']']) && kind.is_some_and(|kind| !kind.contains("Result<")) {
        return false;
    }
    let content = json!({ "code": code, "cursor_pos": length(code) });
    let reply = ask_evcxr(backend, "complete_request", content).unwrap_or_default();
    let mut matches = reply["matches"].as_array().into_iter().flatten();
    matches.any(|each| first_word(each) == "map_err")
}

/// Offers first the methods of the value inside a `Result`, each with the `?` that reaches it.
fn look_inside_result(
    backend: &mut Backend,
    request: &Message,
    dot: usize,
    reply: &mut Value,
) -> Option<()> {
    let mut content = request.content.clone();
    let (before, after) = request.text("code").split_at(dot);
    content["code"] = format!("{before}?{after}").into();
    shift(&mut content, &["cursor_pos"], 1);
    let inner = ask_evcxr(backend, request.kind(), content)?;
    let with = |start: &str, reply: &Value| -> Vec<String> {
        let names = reply["matches"]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Value::as_str);
        names.map(|name| format!("{start}{name}")).collect()
    };
    reply["matches"] = [with("?.", &inner), with(".", reply)].concat().into();
    reply["metadata"] = json!({});
    shift(reply, &["cursor_start"], -1);
    Some(())
}

fn ask_evcxr(backend: &mut Backend, kind: &str, mut content: Value) -> Option<Value> {
    // evcxr obeys the cell's commands here too, so they must be what they are when the cell is run.
    let cell = content["code"].as_str()?.to_owned();
    let (commands, code) = split_commands(&cell);
    let mut growth = 0;
    if content["cursor_pos"].as_i64() >= Some(length(commands)) {
        let mut top = backend.rewrite(commands, &Adjustments::default()).commands;
        // It does not know the notebook's functions, so they are made again above the code.
        for (name, closure) in backend
            .memory
            .functions
            .texts()
            .filter(|_| !code.is_empty())
        {
            top += &format!("let {name} = {closure};\n");
        }
        growth = length(&top) - length(commands);
        content["code"] = (top + code).into();
        shift(&mut content, &["cursor_pos"], growth);
    }

    let answers = backend.ask(kind, content).ok()?;
    let is_reply = |answer: &Message| answer.kind().ends_with("_reply");
    let mut reply = answers.into_iter().find(is_reply)?.content;

    shift(&mut reply, &["cursor_start", "cursor_end"], -growth);
    // A value's own methods come first, and then those that every value has.
    let common: Vec<&str> = backend.common_completions.iter().map(first_word).collect();
    let order = |name: &Value| {
        let word = first_word(name);
        // Snippets, such as the one that wraps the value in `dbg!`, begin with no name or go on after it.
        let is_snippet = name
            .as_str()
            .is_some_and(|text| text != word && !text[word.len()..].starts_with(['(', ':']));
        (
            is_snippet || word.starts_with(char::is_numeric) || common.contains(&word),
            name.to_string(),
        )
    };
    if let Some(matches) = list(&mut reply, "/matches") {
        matches.retain(|name| !is_ours(name));
        matches.sort_by_cached_key(order);
    }
    if let Some(details) = list(&mut reply, DETAILS) {
        details.retain(|detail| !is_ours(&detail["text"]));
        details.sort_by_cached_key(|detail| order(&detail["text"]));
        for detail in details {
            shift(detail, &["start", "end"], -growth);
        }
    }
    Some(reply)
}

/// Asks what any value can do. This also does the work that makes a kernel's first completion slow.
pub fn learn_common_completions(backend: &mut Backend) {
    const ANY_VALUE: &str = "use ssr_notebook::prelude::*; std::fmt::Alignment::Left.";
    if backend.common_completions.is_empty() {
        let content = json!({ "code": ANY_VALUE, "cursor_pos": ANY_VALUE.len() });
        let answers = backend.ask("complete_request", content).unwrap_or_default();
        let lists = answers
            .iter()
            .filter_map(|answer| answer.content["matches"].as_array());
        backend.common_completions = lists.flatten().cloned().collect();
    }
}

fn first_word(completion: &Value) -> &str {
    let mut words = completion
        .as_str()
        .unwrap_or_default()
        .split(|c: char| !c.is_alphanumeric() && c != '_');
    words.next().unwrap_or_default()
}

/// The reply to an `is_complete_request`, by which a console decides whether Enter runs the code.
pub fn completeness(cell: &str) -> Value {
    let count = |brackets: [char; 3]| cell.matches(brackets).count();
    match parse(cell) {
        Ok(_) => json!({ "status": "complete" }),
        Err(error)
            if count(['(', '[', '{']) > count([')', ']', '}'])
                || error.to_string().contains("end of input") =>
        {
            json!({ "status": "incomplete", "indent": "    " })
        }
        Err(_) => json!({ "status": "invalid" }),
    }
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
        .is_some_and(|name| name.starts_with("__") || evcxr::names_its_code(name))
}
