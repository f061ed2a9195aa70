//! Waits of exactly zero.

use ssr_core::*;

const WAITS: [f64; 15] = [
    19., 0., 1., 80., 11., 0., 86., 30., 41., 75., 72., 0., 35., 19., 46.,
];

#[test]
fn a_family_with_a_density_at_zero_takes_zeros_as_it_would_tiny_values() -> Result<()> {
    let zeros = Sample::signed(&WAITS)?;
    let tiny = Sample::complete(&WAITS.map(|wait| wait.max(1e-9)))?;
    for name in ["exponential", "lindley", "gompertz"] {
        let family = family(name)?;
        let figures = |sample: &Sample| -> Result<[f64; 4]> {
            let fit = family.fit(sample)?;
            let posterior =
                OneSample::new(&family, sample).posterior(&Priors::new(), &Mcmc::new())?;
            Ok([
                fit.log_likelihood(),
                fit.answer(&Quantity::b10(), 0.95)?.limit()?,
                fit.interval_of(&Quantity::b10(), Interval::Profile, 0.95)?
                    .lower,
                posterior.answer(&Quantity::life(0.5), 0.95)?.limit()?,
            ])
        };
        // The bounds come from simulations, which agree to a few percent.
        for ((found, expected), tolerance) in figures(&zeros)?
            .into_iter()
            .zip(figures(&tiny)?)
            .zip([1e-7, 0.03, 1e-5, 0.03])
        {
            assert!(
                (found / expected - 1.0).abs() < tolerance,
                "{name}: {found}, not {expected}"
            );
        }
    }
    let rate = 15.0 / WAITS.iter().sum::<f64>();
    assert!((Exponential.fit(&zeros)?.log_likelihood() - 15.0 * (rate.ln() - 1.0)).abs() < 1e-9);
    Ok(())
}

#[test]
fn any_other_family_refuses_them_with_two_cures_that_work() -> Result<()> {
    let waits = Sample::signed(&WAITS)?;
    for name in ["weibull", "gamma", "lognormal", "rayleigh"] {
        let family = family(name)?;
        let advice = [Advice::ZerosBelow("1.0".into()), Advice::WithoutZeros];
        assert_eq!(family.fit(&waits).unwrap_err().advice(), advice);
        family.fit(&waits.zeros_below(1.0)?)?;
        family.fit(&waits.without_zeros()?)?;
    }
    Ok(())
}

#[test]
fn a_unit_censored_at_zero_changes_no_fit_of_positive_values() -> Result<()> {
    let mut records = Vec::from_iter([3.0, 5.0, 9.0, 14.0].map(Record::exact));
    let without = Sample::from_records(&records)?;
    records.push(Record::right_censored(0.0));
    for ranked in &rank_families(&without)?.ranked {
        let family = ranked.fit.distribution().family().clone();
        let change = family
            .fit(&Sample::from_records(&records)?)?
            .log_likelihood()
            - ranked.fit.log_likelihood();
        assert!(
            family.allows_negative() || change.abs() < 1e-6,
            "{}",
            family.name()
        );
    }
    Ok(())
}

#[test]
fn a_zero_does_not_by_itself_reject_the_exponential() -> Result<()> {
    let truth = Exponential.with(&[("rate", 0.05)])?;
    let is_rejected = |seed: u64| {
        let mut random = Random::new(seed);
        let waits =
            Vec::from_iter((0..60).map(|_| truth.quantile(random.uniform()).unwrap().round()));
        let checks = Exponential
            .fit(&Sample::signed(&waits).unwrap())
            .unwrap()
            .check_family();
        checks[0].is_rejected == Some(true)
    };
    // Most of these samples have a zero. A test at 5% rejects 2 of 40 on average, and more than 7 once in 1,000 times.
    assert!((0..40).filter(|&seed| is_rejected(seed)).count() <= 7);
    Ok(())
}
