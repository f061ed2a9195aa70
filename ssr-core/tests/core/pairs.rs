//! A strength and a stress on one unit.

use crate::support::*;
use ssr_core::*;

fn joint(copula: Copula, tau: f64) -> Result<Interference> {
    Interference::dependent(
        &member("weibull", &[3.0, 1.5]),
        &member("weibull", &[2.0, 1.0]),
        copula,
        copula.theta_for(tau)?,
    )
}

fn typical_tau(copula: Copula) -> f64 {
    0.5 * copula.tau_range().1
}

#[test]
fn closed_forms_hold_in_the_far_tail() -> Result<()> {
    for (rho, gap) in [(0.5, 4.0), (-0.9, 20.0), (0.98, 6.0), (0.3, -15.0)] {
        let found = Interference::dependent(
            &member("normal", &[gap, 1.5]),
            &member("normal", &[0.0, 1.0]),
            Copula::Gaussian,
            rho,
        )?;
        let difference = member("normal", &[gap, (3.25 - 3.0 * rho).sqrt()]);
        relative(found.failure_probability(), difference.cdf(0.0), 1e-8);
        relative(found.reliability(), difference.survival(0.0), 1e-8);
    }
    let fgm = Interference::dependent(
        &member("exponential", &[1.0]),
        &member("exponential", &[3.0]),
        Copula::Fgm,
        0.8,
    )?;
    relative(fgm.reliability(), 0.75 + 0.8 * 6.0 / 140.0, 1e-9);
    for copula in Copula::all() {
        let free = joint(copula, 0.0)?;
        relative(
            free.failure_probability(),
            Interference::new(free.strength(), free.stress())?.failure_probability(),
            1e-8,
        );
    }
    Ok(())
}

#[test]
fn simulated_pairs_have_their_tau_and_their_reliability() -> Result<()> {
    for copula in Copula::all() {
        let truth = joint(copula, typical_tau(copula))?;
        let (x, y) = truth.simulate(20_000, 1)?;
        let pairs = pair(Weibull, &x, &y).paired(copula).model()?.pairs();
        let (held, error) =
            mean_with_error(pairs.iter().map(|(x, y)| f64::from(x.lower > y.lower)));
        near(held, truth.reliability(), 4.0 * error);
        let (tau, error) = mean_with_error(pairs.chunks(2).map(|two| {
            ((two[0].0.lower - two[1].0.lower) * (two[0].1.lower - two[1].1.lower)).signum()
        }));
        near(tau, typical_tau(copula), 4.0 * error);
    }
    Ok(())
}

/// Fixing every parameter gives the log-likelihood with no derivatives.
#[test]
fn censored_fits_have_the_curvature_of_their_likelihoods() -> Result<()> {
    for copula in Copula::all() {
        let (x, y) = joint(copula, typical_tau(copula))?.simulate(200, 2)?;
        let rows = pair(Weibull, &x, &y).paired(copula).model()?.pairs();
        let stopped = |value: f64| {
            if value < 1.3 {
                Record::exact(value)
            } else {
                Record::right_censored(1.3)
            }
        };
        let (x, y): (Vec<Record>, Vec<Record>) = rows
            .iter()
            .map(|(x, y)| (stopped(x.lower), stopped(y.lower)))
            .unzip();
        let model = pair(
            Weibull,
            &Sample::from_records(&x)?,
            &Sample::from_records(&y)?,
        )
        .paired(copula);
        let fit = model.fit()?;
        let held = |theta: &[f64]| {
            fit.parameters()
                .iter()
                .zip(theta)
                .fold(model.clone(), |model, (own, &value)| {
                    model.fix(&own.0, value)
                })
                .fit()
                .unwrap()
        };
        has_right_curvature(&fit, &|theta| held(theta).log_likelihood());

        // R's error, by the delta method with differences.
        let estimates: Vec<f64> = fit.parameters().iter().map(|own| own.1).collect();
        let slope = |index: usize| {
            let at = |step: f64| {
                held(
                    &estimates
                        .iter()
                        .enumerate()
                        .map(|(i, x)| x + if i == index { step } else { 0.0 })
                        .collect::<Vec<_>>(),
                )
                .reliability()
            };
            (at(1e-4) - at(-1e-4)) / 2e-4
        };
        let slopes: Vec<f64> = (0..5).map(slope).collect();
        let variance: f64 = (0..25)
            .map(|cell| {
                slopes[cell / 5] * slopes[cell % 5] * fit.covariance()[cell / 5][cell % 5].unwrap()
            })
            .sum();
        relative(fit.standard_error(), variance.sqrt(), 1e-4);
        assert!(fit.test_independence()?.p_value < 0.2);
    }
    Ok(())
}

