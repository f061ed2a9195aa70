//! Maximum-likelihood fits.

use super::search::{Search, Solution};
use crate::data::{Sample, Stored};
use crate::error::{Advice, Result, Warning, WarningKind, ensure, error, short};
use crate::family::Distribution;
use crate::frequentist::Interval;
use crate::interference::THETA;
use crate::model::{Bounds, Model, Quantity, Role, Slot, Target};
use serde::{Deserialize, Serialize};
use std::any::Any;
use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, OnceLock};

/// A second peak within this much log-likelihood of the first gets a warning.
const CLOSE_RIVAL: f64 = 3.0;

/// A maximum-likelihood fit.
///
/// ```
/// use ssr_core::{Exponential, Family, sample};
/// let fit = Exponential.fit(&sample![1, 2, 3, 10]?)?;
/// assert!((fit.parameter("rate")? - 0.25).abs() < 1e-12);
/// assert!((fit.parameter_error("rate")? - 0.125).abs() < 1e-9);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// A bound on any quantity can be had on either side, and by any method.
///
/// ```
/// # use ssr_core::*;
/// let (fit, mean) = (Exponential.fit(&sample![1, 2, 3, 10]?)?, Quantity::mean_life());
/// assert!((fit.standard_error_of(&mean)? - 2.0).abs() < 1e-4);
/// assert!((fit.upper_bound_of(&mean, Interval::Exact, 0.95)? - 11.7103).abs() < 1e-3);
/// assert!((fit.one_sided_above(&mean, Interval::Exact, 0.95)?.upper - 11.7103).abs() < 1e-3);
/// assert!(fit.shows_above(&mean, 2.0, Interval::Exact, 0.95)?);
/// assert!(fit.calibrated_answer(&mean, 0.95)?.limit()? < 4.0);
/// # Ok::<(), Error>(())
/// ```
///
/// Design values, and how much a bound owes to the family.
///
/// ```
/// # use ssr_core::*;
/// let fit = Weibull.fit(&sample![412, 388, 455, 430, 401, 470, 441, 419]?)?;
/// assert!(fit.design_values()?.b < fit.basis_by(Interval::Profile)?.b);
/// let bounds = fit.design_bounds(&Quantity::b10(), 0.95)?;
/// let under_other_families = fit.family_sensitivity_of(&Quantity::b10(), 0.95)?;
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Fit {
    pub(crate) model: Model,
    #[serde(rename = "estimates")]
    pub(crate) free: Vec<f64>,
    /// The columns of [`Solution::factor`], end to end.
    #[serde(rename = "covariance_root")]
    pub(crate) factor: Vec<f64>,
    log_likelihood: f64,
    warnings: Vec<Warning>,
    #[serde(skip)]
    all_warnings: Kept<Box<[Warning]>>,
    /// The posterior behind the recommended bound, if that is its method. Its type belongs to a later layer.
    #[serde(skip)]
    pub(crate) default_posterior: Kept<Arc<dyn Any + Send + Sync>>,
}

/// A value that follows from the rest of a fit. It is worked out when it is first asked for.
#[derive(Clone)]
pub(crate) struct Kept<T>(OnceLock<T>);

impl<T> Kept<T> {
    pub fn get_or_init(&self, work: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(work)
    }
}

impl<T> Default for Kept<T> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<T> PartialEq for Kept<T> {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}

impl Fit {
    pub(crate) fn new(model: Model) -> Result<Self> {
        let solution = model.likelihood().solve(None)?;
        let mut fit = Self::at(model, &solution);
        if let Some(gap) = solution
            .rival
            .map(|rival| rival.drop)
            .filter(|&drop| drop < CLOSE_RIVAL)
        {
            let rival = fit.second_peak()?;
            let mut figures = rival.parameters();
            figures.extend(
                rival
                    .estimate(&Quantity::reliability())
                    .map(|r| ("R".into(), r)),
            );
            let figures: Vec<String> = figures
                .iter()
                .map(|(name, x)| format!("{name} = {}", short(*x)))
                .collect();
            let text = format!(
                "The likelihood has a second peak, only {gap:.2} lower on the log scale, at {}. \
                 The data hardly choose between the two, so prefer calibrated or profile \
                 intervals.",
                figures.join(", ")
            );
            fit.warnings
                .push(Warning::new(WarningKind::SecondPeak, text).advise([Advice::SeeSecondPeak]));
        }
        Ok(fit)
    }

