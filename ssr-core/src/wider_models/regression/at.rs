//! A regression at chosen values of its covariates.

use crate::answer::{Answer, DesignBounds, FamilySensitivity};
use crate::error::{Result, Warning, ensure};
use crate::family::Distribution;
use crate::frequentist::{Basis, Fit, Interval};
use crate::model::{Bounds, Conditions, Law, Quantity};
use std::sync::Arc;

/// A fitted regression at one setting of its covariates. With a stress, it also has an R.
///
/// ```
/// use ssr_core::{Interval, Quantity, Regression, Specimens, Weibull, sample};
/// let fibres = Specimens::from_samples("length", &[(10.0, &sample![4, 5, 7]?), (20.0, &sample![3, 4, 6]?)])?;
/// let fit = Regression::new(Weibull, &fibres).weakest_link("length").fit()?;
/// let (short, long) = (fit.at(&[("length", 10.0)])?, fit.at(&[("length", 20.0)])?);
/// assert!(long.interval_of(&Quantity::b10(), Interval::Profile, 0.95)?.upper < 5.0);
/// assert!((short.against(&long)?.estimate(&Quantity::reliability())? - 2.0 / 3.0).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// At its covariates it answers whatever a fit of one sample does.
///
/// ```
/// # use ssr_core::*;
/// let fibres = Specimens::from_samples("length", &[(10.0, &sample![4, 5, 6, 7, 8]?), (20.0, &sample![3, 4, 5, 5.5, 6]?)])?;
/// let fit = Regression::new(Weibull, &fibres).log("length").fit()?;
/// let (at, b10) = (fit.at(&[("length", 15.0)])?, Quantity::b10());
/// assert!(at.answer(&b10, 0.95)?.limit()? < fit.estimate(&at.quantity(&b10))?);
/// assert!(at.calibrated_answer(&b10, 0.95)?.limit()? < at.lower_bound_of(&b10, Interval::Profile, 0.95)?);
/// assert!(at.one_sided(&b10, Interval::Profile, 0.95)?.lower < at.upper_bound_of(&b10, Interval::Profile, 0.95)?);
/// assert!(at.one_sided_above(&b10, Interval::Profile, 0.95)?.upper > at.standard_error_of(&b10)?);
/// assert!(at.shows_above(&b10, 1.0, Interval::Profile, 0.95)?);
/// # Ok::<(), Error>(())
/// ```
///
/// It gives design values, and R under a known stress.
///
/// ```
/// # use ssr_core::*;
/// let fibres = Specimens::from_samples("length", &[(10.0, &sample![4, 5, 6, 7, 8]?), (20.0, &sample![3, 4, 5, 5.5, 6]?)])?;
/// let at = Regression::new(Weibull, &fibres).log("length").fit()?.at(&[("length", 15.0)])?;
/// assert!(at.basis()?.a < at.design_values()?.b);
/// let bounds = at.design_bounds(&Quantity::b10(), 0.95)?;
/// let under_other_families = at.family_sensitivity_of(&Quantity::b10(), 0.95)?;
/// let loaded = at.under(&Normal.with(&[("mean", 2.0), ("sd", 0.2)])?)?;
/// assert!(loaded.design_bound(&Quantity::reliability(), 0.95)?.lower > 0.5);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct FitAt {
    whole: Fit,
    /// The same, or if the setting names a batch, the fit in which its effect is a parameter.
    focused: Fit,
    conditions: Conditions,
    law: Arc<dyn Law>,
    label: String,
    warnings: Vec<Warning>,
}

short_debug!(FitAt);

impl FitAt {
    pub(super) fn new(fit: &Fit, conditions: Conditions) -> Result<Self> {
        let focused = fit
            .focused_on(&Quantity::reliability().given(conditions.clone()))?
            .into_owned();
        let (law, warnings) = conditions.law(focused.model())?;
        Ok(Self {
            whole: fit.clone(),
            focused,
            label: conditions.to_string(),
            conditions,
            law,
            warnings,
        })
    }

    fn with_stress(&self, conditions: Conditions) -> Result<Self> {
        ensure!(
            self.conditions.stress.is_none(),
            InvalidInput,
            "this setting has a stress already: start again from the fit's at(…)"
        );
        Self::new(&self.whole, conditions)
    }

    /// With this as the strength, and a known stress. `Distribution::fixed` makes one of a number.
    ///
    /// # Errors
    /// If it has a stress already, or the model is one of trials or counts.
    pub fn under(&self, stress: &Distribution) -> Result<Self> {
        self.with_stress(self.conditions.under(stress))
    }

    /// With this as the strength, and another setting of the same fit as the stress.
    ///
    /// # Errors
    /// As [`FitAt::under`], or if the other setting comes from another fit.
    pub fn against(&self, stress: &Self) -> Result<Self> {
        ensure!(
            self.whole == stress.whole,
            InvalidInput,
            "the two settings come from different fits: take both from one"
        );
        self.with_stress(self.conditions.against(stress.conditions.at.clone()))
    }

    /// Whether there is an R: a stress has been given, or the data are trials.
    pub fn has_reliability(&self) -> bool {
        self.law.has_reliability()
    }

    /// The setting, in words.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// A warning for each covariate that is outside the range tested.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The fit of the whole regression.
    pub fn fit(&self) -> &Fit {
        &self.whole
    }

