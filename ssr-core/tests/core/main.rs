//! The statistics, checked against closed forms, other tools and simulation.

mod batches;
mod bounds;
mod by_hand;
mod calibration;
mod classical;
mod counts;
mod design;
mod diagnostics;
mod families;
mod fits;
mod hard_fits;
mod hierarchies;
mod honest_bounds;
mod interference;
mod layers;
mod own_family;
mod own_model;
mod posteriors;
mod priors;
mod promises;
mod regression;
mod rows;
mod samples;
mod studies;
mod support;
