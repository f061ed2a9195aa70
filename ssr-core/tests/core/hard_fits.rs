//! Inputs on which fitting often goes wrong.

use crate::support::*;
use proptest::prelude::*;
use ssr_core::*;

#[test]
fn five_failures_and_a_hundred_suspensions() -> Result<()> {
    let fit = Weibull.fit(&Sample::right_censored(
        &[1.0, 2.0, 3.0, 4.0, 5.0],
        &[6.0; 100],
    )?)?;
    near(fit.parameter("shape")?, 1.215545, 1e-6);
    near(fit.parameter("scale")?, 71.83222, 1e-5);
    near(fit.log_likelihood(), -28.970338, 1e-6);
    Ok(())
}

#[test]
fn the_unit_changes_no_shape_r_or_interval() -> Result<()> {
    for truth in typical()
        .iter()
        .filter(|d| !d.family().name().contains("lindley"))
    {
        let (x, y) = (
            truth.simulate(80, &Scheme::type_ii(65), 1)?,
            complete(truth, 70, 2).scaled(0.7)?,
        );
        let figures = |factor: f64| {
            let model = pair(truth.family(), &x.scaled(factor)?, &y.scaled(factor)?);
            let fit = model.fit()?;
            let (logit, profile) = (
                fit.interval(Interval::Logit, 0.95)?,
                fit.interval(Interval::Profile, 0.95)?,
            );
            let shape = fit.parameter("strength.shape").unwrap_or(1.0);
            let bayes = model
                .posterior(&Priors::new(), &Mcmc::new().draws(500))?
                .reliability()
                .mean();
            Ok::<_, Error>((
                [
                    fit.reliability(),
                    shape,
                    logit.lower,
                    logit.upper,
                    profile.lower,
                    profile.upper,
                ],
                bayes,
            ))
        };
        let (plain, bayes) = figures(1.0)?;
        for factor in [1e-9, 1e9] {
            println!("{truth} × {factor}");
            let scaled = figures(factor)?;
            scaled
                .0
                .into_iter()
                .zip(plain)
                .for_each(|(found, expected)| relative(found, expected, 1e-5));
            near(scaled.1, bayes, 0.006);
        }
    }
    Ok(())
}

#[test]
fn censoring_far_in_the_tail_keeps_its_likelihood() -> Result<()> {
    for (truth, hazard) in typical().iter().flat_map(|d| [(d, 40.0_f64), (d, 700.0)]) {
        let far = Sample::right_censored(&[], &[truth.upper_quantile((-hazard).exp())?])?;
        relative(truth.log_likelihood(&far), -hazard, 1e-9);
    }
    Ok(())
}

#[test]
fn a_parameter_above_710_has_finite_intervals() -> Result<()> {
    for truth in [
        member("weibull", &[900.0, 5000.0]),
        member("gamma", &[3000.0, 800.0]),
        member("gied", &[1e5, 1e4]),
        member("normal", &[1e6, 900.0]),
    ] {
        let fit = truth.family().fit(&complete(&truth, 200, 1))?;
        for (name, value) in truth.parameters() {
            for method in [Interval::Auto, Interval::Profile] {
                let bounds = fit.parameter_interval(name, method, 0.999)?;
                assert!(
                    bounds.width().is_finite() && bounds.contains(value),
                    "{truth}: {bounds:?}"
                );
            }
        }
    }
    Ok(())
}

#[test]
fn with_no_maximum_the_fit_says_why_and_a_posterior_still_works() -> Result<()> {
    let cases = [
        (Sample::right_censored(&[], &[3.0, 5.0])?, "no failures", 1),
        (Sample::complete(&[10.0, 10.0, 10.0])?, "largest value", 2),
        (
            Sample::right_censored(&[10.0], &[3.0, 5.0])?,
            "largest value",
            2,
        ),
    ];
    for (sample, cause, parameters) in &cases {
        for family in families()
            .iter()
            .filter(|family| family.parameters().len() >= *parameters)
        {
            refused(family.fit(sample), ErrorKind::NoMaximum, cause);
            for priors in [Priors::new(), Priors::gamma(5.0, 1.0)] {
                let posterior = OneSample::new(family, sample)
                    .posterior(&priors, &Mcmc::new().draws(200))
                    .map_err(|e| e.context(family.name()))?;
                assert!(
                    posterior
                        .parameters()
                        .iter()
                        .all(|draws| draws.sd().is_normal()),
                    "{family:?}"
                );
            }
        }
    }
    // Three ties give σ^-2 after the mean is integrated out, which a Gamma(2, 1) prior does not tame.
    let spike =
        OneSample::new(Normal, &cases[1].0).posterior(&Priors::gamma(2.0, 1.0), &Mcmc::new());
    refused(spike, ErrorKind::ImproperPosterior, "grows without bound");
    Ok(())
}

