//! Systems, lives, bands, strength factors and test plans.

use crate::support::*;
use ssr_core::*;

#[test]
fn two_out_of_four_is_two_sevenths() -> Result<()> {
    let (x, y) = (
        member("generalized-exponential", &[0.7, 2.0]),
        member("generalized-exponential", &[2.1, 2.0]),
    );
    near(
        Interference::new(&x, &y)?.system_reliability(2, 4)?,
        2.0 / 7.0,
        1e-12,
    );
    // The same stress under another family's name takes the general route.
    near(
        Interference::new(&x, &member("glfr", &[2.0, 0.0, 2.1]))?.system_reliability(2, 4)?,
        2.0 / 7.0,
        1e-9,
    );
    refused(
        Interference::new(&x, &y)?.system_reliability(5, 4),
        ErrorKind::InvalidInput,
        "from 1 to 4",
    );
    Ok(())
}

#[test]
fn the_expected_number_of_survivors_is_k_times_r() -> Result<()> {
    for (x, y) in typical()
        .iter()
        .flat_map(|x| [(x, x.clone()), (x, member("weibull", &[3.0, 2.0]))])
    {
        let both = Interference::new(x, &y)?;
        near(
            (1..=5)
                .map(|needed| both.system_reliability(needed, 5))
                .sum::<Result<f64>>()?,
            5.0 * both.reliability(),
            1e-8,
        );
    }
    Ok(())
}

#[test]
fn a_series_system_has_the_intervals_of_r_transformed() -> Result<()> {
    let truth = member("exponential", &[1.0]);
    let model = pair(
        Exponential,
        &complete(&truth, 12, 1).scaled(6.0)?,
        &complete(&truth, 9, 2),
    );
    let (fit, system, series) = (model.fit()?, Quantity::system(3, 3), |r: f64| {
        r / (r + 3.0 * (1.0 - r))
    });
    for method in [Interval::Logit, Interval::Profile, Interval::Exact] {
        near(
            fit.interval_of(&system, method, 0.9)?.lower,
            series(fit.interval(method, 0.9)?.lower),
            1e-6,
        );
    }
    let posterior = model.posterior(&Priors::new(), &Mcmc::new())?;
    near(
        posterior.draws_of(&system)?.median(),
        series(posterior.reliability().median()),
        1e-6,
    );
    Ok(())
}

#[test]
fn the_strength_factor_has_closed_forms() -> Result<()> {
    let weibulls = Interference::new(
        &member("weibull", &[3.0, 5.0]),
        &member("weibull", &[3.0, 4.0]),
    )?;
    relative(weibulls.strength_factor(0.999)?, 0.8 * 999_f64.cbrt(), 1e-8);
    let lognormals = Interference::new(
        &member("lognormal", &[1.0, 0.3]),
        &member("lognormal", &[0.5, 0.4]),
    )?;
    relative(
        lognormals.strength_factor(0.975)?,
        (0.5 * 1.959_963_984_540_054_f64 - 0.5).exp(),
        1e-8,
    );
    let normals = Interference::new(
        &member("normal", &[2.0, 1.0]),
        &member("normal", &[1.0, 1.0]),
    )?;
    refused(
        normals.strength_factor(0.999),
        ErrorKind::Numerical,
        "lower target",
    );
    Ok(())
}

#[test]
fn exponential_bands_and_lives_follow_from_the_rate() -> Result<()> {
    let model = OneSample::new(
        Exponential,
        &Sample::right_censored(&[1.0, 2.0, 3.0, 4.0], &[10.0])?,
    );
    let (fit, factor) = (model.fit()?, (1.959_963_984_540_054_f64 / 2.0).exp());
    for (_, bounds) in fit.band(Curve::Hazard, 0.95)?.points {
        relative(bounds.upper, 0.2 * factor, 1e-6);
    }
    let lives = fit.lives(0.95)?;
    relative(lives[1].lower, -5.0 * 0.9_f64.ln() / factor, 1e-6);
    relative(lives[3].upper, 5.0 * factor, 1e-6);
    let posterior = model.posterior(&Priors::gamma(2.0, 1.0), &Mcmc::new())?;
    for (time, bounds) in posterior.band(Curve::Survival, 0.95)?.points {
        near(bounds.estimate, (1.0 + time / 21.0).powi(-6), 0.006);
        near(bounds.upper, (-time * 4.403789 / 42.0).exp(), 0.015);
    }
    relative(posterior.lives(0.95)?[3].estimate, 21.0 / 5.0, 0.02);
    Ok(())
}

