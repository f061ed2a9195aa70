//! A formula as a graph of operations on whole columns, with exact gradients.
//!
//! A [`Graph`] is built by arithmetic on its [`Node`]s. Building it works out whatever depends on
//! the data alone, and does each distinct operation once. A [`Program`] then runs it forwards for
//! the values, and backwards for the gradient.

mod algebra;
mod derivatives;
mod logarithms;
mod nodes;
mod operations;
mod outputs;
mod program;

pub(crate) use derivatives::{Differentiator, central_difference};
pub(crate) use nodes::{Graph, Node};
pub(crate) use operations::{Binary, RowFunction, Unary};
pub(crate) use outputs::{Outputs, Routine};
pub(crate) use program::{Program, Slot, Workspace};
