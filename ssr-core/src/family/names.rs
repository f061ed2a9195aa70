//! Families by name: on the command line, and in saved results.

use super::any::{AnyFamily, Origin};
use super::built_in::families;
use super::built_in::named_families;
use super::composite::{DEEPEST, FORMS, Form};
use crate::error::limits;
use crate::error::{Result, error, quoted};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

/// No user's family has ever been allowed the names of this many built-ins, the first in the list.
/// Any later name may also be that of a user's own family, so a saved built-in has `MARK` before it.
const RESERVED: usize = 11;
const MARK: &str = "ssr:";
const SHIFTED_MARK: &str = "ssr:shifted:";
const FORMULA_MARK: &str = "ssr:formula:";
const BATCHES_MARK: &str = "ssr:over-batches:";

pub(super) fn is_reserved(name: &str) -> bool {
    name.starts_with(MARK)
        || families()[..RESERVED]
            .iter()
            .any(|known| known.name() == name)
}

/// The built-in family with this name, in any letter case and with or without hyphens. A generated one is
/// named as in `"inverted:exponentiated:exponential"`.
///
/// ```
/// assert_eq!(ssr_core::family("Burr XII")?.name(), "burr-xii");
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// # Errors
/// If there is no family of that name.
pub fn family(name: &str) -> Result<AnyFamily> {
    let plain = |text: &str| text.to_lowercase().replace(['-', '_', ' '], "");
    if let Some((prefix, base)) = name.split_once(':') {
        limits::check(
            "the number of forms inside one another",
            name.matches(':').count(),
            1,
            DEEPEST,
        )?;
        let generators = FORMS.iter().filter(|(form, _)| form.has_one_part());
        let (form, _) = generators
            .clone()
            .find(|(_, known)| plain(known) == plain(prefix))
            .ok_or_else(|| {
                error!(
                    InvalidInput,
                    "there is no form {prefix:?}: use one of {}",
                    quoted(generators.map(|(_, known)| *known))
                )
            })?;
        return Ok(AnyFamily::composed(*form, vec![family(base)?]));
    }
    named_families()
        .into_iter()
        .find(|known| plain(known.name()) == plain(name))
        .ok_or_else(|| {
            let names = quoted(named_families().iter().map(|known| known.name()));
            error!(
                InvalidInput,
                "there is no family {name:?}: use one of {names}"
            )
        })
}

thread_local! {
    static OWN_FAMILIES: RefCell<Vec<AnyFamily>> = const { RefCell::new(Vec::new()) };
}

/// Runs `read`, during which saved results may name these families of your own.
pub fn with_families<T>(own: &[AnyFamily], read: impl FnOnce() -> T) -> T {
    // A family that is made of others is saved under their names.
    fn bases(family: &AnyFamily) -> Vec<AnyFamily> {
        match family.origin() {
            Origin::Shifted(base) => bases(base),
            Origin::Composite(composite) => composite.parts.iter().flat_map(bases).collect(),
            _ => vec![family.clone()],
        }
    }
    let before = OWN_FAMILIES.replace(own.iter().flat_map(bases).collect());
    let result = read();
    OWN_FAMILIES.set(before);
    result
}

/// A name that lasts as long as the program. Each is kept once.
pub(crate) fn interned(name: String) -> &'static str {
    static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    names.get(name.as_str()).copied().unwrap_or_else(|| {
        let kept: &'static str = name.leak();
        names.insert(kept);
        kept
    })
}

/// Texts in one, each after its length, since a user's may hold any character.
pub(crate) fn join_fields(fields: impl IntoIterator<Item = String>) -> String {
    fields
        .into_iter()
        .map(|field| format!("{}:{field}", field.len()))
        .collect()
}

pub(crate) fn split_fields(mut joined: &str) -> Option<Vec<&str>> {
    let mut fields = Vec::new();
    while !joined.is_empty() {
        let (length, text) = joined.split_once(':')?;
        let (field, rest) = text.split_at_checked(length.parse().ok()?)?;
        fields.push(field);
        joined = rest;
    }
    Some(fields)
}

pub(super) fn stored_name(family: &AnyFamily) -> String {
    match family.origin() {
        Origin::Written(formulas) => format!("{FORMULA_MARK}{}", formulas.definition()),
        Origin::Shifted(base) => format!("{SHIFTED_MARK}{}", stored_name(base)),
        Origin::RandomScale(base) => format!("{BATCHES_MARK}{}", stored_name(base)),
        Origin::Composite(composite) => {
            let parts = join_fields(composite.parts.iter().map(stored_name));
            format!("{MARK}{}:{parts}", composite.form.name())
        }
        _ if family.is_own() || is_reserved(family.name()) => family.name().into(),
        _ => format!("{MARK}{}", family.name()),
    }
}

fn stored_composite(name: &str) -> Option<AnyFamily> {
    let (prefix, rest) = name.strip_prefix(MARK)?.split_once(':')?;
    let (form, _) = FORMS.into_iter().find(|(_, known)| *known == prefix)?;
    let parts: Vec<AnyFamily> = split_fields(rest)?
        .into_iter()
        .map(stored_family)
        .collect::<Option<_>>()?;
    let is_whole = match form {
        Form::Competing => parts.len() > 1,
        _ => parts.len() == 2 - usize::from(form.has_one_part()),
    };
    is_whole.then(|| AnyFamily::composed(form, parts))
}

fn stored_family(name: &str) -> Option<AnyFamily> {
    if name.matches(MARK).count() > limits::FAMILY_PARAMETERS {
        return None;
    }
    if let Some(definition) = name.strip_prefix(FORMULA_MARK) {
        return AnyFamily::of_definition(definition);
    }
    if let Some(composite) = stored_composite(name) {
        return Some(composite);
    }
    if let Some(base) = name
        .strip_prefix(SHIFTED_MARK)
        .filter(|base| !base.starts_with(SHIFTED_MARK))
    {
        return Some(stored_family(base)?.shifted());
    }
    if let Some(base) = name
        .strip_prefix(BATCHES_MARK)
        .filter(|base| !base.contains(BATCHES_MARK))
    {
        return Some(stored_family(base)?.with_random_scale());
    }
    let own = OWN_FAMILIES.with_borrow(Clone::clone);
    let all = own
        .into_iter()
        .chain(named_families())
        .chain([super::constant::family()]);
    all.into_iter().find(|family| stored_name(family) == name)
}

impl Serialize for AnyFamily {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&stored_name(self))
    }
}

impl<'de> Deserialize<'de> for AnyFamily {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        stored_family(&name).ok_or_else(|| {
            serde::de::Error::custom(format!(
                "the family {name:?} was your own, and is not built in: define it again and load \
                 inside `with_families(&[YourFamily.into()], || …)`"
            ))
        })
    }
}
