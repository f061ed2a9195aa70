//! The notebooks, the docs, the homework and the Python scripts, as built into the command.

use ssr_kernel::system::embedded::Files;
pub use ssr_kernel::system::embedded::{LIBRARY_FINGERPRINT, fingerprint, unpack};

include!(concat!(env!("OUT_DIR"), "/embedded.rs"));
