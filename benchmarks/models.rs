//! The jobs of the wider models, which `ours.rs` includes. Their data go to the peers through `data`.

use super::timed;
use ssr_notebook::prelude::*;

const BATCHES: u64 = 20;
const BATCH_UNITS: usize = 8;

fn weibull(shape: f64, scale: f64) -> Result<Distribution> {
    Weibull.with(&[("shape", shape), ("scale", scale)])
}

/// Weibull lives from batches whose scales are lognormal.
fn batches(count: u64) -> Result<Vec<Sample>> {
    let scales = LogNormal
        .with(&[("mu", 4.6), ("sigma", 0.3)])?
        .draw(count as usize, 1)?;
    let batch = |(scale, seed): (f64, u64)| {
        Ok(weibull(2.5, scale)?
            .simulate(BATCH_UNITS, &Scheme::complete(), seed)?
            .named(&seed.to_string()))
    };
    scales.into_iter().zip(1..).map(batch).collect()
}

/// The same lives, each divided by a load whose logarithm is the covariate.
fn loaded_batches(count: u64) -> Result<Specimens> {
    let (mut records, mut numbers) = (Vec::new(), Vec::new());
    let lives: Vec<Vec<f64>> = batches(count)?.iter().map(Sample::values).collect();
    let loads = LogNormal
        .with(&[("mu", 0.0), ("sigma", 0.5)])?
        .draw(lives.len() * BATCH_UNITS, 2)?;
    for (row, (life, load)) in lives.concat().into_iter().zip(&loads).enumerate() {
        records.push(Record::exact(life / load));
        numbers.push((row / BATCH_UNITS) as f64);
    }
    Specimens::new(&records)?
        .covariate("batch", &numbers)?
        .covariate("load", &loads)
}

fn loaded_model(family: AnyFamily, specimens: &Specimens) -> Regression {
    Regression::new(family, specimens)
        .log("load")
        .batches("batch")
}

/// Prints each unit's batch, its load, and its life under that load.
pub fn data() -> Result<()> {
    let specimens = loaded_batches(BATCHES)?;
    for (row, (record, load)) in specimens
        .records()
        .iter()
        .zip(specimens.settings("load")?)
        .enumerate()
    {
        println!(
            "{} {} {}",
            row / BATCH_UNITS,
            load.number().unwrap_or(f64::NAN),
            record.lower
        );
    }
    Ok(())
}

fn print(name: &str, work: &dyn Fn() -> Result<f64>) -> Result<()> {
    let (seconds, answer) = timed(work)?;
    println!("{name} {seconds:e} {answer}");
    Ok(())
}

/// The time per effective draw of the population's worst parameter. The answer is one parameter's mean.
fn print_pooled(name: &str, reported: &str, work: &dyn Fn() -> Result<Chains>) -> Result<()> {
    let (seconds, mean) = timed(&|| Ok(work()?.parameter(reported)?.mean()))?;
    let pooled = work()?;
    let sizes = pooled
        .parameters()
        .iter()
        .filter_map(|draws| draws.diagnostics().ess_bulk);
    println!(
        "{name} {:e} {mean}",
        seconds / sizes.fold(f64::INFINITY, f64::min)
    );
    Ok(())
}

