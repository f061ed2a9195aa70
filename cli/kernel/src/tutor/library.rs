//! Looking up ssr's own names, in the sources that the program carries.

use crate::source::code::words;
use crate::system::embedded::LIBRARY;
use std::collections::BTreeSet;
use std::sync::LazyLock;

fn sources() -> impl Iterator<Item = &'static str> {
    let code = LIBRARY.iter().filter(|(name, _)| name.ends_with(".rs"));
    code.filter_map(|(_, source)| str::from_utf8(source).ok())
}

/// Whether the library has a type of this name, other than its error.
pub fn has_type(name: &str) -> bool {
    static TYPES: LazyLock<BTreeSet<&str>> = LazyLock::new(|| {
        let declared = |line: &'static str| {
            let rest = line.strip_prefix("pub struct ");
            words(rest.or_else(|| line.strip_prefix("pub enum "))?).next()
        };
        sources()
            .flat_map(str::lines)
            .filter_map(declared)
            .collect()
    });
    name.starts_with(char::is_uppercase) && name != "Error" && TYPES.contains(name)
}

/// The names of the arguments of each public function with this name.
pub fn argument_names(function: &str) -> Vec<Vec<String>> {
    let start = format!("pub fn {function}(");
    let names = |rest: &str| {
        let (signature, _) = rest.split_once('{')?;
        let parsed: syn::Signature = syn::parse_str(&format!("fn f({signature}")).ok()?;
        let name = |input: &syn::FnArg| match input {
            syn::FnArg::Typed(typed) => match &*typed.pat {
                syn::Pat::Ident(pattern) => Some(pattern.ident.to_string()),
                _ => Some(String::new()),
            },
            syn::FnArg::Receiver(_) => None,
        };
        Some(parsed.inputs.iter().filter_map(name).collect())
    };
    let declarations = sources().flat_map(|source| source.split(&start).skip(1));
    declarations.filter_map(names).collect()
}
