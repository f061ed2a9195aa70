//! The GLFR paper, arXiv:1312.0401.

use super::*;

fn common(data: &Dataset, scheme: &Scheme) -> Result<StressStrength> {
    let (x, y) = (
        data.samples()[0].censor(scheme)?,
        data.samples()[1].censor(scheme)?,
    );
    Ok(StressStrength::new()
        .strength(Glfr, &x)
        .stress(Glfr, &y)
        .share("a")
        .share("b"))
}

#[test]
fn the_interior_peak() -> Result<()> {
    let model = common(&datasets::jute_fibres(), &Scheme::complete())?;
    let fit = model.fit()?.second_peak()?;
    fitted(
        &fit,
        "2.305536e-3 4.344714e-6 1.499589 1.223920 -405.527966",
    );
    agrees(fit.reliability(), "0.550609");
    agrees(fit.standard_error(), "0.064200");
    ends(fit.interval(Interval::Logit, 0.95), "0.424239", "0.670768");
    ends(
        fit.interval(Interval::ApproximateF, 0.95),
        "0.4237",
        "0.6713",
    );
    let plugged = model
        .fix("a", fit.parameter("a")?)
        .fix("b", fit.parameter("b")?)
        .exact_posterior(&Priors::reciprocal())?;
    agrees(plugged.mean(), "0.5498");
    ends(plugged.equal_tailed(0.95), "0.4237", "0.6713");
    Ok(())
}

#[test]
fn the_highest_peak_is_on_the_boundary_and_profile_intervals_span_both() -> Result<()> {
    let model = common(&datasets::jute_fibres(), &Scheme::complete())?;
    let fit = model.fit()?;
    assert_eq!(fit.parameter("a")?, 0.0);
    fitted(
        &fit,
        "0.000000000000 8.095195e-6 0.690185 0.567844 -405.154735",
    );
    agrees(fit.reliability(), "0.548624");
    assert!(
        fit.warnings()
            .iter()
            .any(|w| w.kind == WarningKind::SecondPeak && w.message.contains("R = 0.5506"))
    );
    // From SciPy's Nelder-Mead at fixed R, started at each peak.
    ends(
        fit.interval(Interval::Profile, 0.95),
        "0.422019",
        "0.669232",
    );
    for name in ["a", "strength.shape"] {
        let upper = fit.parameter_interval(name, Interval::Profile, 0.95)?.upper;
        assert!(upper > fit.second_peak()?.parameter(name)?);
        near(
            fit.log_likelihood() - model.fix(name, upper).fit()?.log_likelihood(),
            3.841459 / 2.0,
            1e-4,
        );
    }
    Ok(())
}

#[test]
fn profile_curves_and_surfaces_take_in_both_peaks() -> Result<()> {
    let model = common(&datasets::jute_fibres(), &Scheme::complete())?;
    let fit = model.fit()?;
    for name in ["a", "b", "strength.shape"] {
        let points = fit.profile(&Quantity::parameter(name))?.points;
        let bounds = fit.parameter_interval(name, Interval::Profile, 0.95)?;
        assert!(
            points[0].0 <= bounds.lower + 1e-12 && bounds.upper < points[points.len() - 1].0,
            "{name}"
        );
        for (value, height) in points {
            near(height, model.fix(name, value).fit()?.log_likelihood(), 0.01);
        }
    }
    let axis = &fit.surface("a", "b")?.axes[0];
    assert!(axis[0] < 1e-9 && axis[axis.len() - 1] > 2.305536e-3);
    Ok(())
}

#[test]
fn the_printed_point() -> Result<()> {
    let mut log_likelihood = 0.0;
    let figures = [(1.6185, "0.093", "0.9363"), (1.3209, "0.1297", "0.6468")];
    for (sample, (shape, ks, p)) in datasets::jute_fibres().samples().iter().zip(figures) {
        let printed = Glfr.with(&[("a", 0.0027), ("b", 2.4352e-6), ("shape", shape)])?;
        let test = printed.goodness_of_fit(sample).kolmogorov_smirnov;
        agrees(test.statistic, ks);
        agrees(test.textbook_exact_p.unwrap(), p);
        log_likelihood += printed.log_likelihood(sample);
    }
    agrees(log_likelihood, "-405.9476");
    Ok(())
}

#[test]
fn the_first_fifteen_failures_put_b_on_its_boundary() -> Result<()> {
    let fit = common(&datasets::jute_fibres(), &Scheme::progressive_end(15))?.fit()?;
    agrees(fit.reliability(), "0.569482");
    agrees(fit.log_likelihood(), "-207.733311");
    assert_eq!(
        (fit.parameter("b")?, fit.warnings()[0].kind),
        (0.0, WarningKind::Boundary)
    );
    Ok(())
}

#[test]
fn the_simulated_data() -> Result<()> {
    let model = common(&datasets::glfr_simulated(), &Scheme::complete())?;
    agrees(model.fit()?.reliability(), "0.579509");
    agrees(model.fit()?.second_peak()?.reliability(), "0.575482");
    agrees(
        model.fix("a", 1.0).fix("b", 0.4).fit()?.reliability(),
        "0.600011",
    );
    Ok(())
}

#[test]
fn flat_priors_on_b_are_refused_or_flagged() -> Result<()> {
    let model = common(&datasets::jute_fibres(), &Scheme::complete())?;
    assert_eq!(
        model
            .posterior(&Priors::reciprocal(), &Mcmc::new())
            .unwrap_err()
            .kind(),
        ErrorKind::ImproperPosterior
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
fn empirical_bayes_plugs_in_the_peak_of_the_marginal_posterior() -> Result<()> {
    let data = datasets::jute_fibres();
    let priors = Priors::gamma(2.0, 1.0)
        .set("a", Prior::gamma(2.0, 500.0))
        .set("b", Prior::gamma(2.0, 4e5));
    let found = common(&data, &Scheme::complete())?.empirical_bayes(&priors)?;
    // The log density of (ln a, ln b), with each shape integrated against its prior.
    let marginal = |a: f64, b: f64| {
        let base = Glfr.with(&[("a", a), ("b", b), ("shape", 1.0)]).unwrap();
        let side = |x: &Sample| {
            let total: f64 = x
                .rows()
                .iter()
                .map(|row| -base.log_cdf(row.value) * row.failed as f64)
                .sum();
            base.log_likelihood(x) + total - 32.0 * (1.0 + total).ln()
        };
        data.samples().iter().map(side).sum::<f64>() + 2.0 * (a * b).ln() - 500.0 * a - 4e5 * b
    };
    let (a, b) = (found.plugged_in()[0].1, found.plugged_in()[1].1);
    for (x, y) in [(1.001, 1.0), (0.999, 1.0), (1.0, 1.001), (1.0, 0.999)] {
        assert!(marginal(a * x, b * y) < marginal(a, b));
    }
    mean_within_error(&found.draws(20_000, 1)?, found.mean(), 0.0);
    Ok(())
}
