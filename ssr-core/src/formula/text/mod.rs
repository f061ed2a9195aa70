//! From the text of a formula to its syntax tree.

mod parser;
mod source;
mod syntax;
mod tokens;

pub(crate) use source::{Source, Span, listed, nearest, suggestion};
pub use syntax::Remark;
pub(crate) use syntax::*;
