//! Maximum likelihood, and the intervals from one fit.

use crate::support::*;
use ssr_core::*;

#[test]
fn the_normal_fit_has_its_closed_form() -> Result<()> {
    let fit = Normal.fit(&Sample::complete(&[
        2.0, 4.0, 4.0, 4.0, 5.0, 5.0, 7.0, 9.0,
    ])?)?;
    relative(fit.parameter("mean")?, 5.0, 1e-7);
    relative(fit.parameter("sd")?, 2.0, 1e-6);
    relative(fit.parameter_error("mean")?, 0.5_f64.sqrt(), 1e-5);
    relative(fit.parameter_error("sd")?, 0.5, 1e-5);
    let z = 1.959_963_984_540_054_f64;
    relative(
        fit.parameter_interval("sd", Interval::Wald, 0.95)?.upper,
        2.0 + 0.5 * z,
        1e-5,
    );
    relative(
        fit.parameter_interval("sd", Interval::Log, 0.95)?.upper,
        2.0 * (0.25 * z).exp(),
        1e-5,
    );
    // The profile deviance of the mean is n ln(1 + (μ - x̄)²/s²).
    relative(
        fit.parameter_interval("mean", Interval::Profile, 0.95)?
            .upper,
        5.0 + 2.0 * (z * z / 8.0).exp_m1().sqrt(),
        1e-6,
    );
    let deviance = 8.0 * (1.0 + (std::f64::consts::TAU * 4.0).ln());
    for (found, penalty) in [
        (fit.aic(), 4.0),
        (fit.aicc().unwrap(), 4.0 + 12.0 / 5.0),
        (fit.bic(), 2.0 * 8_f64.ln()),
    ] {
        near(found, deviance + penalty, 1e-9);
    }
    Ok(())
}

#[test]
fn every_family_finds_a_maximum_under_every_scheme() -> Result<()> {
    for truth in typical() {
        for (seed, scheme) in (0..).zip(schemes(&truth)) {
            let sample = truth.simulate(60, &scheme, seed)?;
            let Some(fit) = fit_unless_limit(truth.family(), &sample)? else {
                continue;
            };
            let best = fit.distribution();
            near(fit.log_likelihood(), best.log_likelihood(&sample), 1e-8);
            assert!(
                fit.log_likelihood() >= truth.log_likelihood(&sample),
                "{truth}, {scheme}"
            );
            for (i, step) in (0..best.parameters().len()).flat_map(|i| [(i, 0.999), (i, 1.001)]) {
                let mut moved = best.parameters();
                moved[i].1 = (moved[i].1 * step).max(1e-4);
                assert!(
                    truth.family().with(&moved)?.log_likelihood(&sample) < fit.log_likelihood(),
                    "{truth}, {scheme}"
                );
            }
        }
    }
    Ok(())
}

#[test]
fn the_covariance_inverts_the_curvature() -> Result<()> {
    for truth in typical() {
        for scheme in [Scheme::complete(), Scheme::type_ii(1500)] {
            let sample = truth.simulate(2000, &scheme, 3)?;
            let fit = truth.family().fit(&sample)?;
            let (best, covariance) = (fit.distribution().parameters(), fit.covariance());
            let second = |i: usize, j: usize| {
                let at = |a: f64, b: f64| {
                    let mut moved = best.clone();
                    moved[i].1 += a * 1e-4 * best[i].1;
                    moved[j].1 += b * 1e-4 * best[j].1;
                    a * b * truth.family().with(&moved).unwrap().log_likelihood(&sample)
                };
                (at(1.0, 1.0) + at(1.0, -1.0) + at(-1.0, 1.0) + at(-1.0, -1.0))
                    / (4e-8 * best[i].1 * best[j].1)
            };
            for (i, j) in (0..best.len()).flat_map(|i| (0..best.len()).map(move |j| (i, j))) {
                let product: f64 = (0..best.len())
                    .map(|k| -second(i, k) * covariance[k][j].unwrap())
                    .sum();
                near(product * best[i].1 / best[j].1, f64::from(i == j), 5e-3);
            }
        }
    }
    Ok(())
}

