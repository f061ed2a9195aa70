//! Conjugate updates, systems, grids, models of one's own, prediction and evidence.

use crate::support::*;
use ssr_core::*;

fn flat() -> Prior {
    Prior::beta(1.0, 1.0)
}

#[test]
fn a_success_run_has_a_closed_form_posterior() -> Result<()> {
    // The cdf is R¹¹.
    let update = PassFail::new(10, 0).posterior(&flat())?;
    relative(update.lower_bound(0.95)?, 0.05_f64.powf(1.0 / 11.0), 1e-9);
    relative(update.probability_above(0.9), 1.0 - 0.9_f64.powi(11), 1e-12);
    assert_eq!(update.hpd(0.95)?.upper, 1.0);
    relative(update.assurance(22, 0)?, 11.0 / 33.0, 1e-12);
    relative(update.log_marginal_likelihood()?, -(11.0_f64.ln()), 1e-12);
    refused(
        PassFail::new(1, 1).posterior(&Prior::gamma(1.0, 1.0)),
        ErrorKind::NotApplicable,
        "Prior::beta",
    );
    Ok(())
}

#[test]
fn counts_update_a_gamma_prior() -> Result<()> {
    let update = Counts::new(0, 900.0).posterior(&Prior::gamma(1.0, 100.0))?;
    relative(update.quantile(0.5)?, 2.0_f64.ln() / 1000.0, 1e-9);
    relative(update.assurance(500, 0)?, 1000.0 / 1500.0, 1e-12);
    refused(
        Counts::new(0, 1.0).posterior(&Prior::reciprocal()),
        ErrorKind::ImproperPosterior,
        "one failure",
    );
    Ok(())
}

#[test]
fn beta_priors_come_from_what_an_expert_can_say() -> Result<()> {
    assert_eq!(Prior::beta_from_mean(0.75, 8.0)?, Prior::beta(6.0, 2.0));
    // Beta(3, 1) has the cdf R³.
    let prior = Prior::beta_from_quantiles((0.125, 0.5), (0.729, 0.9))?;
    relative(prior.density_at(0.3)?, 3.0 * 0.09, 1e-6);
    Ok(())
}

#[test]
fn systems_have_the_means_of_their_formulas() -> Result<()> {
    let part = PassFail::new(3, 0).posterior(&flat())?;
    // Beta(4, 1) has the moments 4/5, 4/6 and 4/7.
    let three = System::new()
        .add("a", &part)
        .add("b", &part)
        .add("c", &part);
    near(three.series(1)?.reliability().mean(), 0.512, 0.005);
    near(three.parallel(1)?.reliability().mean(), 0.992, 0.001);
    near(
        three.needing(2, 1)?.reliability().mean(),
        3.0 * 0.64 - 2.0 * 0.512,
        0.004,
    );
    near(
        System::new()
            .add_copies("a", 3, &part)
            .series(1)?
            .reliability()
            .mean(),
        4.0 / 7.0,
        0.008,
    );
    refused(three.needing(4, 1), ErrorKind::InvalidInput, "4");
    Ok(())
}

#[test]
fn a_grid_agrees_with_the_conjugate_posterior() -> Result<()> {
    let grid = Grid::new("R", 0.0, 1.0, 2000);
    let posterior = grid.posterior(|r| r, |r| 10.0 * r.ln())?;
    near(
        posterior.parameter("R")?.quantile(0.05)?,
        0.05_f64.powf(1.0 / 12.0),
        1e-5,
    );
    near(
        posterior.log_marginal_likelihood(),
        (2.0_f64 / 12.0).ln(),
        1e-5,
    );
    assert!(posterior.warnings().is_empty());
    refused(
        grid.posterior(|_| 1.0, |r| (r - 0.5).ln()),
        ErrorKind::Numerical,
        "NaN at R = ",
    );
    assert!(
        !Grid::new("x", -1.0, 2.0, 50)
            .posterior(|_| 1.0, |x| -x * x)?
            .warnings()
            .is_empty()
    );
    refused(
        grid.and("S", 0.0, 1.0, 2000)
            .posterior(|_, _| 1.0, |_, _| 0.0),
        ErrorKind::Limit,
        "at most",
    );
    Ok(())
}

