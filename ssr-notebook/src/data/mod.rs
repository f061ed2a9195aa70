//! Data files, as users meet them. The work of reading is in the crate ssr-reader.

mod data_table;
mod dataset;
mod reader;

pub use data_table::DataTable;
pub use dataset::Dataset;
pub use reader::{Reader, parse_data, parse_table, read_data, read_table};
pub use ssr_reader::{Layout, Records};
