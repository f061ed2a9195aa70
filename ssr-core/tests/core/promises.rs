//! No answer promises more than the data support.

use crate::support::*;
use ssr_core::*;

#[test]
fn default_priors_invent_no_reliability() -> Result<()> {
    let survivors = Sample::counted(&[], &[(100.0, 10)])?;
    for family in families() {
        let posterior =
            OneSample::new(&family, &survivors).posterior(&Priors::new(), &Mcmc::new())?;
        let bound = posterior
            .draws_of(&Quantity::survival(100.0))?
            .lower_bound(0.95)?;
        // The success run gives 0.741. Sampling error is about 0.01.
        assert!((0.55..0.78).contains(&bound), "{family:?}: {bound}");
        assert!(warns(&posterior.warnings(), WarningKind::PriorMatters));
    }
    Ok(())
}

#[test]
fn default_priors_follow_values_that_are_close_together() -> Result<()> {
    let x = sample![997.1, 998.4, 999.2, 999.8, 1000.1, 1000.9, 1001.7, 1002.9]?;
    let y = sample![990.2, 992.5, 993.1, 994.4, 995.0, 995.8, 996.9, 998.0]?;
    let posterior = pair(Gied, &x, &y).posterior(&Priors::new(), &Mcmc::new())?;
    let failure = posterior.failure_probability();
    assert!(failure.equal_tailed(0.95)?.contains(0.041));
    assert!(failure.mean() < 0.1 || warns(&posterior.warnings(), WarningKind::PriorMatters));
    Ok(())
}

#[test]
fn optimistic_limits_point_to_the_calibrated_ones() -> Result<()> {
    let x = complete(&member("weibull", &[3.0, 2.7]), 10, 1);
    let fit = pair(
        Weibull,
        &x,
        &complete(&member("weibull", &[3.0, 1.0]), 10, 2),
    )
    .fit()?;
    let percentile = fit
        .bootstrap(&Bootstrap::new(500))?
        .interval(BootstrapInterval::Percentile, 0.95)?;
    for bounds in [fit.interval(Interval::Wald, 0.95)?, percentile] {
        assert!(warns(&bounds.warnings, WarningKind::Optimistic));
        assert!(
            bounds
                .warnings
                .iter()
                .all(|warning| warning.message.contains("Interval::Calibrated"))
        );
    }
    let [x, y] = [(1.0, 1), (999.0, 2)]
        .map(|(shape, seed)| complete(&member("gied", &[shape, 1.0]), 100, seed));
    let plugged = pair(Gied, &x, &y)
        .share("scale")
        .fit()?
        .interval(Interval::ApproximateF, 0.95)?;
    assert!(warns(&plugged.warnings, WarningKind::Optimistic));
    Ok(())
}

#[test]
fn the_model_average_weighs_each_sample_separately() -> Result<()> {
    let (x, y) = (
        member("weibull", &[10.0, 2.704]),
        member("lognormal", &[0.0, 0.25]),
    );
    let truth = Interference::new(&x, &y)?.reliability();
    let mut held = 0;
    for seed in 0..40 {
        let comparison = compare_families(
            &complete(&x, 200, 2 * seed),
            &complete(&y, 200, 2 * seed + 1),
        )?;
        held += usize::from(comparison.averaged(0.9)?.lower < truth);
    }
    // Like pairs alone hold about 10 times in 40.
    assert!(held >= 34, "{held}");
    Ok(())
}

#[test]
fn goodness_of_fit_keeps_its_size_on_rounded_values() -> Result<()> {
    let truth = member("weibull", &[5.0, 10.0]);
    let mut rejected = [0, 0];
    for seed in 0..200 {
        // The standard deviation is 2.1.
        let rounded: Vec<f64> = truth.draw(50, seed)?.into_iter().map(f64::round).collect();
        let undeclared = Sample::complete(&rounded)?;
        for (count, sample) in rejected
            .iter_mut()
            .zip([undeclared.rounded_to(1.0)?, undeclared])
        {
            let tests = Weibull
                .fit(&sample)?
                .bootstrap_goodness_of_fit(&Bootstrap::new(199).seed(seed))?;
            *count += usize::from(tests[0].kolmogorov_smirnov.bootstrap_p.unwrap() <= 0.05);
        }
    }
    assert!(
        rejected.iter().all(|count| (2..=19).contains(count)),
        "{rejected:?}"
    );
    Ok(())
}

#[test]
fn bca_says_when_it_has_run_out_of_replicates() -> Result<()> {
    let fit = pair(
        Normal,
        &sample![480, 495, 502, 510, 523]?,
        &sample![400, 431, 445, 452, 485]?,
    )
    .fit()?;
    let refits = fit.bootstrap(&Bootstrap::new(2000))?;
    let reliability = refits.interval(BootstrapInterval::Bca, 0.99)?;
    assert!(warns(&reliability.warnings, WarningKind::Approximation));
    let failure = refits.interval_of(
        &Quantity::failure_probability(),
        BootstrapInterval::Bca,
        0.99,
    )?;
    near(failure.upper, 1.0 - reliability.lower, 1e-9);
    Ok(())
}

#[test]
fn a_mean_that_does_not_exist_is_not_given() -> Result<()> {
    let posterior = OneSample::new(LogNormal, &sample![12, 30, 45, 110, 400]?)
        .posterior(&Priors::new(), &Mcmc::new())?;
    let life = posterior.draws_of(&Quantity::mean_life())?;
    assert!(!life.has_mean() && life.mean() == f64::INFINITY);
    let bounds = life.equal_tailed(0.9)?;
    assert_eq!(bounds.estimate, life.median());
    assert!(bounds.warnings[0].message.contains("does not exist"));
    assert!(posterior.parameters().iter().all(Draws::has_sd));
    Ok(())
}
