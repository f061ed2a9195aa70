//! Models that are written in the notation of `crate::formula`: their sampler, posterior and checks.

mod centring;
mod coordinates;
mod doubts;
mod evidence;
mod faults;
mod fit;
mod model;
mod pointwise;
mod posterior;
mod predictive;
mod repeats;
mod run;
mod sensitivity;
mod starts;
mod warm_up;

pub use model::BayesModel;
pub use pointwise::RowLikelihood;
pub use posterior::ModelPosterior;
pub use predictive::{CheckedColumn, ModelCheck};
pub use run::SamplerStatistics;

pub(crate) fn tunable(name: &str, default: f64) -> f64 {
    static ALL: std::sync::LazyLock<Vec<(String, f64)>> = std::sync::LazyLock::new(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("T_")?.to_string(), v.parse().ok()?)))
            .collect()
    });
    ALL.iter().find(|x| x.0 == name).map_or(default, |x| x.1)
}
