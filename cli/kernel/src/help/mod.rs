//! What `?Chart`, `?Mcmc.seed` and `?competing risks` show.

mod entries;

use crate::evcxr::Variables;
use entries::{ENTRIES, Entry};
use serde_json::{Value, json};

const MOST_LISTED: usize = 25;

/// The help on a topic, as the forms of an output. It is `None` if ssr has nothing to say, as of Rust's own types.
pub fn on(topic: &str, variables: &Variables) -> Option<Value> {
    let topic = topic.trim().trim_end_matches("()").replace("::", ".");
    let (root, member) = topic
        .split_once('.')
        .map_or((topic.as_str(), None), |(root, member)| {
            (root, Some(member))
        });
    let entry = match variables.get(root) {
        Some(kind) => Some(of_type(kind)?),
        None => ENTRIES
            .iter()
            .find(|entry| entry.name == root)
            .or_else(|| ENTRIES.iter().find(|entry| key(&entry.name) == key(root))),
    };
    let page = match (entry, member) {
        (Some(entry), None) => whole(entry),
        (Some(entry), Some(name)) => match entry
            .all_members()
            .into_iter()
            .find(|member| key(&member.name) == key(name))
        {
            Some(member) => one(member),
            None => format!(
                "`{}` has nothing called `{name}`.\n\n{}",
                entry.name,
                members(entry)
            ),
        },
        (None, _) => by_method(member.unwrap_or(root)).or_else(|| by_words(&topic))?,
    };
    Some(forms(&page))
}

/// The help on the name of a type or a function, and on nothing else.
pub fn on_name(name: &str) -> Option<Value> {
    entries::named(name).map(|entry| forms(&whole(entry)))
}

fn forms(page: &str) -> Value {
    let page = page.replace("[`", "`").replace("`]", "`");
    let plain = page
        .replace("```rust\n", "")
        .replace("```\n", "")
        .replace("**", "")
        .replace('`', "");
    json!({ "text/markdown": page, "text/plain": plain })
}

/// A name without its case, its spaces and its signs.
fn key(name: &str) -> String {
    name.chars()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// The entry for a variable's type, such as `Result<ssr_core::Fit, ssr_core::Error>`.
fn of_type(kind: &str) -> Option<&'static Entry> {
    let mut words = kind.split(|c: char| !c.is_alphanumeric() && c != '_');
    words.find_map(|word| entries::named(word).filter(|_| word != "Result"))
}

fn members(entry: &'static Entry) -> String {
    let line = |member: &Entry| {
        // A shared method is called on this type, whatever its own entry calls that.
        let call = member
            .call
            .split_once('.')
            .filter(|(value, _)| !value.contains([':', '(']))
            .map(|(_, call)| format!(".{call}"));
        format!(
            "- `{}` {}\n",
            call.as_ref().unwrap_or(&member.call),
            member.summary()
        )
    };
    entry.all_members().into_iter().map(line).collect()
}

/// A type with its first example and a line for each method.
fn whole(entry: &'static Entry) -> String {
    if !entry.call.is_empty() {
        return one(entry);
    }
    let opening = entry
        .text
        .split_inclusive("```")
        .take(2)
        .collect::<String>();
    let mut page = format!("**{}**\n\n{opening}\n\n", entry.name);
    if let Some(first) = entry.all_members().first() {
        page += &format!(
            "{}\nFor more on one of these, ask as in `?{}.{}`.\n",
            members(entry),
            entry.name,
            first.name
        );
    }
    page
}

/// A method or a function, with an example.
fn one(member: &Entry) -> String {
    let mut page = format!("`{}`\n\n{}\n\n{}\n", member.call, member.text, member.types);
    let call = format!("{}(", member.name);
    let elsewhere = entries::named(&member.example_in)
        .and_then(|entry| entry.examples().find(|code| code.contains(&call)));
    match elsewhere {
        Some(code) => page += &format!("\n```rust\n{code}```\n"),
        None if member.example_in.is_empty() => {}
        None => page += &format!("\nThe notebook `{}` uses it.\n", member.example_in),
    }
    page
}

