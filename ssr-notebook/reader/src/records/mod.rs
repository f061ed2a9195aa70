//! From columns with jobs to the records of each sample.

pub(super) mod gather;
pub(super) mod pile;
pub(super) mod rows;
pub(super) mod source;
