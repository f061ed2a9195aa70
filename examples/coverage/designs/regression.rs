//! An accelerated life test: Weibull lives of shape 2.5 at three temperatures, stopped at 3,000 hours.

use super::Experiment;
use ssr_notebook::prelude::*;

const TEMPERATURES: [f64; 3] = [150.0, 175.0, 200.0];
const UNITS_AT_EACH: usize = 5;

/// The Arrhenius slope is 9, and the scale is 1,500 hours at 175 °C.
fn life_at(celsius: f64) -> Result<Distribution> {
    let z = |celsius: f64| 1000.0 / (celsius + 273.15);
    Weibull.with(&[
        ("shape", 2.5),
        ("scale", 1500.0 * (9.0 * (z(celsius) - z(175.0))).exp()),
    ])
}

fn simulate(replicate: u64) -> Result<Model> {
    let test = |(celsius, level): (f64, u64)| {
        life_at(celsius)?.simulate(
            UNITS_AT_EACH,
            &Scheme::type_i(3000.0),
            3 * replicate + level,
        )
    };
    let samples: Vec<Sample> = TEMPERATURES
        .into_iter()
        .zip(0..)
        .map(test)
        .collect::<Result<_>>()?;
    let levels: Vec<(f64, &Sample)> = TEMPERATURES.into_iter().zip(&samples).collect();
    Regression::new(Weibull, &Specimens::from_samples("temp", &levels)?)
        .arrhenius("temp")
        .model()
}

pub fn experiments() -> Result<Vec<Experiment>> {
    let mut all = Vec::new();
    for celsius in [110.0, 160.0] {
        let life = life_at(celsius)?;
        let mission = Distribution::fixed(life.quantile(0.001)?)?;
        for (name, quantity, truth) in [
            ("B10", Quantity::b10(), life.quantile(0.1)?),
            ("R = 0.999", Quantity::reliability().under(&mission), 0.999),
        ] {
            all.push(Experiment {
                design: "Arrhenius regression",
                units: UNITS_AT_EACH * TEMPERATURES.len(),
                target: format!("{name} at {celsius} °C"),
                quantity: quantity.at(&[("temp", celsius)]),
                truth,
                is_averaged: false,
                simulate: Box::new(simulate),
            });
        }
    }
    Ok(all)
}
