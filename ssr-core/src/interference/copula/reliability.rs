//! R for a strength and a stress that depend on each other: R = ∫ C_u(F_X(x), F_Y(x)) dF_X(x).
//!
//! The smaller of R and 1 - R is found by the trapezoid rule in the strength's normal score z. Unlike that for
//! independent variables, the integrand need not be monotone, so only the normal density bounds what is left out.

use super::{Copula, PairRows, Seen};
use crate::family::{Inputs, Member, Part, Tails};
use crate::interference::Accuracy;
use crate::numeric::jet::{Real, Scalar, Seed, components, second_at};
use crate::numeric::quadratic::Quadratic;
use crate::numeric::special::{LN_SQRT_2PI, ln_sum_exp};
use crate::numeric::{Probability, roots};

/// Beyond this normal score a tail underflows.
const FARTHEST: f64 = 37.0;
const MOST_HALVINGS: usize = 12;
/// A rule that has changed by this much gives the derivatives closely enough for a search.
const ROUGH: f64 = 1e-3;

#[derive(Clone, Copy)]
pub(crate) struct DependentPair<'a> {
    pub strength: Member<'a>,
    pub stress: Member<'a>,
    pub copula: Copula,
    pub theta: f64,
}

#[derive(Clone, Copy)]
struct Node {
    z: f64,
    /// The strength there.
    x: f64,
    /// The log of the integrand.
    log: f64,
}

struct Rule {
    /// Whether the integral is 1 - R.
    of_failure: bool,
    log: f64,
    error: f64,
    /// Evenly spaced nodes that give it roughly.
    rough: Vec<Node>,
}

impl Rule {
    fn reliability(&self) -> Probability {
        let p = Probability::from_ln(if self.log > 0.0 { 0.0 } else { self.log });
        if self.of_failure { p.complement() } else { p }
    }
}

impl Copula {
    /// The tails of one variable at its quantile v, given that the other is at its quantile u.
    pub(crate) fn given(self, u: Probability, v: Probability, theta: f64) -> Tails<Scalar> {
        let inside = |p: Probability| Probability::from_logit(p.logit().clamp(-690.0, 690.0));
        self.conditional(
            Tails::of(inside(u)),
            Tails::of(inside(v)),
            Scalar::constant(theta),
        )
    }
}

