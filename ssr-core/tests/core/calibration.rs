//! Simulation-based calibration: with the truth drawn from the prior, its rank among the draws is uniform.

use crate::support::*;
use ssr_core::*;

/// The largest chi-square statistic over R and the parameters, for a model in which all but the shape is shared.
fn miscalibration(name: &str, scheme: &Scheme, sampler: Sampler, priors: &Priors) -> Result<f64> {
    let family = family(name)?;
    let mut ranks = Ranks::default();
    let shape = family
        .parameters()
        .iter()
        .position(|p| p.name() == "shape")
        .unwrap();
    for seed in 0..REPEATS {
        let mut theta = member("gamma", &[4.0, 3.0]).draw(4, seed)?;
        let x = member(name, &theta);
        theta[shape] = theta[3];
        let y = member(name, &theta);
        let model = pair(
            &family,
            &x.simulate(15, scheme, 2 * seed)?,
            &y.simulate(15, scheme, 2 * seed + 1)?,
        );
        let shared: Vec<_> = x
            .parameters()
            .into_iter()
            .filter(|p| p.0 != "shape")
            .collect();
        let thin = if sampler == Sampler::PlainGibbs {
            40
        } else {
            4
        };
        let settings = Mcmc::new()
            .chains(1)
            .draws(Ranks::DRAWS)
            .thin(thin)
            .burn_in(200)
            .sampler(sampler)
            .seed(seed);
        let posterior = shared
            .iter()
            .fold(model, |model, p| model.share(p.0))
            .posterior(priors, &settings)?;
        let mut truths = vec![(
            posterior.reliability(),
            Interference::new(&x, &y)?.reliability(),
        )];
        for (name, value) in shared.into_iter().chain([("stress.shape", theta[3])]) {
            truths.push((posterior.parameter(name)?, value));
        }
        ranks.add(&truths);
    }
    Ok(ranks.statistic())
}

fn calibrated(name: &str) -> Result<()> {
    for (scheme, sampler) in [
        (Scheme::complete(), Sampler::Auto),
        (Scheme::hybrid(11, 1.5), Sampler::Auto),
        (Scheme::progressive_even(8), Sampler::Metropolis),
        (Scheme::complete(), Sampler::PlainGibbs),
        (Scheme::type_ii(10), Sampler::PlainGibbs),
    ] {
        let statistic = miscalibration(name, &scheme, sampler, &Priors::gamma(4.0, 3.0))?;
        assert!(statistic < CRITICAL, "{scheme}, {sampler:?}: {statistic}");
    }
    Ok(())
}

#[test]
fn gied() -> Result<()> {
    calibrated("gied")
}

#[test]
fn generalized_lindley() -> Result<()> {
    calibrated("generalized-lindley")
}

#[test]
fn glfr() -> Result<()> {
    calibrated("glfr")
}

#[test]
fn marshall_olkin() -> Result<()> {
    calibrated("marshall-olkin")
}

#[test]
fn a_wrong_prior_is_detected() -> Result<()> {
    assert!(
        miscalibration(
            "gied",
            &Scheme::complete(),
            Sampler::Auto,
            &Priors::gamma(4.0, 1.5)
        )? > CRITICAL
    );
    Ok(())
}
