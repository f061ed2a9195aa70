//! Families by name: on the command line, and in saved results.

use super::any::{AnyFamily, Origin};
use super::built_in::families;
use crate::error::{Result, error, quoted};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::cell::RefCell;

/// No user's family has ever been allowed the names of this many built-ins, the first in the list.
/// Any later name may also be that of a user's own family, so a saved built-in has `MARK` before it.
const RESERVED: usize = 11;
const MARK: &str = "ssr:";
const SHIFTED_MARK: &str = "ssr:shifted:";
const BATCHES_MARK: &str = "ssr:over-batches:";

pub(super) fn is_reserved(name: &str) -> bool {
    name.starts_with(MARK)
        || families()[..RESERVED]
            .iter()
            .any(|known| known.name() == name)
}

/// The built-in family with this name, in any letter case and with or without hyphens.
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
    families()
        .into_iter()
        .find(|known| plain(known.name()) == plain(name))
        .ok_or_else(|| {
            let names = quoted(families().iter().map(|known| known.name()));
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
    // A family with a threshold is saved under the name of its base.
    let base = |family: &AnyFamily| match family.origin() {
        Origin::Shifted(base) => base.clone(),
        _ => family.clone(),
    };
    let before = OWN_FAMILIES.replace(own.iter().map(base).collect());
    let result = read();
    OWN_FAMILIES.set(before);
    result
}

fn stored_name(family: &AnyFamily) -> String {
    match family.origin() {
        Origin::Shifted(base) => format!("{SHIFTED_MARK}{}", stored_name(base)),
        Origin::RandomScale(base) => format!("{BATCHES_MARK}{}", stored_name(base)),
        _ if family.is_own() || is_reserved(family.name()) => family.name().into(),
        _ => format!("{MARK}{}", family.name()),
    }
}

fn stored_family(name: &str) -> Option<AnyFamily> {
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
        .chain(families())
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
