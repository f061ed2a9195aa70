//! The density, tails, quantile and moments of each distribution, as nodes of a graph.

use super::row_functions::{BetaTail, OfFamily, Quantile, WeibullShape};
use super::{Law, Range, integrals};
use crate::family::built_in::Gamma;
use crate::family::{AnyFamily, Part};
use crate::formula::graph::{Graph, Node, Unary};
use crate::numeric::special::LN_SQRT_2PI;
use std::f64::consts::{LN_2, PI};
use std::sync::Arc;

/// Euler's constant, which is the mean of the standard Gumbel distribution.
const EULER: f64 = 0.577_215_664_901_532_9;

/// A distribution with its arguments.
#[derive(Clone)]
pub(crate) struct Applied<'g> {
    pub law: Law,
    pub theta: Vec<Node<'g>>,
    pub graph: &'g Graph,
}

#[derive(Clone, Copy, PartialEq)]
enum Tail {
    Lower,
    Upper,
}

impl Tail {
    fn other(self) -> Self {
        match self {
            Self::Lower => Self::Upper,
            Self::Upper => Self::Lower,
        }
    }

    /// Turns the upper tail of a symmetric distribution into a lower one.
    fn mirror(self, z: Node) -> Node {
        if self == Self::Lower { z } else { -z }
    }

    /// Its logarithm, from that of the upper tail.
    fn given_ln_survival(self, log: Node) -> Node {
        match self {
            Self::Lower => log.apply(Unary::LnOneMinusExp),
            Self::Upper => log,
        }
    }
}

/// ln Γ, in a density that takes differences of it. Beyond this size those are mere rounding error, in
/// which a chain could find a false peak, so the density has no value there.
fn ln_gamma_of_shape(shape: Node) -> Node {
    const LARGEST: f64 = 1e12;
    let [largest, no_value] = [LARGEST, f64::NAN].map(|value| shape.graph.number(value));
    shape.less(largest).select(shape.ln_gamma(), no_value)
}

