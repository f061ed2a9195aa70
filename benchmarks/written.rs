//! Times the cases of a folder that has a `right.json`, and the cost of a gradient as a model grows.
//! `written.py` runs it, and sets its figures beside PyMC's.

use serde_json::{Map, Value, json};
use ssr_notebook::prelude::*;
use std::path::{Path, PathBuf};
use std::time::Instant;

const SEEDS: [u64; 3] = [1, 2, 3];

fn time_case(folder: &Path, case: &Value) -> Result<Value> {
    let file = |name: &Value| folder.join(name.as_str().unwrap_or_default());
    let (mut rates, mut wholes) = (Vec::new(), Vec::new());
    for seed in SEEDS {
        let began = Instant::now();
        let mut model =
            BayesModel::new(&std::fs::read_to_string(file(&case["model"])).unwrap_or_default())?;
        for name in case["data"].as_array().into_iter().flatten() {
            model = model.data(&read_table(file(name))?)?;
        }
        let posterior = model.posterior(&Mcmc::new().seed(seed).threads(1))?;
        let sampling = began.elapsed().as_secs_f64();
        std::hint::black_box(posterior.report().to_html());
        wholes.push(began.elapsed().as_secs_f64());
        let of_parameters = &posterior.diagnostics()[..model.parameter_names()?.len()];
        let sizes = of_parameters
            .iter()
            .map(|found| found.ess_bulk.unwrap_or(0.0));
        rates.push(sizes.fold(f64::INFINITY, f64::min) / sampling);
    }
    Ok(json!({ "rate": rates.quantile(0.5)?, "whole": wholes.quantile(0.5)? }))
}

/// The nanoseconds for each row of one gradient, in Weibull lives from this many lots. Two runs that
/// differ only in their number of draws leave the warm-up out.
fn time_gradient(rows: usize, lots: usize) -> Result<f64> {
    let mut random = Random::new(1);
    let hours: Vec<f64> = (0..rows).map(|_| random.exponential().sqrt()).collect();
    let lot: Vec<f64> = (0..rows).map(|row| (row * lots / rows) as f64).collect();
    let model = BayesModel::new(
        "hours ~ Weibull(shape, scale[lot])
         scale[lot] ~ LogNormal(0, spread)
         shape ~ LogNormal(1, 1)
         spread ~ LogNormal(-2, 0.2)",
    )?;
    let model = model.data(&Columns::new().numbers("hours", &hours).numbers("lot", &lot))?;
    let run = |draws: usize| -> Result<[f64; 2]> {
        let began = Instant::now();
        let posterior =
            model.posterior(&Mcmc::new().chains(1).burn_in(200).draws(draws).thin(2))?;
        // The statistics are those of every second iteration.
        let gradients = posterior
            .sampler_statistics()
            .iter()
            .map(|draw| 2.0 * f64::from(draw.gradients));
        Ok([began.elapsed().as_secs_f64(), gradients.sum()])
    };
    let (short, long) = (run(10)?, run(200 + 2_000_000 / rows)?);
    Ok(1e9 * (long[0] - short[0]) / (long[1] - short[1]) / rows as f64)
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let folder = PathBuf::from(
        std::env::args_os()
            .nth(1)
            .ok_or("give the folder of the cases")?,
    );
    let cases: Map<String, Value> =
        serde_json::from_slice(&std::fs::read(folder.join("right.json"))?)?;
    let mut figures = Map::new();
    for (name, case) in &cases {
        figures.insert(name.clone(), time_case(&folder, case)?);
    }
    let mut scaling = Vec::new();
    for (rows, lots) in [
        (1000, 10),
        (10_000, 10),
        (100_000, 10),
        (1000, 1000),
        (10_000, 10_000),
    ] {
        let each = time_gradient(rows, lots)?;
        scaling.push(format!(
            "{rows} rows in {lots} lots: a gradient takes {each:.0} ns a row"
        ));
    }
    println!("{}", json!({ "cases": figures, "scaling": scaling }));
    Ok(())
}