    /// The fitted distribution there. See [`Fit::distribution`] for a model that has none.
    pub fn distribution(&self) -> Distribution {
        let margin = self.law.margins().first();
        margin.map_or_else(Distribution::absent, |margin| {
            margin.distribution(&self.focused.free)
        })
    }

    /// A quantity at this setting, in the form that a bootstrap, a posterior or a study takes.
    pub fn quantity(&self, quantity: &Quantity) -> Quantity {
        quantity.given(self.conditions.clone())
    }

    /// The estimate of a quantile, a survival, the mean, a failure rate or R.
    ///
    /// # Errors
    /// If the model has no such quantity.
    pub fn estimate(&self, quantity: &Quantity) -> Result<f64> {
        self.focused.estimate(&self.quantity(quantity))
    }

    /// Its confidence interval.
    ///
    /// # Errors
    /// As [`Fit::interval_of`].
    pub fn interval_of(&self, quantity: &Quantity, method: Interval, level: f64) -> Result<Bounds> {
        let bounds = self
            .focused
            .interval_of(&self.quantity(quantity), method, level)?;
        Ok(Bounds {
            quantity: quantity.clone(),
            ..bounds
        })
    }

    /// The value that it exceeds with this confidence.
    ///
    /// # Errors
    /// As [`Fit::interval_of`].
    pub fn lower_bound_of(&self, quantity: &Quantity, method: Interval, level: f64) -> Result<f64> {
        self.focused
            .lower_bound_of(&self.quantity(quantity), method, level)
    }

    /// The value that it is below with this confidence.
    ///
    /// # Errors
    /// As [`Fit::upper_bound_of`].
    pub fn upper_bound_of(&self, quantity: &Quantity, method: Interval, level: f64) -> Result<f64> {
        self.focused
            .upper_bound_of(&self.quantity(quantity), method, level)
    }

    /// The lower bound with its method and warnings.
    ///
    /// # Errors
    /// As [`Fit::one_sided`].
    pub fn one_sided(&self, quantity: &Quantity, method: Interval, level: f64) -> Result<Bounds> {
        self.focused
            .one_sided(&self.quantity(quantity), method, level)
    }

    /// The upper bound with its method and warnings.
    ///
    /// # Errors
    /// As [`Fit::one_sided_above`].
    pub fn one_sided_above(
        &self,
        quantity: &Quantity,
        method: Interval,
        level: f64,
    ) -> Result<Bounds> {
        self.focused
            .one_sided_above(&self.quantity(quantity), method, level)
    }

    /// Whether the data show, with this confidence, that a quantity is above `value` there.
    ///
    /// # Errors
    /// As [`Fit::shows_above`].
    pub fn shows_above(
        &self,
        quantity: &Quantity,
        value: f64,
        method: Interval,
        level: f64,
    ) -> Result<bool> {
        self.focused
            .shows_above(&self.quantity(quantity), value, method, level)
    }

    /// The delta-method standard error of a quantity there.
    ///
    /// # Errors
    /// As [`Fit::standard_error_of`].
    pub fn standard_error_of(&self, quantity: &Quantity) -> Result<f64> {
        self.focused.standard_error_of(&self.quantity(quantity))
    }

    /// The estimate of a quantity there, with its interval, its bound on the safe side, and every caveat.
    ///
    /// # Errors
    /// As [`Fit::answer`].
    pub fn answer(&self, quantity: &Quantity, level: f64) -> Result<Answer> {
        self.whole.answer(&self.quantity(quantity), level)
    }

    /// The same with the calibrated bound, however long that takes.
    ///
    /// # Errors
    /// As [`Fit::calibrated_answer`].
    pub fn calibrated_answer(&self, quantity: &Quantity, level: f64) -> Result<Answer> {
        self.whole
            .calibrated_answer(&self.quantity(quantity), level)
    }

    /// The interval and the one-sided bound by the recommended method.
    ///
    /// # Errors
    /// As [`Fit::design_bounds`].
    pub fn design_bounds(&self, quantity: &Quantity, level: f64) -> Result<DesignBounds> {
        self.whole.design_bounds(&self.quantity(quantity), level)
    }

    /// The one-sided bound alone.
    ///
    /// # Errors
    /// As [`Fit::design_bound`].
    pub fn design_bound(&self, quantity: &Quantity, level: f64) -> Result<Bounds> {
        self.whole.design_bound(&self.quantity(quantity), level)
    }

    /// How much that bound depends on the family.
    ///
    /// # Errors
    /// As [`Fit::family_sensitivity_of`].
    pub fn family_sensitivity_of(
        &self,
        quantity: &Quantity,
        level: f64,
    ) -> Result<FamilySensitivity> {
        self.whole
            .family_sensitivity_of(&self.quantity(quantity), level)
    }

    /// The A- and B-basis values there.
    ///
    /// # Errors
    /// As [`Fit::design_values`].
    pub fn design_values(&self) -> Result<Basis> {
        Basis::of_bounds(&|quantile, level| self.design_bound(quantile, level))
    }

    /// The same values, or the calibrated ones where there is no recommended bound.
    ///
    /// # Errors
    /// As [`Fit::basis`].
    pub fn basis(&self) -> Result<Basis> {
        self.whole.basis_at(&|quantile| self.quantity(quantile))
    }
}
