//! Recognising that the system has refused to start a program or to load a library, which no repair of ssr can cure.

use crate::system::Result;
use std::path::Path;

/// Who has refused, by the words or the number in the system's message, and what the user can do about it.
struct Refusal {
    signs: &'static [&'static str],
    by: &'static str,
    cure: &'static str,
}

/// Windows translates its messages, so they are known by their numbers.
const REFUSALS: [Refusal; 5] = [
    Refusal {
        signs: &["(os error 4551)"],
        by: "Smart App Control, or your organisation's App Control policy (error 4551)",
        cure: "Every cell is a new unsigned library, so no exception for one file will help. Use \
               ssr in a browser, on your class's server, Codespaces or Binder",
    },
    Refusal {
        signs: &["(os error 1260)"],
        by: "a group policy, such as AppLocker (error 1260)",
        cure: "Ask your administrator for a folder in which programs may run. Put ssr there, and \
               set SSR_HOME to a folder inside it",
    },
    Refusal {
        signs: &["(os error 225)"],
        by: "the antivirus program (error 225)",
        cure: "Allow ssr's folders in its settings, or use ssr in a browser",
    },
    Refusal {
        signs: &["disallowed by system policy"],
        by: "macOS, because it was downloaded and is not signed",
        cure: "Run `xattr -dr com.apple.quarantine` on the bundle's folder",
    },
    Refusal {
        signs: &["failed to map segment", "Permission denied (os error 13)"],
        by: "its permissions, or a disk on which programs may not run (noexec)",
        cure: "Set SSR_HOME to a folder on another disk, with no space in its path, and keep a \
               bundle on that disk too",
    },
];

/// What to tell the user, if this message about a program that did not start, or a library that did not load, says
/// that it was blocked.
pub fn explanation(message: &str) -> Option<String> {
    let is_named = |refusal: &&Refusal| refusal.signs.iter().any(|sign| message.contains(sign));
    let Refusal { by, cure, .. } = REFUSALS.iter().find(is_named)?;
    Some(format!("It is blocked by {by}. {cure}"))
}

/// Loads a compiled cell without running it. evcxr says only that it could not, and this says why.
pub fn try_loading(cell: &Path) -> Result<()> {
    // SAFETY: this is our own library, and evcxr is about to load it too.
    let error = match unsafe { libloading::Library::new(cell) } {
        Ok(_) => return Ok(()),
        Err(error) => error,
    };
    let reason = std::error::Error::source(&error).map_or(error.to_string(), ToString::to_string);
    let cure = explanation(&reason).map_or(String::new(), |text| format!(" {text}."));
    Err(
        format!("a cell was compiled, but could not be loaded.{cure}\nThe system said: {reason}")
            .into(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refusal_is_known_by_its_number_in_any_language() {
        let message =
            "Eine Anwendungssteuerungsrichtlinie hat diese Datei blockiert. (os error 4551)";
        assert!(explanation(message).is_some_and(|text| text.contains("Smart App Control")));
        for number in [2, 2250] {
            let message = std::io::Error::from_raw_os_error(number).to_string();
            assert_eq!(explanation(&message), None);
        }
    }
}
