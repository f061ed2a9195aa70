//! `ssr fit`: one sample, or a regression.

use super::findings::{Findings, Output};
use super::inference::{self, Inference};
use super::reading::{self, Reading};
use crate::Result;
use clap::Args;
use serde_json::{Value, json};
use ssr_notebook::prelude::{
    AnyFamily, Charted, Dataset, FitCharts, Interval, OneSample, Quantity, Regression,
    RegressionCharts, RegressionFit, Sample, family, rank_families, weibayes,
};
use std::path::PathBuf;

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
    /// Let the scale depend on a column. LAW is log, arrhenius (in °C), category or weakest-link; with
    /// none it is linear, or a category for a column of names. May be repeated
    #[arg(long, value_name = "[LAW:]COLUMN", value_parser = covariate)]
    #[arg(conflicts_with_all = ["sample", "spacings", "bootstrap", "compare", "calibrate"])]
    covariate: Vec<Covariate>,
    /// Give the regression's quantiles at this value of a covariate. Give it once for each covariate
    #[arg(long, value_name = "COLUMN=VALUE", value_parser = setting, requires = "covariate")]
    at: Vec<(String, String)>,
    #[command(flatten)]
    inference: Inference,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading<false>,
}

type Law = fn(&Regression, &str) -> Regression;

#[derive(Clone)]
struct Covariate {
    law: Option<Law>,
    column: String,
}

fn covariate(text: &str) -> std::result::Result<Covariate, &'static str> {
    let laws: [(&str, Law); 5] = [
        ("linear:", Regression::linear),
        ("log:", Regression::log),
        ("arrhenius:", Regression::arrhenius),
        ("category:", Regression::category),
        ("weakest-link:", Regression::weakest_link),
    ];
    let found = laws
        .into_iter()
        .find_map(|(prefix, law)| Some((Some(law), text.strip_prefix(prefix)?)));
    match found.unwrap_or((None, text)) {
        (_, "") => Err("name a column, as in log:length"),
        (law, column) => Ok(Covariate {
            law,
            column: column.into(),
        }),
    }
}

fn setting(text: &str) -> std::result::Result<(String, String), &'static str> {
    let (column, value) = text
        .split_once('=')
        .ok_or("write a covariate and its value, as in temp=130")?;
    Ok((column.into(), value.into()))
}

impl Fit {
    pub fn run(&self) -> Result<()> {
        self.output.check(&[&self.file])?;
        let mut findings = Findings::default();
        let family = self.inference.family(&self.family);
        let reader = self
            .covariate
            .iter()
            .fold(inference::reader_for(&[&family]), |reader, given| {
                reader.covariate(&given.column)
            });
        let data = self.reading.read(reader, "", &self.file, &mut findings)?;
        let title = if self.covariate.is_empty() {
            let sample = reading::choose(&data, self.sample.as_deref(), "--sample")?;
            self.one_sample(&family, &sample, &mut findings)?
        } else {
            self.regression(&family, &data, &mut findings)?
        };
        self.output.write(findings, &format!("Fit: {title}"))
    }

    fn one_sample(
        &self,
        family: &AnyFamily,
        sample: &Sample,
        findings: &mut Findings,
    ) -> Result<String> {
        let inference = &self.inference;
        let mut model = inference
            .fix
            .iter()
            .fold(OneSample::new(family, sample), |model, (name, value)| {
                model.fix(name, *value)
            });
        if inference.spacings {
            model = model.by_spacings();
        }
        let mut design_values = None;
        if let Some(shape) = self.known_shape(family).filter(|_| sample.failures() == 0) {
            let bound = weibayes(sample, shape, 0.95)?;
            findings.warn("No unit failed, so there is no estimate of the scale, only a lower bound (Weibayes).");
            findings.show(&bound).field(
                "weibayes",
                json!({ "scale_lower": bound.lower, "level": bound.level }),
            );
        } else if let Some(fit) = inference.unless_bayesian(model.fit(), findings)? {
            inference::describe(&fit, findings);
            findings.show(&fit.plot_qq());
            inference.bootstrap(&fit, findings)?;
            design_values = Some(match fit.is_quick_to_calibrate() || inference.calibrate {
                true => fit
                    .basis()
                    .map_err(|error| format!("There are no design values, since {error}.")),
                false => Err(
                    "Design values take long for this model: ask for them with --calibrate.".into(),
                ),
            });
        }
        if let Some((priors, settings)) = inference.bayesian() {
            let posterior = model.posterior(&priors, &settings)?;
            findings.show(&posterior).show(&posterior.plot());
            inference::record_posterior(&posterior, &[], findings)?;
        }
        if inference.compare {
            let ranking = rank_families(sample)?;
            findings.show(&ranking).show(&ranking.plot());
        }
        match design_values {
            Some(Ok(basis)) => findings.show(&basis).field(
                "basis",
                json!({ "a": basis.a, "b": basis.b, "method": basis.method }),
            ),
            Some(Err(reason)) => findings.show(&reason).field("basis", Value::Null),
            None => {}
        }
        Ok(model.model()?.to_string())
    }