#[test]
fn every_family_answers_every_design_question_under_censoring() -> Result<()> {
    for (truth, i) in typical().iter().zip(0..) {
        let scheme = &schemes(truth)[1 + i % 6];
        let model = pair(
            truth.family(),
            &truth.simulate(60, scheme, 1)?,
            &truth.simulate(60, scheme, 2)?,
        );
        let (fit, posterior) = (
            model.fit()?,
            model.posterior(&Priors::new(), &Mcmc::new().draws(150))?,
        );
        for (quantity, value) in [
            (Quantity::system(2, 3), 0.5),
            (Quantity::strength_factor(0.5), 1.0),
            (Quantity::b10(), truth.quantile(0.1)?),
            (Quantity::mean_life().of_stress(), truth.mean()),
            (Quantity::hazard(2.5), truth.hazard(2.5)),
        ] {
            assert!(
                fit.interval_of(&quantity, Interval::Auto, 0.999)?
                    .contains(value),
                "{truth}: {quantity}"
            );
            assert!(
                posterior
                    .draws_of(&quantity)?
                    .equal_tailed(0.999)?
                    .contains(value),
                "{truth}: {quantity}"
            );
        }
        let check = posterior.predictive_check(1)?.statistics;
        let medians: Vec<f64> = check
            .iter()
            .filter(|s| s.name == "median failure")
            .map(|s| s.p_value)
            .collect();
        assert!(
            medians.len() == 2 && medians.iter().all(|p| (0.01..0.99).contains(p)),
            "{truth}: {medians:?}"
        );
        near(
            posterior.predictive_score()?.elpd_loo,
            -0.5 * fit.aic(),
            2.5,
        );
    }
    Ok(())
}

#[test]
fn a_plan_matches_the_power_of_the_exact_test() -> Result<()> {
    let plan = TestPlan::new(
        &member("exponential", &[1.0]),
        &member("exponential", &[4.0]),
    )
    .interval(Interval::Exact, 0.95);
    let plan = plan
        .scheme("all", |_| Scheme::complete())
        .scheme("half", |n| Scheme::type_ii(n / 2))
        .replicates(4000);
    let found = plan.search(Goal::ShowAbove(2.0 / 3.0))?;
    // With d failures each, the power is P(F(2d, 2d) > F₉₅/2): 0.784 at d = 25, 0.798 at 26 and 0.811 at 27.
    let [all, half] = [0, 1].map(|i| &found.smallest[i]);
    assert!(
        (25..=28).contains(&all.units) && (50..=56).contains(&half.units),
        "{} {}",
        all.units,
        half.units
    );
    // The strength test is nearly always the longer, and its length is a sum of exponential gaps.
    let time = half.test_time.unwrap();
    near(
        time.value,
        (0..half.units / 2)
            .map(|i| 1.0 / (half.units - i) as f64)
            .sum(),
        4.0 * time.error,
    );
    let hopeless = plan
        .replicates(50)
        .most_units(40)
        .search(Goal::ShowAbove(0.9))?;
    assert!(hopeless.smallest.is_empty() && hopeless.warnings[0].message.contains("fall short"));
    Ok(())
}

#[test]
fn a_plan_for_a_width_matches_the_delta_method() -> Result<()> {
    let plan = TestPlan::new(
        &member("exponential", &[1.0]),
        &member("exponential", &[3.0]),
    )
    .assurance(0.5);
    let units = plan.search(Goal::Width(0.1))?.smallest[0].units;
    relative(
        units as f64,
        2.0 * (2.0 * 1.96 * 0.75 * 0.25 / 0.1_f64).powi(2),
        0.05,
    );
    Ok(())
}
