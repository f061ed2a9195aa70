//! Derivatives as nodes of the same graph, so that they can be differentiated again.
//!
//! A family's density is the derivative of its cdf, and a fit needs two more of that. A model needs only
//! a gradient, which a [`Program`](super::Program) finds by running backwards.

use super::nodes::{Node, Operation};
use super::operations::{Binary, RowFunction, Unary};
use crate::numeric::linalg::Vector;
use crate::numeric::special::LN_SQRT_2PI;
use std::collections::HashMap;
use std::sync::Arc;

/// Differentiates in one input, and remembers what it has found.
pub(crate) struct Differentiator<'g> {
    /// A derivative that is `None` is zero everywhere.
    found: HashMap<usize, Option<Node<'g>>>,
}

impl<'g> Differentiator<'g> {
    pub fn in_input(input: Node<'g>) -> Self {
        Self {
            found: HashMap::from([(input.id, Some(input.graph.number(1.0)))]),
        }
    }

    /// With the derivative of another input, which is a function of that one.
    pub fn knowing(mut self, input: Node<'g>, derivative: Node<'g>) -> Self {
        self.found.insert(input.id, Some(derivative));
        self
    }

    pub fn derivative(&mut self, node: Node<'g>) -> Node<'g> {
        self.unless_zero(node)
            .unwrap_or_else(|| node.graph.number(0.0))
    }

    fn unless_zero(&mut self, y: Node<'g>) -> Option<Node<'g>> {
        if y.known().is_some() {
            return None;
        }
        if let Some(&known) = self.found.get(&y.id) {
            return known;
        }
        let derivative = self.work_out(y).filter(|found| found.number() != Some(0.0));
        self.found.insert(y.id, derivative);
        derivative
    }

    fn work_out(&mut self, y: Node<'g>) -> Option<Node<'g>> {
        let operands = y.operands();
        let inner: Vec<Option<Node>> = operands.iter().map(|&one| self.unless_zero(one)).collect();
        if inner.iter().all(Option::is_none) {
            return None;
        }
        let or_zero = |place: usize| inner[place].unwrap_or_else(|| y.graph.number(0.0));
        let by_chain_rule = |slope: &dyn Fn(usize) -> Node<'g>| {
            let terms =
                (0..inner.len()).filter_map(|place| Some(inner[place]?.times(slope(place))));
            terms.reduce(|sum, term| sum + term)
        };
        match y.operation() {
            Operation::Spread => inner[0],
            Operation::Unary(function) => by_chain_rule(&|_| unary_slope(function, operands[0], y)),
            Operation::Select => Some(operands[0].select(or_zero(1), or_zero(2))),
            Operation::Binary(Binary::Max) => {
                Some(operands[0].less(operands[1]).select(or_zero(1), or_zero(0)))
            }
            Operation::Binary(function) if function.is_comparison() => None,
            Operation::Binary(function) => {
                by_chain_rule(&|place| binary_slope(function, [operands[0], operands[1]], y, place))
            }
            Operation::Rowwise(function) => by_chain_rule(&|place| {
                let by_rows = || {
                    y.graph.rowwise(
                        Arc::new(Slope {
                            of: function.0.clone(),
                            place,
                        }),
                        &operands,
                    )
                };
                function
                    .0
                    .slope_formula(&operands, y, place)
                    .unwrap_or_else(by_rows)
            }),
            _ => unreachable!("only a model has columns to gather or sum"),
        }
    }
}

impl Node<'_> {
    /// The product, with no multiplication by -1, and with e^(a - u) e^u taken as e^a.
    fn times(self, other: Self) -> Self {
        if let Some(opposite) = self.inside(Unary::Negative) {
            return -opposite.times(other);
        }
        let difference = self
            .inside(Unary::Exp)
            .and_then(|log| log.operands_of(Binary::Subtract));
        match (self.number(), other.number(), difference) {
            (Some(-1.0), ..) => -other,
            (_, Some(-1.0), _) => -self,
            (.., Some([a, u])) if other.inside(Unary::Exp) == Some(u) => a.exp(),
            _ => self * other,
        }
    }
}

/// dy/dx.
fn unary_slope<'g>(function: Unary, x: Node<'g>, y: Node<'g>) -> Node<'g> {
    let number = |value: f64| x.graph.number(value);
    let ln_normal_density = |z: Node<'g>| -0.5 * z.square() - LN_SQRT_2PI;
    match function {
        Unary::Negative => number(-1.0),
        Unary::Reciprocal => -y.square(),
        Unary::Square => 2.0 * x,
        Unary::Sqrt => 0.5 / y,
        Unary::Abs => x.less(number(0.0)).select(number(-1.0), number(1.0)),
        Unary::Floor => number(0.0),
        Unary::Exp => y,
        Unary::ExpM1 => x.exp(),
        Unary::Ln => 1.0 / x,
        Unary::Ln1p => 1.0 / (1.0 + x),
        Unary::LnOneMinusExp => -(x - y).exp(),
        Unary::Logistic => y * (-x).logistic(),
        Unary::LnLogistic => (-x).logistic(),
        Unary::Sin => x.apply(Unary::Cos),
        Unary::Cos => -x.apply(Unary::Sin),
        Unary::Phi => ln_normal_density(x).exp(),
        Unary::LnPhi => (ln_normal_density(x) - y).exp(),
        Unary::PhiInverse => (-ln_normal_density(y)).exp(),
        Unary::Positive => number(1.0),
        Unary::LnGamma | Unary::GammaPeak => x.graph.rowwise(
            Arc::new(Slope {
                of: Arc::new(function),
                place: 0,
            }),
            &[x],
        ),
    }
}

/// The derivative of y in the first operand, or in the second.
fn binary_slope<'g>(
    function: Binary,
    [a, b]: [Node<'g>; 2],
    y: Node<'g>,
    place: usize,
) -> Node<'g> {
    let number = |value: f64| y.graph.number(value);
    match (function, place) {
        (Binary::Add, _) | (Binary::Subtract, 0) | (Binary::WithSlopeOf, 1) => number(1.0),
        (Binary::Subtract, _) => number(-1.0),
        (Binary::Multiply | Binary::TimesLog, _) => [b, a][place],
        (Binary::Divide, 0) => 1.0 / b,
        (Binary::Divide, _) => -(y / b),
        (Binary::Power, 0) => b * a.combine(Binary::Power, b - 1.0),
        (Binary::Power, _) => y * a.ln(),
        _ => number(0.0),
    }
}

