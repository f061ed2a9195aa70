//! Posteriors that a student can also work out by hand: conjugate updates, grids, and a log posterior.

pub(super) mod assurance;
pub(super) mod conjugate;
mod failed_runs;
pub(super) mod grid;
pub(super) mod log_posterior;
