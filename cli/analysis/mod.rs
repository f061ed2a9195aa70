//! `ssr fit` and `ssr analyse`.

mod findings;
mod inference;
mod reading;

use crate::Result;
use clap::Args;
use findings::{Findings, Output};
use inference::Inference;
use reading::Reading;
use serde_json::json;
use ssr_notebook::prelude::{
    AnyFamily, Charted, Comparison, FitCharts, Interval, Method, OneSample, Quantity,
    StressStrength, StressStrengthFit, compare_families, family, rank_families,
};
use std::path::PathBuf;

macro_rules! help {
    ($examples:literal) => {
        concat!(
            "Families and their parameters:
  exponential (rate)        weibull (shape, scale)             gamma (shape, rate)
  lognormal (mu, sigma)     normal (mean, sd)                  lindley (rate)
  gied (shape, scale)       generalized-lindley (shape, rate)  glfr (a, b, shape)
  marshall-olkin (shape, rate)                                 generalized-exponential (shape, rate)

A data file is CSV, TSV, xlsx or a plain list of numbers. It has a column of values under any name
and, optionally, `failed` (1 or 0), `count` and `removed` (progressive removals).

Examples:\n",
            $examples
        )
    };
}

pub const FIT_HELP: &str = help!(
    "  ssr fit lives.csv --family weibull
  ssr fit lives.xlsx --sample \"batch 2\" --family weibull --fix shape=2 --bayes --html report.html"
);
pub const ANALYSE_HELP: &str = help!(
    "  ssr analyse strength.csv stress.csv --family gied --share scale --bootstrap 2000 --json
  ssr analyse banks.csv --strength-sample A --stress-sample B --family generalized-lindley --bayes"
);

#[derive(Args)]
pub struct Fit {
    /// The data file
    file: PathBuf,
    /// The family to fit
    #[arg(long, value_name = "F", value_parser = family)]
    family: AnyFamily,
    /// Which sample, if the file has several
    #[arg(long, value_name = "NAME")]
    sample: Option<String>,
    #[command(flatten)]
    inference: Inference,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
pub struct Analyse {
    /// The file of strengths
    strength: PathBuf,
    /// The file of stresses. Leave it out if the first file holds both samples
    #[arg(required_unless_present = "stress_sample")]
    stress: Option<PathBuf>,
    /// The family of both samples
    #[arg(long, value_name = "F", value_parser = family)]
    family: AnyFamily,
    /// Another family for the stress
    #[arg(long, value_name = "F", value_parser = family)]
    stress_family: Option<AnyFamily>,
    /// Which sample is the strength, if its file has several
    #[arg(long, value_name = "NAME")]
    strength_sample: Option<String>,
    /// Which sample is the stress, if its file has several
    #[arg(long, value_name = "NAME")]
    stress_sample: Option<String>,
    /// Fit one value of this parameter to both samples. May be repeated
    #[arg(long, value_name = "P")]
    share: Vec<String>,
    #[command(flatten)]
    inference: Inference,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

impl Fit {
    pub fn run(&self) -> Result<()> {
        self.output.check(&[&self.file])?;
        let (mut findings, inference) = (Findings::default(), &self.inference);
        let data = self.reading.read(&self.file, &mut findings)?;
        let sample = reading::choose(&data, self.sample.as_deref(), "--sample")?;
        let model = inference
            .fix
            .iter()
            .fold(OneSample::new(&self.family, &sample), |model, p| {
                model.fix(&p.0, p.1)
            });
        if let Some(fit) = inference.unless_bayesian(model.fit(), &mut findings)? {
            inference::describe(&fit, &mut findings);
            findings.show(&fit.plot_qq());
            inference.bootstrap(&fit, &mut findings)?;
        }
        if let Some((priors, settings)) = inference.bayesian() {
            let posterior = model.posterior(&priors, &settings)?;
            findings.show(&posterior).show(&posterior.plot());
            inference::record_posterior(&posterior, &[], &mut findings)?;
        }
        if inference.compare {
            let ranking = rank_families(&sample)?;
            findings.show(&ranking).show(&ranking.plot());
        }
        self.output
            .write(findings, &format!("Fit: {}", model.model()?))
    }
}

/// Every interval for R that holds for this model, under its key in the JSON.
fn intervals(
    model: &StressStrength,
    fit: &StressStrengthFit,
    findings: &mut Findings,
) -> Result<Comparison> {
    let mut kinds = vec![
        ("wald", Interval::Wald),
        ("logit", Interval::Logit),
        ("profile", Interval::Profile),
    ];
    let pivots = [
        ("exact", Interval::Exact),
        ("approximate_f", Interval::ApproximateF),
    ];
    kinds.extend(
        pivots
            .into_iter()
            .find(|kind| fit.interval(kind.1, 0.95).is_ok()),
    );
    let methods: Vec<Method> = kinds.iter().map(|kind| Method::mle(kind.1)).collect();
    let comparison = model.compare(&Quantity::reliability(), &methods, 0.95, 0)?;
    for ((key, _), method) in kinds.iter().zip(&methods) {
        if let Ok(found) = comparison.estimate(method.name()) {
            findings.interval(key, found.interval, found.lower_bound);
        }
    }
    Ok(comparison)
}

impl Analyse {
    pub fn run(&self) -> Result<()> {
        self.output.check(&[
            &self.strength,
            self.stress.as_ref().unwrap_or(&self.strength),
        ])?;
        let (mut findings, inference) = (Findings::default(), &self.inference);
        let first = self.reading.read(&self.strength, &mut findings)?;
        let other = self.stress.as_ref().filter(|&path| *path != self.strength);
        let second = other
            .map(|path| self.reading.read(path, &mut findings))
            .transpose()?;
        let x = reading::choose(&first, self.strength_sample.as_deref(), "--strength-sample")?;
        let y = reading::choose(
            second.as_ref().unwrap_or(&first),
            self.stress_sample.as_deref(),
            "--stress-sample",
        )?;
        let stress_family = self.stress_family.as_ref().unwrap_or(&self.family);
        let model = StressStrength::new()
            .strength(&self.family, &x)
            .stress(stress_family, &y);
        let model = self
            .share
            .iter()
            .fold(model, |model, name| model.share(name));
        let model = inference
            .fix
            .iter()
            .fold(model, |model, p| model.fix(&p.0, p.1));
        if let Some(fit) = inference.unless_bayesian(model.fit(), &mut findings)? {
            findings.field("reliability", json!(fit.reliability()));
            findings.field("failure_probability", json!(fit.failure_probability()));
            findings.field("standard_error", json!(fit.standard_error()));
            inference::describe(&fit, &mut findings);
            let comparison = intervals(&model, &fit, &mut findings)?;
            findings.show(&comparison);
            inference.bootstrap(&fit, &mut findings)?;
        }
        if let Some((priors, settings)) = inference.bayesian() {
            let posterior = model.posterior(&priors, &settings)?;
            findings.show(&posterior).show(&posterior.plot());
            let more = [
                ("reliability", posterior.reliability()),
                ("failure_probability", posterior.failure_probability()),
            ];
            inference::record_posterior(&posterior, &more, &mut findings)?;
        }
        if inference.compare {
            findings.show(&compare_families(&x, &y)?);
        }
        self.output.write(
            findings,
            &format!("Stress-strength reliability: {}", model.model()?),
        )
    }
}
