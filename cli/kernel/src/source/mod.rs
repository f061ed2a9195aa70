//! Reading and changing the text of a cell.
//!
//! | file | job |
//! |---|---|
//! | `code` | Parsing a cell, and finding one's way in it |
//! | `names` | Where code uses names that it does not make itself |
//! | `edit` | Changes that are offered to the user |
//! | `spliced` | Additions that the user never sees, and the way back from them to the cell |

pub mod code;
pub mod edit;
pub mod names;
pub mod spliced;
