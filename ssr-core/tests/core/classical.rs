//! The bootstrap, tests of fit, and comparisons of families.

use crate::support::*;
use proptest::prelude::*;
use ssr_core::*;

#[test]
fn the_bootstrap_reaches_the_exact_limits_of_an_exponential_rate() -> Result<()> {
    let fit =
        Exponential.fit(&member("exponential", &[2.0]).simulate(50, &Scheme::type_ii(10), 1)?)?;
    let (refits, rate) = (
        fit.bootstrap(&Bootstrap::new(60_000).seed(1))?,
        fit.parameter("rate")?,
    );
    // The 5% and 95% points of chi-square on 20 degrees of freedom: only 10 of the 50 units may fail.
    let (low, high) = (10.850811 / 20.0, 31.410433 / 20.0);
    for (method, ends) in [
        (BootstrapInterval::Percentile, (1.0 / high, 1.0 / low)),
        (BootstrapInterval::Studentized, (low, high)),
        (BootstrapInterval::Bca, (low, high)),
    ] {
        let bounds = refits.interval_of(&Quantity::parameter("rate"), method, 0.9)?;
        relative(bounds.lower, rate * ends.0, 0.015);
        relative(bounds.upper, rate * ends.1, 0.015);
        near(
            refits.lower_bound_of(&Quantity::parameter("rate"), method, 0.95)?,
            bounds.lower,
            1e-12,
        );
    }
    Ok(())
}

#[test]
fn the_bootstrap_repeats_every_scheme_for_every_family() -> Result<()> {
    for truth in typical() {
        let (values, limits) = (truth.draw(60, 1)?, truth.draw(60, 2)?);
        let ends = || {
            values
                .iter()
                .zip(&limits)
                .map(|(&x, &limit)| (x.min(1.4 * limit), x < 1.4 * limit))
        };
        let part = |failed: bool| {
            ends()
                .filter(|end| end.1 == failed)
                .map(|end| end.0)
                .collect::<Vec<_>>()
        };
        let mut samples = vec![Sample::right_censored(&part(true), &part(false))?];
        samples.extend(
            schemes(&truth)
                .iter()
                .map(|scheme| truth.simulate(60, scheme, 3).unwrap()),
        );
        for sample in samples {
            let Some(fit) = fit_unless_limit(truth.family(), &sample)? else {
                continue;
            };
            let median = Quantity::life(0.5);
            let error = fit
                .bootstrap(&Bootstrap::new(200).seed(1))?
                .standard_error_of(&median)?;
            // A standard deviation from 200 values is good to 5%.
            relative(error, fit.standard_error_of(&median)?, 0.25);
        }
    }
    Ok(())
}

#[test]
fn failed_replicates_are_counted_and_named() -> Result<()> {
    let fit = Exponential.fit(&Sample::counted(&[(0.5, 1)], &[(1.0, 30)])?)?;
    let refits = fit.bootstrap(&Bootstrap::new(4000))?;
    near(
        refits.failures().count() as f64 / 4000.0,
        (-31.0_f64 / 30.5).exp(),
        0.03,
    );
    assert!(refits.warnings()[0].message.contains("no failures"));
    assert_eq!(
        refits.values_of(&Quantity::mean_life())?.len() + refits.failures().count(),
        4000
    );
    refused(
        fit.bootstrap(&Bootstrap::new(usize::MAX)),
        ErrorKind::Limit,
        "at most",
    );
    Ok(())
}

#[test]
fn the_distances_match_their_textbook_sums() -> Result<()> {
    let truth = member("weibull", &[1.5, 2.0]);
    let sample = complete(&member("gamma", &[2.0, 1.0]), 25, 1);
    let u: Vec<f64> = sample
        .rows()
        .iter()
        .map(|row| truth.cdf(row.value))
        .collect();
    let terms = || {
        u.iter()
            .enumerate()
            .map(|(i, &u)| ((i as f64 + 0.5) / 25.0, u))
    };
    let found = truth.goodness_of_fit(&sample);
    near(
        found.kolmogorov_smirnov.statistic,
        0.02 + terms().map(|(p, u)| (p - u).abs()).fold(0.0, f64::max),
        1e-12,
    );
    near(
        found.cramer_von_mises.statistic,
        1.0 / 300.0 + terms().map(|(p, u)| (p - u).powi(2)).sum::<f64>(),
        1e-12,
    );
    let sum: f64 = terms()
        .map(|(p, u)| p * u.ln() + (1.0 - p) * (1.0 - u).ln())
        .sum();
    near(found.anderson_darling.statistic, -25.0 - 2.0 * sum, 1e-10);
    Ok(())
}