    /// The fit at the second-highest peak of the likelihood. GLFR often has one peak at a = 0 and another inside.
    ///
    /// # Errors
    /// If the search found only one peak.
    pub fn second_peak(&self) -> Result<Self> {
        let likelihood = self.model.likelihood();
        let rival = likelihood.solve(None)?.rival.ok_or_else(|| {
            error!(
                NotApplicable,
                "the search found only one peak of the likelihood: use the fit as it is"
            )
        })?;
        let mut fit = Self::at(
            self.model.clone(),
            &likelihood.solve_by(Search {
                rival: Some(rival),
                ..Search::default()
            })?,
        );
        let text = format!(
            "This is a local maximum: the log-likelihood is {:.2} higher at the MLE.",
            rival.drop
        );
        fit.warnings
            .push(Warning::new(WarningKind::SecondPeak, text));
        Ok(fit)
    }

    fn at(model: Model, solution: &Solution) -> Self {
        let mut fit = Self {
            warnings: model.data_warnings().collect(),
            model,
            free: solution.free.to_vec(),
            factor: solution.flat_factor(),
            log_likelihood: solution.log_likelihood,
            all_warnings: Kept::default(),
            default_posterior: Kept::default(),
        };
        if fit
            .model
            .structure()
            .template
            .families
            .iter()
            .any(|family| family.traits().moving_support)
        {
            fit.warnings.extend(fit.irregularity());
        }
        fit.warnings.extend(fit.sign_warnings());
        if !fit.model.parameters().has_boundary() {
            return fit;
        }
        let on_boundary = (0..fit.free.len()).filter(|&index| fit.on_boundary(index));
        let boundaries: Vec<Warning> = on_boundary
            .map(|index| fit.boundary_warning(index))
            .collect();
        fit.warnings.extend(boundaries);
        fit
    }

    /// A warning for each parameter of a formula that is positive only by default, if the data reach zero.
    fn sign_warnings(&self) -> Vec<Warning> {
        const NEAR_IN_ERRORS: f64 = 4.0;
        let is_near_zero = |index: usize| {
            let error = self.parameter_error(&self.model.parameters()[index].name);
            !error.is_ok_and(|error| self.free[index] > NEAR_IN_ERRORS * error)
        };
        let doubts = self.model.likelihood().sign_doubts().into_iter();
        doubts
            .filter(|(index, _)| is_near_zero(*index))
            .map(|(_, doubt)| Warning::new(WarningKind::Boundary, format!("{doubt}.")))
            .collect()
    }

    fn boundary_warning(&self, index: usize) -> Warning {
        let declared = &self.model.parameters()[index];
        let (name, value) = (&declared.name, self.free[index]);
        let meaning = match declared.role {
            Role::Spread { .. } => {
                " The batches differ no more than chance would make them, which does not show that \
                 they are alike."
            }
            _ if self
                .model
                .copula()
                .is_some_and(|copula| name == THETA && value == copula.independence()) =>
            {
                " That is independence: the pairs show no positive dependence, and this copula has \
                 no other kind. Try the Gaussian or Frank's."
            }
            _ if self.model.copula().is_some() && name == THETA => {
                " The dependence is stronger than this copula can describe. Try the Gaussian or \
                 Frank's."
            }
            _ => "",
        };
        let text = format!(
            "The maximum lies on the boundary {name} = {value}, so {name} has no standard error, \
             and the other standard errors treat it as known.{meaning} Calibrated and bootstrap \
             intervals allow for it."
        );
        Warning::new(WarningKind::Boundary, text)
    }

