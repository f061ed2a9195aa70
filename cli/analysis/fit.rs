//! `ssr fit`: one sample, or a regression.

use super::findings::{Findings, Output};
use super::inference::{self, Inference};
use super::reading::{self, Reading};
use crate::Result;
use clap::{ArgGroup, Args};
use serde_json::{Value, json};
use ssr_notebook::prelude::{
    AnyFamily, Charted, Coefficient, Dataset, FitCharts, Interval, OneSample, Quantity, Regression,
    RegressionCharts, RegressionFit, Sample, Specimens, family, rank_families, weibayes,
};
use std::path::PathBuf;

#[derive(Args)]
#[command(group = ArgGroup::new("regression").multiple(true).conflicts_with_all(["sample", "spacings", "compare"]))]
pub struct Fit {
    /// The data file
    file: PathBuf,
    /// The family to fit
    #[arg(long, value_name = "F", value_parser = family)]
    family: AnyFamily,
    /// Which sample, if the file has several
    #[arg(long, value_name = "NAME")]
    sample: Option<String>,
    /// Let the scale depend on a column. LAW is log, arrhenius (in °C), quadratic, category or weakest-link; with
    /// none it is linear, or a category for a column of names. May be repeated
    #[arg(long, value_name = "[LAW:]COLUMN", value_parser = covariate)]
    #[arg(group = "regression")]
    covariate: Vec<Covariate>,
    /// Let the log of the shape depend on a column, in the same way. For a family with no parameter called
    /// shape it is that which measures the scatter, such as sigma
    #[arg(long, value_name = "[LAW:]COLUMN", value_parser = covariate, group = "regression")]
    shape_covariate: Vec<Covariate>,
    /// Give each batch that this column names a random effect on the scale. The log-likelihood is then the marginal one
    #[arg(long, value_name = "COLUMN", group = "regression")]
    batch: Option<String>,
    /// Give the regression's quantiles at this value of a covariate. Give it once for each covariate
    #[arg(long, value_name = "COLUMN=VALUE", value_parser = setting, requires = "regression")]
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
    let laws: [(&str, Law); 6] = [
        ("quadratic:", Regression::quadratic),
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
            .columns()
            .fold(inference::reader_for(&[&family]), |reader, column| {
                reader.covariate(column)
            });
        let data = self.reading.read(reader, "", &self.file, &mut findings)?;
        let title = if self.columns().next().is_none() {
            let sample = reading::choose(&data, self.sample.as_deref(), "--sample")?;
            self.one_sample(&family, &sample, &mut findings)?
        } else {
            self.regression(&family, &data, &mut findings)?
        };
        self.output.write(findings, &format!("Fit: {title}"))
    }

    /// The columns that a regression uses, each once.
    fn columns(&self) -> impl Iterator<Item = &String> {
        let covariates = self.covariate.iter().chain(&self.shape_covariate);
        let mut columns: Vec<&String> = Vec::new();
        for column in covariates.map(|given| &given.column).chain(&self.batch) {
            if !columns.iter().any(|own| own.eq_ignore_ascii_case(column)) {
                columns.push(column);
            }
        }
        columns.into_iter()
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
        let mut model = with_covariates(
            Regression::new(family, &specimens),
            &self.covariate,
            &specimens,
        )?;
        if !self.shape_covariate.is_empty() {
            let names: Vec<&str> = family
                .parameters()
                .iter()
                .map(|parameter| parameter.name())
                .collect();
            let shape = ["shape", "sigma", "sd"]
                .into_iter()
                .find(|name| names.contains(name));
            let shape = shape.ok_or_else(|| {
                format!(
                    "the {} family has no shape: choose another, such as weibull",
                    family.label()
                )
            })?;
            model = with_covariates(
                model.for_parameter(shape),
                &self.shape_covariate,
                &specimens,
            )?;
        }
        if let Some(column) = &self.batch {
            model = model.batches(column);
        }
        let is_used = |name: &&str| {
            self.columns()
                .any(|column| column.eq_ignore_ascii_case(name))
        };
        if let Some(group) = specimens
            .covariates()
            .into_iter()
            .find(|name| !is_used(name) && data.samples().len() > 1)
        {
            findings.warn(&format!(
                "The samples of column {group:?} are pooled. Add it with --covariate or --batch, or choose one with --where."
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
            self.inference.bootstrap(&fit, findings)?;
            if let Ok(coefficients) = fit.coefficients() {
                let field = |own: &Coefficient| {
                    (
                        own.name.clone(),
                        json!({ "estimate": own.estimate, "standard_error": own.error }),
                    )
                };
                findings.field("coefficients", coefficients.iter().map(field).collect());
            }
            if self.batch.is_some() {
                findings.field(
                    "batch_effects",
                    fit.batch_effects()
                        .into_iter()
                        .map(|(name, effect)| (name, json!(effect)))
                        .collect(),
                );
            }
            if !at.is_empty() || (self.covariate.is_empty() && self.shape_covariate.is_empty()) {
                record_setting(&fit, &at, self.inference.calibrate, findings)?;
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

fn with_covariates(
    mut model: Regression,
    covariates: &[Covariate],
    specimens: &Specimens,
) -> Result<Regression> {
    for Covariate { law, column } in covariates {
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
    Ok(model)
}

fn record_setting(
    fit: &RegressionFit,
    at: &[(&str, &str)],
    calibrate: bool,
    findings: &mut Findings,
) -> Result<()> {
    let there = fit.at(at)?;
    findings.show(&there);
    let mut fields = serde_json::Map::new();
    let mut asked_for = Vec::new();
    for (key, share) in [("b1", 0.01), ("b10", 0.1), ("median", 0.5)] {
        let life = Quantity::life(share);
        let profile = there.interval_of(&life, Interval::Profile, 0.95).ok();
        let mut field = json!(profile.map(|found| json!({ "estimate": found.estimate, "lower": found.lower, "upper": found.upper })));
        if (calibrate || fit.is_quick_to_calibrate())
            && let Ok(found) = there.interval_of(&life, Interval::Calibrated, 0.95)
        {
            let bound = there.lower_bound_of(&life, Interval::Calibrated, 0.95).ok();
            field["calibrated"] = json!({ "lower": found.lower, "upper": found.upper, "level": 0.95, "one_sided_lower": bound });
            asked_for.extend((!fit.is_quick_to_calibrate()).then_some(found));
        }
        fields.insert(key.into(), field);
    }
    if !asked_for.is_empty() {
        findings.show(&asked_for);
    }
    findings.field("at", fields.into());
    Ok(())
}
