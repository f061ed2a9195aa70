//! exp and ln without branches or tables, so that loops over them compile to vector code.
//!
//! Kernels are compiled once per instruction set and chosen at run time. They use no fused
//! multiply-add and always sum in `LANES` columns, so every set gives the same bits.
//!
//! Each arm of an `if` here is a value already computed. Work inside an arm would make a branch.

pub const LANES: usize = 8;
pub type Lanes = [f64; LANES];

/// Numbers that start on a line of the cache, so that no vector of them straddles two.
#[derive(Clone)]
pub struct Aligned(Vec<CacheLine>);

#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct CacheLine(Lanes);

impl Aligned {
    /// At least this many zeros.
    pub fn zeros(len: usize) -> Self {
        Self(vec![CacheLine([0.0; LANES]); len.div_ceil(LANES)])
    }
}

impl std::ops::Deref for Aligned {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        // SAFETY: a line is exactly its `LANES` numbers, with no padding.
        unsafe { std::slice::from_raw_parts(self.0.as_ptr().cast(), self.0.len() * LANES) }
    }
}

impl std::ops::DerefMut for Aligned {
    fn deref_mut(&mut self) -> &mut [f64] {
        // SAFETY: as above.
        unsafe { std::slice::from_raw_parts_mut(self.0.as_mut_ptr().cast(), self.0.len() * LANES) }
    }
}

/// ln 2 in two parts. The first has trailing zeros, so its whole multiples are exact.
const LN_2_HIGH: f64 = f64::from_bits(std::f64::consts::LN_2.to_bits() & !0xf_ffff);
const LN_2_LOW: f64 = 7.440617110012397e-11;
/// Adding this rounds to a whole number, which then sits in the low bits.
const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;

/// (s, p) with e^x = s(1 + p), where s is a power of two. Arguments are clamped to ±708.
#[inline(always)]
fn exp_parts(x: f64) -> (f64, f64) {
    let x = x.clamp(-708.0, 708.0);
    let shifted = x * std::f64::consts::LOG2_E + ROUNDER;
    let k = shifted - ROUNDER;
    let r = (x - k * LN_2_HIGH) - k * LN_2_LOW;
    // The Taylor series to r¹³, grouped to keep the chain of dependent operations short.
    let (r2, r4) = (r * r, (r * r) * (r * r));
    let low = (1.0 / 2.0 + r * (1.0 / 6.0)) + r2 * (1.0 / 24.0 + r * (1.0 / 120.0));
    let middle = (1.0 / 720.0 + r * (1.0 / 5040.0)) + r2 * (1.0 / 40320.0 + r * (1.0 / 362_880.0));
    let high = (1.0 / 3_628_800.0 + r * (1.0 / 39_916_800.0))
        + r2 * (1.0 / 479_001_600.0 + r * (1.0 / 6_227_020_800.0));
    let scale = f64::from_bits(shifted.to_bits().wrapping_add(1023) << 52);
    (scale, r + r2 * (low + r4 * (middle + r4 * high)))
}

/// e^x, flushed to zero and to infinity beyond ±708.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    let (scale, p) = exp_parts(x);
    let power = scale + scale * p;
    let within = if x < -708.0 { 0.0 } else { power };
    if x > 708.0 { f64::INFINITY } else { within }
}

#[inline(always)]
pub fn exp_m1(x: f64) -> f64 {
    let (scale, p) = exp_parts(x);
    let within = (scale - 1.0) + scale * p;
    if x > 708.0 { f64::INFINITY } else { within }
}

/// ln x, with x flushed to zero below the smallest normal number.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    let at_bottom = if x < 0.0 { f64::NAN } else { f64::NEG_INFINITY };
    let normal = ln_of_normal(x);
    let below_top = if x < f64::MIN_POSITIVE {
        at_bottom
    } else {
        normal
    };
    if x < f64::INFINITY { below_top } else { x }
}

