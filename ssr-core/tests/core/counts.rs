//! Logistic and Poisson regression. The figures are from R 4.2's `glm`, without its combinatorial constants.

use crate::support::*;
use ssr_core::*;

fn igniters() -> Result<Outcomes> {
    let rows = [
        (20, 0),
        (19, 1),
        (24, 1),
        (21, 3),
        (18, 2),
        (15, 5),
        (16, 4),
        (11, 9),
        (9, 11),
        (6, 14),
    ];
    Outcomes::pass_fail(&rows)?
        .covariate("age", &[0, 0, 2, 2, 5, 5, 10, 10, 15, 15])?
        .covariate("maker", &["A", "B"].repeat(5))
}

#[track_caller]
fn has_coefficients(fit: &RegressionFit, expected: [(f64, f64); 3]) {
    for (found, (estimate, error)) in fit.coefficients().unwrap().iter().zip(expected) {
        near(found.estimate, estimate, 1e-6 * error);
        relative(found.error, error, 1e-5);
    }
}

#[test]
fn logistic_regression_agrees_with_glm() -> Result<()> {
    let fit = Regression::logistic(&igniters()?)
        .linear("age")
        .category("maker")
        .fit()?;
    has_coefficients(
        &fit,
        [
            (3.6196631601, 0.49466036999),
            (-0.2428773063, 0.03838000407),
            (-1.0257210976, 0.39648887844),
        ],
    );
    near(fit.log_likelihood(), -85.74422946, 1e-7);
    let reliability = Quantity::reliability().at(&[("age", "8"), ("maker", "B")]);
    near(fit.estimate(&reliability)?, 0.6572185664, 1e-7);
    near(fit.standard_error_of(&reliability)?, 0.05700147905, 1e-6);
    near(fit.fitted_outcomes()?[9].residual, -0.414515535, 1e-6);
    let profile = fit.parameter_interval("age", Interval::Profile, 0.95)?;
    near(profile.lower, -0.3226657523, 1e-5);
    near(profile.upper, -0.1713458900, 1e-5);
    Ok(())
}

#[test]
fn quadratic_poisson_regression_agrees_with_glm() -> Result<()> {
    let rows = [
        (1, 900.0),
        (3, 1500.0),
        (4, 1000.0),
        (7, 1200.0),
        (9, 1100.0),
        (12, 800.0),
        (17, 1000.0),
        (14, 400.0),
    ];
    let leaks = Outcomes::counts(&rows)?.covariate("bar", &[10, 10, 20, 20, 30, 40, 40, 60])?;
    let fit = Regression::poisson(&leaks)
        .log("bar")
        .quadratic("bar")
        .fit()?;
    has_coefficients(
        &fit,
        [
            (-8.2204338524, 4.6593550530),
            (0.3088049110, 2.8500052413),
            (0.2152415433, 0.4300504999),
        ],
    );
    near(fit.log_likelihood(), -360.8818798, 1e-6);
    let rate = Quantity::failure_rate().at(&[("bar", 25)]);
    relative(fit.estimate(&rate)?, 0.006763080603, 1e-6);
    relative(fit.standard_error_of(&rate)?, 0.001268012179, 1e-5);
    Ok(())
}

#[test]
fn the_marginal_likelihood_of_lots_is_its_integral() -> Result<()> {
    let rows = [(19, 1), (8, 12), (15, 5), (20, 0), (11, 9)];
    let lots = Outcomes::pass_fail(&rows)?.covariate("lot", &["a", "b", "c", "d", "e"])?;
    let fit = Regression::logistic(&lots).batches("lot").fit()?;
    let (centre, spread) = (fit.parameter("log odds")?, fit.parameter("spread")?);
    let mean = |f: &dyn Fn(f64) -> f64| -> f64 {
        let scores = (-800..=800).map(|i| 0.01 * f64::from(i));
        scores
            .map(|z| {
                f(1.0 / (1.0 + (-centre - spread * z).exp())) * (-0.5 * z * z).exp() * 0.01
                    / std::f64::consts::TAU.sqrt()
            })
            .sum()
    };
    let of_lot = |&(passes, failures): &(usize, usize)| {
        mean(&|r| r.powi(passes as i32) * (1.0 - r).powi(failures as i32)).ln()
    };
    near(fit.log_likelihood(), rows.iter().map(of_lot).sum(), 1e-5);
    near(fit.estimate(&Quantity::reliability())?, mean(&|r| r), 1e-7);
    Ok(())
}

#[test]
fn data_that_cannot_be_fitted_are_explained() -> Result<()> {
    let by_age = |rows: &[(usize, usize)]| {
        Ok::<_, Error>(
            Regression::logistic(&Outcomes::pass_fail(rows)?.covariate("age", &[1, 2, 3, 4])?)
                .linear("age"),
        )
    };
    refused(
        by_age(&[(5, 0); 4])?.fit(),
        ErrorKind::NoMaximum,
        "no failures",
    );
    let separated = by_age(&[(5, 0), (5, 0), (0, 5), (0, 5)])?;
    refused(separated.fit(), ErrorKind::NoMaximum, "no maximum");
    assert!(
        separated
            .posterior(&Priors::new(), &Mcmc::new())?
            .parameter("age")?
            .median()
            < 0.0
    );
    refused(
        Regression::poisson(&igniters()?).linear("age").fit(),
        ErrorKind::InvalidInput,
        "Regression::logistic",
    );
    refused(
        Outcomes::counts(&[(1, 0.0)]),
        ErrorKind::InvalidInput,
        "time at risk in row 1",
    );
    Ok(())
}
