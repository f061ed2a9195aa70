//! Data sets from R packages and ArviZ, whose licences keep them out of this project.
//! `docs/development.md` says how to run these tests.

use super::*;
use std::path::PathBuf;

fn file(name: &str) -> PathBuf {
    PathBuf::from(
        std::env::var_os("SSR_OUTSIDE_DATA").expect("set SSR_OUTSIDE_DATA to the data's folder"),
    )
    .join(name)
}

#[test]
#[ignore = "needs SSR_OUTSIDE_DATA"]
fn fits() -> Result<()> {
    let sample = |name| read_data(file(name))?.only_sample();
    // reliaR's optimiser stops a few units short in the last place that it prints.
    let repairs = Gied.fit(&sample("repair_times.csv")?)?;
    fitted(&repairs, "1.0978 1.2069");
    let published = Gied.with(&[("shape", 1.097807), ("scale", 1.206889)])?;
    assert!(repairs.log_likelihood() >= published.log_likelihood(&sample("repair_times.csv")?));
    agrees(
        MarshallOlkin
            .fit(&sample("carbon_nichols_padgett.csv")?)?
            .log_likelihood(),
        "-142.123235",
    );
    fitted(
        &OneSample::new(Glfr, &sample("software_sys2.csv")?)
            .fix("shape", 1.0)
            .fit()?,
        "1.784137e-3 2.753918e-6 -593.882116",
    );
    let fluid = Weibull.fit(
        &Reader::new()
            .group("kv")
            .read(file("insulating_fluid.csv"))?
            .sample("34")?,
    )?;
    fitted(&fluid, "0.77082 12.22222");
    agrees(fluid.parameter_error("shape")?, "0.13603");
    agrees(fluid.parameter_error("scale")?, "3.84707");
    Ok(())
}

#[test]
#[ignore = "needs SSR_OUTSIDE_DATA"]
fn delong() -> Result<()> {
    let estimate = |column| {
        let data = Reader::new()
            .value(column)
            .read(file("asah_nonparametric.csv"))?;
        mann_whitney(&data.sample("Poor")?, &data.sample("Good")?)
    };
    agrees(estimate("ndka")?.reliability, "0.611958");
    ends(estimate("ndka")?.interval(0.95), "0.501245", "0.722671");
    for (column, area, variance) in [
        ("s100b", "0.731369", "0.00266868"),
        ("wfns", "0.823679", "0.00146991"),
    ] {
        agrees(estimate(column)?.reliability, area);
        agrees(estimate(column)?.variance, variance);
    }
    Ok(())
}

#[test]
#[ignore = "needs SSR_OUTSIDE_DATA"]
fn diagnostics() -> Result<()> {
    let numbers = |name| -> Vec<Vec<f64>> {
        let text = std::fs::read_to_string(file(name)).unwrap();
        text.lines()
            .skip(1)
            .map(|line| {
                line.split(',')
                    .map(|cell| cell.parse().unwrap_or(f64::NAN))
                    .collect()
            })
            .collect()
    };
    let (draws, reference) = (
        numbers("mcmc_blocker_draws.csv"),
        numbers("mcmc_blocker_reference.csv"),
    );
    assert_eq!(reference.len(), 3);
    for (i, expected) in reference.iter().enumerate() {
        let chains = [1.0, 2.0].map(|chain| {
            draws
                .iter()
                .filter(|row| row[0] == chain)
                .map(|row| row[2 + i])
                .collect()
        });
        let found = Diagnostics::of(&chains)?;
        for (figure, column) in [
            (found.r_hat, 1),
            (found.ess_bulk, 3),
            (found.ess_tail, 4),
            (found.mcse, 12),
        ] {
            near(figure.unwrap() / expected[column], 1.0, 1e-6);
        }
    }
    Ok(())
}
