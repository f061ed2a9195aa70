//! A Bayesian model that is written as on a blackboard.

use super::ModelPosterior;
use crate::bayes::Mcmc;
use crate::data::Stored;
use crate::error::{Result, Warning};
use crate::family::AnyFamily;
use crate::formula::{AsColumns, AsTable, BoundModel, ModelLine, Written};
use serde::{Deserialize, Serialize};

/// Any Bayesian model, written with one statement to a line. A name that is a column of the data is
/// observed, and any other name before a `~` is a parameter. `docs/notation.md` has the whole notation.
///
/// ```
/// use ssr_core::{BayesModel, Columns, Mcmc};
/// let tests = Columns::new().numbers("hours", &[2, 4, 10]).numbers("failed", &[1, 1, 0]);
/// let model = BayesModel::new(
///     "hours ~ Exponential(rate) | censored(failed == 0)
///      rate ~ Gamma(1, 4)
///      lasts_5_hours = exp(-5 * rate)",
/// )?;
/// let posterior = model.data(&tests)?.posterior(&Mcmc::new())?; // the rate is Gamma(3, 20)
/// assert!((posterior.parameter("lasts_5_hours")?.mean() - 0.8_f64.powi(3)).abs() < 0.01);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct BayesModel {
    #[serde(flatten)]
    pub(super) written: Written,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) is_plain: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) name: Option<String>,
    /// What a study of sensitivity weights the priors by.
    #[serde(skip)]
    pub(super) prior_weight: Option<f64>,
}

short_debug!(BayesModel);

impl BayesModel {
    /// The model that this text states. It has no data yet.
    ///
    /// # Errors
    /// If the text is not in the notation, or calls something that does not exist. The message marks the place.
    pub fn new(text: &str) -> Result<Self> {
        Self::with_families(text, &[])
    }

    /// The same for a text that names families of your own. The family "unit Gompertz" is written `UnitGompertz`, and takes
    /// its arguments by name.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let power = FormulaFamily::cdf("power law", "x^k")?.between(0.0, 1.0);
    /// let model = BayesModel::with_families("y ~ PowerLaw(k) \n k ~ Gamma(1, 1)", &[power.into()])?;
    /// let posterior = model.data(&Columns::new().numbers("y", &[(-1_f64).exp()]))?.posterior(&Mcmc::new())?;
    /// assert!((posterior.parameter("k")?.mean() - 1.0).abs() < 0.05); // Gamma(2, 2)
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`BayesModel::new`], or if a family is not valid.
    pub fn with_families(text: &str, families: &[AnyFamily]) -> Result<Self> {
        Ok(Self {
            written: Written::new(text, families)?,
            is_plain: false,
            name: None,
            prior_weight: None,
        })
    }

    /// The model with a table of data. Call it once for each table. Since another may follow, the names
    /// are matched with the columns only when the model is shown or used.
    ///
    /// # Errors
    /// If the table has no rows, or its columns differ in length or share a name.
    pub fn data<Via>(&self, table: &impl AsTable<Via>) -> Result<Self> {
        let mut model = self.clone();
        table.lend(&mut |columns| self.with_table(columns).map(|bound| model = bound))?;
        Ok(model)
    }

    fn with_table(&self, table: &dyn AsColumns) -> Result<Self> {
        Ok(Self {
            written: self.written.with_table(table)?,
            ..self.clone()
        })
    }

    /// The same model, to be sampled in the form in which it is written and by the textbook's no-U-turn
    /// sampler. That is slower and can fail, so it is for seeing what a funnel does.
    ///
    /// ```
    /// use ssr_core::{BayesModel, Mcmc};
    /// let funnel = BayesModel::new("v ~ Normal(0, 3) \n x ~ Normal(0, exp(v))")?;
    /// assert!(funnel.as_written().posterior(&Mcmc::new())?.divergences() > 0);
    /// assert_eq!(funnel.posterior(&Mcmc::new())?.divergences(), 0);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    pub fn as_written(&self) -> Self {
        Self {
            is_plain: true,
            ..self.clone()
        }
    }

    /// With this name in tables.
    pub fn named(&self, name: &str) -> Self {
        Self {
            name: Some(name.into()),
            ..self.clone()
        }
    }

    /// The name that it was given, or else its first statement with no remarks.
    pub fn name(&self) -> String {
        (self.name.clone()).unwrap_or_else(|| self.written.headline())
    }

    /// The text that it was made from.
    pub fn text(&self) -> &str {
        self.written.text()
    }

    pub(super) fn bound(&self) -> Result<BoundModel> {
        let mut model = BoundModel::new(&self.written)?;
        model.prior_weight = self.prior_weight;
        Ok(model)
    }

    /// Each statement, as it is understood with these data.
    ///
    /// # Errors
    /// If a name means nothing, or the data do not suit a statement.
    pub fn lines(&self) -> Result<Vec<ModelLine>> {
        let model = self.bound()?;
        model.check().and_then(|_| model.outline())
    }

    /// Signs that the text does not say what was meant, such as a parameter that nothing uses.
    ///
    /// # Errors
    /// As [`BayesModel::lines`].
    pub fn warnings(&self) -> Result<Vec<Warning>> {
        self.bound()?.check()
    }

    /// The name of each parameter, with a group's members as in `slope[101]`.
    ///
    /// # Errors
    /// If a name means nothing.
    pub fn parameter_names(&self) -> Result<Vec<String>> {
        Ok(self.bound()?.parameter_names())
    }

    /// Draws from the posterior, by the no-U-turn sampler. The burn-in is its warm-up.
    ///
    /// # Errors
    /// As [`BayesModel::lines`], or if the data are impossible wherever a chain might start.
    pub fn posterior(&self, settings: &Mcmc) -> Result<ModelPosterior> {
        ModelPosterior::new(self, settings, true)
    }

    /// Draws from the prior alone, with the groups that the data have.
    ///
    /// ```
    /// use ssr_core::{BayesModel, Columns, Mcmc};
    /// let model = BayesModel::new("hours ~ Exponential(rate) \n rate ~ Gamma(2, 4)")?;
    /// let prior = model.data(&Columns::new().numbers("hours", &[90]))?.prior(&Mcmc::new())?;
    /// assert!((prior.parameter("rate")?.mean() - 0.5).abs() < 0.02);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`BayesModel::lines`], or if a prior is improper.
    pub fn prior(&self, settings: &Mcmc) -> Result<ModelPosterior> {
        super::doubts::require_proper_priors(&self.bound()?)?;
        ModelPosterior::new(self, settings, false)
    }
}

impl Stored for BayesModel {
    const KIND: &'static str = "bayes_model";

    /// Its text and its tables are checked as they are read.
    fn check(&self) -> Result<()> {
        self.written
            .tables
            .iter()
            .try_for_each(|table| table.check())
    }
}
