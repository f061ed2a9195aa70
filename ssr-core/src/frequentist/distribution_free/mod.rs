//! Estimates and bounds that assume no family, or only its shape.

pub(super) mod demonstration;
pub(super) mod mann_whitney;

mod basis;
pub(super) mod batches;
