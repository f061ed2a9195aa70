//! Laws: what a model's parameters say about a new unit. A [`Quantity`](super::Quantity) is asked of one.

mod dependent;
mod design;
mod independent;

pub(crate) use dependent::Dependent;
pub(crate) use design::{Assessment, DesignLaw};
pub(crate) use independent::Independent;

use super::parameters::Margin;
use crate::interference::Accuracy;
use crate::numeric::Probability;
use crate::numeric::quadratic::{Quadratic, Variable};
use std::sync::Arc;

/// The two variables of a stress-strength model, in the order of [`Law::margins`].
pub(crate) const SIDES: [&str; 2] = ["strength", "stress"];

/// A law answers the questions that make sense for it, and leaves the others at `None`.
pub(crate) trait Law: Send + Sync {
    /// The strength and then the stress, or one life, or none.
    fn margins(&self) -> &[Arc<Margin>] {
        &[]
    }

    /// Each distribution that a formula may ask about, with its name there.
    fn named_margins(&self) -> Vec<(String, Arc<Margin>)> {
        let names: &[&str] = if self.margins().len() == 1 {
            &["life"]
        } else {
            &SIDES
        };
        names
            .iter()
            .map(|&name| name.into())
            .zip(self.margins().iter().cloned())
            .collect()
    }

    fn has_reliability(&self) -> bool {
        self.margins().len() == 2
    }

    /// R, if the law has one.
    fn reliability(&self, _free: &[f64], _accuracy: Accuracy) -> Option<Probability> {
        None
    }

    /// The logit of R with exact derivatives in `size` coordinates. Without it, differences are used.
    fn expand_logit(&self, _free: &[Variable], _size: usize) -> Option<Quadratic> {
        None
    }

    /// The logarithm of the mean number of failures in unit time, for a law of counts.
    fn ln_failure_rate(&self, _free: &[f64]) -> Option<f64> {
        None
    }

    /// The law, if it is that of a design.
    fn design(&self) -> Option<&DesignLaw> {
        None
    }

    /// The law, if a copula joins its margins.
    fn dependent(&self) -> Option<&Dependent> {
        None
    }

    /// The law, if its margins are independent. Systems, repeated loads and the exact methods need that.
    fn independent(&self) -> Option<&Independent> {
        None
    }
}
