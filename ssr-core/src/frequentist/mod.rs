//! Maximum likelihood, and the intervals and tests that follow from it.

mod distribution_free;
mod intervals;
mod maximum;
mod minimum_distance;
mod tests;

pub(crate) use distribution_free::batches::BatchTolerance;
pub use distribution_free::batches::{BatchTest, basis_by_batches, test_batches};
pub use distribution_free::demonstration::{success_run, success_run_size, weibayes};
pub use distribution_free::mann_whitney::{MannWhitney, mann_whitney};
pub use intervals::band::{Band, Curve};
pub(crate) use intervals::band::{lives, trace};
pub use intervals::bootstrap::{Bootstrap, BootstrapFit, BootstrapInterval};
pub use intervals::calibrated::Basis;
pub use intervals::curves::{Profile, Surface};
pub use intervals::exact::SamplingDistribution;
pub use intervals::interval::Interval;
pub use maximum::fit::Fit;
pub(crate) use maximum::fit::Kept;
pub use maximum::stress_strength::StressStrengthFit;
pub use minimum_distance::{Distance, DistanceFit};
pub use tests::goodness::{FitTest, GoodnessOfFit};
pub use tests::likelihood_ratio::{LikelihoodRatio, likelihood_ratio_test};
pub use tests::ranking::{
    FamilyComparison, Ranked, Ranking, compare_families, compare_models, rank_families,
    rank_families_among,
};
pub use tests::two_samples::{KolmogorovSmirnov, kolmogorov_smirnov};
