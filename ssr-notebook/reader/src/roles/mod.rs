//! The job of each column, and the doubts about it.

pub(super) mod assignment;
pub(super) mod doubts;
pub(super) mod guess;
pub(super) mod line;
pub(super) mod lives;
pub(super) mod offers;
pub(super) mod sampling;
pub(super) mod status;
pub(super) mod times;
pub(super) mod unused;