    /// The fit of which a quantity is asked: this one, or one that also estimates the batches that it names.
    pub(crate) fn focused_on(&self, quantity: &Quantity) -> Result<Cow<'_, Self>> {
        Ok(match self.model.focused_on(quantity)? {
            None => Cow::Borrowed(self),
            Some(wider) => Cow::Owned(Self::new(wider)?),
        })
    }

    /// Checks a quantity against the model, and puts `question` to the fit that can answer it.
    pub(crate) fn ask<T>(
        &self,
        quantity: &Quantity,
        question: impl FnOnce(&Self, &Target) -> Result<T>,
    ) -> Result<T> {
        let fit = self.focused_on(quantity)?;
        question(&fit, &quantity.resolve(&fit.model)?)
    }

    /// A warning if the estimates lie where the large-sample theory does not hold.
    pub(crate) fn irregularity(&self) -> Option<Warning> {
        let margins = self
            .model
            .likelihood()
            .margins()
            .map(|measured| measured.margin);
        let mut estimated = margins.filter(|margin| {
            margin.family.traits().moving_support
                && matches!(margin.slots.last(), Some(Slot::Free(_)))
        });
        let cause =
            estimated.find_map(|margin| margin.member(&margin.theta(&self.free)).irregularity())?;
        let text = format!("Standard errors and Wald intervals do not hold here: {cause}.");
        Some(Warning::new(WarningKind::Approximation, text).advise([Advice::UsePosterior]))
    }

    /// The model and its data.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The maximised log-likelihood, without combinatorial constants. For a fit by spacings, the sum
    /// of their logs.
    pub fn log_likelihood(&self) -> f64 {
        self.log_likelihood
    }

    /// Reasons to read the fit with care. The first call runs [`Fit::check_family`].
    pub fn warnings(&self) -> &[Warning] {
        self.all_warnings.get_or_init(|| {
            self.warnings
                .iter()
                .cloned()
                .chain(self.family_warnings())
                .collect()
        })
    }

    /// The same without the check of the family, which takes a simulation.
    pub fn early_warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// A parameter's estimate, or its value if it is fixed.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let fit = Exponential.fit(&sample![2, 4]?)?;
    /// assert!((fit.parameter("rate")? - 1.0 / 3.0).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no parameter of that name.
    pub fn parameter(&self, name: &str) -> Result<f64> {
        Ok(self.model.parameters().slot(name)?.value(&self.free))
    }

    /// Every free parameter with its estimate.
    pub fn parameters(&self) -> Vec<(String, f64)> {
        self.model
            .free_parameters()
            .into_iter()
            .map(String::from)
            .zip(self.free.iter().copied())
            .collect()
    }

    /// The fitted distribution; of a stress-strength model, the strength's. Of a regression it is that at the
    /// mean of the covariates, and in a new batch. A model of counts, or of your own, has none: its
    /// [`Fit::distributions`] are empty, and this gives a stand-in. That displays as an error, and every method of
    /// it that can fail does so.
    pub fn distribution(&self) -> Distribution {
        self.distributions()
            .into_iter()
            .next()
            .unwrap_or_else(Distribution::absent)
    }

    /// Each sample with the distribution that was fitted to it. A regression's rows are first brought to
    /// the mean of the covariates and to the median batch, so that they all follow one distribution.
    pub fn fitted_samples(&self) -> Vec<(Sample, Distribution)> {
        self.model
            .terms()
            .iter()
            .flat_map(|term| term.fitted_samples(&self.free))
            .collect()
    }

    /// The distribution of the strength and then of the stress, or of a lone sample.
    pub fn distributions(&self) -> Vec<Distribution> {
        self.model.distributions(&self.free)
    }

    /// The inverse of the observed information, in the order of [`Fit::parameters`].
    /// A parameter on its boundary has `None` throughout its row and column.
    pub fn covariance(&self) -> Vec<Vec<Option<f64>>> {
        let size = self.free.len();
        let entry = |i: usize, j: usize| {
            let sum: f64 = self
                .factor
                .chunks(size)
                .map(|column| column[i] * column[j])
                .sum();
            (!self.on_boundary(i) && !self.on_boundary(j))
                .then(|| sum * self.factor_unit(i) * self.factor_unit(j))
        };
        (0..size)
            .map(|i| (0..size).map(|j| entry(i, j)).collect())
            .collect()
    }

    /// One entry of [`Fit::covariance`], by the names of its parameters.
    ///
    /// ```
    /// use ssr_core::{Family, Normal, sample};
    /// let fit = Normal.fit(&sample![9, 10, 12, 15]?)?;
    /// assert!(fit.parameter_covariance("mean", "sd")?.abs() < 1e-9);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If either is unknown, fixed or on its boundary.
    pub fn parameter_covariance(&self, first: &str, second: &str) -> Result<f64> {
        let parameters = self.model.parameters();
        self.covariance()[parameters.free_index(first)?][parameters.free_index(second)?].ok_or_else(
            || {
                error!(
                    NotApplicable,
                    "{first} or {second} is on its boundary, and so has no covariance: use a \
                     profile interval"
                )
            },
        )
    }

    /// What turns a parameter's entry in the covariance factor into its own units.
    pub(crate) fn factor_unit(&self, index: usize) -> f64 {
        if self.model.parameters()[index].parameter.is_logarithmic() {
            self.free[index]
        } else {
            1.0
        }
    }

    /// The estimate of any quantity.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let fit = Exponential.fit(&sample![2, 4]?)?;
    /// assert!((fit.estimate(&Quantity::mean_life())? - 3.0).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the model has no such quantity.
    pub fn estimate(&self, quantity: &Quantity) -> Result<f64> {
        self.ask(quantity, Self::estimate_of)
    }

    pub(crate) fn estimate_of(&self, target: &Target) -> Result<f64> {
        target.checked_value(&self.free)
    }

    /// The delta-method standard error of any quantity.
    ///
    /// # Errors
    /// If the model has no such quantity, or its estimate is on a boundary.
    pub fn standard_error_of(&self, quantity: &Quantity) -> Result<f64> {
        self.ask(quantity, |fit, target| {
            let (link, error) = fit.link_with_error(target)?;
            Ok(error * target.scale.slope(link))
        })
    }

    /// The standard error of a parameter.
    ///
    /// # Errors
    /// If the parameter is unknown, fixed or on its boundary.
    pub fn parameter_error(&self, name: &str) -> Result<f64> {
        self.standard_error_of(&Quantity::parameter(name))
    }

    /// A two-sided confidence interval for a parameter.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let fit = Exponential.fit(&sample![2, 4]?)?;
    /// assert!(fit.parameter_interval("rate", Interval::Profile, 0.95)?.contains(1.0 / 3.0));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Fit::interval_of`].
    pub fn parameter_interval(&self, name: &str, method: Interval, level: f64) -> Result<Bounds> {
        self.interval_of(&Quantity::parameter(name), method, level)
    }

    /// Akaike's information criterion.
    pub fn aic(&self) -> f64 {
        2.0 * (self.free.len() as f64 - self.log_likelihood)
    }

    /// AIC corrected for small samples; `None` with too few units for the correction.
    pub fn aicc(&self) -> Option<f64> {
        let k = self.free.len() as f64;
        (self.units() > k + 1.0)
            .then(|| self.aic() + 2.0 * k * (k + 1.0) / (self.units() - k - 1.0))
    }

    /// The Bayesian information criterion, where n counts every unit, censored or not.
    pub fn bic(&self) -> f64 {
        self.free.len() as f64 * self.units().ln() - 2.0 * self.log_likelihood
    }

    fn units(&self) -> f64 {
        self.model
            .terms()
            .iter()
            .map(|term| term.size().units)
            .sum()
    }

    pub(crate) fn on_boundary(&self, index: usize) -> bool {
        self.model.parameters()[index]
            .parameter
            .is_on_boundary(self.free[index])
    }

    /// A quantity on its unbounded scale, with its standard error there.
    pub(crate) fn link_with_error(&self, target: &Target) -> Result<(f64, f64)> {
        let quantity = target.quantity;
        ensure!(
            !target.index.is_some_and(|index| self.on_boundary(index)),
            NotApplicable,
            advice = [Advice::UseProfile],
            "{quantity} is estimated on its boundary, and has no standard error"
        );
        let (link, error) = (
            target.link(&self.free),
            target.link_error(&self.free, &self.factor),
        );
        if link.is_nan() {
            target.explain(&self.free)?;
        }
        ensure!(
            link.is_finite() && error.is_finite(),
            Numerical,
            "{quantity} is infinite or at the end of its range at or near the estimate, so it has \
             no standard error: choose another family or quantity"
        );
        // A step function has no slope at the estimate, however doubtful its value is.
        ensure!(
            error > 0.0 || !quantity.is_own() || self.free.is_empty(),
            NotApplicable,
            "{quantity} does not change with the parameters near their estimates, so it has no \
             confidence interval. If it is a yes or a no, such as mean(life) > 500, bound the \
             number inside it, or ask a posterior for its probability"
        );
        Ok((link, error))
    }
}

impl AsRef<Fit> for Fit {
    fn as_ref(&self) -> &Fit {
        self
    }
}

impl Stored for Fit {
    const KIND: &'static str = "fit";

    fn check(&self) -> Result<()> {
        let free = self.model.parameters();
        ensure!(
            self.free.len() == free.len() && self.factor.len() == free.len().pow(2),
            InvalidInput,
            "the estimates do not match the model's parameters"
        );
        free.iter()
            .zip(&self.free)
            .try_for_each(|(free, &value)| free.parameter.check(value))
    }
}

impl fmt::Debug for Fit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Fit({}, log-likelihood {:.4})",
            self.model, self.log_likelihood
        )
    }
}
