//! `ssr fit` with covariates or batches.

use super::findings::{Findings, Place, Section};
use super::fit::{record_basis, record_batch_test};
use super::inference::{self, Inference};
use crate::Result;
use clap::Args;
use serde_json::json;
use ssr_notebook::__Remark as Remark;
use ssr_notebook::prelude::{
    AnyFamily, Charted, Coefficient, Dataset, FitAt, Interval, Model, Quantity, Regression,
    RegressionCharts, RegressionFit, Sample, Specimens,
};

#[derive(Args)]
pub struct Covariates {
    /// Let the scale depend on a column. LAW is log, arrhenius (in °C, unless the column says K or F), quadratic, category or weakest-link; with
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

impl Covariates {
    /// The columns that a regression uses, each once.
    pub fn columns(&self) -> impl Iterator<Item = &String> {
        let covariates = self.covariate.iter().chain(&self.shape_covariate);
        let mut columns: Vec<&String> = Vec::new();
        for column in covariates.map(|given| &given.column).chain(&self.batch) {
            if !columns
                .iter()
                .any(|known| known.eq_ignore_ascii_case(column))
            {
                columns.push(column);
            }
        }
        columns.into_iter()
    }

    pub fn has_batches(&self) -> bool {
        self.batch.is_some()
    }

    fn model(&self, family: &AnyFamily, specimens: &Specimens) -> Result<Regression> {
        let mut model = with_covariates(
            Regression::new(family, specimens),
            &self.covariate,
            specimens,
        )?;
        if !self.shape_covariate.is_empty() {
            let has_parameter = |name: &&str| {
                family
                    .parameters()
                    .iter()
                    .any(|parameter| parameter.name() == *name)
            };
            let shape = ["shape", "sigma", "sd"].into_iter().find(has_parameter);
            let shape = shape.ok_or_else(|| {
                format!(
                    "the {} family has no shape: choose another, such as weibull",
                    family.label()
                )
            })?;
            model = with_covariates(model.for_parameter(shape), &self.shape_covariate, specimens)?;
        }
        Ok(self
            .batch
            .iter()
            .fold(model, |model, column| model.batches(column)))
    }

    pub fn analyse(
        &self,
        family: &AnyFamily,
        data: &Dataset,
        inference: &Inference,
        findings: &mut Findings,
    ) -> Result<Model> {
        let specimens = data.specimens()?;
        findings.rests_on("The regression", specimens.pooled());
        let is_used = |name: &&str| {
            self.columns()
                .any(|column| column.eq_ignore_ascii_case(name))
        };
        if let Some(group) = specimens
            .covariates()
            .into_iter()
            .find(|name| !is_used(name) && data.samples().len() > 1)
        {
            let text = format!(
                "The samples of column {group:?} are pooled. Add it with --covariate or --batch, \
                 or choose one with --where."
            );
            findings.warn(Remark::new(text, []));
        }
        let fixed = inference.fix.iter();
        let regression = fixed.fold(self.model(family, &specimens)?, |model, (name, value)| {
            model.fix(name, *value)
        });
        let model = regression.model()?;
        let at: Vec<(&str, &str)> = self
            .at
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str()))
            .collect();

        // With batches alone there is nothing to set, and the quantiles are those of a new batch.
        let has_setting =
            !at.is_empty() || (self.covariate.is_empty() && self.shape_covariate.is_empty());
        if !has_setting {
            let text = "No --at was given, so the answer is for the mean of the covariates, which \
                        may not be where the units will serve.";
            findings.warn(Remark::new(text, []));
        }
        if let Some(fit) = inference.fit_if_any(regression.fit(), &model, &[], findings)? {
            self.record_fit(&fit, inference, findings)?;
            let there = has_setting.then(|| fit.at(&at)).transpose()?;
            let b10 = there
                .as_ref()
                .filter(|_| !at.is_empty())
                .map_or(Quantity::b10(), |there| there.quantity(&Quantity::b10()));
            findings.lead_with(inference.answer(&fit, &b10)?);
            if let Some(there) = &there {
                self.record_setting(there, inference, findings);
            }
        }
        if let Some((priors, settings)) = inference.bayesian() {
            let posterior = regression.posterior(&priors, &settings)?;
            findings
                .show(Section::Posterior, &posterior)
                .show_chart(Section::Posterior, &posterior.plot());
            inference::record_posterior(posterior.as_ref(), &[], findings)?;
            let mut b10 = Quantity::b10();
            if !at.is_empty() {
                let there = posterior.at(&at)?;
                findings.show(Section::Posterior, &there);
                b10 = b10.at(&at);
            }
            findings.lead_with(posterior.answer(&b10, inference.level)?);
        }
        Ok(model)
    }

    fn record_fit(
        &self,
        fit: &RegressionFit,
        inference: &Inference,
        findings: &mut Findings,
    ) -> Result<()> {
        inference::record_fit(fit, findings);
        findings
            .show(Section::Fit, fit)
            .show_chart(Section::Fit, &fit.plot());
        findings
            .show(Section::Checks, &fit.plot_levels())
            .show(Section::Checks, &fit.plot_residuals());
        if let Ok((estimate, error)) = fit.intercept() {
            findings.field(
                "intercept",
                json!({ "estimate": estimate, "standard_error": error }),
            );
        }
        inference.bootstrap(fit, findings)?;
        if let Ok(coefficients) = fit.coefficients() {
            let field = |coefficient: &Coefficient| {
                let figures = json!({ "estimate": coefficient.estimate, "standard_error": coefficient.error });
                (coefficient.name.clone(), figures)
            };
            findings.field("coefficients", coefficients.iter().map(field).collect());
        }
        if let (Some(_), Ok(levels)) = (&self.batch, fit.levels()) {
            if self.has_batches_alone() {
                let batches: Vec<Sample> = levels.into_iter().map(|level| level.sample).collect();
                record_batch_test(&batches, findings);
            }
            let effects = fit
                .batch_effects()
                .into_iter()
                .map(|(name, effect)| (name, json!(effect)));
            findings.field("batch_effects", effects.collect());
        }
        Ok(())
    }

    fn has_batches_alone(&self) -> bool {
        self.has_batches() && self.columns().count() == 1
    }

    fn record_setting(&self, there: &FitAt, inference: &Inference, findings: &mut Findings) {
        let level = findings.level;
        let is_quick = there.fit().is_quick_to_calibrate();
        findings.show(Section::Asked, there);
        let mut fields = serde_json::Map::new();
        let mut asked_for = Vec::new();
        for (key, share) in [("b1", 0.01), ("b10", 0.1), ("median", 0.5)] {
            let life = Quantity::life(share);
            let profile = there.interval_of(&life, Interval::Profile, level).ok();
            let mut field = json!(profile.map(|found| json!({ "estimate": found.estimate, "lower": found.lower, "upper": found.upper })));
            if (inference.calibrate || is_quick)
                && let Ok(found) = there.interval_of(&life, Interval::Calibrated, level)
            {
                let bound = there
                    .lower_bound_of(&life, Interval::Calibrated, level)
                    .ok();
                field["calibrated"] = json!({ "lower": found.lower, "upper": found.upper, "level": level, "one_sided_lower": bound });
                asked_for.extend((!is_quick).then_some(found));
            }
            fields.insert(key.into(), field);
        }
        if !asked_for.is_empty() {
            findings.show(Section::Asked, &asked_for);
        }
        findings.field("at", fields.into());
        if self.has_batches_alone() {
            record_basis(there.design_values(), Place::Second, findings);
        }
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
