//! `ssr fit`: one sample. A regression has a file of its own.

use super::findings::{Findings, Place, Section};
use super::flags::{Analysis, Flags};
use super::inference::{self, Inference};
use super::output::Output;
use super::reading::{self, Reading};
use super::regression::Covariates;
use crate::Result;
use clap::{ArgGroup, Args};
use serde_json::{Value, json};
use ssr_notebook::prelude::{
    Answer, AnyFamily, Basis, Charted, CompetingModes, Dataset, FitCharts, Interval, Model,
    OneSample, Quantity, Sample, Show, family, rank_families, test_batches,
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
    #[command(flatten)]
    covariates: Covariates,
    #[command(flatten)]
    inference: Inference,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading<false>,
}

impl Fit {
    pub fn run(&self) -> Result<()> {
        let analysis = match self.covariates.columns().next() {
            None => Analysis::OneSample {
                is_chosen: self.sample.is_some(),
            },
            Some(_) => Analysis::Regression {
                has_batches: self.covariates.has_batches(),
            },
        };
        let flags = Flags {
            inference: &self.inference,
            analysis,
        };
        self.report(&flags).map_err(|error| flags.reworded(error))
    }

    fn report(&self, flags: &Flags) -> Result<()> {
        self.output.check(&[&self.file])?;
        let mut findings = Findings::at_level(self.inference.level);
        let family = self.inference.family(&self.family);
        let reader = self
            .covariates
            .columns()
            .fold(inference::reader_for(&[&family]), |reader, column| {
                reader.covariate(column)
            });
        let reader = if self.inference.takes_modes() {
            reader.by_modes()
        } else {
            reader
        };
        let reader = match flags.analysis {
            Analysis::OneSample { .. } => {
                reader.for_one_sample("--sample", self.sample.as_deref(), &[])
            }
            _ => reader,
        };
        let data = self.reading.read(reader, "", &self.file, &mut findings)?;
        let model = match flags.analysis {
            Analysis::Regression { .. } => {
                self.covariates
                    .analyse(&family, &data, &self.inference, &mut findings)?
            }
            _ => self.one_sample(&family, &data, &mut findings)?,
        };
        self.output
            .write(&findings, flags, &format!("Fit: {model}"))
    }

    fn model(&self, family: &AnyFamily, sample: &Sample, modes: &[Sample]) -> Result<Model> {
        let fixed = self.inference.fix.iter();
        if self.inference.takes_modes() && !modes.is_empty() {
            let model = CompetingModes::new(&self.family, modes);
            return Ok(fixed
                .fold(model, |model, (name, value)| model.fix(name, *value))
                .model()?);
        }
        let model = fixed.fold(OneSample::new(family, sample), |model, (name, value)| {
            model.fix(name, *value)
        });
        Ok(if self.inference.spacings {
            model.by_spacings()
        } else {
            model
        }
        .model()?)
    }

