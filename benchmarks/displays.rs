//! Times the default display of a fit, for the kinds of data that make it slow. Run it on one core.

use ssr_notebook::prelude::*;
use std::time::Instant;

fn weibull(shape: f64, scale: f64) -> Result<Distribution> {
    Weibull.with(&[("shape", shape), ("scale", scale)])
}

/// Each life is known only to lie in an interval of its own, which reaches up to 30% to either side.
fn overlapping(life: &Distribution, rows: usize, seed: u64) -> Result<Sample> {
    let mut random = Random::new(seed);
    let row = |_| {
        let value = life.quantile(random.uniform())?;
        Ok(Record::between(
            value * (1.0 - 0.3 * random.uniform()),
            value * (1.0 + 0.3 * random.uniform()),
        ))
    };
    Sample::from_records(&(0..rows).map(row).collect::<Result<Vec<Record>>>()?)
}

fn time(name: &str, model: Result<Model>) -> Result<()> {
    let start = Instant::now();
    std::hint::black_box(model?.fit()?.report());
    println!("| {name} | {:.2} s |", start.elapsed().as_secs_f64());
    Ok(())
}

fn main() -> Result<()> {
    let (strength, stress) = (weibull(3.0, 10.0)?, weibull(2.5, 5.0)?);
    let both = |family: &AnyFamily, x: &Sample, y: &Sample| {
        StressStrength::new().strength(family, x).stress(family, y)
    };
    for rows in [100, 300, 1000] {
        let lives = overlapping(&strength, rows, 1)?;
        time(
            &format!("{rows} overlapping intervals, Weibull"),
            OneSample::new(Weibull, &lives).model(),
        )?;
    }
    for rows in [90, 390, 500] {
        let (x, y) = (
            overlapping(&strength, rows, 1)?,
            overlapping(&stress, rows, 2)?,
        );
        for family in [AnyFamily::from(Weibull), Gamma.into()] {
            time(
                &format!("R from {rows} such intervals each, {}", family.label()),
                both(&family, &x, &y).model(),
            )?;
        }
    }
    let few = both(
        &Weibull.into(),
        &sample![5.7, 7.8, 11.3]?,
        &sample![2.6, 2.2, 1.8]?,
    );
    time("3 pairs, Clayton", few.paired(Copula::Clayton).model())?;
    for (copula, tau, pairs) in [
        (Copula::Gaussian, -0.97, 20),
        (Copula::Clayton, 0.6, 90),
        (Copula::Clayton, 0.6, 390),
    ] {
        let (x, y) = Interference::dependent(&strength, &stress, copula, copula.theta_for(tau)?)?
            .simulate(pairs, 1)?;
        time(
            &format!("{pairs} pairs with τ = {tau}, {copula:?}"),
            both(&Weibull.into(), &x, &y).paired(copula).model(),
        )?;
    }
    let mixture = Weibull.mixed_with(Weibull);
    let (x, y) = (
        strength.simulate(500, &Scheme::complete(), 1)?,
        stress.simulate(500, &Scheme::complete(), 2)?,
    );
    let mixed = StressStrength::new()
        .strength(&mixture, &x)
        .stress(Weibull, &y);
    time(
        "R from 500 values each, with a mixture of Weibulls for the strength",
        mixed.model(),
    )
}
