//! R where the strength or the stress is a mixture: R = wR₁ + (1 - w)R₂, over its two populations.

use super::{Accuracy, Pair};
use crate::family::{Composite, Form};
use crate::numeric::Probability;
use crate::numeric::quadratic::{Quadratic, Variable};
use crate::numeric::special::{ln_sum_exp, logistic};

pub(super) struct Mixed<'a> {
    /// 0 if the mixture is the strength, and 1 if it is the stress.
    side: usize,
    mixture: &'a Composite,
    weight: f64,
    pairs: [Pair<'a>; 2],
}

impl<'a> Mixed<'a> {
    pub fn of(&Pair { strength, stress }: &Pair<'a>) -> Option<Self> {
        [strength, stress]
            .into_iter()
            .enumerate()
            .find_map(|(side, member)| {
                let mixture = member
                    .family
                    .composite()
                    .filter(|composite| composite.form == Form::Mixture)?;
                let pair = |part: usize| match mixture.member(part, member.theta) {
                    strength if side == 0 => Pair { strength, stress },
                    stress => Pair { strength, stress },
                };
                Some(Self {
                    side,
                    mixture,
                    weight: *member.theta.last()?,
                    pairs: [pair(0), pair(1)],
                })
            })
    }

    /// As [`Pair::quadrature`].
    pub fn reliability(&self, factor: f64, accuracy: Accuracy) -> (Probability, f64) {
        let [(first, error), (second, other_error)] = self
            .pairs
            .each_ref()
            .map(|pair| pair.quadrature(factor, accuracy));
        let ln_mean = |a: Probability, b: Probability| {
            ln_sum_exp(&[self.weight.ln() + a.ln(), (-self.weight).ln_1p() + b.ln()])
        };
        (
            Probability::from_logit(
                ln_mean(first, second) - ln_mean(first.complement(), second.complement()),
            ),
            error.max(other_error),
        )
    }

    /// As [`Pair::logit_with_derivatives`].
    pub fn logit_with_derivatives(
        &self,
        variables: [&[Variable]; 2],
        size: usize,
    ) -> Option<Quadratic> {
        let weight = Quadratic::of_variable(*variables[self.side].last()?, size);
        let weights = [weight.clone(), weight.chain(1.0 - weight.value, -1.0, 0.0)];
        let mut tails = [Quadratic::zero(size), Quadratic::zero(size)];
        for (part, (pair, weight)) in self.pairs.iter().zip(&weights).enumerate() {
            let mut own = variables;
            own[self.side] = &own[self.side][self.mixture.places(part)];
            let logit = pair.logit_with_derivatives(own, size)?;
            for (tail, sign) in tails.iter_mut().zip([1.0, -1.0]) {
                let (p, q) = (logistic(sign * logit.value), logistic(-sign * logit.value));
                tail.add(
                    1.0,
                    &logit.chain(p, sign * p * q, p * q * (q - p)).times(weight),
                );
            }
        }
        let [mut logit, failure] =
            tails.map(|tail| tail.chain(tail.value.ln(), 1.0 / tail.value, -tail.value.powi(-2)));
        logit.add(-1.0, &failure);
        Some(logit).filter(Quadratic::is_finite)
    }
}
