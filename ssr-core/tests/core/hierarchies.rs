//! Partial pooling: calibration, and mixing where samplers usually fail.

use crate::support::*;
use ssr_core::*;

fn poisson(random: &mut Random, mean: f64) -> usize {
    let mut time = 0.0;
    let arrivals = std::iter::repeat_with(|| {
        time += random.exponential();
        time
    });
    arrivals.take_while(|&time| time < mean).count()
}

/// Weibull batches of five, stopped at 2, with the log of each one's factor on the scale.
fn batches(
    count: usize,
    [shape, scale, spread]: [f64; 3],
    seed: u64,
) -> Result<(Vec<Sample>, Vec<f64>)> {
    let mut random = Random::new(seed + 10_000);
    let scales: Vec<f64> = (0..count)
        .map(|_| scale * (spread * random.normal()).exp())
        .collect();
    let test = |(i, &scale): (usize, &f64)| {
        member("weibull", &[shape, scale]).simulate(5, &Scheme::type_i(2.0), 100 * seed + i as u64)
    };
    Ok((
        scales.iter().enumerate().map(test).collect::<Result<_>>()?,
        scales,
    ))
}

#[test]
fn the_sampler_for_rates_is_calibrated() -> Result<()> {
    let mut ranks = Ranks::default();
    for seed in 0..REPEATS {
        let mut random = Random::new(seed);
        let (shape, rate) = (random.gamma(4.0, 2.0)?, random.gamma(4.0, 2.0)?);
        let rates: Vec<f64> = (0..6)
            .map(|_| random.gamma(shape, rate))
            .collect::<Result<_>>()?;
        let rows: Vec<_> = (0..5)
            .map(|i| (i.to_string(), poisson(&mut random, 3.0 * rates[i]), 3.0))
            .collect();
        let pooled =
            PooledRates::new(&rows).posterior(&Priors::gamma(4.0, 2.0), &Ranks::settings(seed))?;
        ranks.add(&[
            (pooled.parameter("shape")?, shape),
            (pooled.parameter("rate")?, rate),
            (pooled.group("0")?, rates[0]),
            (pooled.new_group(), rates[5]),
        ]);
    }
    assert!(ranks.statistic() < CRITICAL, "{}", ranks.statistic());
    Ok(())
}

#[test]
fn the_sampler_for_batches_is_calibrated() -> Result<()> {
    let priors = Priors::gamma(8.0, 5.0).set("spread", Prior::gamma(1.0, 3.0));
    let mut ranks = Ranks::default();
    for seed in 0..REPEATS {
        let mut random = Random::new(seed);
        let [shape, scale, spread] = [
            random.gamma(8.0, 5.0)?,
            random.gamma(8.0, 5.0)?,
            random.gamma(1.0, 3.0)?,
        ];
        let (samples, scales) = batches(6, [shape, scale, spread], seed)?;
        let pooled =
            PooledLives::new(Weibull, &samples).posterior(&priors, &Ranks::settings(seed))?;
        ranks.add(&[
            (pooled.parameter("shape")?, shape),
            (pooled.parameter("scale")?, scale),
            (pooled.parameter("spread")?, spread),
            (pooled.group("batch 1")?, scales[0]),
        ]);
    }
    assert!(ranks.statistic() < CRITICAL, "{}", ranks.statistic());
    Ok(())
}

#[test]
fn fifty_groups_mix_whatever_their_spread() -> Result<()> {
    for spread in [0.0, 0.05, 0.3, 1.0] {
        let (samples, _) = batches(50, [3.0, 1.0, spread], 1)?;
        let lives = PooledLives::new(Weibull, &samples).posterior(&Priors::new(), &Mcmc::new())?;
        assert_eq!(lives.warnings(), [], "{spread}");
        near(
            lives.parameter("spread")?.median(),
            spread,
            0.06 + 0.25 * spread,
        );
        let mut random = Random::new(1);
        let row = |i: usize| {
            let mean = 8.0 * (spread * random.normal()).exp();
            (i.to_string(), poisson(&mut random, mean), 1.0)
        };
        let rates = PooledRates::new(&(0..50).map(row).collect::<Vec<_>>());
        assert_eq!(
            rates.posterior(&Priors::new(), &Mcmc::new())?.warnings(),
            [],
            "{spread}"
        );
    }
    Ok(())
}

#[test]
fn threads_change_nothing_and_bad_groups_are_refused() -> Result<()> {
    let (samples, _) = batches(4, [3.0, 1.0, 0.3], 1)?;
    let on = |threads| {
        PooledLives::new(Weibull, &samples)
            .posterior(&Priors::new(), &Mcmc::new().draws(100).threads(threads))
    };
    assert!(on(1)? == on(3)?);
    let sample = |model: PooledLives| model.posterior(&Priors::new(), &Mcmc::new());
    refused(
        sample(PooledLives::new(Weibull, &samples[..1])),
        ErrorKind::InvalidInput,
        "at least 2",
    );
    refused(
        sample(PooledLives::new(Lindley, &samples)),
        ErrorKind::NotApplicable,
        "no plain scale",
    );
    Ok(())
}
