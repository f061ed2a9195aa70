//! Outlines of the crates that evcxr's type analysis reads at each start.
//!
//! It needs their types and signatures alone. So an outline has no bodies of functions, and the standard library's
//! has only the first paragraph of each comment. Private methods and fields get a prefix, by which Tab leaves them out.

use super::cargo::{Artifact, named};
use crate::rust::Rust;
use crate::source::edit::{Edit, apply};
use crate::system::{Result, disk};
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use std::path::Path;

/// Tab leaves out every name that begins with two underscores.
const HIDDEN_PREFIX: &str = "__ssr_";

/// The crates whose types a notebook's variables can have, each with those of them that it uses.
pub const CRATES: [(&str, &[&str]); 4] = [
    ("ssr_notebook", &["ssr_core", "ssr_reader", "plotly"]),
    ("ssr_reader", &["ssr_core"]),
    ("ssr_core", &[]),
    ("plotly", &[]),
];

/// Modules of other people's crates in which no public type is declared.
const LEFT_OUT: [&str; 4] = ["benches", "sys", "tests", "tests.rs"];

pub fn write_all(rust: &Rust, crates: &[Artifact], outlines: &Path) -> Result<()> {
    let standard = rust.standard_source();
    let standard =
        standard.ok_or("the source of Rust's standard library is missing: run `ssr doctor`")?;
    for name in ["core", "alloc", "std"] {
        let source = Path::new(name).join("src");
        write(
            &standard.join(&source),
            &outlines.join("standard").join(source),
            true,
        )?;
    }
    for (name, _) in CRATES {
        let source = named(crates, name)?.source.join("src");
        write(&source, &outlines.join(name), name == "plotly")?;
    }
    Ok(())
}

/// A `brief` outline is for a crate that is not ours.
fn write(from: &Path, to: &Path, brief: bool) -> Result<()> {
    for path in disk::entries(from) {
        let name = disk::name_of(&path);
        if brief && LEFT_OUT.contains(&name.as_str()) {
            continue;
        }
        if path.is_dir() {
            write(&path, &to.join(name), brief)?;
        } else if name.ends_with(".rs") {
            let source = std::fs::read_to_string(&path).map_err(disk::failed("read", &path))?;
            let source = if brief {
                first_paragraphs(&source)
            } else {
                without_hidden_lines(&source)
            };
            disk::write(&to.join(name), outline(&source))?;
        }
    }
    Ok(())
}

fn first_paragraphs(source: &str) -> String {
    let mut past_first = false;
    let is_kept = |line: &&str| {
        let line = line.trim();
        let is_doc = line.starts_with("///") || line.starts_with("//!");
        let is_computed_doc = line.starts_with("#[doc = ") && line.ends_with(']');
        past_first = (is_doc || is_computed_doc) && (past_first || line.len() == "///".len());
        !past_first
    };
    source.split_inclusive('\n').filter(is_kept).collect()
}

/// Leaves out the lines of examples that the API's pages hide too.
fn without_hidden_lines(source: &str) -> String {
    let mut in_example = false;
    let is_kept = |line: &&str| {
        in_example ^= line.trim().starts_with("/// ```");
        !(in_example && line.trim().starts_with("/// # "))
    };
    source.split_inclusive('\n').filter(is_kept).collect()
}

/// It goes by tokens, because the standard library uses syntax that only the compiler can parse.
fn outline(source: &str) -> String {
    let mut changes = Vec::new();
    find_changes(
        source.parse().unwrap_or_default(),
        Within::Other,
        &mut changes,
    );
    proc_macro2::extra::invalidate_current_thread_spans();
    apply(source, &changes).0
}

/// What a pair of braces encloses.
#[derive(Clone, Copy, PartialEq)]
enum Within {
    Function,
    Struct,
    /// An `impl` of no trait.
    OwnMethods,
    Other,
}

