//! Questions of a user's own about the papers' data and a rod, with values that were worked out by hand in SciPy.

use super::*;

#[test]
fn the_waits_at_the_two_banks() -> Result<()> {
    let banks = datasets::bank_waiting_times();
    let (a, b) = (banks.sample("A")?, banks.sample("B")?);
    let model = StressStrength::new().strength(Gamma, &a).stress(Gamma, &b);
    let (fit, longer) = (model.fit()?, Quantity::formula("P(strength > stress + 5)")?);
    agrees(fit.estimate(&longer)?, "0.391922");
    ends(
        fit.interval_of(&longer, Interval::Profile, 0.95),
        "0.313906",
        "0.474085",
    );
    agrees(
        fit.estimate(&Quantity::formula(
            "quantile(strength, 0.9) - quantile(stress, 0.9)",
        )?)?,
        "5.637102",
    );
    agrees(
        fit.estimate(&Quantity::formula("overlap(strength, stress)")?)?,
        "0.75523",
    );
    let test = kolmogorov_smirnov(&a, &b)?;
    agrees(test.statistic, "0.280000");
    agrees(test.p_value, "0.004516");
    Ok(())
}

#[test]
fn the_bayesian_bootstrap_of_the_carbon_fibres() -> Result<()> {
    let fibres = datasets::carbon_fibres();
    let draws = bayesian_bootstrap(
        &fibres.sample("10 mm")?,
        &fibres.sample("20 mm")?,
        20_000,
        1,
    )?;
    mean_within_error(&draws, 0.77019, 1e-5);
    near(draws.sd(), 0.03995, 0.001);
    Ok(())
}

#[test]
fn the_rod_has_the_probability_of_a_triple_integral() -> Result<()> {
    let sample = |name: &str| {
        read_data(format!(
            "{}/notebooks/data/rod-{name}.csv",
            env!("CARGO_MANIFEST_DIR")
        ))?
        .only_sample()
    };
    let rod = Design::new("strength > Kt * 4000 * load / (pi * d^2)")?
        .measured("strength", Weibull, &sample("strengths")?)
        .measured("load", LogNormal, &sample("loads")?)
        .known("Kt", "Uniform(1.1, 1.3)")
        .known("d", "Normal(nominal, 0.1)")
        .set("nominal", 14.0);
    let fit = rod.fit()?;
    near(fit.failure_probability() / 8.7930e-6, 1.0, 0.01);
    // One per cent of the probability is this much of the diameter.
    near(fit.solve("nominal", 0.9999)?, 13.09965, 0.004);
    Ok(())
}
