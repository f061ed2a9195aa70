//! The notation in which users write formulas, from the text to its values and gradients.
//!
//! `text` parses it. `model` finds what each name means, given the data, and translates the
//! statements into a `graph` of operations on whole columns. `laws` holds the distributions.

mod columns;
mod graph;
mod laws;
mod model;
mod text;

pub use columns::{AsColumns, Columns, Entry};
pub(crate) use graph::{Graph, Node, Outputs, Program, Slot, Workspace};
pub(crate) use laws::{Law, Support, Typical};
pub(crate) use model::{BoundModel, Piece, PriorNodes, Translation, Unknown, Written};
pub use model::{ModelLine, ModelRole};
pub(crate) use text::{listed, suggestion};
