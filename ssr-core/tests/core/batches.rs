//! Random batch effects, with and without covariates.

use crate::support::*;
use ssr_core::*;

const LIVES: [[f64; 4]; 4] = [
    [11.0, 10.5, 9.0, 8.0],
    [18.0, 14.0, 17.0, 13.0],
    [15.0, 11.0, 12.0, 9.0],
    [9.0, 7.0, 6.0, 8.0],
];
const STRESSES: [f64; 4] = [1.0, 2.0, 4.0, 8.0];

fn spools(lives: &[[f64; 4]]) -> Result<Specimens> {
    let records: Vec<Record> = lives.concat().into_iter().map(Record::exact).collect();
    let numbers: Vec<i32> = (0..records.len() as i32).map(|row| row / 4).collect();
    Specimens::new(&records)?
        .covariate("spool", &numbers)?
        .covariate("stress", &STRESSES.repeat(lives.len()))
}

/// A balanced lognormal design is the linear mixed model, whose estimates come from sums of squares.
#[test]
fn balanced_lognormal_batches_have_the_estimates_of_the_analysis_of_variance() -> Result<()> {
    let logs = LIVES.map(|batch| batch.map(f64::ln));
    let means = logs.map(|batch| batch.iter().sum::<f64>() / 4.0);
    let grand = means.iter().sum::<f64>() / 4.0;
    let z = STRESSES.map(|stress| (stress / 8_f64.sqrt()).ln());
    let total =
        |f: &dyn Fn(usize, usize) -> f64| (0..16).map(|row| f(row / 4, row % 4)).sum::<f64>();
    let slope = total(&|j, i| logs[j][i] * z[i]) / total(&|_, i| z[i] * z[i]);
    let within = total(&|j, i| (logs[j][i] - means[j] - slope * z[i]).powi(2)) / 12.0;
    let between = total(&|j, _| (means[j] - grand).powi(2)) / 4.0;
    let variance = (between - within) / 4.0;

    let fit = Regression::new(LogNormal, &spools(&LIVES)?)
        .log("stress")
        .batches("spool")
        .fit()?;
    near(fit.parameter("log:stress")?, slope, 1e-6);
    near(fit.parameter("sigma")?, within.sqrt(), 1e-6);
    near(fit.parameter("spread")?, variance.sqrt(), 1e-6);
    let normal = -8.0 * (std::f64::consts::TAU.ln() + 1.0) - 6.0 * within.ln() - 2.0 * between.ln();
    near(fit.log_likelihood(), normal - 16.0 * grand, 1e-8);

    // A new batch is lognormal with both variances. A tested one moves by its best linear predictor.
    let new_batch = member(
        "lognormal",
        &[grand + slope * z[0], (within + variance).sqrt()],
    );
    let there = fit.at(&[("stress", 1)])?;
    relative(
        there.estimate(&Quantity::life(0.001))?,
        new_batch.quantile(0.001)?,
        1e-5,
    );
    let load = member("lognormal", &[1.5, 0.2]);
    let risk = Interference::new(&new_batch, &load)?.failure_probability();
    relative(
        there
            .under(&load)?
            .estimate(&Quantity::failure_probability())?,
        risk,
        1e-4,
    );
    let predictor = (1.0 - within / between) * (means[1] - grand);
    near(fit.batch_effects()[1].1, predictor, 1e-5);
    let tested = fit.at(&[("stress", 1), ("spool", 1)])?;
    let median = tested.interval_of(&Quantity::life(0.5), Interval::Profile, 0.95)?;
    relative(
        median.estimate,
        (grand + slope * z[0] + predictor).exp(),
        1e-5,
    );
    assert!(
        median.width()
            < there
                .interval_of(&Quantity::life(0.5), Interval::Profile, 0.95)?
                .width()
    );
    refused(
        fit.at(&[("stress", 1), ("spool", 9)]),
        ErrorKind::InvalidInput,
        "for a new one",
    );
    Ok(())
}

#[test]
fn every_scale_family_has_the_marginal_likelihood_of_plain_quadrature() -> Result<()> {
    for truth in typical()
        .into_iter()
        .filter(|d| !d.family().name().contains("lindley"))
    {
        println!("{truth}");
        let test = |(factor, seed): (f64, u64)| {
            truth
                .simulate(25, &Scheme::type_ii(22), seed)?
                .scaled(factor)
        };
        let batches: Vec<Sample> = [0.7, 1.0, 1.6, 2.0]
            .into_iter()
            .zip(1..)
            .map(test)
            .collect::<Result<_>>()?;
        let pooled = PooledLives::new(truth.family(), &batches);
        let fit = pooled.fit()?;
        let spread = fit.parameter("spread")?;
        let values = fit.parameters();
        let median_batch = member(
            truth.family().name(),
            &values.iter().map(|own| own.1).collect::<Vec<_>>(),
        );
        let mut expected = 0.0;
        for batch in &batches {
            let mut integral = 0.0;
            for z in (-500..=500).map(|i| 0.01 * f64::from(i)) {
                let log = median_batch.log_likelihood(&batch.scaled((-spread * z).exp())?)
                    - 22.0 * spread * z;
                integral += (log - 0.5 * z * z).exp() * 0.01 / std::f64::consts::TAU.sqrt();
            }
            expected += integral.ln();
        }
        near(fit.log_likelihood(), expected, 1e-4);
        let posterior = pooled.posterior(&Priors::new(), &Mcmc::new().chains(1).draws(500))?;
        assert!(posterior.parameter("spread")?.hpd(0.99)?.contains(spread));
    }
    Ok(())
}

