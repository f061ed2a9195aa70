//! Choosing a linker: Rust's own lld, which needs nothing installed, or the system's, which comes with a C compiler.
//!
//! On Linux a cell is linked by Rust's own, which is quicker. Elsewhere that is used only if the system has none.
//! Crates are built with the system's wherever there is one, since some have C code in them.
//!
//! | file | job |
//! |---|---|
//! | `flags` | Telling rustc or Cargo of a linker |
//! | `system` | Finding the system's |
//! | `kit` | The files that Rust's own needs |
//! | `linux`, `macos`, `windows` | What those files are on each system |

pub mod choice;
pub mod flags;
pub mod kit;
pub(crate) mod linux;
mod macos;
pub mod system;
mod windows;
