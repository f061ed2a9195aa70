//! exp and ln without branches or tables, so that loops over them compile to vector code.
//!
//! Kernels are compiled once per instruction set and chosen at run time. They use no fused
//! multiply-add and always sum in `LANES` columns, so every set gives the same bits.

pub const LANES: usize = 8;
pub type Lanes = [f64; LANES];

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

/// e^x, flushed to zero below e^-708.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    let (scale, p) = exp_parts(x);
    if x < -708.0 { 0.0 } else { scale + scale * p }
}

/// ln x for a positive, finite, normal x.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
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
    (ln(rest) + lost * inverse, decay * inverse)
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
    sums.map(|s| ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7])))
}

/// Replaces each value by `f(value)`.
#[inline(always)]
pub fn map_in_place(values: &mut [f64], f: impl Fn(f64) -> f64) {
    for chunk in values.chunks_mut(LANES) {
        let mut lanes = load(chunk, 0, 1.0);
        for lane in &mut lanes {
            *lane = f(*lane);
        }
        match chunk.first_chunk_mut() {
            Some(whole) => *whole = lanes,
            None => chunk
                .iter_mut()
                .zip(lanes)
                .for_each(|(slot, value)| *slot = value),
        }
    }
}

#[inline(always)]
fn load(values: &[f64], start: usize, padding: f64) -> Lanes {
    let rest = &values[start..];
    let padded = || std::array::from_fn(|i| rest.get(i).copied().unwrap_or(padding));
    rest.first_chunk().copied().unwrap_or_else(padded)
}

/// Defines a function whose body is compiled for AVX-512, AVX2 and the baseline.
macro_rules! vectorised {
    ($(#[$doc:meta])* fn $name:ident($($arg:ident: $ty:ty),*) $(-> $out:ty)? $body:block) => {
        $(#[$doc])*
        fn $name($($arg: $ty),*) $(-> $out)? {
            #[inline(always)]
            fn portable($($arg: $ty),*) $(-> $out)? $body
            #[cfg(target_arch = "x86_64")]
            {
                #[target_feature(enable = "avx512f")]
                fn widest($($arg: $ty),*) $(-> $out)? {
                    portable($($arg),*)
                }
                #[target_feature(enable = "avx2")]
                fn wide($($arg: $ty),*) $(-> $out)? {
                    portable($($arg),*)
                }
                if std::arch::is_x86_feature_detected!("avx512f") {
                    // SAFETY: the processor has just been found to have these instructions.
                    return unsafe { widest($($arg),*) };
                }
                if std::arch::is_x86_feature_detected!("avx2") {
                    // SAFETY: as above.
                    return unsafe { wide($($arg),*) };
                }
            }
            portable($($arg),*)
        }
    };
}
pub(crate) use vectorised;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::special::ln_one_minus_exp;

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
            close(ln_one_minus_decay(z).0, ln_one_minus_exp(-z));
            close(ln_one_minus_decay(z).1, 1.0 / z.exp_m1());
        }
    }
}
