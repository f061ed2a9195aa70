//! Results that can be saved and loaded.

use crate::error::Result;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// A result that `ssr-notebook` saves as versioned JSON.
///
/// ```
/// # use ssr_core::*;
/// assert_eq!(Fit::KIND, "fit");
/// # Ok::<(), Error>(())
/// ```
pub trait Stored: Serialize + DeserializeOwned {
    /// What a saved file calls this kind of result.
    const KIND: &'static str;

    /// Checks that the parts of a deserialised value agree. Call it before using such a value.
    ///
    /// # Errors
    /// If the parts of the result do not fit together, as in a file that was edited.
    fn check(&self) -> Result<()>;
}
