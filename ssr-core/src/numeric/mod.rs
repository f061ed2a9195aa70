//! Numerical building blocks. Nothing here knows about reliability.

pub mod fft;
pub mod linalg;
pub mod optimize;
pub mod parallel;
pub mod quadrature;
pub mod random;
pub mod roots;
pub mod simd;
pub mod special;
pub mod stats;
pub mod watch;
