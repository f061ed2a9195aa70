//! One answer to each question.

use crate::support::*;
use ssr_core::*;

#[test]
fn a_normal_quantile_gets_the_tolerance_bound_of_the_tables() -> Result<()> {
    // The one-sided factor for 90% of units at 95% confidence is 3.407 for five values. The mean is 10, and s² is 2.5.
    let fit = Normal.fit(&sample![8, 9, 10, 11, 12]?)?;
    let answer = fit.answer(&Quantity::b10(), 0.95)?;
    near(answer.limit()?, 10.0 - 3.407 * 2.5_f64.sqrt(), 0.1);
    assert_eq!(
        (answer.side(), answer.coverage()),
        (BoundSide::Lower, Coverage::Measured)
    );
    Ok(())
}

#[test]
fn every_way_of_asking_gives_the_same_bound() -> Result<()> {
    let lives = sample![
        7.1, 7.6, 8.0, 8.2, 8.9, 9.3, 9.9, 10.4, 11.5, 12.2, 14.0, 17.5
    ]?;
    for family in [AnyFamily::from(Weibull), LogNormal.shifted()] {
        let fit = family.fit(&lives)?;
        let b1 = Quantity::life(0.01);
        let limit = fit.answer(&b1, 0.95)?.limit()?;
        let others = [
            fit.basis()?.a,
            fit.design_values()?.a,
            fit.design_bound(&b1, 0.95)?.lower,
            fit.design_bounds(&b1, 0.95)?.one_sided.lower,
            fit.model().answer(&b1, 0.95)?.limit()?,
        ];
        assert_eq!(others, [limit; 5], "{}", fit.model());
    }
    Ok(())
}

#[test]
fn a_risk_is_bounded_from_above_and_agrees_with_its_complement() -> Result<()> {
    // With exponential samples of sizes 3 and 2, the odds of failure over their estimate of 1/6 are F(6, 4), whose 95% point
    // is 6.1631.
    let model = StressStrength::new()
        .strength(Exponential, &sample![4, 6, 8]?)
        .stress(Exponential, &sample![0.5, 1.5]?);
    let fit = model.fit()?;
    let exact = 6.1631 / (6.0 + 6.1631);
    let failure = fit.answer(&Quantity::failure_probability(), 0.95)?;
    assert_eq!(failure.side(), BoundSide::Upper);
    near(failure.limit()?, exact, 1e-4);
    near(
        fit.answer(&Quantity::reliability(), 0.95)?.limit()?,
        1.0 - exact,
        1e-4,
    );
    near(
        fit.upper_bound_of(&Quantity::failure_probability(), Interval::Exact, 0.95)?,
        exact,
        1e-4,
    );
    Ok(())
}

#[test]
fn with_no_failures_there_is_a_bound_and_no_estimate() -> Result<()> {
    // No failure in 3,000 hours bounds an exponential rate by -ln(0.05) / 3000.
    let model = OneSample::new(
        Exponential,
        &Sample::right_censored(&[], &[1000.0, 2000.0])?,
    );
    let answer = model.answer(&Quantity::parameter("rate"), 0.95)?;
    assert_eq!((answer.estimate(), answer.side()), (None, BoundSide::Upper));
    relative(answer.limit()?, -0.05_f64.ln() / 3000.0, 1e-6);
    Ok(())
}

/// Twelve units are watched for 2,000 hours. Tests with no failure, and with one or two, must all get a bound, and the
/// bounds must hold together.
#[test]
fn a_test_with_hardly_any_failures_has_a_bound_that_holds() -> Result<()> {
    const TESTS: u64 = 500;
    // No unit fails in 9% of these tests, and the bound of such a test lies below this mean life.
    let truth = member("exponential", &[1e-4]);
    // No unit fails in 4% of these, and the bound of such a test lies above this one.
    let shorter = member("exponential", &[1.35e-4]);
    for life in [truth, shorter] {
        let mut held = 0;
        for seed in 0..TESTS {
            let model = OneSample::new(
                Exponential,
                &life.simulate(12, &Scheme::type_i(2000.0), seed)?,
            );
            held += u64::from(model.answer(&Quantity::mean_life(), 0.95)?.limit()? <= life.mean());
        }
        assert!(held >= 461, "{held} of {TESTS} for {life}");
    }
    Ok(())
}

