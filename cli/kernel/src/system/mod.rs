//! Files, programs, and the folder that holds all that ssr installs. The rest of the command uses these too.

pub mod blocked;
pub mod disk;
pub mod embedded;
pub mod home;
pub mod programs;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
