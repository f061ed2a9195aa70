//! The wider models on the bundled data. The values were computed with R's survival and with SciPy or mpmath.

use super::*;

fn carbon(gauge: &str) -> Result<Sample> {
    datasets::carbon_fibres().sample(gauge)
}

#[test]
fn interval_data_and_truncation() -> Result<()> {
    let alloy = datasets::alloy_strengths().only_sample()?;
    let fit = Weibull.fit(&alloy)?;
    fitted(&fit, "73.37252 85.503616 -147.151160");
    errors(&fit, "6.667216 0.138428");
    let fit = LogNormal.fit(&alloy)?;
    fitted(&fit, "4.4406737 0.01738878 -153.451079");
    errors(&fit, "0.00193325 0.00139241");
    let mut survivors = carbon("20 mm")?.values();
    survivors.retain(|&x| x > 2.0);
    let fit = Weibull.fit(&Sample::complete(&survivors)?.truncated_below(2.0)?)?;
    fitted(&fit, "4.626167 2.547749 -20.7128332");
    errors(&fit, "0.906976 0.134915");
    Ok(())
}

#[test]
fn a_threshold() -> Result<()> {
    let fit = Weibull.shifted().fit(&carbon("10 mm")?)?;
    fitted(&fit, "2.123254 1.404679 1.815358 -56.0096116");
    errors(&fit, "0.29607 0.14537 0.09869");
    Ok(())
}

#[test]
fn more_families() -> Result<()> {
    for (name, figures) in [
        ("inverse-weibull", "4.126731 2.143723 -63.6236117"),
        ("log-logistic", "8.483858 2.430790 -50.7744176"),
        ("burr-xii", "6.508391 3.120309 3.60155 -48.9168072"),
        ("gompertz", "0.00836334 2.042450 -53.6248539"),
        ("birnbaum-saunders", "0.2138237 2.396505 -51.4622031"),
        ("rayleigh", "1.7678588 -87.2465356"),
    ] {
        fitted(&family(name)?.fit(&carbon("20 mm")?)?, figures);
    }
    Ok(())
}

#[test]
fn higher_order_and_exact_bounds() -> Result<()> {
    let (x, y) = (carbon("10 mm")?, carbon("20 mm")?);
    let weibulls = StressStrength::new()
        .strength(Weibull, &x)
        .stress(Weibull, &y)
        .fit()?;
    ends(
        weibulls.interval(Interval::Calibrated, 0.95),
        "0.668105",
        "0.828121",
    );
    agrees(
        weibulls.lower_bound(Interval::Calibrated, 0.95)?,
        "0.682910",
    );
    let normals = StressStrength::new()
        .strength(Normal, &x)
        .stress(Normal, &y)
        .share("sd")
        .fit()?;
    agrees(
        normals.lower_bound(Interval::Calibrated, 0.95)?,
        "0.70911828",
    );
    Ok(())
}

#[test]
fn regressions() -> Result<()> {
    let fibres = datasets::carbon_fibres().specimens()?;
    let fit = Regression::new(Weibull, &fibres).log("gauge").fit()?;
    regressed(
        &fit,
        "log:gauge",
        "1.970709 -0.333629 0.190045 -111.780351",
        "0.128889 0.047823",
    );
    let motors = datasets::motor_insulation().specimens()?;
    let fit = Regression::new(Weibull, &motors).arrhenius("temp").fit()?;
    regressed(
        &fit,
        "arrhenius:temp",
        "-13.35300 9.72388 0.325444 -146.254296",
        "1.50057 0.696246",
    );
    let fit = Regression::new(LogNormal, &motors)
        .arrhenius("temp")
        .fit()?;
    regressed(
        &fit,
        "arrhenius:temp",
        "-13.85750 9.92486 0.596787 -148.537306",
        "2.17983 1.005243",
    );
    Ok(())
}

