//! A likelihood written by the user gets the answers of the same model built in.

use crate::support::*;
use ssr_core::*;

const ROWS: [(f64, bool); 7] = [
    (3.0, true),
    (5.0, true),
    (6.0, true),
    (8.0, true),
    (9.0, true),
    (10.0, false),
    (10.0, false),
];

fn weibull() -> OwnLikelihood<(f64, bool)> {
    OwnModel::new()
        .positive("shape", 1.0)
        .positive("scale", 5.0)
        .likelihood(&ROWS, |p, (time, failed)| {
            let cumulative_hazard = (time / p["scale"]).powf(p["shape"]);
            let ln_hazard = (p["shape"] / time).ln() + p["shape"] * (time / p["scale"]).ln();
            if failed {
                ln_hazard - cumulative_hazard
            } else {
                -cumulative_hazard
            }
        })
}

#[test]
fn a_written_weibull_has_the_fit_profile_score_and_evidence_of_ours() -> Result<()> {
    let ours = OneSample::new(
        Weibull,
        &Sample::right_censored(&[3.0, 5.0, 6.0, 8.0, 9.0], &[10.0, 10.0])?,
    );
    let (found, expected) = (weibull().fit()?, ours.fit()?);
    near(found.log_likelihood(), expected.log_likelihood(), 1e-8);
    let b10 = Quantity::function("B10", |p| {
        p["scale"] * (-0.9_f64.ln()).powf(1.0 / p["shape"])
    });
    relative(
        found.interval_of(&b10, Interval::Profile, 0.9)?.lower,
        expected
            .interval_of(&Quantity::b10(), Interval::Profile, 0.9)?
            .lower,
        1e-4,
    );
    let priors = Priors::gamma(4.0, 2.0).set("scale", Prior::lognormal(2.0, 0.5));
    let (found, expected) = (
        weibull().posterior(&priors, &Mcmc::new())?,
        ours.posterior(&priors, &Mcmc::new())?,
    );
    near(
        found.log_marginal_likelihood()?,
        expected.log_marginal_likelihood()?,
        0.01,
    );
    near(
        found.predictive_score()?.elpd_loo,
        expected.predictive_score()?.elpd_loo,
        0.1,
    );
    refused(
        found.predictive_check(1),
        ErrorKind::NotApplicable,
        ".simulator(",
    );
    Ok(())
}

#[test]
fn a_check_finds_counts_that_are_overdispersed() -> Result<()> {
    let check = |counts: &[usize]| {
        let model = OwnModel::new()
            .positive("mean", 1.0)
            .likelihood(counts, |p, count| count as f64 * p["mean"].ln() - p["mean"]);
        let model = model.simulator(|p, _, random| random.poisson(p["mean"]));
        let check = model
            .posterior(&Priors::new(), &Mcmc::new())?
            .predictive_check(1)?;
        Ok::<_, Error>(
            check
                .statistics
                .iter()
                .find(|own| own.name == "sd of value")
                .unwrap()
                .p_value,
        )
    };
    assert!(check(&[0, 0, 1, 0, 14, 9, 0, 12])? < 0.005);
    assert!(check(&[3, 5, 2, 6, 4, 8, 3, 5])? > 0.2);
    Ok(())
}

#[test]
fn a_prior_is_cut_to_a_bounded_parameter() -> Result<()> {
    let model = OwnModel::new()
        .between("p", 0.0, 1.0)
        .likelihood(&[true], |p, _| p["p"].ln());
    // The evidence is the mean of the prior: here of a standard exponential, cut at 1.
    let posterior = model.posterior(
        &Priors::new().set("p", Prior::gamma(1.0, 1.0)),
        &Mcmc::new(),
    )?;
    near(
        posterior.log_marginal_likelihood()?,
        (1.0 - 1.0 / 1_f64.exp_m1()).ln(),
        0.005,
    );
    Ok(())
}

#[test]
fn a_fault_in_the_function_is_named() {
    let model = OwnModel::new().real("mean", 1.0);
    refused(
        model
            .likelihood(&[1.0], |p, x| -(x - p["mu"]).powi(2))
            .fit(),
        ErrorKind::InvalidInput,
        "\"mu\"",
    );
    refused(
        model
            .likelihood(&[1.0, -1.0], |p, x: f64| x.ln() - p["mean"].powi(2))
            .fit(),
        ErrorKind::Numerical,
        "observation 2",
    );
    let undefined_below_zero = model.likelihood(&[0.5], |p, x| p["mean"].ln() - x * p["mean"]);
    refused(
        undefined_below_zero.posterior(&Priors::new(), &Mcmc::new()),
        ErrorKind::Numerical,
        "NaN at mean = -",
    );
}

