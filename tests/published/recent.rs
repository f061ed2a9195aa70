//! Pairs, sampling schemes and several flaws, against SciPy and mpmath.
//! The files in `schemes/` are the bundled jute and carbon fibres, with each scheme imposed on them.

use super::*;

fn scheme_file(name: &str) -> String {
    format!(
        "{}/tests/published/schemes/{name}.csv",
        env!("CARGO_MANIFEST_DIR")
    )
}

pub fn model(family: impl Into<AnyFamily>, data: &Dataset) -> Result<StressStrength> {
    let family = family.into();
    Ok(StressStrength::new()
        .strength(&family, &data.sample("strength")?)
        .stress(&family, &data.sample("stress")?))
}

/// The log-likelihood, R, its standard error and its profile interval.
#[track_caller]
pub fn summarised(fit: &StressStrengthFit, figures: &str) {
    let profile = fit.interval(Interval::Profile, 0.95).unwrap();
    let found = [
        fit.log_likelihood(),
        fit.reliability(),
        fit.standard_error(),
        profile.lower,
        profile.upper,
    ];
    found
        .into_iter()
        .zip(figures.split(' '))
        .for_each(|(found, figure)| agrees(found, figure));
}

#[test]
fn sampling_schemes() -> Result<()> {
    let (plain, upper, lower) = (
        Reader::new(),
        Reader::new().records(Records::Upper),
        Reader::new().records(Records::Lower),
    );
    for (reader, file, figures, exact) in [
        (
            upper.ignore("trials"),
            "upper_records",
            "-51.87553 0.676054 0.15489 0.35503 0.90818",
            "0.352991 0.916074",
        ),
        (
            lower.ignore("trials"),
            "lower_records",
            "-42.90966 0.998021 0.004924 0.84117 0.999992",
            "",
        ),
        (
            upper,
            "upper_records",
            "-68.90775 0.537145 0.08513 0.37163 0.69411",
            "",
        ),
        (
            lower,
            "lower_records",
            "-64.97015 0.714652 0.18957 0.28477 0.94684",
            "",
        ),
        (
            plain.clone(),
            "ranked_sets",
            "-55.05217 0.701053 0.06077 0.57076 0.80621",
            "",
        ),
        (
            plain.clone(),
            "first_failure",
            "-48.79359 0.877455 0.04631 0.75441 0.94372",
            "0.375687 0.721318",
        ),
        (
            plain,
            "adaptive",
            "-212.6198 0.532237 0.09104 0.35542 0.70129",
            "0.358839 0.706511",
        ),
    ] {
        let data = reader.read(scheme_file(file))?;
        summarised(&model(Weibull, &data)?.share("shape").fit()?, figures);
        if let Some((lower, upper)) = exact.split_once(' ') {
            ends(
                model(Exponential, &data)?
                    .fit()?
                    .interval(Interval::Exact, 0.95),
                lower,
                upper,
            );
        }
    }
    Ok(())
}

#[test]
fn records_are_taken_from_a_series() -> Result<()> {
    let series = datasets::jute_fibres().sample("10 mm")?;
    let from_file = Reader::new()
        .records(Records::Lower)
        .read(scheme_file("lower_records"))?
        .sample("strength")?;
    assert_eq!(
        series
            .censor(&Scheme::lower_records_with_trials())?
            .records(),
        from_file.records()
    );
    Ok(())
}

