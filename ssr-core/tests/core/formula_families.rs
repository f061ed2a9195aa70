//! Families that are written as one formula, and families that state their support.

use crate::support::*;
use proptest::prelude::*;
use ssr_core::*;

/// Built-in families with their cdfs, in which the parameters have the same names.
fn twins() -> Result<Vec<(Distribution, FormulaFamily)>> {
    let own = |cdf| FormulaFamily::cdf("own", cdf);
    Ok(vec![
        (
            member("weibull", &[1.8, 250.0]),
            own("1 - exp(-(x / scale)^shape)")?,
        ),
        (
            member("log-logistic", &[4.0, 0.002]),
            own("1 / (1 + (x / scale)^-shape)")?,
        ),
        (
            member("generalized-exponential", &[2.2, 0.8]),
            own("(1 - exp(-rate * x))^shape")?,
        ),
        (
            member("gamma", &[2.5, 1.2]),
            own("cdf(Gamma(shape, rate), x)")?,
        ),
        (
            member("gied", &[3.5, 3.0]),
            FormulaFamily::survival("own", "(1 - exp(-scale / x))^shape")?,
        ),
        (
            member("normal", &[3.0, 0.5]),
            own("Phi((x - mean) / sd)")?
                .whole_line()
                .parameter(Parameter::real("mean")),
        ),
    ])
}

fn topp_leone() -> Result<FormulaFamily> {
    Ok(FormulaFamily::cdf("Topp-Leone", "(x * (2 - x))^alpha")?.between(0.0, 1.0))
}

#[test]
fn a_formula_fits_as_its_built_in_twin_does_under_every_scheme() -> Result<()> {
    for (truth, own) in twins()? {
        let sizes = [60; 7]
            .into_iter()
            .zip(schemes(&truth))
            .chain([(300, Scheme::complete())]);
        for (units, scheme) in sizes {
            let x = truth.simulate(units, &scheme, 3)?;
            let (found, expected) = (own.fit(&x)?, truth.family().fit(&x)?);
            near(found.log_likelihood(), expected.log_likelihood(), 1e-7);
            for (name, value) in expected.parameters() {
                relative(found.parameter(&name)?, value, 1e-5);
                relative(
                    found.parameter_error(&name)?,
                    expected.parameter_error(&name)?,
                    1e-4,
                );
            }
        }
    }
    Ok(())
}

#[test]
fn a_formula_gets_the_bounds_and_the_posterior_of_its_twin() -> Result<()> {
    let (truth, own) = twins()?.swap_remove(0);
    let (x, y) = (
        complete(&truth, 12, 1),
        complete(&member("weibull", &[2.0, 90.0]), 12, 2),
    );
    let [own, twin] = [pair(own, &x, &y), pair(Weibull, &x, &y)];
    for method in [Interval::Profile, Interval::Calibrated] {
        near(
            own.fit()?.lower_bound(method, 0.95)?,
            twin.fit()?.lower_bound(method, 0.95)?,
            2e-3,
        );
    }
    let priors = Priors::new()
        .set("shape", Prior::gamma(2.0, 1.0))
        .set("scale", Prior::gamma(2.0, 0.01));
    let mean = |model: &StressStrength| {
        Ok::<_, Error>(model.posterior(&priors, &Mcmc::new())?.reliability().mean())
    };
    near(mean(&own)?, mean(&twin)?, 0.005);
    Ok(())
}

#[test]
fn the_unit_gompertz_has_the_maximum_that_scipy_finds() -> Result<()> {
    let family =
        FormulaFamily::cdf("unit Gompertz", "exp(-alpha * (x^-beta - 1))")?.between(0.0, 1.0);
    let fit = family.fit(&sample![0.3, 0.35, 0.4, 0.45, 0.6]?)?;
    near(fit.parameter("alpha")?, 0.006567, 1e-6);
    near(fit.parameter("beta")?, 4.9997, 1e-4);
    near(fit.log_likelihood(), 4.7936, 1e-4);
    Ok(())
}

/// The same family in Rust. Its formulas are wrong beyond 1, where only its support protects them.
#[derive(Clone, Copy)]
struct ToppLeone;

