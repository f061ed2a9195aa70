//! Warning when a function's own copy of a variable is out of date.
//!
//! A function made with `let` has no copies. But one that is written with `move` has, and so has one that is kept
//! inside another value, such as a model. Those keep their meaning, and their use gets a warning once the original
//! may have changed.

use super::functions::HELD;
use crate::evcxr::Variables;
use crate::source::code::words;
use crate::source::names::{Role, Use};
use std::collections::{BTreeMap, BTreeSet};

/// Words in the type of a variable that keeps a function: Rust's own, and those of ssr's types that can be given one.
const KEEPERS: [&str; 8] = [
    "Fn",
    "FnMut",
    "Method",
    "Model",
    "OwnLikelihood",
    "Quantity",
    "Study",
    "TestPlan",
];

/// What one statement does with names.
#[derive(Default)]
pub struct Step {
    /// In the order in which they happen, with those inside the functions that it calls.
    pub uses: Vec<Use>,
    /// Whether it has a loop, in which a change may come before a use that stands above it.
    pub repeats: bool,
    /// What it makes or defines anew, each with whether that can be changed in place.
    pub makes: Vec<(String, bool)>,
    /// The names that a function in it has copied.
    pub copied: BTreeSet<String>,
    /// What it gets whenever it runs.
    pub warnings: Vec<String>,
}

#[derive(Clone, Default)]
pub struct Copies {
    /// For each variable that keeps a function, the names that it has copied, each with whether it has since changed.
    keepers: BTreeMap<String, BTreeMap<String, bool>>,
    mutable: BTreeSet<String>,
}

impl Copies {
    /// Follows a cell that has run, and gives a warning for each keeper that it used with an old copy.
    pub fn follow(
        &mut self,
        steps: &[Step],
        variables: &Variables,
        has_finished: bool,
    ) -> Vec<String> {
        let mut stale: BTreeMap<&str, String> = BTreeMap::new();
        for step in steps {
            let rounds = if step.repeats { 2 } else { 1 };
            for used in step.uses.iter().cycle().take(rounds * step.uses.len()) {
                let mut copied = self.keepers.get(&used.name).into_iter().flatten();
                if let Some((original, _)) = copied.find(|(_, has_changed)| **has_changed) {
                    stale.insert(&used.name, original.clone());
                }
                let may_change = used.role == Role::Receiver && self.mutable.contains(&used.name);
                if may_change || used.role == Role::Changed {
                    self.mark_changed(&used.name);
                }
            }
            // A keeper that is made from another, as a model is by `fix`, takes over its copies.
            let inherited = step
                .uses
                .iter()
                .filter_map(|used| self.keepers.get(&used.name));
            let mut copied: BTreeMap<String, bool> = step
                .copied
                .iter()
                .map(|original| (original.clone(), false))
                .collect();
            copied.extend(
                inherited
                    .flatten()
                    .map(|(original, has_changed)| (original.clone(), *has_changed)),
            );
            for (name, is_mutable) in step.makes.iter().filter(|_| has_finished) {
                self.mark_changed(name);
                self.keepers.remove(name);
                self.mutable.remove(name);
                self.mutable.extend(is_mutable.then(|| name.clone()));
                let kind = variables.get(name).map_or("", String::as_str);
                if words(kind).any(|word| KEEPERS.contains(&word)) {
                    copied.remove(name);
                    self.keepers.insert(name.clone(), copied.clone());
                }
            }
        }
        stale
            .iter()
            .map(|(keeper, original)| warning(keeper, original))
            .collect()
    }

    fn mark_changed(&mut self, name: &str) {
        for copied in self.keepers.values_mut() {
            copied
                .entry(name.into())
                .and_modify(|has_changed| *has_changed = true);
        }
    }
}

fn warning(keeper: &str, original: &str) -> String {
    let original = original.trim_start_matches(HELD);
    match keeper.strip_prefix(HELD) {
        Some(function) => format!(
            "Warning: `{function}` was made with `move`, so it uses `{original}` as it was then, \
             and `{original}` may have changed since. To use the current value, make `{function}` \
             without `move`."
        ),
        None => format!(
            "Warning: `{keeper}` keeps a function that uses `{original}` as it was when \
             `{keeper}` was made, and `{original}` may have changed since. To use the current \
             value, make `{keeper}` again."
        ),
    }
}
