//! Which of the compiler's own proposals keep the meaning.
//!
//! To make a program compile, the compiler will drop an argument, end a statement early, or take any name that looks
//! alike. So a proposal passes only if it keeps every name and number that the user wrote, and adds nothing but what
//! Rust needs in order to lend, copy or call.

use super::finding::Finding;
use super::fix::Fix;
use crate::source::code::is_word_character;
use crate::source::edit::Edit;

const MAY_BE_ADDED: [&str; 24] = [
    "&",
    "*",
    "(",
    ")",
    ".",
    ":",
    "<",
    ">",
    "_",
    "mut",
    "clone",
    "cloned",
    "copied",
    "to_owned",
    "to_string",
    "to_vec",
    "as_str",
    "iter",
    "into_iter",
    "collect",
    "Vec",
    "f64",
    "Some",
    "Ok",
];
const MAY_BE_REMOVED: [&str; 7] = ["&", "(", ")", ".", ":", ";", "mut"];
/// Signs that change a meaning elsewhere, each with words from the one proposal that may add it.
const FOR_ONE_PURPOSE: [(&str, &str); 3] = [
    ("!", "invoke the macro"),
    ("=", "compare for equality"),
    ("-", "return type"),
];

/// The proposals that may be tried, and a mention of any name that only looks alike.
pub fn sound(cell: &str, finding: &Finding) -> Vec<Fix> {
    let is_of_member = ["E0599", "E0609", "E0560"].contains(&finding.code.as_str());
    let judge = |proposal: &Fix| match &proposal.edits[..] {
        [edit] if proposal.reason.contains("similar") => {
            let written = cell.get(edit.range.clone())?;
            if is_misspelling(written, &edit.text) {
                return Some(proposal.clone());
            }
            // A method with a similar name may answer the opposite question.
            let mention = format!("There is no `{written}`, but there is a `{}`.", edit.text);
            (!is_of_member && written.len() > 2).then(|| Fix::explanation(&mention))
        }
        _ => keeps_meaning(cell, proposal).then(|| proposal.clone()),
    };
    finding.proposals.iter().filter_map(judge).collect()
}

/// Words, and each other character that is not a space.
fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let word = rest.len() - rest.trim_start_matches(is_word_character).len();
        let (token, after) = rest.split_at(word.max(first.len_utf8()));
        tokens.push(token);
        rest = after.trim_start();
    }
    tokens
}

fn keeps_meaning(cell: &str, proposal: &Fix) -> bool {
    let old = |edit: &Edit| tokens(cell.get(edit.range.clone()).unwrap_or("?"));
    let mut removed: Vec<&str> = proposal.edits.iter().flat_map(old).collect();
    let mut added = Vec::new();
    for token in proposal.edits.iter().flat_map(|edit| tokens(&edit.text)) {
        match removed.iter().position(|old| *old == token) {
            Some(kept) => drop(removed.remove(kept)),
            None => added.push(token),
        }
    }
    let is_for_its_purpose = |token: &str| {
        let mut purposes = FOR_ONE_PURPOSE.iter();
        purposes.any(|(sign, words)| *sign == token && proposal.reason.contains(words))
    };
    removed.iter().all(|token| MAY_BE_REMOVED.contains(token))
        && added
            .iter()
            .all(|token| MAY_BE_ADDED.contains(token) || is_for_its_purpose(token))
}

/// Whether two names differ only in capitals and underscores, or are names of types that differ in one letter.
/// Two variables that differ in one letter, such as `rate_a` and `rate_b`, are seldom the same thing.
fn is_misspelling(written: &str, meant: &str) -> bool {
    const SHORTEST_TYPE: usize = 5;
    let letters =
        |name: &str| -> Vec<char> { name.to_lowercase().replace('_', "").chars().collect() };
    let (a, b) = (letters(written), letters(meant));
    let alike = |pair: &(&char, &char)| pair.0 == pair.1;
    let head = a.iter().zip(&b).take_while(alike).count();
    let tails = a[head..].iter().rev().zip(b[head..].iter().rev());
    let differing = a.len().max(b.len()) - head - tails.take_while(alike).count();
    let are_types = [written, meant]
        .iter()
        .all(|name| name.starts_with(char::is_uppercase) && name.chars().all(char::is_alphabetic));
    // In a formula, `R` and `r` are different things.
    differing == 0 && a.len() > 1 || differing == 1 && are_types && b.len() >= SHORTEST_TYPE
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_proposal_may_lend_or_copy_but_not_drop_or_end_anything() {
        let passes =
            |old: &str, new: &str| keeps_meaning(old, &Fix::replace("", 0..old.len(), new));
        assert!(passes("a", "&a") && passes("&a", "a.clone()") && passes("(a, b)", "(b, a)"));
        assert!(!passes("(1.2, 3.4)", "()") && !passes("", ";") && !passes("**b", "*b"));
        assert!(!passes("a", "a.try_into().unwrap()") && !passes("()", "(/* value */)"));
    }

    #[test]
    fn only_a_plain_slip_of_the_hand_is_a_misspelling() {
        assert!(is_misspelling("Weibul", "Weibull") && is_misspelling("Lognormal", "LogNormal"));
        assert!(!is_misspelling("rate_a", "rate_b") && !is_misspelling("R", "r"));
        assert!(!is_misspelling("Gumbel", "Gamma") && !is_misspelling("Gev", "Ged"));
    }
}