impl<'g> Applied<'g> {
    pub fn new(graph: &'g Graph, law: Law, arguments: &[Node<'g>]) -> Self {
        let guarded = |(&node, (_, range)): (&Node<'g>, (&str, Range))| match range {
            Range::Positive => node.positive(),
            _ => node,
        };
        let theta = arguments
            .iter()
            .zip(law.parameters())
            .map(guarded)
            .collect();
        Self { law, theta, graph }
    }

    /// The member that has this mean and standard deviation. See [`Law::moment_parameters`].
    pub fn with_moments(law: Law, mean: Node<'g>, sd: Node<'g>) -> Self {
        let (graph, sd) = (mean.graph, sd.positive());
        let variation = sd / mean.positive();
        let theta = match law {
            Law::LogNormal => {
                let variance = variation.square().apply(Unary::Ln1p);
                [mean.ln() - 0.5 * variance, variance.sqrt()]
            }
            Law::Gamma => [1.0 / variation.square(), mean / sd.square()],
            Law::Weibull => {
                let shape = graph.rowwise(Arc::new(WeibullShape), &[variation]);
                [shape, mean / (1.0 + 1.0 / shape).ln_gamma().exp()]
            }
            _ => {
                let scale = sd * (6.0_f64.sqrt() / PI);
                [mean - EULER * scale, scale]
            }
        };
        Self::new(graph, law, &theta)
    }

    fn other(&self, law: Law, theta: &[Node<'g>]) -> Self {
        Self::new(self.graph, law, theta)
    }

    /// The more general distribution of which it is a special case, or else itself.
    pub(super) fn general(&self) -> Self {
        let (one, theta) = (self.graph.number(1.0), &self.theta);
        match self.law {
            Law::Cauchy => self.other(Law::StudentT, &[one, theta[0], theta[1]]),
            Law::Bernoulli => self.other(Law::Binomial, &[one, theta[0]]),
            _ => self.clone(),
        }
    }

    /// The symmetric distribution of which a half-normal or a half-Cauchy is the upper half.
    fn unfolded(&self) -> Self {
        let law = match self.law {
            Law::HalfNormal => Law::Normal,
            _ => Law::Cauchy,
        };
        self.other(law, &[self.graph.number(0.0), self.theta[0]])
    }

    fn of_family(&self, family: AnyFamily, part: Part, x: Node<'g>) -> Node<'g> {
        let arguments = [&[x], &self.theta[..]].concat();
        (self.graph).rowwise(Arc::new(OfFamily { family, part }), &arguments)
    }

    /// ln f(x), which is minus infinity outside the distribution's range.
    pub fn ln_density(&self, x: Node<'g>) -> Node<'g> {
        let outside = self.support().excludes(x, self.law.includes_its_ends());
        let never = self.graph.number(f64::NEG_INFINITY);
        outside.select(never, self.ln_density_inside(x))
    }

    /// ln f(x), for an x that is known to lie within the range.
    pub fn ln_density_inside(&self, x: Node<'g>) -> Node<'g> {
        let Self { law, theta, .. } = self.general();
        let normal = |x: Node<'g>, mean: Node<'g>, sd: Node<'g>| {
            (x - mean).square() * (-0.5 / sd.square()) - (sd.ln() + LN_SQRT_2PI)
        };
        match (law, &theta[..]) {
            (Law::Normal, &[mean, sd]) => normal(x, mean, sd),
            (Law::LogNormal, &[mu, sigma]) => normal(x.ln(), mu, sigma) - x.ln(),
            (Law::Exponential, &[rate]) => rate.ln() - rate * x,
            (Law::Weibull, &[shape, scale]) => {
                let ln_cumulative_hazard = shape * (x.ln() - scale.ln());
                (shape.ln() - x.ln()) + (ln_cumulative_hazard - ln_cumulative_hazard.exp())
            }
            (Law::Gamma, &[shape, rate]) => {
                // Written in t = ln(x/mean), so that it keeps its digits when the shape is huge.
                let t = x.ln() - (shape.ln() - rate.ln());
                shape * (t - t.apply(Unary::ExpM1)) + shape.apply(Unary::GammaPeak) - x.ln()
            }
            (Law::Family(family), _) => self.of_family(family, Part::Density, x),
            (Law::Uniform, &[low, high]) => -(high - low).positive().ln(),
            (Law::Beta, &[a, b]) => {
                let ln_beta = a.ln_gamma() + b.ln_gamma() - ln_gamma_of_shape(a + b);
                (a - 1.0).times_ln(x) + (b - 1.0).times_ln(1.0 - x) - ln_beta
            }
            (Law::HalfNormal | Law::HalfCauchy, _) => self.unfolded().ln_density_inside(x) + LN_2,
            (Law::StudentT, &[df, location, scale]) => {
                let power = 0.5 * (df + 1.0);
                let constant =
                    ln_gamma_of_shape(power) - (0.5 * df).ln_gamma() - 0.5 * (PI * df).ln();
                let ratio = (x - location).square() / (df * scale.square());
                (constant - scale.ln()) - power * ratio.apply(Unary::Ln1p)
            }
            (Law::Logistic, &[location, scale]) => {
                let z = (x - location) / scale;
                2.0 * z.apply(Unary::LnLogistic) - z - scale.ln()
            }
            (Law::Binomial, &[n, p]) => {
                let ways = (n + 1.0).ln_gamma() - (x + 1.0).ln_gamma() - (n - x + 1.0).ln_gamma();
                ways + (x.times_ln(p) + (n - x).times_ln(1.0 - p))
            }
            (Law::Poisson, &[mean]) => x.times_ln(mean) - mean - (x + 1.0).ln_gamma(),
            (Law::NegativeBinomial, &[mean, shape]) => {
                let ways = (x + shape).ln_gamma() - ln_gamma_of_shape(shape) - (x + 1.0).ln_gamma();
                ways + x.times_ln(mean / shape) - (x + shape) * (mean / shape).apply(Unary::Ln1p)
            }
            _ => self.graph.number(0.0),
        }
    }

    /// ln P(X ≤ x).
    pub fn ln_cdf(&self, x: Node<'g>) -> Node<'g> {
        self.ln_tail(Tail::Lower, x)
    }

    /// ln P(X > x).
    pub fn ln_survival(&self, x: Node<'g>) -> Node<'g> {
        self.ln_tail(Tail::Upper, x)
    }

    fn ln_tail(&self, tail: Tail, x: Node<'g>) -> Node<'g> {
        let Self { law, theta, graph } = self.general();
        let [zero, half, one] = [0.0, 0.5, 1.0].map(|value| graph.number(value));
        let part = match tail {
            Tail::Lower => Part::Cdf,
            Tail::Upper => Part::Survival,
        };
        let beta = |tail: Tail, logit: Node<'g>, a: Node<'g>, b: Node<'g>| match tail {
            Tail::Lower => graph.rowwise(Arc::new(BetaTail), &[logit, a, b]),
            Tail::Upper => graph.rowwise(Arc::new(BetaTail), &[-logit, b, a]),
        };
        // How many of the whole numbers from 0 lie at or below x.
        let passed = || (x.apply(Unary::Floor) + 1.0).max(zero);
        match (law, &theta[..]) {
            (Law::Normal, &[mean, sd]) => tail.mirror((x - mean) / sd).apply(Unary::LnPhi),
            (Law::LogNormal, _) => {
                (self.other(Law::Normal, &theta)).ln_tail(tail, x.max(zero).ln())
            }
            (Law::Exponential, &[rate]) => tail.given_ln_survival(-(rate * x.max(zero))),
            (Law::Weibull, &[shape, scale]) => {
                tail.given_ln_survival(-(shape * (x.max(zero).ln() - scale.ln())).exp())
            }
            (Law::Gamma, _) => self.of_family(Gamma.into(), part, x),
            (Law::Family(family), _) => self.of_family(family, part, x),
            (Law::Uniform, &[low, high]) => {
                let length = match tail {
                    Tail::Lower => x - low,
                    Tail::Upper => high - x,
                };
                (length / (high - low).positive()).max(zero).min(one).ln()
            }
            (Law::Beta, &[a, b]) => beta(tail, x.max(zero).min(one).logit(), a, b),
            (Law::HalfNormal | Law::HalfCauchy, _) => {
                let doubled = self.unfolded().ln_survival(x) + LN_2;
                tail.given_ln_survival(doubled.min(zero))
            }
            (Law::StudentT, &[df, location, scale]) => {
                let z = tail.mirror((x - location) / scale);
                let beyond = beta(Tail::Lower, df.ln() - z.square().ln(), 0.5 * df, half) - LN_2;
                (z.less(zero)).select(beyond, beyond.apply(Unary::LnOneMinusExp))
            }
            (Law::Logistic, &[location, scale]) => {
                tail.mirror((x - location) / scale).apply(Unary::LnLogistic)
            }
            (Law::Binomial, &[n, p]) => {
                let rest = (n + 1.0 - passed()).max(zero);
                beta(tail.other(), p.logit(), passed(), rest)
            }
            (Law::Poisson, &[mean]) => {
                // There are fewer than k events just when the k-th comes after the end.
                let waiting = self.other(Law::Gamma, &[passed().min(graph.number(1e300)), one]);
                let below_zero = tail.given_ln_survival(zero);
                (x.less(zero)).select(below_zero, waiting.ln_tail(tail.other(), mean))
            }
            (Law::NegativeBinomial, &[mean, shape]) => {
                beta(tail, shape.ln() - mean.ln(), shape, passed())
            }
            _ => graph.number(f64::NAN),
        }
    }

    /// ln P(low < X ≤ high), where an end that is not given is open.
    pub fn ln_between(&self, low: Option<Node<'g>>, high: Option<Node<'g>>) -> Node<'g> {
        let difference =
            |outer: Node<'g>, inner: Node<'g>| outer + (inner - outer).apply(Unary::LnOneMinusExp);
        match (low, high) {
            (None, None) => self.graph.number(0.0),
            (Some(low), None) => self.ln_survival(low),
            (None, Some(high)) => self.ln_cdf(high),
            // The smaller tail is the one that keeps its digits.
            (Some(low), Some(high)) => (self.ln_cdf(high).less(self.graph.number(-LN_2))).select(
                difference(self.ln_cdf(high), self.ln_cdf(low)),
                difference(self.ln_survival(low), self.ln_survival(high)),
            ),
        }
    }

    /// The quantile at the probability that has this logit, for a continuous distribution.
    pub fn quantile_at_logit(&self, logit: Node<'g>) -> Node<'g> {
        let cumulative_hazard = || -(-logit).apply(Unary::LnLogistic);
        let normal_score = || {
            let is_upper = self.graph.number(0.0).less(logit);
            let lower = (-logit.apply(Unary::Abs))
                .logistic()
                .apply(Unary::PhiInverse);
            is_upper.select(-lower, lower)
        };
        match (&self.law, &self.theta[..]) {
            (Law::Exponential, &[rate]) => cumulative_hazard() / rate,
            (Law::Weibull, &[shape, scale]) => scale * (cumulative_hazard().ln() / shape).exp(),
            (Law::Uniform, &[low, high]) => low + (high - low).positive() * logit.logistic(),
            (Law::Logistic, &[location, scale]) => location + scale * logit,
            (Law::Normal, &[mean, sd]) if logit.known().is_some() => mean + sd * normal_score(),
            (Law::LogNormal, &[mu, sigma]) if logit.known().is_some() => {
                (mu + sigma * normal_score()).exp()
            }
            _ => {
                let arguments = [&[logit], &self.theta[..]].concat();
                let found = (self.graph).rowwise(Arc::new(Quantile(self.law.clone())), &arguments);
                // The derivatives follow from logit F(x) = logit p, by the implicit function theorem.
                let x = found.frozen();
                let (ln_cdf, ln_survival) = (self.ln_cdf(x), self.ln_survival(x));
                let slope = (ln_cdf + ln_survival - self.ln_density_inside(x)).exp();
                x.with_slope_of((logit - (ln_cdf - ln_survival)) * slope.frozen())
            }
        }
    }

    /// The mean and the standard deviation. They are infinite, or have no value, if a tail is too long.
    pub fn moments(&self) -> [Node<'g>; 2] {
        let Self { law, theta, graph } = self.general();
        let endless = graph.number(f64::INFINITY);
        match (law, &theta[..]) {
            (Law::Normal, &[mean, sd]) => [mean, sd],
            (Law::LogNormal, &[mu, sigma]) => {
                let mean = (mu + 0.5 * sigma.square()).exp();
                [mean, mean * sigma.square().apply(Unary::ExpM1).sqrt()]
            }
            (Law::Exponential, &[rate]) => [1.0 / rate; 2],
            (Law::Weibull, &[shape, scale]) => {
                let [first, second] = [1.0, 2.0].map(|k| (1.0 + k / shape).ln_gamma());
                let mean = scale * first.exp();
                [
                    mean,
                    mean * (second - 2.0 * first).apply(Unary::ExpM1).sqrt(),
                ]
            }
            (Law::Gamma, &[shape, rate]) => [shape / rate, shape.sqrt() / rate],
            (Law::Uniform, &[low, high]) => [
                0.5 * (low + high),
                (high - low).positive() / 12.0_f64.sqrt(),
            ],
            (Law::Beta, &[a, b]) => [a / (a + b), (a * b / (a + b + 1.0)).sqrt() / (a + b)],
            (Law::HalfNormal, &[sd]) => [2.0 / PI, 1.0 - 2.0 / PI].map(|share| sd * share.sqrt()),
            (Law::HalfCauchy, _) => [endless; 2],
            (Law::StudentT, &[df, location, scale]) => [
                (graph.number(1.0).less(df)).select(location, graph.number(f64::NAN)),
                (graph.number(2.0).less(df)).select(scale * (df / (df - 2.0)).sqrt(), endless),
            ],
            (Law::Logistic, &[location, scale]) => [location, scale * (PI / 3.0_f64.sqrt())],
            (Law::Binomial, &[n, p]) => [n * p, (n * p * (1.0 - p)).sqrt()],
            (Law::Poisson, &[mean]) => [mean, mean.sqrt()],
            (Law::NegativeBinomial, &[mean, shape]) => {
                [mean, (mean + mean.square() / shape).sqrt()]
            }
            _ => integrals::moments(self),
        }
    }

    /// P(stress < strength), where this is the strength and both are continuous.
    pub fn reliability(&self, stress: &Self) -> Node<'g> {
        let (x, y) = (&self.theta, &stress.theta);
        match (&self.law, &stress.law) {
            (Law::Normal, Law::Normal) | (Law::LogNormal, Law::LogNormal) => {
                ((x[0] - y[0]) / (x[1].square() + y[1].square()).sqrt()).apply(Unary::Phi)
            }
            (Law::Exponential, Law::Exponential) => (y[0].ln() - x[0].ln()).logistic(),
            (Law::Weibull, Law::Weibull) if x[0] == y[0] => {
                (x[0] * (x[1].ln() - y[1].ln())).logistic()
            }
            _ => integrals::reliability(self, stress),
        }
    }
}