impl DependentPair<'_> {
    fn given(&self, u: Probability, v: Probability) -> Tails<Scalar> {
        self.copula.given(u, v, self.theta)
    }

    fn rule(&self, accuracy: Accuracy) -> Rule {
        let half = Probability::new(0.5);
        let of_failure = self.strength.quantile(half) > self.stress.quantile(half);
        let node = |z: f64| {
            let u = Probability::from_normal_score(z);
            let x = self.strength.quantile(u);
            let tails = self.given(u, self.stress.cdf(x));
            Node {
                z,
                x,
                log: if of_failure {
                    tails.ln_survival
                } else {
                    tails.ln_cdf
                }
                .value()
                    - 0.5 * z * z,
            }
        };
        let mut nodes = vec![node(0.0)];
        let mut top = nodes[0].log;
        let mut reach = 0.0_f64;
        while -0.5 * reach * reach > top - accuracy.depth && reach < FARTHEST {
            reach += 1.0;
            let ends = [node(-reach), node(reach)];
            top = ends.iter().fold(top, |top, end| top.max(end.log));
            nodes.insert(0, ends[0]);
            nodes.push(ends[1]);
        }
        let total = |nodes: &[Node], step: f64| {
            ln_sum_exp(&nodes.iter().map(|node| node.log).collect::<Vec<_>>()) + step.ln()
                - LN_SQRT_2PI
        };
        let mut rule = Rule {
            of_failure,
            log: total(&nodes, 1.0),
            error: 1.0,
            rough: Vec::new(),
        };
        let mut step = 1.0;
        for _ in 0..MOST_HALVINGS {
            crate::numeric::watch::checkpoint();
            let matters = |node: &Node| node.log > top - accuracy.depth;
            let (Some(first), Some(last)) = (
                nodes.iter().position(matters),
                nodes.iter().rposition(matters),
            ) else {
                return Rule { error: 0.0, ..rule };
            };
            step *= 0.5;
            let kept = &nodes[first.saturating_sub(1)..(last + 2).min(nodes.len())];
            nodes = kept
                .iter()
                .flat_map(|&first| [first, node(first.z + step)])
                .collect();
            top = nodes.iter().fold(top, |top, node| top.max(node.log));
            let log = total(&nodes, step);
            (rule.error, rule.log) = ((log - rule.log).abs(), log);
            if rule.rough.is_empty() && rule.error < ROUGH {
                rule.rough = nodes
                    .iter()
                    .copied()
                    .filter(|node| node.log > top - Accuracy::DRAW.depth)
                    .collect();
            }
            if rule.error <= accuracy.change {
                break;
            }
        }
        rule
    }

    /// R, and the estimated relative error of it or its complement.
    pub fn reliability(&self, accuracy: Accuracy) -> (Probability, f64) {
        let rule = self.rule(accuracy);
        (rule.reliability(), rule.error)
    }

    /// The logit of R, with its derivatives in the strength's seeds, the stress's and θ.
    ///
    /// The nodes stay where they are. Each term is then the likelihood of a pair whose strength is exact, and
    /// whose stress is censored at the same value.
    pub fn logit_with_derivatives(&self, seeds: [&[Seed]; 2], theta: Seed) -> Option<Quadratic> {
        /// The search needs fewer digits than a table does.
        const ACCURACY: Accuracy = Accuracy {
            change: 1e-5,
            depth: 22.0,
            short_rule: None,
        };
        let rule = Some(self.rule(ACCURACY)).filter(|rule| !rule.rough.is_empty())?;
        let blocks = PairRows::blocks(&rule.rough.iter().map(|node| node.x).collect::<Vec<_>>());
        let [of_strength, of_stress] = seeds.map(Inputs::Seeds);
        let rows = PairRows::new(
            self.copula,
            [
                (self.strength.family, of_strength, &blocks),
                (self.stress.family, of_stress, &blocks),
            ],
        );
        let densities = self
            .strength
            .family
            .row_jets(Part::Density, of_strength, &blocks);
        let size = seeds[0].len() + seeds[1].len() + 1;
        let seen = if rule.of_failure {
            Seen::Exact([true, false])
        } else {
            Seen::StressBelow
        };
        let (mut sum, mut log) = (vec![0.0; components(size)], vec![0.0; components(size)]);
        for (row, node) in rule.rough.iter().enumerate() {
            log.fill(0.0);
            log[..of_strength.width()]
                .iter_mut()
                .enumerate()
                .for_each(|(part, entry)| *entry = densities.entry(row, part));
            rows.add(row, seen, theta, &mut log);
            let weight = (node.log - rule.log).exp();
            sum[0] += weight;
            for i in 0..size {
                sum[components(i)] += weight * log[components(i)];
                for j in 0..=i {
                    sum[second_at(i, j)] +=
                        weight * (log[second_at(i, j)] + log[components(i)] * log[components(j)]);
                }
            }
        }
        // As a multiple of its own value, the integral p is 1 here. d logit p = dp/(p(1 - p)).
        let relative = Quadratic::of_components(
            &sum.iter().map(|part| part / sum[0]).collect::<Vec<_>>(),
            size,
        );
        let p = rule.log.exp();
        let slope = if rule.of_failure { -1.0 } else { 1.0 } / (1.0 - p);
        Some(relative.chain(
            rule.reliability().logit(),
            slope,
            slope * (2.0 * p - 1.0) / (1.0 - p),
        ))
        .filter(Quadratic::is_finite)
    }

    /// The pair at which the strength's cdf is u, and the stress's cdf given that strength is w.
    pub fn at_quantiles(&self, u: Probability, w: Probability) -> [f64; 2] {
        let goal = w.logit();
        let gap = |logit: f64| {
            self.given(u, Probability::from_logit(logit))
                .logit()
                .value()
                - goal
        };
        let logit = roots::increasing(gap, goal, 1.0, 1e-9).unwrap_or(f64::NAN);
        [
            self.strength.quantile(u),
            self.stress.quantile(Probability::from_logit(logit)),
        ]
    }

    /// The log-likelihood of one pair.
    pub fn log_likelihood(&self, values: [f64; 2], is_exact: [bool; 2]) -> f64 {
        let sides = [self.strength, self.stress];
        let logs = [0, 1].map(|side| Scalar::constant(sides[side].log_survival(values[side])));
        let densities: f64 = (0..2)
            .filter(|&side| is_exact[side])
            .map(|side| sides[side].log_density(values[side]))
            .sum();
        densities
            + self
                .copula
                .ln_likelihood(Seen::Exact(is_exact), logs, Scalar::constant(self.theta))
                .value()
    }
}
