//! A regression's maximum-likelihood fit.

use super::at::FitAt;
use super::linear;
use crate::data::{Setting, Stored};
use crate::error::{Result, Warning, ensure, error};
use crate::family::Scaling;
use crate::frequentist::{Fit, Interval, LikelihoodRatio, likelihood_ratio_test};
use crate::model::{Bounds, Conditions, Effect, Model, Predictors, Transform, settings};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The fit of a [`Regression`](super::Regression). It also has every method of a [`Fit`], whose quantities are
/// those at the mean of the covariates and in a new batch, unless [`Quantity::at`](crate::Quantity::at) says otherwise.
///
/// ```
/// # use ssr_core::*;
/// let (short, long) = (sample![4, 5, 6]?, sample![2, 2.5, 3]?);
/// let specimens = Specimens::from_samples("length", &[(10, &short), (20, &long)])?;
/// let fit = Regression::new(Weibull, &specimens).log("length").fit()?;
/// assert!((fit.parameter("log:length")? + 1.0).abs() < 1e-6);
/// # Ok::<(), Error>(())
/// ```
///
/// The intercept comes with its standard error.
///
/// ```
/// # use ssr_core::*;
/// let fibres = Specimens::from_samples("length", &[(1.0, &sample![4, 9]?), (4.0, &sample![2, 4.5]?)])?;
/// let (intercept, _error) = Regression::new(LogNormal, &fibres).log("length").fit()?.intercept()?;
/// assert!((intercept - 6.0_f64.ln()).abs() < 1e-6);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct RegressionFit(pub(super) Fit);

short_debug!(RegressionFit);