#[inline(always)]
pub fn ln_1p(x: f64) -> f64 {
    let sum = 1.0 + x;
    // The sum has rounded away digits of x. Put them back to first order.
    let lost = (x - (sum - 1.0)) / sum;
    ln(sum) + if (sum - 1.0).abs() < 0.99 { lost } else { 0.0 }
}

/// ln(1 - e^x) for x ≤ 0.
#[inline(always)]
pub fn ln_one_minus_exp(x: f64) -> f64 {
    let (log, _) = ln_one_minus_decay(-x);
    if x > -f64::MIN_POSITIVE {
        f64::NEG_INFINITY
    } else {
        log
    }
}

/// ln x for a positive, finite, normal x.
#[inline(always)]
pub fn ln_of_normal(x: f64) -> f64 {
    const ONE: u64 = 1.0_f64.to_bits();
    const ROOT_HALF: u64 = std::f64::consts::FRAC_1_SQRT_2.to_bits();
    const TWO_52: f64 = (1_u64 << 52) as f64;
    // Split x into 2^k m, with m between √½ and √2.
    let biased = x.to_bits().wrapping_add(ONE - ROOT_HALF) >> 52;
    let m = f64::from_bits(x.to_bits().wrapping_sub(biased << 52).wrapping_add(ONE));
    let k = f64::from_bits(biased | TWO_52.to_bits()) - (TWO_52 + 1023.0);
    // ln m = 2(s + s³/3 + s⁵/5 + …).
    let s = (m - 1.0) / (m + 1.0);
    let q = s * s;
    let (q2, q4) = (q * q, (q * q) * (q * q));
    let low = (2.0 / 3.0 + q * (2.0 / 5.0)) + q2 * (2.0 / 7.0 + q * (2.0 / 9.0));
    let middle = (2.0 / 11.0 + q * (2.0 / 13.0)) + q2 * (2.0 / 15.0 + q * (2.0 / 17.0));
    let series = low + q4 * (middle + q4 * (2.0 / 19.0));
    k * LN_2_HIGH + (2.0 * s + (s * q * series + k * LN_2_LOW))
}

/// For z > 0: ln(1 - e^-z), and the odds e^-z / (1 - e^-z).
#[inline(always)]
pub fn ln_one_minus_decay(z: f64) -> (f64, f64) {
    let (scale, p) = exp_parts(-z);
    let decay = if z > 708.0 { 0.0 } else { scale + scale * p };
    let rest = (1.0 - scale) - scale * p;
    let inverse = 1.0 / rest;
    // Near 1, `rest` has rounded away digits of `decay`. Put them back to first order.
    let lost = if rest > 0.5 {
        (1.0 - rest) - decay
    } else {
        0.0
    };
    (ln_of_normal(rest) + lost * inverse, decay * inverse)
}

/// Sums `term(value, failed, censored)` over rows. Padding rows repeat a value with no weight.
#[inline(always)]
pub fn sum_rows<const N: usize>(
    [values, failed, censored]: [&[f64]; 3],
    term: impl Fn(f64, f64, f64) -> [f64; N],
) -> [f64; N] {
    let mut sums = [[0.0; LANES]; N];
    for start in (0..values.len()).step_by(LANES) {
        let (x, f, c) = (
            load(values, start, values[start]),
            load(failed, start, 0.0),
            load(censored, start, 0.0),
        );
        for lane in 0..LANES {
            let terms = term(x[lane], f[lane], c[lane]);
            for (sum, term) in sums.iter_mut().zip(terms) {
                sum[lane] += term;
            }
        }
    }
    sums.map(total)
}

/// The lanes, each from its number.
#[inline(always)]
pub fn each(f: impl Fn(usize) -> f64) -> Lanes {
    let mut lanes = [0.0; LANES];
    for (lane, value) in lanes.iter_mut().enumerate() {
        *value = f(lane);
    }
    lanes
}

/// The sum of the lanes, in an order that suits every instruction set.
#[inline(always)]
pub fn total(s: Lanes) -> f64 {
    ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]))
}

