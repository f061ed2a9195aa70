//! The probability of a condition on one or two inputs, by quadrature.
//!
//! Along the inner input, every point at which the margin changes sign is found, and the cdf gives the probability
//! between those points exactly. That is then averaged over the score of the outer input by the trapezoid rule.

use super::Problem;
use super::condition::WIDTH;
use crate::family::Member;
use crate::numeric::quadrature::integrate;
use crate::numeric::special::LN_SQRT_2PI;
use crate::numeric::watch::checkpoint;
use crate::numeric::{Probability, roots};

/// Beyond this score a normal tail underflows.
const FARTHEST: f64 = 37.0;

/// The probabilities that the condition fails and that it holds. Each has its own digits.
type Outcomes = [f64; 2];

/// Gives P(Y ≤ y | X = x) for dependent inputs, from F(x) and F(y).
pub(crate) type Conditional<'a> = &'a dyn Fn(Probability, Probability) -> Probability;

pub(crate) struct Integrated {
    pub holds: Probability,
    /// The relative error of the smaller of the two probabilities.
    pub error: f64,
    /// Values of the inputs at which the margin has none, if that happens often enough to matter.
    pub undefined_at: Option<Vec<f64>>,
}

/// The scores at which the margin is first looked at: a third apart in the body, and wider in the tails.
fn scanned_score(node: usize) -> f64 {
    const TAIL: [f64; 7] = [9.0, 10.5, 12.5, 15.0, 19.0, 25.0, FARTHEST];
    let from_middle = node as f64 - 0.5 * (WIDTH - 1) as f64;
    match (from_middle.abs() as usize).checked_sub(WIDTH / 2 - TAIL.len()) {
        Some(place) => TAIL[place].copysign(from_middle),
        None => from_middle / 3.0,
    }
}

/// The condition along the inner input, for any score of the outer one.
struct Lines<'a> {
    problem: Problem<'a>,
    inner: usize,
    conditional: Option<Conditional<'a>>,
    /// A family has a cdf, and its quantile may be slow, so a position on its line is a value. Otherwise it is a score.
    member: Option<Member<'a>>,
    positions: [f64; WIDTH],
    one_point: Vec<f64>,
    many_points: Vec<f64>,
    /// Whether to find the probability that the margin has a value, in place of that of the condition.
    asks_if_defined: bool,
    undefined_at: Option<(f64, Vec<f64>)>,
}

impl<'a> Lines<'a> {
    fn new(
        problem: Problem<'a>,
        inner: usize,
        conditional: Option<Conditional<'a>>,
        asks_if_defined: bool,
    ) -> Self {
        let (input, count) = (&problem.inputs[inner], problem.inputs.len());
        let scores: [f64; WIDTH] = std::array::from_fn(scanned_score);
        let values = scores.map(|z| input.at_score(z));
        let is_ordinary = values.iter().all(|x| x.is_finite()) && values[0] < values[WIDTH - 1];
        let member = input.member().filter(|_| is_ordinary);
        let mut many_points = [&vec![0.0; count * WIDTH][..], problem.constants].concat();
        many_points[inner * WIDTH..][..WIDTH].copy_from_slice(&values);
        Self {
            problem,
            inner,
            conditional,
            member,
            positions: if member.is_some() { values } else { scores },
            one_point: [&vec![0.0; count][..], problem.constants].concat(),
            many_points,
            asks_if_defined,
            undefined_at: None,
        }
    }

    fn judged(&self, margin: f64) -> f64 {
        match (margin.is_nan(), self.asks_if_defined) {
            (true, _) => f64::NEG_INFINITY,
            (false, true) => 1.0,
            // A root finder would stop at any zero, though a stretch of ties may go on far beyond it.
            (false, false) if margin == 0.0 => -f64::MIN_POSITIVE,
            (false, false) => margin,
        }
    }

    fn margin_at(&mut self, position: f64) -> f64 {
        self.one_point[self.inner] = match self.member {
            Some(_) => position,
            None => self.problem.inputs[self.inner].at_score(position),
        };
        self.judged(
            self.problem
                .condition
                .at_one_point
                .value(&self.one_point, None),
        )
    }

