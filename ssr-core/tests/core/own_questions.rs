//! Quantities that are written as formulas or closures.

use crate::support::*;
use proptest::prelude::*;
use ssr_core::*;

/// Its means are 3 and 1, and the fit has two values of each.
fn exponentials() -> Result<StressStrength> {
    Ok(pair(Exponential, &sample![2, 4]?, &sample![0.5, 1.5]?))
}

fn lives() -> Result<Sample> {
    sample![5, 6, 8, 9, 11, 12, 15, 19]
}

#[test]
fn questions_of_two_exponentials_have_their_closed_forms() -> Result<()> {
    let fit = exponentials()?.fit()?;
    // The two densities cross at this value.
    let crossing = 1.5 * 3_f64.ln();
    for (text, expected) in [
        ("P(strength > stress)", 0.75),
        ("P(strength > stress + 5)", 0.75 * (-5.0 / 3.0_f64).exp()),
        ("P(strength > stress + 90)", 0.75 * (-30_f64).exp()),
        ("P(strength < 2 * stress)", 0.4),
        (
            "P(strength > 1 and stress < 2)",
            (-1.0 / 3.0_f64).exp() * -(-2_f64).exp_m1(),
        ),
        ("P(abs(stress - 2) < 1)", (-1_f64).exp() - (-3_f64).exp()),
        (
            "quantile(strength, 0.9) - quantile(stress, 0.9)",
            2.0 * 10_f64.ln(),
        ),
        ("mean(strength) / sd(stress)", 3.0),
        (
            "hazard(strength, 7) + survival(stress, 2)",
            1.0 / 3.0 + (-2_f64).exp(),
        ),
        (
            "overlap(strength, stress)",
            -(-crossing / 3.0).exp_m1() + (-crossing).exp(),
        ),
        ("stress.rate / strength.rate", 3.0),
    ] {
        relative(fit.estimate(&Quantity::formula(text)?)?, expected, 1e-6);
    }
    Ok(())
}

#[test]
fn a_formula_for_r_gets_the_intervals_and_the_posterior_of_r() -> Result<()> {
    let model = pair(Weibull, &lives()?, &sample![2, 3, 4, 4.5, 6, 7]?);
    let (fit, written) = (model.fit()?, Quantity::formula("P(stress < strength)")?);
    for method in [Interval::Logit, Interval::Profile, Interval::Calibrated] {
        let (own, usual) = (
            fit.interval_of(&written, method, 0.9)?,
            fit.interval(method, 0.9)?,
        );
        near(own.lower, usual.lower, 1e-4);
        near(own.upper, usual.upper, 1e-4);
    }
    let posterior = model.posterior(&Priors::new(), &Mcmc::new().draws(200))?;
    near(
        posterior.draws_of(&written)?.mean(),
        posterior.reliability().mean(),
        1e-5,
    );
    Ok(())
}

#[test]
fn a_question_about_pairs_keeps_their_dependence() -> Result<()> {
    let (x, y) = (member("normal", &[9.0, 1.0]), member("normal", &[7.0, 2.0]));
    let (x, y) = Interference::dependent(&x, &y, Copula::Gaussian, 0.7)?.simulate(25, 1)?;
    let fit = pair(Normal, &x, &y).paired(Copula::Gaussian).fit()?;
    let (x, y, rho) = (fit.strength(), fit.stress(), fit.parameter("theta")?);
    let spread = (x.parameter("sd")?.powi(2) + y.parameter("sd")?.powi(2)
        - 2.0 * rho * x.parameter("sd")? * y.parameter("sd")?)
    .sqrt();
    let difference = member("normal", &[x.mean() - y.mean(), spread]);
    near(
        fit.estimate(&Quantity::formula("P(strength - stress > 3)")?)?,
        difference.survival(3.0),
        1e-6,
    );
    Ok(())
}

#[test]
fn a_risk_gets_its_upper_bound_and_stays_a_probability() -> Result<()> {
    let fit = Weibull.fit(&lives()?)?;
    let closure = Quantity::function("early", |p| {
        -(-(0.2 / p["scale"]).powf(p["shape"])).exp_m1()
    });
    let usual = fit.interval_of(&Quantity::survival(0.2), Interval::Profile, 0.9)?;
    for early in [
        Quantity::formula("P(life < 0.2)")?,
        Quantity::formula("cdf(life, 0.2)")?,
        closure.probability(),
    ] {
        let wald = fit.interval_of(&early, Interval::Auto, 0.95)?;
        assert!(wald.lower > 0.0 && wald.upper < 1.0, "{wald:?}");
        relative(
            fit.interval_of(&early, Interval::Profile, 0.9)?.upper,
            1.0 - usual.lower,
            1e-3,
        );
        let calibrated = fit.interval_of(&early, Interval::Calibrated, 0.9)?;
        relative(
            fit.design_bound(&early.risk(), 0.95)?.upper,
            calibrated.upper,
            1e-3,
        );
    }
    Ok(())
}

