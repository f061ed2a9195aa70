//! Garg and Kumar: GIED under hybrid censoring.

use super::*;

fn model(first: Scheme, second: Scheme) -> Result<StressStrength> {
    let fibres = datasets::carbon_fibres();
    let (x, y) = (
        fibres.sample("10 mm")?.censor(&first)?,
        fibres.sample("20 mm")?.censor(&second)?,
    );
    Ok(StressStrength::new().strength(Gied, &x).stress(Gied, &y))
}

fn first_schemes() -> Result<StressStrength> {
    Ok(model(Scheme::hybrid(50, 2.6), Scheme::hybrid(40, 3.5))?.share("scale"))
}

fn second_schemes() -> Result<StressStrength> {
    Ok(model(Scheme::hybrid(40, 3.0), Scheme::hybrid(30, 2.7))?.share("scale"))
}

#[test]
fn complete_samples() -> Result<()> {
    let model = model(Scheme::complete(), Scheme::complete())?;
    let (separate, common) = (model.fit()?, model.share("scale").fit()?);
    fitted(&separate, "175.28685 16.810990 205.88351 13.882651");
    fitted(&common, "109.608738 15.160695 323.821603 -107.865992");
    agrees(common.reliability(), "0.747113");
    agrees(common.standard_error(), "0.035333");
    let test = likelihood_ratio_test(&common, &separate)?;
    agrees(test.statistic, "1.945651");
    agrees(test.p_value, "0.163056");
    for (found, [ks, p, ad]) in separate.goodness_of_fit().iter().zip([
        ["0.086", "0.7399", "0.4213"],
        ["0.0414", "0.9998", "0.1939"],
    ]) {
        agrees(found.kolmogorov_smirnov.statistic, ks);
        agrees(found.kolmogorov_smirnov.textbook_p.unwrap(), p);
        agrees(found.anderson_darling.statistic, ad);
    }
    Ok(())
}

#[test]
fn censored_fits() -> Result<()> {
    let fit = first_schemes()?.fit()?;
    agrees(fit.reliability(), "0.764013");
    agrees(fit.standard_error(), "0.052481");
    ends(fit.interval(Interval::Logit, 0.95), "0.646640", "0.851360");
    ends(fit.interval(Interval::Profile, 0.95), "0.65066", "0.85457");
    let fit = second_schemes()?.fit()?;
    agrees(fit.reliability(), "0.762753");
    ends(fit.interval(Interval::Logit, 0.95), "0.642686", "0.851779");
    Ok(())
}

#[test]
fn lindley_quadrature_and_mcmc() -> Result<()> {
    let priors = Priors::gamma(1e-4, 1e-4);
    for (model, [lindley, mean, lower, upper]) in [
        (
            first_schemes()?,
            ["0.762541", "0.762485", "0.6585", "0.8614"],
        ),
        (
            second_schemes()?,
            ["0.756926", "0.756593", "0.6494", "0.8569"],
        ),
    ] {
        agrees(model.fit()?.lindley(&priors)?.estimate, lindley);
        let exact = model.exact_posterior(&priors)?;
        agrees(exact.mean(), mean);
        ends(exact.hpd(0.95), lower, upper);
        for sampler in [Sampler::Auto, Sampler::Metropolis] {
            let posterior =
                model.posterior(&priors, &Mcmc::new().draws(10_000).sampler(sampler))?;
            mean_within_error(&posterior.reliability(), exact.mean(), 0.0);
            near(
                posterior.reliability().hpd(0.95)?.upper,
                exact.hpd(0.95)?.upper,
                0.005,
            );
            assert!(
                posterior
                    .parameters()
                    .iter()
                    .all(|draws| draws.diagnostics().ess_bulk.unwrap() > 20_000.0)
            );
        }
        let plain = model.posterior(&priors, &Mcmc::new().sampler(Sampler::PlainGibbs))?;
        assert_eq!(plain.warnings()[0].kind, WarningKind::PoorMixing);
    }
    Ok(())
}

#[test]
fn bootstrap() -> Result<()> {
    let refits = first_schemes()?
        .fit()?
        .bootstrap(&Bootstrap::new(20_000).seed(1))?;
    // Each end has a Monte Carlo error of about 0.0012, here and in the reference.
    for (method, lower, upper) in [
        (BootstrapInterval::Percentile, 0.660, 0.868),
        (BootstrapInterval::Studentized, 0.627, 0.856),
    ] {
        near(refits.interval(method, 0.95)?.lower, lower, 0.005);
        near(refits.interval(method, 0.95)?.upper, upper, 0.005);
    }
    Ok(())
}

#[test]
fn first_simulation_cell() -> Result<()> {
    let gied = |shape| Gied.with(&[("shape", shape), ("scale", 1.0)]);
    let study = Study::new()
        .truth(&gied(1.5)?, &gied(2.0)?)
        .share("scale")
        .method(Method::mle(Interval::Logit));
    let design = [(30, Scheme::hybrid(20, 1.5)), (30, Scheme::hybrid(25, 1.5))];
    let row = &study.design(&design).replicates(8000).run_quietly()?.rows()[0];
    for (found, expected, rounding) in [
        (row.mean, 0.570, 5e-4),
        (row.mse, 0.0065, 5e-5),
        (row.length, 0.286, 5e-4),
        (row.coverage, 0.937, 5e-4),
    ] {
        near(
            found.unwrap().value,
            expected,
            3.0 * 2_f64.sqrt() * found.unwrap().error + rounding,
        );
    }
    Ok(())
}