impl RowFunction for Unary {
    fn at(&self, arguments: &[f64], slopes: Option<&mut [f64]>) -> f64 {
        let value = self.value(arguments[0]);
        if let Some(slopes) = slopes {
            slopes[0] = self.slope(arguments[0], value);
        }
        value
    }
}

/// One derivative of a function that has no formula in the graph, such as the gamma cdf. That derivative is exact, and
/// its own derivatives are central differences.
struct Slope {
    of: Arc<dyn RowFunction>,
    place: usize,
}

impl RowFunction for Slope {
    fn at(&self, arguments: &[f64], slopes: Option<&mut [f64]>) -> f64 {
        for (place, slope) in slopes.into_iter().flatten().enumerate() {
            *slope = self.slope_at(arguments, place);
        }
        self.of.slope_at(arguments, self.place)
    }

    fn slope_at(&self, arguments: &[f64], place: usize) -> f64 {
        central_difference(
            &|moved| self.of.slope_at(moved, self.place),
            arguments,
            place,
        )
    }
}

/// The derivative of a function in one of its arguments, to about nine digits.
pub(crate) fn central_difference(
    function: &dyn Fn(&[f64]) -> f64,
    at: &[f64],
    place: usize,
) -> f64 {
    const RELATIVE_STEP: f64 = 3e-5;
    let step = RELATIVE_STEP
        * if at[place] == 0.0 {
            1.0
        } else {
            at[place].abs()
        };
    let [up, down] = [step, -step].map(|step| {
        let mut moved = Vector::of(at);
        moved[place] += step;
        function(&moved)
    });
    (up - down) / (2.0 * step)
}
