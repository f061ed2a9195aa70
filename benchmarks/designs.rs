//! Times the designs of `designs.json`, the sizing of a rod, and families that are written as formulas.
//! `designs.py` runs it, and sets the designs beside OpenTURNS.

use serde_json::{Map, Value, json};
use ssr_notebook::prelude::*;
use std::hint::black_box;
use std::time::Instant;

/// The seconds that the fastest of so many runs takes, with its result.
fn fastest<T>(runs: usize, work: impl Fn() -> Result<T>) -> Result<(f64, T)> {
    let mut least = f64::INFINITY;
    for _ in 0..runs {
        let began = Instant::now();
        black_box(work()?);
        least = least.min(began.elapsed().as_secs_f64());
    }
    Ok((least, work()?))
}

/// The time runs from the text to the probability.
fn time_design(case: &Value) -> Result<Value> {
    let (seconds, probability) = fastest(7, || {
        let mut design = Design::new(case["condition"].as_str().unwrap_or_default())?;
        for (name, distribution) in case["inputs"].as_object().into_iter().flatten() {
            design = design.known(name, distribution.as_str().unwrap_or_default());
        }
        Ok(design.fit()?.failure_probability())
    })?;
    Ok(json!({ "seconds": seconds, "probability": probability }))
}

fn time_rod() -> Result<String> {
    let strengths = read_data("notebooks/data/rod-strengths.csv")?.only_sample()?;
    let loads = read_data("notebooks/data/rod-loads.csv")?.only_sample()?;
    let rod = Design::new("strength > Kt * 4000 * load / (pi * d^2)")?
        .measured("strength", Weibull, &strengths)
        .measured("load", LogNormal, &loads)
        .known("Kt", "Uniform(1.1, 1.3)")
        .known("d", "Normal(nominal, 0.1)")
        .set("nominal", 14.0);
    let risk = Quantity::failure_probability();
    let (bound, _) = fastest(3, || rod.fit()?.design_bound(&risk, 0.95))?;
    let (solving, _) = fastest(3, || rod.solve("nominal", 0.9999, 0.95))?;
    Ok(format!(
        "The rod's bound takes {bound:.2} s, and solving for its diameter {solving:.1} s."
    ))
}

/// A row of the table: the formula's time over its twin's, for samples of each size.
fn time_family(twin: &str, cdf: &str, theta: &[(&str, f64)]) -> Result<String> {
    const FITS: u64 = 20;
    let (twin, own) = (
        family(twin)?,
        AnyFamily::from(FormulaFamily::cdf("own", cdf)?),
    );
    let truth = twin.with(theta)?;
    let mut row = format!("| {} | `{cdf}` |", twin.name());
    for units in [30, 1000] {
        let samples: Vec<Vec<f64>> = (0..FITS)
            .map(|seed| Ok(truth.simulate(units, &Scheme::complete(), seed)?.values()))
            .collect::<Result<_>>()?;
        let time = |family: &AnyFamily| {
            let fit =
                |values: &Vec<f64>| Ok(family.fit(&Sample::complete(values)?)?.log_likelihood());
            fastest(7, || samples.iter().map(fit).sum::<Result<f64>>())
        };
        let ((own_time, own_peak), (twin_time, twin_peak)) = (time(&own)?, time(&twin)?);
        assert!(
            (own_peak - twin_peak).abs() < 1e-5,
            "the fits of {cdf} differ"
        );
        row += &format!(
            " {:.0} µs | {:.1} |",
            1e6 * own_time / FITS as f64,
            own_time / twin_time
        );
    }
    Ok(row)
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let cases: Map<String, Value> = serde_json::from_str(include_str!("designs.json"))?;
    let mut designs = Map::new();
    for (name, case) in &cases {
        designs.insert(name.clone(), time_design(case)?);
    }
    let shape_and_scale = [("shape", 3.0), ("scale", 250.0)];
    let shape_and_rate = [("shape", 3.0), ("rate", 0.01)];
    let lines = [
        time_rod()?,
        "| Twin | The cdf as a formula | Fit to 30 values | Ratio | To 1,000 | Ratio |".into(),
        time_family("exponential", "1 - exp(-rate * x)", &[("rate", 3.0)])?,
        time_family("log-logistic", "1 / (1 + (x / s)^-k)", &shape_and_scale)?,
        time_family("inverse-weibull", "exp(-(x / s)^-k)", &shape_and_scale)?,
        time_family(
            "birnbaum-saunders",
            "Phi((sqrt(x / b) - sqrt(b / x)) / a)",
            &[("shape", 0.5), ("scale", 2.0)],
        )?,
        time_family(
            "lindley",
            "1 - (1 + t + t * x) / (1 + t) * exp(-t * x)",
            &[(Lindley.parameters()[0].name(), 0.5)],
        )?,
        time_family(
            "generalized-exponential",
            "(1 - exp(-rate * x))^k",
            &shape_and_rate,
        )?,
        time_family("gied", "1 - (1 - exp(-s / x))^k", &shape_and_scale)?,
        time_family("weibull", "1 - exp(-(x / s)^k)", &shape_and_scale)?,
        time_family("gamma", "cdf(Gamma(k, rate), x)", &shape_and_rate)?,
    ];
    println!("{}", json!({ "designs": designs, "lines": lines }));
    Ok(())
}