    fn known_shape(&self, family: &AnyFamily) -> Option<f64> {
        let shape = self.inference.fix.iter().find(|(name, _)| name == "shape");
        shape
            .filter(|_| family.name() == "weibull")
            .map(|(_, value)| *value)
    }

    fn regression(
        &self,
        family: &AnyFamily,
        data: &Dataset,
        findings: &mut Findings,
    ) -> Result<String> {
        let specimens = data.specimens()?;
        let mut model = Regression::new(family, &specimens);
        for Covariate { law, column } in &self.covariate {
            let are_numbers = specimens
                .settings(column)?
                .iter()
                .all(|setting| setting.number().is_some());
            let by_default: Law = if are_numbers {
                Regression::linear
            } else {
                Regression::category
            };
            model = law.unwrap_or(by_default)(&model, column);
        }
        let is_used = |name: &&str| {
            self.covariate
                .iter()
                .any(|given| given.column.eq_ignore_ascii_case(name))
        };
        if let Some(group) = specimens
            .covariates()
            .into_iter()
            .find(|name| !is_used(name) && data.samples().len() > 1)
        {
            findings.warn(&format!(
                "The samples of column {group:?} are pooled. Add it with --covariate, or choose one with --where."
            ));
        }
        let model = self
            .inference
            .fix
            .iter()
            .fold(model, |model, (name, value)| model.fix(name, *value));
        let at: Vec<(&str, &str)> = self
            .at
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str()))
            .collect();
        if let Some(fit) = self.inference.unless_bayesian(model.fit(), findings)? {
            inference::record_fit(fit.as_ref(), findings);
            findings
                .show(&fit)
                .show(&fit.plot())
                .show(&fit.plot_levels())
                .show(&fit.plot_residuals());
            if let Ok((estimate, error)) = fit.intercept() {
                findings.field(
                    "intercept",
                    json!({ "estimate": estimate, "standard_error": error }),
                );
            }
            if !at.is_empty() {
                record_setting(&fit, &at, findings)?;
            }
        }
        if let Some((priors, settings)) = self.inference.bayesian() {
            let posterior = model.posterior(&priors, &settings)?;
            findings.show(&posterior).show(&posterior.plot());
            inference::record_posterior(posterior.as_ref(), &[], findings)?;
            if !at.is_empty() {
                findings.show(&posterior.at(&at)?);
            }
        }
        Ok(model.model()?.to_string())
    }
}

fn record_setting(fit: &RegressionFit, at: &[(&str, &str)], findings: &mut Findings) -> Result<()> {
    let there = fit.at(at)?;
    let quantile = |(key, share): (&str, f64)| {
        let found = there
            .interval_of(&Quantity::life(share), Interval::Profile, 0.95)
            .ok();
        (key.to_owned(), json!(found.map(|found| json!({ "estimate": found.estimate, "lower": found.lower, "upper": found.upper }))))
    };
    findings.show(&there).field(
        "at",
        [("b1", 0.01), ("b10", 0.1), ("median", 0.5)]
            .into_iter()
            .map(quantile)
            .collect(),
    );
    Ok(())
}
