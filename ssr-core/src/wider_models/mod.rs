//! How users describe the models that are more than plain samples, and read their results.
//!
//! Each builds an ordinary [`Model`](crate::Model), so the ordinary fit and posterior do the work.

mod design;
mod modes;
mod observation;
mod own;
mod pooled;
mod regression;

pub use design::{Design, DesignFit, Importance, InputImportance};
pub use modes::CompetingModes;
pub use observation::Observation;
pub use own::{OwnLikelihood, OwnModel};
pub use pooled::{PooledLives, PooledRates};
pub use regression::*;
