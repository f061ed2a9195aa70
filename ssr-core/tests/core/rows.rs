//! Intervals, truncation, signed values, thresholds and known distributions.

use crate::support::*;
use proptest::prelude::*;
use ssr_core::*;

/// Rows of every kind from one distribution.
fn mixed(truth: &Distribution, seed: u64) -> Result<Sample> {
    let entry = truth.quantile(0.05)?;
    let width = 0.3 * (truth.quantile(0.75)? - truth.quantile(0.25)?);
    let [limit, end] = [truth.quantile(0.1)?, truth.quantile(0.93)?];
    let row = |(i, x): (usize, f64)| match i % 3 {
        _ if x < limit => Record::left_censored(limit),
        _ if x > end => Record::right_censored(end),
        0 => Record::exact(x),
        1 => Record::exact(x).entered_at(entry),
        _ => Record::between((x - 0.5 * width).max(entry), x + 0.5 * width),
    };
    Sample::from_records(
        &truth
            .draw(150, seed)?
            .into_iter()
            .enumerate()
            .map(row)
            .collect::<Vec<_>>(),
    )
}

/// The log-likelihood straight from its definition.
fn by_definition(d: &Distribution, sample: &Sample) -> f64 {
    let term = |row: &Record| {
        let seen = if row.is_exact() {
            d.density(row.lower)
        } else {
            d.cdf(row.upper) - d.cdf(row.lower)
        };
        row.count as f64 * (seen / row.entry.map_or(1.0, |entry| d.survival(entry))).ln()
    };
    sample.records().iter().map(term).sum()
}

#[test]
fn every_family_finds_the_peak_and_curvature_of_the_defined_likelihood() -> Result<()> {
    for truth in typical() {
        for sample in [mixed(&truth, 3)?, complete(&truth, 150, 3)] {
            let fit = truth.family().fit(&sample)?;
            near(
                fit.log_likelihood(),
                by_definition(&fit.distribution(), &sample),
                1e-8,
            );
            let estimates: Vec<f64> = fit.parameters().iter().map(|(_, value)| *value).collect();
            // Along a column of the covariance, scaled to one standard error, the curvature is 1.
            for (i, column) in fit.covariance().iter().enumerate() {
                let Some(variance) = column[i] else { continue };
                let at = |step: f64| {
                    let moved = estimates
                        .iter()
                        .zip(column)
                        .map(|(x, c)| x + step * c.unwrap_or(0.0) / variance.sqrt());
                    by_definition(
                        &member(truth.family().name(), &moved.collect::<Vec<_>>()),
                        &sample,
                    )
                };
                let step = 1e-3;
                println!("{truth} {i}");
                near((at(step) - at(-step)) / (2.0 * step), 0.0, 1e-3);
                near(
                    (2.0 * at(0.0) - at(step) - at(-step)) / (step * step),
                    1.0,
                    2e-3,
                );
            }
        }
    }
    Ok(())
}

#[test]
fn every_general_method_takes_mixed_rows() -> Result<()> {
    let truth = member("weibull", &[2.0, 3.0]);
    let (x, y) = (
        mixed(&truth, 1)?,
        mixed(&member("weibull", &[2.0, 1.5]), 2)?,
    );
    let model = pair(Weibull, &x, &y);
    let fit = model.fit()?;
    // With equal shapes, R = 3² / (3² + 1.5²).
    for method in [Interval::Logit, Interval::Profile, Interval::Calibrated] {
        assert!(fit.interval(method, 0.95)?.contains(0.8), "{method:?}");
    }
    let refits = fit.bootstrap(&Bootstrap::new(300))?;
    relative(
        refits.standard_error_of(&Quantity::reliability())?,
        fit.standard_error(),
        0.2,
    );
    let posterior = model.posterior(&Priors::new(), &Mcmc::new())?;
    near(posterior.reliability().mean(), fit.reliability(), 0.01);
    near(
        posterior.predictive_score()?.elpd_loo,
        fit.log_likelihood() - 4.0,
        1.5,
    );
    assert!(
        rank_families(&x)?
            .ranked
            .iter()
            .take(8)
            .any(|ranked| ranked.fit.model().to_string() == "Weibull")
    );
    refused(mann_whitney(&x, &y), ErrorKind::NotApplicable, "");
    Ok(())
}

