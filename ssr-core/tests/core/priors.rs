//! Priors, their checks, and the posteriors that they make improper.

use crate::support::*;
use ssr_core::*;

#[test]
fn priors_from_moments_and_from_quantiles() -> Result<()> {
    assert_eq!(Prior::gamma_from_moments(2.0, 1.0)?, Prior::gamma(4.0, 2.0));
    assert_eq!(
        Prior::normal_from_moments(-2.0, 9.0)?,
        Prior::normal(-2.0, 3.0)
    );
    let lognormal = Prior::lognormal_from_moments(3.0, 4.0)?.distribution()?;
    near(lognormal.mean(), 3.0, 1e-12);
    near(
        lognormal.parameter("sigma")?.powi(2).exp_m1() * 9.0,
        4.0,
        1e-12,
    );
    for make in [
        Prior::gamma_from_quantiles,
        Prior::lognormal_from_quantiles,
        Prior::normal_from_quantiles,
    ] {
        for high in [2.01, 7.0, 4e4] {
            let prior = make((0.9, high), (0.2, 2.0))?.distribution()?;
            near(prior.cdf(2.0), 0.2, 1e-8);
            near(prior.cdf(high), 0.9, 1e-8);
        }
        refused(
            make((0.9, 1.0), (0.2, 2.0)),
            ErrorKind::InvalidInput,
            "larger probability",
        );
    }
    Ok(())
}

#[test]
fn every_kind_of_prior_gives_the_posterior_of_a_plain_sum() -> Result<()> {
    let model = OneSample::new(Exponential, &Sample::right_censored(&[0.4, 1.1], &[1.5])?);
    type Kernel = fn(f64) -> f64;
    let cases: [(Prior, Kernel); 5] = [
        (Prior::gamma(3.0, 2.0), |x| x * x * (-2.0 * x).exp()),
        (Prior::reciprocal(), |x| 1.0 / x),
        (Prior::lognormal(0.5, 0.4), |x| {
            (-0.5 * ((x.ln() - 0.5) / 0.4).powi(2)).exp() / x
        }),
        (Prior::normal(0.2, 0.5), |x| {
            (-2.0 * (x - 0.2).powi(2)).exp()
        }),
        (Prior::uniform(0.8, 2.0), |x| {
            f64::from((0.8..2.0).contains(&x))
        }),
    ];
    for (prior, kernel) in cases {
        let moment = |k: i32| {
            (0..20_000)
                .map(|i| (f64::from(i) + 0.5) / 1e3)
                .map(|x| x.powi(2 + k) * (-3.0 * x).exp() * kernel(x))
                .sum::<f64>()
        };
        for sampler in [Sampler::Auto, Sampler::Metropolis, Sampler::PlainGibbs] {
            let draws = model
                .posterior(&Priors::all(prior), &Mcmc::new().sampler(sampler))?
                .parameter("rate")?;
            near(
                draws.mean(),
                moment(1) / moment(0),
                4.0 * draws.diagnostics().mcse.unwrap(),
            );
        }
    }
    Ok(())
}

#[test]
fn bad_priors_and_settings_are_refused() -> Result<()> {
    let model = OneSample::new(Weibull, &Sample::complete(&[1.0, 2.0, 4.0])?);
    let run = |priors: Priors| model.posterior(&priors, &Mcmc::new());
    refused(
        run(Priors::gamma(0.0, 1.0)),
        ErrorKind::InvalidInput,
        "the prior of shape",
    );
    refused(
        run(Priors::all(Prior::uniform(2.0, 1.0))),
        ErrorKind::InvalidInput,
        "lower one first",
    );
    refused(
        run(Priors::new().set("rate", Prior::reciprocal())),
        ErrorKind::InvalidInput,
        "no parameter \"rate\"",
    );
    refused(
        model.posterior(&Priors::new(), &Mcmc::new().draws(usize::MAX)),
        ErrorKind::Limit,
        "at most",
    );
    refused(
        model.posterior(&Priors::new(), &Mcmc::new().thin(0)),
        ErrorKind::InvalidInput,
        "thinning",
    );
    let silent = OneSample::new(Exponential, &Sample::right_censored(&[], &[1.0])?);
    refused(
        silent.posterior(&Priors::reciprocal(), &Mcmc::new()),
        ErrorKind::ImproperPosterior,
        "proper priors",
    );
    Ok(())
}

#[test]
fn known_improper_posteriors_are_refused_for_any_data() -> Result<()> {
    for truth in [
        member("marshall-olkin", &[20.0, 1.0]),
        member("glfr", &[1.0, 2.0, 1.5]),
    ] {
        for (units, scheme) in [
            (10, Scheme::complete()),
            (60, Scheme::type_ii(40)),
            (2000, Scheme::complete()),
        ] {
            let (x, y) = (
                truth.simulate(units, &scheme, 1)?,
                truth.simulate(units, &scheme, 2)?,
            );
            let (priors, settings, improper) = (
                Priors::reciprocal(),
                Mcmc::new(),
                ErrorKind::ImproperPosterior,
            );
            refused(
                OneSample::new(truth.family(), &x).posterior(&priors, &settings),
                improper,
                "zero",
            );
            let shared = truth.parameters().into_iter().filter(|p| p.0 != "shape");
            let model = shared.fold(pair(truth.family(), &x, &y), |model, p| model.share(p.0));
            refused(model.posterior(&priors, &settings), improper, "zero");
        }
    }
    Ok(())
}

#[test]
fn the_prior_predictive_is_the_gamma_mixture_of_exponentials() -> Result<()> {
    let model = OneSample::new(Exponential, &Sample::complete(&[0.3, 1.0, 2.0, 3.0])?);
    let check = model.prior_check(&Priors::gamma(3.0, 2.0), 1)?;
    // The first of four failures exceeds t with probability (1 + 4t/2)^-3.
    let first = check
        .statistics
        .iter()
        .find(|s| s.name == "first failure")
        .unwrap();
    near(first.p_value, 1.6_f64.powi(-3), 0.05);
    refused(
        model.prior_check(&Priors::reciprocal(), 1),
        ErrorKind::NotApplicable,
        "improper",
    );
    let check = model
        .posterior(&Priors::gamma(3.0, 2.0), &Mcmc::new())?
        .predictive_check(1)?;
    near(
        check.statistics[0].p_value,
        (1.0 + 1.2 / 8.3_f64).powi(-7),
        0.05,
    );
    Ok(())
}

#[test]
fn sensitivity_follows_the_conjugate_formula() -> Result<()> {
    let model = OneSample::new(Exponential, &Sample::complete(&[1.0, 2.0, 3.0, 4.0])?);
    let found = model
        .posterior(&Priors::gamma(4.0, 2.0), &Mcmc::new())?
        .sensitivity_of(&Quantity::parameter("rate"))?;
    assert_eq!(found.results.len(), 7);
    for (weight, bounds) in found.results {
        relative(
            bounds.estimate,
            (4.0 * weight + 4.0) / (2.0 * weight + 10.0),
            0.02,
        );
    }
    Ok(())
}
