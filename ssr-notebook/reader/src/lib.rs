//! Reads data files: bytes become a grid of cells, the grid a table of typed columns, and the columns samples.
//!
//! This is a crate of its own so that it can be optimised while the displays are not. Users reach it through ssr-notebook,
//! and only [`Layout`] and [`Records`] are part of ssr's public API. The modules are the stages of the work, in order, and
//! each uses only those before it.

mod text;

mod options;

mod formats;

mod rows;

mod table;

mod roles;

mod records;

mod account;

mod attempt;

mod question;

pub use account::Account;
pub use attempt::{Input, Reading, lives};
pub use formats::encoding::decode_utf8;
pub use formats::grid::{Grid, Stored};
pub use options::choice::{Choice, Job, Layout, Options, Records, Voice, Wanted};
pub use question::{read, read_table};
pub use records::rows::Rows;
pub use table::Table;
pub use table::column::{Column, Kind};
pub use text::cells::{folded, listed, quoted, shortened};
pub use text::times::Order;

use ssr_core::{Error, ErrorKind, Result};

/// An error about a file or its contents.
fn file_error(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::File, message)
}
