//! Automatic differentiation: numbers that carry their first and second derivatives.
//!
//! A formula that is written for any [`Real`] gives a plain value, or exact derivatives, with the
//! system's elementary functions or with those that vectorise. All of this must be inlined for a
//! loop over rows to become vector code.

use super::simd;
use super::special::{self, LN_SQRT_2PI};
use std::marker::PhantomData;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The most variables that a built-in formula has.
pub const MOST_VARIABLES: usize = 3;
pub const MOST_COMPONENTS: usize = components(MOST_VARIABLES);

/// How many numbers hold a value with its derivatives in this many variables. They are laid out as
/// the value, then for each variable its first derivative and its row of the lower triangle.
pub const fn components(variables: usize) -> usize {
    (variables + 1) * (variables + 2) / 2
}

/// Where the second derivative in variables i and j lies in that layout.
#[inline]
pub fn second_at(i: usize, j: usize) -> usize {
    components(i.max(j)) + 1 + i.min(j)
}

/// A value with its derivatives, in that layout.
#[derive(Clone, Copy, Default)]
pub struct Derivatives(pub [f64; MOST_COMPONENTS]);

impl Derivatives {
    pub fn value(&self) -> f64 {
        self.0[0]
    }

    pub fn first(&self, i: usize) -> f64 {
        self.0[components(i)]
    }

    pub fn second(&self, i: usize, j: usize) -> f64 {
        self.0[second_at(i, j)]
    }

    /// `self + factor * other`.
    pub fn plus(mut self, factor: f64, other: &Self) -> Self {
        for (sum, added) in self.0.iter_mut().zip(other.0) {
            *sum += factor * added;
        }
        self
    }

    /// The same function, with one more variable at `place` on which it does not depend.
    pub fn with_idle_variable(&self, place: usize) -> Self {
        let mut wider = Self::default();
        wider.0[0] = self.value();
        let moved = |i: usize| i + usize::from(i >= place);
        for i in 0..MOST_VARIABLES - 1 {
            wider.0[components(moved(i))] = self.first(i);
            for j in 0..=i {
                wider.0[components(moved(i)) + 1 + moved(j)] = self.second(i, j);
            }
        }
        wider
    }

    /// The same, in the form that has arithmetic.
    pub fn jet(&self) -> Jet<Precise, MOST_VARIABLES> {
        Jet::build(self.value(), |i| self.first(i), |i, j| self.second(i, j))
    }
}

/// A variable as a function of its coordinate: its value, and its two derivatives there.
#[derive(Clone, Copy, Default)]
pub struct Seed {
    pub value: f64,
    pub slope: f64,
    pub second_derivative: f64,
}

impl Seed {
    pub fn constant(value: f64) -> Self {
        Self {
            value,
            slope: 0.0,
            second_derivative: 0.0,
        }
    }

    /// A variable whose coordinate is its logarithm.
    pub fn logarithmic(value: f64) -> Self {
        Self {
            value,
            slope: value,
            second_derivative: value,
        }
    }

    pub fn linear(value: f64, slope: f64) -> Self {
        Self {
            value,
            slope,
            second_derivative: 0.0,
        }
    }
}

/// A set of elementary functions.
pub trait Maths: Copy {
    /// Whether it reaches below the smallest normal number.
    const PRECISE: bool;
    fn exp(x: f64) -> f64;
    fn exp_m1(x: f64) -> f64;
    fn ln(x: f64) -> f64;
    fn ln_1p(x: f64) -> f64;
    fn ln_one_minus_exp(x: f64) -> f64;
}

/// The system's functions.
#[derive(Clone, Copy)]
pub struct Precise;

/// Functions that vectorise.
#[derive(Clone, Copy)]
pub struct Vectorised;

macro_rules! maths {
    ($kind:ty, $precise:expr, $($name:ident = $function:path),+) => {
        impl Maths for $kind {
            const PRECISE: bool = $precise;
            $(
                #[inline(always)]
                fn $name(x: f64) -> f64 {
                    $function(x)
                }
            )+
        }
    };
}

