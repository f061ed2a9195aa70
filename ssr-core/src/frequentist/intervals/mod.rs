//! Confidence intervals, one-sided bounds, and the likelihood curves behind them.

pub(super) mod band;
pub(super) mod bootstrap;
pub(super) mod calibrated;
pub(super) mod constrained;
pub(super) mod curves;
pub(super) mod exact;
pub(super) mod interval;
pub(super) mod pivots;
pub(super) mod profile;
pub(super) mod r_star;
pub(super) mod simulated;