#[test]
fn bootstrap_p_values_are_uniform_under_the_null_and_small_otherwise() -> Result<()> {
    let tests = |truth: &Distribution, units, scheme: &Scheme, seed| {
        let fit = Weibull.fit(&truth.simulate(units, scheme, seed)?)?;
        let found = &fit.bootstrap_goodness_of_fit(&Bootstrap::new(99).seed(seed).threads(1))?[0];
        assert_eq!(
            found.anderson_darling.textbook_p.is_some(),
            *scheme == Scheme::complete()
        );
        Ok([
            found.kolmogorov_smirnov,
            found.anderson_darling,
            found.cramer_von_mises,
        ]
        .map(|t| t.bootstrap_p.unwrap()))
    };
    for scheme in [
        Scheme::complete(),
        Scheme::hybrid(22, 1.2),
        Scheme::progressive_even(15),
    ] {
        let all: Vec<[f64; 3]> = (0..500)
            .map(|seed| tests(&member("weibull", &[2.0, 1.0]), 30, &scheme, seed))
            .collect::<Result<_>>()?;
        for (test, level) in (0..3).flat_map(|test| [(test, 0.1_f64), (test, 0.5)]) {
            let share = all.iter().filter(|p| p[test] <= level).count() as f64 / 500.0;
            near(share, level, 3.5 * (level * (1.0 - level) / 500.0).sqrt());
        }
    }
    assert_eq!(
        tests(&member("gied", &[1.0, 1.0]), 300, &Scheme::type_ii(250), 1)?,
        [0.01; 3]
    );
    Ok(())
}

#[test]
fn only_nested_models_get_a_likelihood_ratio_test() -> Result<()> {
    let sample = complete(&member("weibull", &[1.4, 1.0]), 50, 1);
    let (small, large) = (Exponential.fit(&sample)?, Weibull.fit(&sample)?);
    let test = likelihood_ratio_test(&large, &small)?;
    near(
        test.p_value,
        2.0 * member("normal", &[0.0, 1.0]).survival(test.statistic.sqrt()),
        1e-12,
    );
    refused(
        likelihood_ratio_test(&small, &LogNormal.fit(&sample)?),
        ErrorKind::NotApplicable,
        "AIC",
    );
    refused(
        likelihood_ratio_test(&small, &Weibull.fit(&sample.scaled(2.0)?)?),
        ErrorKind::NotApplicable,
        "different data",
    );
    let edge = likelihood_ratio_test(&GeneralizedExponential.fit(&sample)?, &Glfr.fit(&sample)?)?;
    near(
        edge.p_value,
        member("normal", &[0.0, 1.0]).survival(edge.statistic.sqrt()),
        1e-12,
    );
    Ok(())
}

#[test]
fn a_ranking_finds_the_true_family_and_names_those_that_fail() -> Result<()> {
    let ranking = rank_families(&complete(&member("lognormal", &[0.0, 1.2]), 800, 1))?;
    assert_eq!(
        ranking.ranked[0].fit.model().families()[0].name(),
        "lognormal"
    );
    let ranking = rank_families(&Sample::complete(&[10.0, 10.0, 10.0])?)?;
    // Only the three families with one parameter have a maximum.
    assert_eq!(
        (ranking.ranked.len(), ranking.failed.len()),
        (3, families().len() - 3)
    );
    let best = &ranking.ranked[0];
    let odds = ranking
        .ranked
        .iter()
        .map(|other| (0.5 * (best.fit.aic() - other.fit.aic())).exp());
    near(best.weight, 1.0 / odds.sum::<f64>(), 1e-12);
    assert!(ranking.warnings()[0].message.contains("Weibull"));
    Ok(())
}

#[test]
fn the_model_average_weighs_each_estimate() -> Result<()> {
    let (x, y) = (
        member("gamma", &[4.0, 1.0]).simulate(40, &Scheme::type_ii(30), 1)?,
        complete(&member("gamma", &[2.0, 1.0]), 40, 2),
    );
    let all = compare_families(&x, &y)?;
    let parts = all
        .averaged_models
        .iter()
        .map(|r| r.weight * r.fit.estimate(&Quantity::reliability()).unwrap());
    near(all.averaged(0.95)?.estimate, parts.sum(), 1e-12);
    assert!(all.mann_whitney.is_none());
    assert_eq!(
        all.ranking.ranked.len() + all.ranking.failed.len(),
        families().len()
    );
    let model = pair(Gamma, &x, &y);
    let alone = compare_models(std::slice::from_ref(&model))?.averaged(0.95)?;
    near(
        alone.lower,
        model.fit()?.interval(Interval::Logit, 0.95)?.lower,
        1e-8,
    );
    Ok(())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn mann_whitney_counts_pairs(x in prop::collection::vec(1..8_u8, 2..20), y in prop::collection::vec(1..8_u8, 2..20)) {
        let sample = |values: &[u8]| Sample::complete(&values.iter().map(|&x| f64::from(x)).collect::<Vec<_>>());
        let found = mann_whitney(&sample(&x)?, &sample(&y)?)?;
        let beats = |a: u8, others: &[u8]| others.iter().map(|&b| f64::from(a > b) + 0.5 * f64::from(a == b)).sum::<f64>() / others.len() as f64;
        let (strengths, stresses) = (mean_with_error(x.iter().map(|&a| beats(a, &y))), mean_with_error(y.iter().map(|&b| beats(b, &x))));
        near(found.reliability, strengths.0, 1e-12);
        near(found.variance, strengths.1.powi(2) + stresses.1.powi(2), 1e-12);
        near(found.roc.windows(2).map(|p| 0.5 * (p[1].0 - p[0].0) * (p[0].1 + p[1].1)).sum(), strengths.0, 1e-12);
    }
}
