//! Inputs on which a bound could promise too much: few failures, thresholds, and the wrong family.

use crate::support::*;
use ssr_core::*;

fn survivors(units: usize) -> Result<Sample> {
    Sample::counted(&[], &[(1000.0, units)])
}

fn settings() -> Mcmc {
    Mcmc::new().draws(10_000)
}

/// Ten units that all pass show 0.741, and five 0.549, whatever else is stated.
#[test]
fn no_default_prior_creates_reliability() -> Result<()> {
    let survival = Quantity::survival(1000.0);
    let shows = |posterior: &Posterior, quantity: &Quantity, units: usize| {
        assert!(warns(&posterior.warnings(), WarningKind::PriorMatters));
        let (bound, classical) = (
            posterior.draws_of(quantity)?.lower_bound(0.95)?,
            success_run(units, 0.95)?.lower,
        );
        assert!(
            (classical - 0.12..classical + 0.025).contains(&bound),
            "{}: {bound}",
            posterior.model()
        );
        Ok::<_, Error>(())
    };
    for family in [
        AnyFamily::from(Weibull),
        Gamma.into(),
        LogLogistic.into(),
        Gied.into(),
    ] {
        for prior in [Prior::gamma(400.0, 200.0), Prior::uniform(8.0, 12.0)] {
            let posterior = OneSample::new(&family, &survivors(10)?)
                .posterior(&Priors::new().set("shape", prior), &settings())?;
            shows(&posterior, &survival, 10)?;
        }
    }

    let failed = sample![410, 520, 640, 700, 790, 850, 930, 980]?;
    let makers = Specimens::from_samples("maker", &[("A", &failed), ("B", &survivors(5)?)])?;
    let by_maker = Regression::new(Weibull, &makers)
        .category("maker")
        .posterior(&Priors::new(), &settings())?;
    shows(&by_maker, &survival.at(&[("maker", "B")]), 5)?;
    let loads = Specimens::from_samples("load", &[(20, &failed), (10, &survivors(5)?)])?;
    let by_load = Regression::new(LogNormal, &loads)
        .log("load")
        .posterior(&Priors::new(), &settings())?;
    shows(&by_load, &survival.at(&[("load", 10)]), 5)?;
    let trials = Outcomes::pass_fail(&[(12, 8), (10, 0)])?.covariate("maker", &["A", "B"])?;
    let logistic = Regression::logistic(&trials)
        .category("maker")
        .posterior(&Priors::new(), &settings())?;
    shows(
        &logistic,
        &Quantity::reliability().at(&[("maker", "B")]),
        10,
    )?;

    let batches = PooledLives::new(Weibull, &[survivors(5)?, survivors(5)?])
        .posterior(&Priors::new(), &settings())?;
    assert!(
        batches
            .posterior()?
            .draws_of(&survival)?
            .lower_bound(0.95)?
            < 0.75
    );
    assert!(batches.predict()?.survival(1000.0) < 10.0 / 11.0);
    // With no failure in 3,000 hours, complete pooling bounds the rate by -ln(0.05)/3000.
    let rates = PooledRates::new(&[("A", 0, 1000.0), ("B", 0, 1000.0), ("C", 0, 1000.0)])
        .posterior(&Priors::new(), &settings())?;
    assert!(warns(&rates.warnings(), WarningKind::PriorMatters));
    for rate in [rates.group("A")?, rates.new_group()] {
        assert!(rate.quantile(0.95)? > 0.998e-3, "{}", rate.quantile(0.95)?);
    }
    Ok(())
}

#[test]
fn a_level_that_other_levels_pin_gets_no_failure() -> Result<()> {
    let levels = [
        (10, &survivors(5)?),
        (20, &sample![500, 700, 900]?),
        (40, &sample![90, 140, 160]?),
    ];
    let model = Regression::new(Weibull, &Specimens::from_samples("load", &levels)?).log("load");
    assert!(
        !model
            .posterior(&Priors::new(), &Mcmc::new())?
            .has_adjusted_priors()
    );
    Ok(())
}

#[test]
fn a_threshold_leads_with_the_posterior_and_not_the_logit() -> Result<()> {
    let x = sample![
        1.54, 1.62, 1.74, 1.78, 1.82, 1.84, 1.85, 1.91, 1.94, 1.96, 2.06, 2.12, 2.15, 2.2, 2.21,
        2.22, 2.3, 2.38, 2.58, 2.74
    ]?;
    let fit = StressStrength::new()
        .strength(Weibull.shifted(), &x)
        .known_stress(&member("normal", &[1.0, 0.1]))
        .fit()?;
    assert_eq!(fit.headline(), Some(Headline::DefaultPosterior));
    // The profile likelihood gives 1.1e-3, and the logit 4e-6.
    assert!(
        fit.design_bound(&Quantity::failure_probability(), 0.95)?
            .upper
            > 1.1e-3
    );

    let y = sample![
        0.897, 0.904, 0.919, 0.927, 0.935, 1.125, 1.196, 1.264, 1.34, 1.416
    ]?;
    assert!(
        !StressStrength::new()
            .strength(Weibull, &x)
            .stress(Gev, &y)
            .fit()?
            .is_quick_to_calibrate()
    );
    Ok(())
}

