//! One step of the iterative convex minorant algorithm (Groeneboom and Wellner 1992), for Turnbull's estimate.
//!
//! Let Λⱼ be the cumulative hazard before cell j, and aⱼ the number of units that are known to survive that cell. With a
//! row of c failures somewhere in the cells from s up to e, the log-likelihood is
//!
//! ℓ = Σ c ln(1 - exp(Λₛ - Λₑ)) - Σ aⱼ(Λⱼ₊₁ - Λⱼ),
//!
//! which is concave in Λ. The step is Newton's with a diagonal Hessian, made monotone by isotonic regression.

use std::ops::Range;

/// The curvature given to a Λⱼ in which ℓ is linear, so that its step is long but finite.
const LEAST_CURVATURE: f64 = 1e-9;
const MOST_HALVINGS: usize = 20;

pub(super) struct Icm {
    /// aⱼ, up to the first cell that no unit is known to survive. The hazard there is infinite.
    survivors: Vec<f64>,
    /// The rows that end before that cell. The others are sure to fail within their cells, and add nothing to ℓ.
    failures: Vec<(Range<usize>, f64)>,
}

impl Icm {
    /// `leaving` has the censored units that leave just before each cell, less the units that enter there.
    pub fn new(failures: &[(Range<usize>, f64)], leaving: &[f64]) -> Self {
        let mut last_seen = leaving.to_vec();
        for (cells, count) in failures {
            last_seen[cells.start] += count;
        }
        let mut survivors = vec![0.0; leaving.len() - 1];
        let mut later = 0.0;
        for j in (0..survivors.len()).rev() {
            later += last_seen[j + 1];
            survivors[j] = later;
        }
        survivors.truncate(
            survivors
                .iter()
                .position(|&count| count <= 0.0)
                .unwrap_or(usize::MAX),
        );
        let mut failures = failures.to_vec();
        failures.retain(|(cells, _)| !cells.is_empty() && cells.end <= survivors.len());
        // If no row spans two cells, one EM step gives the product-limit estimate.
        if failures.iter().all(|(cells, _)| cells.len() == 1) {
            survivors.clear();
        }
        Self {
            survivors,
            failures,
        }
    }

    /// Raises the likelihood of the cells' discrete hazards, if it can.
    pub fn improve(&self, hazards: &mut [f64]) {
        let hazards = &mut hazards[..self.survivors.len()];
        let mut cumulative = vec![0.0];
        for (j, hazard) in hazards.iter().enumerate() {
            cumulative.push(cumulative[j] - (-hazard).ln_1p());
        }
        let Some(better) = (!hazards.is_empty())
            .then(|| self.step_from(&cumulative))
            .flatten()
        else {
            return;
        };
        for (hazard, pair) in hazards.iter_mut().zip(better.windows(2)) {
            *hazard = -(pair[0] - pair[1]).min(0.0).exp_m1();
        }
    }

    fn step_from(&self, cumulative: &[f64]) -> Option<Vec<f64>> {
        let (slopes, curvatures) = self.derivatives(cumulative)?;
        let newton = (1..cumulative.len())
            .map(|j| (cumulative[j] + slopes[j] / curvatures[j], curvatures[j]));
        let goal = std::iter::once(0.0).chain(isotonic(newton).map(|value| value.max(0.0)));
        let direction: Vec<f64> = goal
            .zip(cumulative)
            .map(|(goal, here)| goal - here)
            .collect();
        let moved = |share: f64| -> Vec<f64> {
            cumulative
                .iter()
                .zip(&direction)
                .map(|(here, step)| here + share * step)
                .collect()
        };
        let along = |slopes: &[f64]| {
            slopes
                .iter()
                .zip(&direction)
                .map(|(slope, step)| slope * step)
                .sum::<f64>()
        };

        // The step is judged by its slopes, which keep their digits long after ℓ has stopped changing.
        let first_slope = Some(along(&slopes)).filter(|&slope| slope > 0.0)?;
        let mut share = 1.0;
        for _ in 0..MOST_HALVINGS {
            let there = moved(share);
            let slope = self.derivatives(&there).map(|(slopes, _)| along(&slopes));
            if slope.is_some_and(|slope| slope > -0.5 * first_slope) {
                return Some(there);
            }
            share *= 0.5;
        }
        None
    }

    /// The first derivatives of ℓ, and minus its second ones in each Λⱼ alone. `None` if some row is impossible.
    fn derivatives(&self, cumulative: &[f64]) -> Option<(Vec<f64>, Vec<f64>)> {
        let mut slopes = vec![0.0; cumulative.len()];
        let mut curvatures = vec![LEAST_CURVATURE; cumulative.len()];
        for (j, survivors) in self.survivors.iter().enumerate() {
            slopes[j] += survivors;
            slopes[j + 1] -= survivors;
        }
        for (cells, count) in &self.failures {
            let hazard = Some(cumulative[cells.end] - cumulative[cells.start])
                .filter(|&hazard| hazard > 0.0)?;
            let odds = 1.0 / hazard.exp_m1();
            slopes[cells.end] += count * odds;
            slopes[cells.start] -= count * odds;
            for end in [cells.start, cells.end] {
                curvatures[end] += count * odds * (1.0 + odds);
            }
        }
        Some((slopes, curvatures))
    }
}

/// The rising sequence that is closest to these values in least squares with these weights, by pooling adjacent violators.
fn isotonic(values: impl Iterator<Item = (f64, f64)>) -> impl Iterator<Item = f64> {
    struct Pool {
        mean: f64,
        weight: f64,
        length: usize,
    }
    let mut pools: Vec<Pool> = Vec::new();
    for (mean, weight) in values {
        let mut pool = Pool {
            mean,
            weight,
            length: 1,
        };
        while let Some(higher) = pools.pop_if(|last| last.mean >= pool.mean) {
            let weight = pool.weight + higher.weight;
            pool = Pool {
                mean: (pool.mean * pool.weight + higher.mean * higher.weight) / weight,
                weight,
                length: pool.length + higher.length,
            };
        }
        pools.push(pool);
    }
    pools
        .into_iter()
        .flat_map(|pool| std::iter::repeat_n(pool.mean, pool.length))
}