#[test]
fn a_larger_family_with_a_fixed_parameter_is_the_smaller() -> Result<()> {
    let sample = member("weibull", &[1.3, 2.0]).simulate(40, &Scheme::type_ii(30), 1)?;
    let exponential = 30.0 * ((30.0 / sample.total()).ln() - 1.0);
    for name in [
        "weibull",
        "gamma",
        "generalized-exponential",
        "marshall-olkin",
    ] {
        near(
            OneSample::new(family(name)?, &sample)
                .fix("shape", 1.0)
                .fit()?
                .log_likelihood(),
            exponential,
            1e-9,
        );
    }
    for (larger, smaller) in [
        (
            OneSample::new(GeneralizedLindley, &sample).fix("shape", 1.0),
            Lindley.fit(&sample)?,
        ),
        (
            OneSample::new(Glfr, &sample).fix("b", 0.0),
            GeneralizedExponential.fit(&sample)?,
        ),
    ] {
        near(
            larger.fit()?.log_likelihood(),
            smaller.log_likelihood(),
            1e-9,
        );
    }
    Ok(())
}

#[test]
fn any_pair_of_families_gives_r_with_intervals_that_agree() -> Result<()> {
    let all = typical();
    for (i, x) in all.iter().enumerate() {
        let y = &all[(i + 4) % all.len()];
        let model = StressStrength::new()
            .strength(x.family(), &complete(x, 400, 1))
            .stress(y.family(), &complete(y, 400, 2));
        let fit = model.fit()?;
        near(
            fit.reliability(),
            Interference::new(x, y)?.reliability(),
            4.0 * fit.standard_error(),
        );
        let (logit, profile) = (
            fit.interval(Interval::Logit, 0.9)?,
            fit.interval(Interval::Profile, 0.9)?,
        );
        near(profile.lower, logit.lower, 0.1 * fit.standard_error());
        near(profile.upper, logit.upper, 0.1 * fit.standard_error());
        near(
            fit.lower_bound(Interval::Profile, 0.95)?,
            profile.lower,
            1e-9,
        );
    }
    Ok(())
}

#[test]
fn the_exact_interval_uses_f_with_the_right_degrees_of_freedom() -> Result<()> {
    let (x, y) = (
        Sample::complete(&[2.0, 4.0, 6.0])?,
        Sample::complete(&[1.0, 1.0, 2.0, 2.0, 4.0])?,
    );
    let fit = pair(Exponential, &x, &y).fit()?;
    let bounds = fit.interval(Interval::Exact, 0.95)?;
    // The 97.5% points of F(6, 10) and F(10, 6).
    near(bounds.lower, 1.0 / (1.0 + 0.5 * 4.072131), 1e-6);
    near(bounds.upper, 1.0 / (1.0 + 0.5 / 5.461324), 1e-6);
    // The estimate sits at the 97.5% point of its own distribution when the truth is the lower limit.
    near(
        fit.sampling_distribution(bounds.lower)?
            .cdf(fit.reliability()),
        0.975,
        1e-9,
    );
    // The 2.5% point of chi-square with 6 degrees of freedom, over twice the total time.
    near(
        Exponential
            .fit(&x)?
            .parameter_interval("rate", Interval::Exact, 0.95)?
            .lower,
        1.237344 / 24.0,
        1e-7,
    );
    Ok(())
}

#[test]
fn what_does_not_apply_names_what_does() -> Result<()> {
    let truth = member("gied", &[2.0, 1.0]);
    let (x, y) = (complete(&truth, 20, 1), complete(&truth, 20, 2));
    let (model, not_applicable) = (pair(Gied, &x, &y), ErrorKind::NotApplicable);
    refused(
        model.share("scale").fit()?.interval(Interval::Exact, 0.95),
        not_applicable,
        "Interval::ApproximateF",
    );
    let timed = pair(Gied, &x.censor(&Scheme::type_i(1.0))?, &y).fix("scale", 1.0);
    refused(
        timed.fit()?.interval(Interval::Exact, 0.95),
        not_applicable,
        "Interval::Calibrated",
    );
    refused(
        model.fit()?.parameter("shape"),
        ErrorKind::InvalidInput,
        "\"strength.shape\"",
    );
    refused(
        model.share("rate").fit(),
        ErrorKind::InvalidInput,
        "no parameter \"rate\"",
    );
    refused(
        model.fit()?.interval(Interval::Logit, 95.0),
        ErrorKind::InvalidInput,
        "0.95",
    );
    refused(
        StressStrength::new().strength(Gied, &x).fit(),
        ErrorKind::InvalidInput,
        ".stress(",
    );
    Ok(())
}