/// SciPy, following the interior maximum, gives 0.794.
#[test]
fn a_profile_stays_on_its_branch_in_any_unit() -> Result<()> {
    let x = sample![
        2.31, 2.55, 2.78, 2.9, 3.05, 3.12, 3.27, 3.4, 3.61, 3.75, 4.02, 4.4
    ]?;
    let y = sample![1.02, 1.35, 1.48, 1.66, 1.8, 1.95, 2.1, 2.4, 2.62, 3.0]?;
    for unit in [1.0, 1e-3, 145.0] {
        let fit = pair(Gamma.shifted(), &x.scaled(unit)?, &y.scaled(unit)?).fit()?;
        near(fit.lower_bound(Interval::Profile, 0.95)?, 0.794, 1e-3);
    }
    Ok(())
}

/// Wherever a threshold has a fit, the likelihood must be lower with that threshold far away.
#[test]
fn a_likelihood_that_only_rises_to_a_limit_has_no_maximum() -> Result<()> {
    let stalled = sample![
        399.6, 430.9, 334.2, 359.9, 390.5, 400.0, 432.0, 381.9, 433.2, 397.1, 296.0, 359.5
    ]?;
    refused(
        Weibull.shifted().fit(&stalled),
        ErrorKind::NoMaximum,
        "falls without end",
    );
    let mut fitted = 0;
    for family in [Weibull.shifted(), LogNormal.shifted(), Gamma.shifted()] {
        for seed in 0..45 {
            let x = complete(&member("weibull", &[12.0, 400.0]), 12, seed);
            let Ok(fit) = family.fit(&x) else { continue };
            let further = x.range().0 - 5.0 * (x.range().0 - fit.parameter("threshold")?);
            assert!(
                OneSample::new(&family, &x)
                    .fix("threshold", further)
                    .fit()?
                    .log_likelihood()
                    < fit.log_likelihood()
            );
            fitted += 1;
        }
    }
    assert!(fitted > 30);
    Ok(())
}

#[test]
fn the_check_of_the_family_is_seldom_wrong_and_has_power() -> Result<()> {
    let truth = member("weibull", &[8.0, 2.0]);
    let alarms = |family: &AnyFamily, units: usize, scheme: &Scheme, tests: u64| {
        let is_rejected = |seed| {
            Ok::<_, Error>(warns(
                family
                    .fit(&truth.simulate(units, scheme, seed)?)?
                    .warnings(),
                WarningKind::WrongFamily,
            ))
        };
        Ok::<_, Error>(
            (0..tests)
                .map(is_rejected)
                .collect::<Result<Vec<bool>>>()?
                .iter()
                .filter(|&&alarm| alarm)
                .count() as f64
                / tests as f64,
        )
    };
    for scheme in [
        Scheme::complete(),
        Scheme::type_i(1.9),
        Scheme::periodic(0.2, 12),
    ] {
        assert!(
            alarms(&Weibull.into(), 40, &scheme, 400)? <= 0.05,
            "{scheme}"
        );
    }
    assert!(alarms(&LogNormal.into(), 150, &Scheme::complete(), 40)? >= 0.75);
    assert_eq!(
        alarms(&LogNormal.into(), 30_000, &Scheme::complete(), 1)?,
        1.0
    );
    assert_eq!(
        alarms(&Weibull.into(), 30_000, &Scheme::complete(), 3)?,
        0.0
    );
    Ok(())
}

#[test]
fn the_averaged_bound_lies_among_those_of_the_families() -> Result<()> {
    let x = complete(&member("weibull", &[8.0, 2.0]), 30, 1);
    let found = StressStrength::new()
        .strength(LogNormal, &x)
        .fixed_stress(0.85)
        .fit()?
        .family_sensitivity()?;
    let own = |name: &str| {
        found
            .families
            .iter()
            .find(|own| own.fit.distribution().family().name() == name)
            .map(|own| own.bound.upper)
    };
    let weibull = StressStrength::new()
        .strength(Weibull, &x)
        .fixed_stress(0.85)
        .fit()?;
    relative(
        own("weibull").unwrap(),
        1.0 - weibull.lower_bound(Interval::Calibrated, 0.95)?,
        1e-6,
    );
    let bounds = found.families.iter().map(|own| own.bound.upper);
    assert!(
        bounds.clone().any(|bound| bound < found.averaged.upper)
            && bounds.clone().any(|bound| bound > found.averaged.upper)
    );
    assert!(own("exponential").is_none());
    Ok(())
}