#[test]
fn intervals_keep_their_digits_in_the_tails_and_when_narrow() -> Result<()> {
    let exponential = member("exponential", &[1.0]);
    let of = |d: &Distribution, lower: f64, upper: f64| {
        Ok::<_, Error>(d.log_likelihood(&Sample::intervals(&[(lower, upper, 1)])?))
    };
    relative(
        of(&exponential, 600.0, 601.0)?,
        -600.0 + (1.0 - (-1.0_f64).exp()).ln(),
        1e-14,
    );
    relative(of(&exponential, 1e-30, 3e-30)?, 2e-30_f64.ln(), 1e-14);
    let width = 2.0_f64.powi(-40);
    relative(of(&exponential, 1.0, 1.0 + width)?, width.ln() - 1.0, 1e-13);
    // ln(Φ(-30) - Φ(-31)), by mpmath.
    let normal = member("normal", &[0.0, 1.0]);
    relative(of(&normal, -31.0, -30.0)?, -454.321_243_956_343_3, 1e-13);
    relative(of(&normal, 30.0, 31.0)?, -454.321_243_956_343_3, 1e-13);
    Ok(())
}

#[test]
fn a_truncated_exponential_forgets_its_age() -> Result<()> {
    let fit = Exponential.fit(&sample![3, 4, 8]?.truncated_below(2.0)?)?;
    relative(fit.parameter("rate")?, 3.0 / (1.0 + 2.0 + 6.0), 1e-9);
    refused(
        sample![1, 4]?.truncated_below(2.0),
        ErrorKind::InvalidInput,
        "entry",
    );
    Ok(())
}

#[test]
fn signed_values_need_a_family_on_the_whole_line() -> Result<()> {
    let x = Sample::signed(&[-1.0, 0.0, 4.0])?;
    near(Normal.fit(&x)?.parameter("mean")?, 1.0, 1e-12);
    refused(Weibull.fit(&x), ErrorKind::InvalidInput, "whole line");
    refused(
        Sample::complete(&[-1.0, 2.0]),
        ErrorKind::InvalidInput,
        "Sample::signed",
    );
    refused(
        Sample::intervals(&[(3.0, 2.0, 1)]),
        ErrorKind::InvalidInput,
        "row 1",
    );
    Ok(())
}

#[test]
fn turnbull_agrees_with_kaplan_meier_and_with_pooled_violators() -> Result<()> {
    let plain = Sample::right_censored(&[1.0, 3.0, 4.0], &[2.0, 5.0])?;
    for (found, expected) in plain.truncated_below(0.5)?.rows().iter().zip(plain.rows()) {
        near(found.cdf, expected.cdf, 1e-9);
    }
    // Each unit is seen once. The shares failed are 1/2, 1/4 and 3/4, and the first two are pooled.
    let open = f64::INFINITY;
    let once = Sample::intervals(&[
        (0.0, 1.0, 2),
        (1.0, open, 2),
        (0.0, 2.0, 1),
        (2.0, open, 3),
        (0.0, 3.0, 3),
        (3.0, open, 1),
    ])?;
    for (row, expected) in once.rows().iter().zip([0.375, 0.375, 0.75]) {
        near(row.cdf, expected, 1e-8);
    }
    Ok(())
}

#[test]
fn periodic_inspection_simulates_the_right_shares() -> Result<()> {
    let truth = member("weibull", &[1.5, 3.0]);
    let sample = truth.simulate(100_000, &Scheme::periodic(1.0, 4), 1)?;
    assert_eq!(sample.records().len(), 5);
    for row in sample.records() {
        near(
            row.count as f64 / 1e5,
            truth.cdf(row.upper) - truth.cdf(row.lower),
            0.006,
        );
    }
    Ok(())
}

