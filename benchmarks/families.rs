//! Times each family's fit, profile interval and posterior on one thread, at n = m = 30.
//!
//! It uses only what the earlier release has, so that `against_release.py` can build it there too.
//! Each line has a job, its seconds and its answer.

use ssr_notebook::prelude::*;
use std::time::Instant;

const SEEDS: u64 = 8;
const BATCHES: usize = 5;
const BATCH_SECONDS: f64 = 0.05;

/// Prints the seconds per call in the fastest batch, divided by `per`.
fn time(name: &str, per: f64, work: &dyn Fn() -> Result<f64>) {
    let Ok(answer) = work() else {
        return eprintln!("{name}: {}", work().report());
    };
    let mut fastest = f64::INFINITY;
    for _ in 0..BATCHES {
        let start = Instant::now();
        let mut calls = 0.0;
        while start.elapsed().as_secs_f64() < BATCH_SECONDS {
            drop(std::hint::black_box(work()));
            calls += 1.0;
        }
        fastest = fastest.min(start.elapsed().as_secs_f64() / calls);
    }
    println!("{name} {:e} {answer}", fastest / per);
}

/// Thirty values at the quantiles of a gamma distribution, a little out of line: the same in every release.
fn values(shape: f64, rate: f64) -> Result<Sample> {
    let truth = Gamma.with(&[("shape", shape), ("rate", rate)])?;
    let at = |i: i32| truth.quantile((f64::from(i) + 0.5 + 0.3 * f64::from(i).sin()) / 30.0);
    Sample::complete(&(0..30).map(at).collect::<Result<Vec<f64>>>()?)
}

/// Stated priors, so that both releases sample one posterior.
fn priors(family: &AnyFamily) -> Priors {
    let real = family
        .parameters()
        .iter()
        .filter(|parameter| parameter.domain() == Domain::Real);
    real.fold(Priors::gamma(1.0, 0.1), |priors, parameter| {
        priors.set(parameter.name(), Prior::normal(0.0, 10.0))
    })
}

fn main() -> Result<()> {
    let (x, y) = (values(5.0, 1.0)?, values(3.0, 1.2)?);
    for family in families() {
        let name = family.name();
        let model = StressStrength::new()
            .strength(&family, &x)
            .stress(&family, &y);
        time(&format!("fit:{name}"), 1.0, &|| {
            Ok(family.fit(&x)?.log_likelihood())
        });
        // A fit remembers the profiles that it has traced, so each call starts from a new one.
        time(&format!("profile:{name}"), 1.0, &|| {
            Ok(model.fit()?.interval(Interval::Profile, 0.95)?.lower)
        });
        for (job, priors) in [("draw", priors(&family)), ("default", Priors::new())] {
            let draws = || {
                Ok::<_, Error>(
                    model
                        .posterior(&priors, &Mcmc::new().threads(1))?
                        .reliability(),
                )
            };
            // The effective size is itself an estimate, so it is averaged over seeds.
            let effective = |seed| {
                let posterior = model.posterior(&priors, &Mcmc::new().seed(seed))?;
                Ok(posterior
                    .reliability()
                    .diagnostics()
                    .ess_bulk
                    .unwrap_or(f64::NAN))
            };
            let mean = (0..SEEDS).map(effective).sum::<Result<f64>>()? / SEEDS as f64;
            time(&format!("{job}:{name}"), mean, &|| Ok(draws()?.mean()));
        }
    }
    Ok(())
}
