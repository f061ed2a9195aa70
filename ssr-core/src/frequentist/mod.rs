//! Maximum likelihood, and the intervals and tests that follow from it.

mod band;
mod bootstrap;
mod calibrated;
mod constrained;
mod curves;
mod demonstration;
mod exact;
mod fast;
mod fit;
mod goodness;
mod higher_order;
mod identify;
mod interval;
mod mann_whitney;
mod nested;
mod null_laws;
mod pivots;
mod profile;
mod ranking;
mod simulated;
mod solve;

pub use band::{Band, Curve};
pub(crate) use band::{lives, trace};
pub use bootstrap::{Bootstrap, BootstrapFit, BootstrapInterval};
pub use calibrated::Basis;
pub use curves::{Profile, Surface};
pub use demonstration::{success_run, success_run_size, weibayes};
pub use exact::SamplingDistribution;
pub use fit::{Fit, StressStrengthFit};
pub use goodness::{FitTest, GoodnessOfFit};
pub use interval::Interval;
pub use mann_whitney::{MannWhitney, mann_whitney};
pub use nested::{LikelihoodRatio, likelihood_ratio_test};
pub use ranking::{
    FamilyComparison, Ranked, Ranking, compare_families, compare_models, rank_families,
    rank_families_among,
};