/// Σ a.
#[inline(always)]
pub fn sum(a: &[f64]) -> f64 {
    let (blocks, rest) = a.as_chunks::<LANES>();
    let mut sums = [0.0; LANES];
    for block in blocks {
        for lane in 0..LANES {
            sums[lane] += block[lane];
        }
    }
    rest.iter().fold(0.0, |sum, x| sum + x) + total(sums)
}

/// Σ a × b, for lists of one length.
#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    let rest = a_rest.iter().zip(b_rest);
    rest.fold(0.0, |sum, (a, b)| sum + a * b) + total(sums)
}

/// Replaces each value by `f(value)`.
///
/// The length is left open on purpose. A short loop of fixed length is unrolled before it can be
/// vectorised, and its branches then keep it scalar.
#[inline(always)]
pub fn map_in_place(values: &mut [f64], f: impl Fn(f64) -> f64) {
    for value in values {
        *value = f(*value);
    }
}

#[inline(always)]
fn load(values: &[f64], start: usize, padding: f64) -> Lanes {
    let rest = &values[start..];
    let padded = || std::array::from_fn(|i| rest.get(i).copied().unwrap_or(padding));
    rest.first_chunk().copied().unwrap_or_else(padded)
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
pub enum InstructionSet {
    Baseline,
    Avx2,
    Avx512,
}

#[cfg(test)]
thread_local! {
    /// Lets a test hold this thread to an older instruction set.
    pub static WIDEST_ALLOWED: std::cell::Cell<InstructionSet> =
        const { std::cell::Cell::new(InstructionSet::Avx512) };
}

#[cfg(target_arch = "x86_64")]
#[inline]
fn instruction_set() -> InstructionSet {
    let present = if std::arch::is_x86_feature_detected!("avx512f") {
        InstructionSet::Avx512
    } else if std::arch::is_x86_feature_detected!("avx2") {
        InstructionSet::Avx2
    } else {
        InstructionSet::Baseline
    };
    #[cfg(test)]
    if WIDEST_ALLOWED.get() < present {
        return WIDEST_ALLOWED.get();
    }
    present
}

/// Runs `work`, compiled for the widest instruction set that the processor has.
/// It must be marked `#[inline(always)]`, as must all that it calls.
#[inline(always)]
pub fn widest<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f")]
        fn with_avx512<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        match instruction_set() {
            // SAFETY: the processor has just been found to have these instructions.
            InstructionSet::Avx512 => return unsafe { with_avx512(work) },
            // SAFETY: as above.
            InstructionSet::Avx2 => return unsafe { with_avx2(work) },
            InstructionSet::Baseline => {}
        }
    }
    work()
}

/// Defines a function that replaces each value by a function of it.
macro_rules! in_place {
    ($($name:ident: $function:expr;)+) => {$(
        pub fn $name(values: &mut [f64]) {
            widest(#[inline(always)] || map_in_place(values, #[inline(always)] |x| $function(x)));
        }
    )+};
}

in_place! {
    take_logs: ln;
    exponentiate: exp;
    complement_logs: ln_one_minus_exp;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::special;

    #[test]
    fn agrees_with_the_system_library_to_a_few_units_in_the_last_place() {
        let close = |a: f64, b: f64| assert!((a - b).abs() <= 1e-15 * b.abs(), "{a} {b}");
        for i in 0..200_000 {
            let t = f64::from(i) / 200_000.0 - 0.5;
            close(exp(1400.0 * t), (1400.0 * t).exp());
            for x in [(1400.0 * t).exp(), 1.0 + t] {
                close(ln(x), x.ln());
            }
            let z = (26.0 * t - 6.5).exp();
            close(ln_one_minus_exp(-z), special::ln_one_minus_exp(-z));
            close(ln_1p(z), z.ln_1p());
            close(exp_m1(-z), (-z).exp_m1());
            close(ln_one_minus_decay(z).1, 1.0 / z.exp_m1());
        }
    }
}
