//! What a cell becomes before evcxr sees it.
//!
//! | file | job |
//! |---|---|
//! | `commands`, `settings` | The commands at the top of a cell, and what they leave behind |
//! | `checkpoints` | The places at which Stop can end the user's own code |
//! | `functions` | Functions made with `let`, which last between cells and see the variables as they are |
//! | `copies` | Warning when a function's own copy of a variable is out of date |
//! | `items` | Noticing that a type has been defined anew |
//! | `memory` | All that the front remembers of a notebook |
//! | `rewrite`, `in_cell` | The code that is sent, and the module that goes with it |

mod checkpoints;
pub mod commands;
pub mod copies;
pub mod functions;
mod items;
pub mod memory;
pub mod rewrite;
pub mod settings;
