//! Priors: those that users state, the defaults, and whether a posterior under them is proper.

pub(super) mod adjustment;
pub(super) mod defaults;
pub(super) mod propriety;
pub(super) mod set;
pub(super) mod single;
