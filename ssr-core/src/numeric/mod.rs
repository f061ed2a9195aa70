//! Numerical building blocks. Nothing here knows about reliability.

pub mod fft;
pub mod gamma;
pub mod jet;
pub mod linalg;
pub mod optimize;
pub mod parallel;
mod probability;
pub mod quadratic;
pub mod quadrature;
pub mod random;
pub mod ratio;
pub mod roots;
pub mod row_jets;
pub mod simd;
pub mod special;
pub mod stats;
pub mod tools;
pub mod watch;

pub use probability::Probability;
