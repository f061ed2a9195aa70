//! Upper tails of the goodness-of-fit statistics when the distribution is given in advance.

use crate::numeric::special::ln_gamma;
use std::f64::consts::PI;

/// P(√n D > x) as n grows.
pub fn kolmogorov(x: f64) -> f64 {
    let term = |k: i32| -2.0 * (-1.0_f64).powi(k) * (-2.0 * (f64::from(k) * x).powi(2)).exp();
    if x < 0.15 {
        1.0
    } else {
        (1..=60).map(term).sum::<f64>().clamp(0.0, 1.0)
    }
}

/// P(D ≥ d) for n observations, by Durbin's matrix; `None` for samples too large for it.
pub fn kolmogorov_exact(n: usize, d: f64) -> Option<f64> {
    let size = n as f64;
    if n > 1000 {
        return None;
    }
    if size * d * d > 4.0 || d >= 0.5 {
        // Crossing both bounds is then negligible or impossible, so the one-sided tails add.
        let term = |j: f64| {
            let choose = ln_gamma(size + 1.0) - ln_gamma(j + 1.0) - ln_gamma(size - j + 1.0);
            (choose
                + (size - j) * (1.0 - d - j / size).max(0.0).ln()
                + (j - 1.0) * (d + j / size).ln())
            .exp()
        };
        return Some(
            2.0 * d
                * (0..=(size * (1.0 - d)) as usize)
                    .map(|j| term(j as f64))
                    .sum::<f64>(),
        );
    }
    let k = (size * d) as usize + 1;
    let (m, h) = (2 * k - 1, k as f64 - size * d);
    let entry = |i: usize, j: usize| {
        let steps = (i + 1 - j) as i32;
        let edges = f64::from(j == 0) + f64::from(i == m - 1);
        let corner = if edges == 2.0 {
            (2.0 * h - 1.0).max(0.0).powi(steps)
        } else {
            0.0
        };
        (1.0 - edges * h.powi(steps) + corner) * (-ln_gamma(f64::from(steps + 1))).exp()
    };
    let matrix: Vec<Vec<f64>> = (0..m)
        .map(|i| (0..m.min(i + 2)).map(|j| entry(i, j)).collect())
        .collect();
    let (mut state, mut log): (Vec<f64>, f64) =
        ((0..m).map(|i| f64::from(i == k - 1)).collect(), 0.0);
    for step in 1..=n {
        state = matrix
            .iter()
            .map(|row| row.iter().zip(&state).map(|(a, b)| a * b).sum())
            .collect();
        let top = state.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        state.iter_mut().for_each(|x| *x /= top);
        log += (top * step as f64 / size).ln();
    }
    Some((1.0 - state[k - 1] * log.exp()).clamp(0.0, 1.0))
}

/// P(Σ Zₖ²/λₖ > x) by Smirnov's formula, where `determinant` is Π(1 - y/λₖ).
fn quadratic_form(x: f64, eigenvalue: fn(f64) -> f64, determinant: fn(f64) -> f64) -> f64 {
    const NODES: u32 = 200;
    let mut total = 0.0;
    for k in 1..=100 {
        let (low, high) = (
            eigenvalue(f64::from(2 * k - 1)),
            eigenvalue(f64::from(2 * k)),
        );
        let at = |node: u32| {
            let (sin, cos) = (PI * (f64::from(node) + 0.5) / f64::from(NODES)).sin_cos();
            let y = 0.5 * (low + high + (high - low) * cos);
            (-0.5 * x * y).exp() / (y * determinant(y).abs().sqrt()) * 0.5 * (high - low) * sin
        };
        let term = (0..NODES).map(at).sum::<f64>() / f64::from(NODES);
        total -= (-1.0_f64).powi(k) * term;
        if term <= 1e-12 * total {
            return total.min(1.0);
        }
    }
    1.0
}

/// P(W² > x) as n grows.
pub fn cramer_von_mises(x: f64) -> f64 {
    quadratic_form(x, |k| (k * PI).powi(2), |y| y.sqrt().sin() / y.sqrt())
}

/// P(A² > x) as n grows.
pub fn anderson_darling(x: f64) -> f64 {
    quadratic_form(
        x,
        |k| k * (k + 1.0),
        |y| (0.5 * PI * (1.0 + 4.0 * y).sqrt()).cos() / (PI * y),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tabulated_critical_values_have_their_levels() {
        for (level, ks, cvm, ad) in [
            (0.1, 1.22385, 0.34730, 1.93296),
            (0.05, 1.35810, 0.46136, 2.49237),
            (0.01, 1.62762, 0.74346, 3.87813),
        ] {
            for p in [kolmogorov(ks), cramer_von_mises(cvm), anderson_darling(ad)] {
                assert!((p / level - 1.0).abs() < 1e-4, "{p} {level}");
            }
        }
        for (n, d) in [(5, 0.56328), (10, 0.40925), (30, 0.24170)] {
            assert!((kolmogorov_exact(n, d).unwrap() - 0.05).abs() < 2e-5);
        }
    }
}
