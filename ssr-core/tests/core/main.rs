//! The statistics, checked against closed forms, other tools and simulation.

mod calibration;
mod classical;
mod design;
mod diagnostics;
mod families;
mod fits;
mod hard_fits;
mod interference;
mod own_family;
mod posteriors;
mod priors;
mod samples;
mod studies;
mod support;
