//! The no-U-turn sampler, for any density that has a gradient.

mod metric;
mod step_size;
mod trajectory;

pub(crate) use metric::{Metric, Whitened};
pub(crate) use step_size::StepSize;
pub(crate) use trajectory::{Nuts, Rules, Transition};

pub(crate) trait Target {
    /// The log density, whose gradient is written too. A point that is impossible gives minus
    /// infinity or NaN.
    fn ln_density(&mut self, position: &[f64], gradient: &mut [f64]) -> f64;
}
