//! A function's values at many rows, each with its derivatives in any number of variables.
//!
//! A [`Jet`] has at most three variables, and is compiled into each formula. These are combined by the chain
//! rule at run time, so a family that is made of others needs no code of its own.

use super::jet::{Derivatives, Jet, Precise, Real, Seed, Vectorised, components, second_at};
use super::simd::{self, LANES, Lanes};

/// A function of the last variable alone.
pub type OfLast = Jet<Precise, 1>;

/// A term whose share of a sum is below this adds nothing, and its derivatives may have overflowed.
const LEAST_SHARE: f64 = 1e-200;

#[derive(Clone)]
pub struct RowJets {
    variables: usize,
    /// For each block of rows, its entries in the layout of [`components`].
    pub lanes: Vec<Lanes>,
}

/// A function g at one block: g, g′, and two factors of g″, whose product may overflow.
type Outer = [Lanes; 4];

#[inline(always)]
fn unless_zero(factor: f64, term: f64) -> f64 {
    let product = factor * term;
    if factor == 0.0 { 0.0 } else { product }
}

impl RowJets {
    pub fn zeros(variables: usize, blocks: usize) -> Self {
        Self {
            variables,
            lanes: vec![[0.0; LANES]; blocks * components(variables)],
        }
    }

    pub fn blocks(&self) -> std::slice::ChunksExact<'_, Lanes> {
        self.lanes.chunks_exact(components(self.variables))
    }

    pub fn blocks_mut(&mut self) -> std::slice::ChunksExactMut<'_, Lanes> {
        self.lanes.chunks_exact_mut(components(self.variables))
    }

    /// One entry of the layout, in one row.
    #[inline]
    pub fn entry(&self, row: usize, part: usize) -> f64 {
        self.lanes[row / LANES * components(self.variables) + part][row % LANES]
    }

    /// The same function among more variables, of which its own begin at `first`.
    pub fn among(self, variables: usize, first: usize) -> Self {
        if variables == self.variables {
            return self;
        }
        let mut wider = Self::zeros(variables, self.blocks().len());
        for (to, from) in wider.blocks_mut().zip(self.blocks()) {
            to[0] = from[0];
            for i in 0..self.variables {
                to[components(first + i)] = from[components(i)];
                to[second_at(first + i, first)..][..=i]
                    .copy_from_slice(&from[second_at(i, 0)..][..=i]);
            }
        }
        wider
    }

    /// Adds the weighted sum over the rows to `sums`.
    pub fn add_sum(&self, weights: &[Lanes], sums: &mut [f64]) {
        for (block, weights) in self.blocks().zip(weights) {
            for (sum, part) in sums.iter_mut().zip(block) {
                *sum += simd::total(simd::each(|lane| weights[lane] * part[lane]));
            }
        }
    }

    /// g of the function, by the chain rule.
    #[inline(always)]
    fn chained(mut self, outer: impl Fn(f64) -> [f64; 4]) -> Self {
        let variables = self.variables;
        simd::widest(
            #[inline(always)]
            || {
                for block in self.blocks_mut() {
                    let mut parts: Outer = [[0.0; LANES]; 4];
                    let values = block[0];
                    for lane in 0..LANES {
                        [
                            parts[0][lane],
                            parts[1][lane],
                            parts[2][lane],
                            parts[3][lane],
                        ] = outer(values[lane]);
                    }
                    let [value, slope, left, right] = parts;
                    // From the last variable back, so that each first derivative is still the inner one when used.
                    for i in (0..variables).rev() {
                        let component = block[components(i)];
                        for j in 0..=i {
                            let (other, second) = (block[components(j)], block[second_at(i, j)]);
                            block[second_at(i, j)] = simd::each(|lane| {
                                unless_zero(slope[lane], second[lane])
                                    + unless_zero(
                                        left[lane],
                                        component[lane] * (right[lane] * other[lane]),
                                    )
                            });
                        }
                        block[components(i)] =
                            simd::each(|lane| unless_zero(slope[lane], component[lane]));
                    }
                    block[0] = value;
                }
            },
        );
        self
    }
}

/// What the formulas of composite families are written in: one number, or many rows with derivatives.
pub trait Value: Clone {
    /// `self + factor * other`.
    fn plus(self, factor: f64, other: &Self) -> Self;

    fn plus_last(self, term: OfLast) -> Self;

    fn times_last(self, factor: OfLast) -> Self;

    fn exp(self) -> Self;

    fn ln(self) -> Self;

    /// ln(1 - e^self).
    fn complement(self) -> Self;

    /// ln(e^self + e^other).
    fn ln_sum(self, other: &Self) -> Self;
}

impl Value for f64 {
    fn plus(self, factor: f64, other: &Self) -> Self {
        self + factor * other
    }

    fn plus_last(self, term: OfLast) -> Self {
        self + term.value()
    }

    fn times_last(self, factor: OfLast) -> Self {
        unless_zero(factor.value(), self)
    }