pub fn against_peers() -> Result<()> {
    let shape_error = |fit: &Fit| fit.parameter_error("shape");
    let alloy = datasets::alloy_strengths().only_sample()?;
    print("intervals", &|| shape_error(&Weibull.fit(&alloy)?))?;
    let motors = datasets::motor_insulation().specimens()?;
    print("regression", &|| {
        Regression::new(Weibull, &motors)
            .arrhenius("temp")
            .fit()?
            .parameter_error("arrhenius:temp")
    })?;
    let pumps = datasets::pumps();
    let priors = Priors::gamma(1.0, 1.0).set("rate", Prior::gamma(0.1, 1.0));
    print_pooled("pumps", "shape", &|| {
        Ok(pumps.posterior(&priors, &Mcmc::new())?.population().clone())
    })?;
    let lives = PooledLives::new(Weibull, &batches(BATCHES)?);
    let priors = Priors::new()
        .set("shape", Prior::gamma(2.0, 0.5))
        .set("scale", Prior::lognormal(4.6, 1.0))
        .set("spread", Prior::normal(0.0, 1.0));
    print_pooled("batches", "shape", &|| {
        Ok(lives.posterior(&priors, &Mcmc::new())?.population().clone())
    })?;

    let specimens = loaded_batches(BATCHES)?;
    let of_weibull = priors.set("log:load", Prior::normal(0.0, 2.0));
    let of_lognormal = Priors::gamma(2.0, 2.0)
        .set("mu", Prior::normal(4.6, 1.0))
        .set("spread", Prior::normal(0.0, 1.0))
        .set("log:load", Prior::normal(0.0, 2.0));
    for (family, priors) in [
        (AnyFamily::from(Weibull), of_weibull),
        (LogNormal.into(), of_lognormal),
    ] {
        let name = format!("loaded_{}", family.name());
        let model = loaded_model(family, &specimens);
        print_pooled(&name, "log:load", &|| {
            Ok(model.posterior(&priors, &Mcmc::new())?.chains())
        })?;
    }
    Ok(())
}

/// The calibrated interval for R at n = m = 30, with the fit, for each family of two parameters.
pub fn calibrated() -> Result<()> {
    let x = Gamma
        .with(&[("shape", 5.0), ("rate", 1.0)])?
        .simulate(30, &Scheme::complete(), 1)?;
    let y = Gamma
        .with(&[("shape", 3.0), ("rate", 1.2)])?
        .simulate(30, &Scheme::complete(), 2)?;
    let censored = [
        x.censor(&Scheme::type_i(6.5))?,
        y.censor(&Scheme::type_i(3.5))?,
    ];
    for family in families()
        .iter()
        .filter(|family| family.parameters().len() == 2)
    {
        for (kind, [x, y]) in [("complete", [&x, &y]), ("censored", censored.each_ref())] {
            let model = StressStrength::new().strength(family, x).stress(family, y);
            let mut fastest = f64::INFINITY;
            let mut lower = f64::NAN;
            for _ in 0..2 {
                let start = std::time::Instant::now();
                lower = model.fit()?.interval(Interval::Calibrated, 0.95)?.lower;
                fastest = fastest.min(start.elapsed().as_secs_f64());
            }
            println!("{kind}:{} {fastest:e} {lower}", family.name());
        }
    }
    let motors = datasets::motor_insulation().specimens()?;
    let start = std::time::Instant::now();
    let there = Regression::new(Weibull, &motors)
        .arrhenius("temp")
        .fit()?
        .at(&[("temp", 130)])?;
    let lower = there
        .interval_of(&Quantity::b10(), Interval::Calibrated, 0.95)?
        .lower;
    println!(
        "censored:regression {:e} {lower}",
        start.elapsed().as_secs_f64()
    );
    Ok(())
}

/// The sample of each family that `against_peers` does not have, by the name of its job.
fn flawed_samples() -> Result<Vec<(&'static str, AnyFamily, Sample)>> {
    let with = |family: &AnyFamily, theta: &[f64]| {
        family.with(
            &family
                .parameters()
                .iter()
                .map(Parameter::name)
                .zip(theta.iter().copied())
                .collect::<Vec<_>>(),
        )
    };
    let mut all = Vec::new();
    for (name, family, theta, end) in [
        (
            "mixture",
            Weibull.mixed_with(Weibull),
            &[2.0, 10.0, 6.0, 40.0, 0.3][..],
            45.0,
        ),
        (
            "competing",
            Weibull.competing_with(Weibull),
            &[0.8, 100.0, 6.0, 40.0],
            45.0,
        ),
        ("limited", Weibull.limited(), &[1.5, 10.0, 0.4], 45.0),
    ] {
        let sample = with(&family, theta)?.simulate(60, &Scheme::type_i(end), 1)?;
        all.push((name, family, sample));
    }
    Ok(all)
}

