//! What a cell or a name means, by itself.

pub(super) mod cells;
pub(super) mod condition;
pub(super) mod names;
pub(super) mod times;
