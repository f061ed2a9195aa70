//! Which rows of the grid are names, units, specimens and summaries.

pub(super) mod header;
pub(super) mod summaries;
