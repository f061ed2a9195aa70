//! The one answer to each question: which estimate, interval and bound to quote, and how far they can be trusted.
//!
//! Tables, reports and JSON only render an [`Answer`]. They make no statistical choice of their own.
//!
//! | file | decides |
//! |---|---|
//! | `value` | Nothing. It has the `Answer` itself |
//! | `recommended` | Which method gives the bound of a fit, and the basis values |
//! | `of_fit`, `of_posterior` | The answer of a fit, and of a posterior |
//! | `no_failures` | The bound when no unit has failed, so that there is no fit |
//! | `batches` | The bound for a pooled sample whose batches differ |
//! | `family_sensitivity` | How much the bound depends on the family, and what to quote if it does |

mod batches;
mod family_sensitivity;
mod no_failures;
mod of_fit;
mod of_posterior;
mod recommended;
mod value;

pub use family_sensitivity::{FamilyBound, FamilySensitivity};
pub use recommended::{DesignBounds, Headline};
pub use value::{Answer, BoundMethod, BoundSide, Coverage};
