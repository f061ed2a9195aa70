//! What results show.

use super::*;

#[track_caller]
fn shows(item: &dyn Show, words: &[&str]) {
    let bundle = item.report().to_mime_bundle();
    assert_eq!(
        bundle.iter().map(|form| form.0).collect::<Vec<_>>(),
        ["text/html", "text/plain"]
    );
    for (_, content) in &bundle {
        assert!(
            words.iter().all(|word| content.contains(word)),
            "{}",
            bundle[1].1
        );
    }
    assert!(
        !bundle[1].1.contains("NaN") && !bundle[0].1.contains("color:"),
        "{}",
        bundle[1].1
    );
}

#[test]
fn every_result_has_a_table_and_a_text_twin() -> Result<()> {
    let (model, priors, banks) = (carbon(), Priors::new(), datasets::bank_waiting_times());
    let (fit, posterior) = (model.fit()?, model.posterior(&priors, &Mcmc::new())?);
    let (a, b) = (banks.sample("A")?, banks.sample("B")?);
    shows(&banks, &["9.877", "minutes", "Ghitany"]);
    shows(&model, &["shared", "hybrid (r = 50, T = 2.6)"]);
    shows(
        &GeneralizedLindley.fit(&a),
        &["1.2773", "0.21078", "-317.8028"],
    );
    shows(&fit.interference(), &["closed form"]);
    shows(&fit.lives(0.9), &["B10 life", "90%"]);
    shows(&fit.band(Curve::StressHazard, 0.9), &["Hazard rate"]);
    shows(
        &fit.bootstrap(&Bootstrap::new(200)),
        &["BCa", "one-sided", "200 replicates"],
    );
    shows(
        &fit.bootstrap_goodness_of_fit(&Bootstrap::new(50)),
        &["textbook p", "bootstrap p", "von Mises"],
    );
    shows(
        &likelihood_ratio_test(&Lindley.fit(&a)?, &GeneralizedLindley.fit(&a)?),
        &["2.4692"],
    );
    shows(&rank_families(&a), &["AICc", "640.07"]);
    shows(
        &compare_families(&a, &b),
        &["0.6691", "model average", "DeLong"],
    );
    shows(
        &posterior,
        &["R-hat", "bulk ESS", "tail ESS", "MCSE", "scale ~ Lognormal"],
    );
    shows(
        &model.empirical_bayes(&priors),
        &["Plugged in: scale", "Warning"],
    );
    shows(&fit.lindley(&priors), &["posterior mean"]);
    shows(&model.prior_check(&priors, 1), &["Prior predictive"]);
    shows(&posterior.sensitivity(), &["weight of the priors"]);
    shows(&compare_posteriors(&[&posterior]), &["elpd LOO", "WAIC"]);
    shows(
        &model.compare_methods(&priors, 1),
        &["profile", "studentized", "Lindley", "exact posterior"],
    );
    shows(&small_study().run(), &["coverage", "±", "40 replicates"]);
    shows(
        &TestPlan::from_posterior(&posterior)
            .replicates(30)
            .search(Goal::Width(0.3)),
        &["expected largest value"],
    );
    Ok(())
}

#[test]
fn errors_and_warnings_are_visible() -> Result<()> {
    shows(
        &Weibull.fit(&Sample::complete(&[10.0, 10.0])?),
        &["Error", "no maximum exists"],
    );
    shows(
        &carbon().posterior(&Priors::new(), &Mcmc::new().sampler(Sampler::PlainGibbs)),
        &["Warning", "have not mixed"],
    );
    Ok(())
}

#[test]
fn near_one_the_failure_probability_is_shown() -> Result<()> {
    let normal = |mean| Normal.with(&[("mean", mean), ("sd", 20.0)]);
    shows(
        &Interference::new(&normal(300.0)?, &normal(20.0)?),
        &["1 - 2.09e-23"],
    );
    let (x, y) = (
        Sample::complete(&[2499.0; 9])?,
        Sample::complete(&[1.0; 9])?,
    );
    let fit = StressStrength::new()
        .strength(Exponential, &x)
        .stress(Exponential, &y)
        .fit()?;
    shows(&fit, &["0.99960", "0.000400"]);
    shows(
        &fit.interval(Interval::Exact, 0.95),
        &["0.99960", "0.000400"],
    );
    Ok(())
}
