//! A regression's maximum-likelihood fit, and what is needed to check it.

use super::at::{FitAt, Place, parts, settings};
use crate::data::{Record, Sample, Setting, Stored};
use crate::error::{Result, Warning, ensure, error};
use crate::family::{Distribution, Scaling};
use crate::frequentist::{Fit, Interval, LikelihoodRatio, likelihood_ratio_test};
use crate::model::{Bounds, Model, Transform};
use crate::numeric::Probability;
use crate::numeric::stats::grid;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The fit of a [`Regression`](super::Regression), which has an example.
///
/// ```
/// # use ssr_core::*;
/// let (short, long) = (sample![4, 5, 6]?, sample![2, 2.5, 3]?);
/// let specimens = Specimens::from_samples("length", &[(10, &short), (20, &long)])?;
/// let fit = Regression::new(Weibull, &specimens).log("length").fit()?;
/// assert!((fit.parameter("log:length")? + 1.0).abs() < 1e-6);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct RegressionFit(pub(super) Fit);

short_debug!(RegressionFit, Trend);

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

impl RegressionFit {
    /// The model and its data.
    pub fn model(&self) -> &Model {
        self.0.model()
    }

    /// The maximised log-likelihood.
    pub fn log_likelihood(&self) -> f64 {
        self.0.log_likelihood()
    }

    /// Akaike's information criterion.
    pub fn aic(&self) -> f64 {
        self.0.aic()
    }

    /// Reasons to read the fit with care.
    pub fn warnings(&self) -> &[Warning] {
        self.0.warnings()
    }

    /// A coefficient, or a parameter of the family at the mean of the covariates.
    pub fn parameter(&self, name: &str) -> Result<f64> {
        let (design, _) = parts(self.model())?;
        let column = design.columns.iter().find(|column| column.name == name);
        column.map_or_else(
            || self.0.parameter(name),
            |column| Ok(column.coefficient.value(&self.0.free)),
        )
    }

    /// Every free parameter and coefficient with its estimate.
    pub fn parameters(&self) -> Vec<(String, f64)> {
        self.0.parameters()
    }

    /// The standard error of one of those.
    pub fn parameter_error(&self, name: &str) -> Result<f64> {
        self.0.parameter_error(name)
    }

    /// Its confidence interval.
    pub fn parameter_interval(&self, name: &str, method: Interval, level: f64) -> Result<Bounds> {
        self.0.parameter_interval(name, method, level)
    }

    /// The log of the scale where every z is zero, and its standard error: the intercept of other tools.
    /// The scale is the family's first parameter that has the data's unit, or a lognormal's e^mu.
    pub fn intercept(&self) -> Result<(f64, f64)> {
        let structure = &self.model().structure;
        let (design, _) = parts(self.model())?;
        let intercept = |free: &[f64]| {
            let theta = structure.sides[0].theta(free);
            let ln_scale =
                design.scaling.iter().zip(theta.iter()).find_map(
                    |(scaling, value)| match *scaling {
                        Scaling::Power(0.0) => None,
                        Scaling::Power(power) => Some(value.ln() / power),
                        Scaling::Shift => Some(*value),
                    },
                );
            ln_scale.unwrap_or(f64::NAN)
                - design
                    .columns
                    .iter()
                    .map(|column| column.coefficient.value(free) * column.centre)
                    .sum::<f64>()
        };
        let free = &self.0.free;
        let variance: f64 = self
            .0
            .factor
            .chunks(free.len().max(1))
            .map(|column| structure.slope(free, column, intercept).powi(2))
            .sum();
        ensure!(
            (intercept(free) + variance).is_finite(),
            NotApplicable,
            "the fitted scale has no logarithm, so there is no intercept: use at(…)"
        );
        Ok((intercept(free), variance.sqrt()))
    }

    /// The fit at these values of the covariates. To mix numbers and levels, write the numbers as text.
    /// See [`FitAt`] for an example.
    pub fn at<T: Into<Setting> + Clone>(&self, values: &[(&str, T)]) -> Result<FitAt> {
        Ok(FitAt::new(
            &self.0,
            Place::new(self.model(), &settings(values))?,
        ))
    }

