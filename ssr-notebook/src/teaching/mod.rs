//! Helpers for lessons and for the reanalysis of papers.

mod answers;
mod reanalysis;

pub use answers::{check_answer, hint};
pub use reanalysis::{Figure, Reanalysis};
