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
