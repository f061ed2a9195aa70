//! Hussian: GIED with a known scale.

use super::*;

fn model(n: usize, m: usize) -> Result<StressStrength> {
    let (x, y) = (
        Sample::counted(&[(1.0, n)], &[])?,
        Sample::counted(&[(1.0, m)], &[])?,
    );
    Ok(StressStrength::new()
        .strength(Gied, &x)
        .stress(Gied, &y)
        .fix("scale", 1.0))
}

#[test]
fn ten_and_ten_give_a_beta() -> Result<()> {
    let fit = model(10, 10)?.fit()?;
    near(
        fit.sampling_distribution(0.5)?.mean_squared_error(),
        1.0 / 84.0,
        1e-9,
    );
    agrees(0.5 * fit.interval(Interval::Wald, 0.95)?.width(), "0.22");
    Ok(())
}

#[test]
fn the_sampling_density_is_that_of_r_and_not_of_its_complement() -> Result<()> {
    let law = model(4, 20)?.fit()?.sampling_distribution(0.75)?;
    let gied = |shape| Gied.with(&[("shape", shape), ("scale", 1.0)]);
    let study = Study::new()
        .truth(&gied(1.0)?, &gied(3.0)?)
        .size_pairs(&[(4, 20)])
        .known("scale");
    let row = &study.replicates(20_000).run_quietly()?.rows()[0];
    near(
        row.mean.unwrap().value,
        law.mean(),
        4.0 * row.mean.unwrap().error,
    );
    near(
        row.mse.unwrap().value,
        law.mean_squared_error(),
        4.0 * row.mse.unwrap().error,
    );
    Ok(())
}

#[test]
fn the_posterior_density_integrates_to_one() -> Result<()> {
    let exact = model(10, 15)?.exact_posterior(&Priors::gamma(3.0, 2.0))?;
    near(
        (1..1000)
            .map(|i| exact.density(f64::from(i) / 1000.0) / 1000.0)
            .sum(),
        1.0,
        1e-9,
    );
    Ok(())
}
