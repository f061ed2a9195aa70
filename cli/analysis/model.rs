//! `ssr model`: the posterior of a model that is written in a file.

use super::findings::table_fields;
use super::output::Output;
use crate::Result;
use clap::Args;
use serde_json::{Map, Value, json};
use ssr_notebook::prelude::{
    BayesModel, Charted, GroupCharts, Mcmc, ModelPosterior, ModelRole, PosteriorCharts, Report,
    Show, Table, read_table,
};
use std::io::Read;
use std::path::PathBuf;

const LEVEL: f64 = 0.95;

pub const MODEL_HELP: &str = "\
The file has one statement on each line. A name that is a column of a table is data, and any other
name before ~ is a parameter:

  hours ~ Weibull(shape, scale[lot]) | censored(failed == 0)
  scale[lot] ~ LogNormal(mu, spread)
  shape ~ LogNormal(0.5, 1)
  mu ~ Normal(7, 2)
  spread ~ HalfNormal(0.5)
  b10 = quantile(Weibull(shape, exp(mu)), 0.1)

docs/notation.md has the whole notation.

Example:
  ssr model lots.ssr lives.csv --seed 1 --html report.html";

#[derive(Args)]
pub struct Model {
    /// The text of the model
    model: PathBuf,
    /// Its tables: CSV, TSV or xlsx files, with the columns' names in the first row
    data: Vec<PathBuf>,
    /// The seed of the sampler
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The draws to keep from each of the four chains
    #[arg(long, default_value_t = 2500)]
    draws: usize,
    /// The iterations of each chain's warm-up
    #[arg(long, default_value_t = 1000)]
    burn_in: usize,
    #[command(flatten)]
    output: Output,
}

impl Model {
    fn text(&self) -> Result<String> {
        /// Far more than the longest text that a model may have, which the library then refuses.
        const MOST_BYTES: u64 = 4_000_000;
        let (path, mut bytes) = (&self.model, Vec::new());
        std::fs::File::open(path)
            .and_then(|file| file.take(MOST_BYTES).read_to_end(&mut bytes))
            .map_err(|error| {
                format!("{path:?} cannot be read ({error}): give the file that holds the model")
            })?;
        let text = String::from_utf8(bytes)
            .ok()
            .filter(|text| !text.contains('\0'));
        let refusal = || {
            format!(
                "{path:?} is not text in UTF-8: save it as that, and give it before the data files"
            )
        };
        Ok(text.ok_or_else(refusal)?)
    }

    pub fn run(&self) -> Result<()> {
        let inputs: Vec<&PathBuf> = self.data.iter().chain([&self.model]).collect();
        self.output.check(&inputs)?;
        let in_file = |error: ssr_notebook::Error| error.context(self.model.display());
        let mut model = BayesModel::new(&self.text()?).map_err(in_file)?;
        for path in &self.data {
            model =
                (model.data(&read_table(path)?)).map_err(|error| error.context(path.display()))?;
        }
        let settings = Mcmc::new()
            .seed(self.seed)
            .draws(self.draws)
            .burn_in(self.burn_in);
        let posterior = model.posterior(&settings).map_err(in_file)?;

        let tables = ssr_notebook::__model_tables(&posterior, LEVEL, usize::MAX);
        let results = Report::new().and(&tables).and(&model).with_warnings_once();
        let for_reader = |has_charts: bool| match has_charts {
            true => results.clone().and(&charts(&posterior)),
            false => results.without_charts(),
        };
        let title = format!("The posterior of {}", self.model.display());
        (self.output).write_forms(&title, &for_reader, &|| {
            for_program(&posterior, &results.tables())
        })
    }
}

fn charts(posterior: &ModelPosterior) -> Report {
    let mut report = Report::new().heading("Charts").and(&posterior.plot());
    let lines = posterior.model().lines().unwrap_or_default();
    let groups = lines
        .iter()
        .filter(|line| line.role != ModelRole::Observation);
    for (group, _) in groups.filter_map(|line| line.left.split_once('[')) {
        if let Ok(chart) = posterior.plot_forest(group.trim().trim_matches('`')) {
            report = report.and(&chart);
        }
    }
    report = report
        .and(&posterior.plot_trace())
        .and(&posterior.plot_pairs());
    // A model that is written with `target +=` has no check, and the rest of its report stands.
    match posterior.predictive_check(0) {
        Ok(check) => report
            .heading("Does the model suit the data?")
            .and(&check.report()),
        Err(_) => report,
    }
}

fn for_program(posterior: &ModelPosterior, tables: &[Table]) -> Result<Value> {
    let mut parameters = Map::new();
    for (draws, found) in posterior.parameters().iter().zip(posterior.diagnostics()) {
        parameters.insert(
            draws.quantity().to_string(),
            super::inference::summary_fields(draws, found, LEVEL)?,
        );
    }
    let warnings: Vec<String> = posterior
        .warnings()
        .into_iter()
        .map(|one| one.message)
        .collect();
    Ok(json!({
        "warnings": warnings,
        "tables": tables.iter().map(table_fields).collect::<Vec<Value>>(),
        "posterior": { "divergences": posterior.divergences(), "parameters": parameters },
    }))
}
