//! Generated families, and families of several flaws.

use crate::support::*;
use ssr_core::*;

/// A family that a user wrote, which has no derivatives.
struct Mine;

impl Family for Mine {
    fn name(&self) -> &str {
        "my (1:exponential)"
    }
    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::positive("rate").unit_power(-1)]
    }
    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        theta[0].ln() - theta[0] * x
    }
    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        -theta[0] * x
    }
}

fn members() -> Vec<Distribution> {
    vec![
        of(&Weibull.exponentiated(), &[1.5, 2.0, 2.5]),
        of(&Gamma.inverted(), &[3.0, 2.0]),
        of(&Lindley.powered(), &[0.5, 2.0]),
        of(&Weibull.marshall_olkin(), &[1.5, 2.0, 0.3]),
        of(&Rayleigh.transmuted(), &[2.0, -0.6]),
        of(&Normal.exponentiated(), &[-1.0, 2.0, 0.3]),
        of(&Lomax.inverted().powered(), &[2.0, 1.5, 2.0]),
        of(
            &Rayleigh.marshall_olkin().exponentiated().inverted(),
            &[1.0, 0.2, 2.0],
        ),
        of(&Weibull.mixed_with(LogNormal), &[2.0, 1.0, 1.5, 0.2, 0.4]),
        of(&Normal.mixed_with(Normal), &[-2.0, 1.0, 3.0, 0.5, 0.3]),
        of(&Weibull.competing_with(Weibull), &[0.7, 6.0, 6.0, 2.0]),
        member("lomax", &[2.0, 3.0]),
        member("chen", &[0.7, 0.3]),
        member("kumaraswamy", &[2.0, 3.0]),
    ]
}

#[test]
fn built_in_families_are_such_forms() -> Result<()> {
    let x = complete(&member("gamma", &[3.0, 1.0]), 40, 1);
    let y = complete(&member("gamma", &[2.0, 1.0]), 40, 2);
    for (generated, twin) in [
        (Exponential.exponentiated(), "generalized-exponential"),
        (Mine.exponentiated(), "generalized-exponential"),
        (Lindley.exponentiated(), "generalized-lindley"),
        (family("inverted:exponentiated:exponential")?, "gied"),
        (Exponential.marshall_olkin(), "marshall-olkin"),
        (Exponential.powered(), "weibull"),
        (Weibull.inverted(), "inverse-weibull"),
    ] {
        for x in [
            x.clone(),
            x.censor(&Scheme::type_ii(30))?,
            x.censor(&Scheme::periodic(1.0, 5))?,
        ] {
            let [own, theirs] = [
                pair(&generated, &x, &y).fit()?,
                pair(family(twin)?, &x, &y).fit()?,
            ];
            near(own.log_likelihood(), theirs.log_likelihood(), 1e-7);
            relative(own.reliability(), theirs.reliability(), 1e-6);
            relative(own.standard_error(), theirs.standard_error(), 1e-4);
            relative(
                own.lower_bound(Interval::Profile, 0.95)?,
                theirs.lower_bound(Interval::Profile, 0.95)?,
                1e-5,
            );
        }
    }
    Ok(())
}

#[test]
fn a_declared_power_gives_the_exact_methods() -> Result<()> {
    let (x, y) = (
        complete(&member("gied", &[2.0, 1.0]), 12, 1).censor(&Scheme::type_ii(9))?,
        complete(&member("gied", &[5.0, 1.0]), 10, 2),
    );
    let generated = pair(Exponential.exponentiated().inverted(), &x, &y).fix("rate", 1.0);
    let twin = pair(Gied, &x, &y).fix("scale", 1.0);
    relative(
        generated.fit()?.lower_bound(Interval::Exact, 0.95)?,
        twin.fit()?.lower_bound(Interval::Exact, 0.95)?,
        1e-9,
    );
    let priors = Priors::gamma(2.0, 1.0);
    relative(
        generated.exact_posterior(&priors)?.mean(),
        twin.exact_posterior(&priors)?.mean(),
        1e-9,
    );
    Ok(())
}

