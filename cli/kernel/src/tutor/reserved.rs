//! Words that Rust keeps for itself, used as names.

use super::case::Case;
use super::fix::Fix;
use crate::source::code::{self, is_word_character, masked};
use crate::source::edit::Edit;
use std::ops::Range;

const RESERVED: &str = "abstract as async await become box break const continue crate do dyn else \
                        enum extern false final fn for gen if impl in let loop macro match mod \
                        move mut override priv pub ref return self Self static struct super trait \
                        true try type typeof unsafe unsized use virtual where while yield";

fn is_reserved(word: &str) -> bool {
    RESERVED.split(' ').any(|reserved| reserved == word)
}

fn reason(word: &str) -> String {
    format!(
        "`{word}` is a reserved word in Rust, so it cannot be a name. Choose another, such as \
         `{word}_`."
    )
}

/// Where the word stands in the code, whose texts and comments are blanked.
pub fn places(bare: &str, word: &str) -> Vec<Range<usize>> {
    let all = bare.match_indices(word).map(|(at, _)| at..at + word.len());
    all.filter(|place| {
        !bare[..place.start].ends_with(is_word_character)
            && !bare[place.end..].starts_with(is_word_character)
    })
    .collect()
}

/// For each reserved word in this line that may be meant as a name, the change that renames it everywhere.
pub fn renamings(cell: &str, line: Range<usize>) -> Vec<Fix> {
    let bare = masked(cell);
    let may_be_name = |place: &Range<usize>| {
        let opens = bare[place.end..].trim_start().starts_with(['(', '{']);
        line.contains(&place.start) && (!opens || bare[..place.start].trim_end().ends_with("fn"))
    };
    let renaming = |word: &str| {
        let places = places(&bare, word);
        let is_free = !code::words(cell).any(|other| other == format!("{word}_"));
        let edits: Vec<Edit> = places
            .iter()
            .map(|place| Edit::insert(place.end, "_"))
            .collect();
        (is_free && places.iter().any(may_be_name)).then(|| Fix::new(&reason(word), edits))
    };
    let words = code::words(&bare[line.clone()]).filter(|word| is_reserved(word));
    words.filter_map(renaming).collect()
}

/// What to say if a variable is given a name that the cell also needs as Rust's own word, as in `let in = 2.54;`.
pub fn after_let(cell: &str) -> Option<String> {
    let pattern = regex_lite::Regex::new(r"\blet\s+(?:mut\s+)?(\w+)\s*[=:;]").ok()?;
    let bare = masked(cell);
    let mut names = pattern
        .captures_iter(&bare)
        .map(|found| found[1].to_owned());
    names
        .find(|name| is_reserved(name))
        .map(|name| reason(&name))
}

/// `yield * 2.0`, which is Rust, but of a kind that the compiler refuses.
pub fn as_value(case: &Case) -> Option<Vec<Fix>> {
    let word = code::words(&case.cell[case.place.clone()]).next()?;
    let is_unfinished = ["become", "box", "do", "gen", "try", "yield"].contains(&word);
    is_unfinished.then(|| vec![Fix::explanation(&reason(word))])
}
