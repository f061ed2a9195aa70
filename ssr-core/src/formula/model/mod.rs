//! A model's statements with its data: what each name means, and the graph that they make.

mod binding;
mod doubts;
mod expressions;
mod frames;
mod names;
mod observations;
mod outline;
mod translation;

pub(crate) use binding::{BoundModel, Unknown, Written};
pub(crate) use observations::Piece;
pub use outline::{ModelLine, ModelRole};
pub(crate) use translation::{PriorNodes, Translation};
