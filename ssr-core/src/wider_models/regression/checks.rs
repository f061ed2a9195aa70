//! A regression's data beside its fit: by level, by row and by covariate.
//!
//! Each row is compared with the fit for its own batch, whose effect is set to its conditional mode.

use super::fit::RegressionFit;
use super::linear;
use crate::data::{Outcome, Record, Sample, Setting, Specimens};
use crate::error::{Result, error};
use crate::family::Distribution;
use crate::model::{Column, Predictors};
use crate::numeric::Probability;
use crate::numeric::special::logistic;
use crate::numeric::stats::grid;

/// The rows that share one setting of the covariates.
///
/// ```
/// # use ssr_core::*;
/// let (short, long) = (sample![4, 5, 6]?, sample![2, 2.5, 3]?);
/// let specimens = Specimens::from_samples("length", &[(10, &short), (20, &long)])?;
/// let fit = Regression::new(Weibull, &specimens).log("length").fit()?;
/// assert_eq!(fit.levels()?[1].sample.units(), 3);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Level {
    /// Those rows, named after the setting.
    pub sample: Sample,
    /// The fitted distribution there.
    pub distribution: Distribution,
}

/// How far one row is from the fit.
///
/// ```
/// # use ssr_core::*;
/// let (short, long) = (sample![4, 5, 6]?, sample![2, 2.5, 3]?);
/// let specimens = Specimens::from_samples("length", &[(10, &short), (20, &long)])?;
/// let fit = Regression::new(Weibull, &specimens).log("length").fit()?;
/// assert!(fit.residuals()?[0].score < 0.0);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Residual {
    /// The fitted median for the row.
    pub median: f64,
    /// The normal score of its fitted cdf; of the middle of that, for an interval. If the model is right,
    /// these are standard normal, except that those of right-censored rows are lower limits.
    pub score: f64,
    /// Whether the row is right-censored.
    pub censored: bool,
}

/// The data and the fit against one covariate, with any others brought to their means.
///
/// ```
/// # use ssr_core::*;
/// let (short, long) = (sample![4, 5, 6]?, sample![2, 2.5, 3]?);
/// let specimens = Specimens::from_samples("length", &[(10, &short), (20, &long)])?;
/// let fit = Regression::new(Weibull, &specimens).log("length").fit()?;
/// assert!(fit.trends()?[0].is_logarithmic);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct Trend {
    /// The covariate.
    pub covariate: String,
    /// Whether it enters by its logarithm.
    pub is_logarithmic: bool,
    /// Its value in each row, with the row.
    pub rows: Vec<(f64, Record)>,
    /// Values across its range, each with the fitted 10%, 50% and 90% quantiles.
    pub quantiles: Vec<(f64, [f64; 3])>,
}

short_debug!(Trend);

/// One row of a logistic or Poisson regression, with what the fit expects of it.
///
/// ```
/// # use ssr_core::*;
/// let igniters = Outcomes::pass_fail(&[(18, 2), (10, 10)])?.covariate("age", &[0, 10])?;
/// let rows = Regression::logistic(&igniters).linear("age").fit()?.fitted_outcomes()?;
/// assert!((rows[0].expected - 2.0).abs() < 1e-6);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FittedOutcome {
    /// Its value of each covariate in the model.
    pub settings: Vec<(String, Setting)>,
    /// What was seen.
    pub observed: Outcome,
    /// The expected number of failures.
    pub expected: f64,
    /// The Pearson residual: the failures less those expected, over their standard deviation.
    pub residual: f64,
}

/// A regression of lives, at its estimates.
struct FittedLives<'a> {
    fit: &'a RegressionFit,
    specimens: &'a Specimens,
    predictors: &'a Predictors,
    effects: Vec<f64>,
}

impl FittedLives<'_> {
    fn at(&self, z: &[f64], effect: f64) -> Distribution {
        let family = &self.fit.model().structure().template.families[0];
        Distribution::new(family, self.predictors.theta(&self.fit.free, z, effect))
    }

    fn cell(&self, row: usize) -> usize {
        self.predictors.design.cell_of_row[row] as usize
    }

    fn of_row(&self, row: usize) -> Distribution {
        let design = &self.predictors.design;
        let effect = self.effects.get(design.batches.of(self.cell(row)));
        self.at(design.z(self.cell(row)), effect.copied().unwrap_or(0.0))
    }

    fn trend(&self, name: &str) -> Result<Trend> {
        let design = &self.predictors.design;
        let is_own = |column: &Column| column.effect.covariate == name && column.level.is_none();
        let values: Vec<f64> = self
            .specimens
            .settings(name)?
            .iter()
            .filter_map(Setting::number)
            .collect();
        // The distribution at one value of this covariate, with the others at their means.
        let alone_at = |value: f64| -> Result<Distribution> {
            let z = |column: &Column| {
                if is_own(column) {
                    column.z(&value.into())
                } else {
                    Ok(0.0)
                }
            };
            Ok(self.at(
                &design.columns.iter().map(z).collect::<Result<Vec<f64>>>()?,
                0.0,
            ))
        };
        let is_alone = self.effects.is_empty() && design.columns.iter().all(is_own);
        let adjusted = |(row, record): (usize, &Record)| match is_alone {
            true => Ok((values[row], *record)),
            false => Ok((
                values[row],
                self.of_row(row)
                    .member()
                    .transport(record, alone_at(values[row])?.member()),
            )),
        };
        let quantiles_at = |value: f64| {
            let fitted = alone_at(value)?;
            Ok((
                value,
                [0.1, 0.5, 0.9].map(|p| fitted.member().quantile(Probability::new(p))),
            ))
        };
        let low = values.iter().copied().fold(f64::INFINITY, f64::min);
        let high = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        Ok(Trend {
            covariate: name.into(),
            is_logarithmic: design
                .columns
                .iter()
                .any(|column| is_own(column) && column.is_logarithmic()),
            rows: self
                .specimens
                .records()
                .iter()
                .enumerate()
                .map(adjusted)
                .collect::<Result<_>>()?,
            quantiles: grid(low, high, 40)
                .map(quantiles_at)
                .collect::<Result<_>>()?,
        })
    }
}