maths!(
    Precise,
    true,
    exp = f64::exp,
    exp_m1 = f64::exp_m1,
    ln = f64::ln,
    ln_1p = f64::ln_1p,
    ln_one_minus_exp = special::ln_one_minus_exp
);
maths!(
    Vectorised,
    false,
    exp = simd::exp,
    exp_m1 = simd::exp_m1,
    ln = simd::ln,
    ln_1p = simd::ln_1p,
    ln_one_minus_exp = simd::ln_one_minus_exp
);

/// A number in a formula. A plain `f64` may stand to the right of an operator.
pub trait Real:
    Copy
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    type Maths: Maths;
    const HAS_DERIVATIVES: bool;

    fn constant(value: f64) -> Self;

    fn value(self) -> f64;

    /// The sum of the sizes of the value and its derivatives.
    fn size(self) -> f64;

    /// A function of this number, from its value, its slope, and two factors of its second
    /// derivative. Their product may overflow where the result does not.
    fn chain(self, value: f64, slope: f64, second_derivative: [f64; 2]) -> Self;

    #[inline(always)]
    fn recip(self) -> Self {
        Self::constant(1.0) / self
    }

    #[inline(always)]
    fn exp(self) -> Self {
        let value = Self::Maths::exp(self.value());
        self.chain(value, value, [value, 1.0])
    }

    #[inline(always)]
    fn exp_m1(self) -> Self {
        let slope = Self::Maths::exp(self.value());
        self.chain(Self::Maths::exp_m1(self.value()), slope, [slope, 1.0])
    }

    #[inline(always)]
    fn ln(self) -> Self {
        let slope = 1.0 / self.value();
        self.chain(Self::Maths::ln(self.value()), slope, [slope, -slope])
    }

    #[inline(always)]
    fn ln_1p(self) -> Self {
        let slope = 1.0 / (1.0 + self.value());
        self.chain(Self::Maths::ln_1p(self.value()), slope, [slope, -slope])
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        let value = self.value().sqrt();
        self.chain(value, 0.5 / value, [0.5 / value, -0.5 / self.value()])
    }

    /// ln(1 - e^x), for x ≤ 0.
    #[inline(always)]
    fn ln_one_minus_exp(self) -> Self {
        let x = self.value();
        let value = Self::Maths::ln_one_minus_exp(x);
        if !Self::HAS_DERIVATIVES {
            return Self::constant(value);
        }
        let odds = Self::Maths::exp(x) * (1.0 / -Self::Maths::exp_m1(x));
        self.chain(value, -odds, [-odds, 1.0 + odds])
    }

    /// ln(1 + e^x).
    #[inline(always)]
    fn softplus(self) -> Self {
        let x = self.value();
        let small = Self::Maths::exp(-x.abs());
        let larger = 1.0 / (1.0 + small);
        let slope = if x > 0.0 { larger } else { small * larger };
        let positive_part = if x > 0.0 { x } else { 0.0 };
        self.chain(
            positive_part + Self::Maths::ln_1p(small),
            slope,
            [small * larger, larger],
        )
    }

    /// ln Φ(z), for z ≤ 0.
    #[inline(always)]
    fn ln_phi(self) -> Self {
        let z = self.value();
        let value = special::ln_phi(z);
        let slope = Self::Maths::exp(-0.5 * z * z - LN_SQRT_2PI - value);
        self.chain(value, slope, [slope, -z - slope])
    }

    #[inline(always)]
    fn ln_gamma(self) -> Self {
        let x = self.value();
        if !Self::HAS_DERIVATIVES {
            return Self::constant(special::ln_gamma(x));
        }
        let [digamma, trigamma] = special::polygamma(x);
        self.chain(special::ln_gamma(x), digamma, [trigamma, 1.0])
    }

    /// x - ln(1 + x), without cancellation near zero.
    #[inline(always)]
    fn excess_over_ln_1p(self) -> Self {
        let x = self.value();
        let value = if x.abs() > 0.02 {
            x - Self::Maths::ln_1p(x)
        } else {
            // With s = x/(2 + x), ln(1 + x) = 2(s + s³/3 + s⁵/5 + …).
            let s = x / (2.0 + x);
            let q = s * s;
            s * (x - 2.0 * q * (1.0 / 3.0 + q * (0.2 + q * (1.0 / 7.0 + q * (1.0 / 9.0)))))
        };
        let inverse = 1.0 / (1.0 + x);
        self.chain(value, x * inverse, [inverse, inverse])
    }

    /// (e^x - 1)/x, which is 1 at zero.
    #[inline(always)]
    fn exp_m1_over(self) -> Self {
        let x = self.value();
        let value = if x == 0.0 {
            1.0
        } else {
            Self::Maths::exp_m1(x) / x
        };
        let (slope, second_derivative) = if x.abs() < SERIES_BELOW {
            (
                0.5 + x * (1.0 / 3.0 + x * (0.125 + x / 30.0)),
                1.0 / 3.0 + x * (0.25 + x * 0.1),
            )
        } else {
            let whole = Self::Maths::exp(x);
            let slope = (whole - value) / x;
            (slope, (whole - 2.0 * slope) / x)
        };
        self.chain(value, slope, [second_derivative, 1.0])
    }

    /// ln(1 + x)/x, which is 1 at zero.
    #[inline(always)]
    fn ln_1p_over(self) -> Self {
        let x = self.value();
        let value = if x == 0.0 {
            1.0
        } else {
            Self::Maths::ln_1p(x) / x
        };
        let (slope, second_derivative) = if x.abs() < SERIES_BELOW {
            (
                -0.5 + x * (2.0 / 3.0 + x * (-0.75 + x * 0.8)),
                2.0 / 3.0 + x * (-1.5 + x * 2.4),
            )
        } else {
            let inverse = 1.0 / (1.0 + x);
            let slope = (inverse - value) / x;
            (slope, (-inverse * inverse - 2.0 * slope) / x)
        };
        self.chain(value, slope, [second_derivative, 1.0])
    }
}

