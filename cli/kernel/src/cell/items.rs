//! The types and functions that cells have defined, so that the front can tell when one is defined differently.
//!
//! evcxr knows a type by its name alone. After `struct T { n: i64 }` has become `struct T { n: f64 }`, it would read
//! the bytes of an old value as if they were of the new type.

use crate::source::code::{range, words};
use crate::source::names::item_name;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use syn::Item;

#[derive(Clone, Default)]
pub struct Items {
    /// All but the functions, each with the part of its text on which the layout of a value can depend.
    shapes: BTreeMap<String, String>,
    /// Each `fn` and macro, with its text.
    code: BTreeMap<String, String>,
}

impl Items {
    /// Takes note of an item, and gives its name if it differs from an earlier one of that name.
    pub fn define(&mut self, cell: &str, item: &Item) -> Option<String> {
        let (name, text) = (item_name(item)?, &cell[range(item)]);
        let (list, text) = match item {
            Item::Fn(_) | Item::Macro(_) => (&mut self.code, text.to_owned()),
            _ => (&mut self.shapes, shape(text.parse().unwrap_or_default())),
        };
        let earlier = list.insert(name.clone(), text.clone())?;
        (earlier != text).then_some(name)
    }

    pub fn contains(&self, name: &str) -> bool {
        self.shapes.contains_key(name) || self.code.contains_key(name)
    }

    /// The names of the types whose layout may depend on this item: its own, those within it, and those that hold it.
    pub fn types_resting_on(&self, name: &str) -> BTreeSet<String> {
        let Some(shape) = self.shapes.get(name) else {
            return BTreeSet::new();
        };
        let pairs = words(shape).zip(words(shape).skip(1));
        let within = pairs.filter(|(word, _)| ["enum", "struct", "trait", "union"].contains(word));
        let mut types: BTreeSet<String> = within.map(|(_, name)| name.into()).collect();
        types.insert(name.into());
        loop {
            let holds_one = |(name, shape): &(&String, &String)| {
                !types.contains(*name) && words(shape).any(|word| types.contains(word))
            };
            let Some((holder, _)) = self.shapes.iter().find(holds_one) else {
                return types;
            };
            types.insert(holder.clone());
        }
    }
}

/// The tokens, less those that cannot change a layout: comments, most attributes, `pub`, and the bodies of functions.
fn shape(tokens: TokenStream) -> String {
    let (mut text, mut before, mut is_in_function) = (String::new(), String::new(), false);
    for token in tokens {
        let word = match &token {
            TokenTree::Group(_) => String::new(),
            other => other.to_string(),
        };
        is_in_function = word == "fn" || is_in_function && word != ";" && word != ",";
        match &token {
            TokenTree::Group(group) => {
                let inside = shape(group.stream());
                let is_body =
                    group.delimiter() == Delimiter::Brace && std::mem::take(&mut is_in_function);
                let is_attribute = before == "#" && !inside.starts_with("repr");
                if !is_body && !is_attribute {
                    text += &format!("( {inside}) ");
                }
            }
            _ if ["#", "pub", ","].contains(&word.as_str()) => {}
            _ => text += &format!("{word} "),
        }
        before = word;
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn changed(items: &mut Items, text: &str) -> bool {
        items.define(text, &syn::parse_str(text).unwrap()).is_some()
    }

    #[test]
    fn only_what_can_change_a_layout_counts_as_a_change() {
        let mut items = Items::default();
        assert!(!changed(&mut items, "struct T { n: i64 }"));
        assert!(!changed(
            &mut items,
            "/// Mine.\n#[derive(Debug)] pub struct T { pub n: i64, }"
        ));
        assert!(changed(
            &mut items,
            "#[repr(align(64))] struct T { n: i64 }"
        ));
        assert!(!changed(&mut items, "trait F { fn f(&self) -> u8 { 1 } }"));
        assert!(!changed(&mut items, "trait F { fn f(&self) -> u8 { 2 } }"));
        assert!(changed(
            &mut items,
            "trait F { fn e(&self); fn f(&self) -> u8 { 2 } }"
        ));
        changed(&mut items, "enum Outer { Some(Vec<T>) }");
        assert_eq!(Vec::from_iter(items.types_resting_on("T")), ["Outer", "T"]);
    }
}