#[test]
fn batches_that_are_alike_have_a_flagged_spread_of_zero() -> Result<()> {
    let alike = Regression::new(Weibull, &spools(&[LIVES[1]; 3])?).log("stress");
    let fit = alike.batches("spool").fit()?;
    assert_eq!(fit.parameter("spread")?, 0.0);
    assert!(warns(fit.warnings(), WarningKind::Boundary));
    near(fit.log_likelihood(), alike.fit()?.log_likelihood(), 1e-8);
    let spread = fit.parameter_interval("spread", Interval::Profile, 0.95)?;
    assert!(spread.lower == 0.0 && spread.upper > 0.0);
    assert!(likelihood_ratio_test(&alike.fit()?, &fit)?.p_value >= 0.5);
    Ok(())
}

#[test]
fn the_sampler_for_batches_with_a_covariate_is_calibrated() -> Result<()> {
    let priors = Priors::gamma(8.0, 5.0)
        .set("spread", Prior::gamma(1.0, 3.0))
        .set("log:stress", Prior::normal(0.0, 1.0))
        .set("mu", Prior::normal(0.0, 1.0));
    let model = Regression::new(LogNormal, &spools(&LIVES)?)
        .log("stress")
        .batches("spool")
        .model()?;
    let mut ranks = Ranks::default();
    for seed in 0..REPEATS {
        let mut random = Random::new(seed);
        let truth = [
            ("mu", random.normal()),
            ("sigma", random.gamma(8.0, 5.0)?),
            ("log:stress", random.normal()),
            ("spread", random.gamma(1.0, 3.0)?),
        ];
        let posterior = model
            .simulate(&truth, seed)?
            .posterior(&priors, &Ranks::settings(seed))?;
        ranks.add(
            &posterior
                .parameters()
                .into_iter()
                .zip(truth.map(|own| own.1))
                .collect::<Vec<_>>(),
        );
    }
    assert!(ranks.statistic() < CRITICAL, "{}", ranks.statistic());
    Ok(())
}

/// With both standard deviations known, the batch means are normal, and so is every posterior.
#[test]
fn the_evidence_and_a_tested_batch_match_the_normal_model() -> Result<()> {
    let model = Regression::new(LogNormal, &spools(&LIVES)?)
        .batches("spool")
        .fix("sigma", 0.2)
        .fix("spread", 0.3);
    let posterior = model.posterior(
        &Priors::new().set("mu", Prior::normal(2.0, 1.0)),
        &Mcmc::new(),
    )?;
    let logs = LIVES.map(|batch| batch.map(f64::ln));
    let means = logs.map(|batch| batch.iter().sum::<f64>() / 4.0);
    let grand = means.iter().sum::<f64>() / 4.0;
    let within: f64 = (0..16)
        .map(|row| (logs[row / 4][row % 4] - means[row / 4]).powi(2))
        .sum();
    let between: f64 = means.iter().map(|mean| 4.0 * (mean - grand).powi(2)).sum();
    // The covariance has the eigenvalues 0.04 (12 times), 0.04 + 4 × 0.09 (3 times), and that + 16.
    let parts = [
        (12.0, 0.04, within),
        (3.0, 0.4, between),
        (1.0, 16.4, 16.0 * (grand - 2.0).powi(2)),
    ];
    let normal: f64 = parts
        .iter()
        .map(|(count, value, squares)| {
            -0.5 * (count * (std::f64::consts::TAU * value).ln() + squares / value)
        })
        .sum();
    let evidence = posterior.batches()?.evidence()?;
    near(
        evidence.log_marginal_likelihood,
        normal - 16.0 * grand,
        4.0 * evidence.error,
    );

    let mu = (2.0 + 40.0 * grand) / 41.0;
    let log_median = posterior
        .draws_of(&Quantity::life(0.5).at(&[("spool", 1)]))?
        .map("log", f64::ln)?;
    near(log_median.mean(), 0.1 * mu + 0.9 * means[1], 0.005);
    near(log_median.sd(), (0.009_f64 + 0.01 / 41.0).sqrt(), 0.004);
    Ok(())
}
