//! One life, or a strength X and a stress Y that are independent, so that R = ∫ F_Y dF_X.

use super::Law;
use crate::interference::{Accuracy, Pair};
use crate::model::parameters::Margin;
use crate::numeric::Probability;
use crate::numeric::linalg::{Small, Vector};
use crate::numeric::quadratic::{Quadratic, Variable};
use std::sync::Arc;

pub(crate) struct Independent {
    margins: Vec<Arc<Margin>>,
    /// Where R = θᵢ/(θᵢ + θⱼ) for two free powers of one base: (i, j).
    pub ratio: Option<(usize, usize)>,
}

impl Independent {
    pub fn of(margins: Vec<Arc<Margin>>) -> Arc<dyn Law> {
        let ratio = power_ratio(&margins);
        Arc::new(Self { margins, ratio })
    }

    /// `f` of the strength and the stress at these parameters.
    #[inline]
    pub fn with_pair<T>(&self, free: &[f64], f: impl FnOnce(Pair) -> T) -> Option<T> {
        let [strength, stress] = &self.margins[..] else {
            return None;
        };
        let (x, y) = (strength.theta(free), stress.theta(free));
        Some(f(Pair {
            strength: strength.member(&x),
            stress: stress.member(&y),
        }))
    }
}

impl Law for Independent {
    fn margins(&self) -> &[Arc<Margin>] {
        &self.margins
    }

    fn reliability(&self, free: &[f64], accuracy: Accuracy) -> Option<Probability> {
        self.with_pair(free, |pair| pair.reliability(accuracy))
    }

    fn expand_logit(&self, free: &[Variable], size: usize) -> Option<Quadratic> {
        let [strength, stress] = &self.margins[..] else {
            return None;
        };
        let logit = |[x, y]: [Small<Variable>; 2], size: usize| {
            let [first, second] = [&x, &y].map(|member| {
                member
                    .iter()
                    .map(|variable| variable.seed.value)
                    .collect::<Vector>()
            });
            let pair = Pair {
                strength: strength.member(&first),
                stress: stress.member(&second),
            };
            pair.logit_with_derivatives([&x, &y], size)
        };
        if strength.predictors.is_empty() && stress.predictors.is_empty() {
            return logit([strength.variables(free), stress.variables(free)], size);
        }
        let mut coordinates = Vec::new();
        let variables = [strength, stress]
            .map(|margin| margin.in_own_coordinates(free, size, &mut coordinates));
        Some(logit(variables, coordinates.len())?.compose(&coordinates))
            .filter(Quadratic::is_finite)
    }

    fn independent(&self) -> Option<&Independent> {
        Some(self)
    }
}

fn power_ratio(margins: &[Arc<Margin>]) -> Option<(usize, usize)> {
    let [x, y] = margins else { return None };
    let power = x.family.power().filter(|_| x.family == y.family)?;
    let (alpha, beta) = (x.own_power?, y.own_power?);
    let same_base = (0..x.slots.len()).all(|i| i == power.index || x.slots[i] == y.slots[i]);
    same_base.then_some(if power.of_survival {
        (beta, alpha)
    } else {
        (alpha, beta)
    })
}