    fn one_sample(
        &self,
        family: &AnyFamily,
        data: &Dataset,
        findings: &mut Findings,
    ) -> Result<Model> {
        let inference = &self.inference;
        let sample = reading::choose(data, self.sample.as_deref(), "--sample")?;
        let name = self
            .sample
            .as_deref()
            .or(data.samples()[0].name())
            .unwrap_or_default();
        let batches = data.batches(name)?;
        let model = self.model(family, &sample, &data.modes(name)?)?;
        findings.rests_on("The sample", &sample);

        let fit = inference.fit_if_any(model.fit(), &model, &[Quantity::b10()], findings)?;
        match &fit {
            Some(fit) => {
                inference::describe(fit, findings);
                findings.show(Section::Checks, &fit.plot_qq());
                self.record_lives(fit, &batches, findings)?;
                inference.bootstrap(fit, findings)?;
            }
            None => record_bound_without_failures(&model, findings),
        }
        if let Some((priors, settings)) = inference.bayesian() {
            let posterior = model.posterior(&priors, &settings)?;
            findings.lead_with(posterior.answer(&Quantity::b10(), inference.level)?);
            findings
                .show(Section::Posterior, &posterior)
                .show_chart(Section::Posterior, &posterior.plot());
            inference::record_posterior(&posterior, &[], findings)?;
        }
        if inference.compare {
            let ranking = rank_families(&sample)?;
            findings
                .show(Section::Families, &ranking)
                .show(Section::Families, &ranking.plot());
        }
        let batches_differ = record_batch_test(&batches, findings);
        if let Some(fit) = &fit {
            let basis = match inference.calibrate && !batches_differ {
                true => fit.basis_by(Interval::Calibrated),
                false => fit.basis_in_batches(&batches),
            };
            record_basis(basis, Place::First, findings);
        }
        if !batches_differ && let Ok(basis) = sample.basis() {
            let table = basis.table().titled("Design values that need no family");
            findings.show_at(Place::Second, Section::DesignValues, &table);
            findings.field("distribution_free_basis", basis_fields(&basis));
        }
        Ok(model)
    }

    /// The B10 life, which the report leads with, and the median.
    fn record_lives(
        &self,
        fit: &ssr_notebook::Fit,
        batches: &[Sample],
        findings: &mut Findings,
    ) -> Result<()> {
        let answer = |share: f64| {
            fit.allowing_for_batches(
                &self.inference.answer(fit, &Quantity::life(share))?,
                batches,
            )
        };
        let lives = [answer(0.1)?, answer(0.5)?];
        findings.lead_with(lives[0].clone());
        findings.field(
            "lives",
            json!({ "b10": life_fields(&lives[0]), "median": life_fields(&lives[1]) }),
        );
        findings.show_at(
            Place::Third,
            Section::Asked,
            &ssr_notebook::__table_of_answers("Lives", &lives),
        );
        Ok(())
    }
}

fn life_fields(answer: &Answer) -> Value {
    let interval = answer.bound().and(answer.interval());
    json!({
        "estimate": answer.estimate(),
        "lower": interval.map(|interval| interval.lower),
        "upper": interval.map(|interval| interval.upper),
        "one_sided_lower": answer.limit().ok(),
        "level": answer.level(),
        "method": interval.map(|interval| &interval.method),
    })
}

/// The bound on the one free parameter, if no unit failed and there is such a bound.
fn record_bound_without_failures(model: &Model, findings: &mut Findings) {
    let (&[name], (_, 0)) = (&model.free_parameters()[..], model.size()) else {
        return;
    };
    let Ok(answer) = model.answer(&Quantity::parameter(name), findings.level) else {
        return;
    };
    findings.show(Section::Asked, &answer.table());
    if name == "scale" && model.families()[0].name() == "weibull" {
        findings.field(
            "weibayes",
            json!({ "scale_lower": answer.limit().ok(), "level": answer.level() }),
        );
    }
}

pub fn record_basis(basis: ssr_notebook::Result<Basis>, place: Place, findings: &mut Findings) {
    findings.field("basis", basis.as_ref().map_or(Value::Null, basis_fields));
    match basis {
        Ok(basis) => findings.show_at(place, Section::DesignValues, &basis),
        Err(error) => findings.show(
            Section::DesignValues,
            &format!("There are none, since {}.", error.remark().text),
        ),
    };
}

fn basis_fields(basis: &Basis) -> Value {
    json!({ "a": basis.a, "b": basis.b, "method": basis.method })
}

/// Tests whether the batches differ, where that can be done, and says whether they do.
pub fn record_batch_test(batches: &[Sample], findings: &mut Findings) -> bool {
    let Ok(test) = test_batches(batches) else {
        return false;
    };
    findings.show_at(Place::Second, Section::Checks, &test);
    findings.field(
        "batch_test",
        json!({ "batches": test.batches, "p_value": test.p_value, "differ": test.differ }),
    );
    test.differ
}