#[test]
fn densities_tails_and_quantiles_agree() -> Result<()> {
    for own in members() {
        for p in [1e-12, 0.01, 0.4] {
            relative(own.cdf(own.quantile(p)?), p, 1e-8);
            relative(own.survival(own.upper_quantile(p)?), p, 1e-8);
        }
        for x in [own.quantile(0.1)?, own.quantile(0.8)?] {
            let step = 1e-5 * x.abs();
            relative(
                own.density(x),
                (own.cdf(x + step) - own.cdf(x - step)) / (2.0 * step),
                1e-6,
            );
        }
    }
    Ok(())
}

#[test]
fn fits_have_the_curvature_of_their_likelihoods() -> Result<()> {
    for truth in members() {
        let x = complete(&truth, 1500, 3);
        let inspections: Vec<f64> = (1..16)
            .map(|i| truth.quantile(f64::from(i) / 16.0))
            .collect::<Result<_>>()?;
        for sample in [
            x.censor(&Scheme::type_ii(1400))?,
            x.censor(&Scheme::inspections(&inspections))?,
        ] {
            println!("{truth}, {sample:?}");
            let fit = truth.family().fit(&sample)?;
            assert!(fit.log_likelihood() >= truth.log_likelihood(&sample));
            has_right_curvature(&fit, &|theta| {
                of(truth.family(), theta).log_likelihood(&sample)
            });
        }
    }
    Ok(())
}

/// Against a normal stress, a mixture of normals has R = Σ wΦ((μ - μ_Y)/√(σ² + σ_Y²)).
#[test]
fn the_reliability_of_a_mixture_is_a_weighted_sum() -> Result<()> {
    let stress = member("normal", &[0.0, 3.0]);
    let mixture = of(&Normal.mixed_with(Normal), &[25.0, 4.0, 60.0, 4.0, 0.01]);
    let tail = |z: f64| member("normal", &[0.0, 1.0]).survival(z);
    relative(
        Interference::new(&mixture, &stress)?.failure_probability(),
        0.01 * tail(5.0) + 0.99 * tail(12.0),
        1e-8,
    );
    relative(
        Interference::new(&stress, &mixture)?.reliability(),
        0.01 * tail(5.0) + 0.99 * tail(12.0),
        1e-8,
    );
    Ok(())
}

#[test]
fn a_redundant_parameter_is_refused_by_name() -> Result<()> {
    let x = sample![0.2, 0.3, 0.5, 0.6, 0.9]?;
    for (family, name) in [
        (GeneralizedExponential.exponentiated(), "\"shape\""),
        (InverseWeibull.exponentiated(), "\"scale\""),
        (Gumbel.exponentiated(), "\"location\""),
        (Weibull.powered(), "\"shape\""),
        (LogNormal.powered(), "\"sigma\""),
        (LogLogistic.marshall_olkin(), "\"scale\""),
        (Mine.exponentiated().exponentiated(), "\"power\" cannot"),
        (Normal.inverted(), "negative values"),
        (Weibull.shifted().exponentiated(), "threshold last"),
    ] {
        refused(family.fit(&x), ErrorKind::InvalidInput, name);
    }
    refused(
        Kumaraswamy.fit(&sample![0.5, 2]?),
        ErrorKind::InvalidInput,
        "strictly between 0 and 1",
    );
    Ok(())
}