impl RegressionFit {
    fn fitted_lives(&self) -> Result<FittedLives<'_>> {
        let lives = self
            .model()
            .specification()
            .kinds
            .covariates
            .as_ref()
            .ok_or_else(|| {
                error!(
                    NotApplicable,
                    "a logistic or Poisson regression has no lives: use fitted_outcomes()"
                )
            })?;
        Ok(FittedLives {
            fit: self,
            specimens: &lives.specimens,
            predictors: linear(self.model())?.predictors,
            effects: self
                .batch_effects()
                .into_iter()
                .map(|(_, effect)| effect)
                .collect(),
        })
    }

    /// The rows grouped by their covariates and batch, in the order in which the settings first appear.
    ///
    /// # Errors
    /// If the data are trials or counts.
    pub fn levels(&self) -> Result<Vec<Level>> {
        let lives = self.fitted_lives()?;
        let (design, records, pooled) = (
            &lives.predictors.design,
            lives.specimens.records(),
            lives.specimens.pooled(),
        );
        let mut groups = vec![Vec::new(); design.levels().count()];
        for row in (0..records.len()).filter(|&row| records[row].count > 0) {
            groups[design.levels().of(lives.cell(row))].push(row);
        }
        let level = |rows: &Vec<usize>| {
            let sample =
                Sample::from_records(&rows.iter().map(|&row| records[row]).collect::<Vec<_>>())?;
            let sample = sample.named(&design.label(lives.cell(rows[0])));
            Ok(Level {
                sample: sample
                    .measuring(pooled.measure().unwrap_or(""), pooled.unit().unwrap_or("")),
                distribution: lives.of_row(rows[0]),
            })
        };
        groups
            .iter()
            .filter(|rows| !rows.is_empty())
            .map(level)
            .collect()
    }

    /// One residual for each row, in the order of the data.
    ///
    /// # Errors
    /// If the data are trials or counts.
    pub fn residuals(&self) -> Result<Vec<Residual>> {
        let lives = self.fitted_lives()?;
        let residual = |(row, record): (usize, &Record)| {
            let fitted = lives.of_row(row);
            let entered = record.entry.map_or(0.0, |entry| fitted.log_survival(entry));
            let mut ln_survival = fitted.log_survival(record.lower) - entered;
            if record.is_interval() {
                ln_survival += (0.5
                    * (fitted.log_survival(record.upper) - fitted.log_survival(record.lower))
                        .exp_m1())
                .ln_1p();
            }
            Residual {
                median: fitted.member().quantile(Probability::new(0.5)),
                score: Probability::from_ln_complement(ln_survival).normal_score(),
                censored: record.is_right_censored(),
            }
        };
        Ok(lives
            .specimens
            .records()
            .iter()
            .enumerate()
            .map(residual)
            .collect())
    }

    /// The trend in each covariate that is a number.
    ///
    /// # Errors
    /// If the data are trials or counts.
    pub fn trends(&self) -> Result<Vec<Trend>> {
        let lives = self.fitted_lives()?;
        let mut names: Vec<&str> = Vec::new();
        for column in lives
            .predictors
            .design
            .columns
            .iter()
            .filter(|column| column.level.is_none())
        {
            if !names.contains(&column.effect.covariate.as_str()) {
                names.push(&column.effect.covariate);
            }
        }
        names.into_iter().map(|name| lives.trend(name)).collect()
    }

    /// Each row of a logistic or Poisson regression beside its fit, in the order of the data.
    ///
    /// # Errors
    /// If the data are lives.
    pub fn fitted_outcomes(&self) -> Result<Vec<FittedOutcome>> {
        let counts = self
            .model()
            .specification()
            .kinds
            .outcomes
            .as_ref()
            .ok_or_else(|| {
                error!(
                    NotApplicable,
                    "this is a regression of lives, not of trials or counts: use residuals() or \
                     levels()"
                )
            })?;
        let (outcomes, predictors) = (&counts.outcomes, linear(self.model())?.predictors);
        let effects: Vec<f64> = self
            .batch_effects()
            .into_iter()
            .map(|(_, effect)| effect)
            .collect();
        let fitted = |(row, &observed): (usize, &Outcome)| {
            let t = predictors.theta_in(
                &self.free,
                predictors.design.cell_of_row[row] as usize,
                &effects,
            )[0];
            let expected = observed.size
                * if outcomes.is_pass_fail() {
                    logistic(-t)
                } else {
                    t.exp()
                };
            let variance = expected
                * if outcomes.is_pass_fail() {
                    logistic(t)
                } else {
                    1.0
                };
            let setting = |name: &str| Ok((name.into(), outcomes.settings(name)?[row].clone()));
            Ok(FittedOutcome {
                settings: counts
                    .formula
                    .covariates()
                    .into_iter()
                    .map(setting)
                    .collect::<Result<_>>()?,
                observed,
                expected,
                residual: (observed.failures as f64 - expected) / variance.sqrt(),
            })
        };
        outcomes.rows().iter().enumerate().map(fitted).collect()
    }
}