#[test]
fn correlated_columns_draw_a_warning_and_others_do_not() -> Result<()> {
    let is_warned = |x: &Sample, y: &Sample| {
        Ok::<_, Error>(warns(
            pair(Weibull, x, y).fit()?.early_warnings(),
            WarningKind::Dependence,
        ))
    };
    let (mut alarms, mut false_alarms) = (0, 0);
    for seed in 0..200 {
        let (x, y) = joint(Copula::Gaussian, 0.7)?.simulate(25, seed)?;
        alarms += usize::from(is_warned(&x, &y)?);
        assert!(!is_warned(
            &Sample::complete(&x.values())?,
            &Sample::complete(&y.values())?
        )?);
        let (x, y) = joint(Copula::Gaussian, 0.0)?.simulate(25, seed)?;
        false_alarms += usize::from(is_warned(&x, &y)?);
    }
    assert!(
        alarms >= 195 && false_alarms <= 1,
        "{alarms}, {false_alarms}"
    );
    Ok(())
}

#[test]
fn mistakes_and_boundaries_are_explained() -> Result<()> {
    let (x, y) = joint(Copula::Frank, -0.5)?.simulate(40, 1)?;
    let model = pair(Weibull, &x, &y);
    for (copula, theta, words) in [
        (Copula::Clayton, 0.0, "independence"),
        (Copula::Gumbel, 1.0, "independence"),
        (Copula::Fgm, -1.0, "stronger"),
    ] {
        let fit = model.paired(copula).fit()?;
        assert_eq!(fit.parameter("theta")?, theta);
        assert!(
            fit.warnings()
                .iter()
                .any(|own| own.kind == WarningKind::Boundary && own.message.contains(words))
        );
        assert!(
            fit.parameter_interval("theta", Interval::Profile, 0.95)?
                .width()
                < 1.0
        );
    }
    refused(
        pair(Weibull, &x, &sample![1, 2]?)
            .paired(Copula::Frank)
            .fit(),
        ErrorKind::InvalidInput,
        "40 strengths and 2 stresses",
    );
    refused(
        pair(Weibull, &x.censor(&Scheme::type_ii(30))?, &y)
            .paired(Copula::Frank)
            .fit(),
        ErrorKind::InvalidInput,
        "which unit",
    );
    refused(
        model
            .paired(Copula::Frank)
            .fit()?
            .estimate(&Quantity::system(1, 2)),
        ErrorKind::NotApplicable,
        "independent",
    );
    refused(Copula::Fgm.theta_for(0.5), ErrorKind::InvalidInput, "0.22");
    Ok(())
}

#[test]
fn posteriors_are_calibrated() -> Result<()> {
    let (x, y) = joint(Copula::Frank, 0.2)?.simulate(10, 1)?;
    for copula in Copula::all() {
        let thetas = (
            copula.theta_for(0.0)?,
            copula.theta_for(1.2 * typical_tau(copula))?,
        );
        let model = pair(Rayleigh, &x, &y).paired(copula).model()?;
        assert!(
            miscalibration_of(&model, &[(0.5, 2.0), (0.5, 2.0), thetas])? < CRITICAL,
            "{copula}"
        );
    }
    Ok(())
}
