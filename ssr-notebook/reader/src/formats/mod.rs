//! From the bytes of a file to a grid of cells.

pub(super) mod delimited;
pub(super) mod encoding;
pub(super) mod grid;
pub(super) mod hidden;
pub(super) mod other_workbooks;
pub(super) mod sheets;
pub(super) mod workbook;
