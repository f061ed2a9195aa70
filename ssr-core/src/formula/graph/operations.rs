//! The operations of a graph, each with its derivatives.
//!
//! NaN means that a formula has no value, and every operation passes it on.

use super::Node;
use crate::numeric::Probability;
use crate::numeric::gamma::ln_gamma_kernel;
use crate::numeric::jet::{Jet, Precise, Real, Scalar, Seed};
use crate::numeric::linalg::Vector;
use crate::numeric::simd::{exp, exp_m1, ln, ln_1p, ln_one_minus_exp};
use crate::numeric::special::{self, LN_SQRT_2PI};

/// A function that is worked out one row at a time, and gives its own derivatives.
pub(crate) trait RowFunction: Send + Sync {
    /// The value at these arguments. The derivative in each is written to `slopes`, if it is given.
    fn at(&self, arguments: &[f64], slopes: Option<&mut [f64]>) -> f64;

    /// The derivative in one argument.
    fn slope_at(&self, arguments: &[f64], place: usize) -> f64 {
        let mut slopes = Vector::zeros(arguments.len());
        self.at(arguments, Some(&mut slopes));
        slopes[place]
    }

    /// The same as a formula in the arguments and in the function's own value, if it has one.
    fn slope_formula<'g>(
        &self,
        _arguments: &[Node<'g>],
        _value: Node<'g>,
        _place: usize,
    ) -> Option<Node<'g>> {
        None
    }
}

/// One step of the chain rule. A value that nothing depends on may have any slope, even NaN, as
/// the branch that `if` does not choose may.
#[inline(always)]
pub(super) fn chained(adjoint: f64, slope: f64) -> f64 {
    let product = adjoint * slope;
    if adjoint == 0.0 { 0.0 } else { product }
}

/// 1 or 0, unless one of the values that were compared is missing.
#[inline(always)]
fn truth(holds: bool, a: f64, b: f64) -> f64 {
    let known = if holds { 1.0 } else { 0.0 };
    if a.is_nan() | b.is_nan() {
        f64::NAN
    } else {
        known
    }
}

#[inline(always)]
fn choose(condition: bool, yes: f64, no: f64) -> f64 {
    if condition { yes } else { no }
}

#[inline(never)]
fn ln_phi(z: f64) -> f64 {
    if z > 0.0 {
        (-special::normal_cdf(-z)).ln_1p()
    } else {
        special::ln_phi(z)
    }
}

#[inline(never)]
fn ln_gamma(x: f64) -> f64 {
    choose(x > 0.0, special::ln_gamma(x), f64::NAN)
}

#[inline(never)]
fn digamma(x: f64) -> f64 {
    special::polygamma(x)[0]
}

#[inline(never)]
fn normal_score(p: f64) -> f64 {
    match (0.0..=1.0).contains(&p) {
        true => Probability::new(p).normal_score(),
        false => f64::NAN,
    }
}

#[inline(never)]
fn gamma_peak(a: f64) -> f64 {
    ln_gamma_kernel(Scalar::constant(a), Scalar::constant(a)).value()
}

#[inline(never)]
fn gamma_peak_slope(a: f64) -> f64 {
    let a = Jet::<Precise, 1>::variable(0, Seed::linear(a, 1.0));
    ln_gamma_kernel(a, a).derivatives().first(0)
}

