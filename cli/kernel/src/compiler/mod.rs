//! Compiling cells against a library that is built once.
//!
//! evcxr would have Cargo build each cell. But Cargo needs the sources of every crate, in the place
//! where they were built, and links them all into every cell. So ssr stands in for Cargo, and compiles
//! a cell with one run of rustc. The real Cargo builds only the library, and what a `:dep` adds.
//!
//! | file | job |
//! |---|---|
//! | `cargo` | Having the real Cargo build crates |
//! | `library`, `shared` | The compiled library, and the one file through which cells load it |
//! | `origin` | Taking the library from the build that made this program |
//! | `polars` | The library with its feature `polars` |
//! | `readiness` | Whether a kernel can start |
//! | `outline`, `metadata` | What evcxr's type analysis reads |
//! | `stand_in` | Answering evcxr as Cargo, rustup and rustc would |
//! | `extras` | The crates that a notebook adds |
//! | `plan` | What the front and the stand-in tell each other |
//! | `cell`, `rustc` | Compiling one cell |

pub(crate) mod cargo;
mod cell;
pub(crate) mod extras;
pub mod library;
pub(crate) mod metadata;
pub mod origin;
mod outline;
pub(crate) mod plan;
pub mod polars;
pub mod readiness;
mod rustc;
pub(crate) mod stand_in;
