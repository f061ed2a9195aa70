//! Data: rows with counts, the samples that they make, and the schemes that produced them.

mod censor;
mod covariates;
mod estimate;
mod icm;
mod observations;
mod outcomes;
mod packed;
mod pairs;
pub(crate) mod progressive;
mod record;
mod sample;
mod scheme;
pub(crate) mod selection;
mod specimens;
mod stored;
mod summary;
mod turnbull;
pub(crate) mod units;
pub(crate) mod zeros;

pub(crate) use censor::found_at;
pub(crate) use covariates::CovariateTable;
pub use covariates::Setting;
pub use estimate::Row;
pub use observations::{Moments, Observations, Rough};
pub use outcomes::{Outcome, Outcomes};
pub use packed::Block;
pub(crate) use packed::{Column, Packed};
pub(crate) use pairs::{Pairs, evident_correlation};
pub use record::Record;
pub use sample::Sample;
pub use scheme::Scheme;
pub(crate) use scheme::{Rounding, Rule};
pub use specimens::Specimens;
pub use stored::Stored;
