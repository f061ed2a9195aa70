//! Families defined outside the crate.

use crate::support::*;
use ssr_core::*;

/// The Weibull family again, with nothing but the four required methods.
struct Plain;

impl Family for Plain {
    fn name(&self) -> &str {
        "plain"
    }
    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::positive("shape"),
            Parameter::positive("scale").unit_power(1),
        ]
    }
    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        (theta[0] / x).ln() + theta[0] * (x / theta[1]).ln() + self.log_survival(x, theta)
    }
    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        -(x / theta[1]).powf(theta[0])
    }
}

/// S(x) = (1 + x)^-α, declared as a power.
struct Lomax;

impl Family for Lomax {
    fn name(&self) -> &str {
        "lomax"
    }
    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::positive("shape")]
    }
    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        theta[0].ln() - (theta[0] + 1.0) * x.ln_1p()
    }
    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        -theta[0] * x.ln_1p()
    }
    fn power(&self) -> Option<Power> {
        Some(Power::Survival("shape"))
    }
}

#[test]
fn four_methods_give_every_general_method() -> Result<()> {
    let x = member("weibull", &[2.0, 3.0]).simulate(30, &Scheme::hybrid(25, 4.0), 1)?;
    let y = complete(&member("weibull", &[1.5, 2.0]), 25, 2);
    let methods = [
        Method::mle(Interval::Logit),
        Method::mle(Interval::Profile),
        Method::bootstrap(BootstrapInterval::Studentized, 100),
        Method::lindley(&Priors::gamma(1.0, 0.1)),
        Method::mcmc(&Priors::gamma(1.0, 0.1), &Mcmc::new().draws(500)),
    ];
    let own = pair(Plain, &x, &y).compare(&Quantity::reliability(), &methods, 0.95, 1)?;
    let built_in = pair(Weibull, &x, &y).compare(&Quantity::reliability(), &methods, 0.95, 1)?;
    for (method, tolerance) in methods.iter().zip([1e-5, 1e-5, 1e-4, 1e-5, 0.01]) {
        let (a, b) = (
            own.estimate(method.name())?,
            built_in.estimate(method.name())?,
        );
        near(a.value, b.value, tolerance);
        near(
            a.lower_bound.unwrap_or(0.0),
            b.lower_bound.unwrap_or(0.0),
            tolerance,
        );
    }
    relative(
        Plain.with(&[("shape", 2.0), ("scale", 2.0)])?.mean(),
        std::f64::consts::PI.sqrt(),
        1e-7,
    );
    Ok(())
}

#[test]
fn a_declared_power_unlocks_the_exact_methods() -> Result<()> {
    // ln(1 + X) is exponential with rate α.
    let (x, y) = ([0.5, 1.2, 2.0, 0.8], [0.1, 0.9, 0.3]);
    let raw =
        |values: &[f64]| Sample::complete(&values.iter().map(|t| t.exp_m1()).collect::<Vec<_>>());
    let (own, known) = (
        pair(Lomax, &raw(&x)?, &raw(&y)?),
        pair(Exponential, &Sample::complete(&x)?, &Sample::complete(&y)?),
    );
    near(
        own.fit()?.interval(Interval::Exact, 0.9)?.lower,
        known.fit()?.interval(Interval::Exact, 0.9)?.lower,
        1e-12,
    );
    let update = own
        .conjugate_update("strength.shape", &Priors::gamma(2.0, 1.0))?
        .distribution()?;
    assert_eq!(update.parameter("shape")?, 6.0);
    near(update.parameter("rate")?, 5.5, 1e-12);
    Ok(())
}