#[test]
fn a_quantity_that_names_parameters_stays_with_its_family() -> Result<()> {
    let fit = Gamma.fit(&lives()?)?;
    let closure = Quantity::function("mean", |p| p["shape"] / p["rate"]);
    for quantity in [closure, Quantity::formula("life.shape / life.rate")?] {
        refused(
            fit.family_sensitivity_of(&quantity, 0.95),
            ErrorKind::NotApplicable,
            "parameter",
        );
    }
    let mean = Quantity::formula("mean(life)")?;
    let found = fit.family_sensitivity_of(&mean, 0.95)?;
    assert!(found.families.len() > 3);
    for family in &found.families {
        relative(
            family.fit.estimate(&mean)?,
            family.fit.distributions()[0].mean(),
            1e-9,
        );
    }
    Ok(())
}

#[test]
fn a_closure_is_called_only_at_the_draws_and_may_fail() -> Result<()> {
    let posterior =
        OneSample::new(Gamma, &lives()?).posterior(&Priors::new(), &Mcmc::new().draws(300))?;
    let shapes = posterior.parameter("shape")?;
    let least = shapes
        .values()
        .iter()
        .copied()
        .fold(f64::INFINITY, f64::min);
    let fussy = Quantity::function("shape", move |p| {
        assert!(p["shape"] >= least, "called at {}", p["shape"]);
        p["shape"]
    });
    near(posterior.draws_of(&fussy)?.mean(), shapes.mean(), 1e-9);
    let failing = Quantity::try_function("never", |p| {
        Exponential.with(&[("rate", -p["rate"])])?.quantile(0.5)
    });
    refused(
        posterior.draws_of(&failing),
        ErrorKind::InvalidInput,
        "rate",
    );
    Ok(())
}

#[test]
fn a_yes_or_no_gets_a_posterior_probability_and_no_confidence_bound() -> Result<()> {
    let model = OneSample::new(Exponential, &sample![2]?);
    for text in [
        "mean(life) > 1",
        "if(quantile(life, 0.5) > 1, 5, 2)",
        "max(mean(life), 3)",
    ] {
        let question = Quantity::formula(text)?;
        for method in [Interval::Auto, Interval::Profile, Interval::Calibrated] {
            refused(
                Weibull
                    .fit(&sample![1.5, 2, 2.5]?)?
                    .interval_of(&question, method, 0.9),
                ErrorKind::NotApplicable,
                "a yes or a no",
            );
        }
    }
    // The rate is Gamma(2, 3).
    let draws = model
        .posterior(&Priors::gamma(1.0, 1.0), &Mcmc::new())?
        .draws_of(&Quantity::formula("mean(life) > 1")?)?;
    near(draws.mean(), 1.0 - 4.0 * (-3_f64).exp(), 0.02);
    Ok(())
}

#[test]
fn an_exact_interval_reaches_the_peak_of_a_quantity_that_turns() -> Result<()> {
    // With u = exp(-rate), this is u - u², whose largest value is a quarter.
    let between = Quantity::formula("P(life > 1 and life < 2)")?;
    let found =
        Exponential
            .fit(&sample![1, 1.5, 2]?)?
            .interval_of(&between, Interval::Calibrated, 0.9)?;
    near(found.upper, 0.25, 1e-4);
    // The rate's lower limit is the 5% point of Gamma(3, 1), over the total of 4.5.
    let u = (-0.817_691_f64 / 4.5).exp();
    near(found.lower, u - u * u, 1e-5);
    Ok(())
}

#[test]
fn a_study_finds_the_truth_of_a_formula() -> Result<()> {
    let study = Study::new().truth(
        &member("exponential", &[1.0]),
        &member("exponential", &[2.0]),
    );
    let study = study
        .quantity(Quantity::formula("P(strength > 2 * stress)")?)
        .sizes(&[40])
        .replicates(100);
    let results = study.method(Method::mle(Interval::Auto)).run_quietly()?;
    near(results.rows()[0].truth, 0.5, 1e-7);
    near(results.rows()[0].mean.unwrap().value, 0.5, 0.02);
    Ok(())
}

#[test]
fn a_wrong_question_is_told_its_cure() -> Result<()> {
    let fit = exponentials()?.fit()?;
    for (text, words) in [
        ("P(strenght > stress)", "strength"),
        ("strength - stress", "mean(strength)"),
        ("rate", "strength.rate"),
        ("quantile(strength, 10)", "0.1"),
        ("P(strength > 1, stress < 2)", "one condition"),
    ] {
        refused(
            Quantity::formula(text).and_then(|quantity| fit.estimate(&quantity)),
            ErrorKind::InvalidInput,
            words,
        );
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_linear_condition_on_normals_is_a_normal_tail(factor in 0.2..3.0, margin in -8.0..8.0) {
        let fit = pair(Normal, &sample![9, 11]?, &sample![3, 7]?).fit()?;
        let question = Quantity::formula(&format!("P(strength > {factor} * stress + {margin})"))?;
        let difference = member("normal", &[10.0 - 5.0 * factor, f64::hypot(1.0, 2.0 * factor)]);
        relative(fit.estimate(&question)?, difference.survival(margin), 1e-6);
    }
}