#[test]
fn a_failure_probability_is_never_said_to_be_zero() -> Result<()> {
    let model = StressStrength::new()
        .strength(Normal, &sample![100.2, 99.1, 101.0, 100.5, 99.6]?)
        .stress(Normal, &sample![10.1, 9.5, 9.9, 10.8, 10.3]?);
    assert!(
        model
            .answer(&Quantity::failure_probability(), 0.95)?
            .limit()?
            > 0.0
    );
    assert!(model.answer(&Quantity::reliability(), 0.95)?.limit()? < 1.0);
    Ok(())
}

#[test]
fn units_are_converted_or_refused() -> Result<()> {
    let strength = sample![300, 320, 350]?.measuring("strength", "MPa");
    let stress = sample![30, 40, 45]?.measuring("stress", "ksi");
    let against = |stress: &Sample| {
        StressStrength::new()
            .strength(Normal, &strength)
            .stress(Normal, stress)
            .fit()
    };
    refused(against(&stress), ErrorKind::InvalidInput, "1 ksi is 6.89");
    refused(
        against(&stress.measuring("load", "kN")),
        ErrorKind::InvalidInput,
        "different things",
    );
    let by_hand = against(&sample![30.0 * 6.894757, 40.0 * 6.894757, 45.0 * 6.894757]?)?;
    near(
        against(&stress.in_unit("N/mm2")?)?.reliability(),
        by_hand.reliability(),
        1e-6,
    );
    Ok(())
}

#[test]
fn a_model_with_no_distribution_says_so() -> Result<()> {
    let fit = PooledRates::new(&[
        ("a", 5, 94.3),
        ("b", 1, 15.7),
        ("c", 14, 126.0),
        ("d", 19, 31.4),
    ])
    .fit()?;
    assert!(fit.distribution().quantile(0.5).is_err());
    Ok(())
}

/// With Gamma(1, 1) priors, the rate of the strength is Gamma(4, 19) and that of the stress is Gamma(3, 3).
#[test]
fn predictions_of_the_stress_and_of_r_match_their_closed_forms() -> Result<()> {
    let model = StressStrength::new()
        .strength(Exponential, &sample![4, 6, 8]?)
        .stress(Exponential, &sample![0.5, 1.5]?);
    let posterior = model.posterior(&Priors::gamma(1.0, 1.0), &Mcmc::new().draws(10_000))?;
    let (strength, stress) = (posterior.predict()?, posterior.predict_stress()?);
    // The next stress is Lomax: P(Y > y) = (3 / (3 + y))³.
    near(stress.probability_above(2.0), 0.6_f64.powi(3), 0.004);
    // R is above r when a Beta(3, 4) variable is above 3r / (3r + 19(1 - r)). At r = 19/22 that is ½, which has probability 22/64.
    near(
        strength
            .reliability_against(&stress)?
            .probability_above(19.0 / 22.0),
        22.0 / 64.0,
        0.01,
    );
    Ok(())
}

#[test]
fn a_study_fits_the_family_that_it_is_told_to() -> Result<()> {
    // The lives are Gamma(2, 1), with mean 2. So the exponential's B10 life, -ln(0.9) Σx / n, has the mean -2 ln(0.9),
    // where the truth is 0.5318.
    let study = Study::new()
        .one_sample_truth(&member("gamma", &[2.0, 1.0]))
        .fitting(Exponential)
        .sizes(&[10]);
    let results = study
        .quantity(Quantity::b10())
        .method(Method::mle(Interval::Log))
        .replicates(4000)
        .run_quietly()?;
    let row = &results.rows()[0];
    let (mean, bias) = (row.mean.unwrap(), row.bias.unwrap());
    near(mean.value, -2.0 * 0.9_f64.ln(), 4.0 * mean.error);
    near(bias.value, -2.0 * 0.9_f64.ln() - 0.531812, 4.0 * bias.error);
    Ok(())
}
