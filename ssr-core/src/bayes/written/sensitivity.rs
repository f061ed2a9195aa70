//! How much a conclusion of a written model depends on its priors.

use super::{BayesModel, ModelPosterior};
use crate::bayes::Sensitivity;
use crate::error::{Result, Warning, WarningKind, ensure};
use crate::formula::{Graph, Translation, listed};
use crate::model::Quantity;

const WEIGHTS: [f64; 5] = [1.0 / 16.0, 0.25, 1.0, 4.0, 16.0];

impl ModelPosterior {
    /// Samples the posterior again under priors from 16 times weaker to 16 times stronger, and gives
    /// the mean and the 95% interval of a parameter or a formula under each.
    ///
    /// A weight w divides the variance of a prior that has a scale by w, and multiplies both arguments of
    /// a gamma or a beta prior by w. A distribution whose spread is itself a parameter is left alone.
    ///
    /// ```
    /// use ssr_core::{BayesModel, Columns, Mcmc};
    /// let model = BayesModel::new("hours ~ Exponential(rate) \n rate ~ Gamma(1, 4)")?;
    /// let posterior = model.data(&Columns::new().numbers("hours", &[2, 4]))?.posterior(&Mcmc::new())?;
    /// let (weight, strongest) = posterior.sensitivity_of("rate")?.results.pop().unwrap();
    /// assert!((strongest.estimate - (weight + 2.0) / (4.0 * weight + 6.0)).abs() < 0.005);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the formula means nothing, or no prior can be weighted. A weight that cannot be sampled is
    /// left out, with a warning.
    pub fn sensitivity_of(&self, formula: &str) -> Result<Sensitivity> {
        let draws_of = |posterior: &Self| {
            (posterior.parameter(formula)).or_else(|_| posterior.derive_from(formula))
        };
        draws_of(self)?;
        let (model, graph) = (self.model().bound()?, Graph::default());
        let translation = Translation::of_values(&model, &graph);
        let (mut is_any_weighted, mut unchanged) = (false, Vec::new());
        for unknown in &model.unknowns {
            let prior = translation.prior(unknown)?.distribution;
            match translation.weighted(unknown, &prior, 1.0) {
                Some(_) => is_any_weighted = true,
                None if !model.uses_parameters(unknown.statement) => unchanged.push(&unknown.name),
                None => {}
            }
        }
        ensure!(
            is_any_weighted,
            NotApplicable,
            "none of these priors has a width that can be changed, as a normal, a gamma or a beta \
             has: write the model again with other priors, and compare the posteriors"
        );
        let mut warnings = Vec::new();
        if !unchanged.is_empty() {
            let text = format!(
                "The priors of {} are the same at every weight, so this says nothing about them.",
                listed(unchanged)
            );
            warnings.push(Warning::new(WarningKind::PriorMatters, text));
        }
        let mut results = Vec::new();
        for weight in WEIGHTS {
            let weighted = BayesModel {
                prior_weight: Some(weight),
                ..self.model().clone()
            };
            let posterior = match weight {
                1.0 => Ok(self.clone()),
                _ => Self::new(&weighted, &self.settings, self.uses_data),
            };
            let at_weight = |warning: &Warning| {
                Warning::of(
                    warning.kind,
                    warning.remark().after(&format!("At weight {weight}: ")),
                )
            };
            match posterior.and_then(|posterior| draws_of(&posterior)?.equal_tailed(0.95)) {
                Ok(bounds) => {
                    let is_new =
                        |one: &&Warning| one.kind != WarningKind::ModelText || weight == 1.0;
                    warnings.extend(bounds.warnings.iter().filter(is_new).map(at_weight));
                    results.push((weight, bounds));
                }
                Err(error) => {
                    let remark = error
                        .remark()
                        .after(&format!("Weight {weight} is left out: "));
                    warnings.push(Warning::of(WarningKind::Failures, remark));
                }
            }
        }
        Ok(Sensitivity {
            quantity: Quantity::parameter(formula),
            priors: Vec::new(),
            results,
            warnings,
        })
    }
}
