//! The Jupyter kernel of ssr. It is a part of the command, and has no promised interface.
//!
//! A front speaks Jupyter's protocol, with a stock evcxr_jupyter behind it. evcxr holds the variables and runs the
//! cells. The front adds what a class needs: displays that always work, real errors, advice, and a Stop that keeps the
//! work. `docs/architecture.md` has a diagram of the processes.
//!
//! Each module uses only those above it in this table, and no file imports another in a circle.
//!
//! | module | job |
//! |---|---|
//! | `evcxr` | All that we assume about the text that evcxr reads and writes |
//! | `system` | Files, programs, and ssr's own folder |
//! | `rust` | The user's Rust, or the bundle's |
//! | `linker` | Linking with the system's tools, or without them |
//! | `source` | Reading and changing the text of a cell |
//! | `compiler` | Building the library once, and compiling cells against it |
//! | `tutor` | Explaining errors, and warning of slips |
//! | `help` | Looking a name or a topic up in the reference |
//! | `cell` | What a cell becomes before evcxr sees it |
//! | `front` | The protocol, the processes, and what the notebook shows |

pub mod evcxr;

pub mod system;

pub mod rust;

pub mod linker;

mod source;

pub mod compiler;

mod tutor;

mod help;

mod cell;

mod front;

pub use front::keeper::keep;
pub use front::start::{run_under_another_name, serve, try_one_cell};
