//! Estimators as values, and what is built on that: comparisons, simulation studies and test plans.

mod comparison;
mod method;
mod plan;
mod results;
mod run;
mod setup;
mod source;
mod tally;

pub use comparison::Comparison;
pub use method::{Estimate, Method, Trial};
pub use plan::{Goal, PlanOption, PlanResults, TestPlan};
pub use results::{StudyResults, StudyRow};
pub use run::Progress;
pub use setup::Study;
pub use tally::Measured;