/// Below this, a short series is closer to a quotient's derivatives than their rounded formulas are.
const SERIES_BELOW: f64 = 1e-3;

/// A value with its derivatives in `N` variables. Only the lower triangle of `second` is kept.
#[derive(Clone, Copy)]
pub struct Jet<M, const N: usize> {
    value: f64,
    first: [f64; N],
    second: [[f64; N]; N],
    maths: PhantomData<M>,
}

/// A plain number.
pub type Scalar = Jet<Precise, 0>;

impl<M: Maths, const N: usize> Jet<M, N> {
    #[inline(always)]
    fn build(
        value: f64,
        first: impl Fn(usize) -> f64,
        second: impl Fn(usize, usize) -> f64,
    ) -> Self {
        let mut jet = Self::constant(value);
        // Written out and not as loops, which would have to be unrolled again in every formula.
        macro_rules! fill {
            ($($i:literal: $($j:literal)+;)+) => {$(
                if $i < N {
                    jet.first[$i] = first($i);
                    $(jet.second[$i][$j] = second($i, $j);)+
                }
            )+};
        }
        const { assert!(N <= MOST_VARIABLES) };
        fill!(0: 0; 1: 0 1; 2: 0 1 2;);
        jet
    }

    /// From its components, in the layout of [`Derivatives`].
    #[inline(always)]
    pub fn from_components(part: impl Fn(usize) -> f64) -> Self {
        Self::build(
            part(0),
            #[inline(always)]
            |i| part(components(i)),
            #[inline(always)]
            |i, j| part(components(i) + 1 + j),
        )
    }

