//! Posterior draws in files that other programs read.

use crate::plots::by_group;
use crate::sealed::Sealed;
use crate::{
    Draws, ModelPosterior, Posterior, Result, SamplerStatistics, StressStrengthPosterior, escape,
    file_error, files,
};
use serde_json::{Map, json};
use std::io::{self, Write};
use std::path::Path;

/// Posterior draws as CSV, with the columns `.chain`, `.iteration` and `.draw` that R's posterior package expects.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let model = OneSample::new(Exponential, &sample![2, 4]?);
/// let posterior = model.posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?; // Gamma(3, 10)
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("draws.csv");
/// posterior.save_draws(&path)?;
/// assert!(std::fs::read_to_string(&path).unwrap().starts_with(".chain,.iteration,.draw,rate"));
/// # Ok::<(), Error>(())
/// ```
pub trait DrawsCsv: Sealed {
    /// Writes one row per draw, all or nothing.
    ///
    /// # Errors
    /// If the file cannot be written.
    fn save_draws(&self, path: impl AsRef<Path>) -> Result<()>;
}

/// A name, with its value at each draw.
type Column<'a> = (String, &'a [f64]);

fn columns(all: &[Draws]) -> Vec<Column<'_>> {
    all.iter()
        .map(|draws| (draws.quantity().to_string(), draws.values()))
        .collect()
}

fn write_draws(all: &[Draws], path: &Path) -> Result<()> {
    write_columns(&columns(all), all[0].chains()[0].len(), path)
}

/// `length` is that of one chain.
fn write_columns(all: &[Column], length: usize, path: &Path) -> Result<()> {
    files::write(path, &|out| {
        let names: Vec<String> = all.iter().map(|(name, _)| escape::csv(name)).collect();
        writeln!(out, ".chain,.iteration,.draw,{}", names.join(","))?;
        (0..all[0].1.len()).try_for_each(|i| {
            write!(out, "{},{},{}", i / length + 1, i % length + 1, i + 1)?;
            all.iter()
                .try_for_each(|(_, values)| write!(out, ",{:?}", values[i]))?;
            writeln!(out)
        })
    })
}

impl DrawsCsv for Posterior {
    fn save_draws(&self, path: impl AsRef<Path>) -> Result<()> {
        write_draws(&self.parameters(), path.as_ref())
    }
}

impl DrawsCsv for StressStrengthPosterior {
    fn save_draws(&self, path: impl AsRef<Path>) -> Result<()> {
        write_draws(
            &crate::show::reliability_and_parameters(self),
            path.as_ref(),
        )
    }
}

impl DrawsCsv for crate::Chains {
    fn save_draws(&self, path: impl AsRef<Path>) -> Result<()> {
        write_draws(self.parameters(), path.as_ref())
    }
}

impl DrawsCsv for crate::RegressionPosterior {
    fn save_draws(&self, path: impl AsRef<Path>) -> Result<()> {
        write_draws(&self.parameters(), path.as_ref())
    }
}

impl DrawsCsv for crate::Hierarchy {
    fn save_draws(&self, path: impl AsRef<Path>) -> Result<()> {
        let mut all = self.population().parameters().to_vec();
        all.extend(self.groups().iter().map(|group| group.draws.clone()));
        write_draws(&all, path.as_ref())
    }
}

/// Each of the sampler's statistics, under Stan's name for it and under ArviZ's.
type Statistic = (&'static str, &'static str, fn(&SamplerStatistics) -> f64);
const STATISTICS: [Statistic; 7] = [
    ("lp__", "lp", |draw| draw.ln_density),
    ("accept_stat__", "acceptance_rate", |draw| draw.acceptance),
    ("stepsize__", "step_size", |draw| draw.step_size),
    ("treedepth__", "tree_depth", |draw| draw.tree_depth.into()),
    ("n_leapfrog__", "n_steps", |draw| draw.gradients.into()),
    ("divergent__", "diverging", |draw| draw.diverged.into()),
    ("energy__", "energy", |draw| draw.energy),
];

/// A `.csv` file also has the log-likelihood of each unit as `log_lik[1]` and so on, and the sampler's
/// statistics under Stan's names. A `.json` file holds the same for `arviz.from_json`.
impl DrawsCsv for ModelPosterior {
    fn save_draws(&self, path: impl AsRef<Path>) -> Result<()> {
        write_model_draws(self, path.as_ref())
    }
}

