//! Models: a list of likelihood terms over one vector of parameters, and functions of that vector.

mod axis;
mod bounds;
mod builders;
mod checked;
mod design;
mod likelihood;
mod quantity;
mod space;
mod starts;
mod structure;
mod target;
mod term;

pub(crate) use axis::Axis;
pub use bounds::Bounds;
pub use builders::{OneSample, StressStrength};
pub(crate) use checked::Experiment;
pub use checked::Model;
pub(crate) use design::{Covariates, Design, Effect, Transform, levels};
pub(crate) use likelihood::Likelihood;
pub use quantity::Quantity;
pub(crate) use space::{Point, Space, Treatment};
pub(crate) use structure::{Constraints, Free, Known, ROLES, Side, Slot, Structure, locate};
pub(crate) use target::{Scale, Tail, Target};
pub(crate) use term::group_sums;
