//! Bayesian inference: priors, samplers, posteriors and their checks.

mod by_hand;
mod checks;
mod posterior;
mod prior;
mod sampler;
mod system;
mod written;

pub use by_hand::assurance::{AssurancePlan, AssuranceTest};
pub use by_hand::conjugate::{Counts, PassFail, Update};
pub use by_hand::grid::{Grid, Grid2, GridMarginal, GridPosterior};
pub(crate) use by_hand::log_posterior::sample_log_posterior;
pub use checks::comparable::Comparable;
pub use checks::evidence::{Evidence, ModelProbabilities, WeighedModel, model_probabilities};
pub use checks::loo::{PredictiveScore, ScoreComparison, ScoredModel, compare_posteriors};
pub use checks::predictive::{CheckedStatistic, PredictiveCheck};
pub use checks::sensitivity::Sensitivity;
pub use posterior::averaged::model_average;
pub use posterior::bayesian_bootstrap::bayesian_bootstrap;
pub use posterior::chains::Chains;
pub use posterior::diagnostics::Diagnostics;
pub use posterior::draws::{Draws, Loss};
pub use posterior::exact::ExactPosterior;
pub use posterior::hierarchy::{Group, Hierarchy};
pub use posterior::lindley::LindleyEstimate;
pub use posterior::prediction::{Forecast, Prediction};
pub use posterior::sampled::{Posterior, StressStrengthPosterior};
pub use prior::set::Priors;
pub use prior::single::Prior;
pub use sampler::mcmc::{Mcmc, Sampler};
pub use system::{Component, CutSet, PartImportance, System, SystemPosterior};
pub use written::*;
