//! A strength and a stress on one unit, which a copula joins.

use super::Law;
use crate::interference::{Accuracy, Copula, DependentPair};
use crate::model::parameters::{Margin, Slot};
use crate::numeric::Probability;
use crate::numeric::jet::Seed;
use crate::numeric::linalg::{Small, Vector};
use crate::numeric::quadratic::{Quadratic, Variable};
use std::sync::Arc;

pub(crate) struct Dependent {
    pub margins: [Arc<Margin>; 2],
    pub copula: Copula,
    pub theta: Slot,
}

impl Dependent {
    /// `f` of the joint distribution at these parameters.
    pub fn with_pair<T>(&self, free: &[f64], f: impl FnOnce(DependentPair) -> T) -> T {
        let [strength, stress] = &self.margins;
        let (x, y) = (strength.theta(free), stress.theta(free));
        f(DependentPair {
            strength: strength.member(&x),
            stress: stress.member(&y),
            copula: self.copula,
            theta: self.theta.value(free),
        })
    }

    /// The seeds of the two margins and of θ, and the coordinate on which each of them all depends.
    pub fn seeds(&self, free: &[Variable]) -> ([Small<Seed>; 2], Seed, Small<Option<usize>>) {
        let [(x, first), (y, second)] = self.margins.each_ref().map(|margin| margin.seeds(free));
        let theta = self.theta.variable(free);
        (
            [x, y],
            theta.seed,
            first
                .into_iter()
                .chain(second)
                .chain([theta.place])
                .collect(),
        )
    }

    pub fn has_derivatives(&self) -> bool {
        self.margins
            .iter()
            .all(|margin| margin.family.is_differentiable())
    }
}

impl Law for Dependent {
    fn margins(&self) -> &[Arc<Margin>] {
        &self.margins
    }

    fn reliability(&self, free: &[f64], accuracy: Accuracy) -> Option<Probability> {
        Some(self.with_pair(free, |pair| pair.reliability(accuracy).0))
    }

    fn expand_logit(&self, free: &[Variable], size: usize) -> Option<Quadratic> {
        if !self.has_derivatives()
            || self
                .margins
                .iter()
                .any(|margin| margin.family.traits().moving_support)
        {
            return None;
        }
        let values: Vector = free.iter().map(|variable| variable.seed.value).collect();
        let ([x, y], theta, places) = self.seeds(free);
        let logit = self.with_pair(&values, |pair| pair.logit_with_derivatives([&x, &y], theta))?;
        // The seeds have been applied, so only the places are left.
        let placed: Small<Variable> = places
            .iter()
            .map(|&place| Variable {
                seed: Seed::linear(0.0, 1.0),
                place,
            })
            .collect();
        let mut result = Quadratic::zero(size);
        result.add_chained(&logit, &placed);
        Some(result)
    }

    fn dependent(&self) -> Option<&Dependent> {
        Some(self)
    }
}
