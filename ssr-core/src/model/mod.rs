//! Models. Each is one vector of parameters, a list of terms, and a law.
//!
//! The terms hold the data, and their log-likelihoods add. The law says what the parameters imply for a
//! new unit, and every [`Quantity`] is asked of it. The estimators know nothing else of a model.

mod builders;
mod checked;
mod doubts;
mod law;
mod likelihood;
mod parameters;
mod quantity;
mod space;
mod specification;
mod starts;
mod term;

pub use builders::{OneSample, StressStrength};
pub use checked::Model;
pub(crate) use law::{Assessment, Independent, Law, SIDES};
pub(crate) use likelihood::{Block, Likelihood, Repeats};
pub(crate) use parameters::{Axis, Free, Margin, Parameters, Role, Slot};
pub use quantity::{Bounds, Quantity, Values};
pub(crate) use quantity::{Conditions, Scale, Tail, Target, check_number, settings};
pub(crate) use space::{Coordinate, Point, Space, TreatedPower, Treatment};
pub(crate) use specification::{Known, Specification};
pub(crate) use term::*;