    fn exp(self) -> Self {
        f64::exp(self)
    }

    fn ln(self) -> Self {
        f64::ln(self)
    }

    fn complement(self) -> Self {
        super::special::ln_one_minus_exp(self.min(0.0))
    }

    fn ln_sum(self, other: &Self) -> Self {
        super::special::ln_sum_exp(&[self, *other])
    }
}

fn seed_of(function: OfLast) -> Seed {
    let parts: Derivatives = function.derivatives();
    Seed {
        value: parts.value(),
        slope: parts.first(0),
        second_derivative: parts.second(0, 0),
    }
}

impl Value for RowJets {
    fn plus(mut self, factor: f64, other: &Self) -> Self {
        let added = other.lanes.as_flattened();
        self.lanes
            .as_flattened_mut()
            .iter_mut()
            .zip(added)
            .for_each(|(sum, added)| *sum += factor * added);
        self
    }

    fn plus_last(mut self, term: OfLast) -> Self {
        let (term, last) = (seed_of(term), self.variables.checked_sub(1));
        for block in self.blocks_mut() {
            let mut add = |part: usize, added: f64| block[part] = block[part].map(|x| x + added);
            add(0, term.value);
            if let Some(last) = last {
                add(components(last), term.slope);
                add(second_at(last, last), term.second_derivative);
            }
        }
        self
    }

    /// The function must not itself depend on the last variable.
    fn times_last(mut self, factor: OfLast) -> Self {
        let (factor, last) = (seed_of(factor), self.variables.checked_sub(1));
        for block in self.blocks_mut() {
            if let Some(last) = last {
                for i in 0..last {
                    block[second_at(last, i)] = block[components(i)].map(|x| x * factor.slope);
                }
                block[components(last)] = block[0].map(|x| x * factor.slope);
                block[second_at(last, last)] = block[0].map(|x| x * factor.second_derivative);
            }
            let earlier = &mut block[..components(last.unwrap_or(0))];
            earlier
                .as_flattened_mut()
                .iter_mut()
                .for_each(|x| *x = unless_zero(factor.value, *x));
        }
        self
    }

    fn exp(self) -> Self {
        self.chained(
            #[inline(always)]
            |x| {
                let power = simd::exp(x);
                [power, power, power, 1.0]
            },
        )
    }

    fn ln(self) -> Self {
        self.chained(
            #[inline(always)]
            |x| [simd::ln(x), 1.0 / x, 1.0 / x, -1.0 / x],
        )
    }

    fn complement(self) -> Self {
        self.chained(
            #[inline(always)]
            |x| {
                let (log, odds) = simd::ln_one_minus_decay(-x);
                [
                    if x > -f64::MIN_POSITIVE {
                        f64::NEG_INFINITY
                    } else {
                        log
                    },
                    -odds,
                    -odds,
                    1.0 + odds,
                ]
            },
        )
    }

    /// With the shares w and 1 - w of a and b, its derivatives are the means of theirs, and the second also
    /// has the covariance w(1 - w)(a′ - b′)(a′ - b′)ᵀ.
    fn ln_sum(mut self, other: &Self) -> Self {
        let variables = self.variables;
        simd::widest(
            #[inline(always)]
            || {
                for (a, b) in self.blocks_mut().zip(other.blocks()) {
                    let [mut value, mut of_a, mut of_b] = [[0.0; LANES]; 3];
                    let (first, second) = (a[0], b[0]);
                    for lane in 0..LANES {
                        let is_first = first[lane] > second[lane];
                        let top = if is_first { first[lane] } else { second[lane] };
                        let ratio = simd::exp(-(first[lane] - second[lane]).abs());
                        let ratio = if ratio > LEAST_SHARE { ratio } else { 0.0 };
                        let larger = 1.0 / (1.0 + ratio);
                        let smaller = ratio * larger;
                        value[lane] = top + Jet::<Vectorised, 0>::constant(ratio).ln_1p().value();
                        of_a[lane] = if is_first { larger } else { smaller };
                        of_b[lane] = if is_first { smaller } else { larger };
                    }
                    let mean = |x: Lanes, y: Lanes| {
                        simd::each(|lane| {
                            unless_zero(of_a[lane], x[lane]) + unless_zero(of_b[lane], y[lane])
                        })
                    };
                    for i in (0..variables).rev() {
                        let gap =
                            simd::each(|lane| a[components(i)][lane] - b[components(i)][lane]);
                        for j in 0..=i {
                            let (x, y) = (a[components(j)], b[components(j)]);
                            let mean_second = mean(a[second_at(i, j)], b[second_at(i, j)]);
                            a[second_at(i, j)] = simd::each(|lane| {
                                mean_second[lane]
                                    + unless_zero(
                                        of_a[lane] * of_b[lane],
                                        gap[lane] * (x[lane] - y[lane]),
                                    )
                            });
                        }
                        a[components(i)] = mean(a[components(i)], b[components(i)]);
                    }
                    a[0] = value;
                }
            },
        );
        self
    }
}
