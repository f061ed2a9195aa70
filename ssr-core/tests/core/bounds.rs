//! Calibrated bounds, basis values, repeated loads and tests with no failures.

use crate::support::*;
use ssr_core::*;

#[test]
fn repeated_loads_agree_with_mpmath() -> Result<()> {
    let pairs = [
        (
            member("normal", &[40.0, 4.0]),
            member("normal", &[20.0, 3.0]),
        ),
        (
            member("weibull", &[10.0, 500.0]),
            member("gumbel", &[200.0, 20.0]),
        ),
        (
            member("exponential", &[0.05]),
            member("exponential", &[1.0]),
        ),
    ];
    let counted = [
        (1, [3.1671241833e-5, 4.3213091639e-4, 0.047619047619]),
        (1000, [0.0067247161752, 0.035772003142, 0.31082984675]),
        (1_000_000, [0.091854775798, 0.54024116359, 0.51209210303]),
    ];
    let poisson = [
        (0.5, [1.5648572273e-5, 2.0115399525e-4, 0.021072532623]),
        (1000.0, [0.0067236774337, 0.035766951185, 0.31081175911]),
    ];
    for (column, (strength, stress)) in pairs.iter().enumerate() {
        let both = Interference::new(strength, stress)?;
        for (count, expected) in counted {
            relative(both.failure_under_loads(count)?, expected[column], 1e-8);
        }
        for (mean, expected) in poisson {
            relative(
                both.failure_under_poisson_loads(mean)?,
                expected[column],
                1e-8,
            );
        }
    }
    Ok(())
}

#[test]
fn loads_have_intervals_and_posteriors() -> Result<()> {
    let (x, y) = (
        member("normal", &[40.0, 4.0]),
        member("normal", &[20.0, 3.0]),
    );
    let model = pair(Normal, &complete(&x, 30, 1), &complete(&y, 30, 2));
    let (quantity, truth) = (Quantity::repeated_loads(1000), 1.0 - 0.006_724_7);
    let bounds = model
        .fit()?
        .interval_of(&quantity, Interval::Calibrated, 0.95)?;
    assert!(
        bounds.contains(truth) && bounds.method.contains("r*"),
        "{bounds:?}"
    );
    let credible = model
        .posterior(&Priors::new(), &Mcmc::new())?
        .draws_of(&quantity)?
        .equal_tailed(0.95)?;
    relative(1.0 - credible.lower, 1.0 - bounds.lower, 0.25);
    refused(
        model.fit()?.estimate(&Quantity::poisson_loads(-1.0)),
        ErrorKind::InvalidInput,
        "-1",
    );
    Ok(())
}

#[test]
fn limits_for_r_and_its_complement_agree_and_repeat() -> Result<()> {
    let (x, y) = (
        member("weibull", &[12.0, 10.0]),
        member("weibull", &[9.0, 3.0]),
    );
    for (scheme, method) in [
        (Scheme::complete(), "r*"),
        (Scheme::type_i(10.0), "simulations"),
    ] {
        let model = pair(Weibull, &x.simulate(12, &scheme, 1)?, &complete(&y, 12, 2));
        let interval = model.fit()?.interval(Interval::Calibrated, 0.95)?;
        assert!(interval.method.contains(method), "{interval:?}");
        assert_eq!(interval, model.fit()?.interval(Interval::Calibrated, 0.95)?);
        let failure = model.fit()?.interval_of(
            &Quantity::failure_probability(),
            Interval::Calibrated,
            0.95,
        )?;
        relative(failure.upper, 1.0 - interval.lower, 1e-5);
        assert!(failure.lower > 0.0 && failure.lower < failure.estimate);
    }
    Ok(())
}

#[test]
fn testing_one_value_agrees_with_finding_the_bound() -> Result<()> {
    for truth in typical() {
        let x = truth.simulate(40, &Scheme::type_i(truth.quantile(0.9)?), 3)?;
        let fit = truth.family().fit(&x)?;
        let bound = fit.basis_by(Interval::Calibrated)?.b;
        let gap = fit.estimate(&Quantity::b10())? - bound;
        assert!(gap > 0.0, "{truth}");
        for (value, expected) in [(bound - 0.1 * gap, true), (bound + 0.1 * gap, false)] {
            assert_eq!(
                fit.shows_above(&Quantity::b10(), value, Interval::Calibrated, 0.95)?,
                expected,
                "{truth}"
            );
        }
    }
    Ok(())
}

#[test]
fn a_stress_at_the_b_basis_has_a_bound_of_nine_tenths() -> Result<()> {
    let x = complete(&member("weibull", &[20.0, 140.0]), 15, 1);
    for family in [
        AnyFamily::from(Normal),
        LogNormal.into(),
        Weibull.into(),
        Gamma.into(),
    ] {
        let model = StressStrength::new()
            .strength(&family, &x)
            .fixed_stress(family.fit(&x)?.basis()?.b);
        near(
            model.fit()?.lower_bound(Interval::Calibrated, 0.95)?,
            0.9,
            1e-5,
        );
    }
    Ok(())
}

#[test]
fn tests_with_no_failures_have_bounds() -> Result<()> {
    relative(success_run(10, 0.95)?.lower, 0.05_f64.powf(0.1), 1e-14);
    assert_eq!(success_run_size(0.99, 0.95)?, 299);
    let survivors = Sample::right_censored(&[], &[1000.0, 1000.0, 1200.0, 1500.0, 1500.0])?;
    near(weibayes(&survivors, 2.0, 0.95)?.lower, 1628.0, 0.05);
    refused(
        OneSample::new(Weibull, &survivors).fix("shape", 2.0).fit(),
        ErrorKind::NoMaximum,
        "above 1628.0",
    );
    Ok(())
}
