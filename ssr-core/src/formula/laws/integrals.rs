//! Moments and reliabilities that have no closed form.
//!
//! A variable is written as its quantile at Φ(z), and the integral over z is taken by the trapezoid
//! rule. The rule is itself a small graph in the distributions' arguments, which gives its derivatives.

use super::{Applied, Law};
use crate::family::Member;
use crate::formula::graph::{Graph, Node, Program, RowFunction, Slot, Unary};
use crate::interference::{Accuracy, Pair};
use crate::numeric::special::LN_SQRT_2PI;
use crate::numeric::{Probability, stats};
use std::sync::{Arc, OnceLock};

/// The points of a trapezoid rule in z.
struct Points<'g> {
    logits: Node<'g>,
    weights: Node<'g>,
    /// The weights of the rule that uses every other point.
    coarse_weights: Node<'g>,
}

impl<'g> Points<'g> {
    fn new(graph: &'g Graph, [low, high]: [f64; 2], count: usize) -> Self {
        let scores = stats::grid(low, high, count);
        let step = (high - low) / (count - 1) as f64;
        let weight = |z: f64| step * (-0.5 * z * z - LN_SQRT_2PI).exp();
        let weights = graph.column(scores.clone().map(weight));
        Self {
            logits: graph.column(scores.map(|z| Probability::from_normal_score(z).logit())),
            weights,
            coarse_weights: weights * graph.column((0..count).map(|i| (2 * (i % 2)) as f64)),
        }
    }
}

/// An integral as a function of the arguments, with a measure of its relative error.
struct Rule {
    program: Program,
    value: Slot,
    error: Slot,
}

impl Rule {
    fn new(graph: &Graph, value: Node, error: Node) -> Self {
        let program = Program::new(graph, &[value, error]);
        Self {
            value: program.slot(value),
            error: program.slot(error),
            program,
        }
    }

    /// The value and its error.
    fn at(&self, arguments: &[f64], slopes: Option<&mut [f64]>) -> [f64; 2] {
        let mut workspace = self.program.workspace();
        self.program.forward(arguments, &mut workspace);
        if let Some(slopes) = slopes {
            self.program.backward(self.value, &mut workspace, slopes);
        }
        [self.value, self.error].map(|slot| workspace.values(slot)[0])
    }
}

/// The distribution whose arguments are the inputs from this place on.
fn of_inputs<'g>(graph: &'g Graph, law: &Law, start: usize) -> Applied<'g> {
    let places = start..start + law.parameters().len();
    let inputs: Vec<Node> = places.map(|place| graph.input(place, 1)).collect();
    Applied::new(graph, law.clone(), &inputs)
}

struct Moment(Rule);

impl RowFunction for Moment {
    fn at(&self, arguments: &[f64], slopes: Option<&mut [f64]>) -> f64 {
        /// A moment whose last term is a larger share than this has not settled, and is infinite.
        const SETTLED: f64 = 1e-7;
        match self.0.at(arguments, slopes) {
            [value, last_share] if last_share < SETTLED || value.is_nan() => value,
            _ => f64::INFINITY,
        }
    }
}

pub(super) fn moments<'g>(of: &Applied<'g>) -> [Node<'g>; 2] {
    /// The upper end is far out, since a long tail gives much of a moment from there.
    const SCORES: [f64; 2] = [-9.0, 21.0];
    const COUNT: usize = 151;
    let graph = Graph::default();
    let points = Points::new(&graph, SCORES, COUNT);
    let values = of_inputs(&graph, &of.law, 0).quantile_at_logit(points.logits);
    let last: Arc<[u32]> = Arc::new([COUNT as u32 - 1]);
    let last_share = |terms| {
        let sizes = points.weights * Node::apply(terms, Unary::Abs);
        sizes.gather(&last) / sizes.sum(COUNT)
    };
    let mean = values.weighted_sum(points.weights);
    let squares = (values - mean).square();
    let sd = squares.weighted_sum(points.weights).sqrt();
    [(mean, values), (sd, squares)].map(|(moment, terms)| {
        let rule = Rule::new(&graph, moment, last_share(terms));
        of.graph.rowwise(Arc::new(Moment(rule)), &of.theta)
    })
}

/// The logit of R. The arguments are the strength's and then the stress's.
struct Reliability {
    strength: Law,
    stress: Law,
    /// Over the stress and over the strength, with few points and then with many.
    rules: OnceLock<Vec<Rule>>,
}

impl Reliability {
    fn rule(&self, is_over_stress: bool, count: usize) -> Rule {
        let graph = Graph::default();
        let points = Points::new(&graph, [-10.0, 10.0], count);
        let strength = of_inputs(&graph, &self.strength, 0);
        let stress = of_inputs(&graph, &self.stress, strength.theta.len());
        let [holds, fails] = if is_over_stress {
            let loads = stress.quantile_at_logit(points.logits);
            [strength.ln_survival(loads), strength.ln_cdf(loads)]
        } else {
            let strengths = strength.quantile_at_logit(points.logits);
            [stress.ln_cdf(strengths), stress.ln_survival(strengths)]
        };
        let [fine, coarse] = [points.weights, points.coarse_weights].map(|weights| {
            // Ranges that do not overlap leave one of the two at zero.
            let [holds, fails] = [holds, fails].map(|log| log.exp().weighted_sum(weights) + 1e-300);
            holds.ln() - fails.ln()
        });
        Rule::new(&graph, fine, (fine - coarse).apply(Unary::Abs))
    }

    fn best_rule(&self, arguments: &[f64]) -> &Rule {
        const GOOD_ENOUGH: f64 = 1e-6;
        let rules = self.rules.get_or_init(|| {
            let ways = [(true, 81), (false, 81), (true, 1281), (false, 1281)];
            ways.map(|(is_over_stress, count)| self.rule(is_over_stress, count))
                .into()
        });
        let mut best = (f64::INFINITY, &rules[0]);
        for rule in rules {
            let [_, error] = rule.at(arguments, None);
            if error < best.0 {
                best = (error, rule);
            }
            if error < GOOD_ENOUGH {
                break;
            }
        }
        best.1
    }
}

impl RowFunction for Reliability {
    fn at(&self, arguments: &[f64], slopes: Option<&mut [f64]>) -> f64 {
        let (x, y) = arguments.split_at(self.strength.parameters().len());
        if !self.strength.admits(x) || !self.stress.admits(y) {
            return f64::NAN;
        }
        // Two built-in families have the library's own integral, which holds however small 1 - R is.
        if let (Some(strength), Some(stress), None) =
            (self.strength.family(), self.stress.family(), &slopes)
        {
            let member = |family, theta| Member { family, theta };
            let pair = Pair {
                strength: member(&strength, x),
                stress: member(&stress, y),
            };
            return pair.reliability(Accuracy::FULL).logit();
        }
        self.best_rule(arguments).at(arguments, slopes)[0]
    }
}

pub(super) fn reliability<'g>(strength: &Applied<'g>, stress: &Applied<'g>) -> Node<'g> {
    let function = Reliability {
        strength: strength.law.clone(),
        stress: stress.law.clone(),
        rules: OnceLock::new(),
    };
    let arguments = [&strength.theta[..], &stress.theta[..]].concat();
    (strength.graph.rowwise(Arc::new(function), &arguments)).logistic()
}
