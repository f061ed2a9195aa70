//! The reference, which `docs/reference/write.py` makes from the library's doc comments.

use serde::Deserialize;
use std::sync::LazyLock;

/// A type, a function or a method.
#[derive(Deserialize, Default)]
#[serde(default)]
pub struct Entry {
    pub name: String,
    /// Markdown, in which another name stands as ``[`Chart::save`]``.
    pub text: String,
    /// How it is called, and what its arguments are.
    pub call: String,
    pub types: String,
    /// The name whose example shows it in use, or the path of a notebook that does.
    pub example_in: String,
    pub members: Vec<Entry>,
    /// The names of the entries whose methods it has too.
    pub shares: Vec<String>,
}

pub static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let json = include_str!("../../../../docs/reference/entries.json");
    serde_json::from_str(json).expect("the reference is tested")
});

/// The entry called `Chart`, or the member called `Chart::save`.
pub fn named(path: &str) -> Option<&'static Entry> {
    let (name, member) = path
        .split_once("::")
        .map_or((path, None), |(name, member)| (name, Some(member)));
    let entry = ENTRIES.iter().find(|entry| entry.name == name)?;
    member.map_or(Some(entry), |member| {
        entry.members.iter().find(|known| known.name == member)
    })
}

impl Entry {
    /// Its own members, and then those that it shares with other types.
    pub fn all_members(&'static self) -> Vec<&'static Entry> {
        let shared = self
            .shares
            .iter()
            .filter_map(|name| named(name))
            .flat_map(|entry| &entry.members);
        let is_new = |member: &&Entry| self.members.iter().all(|own| own.name != member.name);
        self.members.iter().chain(shared.filter(is_new)).collect()
    }

    /// The first sentence.
    pub fn summary(&self) -> String {
        let paragraph = self
            .text
            .split("\n\n")
            .next()
            .unwrap_or_default()
            .replace('\n', " ");
        let is_end = |&(place, _): &(usize, &str)| {
            !paragraph[place + 2..].starts_with(|c: char| c.is_lowercase() || c == '(')
        };
        let end = paragraph
            .match_indices(". ")
            .find(is_end)
            .map_or(paragraph.len(), |(place, _)| place + 1);
        paragraph[..end].into()
    }

    pub fn examples(&self) -> impl Iterator<Item = &str> {
        self.text
            .split("```rust\n")
            .skip(1)
            .filter_map(|block| block.split("```").next())
    }

    /// The text without its examples.
    pub fn prose(&self) -> String {
        self.text.split("```").step_by(2).collect()
    }
}