/// Defines each function y of x by its value and its slope.
macro_rules! unary {
    ($x:ident, $y:ident; $($(#[$doc:meta])* $name:ident: $value:expr, $slope:expr;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Unary {
            $($(#[$doc])* $name,)+
        }

        #[allow(unused_variables)]
        impl Unary {
            #[inline(always)]
            pub(super) fn value(self, $x: f64) -> f64 {
                match self {
                    $(Self::$name => $value,)+
                }
            }

            #[inline(always)]
            pub(super) fn slope(self, $x: f64, $y: f64) -> f64 {
                match self {
                    $(Self::$name => $slope,)+
                }
            }

            #[inline(always)]
            pub(super) fn apply(self, xs: &[f64], ys: &mut [f64]) {
                match self {$(
                    Self::$name => {
                        for (y, &$x) in ys.iter_mut().zip(xs) {
                            *y = $value;
                        }
                    }
                )+}
            }

            /// Adds to the adjoints of x what follows from those of y.
            #[inline(always)]
            pub(super) fn pull_back(self, [xs, ys, of_ys]: [&[f64]; 3], of_xs: &mut [f64]) {
                let rows = of_xs.iter_mut().zip(of_ys).zip(xs.iter().zip(ys));
                match self {$(
                    Self::$name => {
                        for ((of_x, &of_y), (&$x, &$y)) in rows {
                            *of_x += chained(of_y, $slope);
                        }
                    }
                )+}
            }
        }
    };
}

unary! { x, y;
    Negative: -x, -1.0;
    Reciprocal: 1.0 / x, -y * y;
    Square: x * x, 2.0 * x;
    Sqrt: x.sqrt(), 0.5 / y;
    Abs: x.abs(), choose(x < 0.0, -1.0, 1.0);
    Floor: x.floor(), 0.0;
    Exp: exp(x), y;
    ExpM1: exp_m1(x), y + 1.0;
    Ln: ln(x), 1.0 / x;
    Ln1p: ln_1p(x), 1.0 / (1.0 + x);
    /// ln(1 - e^x).
    LnOneMinusExp: choose(x > 0.0, f64::NAN, ln_one_minus_exp(x)), -exp(x - y);
    Logistic: 1.0 / (1.0 + exp(-x)), y * (1.0 - y);
    LnLogistic: choose(x < 0.0, x, 0.0) - ln_1p(exp(-x.abs())), -exp_m1(y);
    Sin: libm::sin(x), libm::cos(x);
    Cos: libm::cos(x), -libm::sin(x);
    Phi: special::normal_cdf(x), exp(-0.5 * x * x - LN_SQRT_2PI);
    LnPhi: ln_phi(x), exp(-0.5 * x * x - LN_SQRT_2PI - y);
    PhiInverse: normal_score(x), exp(0.5 * y * y + LN_SQRT_2PI);
    LnGamma: ln_gamma(x), digamma(x);
    /// x ln x - x - ln Γ(x), whose terms nearly cancel when x is large.
    GammaPeak: gamma_peak(x), gamma_peak_slope(x);
    /// x itself, which has no value unless it is above zero.
    Positive: choose(x > 0.0, x, f64::NAN), 1.0;
}

/// Defines each function y of a and b by its value and its slopes in a and in b.
macro_rules! binary {
    ($a:ident, $b:ident, $y:ident; $($(#[$doc:meta])* $name:ident: $value:expr, $in_a:expr, $in_b:expr;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Binary {
            $($(#[$doc])* $name,)+
        }

        #[allow(unused_variables)]
        impl Binary {
            #[inline(always)]
            pub(super) fn value(self, $a: f64, $b: f64) -> f64 {
                match self {
                    $(Self::$name => $value,)+
                }
            }

            #[inline(always)]
            pub(super) fn slopes(self, $a: f64, $b: f64, $y: f64) -> [f64; 2] {
                match self {
                    $(Self::$name => [$in_a, $in_b],)+
                }
            }

            #[inline(always)]
            pub(super) fn apply(self, [first, second]: [&[f64]; 2], ys: &mut [f64]) {
                let rows = ys.iter_mut().zip(first.iter().zip(second));
                match self {$(
                    Self::$name => {
                        for (y, (&$a, &$b)) in rows {
                            *y = $value;
                        }
                    }
                )+}
            }

            /// Adds to the adjoints of one operand what follows from those of y.
            #[inline(always)]
            pub(super) fn pull_back(
                self,
                is_second: bool,
                [first, second, ys, of_ys]: [&[f64]; 4],
                of_operand: &mut [f64],
            ) {
                let values = first.iter().zip(second).zip(ys);
                let rows = of_operand.iter_mut().zip(of_ys).zip(values);
                match self {$(
                    Self::$name if is_second => {
                        for ((sum, &of_y), ((&$a, &$b), &$y)) in rows {
                            *sum += chained(of_y, $in_b);
                        }
                    }
                    Self::$name => {
                        for ((sum, &of_y), ((&$a, &$b), &$y)) in rows {
                            *sum += chained(of_y, $in_a);
                        }
                    }
                )+}
            }
        }
    };
}

binary! { a, b, y;
    Add: a + b, 1.0, 1.0;
    Subtract: a - b, 1.0, -1.0;
    Multiply: a * b, b, a;
    Divide: a / b, 1.0 / b, -y / b;
    Power: choose(a.is_nan() | b.is_nan(), f64::NAN, libm::pow(a, b)),
        b * libm::pow(a, b - 1.0),
        chained(y, libm::log(a));
    Max: choose((a >= b) | a.is_nan(), a, b), choose(a >= b, 1.0, 0.0), choose(a >= b, 0.0, 1.0);
    /// a × b, where b is a logarithm and 0 × ln 0 is 0.
    TimesLog: choose((a == 0.0) & (b == f64::NEG_INFINITY), 0.0, a * b), b, a;
    /// The value of a, with the derivatives of b.
    WithSlopeOf: a, 0.0, 1.0;
    Less: truth(a < b, a, b), 0.0, 0.0;
    AtMost: truth(a <= b, a, b), 0.0, 0.0;
    Equal: truth(a == b, a, b), 0.0, 0.0;
}

impl Binary {
    pub(super) fn is_comparison(self) -> bool {
        matches!(self, Self::Less | Self::AtMost | Self::Equal)
    }
}

/// `if`, over whole columns.
#[inline(always)]
pub(super) fn select([conditions, yes, no]: [&[f64]; 3], out: &mut [f64]) {
    for ((out, &condition), (&yes, &no)) in out.iter_mut().zip(conditions).zip(yes.iter().zip(no)) {
        *out = choose(
            condition.is_nan(),
            f64::NAN,
            choose(condition != 0.0, yes, no),
        );
    }
}