fn kinds(warnings: &[Warning]) -> Vec<WarningKind> {
    warnings.iter().map(|warning| warning.kind).collect()
}

#[test]
fn a_peak_that_the_chains_missed_is_reported() -> Result<()> {
    for (first, second, sd, guess) in [
        (-9.0, -4.0, 0.2, 0.0),
        (2.0, 30.0, 0.5, 3.0),
        (-1.5, 1.5, 0.1, 1.0),
    ] {
        let chains = OwnModel::new().real("x", guess).sample(&Mcmc::new(), |p| {
            let [a, b] = [first, second].map(|centre: f64| -0.5 * ((p["x"] - centre) / sd).powi(2));
            a.max(b) + (-(a - b).abs()).exp().ln_1p()
        })?;
        assert!(
            kinds(&chains.warnings()).contains(&WarningKind::SecondPeak),
            "{first} and {second}"
        );
    }
    let one_peak = OwnModel::new()
        .real("x", 5.0)
        .sample(&Mcmc::new(), |p| -p["x"].powi(2))?;
    assert!(one_peak.warnings().is_empty());
    Ok(())
}

#[test]
fn an_improper_posterior_is_reported_and_a_wide_one_is_not() -> Result<()> {
    let model = OwnModel::new().positive("a", 1.0).positive("b", 1.0);
    let chains = model.sample(&Mcmc::new(), |p| {
        5.0 * (p["a"] * p["b"]).ln() - 10.0 * p["a"] * p["b"]
    })?;
    assert!(kinds(&chains.warnings()).contains(&WarningKind::Ridge));
    // Two half-Cauchy distributions.
    let wide = model.sample(&Mcmc::new(), |p| {
        -p["a"].powi(2).ln_1p() - p["b"].powi(2).ln_1p()
    })?;
    assert!(!kinds(&wide.warnings()).contains(&WarningKind::Ridge));
    Ok(())
}

/// Rubin's eight schools, with mu ~ Normal(0, 5) and tau ~ HalfCauchy(5). By quadrature, tau has the mean 3.60.
#[test]
fn a_centred_hierarchy_warns_and_its_advice_works() -> Result<()> {
    const EFFECTS: [f64; 8] = [28.0, 8.0, -3.0, 7.0, -1.0, 1.0, 18.0, 12.0];
    const ERRORS: [f64; 8] = [15.0, 10.0, 16.0, 11.0, 9.0, 11.0, 10.0, 18.0];
    let names: Vec<String> = (0..8).map(|school| format!("school{school}")).collect();
    let model = names.iter().fold(
        OwnModel::new().real("mu", 0.0).positive("tau", 3.0),
        |model, name| model.real(name, 0.0),
    );
    let sample = |is_centred: bool| {
        model.sample(&Mcmc::new(), |p| {
            let (mu, tau) = (p["mu"], p["tau"]);
            let of_school = |school: usize| {
                let value = p[names[school].as_str()];
                let (z, jacobian) = if is_centred {
                    ((value - mu) / tau, tau.ln())
                } else {
                    (value, 0.0)
                };
                -0.5 * z * z
                    - jacobian
                    - 0.5 * ((EFFECTS[school] - mu - tau * z) / ERRORS[school]).powi(2)
            };
            (0..8).map(of_school).sum::<f64>()
                - 0.5 * (mu / 5.0).powi(2)
                - (tau / 5.0).powi(2).ln_1p()
        })
    };
    let centred = sample(true)?;
    let advice = &centred.warnings()[0];
    assert!(
        advice.message.contains("\"tau\" goes to zero")
            && advice.message.contains("mean + spread * z"),
        "{advice}"
    );
    assert!(centred.parameter("tau")?.median() > 0.5);
    let derived = centred
        .derive("twice", |p| 2.0 * p["mu"])?
        .map("again", |x| x)?;
    assert!(derived.warnings().contains(advice) && derived.hpd(0.9)?.warnings.contains(advice));

    let rewritten = sample(false)?;
    assert!(!rewritten.warnings().contains(advice));
    near(rewritten.parameter("tau")?.mean(), 3.60, 0.32);
    Ok(())
}