/// An intercept or a slope, for covariates that are not centred. See [`RegressionFit::coefficients`].
///
/// ```
/// # use ssr_core::*;
/// let fibres = Specimens::from_samples("length", &[(1, &sample![4, 9]?), (4, &sample![2, 4.5]?)])?;
/// let found = Regression::new(LogNormal, &fibres).log("length").fit()?.coefficients()?;
/// assert!(found[0].name == "intercept" && (found[0].estimate - 6_f64.ln()).abs() < 1e-9);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coefficient {
    /// Such as `"intercept"`, `"log:length"` or `"shape:intercept"`.
    pub name: String,
    /// Its estimate.
    pub estimate: f64,
    /// Its standard error.
    pub error: f64,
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
    ///
    /// # Errors
    /// If there is no parameter of that name.
    pub fn parameter(&self, name: &str) -> Result<f64> {
        let predictors = linear(self.model())?.predictors;
        match predictors
            .design
            .columns
            .iter()
            .position(|column| column.name == name)
        {
            Some(column) => Ok(predictors.coefficients[column].value(&self.0.free)),
            None => self.0.parameter(name),
        }
    }

    /// Every free parameter and coefficient with its estimate.
    pub fn parameters(&self) -> Vec<(String, f64)> {
        self.0.parameters()
    }

    /// The standard error of one of those.
    ///
    /// # Errors
    /// As [`Fit::parameter_error`].
    pub fn parameter_error(&self, name: &str) -> Result<f64> {
        self.0.parameter_error(name)
    }

    /// Its confidence interval.
    ///
    /// # Errors
    /// As [`Fit::interval_of`].
    pub fn parameter_interval(&self, name: &str, method: Interval, level: f64) -> Result<Bounds> {
        self.0.parameter_interval(name, method, level)
    }

    /// The log of the scale where every z is zero, and its standard error: the intercept of other tools.
    /// The scale is the family's first parameter that has the data's unit, or a lognormal's e^mu.
    /// For trials it is the log odds there, and for counts the log rate.
    ///
    /// # Errors
    /// If the fitted scale is not positive, as a normal's mean may not be.
    pub fn intercept(&self) -> Result<(f64, f64)> {
        let predictors = linear(self.model())?.predictors;
        let found = self.coefficient("intercept".into(), &|free| {
            let ln_scale = predictors.varying.map_or(f64::NAN, |(position, _)| {
                let value = predictors.baseline[position].value(free);
                match predictors.scaling[position] {
                    Scaling::Power(power) => value.ln() / power,
                    Scaling::Shift => value,
                }
            });
            ln_scale + predictors.betas(free).dot(&origin(predictors))
        });
        ensure!(
            (found.estimate + found.error).is_finite(),
            NotApplicable,
            "the fitted scale has no logarithm, so there is no intercept: use at(…)"
        );
        Ok((found.estimate, found.error))
    }

    /// The coefficients as other tools print them: each linear predictor's intercept, and then its slopes,
    /// with no covariate centred.
    ///
    /// # Errors
    /// As [`RegressionFit::intercept`].
    pub fn coefficients(&self) -> Result<Vec<Coefficient>> {
        let predictors = linear(self.model())?.predictors;
        let columns = &predictors.design.columns;
        let mut all = Vec::new();
        let mut subjects = predictors.acts_on.clone();
        subjects.extend(predictors.spread.map(|_| None));
        subjects.sort_unstable();
        subjects.dedup();
        for subject in subjects {
            let places = || (0..columns.len()).filter(|&k| predictors.acts_on[k] == subject);
            all.push(
                match (
                    subject,
                    places()
                        .next()
                        .and_then(|k| columns[k].effect.parameter.as_ref()),
                ) {
                    (Some(position), Some(name)) => {
                        self.coefficient(format!("{name}:intercept"), &|free| {
                            predictors.links[position].coordinate(
                                predictors.unscaled(free, &origin(predictors))[position],
                            )
                        })
                    }
                    _ => self.intercept().map(|(estimate, error)| Coefficient {
                        name: "intercept".into(),
                        estimate,
                        error,
                    })?,
                },
            );
            for k in places() {
                // b₁x + b₂(x - m)² has the slope b₁ - 2mb₂ at x = 0.
                let square =
                    places().find(|&other| columns[other].name == format!("{}^2", columns[k].name));
                all.push(self.coefficient(columns[k].name.clone(), &|free| {
                    let beta = |k: usize| predictors.coefficients[k].value(free);
                    beta(k)
                        - square.map_or(0.0, |square| 2.0 * columns[square].vertex * beta(square))
                }));
            }
        }
        Ok(all)
    }

    /// A function of the parameters, with its delta-method standard error.
    fn coefficient(&self, name: String, function: &dyn Fn(&[f64]) -> f64) -> Coefficient {
        let Fit {
            free,
            factor,
            model,
            ..
        } = &self.0;
        let slopes = factor
            .chunks(free.len().max(1))
            .map(|column| model.parameters().slope(free, column, function));
        Coefficient {
            name,
            estimate: function(free),
            error: slopes.map(|slope| slope * slope).sum::<f64>().sqrt(),
        }
    }

    /// Each batch with the conditional mode of its random effect, which adds to η. Without batches there are none.
    pub fn batch_effects(&self) -> Vec<(String, f64)> {
        let Some(batches) = self.model().batches() else {
            return Vec::new();
        };
        let names = batches.linear.predictors.design.batch_names.iter().cloned();
        names.zip(batches.effects(&self.0.free)).collect()
    }

    /// The fit at these values of the covariates. To mix numbers and levels, write the numbers as text.
    /// With batches, name one to ask about it; otherwise the batch is a new one. See [`FitAt`] for an example.
    ///
    /// # Errors
    /// If a covariate is missing or unknown, or a level or a batch was not tested.
    pub fn at<T: Into<Setting> + Clone>(&self, values: &[(&str, T)]) -> Result<FitAt> {
        FitAt::new(
            &self.0,
            Conditions {
                at: settings(values),
                stress: None,
            },
        )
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
    ///
    /// # Errors
    /// If the family is not the Weibull, or the model has no logarithm of that covariate.
    pub fn test_weakest_link(&self, covariate: &str) -> Result<LikelihoodRatio> {
        let is_its_logarithm = |effect: &&mut Effect| {
            effect.covariate == covariate
                && matches!(effect.transform, Transform::Log | Transform::WeakestLink)
        };
        let missing = || {
            error!(
                InvalidInput,
                "the model has no logarithm of {covariate:?}: fit it with .log({covariate:?})"
            )
        };
        let [tied, free] = [Transform::WeakestLink, Transform::Log].map(|transform| {
            let mut specification = self.model().specification().clone();
            let lives = specification
                .kinds
                .covariates
                .as_mut()
                .ok_or_else(missing)?;
            let mut effects = Arc::make_mut(lives).formula.effects.iter_mut();
            effects
                .find(is_its_logarithm)
                .ok_or_else(missing)?
                .transform = transform;
            Fit::new(Model::new(specification)?)
        });
        likelihood_ratio_test(&tied?, &free?)
    }
}

/// The centred z of a unit whose every transformed covariate is zero.
fn origin(predictors: &Predictors) -> Vec<f64> {
    predictors
        .design
        .columns
        .iter()
        .map(|column| column.centred(0.0))
        .collect()
}

impl std::ops::Deref for RegressionFit {
    type Target = Fit;

    fn deref(&self) -> &Fit {
        &self.0
    }
}

impl AsRef<Fit> for RegressionFit {
    fn as_ref(&self) -> &Fit {
        &self.0
    }
}

impl Stored for RegressionFit {
    const KIND: &'static str = "regression_fit";

    fn check(&self) -> Result<()> {
        linear(self.model())?;
        self.0.check()
    }
}