fn pairs() -> Result<Model> {
    let (x, y) = Interference::dependent(
        &weibull(4.0, 1.5)?,
        &weibull(3.0, 1.0)?,
        Copula::Clayton,
        1.5,
    )?
    .simulate(100, 1)?;
    StressStrength::new()
        .strength(Weibull, &x)
        .stress(Weibull, &y)
        .paired(Copula::Clayton)
        .model()
}

/// Prints the rows of those samples, and the pairs.
pub fn composite_data() -> Result<()> {
    for (name, _, sample) in flawed_samples()? {
        for row in sample.records() {
            (0..row.count)
                .for_each(|_| println!("{name} {} {}", row.lower, u8::from(row.is_exact())));
        }
    }
    pairs()?
        .pairs()
        .iter()
        .for_each(|(x, y)| println!("copula {} {}", x.lower, y.lower));
    Ok(())
}

/// Several flaws, pairs, and generated families beside their built-in twins.
pub fn composites() -> Result<()> {
    let flawed = flawed_samples()?;
    for (name, family, sample) in &flawed {
        print(name, &|| Ok(family.fit(sample)?.log_likelihood()))?;
    }
    let paired = pairs()?;
    print("copula", &|| Ok(paired.fit()?.log_likelihood()))?;
    let (_, mixture, strength) = &flawed[0];
    let stress = weibull(3.0, 6.0)?.simulate(60, &Scheme::complete(), 2)?;
    for (name, family) in [
        ("profile:mixture", mixture.clone()),
        ("profile:weibull", Weibull.into()),
    ] {
        let model = StressStrength::new()
            .strength(family, strength)
            .stress(Weibull, &stress);
        print(name, &|| {
            Ok(model.fit()?.interval(Interval::Profile, 0.95)?.lower)
        })?;
    }
    let x = Gamma
        .with(&[("shape", 5.0), ("rate", 1.0)])?
        .simulate(30, &Scheme::complete(), 1)?;
    for twins in [
        ["exponentiated:exponential", "generalized-exponential"],
        ["exponentiated:lindley", "generalized-lindley"],
        ["inverted:exponentiated:exponential", "gied"],
        ["marshall-olkin:exponential", "marshall-olkin"],
        ["inverted:weibull", "inverse-weibull"],
        ["powered:exponential", "weibull"],
    ] {
        for name in twins {
            let family = family(name)?;
            print(&format!("fit:{name}"), &|| {
                Ok(family.fit(&x)?.log_likelihood())
            })?;
        }
    }
    Ok(())
}

/// The fit and the posterior of many batches with a covariate.
pub fn many_batches(count: u64) -> Result<()> {
    let model = loaded_model(Weibull.into(), &loaded_batches(count)?);
    let start = std::time::Instant::now();
    let spread = model.fit()?.parameter("spread")?;
    println!("fit {:e} {spread}", start.elapsed().as_secs_f64());
    let start = std::time::Instant::now();
    let spread = model
        .posterior(&Priors::new(), &Mcmc::new())?
        .parameter("spread")?
        .mean();
    println!("posterior {:e} {spread}", start.elapsed().as_secs_f64());
    Ok(())
}

/// One fit to many rows: inspected ones, or ones with a covariate.
pub fn large(kind: &str, rows: usize) -> Result<()> {
    let lives = weibull(2.0, 100.0)?.draw(rows, 1)?;
    let loads = LogNormal
        .with(&[("mu", 0.0), ("sigma", 0.5)])?
        .draw(rows, 2)?;
    let pairs = lives.iter().zip(&loads);
    let start = std::time::Instant::now();
    let log_likelihood = if kind == "regression" {
        let records: Vec<Record> = pairs
            .map(|(life, load)| Record::exact(life / load))
            .collect();
        let specimens = Specimens::new(&records)?.covariate("load", &loads)?;
        Regression::new(Weibull, &specimens)
            .log("load")
            .fit()?
            .log_likelihood()
    } else {
        let records: Vec<Record> = pairs
            .map(|(life, load)| Record::between(life / (1.0 + load), life * 1.5))
            .collect();
        Weibull
            .fit(&Sample::from_records(&records)?)?
            .log_likelihood()
    };
    println!(
        "{kind} {:e} {log_likelihood}",
        start.elapsed().as_secs_f64()
    );
    Ok(())
}
