//! Singh, Singh and Sharma: the generalized Lindley family.

use super::*;

fn model() -> Result<StressStrength> {
    let banks = datasets::bank_waiting_times();
    Ok(StressStrength::new()
        .strength(GeneralizedLindley, &banks.sample("A")?)
        .stress(GeneralizedLindley, &banks.sample("B")?))
}

#[test]
fn each_bank() -> Result<()> {
    let banks = datasets::bank_waiting_times();
    near(banks.sample("A")?.total(), 987.7, 1e-9);
    for (name, general, plain, ks, p) in [
        (
            "A",
            "1.277286 0.2107785 -317.802805",
            "0.1865713 -319.037401",
            "0.0503",
            "0.9620",
        ),
        (
            "B",
            "0.926718 0.2689153 -169.013096",
            "0.2797301 -169.101443",
            "0.0683",
            "0.9420",
        ),
    ] {
        let fit = GeneralizedLindley.fit(&banks.sample(name)?)?;
        fitted(&fit, general);
        fitted(&Lindley.fit(&banks.sample(name)?)?, plain);
        let test = fit.goodness_of_fit()[0].kolmogorov_smirnov;
        agrees(test.statistic, ks);
        agrees(test.textbook_p.unwrap(), p);
    }
    Ok(())
}

#[test]
fn reliability() -> Result<()> {
    let fit = model()?.fit()?;
    agrees(fit.reliability(), "0.6691355");
    agrees(fit.standard_error(), "0.042427");
    Ok(())
}

#[test]
fn posterior_under_reciprocal_priors() -> Result<()> {
    let draws = model()?
        .posterior(&Priors::reciprocal(), &Mcmc::new().draws(10_000))?
        .reliability();
    mean_within_error(&draws, 0.6666, 5e-5);
    near(draws.sd(), 0.0424, 6e-4);
    near(draws.equal_tailed(0.95)?.lower, 0.581, 0.003);
    near(draws.equal_tailed(0.95)?.upper, 0.746, 0.003);
    Ok(())
}
