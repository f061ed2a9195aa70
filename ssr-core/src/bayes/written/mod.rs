//! Models that are written in the notation of `crate::formula`: their sampler, posterior and checks.

mod approach;
mod centring;
mod coordinates;
mod doubts;
mod evidence;
mod faults;
mod fit;
mod measurements;
mod model;
mod pointwise;
mod posterior;
mod predictive;
mod repeats;
mod run;
mod sensitivity;
mod starts;
#[cfg(test)]
mod tests;
mod warm_up;

pub use model::BayesModel;
pub use pointwise::RowLikelihood;
pub use posterior::ModelPosterior;
pub use predictive::{CheckedColumn, ModelCheck};
pub use run::SamplerStatistics;
