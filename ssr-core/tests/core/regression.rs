//! Covariates on the scale.

use crate::support::*;
use ssr_core::*;

fn two_levels(first: &Sample, second: &Sample) -> Result<Specimens> {
    Specimens::from_samples("batch", &[("A", first), ("B", second)])
}

#[test]
fn a_scaled_copy_has_the_log_of_its_factor_as_coefficient() -> Result<()> {
    for truth in typical()
        .into_iter()
        .filter(|d| !d.family().name().contains("lindley"))
    {
        let times = [0.1, 0.3, 0.5, 0.7, 0.95].map(|p| truth.quantile(p).unwrap());
        for scheme in [Scheme::type_ii(150), Scheme::inspections(&times)] {
            println!("{truth} {scheme}");
            let x = truth.simulate(160, &scheme, 3)?;
            let fit = Regression::new(truth.family(), &two_levels(&x, &x.scaled(3.0)?)?)
                .category("batch")
                .fit()?;
            near(fit.parameter("batch=B")?, 3.0_f64.ln(), 1e-5);
            let alone = truth.family().fit(&x)?.estimate(&Quantity::b10())?;
            relative(
                fit.at(&[("batch", "B")])?.estimate(&Quantity::b10())?,
                3.0 * alone,
                1e-4,
            );
        }
    }
    Ok(())
}

#[test]
fn a_category_is_two_samples_with_a_shared_shape() -> Result<()> {
    let [x, y] = [(3.0, 1), (2.0, 2)]
        .map(|(scale, seed)| complete(&member("weibull", &[2.5, scale]), 25, seed));
    let shared = pair(Weibull, &x, &y).share("shape").fit()?;
    let fit = Regression::new(Weibull, &two_levels(&x, &y)?)
        .category("batch")
        .fit()?;
    near(fit.log_likelihood(), shared.log_likelihood(), 1e-8);
    let both = fit
        .at(&[("batch", "A")])?
        .against(&fit.at(&[("batch", "B")])?)?;
    for method in [Interval::Logit, Interval::Profile] {
        near(
            both.interval_of(&Quantity::reliability(), method, 0.95)?
                .lower,
            shared.interval(method, 0.95)?.lower,
            1e-5,
        );
    }
    Ok(())
}

#[test]
fn more_than_ten_parameters_are_fitted() -> Result<()> {
    let samples: Vec<Sample> = (0..15)
        .map(|seed| complete(&member("exponential", &[1.0]), 4, seed))
        .collect();
    let levels: Vec<(i32, &Sample)> = (0..).zip(&samples).collect();
    let fit = Regression::new(Exponential, &Specimens::from_samples("lot", &levels)?)
        .category("lot")
        .fit()?;
    near(
        fit.parameter("lot=14")?,
        (samples[14].mean() / samples[0].mean()).ln(),
        1e-6,
    );
    near(fit.parameter_error("lot=14")?, 0.5_f64.sqrt(), 1e-6);
    Ok(())
}

#[test]
fn faults_in_the_design_are_named() -> Result<()> {
    let rows = [1.0, 2.0, 4.0, 7.0].map(Record::exact);
    let specimens = Specimens::new(&rows)?
        .covariate("celsius", &[10, 20, 30, 40])?
        .covariate("fahrenheit", &[50, 68, 86, 104])?;
    let model = Regression::new(Weibull, &specimens).linear("celsius");
    refused(
        model.linear("fahrenheit").fit(),
        ErrorKind::InvalidInput,
        "collinear",
    );
    refused(
        model.log("volts").fit(),
        ErrorKind::InvalidInput,
        "no covariate \"volts\"",
    );
    assert!(warns(
        model.fit()?.at(&[("celsius", 5)])?.warnings(),
        WarningKind::Extrapolation
    ));
    assert!(model.fit()?.at(&[("celsius", 25)])?.warnings().is_empty());
    let unfailed = two_levels(
        &sample![1, 2, 3]?,
        &Sample::right_censored(&[], &[5.0, 5.0])?,
    )?;
    refused(
        Regression::new(Weibull, &unfailed).category("batch").fit(),
        ErrorKind::NoMaximum,
        "\"B\" of \"batch\" has no failures",
    );
    Ok(())
}

#[test]
fn the_posterior_is_calibrated() -> Result<()> {
    let priors = Priors::gamma(6.0, 4.0).set("load", Prior::normal(0.0, 0.5));
    let mut ranks = Ranks::default();
    for seed in 0..REPEATS {
        let mut random = Random::new(seed);
        let [shape, scale, slope] = [
            random.gamma(6.0, 4.0)?,
            random.gamma(6.0, 4.0)?,
            0.5 * random.normal(),
        ];
        let test = |load: f64, seed| {
            member("weibull", &[shape, scale * (slope * load).exp()]).simulate(
                6,
                &Scheme::periodic(0.5, 4),
                seed,
            )
        };
        let specimens = Specimens::from_samples(
            "load",
            &[
                (-1.0, &test(-1.0, 2 * seed)?),
                (1.0, &test(1.0, 2 * seed + 1)?),
            ],
        )?;
        let posterior = Regression::new(Weibull, &specimens)
            .linear("load")
            .posterior(&priors, &Ranks::settings(seed))?;
        ranks.add(&[
            (posterior.parameter("shape")?, shape),
            (posterior.parameter("scale")?, scale),
            (posterior.parameter("load")?, slope),
        ]);
    }
    assert!(ranks.statistic() < CRITICAL, "{}", ranks.statistic());
    Ok(())
}