#[test]
fn dependent_failure_probabilities() -> Result<()> {
    let weibull = |shape, scale| Weibull.with(&[("shape", shape), ("scale", scale)]);
    let lognormal = |mu, sigma| LogNormal.with(&[("mu", mu), ("sigma", sigma)]);
    let pairs = [
        (weibull(5.0, 10.0)?, weibull(2.5, 6.0)?),
        (lognormal(2.3, 0.15)?, lognormal(1.7, 0.25)?),
        (weibull(12.0, 500.0)?, lognormal(5.3, 0.15)?),
    ];
    for (copula, theta, tau, expected) in [
        (
            Copula::Gaussian,
            0.5,
            "0.3333333",
            [4.4336020202e-02, 2.9526957663e-03, 1.1036564917e-06],
        ),
        (
            Copula::Gaussian,
            -0.5,
            "-0.3333333",
            [1.5852831148e-01, 4.3238132747e-02, 7.5853153007e-04],
        ),
        (
            Copula::Clayton,
            2.0,
            "0.5000000",
            [2.6044069435e-02, 3.8886816333e-03, 6.4509566170e-09],
        ),
        (
            Copula::Gumbel,
            2.0,
            "0.5000000",
            [1.6451518661e-02, 3.7114352236e-04, 2.2537677322e-06],
        ),
        (
            Copula::Frank,
            5.0,
            "0.4567010",
            [3.0688946678e-02, 3.2942116825e-03, 8.3663435821e-06],
        ),
        (
            Copula::Frank,
            -5.0,
            "-0.4567010",
            [1.7944057796e-01, 4.7153133931e-02, 3.1004413073e-04],
        ),
        (
            Copula::Fgm,
            0.8,
            "0.1777778",
            [7.9522542669e-02, 1.0475056456e-02, 3.1481224860e-05],
        ),
        (
            Copula::Fgm,
            -0.8,
            "-0.1777778",
            [1.4433209997e-01, 2.9116706780e-02, 1.4134267622e-04],
        ),
    ] {
        agrees(copula.kendall_tau(theta)?, tau);
        for ((strength, stress), expected) in pairs.iter().zip(expected) {
            near(
                Interference::dependent(strength, stress, copula, theta)?.failure_probability(),
                expected,
                1e-8 * expected,
            );
        }
    }
    Ok(())
}

/// The log-likelihood, the B10 life, and R against a stress with its profile interval.
#[track_caller]
pub fn against_lognormal(fit: &Fit, mu: f64, sigma: f64, figures: &str) {
    let reliability =
        Quantity::reliability().under(&LogNormal.with(&[("mu", mu), ("sigma", sigma)]).unwrap());
    let profile = fit
        .interval_of(&reliability, Interval::Profile, 0.95)
        .unwrap();
    let found = [
        fit.log_likelihood(),
        fit.estimate(&Quantity::b10()).unwrap(),
        profile.estimate,
        profile.lower,
        profile.upper,
    ];
    found
        .into_iter()
        .zip(figures.split(' '))
        .for_each(|(found, figure)| agrees(found, figure));
}

#[test]
fn named_modes_of_shock_absorbers() -> Result<()> {
    let data = datasets::shock_absorbers();
    let fit = CompetingModes::new(Weibull, &data.modes(data.title())?).fit()?;
    fitted(&fit, "3.38395 31205.8 2.82221 40865.9");
    against_lognormal(&fit, 9.0, 0.3, "-131.1341 13614.9 0.968853 0.91000 0.99108");
    agrees(fit.estimate(&Quantity::mean_life())?, "24762.7");
    Ok(())
}

#[test]
fn limited_failure_and_right_truncation_of_circuits() -> Result<()> {
    let circuits = datasets::circuits().only_sample()?;
    let fit = Weibull.limited().fit(&circuits)?;
    fitted(&fit, "0.495976 28.3672 0.00674445 -293.0329");
    agrees(fit.parameter_error("fraction")?, "0.0012704");
    ends(
        fit.parameter_interval("fraction", Interval::Profile, 0.95),
        "0.0045497",
        "0.0095469",
    );
    fitted(
        &LogNormal.limited().fit(&circuits)?,
        "2.36801 2.48990 0.00691429 -292.8225",
    );

    let early: Vec<Record> = circuits
        .records()
        .into_iter()
        .filter(|row| row.upper <= 100.0)
        .collect();
    let truncated = Weibull.fit(&Sample::from_records(&early)?.truncated_above(100.0)?)?;
    fitted(&truncated, "0.472777 56.678 -95.15184");
    errors(&truncated, "0.12134 95.25");
    Ok(())
}