fn write_model_draws(posterior: &ModelPosterior, path: &Path) -> Result<()> {
    let has_ending = |ending: &str| {
        path.extension()
            .is_some_and(|own| own.eq_ignore_ascii_case(ending))
    };
    if !has_ending("csv") && !has_ending("json") {
        return Err(file_error(format!(
            "draws cannot be saved as {path:?}: end the name with .csv, or with .json for ArviZ"
        )));
    }
    let rows = if posterior.is_prior() {
        Vec::new()
    } else {
        posterior.log_likelihood()?
    };
    let count = posterior.sampler_statistics().len();
    let total = rows
        .iter()
        .fold(0, |total: usize, row| total.saturating_add(row.count));
    if total.saturating_mul(count) > crate::limits::MODEL_VALUES {
        return Err(file_error(format!(
            "the log-likelihoods of {total} units are too many to write: save the draws alone, \
             with chains().save_draws(…)"
        )));
    }
    // Other programs take each column for one observation, so a row that has a count is repeated.
    let units = rows.iter().flat_map(|row| {
        (1..=row.count).map(move |unit| match row.count {
            1 => (row.name.clone(), &row.values[..]),
            _ => (format!("{}, unit {unit}", row.name), &row.values[..]),
        })
    });
    let units: Vec<Column> = units.collect();
    let statistics =
        STATISTICS.map(|(_, _, of)| Vec::from_iter(posterior.sampler_statistics().iter().map(of)));
    let length = posterior.parameters()[0].chains()[0].len();
    if has_ending("json") {
        return files::write(path, &|out| {
            write_for_arviz(posterior, &units, &statistics, length, out)
        });
    }
    let mut all = columns(posterior.parameters());
    all.extend(
        units
            .iter()
            .zip(1..)
            .map(|(unit, number)| (format!("log_lik[{number}]"), unit.1)),
    );
    all.extend(
        STATISTICS
            .iter()
            .zip(&statistics)
            .map(|(names, values)| (names.0.into(), &values[..])),
    );
    write_columns(&all, length, path)
}

/// Writes a JSON list.
fn write_list<T>(
    out: &mut dyn Write,
    items: impl IntoIterator<Item = T>,
    write: &dyn Fn(&mut dyn Write, T) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, "[")?;
    for (place, item) in items.into_iter().enumerate() {
        write!(out, "{}", if place == 0 { "" } else { "," })?;
        write(out, item)?;
    }
    write!(out, "]")
}

/// One of ArviZ's variables: a single column, or a column for each of some labels.
struct Variable<'a> {
    name: String,
    labels: Option<Vec<String>>,
    columns: Vec<&'a [f64]>,
}

impl Variable<'_> {
    /// Writes it by chain, then by draw, and then by label.
    fn write(&self, length: usize, out: &mut dyn Write) -> io::Result<()> {
        let number = |out: &mut dyn Write, x: f64| match self.name.as_str() {
            "diverging" if self.labels.is_none() && (x == 0.0 || x == 1.0) => {
                write!(out, "{}", x == 1.0)
            }
            _ if x.is_finite() => write!(out, "{x:?}"),
            _ => write!(out, "null"),
        };
        let draw = |out: &mut dyn Write, draw: usize| match self.labels {
            None => number(out, self.columns[0][draw]),
            Some(_) => write_list(out, self.columns.iter().map(|column| column[draw]), &number),
        };
        write!(out, "{}:", json!(self.name))?;
        let firsts = (0..self.columns[0].len()).step_by(length);
        write_list(out, firsts, &|out, first| {
            write_list(out, first..first + length, &draw)
        })
    }
}

fn write_for_arviz(
    posterior: &ModelPosterior,
    units: &[Column],
    statistics: &[Vec<f64>],
    length: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let all = columns(posterior.parameters());
    let (singles, groups) = by_group(posterior.parameters());
    let single = |name: &str, values| Variable {
        name: name.into(),
        labels: None,
        columns: vec![values],
    };
    let mut parameters: Vec<Variable> = singles
        .iter()
        .map(|&place| single(&all[place].0, all[place].1))
        .collect();
    parameters.extend(groups.into_iter().map(|(name, places)| {
        let label = |&place: &usize| {
            let inside = &all[place].0[name.len() + 1..];
            inside.strip_suffix(']').unwrap_or(inside).to_string()
        };
        Variable {
            labels: Some(places.iter().map(label).collect()),
            columns: places.iter().map(|&place| all[place].1).collect(),
            name,
        }
    }));
    let log_likelihood = (!units.is_empty()).then(|| Variable {
        name: "log_lik".into(),
        labels: Some(units.iter().map(|unit| unit.0.clone()).collect()),
        columns: units.iter().map(|unit| unit.1).collect(),
    });
    let statistics = STATISTICS
        .iter()
        .zip(statistics)
        .map(|(names, values)| single(names.1, values));
    let sections = [
        ("posterior", parameters),
        ("log_likelihood", Vec::from_iter(log_likelihood)),
        ("sample_stats", statistics.collect()),
    ];

    let (mut dimensions, mut coordinates) = (Map::new(), Map::new());
    write!(out, "{{")?;
    for (section, variables) in sections.iter().filter(|section| !section.1.is_empty()) {
        write!(out, "\"{section}\":")?;
        for (place, variable) in variables.iter().enumerate() {
            write!(out, "{}", if place == 0 { "{" } else { "," })?;
            variable.write(length, out)?;
            if let Some(labels) = &variable.labels {
                let dimension = format!("{}_dim", variable.name);
                dimensions.insert(variable.name.clone(), json!([dimension]));
                coordinates.insert(dimension, json!(labels));
            }
        }
        write!(out, "}},")?;
    }
    writeln!(
        out,
        "\"dims\":{},\"coords\":{}}}",
        json!(dimensions),
        json!(coordinates)
    )
}
