//! Markdown in a report.

use crate::{Report, escape, files};
use base64::Engine;
use pulldown_cmark::{CowStr, Event, Options, Parser, Tag, html};
use std::path::PathBuf;

/// Text in Markdown, for a cell or a report: headings, lists, emphasis, tables, links, and formulas between dollar signs.
/// A picture from a file is put into the report, and any HTML is shown as text.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let fit = Weibull.fit(&datasets::jute_fibres().sample("10 mm")?)?;
/// let report = show![markdown("# Jute\nThe shape $k$ is **well above** 1."), fit];
/// assert!(report.to_html().contains("<strong>well above</strong>"));
/// # Ok::<(), Error>(())
/// ```
pub fn markdown(text: &str) -> Report {
    // A text within a cell is often indented with its code, which Markdown would take for a block of code.
    let filled = text.lines().skip(1).filter(|line| !line.trim().is_empty());
    let margin = filled
        .map(|line| line.len() - line.trim_start_matches(' ').len())
        .min()
        .unwrap_or(0);
    let unindented =
        |line: &str| line[margin.min(line.len() - line.trim_start_matches(' ').len())..].to_owned();
    Report::markdown(
        Vec::from_iter(text.lines().map(unindented))
            .join("\n")
            .trim()
            .into(),
    )
}

/// The text of the heading with which it opens, if it opens with one of the first rank.
pub(crate) fn title(text: &str) -> Option<&str> {
    text.lines().next()?.strip_prefix("# ")
}

/// A picture's file as an address that holds it, so that a report can be sent on its own.
fn embedded(address: &str) -> Option<String> {
    let path = PathBuf::from(address.replace("%20", " "));
    let kind = match files::ending(&path, &["png", "jpg", "jpeg", "gif", "svg"]).ok()? {
        "jpg" => "jpeg",
        "svg" => "svg+xml",
        other => other,
    };
    let data = base64::engine::general_purpose::STANDARD.encode(std::fs::read(path).ok()?);
    Some(format!("data:image/{kind};base64,{data}"))
}

/// The pictures of the text that cannot be put into a report.
pub(crate) fn absent_pictures(text: &str) -> impl Iterator<Item = String> {
    Parser::new(text).filter_map(|event| match event {
        Event::Start(Tag::Image { dest_url, .. }) if embedded(&dest_url).is_none() => {
            Some(dest_url.to_string())
        }
        _ => None,
    })
}

pub(crate) fn to_html(text: &str) -> String {
    // An address that names any other scheme could run a script.
    let harmless = |address: CowStr| {
        let scheme = address
            .split(['/', '?', '#'])
            .next()
            .and_then(|start| start.split_once(':'));
        let is_known =
            scheme.is_none_or(|(scheme, _)| ["http", "https", "mailto"].contains(&scheme));
        CowStr::from(if is_known {
            address.to_string()
        } else {
            String::new()
        })
    };
    let safe = |mut event| {
        match &mut event {
            Event::Start(Tag::Link { dest_url, .. }) => *dest_url = harmless(dest_url.clone()),
            Event::Start(Tag::Image { dest_url, .. }) => {
                *dest_url =
                    embedded(dest_url).map_or_else(|| harmless(dest_url.clone()), CowStr::from);
            }
            _ => {}
        }
        match event {
            Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
            Event::InlineMath(tex) => Event::InlineHtml(escape::formula(&tex).into()),
            Event::DisplayMath(tex) => Event::InlineHtml(escape::displayed_formula(&tex).into()),
            other => other,
        }
    };
    let options = Options::ENABLE_TABLES | Options::ENABLE_MATH | Options::ENABLE_STRIKETHROUGH;
    let mut page = String::new();
    html::push_html(&mut page, Parser::new_ext(text, options).map(safe));
    page
}