#[test]
fn a_maximum_on_either_boundary_is_flagged() -> Result<()> {
    for (truth, zero) in [
        (member("weibull", &[0.6, 1.0]), "b"),
        (member("glfr", &[0.0, 1.0, 0.4]), "a"),
    ] {
        let sample = complete(&truth, 300, 1);
        let fit = Glfr.fit(&sample)?;
        assert_eq!(fit.parameter(zero)?, 0.0);
        assert!(warns(fit.warnings(), WarningKind::Boundary));
        refused(
            fit.parameter_error(zero),
            ErrorKind::NotApplicable,
            "boundary",
        );
        near(
            fit.log_likelihood(),
            OneSample::new(Glfr, &sample)
                .fix(zero, 0.0)
                .fit()?
                .log_likelihood(),
            1e-8,
        );
        let bounds = fit.parameter_interval(zero, Interval::Auto, 0.95)?;
        let at_upper = OneSample::new(Glfr, &sample)
            .fix(zero, bounds.upper)
            .fit()?
            .log_likelihood();
        assert_eq!(bounds.lower, 0.0);
        near(fit.log_likelihood() - at_upper, 3.841459 / 2.0, 1e-4);
    }
    Ok(())
}

#[test]
fn no_glfr_peak_is_missed() -> Result<()> {
    let mut missed = Vec::new();
    for seed in 0..600 {
        let theta = [[0.5, 0.5, 1.0], [2.0, 1.5, 0.5], [1.5, 0.5, 2.0]][seed as usize % 3];
        let scheme = if seed % 4 == 0 {
            Scheme::type_ii(15)
        } else {
            Scheme::complete()
        };
        let model = OneSample::new(
            Glfr,
            &member("glfr", &theta).simulate(20 + seed as usize % 50, &scheme, seed)?,
        );
        let best = model.fit()?.log_likelihood();
        for (name, value) in [
            ("a", 0.0),
            ("b", 0.0),
            ("a", 0.1 * theta[0]),
            ("a", 0.5 * theta[0]),
            ("a", theta[0]),
        ] {
            let gain = model.fix(name, value).fit()?.log_likelihood() - best;
            missed.extend((gain > 1e-6).then_some((seed, name, value, gain)));
        }
    }
    assert_eq!(missed, []);
    Ok(())
}

#[test]
fn glfr_profile_limits_lie_where_a_refit_has_dropped_enough() -> Result<()> {
    for seed in 0..60 {
        let theta = [[1.0, 0.4, 1.5], [0.1, 2.0, 0.7]][seed as usize % 2];
        let scheme = if seed % 3 == 0 {
            Scheme::type_ii(15)
        } else {
            Scheme::complete()
        };
        let model = OneSample::new(Glfr, &member("glfr", &theta).simulate(30, &scheme, seed)?);
        let fit = model.fit()?;
        for name in ["a", "b", "shape"] {
            let bounds = fit.parameter_interval(name, Interval::Profile, 0.95)?;
            for end in [bounds.lower, bounds.upper] {
                let excess = fit.log_likelihood()
                    - model.fix(name, end).fit()?.log_likelihood()
                    - 3.841459 / 2.0;
                assert!(
                    excess < 1e-3 && (excess > -1e-3 || end == 0.0),
                    "seed {seed}: {name} = {end}, {excess}"
                );
            }
        }
    }
    Ok(())
}

