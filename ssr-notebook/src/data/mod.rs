//! Data files: bytes become text, text a grid of cells, and the grid samples.
//!
//! The modules are listed in the order of the work, and each uses only those before it.

mod cells;

mod choice;

mod advice;

mod grid;

mod delimited;
mod encoding;
mod hidden;

mod workbook;

mod other_workbooks;

mod names;

mod header;

mod summaries;

mod body;

mod guess;

mod sampling;

mod jobs;

mod doubts;

mod unused;

mod entries;

mod dataset;

mod gather;

mod account;

mod reader;

pub use choice::{Layout, Records};
pub use dataset::Dataset;
pub(crate) use encoding::decode_utf8;
#[cfg(feature = "polars")]
pub(crate) use grid::Grid;
pub use reader::{Reader, parse_data, read_data};
