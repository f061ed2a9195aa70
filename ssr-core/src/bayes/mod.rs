//! Bayesian inference: priors, samplers, posteriors and their checks.

mod density;
mod diagnostics;
mod draws;
mod exact;
mod gibbs;
mod lindley;
mod marginal;
mod mcmc;
mod metropolis;
mod posterior;
mod predictive;
mod prior;
mod priors;
mod propriety;
mod psis;
mod score;
mod sensitivity;

pub use diagnostics::Diagnostics;
pub use draws::{Draws, Loss};
pub use exact::ExactPosterior;
pub use lindley::LindleyEstimate;
pub use mcmc::{Mcmc, Sampler};
pub use posterior::{Posterior, StressStrengthPosterior};
pub use predictive::{CheckedStatistic, PredictiveCheck};
pub use prior::Prior;
pub use priors::Priors;
pub use score::{PredictiveScore, ScoreComparison, ScoredModel, compare_posteriors};
pub use sensitivity::Sensitivity;