    /// The variable with this number.
    pub fn variable(number: usize, seed: Seed) -> Self {
        let mut jet = Self::constant(seed.value);
        jet.first[number] = seed.slope;
        jet.second[number][number] = seed.second_derivative;
        jet
    }

    #[inline(always)]
    pub fn derivatives(self) -> Derivatives {
        let mut all = Derivatives::default();
        all.0[0] = self.value;
        for i in 0..N {
            all.0[components(i)] = self.first[i];
            for j in 0..i + 1 {
                all.0[components(i) + 1 + j] = self.second[i][j];
            }
        }
        all
    }
}

/// A jet from its value, and from expressions for its derivatives in variable i, and in i and j.
macro_rules! jet {
    ($value:expr, |$i:ident| $first:expr, |$k:ident, $j:ident| $second:expr) => {
        Self::build(
            $value,
            #[inline(always)]
            |$i| $first,
            #[inline(always)]
            |$k, $j| $second,
        )
    };
}

impl<M: Maths, const N: usize> Real for Jet<M, N> {
    type Maths = M;
    const HAS_DERIVATIVES: bool = N > 0;

    #[inline(always)]
    fn constant(value: f64) -> Self {
        Self {
            value,
            first: [0.0; N],
            second: [[0.0; N]; N],
            maths: PhantomData,
        }
    }

    #[inline(always)]
    fn value(self) -> f64 {
        self.value
    }

    fn size(self) -> f64 {
        self.derivatives().0[..components(N)]
            .iter()
            .map(|x| x.abs())
            .sum()
    }

    #[inline(always)]
    fn chain(self, value: f64, slope: f64, [left, right]: [f64; 2]) -> Self {
        jet!(value, |i| slope * self.first[i], |i, j| slope
            * self.second[i][j]
            + (left * self.first[i]) * (right * self.first[j]))
    }
}

/// Implements an operator by a formula in the two operands.
macro_rules! operators {
    ($($name:ident::$method:ident($a:ident, $b:ident: $other:ty) $body:block)+) => {$(
        // The product rule has a sum in it.
        #[allow(clippy::suspicious_arithmetic_impl)]
        impl<M: Maths, const N: usize> $name<$other> for Jet<M, N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, $b: $other) -> Self {
                let $a = self;
                $body
            }
        }
    )+};
}

operators! {
    Add::add(a, b: Self) {
        jet!(a.value + b.value, |i| a.first[i] + b.first[i], |i, j| a.second[i][j] + b.second[i][j])
    }
    Sub::sub(a, b: Self) {
        jet!(a.value - b.value, |i| a.first[i] - b.first[i], |i, j| a.second[i][j] - b.second[i][j])
    }
    Mul::mul(a, b: Self) {
        jet!(a.value * b.value, |i| a.first[i] * b.value + a.value * b.first[i], |i, j| {
            let cross = a.first[i] * b.first[j] + a.first[j] * b.first[i];
            a.second[i][j] * b.value + a.value * b.second[i][j] + cross
        })
    }
    Div::div(a, b: Self) {
        let inverse = 1.0 / b.value;
        let quotient = a.value * inverse;
        let q = jet!(quotient, |i| (a.first[i] - quotient * b.first[i]) * inverse, |_i, _j| 0.0);
        jet!(quotient, |i| q.first[i], |i, j| {
            let cross = q.first[i] * b.first[j] + q.first[j] * b.first[i];
            (a.second[i][j] - quotient * b.second[i][j] - cross) * inverse
        })
    }
    Add::add(a, b: f64) { Self { value: a.value + b, ..a } }
    Sub::sub(a, b: f64) { Self { value: a.value - b, ..a } }
    Mul::mul(a, b: f64) { jet!(a.value * b, |i| a.first[i] * b, |i, j| a.second[i][j] * b) }
}

impl<M: Maths, const N: usize> Neg for Jet<M, N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self * -1.0
    }
}