#[test]
fn faults_in_a_closure_are_named() {
    let model = OwnModel::new().real("mu", 1.0);
    refused(
        model.sample(&Mcmc::new(), |p| -p["mean"].powi(2)),
        ErrorKind::InvalidInput,
        "\"mean\"",
    );
    refused(
        model.sample(&Mcmc::new(), |p| 0.1 * p["mu"].sqrt() - p["mu"].powi(2)),
        ErrorKind::Numerical,
        "NaN at mu = -",
    );
}

#[test]
fn the_sampler_for_closures_is_calibrated() -> Result<()> {
    let mut ranks = Ranks::default();
    for seed in 0..REPEATS {
        let mut random = Random::new(seed);
        let (mean, sd, chance) = (random.normal(), random.gamma(4.0, 3.0)?, random.uniform());
        let values: Vec<f64> = (0..4).map(|_| mean + sd * random.normal()).collect();
        let passes = random.binomial(6, chance)? as f64;
        let model = OwnModel::new()
            .real("mean", 0.0)
            .positive("sd", 1.0)
            .between("chance", 0.0, 1.0);
        let chains = model.sample(&Ranks::settings(seed), |p| {
            let prior = -0.5 * p["mean"].powi(2) + 3.0 * p["sd"].ln() - 3.0 * p["sd"];
            let normal: f64 = values
                .iter()
                .map(|x| -p["sd"].ln() - 0.5 * ((x - p["mean"]) / p["sd"]).powi(2))
                .sum();
            prior + normal + passes * p["chance"].ln() + (6.0 - passes) * (1.0 - p["chance"]).ln()
        })?;
        ranks.add(&[
            (chains.parameter("mean")?, mean),
            (chains.parameter("sd")?, sd),
            (chains.parameter("chance")?, chance),
        ]);
    }
    assert!(ranks.statistic() < CRITICAL, "{}", ranks.statistic());
    Ok(())
}

#[test]
fn an_exponential_predicts_a_lomax() -> Result<()> {
    // The rate is Gamma(5, 10), so S(x) = (1 + x/10)⁻⁵.
    let posterior = OneSample::new(Exponential, &sample![1, 2, 6]?)
        .posterior(&Priors::gamma(2.0, 1.0), &Mcmc::new())?;
    let next = posterior.predict()?;
    relative(next.quantile(0.9)?, 10.0 * (0.1_f64.powf(-0.2) - 1.0), 0.02);
    let forecast = next.failures_among(&[(0.0, 3), (7.0, 2)], 1.0, 1)?;
    relative(forecast.expected, 5.0 * (1.0 - 1.1_f64.powi(-5)), 0.02);
    near(forecast.probability_above(0), 1.0 - 1.5_f64.powi(-5), 0.01);
    near(forecast.probability_below(1), 1.5_f64.powi(-5), 0.01);
    Ok(())
}

#[test]
fn the_evidence_has_an_honest_error_and_needs_stated_priors() -> Result<()> {
    // With sd 1 and a standard normal prior on the mean, one value is normal with variance 2.
    let model = OneSample::new(Normal, &sample![1.5]?).fix("sd", 1.0);
    let evidence = model
        .posterior(
            &Priors::new().set("mean", Prior::normal(0.0, 1.0)),
            &Mcmc::new(),
        )?
        .evidence()?;
    let expected = -0.5 * (4.0 * std::f64::consts::PI).ln() - 1.5 * 1.5 / 4.0;
    assert!(evidence.error > 0.0 && evidence.error < 0.005);
    near(
        evidence.log_marginal_likelihood,
        expected,
        4.0 * evidence.error,
    );
    refused(
        model.posterior(&Priors::new(), &Mcmc::new())?.evidence(),
        ErrorKind::NotApplicable,
        "stated, proper",
    );
    Ok(())
}
