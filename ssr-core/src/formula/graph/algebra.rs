//! Arithmetic on nodes. Identities are applied as a formula is built, so that tails keep their digits
//! and work that is the same in every row is done once.

use super::nodes::{Node, Operation};
use super::operations::{Binary, Unary};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// How far the identities look into a formula. It keeps their work in proportion to its size.
const REACH: usize = 6;

impl<'g> Node<'g> {
    /// The x of which it is this function.
    pub fn inside(self, function: Unary) -> Option<Self> {
        (self.operation() == Operation::Unary(function)).then(|| self.operand(0))
    }

    pub(super) fn operands_of(self, function: Binary) -> Option<[Self; 2]> {
        (self.operation() == Operation::Binary(function)).then(|| [0, 1].map(|i| self.operand(i)))
    }

    fn is_known(self) -> bool {
        self.known().is_some()
    }

    pub fn apply(self, function: Unary) -> Self {
        self.apply_within(function, REACH)
    }

    fn apply_within(self, function: Unary, reach: usize) -> Self {
        let plainly = || self.graph.elementwise(Operation::Unary(function), &[self]);
        if self.is_known() || reach == 0 {
            return plainly();
        }
        // A function of a group's value is worked out for each group, and not for each row.
        match self.operation() {
            Operation::Spread => {
                return (self.operand(0).apply_within(function, reach - 1)).spread(self.len());
            }
            Operation::Gather(places) if self.operand(0).len() <= 2 * self.len() => {
                return (self.operand(0).apply_within(function, reach - 1)).gather(&places.0);
            }
            _ => {}
        }
        let simpler = match function {
            Unary::Negative => self.inside(Unary::Negative),
            Unary::Positive => self.is_positive().then_some(self),
            Unary::Exp => self.inside(Unary::Ln).filter(|x| x.is_positive()),
            Unary::Ln => self.simpler_ln(reach - 1),
            // ln(1 - p) follows from ln p, which a likelihood nearly always needs as well.
            Unary::LnLogistic => (self.inside(Unary::Negative))
                .filter(|logit| logit.is_sealed())
                .map(|logit| logit.apply(Unary::LnLogistic) - logit),
            _ => None,
        };
        simpler.unwrap_or_else(plainly)
    }