    /// The margin at each scanned position, with the outer input at this score.
    fn scan(&mut self, score: f64) -> [f64; WIDTH] {
        if self.problem.inputs.len() == 2 {
            let outer = 1 - self.inner;
            self.one_point[outer] = self.problem.inputs[outer].at_score(score);
            self.many_points[outer * WIDTH..][..WIDTH].fill(self.one_point[outer]);
        }
        let mut margins = [0.0; WIDTH];
        self.problem
            .condition
            .at_many_points
            .each(&self.many_points, |_, found| margins.copy_from_slice(found));
        for node in (0..WIDTH).filter(|&node| margins[node].is_nan()) {
            let distance = score.hypot(scanned_score(node));
            if self
                .undefined_at
                .as_ref()
                .is_none_or(|(nearest, _)| distance < *nearest)
            {
                let values = (0..self.problem.inputs.len())
                    .map(|input| self.many_points[input * WIDTH + node]);
                self.undefined_at = Some((distance, values.collect()));
            }
        }
        margins.map(|margin| self.judged(margin))
    }

    fn root(&mut self, a: (f64, f64), b: (f64, f64)) -> f64 {
        let tolerance = 1e-13 * a.0.abs().min(b.0.abs()).min((b.0 - a.0).abs());
        // A margin that is this small a share of its change over the stretch is zero but for rounding.
        let negligible = 1e-14 * a.1.abs().min(b.1.abs());
        let gap = |position: f64| match self.margin_at(position) {
            margin if margin.abs() < negligible => 0.0,
            margin => margin,
        };
        roots::between(gap, a, b, tolerance)
    }

    /// The positions at which the margin changes sign, in rising order.
    fn crossings(&mut self, margins: &[f64; WIDTH]) -> Vec<f64> {
        let nodes: [(f64, f64); WIDTH] =
            std::array::from_fn(|node| (self.positions[node], margins[node]));
        let holds = |node: usize| margins[node] > 0.0;
        let mut found = Vec::new();
        for node in 1..WIDTH {
            if holds(node - 1) != holds(node) {
                found.push(self.root(nodes[node - 1], nodes[node]));
            } else if node + 1 < WIDTH && holds(node + 1) == holds(node) {
                // A narrow band, as in abs(x - y) < 0.01, may lie between the nodes. The margin then turns near zero.
                let [before, here, after] =
                    [node - 1, node, node + 1].map(|place| margins[place].abs());
                if here < before && here <= after && 2.0 * here < before.max(after) {
                    let sign = if holds(node) { -1.0 } else { 1.0 };
                    let turn = roots::peak(
                        |at| sign * self.margin_at(at),
                        nodes[node - 1].0,
                        nodes[node + 1].0,
                    );
                    let turn = (turn, self.margin_at(turn));
                    if (turn.1 > 0.0) != holds(node) {
                        found.extend([
                            self.root(nodes[node - 1], turn),
                            self.root(turn, nodes[node + 1]),
                        ]);
                    }
                }
            }
        }
        found
    }

    fn outcomes(&mut self, score: f64) -> Outcomes {
        let margins = self.scan(score);
        let mut outcomes = [0.0; 2];
        let mut holds = margins[0] > 0.0;
        // The probabilities below and above the last crossing.
        let mut last = [0.0, 1.0];
        for position in self.crossings(&margins) {
            let cdf = self.member.map_or_else(
                || Probability::from_normal_score(position),
                |member| member.cdf(position),
            );
            let cdf = self.conditional.map_or(cdf, |given| {
                given(Probability::from_normal_score(score), cdf)
            });
            let here = [cdf.value(), cdf.complement().value()];
            let between = if cdf.is_lower() {
                here[0] - last[0]
            } else {
                last[1] - here[1]
            };
            outcomes[usize::from(holds)] += between.max(0.0);
            (holds, last) = (!holds, here);
        }
        outcomes[usize::from(holds)] += last[1];
        outcomes
    }

    fn weighted(&mut self, score: f64) -> Outcomes {
        let density = (-0.5 * score * score - LN_SQRT_2PI).exp();
        self.outcomes(score)
            .map(|probability| density * probability)
    }