fn find_changes(tokens: TokenStream, within: Within, changes: &mut Vec<Edit>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mark = |at: usize| match tokens.get(at) {
        Some(TokenTree::Punct(mark)) => Some((mark.as_char(), mark.spacing())),
        _ => None,
    };
    let is_mark = |at: usize, wanted: char| mark(at).is_some_and(|(found, _)| found == wanted);
    let is_parenthesis = |at: usize| match tokens.get(at) {
        Some(TokenTree::Group(group)) => group.delimiter() == Delimiter::Parenthesis,
        _ => false,
    };
    let hide = |name: &TokenTree| Edit::insert(name.span().byte_range().start, HIDDEN_PREFIX);
    // What the next braces will enclose, and whether the item that is being read is public.
    let (mut next, mut is_public) = (Within::Other, false);
    for (at, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Ident(word) if word == "pub" => is_public = !is_parenthesis(at + 1),
            TokenTree::Ident(word) if word == "fn" && !is_parenthesis(at + 1) => {
                next = Within::Function;
                if let Some(name @ TokenTree::Ident(_)) = tokens.get(at + 1)
                    && within == Within::OwnMethods
                    && !is_public
                {
                    changes.push(hide(name));
                }
            }
            TokenTree::Ident(_) if next == Within::Function => {}
            TokenTree::Ident(word) if word == "struct" => {
                next = Within::Struct;
                changes.extend(field_of_parameters(&tokens[at..]));
            }
            // In `pub impl(crate) trait A`, which Rust 1.98 has, the braces are a trait's.
            TokenTree::Ident(word) if word == "trait" => next = Within::Other,
            TokenTree::Ident(word) if word == "impl" => next = Within::OwnMethods,
            TokenTree::Ident(word) if word == "for" && !is_mark(at + 1, '<') => {
                next = Within::Other
            }
            TokenTree::Ident(_) if within == Within::Struct => {
                let is_field = mark(at + 1) == Some((':', Spacing::Alone));
                let is_metavariable = at > 0 && is_mark(at - 1, '$');
                if is_field && !std::mem::take(&mut is_public) && !is_metavariable {
                    changes.push(hide(token));
                }
            }
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                // A macro's pattern for a body has to stay as it is.
                let is_pattern = is_macro_pattern(&group.stream());
                if next == Within::Function && !is_pattern {
                    changes.push(Edit::replace(group.span().byte_range(), "{}"));
                } else {
                    find_changes(group.stream(), next, changes);
                }
                (next, is_public) = (Within::Other, false);
            }
            // A repetition in a macro.
            TokenTree::Group(group) if at > 0 && is_mark(at - 1, '$') => {
                find_changes(group.stream(), Within::Other, changes);
            }
            TokenTree::Punct(mark) if mark.as_char() == ';' => {
                (next, is_public) = (Within::Other, false)
            }
            _ => {}
        }
    }
}

/// A field that names the type parameters of the struct with which these tokens begin.
///
/// The real fields may have types from a crate that has no outline, as those of `HashMap` do. The analysis would then
/// take the parameters for unused, and would never fill in the blanks of `HashMap<_, _>`.
fn field_of_parameters(tokens: &[TokenTree]) -> Option<Edit> {
    let (mut parameters, mut depth, mut is_next) = (String::new(), 0, false);
    for token in tokens {
        match token {
            TokenTree::Punct(mark) => match mark.as_char() {
                // A parameter that may be unsized must stay in the last field alone.
                ';' | '?' | '$' => return None,
                '<' | ',' => {
                    depth += i32::from(mark.as_char() == '<');
                    is_next = depth == 1;
                }
                '>' => depth -= 1,
                '#' => {}
                _ => is_next = false,
            },
            TokenTree::Ident(word) if word == "where" => depth = i32::MIN / 2,
            TokenTree::Ident(word) if std::mem::take(&mut is_next) && word != "const" => {
                parameters += &format!("*const {word},")
            }
            TokenTree::Group(body) if body.delimiter() == Delimiter::Brace => {
                let field = format!("{HIDDEN_PREFIX}parameters: ({parameters}),");
                let at = body.span_open().byte_range().end;
                return (!parameters.is_empty()).then(|| Edit::insert(at, field));
            }
            _ => {}
        }
    }
    None
}

/// Whether the tokens are one repetition, as in `$($body:tt)*`.
fn is_macro_pattern(tokens: &TokenStream) -> bool {
    let tokens: Vec<TokenTree> = tokens.clone().into_iter().collect();
    matches!(&tokens[..], [TokenTree::Punct(dollar), TokenTree::Group(_), TokenTree::Punct(_)] if dollar.as_char() == '$')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bodies_go_and_private_names_are_hidden() {
        let source = "pub struct A { pub é: f64, b: std::vec::Vec<u8>, pub(crate) c: fn(u8) }
            impl A { pub const fn d(&self) -> impl Sized { 1 } fn e() { 2 } }
            impl Clone for A { fn clone(&self) -> A { 3 } }
            trait F { fn g(); const H: u8 = { 4 }; }";
        let expected = "pub struct A { pub é: f64, __ssr_b: std::vec::Vec<u8>, pub(crate) \
                        __ssr_c: fn(u8) }
            impl A { pub const fn d(&self) -> impl Sized {} fn __ssr_e() {} }
            impl Clone for A { fn clone(&self) -> A {} }
            trait F { fn g(); const H: u8 = { 4 }; }";
        assert_eq!(outline(source), expected);
    }

    #[test]
    fn a_trait_that_only_its_crate_may_implement_keeps_its_methods() {
        let source = "pub impl(crate) unsafe trait A { fn b(&self); }";
        assert_eq!(outline(source), source);
    }

    #[test]
    fn a_struct_names_its_type_parameters_in_a_field() {
        let source = "struct M<'a, K: Into<u8>, #[a] V = (), const N: usize> {}";
        assert!(outline(source).ends_with("{__ssr_parameters: (*const K,*const V,),}"));
    }

    #[test]
    fn a_brief_comment_is_its_first_paragraph() {
        let source = "/// One\n/// two.\n///\n/// Three.\n#[inline]\nfn a() {}\n/// Four.\n";
        assert_eq!(
            first_paragraphs(source),
            "/// One\n/// two.\n#[inline]\nfn a() {}\n/// Four.\n"
        );
    }
}
