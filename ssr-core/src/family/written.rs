//! What a family that is written as a formula offers beyond the methods of any family.

use super::{Inputs, Part};
use crate::data::Block;
use crate::error::Result;
use crate::numeric::simd::Lanes;

pub(crate) trait WrittenFormulas: Send + Sync {
    /// A function over many rows, with exact derivatives, as in [`Kernels::rows`](super::kernels::Kernels::rows).
    fn rows(&self, part: Part, inputs: Inputs, blocks: &[Block], out: &mut [Lanes]);

    /// Writes the derivatives of a function in its arguments, which are x and then the parameters.
    fn slopes(&self, part: Part, arguments: &[f64], slopes: &mut [f64]);

    /// The places of the parameters that were not declared, and with whose negative values the formula is a distribution too.
    fn positive_by_default(&self) -> &[usize];

    /// The text from which the family is made again when a result is loaded.
    fn definition(&self) -> &str;

    /// Refuses a formula that is no distribution.
    fn check(&self) -> Result<()>;
}