    fn trapezoid(&mut self, tolerance: f64, coarsest_step: f64) -> Rule {
        const FINEST_STEP: f64 = 0.125;
        let add = |sums: Outcomes, terms: Outcomes| [sums[0] + terms[0], sums[1] + terms[1]];
        let (mut sums, mut reach) = (self.weighted(0.0), 0.0_f64);
        // The normal density bounds all that lies farther out.
        while reach < FARTHEST
            && (-0.5 * reach * reach).exp() > 0.01 * tolerance * sums[0].min(sums[1])
        {
            reach += 1.0;
            sums = add(sums, add(self.weighted(-reach), self.weighted(reach)));
        }
        let (mut step, mut change) = (1.0, f64::INFINITY);
        while step > coarsest_step || (change > tolerance && step > FINEST_STEP) {
            checkpoint();
            let midpoints =
                (0..(2.0 * reach / step) as usize).map(|i| -reach + step * (i as f64 + 0.5));
            let between = midpoints.fold([0.0; 2], |sums, score| add(sums, self.weighted(score)));
            let finer = add(sums, between.map(|sum| step * sum)).map(|sum| 0.5 * sum);
            let rarer = usize::from(finer[1] < finer[0]);
            change = if finer[rarer] > 0.0 {
                (sums[rarer] / finer[rarer] - 1.0).abs()
            } else {
                f64::INFINITY
            };
            (sums, step) = (finer, 0.5 * step);
        }
        Rule {
            sums,
            change,
            reach,
        }
    }
}

struct Rule {
    sums: Outcomes,
    /// The relative change in the smaller sum at the last halving of the step.
    change: f64,
    reach: f64,
}

impl Problem<'_> {
    /// The probability to this relative tolerance. With `conditional`, the second input depends on the first.
    pub fn integrate(self, tolerance: f64, conditional: Option<Conditional>) -> Integrated {
        /// Values that the margin lacks are let pass if their probability is below this share of the smaller outcome's.
        const NEGLIGIBLE: f64 = 1e-3;
        let (outcomes, error, undefined_at) = self.outcomes(tolerance, conditional, false);
        let matters = |_: &Vec<f64>| {
            let ([undefined, _], ..) = self.outcomes(0.1, conditional, true);
            undefined > NEGLIGIBLE * outcomes[0].min(outcomes[1])
        };
        Integrated {
            holds: Probability::from_logit(outcomes[1].ln() - outcomes[0].ln()),
            error,
            undefined_at: undefined_at.filter(matters),
        }
    }

    fn outcomes(
        self,
        tolerance: f64,
        conditional: Option<Conditional>,
        asks_if_defined: bool,
    ) -> (Outcomes, f64, Option<Vec<f64>>) {
        let undefined = |lines: Lines| lines.undefined_at.map(|(_, values)| values);
        let mut lines = Lines::new(self, self.inputs.len() - 1, conditional, asks_if_defined);
        if self.inputs.len() == 1 {
            return (lines.outcomes(0.0), 0.0, undefined(lines));
        }
        let coarsest_step = if tolerance < 1e-3 { 0.25 } else { 0.5 };
        let mut rule = lines.trapezoid(tolerance, coarsest_step);
        // The integrand is smooth only if the inner input is the wider one. Every copula here is symmetric in the two.
        if rule.change > tolerance {
            let mut other_lines = Lines::new(self, 0, conditional, asks_if_defined);
            let other = other_lines.trapezoid(tolerance, coarsest_step);
            if other.change < rule.change {
                (lines, rule) = (other_lines, other);
            }
        }
        let rarer = usize::from(rule.sums[1] < rule.sums[0]);
        if rule.change > tolerance && rule.sums[rarer] > 0.0 {
            // The integrand has kinks or steps, which a rule that adapts can close in on. Short pieces keep it from
            // passing over what the trapezoid rule has seen.
            const PIECE: f64 = 8.0;
            let pieces = (2.0 * rule.reach / PIECE).ceil();
            let (length, floor) = (
                2.0 * rule.reach / pieces,
                rule.sums[rarer] / (2.0 * rule.reach),
            );
            let (mut total, mut error) = (0.0, 0.0);
            for piece in 0..pieces as usize {
                let start = -rule.reach + length * piece as f64;
                // With the floor, a piece that adds nearly nothing is not refined for its own sake.
                let mut term = |score: f64| lines.weighted(score)[rarer] + floor;
                let (value, own_error) = integrate(&mut term, start, start + length, tolerance);
                (total, error) = (total + value - floor * length, error + own_error);
            }
            rule.sums = [1.0 - total; 2];
            (rule.sums[rarer], rule.change) = (total.max(0.0), error / total);
        }
        (rule.sums, rule.change, undefined(lines))
    }
}
