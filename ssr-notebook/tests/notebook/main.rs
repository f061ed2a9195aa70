//! Reading, displaying and saving.

mod charts;
mod damaged;
mod dates;
mod exports;
#[cfg(feature = "polars")]
mod frames;
mod layouts;
mod lives;
mod looking;
mod matrix;
mod publishing;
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

/// What each reading gives that the question about a text offers. It runs the line as a cell would.
#[track_caller]
fn readings(text: &str) -> Vec<Dataset> {
    let message = parse_data(text).unwrap_err().to_string();
    let run = |calls: &str| {
        let (mut reader, mut rest) = (Reader::new(), calls);
        while let Some((method, after)) = rest
            .split_once('(')
            .filter(|(method, _)| *method != ".parse")
        {
            let (argument, after) = match after.strip_prefix('"') {
                Some(quoted) => quoted.split_once("\")").unwrap(),
                None => after.split_once(')').unwrap(),
            };
            reader = match method {
                ".lives" => reader.lives(argument),
                ".value" => reader.value(argument),
                ".group" => reader.group(argument),
                ".covariate" => reader.covariate(argument),
                ".ignore" => reader.ignore(argument),
                ".failed" => reader.failed(argument),
                ".censored" => reader.censored(argument),
                ".left_censored" => reader.left_censored(argument),
                ".count" => reader.count(argument),
                ".modes" => reader.modes(argument),
                ".survivors" => reader.survivors(argument),
                ".started" => reader.started(argument),
                ".ended" => reader.ended(argument),
                ".observed_until" => reader.observed_until(argument),
                ".day_first" => reader.day_first(),
                ".month_first" => reader.month_first(),
                ".decimal" => reader.decimal(argument.chars().nth(1).unwrap()),
                ".delimiter" => reader.delimiter(argument.chars().nth(1).unwrap()),
                ".layout" if argument == "Layout::List" => reader.layout(Layout::List),
                ".layout" if argument == "Layout::Wide" => reader.layout(Layout::Wide),
                ".rows_where" => {
                    let (column, entry) = argument.split_once("\", \"").unwrap();
                    reader.rows_where(column, entry)
                }
                _ => panic!("{method} in {message}"),
            };
            rest = after;
        }
        reader.parse(text).unwrap()
    };
    let all: Vec<Dataset> = message
        .lines()
        .filter_map(|line| line.strip_prefix("Reader::new()"))
        .map(run)
        .collect();
    assert!(all.len() <= 4, "{message}");
    all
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
