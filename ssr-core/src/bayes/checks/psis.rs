//! Pareto-smoothed importance sampling (Vehtari, Simpson, Gelman, Yao and Gabry 2024).

use crate::numeric::stats::{mean, normalised_weights};

/// The shape and scale of a generalized Pareto fit to sorted excesses (Zhang and Stephens 2009).
fn pareto_fit(excesses: &[f64]) -> (f64, f64) {
    let n = excesses.len() as f64;
    let (nodes, quartile) = (
        30 + n.sqrt() as usize,
        excesses[(n / 4.0 + 0.5) as usize - 1],
    );
    let candidate = |j: usize| {
        1.0 / excesses[excesses.len() - 1]
            + (1.0 - (nodes as f64 / (j as f64 + 0.5)).sqrt()) / (3.0 * quartile)
    };
    let shape_at = |b: f64| {
        mean(
            &excesses
                .iter()
                .map(|x| (-b * x).ln_1p())
                .collect::<Vec<_>>(),
        )
    };
    let profile = |b: f64| {
        let shape = shape_at(b);
        n * ((-b / shape).ln() - shape - 1.0)
    };
    let weights = normalised_weights(
        &(0..nodes)
            .map(|j| profile(candidate(j)))
            .collect::<Vec<_>>(),
    );
    let b: f64 = weights
        .iter()
        .enumerate()
        .map(|(j, weight)| weight * candidate(j))
        .sum();
    let shape = shape_at(b);
    // Ten imagined values of shape ½ steady the estimate.
    ((n * shape + 5.0) / (n + 10.0), -shape / b)
}

/// Replaces the largest log ratios by quantiles of a Pareto fit, and gives its shape k if there is one.
pub(crate) fn smooth(logs: &mut [f64]) -> Option<f64> {
    let count = logs.len();
    let top = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    logs.iter_mut().for_each(|log| *log -= top);
    let length = (0.2 * count as f64).min(3.0 * (count as f64).sqrt()).ceil() as usize;
    let mut order: Vec<usize> = (0..count).collect();
    let (_, &mut edge, tail) =
        order.select_nth_unstable_by(count - length - 1, |&a, &b| logs[a].total_cmp(&logs[b]));
    let cut = logs[edge].max(f64::MIN_POSITIVE.ln());
    tail.sort_unstable_by(|&a, &b| logs[a].total_cmp(&logs[b]));
    let tail = &tail[tail.partition_point(|&i| logs[i] <= cut)..];
    if tail.len() < 5 {
        return None;
    }
    let (shape, scale) = pareto_fit(
        &tail
            .iter()
            .map(|&i| logs[i].exp() - cut.exp())
            .collect::<Vec<_>>(),
    );
    if !(shape.is_finite() && scale > 0.0) {
        return None;
    }
    for (rank, &i) in tail.iter().enumerate() {
        let p = (rank as f64 + 0.5) / tail.len() as f64;
        logs[i] = (scale * (-shape * (-p).ln_1p()).exp_m1() / shape + cut.exp())
            .ln()
            .min(0.0);
    }
    Some(shape)
}