    /// Tests whether the coefficient of this covariate's logarithm is -1/shape, as the weakest-link law says.
    /// It works from a Weibull fit with either `.log(covariate)` or `.weakest_link(covariate)`.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let (short, long) = (sample![4, 5, 6]?, sample![2, 2.5, 3]?);
    /// let specimens = Specimens::from_samples("length", &[(10, &short), (20, &long)])?;
    /// let fit = Regression::new(Weibull, &specimens).log("length").fit()?;
    /// assert!(fit.test_weakest_link("length")?.p_value < 0.05);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn test_weakest_link(&self, covariate: &str) -> Result<LikelihoodRatio> {
        let model = self.model();
        let [tied, free] = [Transform::WeakestLink, Transform::Log].map(|transform| {
            let mut constraints = model.structure.constraints.clone();
            let effects = constraints.covariates.as_mut().map(|covariates| &mut Arc::make_mut(covariates).effects);
            let is_logarithmic = |transform| matches!(transform, Transform::Log | Transform::WeakestLink);
            let effect = effects.into_iter().flatten().find(|effect| effect.covariate == covariate && is_logarithmic(effect.transform));
            effect.ok_or_else(|| error!(InvalidInput, "the model has no logarithm of {covariate:?}: fit it with .log({covariate:?})"))?.transform = transform;
            Fit::new(Model::build(&model.families(), model.samples().into(), &constraints)?)
        });
        likelihood_ratio_test(&tied?, &free?)
    }

    /// The rows grouped by their covariates, in the order in which the settings first appear.
    pub fn levels(&self) -> Result<Vec<Level>> {
        let (design, specimens) = parts(self.model())?;
        let mut groups: BTreeMap<Vec<u64>, Vec<usize>> = BTreeMap::new();
        for row in (0..specimens.records().len()).filter(|&row| specimens.records()[row].count > 0)
        {
            groups
                .entry(design.row_z(row).iter().map(|z| z.to_bits()).collect())
                .or_default()
                .push(row);
        }
        let mut groups: Vec<Vec<usize>> = groups.into_values().collect();
        groups.sort();
        let pooled = specimens.pooled();
        let level = |rows: &Vec<usize>| {
            let mut labels = Vec::new();
            for name in design.columns.iter().map(|column| &column.effect.covariate) {
                labels.push(format!("{name} = {}", specimens.settings(name)?[rows[0]]));
            }
            labels.dedup();
            let records: Vec<Record> = rows.iter().map(|&row| specimens.records()[row]).collect();
            let sample = Sample::from_records(&records)?.named(&labels.join(", "));
            Ok(Level {
                sample: sample
                    .measuring(pooled.measure().unwrap_or(""), pooled.unit().unwrap_or("")),
                distribution: self
                    .model()
                    .structure
                    .side_at(design.row_z(rows[0]))
                    .distribution(&self.0.free),
            })
        };
        groups.iter().map(level).collect()
    }

    /// One residual for each row, in the order of the data.
    pub fn residuals(&self) -> Result<Vec<Residual>> {
        let (design, specimens) = parts(self.model())?;
        let residual = |(row, record): (usize, &Record)| {
            let fitted = self
                .model()
                .structure
                .side_at(design.row_z(row))
                .distribution(&self.0.free);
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
        Ok(specimens
            .records()
            .iter()
            .enumerate()
            .map(residual)
            .collect())
    }

    /// The trend in each covariate that is a number.
    pub fn trends(&self) -> Result<Vec<Trend>> {
        let (design, specimens) = parts(self.model())?;
        let coefficients = design.coefficients(&self.0.free);
        let mut names: Vec<&String> = design
            .columns
            .iter()
            .filter(|column| column.level.is_none())
            .map(|column| &column.effect.covariate)
            .collect();
        names.dedup();
        let trend = |name: &String| {
            let is_own = |k: usize| {
                design.columns[k].effect.covariate == *name && design.columns[k].level.is_none()
            };
            let values: Vec<f64> = specimens
                .settings(name)?
                .iter()
                .filter_map(Setting::number)
                .collect();
            let adjusted = |(row, record): (usize, &Record)| {
                let others: f64 = (0..coefficients.len())
                    .filter(|&k| !is_own(k))
                    .map(|k| coefficients[k] * design.row_z(row)[k])
                    .sum();
                (values[row], record.mapped(|x| x * (-others).exp()))
            };
            let quantiles_at = |value: f64| {
                let centred = |k: usize| {
                    if is_own(k) {
                        Ok(design.columns[k].raw(&value.into())? - design.columns[k].centre)
                    } else {
                        Ok(0.0)
                    }
                };
                let z: Vec<f64> = (0..coefficients.len())
                    .map(centred)
                    .collect::<Result<_>>()?;
                let fitted = self
                    .model()
                    .structure
                    .side_at(&z)
                    .distribution(&self.0.free);
                Ok((
                    value,
                    [0.1, 0.5, 0.9].map(|p| fitted.member().quantile(Probability::new(p))),
                ))
            };
            let low = values.iter().copied().fold(f64::INFINITY, f64::min);
            let high = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
            let is_logarithmic = |k: usize| {
                matches!(
                    design.columns[k].effect.transform,
                    Transform::Log | Transform::WeakestLink
                )
            };
            Ok(Trend {
                covariate: name.clone(),
                is_logarithmic: (0..coefficients.len()).any(|k| is_own(k) && is_logarithmic(k)),
                rows: specimens
                    .records()
                    .iter()
                    .enumerate()
                    .map(adjusted)
                    .collect(),
                quantiles: grid(low, high, 40)
                    .map(quantiles_at)
                    .collect::<Result<_>>()?,
            })
        };
        names.into_iter().map(trend).collect()
    }
}

/// For [`likelihood_ratio_test`]. That fit's distribution and quantities are those at the mean of the covariates.
impl AsRef<Fit> for RegressionFit {
    fn as_ref(&self) -> &Fit {
        &self.0
    }
}

impl Stored for RegressionFit {
    const KIND: &'static str = "regression_fit";

    fn check(&self) -> Result<()> {
        parts(self.model())?;
        self.0.check()
    }
}