impl Family for ToppLeone {
    fn name(&self) -> &str {
        "Topp-Leone"
    }
    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::positive("alpha")]
    }
    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        (2.0 * theta[0] * (1.0 - x)).ln() + (theta[0] - 1.0) * (x * (2.0 - x)).ln()
    }
    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        (-(x * (2.0 - x)).powf(theta[0])).ln_1p()
    }
    fn support(&self) -> (f64, f64) {
        (0.0, 1.0)
    }
}

#[test]
fn a_stated_support_is_kept() -> Result<()> {
    for family in [AnyFamily::from(topp_leone()?), ToppLeone.into()] {
        let (x, y) = (of(&family, &[3.0]), of(&family, &[1.0]));
        near(Interference::new(&x, &y)?.reliability(), 0.75, 1e-8);
        assert_eq!((x.cdf(1.5), x.density(1.5)), (1.0, 0.0));
        near(y.mean(), 1.0 / 3.0, 1e-7);
        near(y.quantile(0.75)?, 0.5, 1e-9);
        refused(
            family.fit(&sample![0.2, 0.5, 1.5]?),
            ErrorKind::InvalidInput,
            "between 0 and 1",
        );
    }
    Ok(())
}

#[test]
fn a_written_model_takes_censored_values_of_a_formula_family() -> Result<()> {
    let family = FormulaFamily::survival("my life", "exp(-k * x)")?;
    let model = BayesModel::with_families(
        "t ~ MyLife(k) | censored(t > 3) \n k ~ Gamma(2, 1)",
        &[family.into()],
    )?;
    let posterior = model
        .data(&Columns::new().numbers("t", &[1.0, 2.0, 4.0]))?
        .posterior(&Mcmc::new())?;
    // Two failures in 7 hours make the posterior Gamma(4, 8).
    near(posterior.parameter("k")?.mean(), 0.5, 0.02);
    near(posterior.parameter("k")?.sd(), 0.25, 0.02);
    Ok(())
}

#[test]
fn a_formula_that_is_no_cdf_is_refused() -> Result<()> {
    for (cdf, words) in [
        ("exp(-rate * x)", "FormulaFamily::survival"),
        ("rate * exp(-rate * x)", "a density cannot"),
        ("(x * (2 - x))^alpha", ".between("),
        ("1 - exp(-rate * t)", "called x"),
        ("1 - e^(-rate * x)", "write exp("),
    ] {
        let fit = FormulaFamily::cdf("own", cdf).and_then(|family| family.fit(&sample![0.2, 0.5]?));
        refused(fit, ErrorKind::InvalidInput, words);
    }
    refused(
        topp_leone()?.parameter(Parameter::real("mu")).check(),
        ErrorKind::InvalidInput,
        "\"alpha\"",
    );
    Ok(())
}

#[test]
fn a_parameter_that_is_positive_only_by_default_is_pointed_out_where_that_matters() -> Result<()> {
    let x = sample![0.35, 0.6, 0.8, 1.0, 1.3, 1.7, 2.4, 3.3]?;
    for cdf in [
        "Phi((ln(x) - mu) / sigma)",
        "inv_logit(slope * (ln(x) - mu))",
    ] {
        let own = FormulaFamily::cdf("own", cdf)?;
        assert!(warns(own.fit(&x)?.early_warnings(), WarningKind::Boundary));
        refused(
            own.fit(&x.scaled(0.2)?),
            ErrorKind::NoMaximum,
            "Parameter::real(\"mu\")",
        );
        assert!(own.fit(&x.scaled(100.0)?)?.early_warnings().is_empty());
        assert!(
            own.parameter(Parameter::real("mu"))
                .fit(&x)?
                .early_warnings()
                .is_empty()
        );
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn both_tails_keep_their_digits(which in 0_usize..6, exponent in 1.0..14.0_f64) {
        let (twin, own) = twins()?.swap_remove(which);
        let (own, tail) = (own.with(&twin.parameters())?, 10_f64.powf(-exponent));
        let (low, high) = (twin.quantile(tail)?, twin.quantile(1.0 - tail)?);
        relative(own.cdf(low), twin.cdf(low), 1e-8);
        relative(own.survival(high), twin.survival(high), 1e-8);
        for x in [low, high] {
            relative(own.density(x), twin.density(x), 1e-8);
        }
    }
}
