//! Reading, displaying and saving.

mod charts;
mod damaged;
mod dates;
mod exports;
#[cfg(feature = "polars")]
mod frames;
mod layouts;
mod looking;
mod matrix;
mod questions;
mod reading;
mod results;
mod saving;
mod tables;
mod unseen;
mod workbooks;
mod written;

use ssr_notebook::prelude::*;

#[track_caller]
fn refused<T>(result: Result<T>, words: &[&str]) {
    let Err(error) = result else {
        panic!("no error; expected {words:?}")
    };
    assert!(
        words.iter().all(|word| error.message().contains(word)),
        "{error}"
    );
}

/// Each sample as "name: value value+ …", with a + on each censored unit.
fn listed(data: Result<Dataset>) -> String {
    let units = |row: Row| {
        format!(" {}", row.value).repeat(row.failed)
            + &format!(" {}+", row.value).repeat(row.censored)
    };
    let sample = |x: &Sample| {
        format!(
            "{}:{}",
            x.name().unwrap(),
            x.rows().into_iter().map(units).collect::<String>()
        )
    };
    data.unwrap()
        .samples()
        .iter()
        .map(sample)
        .collect::<Vec<_>>()
        .join("; ")
}

fn carbon() -> StressStrength {
    let fibres = datasets::carbon_fibres();
    let x = fibres.samples()[0]
        .censor(&Scheme::hybrid(50, 2.6))
        .unwrap();
    StressStrength::new()
        .strength(Gied, &x)
        .stress(Gied, &fibres.samples()[1])
        .share("scale")
}

fn small_study() -> Study {
    let rate = |rate| Exponential.with(&[("rate", rate)]).unwrap();
    let study = Study::new()
        .truth(&rate(1.0), &rate(2.0))
        .sizes(&[5, 10, 20])
        .replicates(40);
    study
        .method(Method::mle(Interval::Logit))
        .method(Method::mcmc(
            &Priors::gamma(1.0, 1.0),
            &Mcmc::new().draws(50),
        ))
}
