//! Singh, Singh and Yadav: the Marshall-Olkin exponential family under hybrid censoring.

use super::*;

fn censored(failures: usize, time: f64) -> Result<Sample> {
    datasets::software_failures()
        .only_sample()?
        .censor(&Scheme::hybrid(failures, time))
}

#[test]
fn six_schemes() -> Result<()> {
    for (r, time, failures, at_time, at_last_failure) in [
        (8, 5.0, 8, "3.954844 0.361338 -22.966", "3.954844 0.361338"),
        (10, 6.0, 10, "3.448268 0.324350", "3.448268 0.324350"),
        (12, 6.0, 10, "3.027598 0.298834", "3.4483 0.3243"),
        (14, 7.0, 11, "2.694331 0.277186", "3.4833 0.3245"),
        (15, 8.0, 14, "5.631003 0.416697", "5.8069 0.4228"),
        (16, 9.0, 16, "8.585619 0.500180", "8.585619 0.500180"),
    ] {
        assert_eq!(censored(r, time)?.failures(), failures);
        fitted(&MarshallOlkin.fit(&censored(r, time)?)?, at_time);
        fitted(
            &MarshallOlkin.fit(&censored(failures, 100.0)?)?,
            at_last_failure,
        );
    }
    Ok(())
}

#[test]
fn the_ridge_makes_flat_priors_improper() -> Result<()> {
    let model = OneSample::new(MarshallOlkin, &censored(8, 5.0)?);
    agrees(model.fix("rate", 1e-9).fit()?.log_likelihood(), "-23.740");
    let error = model
        .posterior(&Priors::reciprocal(), &Mcmc::new())
        .unwrap_err();
    assert!(
        error.kind() == ErrorKind::ImproperPosterior
            && error.message().contains("go to zero together")
    );
    assert_eq!(
        model
            .posterior(&Priors::gamma(1e-4, 1e-4), &Mcmc::new())?
            .warnings()[0]
            .kind,
        WarningKind::Ridge
    );
    Ok(())
}

#[test]
fn posterior_means_under_proper_priors() -> Result<()> {
    let priors = Priors::gamma(1.0, 1.0).set("shape", Prior::gamma(1.0, 0.1));
    for (sample, shape, rate) in [
        (censored(8, 5.0)?, 7.94, 0.439),
        (censored(16, 9.0)?, 10.16, 0.498),
    ] {
        let posterior = OneSample::new(MarshallOlkin, &sample)
            .posterior(&priors, &Mcmc::new().draws(10_000))?;
        mean_within_error(&posterior.parameter("shape")?, shape, 0.005);
        mean_within_error(&posterior.parameter("rate")?, rate, 0.0005);
        assert_eq!(posterior.warnings(), []);
    }
    Ok(())
}

#[test]
fn the_simulated_shape_is_skewed_and_sometimes_has_no_maximum() -> Result<()> {
    let truth = MarshallOlkin.with(&[("shape", 3.0), ("rate", 2.0)])?;
    let shape = |seed| {
        MarshallOlkin
            .fit(&truth.simulate(30, &Scheme::hybrid(18, 1.5), seed)?)?
            .parameter("shape")
    };
    let (fits, failed): (Vec<_>, Vec<_>) = (0..3000).map(shape).partition(Result::is_ok);
    assert!(
        !failed.is_empty()
            && failed
                .into_iter()
                .all(|error| error.unwrap_err().kind() == ErrorKind::NoMaximum)
    );
    let mut shapes: Vec<f64> = fits.into_iter().flatten().collect();
    shapes.sort_by(f64::total_cmp);
    // The reference has 300 replicates, so its standard errors are about 0.45 and 0.3.
    near(
        shapes.iter().sum::<f64>() / shapes.len() as f64,
        6.6,
        3.0 * 0.45,
    );
    near(shapes[shapes.len() / 2], 4.1, 3.0 * 0.3);
    Ok(())
}
