//! Samplers, exact posteriors and Lindley's approximation.

use crate::support::*;
use ssr_core::*;

/// Two exponential samples and priors under which R is Beta(8, 5).
fn beta_model() -> Result<(StressStrength, Priors)> {
    let (x, y) = (
        Sample::complete(&[1.0, 2.0, 3.0])?,
        Sample::complete(&[1.0; 6])?,
    );
    Ok((pair(Exponential, &x, &y), Priors::gamma(2.0, 1.0)))
}

#[test]
fn the_exact_posterior_and_both_kinds_of_draws_give_the_beta() -> Result<()> {
    let (model, priors) = beta_model()?;
    let exact = model.exact_posterior(&priors)?;
    near(exact.density(0.5), 3960.0 * 0.5_f64.powi(11), 1e-12);
    near(exact.sd(), (40.0_f64 / (169.0 * 14.0)).sqrt(), 1e-8);
    near(exact.probability_above(0.5), 3302.0 / 4096.0, 1e-12);
    near(exact.probability_below(0.5), 794.0 / 4096.0, 1e-12);
    let hpd = exact.hpd(0.9)?;
    near(
        exact.probability_above(hpd.lower) - exact.probability_above(hpd.upper),
        0.9,
        1e-9,
    );
    relative(exact.density(hpd.lower), exact.density(hpd.upper), 1e-6);
    // E(e^(-2R)) is Kummer's series.
    let terms = (0..40).map(f64::from).scan(1.0, |term, k| {
        Some(std::mem::replace(
            term,
            *term * -2.0 * (8.0 + k) / ((13.0 + k) * (k + 1.0)),
        ))
    });
    let sampled = [
        model
            .posterior(&priors, &Mcmc::new().draws(25_000))?
            .reliability(),
        exact.draws(100_000, 1)?,
    ];
    for (loss, expected, tolerance) in [
        (Loss::SquaredError, 8.0 / 13.0, 0.002),
        (Loss::Absolute, 0.6214714, 0.002),
        (Loss::ZeroOne, 7.0 / 11.0, 0.015),
        (Loss::Linex(2.0), -0.5 * terms.sum::<f64>().ln(), 0.002),
        (Loss::Entropy(1.0), 7.0 / 12.0, 0.002),
    ] {
        near(exact.estimate(loss)?, expected, 1e-6);
        for draws in &sampled {
            near(draws.estimate(loss)?, expected, tolerance);
        }
    }
    for draws in &sampled {
        near(draws.hpd(0.9)?.lower, hpd.lower, 0.01);
        near(
            draws.equal_tailed(0.9)?.lower,
            exact.lower_bound(0.95)?,
            0.004,
        );
        near(draws.probability_above(0.5), 3302.0 / 4096.0, 0.005);
    }
    Ok(())
}

#[test]
fn every_sampler_agrees_with_a_grid_for_every_two_parameter_family() -> Result<()> {
    for truth in typical().iter().filter(|d| d.parameters().len() == 2) {
        for scheme in [Scheme::complete(), Scheme::type_ii(12)] {
            let (sample, theta) = (truth.simulate(20, &scheme, 1)?, truth.parameters());
            let priors = theta.iter().fold(Priors::new(), |priors, p| {
                priors.set(p.0, Prior::gamma(3.0, 3.0 / p.1))
            });
            let mut sums = [0.0; 3];
            for (i, j) in (-100..60).flat_map(|i| (-100..60).map(move |j| (i, j))) {
                let [a, b] = [i, j].map(|k| (0.035 * f64::from(k)).exp());
                let likelihood = member(truth.family().name(), &[a * theta[0].1, b * theta[1].1])
                    .log_likelihood(&sample);
                let weight = (likelihood + 3.0 * ((a * b).ln() - a - b)).exp();
                sums = [
                    sums[0] + weight * a * theta[0].1,
                    sums[1] + weight * b * theta[1].1,
                    sums[2] + weight,
                ];
            }
            for sampler in [Sampler::Auto, Sampler::Metropolis, Sampler::PlainGibbs] {
                println!("{truth}, {scheme}, {sampler:?}");
                let posterior = OneSample::new(truth.family(), &sample)
                    .posterior(&priors, &Mcmc::new().sampler(sampler))?;
                for (draws, sum) in posterior.parameters().iter().zip(sums) {
                    near(
                        draws.mean(),
                        sum / sums[2],
                        4.0 * draws.diagnostics().mcse.unwrap(),
                    );
                }
            }
        }
    }
    Ok(())
}