#[test]
fn marginal_likelihoods() -> Result<()> {
    let jute = datasets::jute_fibres();
    let (x, y) = (jute.sample("10 mm")?, jute.sample("20 mm")?);
    let weibull = Priors::gamma(2.0, 1.0).set("scale", Prior::lognormal(400_f64.ln(), 1.0));
    let lognormal = Priors::all(Prior::lognormal(0.0, 1.0)).set("mu", Prior::normal(6.0, 1.0));
    let both = StressStrength::new()
        .strength(Weibull, &x)
        .stress(Weibull, &y);
    let settings = Mcmc::new().draws(100);
    for (evidence, expected) in [
        (
            OneSample::new(Exponential, &y)
                .posterior(&Priors::gamma(2.0, 800.0), &settings)?
                .evidence()?,
            -206.383887385,
        ),
        (
            OneSample::new(Weibull, &y)
                .posterior(&weibull, &settings)?
                .evidence()?,
            -206.801852143,
        ),
        (
            OneSample::new(LogNormal, &y)
                .posterior(&lognormal, &settings)?
                .evidence()?,
            -208.428504155,
        ),
        (
            both.posterior(&weibull, &settings)?.evidence()?,
            -413.300094659,
        ),
        (
            both.share("shape")
                .posterior(&weibull, &settings)?
                .evidence()?,
            -412.277073501,
        ),
    ] {
        assert!(evidence.error < 0.005);
        near(
            evidence.log_marginal_likelihood,
            expected,
            4.0 * evidence.error + 1e-8,
        );
    }
    Ok(())
}

#[test]
fn the_pumps() -> Result<()> {
    let priors = Priors::gamma(1.0, 1.0).set("rate", Prior::gamma(0.1, 1.0));
    let pooled = datasets::pumps().posterior(&priors, &Mcmc::new().draws(10_000))?;
    mean_within_error(&pooled.parameter("shape")?, 0.697169, 1e-6);
    mean_within_error(&pooled.parameter("rate")?, 0.926807, 1e-6);
    for (pump, mean) in [
        ("pump 1", 0.059818),
        ("pump 7", 0.892536),
        ("pump 10", 1.989835),
    ] {
        mean_within_error(&pooled.group(pump)?, mean, 1e-6);
    }
    Ok(())
}

#[test]
fn the_banks_need_no_warning() -> Result<()> {
    let banks = datasets::bank_waiting_times();
    let model = StressStrength::new()
        .strength(Weibull, &banks.sample("A")?)
        .stress(Weibull, &banks.sample("B")?);
    let report = show![
        model.fit()?,
        model.posterior(&Priors::new(), &Mcmc::new())?,
        model.compare_methods(&Priors::new(), 1)?
    ];
    for table in report.tables() {
        assert_eq!(table.warnings(), [] as [&str; 0]);
    }
    Ok(())
}

#[test]
fn bounds_that_need_no_family() -> Result<()> {
    let jute = datasets::jute_fibres();
    let found = mann_whitney(&jute.sample("10 mm")?, &jute.sample("20 mm")?)?;
    agrees(found.degrees_of_freedom, "55.8513");
    ends(found.brunner_munzel(0.95), "0.3968977", "0.7008801");
    agrees(found.p_value()?, "0.5219588");
    let carbon = datasets::carbon_fibres();
    assert_eq!(
        [
            carbon.sample("10 mm")?.basis()?.b,
            carbon.sample("20 mm")?.basis()?.b
        ],
        [2.203, 1.479]
    );
    // For 18 values, Hanson and Koopmans's factors are 2.496595 at rank 18, and 1.353525 at rank 9.
    let values: Vec<f64> = (101..119).map(f64::from).collect();
    let basis = Sample::complete(&values)?.basis()?;
    agrees(
        (basis.a / 118.0).ln() / (101.0_f64 / 118.0).ln(),
        "2.496595",
    );
    agrees(
        (basis.b / 109.0).ln() / (101.0_f64 / 109.0).ln(),
        "1.353525",
    );
    Ok(())
}