#[test]
fn a_known_stress_adds_no_uncertainty() -> Result<()> {
    let x = complete(&member("weibull", &[4.0, 10.0]), 20, 1);
    let strength = StressStrength::new().strength(Weibull, &x);
    let fixed = strength.fixed_stress(6.0).fit()?;
    let survival =
        Weibull
            .fit(&x)?
            .interval_of(&Quantity::survival(6.0), Interval::Profile, 0.9)?;
    near(fixed.reliability(), survival.estimate, 1e-9);
    near(
        fixed.interval(Interval::Profile, 0.9)?.lower,
        survival.lower,
        1e-6,
    );
    let swapped = StressStrength::new()
        .stress(Weibull, &x)
        .fixed_strength(6.0)
        .fit()?;
    near(swapped.failure_probability(), fixed.reliability(), 1e-9);
    let load = member("normal", &[6.0, 1e-4]);
    let known = strength.known_stress(&load);
    near(known.fit()?.standard_error(), fixed.standard_error(), 1e-6);
    near(
        known
            .posterior(&Priors::new(), &Mcmc::new())?
            .reliability()
            .median(),
        fixed.reliability(),
        0.03,
    );
    near(
        known
            .fit()?
            .bootstrap(&Bootstrap::new(400))?
            .standard_error_of(&Quantity::reliability())?,
        fixed.standard_error(),
        0.015,
    );
    Ok(())
}

#[test]
fn thresholds_enter_the_integral() -> Result<()> {
    let strength = Gamma
        .shifted()
        .with(&[("shape", 3.0), ("rate", 0.5), ("threshold", 3.0)])?;
    let stress = Weibull
        .shifted()
        .with(&[("shape", 3.0), ("scale", 2.0), ("threshold", 1.0)])?;
    relative(
        Interference::new(&strength, &stress)?.failure_probability(),
        0.001_707_824_069_8,
        1e-8,
    );
    Ok(())
}

#[test]
fn a_threshold_is_recovered_by_every_method() -> Result<()> {
    let truth = Weibull
        .shifted()
        .with(&[("shape", 2.5), ("scale", 2.0), ("threshold", 10.0)])?;
    let model = OneSample::new(Weibull.shifted(), &complete(&truth, 200, 1));
    let fit = model.fit()?;
    assert!(
        fit.parameter_interval("threshold", Interval::Profile, 0.99)?
            .contains(10.0)
    );
    assert!(
        model
            .posterior(&Priors::new(), &Mcmc::new())?
            .parameter("threshold")?
            .hpd(0.99)?
            .contains(10.0)
    );
    let refits = fit.bootstrap(&Bootstrap::new(200))?;
    assert!(
        refits
            .interval_of(&Quantity::b10(), BootstrapInterval::Percentile, 0.99)?
            .contains(truth.quantile(0.1)?)
    );
    refused(
        Normal.shifted().fit(&sample![1, 2, 4]?),
        ErrorKind::InvalidInput,
        "location",
    );
    Ok(())
}

#[test]
fn a_maximum_that_exists_is_found() -> Result<()> {
    let fit = Normal.fit(&Sample::counted(
        &[(100.0, 1), (105.0, 1)],
        &[(1000.0, 48)],
    )?)?;
    near(fit.parameter("mean")?, 4429.62, 0.01);
    near(fit.parameter("sd")?, 1970.68, 0.01);
    near(fit.log_likelihood(), -23.836, 1e-3);
    let fit = Glfr.fit(&Sample::right_censored(
        &[933.0, 954.0, 970.0],
        &[970.0, 970.0],
    )?)?;
    assert_eq!(fit.parameter("a")?, 0.0);
    near(fit.log_likelihood(), -15.0146, 1e-4);
    let close = sample![1e6, 1e6 + 1.0, 1e6 + 3.0]?;
    refused(
        GeneralizedExponential.fit(&close),
        ErrorKind::Numerical,
        "overflows",
    );
    Ok(())
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn narrow_intervals_give_the_fit_of_exact_values(family in any_family(), seed in 0..1000_u64) {
        let truth = typical().into_iter().find(|d| *d.family() == family).unwrap();
        let exact = complete(&truth, 80, seed);
        let rows: Vec<_> = exact.values().iter().map(|&x| (x - 1e-7, x + 1e-7, 1)).collect();
        match family.fit(&exact) {
            Ok(fit) => {
                let blurred = family.fit(&Sample::intervals(&rows)?)?;
                near(blurred.log_likelihood(), fit.log_likelihood() + 80.0 * 2e-7_f64.ln(), 1e-5);
            }
            // Burr XII tends to a Weibull, which may fit better.
            Err(error) => prop_assert!(family.name() == "burr-xii", "{}", error),
        }
    }
}