#[test]
fn the_default_mixes_for_every_family_under_every_scheme() -> Result<()> {
    for truth in typical() {
        for scheme in schemes(&truth) {
            // Burr XII's three parameters lie on a long, bent ridge. docs/families.md asks for this many draws.
            let settings = if truth.family().name() == "burr-xii" {
                Mcmc::new().draws(10_000)
            } else {
                Mcmc::new()
            };
            let posterior = OneSample::new(truth.family(), &truth.simulate(60, &scheme, 5)?)
                .posterior(&Priors::new(), &settings)?;
            assert_eq!(posterior.warnings(), [], "{truth}, {scheme}");
        }
    }
    Ok(())
}

#[test]
fn lindley_is_the_first_order_expansion_of_the_conjugate_mean() -> Result<()> {
    let fit = Exponential.fit(&Sample::complete(&[1.0, 2.0, 3.0, 4.0])?)?;
    let rate = |a, b| fit.lindley_of(&Quantity::parameter("rate"), &Priors::gamma(a, b));
    // (n + a)/(T + b) ≈ λ̂ (1 + (a - b λ̂)/n).
    near(
        rate(1.5, 2.0)?.estimate,
        0.4 * (1.0 + (1.5 - 0.8) / 4.0),
        1e-6,
    );
    assert!(
        rate(1.0, 50.0)?.warnings[0]
            .message
            .contains("outside the range")
    );
    Ok(())
}

#[test]
fn lindley_closes_most_of_the_gap_in_four_dimensions() -> Result<()> {
    let (x, y) = (
        complete(&member("weibull", &[2.0, 3.0]), 80, 1),
        complete(&member("weibull", &[1.5, 1.5]), 80, 2),
    );
    let (model, priors) = (pair(Weibull, &x, &y), Priors::gamma(3.0, 3.0));
    let posterior = model.posterior(&priors, &Mcmc::new().draws(10_000))?;
    for quantity in [
        Quantity::reliability(),
        Quantity::parameter("strength.shape"),
    ] {
        let (found, mean) = (
            model.fit()?.lindley_of(&quantity, &priors)?,
            posterior.draws_of(&quantity)?.mean(),
        );
        near(found.estimate, mean, 0.15 * (found.mle - mean).abs());
    }
    Ok(())
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() -> Result<()> {
    let truth = member("gamma", &[2.0, 1.0]);
    let model = pair(Gamma, &complete(&truth, 20, 1), &complete(&truth, 20, 2));
    let posterior = |seed, threads| {
        model.posterior(
            &Priors::new(),
            &Mcmc::new().draws(100).thin(2).seed(seed).threads(threads),
        )
    };
    let refits = |seed, threads| {
        model
            .fit()?
            .bootstrap(&Bootstrap::new(230).seed(seed).threads(threads))
    };
    assert_eq!(
        (posterior(1, 1)?, refits(1, 1)?),
        (posterior(1, 5)?, refits(1, 5)?)
    );
    assert_ne!(
        posterior(1, 1)?.reliability(),
        posterior(2, 1)?.reliability()
    );
    assert_ne!(
        refits(1, 1)?.values_of(&Quantity::b10())?,
        refits(2, 1)?.values_of(&Quantity::b10())?
    );
    Ok(())
}
