//! Batches whose scales differ by a lognormal effect. The target is the B10 life of a unit from a new batch.

use super::Experiment;
use super::one_sample::member;
use ssr_notebook::prelude::*;

/// The standard deviation of the log life within a lognormal batch. A Weibull of shape 4 has much the same.
const WITHIN: f64 = 0.3;

/// The value below which a tenth of all units fail, over all batches. It is found by the midpoint rule and bisection,
/// and so without the library's own integral.
fn b10_of_new_batch(in_median_batch: &Distribution, between: f64) -> f64 {
    const STEP: f64 = 0.02;
    let share_below = |life: f64| {
        let scores = (-400..400).map(|step| (f64::from(step) + 0.5) * STEP);
        let weight = |z: f64| STEP * (-0.5 * z * z).exp() / std::f64::consts::TAU.sqrt();
        scores
            .map(|z| weight(z) * in_median_batch.cdf(life / (between * z).exp()))
            .sum::<f64>()
    };
    let (mut low, mut high) = (1e-3, 10.0);
    for _ in 0..50 {
        let middle = 0.5 * (low + high);
        if share_below(middle) < 0.1 {
            low = middle
        } else {
            high = middle
        }
    }
    low
}

pub fn experiments() -> Result<Vec<Experiment>> {
    let lognormal = member(LogNormal, &[0.0, WITHIN])?;
    let weibull = member(Weibull, &[4.0, 1.0])?;
    let designs = [
        ("batches: 4 lognormal, no spread", &lognormal, 4, 5, 0.0),
        ("batches: 4 lognormal, spread 0.15", &lognormal, 4, 5, 0.15),
        ("batches: 4 lognormal, spread 0.3", &lognormal, 4, 5, 0.3),
        ("batches: 4 lognormal, spread 0.6", &lognormal, 4, 5, 0.6),
        ("batches: 4 lognormal, spread 1.2", &lognormal, 4, 5, 1.2),
        ("batches: 3 lognormal, spread 0.3", &lognormal, 3, 6, 0.3),
        ("batches: 10 lognormal, spread 0.3", &lognormal, 10, 3, 0.3),
        ("batches: 4 Weibull, spread 0.3", &weibull, 4, 5, 0.3),
    ];
    let experiment =
        |(design, life, batches, size, between): (&'static str, &Distribution, u64, usize, f64)| {
            let life = life.clone();
            Experiment {
                design,
                units: batches as usize * size,
                target: Quantity::b10().to_string(),
                quantity: Quantity::b10(),
                truth: b10_of_new_batch(&life, between),
                is_averaged: false,
                simulate: Box::new(move |replicate| {
                    let mut effects = Random::new(u64::MAX - replicate);
                    let batch = |number: u64| {
                        let sample =
                            life.simulate(size, &Scheme::complete(), replicate * batches + number)?;
                        sample.scaled((between * effects.normal()).exp())
                    };
                    let samples = (0..batches).map(batch).collect::<Result<Vec<Sample>>>()?;
                    PooledLives::new(life.family(), &samples).model()
                }),
            }
        };
    Ok(designs.into_iter().map(experiment).collect())
}
