//! All that the front remembers of a notebook between its cells.

use super::copies::Copies;
use super::functions::{Functions, HELD};
use super::items::Items;
use super::settings::Settings;
use crate::evcxr::Variables;
use crate::source::code::words;
use crate::tutor::library;
use std::collections::BTreeMap;

const SCALARS: &str = "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";
/// The other words in the types of plain data from the standard library.
const CONTAINERS: &str =
    "std collections static str String Vec VecDeque Option Box BTreeMap BTreeSet HashMap HashSet";

#[derive(Clone, Default)]
pub struct Memory {
    pub settings: Settings,
    /// The variables that evcxr held after the last cell.
    pub variables: Variables,
    /// What to say of each variable that was used up or dropped.
    pub gone: BTreeMap<String, String>,
    pub functions: Functions,
    pub copies: Copies,
    pub(super) items: Items,
}

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|each| each == word)
}

/// A variable's name as its user knows it.
pub fn users_name(variable: &str) -> &str {
    variable.trim_start_matches(HELD)
}

impl Memory {
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            ..Self::default()
        }
    }

    /// Takes over what a cell has defined. As in evcxr, its settings and items hold once it has compiled. Its functions,
    /// like its variables, are made only if it runs to its end.
    pub fn adopt(&mut self, after: &Self, has_compiled: bool, has_finished: bool) {
        self.settings.customised |= after.settings.customised;
        if has_compiled {
            self.settings = after.settings.clone();
            self.items = after.items.clone();
        }
        if has_finished {
            self.functions = after.functions.clone();
            self.copies = after.copies.clone();
        }
    }

    /// Takes evcxr's list of variables, and gives the names of those that are no longer on it.
    pub fn recount(&mut self, now: Variables) -> Vec<String> {
        let before = std::mem::replace(&mut self.variables, now);
        let exists = |name: &str| self.variables.contains_key(name);
        self.gone.retain(|name, _| !exists(name));
        self.functions.forget_lost(&exists);
        let lost = before.keys().filter(|name| !exists(name));
        lost.map(|name| users_name(name).into()).collect()
    }

    /// Whether Rust copies the variable wherever it is used, so that nothing can use it up.
    pub(super) fn is_scalar(&self, variable: &str) -> bool {
        self.variables
            .get(variable)
            .is_some_and(|kind| is_among(SCALARS, kind))
    }

    /// Whether a variable holds only data, so that making and dropping a copy of it can have no effect.
    pub(super) fn is_plain(&self, variable: &str) -> bool {
        let is_plain = |word: &str| {
            let is_known = is_among(SCALARS, word)
                || is_among(CONTAINERS, word)
                || word.parse::<usize>().is_ok();
            !self.items.contains(word) && (is_known || library::has_type(word))
        };
        self.variables
            .get(variable)
            .is_some_and(|kind| words(kind).all(is_plain))
    }

    /// The answer to `:vars`, if evcxr's own would lack the functions.
    pub fn listing(&self) -> Option<String> {
        self.functions.texts().next()?;
        let mut all = self.variables.clone();
        all.retain(|name, _| !name.starts_with(HELD));
        all.extend(
            self.functions
                .texts()
                .map(|(name, _)| (name.into(), "function".into())),
        );
        Some(
            all.iter()
                .map(|(name, kind)| format!("{name}: {kind}\n"))
                .collect(),
        )
    }
}