#[test]
fn a_handful_of_failures_among_thousands() -> Result<()> {
    let sample = Sample::counted(
        &[(310.0, 1), (620.0, 1), (770.0, 1), (940.0, 1)],
        &[(1000.0, 8000)],
    )?;
    // For these the likelihood keeps rising towards a limiting family.
    let unbounded = ["marshall-olkin", "gev", "burr-xii", "birnbaum-saunders"];
    for family in families()
        .iter()
        .filter(|family| !unbounded.contains(&family.name()))
    {
        let bounds =
            family
                .fit(&sample)?
                .interval_of(&Quantity::survival(1000.0), Interval::Auto, 0.95)?;
        assert!(
            bounds.lower > 0.998 && bounds.upper < 1.0 && bounds.contains(0.9995),
            "{family:?}: {bounds:?}"
        );
    }
    Ok(())
}

#[test]
fn counts_are_weights() -> Result<()> {
    let fit = |count| {
        Weibull.fit(&Sample::counted(
            &[(1.0, count), (2.0, 2 * count)],
            &[(3.0, count)],
        )?)
    };
    let (one, billion) = (fit(1)?, fit(1_000_000_000)?);
    relative(billion.parameter("shape")?, one.parameter("shape")?, 1e-9);
    relative(
        billion.parameter_error("shape")?,
        one.parameter_error("shape")? / 1e9_f64.sqrt(),
        1e-6,
    );
    Ok(())
}

#[test]
fn samples_that_do_not_overlap_give_a_finite_answer_with_a_warning() -> Result<()> {
    let (x, y) = (
        Sample::complete(&[95.0, 100.0, 104.0, 110.0])?,
        Sample::complete(&[8.0, 9.5, 10.0, 12.0])?,
    );
    // Four values give these two no maximum.
    for family in families()
        .into_iter()
        .filter(|family| !["gev", "burr-xii"].contains(&family.name()))
    {
        let fit = pair(&family, &x, &y).fit()?;
        assert!(
            fit.reliability() > 0.9 && fit.standard_error().is_finite(),
            "{family:?}"
        );
        assert!(warns(fit.warnings(), WarningKind::Extrapolation));
        assert!((0.0..=1.0).contains(&fit.interval(Interval::Auto, 0.95)?.lower));
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn wild_samples_give_finite_figures_or_an_error(
        family in any_family(),
        logs in prop::collection::vec(-1.0..1.0_f64, 1..9),
        spread in -6.0..4.0_f64,
        centre in -25.0..25.0_f64,
        censored in 0..3_usize,
    ) {
        let values: Vec<f64> = logs.iter().map(|t| (centre + spread.exp() * t).exp()).collect();
        let (suspensions, failures) = values.split_at(censored.min(values.len()));
        let model = OneSample::new(&family, &Sample::right_censored(failures, suspensions)?);
        // These families have a maximum whenever two failures differ, or one if they have no shape.
        let failures_needed = match family.name() {
            "exponential" | "rayleigh" | "lindley" => 1,
            "weibull" | "lognormal" | "normal" | "gumbel" | "log-logistic" | "inverse-weibull" => 2,
            _ => usize::MAX,
        };
        match model.fit() {
            Ok(fit) => {
                prop_assert!(fit.log_likelihood().is_finite());
                prop_assert!(fit.parameters().iter().all(|(_, value)| value.is_finite()));
                for how in [Interval::Auto, Interval::Profile] {
                    match fit.interval_of(&Quantity::b10(), how, 0.9) {
                        Ok(bounds) => prop_assert!(bounds.lower <= bounds.upper, "{:?}", bounds),
                        // Only a family with no sure maximum may lack an interval, and then for want of digits.
                        Err(error) => prop_assert!(
                            failures.len() < failures_needed && error.kind() == ErrorKind::Numerical, "{}", error
                        ),
                    }
                }
            }
            Err(error) => {
                prop_assert!(failures.len() < failures_needed, "{}", error);
                prop_assert!(matches!(error.kind(), ErrorKind::NoMaximum | ErrorKind::Numerical));
            }
        }
        match model.posterior(&Priors::new(), &Mcmc::new().draws(20).burn_in(20)) {
            Ok(posterior) => {
                prop_assert!(posterior.parameters().iter().all(|draws| draws.median().is_finite()));
            }
            Err(error) => prop_assert!(failures.len() < failures_needed, "{}", error),
        }
    }
}
