//! The notation in which users write formulas, from the text to its values and gradients.
//!
//! | module | does |
//! |---|---|
//! | `text`, `calls` | Parse a formula, and check its calls |
//! | `vocabulary` | Translates an expression into a `graph` of operations on whole columns |
//! | `laws` | Holds the distributions that a formula can name |
//! | `model` | Says what the names of a Bayesian model mean, given its data |
//! | `family` | Makes a family of a cdf or a survival function |
//! | `quantity` | Evaluates a question about a model's distributions |
//! | `chance` | Finds the probability that a condition on random variables holds |
//! | `rows` | Works out a formula in each row of a table, with dates and times |
//! | `structure` | Finds the reliability and the cut sets of a system |

mod calls;
mod chance;
mod columns;
mod family;
mod graph;
mod laws;
mod model;
mod quantity;
pub mod rows;
mod structure;
mod text;
mod vocabulary;

pub(crate) use chance::{Condition, Effort, Event, Problem, RandomInput, Sampled};
pub use columns::{AsColumns, AsTable, Columns, Entry};
pub use family::FormulaFamily;
pub(crate) use graph::{Graph, Node, Outputs, Program, Slot, Workspace};
pub(crate) use laws::{Law, Support, Typical};
pub(crate) use model::{BoundModel, Piece, PriorNodes, Translation, Unknown, Written};
pub use model::{ModelLine, ModelRole};
pub(crate) use quantity::{Question, QuestionText, Subjects};
pub(crate) use structure::Structure;
pub(crate) use text::{Expression, Source, as_written, listed, suggestion};
pub(crate) use vocabulary::{Constants, Vocabulary};