    fn simpler_ln(self, reach: usize) -> Option<Self> {
        let ln = |x: Self| x.apply_within(Unary::Ln, reach);
        match self.operation() {
            Operation::Unary(function) => {
                let x = self.operand(0);
                match function {
                    Unary::Exp => Some(x),
                    Unary::Logistic => Some(x.apply_within(Unary::LnLogistic, reach)),
                    Unary::Phi => Some(x.apply(Unary::LnPhi)),
                    Unary::Negative => Some(x.inside(Unary::ExpM1)?.apply(Unary::LnOneMinusExp)),
                    Unary::Reciprocal if x.is_positive() => Some(-ln(x)),
                    Unary::Square if x.is_positive() => Some(2.0 * ln(x)),
                    _ => None,
                }
            }
            Operation::Binary(function) if self.is_positive() => {
                let [a, b] = [0, 1].map(|i| self.operand(i));
                match function {
                    Binary::Multiply => Some(ln(a) + ln(b)),
                    Binary::Divide => Some(ln(a) - ln(b)),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// 1 - x, where a form is known that loses no digits.
    pub(super) fn simpler_complement(self) -> Option<Self> {
        match self.operation() {
            Operation::Unary(function @ (Unary::Logistic | Unary::Phi)) => {
                Some((-self.operand(0)).apply(function))
            }
            Operation::Unary(Unary::Exp) => Some(-self.operand(0).apply(Unary::ExpM1)),
            Operation::Unary(Unary::Negative) => Some(self.operand(0).inside(Unary::ExpM1)?.exp()),
            Operation::Spread => Some(self.operand(0).simpler_complement()?.spread(self.len())),
            Operation::Gather(places) => {
                Some(self.operand(0).simpler_complement()?.gather(&places.0))
            }
            _ => None,
        }
    }

    pub fn combine(self, function: Binary, other: Self) -> Self {
        let (a, b) = (self, other);
        let simpler = match (function, a.number(), b.number()) {
            _ if a.is_known() && b.is_known() => None,
            (Binary::Add, Some(0.0), _) | (Binary::Multiply | Binary::TimesLog, Some(1.0), _) => {
                Some(b)
            }
            (Binary::Add | Binary::Subtract, _, Some(0.0))
            | (Binary::Multiply | Binary::Divide | Binary::Power, _, Some(1.0)) => Some(a),
            (Binary::Subtract, Some(0.0), _) => Some(-b),
            (Binary::Subtract, Some(1.0), _) => b.simpler_complement(),
            (Binary::Divide, Some(1.0), _) => Some(b.apply(Unary::Reciprocal)),
            (Binary::Divide, ..) if b.single().is_some() && a.single().is_none() => {
                Some(a * b.apply(Unary::Reciprocal))
            }
            (Binary::Power, _, Some(2.0)) => Some(a.square()),
            (Binary::Power, _, Some(0.5)) => Some(a.sqrt()),
            (Binary::Power, ..) if a.is_positive() => Some((b * a.ln()).exp()),
            (Binary::Max, _, Some(0.0)) if a.is_positive() => Some(a),
            _ => None,
        };
        match simpler {
            Some(node) => node.spread(a.len().max(b.len())),
            None => self.graph.elementwise(Operation::Binary(function), &[a, b]),
        }
    }

    /// `yes` where this is not zero, and `no` where it is.
    pub fn select(self, yes: Self, no: Self) -> Self {
        let len = self.len().max(yes.len()).max(no.len());
        match self.known() {
            Some(known) if known.iter().all(|&x| x == 1.0) => yes.spread(len),
            Some(known) if known.iter().all(|&x| x == 0.0) => no.spread(len),
            _ => self.graph.elementwise(Operation::Select, &[self, yes, no]),
        }
    }

    /// The sum over `len` rows.
    pub fn sum(self, len: usize) -> Self {
        self.weighted_sum(self.graph.number(1.0).spread(len))
    }

    /// The sum over rows of its value times a known weight.
    pub fn weighted_sum(self, weights: Self) -> Self {
        self.sum_within(weights, REACH)
    }

    /// Terms are summed one by one, and common factors are taken out.
    fn sum_within(self, weights: Self, reach: usize) -> Self {
        let graph = self.graph;
        if let Some(single) = self.single() {
            return graph.node(Operation::Sum, &[weights], 1) * single;
        }
        let is_unweighted = weights.number() == Some(1.0);
        if reach > 0 && !self.is_known() {
            let sum = |part: Self| part.sum_within(weights, reach - 1);
            if let Some(inner) = self.inside(Unary::Negative) {
                return -sum(inner);
            }
            if let Some([a, b]) = self.operands_of(Binary::Add) {
                return sum(a) + sum(b);
            }
            if let Some([a, b]) = self.operands_of(Binary::Subtract) {
                return sum(a) - sum(b);
            }
            if let Some([a, b]) = self.operands_of(Binary::Multiply) {
                match (a.single(), b.single()) {
                    (Some(factor), _) => return factor * sum(b),
                    (_, Some(factor)) => return factor * sum(a),
                    _ if is_unweighted => return graph.node(Operation::Dot, &[a, b], 1),
                    _ => {}
                }
            }
            if let Some(inner) = self.inside(Unary::Square).filter(|_| is_unweighted) {
                return graph.node(Operation::Dot, &[inner, inner], 1);
            }
        }
        match is_unweighted {
            true => graph.node(Operation::Sum, &[self], 1),
            false => graph.node(Operation::Dot, &[weights, self], 1),
        }
    }

    pub fn ln(self) -> Self {
        self.apply(Unary::Ln)
    }

    pub fn exp(self) -> Self {
        self.apply(Unary::Exp)
    }

    pub fn sqrt(self) -> Self {
        self.apply(Unary::Sqrt)
    }

    pub fn square(self) -> Self {
        self.apply(Unary::Square)
    }

    pub fn ln_gamma(self) -> Self {
        self.apply(Unary::LnGamma)
    }

    pub fn logistic(self) -> Self {
        self.apply(Unary::Logistic)
    }

    pub fn logit(self) -> Self {
        (self.inside(Unary::Logistic)).unwrap_or_else(|| self.ln() - (1.0 - self).ln())
    }

    /// The node itself, which has no value unless it is above zero.
    pub fn positive(self) -> Self {
        self.apply(Unary::Positive)
    }

    /// This times ln x, where 0 × ln 0 is 0.
    pub fn times_ln(self, x: Self) -> Self {
        match x.is_positive() {
            true => self * x.ln(),
            false => self.combine(Binary::TimesLog, x.ln()),
        }
    }

    pub fn max(self, other: Self) -> Self {
        self.combine(Binary::Max, other)
    }

    pub fn min(self, other: Self) -> Self {
        -(-self).max(-other)
    }

    pub fn less(self, other: Self) -> Self {
        self.combine(Binary::Less, other)
    }

    /// Its value, with the derivatives of another node.
    pub fn with_slope_of(self, other: Self) -> Self {
        self.combine(Binary::WithSlopeOf, other)
    }

    /// Its value, with no derivatives.
    pub fn frozen(self) -> Self {
        self.with_slope_of(self.graph.number(0.0))
    }
}

macro_rules! operators {
    ($($name:ident::$method:ident = $function:ident),+) => {$(
        impl<'g> $name for Node<'g> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                self.combine(Binary::$function, other)
            }
        }

        impl<'g> $name<f64> for Node<'g> {
            type Output = Self;

            fn $method(self, other: f64) -> Self {
                self.combine(Binary::$function, self.graph.number(other))
            }
        }

        impl<'g> $name<Node<'g>> for f64 {
            type Output = Node<'g>;

            fn $method(self, other: Node<'g>) -> Node<'g> {
                other.graph.number(self).combine(Binary::$function, other)
            }
        }
    )+};
}

operators!(
    Add::add = Add,
    Sub::sub = Subtract,
    Mul::mul = Multiply,
    Div::div = Divide
);

impl Neg for Node<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self.apply(Unary::Negative)
    }
}
