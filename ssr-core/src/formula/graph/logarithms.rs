//! Logarithms that keep their digits where the number itself would underflow, or be rounded to 1.
//!
//! The logarithm of a product is taken factor by factor. A factor may be negative, so its size and its sign are
//! followed apart.

use super::nodes::{Node, Operation};
use super::operations::{Binary, Unary};

impl<'g> Node<'g> {
    /// ln x, which has no value where x is negative.
    pub fn precise_ln(self) -> Self {
        let [zero, no_value] = [0.0, f64::NAN].map(|value| self.graph.number(value));
        self.ln_size() + self.sign().less(zero).select(no_value, zero)
    }

    /// ln(1 - p) for a probability p.
    pub fn precise_ln_complement(self) -> Self {
        match (self.subtracted_from_one(), self.simpler_complement()) {
            (Some(complement), _) | (_, Some(complement)) => complement.precise_ln(),
            _ => self
                .precise_ln()
                .min(self.graph.number(0.0))
                .apply(Unary::LnOneMinusExp),
        }
    }

    /// The q of which it is 1 - q.
    fn subtracted_from_one(self) -> Option<Self> {
        let [one, q] = self.operands_of(Binary::Subtract)?;
        (one.number() == Some(1.0)).then_some(q)
    }

    /// The q of which it is `term` + q.
    pub fn added_to(self, term: Self) -> Option<Self> {
        let is_term = |node: Self| node.single().unwrap_or(node) == term;
        match self.operands_of(Binary::Add)? {
            [a, b] if is_term(a) => Some(b),
            [a, b] if is_term(b) => Some(a),
            _ => None,
        }
    }

    /// 1 or -1. It is a known number wherever the formula settles it.
    fn sign(self) -> Self {
        let [zero, plus, minus] = [0.0, 1.0, -1.0].map(|value| self.graph.number(value));
        let is_even = |power: Self| power.number().is_some_and(|power| power % 2.0 == 0.0);
        match (self.operation(), &self.operands()[..]) {
            _ if self.is_positive() => plus,
            (Operation::Spread, &[x]) => x.sign(),
            (Operation::Unary(Unary::Negative), &[x]) => -x.sign(),
            (Operation::Unary(Unary::Reciprocal | Unary::ExpM1 | Unary::Ln1p), &[x]) => x.sign(),
            (Operation::Unary(Unary::Square | Unary::Sqrt | Unary::Abs), _) => plus,
            (Operation::Unary(Unary::LnOneMinusExp | Unary::LnLogistic | Unary::LnPhi), _) => minus,
            (Operation::Binary(Binary::Multiply | Binary::Divide), &[a, b]) => a.sign() * b.sign(),
            (Operation::Binary(Binary::Power), &[_, power]) if is_even(power) => plus,
            (Operation::Binary(Binary::Power), &[base, _]) => base.sign(),
            _ => self.less(zero).select(minus, plus),
        }
    }

    /// ln |x|.
    fn ln_size(self) -> Self {
        let [zero, one] = [0.0, 1.0].map(|value| self.graph.number(value));
        // |1 + q| - 1 is the larger of q and -2 - q.
        let beside_one = |q: Self| match q.inside(Unary::Exp) {
            Some(log) => -(-log).apply(Unary::LnLogistic),
            None if q.is_positive() => q.apply(Unary::Ln1p),
            None => q.max(-2.0 - q).apply(Unary::Ln1p),
        };
        if let Some(q) = self
            .added_to(one)
            .or(self.subtracted_from_one().map(|q| -q))
        {
            return beside_one(q);
        }
        match (self.operation(), &self.operands()[..]) {
            (Operation::Spread, &[x]) => x.ln_size().spread(self.len()),
            (Operation::Unary(Unary::Negative | Unary::Abs), &[x]) => x.ln_size(),
            (Operation::Unary(Unary::Reciprocal), &[x]) => -x.ln_size(),
            (Operation::Unary(Unary::Square), &[x]) => 2.0 * x.ln_size(),
            (Operation::Unary(Unary::Sqrt), &[x]) => 0.5 * x.precise_ln(),
            (Operation::Unary(Unary::ExpM1), &[x]) => match x.sign().number() {
                Some(-1.0) => x.apply(Unary::LnOneMinusExp),
                Some(_) => x + (-x).apply(Unary::LnOneMinusExp),
                None => x.max(zero) + (-x.apply(Unary::Abs)).apply(Unary::LnOneMinusExp),
            },
            (Operation::Binary(Binary::Multiply), &[a, b]) => a.ln_size() + b.ln_size(),
            (Operation::Binary(Binary::Divide), &[a, b]) => a.ln_size() - b.ln_size(),
            (Operation::Binary(Binary::Power), &[base, power]) => power * base.ln_size(),
            _ if self.is_positive() => self.ln(),
            _ => self.apply(Unary::Abs).ln(),
        }
    }
}