#[test]
fn flaws_are_ordered_and_never_spikes() -> Result<()> {
    let truth = of(&Weibull.mixed_with(Weibull), &[6.0, 4.0, 2.0, 1.0, 0.6]);
    for seed in 0..20 {
        let fit = truth.family().fit(&complete(&truth, 60, seed))?;
        assert!(fit.parameter("first_scale")? < fit.parameter("second_scale")?);
        let posterior = fit
            .model()
            .posterior(&Priors::new(), &Mcmc::new().chains(1).draws(100))?;
        assert!(
            posterior.parameter("first_scale")?.median()
                < posterior.parameter("second_scale")?.median()
        );
    }
    // One population and a pair of near ties: the likelihood is highest with a flaw on that pair alone.
    let mut values = complete(&member("weibull", &[2.0, 1.0]), 20, 1).values();
    values.extend([3.5, 3.50001]);
    match truth.family().fit(&Sample::complete(&values)?) {
        Ok(fit) => assert!(fit.parameter("second_shape")? < 100.0),
        Err(error) => assert!(error.message().contains("one kind of flaw"), "{error}"),
    }
    Ok(())
}

#[test]
fn masked_modes_get_no_confidence_bound() -> Result<()> {
    let truth = of(&Weibull.competing_with(Weibull), &[0.8, 5.0, 5.0, 1.5]);
    refused(
        truth
            .family()
            .fit(&complete(&truth, 50, 1))?
            .design_bound(&Quantity::b10(), 0.95),
        ErrorKind::NotApplicable,
        "masked",
    );
    Ok(())
}

#[test]
fn a_fraction_of_one_is_a_boundary() -> Result<()> {
    let x = complete(&member("weibull", &[2.0, 1.0]), 30, 1);
    let fit = Weibull.limited().fit(&x)?;
    assert_eq!(fit.parameter("fraction")?, 1.0);
    assert!(warns(fit.warnings(), WarningKind::Boundary));
    // With every unit failed, the likelihood is pⁿ times the rest.
    let interval = fit.parameter_interval("fraction", Interval::Profile, 0.95)?;
    near(interval.lower, (-1.920729 / 30.0_f64).exp(), 1e-5);
    assert_eq!(interval.upper, 1.0);
    Ok(())
}

#[test]
fn a_composite_of_your_own_family_is_saved_by_name() {
    let truth = of(
        &Mine.transmuted().mixed_with(Chen),
        &[1.0, 0.5, 0.7, 0.3, 0.5],
    );
    let json = serde_json::to_string(&truth).unwrap();
    assert!(serde_json::from_str::<Distribution>(&json).is_err());
    assert_eq!(
        with_families(&[truth.family().clone()], || serde_json::from_str::<
            Distribution,
        >(&json))
        .unwrap(),
        truth
    );
}

#[test]
fn posteriors_are_calibrated() -> Result<()> {
    let x = complete(&member("weibull", &[2.0, 1.0]), 20, 1).censor(&Scheme::type_i(4.0))?;
    let two = [(0.5, 1.5), (2.0, 4.0)];
    for (family, ranges) in [
        (Rayleigh.transmuted(), vec![(0.5, 2.0), (-1.0, 1.0)]),
        (Lindley.powered().exponentiated(), vec![(0.5, 2.0); 3]),
        (Rayleigh.limited(), vec![(0.5, 2.0), (0.3, 1.0)]),
        (
            Rayleigh.mixed_with(Rayleigh),
            [&two[..], &[(0.2, 0.8)]].concat(),
        ),
        (Exponential.competing_with(Rayleigh), two.into()),
    ] {
        assert!(
            miscalibration_of(&OneSample::new(&family, &x).model()?, &ranges)? < CRITICAL,
            "{family:?}"
        );
    }
    let (early, late) = ([1.0, 2.0, 3.0, 4.0], [5.0, 6.0, 7.0, 8.0]);
    let modes = [
        Sample::right_censored(&early, &late)?,
        Sample::right_censored(&late, &early)?,
    ];
    let named = CompetingModes::with_families(&[Exponential.into(), Rayleigh.into()], &modes);
    assert!(miscalibration_of(&named.model()?, &[(0.2, 1.0), (0.5, 2.0)])? < CRITICAL);
    Ok(())
}