fn list(heading: &str, found: &[(&Entry, Option<&Entry>)]) -> String {
    let line = |(entry, member): &(&Entry, Option<&Entry>)| match member {
        Some(member) => format!("- `?{}.{}` {}\n", entry.name, member.name, member.summary()),
        None => format!("- `?{}` {}\n", entry.name, entry.summary()),
    };
    let more = found.len().saturating_sub(MOST_LISTED);
    let rest = if more > 0 {
        format!("\nThere are {more} more.\n")
    } else {
        String::new()
    };
    format!(
        "{heading}\n\n{}{rest}",
        found.iter().take(MOST_LISTED).map(line).collect::<String>()
    )
}

fn every_member() -> impl Iterator<Item = (&'static Entry, Option<&'static Entry>)> {
    ENTRIES.iter().flat_map(|entry| {
        entry
            .members
            .iter()
            .map(move |member| (entry, Some(member)))
    })
}

/// The method of this name, or a list if several types have one.
fn by_method(name: &str) -> Option<String> {
    let mut found: Vec<_> = every_member()
        .filter(|(_, member)| member.is_some_and(|member| key(&member.name) == key(name)))
        .collect();
    // A method that many types share is described in its own entry, which comes first.
    found.sort_by_key(|(entry, _)| {
        !ENTRIES
            .iter()
            .any(|other| other.shares.contains(&entry.name))
    });
    match found[..] {
        [] => None,
        [(_, Some(only))] => Some(one(only)),
        _ => Some(list(&format!("These have a `{name}`."), &found)),
    }
}

/// Whatever has all these words in its name or its description, with the closest first.
fn by_words(topic: &str) -> Option<String> {
    // "risks" should find "risk" too.
    let stems: Vec<String> = topic
        .split_whitespace()
        .map(|word| word.to_lowercase().trim_end_matches('s').into())
        .collect();
    let has_all = |text: &str| {
        let text = text.to_lowercase();
        let begins_word = |stem: &String| {
            text.match_indices(stem)
                .any(|(place, _)| !text[..place].ends_with(char::is_alphanumeric))
        };
        stems.iter().all(begins_word)
    };
    let distance = |(entry, member): &(&Entry, Option<&Entry>)| {
        let own = member.unwrap_or(entry);
        let texts = [
            own.name.replace('_', " "),
            own.summary(),
            format!("{} {}", entry.name, own.prose()),
        ];
        texts
            .iter()
            .position(|text| has_all(text))
            .map(|place| (place, member.is_some()))
    };
    let all = ENTRIES
        .iter()
        .map(|entry| (entry, None))
        .chain(every_member());
    let mut found: Vec<_> = all.filter(|one| distance(one).is_some()).collect();
    found.sort_by_cached_key(distance);
    match (found.is_empty(), stems.len()) {
        (true, 1) => None,
        (true, _) => Some(
            "Nothing in the reference has all of those words. Try fewer, or search the manual, \
             which has the lessons too."
                .into(),
        ),
        _ => Some(list(
            "These have those words in their names or descriptions.",
            &found,
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(topic: &str) -> String {
        let variables = [("fit".to_owned(), "ssr_notebook::Fit".to_owned())]
            .into_iter()
            .collect();
        on(topic, &variables).unwrap()["text/markdown"]
            .as_str()
            .unwrap()
            .into()
    }

    #[test]
    fn each_way_of_asking_finds_what_is_meant() {
        for (topic, words) in [
            ("Chart", "`.size_mm(width, height)` With this width"),
            ("Chart", "Chart::new(\"Survival\""),
            ("weibull", "with `shape` k and `scale`"),
            ("weibull", "`.fit("),
            ("plot", "`?Charted.plot`"),
            ("sample!", "sample!["),
            ("Mcmc.seed", "Mcmc::new().chains(2)"),
            ("Mcmc::sed", "has nothing called `sed`"),
            ("fit.aic", "fit.aic()"),
            ("UMVUE", "umvue"),
            ("competing risks", "- `?CompetingModes`"),
        ] {
            assert!(text(topic).contains(words), "{topic}: {}", text(topic));
        }
        assert_eq!(on("HashMap", &Variables::new()), None);
    }

    #[test]
    fn no_page_shows_rust_that_a_user_does_not_type() {
        for entry in ENTRIES.iter() {
            let page = whole(entry);
            for rust in ["__ssr", "pub fn", "pub struct", "Ok::<", "\n# ", "\nassert"] {
                assert!(!page.contains(rust), "{}: {page}", entry.name);
            }
        }
    }
}
