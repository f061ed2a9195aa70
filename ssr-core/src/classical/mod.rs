//! Frequentist methods that go beyond one fit.

mod bootstrap;
mod goodness;
mod mann_whitney;
mod nested;
mod null_laws;
mod ranking;

pub use bootstrap::{Bootstrap, BootstrapFit, BootstrapInterval};
pub use goodness::{FitTest, GoodnessOfFit};
pub use mann_whitney::{MannWhitney, mann_whitney};
pub use nested::{LikelihoodRatio, likelihood_ratio_test};
pub use ranking::{
    FamilyComparison, Ranked, Ranking, compare_families, compare_models, rank_families,
    rank_families_among,
};
